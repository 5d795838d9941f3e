"""From one component's expressions to typed formulas, with its Internal variables filled in."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from graphlib import CycleError, TopologicalSorter
from itertools import count
from typing import NamedTuple

from ltlf_ls.logic.build import rebuilt
from ltlf_ls.logic.evaluate_terms import OPERATIONS
from ltlf_ls.logic.formula import FALSE, Formula, Op, atom, make
from ltlf_ls.logic.terms import ARITHMETIC, REAL, TERMS, number, value_of, variable
from ltlf_ls.syntax.formats.fret.export import Row
from ltlf_ls.syntax.formats.fret.expressions import Expression, UnreadableError, parse_expression
from ltlf_ls.syntax.formats.fret.idioms import flattened, shortened
from ltlf_ls.syntax.formats.fret.inference import Inference
from ltlf_ls.syntax.formats.fret.operators import operator_of, unknown_function
from ltlf_ls.syntax.formats.fret.sentences import give_start
from ltlf_ls.syntax.limits import MAX_DIGITS
from ltlf_ls.syntax.model import Span
from ltlf_ls.syntax.names import shown


class Translation(NamedTuple):
    formula: Formula
    written: Formula
    """The same, but with the names of Internal variables in place of their assignments."""
    spans: dict[Formula, Span]
    """Where subformulas of `formula` are first written. Those that are not written have none."""


class Translator:
    """The names of one component. First `learn` every requirement, then `define`, then `build`."""

    def __init__(self, rows: dict[str, Row]) -> None:
        self._rows = rows
        self._types = Inference()
        self._assignments: dict[str, Expression] = {}
        self._faults: dict[str, str] = {}
        """Why an Internal variable has no meaning."""
        self.filled: dict[Formula, Formula] = {}
        """For each subformula as written, the same with its Internal variables filled in."""
        self._used: set[str] = set(rows)
        self.definitions: dict[Formula, Formula] = {}
        """What each Internal variable is short for, as written. They use only earlier ones."""
        self.equations: dict[str, Translation] = {}
        """Of those that depend on their own past, and so remain variables."""
        self.initial_values: set[str] = set()
        """Variables made up for a `pre` that has no first value."""
        for name, row in rows.items():
            if row.variable:
                self._types.declare(name, row.variable.domain is None)

    def learn(self, root: Expression) -> None:
        """Take in the names and types of a requirement. Raises `UnreadableError`."""
        self._types.learn(root, True, lustre=False)
        self._used.update(_names(root))

    def define(self, roots: Iterable[Expression]) -> None:
        """Read the assignments that these need."""
        self._parse_assignments([name for root in roots for name in _names(root)])
        order, recursive = self._order()
        for name in [*order, *recursive]:
            try:
                if name not in self._faults:
                    self._define(name, name in recursive)
            except UnreadableError as error:
                self._faults[name] = f"the assignment of {shown(name)} has a fault: {error}"
        # A recursive variable is used before it is read, so its users learn of a fault only now.
        for _ in range(len(recursive) + 1 if self._faults else 0):
            for name in [*order, *recursive]:
                for used in _names(self._assignments[name]):
                    if used in self._faults:
                        self._faults.setdefault(name, self._faults[used])
                        self.equations.pop(name, None)

    def build(self, root: Expression) -> Translation:
        """Raises `UnreadableError`."""
        for node in root.walk():
            if node.kind == "name" and node.word in self._faults:
                raise UnreadableError(self._faults[node.word], node.span)
        return self._meaning(root, "")

    def divides_integers(self, root: Expression) -> bool:
        """Whether it has such a `/`, or an assignment that it uses has."""
        roots, seen = [root], set()
        for each in roots:
            whole: dict[Expression, bool] = {}
            for node in reversed(each.walk()):
                if node.kind == "name":
                    whole[node] = self.leaf(node.word).domain != REAL
                    if node.word in self._assignments and node.word not in seen:
                        seen.add(node.word)
                        roots.append(self._assignments[node.word])
                elif node.kind == "number":
                    whole[node] = node.word.isdigit()
                else:
                    known = operator_of(node, lustre=True) is not None
                    numbers = node.args[1:] if node.word in ("if", "ite") else node.args
                    whole[node] = known and all(whole[arg] for arg in numbers)
                    if whole[node] and node.word == "/":
                        return True
        return False

    def leaf(self, name: str) -> Formula:
        if self._types.is_boolean(name):
            return atom(name)
        row = self._rows.get(name)
        return variable(name, (row and row.variable and row.variable.domain) or REAL)

    def _parse_assignments(self, due: list[str]) -> None:
        for name in due:
            row = self._rows.get(name)
            if not row or not row.assignment or name in self._assignments or name in self._faults:
                continue
            try:
                root = parse_expression(row.assignment.string(), row.grammar)
                give_start(root, "FTP")
                self._types.learn(root, name, lustre=True)
            except UnreadableError as error:
                self._faults[name] = f"the assignment of {shown(name)} has a fault: {error}"
            else:
                self._assignments[name] = root
                due += _names(root)
        self._used.update(due)

    def _order(self) -> tuple[list[str], list[str]]:
        """Those that can be filled in, each after those it uses; and one of each cycle."""
        uses = {name: set(_names(root)) for name, root in self._assignments.items()}
        at_once = {name: _names_now(root) for name, root in self._assignments.items()}
        while cycle := _cycle(at_once):
            for name in cycle:
                self._faults[name] = f"{shown(name)} is assigned from itself, without a `pre`"
                at_once.pop(name, None)
        recursive = [name for name in uses if name in uses[name]]
        uses = {name: uses[name] for name in uses if name not in uses[name]}
        while cycle := _cycle(uses):
            recursive.append(min(cycle))
            del uses[min(cycle)]
        order = TopologicalSorter({name: sorted(used) for name, used in uses.items()})
        return [name for name in order.static_order() if name in uses], recursive

    def _define(self, name: str, recursive: bool) -> None:
        leaf, meaning = self.leaf(name), self._meaning(self._assignments[name], name)
        if recursive:
            op = Op.IFF if leaf.op is Op.ATOM else Op.EQUAL
            both = [make(Op.ALWAYS, make(op, leaf, side)) for side in meaning[:2]]
            self.equations[name] = Translation(both[0], both[1], meaning.spans)
        else:
            self.definitions[leaf], self.filled[leaf] = meaning.written, meaning.formula

    def _meaning(self, root: Expression, assigned: str) -> Translation:
        """`assigned` is the variable that `root` defines, if it is no requirement."""
        built: dict[Expression, Formula] = {}
        guarded, opening = (_guarded(root), set()) if assigned else (set(), _opening(root))
        for node in reversed(root.walk()):
            args = [built[arg] for arg in node.args]
            if node.kind == "operator" and node.word == "pre" and len(args) == 1:
                args.insert(0, self._first_value(args[0], "" if node in guarded else assigned))
            built[node] = shortened(self._node(node, args, lustre=bool(assigned)), node in opening)
        flat = flattened(built[root])
        written = flat[built[root]]
        formula = self._fill(written, root.span)
        places = sorted((node for node in built if built[node] in flat), key=lambda n: n.span)
        spans = {self.filled[flat[built[node]]]: node.span for node in reversed(places)}
        return Translation(formula, written, spans)

    def _node(self, node: Expression, args: list[Formula], lustre: bool) -> Formula:
        if node.kind == "operator" and node.word in ("mod", "div"):
            by = self._fill(args[1], node.span)
            if by.op is Op.NUMBER:
                return _divided(node.word, args[0], args[1], value_of(by) < 0)
        if operator := operator_of(node, lustre):
            values: list[Formula | int] = list(args)
            for index, letter in enumerate(operator.takes):
                if letter == "s":
                    values[index] = self._steps(args[index], node.args[index].span)
            return operator.build(*values)
        if node.kind == "name":
            return self.leaf(node.word)
        if node.kind == "number":
            return _literal(node)
        call = unknown_function(node.word, *args)
        return make(Op.UNEQUAL, call, number(0)) if self._types.is_boolean(node) else call

    def _first_value(self, later: Formula, assigned: str) -> Formula:
        """Lustre leaves it open, so it is a new variable, unless `->` keeps it from mattering."""
        numeric = later.op in TERMS
        if not assigned:
            return number(0) if numeric else FALSE
        numbered = (f"{assigned}_initial_{n}" for n in count(len(self.initial_values) + 1))
        name = next(name for name in numbered if name not in self._used)
        self._used.add(name)
        self.initial_values.add(name)
        return variable(name, later.domain or REAL) if numeric else atom(name)

    def _steps(self, term: Formula, span: Span) -> int:
        constant = self._fill(term, span)
        if constant.op is not Op.NUMBER or value_of(constant).denominator != 1:
            raise UnreadableError("a count of steps has to be a constant whole number", span)
        return int(value_of(constant))

    def _fill(self, root: Formula, span: Span) -> Formula:
        def computed(node: Formula) -> Formula:
            if node.op is Op.DIVIDE and node.args[1] is number(0):
                raise UnreadableError("it divides by zero", span, "type")
            if node.op in ARITHMETIC and all(arg.op is Op.NUMBER for arg in node.args):
                return _number(OPERATIONS[node.op](*map(value_of, node.args)), span)
            return node

        return rebuilt([root], computed, self.filled)[0]


def _divided(word: str, dividend: Formula, divisor: Formula, negative: bool) -> Formula:
    """`div` or `mod` as Lustre's solvers have them: the remainder is never negative."""
    size = make(Op.NEGATE, divisor) if negative else divisor
    times = make(Op.FLOOR, make(Op.DIVIDE, dividend, size))
    if word == "mod":
        return make(Op.SUBTRACT, dividend, make(Op.MULTIPLY, size, times))
    return make(Op.NEGATE, times) if negative else times


