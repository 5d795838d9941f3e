"""What users read: blame, traps, lints and tables, on specifications with known answers."""

import json
from math import inf
from pathlib import Path

import pytest

from ltlf_ls.analysis.facts import Alternative
from ltlf_ls.analysis.jobs import ExampleJob, MendJob
from ltlf_ls.engine.budget import Budget, Interrupted
from ltlf_ls.engine.engine import Engine
from ltlf_ls.features.results.check_log import problem_of
from ltlf_ls.features.results.explanations.analyses import Analyses
from ltlf_ls.features.results.explanations.conflict import Explainer
from ltlf_ls.features.results.explanations.example import example_report
from ltlf_ls.features.results.explanations.report import Report, Section, timeline
from ltlf_ls.syntax.document import parse
from tests.analysis.asking import ALL_KINDS, analyses_of, facts_of
from tests.features.results.checked import checked
from tests.specifications import ENDLESS


def read(text):
    return parse(text, "decl" if text.rstrip().endswith("]") and "@" not in text else "ltlf")


def only_insight(text, explain=True):
    [analysis] = analyses_of(read(text), explain).of.values()
    return analysis


@pytest.mark.parametrize(
    ("text", "innocent"),
    [
        ("G(req -> (log & F ack))\nF req\nG !ack", ["log"]),
        ("G(a | b -> c)\nF(a & !c)", ["b"]),
        ("L: G p & G p\nF !p", ["G p"]),  # Either, but not both.
        ("L: G(a & b) & F(a & b)\nF !a", ["b", "F(a & b)"]),
        ("G X F a", ["F a"]),
        ("@fixed G(a -> b)\nF(a & c)\nG !b", ["c"]),
        ("G(a <-> b & c)\nF(a & !b)", []),
        ("G(a -> O(b & c))\nF a\nG !b", ["c"]),
        ("Chain Response[a, b]\nEnd[a]", ["b"]),
    ],
)
def test_blame(text, innocent):
    spans = [span for spans in only_insight(text, False).innocent.values() for span in spans]
    assert [span.of(text) for span in spans] == innocent


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("F ping\nG(ping -> X pong)\nG(pong -> X ping)", "strong-next"),
        ("G F a\nG F !a", "recurrence"),
        ("Existence[a]\nResponse[a, b]\nResponse[b, a]", "endless"),
        ("F a\nG(a -> X b)\nG(b -> Y a & X a)", "strong-next"),
        # A weak next resolves these too, but only by stopping short of the contradiction.
        ("F a\nG(a -> X b)\nG !b", None),
        ("X a\nlast", None),
    ],
)
def test_traps(text, kind):
    trap = only_insight(text).trap
    assert (trap and trap.kind) == kind


def test_the_step_that_set_an_unmet_rule_off_is_named():
    analyses = analyses_of(read("G(a -> F b)\nX(a & X true)\nG !b"))
    analyses.of[0, 1, 2].reason = None  # Traces are shown where there is no argument.
    caption = Explainer(analyses).conflict(1, (0, 1, 2)).sections[0].trace.caption
    assert caption.endswith("ends at step 3 with this one still unmet since step 2.")


def test_fixed_conjuncts_that_clash_are_weakened_but_never_disabled():
    analyses = analyses_of(read("@fixed a U b\n@fixed G !b\nF c"))
    assert [found.text for found in analyses.of[0, 1].suggestions] == ["a W b"]
    assert analyses.repairs == []


def test_smallest_repairs_among_a_billion_cores():
    """Each link of a chain from p0 to p30 is there twice."""
    links = "".join(f"G(p{n} -> p{n + 1})\nG(p{n} -> p{n + 1} & q)\n" for n in range(30))
    problem = problem_of(read(f"{links}p0\np0 & p0\n!p30\nG !p30\nG !p30"))
    repairs = [fact.removed for fact in facts_of(MendJob(problem, (), None, (), inf), Alternative)]
    assert len(repairs) == 5
    assert all(first % 2 == 0 and second == first + 1 for first, second in repairs)


def test_what_time_cut_short_is_not_claimed():
    document = read(f"A: G X p\n{ENDLESS}")
    analyses = Analyses(document, [(0,)])
    job = MendJob(problem_of(document), ((0,),), None, ((0,),), 0.5)
    with pytest.raises(Interrupted):
        for fact in job.run(Engine(), Budget()):
            analyses.add(fact)
    assert {found.consistent for found in analyses.of[0,].suggestions} <= {None}
    assert analyses.repairs == []
    [section] = Explainer(analyses).repairs(fallback=(0,))
    assert section.heading == "A repair"


def test_cancelling_stops_a_job():
    budget = Budget()
    problem = problem_of(read("G(a & b)\nF !a"))
    facts = MendJob(problem, ((0, 1),), None, ((0, 1),), inf).run(Engine(), budget)
    next(facts)
    budget.cancel()
    with pytest.raises(Interrupted):
        next(facts)


def test_deep_nesting():
    deep = "!" * 4990
    text = f"G({deep}(log & X ok))"
    analysis = only_insight(text)
    assert [span.of(text) for span in analysis.innocent[0]] == ["log", "ok"]
    assert analysis.suggestions[0].text == text.replace("X", "WX")
    assert analysis.trap.kind == "strong-next"
    assert lints(f"G({deep}a)\nF a") == ["Redundant: line 2 follows from line 1."]


