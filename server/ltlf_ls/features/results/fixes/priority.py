"""One fix for a group of clashes: a definition of what wins, and an exception in each loser."""

from __future__ import annotations

import re
from functools import lru_cache
from itertools import count
from typing import NamedTuple

from ltlf_ls.analysis.facts import Priority
from ltlf_ls.analysis.idioms import names_in
from ltlf_ls.features.prose.conjunct_names import Names, counted, excerpt
from ltlf_ls.features.results.fixes.offers import newline_of
from ltlf_ls.features.results.fixes.weakening_edits import means, write_weakening
from ltlf_ls.logic.formula import Op
from ltlf_ls.syntax.document import Document
from ltlf_ls.syntax.model import Edit, Span, apply_edits, insertion

_WIDTH = 100
_MOST_NAMED = 3


class Proposal(NamedTuple):
    title: str
    is_plain: bool
    """It is one rule's exception for one other."""
    definition: str
    """The line that it adds, if any."""
    edits: tuple[Edit, ...]
    """Empty in a document that cannot be edited."""


@lru_cache(maxsize=4)  # Each finding of the group asks.
def propose(document: Document, priority: Priority) -> Proposal | None:
    """None if it cannot be written so that the text means what was proved."""
    condition, definition = document.show(priority.condition), ""
    alike = [e.part.member for e in priority.edits if e.change.exception is priority.condition]
    worth_a_name = priority.condition.op is Op.OR and len(alike) * len(priority.winners) > 2
    if document.editable and worth_a_name and " " in condition:
        name = _unused_name(document, priority)
        condition, definition = name, f"@define {name} = {condition}"
    edits = _edits(document, priority, definition) if document.editable else ()
    if edits is None:
        return None
    names, enabled = Names(document), document.enabled
    winners = names.listed([enabled[member] for member in priority.winners])
    if len(priority.winners) > _MOST_NAMED:
        winners = f"the {len(priority.winners)} rules for {document.show(priority.target)}"
    clauses = []
    if alike:
        losers = names.listed([enabled[member] for member in alike])
        losers = counted(len(alike), "other rule") if len(alike) > _MOST_NAMED else losers
        clauses.append(f"{losers} {'apply' if alike[1:] else 'applies'} unless {condition}")
    for edit in priority.edits:
        if edit.part.member not in alike and (own := edit.change.exception):
            name = names.of(enabled[edit.part.member])
            clauses.append(f"{name}{'' if clauses else ' applies'} unless {document.show(own)}")
    title = f"Let {winners} win: {excerpt(', and '.join(clauses))}"
    return Proposal(title, len(priority.edits) == len(priority.winners) == 1, definition, edits)


def _unused_name(document: Document, priority: Priority) -> str:
    """`fault_condition` for the target `mode = fault`."""
    target = priority.target
    valued = target.op is Op.EQUAL and target.args[1].op is Op.SYMBOL
    word = target.args[1].name if valued else names_in([target])[0]
    stem = re.sub(r"\W+|^(?=\d)", "_", "no_" * (target.op is Op.NOT) + word).lower() + "_condition"
    return next(name for at in count(1) if (name := stem + str(at) * (at > 1)) not in document.text)


def _edits(document: Document, priority: Priority, definition: str) -> tuple[Edit, ...] | None:
    """The exceptions are written for the text that has the definition, so that they can name it."""
    newline, start = newline_of(document.text), _above_the_rules(document)
    if len(definition) > _WIDTH:
        operands = [document.show(arg) for arg in priority.condition.args]
        definition = definition.partition(" = ")[0] + " = " + f"{newline}    | ".join(operands)
    lead = insertion(start, definition and definition + 2 * newline)
    defined, edits = document.edit(*lead), [lead] * bool(definition)
    for weakening in priority.edits:
        if (own := write_weakening(defined, weakening)) is None:
            return None
        edits += [Edit(span.moved(-len(lead.text)), text) for span, text in own]
    edited = document.edit(Span(0, len(document.text)), apply_edits(document.text, edits))
    changed = tuple([(edit.part.member, edit.result) for edit in priority.edits])
    return tuple(edits) if means(edited, document, changed) else None


def _above_the_rules(document: Document) -> int:
    """The start of the first conjunct's line, or of the comments right above it."""
    lines = document.lines
    line, _ = lines.position(document.enabled[0].span.start)
    while line and lines.line_span(line - 1).of(document.text).lstrip().startswith(("#", "//")):
        line -= 1
    return lines.line_span(line).start
