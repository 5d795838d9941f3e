"""A file that names no dialect may have been written for a tool whose bare `X` is weak.

Every check of an inconsistent file comes here, so this imports little and parses nothing.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from ltlf_ls.analysis.conflicts.weak_reading import WeakReadingJob
from ltlf_ls.features.results.check_log import problem_of
from ltlf_ls.features.results.diagnostics import Diagnostic
from ltlf_ls.logic.formula import Op

if TYPE_CHECKING:
    from ltlf_ls.syntax.document import Document
    from ltlf_ls.syntax.model import Span

_CORES_TRIED = 5
_MESSAGE = (
    "A bare `X` is read as strong: it is false at the last step. This file would be consistent if"
    " it were weak, as in Spot and Lydia. Say which is meant with `@dialect default`,"
    " `@dialect spot` or `@dialect lydia`."
)


def weak_reading_job(document: Document, cores: Sequence[tuple[int, ...]]) -> WeakReadingJob | None:
    """Answers whether the file is consistent with weak `X`. None if that is plainly no help."""
    if not cores or not document.editable or not document.valid:
        return None
    if document.dialect_named or document.dialect.weak_next:
        return None
    cores = cores[:_CORES_TRIED]
    helps = _bare_next(document, _fixed(document)) or all(_bare_next(document, c) for c in cores)
    if not helps or not _only_bare_next(document):
        return None
    return WeakReadingJob(problem_of(document), tuple(cores))


def weak_reading_diagnostic(document: Document, cores: Sequence[tuple[int, ...]]) -> Diagnostic:
    """For when the job said yes."""
    span = _bare_next(document, [*cores[0], *_fixed(document)])
    assert span is not None
    return Diagnostic("information", "strong-next", span, _MESSAGE)


def _fixed(document: Document) -> list[int]:
    return [index for index, conjunct in enumerate(document.enabled) if conjunct.fixed]


def _bare_next(document: Document, members: Iterable[int]) -> Span | None:
    nodes = (node for member in members for node in document.enabled[member].tree.walk())
    return next((node.operator for node in nodes if node.bare_next), None)


def _only_bare_next(document: Document) -> bool:
    strong = [word for word, op in document.dialect.spellings.items() if op is Op.NEXT]
    if not any(word in document.text for word in strong):
        return True
    nodes = (node for conjunct in document.enabled for node in conjunct.tree.walk())
    return all(node.bare_next for node in nodes if node.formula.op is Op.NEXT)
