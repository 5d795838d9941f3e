"""Reads a data condition, such as `A.kg > 9 and not same desk`, without knowing any types.

Names and values may hold spaces and need no quotes, so a comparison's end is found first, and it
is then cut at its operator.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Literal, NamedTuple

from ltlf_ls.logic.formula import Op
from ltlf_ls.syntax import limits
from ltlf_ls.syntax.formats.declare.words import (
    QUOTED,
    Mention,
    is_quoted,
    number_in,
    split_values,
    trim,
    value_name,
)
from ltlf_ls.syntax.model import ReadError, Span
from ltlf_ls.syntax.names import SPACES, clean_name, shown

Event = Literal["A", "T"]
"""The activation or the target."""


class Operand(NamedTuple):
    span: Span
    """Without an attribute's `A.`."""
    name: str
    event: Event | None = None
    """Whose attribute this is. None for a value."""
    joined_by: Op | None = None
    """The arithmetic between it and the operand before it."""


class Comparison(NamedTuple):
    span: Span
    op: Op
    operator: Span
    left: list[Operand]
    right: list[Operand]
    """For `in`, the listed values."""
    negated: bool = False
    """`not in`."""
    bare: bool = False
    """Whether its attribute lacks an `A.` or a `T.`."""

    @property
    def attributes(self) -> list[Operand]:
        return [operand for operand in self.left + self.right if operand.event]

    @property
    def values(self) -> list[Operand]:
        return [operand for operand in self.left + self.right if not operand.event]

    @property
    def is_arithmetic(self) -> bool:
        return bool(self.left[-1].joined_by or self.right[-1].joined_by)

    @property
    def needs_numbers(self) -> bool:
        return self.op not in (Op.EQUAL, Op.UNEQUAL, Op.MEMBER) or self.is_arithmetic


class Use(NamedTuple):
    """What a comparison tells about the type of its attributes."""

    attributes: tuple[str, ...]
    numeric: bool | None
    """None if it suits numbers and sets alike."""
    values: tuple[str, ...]
    arithmetic: bool = False


class Connective(NamedTuple):
    """`and`, `or` and `not` take their operands from before them. `true` and `false` have none."""

    op: Op
    operators: list[Span]

    @property
    def arity(self) -> int:
        return len(self.operators) + 1 if self.op in (Op.AND, Op.OR) else int(self.op is Op.NOT)


class Parentheses(NamedTuple):
    """Around the operand before it."""

    span: Span


Condition = list[Comparison | Connective | Parentheses]
"""In postfix order."""

_SPACE = re.compile(f"[{SPACES}]*")
_NOT = re.compile(r"not(?![^\s(])|!(?!=)", re.IGNORECASE)
_JOIN = re.compile(r"(?<![^\s)])(?:and|or)(?![^\s(])|&&", re.IGNORECASE)
_BOUNDARY = re.compile(f"{QUOTED}|[()]|(?P<join>{_JOIN.pattern})", re.IGNORECASE)
_AWAITS_VALUE = re.compile(r"(?:\sis(?: not)?|=)\s+$", re.IGNORECASE)
_RELATION = re.compile(r"(same|different)\s+(?=\S)", re.IGNORECASE)
_OPERATOR = re.compile(
    r"(?<=\s)(?:(?P<listed>(?:is\s+)?(?:not\s+)?in)(?=\s*\()|is(?:\s+not)?(?!\S))|[<>!=]=|<>|[<>=≠≤≥]",
    re.IGNORECASE,
)
_OPERATORS = {
    **dict.fromkeys(["is", "=", "==", "same"], Op.EQUAL),
    **dict.fromkeys(["is not", "!=", "<>", "≠", "different"], Op.UNEQUAL),
    "<": Op.LESS,
    "<=": Op.AT_MOST,
    "≤": Op.AT_MOST,
    ">": Op.GREATER,
    ">=": Op.AT_LEAST,
    "≥": Op.AT_LEAST,
}
_EVENTS: dict[str, Event] = {"A.": "A", "T.": "T", "B.": "T"}
_ARITHMETIC = re.compile(r"(?<=[^\s*/+-])\s*+([+*/]|(?<=\s)-|-(?=[ABT]\.))")
_ARITHMETIC_OR_HYPHEN = re.compile(r"(?<=[^\s*/+-])\s*+([-+*/])")
_MORE_THAN_A_NAME = re.compile(r"\s(?:is|[<>=!]=?)\s|[\s(*/+<>=&-][ABT]\.\w", re.ASCII)
_EXAMPLE = "such as `A.kg > 9`, `T.desk is north`, `A.desk in (north, south)` or `same desk`"


