"""Writes a specification in the default dialect, or in only what another tool's grammar reads."""

from __future__ import annotations

from ltlf_ls.syntax.document import Document
from ltlf_ls.syntax.formats.dialects import DEFAULT, find_dialect
from ltlf_ls.syntax.writing.converting.common import InexpressibleError
from ltlf_ls.syntax.writing.converting.to_default import write_default
from ltlf_ls.syntax.writing.converting.to_tool import new_names, write_for_tool

__all__ = ["InexpressibleError", "convert", "renamed_atoms"]


def convert(document: Document, dialect: str) -> str:
    """Equivalent to the enabled conjuncts, up to `renamed_atoms`. Raises `InexpressibleError`."""
    target = find_dialect(dialect)
    for notice in document.notices:
        if notice.severity == "error":
            raise InexpressibleError(notice.message, notice.span)
    if target is not DEFAULT:
        return write_for_tool(document, target)
    if document.language == "fret":
        from ltlf_ls.syntax.writing.converting.from_fret import write_component

        return write_component(document)
    return write_default(document)


def renamed_atoms(document: Document, dialect: str) -> dict[str, str]:
    """The atoms that the tool cannot spell, with the names that `convert` gives them."""
    target = find_dialect(dialect)
    return {} if target is DEFAULT else new_names(document, target)
