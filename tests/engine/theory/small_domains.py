"""Random typed formulas over a few values, and their meaning for the solver-free oracle."""

import math
import operator
from fractions import Fraction

from hypothesis import strategies as st

from ltlf_ls.logic.formula import FALSE, TRUE, Domain, Op, atom, make
from ltlf_ls.logic.terms import COMPARISONS, REAL, number, symbol, value_of, variable
from ltlf_ls.logic.trace import atoms_at, values_at
from tests.strategies import random_formula

X, Y = variable("x", Domain("int", -1, 2)), variable("y", Domain("int", 0, 1))
GEAR = variable("gear", Domain("set", values=("park", "drive", "reverse")))
LEVER = variable("lever", Domain("set", values=("drive", "park")))
SPEED = variable("speed", REAL)
VALUES = {
    X: [-1, 0, 1, 2],
    Y: [0, 1],
    GEAR: GEAR.domain.values,
    LEVER: LEVER.domain.values,
    # It is compared with 0 and 1 only, so these stand for all.
    SPEED: [-1, 0, Fraction(1, 2), 1, 2],
}
ORDERS = [Op.EQUAL, Op.UNEQUAL, Op.LESS, Op.AT_MOST, Op.GREATER, Op.AT_LEAST]
LINEAR = [Op.ADD, Op.SUBTRACT, Op.MIN, Op.MAX, Op.ABS, Op.NEGATE, Op.IF, Op.FLOOR]


def thresholds(rng):
    bound = number(rng.randint(0, 1))
    if rng.random() < 0.3:
        return make(rng.choice(ORDERS), make(Op.SUBTRACT, bound, SPEED), number(0))
    return make(rng.choice(ORDERS), *rng.sample([SPEED, bound], 2))


def sets(rng):
    values = [symbol(name) for name in GEAR.domain.values]
    if rng.random() < 0.2:
        return make(Op.MEMBER, GEAR, *rng.sample(values, 2))
    other = rng.choice([*values, LEVER, make(Op.PREV, LEVER, values[2])])
    return make(rng.choice(ORDERS[:2]), rng.choice([GEAR, LEVER]), other)


def numbers(rng, operators=LINEAR, leaves=(X, Y)):
    def term(size):
        if not size:
            return rng.choice([*leaves, *leaves, number(Fraction(rng.randint(-2, 4), 2))])
        op = rng.choice(operators)
        args = [term(size - 1)] if op in (Op.ABS, Op.NEGATE) else [term(size - 1), term(0)]
        if op is Op.FLOOR:
            args = [make(Op.DIVIDE, args[0], number(rng.choice([1, 2, -2])))]
        if op is Op.IF:
            test = make(Op.LESS, X, Y)
            args.insert(0, rng.choice([atom("a"), test, make(Op.NEXT, test)]))
        return make(op, *args)

    return make(rng.choice(ORDERS), term(rng.randrange(3)), term(0))


def nonlinear(rng):
    return numbers(rng, [Op.MULTIPLY, Op.DIVIDE, Op.ADD])


def counters(rng):
    before = make(Op.PREV, X, number(rng.choice([0, 3])))
    return numbers(rng, [Op.ADD, Op.SUBTRACT], [X, before])


def specifications(comparison):
    def build(rng):
        def typed(node):
            if node.op is Op.ATOM:
                return node if node.name == "a" else comparison(rng)
            return node.with_args(map(typed, node.args))

        def conjunct():
            formula = typed(random_formula(rng, rng.randrange(3), "abbb"))
            return rng.choice([formula, make(Op.ALWAYS, formula), make(Op.EVENTUALLY, formula)])

        return [conjunct() for _ in range(rng.randint(2, 4))]

    return st.builds(build, st.randoms(use_true_random=True))


def bits(node):
    return [atom(f"{node.name}{bit}") for bit in range((len(VALUES[node]) - 1).bit_length())]


class Open(Exception):
    """The truth of this formula is needed first."""


MEANINGS = {
    Op.EQUAL: operator.eq,
    Op.UNEQUAL: operator.ne,
    Op.LESS: operator.lt,
    Op.AT_MOST: operator.le,
    Op.GREATER: operator.gt,
    Op.AT_LEAST: operator.ge,
    Op.MEMBER: lambda one, *others: one in others,
    Op.ADD: operator.add,
    Op.SUBTRACT: operator.sub,
    Op.MULTIPLY: operator.mul,
    Op.DIVIDE: lambda a, b: Fraction(a) / b if b else 0,
    Op.NEGATE: operator.neg,
    Op.ABS: abs,
    Op.FLOOR: math.floor,
    Op.MIN: min,
    Op.MAX: max,
}


def boolean(formula):
    """With each variable in binary, and each comparison as its truth table."""

    def value(node, known, before=False):
        def ask(question):
            question = make(Op.YESTERDAY, question) if before else question
            if question not in known:
                raise Open(question)
            return known[question]

        if node.op is Op.VARIABLE:
            index = sum(ask(bit) << place for place, bit in enumerate(bits(node)))
            return VALUES[node][index % len(VALUES[node])]
        if node.op is Op.PREV:
            later = ask(make(Op.YESTERDAY, TRUE))
            return value(node.args[0], known, True) if later else value(node.args[1], known)
        if node.op is Op.IF:
            return value(node.args[1 if ask(boolean(node.args[0])) else 2], known)
        if not node.args:
            return value_of(node) if node.op is Op.NUMBER else node.name
        return MEANINGS[node.op](*[value(arg, known) for arg in node.args])

    def table(known):
        try:
            return TRUE if value(formula, known) else FALSE
        except Open as question:
            [test] = question.args
        yes, no = table({**known, test: True}), table({**known, test: False})
        either = make(Op.OR, make(Op.AND, test, yes), make(Op.AND, make(Op.NOT, test), no))
        return yes if yes is no else either

    return table({}) if formula.op in COMPARISONS else formula.with_args(map(boolean, formula.args))


def boolean_trace(trace):
    def true_bits(step):
        for node, values in VALUES.items():
            value = values_at(step).get(node.name, values[0])
            if node is SPEED and value not in values:
                value = values[0 if value < 0 else 4 if value > 1 else 2]
            index = values.index(value)
            yield from [bit.name for place, bit in enumerate(bits(node)) if index >> place & 1]

    return tuple(frozenset([*atoms_at(step), *true_bits(step)]) for step in trace)
