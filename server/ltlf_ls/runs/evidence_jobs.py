"""The jobs behind `@accept` and `@reject`. All reading of files happens here, in the worker."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING, NamedTuple

from ltlf_ls.analysis.facts import Alternative, Changed, Members, Weakenings, Weighed
from ltlf_ls.analysis.prover import Prover
from ltlf_ls.engine.budget import Budget, Interrupted
from ltlf_ls.engine.protocol import Problem, Repair, Unsatisfiable
from ltlf_ls.logic.build import replaced
from ltlf_ls.logic.formula import Formula, Op, subformulas
from ltlf_ls.runs.evidence import Evidence, Merit, evidence_of
from ltlf_ls.runs.judgement import Judgement, unjudged
from ltlf_ls.runs.model import Remark, Settings
from ltlf_ls.runs.paths import matching
from ltlf_ls.runs.rules import Rules, rule_of

if TYPE_CHECKING:
    from ltlf_ls.engine.engine import Engine
    from ltlf_ls.worker.jobs import Job

_REPAIRING = 10.0
_UNSAVED = "Save this file first: the path is relative to it."
_NO_FILE = "This is no ordinary file."


class Request(NamedTuple):
    accept: bool
    pattern: str
    folder: str | None
    """Absolute. `None` if the specification has never been saved."""
    settings: Settings


class Tested(NamedTuple):
    request: int
    files: dict[str, Judgement]
    """By their paths from the request's folder."""


class RunsJob(NamedTuple):
    """`Tested` for each request, and the `Evidence`.

    For a `conflicting` problem, then a `Repair` that keeps the conjuncts that the runs respect.
    """

    rules: Rules
    requests: tuple[Request, ...]
    conflicting: Problem | None

    def run(self, engine: Engine, budget: Budget) -> Iterator[object]:
        from ltlf_ls.runs.judge import Judge

        accepted: dict[tuple[str, Settings], Judgement] = {}
        for number, (accept, pattern, folder, settings) in enumerate(self.requests):
            files = {}
            for path in matching(pattern, folder or ""):
                whole = os.path.normpath(os.path.join(folder or "", path))
                if not os.path.isabs(whole):
                    files[path] = unjudged(self.rules, Remark("error", "unreadable", _UNSAVED))
                elif os.path.exists(whole) and not (os.path.isfile(whole) or os.path.isdir(whole)):
                    files[path] = unjudged(self.rules, Remark("error", "unreadable", _NO_FILE))
                else:
                    files[path] = Judge(self.rules, settings, engine, budget).file(whole)
                    accepted.update({(whole, settings): files[path]} if accept else {})
            yield Tested(number, files)
        if evidence := evidence_of(self.rules, accepted):
            yield evidence
            if self.conflicting:
                with suppress(Interrupted):
                    prover = Prover(engine, self.rules.exclusive, budget, _REPAIRING)
                    yield from _respectful_repair(prover, self.conflicting, evidence)


def _respectful_repair(prover: Prover, problem: Problem, evidence: Evidence) -> Iterator[Repair]:
    """Keeps each conjunct that fits with those kept before it, the least violated first."""
    from ltlf_ls.logic.sets import offer_in_halves

    kept = set(problem.fixed)
    traces = []

    def take(more: Sequence[int]) -> bool:
        answer = prover.solve([problem.conjuncts[index] for index in sorted([*kept, *more])])
        if isinstance(answer, Unsatisfiable):
            return False
        kept.update(more)
        traces.append(answer)
        return True

    free = [index for index in range(len(problem.conjuncts)) if index not in kept]
    offer_in_halves(sorted(free, key=lambda index: evidence.coverage[index].violated or 0), take)
    if traces:
        yield Repair(tuple([index for index in free if index not in kept]), traces[-1])


class WeighingJob(NamedTuple):
    """The facts of another job. Before each `Weakenings`, how the accepted runs fare with them."""

    job: Job
    evidence: Evidence
    repair: Members | None
    """The one that the runs chose. It joins the smallest repairs, if any of those are found."""

    def run(self, engine: Engine, budget: Budget) -> Iterator[object]:
        weighed: set[Changed] = set()
        repairs = set()
        for fact in self.job.run(engine, budget):
            if isinstance(fact, Weakenings):
                new = [each.changed for each in fact.found if each.changed not in weighed]
                weighed.update(new)
                yield Weighed(self._merits(new, budget) if new else {})
            elif isinstance(fact, Alternative):
                repairs.add(fact.removed)
            yield fact
        if repairs and self.repair and self.repair not in repairs:
            yield Alternative(self.repair)

    def _merits(self, changes: list[Changed], budget: Budget) -> dict[Changed, Merit]:
        from ltlf_ls.runs.judge import Judge

        evidence = self.evidence
        pairs = {pair for changed in changes for pair in changed}
        formulas = {pair: found for pair in pairs if (found := _for_runs(evidence.rules, *pair))}
        rules = evidence.rules._replace(each=tuple(map(rule_of, formulas.values())))
        files = {
            (path, settings): Judge(rules, settings, budget=budget).file(path)
            for path, settings in evidence.sources
        }
        after = evidence_of(rules, files)
        if after is None or after.runs != evidence.runs:  # A file has changed meanwhile.
            return {}
        coverage = dict(zip(formulas, after.coverage, strict=True))
        return {
            changed: evidence.merit({pair[0]: coverage[pair] for pair in changed})
            for changed in changes
            if coverage.keys() >= set(changed)
        }


def _for_runs(rules: Rules, member: int, weakened: Formula) -> Formula | None:
    """A weakened conjunct with its conditions as `rules_of` has them. `None` if it has others."""
    stated, recorded = rules.stated[member], rules.each[member].formula
    if not (rules.exclusive and weakened.typed):
        return weakened
    if stated.op is not Op.TEMPLATE or recorded.op is not Op.TEMPLATE:
        return None
    events = dict(zip(stated.args, recorded.args, strict=True))
    if any(node.op is Op.VARIABLE for node in subformulas([weakened], skip=events)):
        return None
    return replaced([weakened], events)[0]
