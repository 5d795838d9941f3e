"""What is said about the text under the pointer: the word itself, and then its conjunct."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from ltlf_ls.features.prose.conjunct_names import counted, excerpt
from ltlf_ls.features.prose.english import describe
from ltlf_ls.features.prose.operator_help import (
    Section,
    explain_directive,
    explain_operator,
    explain_template,
)
from ltlf_ls.features.results.findings import Findings
from ltlf_ls.syntax.model import Span, Token
from ltlf_ls.syntax.views import Conjunct

_MOST_CONFLICTS = 5
_MOST_USERS = 6


class Hover(NamedTuple):
    span: Span
    sections: list[Section]


def hover(findings: Findings, offset: int) -> Hover | None:
    document = findings.document
    token, conjunct = document.token_at(offset), document.conjunct_at(offset)
    if token and token.kind == "comment":
        return None
    word = token and _word(findings, token)
    whole = [_conjunct(findings, conjunct)] if conjunct else []
    if token and word:
        return Hover(token.span, [word, *whole])
    if conjunct is None:
        return None
    # Some clients drop a hover whose range does not hold the pointer, which may be on a `(`.
    start, end = conjunct.outer
    return Hover(Span(min(start, offset), max(end, offset)), whole)


def _word(findings: Findings, token: Token) -> Section | None:
    document = findings.document
    text = token.span.of(document.text)
    if token.kind == "atom":
        return _atom(findings, token.name)
    if token.kind == "template":
        return explain_template(token.name, token.bounds, document)
    if token.kind == "directive":
        return explain_directive(text, token.name)
    return explain_operator(text, token.op, token.bounds, document) if token.op else None


def _atom(findings: Findings, name: str) -> Section:
    document = findings.document
    kind = "Activity" if document.language == "decl" else "Atom"
    count = document.atoms[name]
    sentence = f"{kind}, used {'once' if count == 1 else counted(count, 'time')}"
    users: dict[Conjunct, None] = {}
    for conjunct in _users(findings, name):
        users[conjunct] = None
        if len(users) > _MOST_USERS:
            names = [findings.names.of(user) for user in users][: _MOST_USERS - 1]
            return Section(excerpt(name), [f"{sentence}: in {', '.join(names)} and others."])
    if users:
        sentence += f": in {findings.names.listed(list(users))}"
    return Section(excerpt(name), [f"{sentence}."])


def _users(findings: Findings, name: str) -> Iterator[Conjunct]:
    document = findings.document
    for piece, start in document.pieces():
        if piece.parts and name in piece.atoms:
            for span in piece.occurrences(name, "atom"):
                if conjunct := document.conjunct_at(start + span.start):
                    yield conjunct


def _conjunct(findings: Findings, conjunct: Conjunct) -> Section:
    paragraphs = [describe(conjunct.formula, events=findings.document.exclusive)]
    if conjunct.off:
        paragraphs.append("Disabled: it is left out of the check.")
    elif conjunct.fixed:
        paragraphs.append("Fixed: it is always assumed.")
    conflicts = findings.conflicts_of(conjunct)
    for conflict in conflicts[:_MOST_CONFLICTS]:
        paragraphs.append(findings.message(conflict, conflict.members.index(conjunct)))
    if len(conflicts) > _MOST_CONFLICTS:
        paragraphs.append(f"And {counted(len(conflicts) - _MOST_CONFLICTS, 'more conflict')}.")
    return Section(excerpt(findings.names.of(conjunct)), paragraphs)
