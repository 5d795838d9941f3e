import pytest

from ltlf_ls.logic.formula import Domain, Op
from ltlf_ls.syntax.document import parse
from ltlf_ls.syntax.model import Span, Variable
from ltlf_ls.syntax.writing.formatter import format_document
from ltlf_ls.syntax.writing.printer import show
from tests.material import ROOT
from tests.syntax.texts import meaning

HEAD = """@var mode, wish: {off, idle, run}
@var n: 0..9
@var flag
@const K = 2
@const Robots = {r1, r2}
@var at[Robots]: {dock, aisle}
@var gear: {1, 2, 5}
@define soon(a, b) = G(a -> F[0..K] b)
@define high(v) = v > 10 * K
@define response(a) = F a
@define each(set, family) = forall i in set: family[i]
@function sin
"""

MEANINGS = [
    ("G x > 3", "G(x > 3)"),
    ("!x = 3 & a U y < 1", "!(x = 3) & (a U y < 1)"),
    ("x ≥ 1 | x ≠ 2 | x == 0", "x >= 1 | x != 2 | x = 0"),
    ("x - 1 - y * -2 / z > n-1", "x - 1 - y * -2 / z > n - 1"),
    ("x = 0.1 + 0.2 & x < 1/3 & x > 1e-2", "x = 0.3 & x < 1/3 & x > 0.01"),
    ("x = y & y = z & z > 0", "x = y & y = z & z > 0"),
    ("abs(x) < max(K, 3, 1)", "abs(x) < 3"),
    ("n = prev(n, 0) + if a then 1 else 0", "n = prev(n, 0) + (if a then 1 else 0)"),
    (
        "mode = if a\nthen off\nelse prev(mode, idle)",
        "mode = (if a then off else prev(mode, idle))",
    ),
    ("mode in {off,\nidle} & off != wish", "mode in {off, idle} & off != wish"),
    ("n in 1..K", "n >= 1 & n <= 2"),
    ("n = 77", "n = 77"),
    ("gear > 1", "gear in {2, 5}"),
    ("gear in 0..1 | gear > 5", "gear = 1 | false"),
    ("(if gear = 2 then 2 else if gear = 1 then 1 else 5) > n", "gear > n"),
    ("gear > n", "gear > n"),
    ("F[0:K] a", "F[0..2] a"),
    ("flag = (a | b) & flag != c", "(flag <-> (a | b)) & (flag xor c)"),
    ("F prev(flag, true)", "F Z flag"),
    ("soon(x > 3, mode = off)", "G(x > 3 -> F[0..2](mode = off))"),
    ("high(speed)", "speed > 20"),
    ("response(a) & Response(a, b)", "F a & Response(a, b)"),
    ("each(1..2, call)", "call[1] & call[2]"),
    ("sin(x) < 2", "sin(x) < 2"),
    ("forall r, s in Robots: r != s -> at[r] != at[s]", "at[r1] != at[r2] & at[r2] != at[r1]"),
    ("a & exists i in 1..K: p[i] | b", "a & ((p[1] | b) | (p[2] | b))"),
    ("forall i in 1..3: i < 3 -> p[i + 1, r1]", "p[2,r1] & p[3,r1]"),
    ("forall i in 1..0: p[i]", "true"),
    (
        "forall i in 1..2: exists j in i..2: X[j] p",
        "(X p | X[2] p) & X[2] p".replace("X p", "X[1] p"),
    ),
    ("F(rose(a) | fell(b)) & exactly_one(a, b)", "F(rose(a) | fell(b)) & exactly_one(a, b)"),
    ("F[1,3] G[2..] (a U[0..K] O[1..K + 1] Y[K] b)", "F[1..3] G[2..](a U[0..2] O[1..3] Y[2] b)"),
    ("G[0..K]\n  a R[K..] b", "G[0..2] a R[2..] b"),
    ("in & if & forall & prev & int", "in & if & forall & prev & int"),
    ("G(1 -> 0)", "G(true -> false)"),
]


