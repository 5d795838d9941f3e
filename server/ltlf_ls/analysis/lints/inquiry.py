"""Answers thousands of questions of the form "do the conjuncts allow this goal?"

A cause is nearly always a few conjuncts, and a trace is nearly always short. So each question
goes to the cheapest means first: a cause like an earlier one, then a small change to the last
trace, a short trace, the conjuncts that stood in its way, and only then the complete solver.
"""

from __future__ import annotations

from collections.abc import Callable, Container, Hashable, Iterable, Iterator, Sequence
from functools import cached_property, partial
from typing import NamedTuple

from ltlf_ls.analysis.dead_ends.groups import connected
from ltlf_ls.analysis.facts import Members
from ltlf_ls.analysis.lints import tuning
from ltlf_ls.analysis.lints.patcher import Patcher
from ltlf_ls.analysis.lints.paths import KeptTraces, by_prefixes, looks_back
from ltlf_ls.analysis.lints.patterns import Patterns
from ltlf_ls.analysis.lints.sampler import Sampler, Suspects
from ltlf_ls.analysis.prover import Prover
from ltlf_ls.engine.protocol import Problem
from ltlf_ls.engine.solver import Solver
from ltlf_ls.engine.theory.theory import Confirmed
from ltlf_ls.logic.formula import LAST, Formula, Op, make
from ltlf_ls.logic.trace import Trace


class Cause(NamedTuple):
    """These conjuncts have no trace with the goal."""

    members: Members


class Question(NamedTuple):
    goal: Formula
    without: Container[int] = ()
    """Conjuncts to leave out."""
    watched: Sequence[Formula] = ()
    """What will be looked for in the trace. It says nothing of anything else."""
    minimal: bool = True
    """Whether the cause must be."""


class Part:
    """Some conjuncts, and the solvers that hold them."""

    def __init__(self, problem: Problem, members: Iterable[int], steps: int) -> None:
        self.conjuncts = {member: problem.conjuncts[member] for member in members}
        self._problem = problem
        self._steps = steps
        self.patcher: Patcher | None = None
        """In a large part, from its first trace on."""

    @cached_property
    def sampler(self) -> Sampler:
        return Sampler(Solver(self._problem.exclusive), self.conjuncts, self._steps)

    def among(self, members: Iterable[int]) -> Part:
        """A few of its conjuncts, whose sampler looks as deep."""
        part = Part(self._problem, members, self._steps)
        part.sampler.depth = self.sampler.depth
        return part

    @cached_property
    def uncut(self) -> Part:
        """The same again, for questions that keep the conjuncts which the others leave out."""
        return self.among(self.conjuncts)

    def release(self) -> None:
        """Drop the solvers. They are built again if they are needed."""
        self.patcher = None
        for name in ("sampler", "uncut"):
            vars(self).pop(name, None)


def _minimised(members: list[int], blame: Callable[[list[int]], list[int] | None]) -> list[int]:
    """Tries them without each member, the last first. `blame` gives None where it is needed."""
    for member in reversed(members):
        if member in members:
            fewer = blame([other for other in members if other != member])
            members = members if fewer is None else fewer
    return members


