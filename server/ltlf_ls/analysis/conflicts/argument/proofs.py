"""The engine's questions about the step `t` of an argument."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

from ltlf_ls.analysis.conflicts.argument.claims import formula_of
from ltlf_ls.analysis.facts import Anchor, Argument, Claim
from ltlf_ls.analysis.prover import Prover
from ltlf_ls.engine.protocol import Unsatisfiable
from ltlf_ls.logic.build import joined_by
from ltlf_ls.logic.evaluate import Evaluator
from ltlf_ls.logic.formula import Formula, Op, make


def counterexample(
    anchor: Anchor,
    rules: Iterable[Formula],
    premises: Iterable[Claim],
    claims: Iterable[Claim] = (),
) -> list[Formula]:
    """These have no trace exactly if the rules lead from the premises to the claims.

    With no claims: to a contradiction.
    """
    at_t = [*map(formula_of, premises)]
    if conclusions := [*map(formula_of, claims)]:
        at_t.append(make(Op.NOT, joined_by(Op.AND, conclusions)))
    if anchor == "first":
        return [*rules, *at_t]
    return [*rules, make(Op.EVENTUALLY, joined_by(Op.AND, at_t))]


def obligation(argument: Argument, at: int, formulas: Mapping[int, Formula]) -> list[Formula]:
    """These have no trace exactly if that line is true. `formulas` are those of its sources."""
    sources, premises, claims, *_ = argument.lines[at]
    rules = [formulas[source] for source in sources]
    if at or argument.anchor == "first":
        return counterexample(argument.anchor, rules, premises, claims)
    return [*rules, make(Op.NOT, *counterexample(argument.anchor, [], claims))]


class Proofs:
    def __init__(self, prover: Prover, anchor: Anchor) -> None:
        self._prover = prover
        self._anchor = anchor

    def follows(
        self, rules: Iterable[Formula], premises: Iterable[Claim], claims: Iterable[Claim] = ()
    ) -> bool:
        return not self._prover.possible(counterexample(self._anchor, rules, premises, claims))

    def those_that_follow(
        self, rules: Sequence[Formula], premises: Sequence[Claim], guesses: Iterable[Claim]
    ) -> list[Claim]:
        """Each counterexample refutes at least one guess, and mostly many."""
        left = {guess: formula_of(guess) for guess in guesses}
        given = joined_by(Op.AND, map(formula_of, premises))
        while left:
            trace = self._prover.solve(counterexample(self._anchor, rules, premises, left))
            if isinstance(trace, Unsatisfiable):
                break
            holds = Evaluator(trace).holds
            for step in range(1 if self._anchor == "first" else len(trace)):
                if holds(given, step):
                    left = {guess: f for guess, f in left.items() if holds(f, step)}
        return list(left)
