"""From a text to answers, diagnostics, reports and fixes."""

import pytest

from ltlf_ls.analysis.dead_ends import remedies
from ltlf_ls.analysis.dead_ends.facts import DeadEnd, Searched
from ltlf_ls.engine.budget import Interrupted
from ltlf_ls.features.results.check_log import problem_of
from ltlf_ls.features.results.dead_end_words import situation
from ltlf_ls.features.results.outcome import TOP
from ltlf_ls.features.results.plan import Wishes
from ltlf_ls.features.results.questions.checks import Checks
from ltlf_ls.features.results.questions.dead_ends import DeadEnds
from ltlf_ls.logic.evaluate import satisfies
from ltlf_ls.logic.formula import TRUE
from ltlf_ls.syntax.document import parse
from ltlf_ls.syntax.model import apply_edits
from ltlf_ls.worker.wire import Ended
from tests.features.results.checked import checked, worked_out
from tests.material import ROOT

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


def answered(text, kind="dead-end"):
    findings = checked(text)
    assert findings.document.valid, findings.document.notices
    assert findings.conflicts.finished.verdict == "consistent"
    return findings.outcomes[kind]


def dead_end(members, steps):
    return DeadEnd(members, ({},) * steps, TRUE, clash=members)


def topics(text):
    return [outcome.topic(finding) for outcome, finding in checked(text)]


def messages(text):
    return [(found.code, found.message) for found in answered(text, "check").marks(editor=False)]


def test_each_question_gets_its_evidence():
    answers = answered(
        f"{DOOR}@scenario F fire\n@scenario F(intruder & fire)\n"
        "@assert G(intruder -> !open)\n@assert G(fire -> open)\n",
        "check",
    )
    possible, impossible, proved, unproved = facts = [finding.fact for finding in answers.findings]
    assert [answer.holds for answer in facts] == [True, False, True, False]
    assert (impossible.cores, proved.cores) == (((0, 1, 3),), ((0, 3),))
    for answer, length in ((possible, 1), (unproved, 2)):
        assert satisfies(answer.trace, [*problem_of(answers.document).conjuncts, answer.goal])
        assert len(answer.trace) == length
    assert answers.tally == ["2 failed checks"]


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
    answers = Checks(parse("G a\n@assert F b")).started(Wishes())
    assert answers.told([]).diagnostics == []
    (found,) = answers.told([Ended("cancelled")]).diagnostics
    assert (found.severity, found.message) == (
        "warning",
        "The assertion on line 2 was not decided.",
    )


def test_a_dead_end_is_linked_and_can_be_shown_on_each_member():
    answers = answered(VALVE)
    (one,), both = answers.marks(editor=False), answers.diagnostics
    assert one.message == ("Dead end 1: Open and Shut clash over valve when heat and leak.")
    assert [(d.span, d.related[0][0]) for d in both] == [
        (one.span, both[1].span),
        (both[1].span, one.span),
    ]


def test_a_rule_has_one_error_which_links_to_its_other_clashes():
    answers = answered("@input a, b\nG(a -> x)\n" + "G(b -> !x)\n" * 8)
    first, *_ = marks = answers.diagnostics
    assert (len(answers.findings), len({found.span for found in marks}), len(marks)) == (8, 9, 9)
    assert {span for span, _ in first.related} == {found.span for found in marks[1:]}
    assert [group.headline for group in answers.groups] == [
        "8 dead ends are clashes over x, each with line 2."
    ]


@pytest.mark.parametrize(
    ("facts", "words"),
    [
        ({0: "!a"}, "!a"),
        ({0: "a", 2: "m = on"}, "a, and 2 steps later m is on"),
        ({0: "a", 1: "a", 2: "a & t < 0"}, "a for 3 steps, and at the last of them t < 0"),
        ({0: "a", 1: "a & b", 2: "a"}, "a for 3 steps, and at step 2 of them b"),
        ({3: "a", 4: "a", 5: "b"}, "a for 2 steps, and 1 step later b"),
        ({0: "m != off & m = on & !(t < LOW)"}, "m is on and t >= LOW"),
        ({0: "hot & m != off"}, "hot and m is not off"),
    ],
)
def test_a_situation_is_in_the_files_own_words(facts, words):
    head = "@var m: {on, off}\n@var t: real\n@const LOW = 5\n@define hot = t > 9 | c\n"
    document = parse(f"{head}t < LOW")
    steps = [(step, c.formula) for step in facts for c in parse(head + facts[step]).enabled]
    assert situation(document, steps) == words


