"""Assumptions that wait for the system. Both processes import this.

A system owes no promise in a run that breaks an assumption, so it can win the game by putting off
an assumed promise for ever. Maoz and Ringert (2016) call such a file not well-separated.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from ltlf_ls.analysis.facts import Members
from ltlf_ls.analysis.idioms import names_in
from ltlf_ls.analysis.polarity import signs
from ltlf_ls.engine.protocol import Problem
from ltlf_ls.logic.formula import Formula, Op
from ltlf_ls.logic.sugar import unfold

if TYPE_CHECKING:
    from ltlf_ls.engine.budget import Budget
    from ltlf_ls.engine.engine import Engine

# By operator and polarity: the arguments that have to come about some day.
_AWAITED = {
    (Op.EVENTUALLY, 1): (0,),
    (Op.UNTIL, 1): (1,),
    (Op.STRONG_RELEASE, 1): (0, 1),
    (Op.ALWAYS, -1): (0,),
    (Op.RELEASE, -1): (1,),
    (Op.WEAK_UNTIL, -1): (0, 1),
}
_ALL_OF = {(Op.AND, 1), (Op.OR, -1), (Op.IMPLIES, -1), (Op.NOT, 1), (Op.NOT, -1)}


class Withheld(NamedTuple):
    """These wait for outputs, and the system is not proved to win without them."""

    assumptions: Members


class SeparationJob(NamedTuple):
    """For a realizable problem."""

    problem: Problem
    waiting: Members

    def run(self, engine: Engine, budget: Budget) -> Iterator[Withheld]:
        from ltlf_ls.analysis.dead_ends.groups import members_of, restricted
        from ltlf_ls.analysis.dead_ends.search import is_realizable  # Loads OxiDD.

        others = tuple(sorted(self.problem.fixed.difference(self.waiting)))
        rest = restricted(self.problem, members_of(self.problem), others).problem
        if not is_realizable(rest, budget):
            yield Withheld(self.waiting)


def waits_for_outputs(assumption: Formula, inputs: frozenset[str]) -> bool:
    """Whether it promises, with no deadline, something that outputs alone can prevent."""
    seen = {(assumption, 1, False)}
    todo = list(seen)
    for node, sign, awaited in todo:
        if awaited and (names := set(names_in([node]))) and names.isdisjoint(inputs):
            return True
        node = unfold(node) if node.op is Op.TEMPLATE else node
        open_ended = not node.bounds or node.bounds[1] is None
        goals = _AWAITED.get((node.op, sign), ()) if open_ended else ()
        for at, (arg, own) in enumerate(zip(node.args, signs(node), strict=True)):
            needed = at in goals or (awaited and (node.op, sign) in _ALL_OF)
            fresh = {(arg, sign * way, needed) for way in ([own] if own else [1, -1])} - seen
            seen |= fresh
            todo += fresh
    return False
