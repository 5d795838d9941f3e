"""A file with only bare `X` does not say whether it is strong. This fix makes it weak."""

from __future__ import annotations

from ltlf_ls.syntax.document import Document, parse
from ltlf_ls.syntax.formats.dialects import DIALECTS
from ltlf_ls.syntax.incremental import choose_mode
from ltlf_ls.syntax.lines import line_ending
from ltlf_ls.syntax.model import Edit, Fix, insertion


def declare_weak_next(document: Document) -> Fix:
    """Make bare `X` weak and change nothing else: name a dialect if one does, else write `WX`."""
    wanted = _meaning(document.read_as(choose_mode(document.language, None, strong_next=True)))
    for dialect in DIALECTS.values():
        line = f"@dialect {dialect.name}"
        if dialect.weak_next and _meaning(parse(document.text, dialect=dialect.name)) == wanted:
            edit = insertion(0, line + line_ending(document.text))
            return Fix(f"Add {line}, where a bare X is weak", (edit,))
    text, edits, done = document.text, [], -1
    for conjunct in document.conjuncts:
        for span in (node.operators[0] for node in conjunct.tree.walk() if node.bare_next):
            # `WX` cannot be glued to other operators, as `X` is in `GXF`.
            before = " " * (span.start != done and text[span.start - 1 : span.start].isalpha())
            after = " " * text[span.end : span.end + 1].isalpha()
            edits.append(Edit(span, f"{before}W{span.of(text)}{after}"))
            done = span.end
    return Fix("Change every bare X to WX", tuple(edits))


def _meaning(document: Document) -> object:
    return [(c.span, c.formula, c.off, c.fixed) for c in document.conjuncts]
