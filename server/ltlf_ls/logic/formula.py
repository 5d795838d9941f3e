"""Formulas as a shared, immutable DAG.

Equal formulas are the same object, so comparing and hashing cost nothing at any depth.
Nothing here recurses: users' formulas nest thousands deep.
"""

from __future__ import annotations

import marshal
from _thread import RLock
from collections.abc import Callable, Container, Iterable, Iterator
from enum import StrEnum
from fractions import Fraction
from typing import Any, Literal, NamedTuple
from weakref import WeakValueDictionary, ref


class Op(StrEnum):
    """Each value is the operator's spelling in the default dialect."""

    TRUE = "true"
    FALSE = "false"
    LAST = "last"
    ATOM = "atom"
    TEMPLATE = "template"
    NOT = "!"
    AND = "&"
    OR = "|"
    XOR = "xor"
    IMPLIES = "->"
    IFF = "<->"
    NEXT = "X"
    WEAK_NEXT = "WX"
    EVENTUALLY = "F"
    ALWAYS = "G"
    UNTIL = "U"
    WEAK_UNTIL = "W"
    RELEASE = "R"
    STRONG_RELEASE = "M"
    YESTERDAY = "Y"
    WEAK_YESTERDAY = "Z"
    ONCE = "O"
    HISTORICALLY = "H"
    SINCE = "S"
    TRIGGERED = "T"
    ROSE = "rose"
    FELL = "fell"
    EXACTLY_ONE = "exactly_one"
    AT_MOST_ONE = "at_most_one"
    # A Declare constraint that no formula states exactly. It implies its first argument, and
    # its second implies it. See `events.py`.
    CONDITIONED = "conditioned"
    # Comparisons: formulas whose arguments are terms.
    EQUAL = "="
    UNEQUAL = "!="
    LESS = "<"
    AT_MOST = "<="
    GREATER = ">"
    AT_LEAST = ">="
    MEMBER = "in"  # the first argument equals one of the others
    # Terms. See `terms.py`.
    NUMBER = "number"
    SYMBOL = "symbol"
    VARIABLE = "variable"
    ADD = "+"
    SUBTRACT = "-"
    MULTIPLY = "*"
    DIVIDE = "/"
    NEGATE = "negate"
    ABS = "abs"
    FLOOR = "floor"
    MIN = "min"
    MAX = "max"
    IF = "if"  # a formula and two terms
    PREV = "prev"
    FUNCTION = "function"  # real-valued, and known only by its name


Bounds = tuple[int, int | None]
"""The first and the last step of a window, counted from now. `None`: it has no end."""


_TYPED = frozenset([Op.CONDITIONED, Op.NUMBER, Op.SYMBOL, Op.VARIABLE, Op.FUNCTION])


class Domain(NamedTuple):
    """The values that a variable can take."""

    kind: Literal["int", "real", "set"]
    low: Fraction | int | None = None
    """With `high`, the ends of a range, both included. Those of an "int" are `int`."""
    high: Fraction | int | None = None
    values: tuple[str, ...] = ()
    """Of a set, as declared."""


class Formula:
    """Build these with `make` or `atom`, never directly.

    `&` and `|` take any number of arguments. `name` is an atom's or a template's.
    `bounds` is the window of `F[1..3]` and the like, or `(n, n)` for `X[n]`, `Y[n]` and a
    template's count. Terms are nodes too, and a variable carries its `domain`, so a formula
    needs no table of declarations to be understood.
    """

    __slots__ = ("__weakref__", "_packed", "args", "bounds", "domain", "name", "op", "typed")

    def __init__(
        self,
        op: Op,
        args: tuple[Formula, ...],
        name: str,
        bounds: Bounds | None,
        domain: Domain | None,
    ):
        self.op = op
        self.args = args
        self.name = name
        self.bounds = bounds
        self.domain = domain
        self.typed: bool = op in _TYPED
        """Whether there is a term or a conditioned constraint in it."""
        for arg in args:  # Quicker than `any`, and this is a tenth of parsing.
            self.typed |= arg.typed
        self._packed: bytes | None = None

    def with_args(self, args: Iterable[Formula]) -> Formula:
        args = tuple(args)
        if args == self.args:
            return self
        return make(self.op, *args, name=self.name, bounds=self.bounds, domain=self.domain)

    def __reduce__(self) -> tuple[Callable[[bytes], Formula], tuple[bytes]]:
        # Pickle's own walk would recurse as deep as the formula.
        if self._packed is None:
            self._packed = pack(self)
        return unpack, (self._packed,)

    def __repr__(self) -> str:
        shown: dict[Formula, str] = {}
        for node in subformulas([self]):
            head = f"{node.name or node.op}{list(node.bounds) if node.bounds else ''}"
            inner = ", ".join(shown[arg] for arg in node.args)
            shown[node] = f"{head}({inner[:2000]})" if node.args else head
        return shown[self]


