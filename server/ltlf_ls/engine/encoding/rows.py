"""Formulas as clauses over a fixed number of steps.

A *row* has a SAT literal for each step, the last step first. So `X` only shifts a row, and one
clause of rows is a clause for every step. A row implies its formula, but need not follow from it
(Plaisted and Greenbaum, 1986): most rules then need no variable of their own.
"""

from collections.abc import Iterable, Sequence

from ltlf_ls.engine import tuning
from ltlf_ls.engine.budget import Budget
from ltlf_ls.engine.encoding.graph import AND, FALSE, NEXT, TRUE, UNTIL, Graph
from ltlf_ls.engine.encoding.sat import Sat, rung
from ltlf_ls.engine.work import WORK

Row = list[int]


class Rows:
    def __init__(
        self, graph: Graph, depth: int, exclusive: bool, true: int = 1, atoms: Iterable[int] = ()
    ) -> None:
        """Its variables start at `true`: a row for the steps that exist, then one for each atom."""
        self._graph = graph
        self.sat = Sat()
        self._depth = depth
        self._true = true
        self._variables = true - 1
        self.exists = self._fresh()
        self._absent = _negated(self.exists)
        self._rows = {TRUE: [true] * depth, FALSE: [-true] * depth}
        self._defined = {TRUE, FALSE}
        self._undefined: list[int] = []
        self._activities = graph.names if exclusive else {}
        self._busy = self._rows[FALSE]
        for atom in atoms:
            self._row(atom)
        # This clause says nothing, but a model ends at the last variable that the solver has seen.
        self.sat.add([true, self._variables])
        self.sat.add([true])
        self._clause([self._absent, [true, *self.exists[:-1]]])

    def variable(self) -> int:
        self._variables += 1
        return self._variables

    def of(self, literals: Iterable[int], budget: Budget) -> list[Row]:
        rows = list(map(self._row, literals))
        self._define(budget)
        return rows

    def at_start(self, switch: int, literal: int, budget: Budget) -> None:
        """If `switch` is true, `literal` holds at the first step of the trace."""
        budget.check()
        graph, off = self._graph, [-switch] * self._depth
        for part in self._parts(literal):
            if part < 0 and graph.is_eventually(-part):
                self._imply([off, self._absent], -graph.args[-part][1])
            else:
                self._imply([off, self._absent, [*self.exists[1:], -self._true]], part)
        self._define(budget)

    def _imply(self, unless: list[Row], literal: int) -> None:
        """At each step, `literal` or one of `unless` holds."""
        for part in self._parts(literal):
            options = self._parts(-part)
            self._clause([*unless, *[self._row(-option) for option in options]])

    def _parts(self, literal: int) -> Sequence[int]:
        """A wide `&` stays whole, since it may have many uses."""
        args = self._graph.args[abs(literal)]
        splits = literal > 0 and self._graph.kinds[literal] == AND
        return args if splits and len(args) <= tuning.FLATTEN_UP_TO else (literal,)

    def _row(self, literal: int) -> Row:
        """`_define` must follow."""
        graph, rows = self._graph, self._rows
        delays = []
        while literal not in self._defined and graph.kinds[abs(literal)] == NEXT:
            delays.append(literal)
            [inner] = graph.args[abs(literal)]
            literal = inner if literal > 0 else -inner
        if literal not in self._defined:
            self._defined.add(literal)
            self._undefined.append(literal)
            if literal not in rows:
                self._name(literal)
        row = rows[literal]
        for delay in reversed(delays):
            self._defined.add(delay)
            row = rows[delay] = self._later(row, weak=delay < 0)
        return row

    def _define(self, budget: Budget) -> None:
        graph = self._graph
        while self._undefined:
            budget.check()
            literal = self._undefined.pop()
            kind, args = graph.kinds[abs(literal)], graph.args[abs(literal)]
            unless = _negated(self._rows[literal])
            if kind == AND and literal > 0:
                for arg in args:
                    self._imply([unless], arg)
            elif kind == AND:
                self._clause([unless, *[self._row(-arg) for arg in args]])
            elif kind == UNTIL:
                hold, goal = args
                again = self._later(self._rows[literal], weak=literal < 0)
                if literal > 0:
                    self._imply([unless, again], goal)
                    if hold != TRUE:
                        self._imply([unless, self._row(goal)], hold)
                else:
                    self._imply([unless], -goal)
                    self._imply([unless, again], -hold)
            elif literal in self._activities:
                earlier, self._busy = self._busy, self._fresh()
                for step in zip(earlier, self._rows[literal], self._busy, strict=True):
                    rung(self.sat, *step)

    def _clause(self, rows: list[Row]) -> None:
        WORK.ticks += 3 + self._depth
        add = self.sat.add
        for clause in zip(*rows, strict=True):
            add(clause)

    def _later(self, row: Row, weak: bool) -> Row:
        return [self._true if weak else -self._true, *row[:-1]]

    def _name(self, literal: int) -> None:
        row = self._rows[literal] = self._fresh()
        self._rows[-literal] = _negated(row)

    def _fresh(self) -> Row:
        self._variables += self._depth
        return list(range(self._variables - self._depth + 1, self._variables + 1))


def _negated(row: Row) -> Row:
    return [-literal for literal in row]
