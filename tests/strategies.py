"""Random formulas and traces, small enough for the oracle."""

from itertools import combinations, product

from hypothesis import strategies as st

from ltlf_ls.logic.formula import FALSE, LAST, TRUE, Op, atom, make
from ltlf_ls.logic.templates import TEMPLATES

NAMES = "abc"
UNARY = [Op.NOT, Op.NEXT, Op.WEAK_NEXT, Op.EVENTUALLY, Op.ALWAYS]
BINARY = [Op.AND, Op.OR, Op.XOR, Op.IMPLIES, Op.IFF]
BINARY += [Op.UNTIL, Op.WEAK_UNTIL, Op.RELEASE, Op.STRONG_RELEASE]
PAST_UNARY = [Op.YESTERDAY, Op.WEAK_YESTERDAY, Op.ONCE, Op.HISTORICALLY]
PAST_BINARY = [Op.SINCE, Op.TRIGGERED]


def random_formula(rng, size, names=NAMES, past=False, sugar=False):
    """With `size` operators at most. `sugar` adds bounded operators and templates."""

    def build(size):
        if size <= 0:
            leaf = (
                rng.choice([TRUE, FALSE, LAST]) if rng.random() < 0.1 else atom(rng.choice(names))
            )
            return make(Op.NOT, leaf) if rng.random() < 0.3 else leaf
        left = rng.randrange(size)
        if sugar and rng.random() < 0.15:
            op, low = rng.choice(UNARY[1:]), rng.randrange(3)
            high = low if op in (Op.NEXT, Op.WEAK_NEXT) else low + rng.randrange(2)
            return make(op, build(size - 1), bounds=(low, high))
        if sugar and rng.random() < 0.15:
            template = rng.choice(list(TEMPLATES.values()))
            return template(*[build(0) for _ in range(template.arity)], count=rng.randint(1, 2))
        if rng.random() < 0.55:
            return make(rng.choice(UNARY * 2 + PAST_UNARY * past), build(size - 1))
        return make(rng.choice(BINARY + PAST_BINARY * past), build(left), build(size - 1 - left))

    return build(size)


def formulas(max_size=3, names=NAMES, past=False, sugar=False):
    return st.builds(
        lambda rng, size: random_formula(rng, size, names, past, sugar),
        st.randoms(use_true_random=True),
        st.integers(0, max_size),
    )


traces = st.lists(st.frozensets(st.sampled_from(NAMES)), min_size=1, max_size=6).map(tuple)


def every_trace(names, longest):
    steps = [frozenset(it) for size in range(len(names) + 1) for it in combinations(names, size)]
    return [trace for length in range(longest) for trace in product(steps, repeat=length + 1)]