class _Entry(ref[Formula]):
    __slots__ = ("key",)
    key: object


# A WeakValueDictionary would do the same, and add a third to the cost of parsing.
_interned: dict[object, _Entry] = {}
_unpacked: WeakValueDictionary[bytes, Formula] = WeakValueDictionary()
_interning = RLock()
_OPS = {op.value: op for op in Op}


def make(
    op: Op,
    *args: Formula,
    name: str = "",
    bounds: Bounds | None = None,
    domain: Domain | None = None,
) -> Formula:
    key = (op, args, name, bounds, domain)
    entry = _interned.get(key)
    formula = entry() if entry else None
    if formula is None:
        with _interning:
            entry = _interned.get(key)
            formula = entry() if entry else None
            if formula is None:
                formula = Formula(op, args, name, bounds, domain)
                entry = _Entry(formula, _forget)
                entry.key = key
                _interned[key] = entry
    return formula


def _forget(entry: _Entry) -> None:
    with _interning:
        if _interned.get(entry.key) is entry:
            del _interned[entry.key]


def atom(name: str) -> Formula:
    return make(Op.ATOM, name=name)


TRUE = make(Op.TRUE)
FALSE = make(Op.FALSE)
LAST = make(Op.LAST)


def subformulas(roots: Iterable[Formula], skip: Container[Formula] = ()) -> Iterator[Formula]:
    """Each distinct subformula once, arguments first, not descending into `skip`."""
    seen: set[Formula] = set()
    stack = [(root, False) for root in roots]
    stack.reverse()
    while stack:
        node, ready = stack.pop()
        if ready:
            yield node
        elif node not in seen and node not in skip:
            seen.add(node)
            stack.append((node, True))
            for arg in reversed(node.args):
                stack.append((arg, False))


def atom_names(roots: Iterable[Formula]) -> list[str]:
    """In order of first use."""
    return [node.name for node in subformulas(roots) if node.op is Op.ATOM]


def pack(root: Formula) -> bytes:
    """Equal formulas give equal bytes."""
    index: dict[Formula, int] = {}
    rows: list[tuple[Any, ...]] = []
    for node in subformulas([root]):
        index[node] = len(rows)
        args, domain = [index[arg] for arg in node.args], node.domain and _pack_domain(node.domain)
        rows.append((str(node.op), args, node.name, node.bounds, domain))
    return marshal.dumps(rows, 2)  # Later versions give equal values unequal bytes.


def unpack(packed: bytes) -> Formula:
    root = _unpacked.get(packed)
    if root is None:
        nodes: list[Formula] = []
        for op, args, name, bounds, fields in marshal.loads(packed):
            parts, domain = [nodes[i] for i in args], fields and _unpack_domain(*fields)
            nodes.append(make(_OPS[op], *parts, name=name, bounds=bounds, domain=domain))
        root = _unpacked[packed] = nodes[-1]
    return root


def _pack_domain(domain: Domain) -> tuple[Any, ...]:
    ends = [end if end is None else end.as_integer_ratio() for end in (domain.low, domain.high)]
    return domain.kind, ends, domain.values


def _unpack_domain(kind: Any, ratios: list[Any], values: tuple[str, ...]) -> Domain:
    low, high = (ratio and (ratio[0] if ratio[1] == 1 else Fraction(*ratio)) for ratio in ratios)
    return Domain(kind, low, high, values)
