"""Whether a consistent problem can be built: its dead ends, its unrealizable sets, or a proof.

The conjuncts are split into groups that share no output (`groups.py`). Each becomes Boolean
(`booleans.py`), a `circuit.py`, and an `arena.py` of diagrams. On that, `enumeration.py` plays a
`game.py` to find the minimal sets that lose, and `findings.py` says what is wrong with each.
Groups that may not agree on how a trace ends (`endings.py`) are played again as one. What the
diagrams cannot settle goes to the `bounded.py` search.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Generator, Iterator
from contextlib import contextmanager, nullcontext, suppress
from dataclasses import dataclass
from functools import partial
from itertools import chain
from math import inf
from typing import Literal

from ltlf_ls.analysis.dead_ends import tuning
from ltlf_ls.analysis.dead_ends.booleans import booleans_of
from ltlf_ls.analysis.dead_ends.certify import certified
from ltlf_ls.analysis.dead_ends.diagrams import TOO_LARGE, release, too_large
from ltlf_ls.analysis.dead_ends.effort import Effort, remembered
from ltlf_ls.analysis.dead_ends.endings import agree, leave_length_open
from ltlf_ls.analysis.dead_ends.enumeration import Enumeration, Outcome, Question
from ltlf_ls.analysis.dead_ends.facts import (
    DeadEnd,
    NeverStuck,
    Open,
    Realizable,
    Searched,
    Unrealizable,
)
from ltlf_ls.analysis.dead_ends.findings import (
    Findings,
    LimitError,
    examined_part,
    in_whole,
    remembered_losses,
)
from ltlf_ls.analysis.dead_ends.groups import (
    Grouping,
    Subproblem,
    members_of,
    reach,
    with_short_windows,
)
from ltlf_ls.analysis.facts import Members
from ltlf_ls.engine import stopwatch
from ltlf_ls.engine.budget import Budget, Interrupted
from ltlf_ls.engine.protocol import Problem, Statistics

Fact = DeadEnd | Searched | Unrealizable | Realizable | NeverStuck | Open | Statistics
Why = Literal["limit", "effort", "timeout", "size", "arithmetic", "form"]


def realizability(
    problem: Problem, limit: int | None, budget: Budget, thorough: bool = False, stats: bool = False
) -> Iterator[Fact]:
    """`limit` counts clashes and unrealizable sets. If `thorough`, only the budget ends it."""
    with stopwatch.measuring() if stats else nullcontext() as watch:
        yield from _Search(problem, limit, budget, thorough).run()
    if watch:
        yield watch.statistics()


def dead_ends(
    problem: Problem, limit: int | None, budget: Budget, horizon: int | None = None
) -> Iterator[DeadEnd | Searched]:
    """`horizon` is where a bounded search stops, if not at the usual number of steps."""
    facts = _Search(problem, limit, budget, horizon=horizon).run(promises=False)
    return (fact for fact in facts if isinstance(fact, DeadEnd | Searched))


def has_none(problem: Problem, budget: Budget, horizon: int) -> bool:
    """Whether it is proved that there is no dead end, if only up to `horizon` steps."""
    searched = (
        fact for fact in dead_ends(problem, 0, budget, horizon) if isinstance(fact, Searched)
    )
    return any(fact.complete or fact.steps >= horizon for fact in searched)


def never_stuck(problem: Problem, budget: Budget) -> bool | None:
    """None if it is not decided."""
    for fact in _Search(problem, 0, budget, horizon=0).run(promises=False):
        if isinstance(fact, Realizable | NeverStuck):
            return isinstance(fact, NeverStuck)
    return None


def is_realizable(problem: Problem, budget: Budget) -> bool | None:
    """None if it is not decided."""
    facts = _Search(problem, 0, budget, horizon=0).run()
    return next((fact.holds for fact in facts if isinstance(fact, Realizable)), None)


@dataclass(eq=False)
class _Task:
    group: Subproblem
    enumeration: Enumeration
    outcome: Outcome | None = None
    """Once its every dead end holds a set or a clash that has been sent."""
    steps: int = 0
    """Until then, the steps within which that is so."""
    why: Why = "effort"
    """Why its last search stopped, if not at the end."""

    @property
    def picky(self) -> bool:
        """Whether it may have a dead end together with other groups."""
        return self.outcome is None or not self.outcome.ending.on_request


class _Search:
    def __init__(
        self,
        problem: Problem,
        limit: int | None,
        budget: Budget,
        thorough: bool = False,
        horizon: int | None = None,
    ) -> None:
        self._problem, self._budget = problem, budget
        self._thorough, self._horizon = thorough, horizon
        self._effort = Effort(tuning.EXACT_SECONDS, budget)
        self._found = Findings(limit, self._effort)
        self._by_clash = limit is not None
        self._ways_left_out = False
        self._open = [Open(members_of(problem), "dead ends", "effort")]

    def run(self, promises: bool = True) -> Iterator[Fact]:
        stopped = None
        try:
            yield from self._run(promises)
        except LimitError:
            self._open = [own._replace(why="limit") for own in self._open]
        except Interrupted as interruption:
            stopped = interruption
            self._open = [own._replace(why="timeout") for own in self._open]
        finally:
            release()
        yield from self._found.unrealizable()
        yield from self._open
        if stopped:
            raise stopped

    def _run(self, promises: bool) -> Iterator[Fact]:
        self._grouping = Grouping(self._problem, self._binds)
        tasks = self._tasks = list(map(self._task, self._grouping.groups()))
        self._uses = Counter(name for task in tasks for name in task.group.problem.inputs or ())
        yield from self._safety(tasks)
        left = [task for task in tasks if task.picky]
        if all(task.outcome for task in left):
            if not self._agree(left):
                merged = self._task(self._together(left))
                tasks[:] = [*[task for task in tasks if not task.picky], merged]
                yield from self._safety([merged])
            left = [task for task in tasks if not task.outcome]
        steps = left[0].steps if len(left) == 1 else 0
        self._open = [
            Open(t.group.members, "dead ends", t.why, steps) for t in left if not t.outcome
        ]
        yield Searched(steps, not left, self._ways_left_out)
        self._found.never_stuck = not left and not self._found.refuted
        if not promises:
            yield from [NeverStuck(())] if self._found.never_stuck else []
        elif self._found.wants_unrealizable:
            yield from self._liveness([task for task in tasks if task not in left])
        if left:
            yield from self._bounded(self._together(left), steps)

    def _task(self, group: Subproblem) -> _Task:
        return _Task(group, Enumeration(group.problem, self._effort))

    def _together(self, tasks: list[_Task]) -> Subproblem:
        return self._grouping.subproblem([m for task in tasks for m in task.group.members])

    def _safety(self, tasks: list[_Task]) -> Iterator[Fact]:
        """With a limit, every clash comes before a second way to any."""
        # Long timers make a game slow. With short ones it suggests sets to try at full size.
        timed = [task for task in tasks if reach(task.group.problem) > tuning.LONG_WINDOW]
        for group in [task.group for task in timed if len(task.group.members) > 2]:
            miniature = Enumeration(with_short_windows(group.problem), self._effort, "weak")
            with self._attempt():
                yield from self._losing(_Task(group, miniature), "suggested", self._by_clash)
        yield from self._in_turns(tasks, self._dead_ends)
        for task in tasks:
            if task.outcome is None and task.why != "arithmetic" and task not in timed:
                parts = self._grouping.neighbourhoods(task.group.members, tuning.FEW_RULES)
                with self._attempt():
                    for part in parts:
                        yield from self._losing(self._task(part), "stuck", self._by_clash)
            if self._by_clash and task.group.inner(self._found.clashes_with_ways()):
                self._ways_left_out |= not (yield from self._more_ways(task))
        lost = self._found.losses()
        around = {task: task.outcome for task in tasks if task.outcome and task.group.inner(lost)}
        for task in around:
            task.outcome, task.steps = None, 0
        yield from self._in_turns(
            [*around], lambda task: self._around_foresight(task, around[task])
        )

    def _in_turns(
        self, tasks: list[_Task], search: Callable[[_Task], Iterator[Fact]]
    ) -> Iterator[Fact]:
        """If thorough, a task that runs out of effort gets more once the others have had theirs."""
        seconds = tuning.EXACT_SECONDS + tuning.SECONDS_A_STEP * reach(self._problem)
        while tasks:
            again: list[_Task] = []
            for task in tasks:
                with self._attempt(task, inf if self._thorough and len(tasks) == 1 else seconds):
                    yield from search(task)
                    continue
                again += [task] if self._thorough and task.why == "effort" else []
            tasks, seconds = again, 4 * seconds

    def _dead_ends(self, task: _Task) -> Iterator[Fact]:
        booleans, inputs = booleans_of(task.group.problem, self._effort), task.group.problem.inputs
        if any(other.picky for other in reversed(self._tasks) if other is not task):
            task.enumeration.shared = frozenset([n for n in inputs or () if self._uses[n] > 1])
        try:
            yield from self._losing(task, "stuck", self._by_clash)
        finally:
            doubts = task.group.inner([*self._found.unsure, *self._found.losses()])
            task.steps = task.enumeration.steps if booleans.exact and not doubts else 0
        outcome = task.enumeration.outcome
        # With relaxed inputs, only an end that the system can always make is sure to exist.
        sound = booleans.whole and (outcome.ending.on_request or not booleans.relaxed)
        if sound and not task.group.inner(self._found.unsure):
            task.outcome = outcome
        else:
            task.why = "arithmetic"

    def _more_ways(self, task: _Task) -> Generator[Fact, None, bool]:
        """Those that are easy to find, up to the limit. Returns whether that was all."""
        found = self._found
        most, unsure = len(found.dead) + (found.limit or 0), len(found.unsure)
        if task.outcome and task.outcome.easy:
            with suppress(LimitError), self._attempt():
                for fact in self._losing(task, "stuck"):
                    yield fact
                    if len(found.dead) > most:
                        return False
                if len(found.unsure) == unsure:
                    task.outcome = task.enumeration.outcome
                    return True
        return False

    def _around_foresight(self, task: _Task, outcome: Outcome) -> Iterator[Fact]:
        """A set that needs foresight can be part of a larger one that has a dead end."""
        group, found = task.group, self._found
        if not booleans_of(group.problem, self._effort).exact:
            task.why = "arithmetic"
            return
        known = self._barred(group)
        try:
            for members in task.enumeration.blocked(known, group.inner(found.losses())):
                part = examined_part(
                    self._grouping, group.outer(members), "blocked", self._effort, {}
                )
                known += group.inner([(yield from found.take(part, self._ways_left_out))])
        finally:
            task.steps = task.enumeration.steps
        task.outcome = outcome._replace(ending=outcome.ending.both(task.enumeration.outcome.ending))

    def _liveness(self, tasks: list[_Task]) -> Iterator[Fact]:
        outcomes = {task: task.outcome for task in tasks if task.outcome and task.outcome.promises}
        waiting = {task: Open(task.group.members, "promises", "effort") for task in outcomes}
        obstacles: set[int] = set()
        others = self._open
        self._open = [*others, *waiting.values()]

        def search(task: _Task) -> Iterator[Fact]:
            beyond = set(task.group.outer(outcomes[task].obstacles))
            if beyond.isdisjoint(self._problem.fixed):
                yield from self._losing(task, "starved")
            elif not any(task.enumeration.losing(self._known(task), promises=True)):
                beyond -= self._problem.fixed  # The system wins even without their help.
            obstacles.update(beyond)
            task.why = "form" if beyond else "arithmetic"
            if not beyond and not task.group.inner(self._found.unsure):
                del waiting[task]
                self._open = [*others, *waiting.values()]

        yield from self._in_turns(list(outcomes), search)
        self._open = [*others, *[own._replace(why=task.why) for task, own in waiting.items()]]
        if self._found.never_stuck and not self._found.refuted:
            yield NeverStuck(tuple(sorted(obstacles))) if waiting else Realizable(True, True)

    def _known(self, task: _Task, by_clash: bool = False) -> list[Members]:
        found = self._found
        return task.group.inner(
            found.clashes * by_clash + found.dead + found.losses() + found.unsure
        )

    def _losing(self, task: _Task, question: Question, by_clash: bool = False) -> Iterator[Fact]:
        group, known = task.group, self._known(task, by_clash)
        earlier = remembered_losses(self._grouping, group, question)
        new = (own for own in earlier if not any(map(set(own).issuperset, known)))
        for members in chain(new, task.enumeration.losing(known, question == "starved")):
            part = examined_part(
                self._grouping,
                group.outer(members),
                question,
                self._effort,
                task.enumeration.played,
            )
            if part.loses or question != "suggested":
                known += group.inner([(yield from self._found.take(part, by_clash))])
            else:
                known.append(members)

    def _bounded(self, group: Subproblem, steps: int) -> Iterator[Fact]:
        if self._horizon is not None and steps >= self._horizon:
            return
        from ltlf_ls.analysis.dead_ends.bounded import BoundedSearch  # Loads z3.

        with self._attempt(seconds=inf if self._thorough else tuning.BOUNDED_SECONDS):
            search = BoundedSearch(group.problem, self._effort)
            candidate = stopwatch.current().timed("bounded search", search.candidate)
            while self._thorough or steps < (self._horizon or search.horizon):
                while found := candidate(steps + 1, self._barred(group)):
                    proof = certified(group.problem, *found, search.allows, self._effort)
                    if isinstance(proof, DeadEnd):
                        yield from self._found.send(in_whole(group, proof))
                    elif not search.look_further(len(proof or ()) - len(found[1])):
                        return
                steps += 1
                self._open = [
                    own._replace(steps=steps) if own.what == "dead ends" else own
                    for own in self._open
                ]
                yield Searched(steps, False, self._ways_left_out)

    def _barred(self, group: Subproblem) -> list[Members]:
        """The sets of which no superset is sought."""
        return group.inner(self._found.dead + self._found.clashes * self._ways_left_out)

    def _binds(self, assumptions: Problem) -> bool:
        with self._attempt():
            work = partial(leave_length_open, assumptions, self._effort)
            return not remembered(work, leave_length_open, assumptions)
        return True

    def _agree(self, tasks: list[_Task]) -> bool:
        with self._attempt():
            return agree([task.outcome.ending for task in tasks if task.outcome], self._effort)
        return False

    @contextmanager
    def _attempt(self, task: _Task | None = None, seconds: float | None = None) -> Iterator[None]:
        """Abandons the block quietly if it takes too much effort or room, and notes which."""
        self._effort.renew(seconds or tuning.EXACT_SECONDS)
        try:
            yield
        except (Interrupted, *TOO_LARGE) as error:
            if isinstance(error, MemoryError) and not too_large(error):
                raise
            self._budget.check()
            if task and isinstance(error, Interrupted):
                task.why = "arithmetic" if error.reason == "arithmetic" else "effort"
            elif task:
                task.why = "size"
