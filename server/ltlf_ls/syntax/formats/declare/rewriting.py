"""The edits that turn a constraint with a time window or a relation into a weaker one."""

from __future__ import annotations

from collections.abc import Iterator

from ltlf_ls.logic.events import UNITS, constraint_of
from ltlf_ls.logic.formula import Formula, Op
from ltlf_ls.logic.templates import TEMPLATES
from ltlf_ls.syntax.document import Document
from ltlf_ls.syntax.formats.declare.constraints import Written
from ltlf_ls.syntax.formats.declare.lines import LinePiece
from ltlf_ls.syntax.model import Edit, Span
from ltlf_ls.syntax.writing.printer import show_number


def rewritings(document: Document, span: Span, new: Formula) -> Iterator[list[Edit]]:
    """Guesses at how the constraint at `span` becomes `new`. The caller reads each back."""
    *_, (line, start) = document.pieces(Span(span.start, span.start))
    written = line.says if isinstance(line, LinePiece) else None
    if not isinstance(written, Written):
        return
    constraint = constraint_of(new) if new.op is Op.CONDITIONED else None
    template = TEMPLATES[constraint.template if constraint else new.name]
    if template is not written.template:
        yield [Edit(written.title.moved(start), template.title)]
    elif written.time and constraint and constraint.window not in (None, written.time.window):
        assert constraint.window is not None
        unit = min(written.time.unit.lower(), constraint.window.unit, key=UNITS.__getitem__)
        ends = [show_number(end / UNITS[unit]) for end in constraint.window]
        yield [Edit(written.time.span.moved(start), ",".join([*ends, unit]))]
    else:
        slots = [slot.span for slot in (written.time, written.target) if slot]
        yield from ([Edit(slot.moved(start), "")] for slot in slots)
