"""The parts of a core's members that are not to blame.

A part is innocent if the core still has no trace when the part is as lenient as can be: true,
or false under a negation. Each replacement stays in force while the next is tried, since of
two parts that say the same, only one can go. From Schuppan, "Towards a notion of unsatisfiable
and unrealizable cores for LTL" (2012), with siblings tried in groups and chains by bisection.
"""

from __future__ import annotations

from bisect import bisect_left
from functools import partial

from ltlf_ls.analysis.conflicts.argument.proofs import obligation
from ltlf_ls.analysis.conflicts.conflict import Conflict
from ltlf_ls.analysis.conflicts.weakening_candidates import is_activity_of_condition
from ltlf_ls.analysis.facts import GOAL, Argument, Narrowing, Occurrence
from ltlf_ls.analysis.polarity import Place
from ltlf_ls.analysis.prover import Prover
from ltlf_ls.logic.build import joined_by
from ltlf_ls.logic.formula import FALSE, TRUE, Formula, Op
from ltlf_ls.logic.sets import offer_in_halves


class Narrower:
    def __init__(self, prover: Prover, conflict: Conflict) -> None:
        self.innocent: dict[int, dict[Place, Formula]] = {member: {} for member in conflict.core}
        self._prover = prover
        self._conflict = conflict
        self._narrowed = {member: root.formula for member, root in conflict.roots.items()}
        self._complete = False
        self._argument: Argument | None = None

    def run(self, argument: Argument | None = None) -> None:
        """Where there is a choice of what to blame, it is what the argument uses."""
        if argument:
            self._argument = argument
            self._narrow()
            self._argument = None
        self._narrow()
        self._complete = True

    def _narrow(self) -> None:
        for member, root in self._conflict.roots.items():
            # The core is minimal, so each member matters as a whole.
            inside = partial(self._inside, member)
            offer_in_halves(inside(root), partial(self._acquit, member), inside)

    def result(self) -> Narrowing:
        """True even if `run` was interrupted."""
        innocent = {
            Occurrence(member, place.path): place.sign > 0
            for member, places in self.innocent.items()
            for place in places
        }
        return Narrowing(self._conflict.core, innocent, self._complete)

    def innocent_demands(self, member: int) -> Formula:
        """The member without the guilty conjuncts that stand next to innocent ones."""
        innocent = self.innocent[member]
        parents = {place.parent for place in innocent}
        guilty = {
            place: _constant(place)
            for parent in parents
            if parent and parent.formula.op is (Op.AND if parent.sign > 0 else Op.OR)
            for place in parent.children
            if place not in innocent
        }
        return self._conflict.roots[member].replacing(guilty) if guilty else TRUE

    def _inside(self, member: int, guilty: Place) -> list[Place]:
        """What is left to try under a part that matters, past any run of prefix operators."""
        chain = [guilty]
        while len(chain[-1].children) == 1 and chain[-1].children[0].sign:
            if chain[-1] in self.innocent[member]:
                break
            chain += chain[-1].children
        if len(chain) > 1 and self._harmless(member, chain[-1:]):
            first = bisect_left(
                chain, True, 1, len(chain) - 1, key=lambda place: self._harmless(member, [place])
            )
            if _can_change(chain[first]):
                self._accept(member, [chain[first]])
            return []
        exclusive = self._conflict.problem.exclusive
        return [
            child
            for child in chain[-1].children
            if _can_change(child)
            and child not in self.innocent[member]
            and not is_activity_of_condition(child, exclusive)
        ]

    def _acquit(self, member: int, places: list[Place]) -> bool:
        if harmless := self._harmless(member, places):
            self._accept(member, places)
        return harmless

    def _harmless(self, member: int, places: list[Place]) -> bool:
        lenient = self._conflict.roots[member].replacing(self._with(member, places))
        trial = self._narrowed | {member: lenient}
        if (argument := self._argument) is None:
            return not self._prover.possible([*self._conflict.background, *trial.values()])
        formulas = {**self._conflict.fixed, GOAL: joined_by(Op.AND, self._conflict.goals), **trial}
        lines = [at for at, line in enumerate(argument.lines) if member in line.sources]
        return not any(self._prover.possible(obligation(argument, at, formulas)) for at in lines)

    def _accept(self, member: int, places: list[Place]) -> None:
        self.innocent[member] = self._with(member, places)
        self._narrowed[member] = self._conflict.roots[member].replacing(self.innocent[member])

    def _with(self, member: int, places: list[Place]) -> dict[Place, Formula]:
        """The innocent parts, with those places instead of any that lie inside them."""
        new = {place: _constant(place) for place in places}
        depth = min(place.depth for place in places)

        def inside(place: Place) -> bool:
            while place.parent and place.depth > depth:
                place = place.parent
            return place in new

        return {old: value for old, value in self.innocent[member].items() if not inside(old)} | new


def _constant(place: Place) -> Formula:
    return TRUE if place.sign > 0 else FALSE


def _can_change(place: Place) -> bool:
    return place.sign != 0 and place.formula is not _constant(place)
