"""Formulas on traces of bounded length, as SMT-LIB text. No user's name reaches that text."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any

from ltlf_ls.engine.budget import Budget
from ltlf_ls.engine.theory.smt import At, application, fraction, numeral
from ltlf_ls.logic.formula import Formula, Op, subformulas
from ltlf_ls.logic.terms import default_value, value_of
from ltlf_ls.logic.trace import Value

# A temporal operator, given its operands now, itself a step away, and whether there is that step.
_EXPANSIONS = {
    Op.LAST: "(not {more})",
    Op.NEXT: "(and {more} {other})",
    Op.WEAK_NEXT: "(=> {more} {other})",
    Op.EVENTUALLY: "(or {a} (and {more} {other}))",
    Op.ALWAYS: "(and {a} (=> {more} {other}))",
    Op.UNTIL: "(or {b} (and {a} {more} {other}))",
    Op.WEAK_UNTIL: "(or {b} (and {a} (=> {more} {other})))",
    Op.RELEASE: "(and {b} (or {a} (=> {more} {other})))",
    Op.STRONG_RELEASE: "(and {b} (or {a} (and {more} {other})))",
}
_MIRRORS = {
    Op.YESTERDAY: Op.NEXT,
    Op.WEAK_YESTERDAY: Op.WEAK_NEXT,
    Op.ONCE: Op.EVENTUALLY,
    Op.HISTORICALLY: Op.ALWAYS,
    Op.SINCE: Op.UNTIL,
    Op.TRIGGERED: Op.RELEASE,
}


def numbered_symbols(formulas: Iterable[Formula]) -> dict[str, int]:
    """A number for each value of a set, which is how z3 gets it."""
    numbers: dict[str, int] = {}
    for node in subformulas(formulas):
        own = node.domain.values if node.domain else ()
        for value in [node.name] if node.op is Op.SYMBOL else own:
            numbers.setdefault(value, len(numbers))
    return numbers


class Unknowns:
    """Some of a query's variables, all under one quantifier."""

    def __init__(self, prefix: str, symbols: Mapping[str, int]) -> None:
        self.sorts: dict[str, str] = {}
        self.types: list[str] = []
        """What holds of them by their types."""
        self.symbols = symbols
        self._prefix = prefix

    def new(self, sort: str = "Bool") -> str:
        name = f"{self._prefix}{len(self.sorts)}"
        self.sorts[name] = sort
        return name

    def of(self, leaf: Formula) -> str:
        """A new one for an atom or a variable."""
        if leaf.domain is None:
            return self.new()
        kind, low, high, values = leaf.domain
        term = self.new("Int" if kind == "int" else "Real")
        if values:
            options = [numeral(self.symbols[value]) for value in values]
            self.types.append(application(Op.MEMBER, [term, *options]))
        self.types += [] if low is None else [f"(>= {term} {numeral(low)})"]
        self.types += [] if high is None else [f"(<= {term} {numeral(high)})"]
        return term

    def value(self, leaf: Formula, term: str, model: Mapping[str, Fraction]) -> Value:
        """Of the unknown that `of` gave for a variable."""
        assert leaf.domain is not None
        found = model.get(term)
        if found is None:
            return default_value(leaf.domain)
        return next((name for name in leaf.domain.values if self.symbols[name] == found), found)

    def declarations(self) -> str:
        declared = [f"(declare-const {name} {sort})" for name, sort in self.sorts.items()]
        return "".join([*declared, *[f"(assert {fact})" for fact in self.types]])

    def there_are(self, body: str) -> str:
        bound = " ".join(f"({name} {sort})" for name, sort in self.sorts.items())
        return f"(exists ({bound}) (and {' '.join(self.types)} {body}))" if bound else body


def values_in(model: Any, unknowns: Unknowns) -> dict[str, Fraction]:
    """From z3's model, which leaves out what nothing constrains. True is 1."""
    names = [name for name in model.decls() if name.name() in unknowns.sorts]
    return {name.name(): fraction(model[name]) for name in names}


def conjunction(texts: Iterable[str]) -> str:
    return f"(and true {' '.join(texts)})"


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
        self._unknowns = unknowns
        self._texts = dict(given)
        self._lets: list[str] = []
        self._more = ["true"] * (least - 1) + [unknowns.new() for _ in range(most - least)]
        self._more.append(unknowns.new() if open_ended else "false")

    def holds(self, formula: Formula, budget: Budget) -> str:
        """At the first step. `formula` has no sugar. The text counts only inside `bound`."""
        texts, stack = self._texts, [(formula, 0)]
        while stack:
            parts = [] if stack[-1] in texts else self._parts(*stack[-1])
            if missing := [part for part in parts if part not in texts]:
                budget.check()
                stack += missing
            elif (at := stack.pop()) not in texts:
                texts[at] = self._text(*at, [texts[part] for part in parts])
        return texts[formula, 0]

    def bound(self, body: str) -> str:
        return "".join(self._lets) + body + ")" * len(self._lets)

    def _parts(self, node: Formula, step: int) -> list[At]:
        """Its operands, and last what a temporal operator needs of the step beside this one."""
        if node.op is Op.PREV:
            return [(node.args[0], step - 1) if step else (node.args[1], 0)]
        op, parts = _MIRRORS.get(node.op, node.op), [(arg, step) for arg in node.args]
        if op not in _EXPANSIONS or op is Op.LAST:
            return parts
        beside = step + (1 if op is node.op else -1)
        shift = op in (Op.NEXT, Op.WEAK_NEXT)
        other = [(node.args[0] if shift else node, beside)] if 0 <= beside < len(self._more) else []
        return other if shift else parts + other

    def _text(self, node: Formula, step: int, args: list[str]) -> str:
        op = _MIRRORS.get(node.op, node.op)
        match op:
            case Op.ATOM | Op.VARIABLE:
                return self._unknowns.of(node)
            case Op.NUMBER:
                return numeral(value_of(node))
            case Op.SYMBOL:
                return numeral(self._unknowns.symbols[node.name])
            case Op.TRUE | Op.FALSE:
                return op.value
            case Op.PREV:
                return args[0]
        if op in _EXPANSIONS:
            more = self._more[step] if op is node.op else "true" if step else "false"
            if more == "false" or op is Op.LAST:
                args.append("false")
            elif op is node.op and step == len(self._more) - 1:
                args.append(self._unknowns.new())
            b = args[1] if len(args) > 2 else ""
            text = _EXPANSIONS[op].format(a=args[0], b=b, more=more, other=args[-1])
        else:
            text = application(op, args)
        self._lets.append(f"(let ((t{len(self._lets)} {text})) ")
        return f"t{len(self._lets) - 1}"
