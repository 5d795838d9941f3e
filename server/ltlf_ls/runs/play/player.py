"""A whole run, from what the user set. Steps are remembered, so a new one costs little."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Hashable, Sequence
from typing import Literal, NamedTuple, TypeVar, cast

from ltlf_ls.analysis.facts import Members
from ltlf_ls.analysis.idioms import names_in
from ltlf_ls.analysis.triggers import triggers
from ltlf_ls.logic.build import negated
from ltlf_ls.logic.formula import Formula, Op
from ltlf_ls.logic.trace import Value
from ltlf_ls.runs.play.answers import Answer, Answers, Witness
from ltlf_ls.runs.play.facts import SHOWN_STEPS, Failure, Mark, Pending, Played, Values
from ltlf_ls.runs.play.opposition import Opposition
from ltlf_ls.runs.play.pending import pending, rules_of
from ltlf_ls.runs.play.positions import Board, Position
from ltlf_ls.runs.play.turns import Turn, resting

T = TypeVar("T")
_Items = frozenset[tuple[str, bool | Value]]
"""`Values` that can be looked up."""
_State = Literal["made", "hopeless", "open"]

_STEPS_AFTER_FAILURE = 5


class _Move(NamedTuple):
    before: Position
    inputs: Values
    choices: Values
    """The outputs that the user set."""
    after: Position
    state: _State
    """No trace begins with a hopeless one. An open one has not been worked out."""


class Player:
    def __init__(self, board: Board, answers: Answers) -> None:
        self.board = board
        self._answers = answers
        self._members = range(len(board.problem.conjuncts))
        self._assumed = sorted(board.problem.fixed)
        self._rules = rules_of(board.problem.conjuncts)
        self._opposition: Opposition | None = None
        self.memory: dict[Hashable, object] = {}

    def play(self, steps: Sequence[Values], against: Members | None, first: int | None) -> Played:
        """The marks are for the steps from `first`. By default, they show how the run ends."""
        opposition = self._opposing(against)
        moves: list[_Move] = []
        opposed: list[frozenset[str]] = []
        position, late = self.board.start, False
        for values in steps:
            theirs = opposition.inputs(position) if opposition and not late else {}
            opposed.append(frozenset(theirs))
            given = frozenset({**values, **theirs}.items())
            moves.append(self._remembered(self._move, position, given, late))
            position, late = moves[-1].after, moves[-1].state != "made"

        judged = [move for move in moves if move.state != "open"]
        answer = self._going_on(judged[-1]) if judged else None
        failure = self._failure(judged) if isinstance(answer, frozenset) else None
        if failure:
            del judged[failure.step + (failure.kind == "choice") :]
        whole = len(judged) == len(moves)
        last = failure.step if failure else min(len(judged), len(moves) - 1)
        if first is None:
            first = min(len(moves), len(judged) + _STEPS_AFTER_FAILURE) - SHOWN_STEPS
        first = max(min(first, len(moves) - SHOWN_STEPS), 0)
        # The latest steps matter most, if time runs out.
        marks = [self._marks(move) for move in reversed(judged[first : first + SHOWN_STEPS])][::-1]
        return Played(
            [move.after.values for move in judged]
            + [{**move.inputs, **move.choices} for move in moves[len(judged) :]],
            len(judged),
            first,
            [*marks],
            failure,
            whole and isinstance(answer, Witness),
            self._pending(position) if whole and not failure else [],
            self._remembered(self._unmet, position) if whole else None,
            opposed,
            opposition.state(moves[last].before) if opposition else None,
            frozenset(self._answers.gave_up),
        )

    def _remembered(self, work: Callable[..., T], *arguments: Hashable) -> T:
        """A result that rests on an undecided question is not kept: more time may improve it."""
        key = work.__name__, *arguments
        if key not in self.memory:
            doubts = len(self._answers.gave_up)
            result = work(*arguments)
            if len(self._answers.gave_up) > doubts:
                return result
            self.memory[key] = result
        return cast(T, self.memory[key])

    def _opposing(self, against: Members | None) -> Opposition | None:
        if against is None:
            return None
        if not self._opposition or self._opposition.members != against:
            self._opposition = Opposition(self.board, self._answers, against)
        self._opposition.prepare()
        return self._opposition

    def _move(self, position: Position, given: _Items, late: bool) -> _Move:
        """A `late` move follows one that was not made, so nothing is asked about it."""
        board, values = self.board, dict(given)
        inputs: Values = {name: values[name] for name in board.inputs if name in values}
        choices = {name: values[name] for name in board.outputs if name in values}
        if not late and len(inputs) < len(board.inputs) and (self._assumed or not position.length):
            inputs = self._inputs(position, inputs)
        inputs = {name: inputs.get(name, resting(board, position, name)) for name in board.inputs}
        state, outputs = self._outputs(position, inputs, choices) if not late else ("open", {})
        whole = frozenset({**inputs, **outputs, **choices}.items())
        return _Move(
            position, inputs, choices, self._remembered(self._after, position, whole), state
        )

    def _outputs(
        self, position: Position, inputs: Values, choices: Values
    ) -> tuple[_State, Values]:
        board = self.board
        if len(choices) == len(board.outputs):
            return "made", choices  # A recorded run is judged at its end, and not at every step.
        if self._answers.out_of_time():
            return "open", {}
        turn = self._turn(position, inputs)
        if (answer := turn.solve(choices)) is None:
            return "open", {}
        if isinstance(answer, frozenset):
            return "hopeless", turn.sparing(choices).completed(choices, board.outputs)
        outputs = turn.completed(choices, board.outputs)
        # A system that waits for a deadline may find that the inputs no longer let it act.
        owed = self._owed(board.after(position, {**inputs, **outputs}))
        if promised := turn.fitting(choices, list(map(turn.frame.now, owed))):
            outputs = turn.completed(choices, board.outputs, *promised)
        return "made", outputs

    def _owed(self, position: Position) -> list[Formula]:
        """What the outputs of the last step could have done to keep a promise."""
        goals = [
            demand.args[-1]
            for _, demand, since in self._pending(position)
            if demand.op in (Op.EVENTUALLY, Op.UNTIL)
            and since + (demand.bounds or (0,))[0] < position.length
        ]
        return [goal for goal in goals if self.board.is_about_outputs(goal)]

    def _pending(self, position: Position) -> list[Pending]:
        ongoing = self.board.judged(position, ongoing=True)
        ended = ongoing and self.board.judged(position, ongoing=False)
        return list(pending(self._rules, ongoing, ended)) if ongoing and ended else []

    def _after(self, position: Position, values: _Items) -> Position:
        """Equal runs share a position, and so all that is remembered about what follows."""
        return self.board.after(position, dict(values))

    def _inputs(self, position: Position, given: Values) -> Values:
        """Ones that the assumptions allow. The first set off as few alarms as they can."""
        board = self.board
        turn = Turn(board, self._answers, position, board.frame(position, {}, self._assumed), {})
        rules = () if position.length else board.problem.conjuncts
        causes = [_moment(trigger.condition) for rule in rules for trigger in triggers(rule)]
        outside = [cause for cause in causes if set(names_in([cause])).issubset(board.inputs)]
        calm = turn.fitting(given, list(map(negated, outside)))
        return turn.completed(given, board.inputs, *calm)

    def _turn(self, position: Position, inputs: Values) -> Turn:
        return self._remembered(self._new_turn, position, frozenset(inputs.items()))

    def _new_turn(self, position: Position, inputs: _Items) -> Turn:
        frame = self.board.frame(position, dict(inputs), self._members)
        return Turn(self.board, self._answers, position, frame, dict(inputs))

    def _going_on(self, move: _Move) -> Answer:
        outputs = {name: move.after.values[name] for name in self.board.outputs}
        return self._turn(move.before, move.inputs).solve(
            outputs if move.state == "made" else move.choices
        )

    def _marks(self, move: _Move) -> dict[str, Mark]:
        return self._remembered(self._new_marks, move.after, tuple(move.choices))

    def _new_marks(self, after: Position, chosen: tuple[str, ...]) -> dict[str, Mark]:
        assert after.before
        if self._answers.out_of_time():
            return dict.fromkeys(self.board.outputs, Mark("undecided"))
        turn = self._turn(after.before, {name: after.values[name] for name in self.board.inputs})
        return turn.marks(after.values, {name: after.values[name] for name in chosen})

    def _unmet(self, position: Position) -> Members | None:
        ended, conjuncts = self.board.judged(position, False), self.board.problem.conjuncts
        assert ended
        first = position.length - 1
        unmet = tuple([at for at, rule in enumerate(conjuncts) if ended.fails(rule) >> first & 1])
        return unmet or (None if any(ended.unsure(rule) >> first & 1 for rule in conjuncts) else ())

    def _failure(self, moves: list[_Move]) -> Failure | None:
        """For moves of which the last leaves no trace."""
        step = bisect_left(
            moves, True, hi=len(moves) - 1, key=lambda it: isinstance(self._going_on(it), frozenset)
        )
        board, answers = self.board, self._answers
        position, inputs, *_ = moves[step]
        turn = self._turn(position, inputs)
        if (reason := turn.reason({})) is None:
            return self._refusal(step, moves[step])
        if not step:
            free = Turn(board, answers, position, board.whole([{}], self._members), {})
            if conflict := free.reason({}):
                return Failure(step, "conflict", conflict)
        assumed = Turn(board, answers, position, board.frame(position, inputs, self._assumed), {})
        if forbidden := assumed.reason({}):
            return Failure(step, "assumption", forbidden)
        return Failure(step, "stuck", reason, avoidable=self._avoidable(moves[: step + 1]))

    def _refusal(self, step: int, move: _Move) -> Failure | None:
        """One rule that the choices break outright is the best reason there is."""
        board, broken = self.board, self._broken(move.after)
        for member in broken:
            frame = board.frame(move.before, move.inputs, [member])
            if reason := Turn(board, self._answers, move.before, frame, {}).reason(move.choices):
                return Failure(step, "choice", reason, reason.rules)
        turn = self._turn(move.before, move.inputs)
        outputs = {name: move.after.values[name] for name in board.outputs}
        if reason := turn.reason(move.choices) or turn.reason(outputs):
            return Failure(step, "choice", reason, tuple(filter(broken.__contains__, reason.rules)))
        return None

    def _broken(self, position: Position) -> Members:
        run, first = self.board.judged(position, True), position.length - 1
        rules = enumerate(self.board.problem.conjuncts)
        return tuple([at for at, rule in rules if run.fails(rule) >> first & 1]) if run else ()

    def _avoidable(self, moves: list[_Move]) -> int | Literal["never"] | None:
        """The latest step at which other outputs leave a trace with all these inputs."""
        board = self.board

        def answer(step: int) -> Answer:
            turn = self._turn(moves[step].before, moves[step].inputs)
            later = board.beginning([{}, *[move.inputs for move in moves[step + 1 :]]])
            return turn.solve({}, turn.frame.now(later))

        # The mistake tends to be recent, and questions about few steps are easier.
        early = late = len(moves) - 1
        found: Answer = frozenset()
        while early and isinstance(found, frozenset):
            early, late = max(2 * early - len(moves), 0), early
            found = answer(early)
        if isinstance(found, Witness):
            steps = range(late)
            return (
                bisect_left(steps, True, early, key=lambda it: not isinstance(answer(it), Witness))
                - 1
            )
        # Other outputs might have made these inputs break an assumption.
        watched = names_in([board.problem.conjuncts[member] for member in self._assumed])
        return "never" if found is not None and set(watched).isdisjoint(board.outputs) else None


def _moment(cause: Formula) -> Formula:
    """Of a cause that must last for a while, what it is at each step."""
    return cause.args[0] if cause.op in (Op.ALWAYS, Op.HISTORICALLY) else cause
