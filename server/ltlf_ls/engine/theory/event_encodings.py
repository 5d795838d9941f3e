"""Three ways to speak of steps: given events in their order, those in any order, or any trace."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from ltlf_ls.engine import tuning
from ltlf_ls.engine.budget import Budget
from ltlf_ls.engine.theory.event_text import Encoding, Step, same
from ltlf_ls.engine.theory.smt_text import all_of, any_of, negated, sort_of
from ltlf_ls.logic import events
from ltlf_ls.logic.events import Relation, Side, Window
from ltlf_ls.logic.formula import Formula, Op, subformulas
from ltlf_ls.logic.terms import COMPARISONS

Events = Sequence[frozenset[str]]
"""The activities of each."""


class Listed(Encoding[Step]):
    """Of given events. A model says which are `present`, and has their `times` and `values`."""

    def __init__(self, listed: Events, budget: Budget) -> None:
        super().__init__(budget)
        self.events = listed
        self.present = ["true"] * len(listed)
        self.times = [self.unknowns.new("Real") for _ in listed]
        self.values: dict[tuple[Formula, int], str] = {}

    def _value_of(self, variable: Formula, event: int) -> str:
        if (variable, event) not in self.values:
            self.values[variable, event] = self.unknowns.of(variable)
        return self.values[variable, event]

    def _named(self, text: str) -> str:
        if not text.startswith("("):
            return text
        name = f"t{next(self._fresh)}"
        self._lines.append(f"(define-fun {name} () Bool {text})")
        return name


class InOrder(Listed[int]):
    """Only values and times are unknown, so the text grows linearly with the trace."""

    first = 0

    def __init__(self, listed: Events, budget: Budget) -> None:
        super().__init__(listed, budget)
        self._lines.append(f"(assert (<= 0.0 {' '.join(self.times)}))")

    def _define(self, node: Formula) -> Callable[[int], str]:
        steps, texts = range(len(self.events)), ["false"] * len(self.events)
        if node.op in (Op.UNTIL, Op.SINCE):
            hold, goal = [self._truths[arg] for arg in node.args]
            by = 1 if node.op is Op.UNTIL else -1
            for at in steps[::-by]:
                onwards = all_of([hold(at), self._at(at + by, texts.__getitem__)])
                texts[at] = self._named(any_of([goal(at), onwards]))
        else:
            texts = [self._named(self._now(node, at)) for at in steps]
        return texts.__getitem__

    def _happens(self, activity: str, at: int) -> str:
        return "true" if activity in self.events[at] else "false"

    def _value(self, variable: Formula, at: int) -> str:
        return self._value_of(variable, at)

    def _time(self, at: int) -> str:
        return self.times[at] if at >= 0 else "0.0"

    def _moved(self, at: int, by: int) -> int:
        return at + by

    def _at(self, at: int, test: Callable[[int], str]) -> str:
        return test(at) if 0 <= at < len(self.events) else "false"

    def _some(self, start: int, end: int | None, test: Callable[[int], str]) -> str:
        return any_of(map(test, range(start, len(self.events) if end is None else end + 1)))

    def _at_least(self, times: int, test: Callable[[int], str]) -> str:
        return f"((_ at-least {times}) false {' '.join(map(test, range(len(self.events))))})"


class _Beside(NamedTuple):
    """An event, or the step just before or after it. Event -1 is whichever comes first."""

    event: int
    offset: int = 0


class AnyOrder(Listed[_Beside]):
    """Some of the events, in the order of their times, and of their numbers where those are equal.

    Time windows then place the events by arithmetic alone, with no search among the orders.
    """

    first = _Beside(-1)

    def __init__(self, listed: Events, budget: Budget) -> None:
        super().__init__(listed, budget)
        self.present = [self.unknowns.new("Bool") for _ in listed]
        self._steps = [_Beside(event) for event in range(len(listed))]
        self._adjacent: dict[tuple[int, int], str] = {}
        self._gaps: dict[int, str] = {}
        self._lines += [f"(assert (<= 0.0 {time}))" for time in self.times]
        start = self._some(self.first, None, lambda at: f"(= {self._time(at)} 0.0)")
        self._lines.append(f"(assert {start})")
        # Events of one activity are alike, so they may as well come in the order of their numbers.
        latest: dict[frozenset[str], int] = {}
        for event, activities in enumerate(listed):
            if (twin := latest.get(activities)) is not None:
                self._lines.append(f"(assert (<= {self.times[twin]} {self.times[event]}))")
            latest[activities] = event

    def _define(self, node: Formula) -> Callable[[_Beside], str]:
        truth = self._reaches if node.op in (Op.UNTIL, Op.SINCE) else self._now
        texts = {at: self._named(truth(node, at)) for at in self._steps}
        if node.op in COMPARISONS or node.op in (Op.ATOM, Op.NEXT, Op.YESTERDAY, Op.SINCE):
            texts[self.first] = self._named(self._at(self.first, texts.__getitem__))
        else:
            texts[self.first] = self._named(truth(node, self.first))
        return texts.__getitem__

    def _happens(self, activity: str, at: _Beside) -> str:
        return "true" if activity in self.events[at.event] else "false"

    def _value(self, variable: Formula, at: _Beside) -> str:
        return self._value_of(variable, at.event)

    def _time(self, at: _Beside) -> str:
        return "0.0" if at == self.first else self.times[at.event]

    def _gap(self, at: _Beside) -> str:
        if at.event not in self._gaps:
            gap = self._gaps[at.event] = self.unknowns.new("Real")
            for before in (self.first, *self._steps):
                follows = self._follows(before.event, at.event)
                self._lines.append(f"(assert (=> {follows} (= {gap} {self._elapsed(before, at)})))")
        return self._gaps[at.event]

    def _moved(self, at: _Beside, by: int) -> _Beside:
        return _Beside(at.event, int(by))

    def _before(self, one: int, other: int) -> str:
        if one < 0 or self.events[one] == self.events[other]:
            return "true" if one < other else "false"
        return f"({'<=' if one < other else '<'} {self.times[one]} {self.times[other]})"

    def _follows(self, one: int, other: int) -> str:
        """Whether `other` is the next event after `one`."""
        if (one, other) not in self._adjacent:
            self._budget.check()
            between = self._some(_Beside(one, 1), _Beside(other, -1), partial(same, "true"))
            there = [self.present[event] for event in (one, other) if event >= 0]
            tests = [self._before(one, other), *there, negated(between)]
            self._adjacent[one, other] = self._named(all_of(tests))
        return self._adjacent[one, other]

    def _at(self, at: _Beside, test: Callable[[_Beside], str]) -> str:
        def passes(step: _Beside) -> str:
            if (text := test(step)) == "false":
                return text
            pair = (step.event, at.event) if at.offset < 0 else (at.event, step.event)
            return all_of([text, self._follows(*pair)])

        return any_of(map(passes, self._steps))

    def _some(self, start: _Beside, end: _Beside | None, test: Callable[[_Beside], str]) -> str:
        def ordered(one: int, other: int, strictly: int) -> str:
            return "true" if one == other and not strictly else self._before(one, other)

        def passes(step: _Beside) -> str:
            if (text := test(step)) == "false":
                return text
            after = ordered(start.event, step.event, start.offset)
            until = ordered(step.event, *end) if end else "true"
            return all_of([self.present[step.event], after, until, text])

        return any_of(map(passes, self._steps))

    def _at_least(self, times: int, test: Callable[[_Beside], str]) -> str:
        counted = [all_of([self.present[at.event], test(at)]) for at in self._steps]
        return f"((_ at-least {times}) false {' '.join(counted)})"


class Unbounded(Encoding[str]):
    """Of any trace, with `n` steps. An attribute with no domain has endlessly many values here."""

    first = "0"

    def __init__(self, exclusive: bool, budget: Budget, by_value: bool) -> None:
        """`by_value` also allows proofs by the greatest or least value, which slows all others."""
        super().__init__(budget)
        self._exclusive = exclusive
        self._by_value = by_value
        self._activities: dict[str, int] = {}
        self._functions: dict[Formula, str] = {}
        self._lines += [
            "(declare-const n Int)(assert (> n 0))(declare-fun time (Int) Real)",
            "(declare-fun which (Int) Int)(declare-fun happens (Int Int) Bool)",
            "(assert (forall ((i Int) (j Int)) (! (=> (<= i j) (<= (time i) (time j)))"
            " :pattern ((time i) (time j)))))",
        ]

    def _holds(self, plain: Formula) -> str:
        # With less required, a refutation is still one.
        small = len(list(subformulas([plain], self._truths))) <= tuning.EVENT_PROOF_SIZE
        return super()._holds(plain) if small else "true"

    def _direction(self, relation: Relation, side: Side, window: Window | None) -> str:
        if relation.wanted and relation.looks != "anywhere":
            self._has_extreme(side.activation, "<" if relation.looks == "before" else ">", str)
        for attribute in events.related(side.target) if relation.wanted and self._by_value else ():
            for beyond in "<>":
                self._has_extreme(side.activation, beyond, partial(self._value, attribute))
        return super()._direction(relation, side, window)

    def _has_extreme(self, event: Formula, beyond: str, measure: Callable[[str], str]) -> None:
        """A trace is finite, so of any such events one has a measure that no other goes beyond.

        z3 does no induction, and needs this to refute events that require each other in a circle.
        """
        extreme = self.unknowns.new("Int")

        def happens(at: str) -> str:
            return self._event(event, at, at)

        def outdoes(at: str) -> str:
            further = f"({beyond} {measure(at)} {measure(extreme)})"
            return all_of([happens(at), any_of([further, negated(self._at(extreme, happens))])])

        self._lines.append(f"(assert {negated(self._some('0', None, outdoes))})")

    def _define(self, node: Formula) -> Callable[[str], str]:
        text = (self._reaches if node.op in (Op.UNTIL, Op.SINCE) else self._now)(node, "i")
        if not text.startswith("("):
            return partial(same, text)
        name = f"t{next(self._fresh)}"
        self._lines.append(f"(define-fun {name} ((i Int)) Bool {text})")
        return lambda at: f"({name} {at})"

    def _happens(self, activity: str, at: str) -> str:
        number = self._activities.setdefault(activity, len(self._activities))
        return f"(= (which {at}) {number})" if self._exclusive else f"(happens {at} {number})"

    def _value(self, variable: Formula, at: str) -> str:
        if variable not in self._functions:
            name = self._functions[variable] = self.unknowns.new(sort_of(variable.domain), "Int")
            if variable.domain and not events.is_open(variable.domain):
                allowed = self.unknowns.within(variable.domain, f"({name} i)")
                self._lines.append(f"(assert (forall ((i Int)) {allowed}))")
        return f"({self._functions[variable]} {at})"

    def _time(self, at: str) -> str:
        return f"(time {at})"

    def _moved(self, at: str, by: int) -> str:
        return f"({'+' if by > 0 else '-'} {at} {abs(by):d})" if by else at

    def _at(self, at: str, test: Callable[[str], str]) -> str:
        return all_of([f"(<= 0 {at})", f"(< {at} n)", test(at)])

    def _some(self, start: str, end: str | None, test: Callable[[str], str]) -> str:
        at = f"s{next(self._fresh)}"
        body = all_of(
            [f"(<= {start} {at})", f"(<= {at} {end})" if end else f"(< {at} n)", test(at)]
        )
        return body if body == "false" else f"(exists (({at} Int)) {body})"

    def _at_least(self, times: int, test: Callable[[str], str]) -> str:
        names = [f"s{next(self._fresh)}" for _ in range(times)]
        if not names:
            return "true"
        order = f"(< (- 1) {' '.join(names)} n)"
        bound = " ".join([f"({name} Int)" for name in names])
        return f"(exists ({bound}) {all_of([order, *map(test, names)])})"
