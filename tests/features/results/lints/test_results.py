"""Lints as they are worded, grouped, marked, explained and mended."""

from pathlib import Path

import pytest

from ltlf_ls.features.results.plan import SOLVER_LINTS as KINDS
from ltlf_ls.syntax.model import apply_edits
from tests.features.results.checked import checked, worked_out

SPECS = Path(__file__).parents[3] / "specs"
DOOR = "Shut: G(locked -> !open)\nEscape: G(fire -> F[0..2] open)\nLock: G(intruder -> G locked)\n"


def linted(text, language="ltlf", kinds=KINDS):
    lints = checked(text, lints=kinds, language=language).outcomes["lint"]
    assert not lints.unfinished
    return lints


def warnings(text, language="ltlf", kinds=KINDS):
    diagnostics = linted(text, language, kinds).diagnostics
    return [found.message for found in diagnostics if found.severity == "warning"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "R: start -> F done\nNotYet: !start\nLater: F start",
            "The trigger 'start' of R cannot hold at the first step, because of NotYet."
            " With no G around it, the rule applies only there.",
        ),
        (
            "@var n: 0..9\nA: G(n > 9 -> stop) & G(n > 5 -> slow)",
            "The trigger 'n > 9' of A can never happen, on any trace.",
        ),
        (
            "@const Ids = {p, q}\nA: forall i in Ids: G(call[i] -> F stop)\nB: G !call[q]",
            "The trigger 'call[q]' of A can never happen, because of B.",
        ),
        (
            "@define soon(a, b) = G(a -> F b)\nA: soon(x > 3, stop)\nB: G x < 2",
            "The trigger 'x > 3' of A can never happen, because of B.",
        ),
        (
            "@var mode: {off, on, test}\nA: mode = off\nB: G(mode != test -> WX mode != test)",
            "'mode' can never be 'test', because of A and B.",
        ),
        (
            "A: G(a -> F c)\nB: G(b -> F c)\nC: G !c",
            "The trigger 'a' of A can never happen, because of that rule itself together with C."
            " C also helps to rule out the trigger 'b' of B.",
        ),
        (
            "A: G(a -> F c)\nB: G(a -> F d)\n@fixed C: G !a",
            "The trigger 'a' of A can never happen, because of C. The same cause rules out the"
            " trigger 'a' of B.",
        ),
        (
            "@const Ids = 1..3\nA: forall i in Ids: G(a -> lamp[i])\nB: G !a",
            "The trigger 'a' of A can never happen, because of B.",
        ),
        (
            DOOR,
            "Escape and Lock clash: 'fire' and 'intruder' can each happen, but not at the same"
            " step, because of Shut.",
        ),
        (
            "Run: G(go -> X[3] motor)\nHalt: G(stop -> !motor)",
            "Run and Halt clash: 'go' and 'stop' can each happen, but not 'stop' 3 steps after"
            " 'go'.",
        ),
        (
            "Run: G(go -> X[40] motor)\nHalt: G(stop -> WX !motor)",
            "Run and Halt clash: 'go' and 'stop' can each happen, but not 'stop' 39 steps after"
            " 'go'.",
        ),
        (
            "@var fan: {off, on}\nCool: G(t >= 30 -> fan = on)\nSave: G(t <= 30 -> fan = off)",
            "Cool and Save clash: 't >= 30' and 't <= 30' can each happen, but not at the same"
            " step.",
        ),
        (
            "A: G(rose(x + y > z) -> WX up)\nB: G(x - y > z -> !up)\nC: G(x < y -> F done)",
            "A and B clash: 'rose(x + y > z)' and 'x - y > z' can each happen, but not 'x - y > z'"
            " 1 step after 'rose(x + y > z)'.",
        ),
        (
            "Both: G(heat -> valve) & G(leak -> !valve)",
            "Two rules of Both clash: 'heat' and 'leak' can each happen, but not at the same step.",
        ),
    ],
)
def test_what_is_said(text, message):
    assert warnings(text) == [message]


@pytest.mark.parametrize(
    "text",
    [
        "One: G !(red & green)\nStop: G(red -> !go)\nGo: G(green -> go)",
        "@var lamp: {red, green}\nStop: G(lamp = red -> !go)\nGo: G(lamp = green -> go)",
        "Stop: G(red -> !green & !go)\nGo: G(green -> !red & go)",
        "@input heat, leak\nOpen: G(heat -> valve)\nShut: G(leak -> !valve)",  # a dead end
    ],
)
def test_what_is_quiet(text):
    assert warnings(text) == []


def test_each_kind_can_be_switched_off():
    assert warnings(DOOR, kinds=set(KINDS) - {"clashing-triggers"}) == []


def test_a_rule_for_the_first_step_can_be_applied_at_every_step():
    text = "R: start -> F done\nNotYet: !start\n"
    [fix] = linted(text).diagnostics[0].fixes
    assert apply_edits(text, fix.edits) == "R: G(start -> F done)\nNotYet: !start\n"


def test_the_pump_is_told_of_its_bolus_in_few_warnings():
    lines = (SPECS / "pump.ltlf").read_text().splitlines(keepends=True)
    said = warnings("".join(line for line in lines if "SCN" not in line))
    assert any(message.startswith("REQ-20 and REQ-30 clash") for message in said)
    assert len(said) <= 5


def test_a_clash_is_explained_and_each_fix_removes_it():
    [topic] = linted(DOOR).topics_to_mend()
    assert "Escape needs open by t+2" in str(worked_out(topic).report())
    assert "unless" in topic.offers()[0].fix.title
    for offer in topic.offers():
        edited = apply_edits(DOOR, offer.fix.edits)
        assert not any("at the same step" in message for message in warnings(edited))


def test_six_dead_activities_with_one_cause_are_one_warning():
    text = (SPECS / "loan.decl").read_text()
    lints = linted(text, "decl")
    [approve] = [
        found
        for found in lints.diagnostics
        if found.code == "vacuous" and "'Approve' can never" in found.message
    ]
    assert all(name in approve.message for name in ("Send Offer", "Sign Contract", "Disburse"))
    assert sum(found.severity == "warning" for found in lints.diagnostics) == 2
    marked = [mark.span.of(text) for mark in lints.diagnostics if mark.code == "lint-cause"]
    assert sum(line.startswith("Chain Response[Approve") for line in marked) == 2
    [topic] = [topic for topic in lints.topics_to_mend() if "'Approve'" in topic.report().title]
    edited = apply_edits(text, worked_out(topic).offers()[0].fix.edits)
    assert not any("Approve" in message for message in warnings(edited, "decl"))


def test_a_condition_that_is_never_met_is_reported_though_its_activity_happens():
    text = "Response[pay, check] |A.sum > 100 | |\nAbsence[pay] |A.sum > 50 |\n"
    [message] = warnings(text, "decl")
    assert "sum > 100" in message and "can never happen" in message
