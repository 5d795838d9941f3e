"""The probe: clingo looks for short traces that satisfy as many conjuncts as it can.

From Ielo, Mazzotta, Peñaloza and Ricca, "Enumerating Minimal Unsatisfiable Cores of LTLf
formulas" (arXiv 2409.09485). Unlike theirs it is multi-shot: conjuncts are chosen by
assumptions, and deepening grounds only the new steps. Only numbers reach the program.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache

from clingo import Control, Function, Model, Number, Symbol

from ltlf_ls.engine.budget import Budget
from ltlf_ls.engine.encoding.graph import AND, ATOM, NEXT, UNTIL, Graph
from ltlf_ls.engine.encoding.witness import Bounded, Found, TooShort, Witness
from ltlf_ls.resources import read_resource


@cache
def _program(name: str) -> str:
    return read_resource("encodings", f"{name}.lp")


class Probe:
    def __init__(
        self, graph: Graph, roots: Sequence[int], background: Sequence[int], exclusive: bool
    ) -> None:
        control = self._control = Control(["--heuristic=Domain", "--warn=none", "--eq=0"])
        control.enable_cleanup = False
        control.enable_enumeration_assumption = False
        control.add("".join(_facts(graph, roots, background, exclusive)))
        for name in ("semantics", "selection", "exclusive"):
            control.add(_program(name))
        control.ground([("base", [])])
        self._selectors = [0] * len(roots)
        for atom in control.symbolic_atoms.by_signature("selected", 1):
            self._selectors[atom.symbol.arguments[0].number] = atom.literal
        self._started: list[int] = []
        self._conflicts = 0
        self._meanings: dict[Symbol, tuple[int, int]] = {}

    def solve(self, members: Sequence[int], depth: int, conflicts: int, budget: Budget) -> Bounded:
        """A trace of `members` of at most `depth` steps."""
        self._deepen(depth, budget)
        budget.check()
        if conflicts != self._conflicts:
            self._conflicts = conflicts
            self._control.configuration.solve.solve_limit = str(conflicts)  # type: ignore[union-attr]
        assumptions = [self._started[depth - 1], *[self._selectors[m] for m in members]]
        with self._control.solve(assumptions, yield_=True) as handle:
            model = handle.model()
            if model is not None:
                return self._read(model)
            if not handle.get().unsatisfiable:
                return None
            blamed = set(handle.core())
            return TooShort([member for member in members if self._selectors[member] in blamed])

    def _deepen(self, depth: int, budget: Budget) -> None:
        while len(self._started) < depth:
            budget.check()
            step = [Number(len(self._started) + 1)]
            self._control.ground([("step", step)])
            started = self._control.symbolic_atoms[Function("started", step)]
            assert started is not None
            self._started.append(started.literal)

    def _read(self, model: Model) -> Found:
        length = 0
        violated = []
        atoms: dict[int, int] = {}
        for symbol in model.symbols(shown=True):
            # Taking a symbol apart costs several calls into clingo, so it is done once.
            meaning = self._meanings.get(symbol)
            if meaning is None:
                meaning = self._meanings[symbol] = _meaning(symbol)
            node, number = meaning
            if node:
                atoms[node] = atoms.get(node, 0) | number
            elif number < 0:
                violated.append(-number - 1)
            else:
                length = number
        steps = (1 << length) - 1
        atoms = {node: bits & steps for node, bits in atoms.items() if bits & steps}
        return Found(Witness(length, atoms), violated)


def _meaning(symbol: Symbol) -> tuple[int, int]:
    """An atom's node and its step as a bit, or 0 and the number shown."""
    if not symbol.match("true", 2):
        return 0, symbol.number
    node, step = symbol.arguments
    return node.number, 1 << (step.number - 1)


def _facts(
    graph: Graph, roots: Sequence[int], background: Sequence[int], exclusive: bool
) -> Iterator[str]:
    for node in graph.cone([*roots, *background]):
        kind, args = graph.kinds[node], graph.args[node]
        if kind == AND:
            yield f"and({node})."
            yield from [f"part({node},{arg})." for arg in args]
        elif kind == NEXT:
            yield f"next({node},{args[0]})."
        elif kind == UNTIL:
            yield f"until({node},{args[0]},{args[1]})."
        elif kind == ATOM:
            yield f"atom({node})."
            if exclusive and node in graph.names:
                yield f"activity({node})."
    yield from [f"conjunct({index},{root})." for index, root in enumerate(roots)]
    yield from [f"background({literal})." for literal in background]
