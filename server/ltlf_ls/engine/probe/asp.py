"""The probe: clingo looks for short traces that satisfy as many conjuncts as it can.

From Ielo, Mazzotta, Peñaloza and Ricca, "Enumerating Minimal Unsatisfiable Cores of LTLf
formulas" (arXiv 2409.09485). Unlike theirs it is multi-shot: conjuncts are chosen by
assumptions, deepening grounds only the new steps, and an edit only the new formulas. Only numbers
reach the program.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache

from clingo import Control, Function, Model, Number, Symbol

from ltlf_ls.engine.budget import Budget
from ltlf_ls.engine.encoding.graph import AND, ATOM, NEXT, UNTIL, Graph
from ltlf_ls.engine.encoding.witness import Bounded, Found, TooShort, Witness
from ltlf_ls.engine.work import WORK
from ltlf_ls.resources import read_resource

_OPERATORS = {
    (AND, True): "and",
    (AND, False): "or",
    (NEXT, True): "next",
    (NEXT, False): "weak_next",
    (UNTIL, True): "until",
    (UNTIL, False): "release",
}


@cache
def _program(name: str) -> str:
    return read_resource("encodings", f"{name}.lp")


def grounding_ticks(formulas: int, steps: int) -> int:
    """The work of grounding so many formulas at so many steps."""
    return steps * (1200 + 15 * formulas)


class Probe:
    def __init__(
        self, graph: Graph, roots: Sequence[int], background: Sequence[int], exclusive: bool
    ) -> None:
        control = self._control = Control(["--heuristic=Domain", "--warn=none", "--eq=0"])
        control.enable_cleanup = False
        control.enable_enumeration_assumption = False
        for name in ("semantics", "selection", "exclusive"):
            control.add(_program(name))
        control.ground([("base", [])])
        self._atoms: set[int] = set()
        self._formulas: set[int] = set()
        """The literals that it has grounded, for this problem and for earlier ones."""
        self._graph = graph
        self._exclusive = exclusive
        self._batches = 0
        self._conjuncts: list[int] = []
        """The literal of each conjunct number of the program."""
        self._selectors: dict[int, int] = {}
        """For each of those literals, clingo's literal for selecting it."""
        self._started: list[int] = []
        self._conflicts = 0
        self._meanings: dict[Symbol, tuple[int, int]] = {}
        self.pose(roots, background)

    @property
    def depth(self) -> int:
        """The steps that it has grounded."""
        return len(self._started)

    def suits(self, cone: Sequence[int]) -> bool:
        """Whether a problem with these nodes can use at least half of what it has grounded."""
        nodes = set(map(abs, self._formulas))
        return len(nodes) <= 2 * len(nodes.intersection(cone))

    def pose(self, roots: Sequence[int], background: Sequence[int]) -> None:
        """Turn to another problem of the same graph. What clingo has learnt stays."""
        literals = dict.fromkeys([*roots, *background])
        self._load([literal for literal in literals if literal not in self._selectors])
        selectors = self._selectors
        self._roots = [selectors[root] for root in roots]
        self._members = {root: member for member, root in enumerate(roots)}
        self._cone = set(self._graph.cone(literals))
        self._standing = [selectors[literal] for literal in background]
        self._standing += [-selectors[old] for old in selectors if old not in literals]

    def solve(self, members: Sequence[int], depth: int, conflicts: int, budget: Budget) -> Bounded:
        """A trace of `members` of at most `depth` steps."""
        self._deepen(depth, budget)
        budget.check()
        if conflicts != self._conflicts:
            self._conflicts = conflicts
            self._control.configuration.solve.solve_limit = str(conflicts)  # type: ignore[union-attr]
        WORK.ticks += 150 + self.depth * len(self._formulas) // 3
        chosen = [self._roots[member] for member in members]
        assumptions = [self._started[depth - 1], *self._standing, *chosen]
        with self._control.solve(assumptions, yield_=True) as handle:
            model = handle.model()
            if model is not None:
                return self._read(model)
            if not handle.get().unsatisfiable:
                WORK.ticks += 20 * conflicts
                return None
            blamed = set(handle.core())
            return TooShort([member for member in members if self._roots[member] in blamed])

    def _load(self, literals: list[int]) -> None:
        """Ground these conjuncts and their new parts as one batch, at every step so far."""
        if not literals:
            return
        control, batch, first = self._control, self._batches, len(self._conjuncts)
        formulas = self._graph.polarities(literals, skip=self._formulas)
        WORK.ticks += grounding_ticks(len(formulas), 1 + self.depth)
        facts = [fact for formula in formulas for fact in self._facts(batch, formula)]
        facts += [f"conjunct({batch},{c},{literal})." for c, literal in enumerate(literals, first)]
        control.add(f"facts{batch}", [], "".join(facts))
        steps = [("batch_step", [Number(batch), Number(t + 1)]) for t in range(self.depth)]
        control.ground([(f"facts{batch}", []), ("batch", [Number(batch)]), *steps])
        for number, literal in enumerate(literals, first):
            self._selectors[literal] = self._literal("selected", number)
        self._formulas.update(formulas)
        self._conjuncts += literals
        self._batches += 1

    def _facts(self, batch: int, formula: int) -> Iterator[str]:
        graph, node = self._graph, abs(formula)
        kind = graph.kinds[node]
        args = [str(arg if formula > 0 else -arg) for arg in graph.args[node]]
        if kind == ATOM and node not in self._atoms:
            self._atoms.add(node)
            yield f"atom({batch},{node})."
            if self._exclusive and node in graph.names:
                yield f"activity({node}).has_activities({batch})."
        if kind == ATOM and formula < 0:
            yield f"negated({batch},{node})."
        elif args:
            name = _OPERATORS[kind, formula > 0]
            by_parts = name == "and" or len(args) > 2
            for operands in args if by_parts else [",".join(args)]:
                yield f"{name}({batch},{formula},{operands})."

    def _deepen(self, depth: int, budget: Budget) -> None:
        while self.depth < depth:
            budget.check()
            WORK.ticks += grounding_ticks(len(self._formulas), 1)
            step = Number(self.depth + 1)
            batches = [("batch_step", [Number(batch), step]) for batch in range(self._batches)]
            self._control.ground([("step", [step]), *batches])
            self._started.append(self._literal("started", step.number))

    def _literal(self, name: str, number: int) -> int:
        atom = self._control.symbolic_atoms[Function(name, [Number(number)])]
        assert atom is not None
        return atom.literal

    def _read(self, model: Model) -> Found:
        length = 0
        violated = []
        atoms: dict[int, int] = {}
        symbols = model.symbols(shown=True)
        WORK.ticks += 2 * len(symbols)
        for symbol in symbols:
            # Taking a symbol apart costs several calls into clingo, so it is done once.
            meaning = self._meanings.get(symbol)
            if meaning is None:
                meaning = self._meanings[symbol] = _meaning(symbol)
            node, number = meaning
            if node:
                atoms[node] = atoms.get(node, 0) | number
            elif number >= 0:
                length = number
            elif (member := self._members.get(self._conjuncts[-number - 1])) is not None:
                violated.append(member)
        steps, cone = (1 << length) - 1, self._cone
        atoms = {
            node: bits & steps for node, bits in atoms.items() if bits & steps and node in cone
        }
        return Found(Witness(length, atoms), violated)


def _meaning(symbol: Symbol) -> tuple[int, int]:
    """An atom's node and its step as a bit, or 0 and the number shown."""
    if not symbol.match("", 2):
        return 0, symbol.number
    node, step = symbol.arguments
    return node.number, 1 << (step.number - 1)
