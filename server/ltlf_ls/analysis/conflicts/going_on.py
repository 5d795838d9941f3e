"""A cheap test that an endless run must pass: its first steps break no formula.

Each formula is read hopefully, as Eisner and others read a truncated path ("Reasoning with
Temporal Logic on Truncated Paths", 2003): what falls due after the end counts as met.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from ltlf_ls.logic.formula import FALSE, TRUE, Formula, Op, make, subformulas
from ltlf_ls.logic.sugar import desugar
from ltlf_ls.logic.terms import COMPARISONS, TERMS

_not = partial(make, Op.NOT)
_and = partial(make, Op.AND)
_or = partial(make, Op.OR)
_NEXT = (Op.NEXT, Op.WEAK_NEXT)

_Readings = tuple[Formula, Formula]
"""A formula is not broken yet, and it is met already."""


def going_on(formulas: Sequence[Formula]) -> list[Formula]:
    """These have a trace if `formulas` have an infinite one.

    The trace must go on for a while after each thing that a formula says will happen, so that it
    cannot stop just short of a contradiction.
    """
    done: dict[Formula, Formula] = {}
    parts = [desugar(formula, done) for formula in formulas]
    readings: dict[Formula, _Readings] = {}
    ahead: dict[Formula, int] = {}
    for node in subformulas(parts):
        readings[node] = _read(node, [readings[arg] for arg in node.args])
        ahead[node] = (node.op in _NEXT) + max([ahead[arg] for arg in node.args], default=0)
    steps = 1 + sum(sorted([ahead[part] for part in parts])[-2:])
    lasting = make(Op.NEXT, TRUE, bounds=(steps, steps))
    found, seen = [lasting], set(parts)
    for part in parts:
        if part.op is Op.AND:
            parts += [arg for arg in part.args if arg not in seen]
            seen.update(part.args)
        elif part.op is Op.EVENTUALLY:
            found.append(make(Op.EVENTUALLY, _and(readings[part.args[0]][0], lasting)))
        else:
            found.append(readings[part][0])
    return found


def _read(node: Formula, args: list[_Readings]) -> _Readings:
    (hope_a, sure_a), (hope_b, sure_b) = (args[0], args[-1]) if args else ((node, node),) * 2
    if node.op in TERMS or node.op in COMPARISONS or node.op is Op.CONDITIONED:
        settled = node.op is not Op.CONDITIONED and args == [(arg, arg) for arg in node.args]
        return (node, node) if settled else (TRUE, FALSE)
    match node.op:
        case Op.LAST:
            return FALSE, FALSE
        case Op.NOT:
            return _not(sure_a), _not(hope_a)
        case Op.IMPLIES:
            return make(Op.IMPLIES, sure_a, hope_b), make(Op.IMPLIES, hope_a, sure_b)
        case Op.IFF | Op.XOR:
            if node.op is Op.XOR:
                hope_b, sure_b = _not(sure_b), _not(hope_b)
            return (
                _or(_and(hope_a, hope_b), _not(_or(sure_a, sure_b))),
                _or(_and(sure_a, sure_b), _not(_or(hope_a, hope_b))),
            )
        case Op.NEXT | Op.WEAK_NEXT:
            return make(Op.WEAK_NEXT, hope_a), make(Op.NEXT, sure_a)
        case Op.EVENTUALLY:
            return TRUE, make(Op.EVENTUALLY, sure_a)
        case Op.ALWAYS:
            return make(Op.ALWAYS, hope_a), FALSE
        case Op.UNTIL | Op.WEAK_UNTIL:
            return make(Op.WEAK_UNTIL, hope_a, hope_b), make(Op.UNTIL, sure_a, sure_b)
        case Op.RELEASE | Op.STRONG_RELEASE:
            return make(Op.RELEASE, hope_a, hope_b), make(Op.STRONG_RELEASE, sure_a, sure_b)
    return node.with_args([hope for hope, _ in args]), node.with_args([sure for _, sure in args])