class Inquiry:
    """Each method raises `Interrupted` when the prover's time is up, or arithmetic defeats it."""

    def __init__(self, prover: Prover, problem: Problem, steps: int) -> None:
        """`steps` is the length of a trace that the problem is known to have."""
        self._prover = prover
        self._problem = problem
        self._looks_back = looks_back(problem.conjuncts)
        self._kept = KeptTraces()
        self._lengths = {steps: True}
        self._fruitless: set[Hashable] = set()
        self.patterns = Patterns(problem.conjuncts, prover.budget)
        self._names = [frozenset(shape.names) for shape in self.patterns.conjuncts]
        self._whole = Part(problem, range(len(self._names)), steps)
        # Activities compete for steps, even if no constraint links them.
        apart = len(self._names) > tuning.SMALL_PROBLEM and not problem.exclusive
        parts = connected(dict(enumerate(self._names))) if apart else []
        apart = apart and 2 * max(map(len, parts)) <= len(self._names)
        self.parts = [Part(problem, part, steps) for part in parts] if apart else [self._whole]
        """No two share a name."""

    def each_part(self) -> Iterator[Part]:
        """Even a tiny solver reserves megabytes, so hundreds of parts cannot all keep theirs."""
        for index, part in enumerate(self.parts):
            yield part
            if index >= tuning.KEPT_PARTS:
                part.release()

    def ask(self, part: Part, question: Question) -> Trace | Cause:
        """About the whole problem, for a goal that has only the part's names.

        The other parts can add nothing to a trace of this one but a demand on its length.
        """
        if (members := self.patterns.cause(question.goal, question.without)) is not None:
            return Cause(members)
        answer = self._ask(part, question)
        if len(self.parts) == 1 or isinstance(answer, Cause) or self._can_last(len(answer)):
            return answer
        return self._ask(self._whole, question)

    def evident_cause(self, part: Part, goal: Formula) -> Cause | None:
        """One like an earlier one, or among the conjuncts with just the goal's names."""
        if (members := self.patterns.cause(goal, ())) is not None:
            return Cause(members)
        suspects, likeness = self.patterns.namesakes(goal)
        # A variable's name says little, since most rules about it speak of other values.
        if goal.typed or not suspects or likeness in self._fruitless:
            return None
        self._fruitless.add(likeness)
        return self.prove(part, goal, suspects)

    def prove(
        self, part: Part, goal: Formula, suspects: Iterable[int], minimal: bool = True
    ) -> Cause | None:
        """A cause among a few conjuncts, or None if they have a trace with the goal."""
        solver = Solver(self._problem.exclusive)
        needed = self._core(solver, goal, self._nearest_first(goal, suspects))
        if needed is None or not minimal:
            return None if needed is None else Cause(tuple(sorted(needed)))
        solver = Solver(self._problem.exclusive)
        if len(needed) > tuning.FEW_SUSPECTS and (cause := self._sifted(part, goal, needed)):
            return cause
        return self._learnt(goal, _minimised(needed, partial(self._core, solver, goal)))

    def _sifted(self, part: Part, goal: Formula, suspects: list[int]) -> Cause | None:
        """Short traces show cheaply which are needed, so only the result needs a proof."""
        if self._looks_back:
            return None
        likely = _minimised(suspects, partial(self._suspects, part.among(suspects).sampler, goal))
        proved = self._core(Solver(self._problem.exclusive), goal, likely) == likely
        return self._learnt(goal, likely) if proved else None

    def _learnt(self, goal: Formula, members: list[int]) -> Cause:
        cause = tuple(sorted(members))
        self.patterns.learn(goal, cause)
        return Cause(cause)

    def _suspects(self, sampler: Sampler, goal: Formula, members: list[int]) -> list[int] | None:
        """Those of `members` that have no short trace with the goal. None: they have a trace."""
        found = sampler.sample(goal, members, self._prover.budget)
        if isinstance(found, Suspects):
            return [member for member in members if member in found.members]
        return None if found else self._core(sampler.solver, goal, members)

    def _core(self, solver: Solver, goal: Formula, members: list[int]) -> list[int] | None:
        formulas = [goal, *[self._problem.conjuncts[member] for member in members]]
        if self._looks_back and self._kept.satisfy(formulas):
            return None
        answer = self._decide(solver, goal, members)
        if not isinstance(answer, Confirmed):
            return answer
        if self._looks_back:
            self._kept.add(solver.theory.concrete(*answer, formulas))
        return None

    def _ask(self, part: Part, question: Question) -> Trace | Cause:
        goal, without, watched, minimal = question
        sampler, budget = part.sampler, self._prover.budget
        if part.patcher and not watched and (length := part.patcher.patch(goal, without, budget)):
            return (frozenset(),) * length
        members = self._nearest_first(goal, [m for m in part.conjuncts if m not in without])
        # A row of pairs mostly ends in a proof, which an unrolling would repeat for each step.
        if not minimal and (core := self._brief_proof(sampler.solver, goal, members)) is not None:
            return Cause(tuple(sorted(core)))
        found = sampler.sample(goal, members, budget, watched)
        if isinstance(found, Suspects):
            suspects = self._nearest_first(goal, found.members)
            cause = (
                self._sifted(part, goal, suspects) if len(suspects) > tuning.MANY_SUSPECTS else None
            )
            if cause := cause or self.prove(part, goal, suspects, minimal):
                return cause
        if not isinstance(found, Confirmed):
            answer = self._decide(sampler.solver, goal, members)
            if not isinstance(answer, Confirmed):
                return (minimal and self.prove(part, goal, answer)) or Cause(tuple(sorted(answer)))
            sampler.missed(answer.witness.length)
            found = answer
        if watched:
            return sampler.solver.theory.concrete(*found, watched)
        if len(part.conjuncts) > tuning.SMALL_UNROLLING:
            part.patcher = part.patcher or Patcher(sampler.solver, part.conjuncts, budget)
            part.patcher.adopt(found.witness)
        return (frozenset(),) * found.witness.length

    def _brief_proof(self, solver: Solver, goal: Formula, members: list[int]) -> list[int] | None:
        conjuncts, budget = self._problem.conjuncts, self._prover.budget
        if len(members) > tuning.SMALL_PROBLEM:
            return None
        literals = solver.literals([goal, *[conjuncts[member] for member in members]], budget)
        answer = next(solver.certifier.attempts(literals, budget))
        if not isinstance(answer, set):
            return None
        return [m for m, literal in zip(members, literals[1:], strict=True) if literal in answer]

    def _decide(self, solver: Solver, goal: Formula, members: list[int]) -> Confirmed | list[int]:
        conjuncts, budget = self._problem.conjuncts, self._prover.budget
        wanted, *literals = solver.literals([goal, *[conjuncts[m] for m in members]], budget)
        answer = by_prefixes(solver, [wanted, *literals], budget) if self._looks_back else None
        if answer is None:
            answer = solver.decide([wanted, *literals], budget)
        if isinstance(answer, Confirmed):
            return answer
        return [m for m, literal in zip(members, literals, strict=True) if literal in answer]

    def _nearest_first(self, goal: Formula, members: Iterable[int]) -> list[int]:
        """Blame falls on early conjuncts, and the plainest cause has few names but the goal's."""
        names, own = frozenset(self.patterns.shape(goal).names), self._names
        members = list(members)
        near = [member for member in members if not names.isdisjoint(own[member])]
        near.sort(key=lambda member: not own[member] <= names)
        return list(dict.fromkeys(near + members))

    def _can_last(self, steps: int) -> bool:
        if steps not in self._lengths:
            exactly = make(Op.NEXT, LAST, bounds=(steps - 1, steps - 1))
            self._lengths[steps] = self._prover.possible([*self._problem.conjuncts, exactly])
        return self._lengths[steps]
