"""From a small set that loses a game to what is reported of it. Results are kept across jobs."""

from __future__ import annotations

from collections.abc import Generator, Iterator, Mapping
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from ltlf_ls.analysis.dead_ends import tuning
from ltlf_ls.analysis.dead_ends.booleans import booleans_of, comparisons_in
from ltlf_ls.analysis.dead_ends.certify import (
    certified,
    chained,
    fewest,
    goal_of,
    new_prover,
    pins_of,
)
from ltlf_ls.analysis.dead_ends.clashes import described, recalled_outputs
from ltlf_ls.analysis.dead_ends.effort import Effort, remembered, results
from ltlf_ls.analysis.dead_ends.enumeration import Question, examined
from ltlf_ls.analysis.dead_ends.explorer import Word
from ltlf_ls.analysis.dead_ends.facts import DeadEnd, Inputs, Open, Realizable, Unrealizable
from ltlf_ls.analysis.dead_ends.game import Game
from ltlf_ls.analysis.dead_ends.groups import Grouping, Subproblem, members_of, reach
from ltlf_ls.analysis.dead_ends.play import unrealizable
from ltlf_ls.analysis.dead_ends.ranges import with_ranges
from ltlf_ls.analysis.facts import Members
from ltlf_ls.analysis.idioms import names_in
from ltlf_ls.engine import stopwatch
from ltlf_ls.engine.budget import Budget, Interrupted
from ltlf_ls.engine.protocol import Problem, Unsatisfiable
from ltlf_ls.logic.build import negated
from ltlf_ls.logic.evaluate import Evaluator
from ltlf_ls.logic.trace import Trace


class LimitError(Exception):
    """There is one more finding than was asked for."""


class Examined(NamedTuple):
    part: Subproblem
    """A minimal set that loses, or else a set that turned out to win."""
    loses: bool
    word: Word | None
    """A shortest one that blocks it, if one was found."""


class Findings:
    def __init__(self, limit: int | None, effort: Effort) -> None:
        self.limit = limit
        self.dead: list[Members] = []
        self.clashes: list[Members] = []
        self.unsure: list[Members] = []
        """These lose a game that is not exact."""
        self.refuted = self.never_stuck = False
        self._effort = effort
        self._lost: list[Unrealizable] = []
        self._named: dict[tuple[str, ...], set[int]] = {}
        """The members of the clashes over some variables."""
        self._mistakes = 0
        """The clashes that added to those."""

    @property
    def wants_unrealizable(self) -> bool:
        return self.limit is None or not self.dead

    def losses(self) -> list[Members]:
        """The sets that lose the game, and for which no word was found."""
        return [own.members for own in self._lost]

    def clashes_with_ways(self) -> set[Members]:
        return set(self.clashes).difference(self.dead)

    def unrealizable(self) -> Iterator[Unrealizable | Open]:
        """They wait until the end, since a dead end or a smaller set can still replace one."""
        found = self._minimal() if self.wants_unrealizable else []
        yield from found[: self.limit]
        unsent = [] if self.limit is None else found[self.limit :]
        if members := {m for own in unsent if own.reason == "foresight" for m in own.members}:
            yield Open(tuple(sorted(members)), "foresight", "limit")

    def take(
        self, found: Examined, by_clash: bool
    ) -> Generator[DeadEnd | Realizable, None, Members]:
        """Reports what is wrong with a set. Returns the part of it to leave out from now on."""
        part, loses, word = found
        if loses and booleans_of(part.problem, self._effort).exact:
            yield from self._refute()
            if word is None:
                self._lost.append(_lost_game(part, self._effort))
                if self._lost[-1].reason == "starved" and self.limit is not None:
                    self._count(len(self._minimal()))
                return part.members
            self._count(1)
        if word and (dead_end := _described(part, word, self._effort)):
            yield from self.send(dead_end)
            return dead_end.clash if by_clash else dead_end.members
        self.unsure.append(part.members)
        return part.members

    def send(self, found: DeadEnd) -> Iterator[DeadEnd | Realizable]:
        yield from self._refute()
        if found.clash not in self.clashes:
            # One mistake often has many clashes among the same rules. Those have a limit apart.
            named = self._named.setdefault(found.variables, set())
            mistakes = self._mistakes + (not named.issuperset(found.clash))
            self._count(max(mistakes, len(self.clashes) + 1 - mistakes))
            self._mistakes = mistakes
            named.update(found.clash)
            self.clashes.append(found.clash)
        self.dead.append(found.members)
        self._effort.renew()
        yield found

    def _refute(self) -> Iterator[Realizable]:
        if not self.refuted:
            self.refuted = True
            yield Realizable(False, self.never_stuck)

    def _count(self, findings: int) -> None:
        if self.limit is not None and findings > self.limit:
            raise LimitError

    def _minimal(self) -> list[Unrealizable]:
        sets = list(map(set, self.losses()))
        return [
            own
            for own in self._lost
            if own.members not in self.dead and not any(map(set(own.members).__gt__, sets))
        ]


