"""What the language's own words mean, for hover, completion and signature help."""

from __future__ import annotations

from typing import NamedTuple

from ltlf_ls.features.prose.conjunct_names import counted
from ltlf_ls.features.prose.english import MEANINGS, describe
from ltlf_ls.logic.formula import Bounds, Op, atom
from ltlf_ls.logic.operators import PAST, STRONG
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
    "@input": "Declares variables that the environment sets. Without a type, they are Booleans.",
    "@output": "Declares variables that the system sets. Without a type, they are Booleans.",
    "@var": "Declares variables of no stated role: bool, int, real, a range or a set.",
    "@const": "Names a number, a value, a set or a range.",
    "@define": "Names a formula or a term. It may have parameters.",
    "@function": "Declares real-valued functions of which nothing is known.",
    "@scenario": "Some trace of the specification must do this. It is checked alone.",
    "@assert": "Every trace of the specification must do this. It is checked alone.",
    "@accept": "The runs in this file must conform. Its path may be a pattern.",
    "@reject": "The runs in this file must not conform. Its path may be a pattern.",
    "@off": "Leaves the conjunct or group after it out of the check. Its text is kept.",
    "@fixed": "The conjunct or group after it is always assumed, and never offered for disabling.",
    "@dialect": "Names the tool whose reading of operators and precedence this file follows.",
}


# By spelling: a title, an example and the meaning.
WORDS = {
    "rose": ("Rose", "rose(a)", '"a" holds, and did not a step before, or this is the first step.'),
    "fell": ("Fell", "fell(a)", '"a" does not hold, and did a step before.'),
    "exactly_one": ("Exactly one", "exactly_one(a, b)", "Exactly one of the formulas holds."),
    "at_most_one": ("At most one", "at_most_one(a, b)", "No two of the formulas hold together."),
    "prev": ("Previous value", "prev(x, first)", '"x" one step ago, or "first" at the first step.'),
    "abs": ("Absolute value", "abs(x)", '"x" without its sign.'),
    "floor": ("Floor", "floor(x)", '"x" rounded down to a whole number.'),
    "min": ("Minimum", "min(x, y)", "The least of the numbers."),
    "max": ("Maximum", "max(x, y)", "The greatest of the numbers."),
    "forall": ("For all", "forall x in set: a", '"a" holds for each element of the set.'),
    "exists": ("Exists", "exists x in set: a", '"a" holds for some element of the set.'),
    "if": ("Choice", "if a then x else y", '"x" at a step where "a" holds, and otherwise "y".'),
}
RELATIONS = {
    Op.EQUAL: ("Equals", "Both sides have the same value at this step."),
    Op.UNEQUAL: ("Differs from", "The sides have different values at this step."),
    Op.LESS: ("Less than", "The left number is the smaller at this step."),
    Op.AT_MOST: ("At most", "The left number is not the greater at this step."),
    Op.GREATER: ("Greater than", "The left number is the greater at this step."),
    Op.AT_LEAST: ("At least", "The left number is not the smaller at this step."),
    Op.MEMBER: ("Is one of", "The value is an element of the set at this step."),
}
_DIVISION = Section("Divided by", ["Exact: it does not round. A division by zero gives zero."])


def explain_word(word: str) -> Section | None:
    """A keyword or a built-in."""
    if found := WORDS.get("if" if word in ("then", "else") else word):
        return Section(found[0], [found[2]], found[1])
    return None


def explain_sign(op: Op) -> Section | None:
    if op in RELATIONS:
        return Section(RELATIONS[op][0], [RELATIONS[op][1]])
    return _DIVISION if op is Op.DIVIDE else None


def explain_directive(text: str, dialect: str = "") -> Section:
    name = next(name for name in DIRECTIVES if name in text)
    return Section(name, [DIRECTIVES[name], *([explain_dialect(dialect)] if dialect else [])])


def explain_dialect(name: str) -> str:
    weak = DIALECTS[name].weak_next
    if DIALECTS[name].at_last_step:
        return f"In {name}, each formula is read at the last step, and looks back from there."
    if DIALECTS[name].mltl_bounds:
        return f"In {name}, a U[2,5] b asks for a only from 2 steps on."
    return f"In {name}, a bare X is {'weak: true' if weak else 'strong: false'} at the last step."


def explain_operator(text: str, op: Op, bounds: Bounds | None, document: Document) -> Section:
    title, example, meaning = MEANINGS[op]
    paragraphs = [_bounded(op, *bounds) if bounds else meaning]
    if bounds and bounds[0] and example.endswith("b") and document.dialect.mltl_bounds:
        paragraphs.append(
            f'In MLTL, "a" does not count at the nearest {counted(bounds[0], "step")}.'
        )
    if op is Op.ALWAYS and text.endswith("!]"):
        paragraphs.append("With !, the trace must last to the end of the window.")
    if op is Op.WEAK_NEXT and text[0] in document.dialect.bare_next:
        why = f"in {document.dialect.name}" if document.dialect_named else "as this file uses X[!]"
        paragraphs.append(f"A bare X is weak {why}. X[!] is the strong next.")
    if example == op.value:
        return Section(title, paragraphs)
    return Section(title, paragraphs, f"a {text} b" if example.endswith("b") else _before_a(text))


def _before_a(text: str) -> str:
    return f"{text} a" if text[0].isalpha() else f"{text}a"


def _bounded(op: Op, low: int, high: int | None) -> str:
    past, some = op in PAST, op in STRONG
    way, verb, edge = (
        ("ago", "held", "began later") if past else ("from now", "holds", "ends sooner")
    )
    window = f"{low:,} or more steps {way}" if high is None else f"{low:,} to {high:,} steps {way}"
    if low == high:
        window = f"{counted(low, 'step')} {way}"
    between = "after it, up to now" if past else "from now to just before it"
    if op in (Op.UNTIL, Op.SINCE):
        return f'"b" {verb} at an existing step {window}, and "a" at every step {between}.'
    if op in (Op.RELEASE, Op.TRIGGERED):
        return f'At each existing step {window}, "b" {verb}, or "a" at some step {between}.'
    if low == high:
        return f'"a" {verb} {window}. {"False" if some else "True"} if the trace {edge}.'
    if some:
        return f'"a" {verb} at some step {window}. That step must exist.'
    return f'"a" {verb} at every step {window}, as far as the trace goes.'


def explain_template(name: str, bounds: Bounds | None, document: Document) -> Section:
    template = TEMPLATES[name]
    count = bounds[0] if bounds else 1
    call = template(*map(atom, "ab"[: template.arity]), count=count)
    formula = show(unfold(call), document.dialect) if count <= _LARGEST_SHOWN_COUNT else ""
    return Section(template.title, [describe(call, events=document.exclusive)], formula)
