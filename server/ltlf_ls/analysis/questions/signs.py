"""Which findings are due to an integer's lower bound of 0. Both processes import this."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, NamedTuple

from ltlf_ls.analysis.facts import Members
from ltlf_ls.analysis.prover import Prover
from ltlf_ls.engine.protocol import Problem
from ltlf_ls.logic.build import replaced
from ltlf_ls.logic.formula import Formula
from ltlf_ls.logic.terms import variable, variables_in

if TYPE_CHECKING:
    from ltlf_ls.engine.budget import Budget
    from ltlf_ls.engine.engine import Engine


class NeedsSign(NamedTuple):
    """The members have a trace with their goal once these variables may be negative."""

    members: Members
    names: tuple[str, ...]


class SignsJob(NamedTuple):
    problem: Problem
    refuted: Mapping[Members, Formula]
    """Sets of conjuncts, each with a goal that it has no trace with."""
    unsigned: frozenset[str]
    seconds: float

    def run(self, engine: Engine, budget: Budget) -> Iterator[NeedsSign]:
        conjuncts, fixed, exclusive, _ = self.problem
        prover = Prover(engine, exclusive, budget, self.seconds)
        for members, goal in self.refuted.items():
            formulas = [goal, *[conjuncts[index] for index in (*members, *fixed)]]
            domains = {n: d for n, d in variables_in(formulas).items() if n in self.unsigned}
            signed = {
                variable(n, d): variable(f"{n}\n", d._replace(low=None)) for n, d in domains.items()
            }
            alone = [[leaf] for leaf in signed]
            # One variable is named if it is enough, and else all of them.
            for leaves in [*alone, list(signed)] if len(signed) > 1 else alone:
                if prover.possible(replaced(formulas, {leaf: signed[leaf] for leaf in leaves})):
                    yield NeedsSign(members, tuple([leaf.name for leaf in leaves]))
                    break
