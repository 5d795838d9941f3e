"""One step of a trace as a SAT problem.

Each node has a variable for its truth now, and one for its truth at the next step if
something refers to that. A *cube* is a set of literals owed from some step on, and a cube
is *dead* if it has no trace. The idea is from Li, Rozier, Pu, Zhang and Vardi, "SAT-based
Explicit LTLf Satisfiability Checking" (2019). Unlike theirs, these variables are exact in
both polarities, so that lemmas combine by resolution.

A memory's next value is simply the present one of its source, so cubes need not carry the
rules that say so.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from ltlf_ls.engine import tuning
from ltlf_ls.engine.budget import Budget
from ltlf_ls.engine.encoding.graph import AND, ATOM, FALSE, NEXT, TRUE, UNTIL, Graph
from ltlf_ls.engine.encoding.sat import Sat, conjunction, rung, until

Cube = Sequence[int]

LAST = 2
"""The variable for "this is the last step"."""


class OutOfEffort(Exception):
    """The question is still open. What was learned stays."""


class Step:
    def __init__(self, graph: Graph, exclusive: bool) -> None:
        self.graph = graph
        self.budget = Budget()
        self.effort = 0
        """How many more solver calls are allowed."""
        self.spent = 0
        """How many have been made."""
        self.switches = 0
        self.now = {TRUE: 1, FALSE: -1}
        self._then = {TRUE: 1, FALSE: -1}
        self._exclusive = exclusive
        self._variables = LAST
        self._busy = -1
        self._atoms: dict[int, float] = {}
        self._sat = Sat()
        self._retired: list[int] = []
        self.add = self._sat.add
        self.add([1])
        self._sat.prefer([LAST])

    def switch(self) -> int:
        """A new variable, to assume where the clauses that it guards should count."""
        self.switches += 1
        return self._variable()

    def retire(self, switches: Iterable[int]) -> None:
        """Turn them off for good. That waits for the next question.

        A new clause may spoil the last answer's model and core. And the garbage collector may
        close a search after it has freed the solver.
        """
        self._retired += switches

    def load(self, literals: Iterable[int]) -> list[int]:
        """Encode the nodes under `literals`, and return those that are new."""
        now, graph = self.now, self.graph
        nodes = graph.cone_with_past(literals, skip=now)
        for node in nodes:
            kind, args = graph.kinds[node], graph.args[node]
            variable = self._declare(now, node)
            if kind == AND:
                conjunction(self._sat, variable, [now[arg] for arg in args])
            elif kind == NEXT:
                conjunction(self._sat, variable, [-LAST, self.then(args[0])])
            elif kind == UNTIL:
                until(self._sat, variable, now[args[0]], now[args[1]], -LAST, self.then(node))
            else:
                self._sat.prefer([-variable])
                self._atoms[variable] = tuning.ATOM_ACTIVITY
                if self._exclusive and node in graph.names:
                    earlier, self._busy = self._busy, self._variable()
                    rung(self._sat, earlier, variable, self._busy)
        return nodes

    def economise(self) -> None:
        """For a while, make no atom true that need not be: each may bring new obligations."""
        self._sat.prioritise(self._atoms)

    def then(self, literal: int) -> int:
        """The variable for `literal` at the next step."""
        then, graph = self._then, self.graph
        stack = [literal]
        while literal not in then:
            node = abs(stack[-1])
            parts = graph.args[node] if graph.kinds[node] == AND else ()
            missing = [part for part in parts if part not in then]
            if missing:
                stack += missing
                continue
            stack.pop()
            if node in graph.memories:
                source = self.now[graph.memories[node].source]
                then[node], then[-node] = source, -source
            elif node not in then:
                variable = self._declare(then, node)
                if parts:
                    conjunction(self._sat, variable, [then[part] for part in parts])
        return then[literal]

    def forbid_next(self, cube: Cube, switch: int) -> None:
        """While `switch` is assumed, the next step, if there is one, does not owe `cube`."""
        known = self._then.get
        self.add([-switch, LAST, *[known(-literal) or self.then(-literal) for literal in cube]])

    def forbid(self, cube: Cube) -> None:
        """`cube` is dead."""
        self.add([-self.now[literal] for literal in cube])
        self.forbid_next(cube, 1)

    def solve(self, cube: Cube, *switches: int) -> bool:
        now, sat = self.now, self._sat
        while self._retired:
            sat.add([-self._retired.pop()])
        assumptions = [*switches, *map(now.__getitem__, cube)]
        while self.effort > 0:
            self.budget.check()
            answer = sat.solve(assumptions, tuning.CONFLICTS_PER_EFFORT)
            cost = 1 if answer is not None else tuning.EFFORT_OF_A_HARD_CALL
            self.effort -= cost
            self.spent += cost
            if answer is not None:
                return answer
        raise OutOfEffort

    def escape(self, stuck: Cube, rest: Cube, switch: int) -> bool:
        """Whether `stuck` and `rest` allow a step after which `stuck` is not owed again.

        `stuck` must be unable to hold at the last step.
        """
        if len(stuck) == 1:
            return self.solve([*stuck, *rest], switch, -self.then(stuck[0]))
        escaping = self.switch()
        self.forbid_next(stuck, escaping)
        try:
            return self.solve([*stuck, *rest], switch, escaping)
        finally:
            self.retire([escaping])

    def blamed(self, cube: Cube) -> list[int]:
        """After `solve` said no: the part of `cube` that it needed."""
        needed = set(self._sat.core())
        now = self.now
        return [literal for literal in cube if now[literal] in needed]

    def successor(self, cube: Cube, memories: Sequence[int]) -> tuple[list[int], list[int] | None]:
        """After `solve` said yes: the atoms true now, and what is owed next (`None`: the end).

        Only what is needed to justify `cube` counts, so that successors stay general.
        But each of `memories` is passed on with its value.
        """
        model = self._sat.model()
        now, kinds, arguments = self.now, self.graph.kinds, self.graph.args
        known = self.graph.memories
        atoms: list[int] = []
        owed: list[int] = []
        seen: set[int] = set()
        stack = list(cube)
        ended = model[LAST - 1] > 0
        remembered = []
        for memory in () if ended else memories:
            source = known[memory].source
            variable = now[source]
            holds = model[abs(variable) - 1] == variable
            remembered.append(memory if holds else -memory)
            if source not in known:
                stack.append(source if holds else -source)
        while stack:
            literal = stack.pop()
            if literal in seen:
                continue
            seen.add(literal)
            node = abs(literal)
            kind, args = kinds[node], arguments[node]
            if kind == AND:
                if literal > 0:
                    stack += args
                    continue
                for arg in args:
                    variable = now[arg]
                    if model[abs(variable) - 1] != variable:
                        stack.append(-arg)
                        break
            elif kind == UNTIL:
                # `a U b` is settled by b, and its negation by !a. Otherwise it is owed again.
                settles, meanwhile = (args[1], args[0]) if literal > 0 else (-args[0], -args[1])
                variable = now[settles]
                if model[abs(variable) - 1] == variable:
                    stack.append(settles)
                    if literal < 0:
                        stack.append(meanwhile)
                else:
                    stack.append(meanwhile)
                    owed.append(literal)
            elif kind == NEXT:
                owed.append(args[0] if literal > 0 else -args[0])
            elif kind == ATOM and literal > 0:
                atoms.append(node)
        return atoms, None if ended else self._split(owed) + remembered

    def _split(self, literals: list[int]) -> list[int]:
        kinds, arguments = self.graph.kinds, self.graph.args
        seen = {TRUE}
        parts = []
        for literal in literals:
            if literal not in seen:
                seen.add(literal)
                if literal > 0 and kinds[literal] == AND:
                    literals += arguments[literal]
                else:
                    parts.append(literal)
        return parts

    def _variable(self) -> int:
        self._variables += 1
        return self._variables

    def _declare(self, table: dict[int, int], node: int) -> int:
        variable = table[node] = self._variable()
        table[-node] = -variable
        return variable
