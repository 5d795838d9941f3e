"""Resolves terms, sets and comparisons. What is constant is computed."""

from __future__ import annotations

import re
from collections.abc import Callable, Generator, Sequence
from fractions import Fraction
from functools import partial

from ltlf_ls.logic.evaluate_terms import OPERATIONS
from ltlf_ls.logic.formula import FALSE, TRUE, Op, make
from ltlf_ls.logic.terms import number, symbol
from ltlf_ls.syntax import limits
from ltlf_ls.syntax.model import Span
from ltlf_ls.syntax.names import shown
from ltlf_ls.syntax.parser.forms import Form
from ltlf_ls.syntax.pieces import Tree
from ltlf_ls.syntax.resolution.context import Place, Record, Request, Sort, Step, Typed
from ltlf_ls.syntax.resolution.mismatches import hyphenated, incomparable, outside
from ltlf_ls.syntax.resolution.scope import Element, Elements, Real
from ltlf_ls.syntax.writing.printer import numeric_value

_LARGEST = 10**limits.MAX_DIGITS


def computed(tree: Tree, place: Place, value: Fraction) -> Typed:
    if max(abs(value.numerator), value.denominator) >= _LARGEST:
        raise place.error(tree, limits.TOO_MANY_DIGITS, code="limit")
    return place.element(tree, value)


def constant(tree: Tree, place: Place) -> Step:
    """Where only a constant fits, an undeclared name is a value."""
    found = yield tree, place, "unknown"
    return (yield tree, place, "value") if found.sort == "unknown" else found


def whole_number(tree: Tree, place: Place, what: str) -> Generator[Request, Typed, int]:
    value = (yield tree, place, "unknown").constant
    text = place.text(tree)
    if not isinstance(value, Fraction):
        advice = "Write a number, or give it one with `@const`."
        raise place.error(
            tree, f"{what} must be a constant number, but {shown(text)} is not. {advice}"
        )
    if value.denominator != 1 or re.fullmatch(r"-?[0-9]+\.[0-9]+", text):
        advice = " For fractions, use `real` and a `@fixed` comparison." * ("range" in what)
        raise place.error(tree, f"{what} must be a whole number, but {shown(text)} is not.{advice}")
    return value.numerator


def contains(elements: Elements, value: Fraction | str) -> bool:
    if isinstance(elements, range):  # It would compare a fraction with each of its numbers.
        return isinstance(value, Fraction) and value.denominator == 1 and int(value) in elements
    return value in elements


def _is_in(elements: Elements, value: Fraction | str) -> bool:
    """After `in`, a range is an interval: it also holds the fractions between its ends."""
    if isinstance(elements, range):
        return isinstance(value, Fraction) and elements.start <= value <= elements.stop - 1
    return value in elements


def as_number(tree: Tree, place: Place, found: Typed) -> Typed:
    """A variable over a set of numbers holds their names. Anything else is returned as it is."""
    if found.sort != "value" or not all(map(_is_numeral, found.values)):
        return found
    term = numeric_value(found.formula, list(map(str, found.values)))
    return Typed(place.node(tree, term), "number", found.values, named=found.formula)


def _is_numeral(value: Element) -> bool:
    return re.fullmatch(r"-?[0-9]+(/[1-9][0-9]*)?", str(value)) is not None


def applied(tree: Tree, place: Place, op: Op, parts: Sequence[Typed], name: str = "") -> Typed:
    values = [part.constant for part in parts]
    if op is Op.DIVIDE and values[1] == 0:
        raise place.error(tree, "This divides by zero.")
    if op is not Op.FUNCTION and None not in values:
        return computed(tree, place, OPERATIONS[op](*values))
    term = make(op, *[part.formula for part in parts], name=name)
    return Typed(place.node(tree, term, [part.tree for part in parts]), "number")


def arithmetic(record: Record, form: Form, place: Place, _: Sort) -> Step:
    op, parts = form.lexeme.op, []
    assert op is not None
    if not form.lexeme.compares:  # A hyphen with a name on each side.
        names = [child.formula.name for child in form.children if child.written is Op.ATOM]
        if len(names) == 2 and any(_is_new(record, place, name) for name in names):
            word = re.compile(r"[\w.-]+").match(place.piece.source, form.start)
            raise hyphenated(Tree(TRUE, form.start, word.end() if word else form.end), place)
    for child in form.children:
        parts.append((yield child, place, "number"))
    if len(parts) > 1:
        return applied(form, place, op, parts)
    return (
        applied(form, place, Op.NEGATE, parts) if op is Op.SUBTRACT else place.alias(form, parts[0])
    )


