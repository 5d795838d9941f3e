"""The minimal sets of a group's conjuncts with which the system loses.

One game on all subsets at once gives them all, while its diagrams stay small. After that, only
the largest sets that hold no known one are played, and each that loses is shrunk, as in MARCO
(Liffiton, Previti, Malik and Marques-Silva, 2016). When they all win, there is no other.
"""

from __future__ import annotations

from collections.abc import Generator, Iterator
from functools import cached_property, partial
from typing import Literal, NamedTuple

from ltlf_ls.analysis.dead_ends import tuning
from ltlf_ls.analysis.dead_ends.arena import Arena
from ltlf_ls.analysis.dead_ends.circuit import Delays
from ltlf_ls.analysis.dead_ends.diagrams import Diagram
from ltlf_ls.analysis.dead_ends.effort import Effort, results
from ltlf_ls.analysis.dead_ends.endings import Ending, ending
from ltlf_ls.analysis.dead_ends.explorer import Explorer, Word
from ltlf_ls.analysis.dead_ends.game import Game
from ltlf_ls.analysis.dead_ends.groups import has_long_delay
from ltlf_ls.analysis.dead_ends.latches import TooLargeError
from ltlf_ls.analysis.facts import Members
from ltlf_ls.engine import stopwatch
from ltlf_ls.engine.budget import Budget, Interrupted
from ltlf_ls.engine.protocol import Problem
from ltlf_ls.logic.sets import minimal

Question = Literal["stuck", "suggested", "blocked", "starved"]
"""How a set loses: in the safety game, in that game as far as is quick to tell, to inputs fixed
in advance, or with promises too."""


class Outcome(NamedTuple):
    """What is known of a group once no more sets lose."""

    ending: Ending
    promises: bool = False
    """Some conjunct makes one."""
    obstacles: Members = ()
    easy: bool = False
    """The game on all subsets was solved, so every minimal set can be had cheaply."""


class Enumeration:
    """Whoever takes a set from it adds that set, or a part of it, to `known` before the next."""

    def __init__(self, problem: Problem, budget: Budget, delays: Delays = "exact") -> None:
        self.shared: frozenset[str] | None = None
        """The inputs that it shares with groups which are particular about endings, if any are."""
        self.steps = 0
        """In the last search, every set that loses within so many steps holds a known one."""
        self.outcome = Outcome(Ending())
        """Of the last search that ended."""
        self.played: dict[Problem, Game] = {}
        """For a small group, the safety game on all subsets, which `examined` can go on with."""
        self._problem = problem
        self._budget = budget
        self._delays = delays
        self._all_subsets: dict[bool, Game] = {}

    @cached_property
    def _arena(self) -> Arena:
        return Arena.of(self._problem, self._budget, delays=self._delays)

    def losing(self, known: list[Members], promises: bool) -> Iterator[Members]:
        """Sets that are nearly minimal. What an earlier job proved is not played again."""
        proofs = partial(results, Enumeration, self._problem, self._delays, promises, self.shared)
        if not proofs(frozenset(known)):
            game = yield from self._play(known, promises)
            arena, end = game.arena, Ending() if promises else ending(game, self.shared)
            easy = game is self._all_subsets.get(promises)
            outcome = Outcome(end, bool(arena.promises), arena.obstacles(), easy)
            proofs(frozenset(known)).append(outcome)
        self.outcome = proofs(frozenset(known))[0]

    def _play(self, known: list[Members], promises: bool) -> Generator[Members, None, Game]:
        """Returns a game that the largest of the other sets win."""
        self.steps = 0
        large = len(self._problem.conjuncts) > tuning.FEW_RULES
        if (large and not known) or has_long_delay(self._problem):
            # A cheaper game, which is enough if the system wins it.
            arena = Arena.of(self._problem, self._budget, switched=bool(known), delays="strict")
            game = Game(arena, arena.largest(_Free(arena, known).sets()), promises)
            if game.rounds_to_lose(game.sets) is None:
                return game
        arena, free = self._arena, _Free(self._arena, known)
        game = self._all_subsets.get(promises) or Game(arena, None, promises)
        if not (large or promises) and self._delays == "exact":
            self.played[self._problem] = game
        while True:
            while (sets := game.lost & free.sets()).satisfiable():
                yield arena.least(sets)
            self.steps = len(game.answers)
            if game.solved:
                self._all_subsets[promises] = game
                return game
            if game.winning.node_count() > tuning.ALL_SUBSETS_NODES * len(arena.members):
                break
            try:
                game.deepen()
            except TooLargeError:
                break
        while True:
            game = Game(arena, arena.largest(free.sets()), promises)
            if (rounds := game.rounds_to_lose(game.sets)) is None:
                return game
            self.steps = max(self.steps, rounds - 1)
            while (sets := game.lost & free.sets()).satisfiable():
                members = arena.least(sets)
                if len(members) > 1:
                    members, _ = _shrunk(arena, members, promises, None if promises else rounds)
                yield members

    def blocked(self, known: list[Members], losing: list[Members]) -> Iterator[Members]:
        """Sets that one sequence of inputs blocks, around the `losing` ones that none does."""
        arena, free = self._arena, _Free(self._arena, known)
        around = ~arena.diagrams.all_of([~arena.supersets(members) for members in losing])
        while True:
            sets = arena.largest(free.sets()) & around
            explorer = Explorer(game := Game(arena, sets))
            try:
                found = _shortest(explorer, sets)
            finally:
                self.steps = explorer.steps
            if found is None:
                self.outcome = Outcome(ending(game, self.shared, explorer.beliefs()))
                return
            members, word = found
            yield tuple(minimal(members, partial(explorer.blocks, word)))