@pytest.mark.parametrize(("text", "shown"), MEANINGS)
def test_meaning(text, shown):
    document = parse(f"It: {text}\n{HEAD}")
    assert document.notices == []
    [conjunct] = document.conjuncts
    assert show(conjunct.formula) == shown
    formatted = parse(format_document(document))
    assert meaning(formatted) == meaning(document)
    assert format_document(formatted) == formatted.text


@pytest.mark.parametrize(
    ("text", "compares"),
    [
        ("", False),
        ("p = 1\nq = 0", False),
        ("call[2] = p", False),
        ("@scenario F p", False),
        ("# x > 3\nF 'x > 3'", False),
        ("@var p", True),
        ("@const K = 1", True),
        ("x > 1", True),
        ("x = 2", True),
        ("x = -1", True),
        ("prev(x, 0) = 1", True),
        ("x in {1}", True),
    ],
)
def test_the_equals_sign_compares_only_in_a_file_that_could_not_be_read_before(text, compares):
    document = parse(f"It: a = 1\n{text}")
    assert document.conjuncts[0].formula.op is (Op.EQUAL if compares else Op.IFF)


def test_variables_have_types_and_roles():
    document = parse("@input a, b: real, c\n@output on[1..2]\n@var n: -1..1\nF x > 0")
    assert document.variables == {
        "a": Variable(Domain("real"), "input"),
        "b": Variable(Domain("real"), "input"),
        "c": Variable(None, "input"),
        "on[1]": Variable(None, "output"),
        "on[2]": Variable(None, "output"),
        "n": Variable(Domain("int", -1, 1)),
        "x": Variable(Domain("real")),
    }
    assert document.inputs == {"a", "b", "c"}


def test_a_quantifier_or_a_definition_stays_one_conjunct():
    document = parse("@define both = a & b\nboth & forall i in 1..2: p[i] & q")
    assert [c.text for c in document.conjuncts] == ["both", "forall i in 1..2: p[i] & q"]


def test_questions_are_no_conjuncts():
    document = parse("a\n@scenario F b & c\n@assert Safe: G x > 0\n@off @scenario No: d")
    assert [c.text for c in document.conjuncts] == ["a"]
    assert [(kind, c.label, c.text) for kind, c in document.questions] == [
        ("scenario", None, "F b & c"),
        ("assert", "Safe", "G x > 0"),
    ]


def test_a_node_inside_a_definition_follows_its_text_through_edits():
    document = parse("a\nb\nIt: soon(smoke)\nc\nd\n@define soon(p) = G(p -> F horn)")
    document = document.edit(Span(0, 0), "# new\n").edit(Span(28, 28), "cc & ")
    root, text = document.conjuncts[2].tree, document.text
    assert [node.span.of(text) for node in (root, root.spelt)] == ["soon(smoke)", "G(p -> F horn)"]
    parameter = root.at((0, 0))
    assert (parameter.span.of(text), parameter.spelt.span.of(text)) == ("p", "smoke")
    assert root.at((0, 1)).operator.of(text) == "F"


def test_the_comment_above_is_the_sentence():
    text = "# --- Alarms\r\n# Air shall\r\n// raise it.\r\nA: a\r\nB: b # why\r\n# no\r\n\r\nC: c"
    assert [c.sentence for c in parse(text).conjuncts] == ["Air shall raise it.", "", ""]


@pytest.mark.parametrize("path", sorted((ROOT / "examples").glob("*.ltlf")), ids=lambda p: p.stem)
def test_an_example_has_nothing_to_complain_of(path):
    assert parse(path.read_text(encoding="utf-8")).notices == []


def test_deep_terms_and_long_chains_of_definitions_do_not_recurse():
    chain = "".join(f"@define d{n} = X d{n + 1}\n" for n in range(200))
    assert parse(f"{chain}d0\n{'-(' * 3000}x{')' * 3000} > 0").valid
