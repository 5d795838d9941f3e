"""Formulas in plain English, and what each operator means on finite traces.

Three rules keep a sentence unambiguous: atoms are quoted; an operand longer than one atom is
in parentheses unless it runs to the end of its clause; and "then" or "that step" is always the
step that the nearest enclosing phrase speaks of.
"""

from __future__ import annotations

import re
from typing import NamedTuple

from ltlf_ls.logic.formula import Formula, Op

DEFAULT_LIMIT = 600


class Meaning(NamedTuple):
    title: str
    example: str
    """In the default dialect, over the operands `a` and `b` that `text` speaks of."""
    text: str


MEANINGS: dict[Op, Meaning] = {
    op: Meaning(title, example, text)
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
         '"b" holds now or held at an earlier step, and "a" has held at every step after it.'),
        (Op.TRIGGERED, "Triggered", "a T b",
         '"b" has held back to and including the latest "a", or from the start if "a" never held.'),
    )
}  # fmt: skip

_RESPONSE = "whenever {a}, {b} then or later"
_ALTERNATE_RESPONSE = "whenever {a}, {b} at a later step, with no step in between where {a}"
_CHAIN_RESPONSE = "whenever {a}, {b} at the next step, which must exist"
_PRECEDENCE = "whenever {b}, {a} then or earlier"
_ALTERNATE_PRECEDENCE = "whenever {b}, {a} then or earlier, and after any previous step where {b}"
_CHAIN_PRECEDENCE = "whenever {b}, {a} at the previous step, which must exist"
_NOT_BOTH = "if {a} at some step, there is no step where {b}"
_NEVER_AFTER = "whenever {a}, there is no step then or later where {b}"
_NEVER_NEXT = "whenever {a}, there is no next step where {b}"
_TEMPLATES = {
    "Existence": "{a} at least {times}",
    "Absence": "{a} fewer than {times}",
    "Exactly": "{a} exactly {times}",
    "Init": "{a} at the first step",
    "End": "{a} at the last step",
    "Choice": "at some step, {a} or {b}",
    "ExclusiveChoice": "either {a} at some step or {b} at some step, but not both",
    "RespondedExistence": "if {a} at some step, then {b} at some step",
    "CoExistence": "{a} at some step if and only if {b} at some step",
    "Response": _RESPONSE,
    "AlternateResponse": _ALTERNATE_RESPONSE,
    "ChainResponse": _CHAIN_RESPONSE,
    "Precedence": _PRECEDENCE,
    "AlternatePrecedence": _ALTERNATE_PRECEDENCE,
    "ChainPrecedence": _CHAIN_PRECEDENCE,
    "Succession": f"{_RESPONSE}; and {_PRECEDENCE}",
    "AlternateSuccession": f"{_ALTERNATE_RESPONSE}; and {_ALTERNATE_PRECEDENCE}",
    "ChainSuccession": f"{_CHAIN_RESPONSE}; and {_CHAIN_PRECEDENCE}",
    "NotCoExistence": _NOT_BOTH,
    "NotRespondedExistence": _NOT_BOTH,
    "NotResponse": _NEVER_AFTER,
    "NotPrecedence": _NEVER_AFTER,
    "NotSuccession": _NEVER_AFTER,
    "NotChainResponse": _NEVER_NEXT,
    "NotChainPrecedence": _NEVER_NEXT,
    "NotChainSuccession": _NEVER_NEXT,
}
_BINARY = {
    Op.UNTIL: "{a} until {b}, which must happen",
    Op.WEAK_UNTIL: "{a} until {b}, or to the end if that never happens",
    Op.RELEASE: "{b} up to and including the first step where {a}, or to the end if there is none",
    Op.STRONG_RELEASE: "{b} up to and including the first step where {a}, which must exist",
    Op.SINCE: "{a} at every step after the latest where {b}, which must exist",
    Op.TRIGGERED: (
        "{b} back to and including the latest step where {a}, or to the start if there is none"
    ),
}
# When a prefix operator's operand holds: seen from any step, and from the first.
_WHEN = {
    Op.NEXT: ("at the next step, which must exist", "at step 2, which must exist"),
    Op.WEAK_NEXT: ("at the next step, if there is one", "at step 2, if there is one"),
    Op.EVENTUALLY: ("then or later", "at some step"),
    Op.ALWAYS: ("at every step from then on", "at every step"),
    Op.YESTERDAY: ("at the previous step, which must exist", ""),
    Op.WEAK_YESTERDAY: ("at the previous step, if there is one", ""),
    Op.ONCE: ("then or earlier", ""),
    Op.HISTORICALLY: ("at that step and every earlier one", ""),
}
_PAST = {Op.YESTERDAY, Op.WEAK_YESTERDAY, Op.ONCE, Op.HISTORICALLY, Op.SINCE, Op.TRIGGERED}
_CONSTANTS = {
    Op.TRUE: ("true holds", "true does not hold"),
    Op.FALSE: ("false holds", "false does not hold"),
    Op.LAST: ("the trace ends", "the trace goes on"),
}

_Part = str | tuple[Formula, bool]
"""Finished words, or a formula still to be worded and whether it is read at the first step."""


def describe(formula: Formula, *, events: bool = False, limit: int = DEFAULT_LIMIT) -> str:
    """One sentence of at most about `limit` characters. With `events`, atoms "happen"."""
    words = clause(formula, events=events, limit=limit)
    return words[0].upper() + words[1:] + ("" if words.endswith("...") else ".")