def test_errors_stand_on_the_clash_and_the_way_is_only_linked():
    game = checked((ROOT / "tests/specs/battery-cold.ltlf").read_text(), 20).outcomes["dead-end"]
    [cold] = [
        mark for mark in game.diagnostics if mark.span.of(game.document.text).startswith("NoCold")
    ]
    assert cold.message.endswith(
        ": NoColdCharge and FastCharge clash over charge_limit when mode is charge, temp < 0 and"
        " soc < 80."
    )
    assert "On the way: ToCharge" in [message for _, message in cold.related]
    assert "Init" not in [member.label for member in game.membership]
    assert max(len(mark.message) for mark in game.diagnostics) <= 160
    cut = [mark.message for mark in game.diagnostics if mark.message.endswith("…")]
    assert {message[-6:] for message in cut} == {", and…"}


def test_a_timeline_has_outputs_and_definitions_and_folds_a_timer():
    game = answered(
        "@input t: real\n@input idle\n@define hot = t > 9\n"
        "On: G(H[0..30] hot & Y[30] true -> pump)\nOff: G(hot -> !pump)\nG(idle -> lamp)"
    )
    trace = game.topic(game.findings[0]).report().sections[0].trace
    assert trace.groups == {"inputs": ["t"], "definitions": ["hot"], "outputs": ["pump"]}
    assert (trace.numbers[trace.mark], trace.stuck, trace.marked) == (
        31,
        ["pump"],
        "On and Off clash",
    )
    assert len(trace.steps) < 6


@pytest.mark.parametrize(
    ("text", "code", "message"),
    [
        (
            "@input fault\nWarn: G(warn <-> WX fault)",
            "needs-foresight",
            "Warn needs foresight: the right choice of warn depends on later inputs.",
        ),
        (
            "@input ask, busy\nA: G(ask -> F grant)\nB: G(busy -> !grant)",
            "starved",
            "A and B can be starved: the inputs can put off 'F grant' in A for ever.",
        ),
    ],
)
def test_an_unrealizable_set_is_a_warning_with_a_play_and_a_way_to_disable(text, code, message):
    game = answered(text)
    assert (game.diagnostics[0].severity, *game.diagnostics[0][1:4:2]) == ("warning", code, message)
    assert (game.realizable, game.progress, game.unfinished) == (False, "not realizable", False)
    assert game.topic(game.findings[0]).report().sections[0].trace.marked
    for fix, *_ in game.disablings(game.findings, TOP):
        assert answered(apply_edits(text, fix.edits)).realizable


def test_a_smaller_set_replaces_one_that_contains_it_in_any_order():
    large, small = dead_end((0, 1), 1), dead_end((1,), 2)
    answers = DeadEnds(parse(VALVE)).started(Wishes())
    assert answers.searched == 0
    for events in ([large, small], [small, large]):
        assert [finding.fact.first for finding in answers.told(events).findings] == [small]
    assert answers.told([Searched(3)]).searched == 3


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
    game = answered(text)
    (topic,) = game.topics_to_mend()
    offers = [*worked_out(topic, explain=False).offers(), *game.disablings(game.findings, TOP)]
    fixes = [offer.fix for offer in offers]
    assumed = [fix.edits[0].text.strip() for fix in fixes if fix.title.startswith("Assume")]
    assert [parse(f"@var t: real\n{line}").fixed[0].formula for line in assumed] == [
        parse(f"@var t: real\n{assumption}").enabled[0].formula
    ]
    assert sum(fix.title.startswith("Disable") for fix in fixes) == 2
    for fix in fixes:
        mended = answered(apply_edits(text, fix.edits))
        assert (mended.dead_ends, mended.searched) == ([], "complete"), fix.title
        assert mended.realizable or "though it" in fix.title, fix.title


def test_an_exception_gives_one_rule_priority():
    (topic,) = topics(VALVE)
    best = worked_out(topic).offers()[0].fix
    assert "unless leak" in best.title
    assert "G(heat & !leak -> valve)" in apply_edits(VALVE, best.edits)


