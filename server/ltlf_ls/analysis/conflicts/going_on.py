"""A cheap test that an endless run must pass: its first steps break no formula.

Each formula is read hopefully, as Eisner and others read a truncated path ("Reasoning with
Temporal Logic on Truncated Paths", 2003): what falls due after the end counts as met.
"""

from __future__ import annotations

from collections.abc import Sequence

from ltlf_ls.logic.basis import Basis
from ltlf_ls.logic.build import joined_by, negated
from ltlf_ls.logic.formula import FALSE, TRUE, Bounds, Formula, Op, make, subformulas
from ltlf_ls.logic.sugar import desugar

_Readings = tuple[Formula, Formula]
"""That a formula is not broken yet, and that it is met already."""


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
        readings[node] = _Truncated().apply(node, [readings[arg] for arg in node.args])
        ahead[node] = max([ahead[arg] for arg in node.args], default=0)
        ahead[node] += node.op in (Op.NEXT, Op.WEAK_NEXT)
    steps = 1 + sum(sorted([ahead[part] for part in parts])[-2:])
    lasting = make(Op.NEXT, TRUE, bounds=(steps, steps))
    found, seen = [lasting], set(parts)
    for part in parts:
        if part.op is Op.AND:
            parts += [arg for arg in part.args if arg not in seen]
            seen.update(part.args)
        elif part.op is Op.EVENTUALLY:
            found.append(make(Op.EVENTUALLY, make(Op.AND, readings[part.args[0]][0], lasting)))
        else:
            found.append(readings[part][0])
    return found


class _Truncated(Basis[_Readings]):
    true = TRUE, TRUE

    def negated(self, operand: _Readings) -> _Readings:
        return negated(operand[1]), negated(operand[0])

    def all_of(self, operands: list[_Readings]) -> _Readings:
        return joined_by(Op.AND, _unbroken(operands)), joined_by(Op.AND, _met(operands))

    def any_of(self, operands: list[_Readings]) -> _Readings:
        return joined_by(Op.OR, _unbroken(operands)), joined_by(Op.OR, _met(operands))

    def temporal(self, op: Op, operands: list[_Readings], bounds: Bounds | None) -> _Readings:
        weak = {Op.NEXT: Op.WEAK_NEXT, Op.UNTIL: Op.WEAK_UNTIL}.get(op, op)
        return make(weak, *_unbroken(operands)), make(op, *_met(operands))

    def other(self, node: Formula, args: list[_Readings]) -> _Readings:
        """Nothing is known of a comparison or a Declare constraint that looks ahead."""
        settled = node.op is not Op.CONDITIONED and _unbroken(args) == _met(args)
        return (node, node) if settled else (TRUE, FALSE)


def _unbroken(operands: list[_Readings]) -> list[Formula]:
    return [reading for reading, _ in operands]


def _met(operands: list[_Readings]) -> list[Formula]:
    return [reading for _, reading in operands]