def _literal(node: Expression) -> Formula:
    exponent = node.word.lower().partition("e")[2]
    if len(node.word) > MAX_DIGITS or abs(int(exponent or 0)) > MAX_DIGITS:
        raise _too_many_digits(node.span)
    return _number(Fraction(node.word), node.span)


def _number(value: Fraction, span: Span) -> Formula:
    if max(abs(value.numerator), value.denominator) >= 10**MAX_DIGITS:
        raise _too_many_digits(span)
    return number(value)


def _too_many_digits(span: Span) -> UnreadableError:
    return UnreadableError(f"a number has more than {MAX_DIGITS:,} digits", span, "limit")


def _names(root: Expression) -> list[str]:
    return [node.word for node in root.walk() if node.kind == "name"]


def _names_now(root: Expression) -> set[str]:
    """Those whose value at the same step it needs."""
    found = [root]
    for node in found:
        looks_back = node.word in ("pre", "preBool", "preInt", "preReal", "YtoPre", "ZtoPre")
        found += node.args[:-1] if looks_back else node.args
    return {node.word for node in found if node.kind == "name"}


def _opening(root: Expression) -> set[Expression]:
    """The parts of a requirement that are asked about only at the first step."""
    found = [root]
    for node in found:
        if node.kind == "operator" and node.word in ("!", "&", "|", "->", "<->", "xor"):
            found += node.args
    return set(found)


def _guarded(root: Expression) -> set[Expression]:
    """The parts whose value at the first step is never asked for, thanks to a `->`."""
    guarded: set[Expression] = set()
    for node in root.walk():
        if node.kind == "operator" and node.word == "followed by":
            guarded.add(node.args[1])
        elif node.kind == "operator" and node.word != "pre" and node in guarded:
            guarded.update(node.args)
    return guarded


def _cycle(uses: dict[str, set[str]]) -> list[str]:
    try:
        TopologicalSorter({name: sorted(used) for name, used in uses.items()}).prepare()
    except CycleError as error:
        return list(error.args[1])
    return []
