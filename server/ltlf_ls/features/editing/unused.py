"""The lint for a declaration that nothing uses. It needs no solver."""

from __future__ import annotations

from ltlf_ls.features.editing.intended import is_intended, mark_as_intended
from ltlf_ls.syntax.document import Document
from ltlf_ls.syntax.model import Edit, Fix, Notice, Span
from ltlf_ls.syntax.names import shown
from ltlf_ls.syntax.parser.piece import FormulaPiece


def unused_notices(document: Document) -> list[Notice]:
    """In source order. A use in a disabled statement counts."""
    # Without its only declaration, a file's `=` would no longer compare.
    removable = sum(piece.compares for piece, _ in document.pieces()) > 1
    return [
        _notice(document, piece, start, index, removable)
        for piece, start in (document.pieces() if document.names else ())
        if isinstance(piece, FormulaPiece)
        for index, (name, *_) in enumerate(piece.declared)
        if document.atoms.get(name.text, 0) < 2 and not _is_indexed(document, name.text)
        if not is_intended(document, "unused", name.span.moved(start))
    ]


def _is_indexed(document: Document, name: str) -> bool:
    """Whether it is declared in quotes, as `"at[r1]"`, and may be used without."""
    return name.partition("[")[0] in document.atoms and "[" in name


def _notice(
    document: Document, piece: FormulaPiece, start: int, index: int, removable: bool
) -> Notice:
    name, fixes = piece.declared[index].name, []
    if removable and len(piece.declared) == 1 and piece.span:
        span = piece.span.moved(start)
        last = document.lines.line(span.end)
        alone = document.lines.line_span(last).end == span.end and last + 1 < len(
            document.lines.starts
        )
        if alone and not document.lines.position(span.start)[1]:
            span = Span(span.start, document.lines.starts[last + 1])
        fixes.append(Fix(f"Remove the declaration of {name.text}", (Edit(span, ""),)))
    if document.editable:
        fixes.append(mark_as_intended(document, "unused", name.span.moved(start)))
    message = f"{shown(name.text)} is declared, but never used."
    return Notice("warning", "unused", name.span.moved(start), message, tuple(fixes))
