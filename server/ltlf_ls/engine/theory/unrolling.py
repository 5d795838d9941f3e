"""Formulas on traces of bounded length, as SMT-LIB text."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction

from ltlf_ls.engine.budget import Budget
from ltlf_ls.engine.theory.smt_text import Model, Unknowns, all_of, any_of
from ltlf_ls.logic.basis import Reducer
from ltlf_ls.logic.formula import Formula, Op
from ltlf_ls.logic.terms import number

At = tuple[Formula, int]
"""A formula or a term, and a step counted from 0."""
Numbers = dict[At, Fraction]
"""The values of variables, and of atoms as 0 or 1. Those of functions, as `f(3)` at step 0."""

_DIRECTIONS = {Op.NEXT: 1, Op.UNTIL: 1, Op.YESTERDAY: -1, Op.SINCE: -1}


class Unrolling:
    """A trace of `least` to `most` steps. It has the `given` terms, and unknowns for the rest.

    One that is `open_ended` may also be longer, and anything may then hold after step `most`.
    """

    def __init__(
        self,
        unknowns: Unknowns,
        given: Mapping[At, str],
        least: int,
        most: int,
        open_ended: bool = False,
    ) -> None:
        self.leaves: dict[At, str] = {}
        """The unknowns that it has made for atoms and variables."""
        self.more = ["true"] * (least - 1) + [unknowns.new() for _ in range(most - least)]
        """For each step, if the trace gets that far, whether another follows."""
        self.more.append(unknowns.new() if open_ended else "false")
        self._unknowns = unknowns
        self._texts = dict(given)
        self._lets: list[str] = []
        self._reducer = Reducer()
        self._functions: dict[tuple[str, int], str] = {}
        self._calls: list[tuple[Formula, list[str]]] = []
        """Each call of a function, with unknowns for its arguments and its value."""
        self._equations: list[str] = []

    def holds(self, formula: Formula, budget: Budget) -> str:
        """At the first step. `formula` has no sugar. The text counts only inside `bound`."""
        return self.text((self._reducer.reduce(formula), 0), budget)

    def text(self, root: At, budget: Budget) -> str:
        """The same at any step, for a formula that has only the operators of `Basis`."""
        texts, stack = self._texts, [root]
        while stack:
            parts = [] if stack[-1] in texts else self._parts(*stack[-1])
            if missing := [part for part in parts if part not in texts]:
                budget.check()
                stack += missing
            elif (at := stack.pop()) not in texts:
                texts[at] = self._define(*at, [texts[part] for part in parts])
        return texts[root]

    def bound(self, body: str) -> str:
        return "".join(self._lets) + all_of([*self._equations, body]) + ")" * len(self._lets)

    def numbers(self, model: Model) -> Numbers:
        numbers = {at: model[name] for at, name in self.leaves.items() if name in model}
        for call, names in self._calls:
            *args, value = [model.get(name, Fraction(0)) for name in names]
            numbers[call.with_args(map(number, args)), 0] = value
        return numbers

    def _parts(self, node: Formula, step: int) -> list[At]:
        """Its operands, and last what a temporal operator needs of the step beside this one."""
        if node.op is Op.PREV:
            return [(node.args[0], step - 1) if step else (node.args[1], 0)]
        parts = [(arg, step) for arg in node.args]
        if node.op not in _DIRECTIONS:
            return parts
        beside = step + _DIRECTIONS[node.op]
        now, then = (parts, node) if len(parts) == 2 else ([], node.args[0])
        return [*now, (then, beside)] if 0 <= beside < len(self.more) else now

    def _define(self, node: Formula, step: int, args: list[str]) -> str:
        if node.op in (Op.ATOM, Op.VARIABLE):
            return self.leaves.setdefault((node, step), self._unknowns.of(node))
        if node.op is Op.PREV:
            return args[0]
        if node.op is Op.FUNCTION:
            return self._call(node, args)
        if node.op in _DIRECTIONS:
            ahead = _DIRECTIONS[node.op] > 0
            there = self.more[step] if ahead else "true" if step else "false"
            if there == "false" or (ahead and step == len(self.more) - 1):
                args.append(there if there == "false" else self._unknowns.new())
            text = all_of([there, args[-1]])
            text = any_of([args[1], all_of([args[0], text])]) if len(node.args) == 2 else text
        else:
            text = self._unknowns.text(node, args)
        if not args or not text.startswith("("):
            return text
        self._lets.append(f"(let ((t{len(self._lets)} {text})) ")
        return f"t{len(self._lets) - 1}"

    def _call(self, node: Formula, args: list[str]) -> str:
        """Nothing is known of a function but that equal arguments give equal values."""
        if (key := (node.name, len(args))) not in self._functions:
            self._functions[key] = self._unknowns.new("Real", "Real " * len(args))
        function = self._functions[key]
        texts = [*args, f"({function} {' '.join(args)})" if args else function]
        names = [self._unknowns.new("Real") for _ in texts]
        self._equations += map("(= {} {})".format, names, texts)
        self._calls.append((node, names))
        return names[-1]
