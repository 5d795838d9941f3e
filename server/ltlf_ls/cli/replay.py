"""`ltlf replay`: recorded runs, judged against a specification."""

from __future__ import annotations

import json
from argparse import Namespace
from collections.abc import Iterable, Iterator
from time import monotonic

from ltlf_ls.cli.inputs import open_input
from ltlf_ls.cli.screen import Screen
from ltlf_ls.cli.terminal import tell
from ltlf_ls.replays import Replayer
from ltlf_ls.runs.judgement import Judgement, Outcome
from ltlf_ls.runs.model import Settings
from ltlf_ls.runs.paths import matching
from ltlf_ls.specification import GRACE
from ltlf_ls.worker.supervisor import Worker

_STATUSES: dict[Outcome, int] = {"invalid": 2, "violates": 1, "unjudged": 3}
_BAR = 24

Judged = Iterable[tuple[str, Judgement]]


def run(arguments: Namespace) -> int:
    flags = {name: getattr(arguments, name) for name in Settings._fields}
    settings = Settings(**{**flags, "columns": tuple(arguments.columns)})
    paths = list(dict.fromkeys(path for each in arguments.runs for path in matching(each)))
    screen = Screen("")
    outcomes: list[Outcome] = []

    def judged(replayer: Replayer) -> Iterator[tuple[str, Judgement]]:
        try:
            for path in paths:
                judgement = replayer.judge(path, _ProgressBar(screen, path))
                outcomes.append(replayer.outcome(judgement))
                yield path, judgement
        except KeyboardInterrupt:
            screen.progress("")
            tell(
                f"ltlf: interrupted, so {len(paths) - len(outcomes):,} of the files went unjudged\n"
            )
            outcomes.append("unjudged")

    with Worker(arguments.child, GRACE) as worker:
        specification = open_input(arguments.file, arguments)
        replayer = Replayer(worker, specification, settings, arguments.timeout)
        write = {"text": _text, "json": _json, "sarif": _sarif}[arguments.format]
        for text in write(replayer, judged(replayer)):
            screen.write(0, text)
        screen.progress("")
    return next((status for outcome, status in _STATUSES.items() if outcome in outcomes), 0)


class _ProgressBar:
    def __init__(self, screen: Screen, path: str) -> None:
        self._screen = screen
        self._path = path
        self._began = monotonic()

    def __call__(self, share: float) -> None:
        bar = ("#" * int(share * _BAR)).ljust(_BAR, "-")
        seconds = monotonic() - self._began
        self._screen.progress(f"{self._path} [{bar}] {share:.0%}, {seconds:.0f} s (Ctrl-C stops)")


def _text(replayer: Replayer, judged: Judged) -> Iterable[str]:
    from ltlf_ls.cli.reports.replay_text import ReplayText

    return ReplayText(replayer).write(judged)


def _json(replayer: Replayer, judged: Judged) -> Iterator[str]:
    for path, judgement in judged:
        result = replayer.result(path, judgement)
        fields = result._asdict()
        fields["problems"] = [
            {**problem._asdict(), "related": [cause._asdict() for cause in problem.related]}
            for problem in result.problems
        ]
        fields["conjuncts"] = [
            {**conjunct._asdict(), "violations": [each._asdict() for each in conjunct.violations]}
            for conjunct in result.conjuncts
        ]
        for conjunct in fields["conjuncts"]:  # As in `ltlf check`.
            if replayer.document.editable or not conjunct["sentence"]:
                del conjunct["sentence"]
        for name in () if replayer.settings.blank == "open" else ("cores", "witness", "values"):
            del fields[name]
        yield json.dumps(fields) + "\n"


def _sarif(replayer: Replayer, judged: Judged) -> Iterator[str]:
    from ltlf_ls.cli.reports.sarif import Writer

    writer, diagnostics = Writer(), [*replayer.diagnostics]
    for path, judgement in judged:
        diagnostics += replayer.words(path, judgement).diagnostics()
    yield writer.opening() + writer.listing(replayer.specification, diagnostics)
    yield from writer.closing()
