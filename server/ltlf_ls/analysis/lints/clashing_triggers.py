"""Two rules whose triggers can each happen, but not together, and could without either rule.

That last condition keeps modes that exclude each other quiet. "Together" is at the same step,
or while the first rule's bounded response is still due.

There are far more pairs than questions. A busy trace shows many pairs to be possible. One proof
shows that a trigger goes with none of the rest, and only a rule in that proof can be to blame.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from ltlf_ls.analysis.facts import Members
from ltlf_ls.analysis.idioms import at_distance
from ltlf_ls.analysis.lints import tuning
from ltlf_ls.analysis.lints.facts import Lint, RulePair, SourceRule
from ltlf_ls.analysis.lints.inquiry import Query, Refutation, Subproblem
from ltlf_ls.analysis.lints.survey import Survey
from ltlf_ls.analysis.polarity import Place
from ltlf_ls.analysis.triggers import Trigger, eventually
from ltlf_ls.engine.encoding.bits import mask_of, members_of
from ltlf_ls.logic.build import joined_by
from ltlf_ls.logic.evaluate import Evaluator
from ltlf_ls.logic.formula import TRUE, Formula, Op, make
from ltlf_ls.logic.operators import steps_ahead
from ltlf_ls.logic.sugar import unfold
from ltlf_ls.logic.trace import Trace


class _TimedRule(NamedTuple):
    member: int
    trigger: Trigger
    due: int
    """For how many steps after the trigger."""


class _SharedTrigger(NamedTuple):
    """A trigger, with all the rules that have it."""

    condition: Formula
    always: bool
    rules: list[_TimedRule]


def clashing_triggers(survey: Survey) -> Iterator[Lint]:
    if _settled_by_the_game(survey):
        return
    for part in survey.inquiry.each_part():
        found = list(survey.rules(part))
        for _ in survey.impossible(part, [trigger.goal for _, trigger in found]):
            pass
        triggers: dict[Formula, _SharedTrigger] = {}
        for member, trigger in found:
            if survey.possible(trigger.goal):
                shared = triggers.setdefault(
                    trigger.goal, _SharedTrigger(trigger.condition, trigger.always, [])
                )
                shared.rules.append(_TimedRule(member, trigger, _due(trigger.rule.formula)))
        if len(found) > 1 and triggers:
            yield from _Pairs(survey, part, list(triggers.values())).clashes()


def _settled_by_the_game(survey: Survey) -> bool:
    """Whether the system is proved to avoid every clash, but for those of the reported faults."""
    problem, playable = survey.problem, survey.playable
    if playable:
        from ltlf_ls.analysis.dead_ends.search import never_stuck  # Loads OxiDD.

        kept = [f if member in playable else TRUE for member, f in enumerate(problem.conjuncts)]
        with survey.prover.portion(tuning.GAME_SHARE):
            return bool(never_stuck(problem._replace(conjuncts=tuple(kept)), survey.prover.budget))
    return False


class _Pairs:
    def __init__(self, survey: Survey, part: Subproblem, triggers: list[_SharedTrigger]) -> None:
        self._survey, self._part, self._triggers = survey, part, triggers
        self._conditions = [shared.condition for shared in triggers]
        self._due = [max([rule.due for rule in shared.rules]) for shared in triggers]
        self._met: defaultdict[tuple[int, int], int] = defaultdict(int)
        """For a trigger and a delay, a bit for each trigger that is known to be possible then."""
        self._reported: set[frozenset[Place]] = set()
        inputs, shape = survey.problem.inputs, survey.inquiry.patterns.shape
        self._inputs = mask_of(
            [
                n
                for n, c in enumerate(triggers)
                if inputs and inputs.issuperset(shape(c.condition).names)
            ]
        )

    @property
    def _everything(self) -> Subproblem:
        """With the redundant conjuncts too, since one may follow from a rule that is left out."""
        return self._part.uncut if self._survey.needless else self._part

    def clashes(self) -> Iterator[Lint]:
        """Each pair of rules once, with the least delay at which they clash."""
        longest = max(self._due)
        self._part.sampler.expect(longest)
        for delay in range(longest + 1):
            for first in (first for first, due in enumerate(self._due) if delay <= due):
                if delay == tuning.LONG_WAIT:
                    self._outlast(first)
                if self._open(first, delay):
                    with self._survey.attempt():
                        yield from self._row(first, delay)

    def _open(self, first: int, delay: int) -> list[int]:
        """The triggers that are not known to be possible `delay` steps after the first."""
        candidates = (1 << len(self._triggers)) - 1 & ~self._met[first, delay]
        if not delay:
            candidates &= -2 << first
        elif len(self._triggers[first].rules) == 1:
            candidates &= ~(1 << first)
        # Two inputs that clash are a dead end, and are reported as one.
        if self._inputs >> first & 1:
            candidates &= ~self._inputs
        return [
            other for other in members_of(candidates) if not delay or self._triggers[other].always
        ]

    def _row(self, first: int, delay: int) -> Iterator[Lint]:
        """The clashes of one trigger with those that come `delay` steps later."""
        done: set[int] = set()
        for second in self._open(first, delay):
            goal = self._goal(first, [second], delay)
            if (cause := self._survey.inquiry.patterns.cause(goal, ())) is not None:
                done.add(second)
                yield from self._blame(first, second, delay, cause)
        while others := [other for other in self._open(first, delay) if other not in done]:
            # A rule for the first step meets the others only there.
            others = [
                o for o in others if self._triggers[o].always == self._triggers[others[0]].always
            ]
            answer = self._ask(self._goal(first, others, delay))
            if isinstance(answer, Refutation):
                done.update(others)
                for second in others:
                    yield from self._blame(first, second, delay, answer.members)
            elif set(others).issubset(self._open(first, delay)):
                # The trace relies on an unknown function, so it shows no pair.
                self._survey.undecided += 1
                return

    def _outlast(self, first: int) -> None:
        """Look for traces in which another trigger holds all through a long wait."""
        due, shared = self._due[first], self._triggers[first]
        for second in self._open(first, due):
            if second in self._open(first, due):
                lasting = make(Op.ALWAYS, self._conditions[second], bounds=(tuning.LONG_WAIT, due))
                both = make(
                    Op.AND, shared.condition, lasting, at_distance(TRUE, due, due, past=False)
                )
                with self._survey.prover.portion(tuning.QUESTION_SHARE):
                    self._ask(eventually(both) if shared.always else both)

    def _ask(self, goal: Formula) -> Trace | Refutation:
        question = Query(goal, self._survey.needless, self._conditions, minimal=False)
        answer = self._survey.inquiry.ask(self._part, question)
        if not isinstance(answer, Refutation):
            self._note(answer)
        return answer

    def _note(self, trace: Trace) -> None:
        """Records the pairs of triggers that the trace shows to be possible."""
        holds = Evaluator(trace).surely_holds
        set_off = [
            [
                n
                for n, shared in enumerate(self._triggers)
                if (shared.always or not step) and holds(shared.condition, step)
            ]
            for step in range(len(trace))
        ]
        masks = list(map(mask_of, set_off))
        for step, firsts in enumerate(set_off):
            self._survey.prover.budget.check()
            for first in firsts:
                for delay, mask in enumerate(masks[step : step + self._due[first] + 1]):
                    self._met[first, delay] |= mask

    def _blame(self, first: int, second: int, delay: int, refuted: Members) -> Iterator[Lint]:
        """`refuted` rules out the two triggers together, so it has every rule that is needed to."""
        firsts = [r for r in self._triggers[first].rules if r.member in refuted and delay <= r.due]
        seconds = [rule for rule in self._triggers[second].rules if rule.member in refuted]
        pairs = [(one, other) for one in firsts for other in seconds if self._is_new(one, other)]
        if not pairs:
            return
        survey, goal = self._survey, self._goal(first, [second], delay)
        if len(refuted) <= tuning.FEW_SUSPECTS:
            answer: object = survey.inquiry.prove(self._part, goal, refuted)
        else:
            answer = survey.inquiry.ask(self._everything, Query(goal))
        cause = answer.members if isinstance(answer, Refutation) else ()
        needed: dict[Place, bool] = {}

        def is_needed(rule: _TimedRule) -> bool:
            if rule.trigger.rule not in needed:
                needed[rule.trigger.rule] = self._possible_without(rule, goal)
            return needed[rule.trigger.rule]

        for one, other in pairs:
            if {one.member, other.member} <= {*cause} and is_needed(other) and is_needed(one):
                self._reported.add(frozenset([one.trigger.rule, other.trigger.rule]))
                pair = RulePair(SourceRule.of(*one[:2]), SourceRule.of(*other[:2]), delay)
                yield Lint("clashing-triggers", pair, goal, cause)

    def _is_new(self, one: _TimedRule, other: _TimedRule) -> bool:
        rules = frozenset([one.trigger.rule, other.trigger.rule])
        return len(rules) == 2 and rules not in self._reported

    def _possible_without(self, rule: _TimedRule, goal: Formula) -> bool:
        """The other rules of its conjunct stay."""
        place = root = rule.trigger.rule
        while root.parent:
            root = root.parent
        goal = make(Op.AND, goal, root.replacing({place: TRUE}))
        question = Query(goal, {rule.member}, minimal=False)
        return not isinstance(self._survey.inquiry.ask(self._everything, question), Refutation)

    def _goal(self, first: int, others: list[int], delay: int) -> Formula:
        """That the first trigger is followed by any of the others, which agree in `always`."""
        second = joined_by(Op.OR, [self._conditions[other] for other in others])
        both = make(Op.AND, self._conditions[first], at_distance(second, delay, delay, past=False))
        return (
            eventually(both)
            if self._triggers[first].always and self._triggers[others[0]].always
            else both
        )


def _due(rule: Formula) -> int:
    """For how many steps after its trigger a rule's response is due."""
    return steps_ahead(unfold(rule) if rule.op is Op.TEMPLATE else rule.args[1])
