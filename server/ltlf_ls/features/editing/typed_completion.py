"""The completions that follow from a file's declarations: values, indices, types, local names."""

from __future__ import annotations

import re

from ltlf_ls.features.editing.atoms import written
from ltlf_ls.features.editing.completion_items import Item, Kind, with_stops
from ltlf_ls.features.prose.conjunct_names import counted, excerpt
from ltlf_ls.features.prose.operator_help import RELATIONS
from ltlf_ls.logic.formula import Op
from ltlf_ls.syntax.document import Document
from ltlf_ls.syntax.model import Meaning, MeaningKind, Span

_MOST_VALUES = 200
_NAME = r"""(?:"([^"]+)"|([^\W\d][\w.]*))(?:\[[^\[\]]*\])?\s*"""
_COMPARED = re.compile(rf"{_NAME}(?:==?|!=|≠|\bin\s*\{{([^{{}}]*))\s*$")
_OPERAND = re.compile(rf"{_NAME}$")
_BRACKET = re.compile(r"([\w.]*)\[[^\[\]]*$")
_TYPE = re.compile(r"@(?:input|output|var)\b[^#]*:\s*$")
_RANGED_OVER = re.compile(r"\b(?:forall|exists)\s[\w\s,]+\sin\s+$")
_TYPES = {"bool": "true or false", "int": "a whole number", "real": "an exact number"}
_KINDS: dict[MeaningKind, Kind] = {
    "variable": "atom",
    "constant": "constant",
    "set": "constant",
    "value": "constant",
    "definition": "template",
    "function": "template",
}


def name_item(document: Document, name: str) -> Item:
    text, meaning = written(document, name), document.names.get(name)
    if meaning is None:
        return Item(name, "atom", text, counted(document.atoms[name], "use"))
    item = Item(name, _KINDS[meaning.kind], text, excerpt(meaning.summary, 80))
    if meaning.parameters and all(map(str.isidentifier, meaning.parameters)):
        arguments = f"({', '.join(meaning.parameters)})"
        snippet = text + with_stops(arguments, list(meaning.parameters))
        return item._replace(text=text + arguments, snippet=snippet)
    return item


def items_after(document: Document, lead: str) -> list[Item] | None:
    """`lead` is the line before the word that is being typed. None if anything may follow it."""
    if found := _BRACKET.search(lead):
        family = document.names.get(found[1])
        names = [*(family.indices if family else ()), *_named(document, "constant")]
        return [name_item(document, name) for name in names[:_MOST_VALUES]]
    if _TYPE.search(lead) or _RANGED_OVER.search(lead):
        types = [Item(name, "keyword", name, text) for name, text in _TYPES.items()]
        sets = [name_item(document, name) for name in _named(document, "set")]
        return [*types, *sets] if "@" in lead else sets
    found = _COMPARED.search(lead)
    meaning = _variable(document, found)
    if found is None or meaning is None or not meaning.values:
        return None
    listed = re.findall(r"[\w.]+", found[3] or "")
    values = [value for value in meaning.values[:_MOST_VALUES] if value not in listed]
    items = [
        name_item(document, value) if value in document.names else _number(value)
        for value in values
    ]
    return items + ([] if found[3] is not None else _alike(document, found[1] or found[2], meaning))


def _number(value: str) -> Item:
    return Item(value, "constant", value)


def _alike(document: Document, name: str, meaning: Meaning) -> list[Item]:
    """The other variables over the same set."""
    names = [
        n
        for n, found in document.variables.items()
        if found.domain and found.domain.values == meaning.values
    ]
    others = [other for other in names if other != name and other in document.names]
    return [name_item(document, other) for other in others[:_MOST_VALUES]]


def _named(document: Document, kind: MeaningKind) -> list[str]:
    return [name for name, meaning in document.names.items() if meaning.kind == kind]


def _variable(document: Document, found: re.Match[str] | None) -> Meaning | None:
    meaning = document.names.get(found[1] or found[2]) if found else None
    return meaning if meaning and meaning.kind == "variable" else None


def relations(document: Document, lead: str) -> list[Item]:
    """After a variable that is no Boolean."""
    found = _OPERAND.search(lead)
    meaning = _variable(document, found)
    if meaning is None or meaning.boolean:
        return []
    ops = (Op.EQUAL, Op.UNEQUAL, Op.MEMBER) if meaning.values else RELATIONS
    return [Item(op.value, "operator", op.value, *RELATIONS[op]) for op in ops]


def local_names(document: Document, offset: int) -> list[Item]:
    """Goes by the text, since a statement that is being typed has no tree."""
    statement = document.statement_at(offset) or document.statement_at(max(offset - 1, 0))
    start = max(statement.span.start, offset - 1000) if statement else offset
    text = Span(start, offset).of(document.text)
    groups = re.findall(r"(?:\b(?:forall|exists)\s+|@define\s+\w+\()([\w\s,]+?)(?:\sin\b|\))", text)
    names = dict.fromkeys(re.findall(r"\w+", " ".join(groups)))
    return [Item(name, "atom", name, "local name") for name in names if name not in document.atoms]
