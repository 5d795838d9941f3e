from fractions import Fraction
from itertools import product

import pytest

from ltlf_ls.logic.evaluate import Evaluator, satisfies
from ltlf_ls.logic.formula import Domain
from ltlf_ls.logic.trace import Assignment
from ltlf_ls.syntax.formats.fret import meaning
from ltlf_ls.syntax.model import Variable
from ltlf_ls.syntax.writing.printer import show
from tests.syntax.formats.fret.exports import only, requirement, row


def formula(text, *rows, **semantics):
    document = only([requirement("R", text, **semantics)], rows)
    assert document.valid, document.notices
    return document.conjuncts[0].formula


@pytest.mark.parametrize(
    ("text", "ours"),
    [
        ("(LAST V <b><i>(a => ~b)</i></b>)", "G(a -> !b)"),
        ("((! LAST) U TRUE)", "F true"),
        ("(FTP | (a V false))", "Z false | (a R false)"),
        ("(F[<=3] a) & (F[<3] a) & (F[=3] a)", "F[0..3] a & F[0..2] a & F[3..3] a"),
        ("(O[1,3] a) | (G[<=40+1] a) | (H[>2] a)", "O[1..3] a | G[0..41] a | H[3..] a"),
        ("(F[<0] a) | (G[<0] a)", "false | true"),
        ("a SI b", "a S (a & b)"),
        ("G a & b", "G(a & b)"),
        ("a -> b U c", "(a -> b) U c"),
        ("! x = 2 & a", "!(x = 2) & a"),
        ("(R V (X & (X Y)))", '"R" R ("X" & X "Y")'),
        ("(T - 1 > F) & (H != -2.5e1)", '"T" - 1 > "F" & "H" != -25'),
        ("preBool(FALSE,a) & preBool(TRUE,a)", "Y a & Z a"),
        ("preBool(b,a)", "(Z false & b) | Y a"),
        ("absReal(preReal(0.5,x) - x) <= maxInt(y,1)", "abs(prev(x, 0.5) - x) <= max(y, 1)"),
        ("persisted(3,a)", "H[0..3] a & Y[3] true"),
        ("occurred(1,3,a)", "O[1..3] a"),
        ("-x ^ 2 < x mod y", "-(x * x) < mod(x, y)"),
        ("-2 ^ 2 = x & -(2 ^ 2) = y & -(2) ^ 2 = z", "4 = x & -4 = y & -4 = z"),
        ("sin(x) > 0 & safe(x, a & b)", "sin(x) > 0 & safe(x, if (a & b) then 1 else 0) != 0"),
        ("(a = b) & (b | c)", "(a <-> b) & (b | c)"),
        ("bus_DOT_ok & _DQT_a_SPC_b_DQT_", 'bus.ok & "a b"'),
    ],
)
def test_what_a_formula_means(text, ours):
    assert show(formula(text)) == ours


def test_looking_back_stops_at_the_start_of_the_scope():
    scoped = formula("G occurred(2,a)", scope={"type": "in"}, scope_mode="m")
    assert show(scoped) == "G(!(m & Z !m) S[0..2] a)"


ENDS = "(((m & (! LAST)) & (X (! m))) | LAST)"


def upon(c, p):
    return f"((LAST V (((! {c}) & ((! LAST) & (X {c}))) -> (X {p}))) & ({c} -> {p}))"


def in_mode(p):
    return f"((LAST V ((! ((((! m) & (! LAST)) & (X m)) & (! LAST))) | (X {p}))) & (m -> {p}))"


@pytest.mark.parametrize(
    ("text", "short"),
    [
        (upon("c", "(LAST | (X p))"), "G(rose(c) -> WX p)"),
        (upon("(! c)", "((G[0,2] p) | (LAST V p))"), "G(rose(!c) -> G[0..2] p)"),
        (upon("c", "((m V (p | m)) | (LAST V p))"), "G(rose(c) -> (p W m))"),
        (in_mode(f"({ENDS} V (c -> p))"), "G(m -> (c -> p))"),
        (
            in_mode(
                f"(({ENDS} V (((! c) & ((! LAST) & ((X c) & (! {ENDS})))) -> ((X p) & (! {ENDS}))))"
                " & (c -> p))"
            ),
            "G(rose(m & c) -> p)",
        ),
        ("(! (((! c) & (! m)) U ((! p) & (! c)))) | (((p & m) | m) V p)", "(c | m) R (p | c)"),
        ("(c U p) | (LAST V c)", "c W p"),
        (f"X {upon('c', 'p')}", "X(G((!c & X c) -> X p) & (c -> p))"),
    ],
)
def test_a_template_is_shortened_and_means_the_same(text, short, monkeypatch):
    shortened = formula(text)
    assert show(shortened) == short
    monkeypatch.setattr(meaning, "shortened", lambda node, at_first_step: node)
    verbatim = formula(text)
    assert verbatim is not shortened
    steps = [frozenset(names) for names in product(["c", ""], ["p", ""], ["m", ""])]
    for length in (1, 2, 3):
        for trace in map(Evaluator, product(steps, repeat=length)):
            assert trace.holds(shortened) == trace.holds(verbatim)


@pytest.mark.parametrize(
    ("assignment", "ours"),
    [
        ("2 * HALF + 1;", "2"),
        ("0.0 -> pre x", "prev(x, 0)"),
        ("0 -> (x - pre x)", "(if Z false then 0 else x - prev(x, 0))"),
        ("pre x", "prev(x, v_initial_1)"),
        ("if not a and x <> 1 then -x else x / 2", "(if (!a & x != 1) then -x else x / 2)"),
        ("if true -> pre a then 1 else 0", "(if Z a then 1 else 0)"),
    ],
)
def test_an_internal_variable_is_filled_in(assignment, ours):
    rows = row("v", "Internal", "double", assignment), row("HALF", "Internal", "double", "0.5")
    assert show(formula("y = v", *rows)) == f"y = {ours}"


def test_a_variable_that_depends_on_its_own_past_is_fixed():
    counter = row("n", "Internal", "integer", "0 -> pre n + 1")
    counts, fixed = only([requirement("R", "F n = 2")], [counter]).conjuncts
    assert (fixed.label, fixed.fixed, fixed.sentence) == ("n", True, "n = 0 -> pre n + 1")

    def holds(*values):
        trace = tuple(frozenset([Assignment("n", Fraction(value))]) for value in values)
        return satisfies(trace, [counts.formula, fixed.formula])

    assert holds(0, 1, 2) and not holds(0, 2) and not holds(1, 2)


def test_the_table_gives_roles_and_types():
    rows = [
        row("go", "Input", "boolean"),
        row("n", "Output", "unsigned integer"),
        row("k", "Input", "int32"),
        row("k", "Output", "double", component="other"),
        {"variable_name": "go", "dataType": ["double"], "component_name": "pump"},
    ]
    document = only([requirement("R", "go -> n > k")], rows)
    assert document.notices == []
    assert document.variables == {
        "go": Variable(None, "input"),
        "n": Variable(Domain("int", low=0), "output"),
        "k": Variable(Domain("int"), "input"),
    }


def test_without_a_table_types_are_inferred_and_that_is_said():
    document = only([requirement("R", "a = b"), requirement("S", "b & (x = y)")])
    assert [show(c.formula) for c in document.conjuncts] == ["a <-> b", "b & x = y"]
    assert [notice.code for notice in document.notices] == ["inferred-types"]
    assert document.inputs is None
