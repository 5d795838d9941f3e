"""The formula of a constraint with conditions, once its attributes have types."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from ltlf_ls.logic import events
from ltlf_ls.logic.evaluate_terms import OPERATIONS
from ltlf_ls.logic.event_formulas import formula_of
from ltlf_ls.logic.formula import FALSE, TRUE, Domain, Formula, Op, atom, make
from ltlf_ls.logic.terms import number, symbol
from ltlf_ls.syntax.formats.declare.conditions import Comparison, Connective, Event, Operand
from ltlf_ls.syntax.formats.declare.constraints import Slot, Written
from ltlf_ls.syntax.formats.declare.words import number_in
from ltlf_ls.syntax.model import Token
from ltlf_ls.syntax.pieces import Tree


class Context(NamedTuple):
    """All that a constraint takes from the model's other lines."""

    variables: Mapping[str, Formula]
    """Of the attributes that it names."""
    declared: tuple[str, ...]
    """Those of them that have a domain line."""
    carried: tuple[frozenset[str] | None, ...]
    """The attributes of each of its activities. None stands for all."""

    def domain(self, attribute: str) -> Domain:
        domain = self.variables[attribute].domain
        assert domain is not None
        return domain

    def lacks(self, argument: int, attribute: str) -> bool:
        carried = self.carried[argument]
        return carried is not None and attribute not in carried


def argument_of(event: Event | None, activating: int) -> int:
    """Which of a constraint's activities is `A` or `T`, in one of its directions."""
    return activating if event == "A" else 1 - activating


def tree_of(written: Written, context: Context) -> Tree:
    name, sides = written.template.name, []
    arguments: dict[int, Tree] = {}
    for index in events.activating(name):
        slots: dict[Event, Slot | None] = {"A": written.activation, "T": written.target}
        side = [TRUE, TRUE]
        for place, own in enumerate([*slots][: 2 if events.directions(name) else 1]):
            slot, argument = slots[own], argument_of(own, index)
            test = slot and _condition(slot, _Terms(context, index, own))
            arguments[argument] = _event(written.activities[argument], test)
            side[place] = arguments[argument].formula
        sides.append(events.Side(*side))
    window = written.time.window if written.time else None
    formula = formula_of(events.Constraint(name, tuple(sides), window, written.times))
    children = [arguments[index] for index in sorted(arguments)]
    tree = Tree(formula, written.title.start, written.end, children, written.title, written.times)
    if formula.op is Op.CONDITIONED:
        _close(tree)
    elif len(sides) > 1:  # A Choice has one text for two conditions.
        for child in children:
            _close(child)
    return tree


def _close(tree: Tree) -> Tree:
    """Mark that the formula's arguments have no text of their own."""
    tree.written, tree.children = Op.ATOM, ()
    return tree


def _event(activity: Token, test: Tree | None) -> Tree:
    """The two halves stand apart, so the whole is placed at the activity."""
    leaf = Tree(atom(activity.name), *activity.span)
    if test is None:
        return leaf
    both = make(Op.AND, leaf.formula, test.formula)
    return Tree(both, *activity.span, [leaf, test], [test.outer_start] * 2)


def _condition(slot: Slot, terms: _Terms) -> Tree:
    stack: list[Tree] = []
    for item in slot.condition:
        if isinstance(item, Comparison):
            stack.append(_comparison(item, terms))
        elif isinstance(item, Connective):
            first = len(stack) - item.arity
            children = stack[first:]
            marks = [offset for span in item.operators for offset in span]
            ends = [*marks, *[end for it in children for end in (it.outer_start, it.outer_end)]]
            formula = make(item.op, *[child.formula for child in children])
            stack[first:] = [
                Tree(formula, min(ends), max(ends), children, marks if children else ())
            ]
        else:
            stack[-1].outer_start, stack[-1].outer_end = item.span
    return stack[0]


