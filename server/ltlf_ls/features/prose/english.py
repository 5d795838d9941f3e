"""Formulas in plain English, and what each operator means on finite traces.

Three rules keep a sentence unambiguous: atoms are quoted; an operand longer than one atom or
comparison is in parentheses unless it runs to the end of its clause; and "then" or "that step" is
always the step that the nearest enclosing phrase speaks of. Parentheses never nest: an operand
that has some of its own is given a number, and a sentence after the first.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import islice
from typing import TYPE_CHECKING, NamedTuple

from ltlf_ls.analysis.idioms import idiomatic, is_literal, window_of_strong
from ltlf_ls.features.prose import phrases
from ltlf_ls.features.prose.comparisons import (
    Operand,
    Phrase,
    comparison_parts,
    conditions_of,
    term_parts,
    with_parts,
)
from ltlf_ls.features.prose.conditions import readings
from ltlf_ls.logic.formula import FALSE, TRUE, Bounds, Formula, Op, make
from ltlf_ls.logic.operators import PAST, STRONG
from ltlf_ls.logic.terms import COMPARISONS, TERMS, variables_in

if TYPE_CHECKING:
    from ltlf_ls.syntax.views import Conjunct

DEFAULT_LIMIT = 600


class Gloss(NamedTuple):
    title: str
    example: str
    """In the default dialect, over the operands `a` and `b` that `text` speaks of."""
    text: str


MEANINGS: dict[Op, Gloss] = {
    op: Gloss(title, example, text)
    for op, title, example, text in (
        (Op.TRUE, "True", "true", "Holds at every step."),
        (Op.FALSE, "False", "false", "Holds at no step."),
        (Op.LAST, "Last step", "last", "Holds at the last step of the trace, and only there."),
        (Op.NOT, "Not", "!a", '"a" does not hold.'),
        (Op.AND, "And", "a & b", 'Both "a" and "b" hold.'),
        (Op.OR, "Or", "a | b", 'At least one of "a" and "b" holds.'),
        (Op.XOR, "Exclusive or", "a xor b", 'Exactly one of "a" and "b" holds.'),
        (Op.IMPLIES, "Implies", "a -> b",
         'If "a" holds, so does "b". True when "a" does not hold.'),
        (Op.IFF, "If and only if", "a <-> b", 'Both "a" and "b" hold, or neither does.'),
        (Op.NEXT, "Strong next", "X a",
         'There is a next step, and "a" holds there. False at the last step.'),
        (Op.WEAK_NEXT, "Weak next", "WX a",
         'If there is a next step, "a" holds there. True at the last step.'),
        (Op.EVENTUALLY, "Eventually", "F a",
         '"a" holds now or at a later step, before the trace ends.'),
        (Op.ALWAYS, "Always", "G a", '"a" holds now and at every later step, the last included.'),
        (Op.UNTIL, "Until", "a U b",
         '"b" holds now or at a later step,'
         ' and "a" holds at every step from now to just before it.'),
        (Op.WEAK_UNTIL, "Weak until", "a W b",
         '"a" holds from now to just before the first "b", or to the end if "b" never comes.'),
        (Op.RELEASE, "Release", "a R b",
         '"b" holds from now up to and including the first "a", or to the end if "a" never comes.'),
        (Op.STRONG_RELEASE, "Strong release", "a M b",
         '"a" holds now or at a later step, and "b" holds from now up to and including that step.'),
        (Op.YESTERDAY, "Yesterday", "Y a",
         'There is a previous step, and "a" held there. False at the first step.'),
        (Op.WEAK_YESTERDAY, "Weak yesterday", "Z a",
         'If there is a previous step, "a" held there. True at the first step.'),
        (Op.ONCE, "Once", "O a", '"a" holds now or held at an earlier step.'),
        (Op.HISTORICALLY, "Historically", "H a", '"a" holds now and held at every earlier step.'),
        (Op.SINCE, "Since", "a S b",
         '"b" holds now or held at an earlier step,'
         ' and "a" has held at every step after it, up to and including now.'),
        (Op.TRIGGERED, "Triggered", "a T b",
         '"b" has held from now back to and including the latest "a",'
         ' or back to the first step if "a" has not held yet.'),
    )
}  # fmt: skip

_FIRST_STEP = {make(Op.WEAK_YESTERDAY, FALSE): True, make(Op.YESTERDAY, TRUE): False}
_CONSTANTS = {
    Op.TRUE: ("true holds", "true does not hold"),
    Op.FALSE: ("false holds", "false does not hold"),
    Op.LAST: ("the trace ends", "the trace goes on"),
}


def describe(formula: Formula, *, events: bool = False, limit: int = DEFAULT_LIMIT) -> str:
    """In at most about `limit` characters. With `events`, atoms "happen"."""
    words = clause(formula, events=events, limit=limit)
    names = variables_in([formula])  # A name keeps its case.
    named = re.split(r"[ ,]", words, maxsplit=1)[0] in names
    return (words if named else words[0].upper() + words[1:]) + "." * (not words.endswith("..."))


def describe_conjunct(conjunct: Conjunct, *, events: bool = False) -> str:
    """As `describe`, but of a `forall` only the first case is spelt out."""
    formula, cases = conjunct.formula, 1
    bindings: list[str] = []
    while formula.op is Op.AND and formula.args:
        first = conjunct.tree.at([0] * (len(bindings) + 1))
        if not first.binding or first.formula is not formula.args[0]:
            break
        bindings.append(first.binding)
        formula, cases = first.formula, cases * len(formula.args)
    if cases == 1:
        return describe(conjunct.formula, events=events)
    said = clause(formula, events=events)
    return f"For {', '.join(bindings)}: {said.removesuffix('.')}. Likewise for every other case."


def clause(
    formula: Formula, *, events: bool = False, limit: int = DEFAULT_LIMIT, first: bool = True
) -> str:
    """As `describe`, to end a sentence with. Unless `first`, it speaks of any step."""
    words = ""
    for piece in _Wording("happen" if events else "hold", limit).pieces(Operand(formula, first)):
        words += piece
        if len(words) > limit:
            return words[:limit].rsplit(" ", 1)[0] + " ..."
    return words


class _Wording:
    def __init__(self, verb: str, limit: int) -> None:
        self._verb = verb
        self._limit = limit
        self._named: list[Operand] = []

    def pieces(self, root: Operand) -> Iterator[str]:
        yield from self._sentence(root)
        for operand in self._named:
            yield f". {self._name(operand).capitalize()}: "
            yield from self._sentence(operand)

    def _sentence(self, root: Operand) -> Iterator[str]:
        for part in self._parts(root):
            if isinstance(part, str):
                yield part
            elif any(not isinstance(p, str) for p in islice(self._parts(part), self._limit)):
                yield self._name(part) + " holds" * (part.formula.op not in TERMS)
            else:
                yield "("
                yield from map(str, islice(self._parts(part), self._limit))
                yield ")"

    def _parts(self, root: Operand) -> Iterator[Phrase]:
        """Words, and the operands that need parentheses."""
        stack: list[Phrase] = [root._replace(enclosed=False)]
        while stack:
            part = stack.pop()
            if isinstance(part, str) or part.enclosed:
                yield part
            elif part.formula.op in TERMS:
                stack += reversed(term_parts(part.formula))
            else:
                stack += reversed(_word(_plain(part.formula), part.first, self._verb))

    def _name(self, operand: Operand) -> str:
        if operand not in self._named:
            self._named.append(operand)
        noun = "amount" if operand.formula.op in TERMS else "condition"
        return f"{noun} {self._named.index(operand) + 1}"


def _word(node: Formula, first: bool, verb: str) -> list[Phrase]:
    op, args = node.op, node.args
    if first and _is_literal(node):
        return _timed(node, "at the first step")
    if first and (op in PAST or op in (Op.ROSE, Op.FELL) or _is_flat(node)):
        return ["at the first step, ", Operand(node)]
    if _is_literal(node):
        return _literal(node, verb)
    if verb == "happen" and (conditions := conditions_of(node)):
        return [*_literal(args[0], verb), *with_parts(conditions)]
    if (window := window_of_strong(node)) and window.bounds and window.bounds[1]:
        when = _window(window.op, window.bounds, first).replace("existing ", "")
        when = when.removesuffix(", if the trace is that long")
        return _timed(window.args[0], f"{when}, which must exist")
    match op:
        case Op.NOT if args[0].op is Op.EVENTUALLY and not args[0].bounds:
            return _never(args[0].args[0], first, verb)
        case Op.NOT:
            return ["it is not the case that ", _operand(args[0], first)]
        case Op.AND | Op.OR:
            return _listed(" and " if op is Op.AND else " or ", node, first)
        case Op.EXACTLY_ONE | Op.AT_MOST_ONE:
            return [f"{phrases.COUNTS[op]} of these is true: ", *_listed("; ", node, first)]
        case Op.ROSE | Op.FELL:
            change = "starts to be" if op is Op.ROSE else "stops being"
            return [f"it {change} true that ", Operand(args[0], enclosed=True)]
        case Op.XOR:
            return _fill("either {a} or {b}, but not both", node, first)
        case Op.IFF:
            return _fill("{a} if and only if {b}", node, first)
        case Op.IMPLIES:
            return ["if ", _condition(args[0], first), ", then ", Operand(args[1], first)]
        case Op.TEMPLATE:
            return _template(node, first, verb)
        case Op.CONDITIONED:
            sentences = [("; and ", *_template(it, first, verb), end) for it, end in readings(node)]
            return [part for sentence in dict.fromkeys(sentences) for part in sentence][1:]
        case Op.ALWAYS if not node.bounds and args[0].op is Op.NOT:
            return _never(args[0].args[0], first, verb)
        case Op.ALWAYS if not node.bounds and args[0].op is Op.IMPLIES:
            trigger, then = args[0].args
            lead = "whenever " if first else "from then on, whenever "
            return [lead, _condition(trigger, False), ", ", Operand(then)]
    if op in phrases.BINARY and node.bounds:
        pattern = phrases.BOUNDED[op].replace("{when}", _window(op, node.bounds, first))
        return _fill(
            pattern.replace("{since}", "the start" if first else "then"), node, False, True
        )
    if op in phrases.BINARY:
        lead = "" if op in PAST else "from the start, " if first else "from then on, "
        return [lead, *_fill(phrases.BINARY[op], node, False, op is Op.SINCE)]
    return _timed(
        args[0], _window(op, node.bounds, first) if node.bounds else phrases.WHEN[op][first]
    )


def _plain(node: Formula) -> Formula:
    """With its idioms, and `(a & b) & c` as one list."""
    if node.op in (Op.AND, Op.OR):
        operands: list[Formula] = []
        stack = [node]
        while stack and len(operands) + len(stack) < DEFAULT_LIMIT:
            top = stack.pop()
            if top.op is node.op and top.args:
                stack += reversed(top.args)
            else:
                operands.append(top)
        node = node.with_args([*operands, *reversed(stack)])
    return idiomatic(node)


def _is_literal(node: Formula) -> bool:
    """Whether it is said in one clause, with no "and" or "or" between clauses."""
    inner = node.args[0] if node.op is Op.NOT else node
    changes = inner.op in (Op.ROSE, Op.FELL)
    return inner in _FIRST_STEP or (
        is_literal(node) and not (changes and inner.args[0].op in _CONSTANTS)
    )


def _is_flat(node: Formula) -> bool:
    operands = map(idiomatic, node.args)
    return node.op in (Op.AND, Op.OR) and bool(node.args) and all(map(_is_literal, operands))


def _literal(node: Formula, verb: str) -> list[Phrase]:
    negated = node.op is Op.NOT
    inner = node.args[0] if negated else node
    if inner in _FIRST_STEP:
        return [f"it is {'not ' * (_FIRST_STEP[inner] == negated)}the first step"]
    if inner.op in _CONSTANTS:
        return [_CONSTANTS[inner.op][negated]]
    if inner.op in COMPARISONS:
        return comparison_parts(node, "is")
    rest = ""
    if inner.op in (Op.ROSE, Op.FELL):
        verb, rest = ("start", " to be") if inner.op is Op.ROSE else ("stop", " being")
        inner = inner.args[0]
    finite = f"does not {verb}" if negated else f"{verb}s"
    if inner.op in COMPARISONS:
        return comparison_parts(inner, finite + rest)
    return [f"{_quoted(inner)} {finite}"]


def _quoted(atom: Formula) -> str:
    return '"' + atom.name.replace("\\", "\\\\").replace('"', '\\"') + '"'


def _operand(node: Formula, first: bool) -> Operand:
    return Operand(node, first, enclosed=first or not _is_literal(_plain(node)))


def _listed(joint: str, node: Formula, first: bool) -> list[Phrase]:
    return [part for arg in node.args for part in (joint, _operand(arg, first))][1:]


def _condition(node: Formula, first: bool) -> Operand:
    """An operand that a comma closes, so it needs parentheses only if it may hold a comma."""
    if first:
        plain = node.op is Op.ATOM or (node.op is Op.EVENTUALLY and node.args[0].op is Op.ATOM)
        plain = plain and not node.bounds
    else:
        plain = _is_flat(_plain(node)) or node.op in (Op.ROSE, Op.FELL)
    return Operand(node, first) if plain else _operand(node, first)


def _is_affirmative(node: Formula) -> bool:
    """Only these go before their time: "a does not hold at some step" has two readings."""
    return _is_literal(node) and node.op not in (Op.NOT, Op.UNEQUAL, *_CONSTANTS, *PAST)


def _timed(node: Formula, when: str) -> list[Phrase]:
    if _is_affirmative(node) and (node.op is Op.ATOM or not any(arg.args for arg in node.args)):
        return [Operand(node), f" {when}"]
    return [f"{when}, ", Operand(node)]


def _never(node: Formula, first: bool, verb: str) -> list[Phrase]:
    lead = "" if first else "from then on, "
    if node.op is Op.ATOM:
        return [f"{lead}{_quoted(node)} never {verb}s"]
    return [f"{lead}there is no step where ", Operand(node)]


def _window(op: Op, bounds: Bounds, first: bool) -> str:
    """Past operators are never `first`."""
    low, high = bounds
    way = "earlier" if op in PAST else "later"
    if low == high == 0:
        return "at the first step" if first else "at that step"
    if low == high:
        step = f"at step {low + 1}" if first else f"{low} step{'s' * (low > 1)} {way}"
        exists = "if there is such a step" if op in PAST else "if the trace is that long"
        return f"{step}, {'which must exist' if op in STRONG else exists}"
    if high is None:
        steps = f"from {low + 1} on" if first else f"{low} or more steps {way}"
    else:
        steps = f"from {low + 1} to {high + 1}" if first else f"{low} to {high} steps {way}"
    return f"at some step {steps}" if op in STRONG else f"at every existing step {steps}"


def _template(node: Formula, first: bool, verb: str) -> list[Phrase]:
    count = node.bounds[0] if node.bounds else 0
    if (node.name, count) in (("Absence", 1), ("Exactly", 0)):
        return _never(node.args[0], first, verb)
    pattern = phrases.TEMPLATES[node.name].replace(
        "{times}", "once" if count == 1 else f"{count} times"
    )
    lead = "" if first else "counting from that step, "
    return [lead, *_fill(pattern, node, False, True, verb == "happen")]


def _fill(
    pattern: str, node: Formula, first: bool, timed: bool = False, events: bool = False
) -> list[Phrase]:
    """`timed`: the pattern puts a time after its operands."""
    parts: list[Phrase] = []
    for piece in re.split(r"(\{[ab]\})", pattern):
        if piece in ("{a}", "{b}"):
            arg = node.args[piece == "{b}"]
            unclear = timed and arg.op in (Op.NOT, Op.UNEQUAL)
            if unclear or (events and conditions_of(arg)):
                parts.append(Operand(arg, first, enclosed=unclear))
            else:
                parts.append(_operand(arg, first))
        else:
            parts.append(piece)
    return parts
