"""Formulas and Declare constraints as SMT-LIB text, with every event's values and time.

`Bounded` speaks of traces up to a length, step by step. `Unbounded` speaks of all traces, with
quantifiers. Only numbers reach the text, never a user's name.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from functools import partial
from itertools import count
from typing import Generic, TypeVar

from ltlf_ls.engine import tuning
from ltlf_ls.engine.budget import Budget
from ltlf_ls.engine.theory.smt import application, numeral
from ltlf_ls.logic import events
from ltlf_ls.logic.events import GAP, RELATIONS, Constraint, Relation, Side, Window
from ltlf_ls.logic.formula import TRUE, Formula, Op, atom_names, make, subformulas
from ltlf_ls.logic.sugar import desugar
from ltlf_ls.logic.terms import COMPARISONS, TERMS, value_of
from ltlf_ls.logic.trace import Trace

Step = TypeVar("Step", int, str)
"""A step's number, or a term for it."""

_not = partial(make, Op.NOT)
_until = partial(make, Op.UNTIL)
_since = partial(make, Op.SINCE)
_REWRITINGS: dict[Op, Callable[..., Formula]] = {
    Op.LAST: lambda: _not(make(Op.NEXT, TRUE)),
    Op.IMPLIES: lambda a, b: make(Op.OR, _not(a), b),
    Op.WEAK_NEXT: lambda a: _not(make(Op.NEXT, _not(a))),
    Op.EVENTUALLY: lambda a: _until(TRUE, a),
    Op.ALWAYS: lambda a: _not(_until(TRUE, _not(a))),
    Op.WEAK_UNTIL: lambda a, b: _not(_until(_not(b), make(Op.AND, _not(a), _not(b)))),
    Op.RELEASE: lambda a, b: _not(_until(_not(a), _not(b))),
    Op.STRONG_RELEASE: lambda a, b: _until(b, make(Op.AND, a, b)),
    Op.WEAK_YESTERDAY: lambda a: _not(make(Op.YESTERDAY, _not(a))),
    Op.ONCE: lambda a: _since(TRUE, a),
    Op.HISTORICALLY: lambda a: _not(_since(TRUE, _not(a))),
    Op.TRIGGERED: lambda a, b: _not(_since(_not(a), _not(b))),
}


def _joined(word: str, neutral: str, texts: Iterable[str]) -> str:
    kept = []
    for text in texts:
        if text == _negated(neutral):
            return text
        if text != neutral:
            kept.append(text)
    return f"({word} {' '.join(kept)})" if len(kept) > 1 else kept[0] if kept else neutral


def _negated(text: str) -> str:
    return {"true": "false", "false": "true"}.get(text) or f"(not {text})"


_all = partial(_joined, "and", "true")
_any = partial(_joined, "or", "false")


def _applied(op: Op, args: list[str]) -> str:
    if op is Op.NOT:
        return _negated(args[0])
    if op in (Op.AND, Op.TRUE):
        return _all(args)
    return _any(args) if op in (Op.OR, Op.FALSE) else application(op, args)


