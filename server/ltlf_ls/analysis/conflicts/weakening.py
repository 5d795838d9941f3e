"""Small edits to one member that resolve a core and keep part of the requirement."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Container, Iterator, Mapping
from typing import Literal, NamedTuple

from ltlf_ls.analysis.conflicts.conflict import Conflict
from ltlf_ls.analysis.conflicts.delays import delays
from ltlf_ls.analysis.conflicts.disguise import disguise_of
from ltlf_ls.analysis.conflicts.exceptions import exceptions
from ltlf_ls.analysis.conflicts.ladder import Ladder
from ltlf_ls.analysis.conflicts.traps import Ends
from ltlf_ls.analysis.conflicts.verdicts import Verdicts
from ltlf_ls.analysis.conflicts.weakening_candidates import applied, ladders, scale_of
from ltlf_ls.analysis.facts import (
    NO_TWINS,
    Change,
    Changed,
    Occurrence,
    Twins,
    Weakening,
    Weakenings,
)
from ltlf_ls.analysis.idioms import names_in
from ltlf_ls.analysis.polarity import Place
from ltlf_ls.analysis.prover import Prover
from ltlf_ls.logic.formula import Formula, Op

Accept = Callable[[dict[int, Formula]], bool]
"""Is given the conjuncts that an edit changes, each as it would be."""

_MOST = 6
_MOST_OF_A_MEMBER = 3
_MOST_EXCEPTIONS = 3
_SECONDS_FOR_A_DISGUISE = 0.5
_SHARED_LOSS = 3
"""Added for an edit that also changes other conjuncts."""


class _Candidate(NamedTuple):
    member: int
    place: Place
    ladder: Ladder

    @property
    def exception(self) -> Formula | None:
        return self.ladder.rung(0).exception


class Weakener:
    """An edit inside an `innocent` place cannot help. An edit to one of `twins` changes all."""

    def __init__(
        self,
        prover: Prover,
        conflict: Conflict,
        ends: Ends,
        verdicts: Verdicts,
        innocent: Mapping[int, Container[Place]],
        twins: Twins = NO_TWINS,
        accept: Accept | None = None,
    ) -> None:
        self._prover = prover
        self._conflict = conflict
        self._ends = ends
        self._verdicts = verdicts
        self._innocent = innocent
        self._spelt = {part: group for group in twins.spelt for part in group}
        self._named = {part: group for group in twins.named for part in group}
        self._accept = accept
        self._roots = dict(conflict.roots)
        self._tried: set[frozenset[tuple[int, Formula]]] = set()
        self._found: list[Weakening] = []
        self._rungs: dict[Weakening, tuple[_Candidate, int]] = {}
        self._complete = False

    def run(self) -> Iterator[Weakenings]:
        """Where a game must be solved for each edit, it yields what it has after each find."""
        with self._prover.portion(0.7):
            yield from self._search()
        if self._conflict.culprits:
            return
        verdicts = [self._verdicts.of(self._prover, w.changed) for w in self._best()]
        for weakening, consistent in zip(self._best(), verdicts, strict=True):
            if consistent is False and self._verdicts.could_mend(dict(weakening.changed)):
                with self._prover.portion(0.5):
                    self._climb(weakening)
        for weakening in self._best():
            self._found[self._found.index(weakening)] = self._unmasked(weakening)

    def result(self) -> Weakenings:
        """True even if `run` was interrupted."""
        found = [w._replace(consistent=self._is_consistent(w)) for w in self._best()]
        found.sort(key=lambda weakening: weakening.rank)
        return Weakenings(self._conflict.core, tuple(found), self._complete)

    def _is_consistent(self, weakening: Weakening) -> bool | None:
        """A problem with a game to lose was so to begin with."""
        return bool(self._conflict.culprits) or self._verdicts.put_off(weakening.changed)

    def _best(self) -> list[Weakening]:
        return sorted(self._found, key=lambda weakening: weakening.edge is not None)[:_MOST]

    def _search(self) -> Iterator[Weakenings]:
        taken: Counter[int] = Counter()
        excepted: set[int] = set()
        undecided = 0
        for candidate in self._candidates():
            member = candidate.member
            enough = member in excepted or len(excepted) == _MOST_EXCEPTIONS
            if taken[member] == _MOST_OF_A_MEMBER or (candidate.exception and enough):
                continue
            undecided, weakening = undecided + 1, None
            with self._prover.portion(0.5):
                weakening = self._try(candidate)
                undecided -= 1
            if weakening:
                weakening = self._unmasked(weakening) if self._conflict.culprits else weakening
                self._found.append(weakening)
                taken[member] += not weakening.edge
                if candidate.exception and not weakening.last_resort:
                    excepted.add(member)
                yield from [self.result()] if self._conflict.culprits else ()
            if taken.total() == _MOST:
                break
        self._complete = not undecided

    def _candidates(self) -> list[_Candidate]:
        """First those that may mend the whole problem, then those that give up least."""
        conflict, scale = self._conflict, scale_of(self._conflict.formulas())
        guilty = {member: list(self._guilty(member)) for member in conflict.editable}
        excepting = map(_Candidate._make, exceptions(conflict, guilty))
        candidates = list(filter(self._suits_every_use, excepting))
        for member in guilty:
            places = guilty[member]
            if conflict.culprits:
                candidates += [_Candidate(member, *found) for found in delays(conflict, member)]
                places = [place for place in places if names_in([place.formula])]  # Not `F last`.
            for place in places:
                self._prover.budget.check()
                for ladder in ladders(place, scale, conflict.problem.exclusive):
                    dropped = ladder.rung(0).dropped
                    if dropped is None or self._can_drop(member, place.children[dropped]):
                        candidates.append(_Candidate(member, place, ladder))
        hopeful = {member for member in conflict.core if self._verdicts.could_mend([member])}
        return sorted(candidates, key=lambda c: (c.member not in hopeful, c.ladder.loss))

    def _suits_every_use(self, candidate: _Candidate) -> bool:
        """An exception about `at[r1]` makes no sense in a rule for each robot."""
        condition = candidate.exception
        indexed = condition is not None and any("[" in name for name in names_in([condition]))
        return not indexed or Occurrence(candidate.member, candidate.place.path) not in self._named

    def _guilty(self, member: int) -> Iterator[Place]:
        innocent, places = self._innocent[member], [self._roots[member]]
        for place in places:
            self._prover.budget.check()
            places += [child for child in place.children if child.sign and child not in innocent]
            yield place

    def _can_drop(self, member: int, operand: Place) -> bool:
        """Not one case of a quantifier, which has no text of its own."""
        if operand in self._innocent[member]:
            return False
        path = operand.path if self._named else ()
        twins = self._named.get(Occurrence(member, path), ())
        return sum(twin.member == member and twin.path[:-1] == path[:-1] for twin in twins) < 2

    def _try(self, candidate: _Candidate) -> Weakening | None:
        prover, conflict = self._prover, self._conflict
        member, place, ladder = candidate

        def resolves(change: Change) -> bool:
            changed = self._changed(member, place, change)
            if frozenset(changed.items()) in self._tried:
                return True
            return prover.possible(conflict.formulas_with(changed)) and (
                self._accept is None or self._accept(changed)
            )

        first = ladder.first(resolves)
        if first is None:
            return None
        new = ladder.rung(first).formula
        if conflict.culprits and new.op in (Op.EVENTUALLY, Op.ALWAYS) and not new.bounds:
            return None  # A controller needs a deadline, which `delays` keeps.
        return self._proved(candidate, first)

    def _climb(self, weakening: Weakening) -> None:
        """Moves a number further than this core needs, if that mends the whole problem."""
        candidate, rung = self._rungs[weakening]
        member, place, ladder = candidate

        def mends(change: Change) -> bool:
            changed = _in_order(self._changed(member, place, change), member)
            return bool(self._verdicts.of(self._prover, changed))

        if (further := ladder.first(mends, rung + 1)) and (
            better := self._proved(candidate, further)
        ):
            self._found[self._found.index(weakening)] = better

    def _proved(self, candidate: _Candidate, rung: int) -> Weakening | None:
        """For a rung that resolves the core. None if it is no weakening, or leaves nothing."""
        prover, conflict = self._prover, self._conflict
        member, place, ladder = candidate
        change = ladder.rung(rung)
        changed = self._changed(member, place, change)
        if frozenset(changed.items()) in self._tried:
            return None
        self._tried.add(frozenset(changed.items()))
        old, result = conflict.problem.conjuncts, changed[member]
        if change.shifts:  # It asks for something else, so the rest of the file must allow that.
            if not prover.possible((dict(enumerate(old)) | changed).values()):
                return None
        elif not all(prover.implies([old[index]], new) for index, new in changed.items()):
            return None
        if prover.implies(conflict.fixed.values(), result):
            return None
        others = _in_order(changed, member)[1:]
        change = change._replace(formula=applied(change, place.formula))
        weakening = Weakening(
            Occurrence(member, place.path),
            change,
            result,
            None,
            ladder.loss + _SHARED_LOSS * bool(others),
            self._ends.exploited(place.formula, change.formula, changed),
            others,
        )
        self._rungs[weakening] = candidate, rung
        return weakening

    def _unmasked(self, weakening: Weakening) -> Weakening:
        with self._prover.portion(0.3, most=_SECONDS_FOR_A_DISGUISE):
            return weakening._replace(disguise=self._disguise(weakening))
        return weakening

    def _disguise(self, weakening: Weakening) -> Literal["redundant", "never set off"] | None:
        """Going by the whole problem if that is consistent, or else by the core."""
        conflict = self._conflict
        whole = conflict.goals or self._is_consistent(weakening)
        indices = (
            range(len(conflict.problem.conjuncts)) if whole else (*conflict.fixed, *conflict.core)
        )
        among = {index: conflict.problem.conjuncts[index] for index in indices}
        return disguise_of(self._prover, weakening, among)

    def _changed(self, member: int, place: Place, change: Change) -> dict[int, Formula]:
        """What an edit to the text of that place makes of each conjunct."""
        changes: defaultdict[int, dict[Place, Formula]] = defaultdict(dict)
        changes[member][place] = applied(change, place.formula)
        whole = change.exception or change.delayed
        twins = self._named if whole else self._spelt
        for index, path in twins.get(Occurrence(member, place.path), ()) if twins else ():
            root = self._roots.setdefault(index, Place(self._conflict.problem.conjuncts[index]))
            twin = root.at(path)
            if whole or len(twin.children) == len(place.children):
                changes[index][twin] = applied(change, twin.formula)
        return {index: self._roots[index].replacing(own) for index, own in changes.items()}


def _in_order(changed: dict[int, Formula], member: int) -> Changed:
    return tuple(sorted(changed.items(), key=lambda item: (item[0] != member, item[0])))
