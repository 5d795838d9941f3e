"""Changes to a problem that are proved to remove a dead end, whatever the inputs."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from itertools import starmap

from ltlf_ls.analysis.dead_ends import tuning
from ltlf_ls.analysis.dead_ends.certify import at_step, inputs_in
from ltlf_ls.analysis.dead_ends.effort import Effort
from ltlf_ls.analysis.dead_ends.facts import Assumption, DeadEnd, Searched
from ltlf_ls.analysis.dead_ends.ranges import Observation, widened
from ltlf_ls.analysis.dead_ends.search import dead_ends, has_none
from ltlf_ls.analysis.idioms import at_last_step, names_in, negation
from ltlf_ls.analysis.prover import Prover
from ltlf_ls.analysis.traces import pinned
from ltlf_ls.engine.protocol import Problem, Unsatisfiable
from ltlf_ls.logic.build import joined_by
from ltlf_ls.logic.evaluate import Evaluator
from ltlf_ls.logic.formula import FALSE, LAST, TRUE, Formula, Op, make, subformulas
from ltlf_ls.logic.terms import COMPARISONS, TERMS
from ltlf_ls.logic.trace import Assignment

Situation = dict[int, tuple[Formula, ...]]
"""What holds of the inputs, at each of some steps."""

_FURTHER = 2
"""Where only a bounded search is possible, it looks this many steps past the dead end."""
_FIRST_STEP = make(Op.WEAK_YESTERDAY, FALSE)


class Remedies:
    def __init__(self, prover: Prover, problem: Problem, dead_end: DeadEnd) -> None:
        self._prover = prover
        self._problem = problem
        self._dead_end = dead_end
        self._horizon = dead_end.steps + _FURTHER
        self._seconds = max(tuning.FIX_SECONDS, tuning.FIX_FACTOR * dead_end.seconds)
        self._spare = self._seconds
        self._past = all(map(at_last_step, problem.conjuncts))
        """The file is read at the last step, so it has no way to look ahead."""

    def removes(self, changed: Mapping[int, Formula]) -> bool:
        """Whether the members have no dead end once those conjuncts are changed.

        Raises `Interrupted` once the effort for all edits is spent.
        """
        with self._effort() as effort:
            return has_none(self._members(changed, []), effort, self._horizon)

    def assumptions(self) -> Iterator[Assumption]:
        """At most one, which rules out the inputs at the start only or, failing that, anywhere."""
        if not any(self._dead_end.inputs):
            return
        self._spare = self._seconds
        situation = self._situation(self._dead_end, [])
        formula: Formula | None = negation(_formula(situation))
        if self._past:
            begun = {**situation, 0: (_FIRST_STEP, *situation.get(0, ()))}
            formula = _never(_formula(begun, past=True), past=True)
        if formula and self._remaining(formula) is not None:
            formula = self._anywhere(situation)
        if formula and self._prover.possible([*self._problem.conjuncts, formula]):
            yield Assumption(self._dead_end.members, formula)

    def _anywhere(self, situation: Situation) -> Formula | None:
        """Rules out one dead end after another, until the members have none."""
        ruled_out = _RuledOut(self._past)
        for tries in range(tuning.MAX_WIDENINGS + tuning.MAX_SITUATIONS):
            formula = ruled_out.add(_outline(situation), endless=tries >= tuning.MAX_WIDENINGS)
            remaining = formula and self._remaining(formula)
            if formula is None or remaining is None:
                return formula
            if not isinstance(remaining, DeadEnd) or not any(remaining.inputs):
                break
            situation = self._situation(remaining, [formula])
        return None

    def _remaining(self, assumed: Formula) -> DeadEnd | Searched | None:
        """A dead end of the members, or how far a search got that proved too little."""
        problem, searched = self._members({}, [assumed]), Searched(0)
        with self._effort() as effort:
            for fact in dead_ends(problem, None, effort, self._horizon):
                if isinstance(fact, DeadEnd):
                    return fact
                searched = fact
        return None if searched.complete or searched.steps >= self._horizon else searched

    def _members(self, changed: Mapping[int, Formula], assumed: list[Formula]) -> Problem:
        members, fixed = self._dead_end.members, sorted(self._problem.fixed)
        formulas = [changed.get(i, self._problem.conjuncts[i]) for i in (*members, *fixed)]
        formulas += assumed
        return self._problem._replace(
            conjuncts=tuple(formulas), fixed=frozenset(range(len(members), len(formulas)))
        )

    @contextmanager
    def _effort(self) -> Iterator[Effort]:
        """What is left, less what the block then takes."""
        effort = Effort(self._spare, self._prover.budget)
        effort.check()
        try:
            yield effort
        finally:
            self._spare = effort.left

    def _situation(self, dead_end: DeadEnd, assumed: list[Formula]) -> Situation:
        """With the members' own comparisons, such as `t > 30`, in place of values such as 31."""
        indices = (*self._dead_end.members, *sorted(self._problem.fixed))
        own = [self._problem.conjuncts[index] for index in indices]
        given = [*own, *assumed, at_step(dead_end.steps - 1, TRUE)]
        leaves = {leaf.name: leaf for leaf in inputs_in(own, self._problem)}
        comparisons = list(filter(_is_plain_comparison, subformulas(own)))
        facts: list[Observation] = []
        samples: list[Observation] = []
        for step, values in enumerate(dead_end.inputs):
            numbers = {name: v for name, v in values.items() if not isinstance(v, bool)}
            holds = Evaluator((frozenset(map(Assignment._make, numbers.items())),)).holds
            known = [node for node in comparisons if numbers.keys() >= set(names_in([node]))]
            facts += [(step, node if holds(node) else negation(node)) for node in known]
            unsaid = values.keys() - names_in(known)
            for name, value in values.items():
                if name in unsaid and isinstance(value, bool | str):
                    facts.append((step, pinned(leaves[name], value)))
                elif not isinstance(value, bool):
                    samples.append((step, pinned(leaves[name], value)))

        def blocks(facts: list[Observation]) -> bool:
            return not self._prover.possible([*given, *starmap(at_step, facts)])

        if samples and not blocks(facts):  # An input is compared with an output, or is in a sum.
            facts = widened(facts, samples, own, blocks)
        suspects = {index: at_step(*fact) for index, fact in enumerate(facts)}
        answer = self._prover.solve([*given, *suspects.values()])
        if isinstance(answer, Unsatisfiable):
            facts = [facts[index] for index in self._prover.minimal(suspects, given, answer)]
        facts.sort(key=lambda fact: fact[0])
        return {step: tuple([f for at, f in facts if at == step]) for step, _ in facts}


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
        if len(options) > tuning.MAX_SITUATIONS:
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
    step, stretch = (Op.YESTERDAY, Op.ONCE) if past else (Op.NEXT, Op.EVENTUALLY)
    body = joined_by(Op.AND, facts)
    if low == high:
        return make(step, body, bounds=(low, low) if low > 1 else None) if low else body
    return make(stretch, body, bounds=(low, high) if low or high else None)


def _never(formula: Formula, past: bool) -> Formula:
    if past:
        return make(Op.EVENTUALLY, make(Op.AND, LAST, make(Op.HISTORICALLY, negation(formula))))
    return make(Op.ALWAYS, negation(formula))


def _is_plain_comparison(node: Formula) -> bool:
    """It speaks of some variables at one step, and of nothing else."""
    if node.op not in COMPARISONS:
        return False
    ops = {part.op for part in subformulas(node.args)}
    return Op.VARIABLE in ops and ops <= TERMS - {Op.PREV, Op.FUNCTION}
