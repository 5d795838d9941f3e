"""Formulas and Declare constraints as SMT-LIB text, with every event's values and time.

`event_encodings.py` has the ways to speak of steps. No user's name ever reaches the text.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from functools import partial
from itertools import count
from typing import Generic, TypeVar

from ltlf_ls.engine.budget import Budget
from ltlf_ls.engine.theory.smt_text import (
    Unknowns,
    all_of,
    any_of,
    application,
    negated,
    numeral,
    switched,
)
from ltlf_ls.logic import events
from ltlf_ls.logic.basis import Reducer
from ltlf_ls.logic.events import GAP, RELATIONS, Constraint, Relation, Side, Window
from ltlf_ls.logic.formula import TRUE, Formula, Op, subformulas
from ltlf_ls.logic.sugar import desugar
from ltlf_ls.logic.terms import COMPARISONS, TERMS

Step = TypeVar("Step")


class Encoding(ABC, Generic[Step]):
    first: Step

    def __init__(self, budget: Budget) -> None:
        self.unknowns = Unknowns()
        self._lines: list[str] = []
        self._budget = budget
        self._fresh = count()
        self._reducer = Reducer()
        self._desugared: dict[Formula, Formula] = {}
        self._truths: dict[Formula, Callable[[Step], str]] = {}

    def query(self, formulas: Iterable[Formula]) -> str:
        """With a switch for each formula."""
        claims = switched([self._holds(self._simplified(formula)) for formula in formulas])
        return f"{self.unknowns.declarations()}{''.join(self._lines)}(assert {claims})"

    def _holds(self, plain: Formula) -> str:
        for node in subformulas([plain], skip=self._truths):
            self._budget.check()
            if node.op not in TERMS:
                self._truths[node] = self._define(node)
        return self._truths[plain](self.first)

    def _simplified(self, formula: Formula) -> Formula:
        """With no temporal operators but `X`, `U`, `Y` and `S`."""
        for node in subformulas([formula], skip=self._desugared):
            if node.op is Op.CONDITIONED:
                self._truths[node] = partial(same, self._constraint(events.constraint_of(node)))
                self._desugared[node] = self._reducer.done[node] = node
        return self._reducer.reduce(desugar(formula, self._desugared))

    def _now(self, node: Formula, at: Step) -> str:
        """For any node but a `U` or an `S`."""
        if node.op is Op.ATOM or node.op in COMPARISONS:
            return self._event(node, at, at)
        if node.op in (Op.NEXT, Op.YESTERDAY):
            return self._at(
                self._moved(at, 1 if node.op is Op.NEXT else -1), self._truths[node.args[0]]
            )
        return application(node.op, [self._truths[arg](at) for arg in node.args])

    def _event(self, test: Formula, at: Step, activation: Step) -> str:
        texts: dict[Formula, str] = {}
        for node in subformulas([test]):
            if node.op is Op.ATOM:
                text = self._happens(node.name, at)
                if text == "false":  # An activity is the first half of any test that has one.
                    return text
            elif node is GAP:
                text = self._gap(at)
            elif node.op is Op.VARIABLE:
                text = self._value(node, at)
            elif node.op is Op.FUNCTION:
                text = self._value(node.args[0], activation)
            else:
                text = self.unknowns.text(node, [texts[arg] for arg in node.args])
            texts[node] = text
        return texts[test]

    def _elapsed(self, start: Step, end: Step) -> str:
        return f"(- {self._time(end)} {self._time(start)})"

    def _gap(self, at: Step) -> str:
        return self._elapsed(self._moved(at, -1), at)

    def _reaches(self, node: Formula, at: Step) -> str:
        """A `U` or an `S`, by its definition."""
        hold, goal = [self._truths[arg] for arg in node.args]
        ahead = node.op is Op.UNTIL

        def reached(end: Step) -> str:
            if (met := goal(end)) == "false" or node.args[0] is TRUE:
                return met
            way = (at, self._moved(end, -1)) if ahead else (self._moved(end, 1), at)
            return all_of([met, negated(self._some(*way, lambda step: negated(hold(step))))])

        return self._some(at, None, reached) if ahead else self._some(self.first, at, reached)

    def _constraint(self, constraint: Constraint) -> str:
        window, sides = constraint.window, constraint.sides
        if names := events.directions(constraint.template):
            pairs = zip(names, sides, strict=True)
            return all_of([self._direction(RELATIONS[name], side, window) for name, side in pairs])

        def counts(side: Side, at: Step) -> str:
            return all_of(
                [self._event(side.activation, at, at), self._timely(window, self.first, at)]
            )

        first, last = partial(counts, sides[0]), partial(counts, sides[-1])
        match constraint.template:
            case "Init":
                return self._at(self.first, first)
            case "End":
                return self._some(
                    self.first, None, lambda at: all_of([first(at), self._is_last(at)])
                )
            case "Choice" | "ExclusiveChoice":
                op = Op.OR if constraint.template == "Choice" else Op.XOR
                return application(op, [self._at_least(1, first), self._at_least(1, last)])
        enough = self._at_least(constraint.times, first)
        if constraint.template == "Exactly":
            return all_of([enough, negated(self._at_least(constraint.times + 1, first))])
        return enough if constraint.template == "Existence" else negated(enough)

    def _direction(self, relation: Relation, side: Side, window: Window | None) -> str:
        def activates(at: Step) -> str:
            return self._event(side.activation, at, at)

        def has_target(at: Step, after: bool) -> str:
            def is_target(other: Step) -> str:
                self._budget.check()
                meets = self._event(side.target, other, at)
                if meets == "false":
                    return meets
                earlier, later = (at, other) if after else (other, at)
                tests = [meets, self._timely(window, earlier, later)]
                if relation.reach == "alternate":
                    start = self._moved(at, 1) if after else other
                    tests.append(negated(self._some(start, self._moved(later, -1), activates)))
                return all_of(tests)

            if relation.reach == "chain":
                return self._at(self._moved(at, 1 if after else -1), is_target)
            if not after:
                return self._some(self.first, at, is_target)
            return self._some(self._moved(at, relation.reach == "alternate"), None, is_target)

        def violates(at: Step) -> str:
            if (active := activates(at)) == "false":
                return active
            ways = {"after": [True], "before": [False], "anywhere": [True, False]}[relation.looks]
            found = any_of([has_target(at, after) for after in ways])
            return all_of([active, negated(found) if relation.wanted else found])

        return negated(self._some(self.first, None, violates))

    def _timely(self, window: Window | None, start: Step, end: Step) -> str:
        if window is None:
            return "true"
        return f"(<= {numeral(window.low)} {self._elapsed(start, end)} {numeral(window.high)})"

    def _is_last(self, at: Step) -> str:
        return negated(self._at(self._moved(at, 1), partial(same, "true")))

    @abstractmethod
    def _define(self, node: Formula) -> Callable[[Step], str]:
        """Its truth at a step, given that of its arguments."""

    @abstractmethod
    def _happens(self, activity: str, at: Step) -> str: ...

    @abstractmethod
    def _value(self, variable: Formula, at: Step) -> str: ...

    @abstractmethod
    def _time(self, at: Step) -> str: ...

    @abstractmethod
    def _moved(self, at: Step, by: int) -> Step: ...

    @abstractmethod
    def _at(self, at: Step, test: Callable[[Step], str]) -> str:
        """There is such a step, and it passes."""

    @abstractmethod
    def _some(self, start: Step, end: Step | None, test: Callable[[Step], str]) -> str:
        """Some step from `start` to `end`, or to the last, passes."""

    @abstractmethod
    def _at_least(self, times: int, test: Callable[[Step], str]) -> str: ...


def same(text: str, _at: object) -> str:
    return text
