"""One step: values for what the user left open, and whether each output could be otherwise."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import partial

from ltlf_ls.analysis.idioms import names_in
from ltlf_ls.analysis.lints.sampler import Sampler
from ltlf_ls.engine.budget import Budget
from ltlf_ls.engine.theory.theory import Confirmed
from ltlf_ls.logic.build import all_of, negated
from ltlf_ls.logic.formula import Formula, Op, subformulas
from ltlf_ls.logic.sets import offer_in_halves
from ltlf_ls.logic.terms import allows, default_value, value_of
from ltlf_ls.logic.trace import Value
from ltlf_ls.runs.play.answers import Answer, Answers, Core, Witness
from ltlf_ls.runs.play.facts import Mark, Reason, Values
from ltlf_ls.runs.play.positions import Board, Frame, Position
from ltlf_ls.runs.traces import Known

_MOST_OPTIONS = 16
_SHORT = 6


def resting(board: Board, position: Position, name: str) -> bool | Value:
    """What a name has if nothing asks for a change. An activity does not happen again."""
    domain = board.domains[name]
    if name in position.values and (domain or not board.problem.exclusive):
        return position.values[name]
    return default_value(domain) if domain else False


class Turn:
    """The step after a position, under some rules. A trace is one that the frame allows."""

    def __init__(
        self, board: Board, answers: Answers, position: Position, frame: Frame, inputs: Values
    ) -> None:
        """`inputs` are those that the frame takes as known."""
        self._board = board
        self._answers = answers
        self._position = position
        self.frame = frame
        self._inputs = inputs
        self._formulas = [*frame.rules.values(), *frame.given]
        self._sampler: Sampler | None = None
        self._sampled: list[Formula] = []
        self._held: Values = {}

    def solve(self, values: Values, *more: Formula, guess: Witness | None = None) -> Answer:
        """Whether some trace has these values at this step, and meets the other formulas."""
        goals = [*self._pins(values), *more]
        return self._answers.solve([*self._formulas, *goals], guess, partial(self._sample, goals))

    def tenable(self, choices: Values) -> Known:
        """As many as some trace has together, early ones first. Undecided ones are kept."""
        kept: Known = {}

        def take(names: list[str]) -> bool:
            more = {name: choices[name] for name in names}
            if fits := not isinstance(self.solve(kept | more), frozenset):
                kept.update(more)
            return fits

        offer_in_halves(list(choices), take)
        return kept

    def sparing(self, choices: Values) -> Turn:
        """Without some rules that are in the way of the choices, so that the others can be met."""
        turn = self
        while (reason := turn.reason(choices)) and reason.rules:
            rules = {at: it for at, it in turn.frame.rules.items() if at != reason.rules[-1]}
            frame = self.frame._replace(rules=rules)
            turn = Turn(self._board, self._answers, self._position, frame, self._inputs)
        return turn

    def fitting(self, values: Values, wishes: Sequence[Formula]) -> list[Formula]:
        """As many wishes as are proved to have a trace with these values, early ones first."""
        kept: list[Formula] = []

        def take(more: list[Formula]) -> bool:
            if fits := isinstance(self.solve(values, *kept, *more), Witness):
                kept.extend(more)
            return fits

        offer_in_halves(wishes, take)
        return kept

    def completed(self, values: Values, names: Sequence[str], *more: Formula) -> Known:
        """`values` and those of `names`: each as at the step before, if some trace allows that."""
        chosen, witness = dict(values), self.solve(values, *more)
        for name in [name for name in names if name not in values]:
            if not isinstance(witness, Witness):
                chosen[name] = resting(self._board, self._position, name)
                continue
            for value in self._candidates(name):
                if value == witness.value(name, self.frame.step):
                    break
                guess = self._changed(witness, name, value)
                found = self.solve({**chosen, name: value}, *more, guess=guess)
                if isinstance(found, Witness):
                    witness = found
                    break
            chosen[name] = witness.value(name, self.frame.step)
        return chosen

    def marks(self, values: Values, choices: Values) -> dict[str, Mark]:
        """A choice is judged given the choices before it, and any other output given them all."""
        kept = self.tenable(choices)
        refused = [name for name in choices if name not in kept]
        witness = self.solve({n: values[n] for n in self._board.outputs if n not in refused})
        marks, earlier = {}, Known()
        for name in self._board.outputs:
            if name in refused:
                marks[name] = Mark("refused", self.reason(earlier, self._pin(name, values[name])))
            elif isinstance(witness, Witness):
                marks[name] = self._mark(name, earlier if name in kept else kept, witness)
            else:
                marks[name] = Mark("undecided" if witness is None else "unjudged")
            earlier |= {name: kept[name]} if name in kept else {}
        return marks

    def reason(self, choices: Values, *claim: Formula) -> Reason | None:
        """Why no trace has these choices and the claim, if so. It is rules alone, if it can be."""
        core = self.solve(choices, *claim)
        if not isinstance(core, frozenset):
            return None
        pins = dict(zip(self._pins(choices), choices, strict=True))
        if not core.isdisjoint(pins) and isinstance(alone := self.solve({}, *claim), frozenset):
            core, pins = alone, {}
        return self._reason(core, pins, claim)

    def _sample(self, goals: list[Formula], budget: Budget) -> Witness | None:
        """A short trace. Inputs that would need z3 are held at the values that they have now."""
        board, answers = self._board, self._answers
        if self._sampler is None:
            hard = [test for test in board.tests if not answers.is_exact(test, budget)]
            self._held = {n: self._inputs[n] for n in names_in(hard) if n in self._inputs}
            self._sampled = board.holding(self._formulas, self._held)
            self._sampler = Sampler(answers.solver, dict(enumerate(self._sampled)), 1)
            self._sampler.depth = self.frame.step + _SHORT
        goal = all_of(goals)
        found = self._sampler.sample(goal, range(len(self._sampled)), budget)
        if not isinstance(found, Confirmed):
            return None
        trace = answers.solver.theory.concrete(*found, [*self._sampled, goal])
        return Witness.of(trace, board.domains).holding(self._held)

    def _reason(self, core: Core, pins: dict[Formula, str], claim: Sequence[Formula]) -> Reason:
        members = {rule: member for member, rule in reversed(list(self.frame.rules.items()))}
        suspects, given = [*self.frame.rules.values(), *pins], [*self.frame.given, *claim]
        kept, minimal = self._answers.needed(suspects, given, core)
        rules = tuple(sorted([members[it] for it in kept if it in members]))
        return Reason(rules, tuple([pins[it] for it in kept if it not in members]), minimal)

    def _mark(self, name: str, choices: Values, witness: Witness) -> Mark:
        value, domain = witness.value(name, self.frame.step), self._board.domains[name]
        otherwise = self.frame.now(negated(self._board.pin(name, value)))
        other = next((it for it in self._candidates(name) if it != value), value)
        answer = self.solve(choices, otherwise, guess=self._changed(witness, name, other))
        if answer is None:
            return Mark("undecided")
        if isinstance(answer, frozenset):
            return Mark("forced", self.reason(choices, otherwise))
        if domain and domain.kind == "set":
            return Mark("free", options=self._options(name, domain.values, choices, witness))
        return Mark("free", limits=tuple(self._limits(name, choices, witness)) if domain else ())

    def _options(
        self, name: str, values: Sequence[str], choices: Values, witness: Witness
    ) -> tuple[str, ...]:
        if len(values) > _MOST_OPTIONS:
            return ()
        answers = {
            value: self.solve({**choices, name: value}, guess=self._changed(witness, name, value))
            for value in values
        }
        allowed = [value for value in values if isinstance(answers[value], Witness)]
        return () if None in answers.values() else tuple(allowed)

    def _limits(
        self, name: str, choices: Values, witness: Witness
    ) -> Iterator[tuple[Formula, Reason]]:
        """The rules' own comparisons of it that every trace meets, or fails."""
        step = self.frame.step
        for test in [test for test, names in self._board.tests.items() if names == {name}]:
            if all(node.op is not Op.PREV for node in subformulas([test])):
                limit = test if witness.evaluator.holds(test, step) else negated(test)
                if (why := self.reason(choices, self.frame.now(negated(limit)))) and why.rules:
                    yield limit, why

    def _candidates(self, name: str) -> Iterator[bool | Value]:
        """The likeliest first. Trying them in order makes a replay give the same values."""
        first, domain = resting(self._board, self._position, name), self._board.domains[name]
        yield first
        if domain is None:
            yield not first
        elif domain.kind == "set":
            yield from (value for value in domain.values if value != first)
        else:
            assert isinstance(first, Fraction)
            tests = [test for test in self._board.tests if self._board.leaves[name] in test.args]
            marks = [value_of(term) for test in tests for term in test.args if term.op is Op.NUMBER]
            # The numbers that the rules name come before their neighbours.
            ranked = [
                (gap != 0, abs(mark + gap - first), mark + gap)
                for mark in [first, *marks]
                for gap in (0, 1, -1)
            ]
            values = dict.fromkeys(value for *_, value in sorted(ranked) if value != first)
            yield from [value for value in values if allows(domain, value)][:_MOST_OPTIONS]

    def _changed(self, witness: Witness, name: str, value: bool | Value) -> Witness:
        return witness.changed(self.frame.step, name, value, self._board.problem.exclusive)

    def _pin(self, name: str, value: bool | Value) -> Formula:
        return self.frame.now(self._board.pin(name, value))

    def _pins(self, values: Values) -> list[Formula]:
        return [self._pin(name, value) for name, value in values.items()]
