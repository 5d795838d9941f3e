"""Answers thousands of questions of the form "do the conjuncts allow this goal?"

A cause is nearly always a few conjuncts, and a trace is nearly always short. So each question
goes to the cheapest means first: a cause like an earlier one, then a small change to the last
trace, a short trace, the conjuncts that stood in its way, and only then the complete solver.
"""

from __future__ import annotations

from collections.abc import Container, Iterable, Iterator, Sequence
from functools import cached_property, partial
from typing import NamedTuple

from ltlf_ls.analysis.facts import Members
from ltlf_ls.analysis.lints import tuning
from ltlf_ls.analysis.lints.patcher import Patcher
from ltlf_ls.analysis.lints.patterns import Patterns
from ltlf_ls.analysis.lints.sampler import Sampler, Suspects
from ltlf_ls.analysis.prover import Prover
from ltlf_ls.engine.budget import Budget
from ltlf_ls.engine.protocol import Problem
from ltlf_ls.engine.solver import Solver
from ltlf_ls.engine.theory.prefixes import solve_prefix
from ltlf_ls.engine.theory.theory import Confirmed
from ltlf_ls.engine.tuning import MAX_PREFIX_SIZE
from ltlf_ls.logic.formula import LAST, Formula, Op, make, subformulas
from ltlf_ls.logic.sets import connected, minimal_core
from ltlf_ls.logic.trace import Trace


class Refutation(NamedTuple):
    """These conjuncts have no trace with the goal."""

    members: Members


class Query(NamedTuple):
    goal: Formula
    without: Container[int] = ()
    """Conjuncts to leave out."""
    watched: Sequence[Formula] = ()
    """What the caller will look for in the trace. With none, only the trace's length is real."""
    minimal: bool = True
    """Whether a cause must be minimal."""


class Subproblem:
    """Some conjuncts, and the solvers that hold them."""

    def __init__(self, problem: Problem, members: Iterable[int], steps: int) -> None:
        self.conjuncts = {member: problem.conjuncts[member] for member in members}
        self._problem = problem
        self._steps = steps
        self.patcher: Patcher | None = None
        """Only a large part has one, once it has a trace to patch."""

    @cached_property
    def sampler(self) -> Sampler:
        return Sampler(Solver(self._problem.exclusive), self.conjuncts, self._steps)

    def among(self, members: Iterable[int]) -> Subproblem:
        """A few of its conjuncts, whose sampler looks as deep."""
        part = Subproblem(self._problem, members, self._steps)
        part.sampler.depth = self.sampler.depth
        return part

    @cached_property
    def uncut(self) -> Subproblem:
        """A copy for questions about all its conjuncts. The first drops the needless ones."""
        return self.among(self.conjuncts)

    def release(self) -> None:
        """Drop the solvers. They are built again if they are needed."""
        self.patcher = None
        for name in ("sampler", "uncut"):
            vars(self).pop(name, None)


