"""What users read: blame, traps, lints and tables, on specifications with known answers."""

from math import inf

import pytest

from ltlf_ls.analysis.facts import Alternative, Linted
from ltlf_ls.analysis.jobs import ExampleJob, MendJob
from ltlf_ls.engine.budget import Budget, Interrupted
from ltlf_ls.engine.engine import Engine
from ltlf_ls.features.results.check_log import problem_of
from ltlf_ls.features.results.explanations.analyses import Analyses
from ltlf_ls.features.results.explanations.conflict import Explainer
from ltlf_ls.features.results.explanations.report import Report, Section, timeline
from ltlf_ls.features.results.lints import lint_diagnostics
from ltlf_ls.syntax.document import parse
from tests.analysis.asking import ALL_KINDS, analyses_of, facts_of, lint
from tests.specifications import ENDLESS


def read(text):
    return parse(text, "decl" if text.rstrip().endswith("]") else "ltlf")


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
    facts = lint(problem_of(document), kinds)
    assert isinstance(facts[-1], Linted)
    return [diagnostic.message for diagnostic in lint_diagnostics(document, facts)]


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
    assert sorted(map(sorted, example.trace)) == [["a"], ["b"]]


def test_a_long_table_is_folded_and_names_stay_in_line():
    trace = (frozenset(["駅"]), *[frozenset()] * 40, frozenset(["a\x1b"]))
    section = Section("", [], timeline(trace, ["駅"], 40, "Caption."))
    assert list(Report("Title", [section]).lines())[-4:] == [
        "    step   1  2-40  41  42",
        "    駅     x     .   .   .",
        "    a\\x1b  .     .   .   x",
        "                     ^",
    ]
