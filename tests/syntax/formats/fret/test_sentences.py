"""What only the sentence says: the unit of a duration, and which part is the scope."""

from fractions import Fraction

import pytest

from ltlf_ls import check_text
from ltlf_ls.syntax.components import read_components
from ltlf_ls.syntax.formats.fret.durations import read_step, step_text
from ltlf_ls.syntax.writing.convert import convert
from ltlf_ls.syntax.writing.printer import show
from tests.syntax.formats.fret.exports import MIXED, only, requirement


def timed(timing, formula, step, response="p"):
    sentence = f"The pump shall {timing} satisfy {response}"
    return only([requirement("R", formula, sentence)], step=step and read_step(step))


@pytest.mark.parametrize(
    ("timing", "formula", "step", "meaning"),
    [
        ("within 2 seconds", "(F[0,2] p) | (F[0,1] LAST)", "100ms", "F[0..20] p | F[0..19] last"),
        ("within 2 seconds", "(F[<=2] p) | (F[<2] LAST)", "2s", "F[0..1] p | F[0..0] last"),
        ("within 0.5 sec", "(F[<=0.5] p) | (F[<0.5] LAST)", "0.1s", "F[0..5] p | F[0..4] last"),
        ("after 1 Minute", "(G[<=1] !p) & (F[<=1+1] p)", "10s", "G[0..6] !p & F[0..7] p"),
        ("for 300 microseconds", "G[0,300] p", "100us", "G[0..3] p"),
        ("for 1 hour", "G[0,1] p", "1min", "G[0..60] p"),
        ("for 1e2 milliseconds", "G[0,1] p", "10ms", "G[0..10] p"),
        ("for 3 ticks", "G[0,3] p", "10ms", "G[0..3] p"),
        ("for 3 seconds", "G[0,3] p", None, "G[0..3] p"),
    ],
)
def test_a_duration_is_counted_in_steps(timing, formula, step, meaning):
    [conjunct] = timed(timing, formula, step).conjuncts
    assert show(conjunct.formula) == meaning


def test_the_count_of_a_predicate_is_no_duration():
    formula = "F[0,{}] ((G[0,7] p) & (G[0,6] (! LAST)))"
    [conjunct] = timed("within 2 seconds", formula.format(2), "500ms", "persists(7, p)").conjuncts
    assert conjunct.text == show(conjunct.formula) == "F[0..4](G[0..7] p & G[0..6] !last)"
    unclear = timed("within 5 seconds", formula.format(5), "500ms", "persists(7, p)")
    assert [notice.code for notice in unclear.notices] == ["duration"]


@pytest.mark.parametrize("step", [None, "300ms"])
def test_a_duration_that_is_no_whole_number_of_steps(step):
    [notice] = timed("within 0.5 seconds", "F[<=0.5] p", step).notices
    assert (notice.severity, notice.code) == ("error", "duration")
    assert "0.5 seconds is no whole number of steps" in notice.message
    assert "--step 500ms" in notice.message


def test_the_advised_step_fits_every_duration():
    [(_, document)] = read_components(MIXED, step=read_step("30ms"))
    assert ["--step 50ms" in n.message for n in document.notices if n.code == "duration"] == [
        True
    ] * 2


def test_mixed_units_warn_until_there_is_a_step():
    [warning] = [p for p in check_text(MIXED).problems if p.severity == "warning"]
    assert warning.code == "mixed-units"
    assert "--step 50ms" in warning.message
    assert [p for p in check_text(MIXED, step="50ms").problems if p.severity == "warning"] == []
    [(_, document)] = read_components(MIXED, step=Fraction(1, 100))
    assert "# One step is 10ms.\n" in convert(document, "default")


@pytest.mark.parametrize("step", ["10", "0ms", "-1s", "ms", "1 fortnight", 10])
def test_a_bad_step(step):
    with pytest.raises(ValueError, match="step must be a duration"):
        check_text(MIXED, step=step)


@pytest.mark.parametrize("step", ["1h", "90s", "2min", "1500ms", "20us", "0.5us"])
def test_a_step_is_written_as_it_is_read(step):
    assert step_text(read_step(step)) == step


def scoped(scope, response, formula):
    sentence = f"while {scope} the pump shall always satisfy {response}"
    places = {"scopeTextRange": [0, len(scope) + 5], "scope_mode_ft": scope}
    return only([requirement("R", formula, sentence, scope={"type": "in"}, **places)])


@pytest.mark.parametrize(
    ("scope", "meaning"),
    [
        ("persisted(2, m)", "H[0..2] m"),
        ("persisted(1, 2, m)", "H[1..2] m"),
        ("occurred(2, m)", "O[0..2] m"),
        ("prevOcc(m, n)", "Y(!m S (m & n))"),
    ],
)
def test_a_scope_looks_back_without_a_limit(scope, meaning):
    [conjunct] = scoped(scope, "p", f"LAST V ({scope} -> p)").conjuncts
    assert show(conjunct.formula) == f"G({meaning} -> p)"


def test_a_response_looks_back_only_to_the_start_of_the_scope():
    formula = "LAST V (persisted(2,m) -> occurred(3,p))"
    [conjunct] = scoped("persisted(2, m)", "occurred(3, p)", formula).conjuncts
    start = "H[0..2] m & Z !H[0..2] m"
    assert show(conjunct.formula) == f"G(H[0..2] m -> (!({start}) S[0..3] p))"
    assert not scoped("occurred(3, p)", "q & occurred(3, p)", formula).valid


@pytest.mark.parametrize(
    ("sentence", "formula", "warns"),
    [("~p", "p", True), ("~p", "~p", False), ('"a~b"', "_DQT_a_TLD_b_DQT_", False)],
)
def test_a_tilde_that_fret_dropped(sentence, formula, warns):
    document = only([requirement("R", formula, f"The pump shall satisfy {sentence}")])
    assert ("unformalized" in [notice.code for notice in document.notices]) == warns
