"""The probe's question once more, on a plain SAT solver.

It cannot be deepened, only built again, but a call costs a tenth as much. So it takes over
when the depth has settled and thousands of cores each need a trace for every member.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence

from ltlf_ls.engine import tuning
from ltlf_ls.engine.budget import Budget
from ltlf_ls.engine.encoding.clauses import conjunction, rung, until
from ltlf_ls.engine.encoding.graph import AND, ATOM, FALSE, NEXT, TRUE, UNTIL, Graph
from ltlf_ls.engine.encoding.sat import Sat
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
        self._sat = Sat()
        self._size = len(roots)
        self._calls = 0
        cone = graph.cone([*roots, *background])
        atoms = [node for node in cone if graph.kinds[node] == ATOM]
        self._offsets = {node: depth * (row + 1) for row, node in enumerate(atoms)}
        self._end = self._variables = self._size + depth * (len(atoms) + 1)
        true = self._size + 1
        self._sat.add([true])
        self._steps: list[dict[int, int]] = []
        """The variable of each literal at each step, the last step first."""
        for step in reversed(range(depth)):
            now = {TRUE: true, FALSE: -true}
            for node, offset in self._offsets.items():
                now[node] = true + offset + step
                now[-node] = -now[node]
            if exclusive:
                self._at_most_one([now[node] for node in atoms if node in graph.names])
            if step:
                self._sat.add([-true - step, true + step - 1])
            self._steps.append(now)
        first = self._unroll(cone, budget)
        for variable, root in enumerate(roots, 1):
            self._sat.add([-variable, first[root]])
            self._sat.add([variable, -first[root]])
        self.require(background, budget)
        self._sat.prefer(range(1, true))

    def require(self, literals: Sequence[int], budget: Budget) -> bool:
        """Add to the background, and say whether it could: there is no room for a new atom."""
        nodes = self._graph.cone(literals, skip=self._steps[-1])
        if any(self._graph.kinds[node] == ATOM for node in nodes):
            return False
        first = self._unroll(nodes, budget)
        for literal in literals:
            self._sat.add([first[literal]])
        return True

    def assumable(self, literal: int, budget: Budget) -> int:
        """A variable for `solve` to assume, which says that `literal` holds. It has no new atom."""
        return self._unroll(self._graph.cone([literal], skip=self._steps[-1]), budget)[literal]

    def favour(self, literals: Sequence[int], random: Callable[[], float], budget: Budget) -> None:
        """The next trace is long, and makes these true wherever it can, in a random order."""
        self._unroll(self._graph.cone(literals, skip=self._steps[-1]), budget)
        wanted = [now[literal] for now in self._steps for literal in literals]
        self._sat.prefer(wanted)
        steps = dict.fromkeys(range(self._size + 1, self._size + self.depth + 1), 1e30)
        self._sat.prioritise({abs(literal): 1e20 * (1 + random()) for literal in wanted} | steps)
        self._calls = 1

    def solve(self, members: Sequence[int], conflicts: int, *assumed: int) -> Bounded:
        sat = self._sat
        if self._calls % tuning.RENEW_PRIORITIES_EVERY == 0:
            sat.prioritise(dict.fromkeys(range(1, self._size + 1), 1e30))
        self._calls += 1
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

    def _unroll(self, nodes: list[int], budget: Budget) -> dict[int, int]:
        """Encode them at every step, and return the variables of the first."""
        true = self._size + 1
        later: dict[int, int] = defaultdict(lambda: true)
        for after, now in enumerate(self._steps):
            budget.check()
            self._encode(nodes, now, true + self.depth - after if after else -true, later)
            later = now
        return later

    def _encode(
        self, cone: list[int], now: dict[int, int], more: int, later: dict[int, int]
    ) -> None:
        """One step. `more` says that another follows, whose variables are `later`."""
        sat, kinds, arguments = self._sat, self._graph.kinds, self._graph.args
        for node in cone:
            if node in now:
                continue
            kind, args = kinds[node], arguments[node]
            variable = now[node] = self._variables = self._variables + 1
            now[-node] = -variable
            if kind == AND:
                conjunction(sat, variable, [now[arg] for arg in args])
            elif kind == NEXT:
                conjunction(sat, variable, [more, later[args[0]]])
            elif kind == UNTIL:
                until(sat, variable, now[args[0]], now[args[1]], more, later[node])

    def _at_most_one(self, activities: list[int]) -> None:
        earlier = -self._size - 1
        for activity in activities:
            busy = self._variables = self._variables + 1
            rung(self._sat, earlier, activity, busy)
            earlier = busy


class _Atoms(Mapping[int, int]):
    """A witness's atoms, worked out on demand: few of these traces are ever looked at."""

    __slots__ = ("_length", "_offsets", "_values")

    def __init__(self, offsets: dict[int, int], values: bytes, length: int) -> None:
        self._offsets = offsets
        self._values = values
        self._length = length

    def __getitem__(self, node: int) -> int:
        start, steps = self._offsets[node], 0
        for value in self._values[start : start + self._length]:
            steps = steps << 1 | value
        return steps

    def __iter__(self) -> Iterator[int]:
        return iter(self._offsets)

    def __len__(self) -> int:
        return len(self._offsets)
