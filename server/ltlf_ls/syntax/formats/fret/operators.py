"""What FRET's operators and built-in functions take, give and mean.

The meanings are those of FRET's `support/xform.js` and `LibraryOfOperators.ejs`.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial, reduce
from typing import NamedTuple

from ltlf_ls.logic.formula import FALSE, LAST, TRUE, Formula, Op, make
from ltlf_ls.logic.terms import COMPARISONS, TERMS, number, value_of
from ltlf_ls.syntax.formats.fret.expressions import Expression

FIRST = make(Op.WEAK_YESTERDAY, FALSE)
"""FRET's `FTP`, the first time point."""
_MAX_POWER = 16


class Operator(NamedTuple):
    takes: str
    """A letter for each argument: `b` a truth value, `n` a number, `s` a constant count of steps,
    and `a` either of the first two, but the same wherever it stands."""
    gives: str
    build: Callable[..., Formula]
    """Gets a formula or a term for each argument, and an `int` for each `s`."""


_not, _and, _or = (partial(make, op) for op in (Op.NOT, Op.AND, Op.OR))
_yesterday, _since = partial(make, Op.YESTERDAY), partial(make, Op.SINCE)


def _windowed(op: Op, first: int, last: int | None, *args: Formula) -> Formula:
    if last is not None and last < max(first, 0):
        return TRUE if op in (Op.ALWAYS, Op.HISTORICALLY, Op.RELEASE, Op.TRIGGERED) else FALSE
    return make(op, *args, bounds=(max(first, 0), last))


def _from(op: Op, first: int, *args: Formula) -> Formula:
    return _windowed(op, first, None, *args)


def _inclusive(op: Op, first: int, last: int, kept: Formula, goal: Formula) -> Formula:
    return _windowed(op, first, last, kept, _and(kept, goal))


def _equal(left: Formula, right: Formula) -> Formula:
    return make(Op.EQUAL if left.op in TERMS else Op.IFF, left, right)


def _unequal(left: Formula, right: Formula) -> Formula:
    return make(Op.UNEQUAL if left.op in TERMS else Op.XOR, left, right)


def _choice(condition: Formula, then: Formula, otherwise: Formula) -> Formula:
    if then.op in TERMS:
        return make(Op.IF, condition, then, otherwise)
    return _or(_and(condition, then), _and(_not(condition), otherwise))


def previous(initial: Formula, value: Formula) -> Formula:
    if value.op in TERMS:
        return make(Op.PREV, value, initial)
    if initial is TRUE:
        return make(Op.WEAK_YESTERDAY, value)
    return _yesterday(value) if initial is FALSE else _or(_and(FIRST, initial), _yesterday(value))


def _followed_by(initial: Formula, later: Formula) -> Formula:
    """Lustre's `->`."""
    if later.op in (Op.PREV, Op.YESTERDAY) and not later.bounds:
        return previous(initial, later.args[0])
    return _choice(FIRST, initial, later)


def unknown_function(name: str, *args: Formula) -> Formula:
    terms = [arg if arg.op in TERMS else make(Op.IF, arg, number(1), number(0)) for arg in args]
    return make(Op.FUNCTION, *terms, name=name)


def _power(base: Formula, exponent: Formula) -> Formula:
    times = value_of(exponent) if exponent.op is Op.NUMBER else None
    if times is None or times.denominator != 1 or not 1 <= times <= _MAX_POWER:
        return unknown_function("pow", base, exponent)
    return reduce(partial(make, Op.MULTIPLY), [base] * int(times))


def _negative(term: Formula) -> Formula:
    return number(-value_of(term)) if term.op is Op.NUMBER else make(Op.NEGATE, term)


def _persisted(start: Formula, first: int, last: int, body: Formula) -> Formula:
    """It held throughout the window, which lies wholly in the scope that began at `start`."""
    held = _windowed(Op.HISTORICALLY, first, last, body)
    if last < 1:
        return held
    if start is FIRST:
        return _and(held, make(Op.YESTERDAY, TRUE, bounds=(last, last)))
    return _and(held, _windowed(Op.HISTORICALLY, 0, last - 1, _not(start)))


