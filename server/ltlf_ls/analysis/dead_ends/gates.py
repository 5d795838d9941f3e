"""`!`, `&` and `|` that fold constants, for formulas that no user will read."""

from __future__ import annotations

from collections.abc import Iterable

from ltlf_ls.logic.formula import FALSE, TRUE, Formula, Op, atom, make


def hidden(name: str) -> Formula:
    """An atom that is no user's, since their names hold no line break."""
    return atom(f"\n{name}")


def negated(formula: Formula) -> Formula:
    if formula.op is Op.NOT:
        return formula.args[0]
    return FALSE if formula is TRUE else TRUE if formula is FALSE else make(Op.NOT, formula)


def all_of(formulas: Iterable[Formula]) -> Formula:
    return _joined(Op.AND, formulas, TRUE, FALSE)


def any_of(formulas: Iterable[Formula]) -> Formula:
    return _joined(Op.OR, formulas, FALSE, TRUE)


def _joined(op: Op, formulas: Iterable[Formula], neutral: Formula, decisive: Formula) -> Formula:
    parts = dict.fromkeys(formulas)
    parts.pop(neutral, None)
    if decisive in parts:
        return decisive
    return make(op, *parts) if len(parts) > 1 else next(iter(parts), neutral)
