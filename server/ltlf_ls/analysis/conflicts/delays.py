"""Edits that give the system more time to answer its inputs. `weakening` proves them."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

from ltlf_ls.analysis.conflicts.conflict import Conflict
from ltlf_ls.analysis.conflicts.ladder import Ladder, only
from ltlf_ls.analysis.conflicts.responses import is_about, is_present, response_of
from ltlf_ls.analysis.facts import Change
from ltlf_ls.analysis.idioms import names_in
from ltlf_ls.analysis.polarity import Place
from ltlf_ls.analysis.triggers import rules_in
from ltlf_ls.logic.formula import Formula, Op, make
from ltlf_ls.logic.operators import steps_ahead

_LONGEST = 3
"""The steps of grace that a response may get."""
_MOST_RULES = 4


def delays(conflict: Conflict, member: int) -> Iterator[tuple[Place, Ladder]]:
    inputs = conflict.problem.inputs or ()
    for rule in islice(rules_in(conflict.roots[member]), _MOST_RULES):
        yield from _shifts(rule.place, set(names_in([rule.place.formula])).difference(inputs))
        target, first, last, _ = response_of(rule)
        answers = is_present(target.formula) and not is_about(target.formula, inputs)
        if rule.trigger and answers and first == last and rule.response in (target, target.parent):
            if rule.response.formula.op is Op.NEXT:
                yield rule.response, _grace(target.formula, first, wraps=False)
            else:
                yield target, _grace(target.formula, 0, wraps=True)


def _grace(target: Formula, first: int, wraps: bool) -> Ladder:
    """`a` becomes `F[0..1] a`, also under `WX`, and `X a` becomes `F[1..2] a`."""

    def rung(index: int) -> Change:
        return Change(make(Op.EVENTUALLY, target, bounds=(first, first + 1 + index)), delayed=wraps)

    return Ladder(2, _LONGEST, rung)


def _shifts(rule: Place, outputs: set[str]) -> Iterator[tuple[Place, Ladder]]:
    """`warn <-> WX fault` becomes `WX warn <-> WX fault`: the output waits for the input."""
    if rule.formula.op not in (Op.IFF, Op.XOR, Op.IMPLIES):
        return
    for own, other in (rule.children, rule.children[::-1]):
        ahead = 0 if is_about(other.formula, outputs) else steps_ahead(other.formula)
        if ahead and is_present(own.formula) and is_about(own.formula, outputs):
            # Past the end of the trace, both sides should come out the same.
            op = Op.NEXT if other.formula.op in (Op.NEXT, Op.EVENTUALLY) else Op.WEAK_NEXT
            later = make(op, own.formula, bounds=(ahead, ahead) if ahead > 1 else None)
            yield own, only(1, Change(later, delayed=True))