def test_every_fix_makes_the_scenario_possible():
    text = f"{DOOR}@scenario Drill: F(intruder & fire)\n"
    (topic,) = topics(text)
    offers = worked_out(topic, explain=False).offers()
    assert len(offers) > 3
    for fix, *_ in offers:
        assert fix.title.endswith("(makes Drill possible)")
        assert answered(apply_edits(text, fix.edits), "check").findings[0].fact.holds


def test_reports_show_the_trace_the_premises_and_the_inputs():
    text = f"{MOTOR}@fixed G !(start & stop)\n@scenario F start\n@assert G(stop -> !motor)\n"
    dead_end, scenario, assertion = (worked_out(t).report() for t in topics(text))
    assert "start" in scenario.sections[0].trace.steps[0]
    assert any(section.heading.startswith("Halt") for section in assertion.sections)
    inputs = dead_end.sections[0].trace
    assert (inputs.steps, inputs.free) == (
        [["motor", "start"], ["motor", "stop"]],
        [["stop"], ["start"]],
    )
    assert dead_end.sections[-1].heading == "Assume it away"


def test_a_type_that_settles_a_question_is_named():
    text = "@var x, y: 0..3\nG a\n@scenario S: F(x = 7 & y = 1)\n@assert T: G x <= 3\n"
    assert [topic.report().title for topic in topics(text)] == [
        "The scenario S is impossible, since x is a whole number from 0 up to 3",
        "The assertion T holds on every trace, since x is a whole number from 0 up to 3",
    ]


def test_a_proof_names_the_fixed_conjuncts_and_the_types_that_it_needs():
    text = "@var x: 0..3\n@fixed Low: G x < 2\n@fixed G b\nA: G o\n@assert G(x <= 1 & o)\n"
    (topic,) = topics(text)
    assert worked_out(topic).report().sections[-1].paragraphs == [
        "Taken as given (@fixed): Low.",
        "Taken as given: x is a whole number from 0 up to 3.",
    ]


def test_a_dead_end_keeps_its_number_however_late_a_shorter_one_comes():
    long, short = dead_end((1,), 2), dead_end((0,), 1)
    game = DeadEnds(parse(VALVE)).started(Wishes()).told([long]).told([short])
    for outcome in (game, game.told([Ended("done")])):
        assert [(finding.number, finding.fact.first) for finding in outcome.findings] == [
            (1, long),
            (2, short),
        ]
    assert game.dead_ends == [short, long]


@pytest.mark.parametrize("more", ["", " & temp < 75"])
def test_an_assumption_has_ranges_in_place_of_sample_values(more):
    (topic,) = topics(
        "@input level: 0..100\n@input temp: real\n@output target: 0..80\n"
        f"G(level < 5 -> !heater)\nG(temp < target{more} -> heater)\n"
    )
    assert (
        worked_out(topic).report().sections[-1].paragraphs[-1] == "@fixed G !(level < 5 & temp < 0)"
    )


def test_no_edit_is_offered_unproved_once_the_effort_is_spent(monkeypatch):
    def spent(*_, **__):
        raise Interrupted("timeout")

    (topic,) = topics(VALVE)
    monkeypatch.setattr(remedies, "has_none", spent)
    monkeypatch.setattr(remedies, "dead_ends", spent)
    assert worked_out(topic).offers() == []
    assert (
        "Time ran out before every small edit was tried." in topic.report().sections[-1].paragraphs
    )


PLUG = "@input plug\nG(!plug -> X !relay)\n"


@pytest.mark.parametrize(
    ("text", "warned"),
    [
        (f"{PLUG}@assert F plug", True),
        ("G(a -> X a)\n@assert G !a", True),
        (f"{PLUG}G F plug\n@assert F plug", False),
        (f"{PLUG}plug\n@assert F plug", False),
        (f"{PLUG}@assert F(plug & last)", False),
        (f"{PLUG}@assert G(!plug -> X !relay)", False),
    ],
)
def test_an_assertion_that_holds_only_because_traces_end_is_told_so(text, warned):
    checks = answered(text, "check")
    [finding] = checks.findings
    assert (finding.fact.holds, [d.code for d in checks.diagnostics]) == (
        True,
        ["needs-ending"] * warned,
    )
    assert ("repeats from here" in "\n".join(checks.topic(finding).report().lines())) == warned


