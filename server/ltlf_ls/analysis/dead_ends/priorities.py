"""One edit for many clashes: the rules that ask for one thing win over all that ask for another.

In a state machine, these are the faults and the transitions. Only a guess: `remedies` proves it.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cache
from typing import NamedTuple

from ltlf_ls.analysis.conflicts.exceptions import excepting, forbids
from ltlf_ls.analysis.conflicts.responses import (
    Response,
    conditions_of,
    is_present,
    response_of,
)
from ltlf_ls.analysis.conflicts.weakening_candidates import applied
from ltlf_ls.analysis.facts import Members, Occurrence, Priority, Weakening
from ltlf_ls.analysis.idioms import names_in
from ltlf_ls.analysis.polarity import Place
from ltlf_ls.analysis.prover import Prover
from ltlf_ls.analysis.triggers import Rule, eventually, rules_in
from ltlf_ls.engine.protocol import Problem
from ltlf_ls.logic.build import all_of, any_of
from ltlf_ls.logic.formula import TRUE, Formula, Op


class _Demand(NamedTuple):
    """A conjunct that is one rule, and asks for something of a single step."""

    root: Place
    rule: Rule
    trigger: Formula
    response: Response

    @property
    def target(self) -> Formula:
        return self.response.target.formula


class Priorities:
    """`clashes` are all that are known."""

    def __init__(self, prover: Prover, problem: Problem, clashes: Iterable[Members]) -> None:
        self._prover = prover
        self._inputs = problem.inputs or frozenset[str]()
        self._demands = dict(_demands(problem))
        self._clashes = list(clashes)
        self._together = cache(lambda *states: prover.possible([eventually(all_of(states))]))

    def around(self, clash: Members) -> Priority | None:
        """One that may remove this clash and at least one other."""
        targets = dict.fromkeys(self._demands[m].target for m in clash if m in self._demands)
        won = {target: own for target in targets if clash in (own := self._won_by(target))}
        best = max(won, key=lambda target: (len(won[target]), forbids(target)), default=None)
        return self._for(best, won[best]) if best and len(won[best]) > 1 else None

    def _winners(self, target: Formula) -> list[int]:
        """They ask for it on account of the inputs, whatever the outputs are."""
        return [
            member
            for member, demand in self._demands.items()
            if demand.target is target and demand.rule.always and demand.rule.trigger
            if set(names_in([demand.trigger])) <= self._inputs and names_in([demand.trigger])
        ]

    def _won_by(self, target: Formula) -> dict[Members, list[int]]:
        """Each clash that has a winner, with those of its members that ask for something else."""
        winners = set(self._winners(target))
        losers = {
            clash: [member for member in clash if self._is_against(member, target)]
            for clash in self._clashes
            if not winners.isdisjoint(clash)
        }
        return {clash: own for clash, own in losers.items() if own}

    def _is_against(self, member: int, target: Formula) -> bool:
        own = self._demands[member].target if member in self._demands else TRUE
        related = not set(names_in([target])).isdisjoint(names_in([own]))
        return related and not self._together(target, own)

    def _for(self, target: Formula, won: dict[Members, list[int]]) -> Priority:
        demands, winners = self._demands, self._winners(target)
        timings = Counter(demands[loser].response[1:] for own in won.values() for loser in own)
        [(timing, _)] = timings.most_common(1)
        # Within a deadline's window, it does not matter just when a winner is set off.
        condition, edits = self._due(winners, timing[0] if timing[0] == timing[1] else None), {}
        # A search with a limit has not shown every rule that would clash in the same way.
        for member, demand in demands.items():
            waits = demand.response.is_deadline and demand.response.last is not None
            alike = demand.rule.trigger and (waits or demand.response[1:] == timing)
            if (
                alike
                and self._is_against(member, target)
                and self._together(demand.trigger, condition)
            ):
                edits[member] = _excepted(member, demand, condition)
        others = {clash: own[-1] for clash, own in won.items() if edits.keys().isdisjoint(own)}
        for member in others.values():
            rivals = [w for w in winners if any(w in c and others[c] == member for c in others)]
            _, first, last, _ = demands[member].response
            due = self._due(rivals, first if first == last else 0)
            edits[member] = _excepted(member, demands[member], due)
        ordered = tuple([edits[member] for member in sorted(edits)])
        return Priority(tuple(winners), target, condition, ordered, tuple(won))

    def _due(self, winners: Iterable[int], delay: int | None) -> Formula:
        """Holds where one of them needs its target `delay` steps later, or else is set off."""
        demands = [self._demands[winner] for winner in winners]
        dues = [d.trigger if delay is None else d.response.due(d.trigger, delay) for d in demands]
        return any_of(part for due in dues for part in (due.args if due.op is Op.OR else [due]))


def _demands(problem: Problem) -> Iterator[tuple[int, _Demand]]:
    for member, conjunct in enumerate(problem.conjuncts):
        root = Place(conjunct)
        rule, *more = rules_in(root)
        response = response_of(rule)
        if member not in problem.fixed and not more and is_present(response.target.formula):
            yield member, _Demand(root, rule, all_of(conditions_of(rule)), response)


def _excepted(member: int, demand: _Demand, condition: Formula) -> Weakening:
    place = demand.rule.trigger or demand.rule.place
    if demand.response.first != demand.response.last:
        place = demand.response.target
    change = excepting(place, condition)
    change = change._replace(formula=applied(change, place.formula))
    result = demand.root.replacing({place: change.formula})
    return Weakening(Occurrence(member, place.path), change, result, True)
