"""Judges a file of runs: which runs violate each rule, and which set it off."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache, partial
from itertools import compress
from typing import TYPE_CHECKING

from ltlf_ls.engine.budget import Budget, Interrupted
from ltlf_ls.engine.protocol import Unsatisfiable
from ltlf_ls.logic.events import constraint_of
from ltlf_ls.logic.formula import Formula, Op, make
from ltlf_ls.runs import constraints
from ltlf_ls.runs.judgement import Coverage, Judgement, unjudged
from ltlf_ls.runs.model import BadRunError, Batch, Remarks, Settings
from ltlf_ls.runs.readers.files import read_runs
from ltlf_ls.runs.rules import Rule, Rules
from ltlf_ls.runs.truths import Facts
from ltlf_ls.runs.violations import Prefixes, located

if TYPE_CHECKING:
    from ltlf_ls.engine.engine import Engine

MOST_VIOLATIONS = 5
"""Of each rule, so many are located."""
_REFUTING = 2.0
"""The seconds that the engine may spend on one residual."""


class Judge:
    def __init__(
        self,
        rules: Rules,
        settings: Settings,
        engine: Engine | None = None,
        budget: Budget | None = None,
        seconds: float | None = None,
    ) -> None:
        """`seconds` are for completing a table with open cells.

        Without an `engine`, open cells leave their rules unjudged, and a run has failed only
        once its rows show it: see `residuals.py`.
        """
        self._rules = rules
        self._settings = settings
        self._engine = engine
        self._budget = budget or Budget()
        self._seconds = seconds
        self._refutes = cache(self._has_no_trace)
        self.progress = 0.0
        """The share of the file that has been read. Another thread may look."""

    def file(self, path: str) -> Judgement:
        """Raises nothing but `Interrupted`."""
        try:
            return read_runs(path, self._rules, self._settings, self._batches, self._advance)
        except BadRunError as error:
            return unjudged(self._rules, error.remark)

    def _advance(self, share: float) -> None:
        self._budget.check()
        self.progress = share

    def _batches(self, batches: Iterable[Batch], remarks: Remarks) -> Judgement:
        rules, settings = self._rules, self._settings
        coverage = [Coverage(triggering=0 if rule.trigger else None) for rule in rules.each]
        formulas = [formula for rule in rules.each for formula in _formulas_of(rule)]
        runs, is_log, absent = 0, False, frozenset(rules.domains)
        for batch in batches:
            facts, is_log = Facts(batch, formulas, rules, settings, remarks), batch.kind == "log"
            events = constraints.Events(facts, self._budget)
            for rule, covered in zip(rules.each, coverage, strict=True):
                self._budget.check()
                room = MOST_VIOLATIONS - len(covered.violations)
                if rule.formula.op is Op.CONDITIONED:
                    found = _judge_constraint(facts, events, rule, room)
                else:
                    found = self._judge_formula(facts, rule, room)
                if rule.trigger:
                    found.times = facts.steps.where(rule.trigger).bit_count()
                    ever = facts.steps.where(make(Op.EVENTUALLY, rule.trigger))
                    found.triggering = _as_set(_runs(facts, ever))
                covered.extend(found, runs)
            runs, absent = runs + len(batch.starts), absent & batch.absent
        for index, rule in enumerate(rules.each):
            if not absent.isdisjoint(rule.names) and (is_log or settings.blank != "open"):
                coverage[index] = Coverage(unsure=(1 << runs) - 1)
        judgement = Judgement(runs, coverage, remarks.listed(), is_log, absent)
        if settings.blank == "open" and self._engine and runs == 1 and not is_log:
            from ltlf_ls.runs.completion import Completion
            from ltlf_ls.runs.traces import known_steps

            [(_, steps)] = known_steps(batch, rules, settings, remarks)
            budget = Budget(self._seconds, self._budget)
            return Completion(facts, steps, rules, self._engine, budget).settle(judgement)
        return judgement

    def _has_no_trace(self, formula: Formula) -> bool:
        assert self._engine
        try:
            answer = self._engine.solver(False).solve([formula], Budget(_REFUTING, self._budget))
        except Interrupted:
            self._budget.check()
            return False
        return isinstance(answer, Unsatisfiable)

    def _judge_formula(self, facts: Facts, rule: Rule, room: int) -> Coverage:
        # Declare's templates need no solver, and a solver knows no missing attributes.
        by_rows = self._rules.exclusive or (rule.formula.typed and facts.batch.kind == "log")
        refutes = None if by_rows or not self._engine else self._refutes
        prefixes = partial(Prefixes, facts, rule, refutes=refutes)
        unmet = violating = _runs(facts, facts.ended.fails(rule.formula))
        if facts.ongoing:
            violating = _runs(facts, facts.steps.fails(rule.formula))
            waiting = set(unmet).difference(violating) if refutes else ()
            doomed = [
                run for run in waiting if prefixes(run).has_failed(len(facts.extent(run)) - 1)
            ]
            violating = sorted(violating + doomed)
        return Coverage(
            violating=_as_set(violating),
            unsure=_as_set(_runs(facts, facts.ended.unsure(rule.formula))),
            pending=_as_set(unmet) ^ _as_set(violating),
            violations=[prefixes(run).violation() for run in violating[:room]],
        )


def _formulas_of(rule: Rule) -> list[Formula]:
    if rule.formula.op is Op.CONDITIONED:
        return constraints.formulas_of(constraint_of(rule.formula))
    return [rule.formula]


def _judge_constraint(facts: Facts, events: constraints.Events, rule: Rule, room: int) -> Coverage:
    if not facts.blanks.isdisjoint(rule.names):
        return Coverage(unsure=_as_set(range(len(facts.batch.starts))))
    failures = events.failures(constraint_of(rule.formula))
    violating = [run for run in failures if failures[run].step is not None or not facts.ongoing]
    found = Coverage(_as_set(violating), pending=_as_set(failures) ^ _as_set(violating))
    for run in violating[:room]:
        start = facts.batch.starts[run]
        step, since = (None if it is None else it - start for it in failures[run])
        found.violations.append(located(facts, rule, run, step, since or 0, rule.formula))
    return found


def _runs(facts: Facts, steps: int) -> list[int]:
    """Those whose first step is among these."""
    starts = facts.batch.starts
    if not steps & facts.steps.first:
        return []
    if len(starts) == 1:
        return [0]
    return list(compress(range(len(starts)), map(facts.listed(steps).__getitem__, starts)))


def _as_set(runs: Iterable[int]) -> int:
    return sum([1 << run for run in runs])
