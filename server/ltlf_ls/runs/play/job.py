"""What the worker is asked. Both processes import this, so it loads no solver."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple
from weakref import WeakKeyDictionary

from ltlf_ls.engine.budget import Budget
from ltlf_ls.engine.work import TICKS_A_SECOND
from ltlf_ls.runs.play.facts import MOST_STEPS

if TYPE_CHECKING:
    from ltlf_ls.analysis.facts import Members
    from ltlf_ls.engine.engine import Engine
    from ltlf_ls.engine.protocol import Problem
    from ltlf_ls.runs.model import Batch, Remark, Remarks, Settings
    from ltlf_ls.runs.play.answers import Answers
    from ltlf_ls.runs.play.facts import Played, Values
    from ltlf_ls.runs.play.player import Player
    from ltlf_ls.runs.rules import Rules
    from ltlf_ls.runs.traces import Domains

_MOST_RUNS = 50
_MOST_REMEMBERED = 20_000
_MOST_FORMULAS = 20_000
_players: WeakKeyDictionary[Engine, tuple[Player, Answers]] = WeakKeyDictionary()
"""They only save work: the job says all that its answer depends on."""


class PlayJob(NamedTuple):
    """Yields one `Played`, also if the time runs out."""

    problem: Problem
    domains: Domains
    steps: Sequence[Values]
    """What the user has set. There is at least one step."""
    seconds: float
    against: Members | None = None
    """The tool sets the inputs, so as to defeat these conjuncts."""
    first: int | None = None

    def run(self, engine: Engine, budget: Budget) -> Iterator[Played]:
        from ltlf_ls.engine.solver import Solver
        from ltlf_ls.runs.play.answers import Answers
        from ltlf_ls.runs.play.player import Player
        from ltlf_ls.runs.play.positions import Board

        player, answers = _players.get(engine, (None, None))
        board = player and player.board
        typed = board and (list(board.domains.items()), board.problem.exclusive)
        alike = typed == (list(self.domains.items()), self.problem.exclusive)
        if not answers or not alike or len(answers.solver.translator) > _MOST_FORMULAS:
            player, answers = None, Answers(Solver(self.problem.exclusive), self.domains)
        if (
            not player
            or player.board.problem != self.problem
            or len(player.memory) > _MOST_REMEMBERED
        ):
            player = Player(Board(self.problem, self.domains), answers)
        _players[engine] = player, answers
        answers.begin(Budget(self.seconds, budget), self.seconds * TICKS_A_SECOND / 4)
        yield player.play(self.steps, self.against, self.first)


class Recorded(NamedTuple):
    name: str | None
    steps: list[Values]
    """The first `MOST_STEPS`. An empty cell or a missing column gives no value."""
    length: int


class ReadJob(NamedTuple):
    """Yields the first runs of a file, each as `Recorded`, and each `Remark` on it."""

    path: str
    rules: Rules
    settings: Settings

    def run(self, engine: Engine, budget: Budget) -> Iterator[Recorded | Remark]:
        from itertools import islice

        from ltlf_ls.runs.model import BadRunError
        from ltlf_ls.runs.readers.files import read_runs
        from ltlf_ls.runs.traces import known_steps

        rules, settings = self.rules, self.settings._replace(blank=self.settings.blank or "open")
        idle = {name: False for name, domain in rules.domains.items() if domain is None}

        def each(batches: Iterable[Batch], remarks: Remarks) -> Iterator[Recorded]:
            for batch in batches:
                others = idle if batch.kind == "log" else {}
                for name, steps in known_steps(batch, rules, settings, remarks):
                    if steps:
                        yield Recorded(name, [others | s for s in steps[:MOST_STEPS]], len(steps))

        def consume(batches: Iterable[Batch], remarks: Remarks) -> list[Recorded | Remark]:
            return [*islice(each(batches, remarks), _MOST_RUNS), *remarks.listed()]

        try:
            yield from read_runs(self.path, rules, settings, consume, lambda _: budget.check())
        except BadRunError as error:
            yield error.remark
