"""Reads the lines that declare activities, give them attributes, and give those their domains."""

from __future__ import annotations

import re
from math import ceil, floor
from typing import NamedTuple

from ltlf_ls.logic.formula import Domain
from ltlf_ls.syntax.formats.declare.words import (
    Mention,
    activity,
    number_in,
    split,
    split_values,
    trim,
    value_name,
)
from ltlf_ls.syntax.model import ReadError, Span, Token
from ltlf_ls.syntax.names import SPACES, clean_name

EXPECTED = (
    "Expected a constraint such as `Response[a, b] | | |`, or `activity NAME`,"
    " `bind ACTIVITY: ATTRIBUTES` or `ATTRIBUTE: VALUES`."
)


class Activities(NamedTuple):
    names: list[Token]


class Binding(NamedTuple):
    activities: list[Token]
    attributes: list[Mention]


class DomainLine(NamedTuple):
    attributes: list[Mention]
    domain: Domain
    values: Span


# Activities and attributes may hold a colon too, but then no space follows it.
_COLON = re.compile(rf":(?:[{SPACES}]|$)")
_NO_ATTRIBUTE = re.compile(r"\w\(|[\[\]{}|<>=;]|^[!/]")
_RANGE = re.compile(r"(integer|float)\s+between\s+(\S+)\s+and\s+(\S+)", re.IGNORECASE)
_NEARLY_A_RANGE = re.compile(r"(?:\w+\s+)?between\s+[-+.\d]|(?:integer|float)\s[^,]*$", re.I)


def read_activities(source: str, span: Span) -> Activities:
    """`span` follows the keyword."""
    places = split(source, span, ",")
    named = [place for place in places if place.start < place.end] or places
    return Activities([activity(source, place) for place in named])


def read_binding(source: str, line: Span, start: int) -> Binding:
    """`start` follows the keyword."""
    found = _COLON.search(source, *line)
    colon = found.start() if found else source.find(":", *line)
    if colon < 0:
        raise ReadError(line, "Write this as `bind ACTIVITY: ATTRIBUTE, ...`.")
    activities = read_activities(source, Span(start, colon)).names
    return Binding(activities, _attributes(source, Span(colon + 1, line.end)))


def read_domain(source: str, line: Span) -> DomainLine:
    found = _COLON.search(source, *line)
    colon = found.start() if found else source.rfind(":", *line)
    names, values = trim(source, line.start, colon), trim(source, colon + 1, line.end)
    attributes = _attributes(source, names)
    if not attributes or _NO_ATTRIBUTE.search(names.of(source)):
        raise ReadError(line, EXPECTED)
    text = clean_name(values.of(source))
    if _NEARLY_A_RANGE.match(text):
        return DomainLine(attributes, _range(text, values), values)
    listed = [value_name(span.of(source)) for span in _filled(split_values(source, values))]
    if not listed:
        message = "List the values after the colon, or write `integer between 1 and 9`."
        raise ReadError(line, message)
    return DomainLine(attributes, Domain("set", values=tuple(dict.fromkeys(listed))), values)


def listed_values(source: str, line: DomainLine) -> list[Mention]:
    spans = _filled(split_values(source, line.values)) if line.domain.kind == "set" else []
    return [
        Mention(span, named.attribute, value_name(span.of(source)))
        for named in line.attributes
        for span in spans
    ]


def _filled(spans: list[Span]) -> list[Span]:
    return [span for span in spans if span.start < span.end]


def _attributes(source: str, span: Span) -> list[Mention]:
    places = _filled(split(source, span, ","))
    return [Mention(place, clean_name(place.of(source))) for place in places]


def _range(text: str, span: Span) -> Domain:
    found = _RANGE.fullmatch(text)
    low, high = (number_in(found[2]), number_in(found[3])) if found else (None, None)
    if not found or low is None or high is None:
        message = "Write a range as `integer between 1 and 9` or `float between 0.5 and 9`."
        raise ReadError(span, message)
    whole = found[1].lower() == "integer"
    if ceil(low) > floor(high) if whole else low > high:
        raise ReadError(span, "This range holds no number. Its smaller end comes first.")
    return Domain("int", ceil(low), floor(high)) if whole else Domain("real", low, high)
