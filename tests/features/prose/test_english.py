import re
from random import Random

import pytest

from ltlf_ls.features.prose.english import MEANINGS, describe, describe_conjunct
from ltlf_ls.logic.formula import Op, atom, make
from ltlf_ls.logic.templates import TEMPLATES
from ltlf_ls.syntax.document import parse
from tests import oracle
from tests.strategies import random_formula


def english(text, **options):
    (conjunct,) = parse(f"A: {text}\n@var mode: {{off, idle, busy}}").conjuncts
    return describe_conjunct(conjunct, **options)


@pytest.mark.parametrize(
    ("text", "sentence"),
    [
        ("p", '"p" holds at the first step.'),
        ("p & !q", 'At the first step, "p" holds and "q" does not hold.'),
        ("G !p", '"p" never holds.'),
        ("F !p", 'At some step, "p" does not hold.'),
        ("!G p", 'It is not the case that ("p" holds at every step).'),
        ("G(p -> F q)", 'Whenever "p" holds, "q" holds then or later.'),
        ("G(p -> X q)", 'Whenever "p" holds, "q" holds at the next step, which must exist.'),
        ("G(p -> WX q)", 'Whenever "p" holds, "q" holds at the next step, if there is one.'),
        ("G(p -> O q)", 'Whenever "p" holds, "q" holds then or earlier.'),
        ("G(p -> q & F r)", 'Whenever "p" holds, "q" holds and ("r" holds then or later).'),
        ("p U q", 'From the start, "p" holds until "q" holds, which must happen.'),
        ("X[2] p", '"p" holds at step 3, which must exist.'),
        ("G(p -> F[1..3] q)", 'Whenever "p" holds, "q" holds at some step 1 to 3 steps later.'),
        ("Existence2(p)", '"p" holds at least 2 times.'),
        ("Absence(p)", '"p" never holds.'),
        ("Precedence(p, q)", 'Whenever "q" holds, "p" holds then or earlier.'),
        (
            "G(p -> (q S r))",
            'Whenever "p" holds, "r" holds at some step then or earlier, and "q" holds at'
            " every step after that one, up to then.",
        ),
        ("G(p & !Y p -> q)", 'Whenever "p" starts, "q" holds.'),
        ("F(fell(p) & !rose(q))", 'At some step, "p" stops and "q" does not start.'),
        ("G(mode = idle -> x <= 2.5)", "Whenever mode is idle, x is at most 2.5."),
        ("G(3 < x)", "x is above 3 at every step."),
        ("F(mode != off)", "At some step, mode is not off."),
        ("F !(mode in {off, idle})", "At some step, mode is neither off nor idle."),
        ("G(mode = off | mode = idle)", "At every step, mode is off or idle."),
        ("G((x + 1) * 2 = y)", "At every step, (x + 1) * 2 is y."),
        (
            "G exactly_one(p, !q)",
            'At every step, exactly one of these is true: "p" holds; "q" does not hold.',
        ),
        ("G(p -> O[1..3] q)", 'Whenever "p" holds, "q" holds at some step 1 to 3 steps earlier.'),
        (
            "G(p -> Z[2] q)",
            'Whenever "p" holds, "q" holds 2 steps earlier, if there is such a step.',
        ),
        ("G[2..] p", '"p" holds at every existing step from 3 on.'),
        (
            "p U[1..2] q",
            '"q" holds at some step from 2 to 3, and "p" holds from the start until just'
            " before that step.",
        ),
        (
            "G(p -> q & (F r | s))",
            'Whenever "p" holds, "q" holds and condition 1 holds. Condition 1: ("r" holds'
            ' then or later) or "s" holds.',
        ),
        (
            "forall n in 1..3: F p[n]",
            'For n = 1: "p[1]" holds at some step. Likewise for every other case.',
        ),
    ],
)
def test_sentences(text, sentence):
    assert english(text) == sentence


def test_activities_happen():
    assert english("Init(p)", events=True) == '"p" happens at the first step.'


def test_groupings_read_differently():
    a, b, c = map(atom, "abc")
    binary = [op for op, meaning in MEANINGS.items() if meaning.example.startswith("a ")]
    prefix = [op for op, meaning in MEANINGS.items() if meaning.example.endswith("a")]
    formulas = []
    for inner in binary:
        for outer in binary:
            formulas.append(make(outer, make(inner, a, b), c))
            if inner is not outer or inner not in (Op.AND, Op.OR):
                formulas.append(make(inner, a, make(outer, b, c)))
        for outer in prefix:
            formulas += [make(outer, make(inner, a, b)), make(inner, make(outer, a), b)]
            formulas += [make(inner, a, make(outer, b))]
    assert len({describe(formula) for formula in formulas}) == len(formulas)


def test_every_template_has_words():
    for template in TEMPLATES.values():
        names = "ab"[: template.arity]
        sentence = describe(template(*map(atom, names), count=2))
        assert all(f'"{name}"' in sentence for name in names)
        assert "{" not in sentence


def test_brackets_never_nest_and_equal_words_mean_the_same():
    rng, said = Random(0), {}
    for _ in range(3000):
        formula = random_formula(rng, rng.randint(1, 4), "ab", past=True, sugar=True)
        sentence = describe(formula, limit=5000)
        assert not re.search(r"\([^)]*\(", sentence)
        if (other := said.setdefault(sentence, formula)) is not formula:
            assert not oracle.satisfiable([make(Op.XOR, formula, other)]), (formula, other)


def test_brackets_do_not_nest_in_terms():
    sentence = english("G(p -> q | X(abs(x - prev(x, 0)) <= min(y, if p then 1 else 2 * (x + 1))))")
    assert not re.search(r"\([^)]*\(", sentence)
    assert "(the previous value of x, or 0 at the first step)" in sentence


def test_deep_and_shared_formulas_are_cut_short():
    formula = atom("p")
    for _ in range(5000):
        formula = make(Op.IMPLIES, make(Op.NEXT, formula), formula)
    sentence = describe(formula, limit=200)
    assert len(sentence) < 210
    assert sentence.endswith("...")


def test_quotes_in_a_name_cannot_end_it():
    assert describe(atom('a" or "{b}')) == r'"a\" or \"{b}" holds at the first step.'
