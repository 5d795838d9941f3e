"""Each thing that is said to be free or demanded, on files where the answer is plain."""

from itertools import count

import pytest

from ltlf_ls.analysis.freedom import search
from ltlf_ls.analysis.freedom.demands import INSTEAD
from ltlf_ls.analysis.freedom.facts import Push
from ltlf_ls.analysis.freedom.job import FreedomJob
from ltlf_ls.analysis.freedom.pushes import obstacles
from ltlf_ls.analysis.freedom.rays import Rays
from ltlf_ls.analysis.lints.sampler import Sampler
from ltlf_ls.cli.reports.freedom import freedom_fields
from ltlf_ls.engine.budget import Interrupted
from ltlf_ls.engine.protocol import Problem
from ltlf_ls.features.results.questions.freedom import Freedom
from ltlf_ls.logic.formula import TRUE, Domain, subformulas
from ltlf_ls.logic.terms import allows
from ltlf_ls.logic.trace import values_at
from ltlf_ls.syntax.document import parse
from ltlf_ls.worker.wire import Ended
from tests.analysis.freedom.asking import changes, free, freedom_of, its_turn
from tests.features.results.checked import facts_of, finish

NUMBERS = "@input p, q\n@input i: real\n@output x: real\n@output y: real\n"
MODE = "@input p, q\n@output lamp\n@output m: {a, b, c}\n"


@pytest.mark.parametrize(
    ("rules", "kinds"),
    [
        ("G(p -> o)", "never-forbidden"),
        ("G(p -> !o)", "never-demanded"),
        ("G(p <-> o)", ""),
        ("F p", "never-forbidden never-demanded"),
        ("G(o -> X !o | X o | last)", "never-forbidden never-demanded"),
        ("G p\nG(o -> p)\nF o", "never-forbidden"),  # Only the other rule makes it harmless.
        ("G(p -> o)\n@off G !o", "never-forbidden"),
        ("G(p -> o)\n@fixed G(o -> p)", ""),
        ("@output x: int\nG(x = (if o then 1 else 0))", ""),
    ],
)
def test_a_boolean(rules, kinds):
    found = free(freedom_of(f"@input p\n@output o\n{rules}"))
    assert {kind for name, kind in found if name == "o"} == set(kinds.split())


def test_an_output_need_not_be_declared_and_an_input_is_none():
    assert free(freedom_of("@input p\nG(p -> o)")) == {("o", "never-forbidden")}
    assert free(freedom_of("@var m: {a, b}\nG(p -> o)")) == set()


@pytest.mark.parametrize(
    ("rules", "ways"),
    [
        ("G(p -> x <= 30)", "above below"),
        ("G(x <= 30)", "below"),
        ("G(x > 30)", "above"),
        ("G(x != 30)", "above below"),
        ("G(x in {1, 2})", ""),
        ("G !(x in {1, 2})", "above below"),
        ("G(x = i)", ""),
        ("G(y in {1, 2})\nG(y < 3 -> x <= 5)", "below"),
        ("G(y = 1)\nG(y < 3 -> x <= 5)", "below"),
        ("G(x <= i + 1000000000)", "below"),
        ("G(x = y)", "above below"),
        ("G(x = y)\nG(y <= 5)", "below"),
        ("G(x + y = 0)\nG(y <= 5)", "above"),
        ("G(x - y = 0)\nG(-y <= 5)", "above"),
        ("G(-2 * x <= 5)", "above"),
        ("G(x * -2 <= 5)", "above"),
        ("G(x / -2 <= 5)", "above"),
        ("G(abs(x) <= 5)", ""),
        ("G(abs(x) >= 5)", "above below"),
        ("G(min(x, 7) <= 5)", "below"),
        ("G(min(x, 3) <= 5)", "above below"),
        ("G(max(3, x, i) <= 5)", "below"),
        ("G(max(x, 7) = 7)", "below"),
        ("G((if p then x else 0) <= 5)\nG p", "below"),
        ("G((if x > 9 then 1 else 0) = 0)", "below"),
        ("G(x <= prev(x, 0) + 1)", "below"),
        ("G(x = prev(x, x))", "above below"),
        ("G(x > 5 -> x > 10000000000)", "above below"),
    ],
)
def test_a_number(rules, ways):
    freedom = freedom_of(NUMBERS + rules)
    up, down = freedom.leeways_of("x")
    assert (up.free, down.free) == ("above" in ways, "below" in ways)


