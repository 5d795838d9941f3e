"""The tool in the environment's part, with the strategy that wins the realizability game."""

from __future__ import annotations

from typing import TYPE_CHECKING, Literal

from ltlf_ls.analysis.facts import Members
from ltlf_ls.analysis.idioms import names_in
from ltlf_ls.engine.budget import Budget, Interrupted
from ltlf_ls.logic.trace import values_at
from ltlf_ls.runs.play.answers import Answers
from ltlf_ls.runs.play.facts import Values
from ltlf_ls.runs.play.positions import Board, Position

if TYPE_CHECKING:
    from ltlf_ls.analysis.dead_ends.play import Opponent


class _Current(Budget):
    """An opponent keeps its budget and outlives the job that made it, so this one is the job's."""

    def __init__(self, answers: Answers) -> None:
        super().__init__()
        self._answers = answers

    def check(self) -> None:
        self._answers.budget.check()


class Opposition:
    def __init__(self, board: Board, answers: Answers, members: Members) -> None:
        self.members = members
        self._board = board
        self._answers = answers
        self._opponent: Opponent | None = None
        self._moves: dict[Position, Values | None] = {}
        """None where no inputs win."""
        rules = [board.problem.conjuncts[member] for member in (*members, *board.problem.fixed)]
        self._names = [name for name in names_in(rules) if name in board.inputs]

    def prepare(self) -> None:
        from ltlf_ls.analysis.dead_ends.play import Opponent  # Loads OxiDD.

        try:
            problem, budget = self._board.problem, _Current(self._answers)
            self._opponent = self._opponent or Opponent(problem, self.members, budget)
        except Interrupted as interruption:
            self._answers.give_up(interruption)

    def inputs(self, position: Position) -> Values:
        """Those that it sets at the next step. Empty if it knows none that win."""
        if self._opponent and position not in self._moves:
            try:
                step = self._opponent.inputs(self._board.trace(position.steps()))
            except Interrupted as interruption:
                self._answers.give_up(interruption)
                return {}
            self._moves[position] = None
            if step is not None:
                atoms = {
                    name: name in step for name in self._names if not self._board.domains[name]
                }
                self._moves[position] = {**atoms, **values_at(step)}
        return self._moves.get(position) or {}

    def state(self, position: Position) -> Literal["winning", "beaten", "undecided"]:
        if position not in self._moves:
            return "undecided"
        return "beaten" if self._moves[position] is None else "winning"
