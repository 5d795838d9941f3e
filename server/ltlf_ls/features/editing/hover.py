"""What is said about the text under the pointer: the word itself, and then its conjunct."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from ltlf_ls.features.editing import attributes
from ltlf_ls.features.prose.conjunct_names import counted, excerpt
from ltlf_ls.features.prose.english import MEANINGS, describe_conjunct
from ltlf_ls.features.prose.operator_help import (
    Section,
    explain_directive,
    explain_operator,
    explain_sign,
    explain_template,
    explain_word,
)
from ltlf_ls.features.results.findings import Findings
from ltlf_ls.features.results.freedom_words import about_output
from ltlf_ls.features.results.groups import FEW
from ltlf_ls.logic.formula import Op
from ltlf_ls.syntax.document import Document
from ltlf_ls.syntax.model import Span, Token
from ltlf_ls.syntax.views import Conjunct, Node
from ltlf_ls.syntax.writing.printer import plain_layout, spell, unroll

_LONGEST_FORMULA = 300
_MOST_NODES = 10_000
_MOST_USERS = 6


class Hover(NamedTuple):
    span: Span
    sections: list[Section]


def hover(findings: Findings, offset: int) -> Hover | None:
    document = findings.document
    token, conjunct = document.token_at(offset), document.conjunct_at(offset)
    if token and token.kind == "comment":
        return None
    whole = [_conjunct(findings, conjunct)] if conjunct else []
    if mention := attributes.mention_at(document, offset):
        return Hover(mention.span, [attributes.explain(document, mention), *whole])
    for kind, asked in () if conjunct else document.questions:
        if asked.span.touches(Span(offset, offset)):
            title = f"{kind.title()} {asked.label or ''}".strip()
            conjunct, whole = asked, [Section(excerpt(title), [describe_conjunct(asked)])]
    word = token and _word(findings, token, conjunct)
    if token and word:
        return Hover(token.span, [word, *whole])
    if conjunct is None:
        return None
    # Some clients drop a hover whose range does not hold the pointer, which may be on a `(`.
    start, end = conjunct.outer
    return Hover(Span(min(start, offset), max(end, offset)), whole)


def _word(findings: Findings, token: Token, conjunct: Conjunct | None) -> Section | None:
    document = findings.document
    text = token.span.of(document.text)
    if token.kind == "atom":
        declared = token.name in document.names
        section = _declared(findings, token, conjunct) if declared else _atom(findings, token.name)
        paragraphs = [*section.paragraphs, *about_output(findings, token.name)]
        return section._replace(paragraphs=paragraphs)
    if token.kind == "parameter":
        return Section(excerpt(token.name), ["A local name, of a definition or a quantifier."])
    if token.kind == "template":
        return explain_template(token.name, token.bounds, document)
    if token.kind == "directive":
        return explain_directive(text, token.name)
    if token.op is None:
        return None
    if token.kind == "keyword" or token.op not in MEANINGS:
        declaring = conjunct is None and token.op is Op.EQUAL
        return explain_word(text) or (None if declaring else explain_sign(token.op))
    if document.text[token.span.end : token.span.end + 1] == "[" and token.kind == "operator":
        return _with_named_bound(document, token, conjunct)
    return explain_operator(text, token.op, token.bounds, document)


def _with_named_bound(
    document: Document, token: Token, conjunct: Conjunct | None
) -> Section | None:
    """Inside a definition or a quantifier, the bound may have no one value to explain."""
    nodes = _nodes(conjunct)
    bounds = {
        n.formula.bounds for n in nodes if n.operator and n.operator.start == token.span.start
    }
    if len(bounds) != 1 or token.op is None:
        return None
    [window] = bounds
    return explain_operator(spell(token.op, document.dialect, window), token.op, window, document)


def _nodes(conjunct: Conjunct | None) -> Iterator[Node]:
    return islice(conjunct.tree.walk() if conjunct else (), _MOST_NODES)


def _declared(findings: Findings, token: Token, conjunct: Conjunct | None) -> Section:
    document = findings.document
    meaning = document.names[token.name]
    title = f"{token.name}({', '.join(meaning.parameters)})" if meaning.parameters else token.name
    paragraphs = [excerpt(meaning.summary, _LONGEST_FORMULA)]
    if meaning.kind == "definition":
        uses = {node.formula for node in _nodes(conjunct) if _is_use(node, token)}
        if len(uses) == 1:
            use = uses.pop()
            words = islice(unroll(use, plain_layout(document.dialect, [use])), _LONGEST_FORMULA)
            paragraphs.append(f"Written out here: {excerpt(''.join(words), _LONGEST_FORMULA)}")
    if users := _users(findings, token.name):
        paragraphs.append(f"Used in {users}.")
    return Section(excerpt(title), paragraphs)


def _is_use(node: Node, token: Token) -> bool:
    return node.span.start == token.span.start and node.spelt.span != node.span


def _atom(findings: Findings, name: str) -> Section:
    document = findings.document
    kind = "Activity" if document.language == "decl" else "Atom"
    count = document.atoms[name]
    sentence = f"{kind}, used {'once' if count == 1 else counted(count, 'time')}"
    users = _users(findings, name)
    return Section(excerpt(name), [f"{sentence}: in {users}." if users else f"{sentence}."])


def _users(findings: Findings, name: str) -> str:
    users: dict[Conjunct, None] = {}
    for conjunct in _conjuncts_with(findings.document, name):
        users[conjunct] = None
        if len(users) > _MOST_USERS:
            names = [findings.names.of(user) for user in users][: _MOST_USERS - 1]
            return f"{', '.join(names)} and others"
    return findings.names.listed(list(users)) if users else ""


def _conjuncts_with(document: Document, name: str) -> Iterator[Conjunct]:
    for piece, start in document.pieces():
        if piece.parts and name in piece.atoms:
            for span in piece.occurrences(name, "atom"):
                if conjunct := document.conjunct_at(start + span.start):
                    yield conjunct


def _conjunct(findings: Findings, conjunct: Conjunct) -> Section:
    paragraphs = [describe_conjunct(conjunct, events=findings.document.exclusive)]
    if conjunct.off:
        paragraphs.append("Disabled: it is left out of the check.")
    elif conjunct.fixed:
        paragraphs.append("Fixed: it is always assumed.")
    for outcome in findings.outcomes.values():
        shown = outcome.about(conjunct)[:FEW]
        paragraphs += shown
        if more := len(outcome.membership.get(conjunct, ())) - len(shown):
            paragraphs.append(
                f"{findings.names.of(conjunct)} is in {counted(more, f'more {outcome.noun}')}."
            )
    return Section(excerpt(findings.names.of(conjunct)), paragraphs)
