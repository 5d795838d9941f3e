"""What is left free? Nothing is wrong with that, so it has no findings and marks no text."""

from __future__ import annotations

from fractions import Fraction
from functools import cached_property
from itertools import permutations
from typing import TYPE_CHECKING, Literal, NamedTuple, cast

from ltlf_ls.analysis.freedom.facts import Breaks, Change, Demanded, Possible, Push, Sign, Unbounded
from ltlf_ls.analysis.freedom.job import FreedomJob
from ltlf_ls.analysis.freedom.pushes import obstacles
from ltlf_ls.features.results.outcome import Given, Outcome
from ltlf_ls.features.results.plan import modes_of
from ltlf_ls.logic.formula import Domain, atom_names
from ltlf_ls.logic.trace import Trace

if TYPE_CHECKING:
    from ltlf_ls.features.results.findings import Findings
    from ltlf_ls.syntax.views import Conjunct

_ENOUGH = 15.0
"""Seconds of work, unless the user asks for more. An editor asks this after every save."""


class Leeway(NamedTuple):
    """How far one output may go in one direction."""

    name: str
    sign: Sign
    domain: Domain | None
    free: bool | None
    """None if that is not settled."""
    obstacles: list[Conjunct]
    """The rules that going there breaks in some trace. Of a number: that it may break."""
    doubtful: list[Conjunct]
    """Those of which that is not settled."""
    trace: Trace | None = None
    """In which an unbounded number is far out."""

    @property
    def kind(self) -> str:
        if self.domain is None:
            return "never-forbidden" if self.sign > 0 else "never-demanded"
        return "unbounded-above" if self.sign > 0 else "unbounded-below"


class Transition(NamedTuple):
    change: Change
    possible: bool | None
    demanded_by: list[Conjunct]
    complete: bool
    """No other rule asks for it."""

    @property
    def state(self) -> Literal["impossible", "demanded", "allowed", "unsettled"]:
        if self.possible is False:
            return "impossible"
        return "demanded" if self.demanded_by else "allowed" if self.complete else "unsettled"

    @property
    def settled(self) -> bool:
        return self.possible is False or self.complete


class Freedom(Outcome):
    """Before it is asked, it knows what follows from the signs of the rules alone."""

    kind = noun = "free"
    search = "the search for what is left free"
    aside = True

    @staticmethod
    def among(findings: Findings) -> Freedom:
        return cast(Freedom, findings.outcomes.get(Freedom.kind) or Freedom(findings.document))

    def job(self, given: Given, seconds: float) -> FreedomJob:
        effort = seconds if self.wishes.thorough else _ENOUGH
        return FreedomJob(given.problem, self.outputs, self.modes, seconds, effort)

    @cached_property
    def outputs(self) -> dict[str, Domain | None]:
        """Once any role is declared, all that is no input."""
        document = self.document
        if document.inputs is None:
            return {}
        domains = {name: variable.domain for name, variable in document.variables.items()}
        names = [*domains, *atom_names([conjunct.formula for conjunct in document.enabled])]
        return {name: domains.get(name) for name in names if name not in document.inputs}

    @cached_property
    def modes(self) -> dict[str, Domain]:
        return modes_of(self.document)

    @cached_property
    def leeways(self) -> list[Leeway]:
        """Up and then down, for each output that is no mode."""
        names = [name for name in self.outputs if name not in self.modes]
        return [leeway for name in names for leeway in self.leeways_of(name)]

    def leeways_of(self, name: str) -> tuple[Leeway, Leeway]:
        return self._leeway(Push(name, 1)), self._leeway(Push(name, -1))

    @cached_property
    def transitions(self) -> dict[str, list[Transition]]:
        """For each mode, every change from one of its values to another."""
        possible = dict(self.facts_of(Possible))
        demanded = {fact.change: fact for fact in self.facts_of(Demanded)}

        def transition(change: Change) -> Transition:
            _, members, complete = demanded.get(change) or Demanded(change, (), False)
            rules = [self.document.enabled[member] for member in members]
            return Transition(change, possible.get(change), rules, complete)

        return {
            name: [transition(Change(name, *pair)) for pair in permutations(domain.values, 2)]
            for name, domain in self.modes.items()
        }

    @property
    def open_questions(self) -> int:
        unsettled = [c for changes in self.transitions.values() for c in changes if not c.settled]
        return len(unsettled) + sum(leeway.free is None for leeway in self.leeways)

    def _leeway(self, push: Push) -> Leeway:
        enabled, domain = self.document.enabled, self.outputs[push.name]
        members = self._obstacles.get(push, [])
        if domain is None:
            answers = [(enabled[m], self._breaks.get((push, m))) for m in members]
            sure = [rule for rule, breaks in answers if breaks]
            doubtful = [rule for rule, breaks in answers if breaks is None]
            free = False if sure else None if doubtful else True
            return Leeway(*push, domain, free, sure, doubtful)
        rules, trace = [enabled[member] for member in members], self._unbounded.get(push)
        settled = push in self._unbounded or end_of(domain, push.sign) is not None
        return Leeway(*push, domain, bool(trace) if settled else None, rules, [], trace)

    @cached_property
    def _obstacles(self) -> dict[Push, list[int]]:
        return obstacles([conjunct.formula for conjunct in self.document.enabled])

    @cached_property
    def _breaks(self) -> dict[tuple[Push, int], bool]:
        return {(push, member): holds for push, member, holds in self.facts_of(Breaks)}

    @cached_property
    def _unbounded(self) -> dict[Push, Trace | None]:
        return dict(self.facts_of(Unbounded))


def end_of(domain: Domain, sign: Sign) -> Fraction | int | None:
    return domain.high if sign > 0 else domain.low
