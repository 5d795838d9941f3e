"""Puts each question about what is left free to the engine, as a search for one trace."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise, permutations

from ltlf_ls.analysis.freedom.demands import Request, happens, marked, requests
from ltlf_ls.analysis.freedom.facts import Breaks, Change, Demanded, Possible, Push, Unbounded
from ltlf_ls.analysis.freedom.pushes import obstacles
from ltlf_ls.analysis.freedom.rays import ZERO, Rays
from ltlf_ls.analysis.lints.sampler import Sampler
from ltlf_ls.analysis.prover import Prover
from ltlf_ls.analysis.triggers import eventually
from ltlf_ls.engine.protocol import Problem, Unsatisfiable
from ltlf_ls.engine.solver import Solver
from ltlf_ls.engine.theory.theory import Confirmed
from ltlf_ls.logic.build import all_of, negated, replaced
from ltlf_ls.logic.evaluate import satisfies
from ltlf_ls.logic.formula import Domain, Formula, Op, atom, make
from ltlf_ls.logic.terms import variable
from ltlf_ls.logic.trace import Trace, values_at

_PUSHED = atom("\npushed")
_QUESTION_SHARE = 0.2
"""Of the work left, so that one hard question leaves time for the others."""
_SHORT = 6
"""About the steps of the traces that are tried before the complete solver is asked."""
_FAR = (10**6, 10**12, 10**48)
"""The points of a ray at which it is tried on the user's own formulas."""


def search(
    prover: Prover,
    problem: Problem,
    outputs: Mapping[str, Domain | None],
    modes: Mapping[str, Domain],
) -> Iterator[object]:
    numbers = {name: d for name, d in outputs.items() if d and d.kind != "set"}
    booleans = {name for name, domain in outputs.items() if domain is None}
    traces = _Traces(prover, problem.conjuncts)
    with prover.portion(0.3):
        yield from _unbounded(prover, problem.conjuncts, numbers)
    with prover.portion(0.4 if modes else 1):
        yield from _breaks(traces, booleans)
    for done, (name, domain) in enumerate(modes.items()):
        with prover.portion(1 / min(len(modes) - done, 2)):
            yield from _changes(traces, variable(name, domain), problem.inputs)


class _Traces:
    """Traces of some conjuncts, with one goal after another. Each is replayed before it counts."""

    def __init__(self, prover: Prover, conjuncts: Sequence[Formula]) -> None:
        self.conjuncts = conjuncts
        self._prover = prover
        self._sampler = Sampler(Solver(False), dict(enumerate(conjuncts)), _SHORT)
        self._small_solver = Solver(False)

    def meeting(self, goal: Formula, *suspects: Formula) -> Trace | Unsatisfiable | None:
        """None if it is not settled. `suspects` follow from the conjuncts, and are tried alone."""
        prover, sampler, formulas = self._prover, self._sampler, [*self.conjuncts, goal]
        with prover.portion(_QUESTION_SHARE):
            if refuted := self._refuted(goal, suspects):
                return refuted
            short = sampler.sample(goal, range(len(self.conjuncts)), prover.budget)
            if isinstance(short, Confirmed):
                return sampler.solver.trace(short, formulas, prover.budget)
            blamed = [self.conjuncts[member] for member in short.members] if short else []
            return self._refuted(goal, blamed) or prover.solve(formulas)
        return None

    def _refuted(self, goal: Formula, few: Sequence[Formula]) -> Unsatisfiable | None:
        answer = few and self._small_solver.solve([*few, goal], self._prover.budget)
        return answer if isinstance(answer, Unsatisfiable) else None


def _breaks(traces: _Traces, names: set[str]) -> Iterator[Breaks]:
    """One conjunct for each push comes first, since one that breaks shows that it is not free."""
    pushes = [each for each in obstacles(traces.conjuncts).items() if each[0].name in names]
    turns = [
        (turn, member, push) for push, members in pushes for turn, member in enumerate(members)
    ]
    for _, member, push in sorted(turns):
        old = atom(push.name)
        new = make(Op.OR, old, _PUSHED) if push.sign > 0 else make(Op.AND, old, negated(_PUSHED))
        [pushed] = replaced([traces.conjuncts[member]], {old: new})
        if answer := traces.meeting(negated(pushed)):
            yield Breaks(push, member, not isinstance(answer, Unsatisfiable))


def _unbounded(
    prover: Prover, conjuncts: Sequence[Formula], numbers: Mapping[str, Domain]
) -> Iterator[Unbounded]:
    rays = Rays(numbers)
    far_out = _Traces(prover, list(map(rays.far_out, conjuncts)) if rays.rates else [])
    for name, rate in rays.rates.items():
        for push in (Push(name, 1), Push(name, -1)):
            moves = make(Op.GREATER if push.sign > 0 else Op.LESS, rate, ZERO)
            answer = far_out.meeting(eventually(moves))
            if isinstance(answer, Unsatisfiable):
                if answer.core.isdisjoint(rays.inexact):
                    yield Unbounded(push, None)
            elif answer:
                traces = (rays.at(answer, t) for t in _FAR)
                if trace := next((each for each in traces if satisfies(each, conjuncts)), None):
                    yield Unbounded(push, trace)


def _changes(
    traces: _Traces, mode: Formula, inputs: frozenset[str] | None
) -> Iterator[Possible | Demanded]:
    assert mode.domain
    asking = [list(requests(conjunct, mode, inputs)) for conjunct in traces.conjuncts]
    seen: set[tuple[object, object]] = set()
    for pair in permutations(mode.domain.values, 2):
        change = Change(mode.name, *pair)
        if pair not in seen:
            answer = traces.meeting(happens(mode, change))
            if answer is None:
                continue
            if not isinstance(answer, Unsatisfiable):
                seen.update(pairwise([values_at(step)[mode.name] for step in answer]))
        yield Possible(change, pair in seen)
        if pair in seen:
            answers = [_asks(traces, rules, change) for rules in asking]
            members = tuple([member for member, asks in enumerate(answers) if asks])
            yield Demanded(change, members, None not in answers)


def _asks(traces: _Traces, rules: list[Request], change: Change) -> bool | None:
    asks: bool | None = False
    for rule in rules:
        if goal := rule.goal(change):
            answer = traces.meeting(all_of([*marked(rule.mode, change), goal]), rule.formula)
            if answer is None:
                asks = None
            elif not isinstance(answer, Unsatisfiable):
                return True
    return asks