def test_a_type_bounds_a_number():
    freedom = freedom_of("@output x: 0..9\n@output y: int\n@output z: int\nG(y <= x)")
    both = {("z", "unbounded-above"), ("z", "unbounded-below")}
    assert (free(freedom), free(freedom, None)) == ({("y", "unbounded-below"), *both}, set())


@pytest.mark.parametrize(("low", "high"), [(3, None), (None, 3)])
def test_a_type_with_one_end_leaves_the_other_way_open(low, high):
    domain = Domain("int", low, high)
    job = FreedomJob(Problem((TRUE,), inputs=frozenset()), {"x": domain}, {}, 60, 60)
    up, down = (trace for _, trace in facts_of(job))
    assert (up is not None, down is not None) == (high is None, low is None)
    assert all(allows(domain, values_at(step)["x"]) for step in up or down)


@pytest.mark.parametrize("rule", ["G(y = x * x)", "G(y = floor(x))", "G(y = 1 / x)"])
def test_nonlinear_growth_is_not_taken_for_a_bound(rule):
    freedom = freedom_of(f"{NUMBERS}@output z: real\nG(z <= 5)\n{rule}")
    assert [each.free for each in freedom.leeways_of("x")] == [None, None]
    assert [each.free for each in freedom.leeways_of("z")] == [False, True]


def test_a_ray_counts_only_once_the_evaluator_has_seen_it_far_out(monkeypatch):
    monkeypatch.setattr(Rays, "far_out", lambda _, conjunct: conjunct)
    up, _ = freedom_of("@output x: real\nG(x <= 30)").leeways_of("x")
    assert up.free is None


@pytest.mark.parametrize(
    ("rule", "limits"),
    [
        ("x <= i", "above"),
        ("i < x", "below"),
        ("x >= i", "below"),
        ("i > x", "above"),
        ("x = i", "above below"),
        ("i - x <= 5", "below"),
        ("-x <= 5", "below"),
        ("-2 * x <= 5", "below"),
        ("x * 0.5 <= 5", "above"),
        ("x / -2 <= 5", "below"),
        ("2 / x <= 5", "above below"),
        ("x * i <= 5", "above below"),
        ("abs(x) <= 5", "above below"),
        ("max(x, i) + 1 <= 5", "above"),
        ("(if p then x else 0) <= 5", "above"),
        ("(if x > 0 then 1 else 0) <= i", "above below"),
        ("x > 5 -> p", "above"),
    ],
)
def test_which_way_a_rule_limits_a_number(rule, limits):
    found = obstacles([parse(f"{NUMBERS}G({rule})").enabled[0].formula])
    assert (Push("x", 1) in found, Push("x", -1) in found) == ("above" in limits, "below" in limits)


@pytest.mark.parametrize(
    ("rules", "asked"),
    [
        ("R: G(m = a & p -> X m = b)", "ab"),
        ("R: G(p -> F m = b)", "ab cb"),
        ("R: F m = b", "ab cb"),
        ("R: m = b", ""),
        ("R: X m = b", "ab cb"),
        ("R: G(p -> F m = b)\nG(rose(m = b) -> X m = b)", "ab cb"),  # It never lasts one step.
        ("R: G(m = a & p -> X m in {b, c})", "ab ac"),
        ("R: G(m = a -> WX m in {a, b})", ""),
        ("R: G(m = b & p -> WX m = b)", ""),
        ("R: G(m = a & X m = b -> X X m = b)", ""),
        ("R: G(prev(m, a) = b -> m = b)", ""),
        ("R: G(prev(m, a) = a & p -> m = b)", "ab"),
        ("R: G(p -> prev(m, b) = b)", ""),
        ("R: G(p -> X m != a)", ""),
        ("R: G(p -> X(m != a & m != c))", "ab cb"),
        ("R: G(p -> X !(m != b))", "ab cb"),
        ("R: G(m = c -> Y m = b)", ""),
        ("R: G(p -> Y m = b)", ""),
        ("R: G(m != b -> !lamp)", ""),
        ("R: G(m != b -> p)", "ab cb"),
        ("R: G(lamp -> m = b)", "ab cb"),
        ("R: G(lamp -> X m = b)\nG(lamp -> m = b & !Y lamp)", ""),
        ("R: G(lamp <-> m = b)", ""),
        ("R: G(m = b <-> lamp)", ""),
        ("R: G(m = b <-> p)", "ab cb"),
        ("R: G(m = b <-> Y lamp)", "ab cb"),
        ("R: G(m = (if p then b else prev(m, a)))", "ab"),
        ("R: G((if m = b then 1 else 0) >= (if lamp then 1 else 0))", ""),
        ("R: G(p -> rose(m = b))", "ab cb"),
        ("R: Response(p, m = b)", "ab cb"),
        ("R: Response(m != b, lamp)", ""),
        ("R: G((if p then m else b) = b)", "ab cb"),
        ("R: G(m != b & p -> X m != a)", ""),
        ("R: G((p -> X m = b) & (q -> X m != c))", "ab cb"),
        ("R: G(p -> X m = b)\nG(m = a -> !p)", "cb"),  # The others keep it from being set off.
        ("@input wanted: {a, b, c}\nR: G(m = wanted)", "ab ac ba bc ca cb"),
        ("R: G(m = a & H[0..20] p & Y[20] true -> X m = b)", "ab"),  # No short trace has it.
    ],
)
def test_which_changes_a_rule_asks_for(rules, asked):
    labelled = rules.replace("\nG", "\nOther: G")
    found = changes(freedom_of(MODE + labelled))
    assert {change for change, labels in found.items() if "R" in labels} == set(asked.split())