class _Group:
    """An open parenthesis, or the whole condition, with the operators that wait inside it."""

    def __init__(self, start: int) -> None:
        self.start = start
        self.waiting: dict[Op, list[Span]] = {Op.NOT: [], Op.AND: [], Op.OR: []}

    def finish(self, *ops: Op) -> Iterator[Connective]:
        for op in ops:
            spans, self.waiting[op] = self.waiting[op], []
            if op is Op.NOT:
                yield from (Connective(op, [span]) for span in reversed(spans))
            elif spans:
                yield Connective(op, spans)


def read_condition(source: str, span: Span, own: Event) -> Condition:
    """`own` is the event that this slot tests. Raises `ReadError`."""
    condition: Condition = []
    groups, at = [_Group(span.start)], span.start
    while True:
        if len(groups) + len(groups[-1].waiting[Op.NOT]) > limits.MAX_DEPTH:
            raise ReadError(span, limits.TOO_DEEP, code="limit")
        at = _skip(source, at, span.end)
        if source.startswith("(", at, span.end):
            groups.append(_Group(at))
            at += 1
            continue
        if found := _NOT.match(source, at, span.end):
            groups[-1].waiting[Op.NOT].append(Span(*found.span()))
            at = found.end()
            continue
        end = _end_of_test(source, at, span.end)
        condition += [_test(source, trim(source, at, end), own), *groups[-1].finish(Op.NOT)]
        at = end
        while source.startswith(")", at, span.end):
            if len(groups) == 1:
                raise ReadError(Span(at, at + 1), "This `)` closes nothing.")
            inner = groups.pop()
            condition += [*inner.finish(Op.AND, Op.OR), Parentheses(Span(inner.start, at + 1))]
            condition += groups[-1].finish(Op.NOT)
            at = _skip(source, at + 1, span.end)
        if at == span.end:
            break
        if not (found := _JOIN.match(source, at, span.end)):
            raise ReadError(Span(at, span.end), "Expected `and` or `or` before this.")
        op = Op.OR if found[0].lower() == "or" else Op.AND
        condition += groups[-1].finish(Op.AND) if op is Op.OR else ()
        groups[-1].waiting[op].append(Span(*found.span()))
        at = found.end()
    if len(groups) > 1:
        raise ReadError(Span(groups[-1].start, groups[-1].start + 1), "This `(` is never closed.")
    return [*condition, *groups[0].finish(Op.AND, Op.OR)]


def comparisons(condition: Condition) -> list[Comparison]:
    return [item for item in condition if isinstance(item, Comparison)]


def use_of(comparison: Comparison) -> Use:
    attributes = tuple([operand.name for operand in comparison.attributes])
    if comparison.needs_numbers:
        return Use(attributes, True, (), comparison.is_arithmetic)
    values = tuple([operand.name for operand in comparison.values])
    return Use(attributes, False if None in map(number_in, values) else None, values)


def mentions(comparison: Comparison) -> Iterator[Mention]:
    attributes = comparison.attributes
    yield from (Mention(span, name) for span, name in dict.fromkeys(a[:2] for a in attributes))
    if not comparison.needs_numbers:
        yield from (Mention(v.span, attributes[0].name, v.name) for v in comparison.values)


def _skip(source: str, at: int, end: int) -> int:
    found = _SPACE.match(source, at, end)
    return found.end() if found else at


def _end_of_test(source: str, start: int, end: int) -> int:
    opened: list[int] = []
    for found in _BOUNDARY.finditer(source, start, end):
        at = found.start()
        if found[0] == "(":
            opened.append(at)
        elif found[0] == ")":
            if not opened:
                return at
            opened.pop()
        # In `A.state is OR`, the word is a value.
        elif (
            found["join"]
            and not opened
            and not _AWAITS_VALUE.search(source, max(start, at - 9), at)
        ):
            return at
    if opened:
        raise ReadError(Span(opened[0], opened[0] + 1), "This `(` is never closed.")
    return end


