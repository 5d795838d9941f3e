"""docs/language.md, claim by claim."""

import pytest

from ltlf_ls.logic.formula import Op, atom, make
from ltlf_ls.syntax.document import parse
from ltlf_ls.syntax.model import Span
from ltlf_ls.syntax.parser.tokens import token_pattern
from tests.syntax.texts import read, soup, with_rngs


@pytest.mark.parametrize(
    ("text", "conjuncts"),
    [
        ("", []),
        ("# a\n// b\n/* c\nd */ ;", []),
        ("a; b\nc", ["a", "b", "c"]),
        ("a\n!b\n(c)", ["a", "!b", "c"]),
        ("a ->\nb", ["a ->\nb"]),
        ("a\n# why\n\n-> b", ["a\n# why\n\n-> b"]),
        ("a\nU b", ["a\nU b"]),
        ("G\n(a)", ["G\n(a)"]),
        ("a /* \n */ b", ["a", "b"]),
        ("(a & (b & c)) & G(d & e) & a", ["a", "b", "c", "G(d & e)", "a"]),
        ("a & b -> c", ["a & b -> c"]),
        ("A: a & b\nB :=\n  c & d;", ["a & b", "c & d"]),
        ('"a # b" & "c; d" // e', ['"a # b"', '"c; d"']),
    ],
)
def test_statements_and_conjuncts(text, conjuncts):
    document = parse(text)
    assert (document.notices, [c.text for c in document.conjuncts]) == ([], conjuncts)


def test_labels():
    document = parse("1: a\nREQ-2.1 := b\nTür: c\nG: d\n1: e")
    assert [c.label for c in document.conjuncts] == ["1", "REQ-2.1", "Tür", "G", "1"]
    [notice] = document.notices
    assert (notice.severity, document.lines.line(notice.span.start)) == ("warning", 4)


@pytest.mark.parametrize(
    ("text", "grouped"),
    [
        ("a <-> b -> c | d xor e & f U !g", "a <-> (b -> (c | (d xor (e & (f U (!g))))))"),
        ("!a U b & c xor d | e -> f <-> g", "((((((!a) U b) & c) xor d) | e) -> f) <-> g"),
        ("a <-> b <-> c", "a <-> (b <-> c)"),
        ("a -> b -> c", "a -> (b -> c)"),
        ("a xor b xor c", "(a xor b) xor c"),
        ("a U b W c R d M e S f T g", "a U (b W (c R (d M (e S (f T g)))))"),
        ("G a U F b", "(G a) U (F b)"),
        ("GFX a", "G(F(X a))"),
        ("X[] a", "X(G a)"),
        ("F[1:3] a", "F[1..3] a"),
        ("co-existence(a, b U c)", "CoExistence(a, (b U c))"),
        ("Existence(a)", "Existence1(a)"),
    ],
)
def test_grouping(text, grouped):
    assert read(text) is read(grouped)


@pytest.mark.parametrize(
    ("form", "spellings"),
    [
        ("a {} b", "<-> <=> <--> = ↔ ⇔ ⟷ ⟺"),
        ("a {} b", "-> => --> → ⇒ ⟶ ⟹"),
        ("a {} b", r"| || \/ ∨"),
        ("a {} b", "xor ^ ⊕"),
        ("a {} b", "& && /\\ ∧"),
        ("a {} b", "R V"),
        ("{} a", "! ~ ¬"),
        ("{} a", "X X[!] ○ ◯"),
        ("{} a", "WX wX N"),
        ("{} a", "F <> ◇ ◊ ⋄ ♢"),
        ("{} a", "G [] □ ◻"),
        ("{} a", "Z WY"),
        ("{}", "true TRUE tRuE 1 ⊤"),
        ("{}", "false False 0 ⊥"),
    ],
)
def test_spellings(form, spellings):
    op = Op(spellings.split()[0])
    expected = make(op, *[atom(name) for name in "ab" if name in form])
    assert {read(form.format(spelling)) for spelling in spellings.split()} == {expected}


@pytest.mark.parametrize("name", ["Grant", "Full", "F1", "last_x", "Tail", "a.b.1", "名前", "End"])
def test_plain_atoms(name):
    assert (read(name), parse(name).notices) == (atom(name), [])


@pytest.mark.parametrize("text", ['"G"', "'G'", "“G”", "‘G’", "„G“"])
def test_quoted_atoms(text):
    assert read(text) is atom("G")


def test_looking_things_up_by_offset():
    text = "A: G(a -> b) # c\n@off d & (a)"
    document = parse(text)
    assert document.token_at(text.index("->")).op is Op.IMPLIES
    assert document.token_at(text.index("b") + 1).name == "b"
    assert document.conjunct_at(text.index("#") + 1) is None
    assert document.conjunct_at(text.index("@")).text == "d"
    assert document.statement_at(0).label == "A"
    assert document.occurrences("a") == [Span(5, 6), Span(27, 28)]
    around = document.conjuncts[0].tree.around(text.index("b"))
    assert [node.span.of(text) for node in around] == ["G(a -> b)", "a -> b", "b"]


@with_rngs(200)
def test_both_token_patterns_cut_ascii_alike(rng):
    text = soup(rng).encode("ascii", "ignore").decode()
    assert token_pattern(True).findall(text) == token_pattern(False).findall(text)
