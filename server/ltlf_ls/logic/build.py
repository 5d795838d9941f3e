"""New formulas from old ones: joined, negated, or rebuilt from the leaves up."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence

from ltlf_ls.logic.formula import FALSE, TRUE, Formula, Op, make, subformulas


def joined_by(op: Op, formulas: Iterable[Formula]) -> Formula:
    """The `&` or the `|` of any number of formulas, each kept as it is."""
    args = list(formulas)
    if len(args) > 1:
        return make(op, *args)
    return args[0] if args else TRUE if op is Op.AND else FALSE


def all_of(formulas: Iterable[Formula]) -> Formula:
    """Their `&`, without constants and repetitions. So it may lose some of their names."""
    return _folded(Op.AND, formulas, TRUE, FALSE)


def any_of(formulas: Iterable[Formula]) -> Formula:
    """Their `|`, likewise."""
    return _folded(Op.OR, formulas, FALSE, TRUE)


def _folded(op: Op, formulas: Iterable[Formula], neutral: Formula, decisive: Formula) -> Formula:
    parts = dict.fromkeys(formulas)
    parts.pop(neutral, None)
    return decisive if decisive in parts else joined_by(op, parts)


def negated(formula: Formula) -> Formula:
    """Never `!!a`, `!true` or `!false`."""
    if formula.op is Op.NOT:
        return formula.args[0]
    return FALSE if formula is TRUE else TRUE if formula is FALSE else make(Op.NOT, formula)


def rebuilt(
    roots: Sequence[Formula],
    rewrite: Callable[[Formula], Formula],
    done: dict[Formula, Formula] | None = None,
) -> list[Formula]:
    """`rewrite` gets each subformula once, with its arguments already rewritten.

    `done` holds the results so far, and grows. Passing it again shares work between calls.
    """
    done = {} if done is None else done
    for node in subformulas(roots, skip=done):
        done[node] = rewrite(node.with_args([done[arg] for arg in node.args]))
    return [done[root] for root in roots]


def replaced(roots: Sequence[Formula], changes: Mapping[Formula, Formula]) -> list[Formula]:
    """With each key of `changes` replaced by its value, wherever it occurs."""
    return rebuilt(roots, lambda node: node, dict(changes))
