"""Why a trace satisfies some literals."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Container, Sequence

from ltlf_ls.engine.encoding.graph import NEXT, UNTIL, Graph
from ltlf_ls.engine.encoding.witness import Witness


def reasons(
    graph: Graph,
    witness: Witness,
    literals: Sequence[int],
    wanted: Container[int],
    above: Container[int],
) -> dict[int, int]:
    """Literals of the nodes `wanted`, each with the steps at which `literals` rely on it.

    At other steps it may change, and they still hold. `above` has the nodes that are or contain
    a wanted one. Where there is a choice, reasons outside those are taken.
    """
    cone = graph.cone(literals)
    where = witness.truth(graph, cone)
    needed = defaultdict(int, dict.fromkeys(literals, 1 << (witness.length - 1)))
    found = {}
    for node in reversed([node for node in cone if node in above]):
        kind, args = graph.kinds[node], graph.args[node]
        for literal in (node, -node):
            steps = needed.get(literal)
            if not steps:
                continue
            if node in wanted:
                found[literal] = steps
            elif kind == NEXT:
                needed[args[0] if literal > 0 else -args[0]] |= steps >> 1
            elif kind == UNTIL:
                # `a U b` is settled by b, and its negation by !a. Until then the other holds.
                settles, meanwhile = (args[1], args[0]) if literal > 0 else (-args[0], -args[1])
                owed = _until_settled(steps, where[settles])
                needed[settles] |= owed & where[settles]
                needed[meanwhile] |= owed & ~where[settles] if literal > 0 else owed
            elif literal > 0:
                for arg in args:
                    needed[arg] |= steps
            else:
                for arg in sorted(args, key=lambda arg: abs(arg) in above):
                    needed[-arg] |= steps & where[-arg]
                    steps &= where[arg]
    return found


def _until_settled(starts: int, settled: int) -> int:
    """Each step from one of `starts` up to the next that is `settled`, or to the last."""
    passing, distance = ~settled, 1
    while distance < starts.bit_length():
        starts |= (starts & passing) >> distance
        passing &= passing << distance
        distance *= 2
    return starts
