"""Dead ends of one length at a time, by a quantified query to z3. Importing this loads z3.

It asks for inputs that the assumptions allow, and a set of conjuncts, such that no outputs answer
them. The system must end its trace a few steps later, and the assumptions are read only that
far. So "no" is a proof, and "yes" only a candidate.
"""

from __future__ import annotations

from collections.abc import Sequence
from time import process_time

from ltlf_ls.analysis.dead_ends import tuning
from ltlf_ls.analysis.dead_ends.certify import chained, inputs_in, leaves_in, value_at
from ltlf_ls.analysis.dead_ends.effort import Effort
from ltlf_ls.analysis.dead_ends.groups import members_of, reach
from ltlf_ls.analysis.facts import Members
from ltlf_ls.analysis.traces import pinned
from ltlf_ls.engine.budget import Interrupted
from ltlf_ls.engine.protocol import Problem
from ltlf_ls.engine.theory.smt import Z3
from ltlf_ls.engine.theory.smt_text import Model, Unknowns, all_of, negated
from ltlf_ls.engine.theory.unrolling import Unrolling
from ltlf_ls.logic.build import joined_by
from ltlf_ls.logic.formula import Op, subformulas
from ltlf_ls.logic.sugar import desugar
from ltlf_ls.logic.trace import Assignment, Trace


class BoundedSearch:
    """Raises `Interrupted` where arithmetic defeats z3."""

    def __init__(self, problem: Problem, budget: Effort) -> None:
        formulas = problem.conjuncts
        nodes = list(subformulas(formulas))
        if unknown := [node for node in nodes if node.op is Op.FUNCTION]:
            raise Interrupted("arithmetic", unknown[0])
        self.horizon = max(tuning.HORIZON, reach(problem) + 2)
        """The steps that are worth searching."""
        self._budget = budget
        self._members = {member: desugar(formulas[member]) for member in members_of(problem)}
        self._assumptions = [desugar(formulas[index]) for index in sorted(problem.fixed)]
        self._inputs = inputs_in(formulas, problem)
        self._z3 = Z3()
        self._slack = 0
        self._methods = ["smt", "qsat"]
        """Instantiating quantifiers suits few inputs, and projection outputs that follow them."""
        self._seconds = 0.0

    def look_further(self, steps: int) -> bool:
        """After a false candidate: follow traces for at least so many steps past the inputs."""
        self._slack = max(steps, self._slack + 1)
        return self._slack <= 2 * self.horizon

    def candidate(self, steps: int, barred: Sequence[Members]) -> tuple[Members, Trace] | None:
        """A set that contains none of the `barred`, and the inputs that may block it."""
        chosen = Unknowns()
        answers = Unknowns(chosen)
        # More conjuncts only block more, so one that is in no barred set is always taken.
        optional = {member for members in barred for member in members}
        switches = {m: chosen.new() if m in optional else "true" for m in self._members}
        given = {(leaf, step): chosen.of(leaf) for step in range(steps) for leaf in self._inputs}
        environment = Unrolling(chosen, given, steps, steps + self._slack, open_ended=True)
        system = Unrolling(answers, given, steps, steps + self._slack)
        allowed = [environment.holds(formula, self._budget) for formula in self._assumptions]
        met = [system.holds(formula, self._budget) for formula in self._assumptions]
        for member, formula in self._members.items():
            met.append(f"(=> {switches[member]} {system.holds(formula, self._budget)})")
        claims = [environment.bound(all_of(allowed))]
        claims.append(negated(answers.there_are(system.bound(all_of(met)))))
        claims += [negated(all_of(map(switches.__getitem__, own))) for own in barred]

        found = self._solve(chosen.query(all_of(claims)))
        if found is None:
            return None
        word: list[set[str | Assignment]] = [set() for _ in range(steps)]
        for (leaf, step), term in given.items():
            if leaf.domain:
                word[step].add(Assignment(leaf.name, chosen.value(leaf, term, found)))
            elif found.get(term):
                word[step].add(leaf.name)
        members = tuple([m for m in switches if m not in optional or found.get(switches[m])])
        return members, tuple(map(frozenset, word))

    def allows(self, members: Members, word: Trace) -> bool:
        """Whether it is proved that the environment may give each step of the word, whatever
        a system that meets these members has answered to the steps before."""
        leaves = leaves_in(self._assumptions)
        pins = [[pinned(leaf, value_at(leaf, step)) for leaf in self._inputs] for step in word]
        for steps in range(1, len(word)):
            system = Unknowns()
            given = {(leaf, step): system.of(leaf) for step in range(steps) for leaf in leaves}
            further = Unknowns(system)
            answered = Unrolling(system, given, steps, steps + self._slack, open_ended=True)
            allowed = Unrolling(further, given, steps + 1, len(word) + tuning.HORIZON)
            met = [*self._assumptions, chained(pins[:steps]), *[self._members[m] for m in members]]
            history = answered.bound(answered.holds(joined_by(Op.AND, met), self._budget))
            kept = joined_by(Op.AND, [*self._assumptions, chained(pins[: steps + 1])])
            onward = further.there_are(allowed.bound(allowed.holds(kept, self._budget)))
            if self._solve(system.query(all_of([history, negated(onward)]))) is not None:
                return False
        return True

    def _solve(self, query: str) -> Model | None:
        """A model, or None. The methods take turns, and the last to succeed goes first."""
        methods, seconds = list(self._methods), max(self._seconds, tuning.FIRST_SLICE)
        while methods:
            for name in list(methods):
                began, allowed = process_time(), min(seconds, self._budget.left)
                answer = self._z3.solve(query, self._budget, allowed, tactic=name)
                spent = process_time() - began
                if answer is not None:
                    self._methods.sort(key=name.__ne__)
                    self._seconds = 4 * spent
                    return answer if isinstance(answer, dict) else None
                if spent < seconds / 2:  # It gave up, and more time would not help.
                    methods.remove(name)
            seconds *= 2
        raise Interrupted("arithmetic")
