"""Snippets with marks: `‸` is the cursor, and `«...»` is a span."""

import re

from ltlf_ls.engine.protocol import Finished
from ltlf_ls.features.editing.outline import symbols_in
from ltlf_ls.syntax.document import parse
from ltlf_ls.syntax.model import apply_edits, insertion
from tests.features.results.checked import told


def read(marked):
    """The document and the cursor's offset. A snippet that starts with `decl:` is a model."""
    language = "decl" if marked.startswith("decl:") else "ltlf"
    text = re.sub("[«»]", "", marked.removeprefix("decl:"))
    return parse(text.replace("‸", ""), language), text.find("‸")


def outline(document):
    return [symbol for placed in document.pieces() for symbol in symbols_in(*placed)]


def checked(document, *cores):
    return told(document, *cores, Finished("inconsistent", "complete"))


def marked_with(document, spans):
    marks = [insertion(at, mark) for span in spans for at, mark in zip(span, "«»", strict=True)]
    return apply_edits(document.text, marks)


def without_cursor(marked):
    return marked.removeprefix("decl:").replace("‸", "")