class Inquiry:
    """Each method raises `Interrupted` when the prover's time is up, or arithmetic defeats it."""

    def __init__(self, prover: Prover, problem: Problem, steps: int) -> None:
        """`steps` is the length of a trace that the problem is known to have."""
        self._prover = prover
        self._problem = problem
        self._looks_back = looks_back(problem.conjuncts)
        self._small_solver = Solver(problem.exclusive)
        self._lengths = {steps: True}
        self.patterns = Patterns(problem.conjuncts, prover.budget)
        self._names = [frozenset(shape.names) for shape in self.patterns.conjuncts]
        self._whole = Subproblem(problem, range(len(self._names)), steps)
        # Activities compete for steps, even if no constraint links them.
        apart = len(self._names) > tuning.SMALL_PROBLEM and not problem.exclusive
        parts = connected(dict(enumerate(self._names))) if apart else []
        apart = apart and 2 * max(map(len, parts)) <= len(self._names)
        self.parts = (
            [Subproblem(problem, part, steps) for part in parts] if apart else [self._whole]
        )
        """No two parts share a name."""

    def each_part(self) -> Iterator[Subproblem]:
        """Even a tiny solver reserves megabytes, so hundreds of parts cannot all keep theirs."""
        for index, part in enumerate(self.parts):
            yield part
            if index >= tuning.KEPT_PARTS:
                part.release()

    def ask(self, part: Subproblem, question: Query) -> Trace | Refutation:
        """About the whole problem, for a goal that has only the part's names.

        The other parts can add nothing to a trace of this one but a demand on its length.
        """
        if (members := self.patterns.cause(question.goal, question.without)) is not None:
            return Refutation(members)
        answer = self._ask(part, question)
        if len(self.parts) == 1 or isinstance(answer, Refutation) or self._can_last(len(answer)):
            return answer
        return self._ask(self._whole, question)

    def prove(
        self, part: Subproblem, goal: Formula, suspects: Iterable[int], minimal: bool = True
    ) -> Refutation | None:
        """A cause among a few conjuncts, or None if they have a trace with the goal."""
        needed = self._core(goal, self._nearest_first(goal, suspects))
        if needed is None or not minimal:
            return None if needed is None else Refutation(tuple(sorted(needed)))
        if len(needed) > tuning.FEW_SUSPECTS and (cause := self._sifted(part, goal, needed)):
            return cause
        return self._learnt(goal, minimal_core(needed, partial(self._core, goal)))

    def _sifted(self, part: Subproblem, goal: Formula, suspects: list[int]) -> Refutation | None:
        """Short traces show cheaply which are needed, so only the result needs a proof."""
        if self._looks_back:
            return None
        likely = minimal_core(suspects, partial(self._suspects, part.among(suspects).sampler, goal))
        proved = self._core(goal, likely) == likely
        return self._learnt(goal, likely) if proved else None

    def _learnt(self, goal: Formula, members: list[int]) -> Refutation:
        cause = tuple(sorted(members))
        self.patterns.learn(goal, cause)
        return Refutation(cause)

    def _suspects(self, sampler: Sampler, goal: Formula, members: list[int]) -> list[int] | None:
        """Those of `members` that have no short trace with the goal. None: they have a trace."""
        found = sampler.sample(goal, members, self._prover.budget)
        if isinstance(found, Suspects):
            return [member for member in members if member in found.members]
        return None if found else self._core(goal, members)

    def _core(self, goal: Formula, members: list[int]) -> list[int] | None:
        """Some of a few `members` that have no trace with the goal. None: they have a trace."""
        # Questions in a row share most of their conjuncts, but a full solver is a slow one.
        if len(self._small_solver.graph.kinds) > tuning.SMALL_GRAPH:
            self._small_solver = Solver(self._problem.exclusive)
        answer = self._decide(self._small_solver, goal, members)
        return None if isinstance(answer, Confirmed) else answer

    def _ask(self, part: Subproblem, question: Query) -> Trace | Refutation:
        goal, without, watched, minimal = question
        sampler, budget = part.sampler, self._prover.budget
        if part.patcher and not watched and (length := part.patcher.patch(goal, without, budget)):
            return (frozenset(),) * length
        members = self._nearest_first(goal, [m for m in part.conjuncts if m not in without])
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
                return (minimal and self.prove(part, goal, answer)) or Refutation(
                    tuple(sorted(answer))
                )
            sampler.missed(answer.witness.length)
            found = answer
        if watched:
            return sampler.solver.theory.concrete(*found, watched)
        if len(part.conjuncts) > tuning.SMALL_UNROLLING:
            part.patcher = part.patcher or Patcher(sampler.solver, part.conjuncts, budget)
            part.patcher.adopt(found.witness)
        return (frozenset(),) * found.witness.length

    def _decide(self, solver: Solver, goal: Formula, members: list[int]) -> Confirmed | list[int]:
        conjuncts, budget = self._problem.conjuncts, self._prover.budget
        wanted, *literals = solver.literals([goal, *[conjuncts[m] for m in members]], budget)
        answer = _by_prefixes(solver, [wanted, *literals], budget) if self._looks_back else None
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


def looks_back(formulas: Iterable[Formula]) -> bool:
    return any(node.op is Op.PREV for node in subformulas([f for f in formulas if f.typed]))


def _by_prefixes(
    solver: Solver, literals: list[int], budget: Budget
) -> Confirmed | set[int] | None:
    """A trace, or some of `literals` that have none, if the first steps show either.

    Where `prev` links steps, the complete solver tries traces one by one and learns little from
    each. z3 answers a lint's many small questions sooner if it sees the first steps whole.
    """
    theory, graph, refinement = solver.theory, solver.graph, solver.refinement(literals)
    if refinement is None or solver.certifier.exclusive or not refinement.by_graph:
        return None
    ties, cone = refinement.ties, graph.cone(literals)
    linear = not any(map(theory.abstraction.is_nonlinear, ties.scales))
    if not linear or not looks_back([scale.term for scale in ties.scales]):
        return None
    if isinstance(core := next(solver.certifier.attempts(literals, budget)), set):
        return core
    for steps in [steps for steps in tuning.PREFIXES if steps * len(cone) <= MAX_PREFIX_SIZE]:
        answer = solve_prefix(theory, ties, literals, steps, budget)
        if isinstance(answer, list):
            return set(answer)
        if answer is not None:
            return refinement.checked(*answer, literals)
    return None
