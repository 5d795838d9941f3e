"""What the lints of one problem share: the traces found so far, and what is already reported."""

from __future__ import annotations

from collections.abc import Iterator, Sequence, Set
from contextlib import contextmanager

from ltlf_ls.analysis.facts import Members
from ltlf_ls.analysis.lints import tuning
from ltlf_ls.analysis.lints.inquiry import Inquiry, Query, Refutation, Subproblem
from ltlf_ls.analysis.prover import Prover
from ltlf_ls.analysis.triggers import Trigger, triggers
from ltlf_ls.engine.protocol import Problem
from ltlf_ls.logic.evaluate import Evaluator
from ltlf_ls.logic.formula import Formula
from ltlf_ls.logic.trace import Trace


class Survey:
    def __init__(
        self, prover: Prover, problem: Problem, witness: Trace, playable: Set[int]
    ) -> None:
        self.prover = prover
        self.problem = problem
        self.playable = playable
        self.inquiry = Inquiry(prover, problem, len(witness))
        self.subjects = set(range(len(problem.conjuncts))) - problem.fixed
        """The conjuncts that may still be reported."""
        self.needless: set[int] = set()
        """Those found trivial or redundant. They can all be removed together."""
        self.idle: set[int] = set()
        """Those with a rule that is never set off."""
        self.undecided = 0
        self._witness = Evaluator(witness)
        self._causes: dict[Formula, Members | None] = {}
        self._triggers: dict[int, list[Trigger]] = {}

    @contextmanager
    def attempt(self, share: float = tuning.QUESTION_SHARE) -> Iterator[None]:
        """Gives the block that share of the time left, and counts it if that is not enough."""
        self.undecided += 1
        with self.prover.portion(share):
            yield
            self.undecided -= 1

    def remove(self, member: int) -> None:
        """It is needless, so later questions can do without it."""
        self.subjects.remove(member)
        self.needless.add(member)

    def rules(self, part: Subproblem) -> Iterator[tuple[int, Trigger]]:
        """Of its conjuncts that may be reported."""
        for member, formula in part.conjuncts.items():
            if member in self.subjects:
                self.prover.budget.check()
                if member not in self._triggers:
                    self._triggers[member] = triggers(formula)
                yield from [(member, trigger) for trigger in self._triggers[member]]

    def impossible(
        self, part: Subproblem, goals: Sequence[Formula]
    ) -> Iterator[tuple[Formula, Members]]:
        """Those of the goals that no trace meets, each with a minimal cause."""
        causes = self._causes
        open_goals = self._unmet(
            [g for g in dict.fromkeys(goals) if g not in causes], self._witness
        )
        for goal in dict.fromkeys(goals):
            if goal not in causes:
                with self.attempt():
                    answer = self.inquiry.ask(part, Query(goal, self.needless, open_goals))
                    causes[goal] = answer.members if isinstance(answer, Refutation) else None
                    open_goals = [other for other in open_goals if other is not goal]
                    if not isinstance(answer, Refutation):
                        open_goals = self._unmet(open_goals, Evaluator(answer))
            if (cause := causes.get(goal)) is not None:
                yield goal, cause

    def possible(self, goal: Formula) -> bool:
        """Whether `impossible` has found a trace for it."""
        return self._causes.get(goal, ()) is None

    def _unmet(self, goals: Sequence[Formula], trace: Evaluator) -> list[Formula]:
        """The trace that is found for one goal often meets many."""
        self._causes.update(dict.fromkeys(filter(trace.surely_holds, goals)))
        return [goal for goal in goals if goal not in self._causes]
