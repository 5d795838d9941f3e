"""Accepted runs as evidence of which member of a conflict is wrong."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import reduce
from operator import or_
from typing import NamedTuple

from ltlf_ls.runs.judgement import Coverage, Judgement
from ltlf_ls.runs.model import Settings
from ltlf_ls.runs.rules import Rules

Merit = tuple[int, int]
"""After a fix: how many runs conform, and then how many violations are gone. More is better."""


class Evidence(NamedTuple):
    """The coverage of each enabled conjunct by all the accepted runs."""

    runs: int
    coverage: tuple[Coverage, ...]
    noun: str
    rules: Rules
    sources: tuple[tuple[str, Settings], ...]
    """The files, in the order of their runs."""

    def violated_by(self, index: int) -> str:
        """Gives "violated by 412 of 1,050 cases"."""
        violated = self.coverage[index].violated
        return "not judged" if violated is None else f"violated by {self._share(violated)}"

    def merit(self, changed: Mapping[int, Coverage]) -> Merit:
        """With other rules in the place of some."""
        after = [changed.get(index, each) for index, each in enumerate(self.coverage)]
        doubtful = reduce(or_, [each.violating | each.unsure for each in after], 0)
        gone = [(self.coverage[at].violated or 0) - (changed[at].violated or 0) for at in changed]
        return self.runs - doubtful.bit_count(), sum(gone)

    def merit_without(self, removed: Iterable[int]) -> Merit:
        return self.merit(dict.fromkeys(removed, Coverage()))

    def effect(self, merit: Merit) -> str:
        """Gives "321 of 1,050 cases then conform"."""
        return f"{self._share(merit[0])} then conform{'s' * (merit[0] == 1)}"

    def _share(self, runs: int) -> str:
        return f"{runs:,} of {self.runs:,} {self.noun}{'s' * (self.runs != 1)}"


def evidence_of(rules: Rules, files: Mapping[tuple[str, Settings], Judgement]) -> Evidence | None:
    """Tables with open cells are no evidence, since each rule may need another filling."""
    files = {key: it for key, it in files.items() if it.runs and key[1].blank != "open"}
    coverage, runs = tuple([Coverage() for _ in rules.each]), 0
    for judgement in files.values():
        for total, each in zip(coverage, judgement.coverage, strict=True):
            total.extend(each, runs)
        runs += judgement.runs
    noun = "case" if all(judgement.is_log for judgement in files.values()) else "accepted run"
    return Evidence(runs, coverage, noun, rules, tuple(files)) if runs else None
