"""A proved weakening as the user is offered it: edits, and a few words on what they do."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from ltlf_ls.analysis.facts import Members, Weakening
from ltlf_ls.analysis.polarity import Place
from ltlf_ls.features.prose.conjunct_names import Names, excerpt
from ltlf_ls.features.results.fixes.fretish import rewording
from ltlf_ls.features.results.fixes.shared_text import is_inside, site_of
from ltlf_ls.features.results.fixes.weakening_edits import condition_texts, write_weakening
from ltlf_ls.logic.formula import Formula, Op
from ltlf_ls.syntax.document import Document
from ltlf_ls.syntax.model import Edit, Span, apply_edits
from ltlf_ls.syntax.writing.printer import spell

_LONGEST_QUOTE = 40
_WHEN = {Op.NEXT: " then", Op.WEAK_NEXT: " then", Op.EVENTUALLY: " meanwhile"}
_LEAVES = {
    "foresight": ", though it then needs foresight",
    "starved": ", though it can then be starved",
    None: "",
}


class Suggestion(NamedTuple):
    weakening: Weakening
    edits: tuple[Edit, ...]
    """Empty in a document that cannot be edited."""
    summary: str
    """Such as "change 'X pong' to 'WX pong'"."""
    text: str
    """The conjunct afterwards, without its label. Of a FRET export, mostly its sentence."""
    consistent: bool | None = None
    """None if undecided, or if the file has a statement that cannot be read."""
    merit: tuple[int, int] | None = None
    """How many accepted runs then conform, and how many of their violations are gone."""
    condition: str = ""
    """Of an exception that changes nothing else."""

    @property
    def last_resort(self) -> bool:
        return self.weakening.last_resort

    @property
    def rank(self) -> tuple[int, ...]:
        """The lower, the better, also among the suggestions for different conflicts."""
        (conforming, gone), (*first, loss) = self.merit or (0, 0), self.weakening.rank
        return -conforming, *first, -gone, loss

    @property
    def winner(self) -> int | None:
        """The member to which the edited one gives way, if that is all that the edit does."""
        plain = self.condition and not self.weakening.disguise
        return self.weakening.change.winner if plain else None

    @property
    def drawback(self) -> str:
        """To follow the summary: ", which leaves it redundant"."""
        if disguise := self.weakening.disguise:
            return f", which leaves it {disguise}, much as disabling it would"
        return _LEAVES[self.weakening.leaves]


def suggest(document: Document, weakening: Weakening, core: Members) -> Suggestion | None:
    """None if it cannot be written so that the text means what was proved."""
    if not document.editable:
        return _advice(document, weakening)
    if (edits := write_weakening(document, weakening, core)) is None:
        return None
    directive = [edit for edit in edits if edit.text.startswith("@dialect")]
    own = [edit for edit in edits if edit not in directive]
    conjunct, condition = document.enabled[weakening.part.member], ""
    if exception := weakening.change.exception:
        texts, added = condition_texts(document, exception, core), own[-1].text
        condition = next((written for written in texts if written in added), texts[0])
        condition = excerpt(condition, 2 * _LONGEST_QUOTE)
    summary = _exception(condition) if condition else _summary(document, weakening, own)
    more = "".join(f" and add {edit.text.strip()}" for edit in directive)
    text = edited_part(document.text, conjunct.tree.span, own)
    if not is_inside(edited := own[0].span, conjunct.outer):
        more += f" in the definition on line {document.lines.position(edited.start)[0] + 1}"
        text = document.show(weakening.result, named=False)
    if others := [document.enabled[member] for member, _ in weakening.others]:
        more += f", which also weakens {Names(document).listed(others)}"
    condition = "" if more or not condition else condition + _when(conjunct.formula, weakening)
    return Suggestion(weakening, edits, summary + more, text, condition=condition)


def _when(formula: Formula, weakening: Weakening) -> str:
    """An exception inside a delayed response is not about the step of the trigger."""
    around = Place(formula).at(weakening.part.path).parent
    return _WHEN.get(around.formula.op, "") if around else ""


def _summary(document: Document, weakening: Weakening, edits: list[Edit]) -> str:
    root, text = document.enabled[weakening.part.member].tree, document.text
    change, node = weakening.change, root.at(weakening.part.path)
    if change.dropped is not None:
        return _drop(node.children[change.dropped].span.of(text))
    if document.exclusive:
        return f"change it to '{excerpt(edited_part(text, root.span, edits))}'"
    span = node.spelt.span
    if change.delayed:
        span = site_of(node).span
    elif not is_inside(edits[0].span, node.spelt.outer):  # An argument of a definition.
        span = root.span if is_inside(edits[0].span, root.span) else edits[0].span
    elif span.end - span.start > _LONGEST_QUOTE and not change.swapped:
        span = (change.threshold is None and node.operator) or edits[0].span
    return _change(span.of(text), edited_part(text, span, edits))


def _advice(document: Document, weakening: Weakening) -> Suggestion:
    """As a change to FRET's sentence if it can be, and else to the formula that was checked."""
    change, conjunct = weakening.change, document.enabled[weakening.part.member]
    old, new = Place(conjunct.formula).at(weakening.part.path).formula, change.formula
    condition = (
        excerpt(document.show(change.exception), 2 * _LONGEST_QUOTE) if change.exception else ""
    )
    if reworded := document.language == "fret" and rewording(document, weakening):
        sentence = conjunct.sentence.replace(*reworded)
        return Suggestion(weakening, (), _change(*reworded), sentence, condition=condition)
    if condition:
        summary = _exception(condition)
    elif change.dropped is not None:
        summary = _drop(document.show(old.args[change.dropped]))
    elif old.args == new.args and old.op is not Op.TEMPLATE and document.show(old)[_LONGEST_QUOTE:]:
        summary = _change(spell(old.op, bounds=old.bounds), spell(new.op, bounds=new.bounds))
    else:
        summary = _change(document.show(old), document.show(new))
    summary += " in its formula" * (document.language == "fret")
    return Suggestion(weakening, (), summary, document.show(weakening.result), condition=condition)


def _exception(condition: str) -> str:
    return f"add the exception 'unless {condition}'"


def _drop(operand: str) -> str:
    return f"drop '{excerpt(operand, _LONGEST_QUOTE)}'"


def _change(old: str, new: str) -> str:
    return f"change '{excerpt(old)}' to '{excerpt(new)}'"


def edited_part(text: str, span: Span, edits: Iterable[Edit]) -> str:
    """What those of `edits` that lie within `span` make of it."""
    inside = [Edit(where.moved(-span.start), new) for where, new in edits if is_inside(where, span)]
    return apply_edits(span.of(text), inside).strip()