def _occurred(start: Formula, first: int, last: int, body: Formula) -> Formula:
    if start is FIRST:
        return _windowed(Op.ONCE, first, last, body)
    return _windowed(Op.SINCE, first, last, _not(start), body)


def _at_previous(start: Formula, event: Formula, body: Formula) -> Formula:
    quiet = _and(_not(start), _not(event))
    held = make(Op.IMPLIES, _since(quiet, event), _since(quiet, _and(event, body)))
    return _or(start, _yesterday(held))


def _persists(first: int, last: int, body: Formula) -> Formula:
    held = _windowed(Op.ALWAYS, first, last, body)
    return _and(held, _windowed(Op.ALWAYS, 0, last - 1, _not(LAST)))


def _at_next(event: Formula, body: Formula) -> Formula:
    return make(Op.WEAK_NEXT, make(Op.WEAK_UNTIL, _not(event), _and(event, body)))


def _node_s(goal: Formula, kept: Formula) -> Formula:
    return _since(kept, goal)


def _node_si(goal: Formula, kept: Formula) -> Formula:
    return _since(kept, _and(kept, goal))


def _node_t(kept: Formula, trigger: Formula) -> Formula:
    return make(Op.TRIGGERED, trigger, kept)


def _node_ot(last: int, first: int, body: Formula) -> Formula:
    return _windowed(Op.ONCE, first, last, body)


def _node_ht(last: int, first: int, body: Formula) -> Formula:
    return _windowed(Op.HISTORICALLY, first, last, body)


def _table(*rows: tuple[str, str, str, Callable[..., Formula]]) -> dict[tuple[str, int], Operator]:
    return {
        (word, len(takes)): Operator(takes, gives, build)
        for words, takes, gives, build in rows
        for word in words.split(",")
    }


_CONNECTIVES = (Op.AND, Op.OR, Op.XOR, Op.IMPLIES, Op.IFF)
_STEPS = (Op.NOT, Op.NEXT, Op.YESTERDAY, Op.WEAK_YESTERDAY)
_WINDOWED = {
    **dict.fromkeys((Op.EVENTUALLY, Op.ALWAYS, Op.ONCE, Op.HISTORICALLY), "b"),
    **dict.fromkeys((Op.UNTIL, Op.RELEASE, Op.SINCE, Op.TRIGGERED), "bb"),
}

_OPERATORS = _table(
    ("TRUE", "", "b", lambda: TRUE),
    ("FALSE", "", "b", lambda: FALSE),
    ("LAST", "", "b", lambda: LAST),
    ("FTP", "", "b", lambda: FIRST),
    *[(op, "b", "b", partial(make, op)) for op in _STEPS],
    *[(op, "bb", "b", partial(make, op)) for op in _CONNECTIVES],
    *[(op, args, "b", partial(make, op)) for op, args in _WINDOWED.items()],
    *[(op, "s" + args, "b", partial(_from, op)) for op, args in _WINDOWED.items()],
    *[(op, "ss" + args, "b", partial(_windowed, op)) for op, args in _WINDOWED.items()],
    ("SI", "bb", "b", lambda kept, goal: _since(kept, _and(kept, goal))),
    ("UI", "bb", "b", lambda kept, goal: make(Op.UNTIL, kept, _and(kept, goal))),
    ("SI", "ssbb", "b", partial(_inclusive, Op.SINCE)),
    ("UI", "ssbb", "b", partial(_inclusive, Op.UNTIL)),
    *[(op, "nn", "b", partial(make, op)) for op in COMPARISONS - {Op.EQUAL, Op.UNEQUAL}],
    ("=", "aa", "b", _equal),
    ("!=", "aa", "b", _unequal),
    *[(op, "nn", "n", partial(make, op)) for op in (Op.ADD, Op.SUBTRACT, Op.MULTIPLY, Op.DIVIDE)],
    ("-", "n", "n", _negative),
    ("^", "nn", "n", _power),
    ("mod", "nn", "n", partial(unknown_function, "mod")),
    ("div", "nn", "n", partial(unknown_function, "div")),
    ("if", "baa", "a", _choice),
    ("followed by", "aa", "a", _followed_by),
    ("pre", "a", "a", previous),  # It is also given a value for the first step.
    ("pre", "aa", "a", previous),  # CoPilot's `[a] ++ b`, and R2U2's `prev(a, b)`
)

