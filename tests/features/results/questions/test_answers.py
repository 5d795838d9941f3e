"""From a text to answers, diagnostics, reports and fixes."""

from math import inf

import pytest

from ltlf_ls.analysis.dead_ends import tuning
from ltlf_ls.analysis.dead_ends.facts import DeadEnd, Searched
from ltlf_ls.features.results.check_log import problem_of
from ltlf_ls.features.results.questions.answers import Answers
from ltlf_ls.features.results.questions.diagnostics import question_diagnostics
from ltlf_ls.features.results.questions.messages import situation
from ltlf_ls.features.results.questions.topics import all_topics, mendable_topics
from ltlf_ls.features.results.shown_answers import ShownAnswers
from ltlf_ls.logic.evaluate import satisfies
from ltlf_ls.logic.formula import TRUE
from ltlf_ls.syntax.document import parse
from ltlf_ls.syntax.model import apply_edits
from tests.analysis.asking import facts_of
from tests.engine.running import run

DOOR = """Shut: G(locked -> !open)
Escape: G(fire -> F[0..2] open)
Entry: G(badge -> F open)
Lockdown: G(intruder -> G locked)
"""
VALVE = "@input heat, leak\nOpen: G(heat -> valve)\nShut: G(leak -> !valve)\n"
MOTOR = "@input start, stop\nRun: G(start -> G[0..3] motor)\nHalt: G(stop -> !motor)\n"
FAN = """@input t: real
@output fan: {off, low, high}
Cool: G(t > 30 -> fan = high)
Mild: G(t > 20 & t < 40 -> fan = low)
"""


def answered(text):
    document = parse(text)
    assert document.valid, document.notices
    answers, repair = Answers.of(document).started(), run(problem_of(document)).repair
    assert not repair.removed
    return answers.updated(facts_of(answers.job(repair.witness, None, inf))).stopped()


def worked_out(topic, explain=True):
    for fact in facts_of(job) if (job := topic.job(inf, explain)) else ():
        topic.add(fact)
    return topic


def messages(text):
    return [(found.code, found.message) for found in question_diagnostics(answered(text))]


def test_each_question_gets_its_evidence():
    answers = answered(
        f"{DOOR}@scenario F fire\n@scenario F(intruder & fire)\n"
        "@assert G(intruder -> !open)\n@assert G(fire -> open)\n"
    )
    possible, impossible, proved, unproved = answers.checks
    assert [answer.holds for answer in answers.checks] == [True, False, True, False]
    assert (impossible.cores, proved.cores) == (((0, 1, 3),), ((0, 3),))
    for answer, length in ((possible, 1), (unproved, 2)):
        assert satisfies(answer.trace, [*problem_of(answers.document).conjuncts, answer.goal])
        assert len(answer.trace) == length
    assert (answers.failed, answers.undecided, answers.dead_end_search) == (2, 0, None)


@pytest.mark.parametrize(
    ("text", "ending"),
    [
        ("G a\n@scenario S: F(b & !b)", "it can never hold, whatever the conjuncts."),
        ("@fixed A: G a\nG b\n@scenario S: F !a", "A forbids it."),
        ("@fixed G(a -> b)\nA: G a\n@scenario S: F !b", "A forbids it, given the fixed conjuncts."),
        (
            "@var x: 0..3\n@scenario S: F(x = 1 & x = 2)",
            "it can never hold, whatever the conjuncts.",
        ),
        ("A: G a\nB: G(a & b)\n@scenario S: F !a", "A forbids it; so does B."),
    ],
)
def test_what_forbids_a_scenario(text, ending):
    assert messages(text) == [("impossible", f"The scenario S is impossible: {ending}")]


def test_a_question_that_was_not_reached_is_undecided_and_says_so():
    answers = Answers.of(parse("G a\n@assert F b")).started()
    assert question_diagnostics(answers) == []
    (found,) = question_diagnostics(answers.stopped())
    assert (found.severity, found.message) == (
        "warning",
        "The assertion on line 2 was not decided.",
    )


def test_a_dead_end_is_linked_and_can_be_shown_on_each_member():
    answers = answered(VALVE)
    (one,), both = question_diagnostics(answers), question_diagnostics(answers, each_member=True)
    assert one.message == (
        "Dead end 1: When heat and leak hold at step 1, Open cannot hold together with Shut."
    )
    assert [(d.span, d.related[0][0]) for d in both] == [
        (one.span, both[1].span),
        (both[1].span, one.span),
    ]


def test_a_conjunct_in_many_dead_ends_carries_only_a_few():
    answers = answered("@input a, b\nG(a -> x)\n" + "G(b -> !x)\n" * 8)
    spans = [found.span for found in question_diagnostics(answers, each_member=True)]
    assert (len(answers.dead_ends), len(set(spans)), spans.count(spans[0])) == (8, 9, 3)


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ([{}] * 7, "in a run that lasts 7 steps"),
        ([{"a": False}], "when a does not hold at step 1"),
        ([{"a": True}, {}, {"m": "on"}], "when a holds at step 1, and m is on at step 3"),
        ([{"a": True}] * 3 + [{}], "when a holds at steps 1 to 3, and the run lasts 4 steps"),
    ],
)
def test_inputs_in_words(inputs, words):
    assert situation(tuple(inputs)) == words