class _Text(ABC, Generic[Step]):
    """`(act i k)` says that activity number k happens at step i. There are `n` steps."""

    first: Step

    def __init__(self, exclusive: bool, budget: Budget) -> None:
        self.activities: dict[str, int] = {}
        self.symbols: dict[str, int] = {}
        self.variables: dict[Formula, str] = {}
        self.lines = [
            "(declare-const n Int)(assert (> n 0))(declare-fun time (Int) Real)",
            "(declare-fun which (Int) Int)(define-fun act ((i Int) (k Int)) Bool (= (which i) k))"
            if exclusive
            else "(declare-fun act (Int Int) Bool)",
        ]
        self._budget = budget
        self._fresh = count()
        self._plain: dict[Formula, Formula] = {}
        self._truths: dict[Formula, Callable[[Step], str]] = {}

    def require(self, formula: Formula, number: int) -> None:
        """It holds wherever the switch named `c` and its number is on."""
        plain = self._simplified(formula)
        for node in subformulas([plain], skip=self._truths):
            self._budget.check()
            if node.op not in TERMS:
                self._truths[node] = self._define(node)
        truth = self._truths[plain](self.first)
        self.lines.append(f"(declare-const c{number} Bool)(assert (=> c{number} {truth}))")

    def _simplified(self, formula: Formula) -> Formula:
        """With no temporal operators but `X`, `U`, `Y` and `S`."""
        nodes = subformulas([formula], skip=self._plain)
        whole = {node: node for node in nodes if node.op is Op.CONDITIONED}
        for node in whole:
            self._truths[node] = partial(_same, self._constraint(events.constraint_of(node)))
        self._plain |= whole
        root = desugar(formula, {node: node for node in self._plain if node.op is Op.CONDITIONED})
        for node in subformulas([root], skip=self._plain):
            args, rewrite = [self._plain[arg] for arg in node.args], _REWRITINGS.get(node.op)
            self._plain[node] = rewrite(*args) if rewrite else node.with_args(args)
        return self._plain[root]

    def _now(self, node: Formula, at: Step) -> str:
        """For any node but a `U` or an `S`."""
        if node.op is Op.ATOM or node.op in COMPARISONS:
            return self._event(node, at, at)
        if node.op in (Op.NEXT, Op.YESTERDAY):
            return self._at(
                self._moved(at, 1 if node.op is Op.NEXT else -1), self._truths[node.args[0]]
            )
        return _applied(node.op, [self._truths[arg](at) for arg in node.args])

    def _event(self, test: Formula, at: Step, activation: Step) -> str:
        texts: dict[Formula, str] = {}
        for node in subformulas([test]):
            if node.op is Op.ATOM:
                text = self._happens(node.name, at)
                if text == "false":  # An activity is the first half of any test that has one.
                    return text
            elif node is GAP:
                text = self._elapsed(self._moved(at, -1), at)
            elif node.op is Op.VARIABLE:
                text = self._value(node, at)
            elif node.op is Op.FUNCTION:
                text = self._value(node.args[0], activation)
            elif node.op is Op.SYMBOL:
                text = self._symbol(node.name)
            elif node.op is Op.NUMBER:
                text = numeral(value_of(node))
            else:
                text = _applied(node.op, [texts[arg] for arg in node.args])
            texts[node] = text
        return texts[test]

    def _happens(self, activity: str, at: Step) -> str:
        return f"(act {at} {self.activities.setdefault(activity, len(self.activities))})"

    def _symbol(self, name: str) -> str:
        return numeral(self.symbols.setdefault(name, len(self.symbols)))

    def _elapsed(self, start: Step, end: Step) -> str:
        return f"(- (time {end}) (time {start}))".replace(" -1)", " (- 1))")

    def _value(self, variable: Formula, at: Step) -> str:
        assert variable.domain is not None
        whole = variable.domain.kind == "int"
        if variable not in self.variables:
            name = self.variables[variable] = f"v{len(self.variables)}"
            self.lines.append(f"(declare-fun {name} (Int) {'Int' if whole else 'Real'})")
        text = f"({self.variables[variable]} {at})"
        return f"(to_real {text})" if whole else text

    def _in_domain(self, variable: Formula, value: str) -> str:
        assert variable.domain is not None
        kind, low, high, values = variable.domain
        if kind == "set":
            return _any([f"(= {value} {self._symbol(name)})" for name in values])
        ends = [(">=", low), ("<=", high)]
        return _all([f"({op} {value} {numeral(end)})" for op, end in ends if end is not None])

    def _constraint(self, constraint: Constraint) -> str:
        window, sides = constraint.window, constraint.sides
        if names := events.directions(constraint.template):
            pairs = zip(names, sides, strict=True)
            return _all([self._direction(RELATIONS[name], side, window) for name, side in pairs])

        def counts(side: Side, at: Step) -> str:
            return _all(
                [self._event(side.activation, at, at), self._timely(window, self.first, at)]
            )

        first, last = partial(counts, sides[0]), partial(counts, sides[-1])
        match constraint.template:
            case "Init":
                return first(self.first)
            case "End":
                return self._some(self.first, None, lambda at: _all([first(at), self._is_last(at)]))
            case "Choice" | "ExclusiveChoice":
                op = Op.OR if constraint.template == "Choice" else Op.XOR
                return _applied(op, [self._at_least(1, first), self._at_least(1, last)])
        enough = self._at_least(constraint.times, first)
        if constraint.template == "Exactly":
            return _all([enough, _negated(self._at_least(constraint.times + 1, first))])
        return enough if constraint.template == "Existence" else _negated(enough)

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
                    tests.append(_negated(self._some(start, self._moved(later, -1), activates)))
                return _all(tests)

            if relation.reach == "chain":
                return self._at(self._moved(at, 1 if after else -1), is_target)
            if not after:
                return self._some(self.first, at, is_target)
            return self._some(self._moved(at, relation.reach == "alternate"), None, is_target)

        def violates(at: Step) -> str:
            if (active := activates(at)) == "false":
                return active
            ways = {"after": [True], "before": [False], "anywhere": [True, False]}[relation.looks]
            found = _any([has_target(at, after) for after in ways])
            return _all([active, _negated(found) if relation.wanted else found])

        return _negated(self._some(self.first, None, violates))

    def _timely(self, window: Window | None, start: Step, end: Step) -> str:
        if window is None:
            return "true"
        return f"(<= {numeral(window.low)} {self._elapsed(start, end)} {numeral(window.high)})"

    def _is_last(self, at: Step) -> str:
        return _negated(self._at(self._moved(at, 1), partial(_same, "true")))

    @abstractmethod
    def _define(self, node: Formula) -> Callable[[Step], str]:
        """Its truth at a step, given that of its arguments."""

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