def _is_new(record: Record, place: Place, name: str) -> bool:
    return name not in place.names and isinstance(record.lookup(name), Real | None)


def _alike(
    whole: Tree, trees: Sequence[Tree], place: Place, wanted: Sort
) -> Generator[Request, Typed, list[Typed]]:
    """Two terms of one sort, unless one is over a set of numbers and the other a constant."""
    found = [(yield trees[0], place, "unknown"), (yield trees[1], place, "unknown")]
    for side in (0, 1):
        other = as_number(trees[1 - side], place, found[1 - side])
        sort = wanted if other.sort == "unknown" else other.sort
        if found[side].sort == "unknown" and sort not in ("unknown", "set"):
            found[side] = yield trees[side], place, sort
    if {typed.sort for typed in found} == {"value", "number"}:
        found = [as_number(tree, place, typed) for tree, typed in zip(trees, found, strict=True)]
    if found[0].sort != found[1].sort or found[0].sort == "set":
        raise incomparable(whole, place, list(zip(trees, found, strict=True)))
    return found


def _either(tree: Tree, place: Place, op: Op, parts: list[Typed]) -> Typed:
    """A term that is one of its last two parts."""
    node = place.node(tree, make(op, *[p.formula for p in parts]), [p.tree for p in parts])
    values = [] if parts[-1].sort == "number" else [*parts[-2].values, *parts[-1].values]
    return Typed(node, parts[-1].sort, tuple(dict.fromkeys(values)))


def previous(tree: Tree, place: Place, wanted: Sort) -> Step:
    parts = yield from _alike(tree, tree.children, place, wanted)
    if parts[0].sort != "formula":
        return _either(tree, place, Op.PREV, parts)
    if parts[1].formula not in (TRUE, FALSE):
        raise place.error(
            tree, "For a Boolean, write `Y a`, or `Z a` to be true at the first step."
        )
    op = Op.YESTERDAY if parts[1].formula is FALSE else Op.WEAK_YESTERDAY
    return Typed(place.node(tree, make(op, parts[0].formula), [parts[0].tree]), "formula")


def choice(_: Record, form: Form, place: Place, wanted: Sort) -> Step:
    test, *branches = form.children
    condition = yield test, place, "formula"
    if condition.folded:
        return place.alias(form, (yield branches[condition.formula is FALSE], place, wanted))
    parts = [] if wanted == "formula" else (yield from _alike(form, branches, place, wanted))
    if not parts or parts[0].sort == "formula":
        advice = "Between formulas, write `(c -> a) & (!c -> b)`."
        raise place.error(form, f"`if` chooses between numbers or values, not Booleans. {advice}")
    return _either(form, place, Op.IF, [condition, *parts])


def comparison(record: Record, form: Form, place: Place, _: Sort) -> Step:
    op, (left, right) = form.lexeme.op, form.children
    assert op is not None
    if op in (Op.EQUAL, Op.UNEQUAL):
        parts = yield from _alike(form, form.children, place, "unknown")
    else:
        parts = [(yield left, place, "number"), (yield right, place, "number")]
    if parts[0].sort == "unknown":
        names = [*parts[0].values, *parts[1].values]
        record.equated.append((names, place.call or Span(form.start, form.end)))
        return Typed(place.node(form, TRUE), "formula")
    if None not in (values := [part.constant for part in parts]):
        return place.truth(form, OPERATIONS[op](*values))
    if any(part.named and other.constant is not None for part, other in (parts, parts[::-1])):
        named, other = parts if parts[0].named else parts[::-1]
        if op is Op.UNEQUAL and named.named and str(other.constant) in map(str, named.values):
            formula = make(op, named.named, symbol(str(other.constant)))
            return Typed(place.node(form, formula), "formula")
        return _among(
            form,
            place,
            named,
            lambda value: OPERATIONS[op](*[value if v is None else v for v in values]),
        )
    if parts[0].sort == "formula":
        return _joining(form, place, Op.IFF if op is Op.EQUAL else Op.XOR, parts)
    if parts[0].sort == "value":
        _check_values(form, place, parts)
    return _joining(form, place, op, parts)


