"""Hover, completion, navigation and rename for a Declare model's attributes and their values."""

from __future__ import annotations

import re
from collections.abc import Iterator
from fractions import Fraction

from ltlf_ls.features.editing.completion_items import Item
from ltlf_ls.features.prose.conjunct_names import counted, excerpt
from ltlf_ls.features.prose.operator_help import Section
from ltlf_ls.logic import events
from ltlf_ls.logic.formula import Domain
from ltlf_ls.logic.sets import UnionFind
from ltlf_ls.syntax.document import Document, parse
from ltlf_ls.syntax.formats.declare.constraints import known_template
from ltlf_ls.syntax.formats.declare.declarations import Binding, DomainLine
from ltlf_ls.syntax.formats.declare.lines import LinePiece
from ltlf_ls.syntax.formats.declare.meaning import argument_of
from ltlf_ls.syntax.formats.declare.schema import Schema
from ltlf_ls.syntax.formats.declare.words import Mention, spell_value, value_name
from ltlf_ls.syntax.model import Edit, Span, apply_edits
from ltlf_ls.syntax.names import clean_name, shown
from ltlf_ls.syntax.writing.printer import show_number

_MOST_LISTED = 12

_CONSTRAINT = re.compile(r"\s*([^\[]*)\[(.*?)\]\s*(\|.*)")
_BINDING = re.compile(r"\s*bind\s.*?:\s+(?:.*,\s*)?([^,]*)", re.IGNORECASE)
_BETWEEN_TESTS = re.compile(r"(?:^|[\s)])(?:and|or)(?=[\s(])", re.IGNORECASE)
# Each matches the last comparison of a condition, as far as it has been typed.
_OPENING = r"(?:[\s(]|not\s)*+"
_VALUE = re.compile(
    _OPENING
    + r"[ABT]\.(.+?)(?:\s+is\s+(?:not\s+)?|\s*[!=]?=\s*|\s+(?:not\s+)?in\s*\((?:[^)]*,)?\s*)"
    r"([^,()]*)"
)
_ATTRIBUTE = re.compile(r"(?:.*[\s(<>=])?(?:([ABT])\.|(?:same|different)\s+)([^<>=()]*)")
_START = re.compile(_OPENING + r"(\w*)")


def mention_at(document: Document, offset: int) -> Mention | None:
    """The attribute or the value there, placed in the whole text."""
    here = Span(offset, offset)
    return next((found for _, found in _mentions(document, here) if found.span.touches(here)), None)


def places(document: Document, mention: Mention) -> list[Span]:
    """Every place that names the same thing, in source order."""
    return sorted({found.span for _, found in _same(document, mention)})


def definition(document: Document, mention: Mention) -> Span:
    """In the domain line, else in a `bind` line, else the first use."""
    same = _same(document, mention)
    declared = [it for kind in (DomainLine, Binding) for it in same if isinstance(it[0].says, kind)]
    return (declared or same)[0][1].span


def explain(document: Document, mention: Mention) -> Section:
    schema, name = _schema(document), mention.attribute
    uses = [found for line, found in _same(document, mention) if line.comparisons]
    used = f"Tested {counted(len(uses), 'time')}." if uses else "No condition tests it."
    domain = _domain(schema, name)
    if mention.value is not None:
        known = not domain or domain.kind != "set" or mention.value in domain.values
        what = f'{"A" if known else "Not a"} value of the attribute "{name}".'
        return Section(excerpt(mention.value), [f"{what} {used}"])
    what = f"Attribute: {_described(domain)}" if domain else "Attribute with no domain"
    if domain and name not in schema.domains:
        what += ", going by its conditions"
    paragraphs = [f"{what}. {used}"]
    if schema.bound:
        owners = [activity for activity, names in schema.bound.items() if name in names]
        paragraphs.append(f"Bound to {_listed(owners) if owners else 'no activity'}.")
    return Section(excerpt(name), paragraphs)


def completions(document: Document, offset: int) -> tuple[Span, list[Item]] | None:
    """What to replace, and with what. None outside conditions and a `bind` line's attributes."""
    start = document.lines.line_at(offset).start
    before = document.text[start:offset]
    if len(before) > 5_000:
        return None
    if found := _BINDING.fullmatch(before):
        typed, items = found[1], _attribute_items(_schema(document), None)
    elif found := _CONSTRAINT.fullmatch(before):
        typed, items = _in_condition(_schema(document), *found.groups())
    else:
        return None
    # What is being typed may be a name already, but it is not one to suggest.
    own = mention_at(document, offset)
    if own and len(places(document, own)) == 1:
        items = [item for item in items if item.label != own.name]
    return Span(offset - len(typed), offset), items