def test_a_smaller_set_replaces_one_that_contains_it_in_any_order():
    large, small = DeadEnd((0, 1), ({},), TRUE), DeadEnd((1,), ({}, {}), TRUE)
    answers = Answers.of(parse(VALVE)).started()
    assert answers.dead_end_search == 0
    for events in ([large, small], [small, large]):
        assert answers.updated(events).dead_ends == (small,)
    assert answers.updated([Searched(3)]).dead_end_search == 3


@pytest.mark.parametrize(
    ("text", "assumption"),
    [
        (VALVE, "G !(heat & leak)"),
        (VALVE.replace("\n", "\r\n").strip(), "G !(heat & leak)"),
        (MOTOR, "G !(start & F[0..3] stop)"),
        (MOTOR.replace("G[0..3]", "G"), "G !(start & F stop)"),
        ("@input a, b\nG(a -> G[1..2] !x)\nG(b -> F[0..3] x)\n", "G !(a & F[1..2] b)"),
        (FAN, "G !(t > 30 & t < 40)"),
        ("@input mute\n!alarm\nG(mute -> alarm)\n", "!mute"),
    ],
)
def test_every_fix_removes_the_dead_end(text, assumption):
    (topic,) = mendable_topics(answered(text))
    fixes = [offer.fix for offer in worked_out(topic, explain=False).offers()]
    assumed = [fix.edits[0].text.strip() for fix in fixes if fix.title.startswith("Assume")]
    assert [parse(f"@var t: real\n{line}").fixed[0].formula for line in assumed] == [
        parse(f"@var t: real\n{assumption}").enabled[0].formula
    ]
    assert sum(fix.title.startswith("Disable") for fix in fixes) == 2
    for fix in fixes:
        mended = answered(apply_edits(text, fix.edits))
        assert (mended.dead_ends, mended.dead_end_search) == ((), "complete"), fix.title


def test_an_exception_gives_one_rule_priority():
    (topic,) = mendable_topics(answered(VALVE))
    best = worked_out(topic).offers()[0].fix
    assert "unless leak" in best.title
    assert "G(heat & !leak -> valve)" in apply_edits(VALVE, best.edits)


def test_every_fix_makes_the_scenario_possible():
    text = f"{DOOR}@scenario Drill: F(intruder & fire)\n"
    (topic,) = mendable_topics(answered(text))
    offers = worked_out(topic, explain=False).offers()
    assert len(offers) > 3
    for fix, *_ in offers:
        assert fix.title.endswith("(makes Drill possible)")
        assert answered(apply_edits(text, fix.edits)).checks[0].holds


def test_reports_show_the_trace_the_premises_and_the_inputs():
    text = f"{MOTOR}@fixed G !(start & stop)\n@scenario F start\n@assert G(stop -> !motor)\n"
    scenario, assertion, dead_end = (worked_out(t).report() for t in all_topics(answered(text)))
    assert "start" in scenario.sections[0].trace.steps[0]
    assert any(section.heading.startswith("Halt") for section in assertion.sections)
    inputs = dead_end.sections[0].trace
    assert (inputs.steps, inputs.free) == ([["start"], ["stop"]], [["stop"], ["start"]])
    assert dead_end.sections[-1].heading == "Assume it away"


def test_a_type_that_settles_a_question_is_named():
    text = "@var x, y: 0..3\nG a\n@scenario S: F(x = 7 & y = 1)\n@assert T: G x <= 3\n"
    assert [topic.report().title for topic in all_topics(answered(text))] == [
        "The scenario S is impossible, since x is a whole number from 0 up to 3",
        "The assertion T holds on every trace, since x is a whole number from 0 up to 3",
    ]


def test_a_proof_names_the_fixed_conjuncts_and_the_types_that_it_needs():
    text = "@var x: 0..3\n@fixed Low: G x < 2\n@fixed G b\nA: G o\n@assert G(x <= 1 & o)\n"
    (topic,) = all_topics(answered(text))
    assert worked_out(topic).report().sections[-1].paragraphs == [
        "Taken as given (@fixed): Low.",
        "Taken as given: x is a whole number from 0 up to 3.",
    ]


def test_a_terminal_numbers_dead_ends_as_an_editor_does_however_late_they_come():
    long, short = DeadEnd((0,), ({}, {}), TRUE), DeadEnd((1,), ({},), TRUE)
    shown, answers = ShownAnswers(), Answers.of(parse(VALVE)).started().updated([long])
    assert shown.news(answers) == []
    answers = answers.updated([short]).stopped()
    assert shown.news(answers) == question_diagnostics(answers) != []
    assert shown.news(answers) == []


@pytest.mark.parametrize("more", ["", " & temp < 75"])
def test_an_assumption_has_ranges_in_place_of_sample_values(more):
    (topic,) = mendable_topics(
        answered(
            "@input level: 0..100\n@input temp: real\n@output target: 0..80\n"
            f"G(level < 5 -> !heater)\nG(temp < target{more} -> heater)\n"
        )
    )
    assert (
        worked_out(topic).report().sections[-1].paragraphs[-1] == "@fixed G !(level < 5 & temp < 0)"
    )


def test_no_edit_is_offered_unproved_once_the_effort_is_spent(monkeypatch):
    monkeypatch.setattr(tuning, "FIX_SECONDS", 0)
    monkeypatch.setattr(tuning, "FIX_FACTOR", 0)
    (topic,) = mendable_topics(answered(VALVE))
    assert all(offer.fix.title.startswith("Disable") for offer in worked_out(topic).offers())
    assert (
        "Time ran out before every small edit was tried." in topic.report().sections[-1].paragraphs
    )
