"""What a user waits for: a save in the editor and `ltlf check`, and clingo's share of the work."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from random import Random
from statistics import median
from time import sleep

from benchmarks.corpus import Case
from benchmarks.editor import spread, timed_check
from benchmarks.lsp_client import Client, File
from benchmarks.process import run
from benchmarks.tools import LTLF
from ltlf_ls.engine.budget import Budget
from ltlf_ls.engine.engine import Engine
from ltlf_ls.engine.protocol import Options, Problem
from ltlf_ls.engine.stopwatch import measuring
from ltlf_ls.syntax.document import parse

_MOST_CONJUNCTS = 200
_SECONDS = 10
_PAUSE = 0.1


def rows(cases: Sequence[Case]) -> Iterator[tuple[str, str]]:
    texts = {case.name: case.path.read_text() for case in cases}
    small = {n: text for n, text in texts.items() if len(parse(text).enabled) <= _MOST_CONJUNCTS}
    with Client({"timeout": _SECONDS}) as client:
        with File(client, "G p\nF !p\n") as warming:
            timed_check(warming)
        firsts, wholes, rechecks = zip(*[_saves(client, *it) for it in small.items()], strict=True)
    conflicts = [seconds for seconds in firsts if seconds is not None]
    yield from spread(f"Save to first conflict, {len(conflicts)} files", conflicts)
    yield from spread(f"Save to end of check, {len(wholes)} files", wholes)
    yield from spread("The same after editing one conjunct", rechecks)
    command = [*LTLF, "--timeout", str(_SECONDS)]
    processes = [run([*command, str(case.path)], 3 * _SECONDS).seconds for case in cases]
    yield from spread(f"`ltlf check`, {len(cases)} files", processes)
    counts = [asked for asked in map(_questions, texts.values()) if any(asked)]
    mostly = sum(clingo > minisat for clingo, minisat in counts)
    clingo, minisat = map(sum, zip(*counts, strict=True))
    yield "Files that need a bounded question", str(len(counts))
    yield "Of those, where clingo answers most", str(mostly)
    yield "clingo's share of all bounded questions", f"{clingo / (clingo + minisat):.0%}"


def _saves(client: Client, name: str, text: str) -> tuple[float | None, float, float]:
    """The seconds to the first conflict of new text, to the end of its check, and of a recheck."""
    with File(client, text) as file:
        sleep(_PAUSE)
        first, whole = timed_check(file)
        document, rechecks = parse(text), []
        chosen = Random(name).sample(document.enabled, min(3, len(document.enabled)))
        # From the bottom up, so that an edit moves none of the later ones.
        for conjunct in sorted(chosen, key=lambda conjunct: conjunct.span, reverse=True):
            start, end = (document.lines.position(at, "utf-16") for at in conjunct.tree.span)
            sleep(_PAUSE)
            file.edit(start, end, f"(enabled -> ({conjunct.text}))")
            file.status(lambda state: state == "edited")
            sleep(_PAUSE)
            rechecks.append(timed_check(file)[1])
        return first, whole, median(rechecks)


def _questions(text: str) -> tuple[int, int]:
    """Those put to clingo and to MiniSat on a save. Counted work decides, so any run will do."""
    engine = Engine()
    list(engine.check(Problem(()), Options(), Budget()))
    problem = Problem(tuple(conjunct.formula for conjunct in parse(text).enabled))
    with measuring() as stopwatch:
        list(engine.check(problem, Options(), Budget(_SECONDS)))
    calls = Counter({t.name: t.calls for t in stopwatch.statistics().techniques})
    return calls["clingo probe"], calls["SAT unrolling"]
