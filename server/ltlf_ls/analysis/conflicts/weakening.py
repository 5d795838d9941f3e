"""Small edits to one member that resolve a core and keep part of the requirement."""

from __future__ import annotations

from bisect import bisect_left
from collections import Counter
from collections.abc import Container, Mapping, Sequence

from ltlf_ls.analysis.conflicts.clash import Clash
from ltlf_ls.analysis.conflicts.weakening_candidates import Ladder, completed, ladders
from ltlf_ls.analysis.facts import Change, Members, Part, Weakening, Weakenings
from ltlf_ls.analysis.polarity import Place
from ltlf_ls.analysis.prover import Prover
from ltlf_ls.logic.formula import Formula

_MOST = 6
_MOST_OF_A_MEMBER = 3


class Weakener:
    """`cores` are all that are known. An edit inside an `innocent` place cannot help."""

    def __init__(
        self,
        prover: Prover,
        clash: Clash,
        cores: Sequence[Members],
        innocent: Mapping[int, Container[Place]],
    ) -> None:
        self._prover = prover
        self._clash = clash
        self._innocent = innocent
        self._in_every_core = set(clash.core).intersection(*cores)
        self._found: list[Weakening] = []
        self._complete = False

    def run(self) -> None:
        taken: Counter[int] = Counter()
        undecided = 0
        for member, place, ladder in self._candidates():
            if taken[member] == _MOST_OF_A_MEMBER:
                continue
            undecided += 1
            with self._prover.portion(0.5):
                taken[member] += self._try(member, place, ladder)
                undecided -= 1
            if len(self._found) == _MOST:
                break
        self._complete = not undecided

    def result(self) -> Weakenings:
        """True even if `run` was interrupted."""
        found = sorted(self._found, key=lambda weakening: not weakening.consistent)
        return Weakenings(self._clash.core, tuple(found), self._complete)

    def _candidates(self) -> list[tuple[int, Place, Ladder]]:
        """First those that may mend the whole problem, then those that give up least."""
        candidates = []
        for member, root in self._clash.roots.items():
            innocent, places = self._innocent[member], [root]
            for place in places:
                self._prover.budget.check()
                places += [
                    child for child in place.children if child.sign and child not in innocent
                ]
                for ladder in ladders(place):
                    dropped = ladder.rungs[0].dropped
                    if dropped is None or place.children[dropped] not in innocent:
                        candidates.append((member, place, ladder))
        return sorted(candidates, key=lambda c: (c[0] not in self._in_every_core, c[2].loss))

    def _try(self, member: int, place: Place, ladder: Ladder) -> bool:
        prover, clash, root = self._prover, self._clash, self._clash.roots[member]
        others = clash.formulas(without=member)

        def resolves(change: Change) -> bool:
            return prover.possible([*others, root.replacing({place: completed(change).formula})])

        first = bisect_left(ladder.rungs, True, key=resolves)
        if first == len(ladder.rungs):
            return False
        change = completed(ladder.rungs[first])
        result = root.replacing({place: change.formula})
        if any((w.part.member, w.result) == (member, result) for w in self._found):
            return False
        if not prover.implies([root.formula], result) or prover.implies(clash.background, result):
            return False
        consistent = self._mends_all(member, result)
        self._found.append(Weakening(Part(member, place.path), change, result, consistent))
        return True

    def _mends_all(self, member: int, result: Formula) -> bool | None:
        if member not in self._in_every_core:
            return False
        formulas = list(self._clash.problem.conjuncts)
        formulas[member] = result
        with self._prover.portion(0.5):
            return self._prover.possible(formulas)
        return None
