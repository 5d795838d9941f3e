"""What the language's own words mean, for hover, completion and signature help."""

from __future__ import annotations

from typing import NamedTuple

from ltlf_ls.features.prose.conjunct_names import counted
from ltlf_ls.features.prose.english import MEANINGS, describe
from ltlf_ls.logic.formula import Bounds, Op, atom
from ltlf_ls.logic.sugar import unfold
from ltlf_ls.logic.templates import TEMPLATES
from ltlf_ls.syntax.document import Document
from ltlf_ls.syntax.formats.dialects import DIALECTS
from ltlf_ls.syntax.writing.printer import show

_LARGEST_SHOWN_COUNT = 3


class Section(NamedTuple):
    """All of it is plain text."""

    title: str
    paragraphs: list[str]
    code: str = ""
    """A formula to show beside the title. It never holds a user's text."""


DIRECTIVES = {
    "@off": "Leaves the conjunct or group after it out of the check. Its text is kept.",
    "@fixed": "The conjunct or group after it is always assumed, and never offered for disabling.",
    "@dialect": "Names the tool whose reading of operators and precedence this file follows.",
}


def explain_directive(text: str, dialect: str = "") -> Section:
    name = next(name for name in DIRECTIVES if name in text)
    return Section(name, [DIRECTIVES[name], *([explain_dialect(dialect)] if dialect else [])])


def explain_dialect(name: str) -> str:
    weak = DIALECTS[name].weak_next
    return f"In {name}, a bare X is {'weak: true' if weak else 'strong: false'} at the last step."


def explain_operator(text: str, op: Op, bounds: Bounds | None, document: Document) -> Section:
    title, example, meaning = MEANINGS[op]
    paragraphs = [_bounded(op, *bounds) if bounds else meaning]
    if op is Op.WEAK_NEXT and text[0] in document.dialect.bare_next:
        why = f"in {document.dialect.name}" if document.dialect_named else "as this file uses X[!]"
        paragraphs.append(f"A bare X is weak {why}. X[!] is the strong next.")
    if example == op.value:
        return Section(title, paragraphs)
    return Section(title, paragraphs, f"a {text} b" if example.endswith("b") else _before_a(text))


def _before_a(text: str) -> str:
    return f"{text} a" if text[0].isalpha() else f"{text}a"


def _bounded(op: Op, low: int, high: int) -> str:
    strong = op in (Op.NEXT, Op.EVENTUALLY)
    if low == high:
        ending = "False" if strong else "True"
        return f'"a" holds {counted(low, "step")} from now. {ending} if the trace ends sooner.'
    window = f"{low:,} to {high:,} steps from now"
    if strong:
        return f'"a" holds at some step {window}. That step must exist.'
    return f'"a" holds at every step {window}, as far as the trace goes.'


def explain_template(name: str, bounds: Bounds | None, document: Document) -> Section:
    template = TEMPLATES[name]
    count = bounds[0] if bounds else 1
    call = template(*map(atom, "ab"[: template.arity]), count=count)
    formula = show(unfold(call), document.dialect) if count <= _LARGEST_SHOWN_COUNT else ""
    return Section(template.title, [describe(call, events=document.exclusive)], formula)
