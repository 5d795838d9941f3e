"""SMT-LIB text: operators, numbers, and unknowns with their types. No user's name reaches it.

z3 reads text many times quicker than it builds terms from Python.
"""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from functools import partial

from ltlf_ls.logic.formula import Domain, Formula, Op
from ltlf_ls.logic.terms import default_value, value_of
from ltlf_ls.logic.trace import Value

Model = dict[str, Fraction]
"""The values of unknowns, but for those that may have any. True is 1, and a root is rounded."""

_NAMES = {Op.UNEQUAL: "distinct", Op.NEGATE: "-", Op.FLOOR: "to_int", Op.IF: "ite"}
"""Where SMT-LIB's differ from ours."""


def negated(text: str) -> str:
    return {"true": "false", "false": "true"}.get(text) or f"(not {text})"


def _joined(word: str, neutral: str, decisive: str, texts: Iterable[str]) -> str:
    kept = []
    for text in texts:
        if text == decisive:
            return text
        if text != neutral:
            kept.append(text)
    return f"({word} {' '.join(kept)})" if len(kept) > 1 else kept[0] if kept else neutral


all_of = partial(_joined, "and", "true", "false")
any_of = partial(_joined, "or", "false", "true")


def application(op: Op, args: list[str]) -> str:
    """Of `!`, `&`, `|`, `xor`, a truth value, a comparison or an operator on terms."""
    match op:
        case Op.NOT:
            return negated(args[0])
        case Op.AND | Op.TRUE:
            return all_of(args)
        case Op.OR | Op.FALSE:
            return any_of(args)
        case Op.DIVIDE:
            return f"(ite (= {args[1]} 0) 0.0 (/ {args[0]} {args[1]}))"
        case Op.ABS:
            return "(ite (< {0} 0) (- {0}) {0})".format(*args)
        case Op.MEMBER:
            return any_of([f"(= {args[0]} {other})" for other in args[1:]])
        case Op.MIN | Op.MAX:
            better = "<" if op is Op.MIN else ">"
            lets = [f"(let ((m (ite ({better} {arg} m) {arg} m))) " for arg in args[1:]]
            return f"(let ((m {args[0]})) {''.join(lets)}m{')' * len(args)}"
    return f"({_NAMES.get(op, op)} {' '.join(args)})"


def numeral(value: Fraction | int) -> str:
    """z3 converts whole numbers where they meet real ones. It is lost if all are made real."""
    size = str(abs(value.numerator))
    size = size if value.denominator == 1 else f"(/ {size} {value.denominator})"
    return size if value >= 0 else f"(- {size})"


def switched(claims: Iterable[str]) -> str:
    """Each claim holds if its switch is on. `Z3.solve` turns them on, and names those at fault."""
    return all_of([f"(=> c{number} {claim})" for number, claim in enumerate(claims)])


def sort_of(domain: Domain | None) -> str:
    return "Bool" if domain is None else "Int" if domain.kind == "int" else "Real"


class Unknowns:
    """Those of a query, or with `outer` of a quantifier in it. Each value of a set is a number."""

    def __init__(self, outer: Unknowns | None = None) -> None:
        self._prefix: str = f"{outer._prefix}v" if outer else "v"
        self._symbols: dict[str, int] = outer._symbols if outer else {}
        self._sorts: dict[str, tuple[str, str]] = {}
        """Of the arguments of each, if it is a function, and of its value."""
        self._types: list[str] = []

    def new(self, sort: str = "Bool", arguments: str = "") -> str:
        name = f"{self._prefix}{len(self._sorts)}"
        self._sorts[name] = arguments, sort
        return name

    def of(self, leaf: Formula) -> str:
        """A new one for an atom or a variable."""
        name = self.new(sort_of(leaf.domain))
        self._types += [self.within(leaf.domain, name)] if leaf.domain else []
        return name

    def within(self, domain: Domain, term: str) -> str:
        if domain.kind == "set":
            return application(Op.MEMBER, [term, *map(self._symbol, domain.values)])
        ends = [(">=", domain.low), ("<=", domain.high)]
        return all_of([f"({op} {term} {numeral(end)})" for op, end in ends if end is not None])

    def text(self, node: Formula, args: list[str]) -> str:
        """`application`, and also for numbers and the values of sets."""
        if node.op is Op.NUMBER:
            return numeral(value_of(node))
        return self._symbol(node.name) if node.op is Op.SYMBOL else application(node.op, args)

    def value(self, variable: Formula, name: str, model: Model) -> Value:
        """Of the unknown that `of` gave for that variable."""
        assert variable.domain is not None
        if name not in model:
            return default_value(variable.domain)
        symbols = (it for it in variable.domain.values if self._symbols[it] == model[name])
        return next(symbols, model[name])

    def declarations(self) -> str:
        sorts = self._sorts.items()
        declared = [f"(declare-fun {name} ({given}) {sort})" for name, (given, sort) in sorts]
        return f"{''.join(declared)}(assert {all_of(self._types)})"

    def query(self, claim: str) -> str:
        return f"{self.declarations()}(assert {claim})"

    def there_are(self, claim: str) -> str:
        bound = " ".join(f"({name} {sort})" for name, (_, sort) in self._sorts.items())
        return f"(exists ({bound}) {all_of([*self._types, claim])})" if bound else claim

    def _symbol(self, name: str) -> str:
        return str(self._symbols.setdefault(name, len(self._symbols)))
