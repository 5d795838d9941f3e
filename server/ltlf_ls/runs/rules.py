"""What a specification asks of recorded runs. It can be pickled, and holds none of the text."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import partial, reduce
from typing import TYPE_CHECKING, NamedTuple

from ltlf_ls.analysis.triggers import triggers
from ltlf_ls.logic import events
from ltlf_ls.logic.build import joined_by
from ltlf_ls.logic.event_formulas import formula_of
from ltlf_ls.logic.formula import FALSE, TRUE, Domain, Formula, Op, atom, make, subformulas
from ltlf_ls.logic.terms import REAL, symbol, variable

if TYPE_CHECKING:
    from ltlf_ls.syntax.document import Document
    from ltlf_ls.syntax.formats.declare.conditions import Comparison, Event, Operand
    from ltlf_ls.syntax.formats.declare.constraints import Slot, Written
    from ltlf_ls.syntax.formats.declare.meaning import Context


class Rule(NamedTuple):
    formula: Formula
    trigger: Formula | None
    """Holds at the steps that set the rule off."""
    names: tuple[str, ...]
    """Its atoms and variables, in order of first use."""


class Rules(NamedTuple):
    each: tuple[Rule, ...]
    """One for each enabled conjunct."""
    domains: Mapping[str, Domain | None]
    """Of every name that is used or declared. A Boolean has `None`."""
    exclusive: bool
    """Atoms are activities, and at most one happens at a step."""
    stated: tuple[Formula, ...]
    """The conjuncts' own formulas, for the engine."""

    @property
    def used(self) -> dict[str, Domain | None]:
        return {name: self.domains[name] for rule in self.each for name in rule.names}


def rules_of(document: Document) -> Rules:
    formulas = stated = [conjunct.formula for conjunct in document.enabled]
    if document.language == "decl" and document.variables:
        recorded = _conditions_as_written(document)
        formulas = [recorded.get(each.span.start, each.formula) for each in document.enabled]
    leaves = [node for node in subformulas(formulas) if node.op in (Op.ATOM, Op.VARIABLE)]
    domains = {node.name: node.domain for node in leaves}
    domains.update({name: declared.domain for name, declared in document.variables.items()})
    return Rules(tuple(map(rule_of, formulas)), domains, document.exclusive, tuple(stated))


def rule_of(formula: Formula) -> Rule:
    at_first_step = partial(make, Op.AND, make(Op.WEAK_YESTERDAY, FALSE))
    goals = [it.condition if it.always else at_first_step(it.condition) for it in triggers(formula)]
    parts = formula.args[2:] if formula.op is Op.CONDITIONED else [formula]
    names = [node.name for node in subformulas(parts) if node.op in (Op.ATOM, Op.VARIABLE)]
    return Rule(formula, joined_by(Op.OR, goals) if goals else None, tuple(names))


def _conditions_as_written(document: Document) -> dict[int, Formula]:
    """The constraints that have conditions, by where they start.

    The document's own formulas take every attribute to be there and in its domain: they have
    `A.grade > 1` as `grade in {2, 3}`. A log may have a 4, or no grade at all.
    """
    from ltlf_ls.syntax.formats.declare.constraints import Written
    from ltlf_ls.syntax.formats.declare.meaning import Context
    from ltlf_ls.syntax.formats.declare.schema import Schema

    starts = [start for _, start in document.pieces()]
    schema = Schema(piece for piece, _ in document.pieces())
    # A linked line has its formula, so the schema no longer sees that it has conditions.
    shown = {name.removesuffix(" (attribute)"): name for name in document.variables}
    variables = {name: variable(shown[name], REAL) for name in shown}
    found = {}
    for line, start in zip(schema.lines, starts, strict=True):
        if isinstance(line.says, Written) and line.comparisons and not (line.broken or line.off):
            carried = tuple(map(schema.attributes_of, line.atoms))
            constraint = _constraint(line.says, Context(variables, (), carried))
            found[start + line.says.title.start] = formula_of(constraint)
    return found


def _constraint(written: Written, context: Context) -> events.Constraint:
    def event(activating: int, own: Event, slot: Slot | None) -> Formula:
        activity = atom(written.activities[activating if own == "A" else 1 - activating].name)
        if slot is None:
            return activity
        return make(Op.AND, activity, _Condition(context, activating, own).formula(slot))

    name = written.template.name
    sides = [
        events.Side(
            event(index, "A", written.activation),
            event(index, "T", written.target) if events.directions(name) else TRUE,
        )
        for index in events.activating(name)
    ]
    window = written.time.window if written.time else None
    return events.Constraint(name, tuple(sides), window, written.times)


class _Condition(NamedTuple):
    """One slot, in one direction of its constraint. Every value is a symbol, read as a cell is."""

    context: Context
    activating: int
    own: Event

    def formula(self, slot: Slot) -> Formula:
        from ltlf_ls.syntax.formats.declare.conditions import Comparison, Connective

        stack: list[Formula] = []
        for item in slot.condition:
            if isinstance(item, Comparison):
                stack.append(self._comparison(item))
            elif isinstance(item, Connective):
                first = len(stack) - item.arity
                stack[first:] = [make(item.op, *stack[first:])]
        return stack[0]

    def _comparison(self, comparison: Comparison) -> Formula:
        for operand in comparison.attributes:
            argument = self.activating if operand.event == "A" else 1 - self.activating
            if self.context.lacks(argument, operand.name):
                return FALSE
        left = self._sum(comparison.left)
        if comparison.op is not Op.MEMBER:
            return make(comparison.op, left, self._sum(comparison.right))
        options = list(map(self._term, comparison.right))
        if comparison.negated:  # Like every comparison, `not in` is false on a missing attribute.
            return joined_by(Op.AND, [make(Op.UNEQUAL, left, option) for option in options])
        return make(Op.MEMBER, left, *options)

    def _term(self, operand: Operand) -> Formula:
        if not operand.event:
            return symbol(operand.name)
        found = self.context.variables[operand.name]
        return found if operand.event == self.own else events.of_activation(found)

    def _sum(self, operands: Iterable[Operand]) -> Formula:
        products: list[tuple[Op, Formula]] = []
        for operand in operands:
            op, term = operand.joined_by or Op.ADD, self._term(operand)
            if op is Op.MULTIPLY or op is Op.DIVIDE:
                sign, factor = products.pop()
                op, term = sign, make(op, factor, term)
            products.append((op, term))
        return reduce(lambda total, it: make(it[0], total, it[1]), products[1:], products[0][1])