def _same(text: str, _at: object) -> str:
    return text


class Bounded(_Text[int]):
    """Of at most `length` steps, or with exactly the activities of `order`."""

    first = 0

    def __init__(self, exclusive: bool, budget: Budget, length: int, order: Trace = ()) -> None:
        super().__init__(exclusive, budget)
        self.used: dict[tuple[Formula, int], None] = {}
        """Each variable and step that the text speaks of."""
        self._length = length
        self._order = order
        self.lines.append(f"(assert ({'=' if order else '<='} n {length}))")
        self.lines += [f"(assert (>= {self._elapsed(at - 1, at)} 0.0))" for at in range(length)]

    def _define(self, node: Formula) -> Callable[[int], str]:
        steps, texts = range(self._length), ["false"] * self._length
        if node.op in (Op.UNTIL, Op.SINCE):
            hold, goal = [self._truths[arg] for arg in node.args]
            by = 1 if node.op is Op.UNTIL else -1
            for at in steps[::-by]:
                onwards = _all([hold(at), self._at(at + by, texts.__getitem__)])
                texts[at] = self._named(_any([goal(at), onwards]))
        else:
            texts = [self._named(self._now(node, at)) for at in steps]
        return texts.__getitem__

    def _named(self, text: str) -> str:
        if not text.startswith("("):
            return text
        name = f"t{next(self._fresh)}"
        self.lines.append(f"(define-fun {name} () Bool {text})")
        return name

    def _happens(self, activity: str, at: int) -> str:
        if self._order:
            return "true" if activity in self._order[at] else "false"
        return super()._happens(activity, at)

    def _value(self, variable: Formula, at: int) -> str:
        text = super()._value(variable, at)
        if (variable, at) not in self.used:
            self.used[variable, at] = None
            self.lines.append(f"(assert {self._in_domain(variable, text)})")
        return text

    def _moved(self, at: int, by: int) -> int:
        return at + by

    def _at(self, at: int, test: Callable[[int], str]) -> str:
        if not 0 <= at < self._length:
            return "false"
        return test(at) if self._order else _all([test(at), f"(< {at} n)"])

    def _some(self, start: int, end: int | None, test: Callable[[int], str]) -> str:
        steps = range(start, self._length if end is None else end + 1)
        return _any(self._at(at, test) for at in steps)

    def _at_least(self, times: int, test: Callable[[int], str]) -> str:
        steps = " ".join([self._at(at, test) for at in range(self._length)])
        return f"((_ at-least {times}) false {steps})"


