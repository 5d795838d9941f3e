"""Conjuncts that are in no core, because holding some atoms constant satisfies them for free.

Rules about a request that nothing ever forces are an example. The constants must satisfy
every conjunct that they could harm: an autarky (Monien and Speckenmeyer, 1985).
"""

from collections import defaultdict
from collections.abc import Container, Sequence
from typing import NamedTuple

from ltlf_ls.engine.encoding.graph import AND, ATOM, NEXT, TRUE, UNTIL, Graph
from ltlf_ls.engine.encoding.witness import Witness


class Autarky(NamedTuple):
    satisfied: set[int]
    constants: dict[int, bool]

    def extend(self, witness: Witness) -> Witness:
        """Satisfies all that `witness` does, and `satisfied` too."""
        every = (1 << witness.length) - 1
        constants = {node: every if value else 0 for node, value in self.constants.items()}
        return Witness(witness.length, dict(witness.atoms.items()) | constants)


def find_autarky(
    graph: Graph, roots: Sequence[int], exclusive: bool, tied: Container[int] = ()
) -> Autarky:
    """The atoms `tied` are never held constant."""
    found = Autarky(set(), {})
    for value in (False,) if exclusive else (False, True):
        sure = _sure(graph, [root for root in roots if root not in found.satisfied], value, tied)
        found.satisfied.update(sure.intersection(roots))
        for literal in sure:
            if graph.kinds[abs(literal)] == ATOM:
                found.constants.setdefault(abs(literal), value)
    return found


def _sure(graph: Graph, roots: Sequence[int], value: bool, tied: Container[int]) -> set[int]:
    """The literals that hold at every step if all atoms that safely can are given `value`.

    At first all atoms are. A root that is not sure frees the atoms that it needs otherwise.
    """
    kinds, arguments = graph.kinds, graph.args
    support = {TRUE: 1}
    """For each sure literal, how many of its reasons must fail before it does."""
    users = defaultdict(list)
    for literal in graph.polarities(roots):
        kind, args = kinds[abs(literal)], arguments[abs(literal)]
        if kind == ATOM and (literal > 0) == value and abs(literal) not in tied:
            support[literal] = 1
        elif kind in (AND, UNTIL) or (kind == NEXT and literal < 0):
            parts = args if kind == AND else args[-1:]
            reasons = [r for r in (parts if literal > 0 else [-p for p in parts]) if r in support]
            if reasons and (literal < 0 or len(reasons) == len(parts)):
                support[literal] = len(reasons) if literal < 0 else 1
                for reason in reasons:
                    users[reason].append(literal)
    tops = set(roots)
    needed: set[int] = set()
    doubted = [root for root in tops if root not in support]
    while doubted:
        fresh = graph.polarities(doubted, skip=needed)
        needed.update(fresh)
        weakened = [-literal for literal in fresh if kinds[abs(literal)] == ATOM]
        doubted = []
        for literal in weakened:
            if literal in support:
                support[literal] -= 1
                if not support[literal]:
                    del support[literal]
                    weakened += users[literal]
                    if literal in tops:
                        doubted.append(literal)
    return set(support)
