"""Conflicts that exist only because a trace has to end.

That a weak next resolves a conflict does not show this: it may only let the trace stop before
a real contradiction comes due. The proof is an infinite run that satisfies every member. The
engine knows only finite traces, so the formulas are rewritten to speak of a trace whose last
steps repeat for ever, as in bounded model checking (Biere and others, 1999).
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property, partial
from typing import Literal

from ltlf_ls.analysis.conflicts.argument.rules import is_read_once, rules_of
from ltlf_ls.analysis.conflicts.conflict import Conflict
from ltlf_ls.analysis.conflicts.going_on import going_on
from ltlf_ls.analysis.conflicts.weak_reading import weak_next
from ltlf_ls.analysis.facts import Trap, TrapKind
from ltlf_ls.analysis.idioms import window_of_strong
from ltlf_ls.analysis.polarity import weakened
from ltlf_ls.analysis.prover import Prover
from ltlf_ls.analysis.traces import polished
from ltlf_ls.engine.protocol import Unsatisfiable
from ltlf_ls.logic.basis import Reducer
from ltlf_ls.logic.formula import LAST, TRUE, Bounds, Formula, Op, make, subformulas
from ltlf_ls.logic.sugar import desugar
from ltlf_ls.logic.trace import Trace

_LONGEST_LOOP = 8
_SECONDS = 2.0
"""Proving that there is no loop can take long, and tells the user nothing."""

_and = partial(make, Op.AND)
_or = partial(make, Op.OR)


class Ends:
    """What the first and the last step of a trace have to do with one core."""

    def __init__(self, prover: Prover, conflict: Conflict) -> None:
        self._prover = prover
        self._conflict = conflict

    @cached_property
    def trap(self) -> Trap | None:
        if not self._cannot_go_on:
            with self._prover.portion(0.3, most=_SECONDS):
                return _find_trap(self._prover, self._conflict)
        return None

    def exploited(
        self, old: Formula, new: Formula, changed: dict[int, Formula]
    ) -> Literal["first", "last"] | None:
        """The step that an edit from `old` to `new` exploits, unless the conflict is due to it."""
        if {old.op, new.op} == {Op.YESTERDAY, Op.WEAK_YESTERDAY}:
            # If the first step is the cause, the edit also helps when everything begins later.
            rules = [rule for f in self._conflict.formulas_with(changed) for rule in rules_of(f)]
            later = [make(Op.NEXT, r, bounds=old.bounds) if is_read_once(r) else r for r in rules]
            return "first" if self._refuted(later) else None
        if {old.op, new.op} == {Op.NEXT, Op.WEAK_NEXT} or window_of_strong(old) is new:
            must_end = not self.trap
        else:
            edited = self._conflict.formulas_with(changed)
            must_end = self._cannot_go_on and self._refuted(going_on(edited))
        # An end is no trick of the edit if a requirement asks for it, as a counter that fills does.
        others = self._conflict.formulas_with(dict.fromkeys(changed, TRUE))
        tricks = must_end and self._is_endless(others) and self._is_endless([*changed.values()])
        return "last" if tricks else None

    def _is_endless(self, formulas: list[Formula]) -> bool:
        with self._prover.portion(0.2, most=_SECONDS):
            return _endless_run(self._prover, formulas) is not None
        return False

    @cached_property
    def _cannot_go_on(self) -> bool:
        return self._refuted(going_on(self._conflict.formulas()))

    def _refuted(self, formulas: list[Formula]) -> bool:
        with self._prover.portion(0.2, most=_SECONDS):
            return not self._prover.possible(formulas)
        return False


def _endless_run(prover: Prover, formulas: list[Formula]) -> tuple[Trace, int] | None:
    """A trace, and the number of its last steps that satisfy the formulas by repeating for ever."""
    formulas = [desugar(formula) for formula in formulas]
    if any(node.op is Op.CONDITIONED for node in subformulas(formulas)):  # It has no rewriting.
        return None
    for period in range(1, _LONGEST_LOOP + 1):
        run = prover.solve(_Loop(period).rewrite(formulas))
        if not isinstance(run, Unsatisfiable):
            return run, period
    return None


def _find_trap(prover: Prover, conflict: Conflict) -> Trap | None:
    if not (found := _endless_run(prover, conflict.formulas())):
        return None
    run, period = found
    kind = "endless" if conflict.problem.exclusive else _kind(prover, conflict)
    run = polished(prover, run, _Loop(period).rewrite([*map(desugar, conflict.formulas())]))
    return Trap(conflict.core, kind, run, len(run) - period)


def _kind(prover: Prover, conflict: Conflict) -> TrapKind:
    """Goes by the operators as they are written, since the advice is to change those."""
    conjuncts = conflict.problem.conjuncts
    rules: dict[TrapKind, Callable[[Formula], Formula]] = {
        "strong-next": weak_next,
        "recurrence": _once_is_enough,
    }
    for kind, rule in rules.items():
        with prover.portion(0.3):
            changed = {i: weakened(conjuncts[i], rule) for i in (*conflict.fixed, *conflict.core)}
            if prover.possible(conflict.formulas_with(changed)):
                return kind
    return "endless"


def _once_is_enough(node: Formula) -> Formula:
    recurs = node.op is Op.ALWAYS and node.args[0].op is Op.EVENTUALLY
    return node.args[0] if recurs and not node.bounds and not node.args[0].bounds else node


class _Loop(Reducer):
    """Formulas that hold on a trace only if the originals hold with its last steps repeated."""

    def __init__(self, period: int) -> None:
        super().__init__()
        self._period = period
        self._conditions = [_at_end(self._at_start(TRUE))]

    def rewrite(self, formulas: Sequence[Formula]) -> list[Formula]:
        return [*map(self.reduce, formulas), *self._conditions]

    def temporal(self, op: Op, operands: list[Formula], bounds: Bounds | None) -> Formula:
        node, a, b = make(op, *operands), operands[0], operands[-1]
        if op is Op.NEXT:
            return _or(node, _and(LAST, self._at_start(a)))
        if op is Op.UNTIL:
            # The goal comes before the end, or else in the next round.
            return make(Op.UNTIL, a, _or(b, _and(a, LAST, self._at_start(node))))
        # The loop's first step must see the same past whichever way it is entered.
        remembered = a if op is Op.YESTERDAY else node
        entering = self._at_start(make(Op.YESTERDAY, remembered))
        self._conditions.append(_at_end(make(Op.IFF, remembered, entering)))
        return node

    def other(self, node: Formula, args: list[Formula]) -> Formula:
        node = entering = node.with_args(args)
        if node.op is Op.PREV:
            for _ in range(self._period - 1):
                entering = make(Op.PREV, entering, args[1])
            self._conditions.append(_at_end(make(Op.EQUAL, args[0], entering)))
        return node

    def _at_start(self, formula: Formula) -> Formula:
        """Read at the last step: `formula` holds at the loop's first."""
        for _ in range(self._period - 1):
            formula = make(Op.YESTERDAY, formula)
        return formula


def _at_end(formula: Formula) -> Formula:
    return make(Op.EVENTUALLY, _and(LAST, formula))