def _comparison(comparison: Comparison, terms: _Terms) -> Tree:
    formula = terms.compare(comparison)
    if comparison.negated and formula is not FALSE:
        formula = make(Op.NOT, formula)
    tree = Tree(formula, *comparison.span, (), comparison.operator)
    operands = comparison.left + comparison.right
    if formula.op is not comparison.op or len(operands) != len(formula.args):
        return _close(tree)
    tree.children = [
        _close(Tree(term, *operand.span)) if term.args else Tree(term, *operand.span)
        for term, operand in zip(formula.args, operands, strict=True)
    ]
    return tree


@lru_cache(maxsize=256)
def numbers_of(domain: Domain) -> dict[str, Fraction]:
    """The values of a set that are numbers, as in `grade: 1, 2, 3`."""
    return {name: value for name in domain.values if (value := number_in(name)) is not None}


def equal_values(domain: Domain, written: str) -> list[str]:
    """The values of a set that this text stands for: `1.0` is `1`."""
    if (wanted := number_in(written)) is None:
        return [written] if written in domain.values else []
    return [name for name, value in numbers_of(domain).items() if value == wanted]


class _Terms(NamedTuple):
    """Reads the comparisons of one slot, in one direction of its constraint."""

    context: Context
    activating: int
    own: Event

    def compare(self, comparison: Comparison) -> Formula:
        attributes, op = comparison.attributes, comparison.op
        if any(
            self.context.lacks(argument_of(a.event, self.activating), a.name) for a in attributes
        ):
            return FALSE
        if not comparison.is_arithmetic:
            domains = [self.context.domain(attribute.name) for attribute in attributes]
            if len(domains) == 1 and domains[0].kind == "set":
                return self._among(comparison, domains[0])
            if not comparison.needs_numbers and all(domain.kind == "set" for domain in domains):
                return make(op, *map(self._variable, attributes))
        if op is Op.MEMBER:
            return make(op, *map(self._number, comparison.left + comparison.right))
        return make(op, self._sum(comparison.left), self._sum(comparison.right))

    def _among(self, comparison: Comparison, domain: Domain) -> Formula:
        """A set's attribute against values."""
        term, op = self._variable(comparison.attributes[0]), comparison.op
        if comparison.needs_numbers:
            limit, order = (
                number_in(comparison.values[0].name),
                1 if comparison.left[0].event else -1,
            )
            numbers = numbers_of(domain).items()
            names = [name for name, value in numbers if OPERATIONS[op](*(value, limit)[::order])]
            return make(Op.MEMBER, term, *map(symbol, names)) if names else FALSE
        values = [value.name for value in comparison.values]
        symbols = [symbol(name) for it in values for name in equal_values(domain, it) or [it]]
        if op is not Op.MEMBER and len(symbols) == 1:
            return make(op, *(term, *symbols)[:: 1 if comparison.left[0].event else -1])
        member = make(Op.MEMBER, term, *symbols)
        return make(Op.NOT, member) if op is Op.UNEQUAL else member

    def _variable(self, attribute: Operand) -> Formula:
        found = self.context.variables[attribute.name]
        return found if attribute.event == self.own else events.of_activation(found)

    def _number(self, operand: Operand) -> Formula:
        if not operand.event:
            return number(number_in(operand.name) or 0)
        term, domain = self._variable(operand), self.context.domain(operand.name)
        found = number(0) if domain.kind == "set" else term
        for name, value in numbers_of(domain).items():
            found = make(Op.IF, make(Op.EQUAL, term, symbol(name)), number(value), found)
        return found

    def _sum(self, operands: list[Operand]) -> Formula:
        products: list[tuple[Op | None, Formula]] = []
        for operand in operands:
            op, term = operand.joined_by, self._number(operand)
            if op is Op.MULTIPLY or op is Op.DIVIDE:
                sign, factor = products.pop()
                products.append((sign, make(op, factor, term)))
            else:
                products.append((op, term))
        total = products[0][1]
        for op, term in products[1:]:
            total = make(op or Op.ADD, total, term)
        return total
