"""The search for dead ends, from a consistent problem to certified sets and a proof of no more.

The conjuncts are split into groups that share no output (`groups.py`). Those with a Boolean
equivalent (`booleans.py`) become a `circuit.py`, on which `hunt.py` plays a `game.py` and
follows its advice with an `explorer.py`. That is exact, and ends. What it cannot take goes to the
`bounded.py` search. Either way a find is only a candidate until `certify.py` has had it.

Groups still share their inputs and the length of the trace. So "none in any group" proves "none"
only if the groups can also agree on how the trace ends. Those that may not are searched as one.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Generator, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from heapq import heapify, heappop, heappush
from math import inf
from time import thread_time

from ltlf_ls.analysis.dead_ends import tuning
from ltlf_ls.analysis.dead_ends.booleans import Booleans, KnownRegions
from ltlf_ls.analysis.dead_ends.certify import certified
from ltlf_ls.analysis.dead_ends.diagrams import TOO_LARGE, Diagrams, release, too_large
from ltlf_ls.analysis.dead_ends.effort import Effort
from ltlf_ls.analysis.dead_ends.facts import DeadEnd, Searched
from ltlf_ls.analysis.dead_ends.game import Game
from ltlf_ls.analysis.dead_ends.groups import Group, Grouping
from ltlf_ls.analysis.dead_ends.hunt import Hunt
from ltlf_ls.analysis.dead_ends.ledger import Ledger, LimitError
from ltlf_ls.analysis.facts import Members
from ltlf_ls.analysis.prover import Prover
from ltlf_ls.engine.budget import Budget, Interrupted
from ltlf_ls.engine.engine import Engine
from ltlf_ls.engine.protocol import Problem
from ltlf_ls.logic.formula import atom
from ltlf_ls.logic.trace import Trace


def dead_ends(
    problem: Problem,
    limit: int | None,
    budget: Budget,
    horizon: int | None = None,
    known: KnownRegions | None = None,
) -> Iterator[DeadEnd | Searched]:
    """Stops rather than hold more than `limit` sets at once.

    `horizon` is where a bounded search stops, if not at the usual number of steps. Searches of
    like problems can share what is `known`.
    """
    began = thread_time()
    try:
        for fact in _Search(problem, limit, budget, known).run(horizon):
            yield (
                fact._replace(seconds=thread_time() - began) if isinstance(fact, DeadEnd) else fact
            )
    except LimitError:
        return
    finally:
        release()


def has_none(problem: Problem, budget: Budget, horizon: int, known: KnownRegions) -> bool:
    """Whether it is proved that there is no dead end, if only up to `horizon` steps.

    Sooner than `dead_ends`: "no" claims nothing, so what the exact search finds is not certified.
    """
    try:
        *_, searched = _Search(problem, 0, budget, known).run(horizon)
    except LimitError:
        return False
    finally:
        release()
    return isinstance(searched, Searched) and (searched.complete or searched.steps >= horizon)


@dataclass(eq=False)
class _Task:
    group: Group
    whole: bool = True
    """No other conjunct shares an output with it, and its own are all Boolean."""
    exact: bool = True
    """Its assumptions are all Boolean. Otherwise the hunt leaves some out."""
    hunt: Hunt | None = None
    excluded: int = 0
    """How many of the ledger's sets the hunt knows of."""
    seconds: float = 0.0
    settled: bool = False
    """It has no more dead ends, and no part in any with other groups."""

    @property
    def steps(self) -> int:
        return self.hunt.steps if self.hunt and self.whole and self.exact else 0

    @property
    def complete(self) -> bool:
        return self.hunt is not None and self.hunt.complete and self.whole and self.exact

    def priority(self) -> tuple[float, bool, int]:
        waiting = self.seconds if self.seconds > tuning.FAIR_SECONDS else 0
        large = len(self.group.members) > tuning.LARGE_GROUP
        return waiting, large, self.hunt.steps if self.hunt else 0


