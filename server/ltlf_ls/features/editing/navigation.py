"""The places that belong with the one under the cursor: uses, the definition, partners."""

from __future__ import annotations

from bisect import bisect_left

from ltlf_ls.features.editing import attributes
from ltlf_ls.features.editing.atoms import declaration, first_uses, local_uses
from ltlf_ls.features.results.findings import Findings
from ltlf_ls.syntax.document import Document
from ltlf_ls.syntax.model import Span, Token

MOST_HIGHLIGHTS = 1000


def name_at(document: Document, offset: int) -> Token | None:
    token = document.token_at(offset)
    return token if token and token.kind in ("atom", "label", "parameter") else None


def _uses(document: Document, token: Token) -> list[Span]:
    if token.kind == "atom":
        return document.occurrences(token.name)
    if token.kind == "parameter":
        return local_uses(document, token)
    # A label in the middle of a broken statement is not listed.
    return document.occurrences(token.name, "label") or [token.span]


def references(document: Document, offset: int, with_declaration: bool = True) -> list[Span]:
    if mention := attributes.mention_at(document, offset):
        return attributes.places(document, mention)
    token = name_at(document, offset)
    if token is None:
        return []
    declared = None if with_declaration else declaration(document, token.name)
    return [span for span in _uses(document, token) if span != declared]


def definition(document: Document, offset: int) -> Span | None:
    """A declaration or an `activity` line. Anything else is defined by its first use."""
    if mention := attributes.mention_at(document, offset):
        return attributes.definition(document, mention)
    token = name_at(document, offset)
    if token is None:
        return None
    if token.kind != "atom":
        return _uses(document, token)[0]
    return declaration(document, token.name) or first_uses(document, [token.name])[token.name]


def highlights(findings: Findings, offset: int) -> list[Span]:
    """On an atom, its uses. Elsewhere in a conjunct, the culprits of its findings."""
    document = findings.document
    token, conjunct = name_at(document, offset), document.conjunct_at(offset)
    spans: set[Span] = set()
    if mention := attributes.mention_at(document, offset):
        spans.update(attributes.places(document, mention))
    elif token and token.kind != "label":
        spans.update(_uses(document, token))
    # A conjunct that is only an atom has no other place for the cursor.
    if conjunct and (not spans or conjunct.span in spans):
        for outcome in findings.outcomes.values():
            theirs = outcome.membership.get(conjunct, ())
            spans.update(member.span for finding in theirs for member in outcome.culprits(finding))
    ordered = sorted(spans)
    first = max(bisect_left(ordered, (offset,)) - MOST_HIGHLIGHTS // 2, 0)
    return ordered[first : first + MOST_HIGHLIGHTS]