def _test(source: str, span: Span, own: Event) -> Comparison | Connective:
    text = span.of(source)
    if text.lower() in ("true", "false"):
        return Connective(Op(text.lower()), [span])
    found = _OPERATOR.search(source, *span)
    if not found and (word := _RELATION.match(source, *span)):
        place = Span(word.end(), span.end)
        name, op = _name(source, place), _OPERATORS[word[1].lower()]
        sides = [Operand(place, name, "T")], [Operand(place, name, "A")]
        return Comparison(span, op, Span(*word.span(1)), *sides)
    if not found:
        raise ReadError(span, f"Expected a comparison {_EXAMPLE}.")
    operator, words = Span(*found.span()), " ".join(found[0].lower().split())
    before, after = trim(source, span.start, operator.start), trim(source, operator.end, span.end)
    if before.start == before.end or after.start == after.end:
        raise ReadError(operator, f"`{words}` needs something on each side, {_EXAMPLE}.")
    left = _sum(source, before, _ARITHMETIC) or [_operand(source, before, any_case=True)]
    if found["listed"] and len(left) > 1:
        raise ReadError(before, "Only a single attribute can be tested with `in`.")
    if found["listed"]:
        op, right = Op.MEMBER, _listed(source, after)
    else:
        op, right = _OPERATORS[words], _right_side(source, after, words, left[0].name)
    comparison = Comparison(span, op, operator, left, right, op is Op.MEMBER and "not" in words)
    return _checked(source, comparison, own)


def _right_side(source: str, span: Span, operator: str, left: str) -> list[Operand]:
    worded = operator.startswith("is")
    whole = _reference(source, span, any_case=not worded)
    # `A.x-1` is a subtraction, unless the left side shows that it is a name.
    if not (whole and whole.name == left) and (found := _sum(source, span, _ARITHMETIC_OR_HYPHEN)):
        return found
    operand, text = _operand(source, span, any_case=not worded), span.of(source)
    if not is_quoted(text) and re.search("," if worded else "[,<>=]", text):
        raise ReadError(span, f"Expected one number, value or attribute after `{operator}`.")
    return [operand]


def _sum(source: str, span: Span, operators: re.Pattern[str]) -> list[Operand]:
    """Empty unless this is arithmetic on numbers and at least one attribute."""
    cuts = [found.start(1) for found in operators.finditer(source, *span)]
    operands: list[Operand] = []
    for cut, end in zip([span.start - 1, *cuts], [*cuts, span.end], strict=True):
        place = trim(source, cut + 1, end)
        operand = _reference(source, place, any_case=True)
        if not cuts or (not operand and number_in(place.of(source)) is None):
            return []
        operand = operand or Operand(place, place.of(source))
        operands.append(operand._replace(joined_by=Op(source[cut]) if operands else None))
    return operands if any(operand.event for operand in operands) else []


def _reference(source: str, span: Span, any_case: bool) -> Operand | None:
    prefix = span.of(source)[:2]
    event, place = (
        _EVENTS.get(prefix.upper() if any_case else prefix),
        Span(span.start + 2, span.end),
    )
    return (
        Operand(place, clean_name(place.of(source)), event) if event and place.of(source) else None
    )


def _operand(source: str, span: Span, any_case: bool) -> Operand:
    if is_quoted(span.of(source)):
        return Operand(span, value_name(span.of(source)))
    name = _name(source, span)
    return _reference(source, span, any_case) or Operand(span, name)


def _name(source: str, span: Span) -> str:
    name = clean_name(span.of(source))
    if _MORE_THAN_A_NAME.search(name):
        message = f"Expected one name here. Join comparisons with `and` or `or`, {_EXAMPLE}."
        raise ReadError(span, message)
    return name


def _listed(source: str, span: Span) -> list[Operand]:
    if source[span.end - 1] != ")":
        raise ReadError(span, "Expected `and` or `or` after this list of values.")
    places = split_values(source, Span(span.start + 1, span.end - 1))
    if empty := [place for place in places if place.start == place.end]:
        raise ReadError(empty[0], "A value is missing from this list.")
    return [Operand(place, value_name(place.of(source))) for place in places]


def _checked(source: str, comparison: Comparison, own: Event) -> Comparison:
    first = comparison.left[0]
    if not comparison.attributes:
        text = first.span.of(source)
        if re.match(r"\w\.|\W|\d", text):
            message = (
                "A comparison needs an attribute: `A.x` of the activation, `T.x` of the target."
            )
            raise ReadError(comparison.span, message)
        comparison = comparison._replace(left=[first._replace(event=own)], bare=True)
    for value in comparison.values if comparison.needs_numbers else ():
        if number_in(value.name) is None:
            operator = shown(comparison.operator.of(source))
            message = f"{shown(value.name)} is no number and no attribute, which {operator} needs."
            raise ReadError(value.span, message)
    return comparison
