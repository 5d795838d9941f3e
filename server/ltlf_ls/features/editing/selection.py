"""Ever larger pieces of syntax around a place, for "expand selection"."""

from __future__ import annotations

from ltlf_ls.syntax.document import Document
from ltlf_ls.syntax.model import Span

MOST_STEPS = 50
"""Each is nested in the next one's JSON, and parsers give up on deep nesting."""
_OUTERMOST = 5


def selections(document: Document, offset: int) -> list[Span]:
    """Innermost first. Each holds the one before, and the last is the whole text."""
    spans = [Span(0, len(document.text))]
    if statement := document.statement_at(offset):
        spans.append(statement.span)
        spans += [conjunct.span for conjunct in document.conjuncts_in(Span(offset, offset))[-1:]]
        for node in statement.tree.around(offset) if statement.tree else ():
            spans += [node.outer, node.span]
    if (token := document.token_at(offset)) and token.kind != "punctuation":
        spans.append(token.span)

    chain: list[Span] = []
    for span in sorted(set(spans), key=lambda span: (span.start, -span.end)):
        if span.start <= offset <= span.end and (not chain or span.end <= chain[-1].end):
            chain.append(span)
    del chain[_OUTERMOST : _OUTERMOST - MOST_STEPS]
    return chain[::-1]
