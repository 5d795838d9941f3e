"""For people: each conflict as soon as it is certified, then the verdict and a way out."""

from __future__ import annotations

import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache

from ltlf_ls.checker import Check, Verdict
from ltlf_ls.cli.excerpts import Excerpts, complain_about
from ltlf_ls.cli.reports.base import Format
from ltlf_ls.cli.terminal import Painter, harmless
from ltlf_ls.features.prose.conjunct_names import Names, counted, joined, whole
from ltlf_ls.features.results.conflicts import Conflict, conflict_message
from ltlf_ls.features.results.status import final_status
from ltlf_ls.syntax.formats.declare.lines import OFF

_MOST_IN_FULL = 100
_STYLES: dict[Verdict, str] = {
    "consistent": "good",
    "inconsistent": "error",
    "invalid": "error",
    "unknown": "warning",
}
_ADVICE = {
    "limit": "To see more, use --all or --max-cores N.",
    "depth": "To see all, leave out --depth.",
    "timeout": "To allow more time, use --timeout SECONDS (0 is no limit).",
    "memory": "To allow more memory, set LTLF_MEMORY_MB.",
}


class Report(Format):
    def file(self, check: Check) -> Iterator[str]:
        if failure := check.specification.failure:
            complain_about(check.specification, [failure])
            return
        page = _Page(check)
        known = len(check.diagnostics)
        yield page.diagnostics(0)
        yield from map(page.conflicts, check)
        yield page.diagnostics(known) + page.verdict()

    def closing(self, verdicts: Counter[Verdict]) -> Iterator[str]:
        if verdicts.total() > 1:
            parts = [f"{verdicts[v]:,} {v}" for v in _STYLES if v in verdicts]
            summary = ", ".join(parts).replace("unknown", "undecided")
            yield f"\n{counted(verdicts.total(), 'file')}: {summary}\n"


class _Page:
    def __init__(self, check: Check) -> None:
        self._check = check
        self._document = document = check.specification.document
        self._excerpts = excerpts = Excerpts(check.specification, Painter(sys.stdout))
        self._names = names = Names(document)
        self._shown = 0
        enabled = document.enabled
        self._background = bool(document.fixed)
        self._excerpt = cache(lambda index: excerpts.excerpt(enabled[index].span, "error"))
        self._prefix = cache(lambda index: excerpts.prefix("error", enabled[index].span))
        self._name = cache(lambda index: harmless(names.of(enabled[index])))

    def diagnostics(self, start: int) -> str:
        return "".join(f"{self._excerpts.diagnostic(r)}\n" for r in self._check.diagnostics[start:])

    def conflicts(self, cores: Sequence[tuple[int, ...]]) -> str:
        numbered = enumerate(cores, self._shown + 1)
        self._shown += len(cores)
        return "".join([self._conflict(number, core) for number, core in numbered])

    def _conflict(self, number: int, core: tuple[int, ...]) -> str:
        prefix = self._prefix(core[0])
        if number > _MOST_IN_FULL:
            return f"{prefix}Conflict {number}: {', '.join(map(self._name, core))}\n"
        conflict = Conflict(number, tuple([self._document.enabled[index] for index in core]))
        message = harmless(conflict_message(conflict, self._names, self._background))
        return f"{prefix}{message}\n{''.join(map(self._excerpt, core))}\n"

    def _summary(self) -> str:
        check = self._check
        if check.valid:
            return final_status(check.finished, check.log.found, self._document.left_out).message
        errors = sum(diagnostic.severity == "error" for diagnostic in check.diagnostics)
        return f"Not checked: {counted(errors, 'error')}"

    def verdict(self) -> str:
        check, excerpts = self._check, self._excerpts
        summary = excerpts.paint(_STYLES[check.verdict], self._summary())
        lines = [f"{excerpts.paint('strong', excerpts.path + ':')} {summary}\n"]
        if (repair := check.log.repair) and repair.removed:
            lines.append(f"  help: {self._repair(repair.removed)}\n")
        if check.log.found:
            lines.append("  help: `ltlf explain` shows why, and looks for a smaller edit.\n")
        if advice := _ADVICE.get(check.finished.reason):
            lines.append(f"  help: {advice}\n")
        return "".join(lines)

    def _repair(self, removed: Sequence[int]) -> str:
        mark = OFF if self._document.language == "decl" else "@off"
        names = joined(list(map(self._name, removed)))
        which = "it" if len(removed) == 1 else "each"
        mended = whole(self._document)
        return f"Disabling {names} makes {mended} consistent: write `{mark}` before {which}."
