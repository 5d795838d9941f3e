"""The comment `# @intended CODE`, which answers a lint. Other tools see only a comment.

It counts on any line of the lint's text, and on the comment lines right above it.
"""

from __future__ import annotations

import re

from ltlf_ls.syntax.comments import INTENDED
from ltlf_ls.syntax.document import Document
from ltlf_ls.syntax.lines import line_ending
from ltlf_ls.syntax.model import Fix, Span, insertion

_MARK = re.compile(rf"(?:#|//)\s*{INTENDED}[ \t]+([\w-]+(?:[ \t]*,[ \t]*[\w-]+)*)")
_COMMENT_LINE = re.compile(r"\s*(?:#|//)(?!\s*@off\b)")


def is_intended(document: Document, code: str, span: Span) -> bool:
    if not document.editable:
        return False
    lines, text = document.lines, document.text
    first = lines.line(span.start)
    while first and _COMMENT_LINE.match(text, *lines.line_span(first - 1)):
        first -= 1
    start, end = lines.starts[first], lines.line_at(span.end).end
    if text.find(INTENDED, start, end) < 0:  # Far quicker, where a whole file is one line.
        return False
    marks = _MARK.finditer(text, start, end)
    return any(code in re.split(r"[\s,]+", mark[1]) for mark in marks)


def mark_as_intended(document: Document, code: str, span: Span) -> Fix:
    mark, lines = f"# {INTENDED} {code}", document.lines
    if document.language == "decl":  # Other tools take only a whole line for a comment.
        edit = insertion(lines.line_at(span.start).start, mark + line_ending(document.text))
    else:
        edit = insertion(lines.line_at(span.end).end, f"  {mark}")
    return Fix(f"Mark as intended ({code})", (edit,))
