"""Conflicts that exist only because a trace has to end.

That a weak next resolves a conflict does not show this: it may only let the trace stop before
a real contradiction comes due. The proof is an infinite run that satisfies every member. The
engine knows only finite traces, so the formulas are rewritten to speak of a trace whose last
steps repeat for ever, as in bounded model checking (Biere and others, 1999).
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial

from ltlf_ls.analysis.conflicts.clash import Clash
from ltlf_ls.analysis.facts import Trap, TrapKind
from ltlf_ls.analysis.polarity import weakened
from ltlf_ls.analysis.prover import Prover
from ltlf_ls.analysis.traces import polished
from ltlf_ls.engine.protocol import Unsatisfiable
from ltlf_ls.logic.formula import FALSE, LAST, TRUE, Formula, Op, make, subformulas
from ltlf_ls.logic.sugar import desugar

_LONGEST_LOOP = 8

_not = partial(make, Op.NOT)
_and = partial(make, Op.AND)
_or = partial(make, Op.OR)


def find_trap(prover: Prover, clash: Clash) -> Trap | None:
    formulas = [desugar(formula) for formula in clash.formulas()]
    for period in range(1, _LONGEST_LOOP + 1):
        looping = _Loop(period).rewrite(formulas)
        run = prover.solve(looping)
        if not isinstance(run, Unsatisfiable):
            kind = _kind(prover, formulas)
            run = polished(prover, run, looping)
            return Trap(clash.core, kind, run, len(run) - period)
    return None


def _kind(prover: Prover, formulas: Sequence[Formula]) -> TrapKind:
    rules: dict[TrapKind, Callable[[Formula], Formula]] = {
        "strong-next": _weak_next,
        "recurrence": _once_is_enough,
    }
    for kind, rule in rules.items():
        with prover.portion(0.3):
            if prover.possible([weakened(formula, rule) for formula in formulas]):
                return kind
    return "endless"


def _weak_next(node: Formula) -> Formula:
    return make(Op.WEAK_NEXT, *node.args) if node.op is Op.NEXT else node


def _once_is_enough(node: Formula) -> Formula:
    return node.args[0] if node.op is Op.ALWAYS and node.args[0].op is Op.EVENTUALLY else node


class _Loop:
    """Formulas that hold on a trace only if the originals hold with its last steps repeated."""

    def __init__(self, period: int) -> None:
        self._period = period
        self._conditions = [_at_end(self._at_start(TRUE))]

    def rewrite(self, formulas: Sequence[Formula]) -> list[Formula]:
        new: dict[Formula, Formula] = {}
        for node in subformulas(formulas):
            new[node] = self._node(node.with_args([new[arg] for arg in node.args]))
        return [*[new[formula] for formula in formulas], *self._conditions]

    def _node(self, node: Formula) -> Formula:
        a, b = (node.args[0], node.args[-1]) if node.args else (node, node)
        match node.op:
            case Op.LAST:
                return FALSE
            case Op.NEXT | Op.WEAK_NEXT:
                return _or(make(Op.NEXT, a), _and(LAST, self._at_start(a)))
            case Op.EVENTUALLY:
                return self._until(TRUE, a)
            case Op.ALWAYS:
                return _not(self._until(TRUE, _not(a)))
            case Op.UNTIL:
                return self._until(a, b)
            case Op.WEAK_UNTIL:
                return _not(self._until(_not(b), _not(_or(a, b))))
            case Op.RELEASE:
                return _not(self._until(_not(a), _not(b)))
            case Op.STRONG_RELEASE:
                return self._until(b, _and(a, b))
            case Op.YESTERDAY | Op.WEAK_YESTERDAY:
                self._same_every_round(node.op, a)
            case Op.ONCE | Op.SINCE:
                self._same_every_round(Op.YESTERDAY, node)
            case Op.HISTORICALLY | Op.TRIGGERED:
                self._same_every_round(Op.WEAK_YESTERDAY, node)
        return node

    def _until(self, hold: Formula, goal: Formula) -> Formula:
        """The goal comes before the end, or else in the next round."""
        soon = make(Op.UNTIL, hold, goal)
        return make(Op.UNTIL, hold, _or(goal, _and(hold, LAST, self._at_start(soon))))

    def _same_every_round(self, previous: Op, remembered: Formula) -> None:
        """The loop's first step must see the same past whichever way it is entered."""
        entering = self._at_start(make(previous, remembered))
        self._conditions.append(_at_end(make(Op.IFF, remembered, entering)))

    def _at_start(self, formula: Formula) -> Formula:
        """Read at the last step: `formula` holds at the loop's first."""
        for _ in range(self._period - 1):
            formula = make(Op.YESTERDAY, formula)
        return formula


def _at_end(formula: Formula) -> Formula:
    return make(Op.EVENTUALLY, _and(LAST, formula))
