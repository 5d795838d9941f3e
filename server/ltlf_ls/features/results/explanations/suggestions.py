"""A proved weakening as the user is offered it: edits, and a few words on what they do."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from ltlf_ls.analysis.facts import Members, Weakening
from ltlf_ls.analysis.polarity import Place
from ltlf_ls.features.prose.conjunct_names import Names, excerpt
from ltlf_ls.features.results.fixes.shared_text import is_inside
from ltlf_ls.features.results.fixes.weakening_edits import condition_texts, write_weakening
from ltlf_ls.logic.formula import Op
from ltlf_ls.syntax.document import Document
from ltlf_ls.syntax.model import Edit, Span, apply_edits
from ltlf_ls.syntax.writing.printer import spell

_LONGEST_QUOTE = 40


class Suggestion(NamedTuple):
    weakening: Weakening
    edits: tuple[Edit, ...]
    """Empty in a document that cannot be edited."""
    summary: str
    """Such as "change 'X pong' to 'WX pong'"."""
    text: str
    """The conjunct afterwards, without its label."""
    consistent: bool | None = None
    """None if undecided, or if the file has a statement that cannot be read."""
    merit: tuple[int, int] | None = None
    """How many accepted runs then conform, and how many of their violations are gone."""

    @property
    def last_resort(self) -> bool:
        """It merely exploits the first or the last step."""
        return self.weakening.edge is not None

    @property
    def rank(self) -> tuple[int, ...]:
        """The lower, the better, also among the suggestions for different conflicts."""
        (conforming, gone), (*first, loss) = self.merit or (0, 0), self.weakening.rank
        return -conforming, *first, -gone, loss


def suggest(document: Document, weakening: Weakening, core: Members) -> Suggestion | None:
    """None if it cannot be written so that the text means what was proved."""
    if not document.editable:
        return Suggestion(
            weakening, (), _advice(document, weakening), document.show(weakening.result)
        )
    if (edits := write_weakening(document, weakening, core)) is None:
        return None
    directive = [edit for edit in edits if edit.text.startswith("@dialect")]
    own = [edit for edit in edits if edit not in directive]
    conjunct = document.enabled[weakening.part.member]
    summary = _summary(document, weakening, own, core)
    summary += "".join(f" and add {edit.text.strip()}" for edit in directive)
    text = edited_part(document.text, conjunct.tree.span, own)
    if not is_inside(edited := own[0].span, conjunct.outer):
        summary += f" in the definition on line {document.lines.position(edited.start)[0] + 1}"
        text = document.show(weakening.result)
    if others := [document.enabled[member] for member, _ in weakening.others]:
        summary += f", which also weakens {Names(document).listed(others)}"
    return Suggestion(weakening, edits, summary, text)


def _summary(document: Document, weakening: Weakening, edits: list[Edit], core: Members) -> str:
    root, change, text = (
        document.enabled[weakening.part.member].tree,
        weakening.change,
        document.text,
    )
    node = root.at(weakening.part.path)
    if change.exception:
        texts = condition_texts(document, change.exception, core)
        added = "".join(edit.text for edit in edits)
        return _exception(next((written for written in texts if written in added), texts[-1]))
    if change.dropped is not None:
        return _drop(node.children[change.dropped].span.of(text))
    if document.exclusive:
        return f"change it to '{excerpt(edited_part(text, root.span, edits))}'"
    span = node.spelt.span
    if not is_inside(edits[0].span, node.spelt.outer):  # An argument of a definition.
        span = root.span if is_inside(edits[0].span, root.span) else edits[0].span
    elif span.end - span.start > _LONGEST_QUOTE and not change.swapped:
        span = (change.threshold is None and node.operator) or edits[0].span
    return _change(span.of(text), edited_part(text, span, edits))


def _advice(document: Document, weakening: Weakening) -> str:
    """In the default dialect, since the file's own text holds no formula to quote."""
    change = weakening.change
    old = Place(document.enabled[weakening.part.member].formula).at(weakening.part.path).formula
    new = change.formula
    if change.exception:
        return _exception(document.show(change.exception))
    if change.dropped is not None:
        return _drop(document.show(old.args[change.dropped]))
    operator_only = old.args == new.args and old.op is not Op.TEMPLATE
    if operator_only and len(document.show(old)) > _LONGEST_QUOTE:
        return _change(spell(old.op, bounds=old.bounds), spell(new.op, bounds=new.bounds))
    return _change(document.show(old), document.show(new))


def _exception(condition: str) -> str:
    return f"add the exception 'unless {excerpt(condition, 2 * _LONGEST_QUOTE)}'"


def _drop(operand: str) -> str:
    return f"drop '{excerpt(operand, _LONGEST_QUOTE)}'"


def _change(old: str, new: str) -> str:
    return f"change '{excerpt(old)}' to '{excerpt(new)}'"


def edited_part(text: str, span: Span, edits: Iterable[Edit]) -> str:
    """What those of `edits` that lie within `span` make of it."""
    inside = [Edit(where.moved(-span.start), new) for where, new in edits if is_inside(where, span)]
    return apply_edits(span.of(text), inside).strip()