SCOPED = ("persisted", "occurred", "prevOcc")
"""These look back only as far as the start of the scope, which they get as a first argument."""
UNSCOPED = {word: f"{word} in a scope" for word in SCOPED}
"""What they are called in the scope itself, where they look back without that limit."""

_FUNCTIONS = _table(
    ("preBool", "bb", "b", previous),
    ("preInt,preReal", "nn", "n", previous),
    ("absReal,absInt,abs", "n", "n", partial(make, Op.ABS)),
    ("minReal,minInt,min", "nn", "n", partial(make, Op.MIN)),
    ("maxReal,maxInt,max", "nn", "n", partial(make, Op.MAX)),
    ("ite", "baa", "a", _choice),
    ("persisted", "bssb", "b", _persisted),
    ("persisted", "bsb", "b", lambda start, last, body: _persisted(start, 0, last, body)),
    ("occurred", "bssb", "b", _occurred),
    ("occurred", "bsb", "b", lambda start, last, body: _occurred(start, 0, last, body)),
    ("prevOcc", "bbb", "b", _at_previous),
    (UNSCOPED["persisted"], "ssb", "b", partial(_windowed, Op.HISTORICALLY)),
    (UNSCOPED["persisted"], "sb", "b", partial(_windowed, Op.HISTORICALLY, 0)),
    (UNSCOPED["occurred"], "ssb", "b", partial(_windowed, Op.ONCE)),
    (UNSCOPED["occurred"], "sb", "b", partial(_windowed, Op.ONCE, 0)),
    (UNSCOPED["prevOcc"], "bb", "b", lambda p, q: _yesterday(_since(_not(p), _and(p, q)))),
    # FRET writes these out itself wherever the requirement has a scope.
    ("persists", "ssb", "b", _persists),
    ("persists", "sb", "b", partial(_persists, 0)),
    ("occurs", "ssb", "b", partial(_windowed, Op.EVENTUALLY)),
    ("occurs", "sb", "b", partial(_windowed, Op.EVENTUALLY, 0)),
    ("nextOcc", "bb", "b", _at_next),
)

# Lustre nodes that an assignment can call. They name a window's far end first, and a goal first.
_NODES = _table(
    ("H", "b", "b", partial(make, Op.HISTORICALLY)),
    ("O", "b", "b", partial(make, Op.ONCE)),
    ("YtoPre", "b", "b", _yesterday),
    ("ZtoPre", "b", "b", partial(make, Op.WEAK_YESTERDAY)),
    ("S", "bb", "b", _node_s),
    ("SI", "bb", "b", _node_si),
    ("T", "bb", "b", _node_t),
    ("OT", "ssb", "b", _node_ot),
    ("HT", "ssb", "b", _node_ht),
    ("OTlore", "sb", "b", lambda last, body: _node_ot(last, 0, body)),
    ("delay", "bs", "b", lambda body, steps: _node_ot(steps, steps, body)),
    # These are not the bounded S and T of the logic: the window is asked about on its own.
    ("ST", "ssbb", "b", lambda n, m, x, y: _and(_node_s(x, y), _node_ot(n, m, x))),
    ("SIT", "ssbb", "b", lambda n, m, x, y: _and(_node_si(x, y), _node_ot(n, m, x))),
    ("TT", "ssbb", "b", lambda n, m, x, y: _or(_node_t(x, y), _node_ht(n, m, x))),
)
BUILT_IN = frozenset(word for word, _ in _FUNCTIONS) - {"abs", "min", "max", "ite"}
"""Names that cannot be a user's function."""


def operator_of(node: Expression, lustre: bool) -> Operator | None:
    """None for a name, a number, an unknown function, or the wrong number of arguments."""
    key = node.word, len(node.args)
    if node.kind == "call":
        return _FUNCTIONS.get(key) or (_NODES.get(key) if lustre else None)
    return _OPERATORS.get(key) if node.kind == "operator" else None
