"""`Document.show` and `Document.written`: formulas in a file's dialect and with its names."""

import random
from functools import cache

import pytest

from ltlf_ls.logic.evaluate import satisfies
from ltlf_ls.logic.formula import Op, make, subformulas
from ltlf_ls.syntax.document import parse
from ltlf_ls.syntax.formats.dialects import DIALECTS
from ltlf_ls.syntax.model import Span
from ltlf_ls.syntax.writing.convert import convert
from tests.strategies import every_trace, random_formula
from tests.syntax.formats.fret.exports import only, requirement, row

HEAD = """
@var n: 0..9
@var x: real
@var at[1..2]: 0..3
@var "G", "start", "Fa", "H", "end", "in"
@const K = 2
@define busy = a | b
@define soon(p) = F[0..K] p
@function sin
"""
SETS = '@var gear: {-1, 0.5, 1/3, 2}\n@var key: {"1", on, "U"}\n'
LEAVES = [
    *["a", "b", "true", "false", "last", "start", '"G"', '"start"', '"Fa"', '"H"', '"end"', '"in"'],
    *['"a b"', "call[1]", "busy", "soon(b)", "n = K", "n != 1", "n in 1..K", "x / 2 - n <= -0.5"],
    *["x + 1 > n * 2", "abs(x) < min(n, max(x, K))", "prev(n, 0) = 1", "sin(x) > 1/3", "-x < 1"],
    *["(if a then x else 1) >= 0", "n in {1, 3}", "at[1] = at[K]", "prev(a, false)"],
    *["gear = 0.5", "gear != -1", "gear > 0", "gear in 0..1", "gear - 1 < n", "prev(gear, 2) = n"],
    *['key = "1"', 'key != "U"', 'key in {"1", on}', 'key = (if a then "1" else on)'],
    "(forall i in 1..2: at[i] > i)",
    "prev(b, true)",
    "floor(x / 2) = n",
    "(exists i in 1..2: call[i])",
]  # fmt: skip
UNARY = """! X X[!] WX F G Y Z O H rose fell Existence2 Init X[2] X[2!] WX[2] Y[2] Z[2] F[1..2]
F[1..] G[0..K] G[1..2!] F[1..2!] G[2..] O[1..2] H[1..] F[3]"""
BINARY = "& | xor -> <-> U W R M S T U[1..2] R[0..2] U[2..] S[1..2] T[1..]"
FORMS = [
    *[f"{word}({{}})" for word in UNARY.split()],
    *[f"({{}}) {word} ({{}})" for word in BINARY.split()],
    *[f"({{}}) {word} ({{}}) {word} ({{}})" for word in ["&", "|", "<->", "->", "U"]],
    *[f"{word}({{}}, {{}})" for word in ["Response", "exactly_one", "at_most_one"]],
]


def nested(rng, leaves, forms, depth):
    if not depth:
        return rng.choice(leaves)
    return rng.choice(forms).format(*[nested(rng, leaves, forms, depth - 1) for _ in range(3)])


@pytest.mark.parametrize("dialect", DIALECTS)
def test_what_a_file_can_say_reads_back_as_the_same_formula(dialect):
    head = f"@dialect {dialect}\n{HEAD}" + SETS * (dialect != "black")

    empty = parse(head)

    @cache
    def read(text):
        return empty.edit(Span(len(head), len(head)), f"R: {text}")

    leaves = [leaf for leaf in LEAVES if read(leaf).valid]
    forms = [form for form in FORMS if read(form.format(*"abc")).valid]
    assert len(leaves) > 20
    assert len(forms) > 30
    rng = random.Random(dialect)
    singles = [form.format(*rng.choices(leaves, k=3)) for form in forms]
    for text in [*leaves, *singles, *[nested(rng, leaves, forms, 2) for _ in range(25)]]:
        document = read(text)
        [conjunct] = document.conjuncts
        for shown in {document.written(conjunct.formula), document.show(conjunct.formula, False)}:
            assert [c.formula for c in read(shown).conjuncts] == [conjunct.formula], (text, shown)


@pytest.mark.parametrize("dialect", DIALECTS)
def test_any_other_formula_is_written_with_its_meaning_or_not_at_all(dialect):
    head, rng = f"@dialect {dialect}\n", random.Random(dialect)
    document, traces = parse(head), every_trace("ab", 3)
    for _ in range(40):
        formula = random_formula(rng, 3, "ab", past=True, sugar=True)
        if rng.random() < 0.2:
            formula = make(Op.UNTIL, formula, random_formula(rng, 1, "ab"), bounds=(1, 2))
        if (text := document.written(formula)) is None:
            assert "S" not in document.dialect.spellings
            assert {node.op for node in subformulas([formula])} & {*map(Op, "OHST")}
            continue
        [conjunct] = parse(f"{head}R: {text}").conjuncts
        assert all(satisfies(one, [make(Op.IFF, conjunct.formula, formula)]) for one in traces), (
            text
        )


def formula(text):
    return parse(f"R: {text}").conjuncts[0].formula


@pytest.mark.parametrize(
    ("file", "wanted", "text"),
    [
        ("@dialect lydia", "G(Y a -> X b)", "G(prev(a, false) -> X[!] b)"),
        ("@dialect ppltl", "F(last & H !a)", "H !a"),
        ("@dialect lydia\na = b", "G Y a", None),
        ("@define rose(p) = !p", "G rose(a)", None),
    ],
)
def test_a_line_to_paste(file, wanted, text):
    assert parse(file).written(formula(wanted)) == text


def test_definitions_and_constants_keep_their_names():
    document = parse(
        "@const COLD = 0\n@define hot = t > 40\n@define soon(p) = F[0..2] p\n"
        "R: G(t <= COLD | hot -> soon(speed > 0))"
    )
    rule = document.conjuncts[0].formula
    assert document.show(rule) == document.conjuncts[0].text.replace(
        "t <= COLD | hot", "(t <= COLD | hot)"
    )
    assert document.show(rule, named=False) == "G((t <= 0 | t > 40) -> F[0..2](speed > 0))"
    assert (
        document.show(formula("t > 0 & speed <= 0 & !(t > 40)")) == "t > COLD & speed <= 0 & !hot"
    )


def test_frets_internals_keep_their_names():
    rows = [row("OFF", "Internal", "integer", "0"), row("high", "Mode", "boolean", "p > 300")]
    document = only([requirement("R", "LAST V (high -> (mode = OFF & p > 0))")], rows)
    assert document.show(document.conjuncts[0].formula) == "G(high -> (mode = OFF & p > 0))"


def test_a_set_of_numbers_has_no_quotes():
    document = parse("@dialect lydia\n@input gear: {1, 2.5, 3}\nR: gear != 1 & gear + 1 > n")
    lines = convert(document, "default").splitlines()
    assert "@input gear: {1, 2.5, 3}" in lines
    assert "R: gear != 1 & gear + 1 > n" in lines