class Unbounded(_Text[str]):
    """An attribute with no domain has endlessly many values here."""

    first = "0"

    def __init__(self, exclusive: bool, budget: Budget) -> None:
        super().__init__(exclusive, budget)
        self.lines.append(
            "(assert (forall ((i Int) (j Int)) (! (=> (<= i j) (<= (time i) (time j)))"
            " :pattern ((time i) (time j)))))"
        )

    def require(self, formula: Formula, number: int) -> None:
        # With less required, a refutation is still one.
        if (
            len(list(subformulas([self._simplified(formula)], self._truths)))
            <= tuning.EVENT_PROOF_SIZE
        ):
            super().require(formula, number)

    def _direction(self, relation: Relation, side: Side, window: Window | None) -> str:
        """z3 does no induction, so it is told that some activation is the first or the last."""

        def activates(at: str) -> str:
            return self._event(side.activation, at, at)

        def is_outermost(at: str) -> str:
            before = self._some("0", self._moved(at, -1), activates)
            after = self._some(self._moved(at, 1), None, activates)
            return _all([activates(at), _negated(before if relation.looks == "before" else after)])

        if relation.wanted and atom_names([side.activation]) == atom_names([side.target]):
            some, outermost = self._some("0", None, activates), self._some("0", None, is_outermost)
            self.lines.append(f"(assert (=> {some} {outermost}))")
        return super()._direction(relation, side, window)

    def _define(self, node: Formula) -> Callable[[str], str]:
        if node.op in (Op.UNTIL, Op.SINCE):
            hold, goal = [self._truths[arg] for arg in node.args]

            def reached(at: str) -> str:
                way = ("i", f"(- {at} 1)") if node.op is Op.UNTIL else (f"(+ {at} 1)", "i")
                return _all([goal(at), _negated(self._some(*way, lambda k: _negated(hold(k))))])

            text = (
                self._some("i", None, reached)
                if node.op is Op.UNTIL
                else self._some("0", "i", reached)
            )
        else:
            text = self._now(node, "i")
        if not text.startswith("("):
            return partial(_same, text)
        name = f"t{next(self._fresh)}"
        self.lines.append(f"(define-fun {name} ((i Int)) Bool {text})")
        return lambda at: f"({name} {at})"

    def _value(self, variable: Formula, at: str) -> str:
        if (
            variable not in self.variables
            and variable.domain
            and not events.is_open(variable.domain)
        ):
            allowed = self._in_domain(variable, super()._value(variable, "i"))
            self.lines.append(f"(assert (forall ((i Int)) {allowed}))")
        return super()._value(variable, at)

    def _moved(self, at: str, by: int) -> str:
        return f"({'+' if by > 0 else '-'} {at} {abs(by):d})" if by else at

    def _at(self, at: str, test: Callable[[str], str]) -> str:
        return _all([f"(<= 0 {at})", f"(< {at} n)", test(at)])

    def _some(self, start: str, end: str | None, test: Callable[[str], str]) -> str:
        at = f"s{next(self._fresh)}"
        body = _all([f"(<= {start} {at})", f"(<= {at} {end})" if end else f"(< {at} n)", test(at)])
        return body if body == "false" else f"(exists (({at} Int)) {body})"

    def _at_least(self, times: int, test: Callable[[str], str]) -> str:
        names = [f"s{next(self._fresh)}" for _ in range(times)]
        if not names:
            return "true"
        order = f"(< (- 1) {' '.join(names)} n)"
        bound = " ".join([f"({name} Int)" for name in names])
        return f"(exists ({bound}) {_all([order, *map(test, names)])})"
