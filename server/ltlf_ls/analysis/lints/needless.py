"""Conjuncts that could go: those that every trace satisfies, and those that others imply."""

from __future__ import annotations

from collections.abc import Iterator

from ltlf_ls.analysis.lints.facts import Lint
from ltlf_ls.analysis.lints.inquiry import Cause, Question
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
    """Later conjuncts first, so that of two equal ones the second is reported."""
    inquiry, patterns = survey.inquiry, survey.inquiry.patterns
    for part in inquiry.parts:
        waiting = sorted(survey.subjects.intersection(part.conjuncts) - survey.idle)
        while waiting:
            member = waiting.pop()
            with survey.attempt():
                goal = _broken(survey, member)
                answer = inquiry.ask(part, Question(goal, survey.needless | {member}))
                if not isinstance(answer, Cause) or not answer.members:
                    continue
                survey.remove(member)
                yield Lint("redundant", member, goal, answer.members)
                # Those like it go at once, which makes every later question smaller.
                pattern = patterns.conjuncts[member].pattern
                for other in [m for m in waiting if patterns.conjuncts[m].pattern == pattern][::-1]:
                    survey.prover.budget.check()
                    goal = _broken(survey, other)
                    if cause := patterns.cause(goal, survey.needless | {other}, newest=True):
                        survey.remove(other)
                        waiting.remove(other)
                        yield Lint("redundant", other, goal, cause)


def _broken(survey: Survey, member: int) -> Formula:
    return make(Op.NOT, survey.problem.conjuncts[member])
