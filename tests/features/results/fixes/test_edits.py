"""Weakenings as text: in the file's dialect, and reading back as what was proved."""

from random import Random

import pytest

from ltlf_ls.analysis.conflicts.weakening_candidates import Scale, applied, ladders
from ltlf_ls.analysis.facts import Part, Weakening
from ltlf_ls.analysis.polarity import Place
from ltlf_ls.features.results.fixes.weakening_edits import write_weakening, written_at
from ltlf_ls.syntax.document import parse
from ltlf_ls.syntax.formats.dialects import DIALECTS
from ltlf_ls.syntax.model import apply_edits
from tests.analysis.asking import analyses_of

PING = "F ping\nG(ping -> X pong)\nG(pong -> X ping)\n"


def mended(text, language="ltlf", dialect=None):
    [analysis] = analyses_of(parse(text, language, dialect), explain=False).of.values()
    return [apply_edits(text, suggestion.edits) for suggestion in analysis.suggestions]


def test_the_first_suggestion_makes_a_next_weak():
    assert mended(PING)[0] == PING.replace("X pong", "WX pong")


@pytest.mark.parametrize(
    ("old", "new", "rest"),
    [
        ("a U b", "a W b", "G !b"),
        ("a M b", "a R b", "G !a"),
        ("X a", "F a", "WX !a"),
        ("G(Y a)", "G(Z a)", ""),
        ("GX a", "G WX a", ""),
        ("!WX a", "!X a", "last"),
        ("G(a <-> b)", "G(a -> b)", "F(!a & b)"),
        ("G(a <=> X b)", "G(X b -> a)", "F(a & last)"),
        ("a xor b xor c", "a xor b | c", "G(a & !b & c)"),
        ("a -> b <-> c", "(a -> b) -> c", "G(a & !b & c)"),
        ("G(r -> (log & F a))", "G(r -> F a)", "F(r & !log)"),
        ("G(a & b)", "G b", "F !a"),
        ("L: a & b & c", "L: a & c", "!b"),
        ("L: a /* why */ & b", "L: a /* why */  ", "!b"),
        ("G(a | b -> c)", "G(a -> c)", "F(b & !c)"),
        ("F[1..2] a", "F[1..5] a", "G[0..4] !a"),
        ("G[0..9] a", "G[0..6] a", "X[7] !a"),
        ("ChainResponse(a, b)", "Response(a, b)", "F a\nG(a -> WX !b)"),
        ("Existence4(a)", "Existence2(a)", "Absence3(a)"),
    ],
)
def test_an_edit_is_offered(old, new, rest):
    assert f"{new}\n{rest}" in mended(f"{old}\n{rest}")


@pytest.mark.parametrize(
    ("dialect", "old", "new"),
    [
        ("spot", "G X[!] a", "G X a"),
        ("lydia", "G X[2!] a", "G X[2] a"),
        ("aaltaf", "G X a", "G N a"),
        ("black", "G X a", "G wX a"),
        (None, "G X[!] a", "G WX a"),
        (None, "G X[!] a\nX b", "@dialect spot\nG X a\nX b"),
    ],
)
def test_an_edit_is_written_in_the_dialect(dialect, old, new):
    assert mended(old, dialect=dialect)[0] == new


def test_declare_constraints_keep_their_form():
    rest = "Init[a b]\nChain Response[a b, d]\n"
    texts = mended(f"{rest}chain response[a b, c] | | |\n", "decl")
    assert f"{rest}Response[a b, c] | | |\n" in texts


def test_a_template_is_weaker_only_under_one_activity_a_step():
    rest = "\nF(b & !a & Y !a)"
    assert f"AlternatePrecedence(a, b){rest}" not in mended(f"ChainPrecedence(a, b){rest}")
    rest = "\nExistence[b]\nNot Chain Response[a, b]"
    assert f"Alternate Precedence[a, b]{rest}" in mended(f"Chain Precedence[a, b]{rest}", "decl")


def random_text(rng, size):
    """With few parentheses, so that precedence matters."""
    if size == 0:
        return rng.choice("abc")
    if rng.random() < 0.35:
        return (
            f"{rng.choice(['X', 'X[!]', 'WX', 'G', '!', 'F[1..2]'])} {random_text(rng, size - 1)}"
        )
    left, operator = (
        rng.randrange(size),
        rng.choice(["U", "W", "R", "M", "&", "|", "^", "->", "<->"]),
    )
    text = f"{random_text(rng, left)} {operator} {random_text(rng, size - 1 - left)}"
    return f"({text})" if rng.random() < 0.3 else text


@pytest.mark.parametrize("dialect", [None, *DIALECTS])
def test_every_candidate_can_be_written_and_reads_back(dialect):
    rng = Random(0)
    for _ in range(40):
        text = f"{rng.choice(['', 'L: '])}{random_text(rng, 5)}\n@off X z\n"
        document = parse(text, dialect=dialect)
        formulas = [conjunct.formula for conjunct in document.conjuncts]
        root = Place(formulas[0])
        places = [root]
        for place in places:
            places += [child for child in place.children if child.sign]
            node = written_at(document.enabled[0], place.path)
            if node is None or len(node.children) != len(place.children):
                continue
            for change in (ladder.rung(0) for ladder in ladders(place, Scale())):
                change = change._replace(formula=applied(change, place.formula))
                result = root.replacing({place: change.formula})
                edits = write_weakening(
                    document, Weakening(Part(0, place.path), change, result, None)
                )
                assert edits, (text, change)
                edited = parse(apply_edits(text, edits), dialect=dialect)
                assert [conjunct.formula for conjunct in edited.conjuncts] == [
                    result,
                    *formulas[1:],
                ]
