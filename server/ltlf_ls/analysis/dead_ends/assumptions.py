"""An assumption that rules out the inputs of a dead end, and is short enough to read."""

from __future__ import annotations

from collections.abc import Iterator

from ltlf_ls.analysis.conflicts.responses import is_about
from ltlf_ls.analysis.dead_ends.facts import Assumption, DeadEnd
from ltlf_ls.analysis.dead_ends.ranges import Observation, observations
from ltlf_ls.analysis.dead_ends.remedies import ClashProofs
from ltlf_ls.analysis.idioms import at_distance, at_last_step, names_in, negation
from ltlf_ls.analysis.prover import Prover
from ltlf_ls.engine.protocol import Problem
from ltlf_ls.logic.build import joined_by
from ltlf_ls.logic.formula import FALSE, LAST, Formula, Op, make

Situation = dict[int, tuple[Formula, ...]]
"""What holds of the inputs, at each of some steps."""

_MOST_SITUATIONS = 3
"""That one assumption rules out. More would not be read."""
_MOST_NAMES = 4
_MOST_WIDENINGS = 16
"""The dead ends that are assumed away one by one, before a window is left without an end."""
_FIRST_STEP = make(Op.WEAK_YESTERDAY, FALSE)


def ruling_out(prover: Prover, problem: Problem, proofs: ClashProofs) -> Iterator[Assumption]:
    """At most one."""
    if any(proofs.dead_end.inputs):
        formula = _Search(prover, problem, proofs).assumption()
        readable = formula and len(names_in([formula])) <= _MOST_NAMES
        if formula and readable and prover.possible([*problem.conjuncts, formula]):
            yield Assumption(proofs.dead_end.members, formula, proofs.proved_steps({}, formula))


class _Search:
    def __init__(self, prover: Prover, problem: Problem, proofs: ClashProofs) -> None:
        self._prover = prover
        self._problem = problem
        self._proofs = proofs
        self._dead_end = proofs.dead_end
        self._past = all(map(at_last_step, problem.conjuncts))
        """The file is read at the last step, so it has no way to look ahead."""

    def assumption(self) -> Formula | None:
        """Against the inputs at the start only or, failing that, anywhere."""
        dead_end, inputs = self._dead_end, self._problem.inputs or ()
        own = [(step, fact) for step, fact in dead_end.situation if is_about(fact, inputs)]
        if own and dead_end.clash != dead_end.members:  # There are other ways to the same clash.
            return self._anywhere(_by_step(own))
        situation = self._situation(dead_end, [])
        formula = negation(_formula(situation))
        if self._past:
            begun = {**situation, 0: (_FIRST_STEP, *situation.get(0, ()))}
            formula = _never(_formula(begun, past=True), past=True)
        return self._anywhere(situation) if self._proofs.remaining(formula) else formula

    def _anywhere(self, situation: Situation) -> Formula | None:
        """Rules out one dead end after another, until the members have none."""
        ruled_out = _RuledOut(self._past)
        for tries in range(_MOST_WIDENINGS + _MOST_SITUATIONS):
            formula = ruled_out.add(_outline(situation), endless=tries >= _MOST_WIDENINGS)
            remaining = formula and self._proofs.remaining(formula)
            if formula is None or remaining is None:
                return formula
            if not isinstance(remaining, DeadEnd) or not any(remaining.inputs):
                break
            situation = self._situation(remaining, [formula])
        return None

    def _situation(self, dead_end: DeadEnd, assumed: list[Formula]) -> Situation:
        members = [member for way in self._proofs.ways for member in way.members]
        return _by_step(observations(self._prover, self._problem, dead_end, members, assumed))


def _by_step(facts: list[Observation]) -> Situation:
    steps = sorted({step for step, _ in facts})
    return {step: tuple([fact for at, fact in facts if at == step]) for step in steps}


class _RuledOut:
    """Situations that never arise. Those that differ only in a distance become one window."""

    def __init__(self, past: bool) -> None:
        self._past = past
        self._windows: dict[tuple[tuple[Formula, ...], ...], tuple[int, int | None]] = {}
        self._others: list[Situation] = []

    def add(self, situation: Situation, endless: bool) -> Formula | None:
        """The assumption, unless it has grown too long."""
        first, last = min(situation, default=0), max(situation, default=0)
        if len(situation) == 2:
            key, distance = (situation[first], situation[last]), last - first
            low, _ = self._windows.get(key, (distance, None))
            together = [s for s in self._others if list(s) == [0] and {*s[0]} == {*key[0], *key[1]}]
            self._others = [other for other in self._others if other not in together]
            self._windows[key] = (
                0 if together else min(low, distance),
                None if endless else distance,
            )
        else:
            self._others.append({step - first: facts for step, facts in situation.items()})
        options = [_formula(other, self._past) for other in self._others]
        for (before, after), (low, high) in self._windows.items():
            if self._past:
                options.append(make(Op.AND, _within(before, low, high, past=True), *after))
            else:
                options.append(make(Op.AND, *before, _within(after, low, high, past=False)))
        if len(options) > _MOST_SITUATIONS:
            return None
        return _never(joined_by(Op.OR, options), self._past)


def _outline(situation: Situation) -> Situation:
    """Its first step, and the first thing that is new after it. That rules out more, but reads."""
    first = min(situation, default=0)
    for step, facts in situation.items():
        if new := tuple([fact for fact in facts if fact not in situation[first]]):
            return {first: situation[first], step: new}
    return situation


def _formula(situation: Situation, past: bool = False) -> Formula:
    """Read at step 0 or, if `past`, at the situation's last step."""
    now = max(situation, default=0) if past else 0
    parts: list[Formula] = []
    for step, facts in sorted(situation.items()):
        distance = abs(step - now)
        parts += [_within(facts, distance, distance, past)] if distance else facts
    return joined_by(Op.AND, parts)


def _within(facts: tuple[Formula, ...], low: int, high: int | None, past: bool) -> Formula:
    """The facts hold together at some step that far away."""
    return at_distance(joined_by(Op.AND, facts), low, high, past)


def _never(formula: Formula, past: bool) -> Formula:
    if past:
        return make(Op.EVENTUALLY, make(Op.AND, LAST, make(Op.HISTORICALLY, negation(formula))))
    return make(Op.ALWAYS, negation(formula))
