import pytest

from ltlf_ls.features.prose.english import MEANINGS, describe
from ltlf_ls.logic.formula import Op, atom, make
from ltlf_ls.logic.templates import TEMPLATES
from ltlf_ls.syntax.document import parse


def english(text, **options):
    (conjunct,) = parse(f"A: {text}").conjuncts
    return describe(conjunct.formula, **options)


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
            formulas += [make(outer, make(inner, a, b), c), make(inner, a, make(outer, b, c))]
        for outer in prefix:
            formulas += [make(outer, make(inner, a, b)), make(inner, make(outer, a), b)]
            formulas += [make(inner, a, make(outer, b))]
    assert len({describe(formula) for formula in formulas}) == len(formulas)


def test_every_operator_and_template_has_words():
    assert set(MEANINGS) == set(Op) - {Op.ATOM, Op.TEMPLATE}
    for template in TEMPLATES.values():
        names = "ab"[: template.arity]
        sentence = describe(template(*map(atom, names), count=2))
        assert all(f'"{name}"' in sentence for name in names)
        assert "{" not in sentence


def test_deep_and_shared_formulas_are_cut_short():
    formula = atom("p")
    for _ in range(5000):
        formula = make(Op.IMPLIES, make(Op.NEXT, formula), formula)
    sentence = describe(formula, limit=200)
    assert len(sentence) < 210
    assert sentence.endswith("...")


def test_quotes_in_a_name_cannot_end_it():
    assert describe(atom('a" or "{b}')) == r'"a\" or \"{b}" holds at the first step.'