def clause(
    formula: Formula, *, events: bool = False, limit: int = DEFAULT_LIMIT, first: bool = True
) -> str:
    """As `describe`, to go inside a sentence. Unless `first`, it speaks of any step."""
    verb = "happen" if events else "hold"
    words = ""
    stack: list[_Part] = [(formula, first)]
    while stack and len(words) <= limit:
        part = stack.pop()
        if isinstance(part, str):
            words += part
        else:
            stack.extend(reversed(_word(*part, verb)))
    return words if len(words) <= limit else words[:limit].rsplit(" ", 1)[0] + " ..."


def _word(node: Formula, first: bool, verb: str) -> list[_Part]:
    op, args = node.op, node.args
    if first and _is_literal(node):
        return _timed(node, "at the first step")
    if first and (op in _PAST or _is_flat(node)):
        return ["at the first step, ", (node, False)]
    if _is_literal(node):
        return [_literal(node, verb)]
    match op:
        case Op.NOT if args[0].op is Op.EVENTUALLY and not args[0].bounds:
            return _never(args[0].args[0], first, verb)
        case Op.NOT:
            return ["it is not the case that ", *_operand(args[0], first)]
        case Op.AND | Op.OR:
            joint = " and " if op is Op.AND else " or "
            return [part for arg in args for part in (joint, *_operand(arg, first))][1:]
        case Op.XOR:
            return _fill("either {a} or {b}, but not both", node, first)
        case Op.IFF:
            return _fill("{a} if and only if {b}", node, first)
        case Op.IMPLIES:
            return ["if ", *_condition(args[0], first), ", then ", (args[1], first)]
        case Op.TEMPLATE:
            return _template(node, first, verb)
        case Op.ALWAYS if not node.bounds and args[0].op is Op.NOT:
            return _never(args[0].args[0], first, verb)
        case Op.ALWAYS if not node.bounds and args[0].op is Op.IMPLIES:
            trigger, then = args[0].args
            lead = "whenever " if first else "from then on, whenever "
            return [lead, *_condition(trigger, False), ", ", (then, False)]
    if op in _BINARY:
        lead = "" if op in _PAST else "from the start, " if first else "from then on, "
        return [lead, *_fill(_BINARY[op], node, False)]
    return _timed(args[0], _window(node, first) if node.bounds else _WHEN[op][first])


def _is_literal(node: Formula) -> bool:
    inner = node.args[0] if node.op is Op.NOT else node
    return inner.op is Op.ATOM or inner.op in _CONSTANTS


def _is_flat(node: Formula) -> bool:
    return node.op in (Op.AND, Op.OR) and bool(node.args) and all(map(_is_literal, node.args))


def _literal(node: Formula, verb: str) -> str:
    negated = node.op is Op.NOT
    inner = node.args[0] if negated else node
    if inner.op in _CONSTANTS:
        return _CONSTANTS[inner.op][negated]
    return f"{_quoted(inner)} does not {verb}" if negated else f"{_quoted(inner)} {verb}s"


def _quoted(atom: Formula) -> str:
    return '"' + atom.name.replace("\\", "\\\\").replace('"', '\\"') + '"'


def _operand(node: Formula, first: bool) -> list[_Part]:
    return [(node, first)] if _is_literal(node) and not first else ["(", (node, first), ")"]


def _condition(node: Formula, first: bool) -> list[_Part]:
    """An operand that a comma closes, so it needs parentheses only if it may hold a comma."""
    if first:
        plain = node.op is Op.ATOM or (node.op is Op.EVENTUALLY and node.args[0].op is Op.ATOM)
        plain = plain and not node.bounds
    else:
        plain = _is_literal(node) or _is_flat(node)
    return [(node, first)] if plain else _operand(node, first)


def _timed(node: Formula, when: str) -> list[_Part]:
    # "a does not hold at some step" has two readings, so only an atom goes before its time.
    if node.op is Op.ATOM:
        return [(node, False), f" {when}"]
    return [f"{when}, ", (node, False)]


def _never(node: Formula, first: bool, verb: str) -> list[_Part]:
    lead = "" if first else "from then on, "
    if node.op is Op.ATOM:
        return [f"{lead}{_quoted(node)} never {verb}s"]
    return [f"{lead}there is no step where ", (node, False)]


def _window(node: Formula, first: bool) -> str:
    assert node.bounds is not None
    low, high = node.bounds
    if low == high == 0:
        return "at the first step" if first else "at that step"
    if low == high:
        step = f"at step {low + 1}" if first else f"{low} step{'s' * (low > 1)} later"
        strong = node.op in (Op.NEXT, Op.EVENTUALLY)
        return f"{step}, {'which must exist' if strong else 'if the trace is that long'}"
    steps = f"from {low + 1} to {high + 1}" if first else f"{low} to {high} steps later"
    return (
        f"at some step {steps}" if node.op is Op.EVENTUALLY else f"at every existing step {steps}"
    )


def _template(node: Formula, first: bool, verb: str) -> list[_Part]:
    count = node.bounds[0] if node.bounds else 0
    if (node.name, count) in (("Absence", 1), ("Exactly", 0)):
        return _never(node.args[0], first, verb)
    pattern = _TEMPLATES[node.name].replace("{times}", "once" if count == 1 else f"{count} times")
    lead = "" if first else "counting from that step, "
    return [lead, *_fill(pattern, node, False, bare_negation=False)]


def _fill(pattern: str, node: Formula, first: bool, bare_negation: bool = True) -> list[_Part]:
    parts: list[_Part] = []
    for piece in re.split(r"(\{[ab]\})", pattern):
        if piece in ("{a}", "{b}"):
            arg = node.args[piece == "{b}"]
            wrap = arg.op is Op.NOT and not bare_negation
            parts += ["(", (arg, first), ")"] if wrap else _operand(arg, first)
        else:
            parts.append(piece)
    return parts
