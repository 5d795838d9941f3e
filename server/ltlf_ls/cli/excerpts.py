"""Messages as a compiler prints them: the place, the message, and the lines it is about."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Iterator

from ltlf_ls.cli.inputs import shown_path
from ltlf_ls.cli.terminal import Painter, harmless, tell
from ltlf_ls.features.prose.conjunct_names import Names, as_written, excerpt, joined, width
from ltlf_ls.features.results.diagnostics import Diagnostic, Link
from ltlf_ls.specification import Specification
from ltlf_ls.syntax.lines import LineIndex
from ltlf_ls.syntax.model import Span
from ltlf_ls.syntax.views import Conjunct

_WIDEST = 100
_CONTEXT = 20
_MOST_LINES = 5


class Excerpts:
    """Each method returns whole lines."""

    def __init__(self, specification: Specification, paint: Painter) -> None:
        self.paint = paint
        self.path = harmless(shown_path(specification.path))
        component = specification.component
        self.title = self.path if component is None else f"{self.path}: {harmless(component)}"
        """What its verdict is about."""
        self._specification = specification
        self._names = Names(specification.document)
        document = specification.document
        self._lines = LineIndex("") if document.refusal else document.lines
        self._gutter = len(str(len(self._lines.starts))) + 2

    def diagnostic(self, diagnostic: Diagnostic) -> str:
        has_place = diagnostic is not self._specification.failure and diagnostic.code != "crashed"
        span = diagnostic.span if has_place else None
        parts = [
            self.heading(diagnostic.severity, span, f"{diagnostic.message} [{diagnostic.code}]")
        ]
        if span is not None and span.end:
            parts.append(self.excerpt(span, diagnostic.severity, not self._name_of(span)))
        for related, message in diagnostic.related[: diagnostic.main]:
            # A note such as "Caused by Shut" says no more than the line that follows it.
            name = self._name_of(related)
            if not name or not message.endswith(name):
                parts += [self.note("note", message), self.excerpt(related, "hint")]
            elif related != span:
                parts.append(self.excerpt(related, "hint"))
        parts += map(self.link, diagnostic.links)
        if diagnostic.main is not None and (rest := diagnostic.related[diagnostic.main :]):
            names = [self._name_of(span) for span, _ in rest]
            parts.append(self.note(rest[0][1].partition(":")[0].lower(), joined(names)))
        parts += [self.note("help", fix.title) for fix in diagnostic.fixes]
        return "".join(parts)

    def heading(self, severity: str, span: Span | None, message: str) -> str:
        return f"{self.prefix(severity, span)}{harmless(message)}\n"

    def prefix(self, severity: str, span: Span | None) -> str:
        place = (self.path, *self._specification.place(span.start)) if span else (self.path,)
        where = self.paint("strong", ":".join(map(str, place)) + ":")
        word = "note" if severity == "information" else severity
        return f"{where} {self.paint(severity, word + ':')} "

    def note(self, kind: str, message: str) -> str:
        return f"{' ' * self._gutter} {self.paint('margin', '=')} {kind}: {harmless(message)}\n"

    def link(self, link: Link) -> str:
        return self.note(harmless(f"{link.path}:{link.line}"), link.message)

    def excerpt(self, span: Span, severity: str, always_mark: bool = False) -> str:
        """The span is underlined where it is only a part of what is shown."""
        first = self._lines.line(span.start)
        document = self._specification.document
        if not document.editable and (conjunct := document.conjunct_at(span.start)):
            return self._requirement(first, conjunct)
        last = self._lines.line(max(span.end - 1, span.start))
        numbers: Iterable[int | None] = range(first, last + 1)
        if last - first >= _MOST_LINES:
            numbers = [*range(first, first + _MOST_LINES - 2), None, last]
        rows: list[str] = []
        for number in numbers:
            if number is None:
                rows.append(self._row("", "…"))
            else:
                rows += self._line(number, span, severity, always_mark)
        return "".join(rows)

    def _name_of(self, span: Span) -> str:
        """Empty unless the span is a whole conjunct."""
        conjunct = self._specification.document.conjunct_at(span.start)
        return self._names.of(conjunct) if conjunct and conjunct.span == span else ""

    def _requirement(self, number: int, conjunct: Conjunct) -> str:
        """In its author's words: the file itself is JSON or a table, which nobody wrote."""
        from textwrap import wrap

        words = excerpt(as_written(self._specification.document, conjunct), _WIDEST * _MOST_LINES)
        first, *more = wrap(f"{conjunct.label}: {words}" if conjunct.label else words, _WIDEST) or [
            ""
        ]
        rows = [(str(number + 1), first), *[("", f"  {line}") for line in more]]
        return "".join([self._row(margin, harmless(text)) for margin, text in rows])

    def _line(self, number: int, span: Span, severity: str, always_mark: bool) -> Iterator[str]:
        text = self._lines.text
        left, right = self._lines.line_span(number)
        start, end = min(max(span.start, left), right), min(span.end, right)
        opening = closing = ""
        if right - left > _WIDEST:
            if start - left > _CONTEXT and end - left > _WIDEST:
                left, opening = start - _CONTEXT, "…"
            if right - left > _WIDEST:
                right, closing = left + _WIDEST, "…"
                end = min(end, right)
        before = opening + _visible(text[left:start])
        inside = _visible(text[start:end])
        after = _visible(text[end:right]) + closing
        yield self._row(str(number + 1), f"{before}{inside}{after}".rstrip())
        if always_mark or before.strip() or after.strip(" ;|…"):
            marks = self.paint(severity, "^" * max(width(inside), 1))
            yield self._row("", " " * width(before) + marks)

    def _row(self, number: str, text: str) -> str:
        return f"{self.paint('margin', f'{number:>{self._gutter}} |')} {text}\n"


def complain_about(specification: Specification, diagnostics: Iterable[Diagnostic]) -> None:
    """On standard error."""
    tell("".join(map(Excerpts(specification, Painter(sys.stderr)).diagnostic, diagnostics)))


def _visible(text: str) -> str:
    return harmless(text.replace("\t", "    "))