def test_a_file_with_no_roles_has_modes_too():
    found = changes(freedom_of("@var m: {a, b}\nR: G(m = b <-> p)\nS: G(m = b -> WX m = b)"))
    assert found == {"ab": "R"}


def test_a_short_trace_counts_only_once_it_is_replayed(monkeypatch):
    sample = Sampler.sample
    monkeypatch.setattr(Sampler, "sample", lambda s, goal, _, budget: sample(s, goal, [], budget))
    with pytest.raises(AssertionError, match="does not satisfy"):
        freedom_of("@output m: {a, b}\nG m = a")


MIXED = MODE + (
    "@output x: real\nR: G(m = a & p -> X m = b)\nG(m = c -> WX m = c)\n"
    "G(p <-> lamp)\nG(x <= 3)\nS: G(q -> X m = b)\n"
)


def only_true_claims(fields, truth):
    """Also that nothing is lost: what is not claimed is listed as unsettled."""
    left = fields["unsettled"]
    assert all(each in truth["free"] for each in fields["free"])
    assert all(each in [*fields["free"], *left["free"]] for each in truth["free"])
    true, said, unsettled = (
        {(each["from"], each["to"]): set(each["demanded_by"]) for each in it["transitions"]}
        for it in (truth, fields, left)
    )
    assert true.keys() <= {*said, *unsettled}
    for change, rules in said.items():
        assert rules == true[change] or (set() < rules < true[change] and change in unsettled)


def test_a_search_that_is_cut_short_claims_only_what_it_proved():
    findings = its_turn(MIXED)
    facts, truth = facts_of(findings.job(60)), freedom_fields(finish(findings))
    assert truth["unsettled"] == {"free": [], "transitions": []}
    for done in range(len(facts)):
        cut = findings.told([*facts[:done], Ended("timeout")])
        only_true_claims(freedom_fields(cut), truth)
    assert Freedom.among(findings.told([Ended("timeout")])).open_questions == 10


@pytest.mark.parametrize("start", range(3))
def test_a_question_that_is_too_hard_is_left_open_and_the_others_go_on(monkeypatch, start):
    findings, calls, sample = its_turn(MIXED), count(start), Sampler.sample
    truth = freedom_fields(finish(findings))

    def tiring(*arguments):
        if next(calls) % 3 == 0:
            raise Interrupted("timeout")
        return sample(*arguments)

    monkeypatch.setattr(search.Sampler, "sample", tiring)
    fields = freedom_fields(finish(findings))
    only_true_claims(fields, truth)
    assert fields["transitions"]
    assert fields["unsettled"] != truth["unsettled"]


def test_no_rule_is_named_on_a_question_that_was_left_open(monkeypatch):
    findings, meeting = its_turn(MIXED), search._Traces.meeting

    def only_changes(traces, goal, *suspects):
        hard = {INSTEAD, search._PUSHED}.intersection(subformulas([goal]))
        return None if hard else meeting(traces, goal, *suspects)

    monkeypatch.setattr(search._Traces, "meeting", only_changes)
    freedom = Freedom.among(finish(findings))
    assert [(each.free, each.obstacles) for each in freedom.leeways_of("lamp")] == [(None, [])] * 2
    first = freedom.transitions["m"][0]
    assert (first.possible, first.state) == (True, "unsettled")


def test_the_answers_do_not_depend_on_short_traces(monkeypatch):
    findings = its_turn(MIXED)
    truth = freedom_fields(finish(findings))
    monkeypatch.setattr(Sampler, "sample", lambda *_: None)
    assert freedom_fields(finish(findings)) == truth