def lints(text, kinds=ALL_KINDS):
    document = read(text)
    found = checked(document.text, lints=kinds, language=document.language).outcomes["lint"]
    assert not found.unfinished
    return [diagnostic.message for diagnostic in found.marks(editor=False)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "A: G(req -> F ack)\nB: G !ack",
            "The trigger 'req' of A can never happen, because of that rule itself together with B.",
        ),
        ("A: G(a -> X a)", "The trigger 'a' of A can never happen, because of that rule itself."),
        (
            "A: G(req -> F ack)\n@fixed B: G !req",
            "The trigger 'req' of A can never happen, because of B.",
        ),
        ("A: F p\nB: G p", "Redundant: A follows from B."),
        ("A: G p\nB: G p", "Redundant: B follows from A."),
        ("A: G(p -> F p)\nB: G !p", "Always true: every trace satisfies A."),
        (
            "Response[a, b]\nAbsence[b]\nResponse[a, c]",
            "The activity 'a' can never happen, because of Response[a, b] on line 1 and"
            " Absence[b] on line 2.",
        ),
        (
            "Absence[a]\nResponse[a, b]",
            "The trigger 'a' of Response[a, b] on line 2 can never happen, because of"
            " Absence[a] on line 1.",
        ),
    ],
)
def test_one_lint_for_one_fault(text, message):
    assert lints(text) == [message]


@pytest.mark.parametrize("text", ["", "G(a -> false)\nF b", "G p\n@fixed F q\n@fixed G q"])
def test_no_lint(text):
    assert lints(text) == []


def test_a_lint_that_is_off_does_not_come_back_as_another():
    assert lints("p | !p\nG q", {"redundant", "vacuous"}) == []


def test_an_example_of_rules_without_triggers_is_not_empty():
    example = facts_of(ExampleJob(problem_of(read("G !(a & b)")), None, inf))[-1]
    assert sorted(map(sorted, example.runs[0].trace)) == [["a"], ["b"]]


def test_a_long_table_is_folded_and_names_stay_in_line():
    trace = (frozenset(["駅"]), *[frozenset()] * 40, frozenset(["a\x1b"]))
    section = Section("", [], timeline(trace, ["駅"], 40, "Caption."))
    assert list(Report("Title", [section]).lines())[-4:] == [
        "    step   1  2-40  41  42",
        "    駅     x     .   .   .",
        "    a\\x1b  .     .   .   x",
        "                     ^",
    ]


def spec(name):
    text = (Path(__file__).parents[3] / "specs" / name).read_text(encoding="utf-8")
    return parse(text, name.rpartition(".")[2])


def page(analyses):
    [core] = analyses.of
    return " ".join(" ".join(Explainer(analyses).report(1, core).lines()).split())


@pytest.mark.parametrize("name", ["trap-no-next.ltlf", "trap-kind.decl"])
def test_a_weak_next_is_advised_only_where_a_next_is_written(name):
    analyses = analyses_of(spec(name))
    assert [analysis.trap.kind for analysis in analyses.of.values()] == ["endless"]
    assert "something is still owed" in page(analyses) and "WX" not in page(analyses)


@pytest.mark.parametrize(
    "text", ["F a\nChainResponse(a, b)\nChainResponse(b, a)", "G F[0..] a\nG F[0..] !a"]
)
def test_a_trap_does_not_name_an_operator_that_is_not_written(text):
    assert only_insight(text).trap.kind == "endless"


def test_a_counter_that_cannot_go_round_is_no_trap():
    assert only_insight("@var n: 0..3\nG(n > prev(n, -1))\nX[4] true").trap is None


def test_the_step_at_which_a_member_breaks_takes_the_fixed_conjuncts_as_given():
    [analysis] = analyses_of(spec("step-fixed.ltlf")).of.values()
    assert (analysis.breaches[1].step, analysis.breaches[1].by_fixed) == (0, True)


def test_the_sentence_above_a_requirement_is_shown_once_with_its_formula():
    text = page(analyses_of(read("# It shall ring.\nRing: F bell\nG !bell")))
    assert text.count("It shall ring.") == 1 and "Ring: F bell “It shall ring.”" in text


SOON = "@define soon(a, b) = G(a -> F(b & log))\n"
ROBOTS = "@const Rs = {r1, r2}\n"


@pytest.mark.parametrize(
    ("text", "innocent"),
    [
        (f"{SOON}soon(p, q)\nF p\nG !q", ["log"]),
        (f"{SOON}soon(p, q)\nF p\nG !log", ["q"]),
        # The same text is guilty in another member.
        ("@define d(a) = a & F x\nA: d(p)\nB: d(q) -> G !p\nq", []),
        (f"{ROBOTS}A: forall r in Rs: G(a[r] & b[r])\nF !a[r2]", ["b[r]"]),
    ],
)
def test_shared_text_is_innocent_only_if_all_its_uses_are(text, innocent):
    spans = [span for spans in only_insight(text, False).innocent.values() for span in spans]
    assert [span.of(text) for span in spans] == innocent


def test_the_guilty_case_of_a_quantifier_is_named():
    text = page(analyses_of(read(f"{ROBOTS}A: forall r in Rs: G a[r]\nB: F(!a[r2])")))
    assert "It matters only for r = r2." in text


def test_a_timeline_has_a_row_for_each_variable():
    text = "@var mode: {off, on}\nmode = off\nX(mode = on & 2 * x = 7 & go)"
    example = facts_of(ExampleJob(problem_of(read(text)), None, inf))[-1]
    report = example_report(read(text), example)
    rows = [line.split() for line in report.lines()][-3:]
    assert [row[::2] for row in rows] == [["go", "x"], ["mode", "on"], ["x", "3.5"]]
    trace = json.loads(json.dumps(report.as_data()))["sections"][0]["trace"]
    assert (trace["atoms"], trace["variables"]) == (["go"], ["mode", "x"])
    assert trace["values"][1] == {"mode": "on", "x": "3.5"}
