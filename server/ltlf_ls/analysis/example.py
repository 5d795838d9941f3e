"""A trace that shows the rules at work, where the shortest one would let them all sleep."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ltlf_ls.analysis.facts import Example
from ltlf_ls.analysis.prover import Prover
from ltlf_ls.analysis.traces import polished
from ltlf_ls.analysis.triggers import eventually, triggers
from ltlf_ls.engine.protocol import Unsatisfiable
from ltlf_ls.logic.evaluate import Evaluator
from ltlf_ls.logic.formula import Formula, Op, subformulas
from ltlf_ls.logic.terms import COMPARISONS
from ltlf_ls.logic.trace import Trace

_BASIC = COMPARISONS | {Op.ATOM}


def examples(
    prover: Prover, formulas: Sequence[Formula], witness: Trace | None
) -> Iterator[Example]:
    """Each is better than the one before, so there is one to show whenever time runs out."""
    trace = witness or prover.solve(formulas)
    if isinstance(trace, Unsatisfiable):
        yield Example(None)
        return
    rules = [[trigger.goal for trigger in triggers(formula)] for formula in formulas]
    yield _example(trace, rules)
    goals = list(dict.fromkeys(goal for rule in rules for goal in rule))
    goals = goals or [eventually(node) for node in subformulas(formulas) if node.op in _BASIC]
    met: list[Formula] = []
    with prover.portion(0.7):
        groups = [goals]
        while groups:
            group = groups.pop()
            if better := _meeting(prover, trace, [*formulas, *met], group):
                trace = better
                met += group
            elif len(group) > 1:
                groups += [group[len(group) // 2 :], group[: len(group) // 2]]
    yield _example(trace, rules)
    met = list(filter(Evaluator(trace).holds, goals))
    yield _example(polished(prover, trace, [*formulas, *met]), rules)


def _example(trace: Trace, rules: Sequence[Sequence[Formula]]) -> Example:
    holds = Evaluator(trace).holds
    exercised = {member: any(map(holds, rule)) for member, rule in enumerate(rules) if rule}
    return Example(
        trace,
        tuple([member for member, met in exercised.items() if met]),
        tuple([member for member, met in exercised.items() if not met]),
    )


def _meeting(
    prover: Prover, trace: Trace, formulas: list[Formula], goals: list[Formula]
) -> Trace | None:
    """A trace of `formulas`, as `trace` is, that also meets the goals, if one is found in time."""
    if all(map(Evaluator(trace).holds, goals)):
        return trace
    with prover.portion(0.3):
        answer = prover.solve([*formulas, *goals])
        return None if isinstance(answer, Unsatisfiable) else answer
    return None
