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
from time import thread_time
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
    dead_end,
    in_whole,
    lost_game,
    narrowed_down,
    remembered_losses,
)
from ltlf_ls.analysis.dead_ends.groups import Grouping, Subproblem, members_of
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


class _LimitError(Exception):
    """There is one more finding than was asked for."""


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
        self._problem, self._limit, self._budget = problem, limit, budget
        self._thorough, self._horizon = thorough, horizon
        self._began = thread_time()
        self._seconds = tuning.EXACT_SECONDS
        self._effort = Effort(self._seconds, budget)
        self._dead: list[Members] = []
        self._clashes: list[Members] = []
        self._named: dict[tuple[str, ...], set[int]] = {}
        """The members of the clashes over some variables."""
        self._mistakes = 0
        """The clashes that added to those."""
        self._lost: list[Unrealizable] = []
        self._unsure: list[Members] = []
        """These lose a game that is not exact."""
        self._refuted = self._never_stuck = self._ways_left_out = False
        self._open = [Open(members_of(problem), "dead ends", "effort")]

    def run(self, promises: bool = True) -> Iterator[Fact]:
        stopped = None
        try:
            yield from self._run(promises)
        except _LimitError:
            self._open = [own._replace(why="limit") for own in self._open]
        except Interrupted as interruption:
            stopped = interruption
            self._open = [own._replace(why="timeout") for own in self._open]
        finally:
            release()
        if self._limit is None or not self._dead:
            yield from self._minimal_losses()[: self._limit]
        yield from self._open
        if stopped:
            raise stopped

    def _run(self, promises: bool) -> Iterator[Fact]:
        self._grouping = Grouping(self._problem, self._binds)
        groups = self._grouping.groups()
        tasks = self._tasks = list(map(self._task, groups))
        self._uses = Counter(name for group in groups for name in group.problem.inputs or ())
        yield from self._safety(tasks)
        picky = [task for task in tasks if task.picky]
        if all(task.outcome for task in picky):
            if self._agree(picky):
                picky = []
            else:
                merged = self._task(self._together(picky))
                tasks[:], picky = [*[task for task in tasks if not task.picky], merged], [merged]
                yield from self._safety(picky)
                picky = [] if merged.outcome else picky
        steps = picky[0].steps if len(picky) == 1 else 0
        self._open = [
            Open(t.group.members, "dead ends", t.why, steps) for t in picky if not t.outcome
        ]
        yield Searched(steps, not picky, self._ways_left_out)
        self._never_stuck = not picky and not self._refuted
        if picky:
            yield from self._bounded(self._together(picky), steps)
        if not promises:
            yield from [NeverStuck(())] if self._never_stuck else []
        elif self._limit is None or not self._dead:
            yield from self._liveness([task for task in tasks if task not in picky])

    def _task(self, group: Subproblem) -> _Task:
        return _Task(group, Enumeration(group.problem, self._effort))

    def _together(self, tasks: list[_Task]) -> Subproblem:
        return self._grouping.subproblem(
            [member for task in tasks for member in task.group.members]
        )

    def _safety(self, tasks: list[_Task]) -> Iterator[Fact]:
        """With a limit, every clash comes before a second way to any."""
        yield from self._in_turns(tasks, self._dead_ends)
        for task in tasks:
            if task.outcome is None and task.why != "arithmetic":
                parts = self._grouping.neighbourhoods(task.group.members, tuning.FEW_RULES)
                with self._attempt(task):
                    for part in parts:
                        yield from self._losing(self._task(part), "stuck", self._limit is not None)
            elif self._limit is not None and set(self._clashes) - set(self._dead):
                yield from self._more_ways(task)
        lost = [own.members for own in self._lost]
        around = {t: t.outcome for t in tasks if t.outcome and t.group.inner(lost)}
        for task in around:
            task.outcome, task.steps = None, 0
        yield from self._in_turns(
            [*around], lambda task: self._around_foresight(task, around[task])
        )

    def _in_turns(
        self, tasks: list[_Task], search: Callable[[_Task], Iterator[Fact]]
    ) -> Iterator[Fact]:
        """If thorough, a task that runs out of effort gets more once the others have had theirs."""
        while tasks:
            again: list[_Task] = []
            for task in tasks:
                if self._thorough and len(tasks) == 1:
                    self._seconds = inf
                with self._attempt(task):
                    yield from search(task)
                    continue
                again += [task] if self._thorough and task.why == "effort" else []
            tasks, self._seconds = again, 4 * self._seconds
        self._seconds = tuning.EXACT_SECONDS

    def _dead_ends(self, task: _Task) -> Iterator[Fact]:
        booleans, inputs = booleans_of(task.group.problem, self._effort), task.group.problem.inputs
        if any(other.picky for other in reversed(self._tasks) if other is not task):
            task.enumeration.shared = frozenset([n for n in inputs or () if self._uses[n] > 1])
        try:
            yield from self._losing(task, "stuck", by_clash=self._limit is not None)
        finally:
            doubts = task.group.inner([*self._unsure, *[own.members for own in self._lost]])
            task.steps = task.enumeration.steps if booleans.exact and not doubts else 0
        outcome = task.enumeration.outcome
        # With relaxed inputs, only an end that the system can always make is sure to exist.
        sound = booleans.whole and (outcome.ending.on_request or not booleans.relaxed)
        if sound and not task.group.inner(self._unsure):
            task.outcome = outcome
        else:
            task.why = "arithmetic"

    def _more_ways(self, task: _Task) -> Iterator[Fact]:
        """If they are easy to find, and no more than the limit. Some may be new clashes."""
        if task.outcome is None or not task.group.inner(set(self._clashes) - set(self._dead)):
            return
        most, unsure = len(self._dead) + (self._limit or 0), len(self._unsure)
        if task.outcome.easy:
            with suppress(_LimitError), self._attempt():
                for fact in self._losing(task, "stuck"):
                    yield fact
                    if len(self._dead) > most:
                        raise _LimitError
                if len(self._unsure) == unsure:
                    task.outcome = task.enumeration.outcome
                    return
        self._ways_left_out = True

    def _around_foresight(self, task: _Task, outcome: Outcome) -> Iterator[Fact]:
        """A set that needs foresight can be part of a larger one that has a dead end."""
        group = task.group
        if not booleans_of(group.problem, self._effort).exact:
            task.why = "arithmetic"
            return
        known = group.inner(self._dead + self._clashes * self._ways_left_out)
        losing = group.inner([own.members for own in self._lost])
        try:
            for members in task.enumeration.blocked(known, losing):
                found = yield from self._judge(group.outer(members), "blocked", self._ways_left_out)
                known += group.inner([found])
        finally:
            task.steps = task.enumeration.steps
        task.outcome = outcome._replace(ending=outcome.ending.both(task.enumeration.outcome.ending))

    def _liveness(self, tasks: list[_Task]) -> Iterator[Fact]:
        outcomes = {task: task.outcome for task in tasks if task.outcome and task.outcome.promises}
        obstacles = {task: task.group.outer(own.obstacles) for task, own in outcomes.items()}
        waiting = {task: Open(task.group.members, "promises", "form") for task in outcomes}
        self._open += waiting.values()

        def search(task: _Task) -> Iterator[Fact]:
            # An assumption that is not understood might be what makes the promises possible.
            trusted = self._problem.fixed.isdisjoint(obstacles[task])
            yield from self._losing(task, "starved", trusted=trusted)
            if task.group.inner(self._unsure) and trusted:
                task.why = "arithmetic"
            elif not obstacles[task]:
                self._open.remove(waiting.pop(task))
            else:
                task.why = "form"

        yield from self._in_turns(list(outcomes), search)
        self._open = [own for own in self._open if own not in waiting.values()]
        self._open += [own._replace(why=task.why) for task, own in waiting.items()]
        if self._never_stuck and not self._refuted:
            beyond = sorted({index for own in obstacles.values() for index in own})
            yield NeverStuck(tuple(beyond)) if waiting else Realizable(True, never_stuck=True)

    def _losing(
        self, task: _Task, question: Question, by_clash: bool = False, trusted: bool = True
    ) -> Iterator[Fact]:
        losses = [own.members for own in self._lost]
        known = task.group.inner([*self._clashes * by_clash, *self._dead, *losses, *self._unsure])
        earlier = remembered_losses(self._grouping, task.group, question)
        new = (own for own in earlier if not any(map(set(own).issuperset, known)))
        for members in chain(new, task.enumeration.losing(known, question == "starved")):
            if not trusted:
                return
            found = yield from self._judge(task.group.outer(members), question, by_clash)
            known += task.group.inner([found])

    def _judge(
        self, members: Members, question: Question, by_clash: bool
    ) -> Generator[Fact, None, Members]:
        """Reports what is wrong with a set that loses. Returns the part to leave out from now."""
        part, loses, word = narrowed_down(self._grouping, members, question, self._effort)
        if sure := loses and booleans_of(part.problem, self._effort).exact:
            yield from self._refute()
        if sure and not word:
            self._lost.append(lost_game(part, self._effort))
            if question == "starved" and self._limit is not None:
                self._count(len(self._minimal_losses()))
            return part.members
        if sure and self._limit == 0:
            raise _LimitError
        if found := word and dead_end(part, word, self._effort):
            yield from self._send(found)
            return found.clash if by_clash else found.members
        self._unsure.append(part.members)
        return part.members

    def _send(self, found: DeadEnd) -> Iterator[Fact]:
        yield from self._refute()
        if found.clash not in self._clashes:
            # One mistake often has many clashes among the same rules. Those have a limit apart.
            known = self._named.setdefault(found.variables, set())
            self._mistakes += not known.issuperset(found.clash)
            self._count(max(self._mistakes, len(self._clashes) + 1 - self._mistakes))
            known.update(found.clash)
            self._clashes.append(found.clash)
        self._dead.append(found.members)
        self._effort.renew(self._seconds)
        yield found._replace(seconds=thread_time() - self._began)

    def _refute(self) -> Iterator[Realizable]:
        if not self._refuted:
            self._refuted = True
            yield Realizable(False, self._never_stuck)

    def _count(self, findings: int) -> None:
        if self._limit is not None and findings > self._limit:
            raise _LimitError

    def _minimal_losses(self) -> list[Unrealizable]:
        sets = [set(own.members) for own in self._lost]
        return [
            own
            for own in self._lost
            if own.members not in self._dead and not any(map(set(own.members).__gt__, sets))
        ]

    def _bounded(self, group: Subproblem, steps: int) -> Iterator[Fact]:
        if self._horizon is not None and steps >= self._horizon:
            return
        from ltlf_ls.analysis.dead_ends.bounded import BoundedSearch  # Loads z3.

        self._seconds = inf if self._thorough else tuning.BOUNDED_SECONDS
        task = self._task(group)
        with self._attempt(task):
            search = BoundedSearch(group.problem, self._effort)
            candidate = stopwatch.current().timed("bounded search", search.candidate)
            while self._thorough or steps < (self._horizon or search.horizon):
                while found := candidate(steps + 1, group.inner(self._dead)):
                    proof = certified(group.problem, *found, search.allows, self._effort)
                    if isinstance(proof, DeadEnd):
                        yield from self._send(in_whole(group, proof))
                    elif not search.look_further(len(proof or ()) - len(found[1])):
                        raise Interrupted("arithmetic")
                steps += 1
                self._open = [own._replace(steps=steps) for own in self._open]
                yield Searched(steps, False, self._ways_left_out)
        self._seconds = tuning.EXACT_SECONDS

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
    def _attempt(self, task: _Task | None = None) -> Iterator[None]:
        """Abandons the block quietly if it takes too much effort or room, and notes which."""
        self._effort.renew(self._seconds)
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
