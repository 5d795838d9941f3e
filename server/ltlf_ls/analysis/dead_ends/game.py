"""Whether the system can play so that it is never stuck, and puts no promise off for ever.

At each step the environment picks inputs that the assumptions allow, given the real outputs so
far, and the system answers with outputs. It is stuck if none can be completed to a trace: a safety
game. With promises it is a GR(1) game (Piterman, Pnueli and Sa'ar, 2006).
"""

from __future__ import annotations

from typing import NamedTuple

from ltlf_ls.analysis.dead_ends.arena import Arena
from ltlf_ls.analysis.dead_ends.diagrams import Diagram, some
from ltlf_ls.analysis.dead_ends.promises import Promise
from ltlf_ls.engine import stopwatch


class Starvation(NamedTuple):
    """How the environment puts one promise off, or else leads to states that were lost before."""

    promise: Promise
    before: Diagram
    """The states that were not known to be lost until then."""
    after: Diagram
    answers: list[list[Diagram]]
    """For each of the environment's own promises, as `Game.answers` on the way to keeping it."""


class Game:
    def __init__(self, arena: Arena, sets: Diagram | None = None, promises: bool = False) -> None:
        """It is played with each of the `sets`, and by default with every subset."""
        self.arena = arena
        self.sets = arena.diagrams.true if sets is None else sets
        self.answers = [arena.answerable]
        """For 1, 2, 3... steps, the states and inputs with which the system can last so long."""
        care = arena.at_rest(self.sets)
        stuck = some(arena.allowed & care, ~arena.answerable, arena.inputs)
        self.winning = arena.diagrams.kept(care & arena.system.live & ~stuck)
        """The states that are not yet known to be lost."""
        self.losses = [self.sets & ~arena.at_start(self.winning)]
        """The sets that were known to be lost after each round."""
        self.starvations: list[Starvation] = []
        self.fairness = [arena.diagrams.of(own.kept) for own in arena.fairness if own.kept]
        self.solved = False
        self._go = arena.go & care
        self._promises = [own for own in arena.promises if own.kept] if promises else []
        self._safe = False
        """The safety game is solved."""
        self._kept = 0
        """The promises in a row that have cost the system no state."""

    @property
    def lost(self) -> Diagram:
        return self.losses[-1]

    def deepen(self) -> None:
        """Looks one step further or, once the safety game is solved, at one more promise.

        If that is interrupted, the game is as it was.
        """
        timed, winning = stopwatch.current().timed, self.winning
        if not self._safe:
            winning = timed("safety game", self._one_step_further)()
            self._safe = winning == self.winning
        while winning == self.winning and self._kept < len(self._promises):
            found = timed("liveness game", self._keeping)(self._promises[0])
            self._promises.append(self._promises.pop(0))
            winning, self._kept = found.after, self._kept + 1
            if winning != self.winning:
                self.starvations.append(found)
                self._kept = 0
        self.solved, self.winning = winning == self.winning, winning
        self.losses += [] if self.solved else [self.sets & ~self.arena.at_start(winning)]

    def rounds_to_lose(self, sets: Diagram) -> int | None:
        """The fewest in which one of the sets is lost. In the safety game these are steps."""
        while not self.solved and not (self.lost & sets).satisfiable():
            self.deepen()
        rounds = (at + 1 for at, lost in enumerate(self.losses) if (lost & sets).satisfiable())
        return next(rounds, None)

    def trap(self, steps: int) -> Diagram:
        """The states and inputs with which the system is stuck within so many steps."""
        while len(self.answers) < steps and not self.solved:
            self.deepen()
        moves = self.arena.allowed if steps == 1 else self.arena.pressing
        return moves & ~self.answers[min(steps, len(self.answers)) - 1]

    def _one_step_further(self) -> Diagram:
        answers = self._answering(self._go, self.arena.system.before(self.winning))
        winning = self._escaping(answers)
        self.answers.append(answers)
        return winning

    def _keeping(self, promise: Promise) -> Starvation:
        """The states from which the system can keep it once more, or hold up the environment's."""
        diagrams, before = self.arena.diagrams, self.arena.system.before
        assert promise.kept is not None
        go = diagrams.kept(self._go & before(self.winning))
        able = diagrams.false
        while True:
            progress = diagrams.of(promise.kept) | before(able)
            wider, answers = able, []
            for fair in self.fairness or [diagrams.true]:
                waiting, own = self.winning, []
                while True:
                    stalling = ~fair & before(waiting) if self.fairness else diagrams.false
                    own.append(self._answering(go, progress | stalling))
                    if waiting == (waiting := self._escaping(own[-1])) or not self.fairness:
                        break
                wider |= waiting
                answers.append(own)
                if wider == self.winning:
                    return Starvation(promise, self.winning, wider, [])
            if able == (able := wider):
                return Starvation(promise, self.winning, able, answers)

    def _answering(self, go: Diagram, wanted: Diagram) -> Diagram:
        return self.arena.diagrams.kept(some(go, wanted, self.arena.outputs))

    def _escaping(self, answers: Diagram) -> Diagram:
        """The states in which the system has one of these answers to all inputs."""
        arena = self.arena
        return arena.diagrams.kept(self.winning & ~some(arena.pressing, ~answers, arena.inputs))