class _Search:
    def __init__(
        self, problem: Problem, limit: int | None, budget: Budget, known: KnownRegions | None
    ) -> None:
        self._budget = budget
        self._limit = limit
        self._problem = problem
        self._ledger: Ledger[tuple[_Task, Trace]] = Ledger(limit)
        self._uncertified = False
        """A set that the engine did not confirm has been left out of the hunts."""
        self._effort = Effort(tuning.EXACT_SECONDS, budget)
        self._booleans = Booleans(problem, budget, known)
        self._grouping = Grouping(problem, self._binds)

    def run(self, horizon: int | None) -> Iterator[DeadEnd | Searched]:
        left = yield from self._exact()
        steps = left[0].steps if len(left) == 1 else 0
        complete = not left or (len(left) == 1 and left[0].complete)
        yield Searched(steps, complete)
        if not complete and steps < (horizon or tuning.HORIZON):
            group = self._grouping.group([member for task in left for member in task.group.members])
            self._effort = Effort(tuning.BOUNDED_SECONDS, self._budget)
            with self._until_spent():
                yield from self._bounded(group, steps, horizon)

    def _exact(self) -> Generator[DeadEnd | Searched, None, list[_Task]]:
        """Returns the tasks that may still have a dead end, alone or together."""
        tasks = list(map(self._task, self._grouping.classes()))
        with self._until_spent():
            yield from self._take_turns(tasks)
            tasks = [task for task in tasks if not task.settled]
            if len(tasks) > 1 and all(task.complete for task in tasks):
                if self._agree_on_ending(tasks):
                    tasks = []
                else:
                    tasks = [self._task([m for task in tasks for m in task.group.members])]
                    yield from self._take_turns(tasks)
        self._effort = Effort(tuning.BOUNDED_SECONDS, self._budget)
        with self._until_spent():
            yield from self._release()
        if self._uncertified or self._ledger.withheld:
            return [_Task(self._grouping.group(range(len(self._problem.conjuncts))))]
        return [task for task in tasks if not task.settled]

    def _task(self, conjuncts: Sequence[int]) -> _Task:
        group, boolean = self._grouping.group(conjuncts), self._booleans.formulas.__contains__
        return _Task(group, all(map(boolean, conjuncts)), all(map(boolean, group.assumptions)))

    def _take_turns(self, tasks: list[_Task]) -> Iterator[DeadEnd | Searched]:
        """Small groups first and step by step, so that short dead ends come before long ones."""
        parts = [
            _Task(self._grouping.group(members), whole=False)
            for task in tasks
            if len(task.group.members) > tuning.LARGE_GROUP
            for members in self._grouping.neighbourhoods(task.group.members, tuning.LARGE_GROUP)
        ]
        queue = [(task.priority(), at, task) for at, task in enumerate([*tasks, *parts])]
        heapify(queue)
        unsettled = len(tasks)
        while queue:
            _, at, task = heappop(queue)
            began = thread_time()
            try:
                yield from self._deepen(task)
            except TOO_LARGE as error:
                if not too_large(error):
                    raise
                continue
            task.seconds += thread_time() - began
            unsettled -= task.settled
            unsent = self._ledger.withheld or self._uncertified
            if unsettled == 1 and task.steps and not task.settled and not unsent:
                yield Searched(task.steps)
            if task.hunt and not task.hunt.complete:
                heappush(queue, (task.priority(), at, task))

    def _deepen(self, task: _Task) -> Iterator[DeadEnd]:
        hunt = task.hunt = task.hunt or Hunt(self._game(task.group))
        for members in self._ledger.sets[task.excluded :]:
            hunt.exclude(members)
        task.excluded = len(self._ledger.sets)
        for members, word in hunt.deepen():
            if task.exact and self._limit == 0:
                raise LimitError
            if task.exact and hunt.may_shrink(members):
                self._ledger.withhold(members, (task, word))
            else:
                yield from self._confirm(task, members, word)
        task.settled = hunt.complete and task.whole and hunt.follows_any_trace()

    def _confirm(self, task: _Task, members: Members, word: Trace) -> Iterator[DeadEnd]:
        needed, hunt, variables = None, task.hunt, self._booleans.variables
        if hunt and task.exact and all(name in variables for name in hunt.inputs):
            needed = hunt.needed(members, word, variables)
        word = self._booleans.concrete(word, [*task.group.members, *task.group.assumptions])
        found = self._certified(self._grouping.group(members), word, needed)
        if isinstance(found, DeadEnd):
            self._effort.renew()
            yield from self._ledger.send(found)
        else:
            self._uncertified = True

    def _release(self) -> Iterator[DeadEnd]:
        """Those that were withheld, and that nothing has replaced after all."""
        withheld = self._ledger.withheld
        while withheld:
            members = min(withheld, key=len)
            task, word = withheld[members]
            yield from self._confirm(task, members, word)
            withheld.pop(members, None)

    def _game(self, group: Group) -> Game:
        formulas = self._booleans.formulas
        members = {member: formulas[member] for member in group.members if member in formulas}
        assumptions = [formulas[index] for index in group.assumptions if index in formulas]
        return Game(members, assumptions, self._booleans.inputs, self._effort)

    def _binds(self, assumptions: Members) -> bool:
        if all(index in self._booleans.formulas for index in assumptions):
            with self._until_spent():
                return not self._game(Group((), assumptions)).leaves_length_open()
        return True

    def _agree_on_ending(self, tasks: list[_Task]) -> bool:
        """Whether some values of the shared inputs, kept up, let all end at every large length."""
        hunts = [task.hunt for task in tasks if task.hunt]
        uses = Counter(name for hunt in hunts for name in hunt.inputs)
        shared = [atom(name) for name in uses if uses[name] > 1]
        diagrams = Diagrams(shared, self._effort)
        held = {variable.name: diagrams.of(variable) for variable in shared}
        return diagrams.all_of([hunt.quiet_inputs(held) for hunt in hunts]).satisfiable()

    def _bounded(
        self, group: Group, steps: int, horizon: int | None
    ) -> Iterator[DeadEnd | Searched]:
        from ltlf_ls.analysis.dead_ends.bounded import BoundedSearch  # Loads z3.

        search = BoundedSearch(self._problem, group, self._effort)
        while steps < (horizon or search.horizon):
            while candidate := search.candidate(steps + 1, self._ledger.sent):
                members, word = candidate
                self._effort.renew()
                found = self._certified(group._replace(members=members), word)
                if isinstance(found, DeadEnd):
                    self._effort.renew(0.5)  # There is something to mend, so more matters less.
                    yield from self._ledger.send(found)
                elif not search.look_further(len(found or ()) - len(word)):
                    return
            steps += 1
            yield Searched(steps)

    def _certified(
        self, group: Group, word: Trace, needed: set[tuple[int, str]] | None = None
    ) -> DeadEnd | Trace | None:
        """With a new solver, since one that holds a large problem is slow on small ones."""
        prover = Prover(Engine(), False, self._effort, inf)
        with prover.portion(1):
            return certified(prover, self._problem, group, word, needed)
        return None

    @contextmanager
    def _until_spent(self) -> Iterator[None]:
        """Abandons the block quietly if it takes too much effort or room."""
        try:
            yield
        except (Interrupted, *TOO_LARGE) as error:
            if isinstance(error, MemoryError) and not too_large(error):
                raise
            self._budget.check()
