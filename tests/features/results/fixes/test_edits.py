"""Weakenings as text: in the file's dialect, and reading back as what was proved."""

from random import Random

import pytest

from ltlf_ls.analysis.conflicts.weakening_candidates import Scale, applied, ladders
from ltlf_ls.analysis.facts import Occurrence, Weakening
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
        ("G(a -> G[0..2!] p)", "G(a -> G[0..2] p)", "F(a & last)"),
        ("G(a -> G[0..2!] p)", "G(a -> G[0..1!] p)", "F(a & X[2] !p)"),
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
                    document, Weakening(Occurrence(0, place.path), change, result, None)
                )
                assert edits, (text, change)
                edited = parse(apply_edits(text, edits), dialect=dialect)
                assert [conjunct.formula for conjunct in edited.conjuncts] == [
                    result,
                    *formulas[1:],
                ]


@pytest.mark.parametrize(
    ("old", "new", "rest"),
    [
        ("G(v > 100 -> b)", "G(v > 120 -> b)", "F(v >= 120 & !b)"),
        ("F v >= 1.25", "F v >= 1.1", "G v <= 1.1"),
        ("G x > 3", "G x >= 3", "F x <= 3"),
        ("G 10 > n", "G 1001 > n", "F n = 1000\n@var n: int"),
        ("G(x + y <= 10)", "G(x + y <= 11)", "F(x >= 6 & y >= 5)"),
        ("G(a -> O[1..2] b)", "G(a -> O[1..4] b)", "F(a & H[0..3] !b)"),
        ("a U[0..2] b", "a U[0..5] b", "G[0..4] !b"),
        ("G[2..] a", "G[4..] a", "X[3] !a"),
        ("F[0..2] a", "F[0..61] a", "G[0..60] !a"),
        ("G exactly_one(a, b)", "G at_most_one(a, b)", "F(!a & !b)"),
    ],
)
def test_a_number_moves_by_the_least_that_helps(old, new, rest):
    assert f"{new}\n{rest}" in mended(f"{old}\n{rest}")


@pytest.mark.parametrize(
    ("old", "new", "rest"),
    [
        (
            "G(b -> G[0..4] m = on)",
            "G(b -> G[0..4](m = on | m = off))",
            "G(air -> F[0..2] m = off)\nF(b & air)\n@var m: {on, off, idle}",
        ),
        ("G(l -> !o)", "G(l & !fire -> !o)", "G(fire -> o)\nF(l & fire)"),
        ("G(a | b -> o)", "G((a | b) & !c -> o)", "G(c -> !o)\nF(a & c)"),
        ("G(a -> z)", "G(a & !O[1..3] m -> z)", "G(m -> G[1..3] !z)\nF(m & X a)"),
        ("G(a -> o)", "G(a & !hot -> o)", "G(hot -> !o)\nF(a & hot)\n@define hot = t > 9"),
    ],
)
def test_an_exception_comes_first_and_is_written_as_the_user_writes(old, new, rest):
    assert mended(f"{old}\n{rest}")[0] == f"{new}\n{rest}"


def suggestions(text):
    [analysis] = analyses_of(parse(text), explain=False).of.values()
    return analysis.suggestions


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("G(a -> X b)\nF a\nG !b", {"change 'X b' to 'WX b'": "last"}),
        ("G(a -> Y b)\nF a\nG !b", {"change 'Y b' to 'Z b'": "first"}),
        ("G(a & !Y a -> b)\nF(a & !Y a & !b)", {"change 'Y a' to 'Z a'": "first"}),
        ("G(a -> Y b)\na", {}),
        (PING, {}),
        (
            "G(a -> X b & WX c)\nF a\nG !c",
            {
                "change 'X b' to 'WX b'": "last",
                "drop 'X b'": "last",
                "change 'X b' to 'F b'": "last",
            },
        ),
        ("F(a & b & WX false)\nG(a -> !b)", {}),
        ("G(a -> X b)\nF(a & last)", {}),
        ("@var n: 0..4\nG(n = prev(n, 0) + 1)\nF[0..2] n = 4", {}),
        ("@var n: 0..4\nG(n = prev(n, 0) + 1)\nG(n = 4 -> X b)\nF n = 4", {}),
    ],
)
def test_an_edit_that_merely_exploits_an_end_goes_last(text, edges):
    found = suggestions(text)
    assert {s.summary: s.weakening.edge for s in found if s.weakening.edge} == edges
    assert [s.last_resort for s in found] == sorted(s.last_resort for s in found)


