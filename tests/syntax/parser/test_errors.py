import pytest

from ltlf_ls.syntax.document import parse
from tests.syntax.texts import check_error


@pytest.mark.parametrize(
    ("text", "place", "says", "fixed"),
    [
        ("a &", "&", "needs a formula after it", None),
        ("-> a", "->", "needs a formula before it", None),
        ("a b", "b", "A name with spaces needs quotes", None),
        ("G a F b", "F", "An operator is missing between `a` and `F`", None),
        ("G(a & (b", "(", "never closed", "G(a & (b))"),
        ("a)", ")", "closes nothing", "a"),
        ("G(a; b)", ";", "a `(` is still open", None),
        ("F(G)", "G", "quote it", 'F("G")'),
        ("a & T", "T", "quote it", 'a & "T"'),
        ("a | GF", "GF", "quote it", 'a | "GF"'),
        ('"a', '"a', "never closed", None),
        ("/* a", "/*", "never closed", None),
        ("a, b", ",", "Write `&`", None),
        ("a and b", "and", "Write `&`", "a & b"),
        ("not(a)", "not", "Write `!`", "!(a)"),
        ("a –> b", "–>", "Write `->`", "a -> b"),
        ("a < - > b", "< - >", "Write `<->`", "a <-> b"),
        ("a + b", "a + b", "write `|` for or", None),
        ("a <- b", "<-", "points to the right", None),
        ("x =< 3", "=<", "Write `<=`", "x <= 3"),
        ("x <> 3", "<>", "Write `!=`", "x != 3"),
        ("G(1 < x < 3)", "<", "do not chain", None),
        ("F<=3 a", "F<=3", "Write `F[0..3]`", "F[0..3] a"),
        ("a U[<3] b", "U[<3]", "Write `U[0..2]`", "a U[0..2] b"),
        ("never (a & b)", "never", "Write `G !`", "G !(a & b)"),
        ("a -- why", "--", "A comment begins with", "a # why"),
        ("enum mode {a, b}", "enum", "`@var mode: ...`", "@var mode: {a, b}"),
        ("const K = 2", "const", "`@const K = ...`", "@const K = 2"),
        ("input a, b", "input", "`@input ...`", "@input a, b"),
        ("real x", "real", "`@var x: real`", "@var x: real"),
        ('A "Stops": G a', '"Stops"', "A label is one word", "# Stops\nA: G a"),
        ('include "b.ltlf"', "include", "one file", None),
        ("forall r in {a, b} G p[r]", "G", "`forall x in SET: formula`", None),
        ("x = if a then 1", "1", "`if condition then a else b`", None),
        ("@const N = 3", "N", "quote it", '@const "N" = 3'),
        ("@var x: {a, b", "{", "never closed", "@var x: {a, b}"),
        ("@off @var x", "@off", "not declarations", None),
        ("@fixed @scenario F a", "@fixed", "checked, not assumed", None),
        ("x > 3 s", "s", "no units", None),
        ("a W[1..2] b", "W[1..2]", "takes none", None),
        ("{a} & b", "{", "Braces hold a set", None),
        ("% a", "%", "A comment begins with", None),
        ("G(a]", "]", "round parentheses", None),
        ("a $ b", "$", "has no meaning", None),
        ("re\u200bq", "re\u200bq", "invisible character", "req"),
        ("a & \x1b", "\x1b", "<U+001B>", None),
        ("F[3..1] a", "F[3..1]", "smaller bound must come first", None),
        ("G[1] a", "G[1]", "Cannot read the bound", None),
        ("Respnse(a, b)", "Respnse", "Did you mean `Response`?", "Response(a, b)"),
        ("Not Chain Response(a, b)", "Not Chain Response", "no spaces", "NotChainResponse(a, b)"),
        ("Response(a)", "Response(a)", "takes two arguments, not 1", None),
        ("Init2(a)", "Init2", "takes no count", None),
        ("Init[a]", "Init[a]", ".decl", None),
        ("My rule: a", "rule:", "A label is one word", None),
        (".inputs: a b", ".inputs", ".part file", None),
        ("@of a", "@of", "Unknown directive", None),
        ("@dialect syft", "@dialect syft", "The dialects are", None),
        ("a @dialect spot", "@dialect spot", "a line of its own", None),
        ("@dialect spot\n@dialect black", "@dialect black", "already says", None),
        ("@dialect lydia\nO a", "O", "no operator in the lydia dialect", None),
    ],
)
def test_an_error_names_its_place_and_cause(text, place, says, fixed):
    check_error(parse(text), place, says, fixed)


@pytest.mark.parametrize("broken", ["G(a -> b", "a b", "a)", '"a', "a $", "G(a\nb)", "a &;"])
@pytest.mark.parametrize("label", ["", "Next: "])
def test_a_broken_statement_leaves_the_rest(broken, label):
    document = parse(f"F p\n{broken}\n{label}G q\nF r")
    assert [c.text for c in document.conjuncts] == ["F p", "G q", "F r"]
    assert [notice.severity for notice in document.notices] == ["error"]
