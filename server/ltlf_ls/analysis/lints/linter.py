"""What is idle in a consistent problem. Fixed conjuncts are never reported, but can be causes.

Every lint is a goal that the conjuncts rule out. A few conjuncts about the goal's own atoms
nearly always do so, and asking those is far cheaper than asking all. So the goals are tried
in widening circles, and most findings come long before the proof that there are no more.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Container, Iterator
from itertools import product
from typing import Literal, NamedTuple

from ltlf_ls.analysis.facts import DeadActivity, Lint, Linted, Members
from ltlf_ls.analysis.prover import Prover
from ltlf_ls.analysis.triggers import Trigger, eventually, triggers
from ltlf_ls.engine.protocol import Problem, Unsatisfiable
from ltlf_ls.logic.evaluate import Evaluator, satisfies
from ltlf_ls.logic.formula import Formula, Op, atom, atom_names, make
from ltlf_ls.logic.trace import Trace

Circle = Literal["none", "within", "touching", "all"]
"""The conjuncts with no atom but the goal's, those that share one with it, or all."""

_CIRCLES: tuple[Circle, ...] = ("within", "touching", "all")
_SHARES = {"none": 0.1, "within": 0.02, "touching": 0.02, "all": 0.2}
"""Of the time left, for one question."""


class _Cause(NamedTuple):
    members: Members


class Linter:
    def __init__(self, prover: Prover, problem: Problem, witness: Trace) -> None:
        self._prover = prover
        self._problem = problem
        self._witness = witness
        self._premises = dict(enumerate(problem.conjuncts))
        """Less those found trivial or redundant, so that all of those can be removed together."""
        self._unreported = {i: f for i, f in self._premises.items() if i not in problem.fixed}
        self._atoms: list[list[str]] = []
        self._users: defaultdict[str, list[int]] = defaultdict(list)
        for member, formula in self._premises.items():
            prover.budget.check()
            self._atoms.append(atom_names([formula]))
            for name in self._atoms[-1]:
                self._users[name].append(member)
        self._undecided = 0

    def run(self, kinds: Container[str]) -> Iterator[Lint | DeadActivity | Linted]:
        yield from (lint for lint in self._trivial() if "trivial" in kinds)
        if "vacuous" in kinds:
            self._undecided += 1
            with self._prover.portion(0.4 if "redundant" in kinds else 1):
                yield from self._vacuous()
                self._undecided -= 1
        if "redundant" in kinds:
            yield from self._redundant()
        if not self._undecided:
            yield Linted()

    def _trivial(self) -> Iterator[Lint]:
        for member, formula in list(self._unreported.items()):
            self._prover.budget.check()
            steps = [frozenset([name]) for name in self._atoms[member][:2]] + [frozenset()]
            if not all(satisfies(trace, [formula]) for trace in product(steps, repeat=2)):
                continue
            if isinstance(self._ask(make(Op.NOT, formula), "none"), _Cause):
                del self._unreported[member], self._premises[member]
                yield Lint("trivial", member, ())

    def _vacuous(self) -> Iterator[Lint | DeadActivity]:
        activities = {eventually(atom(name)): name for name in self._activities()}
        rules: dict[Formula, list[tuple[int, Trigger]]] = {goal: [] for goal in activities}
        for member, formula in self._unreported.items():
            self._prover.budget.check()
            for trigger in triggers(formula):
                rules.setdefault(trigger.goal, []).append((member, trigger))
        for goal, cause in self._impossible(list(rules)):
            if goal in activities:
                yield DeadActivity(activities[goal], cause)
            for member, trigger in rules[goal]:
                self._unreported.pop(member, None)
                # One warning about a dead activity stands for all the rules that it leaves idle.
                if not any(eventually(atom(name)) in activities for name in atom_names([goal])):
                    yield Lint("vacuous", member, cause, trigger.paths)

    def _activities(self) -> list[str]:
        """Those of a Declare model, but for any that it forbids in so many words."""
        if not self._problem.exclusive:
            return []
        forbidding = {("Absence", (1, 1)), ("Exactly", (0, 0))}
        formulas = self._problem.conjuncts
        forbidden = set(atom_names(f for f in formulas if (f.name, f.bounds) in forbidding))
        return [name for name in self._users if name not in forbidden]

    def _impossible(self, goals: list[Formula]) -> Iterator[tuple[Formula, Members]]:
        """The trace that is found for one goal often meets many."""
        settled = set(filter(Evaluator(self._witness).holds, goals))
        for circle in _CIRCLES:
            for goal in (goal for goal in goals if goal not in settled):
                answer = self._ask(goal, circle)
                if isinstance(answer, _Cause):
                    settled.add(goal)
                    yield goal, answer.members
                elif answer and circle == "all":
                    settled.update(filter(Evaluator(answer).holds, goals))

    def _redundant(self) -> Iterator[Lint]:
        """Later conjuncts first, so that of two equal ones the second is reported."""
        for circle in _CIRCLES:
            for member, formula in reversed(list(self._unreported.items())):
                answer = self._ask(make(Op.NOT, formula), circle, without=member)
                if isinstance(answer, _Cause):
                    del self._unreported[member], self._premises[member]
                    yield Lint("redundant", member, answer.members)

    def _ask(self, goal: Formula, circle: Circle, without: int = -1) -> _Cause | Trace | None:
        """None if the question is put off to a wider circle, or was not decided in time."""
        suspects = {i: self._premises[i] for i in self._circle(goal, circle) if i != without}
        if circle in ("within", "touching") and not suspects:
            return None
        with self._prover.portion(_SHARES[circle], apart=circle != "all"):
            answer = self._prover.solve([*suspects.values(), goal])
            if isinstance(answer, Unsatisfiable):
                return _Cause(self._prover.minimal(suspects, [goal], answer))
            return answer
        self._undecided += circle in ("none", "all")
        return None

    def _circle(self, goal: Formula, circle: Circle) -> list[int]:
        if circle in ("none", "all"):
            return list(self._premises) if circle == "all" else []
        names = set(atom_names([goal]))
        near = {member for name in names for member in self._users[name]} & self._premises.keys()
        return sorted(m for m in near if circle == "touching" or names.issuperset(self._atoms[m]))
