"""What every conversion needs: refusals, new names, and the rule of Declare."""

from __future__ import annotations

from collections.abc import Iterable

from ltlf_ls.logic.formula import Formula, Op, atom, atom_names, make, subformulas
from ltlf_ls.syntax.document import Document
from ltlf_ls.syntax.limits import MAX_SIZE
from ltlf_ls.syntax.model import Span
from ltlf_ls.syntax.views import Conjunct
from ltlf_ls.syntax.writing.printer import Layout


class InexpressibleError(ValueError):
    def __init__(self, message: str, span: Span) -> None:
        super().__init__(message)
        self.span = span


def distinct(wanted: list[str], taken: Iterable[str] = ()) -> list[str]:
    """`wanted`, with a number after each that is in use."""
    used, tried = set(taken), dict.fromkeys(wanted, 1)
    names = []
    for base in wanted:
        name = base
        while name in used:
            tried[base] += 1
            name = f"{base}_{tried[base]}"
        used.add(name)
        names.append(name)
    return names


def plain_formulas(conjuncts: list[Conjunct]) -> list[Formula]:
    """Theirs, unless one is a Declare constraint that no formula states exactly."""
    for conjunct in conjuncts:
        formula = conjunct.formula
        if formula.op is Op.CONDITIONED and formula.args[0] is not formula.args[1]:
            message = (
                "No formula states this condition: it has a time window, or relates two events"
                " by an attribute with endless values. Remove it to convert the rest."
            )
            raise InexpressibleError(message, conjunct.span)
    return [c.formula.args[0] if c.formula.op is Op.CONDITIONED else c.formula for c in conjuncts]


def one_activity_a_step(document: Document) -> Formula | None:
    """What a Declare model assumes, if that says anything."""
    names = atom_names(plain_formulas(document.enabled)) if document.exclusive else []
    return make(Op.AT_MOST_ONE, *map(atom, names)) if len(names) > 1 else None


def check_size(roots: list[Formula], layout: Layout) -> None:
    """Writing out repeats arguments, so nested ones can double the text at each level."""
    sizes: dict[Formula, int] = {}
    for node in subformulas(roots):
        size = sum(len(item) if isinstance(item, str) else sizes[item] for item in layout(node))
        sizes[node] = min(size, MAX_SIZE + 1)
    if sum(sizes[root] for root in roots) > MAX_SIZE:
        message = f"Written out for this tool, the file would be over {MAX_SIZE:,} characters."
        raise InexpressibleError(message, Span(0, 0))