def test_a_deadline_that_a_counter_misses_is_best_moved():
    text = "@var n: 0..4\nG(n = prev(n, 0) + 1)\nF[0..2] n = 4"
    assert mended(text)[0] == text.replace("0..2", "0..3")


@pytest.mark.parametrize(
    ("text", "dialect"), [("G(a -> G[0..2!] p)\nF(a & last)", None), ("p U[2,3] q\nlast", "mltl")]
)
def test_text_that_needs_a_step_is_not_called_innocent(text, dialect):
    [analysis] = analyses_of(parse(text, dialect=dialect), explain=False).of.values()
    assert not any("[" in span.of(text) for span in analysis.innocent.get(0, []))


def test_a_scenario_lends_its_conditions_also_where_roles_are_declared():
    found = suggestions("@input door\nG(door -> !heat)\nF(door & dry & heat)")
    assert "G(door & !dry -> !heat)" in [suggestion.text for suggestion in found]


@pytest.mark.parametrize(
    ("text", "edited", "disguise"),
    [
        ("F[0..1] a\nG[0..2] !a\nX[3] a", "F[0..3] a", "redundant"),  # Given a third conjunct.
        ("L: F[0..1] a & G b\nG[0..2] !a\nX[3] a", "F[0..3] a & G b", "redundant"),
        ("L: F[0..1] a & G b\nG[0..2] !a", "F[0..3] a & G b", None),
        ("L: G a & G b\nF !a", "G b", None),
        # An inconsistent rest would imply anything.
        ("F[0..1] a\nG[0..2] !a\nG c\nF !c", "F[0..3] a", None),
    ],
)
def test_an_edit_says_if_it_leaves_its_rule_redundant(text, edited, disguise):
    found = analyses_of(parse(text), explain=False).of[0, 1].suggestions
    assert {s.text: s.weakening.disguise for s in found}[edited] == disguise


def test_an_edit_that_leaves_nothing_of_its_rule_is_not_offered():
    assert [s.text for s in suggestions("G(a & (b | !b))\nF !a") if "drop" in s.summary] == []


def test_an_edit_to_a_definition_is_proved_of_every_use():
    text = "@define soon(a) = F[0..2] a\nA: soon(p)\nB: G[0..3] !p\nC: soon(q)\n"
    [shared] = [s for s in suggestions(text) if s.weakening.others]
    assert shared.summary.endswith("in the definition on line 1, which also weakens C")
    assert apply_edits(text, shared.edits) == text.replace("0..2", "0..4")
    # Under a negation, the same edit would make C demand more.
    assert not any("0..4" in edited for edited in mended(text.replace("C: ", "C: !")))
    assert not any("0..4" in edited for edited in mended(text.replace("C: ", "@scenario C: ")))


@pytest.mark.parametrize(
    ("head", "old", "new", "rest"),
    [
        ("@define w(n, a) = F[0..n] a\nw(2, q)", "w(2, p)", "w(4, p)", "G[0..3] !p"),
        ("@define under(v, n) = G v <= n\nunder(y, 5)", "under(x, 5)", "under(x, 7)", "F x = 7"),
        (
            "@const Rs = 1..3",
            "forall r in Rs: F[0..1] a[r]",
            "forall r in Rs: F[0..3] a[r]",
            "G[0..2] !a[2]",
        ),
    ],
)
def test_arguments_and_quantified_bodies_are_edited(head, old, new, rest):
    assert f"{head}\n{new}\n{rest}" in mended(f"{head}\n{old}\n{rest}")


def test_a_bound_moves_on_until_the_whole_file_holds():
    text = "A: F[0..1] p\nG[0..2] !p\nG[0..5](!p & q)"
    for analysis in analyses_of(parse(text), explain=False).of.values():
        assert (analysis.suggestions[0].text, analysis.suggestions[0].consistent) == (
            "F[0..6] p",
            True,
        )