def _joining(form: Form, place: Place, op: Op, parts: list[Typed]) -> Typed:
    formula = make(op, *[part.formula for part in parts])
    return Typed(place.node(form, formula, [part.tree for part in parts]), "formula")


def _among(form: Form, place: Place, term: Typed, test: Callable[[Fraction], bool]) -> Typed:
    """A test of a variable over a set of numbers, as the values that pass it."""
    assert term.named is not None
    options = [symbol(str(value)) for value in term.values if test(Fraction(value))]
    op = Op.MEMBER if len(options) > 1 else Op.EQUAL
    return Typed(place.node(form, make(op, term.named, *options) if options else FALSE), "formula")


def _check_values(form: Form, place: Place, parts: list[Typed]) -> None:
    for side in (0, 1):
        own, other, tree = parts[side], parts[1 - side], form.children[side]
        for name in _written_values(own.tree):
            if other.constant is None and name not in other.values:
                owner = f"value of {shown(place.text(form.children[1 - side]))}"
                raise outside(tree, place, name, owner, other.values)
    named = not any(part.constant or _is_numeral(part.values[0]) for part in parts)
    if named and set(parts[0].values).isdisjoint(parts[1].values):
        raise incomparable(form, place, list(zip(form.children, parts, strict=True)))


def _written_values(tree: Tree) -> list[str]:
    """Those that a term spells out. One that a quantifier runs over may well be of another set."""
    trees = [tree]
    for part in trees:
        if part.via is not None or part.formula.op in (Op.IF, Op.PREV):
            trees += part.children[-2:]
    return [part.formula.name for part in trees if part.written is Op.SYMBOL]


def membership(record: Record, form: Form, place: Place, _: Sort) -> Step:
    left, right = form.children
    elements = (yield right, place, "set").values
    named = not isinstance(elements, range) and any(isinstance(value, str) for value in elements)
    term = yield left, place, "unknown"
    if term.sort == "unknown" and named:
        record.equated.append(([*term.values, *elements], place.call or Span(form.start, form.end)))
        return Typed(place.node(form, TRUE), "formula")
    if not named:
        term = yield left, place, "number"
    elif term.sort != "value":
        raise incomparable(
            form, place, [(left, term), (right, Typed(term.tree, "value", elements))]
        )
    if term.constant is not None or not elements:
        return place.truth(form, term.constant is not None and _is_in(elements, term.constant))
    if term.named:
        return _among(form, place, term, partial(_is_in, elements))
    if isinstance(elements, range):
        low, high = number(elements[0]), number(elements[-1])
        between = make(Op.AT_LEAST, term.formula, low), make(Op.AT_MOST, term.formula, high)
        return Typed(place.node(form, make(Op.AND, *between)), "formula")
    spelt = right.children if len(right.children) == len(elements) else [right] * len(elements)
    allowed = set(term.values)
    for tree, value in zip(spelt, elements, strict=True):
        if named and value not in allowed:
            raise outside(
                tree, place, str(value), f"value of {shown(place.text(left))}", term.values
            )
    options = [place.element(tree, value).tree for tree, value in zip(spelt, elements, strict=True)]
    formula = make(Op.MEMBER, term.formula, *[option.formula for option in options])
    return Typed(place.node(form, formula, [term.tree, *options]), "formula")


def listed_set(_: Record, form: Form, place: Place, __: Sort) -> Step:
    elements: dict[Element, None] = {}
    for child in form.children:
        value = (yield from constant(child, place)).constant
        if value is None and child.written in (Op.TRUE, Op.FALSE):
            raise place.error(
                form, "A set holds names or numbers. For true and false, write `bool`."
            )
        if value is None:
            message = (
                f"A set holds names or numbers, but {shown(place.text(child))} is no constant."
            )
            raise place.error(child, f"{message} If it is meant as a value, give it another name.")
        if elements and isinstance(value, str) != isinstance(next(iter(elements)), str):
            raise place.error(child, "A set holds either names or numbers, not both.")
        elements[value] = None
    return Typed(place.node(form, FALSE), "set", tuple(elements))


def range_set(_: Record, form: Form, place: Place, __: Sort) -> Step:
    low = yield from whole_number(form.children[0], place, "The end of a range")
    high = yield from whole_number(form.children[1], place, "The end of a range")
    return Typed(place.node(form, FALSE), "set", range(low, high + 1))
