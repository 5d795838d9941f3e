"""What can never happen: a rule's trigger, a Declare activity, or a value of a set."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

from ltlf_ls.analysis.lints.facts import Activity, Lint, SourceRule, Value
from ltlf_ls.analysis.lints.survey import Survey
from ltlf_ls.analysis.triggers import eventually
from ltlf_ls.engine.protocol import Problem
from ltlf_ls.logic.formula import Formula, Op, atom, atom_names, make
from ltlf_ls.logic.terms import symbol, variable, variables_in

_FORBIDDING = {("Absence", (1, 1)), ("Exactly", (0, 0))}


def vacuous(survey: Survey) -> Iterator[Lint]:
    """One lint about a dead activity stands for all the rules that it leaves idle."""
    activities = {eventually(atom(name)): name for name in _activities(survey.problem)}
    dead = set()
    for part in survey.inquiry.each_part():
        rules: defaultdict[Formula, list[SourceRule]] = defaultdict(list)
        for member, trigger in survey.rules(part):
            rules[trigger.goal].append(SourceRule.of(member, trigger))
        for goal, cause in survey.impossible(part, [*activities, *rules]):
            survey.idle.update([rule.member for rule in rules[goal]])
            if goal in activities:
                dead.add(activities[goal])
                yield Lint("vacuous", Activity(activities[goal]), goal, cause)
            elif dead.isdisjoint(atom_names([goal])):
                yield from [Lint("vacuous", rule, goal, cause) for rule in rules[goal]]


def unreachable_values(survey: Survey) -> Iterator[Lint]:
    for part in survey.inquiry.each_part():
        values = {
            eventually(make(Op.EQUAL, variable(name, domain), symbol(value))): Value(name, value)
            for name, domain in variables_in(part.conjuncts.values()).items()
            for value in domain.values
        }
        for goal, cause in survey.impossible(part, list(values)):
            yield Lint("unreachable-value", values[goal], goal, cause)


def _activities(problem: Problem) -> list[str]:
    """Those of a Declare model, but for any that it forbids in so many words."""
    if not problem.exclusive:
        return []
    forbidden = {f.args[0] for f in problem.conjuncts if (f.name, f.bounds) in _FORBIDDING}
    return [name for name in atom_names(problem.conjuncts) if atom(name) not in forbidden]
