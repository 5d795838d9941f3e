"""The probe's question once more, on a plain SAT solver.

It cannot be deepened or edited, only built again, but building it and each call cost a fraction
of clingo's. So it serves large problems, and thousands of cores that need a trace for every member.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence

from ltlf_ls.engine import tuning
from ltlf_ls.engine.budget import Budget
from ltlf_ls.engine.encoding.graph import Graph
from ltlf_ls.engine.encoding.rows import Rows
from ltlf_ls.engine.encoding.witness import Bounded, Found, TooShort, Witness

_is_true = (0).__lt__


class Unrolling:
    """Variables come in this order: conjuncts, steps that exist, atoms, and then the rest."""

    def __init__(
        self,
        graph: Graph,
        roots: Sequence[int],
        background: Sequence[int],
        exclusive: bool,
        depth: int,
        budget: Budget,
    ) -> None:
        self.depth = depth
        self._graph = graph
        self._size = len(roots)
        atoms = graph.atoms(*roots, *background)
        self._offsets = {node: depth * (row + 1) for row, node in enumerate(atoms)}
        self._end = self._size + depth * (len(atoms) + 1)
        self._rows = Rows(graph, depth, exclusive, self._size + 1, atoms)
        self._sat = self._rows.sat
        self.longest = self._rows.exists[-1]
        """A variable for `solve` to assume, which says that the trace has all `depth` steps."""
        self._switches: dict[int, int] = {}
        for variable, root in enumerate(roots, 1):
            self._rows.at_start(variable, root, budget)
        self.require(background, budget)
        self._sat.prefer(range(1, self._size + 1))
        self._sat.prioritise(dict.fromkeys(range(1, self._size + 1), tuning.CONJUNCT_ACTIVITY))

    def require(self, literals: Sequence[int], budget: Budget) -> bool:
        """Add to the background, and say whether it could: there is no room for a new atom."""
        if not all(map(self._offsets.__contains__, self._graph.atoms(*literals))):
            return False
        for literal in literals:
            self._rows.at_start(self._size + 1, literal, budget)
        return True

    def assumable(self, literal: int, budget: Budget) -> int:
        """A variable for `solve` to assume, which says that `literal` holds. It has no new atom."""
        if literal not in self._switches:
            switch = self._rows.variable()
            self._rows.at_start(switch, literal, budget)
            self._switches[literal] = switch
            self._sat.prefer([-switch])
        return self._switches[literal]

    def favour(self, literals: Sequence[int], random: Callable[[], float], budget: Budget) -> None:
        """The next trace is long, and makes these true wherever it can, in a random order."""
        wanted = [literal for row in self._rows.of(literals, budget) for literal in row]
        self._sat.prefer(wanted)
        steps = dict.fromkeys(self._rows.exists, 1e30)
        self._sat.prioritise({abs(literal): 1e20 * (1 + random()) for literal in wanted} | steps)

    def solve(self, members: Sequence[int], conflicts: int, *assumed: int) -> Bounded:
        sat = self._sat
        answer = sat.solve([*assumed, *[member + 1 for member in members]], conflicts)
        if answer is None:
            return None
        if not answer:
            return TooShort([variable - 1 for variable in sat.core() if variable not in assumed])
        model = sat.model()
        values = bytes(map(_is_true, model[self._size : self._end]))
        length = values.count(1, 0, self.depth)
        witness = Witness(length, _Atoms(self._offsets, values, length))
        return Found(witness, [~literal for literal in model[: self._size] if literal < 0])


class _Atoms(Mapping[int, int]):
    """A witness's atoms, worked out on demand: few of these traces are ever looked at."""

    __slots__ = ("_length", "_offsets", "_values")

    def __init__(self, offsets: dict[int, int], values: bytes, length: int) -> None:
        self._offsets = offsets
        self._values = values
        self._length = length

    def __getitem__(self, node: int) -> int:
        start, steps = self._offsets[node], 0
        for value in reversed(self._values[start : start + self._length]):
            steps = steps << 1 | value
        return steps

    def __iter__(self) -> Iterator[int]:
        return iter(self._offsets)

    def __len__(self) -> int:
        return len(self._offsets)