def test_a_counterexample_has_the_rows_that_matter_and_names_the_failing_step():
    text = (
        "@input t: real\n@input idle\n@define hot = t > 30\n!hot\nG(Y hot -> fan)\n"
        "G(idle -> lamp)\n@assert Cool: G(hot -> fan)"
    )
    checks = answered(text, "check")
    report = checks.topic(checks.findings[0]).report()
    trace = report.sections[0].trace
    assert report.title.startswith("The assertion Cool is refuted")
    assert trace.groups == {"inputs": ["t"], "definitions": ["hot"], "outputs": ["fan"]}
    assert (trace.steps, trace.mark, trace.marked) == ([[], ["hot"]], 1, "Cool fails")


BUSY = "@input req, busy, done\nA: G(req -> F grant)\nB: G(busy -> !grant)\n"


@pytest.mark.parametrize(
    ("text", "warned"),
    [
        (f"{BUSY}@fixed G(req -> F ack)", True),
        (f"{BUSY}@fixed G(req -> F grant)", True),
        (f"{BUSY}@fixed Response(req, ack)", True),
        (f"{BUSY}@fixed !F(req & G(done | !ack))", True),
        (f"{BUSY}@fixed G(req -> F(!busy | (ack & !busy)))", False),
        (f"{BUSY}@fixed G(req -> F ack)\n@fixed G F !busy", False),
        (f"{BUSY}@fixed G(pause -> F !busy)\n@fixed G !(pause & grant & done)", False),
    ],
)
def test_a_win_by_starving_an_assumption_is_a_warning(text, warned):
    outcomes = checked(text).outcomes
    assert outcomes["dead-end"].realizable
    assert [note.severity for note in outcomes["starved-assumption"].notes] == ["warning"] * warned


@pytest.mark.parametrize(
    "text",
    [
        "@input fault, stop, go\n@output m: {idle, run, safe}\nG(fault -> m = safe)\n"
        "G(stop -> m = safe)\nG(fault -> m = idle)\nG(go -> m = run)",
        "@input a\nG(!a -> WX !p)\nG(!a -> F[0..4] p)\nG(a -> G[0..1] !p)",
    ],
)
def test_no_fix_for_a_group_switches_off_a_rule(text):
    offers = [
        o for topic in answered(text).topics_to_mend() for o in worked_out(topic, False).offers()
    ]
    assert offers
    for fix, role, *_ in offers:
        if role == "group":
            lints = checked(apply_edits(text, fix.edits), lints=["trivial", "vacuous"]).outcomes[
                "lint"
            ]
            assert not lints.findings, fix.title


COUNTER = (
    "@input press\n@output n: 0..{}\nUp: G(press & prev(n, 0) < 9 -> n = prev(n, 0) + 1)\n"
    "Hold: G(!press -> n = prev(n, 0))\nMax: G(n <= 5)"
)
STARVED = "@input req, busy\nB: G(busy -> !grant)\nA: G(req -> {})"


@pytest.mark.parametrize(
    ("text", "ending"),
    [
        (COUNTER.format(9), "when n = 5, and 1 step later press."),
        (COUNTER.format(2000), "when press for the first 6 steps."),
        ("@input crash\nInit: !safe\nG(crash -> safe)", "when crash at the first step."),
        ("@input crash\nG !safe\nG(crash -> safe)", "when crash."),
        ("@input v: real\n@output n: real\nG(n = v)\nG(n >= 0)", "when v < 0."),
        (
            "@input v: real\n@output n: real\nG(on -> n = v)\nG(n >= 0)\nG on",
            "when on and v < 0.",
        ),
        (STARVED.format("F grant"), "can put off 'F grant' in A for ever."),
        (STARVED.format("!G !grant"), "can put off '!G !grant' in A for ever."),
        (STARVED.format("F[1..] grant"), "can put a promise off for ever."),
    ],
)
def test_a_message_leaves_out_nothing_that_the_clash_needs(text, ending):
    assert checked(text).outcomes["dead-end"].diagnostics[0].message.endswith(ending)
