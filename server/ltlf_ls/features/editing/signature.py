"""The template, built-in or definition whose arguments are being typed, and which of them."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from ltlf_ls.features.prose.conjunct_names import excerpt
from ltlf_ls.features.prose.operator_help import WORDS, explain_template
from ltlf_ls.syntax.document import Document
from ltlf_ls.syntax.model import Span
from ltlf_ls.syntax.names import find_template, template_count
from ltlf_ls.syntax.parser.lexemes import BUILT_INS

_REACH = 1000  # characters searched for the call's beginning
_OPEN_CONSTRAINT = re.compile(r"(?:\s*#\s*@off)?([^\[\]#]*)\[([^\]]*)")


class Signature(NamedTuple):
    label: str
    parameters: list[Span]
    """Within the label."""
    active: int
    meaning: str


def signature_at(document: Document, offset: int) -> Signature | None:
    in_model = document.language == "decl"
    word, commas = (_open_constraint if in_model else _open_call)(document, offset)
    template, digits = find_template(word)
    defined = document.names.get(word)
    if defined and defined.parameters:
        return _signature(f"{word}(", defined.parameters, ")", commas, excerpt(defined.summary))
    if word in BUILT_INS and not in_model:
        _, example, meaning = WORDS[word]
        return _signature(f"{word}(", example[len(word) + 1 : -1].split(", "), ")", commas, meaning)
    if template is None:
        return None
    count = template_count(digits)
    meaning = explain_template(template.name, (count, count), document).paragraphs[0]
    name = template.title if in_model else template.name
    head = f"{name}{count if digits else ''}{'[' if in_model else '('}"
    return _signature(head, "ab"[: template.arity], "]" if in_model else ")", commas, meaning)


def _signature(head: str, names: Sequence[str], tail: str, commas: int, meaning: str) -> Signature:
    parameters, start = [], len(head)
    for name in names:
        parameters.append(Span(start, start + len(name)))
        start += len(name) + len(", ")
    label = f"{head}{', '.join(names)}{tail}"
    return Signature(label, parameters, min(commas, len(names) - 1), meaning)


def _open_constraint(document: Document, offset: int) -> tuple[str, int]:
    start = document.lines.line_at(offset).start
    found = offset - start <= _REACH and _OPEN_CONSTRAINT.fullmatch(document.text, start, offset)
    return (found[1], found[2].count(",")) if found else ("", 0)


def _open_call(document: Document, offset: int) -> tuple[str, int]:
    """Goes by tokens, since a call that is being typed has no tree."""
    line = document.lines.line_at(offset)
    statement = document.statement_at(offset)
    start = max(statement.span.start if statement else line.start, offset - _REACH)
    opened: list[tuple[str, int]] = []
    callee = ""
    for token in document.tokens(Span(start, offset)):
        text = token.span.of(document.text) if token.span.end <= offset else ""
        if text in ("(", "{", "["):
            opened.append((callee if text == "(" else "", 0))
        elif text in (")", "}", "]") and opened:
            opened.pop()
        elif text == "," and opened:
            opened[-1] = (opened[-1][0], opened[-1][1] + 1)
        callee = text if token.kind in ("template", "atom") or text in BUILT_INS else ""
    return next((call for call in reversed(opened) if call[0]), ("", 0))
