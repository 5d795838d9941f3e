"""The map of what is still unexplored, as in MARCO (Liffiton, Previti, Malik and
Marques-Silva, 2016). When it is empty, every core has been found.

Independent conflicts multiply the maximal satisfiable sets, and MARCO would visit them all.
But traces of one length can be spliced where conjuncts share no atom. So a set is explored
as soon as each of its independent parts is satisfied by some known trace of that length.
"""

from collections import defaultdict, deque
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ltlf_ls.engine import tuning
from ltlf_ls.engine.cores.support import Rule, Support
from ltlf_ls.engine.encoding.bits import members_of
from ltlf_ls.engine.encoding.sat import Sat
from ltlf_ls.engine.oracle import Oracle
from ltlf_ls.logic.sets import UnionFind


class _Splice(NamedTuple):
    length: int
    parts: dict[int, int]
    """For each part, a variable: no known trace of this length satisfies the seed there."""
    seen: set[tuple[int, int]]


class Seeds:
    def __init__(self, oracle: Oracle, cores: Sequence[Sequence[int]]) -> None:
        """`cores` and the oracle's evidence may grow."""
        self._oracle = oracle
        self._cores = cores
        self._size = self._variables = len(oracle.roots)
        self._sat = Sat()
        self._sat.prefer(range(1, self._size + 1))
        self._support = Support(
            oracle.graph, oracle.roots, oracle.background, oracle.certifier.exclusive, oracle.tied
        )
        self._obey(self._support.simple_rules())
        self._cores_read = self._traces_read = 0
        self._splices: deque[_Splice] = deque(maxlen=tuning.MAX_SPLICES)
        self._satisfiable = 0
        self._next_splice = 3

    def find(self, keeping: Sequence[int], conflicts: int) -> list[int] | bool:
        """A maximal unexplored set that starts with `keeping`, or whether there may yet be one."""
        self._catch_up()
        answer = self._sat.solve([member + 1 for member in keeping], conflicts)
        if not answer:
            return answer is None
        seed = [literal - 1 for literal in self._sat.model()[: self._size] if literal > 0]
        return list(dict.fromkeys([*keeping, *seed])) if keeping else seed

    def favour(self, weights: Sequence[float]) -> None:
        """The next seed takes heavier conjuncts first."""
        self._sat.prioritise({member: 100 * weight for member, weight in enumerate(weights, 1)})

    def satisfied(self, seed: Sequence[int], number: int) -> None:
        """`seed` had this trace. If that keeps happening, look for independent parts."""
        self._obey(self._support.broken_rules(seed))
        self._satisfiable += 1
        if self._satisfiable < self._next_splice or self._oracle.certifier.exclusive:
            return
        self._next_splice += 2 + self._next_splice // 3
        evidence = self._oracle.evidence
        parts, bridges = _independent_parts(self._oracle, evidence.corrections[number])
        length = evidence.witnesses[number].length
        if len(parts) < 2 or any(
            splice.length == length and list(splice.parts) == parts for splice in self._splices
        ):
            return
        first, self._variables = self._variables + 1, self._variables + len(parts)
        splice = _Splice(length, {part: first + i for i, part in enumerate(parts)}, set())
        self._splices.append(splice)
        self._sat.add([*splice.parts.values(), *[member + 1 for member in bridges]])
        for earlier in range(self._traces_read):
            self._cover(splice, earlier)

    def _obey(self, rules: Iterable[Rule]) -> None:
        for satisfied, harmed in rules:
            supporters = [other + 1 for other in harmed]
            for member in satisfied:
                self._sat.add([~member, *supporters])

    def _catch_up(self) -> None:
        add, corrections = self._sat.add, self._oracle.evidence.corrections
        for core in self._cores[self._cores_read :]:
            add([~member for member in core])
        for number in range(self._traces_read, len(corrections)):
            add([member + 1 for member in members_of(corrections[number])])
            for splice in self._splices:
                self._cover(splice, number)
        self._cores_read, self._traces_read = len(self._cores), len(corrections)

    def _cover(self, splice: _Splice, number: int) -> None:
        evidence = self._oracle.evidence
        if evidence.witnesses[number].length == splice.length:
            for part, uncovered in splice.parts.items():
                violated = evidence.corrections[number] & part
                if (uncovered, violated) not in splice.seen:
                    splice.seen.add((uncovered, violated))
                    self._sat.add([-uncovered, *[member + 1 for member in members_of(violated)]])


def _independent_parts(oracle: Oracle, violated: int) -> tuple[list[int], list[int]]:
    """Groups that share no atom or variable and hold a `violated` conjunct, as bit sets.

    Also the *bridges*: violated conjuncts that are left out, since they would join two groups.
    """
    groups: UnionFind[int] = UnionFind()
    broken = sorted(members_of(violated), key=lambda member: len(oracle.atoms[member]))
    # Each conjunct also stands for itself, as a negative number, in case it has no atom.
    links = [[~member, *atoms] for member, atoms in enumerate(oracle.atoms)]
    for literal in oracle.background:
        groups.join(oracle.graph.atoms(literal))
    for tied in oracle.refinement.groups() if oracle.refinement else ():
        groups.join(tied)
    for member in set(range(len(links))).difference(broken):
        groups.join(links[member])
    troubled: set[int] = set()
    bridges = []
    for member in broken:
        touched = troubled.intersection(map(groups.find, links[member]))
        if len(touched) > 1:
            bridges.append(member)
        else:
            troubled -= touched
            groups.join(links[member])
            troubled.add(groups.find(~member))
    parts: defaultdict[int, int] = defaultdict(int)
    for member in range(len(links)):
        if (group := groups.find(~member)) in troubled:
            parts[group] |= 1 << member
    return list(parts.values()), bridges