def examined_part(
    grouping: Grouping,
    members: Members,
    question: Question,
    budget: Budget,
    played: Mapping[Problem, Game],
) -> Examined:
    """Plays the members on their own, then the smaller set that this gives, and so on."""
    while True:
        part = grouping.subproblem(members)
        work = partial(examined, part.problem, question, budget, played.get(part.problem))
        fewer, word = remembered(work, examined, part.problem, question)
        if len(fewer) in (0, len(members)):
            earlier = results(examined_part, question, part.problem.conjuncts[0])
            earlier += [part.problem] if fewer and part.problem not in earlier else []
            return Examined(part, bool(fewer), word)
        members = part.outer(fewer)


def remembered_losses(grouping: Grouping, group: Subproblem, question: Question) -> list[Members]:
    """The sets in this group that have lost before, perhaps before an edit to other rules."""
    places = {
        formula: at for at, formula in enumerate(group.problem.conjuncts[: len(group.members)])
    }
    found = []
    for first in places:
        for problem in results(examined_part, question, first):
            members = [places.get(problem.conjuncts[at], -1) for at in members_of(problem)]
            if -1 not in members and grouping.subproblem(group.outer(members)).problem == problem:
                found.append(tuple(members))
    return found


def _described(part: Subproblem, word: Word, budget: Budget) -> DeadEnd | None:
    """None if the game was not exact, and the engine does not confirm its word."""
    found = remembered(
        partial(_dead_end, part.problem, word, budget), _dead_end, part.problem, word
    )
    return found and in_whole(part, found)


def in_whole(part: Subproblem, found: DeadEnd) -> DeadEnd:
    return found._replace(members=part.outer(found.members), clash=part.outer(found.clash))


def _lost_game(part: Subproblem, budget: Budget) -> Unrealizable:
    work = stopwatch.current().timed("plays", partial(unrealizable, part.problem, budget))
    found = remembered(work, unrealizable, part.problem)
    promise = found.promise and (part.members[found.promise[0]], found.promise[1])
    return found._replace(members=part.members, promise=promise)


def _dead_end(problem: Problem, word: Word, budget: Budget) -> DeadEnd | None:
    found = stopwatch.current().timed("clashes", described)(problem, word, budget)
    booleans = booleans_of(problem, budget)
    if not booleans.exact:
        return _made_exact(problem, found, word, budget)
    if max(reach(problem), len(word)) > tuning.LONG_WINDOW:
        return found
    # The engine shares no code with the diagrams, so it checks them where that is quick.
    prover = new_prover(Effort(tuning.GLANCE_SECONDS, budget))

    def blocks(inputs: Inputs) -> bool:
        return not prover.possible([*problem.conjuncts, chained(pins_of(problem, inputs))])

    with suppress(Interrupted):
        if not blocks(found.inputs):
            raise AssertionError("the engine answers inputs that the game calls a dead end")
        # A region can stand for several inputs, of which fewer may do.
        if any(len(regions.inputs) > 1 for regions in booleans.regions):
            inputs = fewest(found.inputs, blocks)
            found = found._replace(inputs=inputs, goal=goal_of(pins_of(problem, inputs)))
        found = found._replace(situation=with_ranges(prover, problem, found))
    budget.check()
    return found


def _made_exact(problem: Problem, found: DeadEnd, word: Word, budget: Budget) -> DeadEnd | None:
    """The engine finds real inputs that do what the word says, and must confirm that they block."""
    from ltlf_ls.analysis.dead_ends.bounded import BoundedSearch  # Loads z3.

    booleans, inputs = booleans_of(problem, budget), problem.inputs or frozenset()
    holds = Evaluator(tuple([frozenset([atom.name for atom in true]) for true in word])).holds
    names = {node: set(names_in([node])) for node in comparisons_in(problem.conjuncts)}
    tests = [node for node in names if names[node] <= inputs and not booleans.of(node).typed]
    # A sample value may break a relaxed comparison, so the comparisons are given in its place.
    loose = {name for node in tests for name in names[node]}
    loose -= {name for node in names if not names[node] <= inputs for name in names[node]}
    samples = tuple(
        {n: value for n, value in step.items() if n not in loose} for step in found.inputs
    )
    pins = pins_of(problem, samples)
    for step, values in enumerate(found.inputs):
        own = [node for node in tests if names[node] <= values.keys()]
        pins[step] += [node if holds(booleans.of(node), step) else negated(node) for node in own]
    assumed = [problem.conjuncts[index] for index in sorted(problem.fixed)]
    trace = new_prover(budget).solve([*assumed, chained(pins)])
    if isinstance(trace, Unsatisfiable):
        return None

    def allowed(members: Members, word: Trace) -> bool:
        return BoundedSearch(problem, Effort(tuning.BOUNDED_SECONDS, budget)).allows(members, word)

    exact = certified(problem, found.members, trace[: len(word)], allowed, budget)
    if not isinstance(exact, DeadEnd):
        return None
    if exact.members != found.members:
        return exact
    # This game does not follow `prev`, so its situation may leave out what led there.
    situation = (exact if recalled_outputs(problem, found.clash) else found).situation
    return exact._replace(clash=found.clash, variables=found.variables, situation=situation)
