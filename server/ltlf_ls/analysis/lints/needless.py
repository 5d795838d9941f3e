"""Conjuncts that could go: those that every trace satisfies, and those that others imply."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

from ltlf_ls.analysis.facts import Members
from ltlf_ls.analysis.lints.facts import Lint
from ltlf_ls.analysis.lints.inquiry import Query, Refutation, Subproblem
from ltlf_ls.analysis.lints.survey import Survey
from ltlf_ls.logic.formula import Formula, Op, make


def trivial(survey: Survey) -> Iterator[Lint]:
    answers: dict[int, bool] = {}
    for member in sorted(survey.subjects):
        pattern, goal = survey.inquiry.patterns.conjuncts[member].pattern, _broken(survey, member)
        if pattern not in answers:
            answers[pattern] = False
            with survey.attempt():
                answers[pattern] = (
                    survey.inquiry.prove(survey.inquiry.parts[0], goal, ()) is not None
                )
        if answers[pattern]:
            survey.remove(member)
            yield Lint("trivial", member, goal, ())


def redundant(survey: Survey) -> Iterator[Lint]:
    for part in survey.inquiry.each_part():
        yield from _Pruning(survey, part).run()


class _Pruning:
    """Later conjuncts first, so that of two equal ones the second is reported."""

    def __init__(self, survey: Survey, part: Subproblem) -> None:
        self._survey, self._part, self._patterns = survey, part, survey.inquiry.patterns
        self._waiting: list[int] = []
        self._implied: defaultdict[int, list[int]] = defaultdict(list)
        """For each conjunct, the redundant ones that have it in their cause."""

    def run(self) -> Iterator[Lint]:
        survey, part = self._survey, self._part
        self._waiting = sorted(survey.subjects.intersection(part.conjuncts) - survey.idle)
        while self._waiting:
            member = self._waiting.pop()
            with survey.attempt():
                goal = _broken(survey, member)
                answer = survey.inquiry.ask(part, Query(goal, survey.needless | {member}))
                if isinstance(answer, Refutation) and answer.members:
                    yield self._removed(member, answer.members)
                    yield from self._alike(member)

    def _alike(self, model: int) -> Iterator[Lint]:
        """Those with a cause like the newest go at once, which makes later questions smaller."""
        shapes = self._patterns.conjuncts
        for member in [m for m in self._waiting if shapes[m].pattern == shapes[model].pattern][
            ::-1
        ]:
            self._survey.prover.budget.check()
            goal = _broken(self._survey, member)
            if cause := self._patterns.cause(goal, self._relying_on(member), newest=True):
                self._waiting.remove(member)
                yield self._removed(member, cause)

    def _relying_on(self, member: int) -> set[int]:
        """It and all that were removed on its account, which would make its cause circular."""
        found, fresh = {member}, [member]
        while fresh:
            fresh = list({other for one in fresh for other in self._implied[one]} - found)
            found.update(fresh)
        return found

    def _removed(self, member: int, cause: Members) -> Lint:
        self._survey.remove(member)
        for premise in cause:
            self._implied[premise].append(member)
        return Lint("redundant", member, _broken(self._survey, member), cause)


def _broken(survey: Survey, member: int) -> Formula:
    return make(Op.NOT, survey.problem.conjuncts[member])