def renaming(document: Document, mention: Mention, typed: str) -> list[Edit] | str:
    """The edits, or why it cannot be done."""
    is_value = mention.value is not None
    name = value_name(typed) if is_value else typed
    if name == mention.name:
        return []
    renamed = mention._replace(value=name) if is_value else mention._replace(attribute=name)
    if places(document, renamed):
        return f"{shown(name)} is already used, so this would merge the two."
    spans = places(document, mention)
    edits = [Edit(span, spell_value(name) if is_value else name) for span in spans]
    # Declare cannot quote every name, so the model is read again to see that this one survives.
    edited = parse(apply_edits(document.text, edits), "decl")
    if len(places(edited, renamed)) != len(spans) or (document.valid and not edited.valid):
        return f"{shown(name)} would be misread. Leave out its commas, brackets or operators."
    return edits


def _schema(document: Document) -> Schema:
    return Schema(piece for piece, _ in document.pieces())


def _mentions(document: Document, span: Span | None = None) -> Iterator[tuple[LinePiece, Mention]]:
    for line, start in document.pieces(span):
        if isinstance(line, LinePiece):
            yield from ((line, it._replace(span=it.span.moved(start))) for it in line.mentions())


def _same(document: Document, mention: Mention) -> list[tuple[LinePiece, Mention]]:
    group = str if mention.value is None else _sharing(document).find
    return [
        (line, found)
        for line, found in _mentions(document)
        if found.value == mention.value and group(found.attribute) == group(mention.attribute)
    ]


def _sharing(document: Document) -> UnionFind[str]:
    """The attributes that share their values: by a common domain line, or by comparison."""
    tied: UnionFind[str] = UnionFind()
    for line in _schema(document).lines:
        for use in line.uses:
            tied.join(use.attributes)
        if isinstance(line.says, DomainLine):
            tied.join(named.attribute for named in line.says.attributes)
    return tied


def _domain(schema: Schema, name: str) -> Domain | None:
    return schema.variables[name].domain if name in schema.variables else schema.domains.get(name)


def _named_values(domain: Domain | None) -> list[str]:
    return [value for value in domain.values if not events.is_unnamed(value)] if domain else []


def _described(domain: Domain) -> str:
    if domain.kind == "set":
        named = _named_values(domain)
        if not events.is_open(domain):
            return f"one of {_listed(named)}"
        return f"{_listed(named)} or any other value" if named else "any value"
    kind = "a whole number" if domain.kind == "int" else "a number"
    if domain.low is None or domain.high is None:
        return kind
    low, high = [show_number(Fraction(end)) for end in (domain.low, domain.high)]
    return f"{kind} from {low} to {high}"


def _listed(names: list[str]) -> str:
    more = len(names) - _MOST_LISTED
    return ", ".join(map(excerpt, names[:_MOST_LISTED])) + (f" and {more} more" if more > 0 else "")


def _in_condition(schema: Schema, title: str, inside: str, rest: str) -> tuple[str, list[Item]]:
    """The part that has been typed, and what may take its place."""
    template, slots = known_template(title)[0], rest.split("|")[1:]
    activities = [clean_name(name).strip() for name in inside.split(",")]
    if not template or len(activities) != template.arity:
        return "", []
    if len(slots) > (2 if events.directions(template.name) else 1):
        return "", []
    activating = events.activating(template.name)[0]

    def attributes(letter: str, prefix: str = "") -> list[Item]:
        argument = argument_of("A" if letter == "A" else "T", activating) % len(activities)
        return _attribute_items(schema, schema.attributes_of(activities[argument]), prefix)

    test = _BETWEEN_TESTS.split(slots[-1])[-1]
    if (found := _VALUE.fullmatch(test)) and not re.match(r"[ABT]\.", found[2]):
        values = _named_values(_domain(schema, clean_name(found[1])))
        return found[2], [Item(value, "constant", spell_value(value), found[1]) for value in values]
    if found := _ATTRIBUTE.fullmatch(test):
        return found[2], attributes(found[1] or "A")
    if not (found := _START.fullmatch(test)):
        return "", []
    if len(slots) == 1:
        return found[1], attributes("A", "A.")
    words = [Item(word, "keyword", f"{word} ") for word in ("same", "different")]
    return found[1], [*attributes("T", "T."), *attributes("A", "A."), *words]


def _attribute_items(schema: Schema, bound: frozenset[str] | None, prefix: str = "") -> list[Item]:
    """All of the model's, unless some are `bound`."""
    names = bound or {*schema.variables, *schema.domains}.union(*schema.bound.values())
    domains = {name: _domain(schema, name) for name in sorted(names)}
    return [
        Item(prefix + name, "atom", prefix + name, _described(domain) if domain else "")
        for name, domain in domains.items()
    ]
