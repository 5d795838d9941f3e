"""Why a check says nothing: the file asks nothing, or a term defeats the search."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from ltlf_ls.features.prose.conjunct_names import Names, excerpt, requirement_noun
from ltlf_ls.logic.formula import Formula, Op, subformulas
from ltlf_ls.syntax.model import Span

if TYPE_CHECKING:
    from ltlf_ls.syntax.document import Document


class Obstacle(NamedTuple):
    name: str
    """Such as "'x * y' in Area"."""
    span: Span


def why_nothing_is_checked(document: Document) -> str:
    """Empty if something is checked, or if an error says already that it is not."""
    if document.enabled or document.questions or not document.valid:
        return ""
    noun = requirement_noun(document)
    if document.left_out:
        return f"every {noun} is {'disabled or ' if document.disabled else ''}left out"
    return f"every {noun} is disabled" if document.disabled else f"there is no {noun}"


def obstacle_of(document: Document, term: Formula) -> Obstacle:
    """For `Finished.term`. It is placed at the first conjunct that has it."""
    owner = next((c for c in document.enabled if term in subformulas([c.formula])), None)
    conditions = term.op is Op.CONDITIONED
    name = "the conditions" if conditions else f"'{excerpt(document.show(term), 60)}'"
    if owner is None:
        return Obstacle(name, Span(0, 0))
    return Obstacle(
        f"{name} {'of' if conditions else 'in'} {Names(document).of(owner)}", owner.span
    )