class _Free:
    """The sets that hold none of a growing list."""

    def __init__(self, arena: Arena, known: list[Members]) -> None:
        self._arena, self._known = arena, known
        self._sets, self._seen = arena.diagrams.true, 0

    def sets(self) -> Diagram:
        for members in self._known[self._seen :]:
            if all(member in self._arena.switches for member in members):
                self._sets = self._arena.diagrams.kept(self._sets & ~self._arena.supersets(members))
        self._seen = len(self._known)
        return self._sets


def examined(
    problem: Problem, question: Question, budget: Budget, played: Game | None = None
) -> tuple[Members, Word | None]:
    """A smaller set that loses, or none if the members win. Otherwise the members themselves,
    with a shortest word that blocks them if one is found."""
    if question == "suggested" and has_long_delay(problem):
        # What blocks the weaker rules blocks the real ones, though a shorter word may exist.
        arena = Arena.of(problem, budget, delays="weak")
        members, game = _shrunk(arena, arena.members, False)
        if members != arena.members:
            return members, None
        return (members, word) if (word := Explorer(game).straight(members)) else ((), None)
    played = played if question == "stuck" else None
    arena = played.arena if played else Arena.of(problem, budget)
    everyone = arena.exactly(arena.members)
    if question == "blocked":
        smaller = arena.largest(~everyone)
        found = _shortest(Explorer(Game(arena, smaller)), smaller)
        found = found or _shortest(Explorer(Game(arena, everyone)), everyone)
        return found or ((), None)
    members, game = _shrunk(arena, arena.members, question == "starved", game=played)
    if members != arena.members or question == "starved":
        return members, None
    explorer = Explorer(game)
    if word := stopwatch.current().timed("input sequences", explorer.straight)(members):
        return members, word
    # Proving that there is no word can take long, and must not keep other sets waiting.
    arena.diagrams.budget = Effort(tuning.GLANCE_SECONDS, budget)
    try:
        return _shortest(explorer, everyone) or (members, None)
    except (Interrupted, TooLargeError):
        budget.check()
        return members, None
    finally:
        arena.diagrams.budget = budget


def _shortest(explorer: Explorer, sets: Diagram) -> tuple[Members, Word] | None:
    return stopwatch.current().timed("input sequences", explorer.shortest)(sets)


def _shrunk(
    arena: Arena,
    members: Members,
    promises: bool,
    rounds: int | None = None,
    game: Game | None = None,
) -> tuple[Members, Game]:
    """A minimal part of the set that loses, if need be within so many rounds, and its game."""
    kept = members
    # Late rules go first, since the plain way to a clash is by the first rules of a file.
    for start in reversed(range(0, len(members) or 1, tuning.FEW_RULES)):
        tried = members[start : start + tuning.FEW_RULES]
        settled = [switch for member, switch in arena.switches.items() if member not in tried]
        on = {arena.switches[member] for member in kept}
        if game is None or settled:
            game = Game(arena, arena.diagrams.cube(settled, on), promises)
        while not game.solved and game.lost != game.sets and len(game.losses) != rounds:
            game.deepen()
        kept = arena.least(game.lost)
    assert game is not None
    return kept, game
