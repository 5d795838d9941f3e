"""For people: the conflicts, then whatever else was found, then the verdict and a way out."""

from __future__ import annotations

import sys
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from math import inf
from time import monotonic

from ltlf_ls.checker import Check, Grade, diagnostics_of
from ltlf_ls.cli.excerpts import Excerpts, complain_about
from ltlf_ls.cli.reports.base import Format
from ltlf_ls.cli.reports.conflict_list import ConflictList
from ltlf_ls.cli.reports.statistics import statistics_table
from ltlf_ls.cli.terminal import Painter, harmless
from ltlf_ls.features.prose.conjunct_names import Names, counted, joined, whole
from ltlf_ls.features.results.diagnostics import Diagnostic
from ltlf_ls.features.results.groups import Group
from ltlf_ls.features.results.outcome import Outcome
from ltlf_ls.features.results.plan import has_runs
from ltlf_ls.syntax.comments import off_mark

_PATIENCE = 2.0
"""The seconds that a conflict may wait for the others."""
_FEW_IN_FULL = 2
_MOST_LINES = 4
_GRADES: dict[Grade, tuple[str, str]] = {
    "consistent": ("good", "consistent"),
    "empty": ("warning", "with nothing to check"),
    "warned": ("warning", "with a warning"),
    "faulty": ("error", "with a dead end or a failed check"),
    "inconsistent": ("error", "inconsistent"),
    "invalid": ("error", "invalid"),
    "unknown": ("warning", "undecided"),
}
_ADVICE = {
    "limit": "To see more, use --all or --max-cores N.",
    "depth": "To see all, leave out --depth.",
    "timeout": "To allow more time, use --timeout SECONDS (0 is no limit).",
    "effort": "To search further, use --timeout SECONDS (0 is no limit).",
    "memory": "To allow more memory, set LTLF_MEMORY_MB.",
}
_RENUMBERED = "These are numbered as they were found. An editor and `ltlf explain` sort them first."


class Writer(Format):
    def __init__(self) -> None:
        self._noun = "file"

    def file(self, check: Check) -> Iterator[str]:
        specification = check.specification
        if specification.failure:
            complain_about(specification, [specification.failure])
            return
        if specification.component is not None:
            self._noun = "specification"
        excerpts = Excerpts(specification, Painter(sys.stdout))

        def shown(diagnostics: Iterable[Diagnostic]) -> str:
            return "".join([f"{excerpts.diagnostic(each)}\n" for each in diagnostics])

        yield shown(check.diagnostics)
        conflicts = ConflictList(check, excerpts)
        patience = min(_PATIENCE, (specification.deadline - monotonic()) / 4)
        # A program that asks for all conflicts reads them as a stream.
        eager = check.wishes.options.max_cores is None and not sys.stdout.isatty()
        batches: Iterable[list[tuple[int, ...]]] = check.conflicts(patience, eager)
        later: Iterable[Outcome] = check.follow_ups()
        if has_runs(specification.document, check.wishes):  # Members are shown with their evidence.
            batches, later = (
                [[core for cores in check.conflicts(inf) for core in cores]],
                list(later),
            )
        yield from map(conflicts.add, batches)
        yield conflicts.ending()
        yield shown(check.remarks)
        for outcome in later:
            brief = [group for group in outcome.groups if len(group.findings) > _FEW_IN_FULL]
            said = {outcome.words(each).message for group in brief for each in group.findings}
            yield from (_in_brief(outcome, group, excerpts) for group in brief)
            yield shown(found for found in diagnostics_of(outcome) if found.message not in said)
        yield _verdict(check, excerpts)
        if conflicts.renumbered:
            yield f"  note: {_RENUMBERED}\n"
        if check.wishes.options.stats:
            yield f"\n{statistics_table(check.findings)}"

    def closing(self, grades: Counter[Grade]) -> Iterator[str]:
        if grades.total() > 1:
            parts = [f"{grades[o]:,} {word}" for o, (_, word) in _GRADES.items() if grades[o]]
            yield f"\n{counted(grades.total(), self._noun)}: {', '.join(parts)}\n"


def _in_brief(outcome: Outcome, group: Group, excerpts: Excerpts) -> str:
    """One line for each finding. Unless all were asked for, the later ones only have names."""
    most = _MOST_LINES if outcome.wishes.options.max_cores else len(group.findings)
    lines = [excerpts.heading("information", None, group.headline)]
    for finding in group.findings[:most]:
        words, first = outcome.words(finding), outcome.culprits(finding)[0]
        lines.append(excerpts.heading(str(words.severity), first.span, words.message))
    rivals: dict[str, list[str]] = {}
    for finding in group.findings[most:]:
        name, *others = outcome.names.each(outcome.culprits(finding))
        rivals.setdefault(name, []).append(" + ".join(others) or "itself")
    if rivals:
        also = "; ".join([f"{name} with {joined(others)}" for name, others in rivals.items()])
        lines.append(excerpts.note("also", also))
    return "".join([*lines, "\n"])


def _verdict(check: Check, excerpts: Excerpts) -> str:
    style, _ = _GRADES[check.grade]
    message = harmless(check.status.message)
    if check.grade == "consistent" and any(d.severity == "warning" for d in check.diagnostics):
        style = "warning"
    lines = [f"{excerpts.paint('strong', excerpts.title + ':')} {excerpts.paint(style, message)}\n"]
    lines += [f"  note: {harmless(line)}\n" for line in _passed(check)]
    return "".join([*lines, *[f"  help: {harmless(line)}\n" for line in _advice(check)]])


def _passed(check: Check) -> list[str]:
    """The scenarios and assertions that hold. The others have a diagnostic."""
    words = [outcome.words(each) for outcome in check.findings.others for each in outcome.findings]
    return [said.message for said in words if said.severity is None and check.valid]


def _advice(check: Check) -> Iterator[str]:
    if not check.valid:
        return
    if (repair := check.log.repair) and repair.removed:
        yield _repair(check, repair.removed)
    words = (outcome.words(finding) for outcome, finding in check.findings)
    if any(said.severity and said.action for said in words):
        yield "`ltlf explain` shows why, and looks for a smaller edit."
    reasons = {outcome.stopped_by for outcome in check.findings.unfinished}
    yield from (advice for reason, advice in _ADVICE.items() if reason in reasons)


def _repair(check: Check, removed: Sequence[int]) -> str:
    document = check.specification.document
    names = joined(Names(document).each([document.enabled[index] for index in removed]))
    if not document.editable:
        return f"Leaving out {names} makes {whole(document)} consistent."
    mark = off_mark(document.language)
    which = "it" if len(removed) == 1 else "each"
    return f"Disabling {names} makes {whole(document)} consistent: write `{mark}` before {which}."
