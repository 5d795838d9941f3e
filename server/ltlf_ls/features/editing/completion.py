"""What can be typed at the cursor."""

from __future__ import annotations

import re
from heapq import nsmallest
from itertools import chain
from typing import NamedTuple

from ltlf_ls.features.editing import attributes, completion_items, typed_completion
from ltlf_ls.features.editing.atoms import matching
from ltlf_ls.features.editing.completion_items import Item
from ltlf_ls.syntax.document import Document
from ltlf_ls.syntax.model import Span, Token

MOST_ATOMS = 100
_REACH = 200  # characters before the cursor that can matter

_OPERANDS = ("atom", "constant", "number", "parameter")
_WORD = re.compile(r"[@\w][\w.]*+$")
_DIALECT = re.compile(r"@dialect\s+(\w*)$")
_ACTIVITY = re.compile(
    r"\s*(?:(?:activity|bind)\s+|[^\[:]*\[(?:[^\],]*,)?\s*)((?:(?!:\s)[^\]])*)$", re.I
)
_HEAD = re.compile(r"\s*([\w -]*)$")


class Completion(NamedTuple):
    span: Span
    """What an item replaces."""
    items: list[Item]
    """Most likely first."""
    incomplete: bool = False
    """There are too many atoms to list, so the next keystroke must ask again."""


def complete(document: Document, offset: int) -> Completion:
    line = document.lines.line_at(offset)
    before = document.text[max(line.start, offset - _REACH) : offset]
    token = next((t for t in document.tokens(Span(offset, offset)) if t.span.start < offset), None)
    if token and _in_comment(document.text, token, offset):
        return Completion(Span(offset, offset), [])
    if document.language == "decl":
        return _in_model(document, offset, before)
    return _in_formula(document, offset, before, token)


def _in_comment(text: str, token: Token, offset: int) -> bool:
    if text.startswith("/*", token.span.start) and token.kind in ("comment", "error"):
        return offset < token.span.end or token.kind == "error"
    return token.kind == "comment"


def _in_model(document: Document, offset: int, before: str) -> Completion:
    if in_condition := attributes.completions(document, offset):
        return Completion(*in_condition)
    if found := _ACTIVITY.match(before):
        return _atoms(document, Span(offset - len(found[1]), offset), found[1])
    if found := _HEAD.match(before):
        # Where the brackets are there already, only the template's name is being changed.
        bare = re.compile(r"[\w -]*\[").match(document.text, offset) is not None
        items = [
            *completion_items.templates(document, bare),
            *(() if bare else completion_items.KEYWORDS),
        ]
        return Completion(Span(offset - len(found[1]), offset), items)
    return Completion(Span(offset, offset), [])


def _in_formula(document: Document, offset: int, before: str, token: Token | None) -> Completion:
    text = document.text
    if token and text[token.span.start] in "\"'":
        start, end = token.span
        if offset < end or token.kind == "error":
            closed = end - start > 1 and text[end - 1] == text[start]
            span = Span(start, end if closed else offset)
            return _atoms(document, span, text[start + 1 : offset], quote=text[start])
    if found := _DIALECT.search(before):
        return Completion(Span(offset - len(found[1]), offset), completion_items.dialects())
    word = (_WORD.search(before) or [""])[0]
    span = Span(offset - len(word), offset)
    if word.startswith("@"):
        return Completion(span, completion_items.directives())
    lead = before.removesuffix(word)
    if (items := typed_completion.items_after(document, lead)) is not None:
        return Completion(span, items)
    last = _last_word(document, span.start)
    complete = last is not None and (last.kind in _OPERANDS or last.span.of(text) in ")]}")
    binary = completion_items.operators(document, binary=True) if complete else []
    binary[:0] = typed_completion.relations(document, lead)
    if last and complete and offset - last.span.end <= len(before):
        return Completion(span, binary)
    atoms = _atoms(document, span, word)
    rest = chain(
        typed_completion.local_names(document, span.start),
        completion_items.operators(document, binary=False),
        completion_items.words(),
        completion_items.patterns(document),
        completion_items.templates(document, bare=text.startswith("(", offset)),
        completion_items.directives(),
        binary,
    )
    return atoms._replace(items=[*atoms.items, *rest])


def _last_word(document: Document, offset: int) -> Token | None:
    tokens = document.tokens(Span(max(offset - _REACH, 0), offset))
    words = [token for token in tokens if token.kind != "comment" and token.span.end <= offset]
    return words[-1] if words else None


def _atoms(document: Document, span: Span, typed: str, quote: str = "") -> Completion:
    uses = document.atoms
    names = list(matching(uses, typed)) if len(uses) > MOST_ATOMS else list(uses)
    # What is being typed is an atom already, but not one to suggest.
    own = document.token_at(span.end)
    if own and own.kind == "atom" and uses[own.name] == 1 and own.name in names:
        names.remove(own.name)
    if len(names) > MOST_ATOMS:
        lead = typed.lower()
        names = nsmallest(MOST_ATOMS, names, lambda n: (not n.lower().startswith(lead), len(n), n))
    items = [
        typed_completion.name_item(document, name)._replace(match=quote + name)
        for name in sorted(names)
    ]
    return Completion(span, items, len(uses) > MOST_ATOMS)
