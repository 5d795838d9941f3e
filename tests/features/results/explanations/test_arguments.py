"""Arguments as users read them."""

import re
from math import inf
from pathlib import Path

import pytest

from ltlf_ls.analysis.conflicts.argument.cases import transitions_avoiding
from ltlf_ls.analysis.conflicts.argument.proofs import Proofs
from ltlf_ls.analysis.facts import Claim, Reason, Steps
from ltlf_ls.analysis.prover import Prover
from ltlf_ls.engine.budget import Budget
from ltlf_ls.engine.engine import Engine
from ltlf_ls.features.prose.english import describe
from ltlf_ls.features.results.check_log import problem_of
from ltlf_ls.features.results.explanations.analyses import Analyses, Goal
from ltlf_ls.features.results.explanations.argument import sentences
from ltlf_ls.features.results.explanations.conflict import Explainer
from ltlf_ls.logic.formula import Op, atom, make
from ltlf_ls.syntax.components import read_components
from ltlf_ls.syntax.document import parse
from ltlf_ls.syntax.writing.printer import show
from tests.analysis.asking import analyses_of, problems
from tests.engine.running import run
from tests.material import material

ROOT = Path(__file__).parents[4]


def read(path):
    return parse((ROOT / path).read_text(encoding="utf-8"), path.rpartition(".")[2])


def labelled(document, labels):
    return tuple(i for i, c in enumerate(document.enabled) if c.label in labels.split())


def why(document, core=None, goal=None):
    """The first report, which the job's first fact is enough for."""
    core = core or tuple(min(run(problem_of(document)).cores))
    analyses = Analyses(document, [core], goal)
    first = next(analyses.job(inf, explain=True).run(Engine(), Budget()))
    assert isinstance(first, Reason)
    analyses.add(first)
    report = Explainer(analyses).report(1, core, pending=True)
    assert report.pending and "Time ran out" not in report.as_data()["text"]
    assert report.sections[0].heading == "Why"
    return report.sections[0].paragraphs


def test_the_door():
    document = read("examples/door.ltlf")
    drill = parse("F(intruder & fire)").conjuncts[0].formula
    assert why(document, labelled(document, "Shut Escape Lockdown"), Goal(drill, "Drill")) == [
        "1. Drill needs intruder and fire at some step t.",
        "2. Lockdown keeps locked true from t on.",
        "3. So Shut keeps open false from t on.",
        "4. But Escape needs open by t+2.",
    ]


@pytest.mark.parametrize(
    ("labels", "lines"),
    [
        (
            "REQ-33 REQ-37 SCN-3",
            [
                "1. SCN-3 needs mute at some step t, and alarm at t+1.",
                "2. REQ-33 needs buzzer at t+1.",
                "3. But REQ-37 keeps buzzer false from t+1 to t+3.",
            ],
        ),
        (
            "REQ-20 REQ-30 SCN-2",
            [
                "1. SCN-2 needs bolus to start and air_in_line to be true at some step t.",
                "2. REQ-20 keeps bolus true from t to t+4.",
                "3. So OneMode keeps alarm false from t to t+4.",
                "4. But REQ-30 needs alarm by t+2.",
                "Taken as given (@fixed): OneMode.",
            ],
        ),
        (
            "REQ-10 REQ-11 SCN-4",
            [
                "1. SCN-4 needs infusing and door_open at some step t.",
                "2. REQ-10 needs motor at t.",
                "3. But REQ-11 keeps motor false at t.",
            ],
        ),
    ],
)
def test_the_pump_names_only_the_fixed_conjuncts_that_it_needs(labels, lines):
    document = read("tests/specs/pump.ltlf")
    assert why(document, labelled(document, labels)) == lines


def test_the_warehouse_runs_out_of_steps():
    document = read("examples/warehouse.ltlf")
    assert why(document, labelled(document, "Move Alone Low AllLow"))[3:5] == [
        "4. So the trace needs at[r1], at[r2] and at[r3] to be charge, each at t+2 or t+3.",
        "5. But Alone rules that out.",
    ]


def test_no_loan_can_be_approved():
    document = read("tests/specs/loan.decl")
    core = tuple(i for i, c in enumerate(document.enabled) if "Chain Response[Approve" in c.text)
    assert why(document, core, Goal(make(Op.EVENTUALLY, atom("Approve")))) == [
        "1. Suppose that Approve happens at some step t.",
        '2. Chain Response[Approve, Notify Customer] on line 38 needs "Notify Customer" at t+1.',
        '3. But Chain Response[Approve, Send Offer] on line 39 needs "Send Offer" at t+1.',
        "4. That cannot be: at most one activity happens at each step.",
    ]


def test_a_dead_end_of_a_fret_export():
    text = material("fret/liquid-mixer.json").read_text(encoding="utf-8")
    [(_, document)] = read_components(text, "fret", None)
    inputs = parse("L: start_button & emergency_button & !liquid_level_1").conjuncts[0].formula
    core = labelled(document, "LM-001 LM-009")
    assert why(document, core, Goal(inputs))[1:] == [
        "2. So LM-001 needs valve_0 at step 1.",
        "3. But LM-009 keeps valve_0 false at step 1.",
    ]
    advice = analyses_of(document, False, Goal(inputs), [core]).of[core].suggestions
    assert advice[0].text.endswith("satisfy (if ! liquid_level_1 then valve_0) | emergency_button")
    assert not any(suggestion.edits for suggestion in advice)


@pytest.mark.parametrize(
    ("text", "ending"),
    [
        ("F ping\nG(ping -> X pong)\nG(pong -> X ping)", "4. But t is the last such step."),
        ("G X p", "3. But t is the last step."),
        ("G(a -> Y s)\nG(s -> X !a)\nF a", "4. That contradicts (1)."),
        (
            "@var level: 0..100\nF level > 100",
            "2. That cannot be: level is a whole number from 0 up to 100.",
        ),
        ("@var n: int\nG n > 3\nF n < 4", "3. That cannot be: n is a whole number."),
        ("@var n: int\nA: G n > 3\nF n < 2", "2. But A keeps n above 3 at every step."),
        ("@var m: {a, b}\nA: G m != a\nF m = a", "2. But A keeps m away from a at every step."),
        (
            "@var m: {a, b}\nG m = b\nF m = a",
            "3. That cannot be: m is exactly one of a and b at each step.",
        ),
    ],
)
def test_how_an_argument_ends_and_when_it_names_a_type(text, ending):
    assert why(parse(text))[-1] == ending


@pytest.mark.parametrize("past", ["O[1..2] p", "Y p", "O[2..] p"])
def test_a_step_before_the_first_takes_one_sentence(past):
    assert why(parse(f"A: {past}")) == [
        "1. A needs p before the first step, and there is no such step."
    ]


def test_a_long_chain_is_told_in_a_few_lines():
    links = "".join(f"G(p{n} -> p{n + 1})\n" for n in range(20))
    lines = why(parse(f"p0\n{links}End: G !p20"))
    assert len(lines) <= 6 and lines[-1].endswith("But End keeps p20 false at every step.")


def test_traces_are_shown_only_where_there_is_no_argument():
    def traces(text):
        analyses = analyses_of(parse(text))
        return [s for s in Explainer(analyses).conflict(1, (0, 1, 2)).sections if s.trace]

    assert not traces("F a\nG(a -> b)\nG !b")
    parities = """G((a <-> b) xor (c <-> d))
        G((a <-> c) xor (e <-> f))
        G((b <-> d) xor (e <-> f))"""
    assert len(traces(parities)) == 3


def test_cases_are_spelt_out():
    assert why(parse("A: G(a <-> !b)\nB: G(b <-> !c)\nC: G(c <-> !a)")) == [
        "1. If a is true at step 1: A keeps b false at step 1. So B needs c at step 1."
        " But C keeps c false at step 1.",
        "2. If instead a is false at step 1: A needs b at step 1. So B keeps c false at step 1."
        " But C needs c at step 1.",
        "3. So every case is a contradiction.",
    ]


MODES = """@var m: {p, q, r}
I: m = p
A: G(m = p & a -> WX m = q)
B: G(m = p & !a -> WX m = p)
C: G(m = q -> WX m = p)
D: F m = r
"""


def test_a_mode_that_no_transition_reaches_is_argued_transition_by_transition():
    assert why(parse(MODES))[3:8] == [
        "4. But A, B and C keep m away from r after step 1, since one of them applies at the step"
        " before each.",
        "5. If m = p & a, A needs m to be q at the next step.",
        "6. If m = p & !a, B needs m to be p at the next step.",
        "7. If m = q, C needs m to be p at the next step.",
        "8. That contradicts (3).",
    ]


@pytest.mark.parametrize(
    ("rules", "given"),
    [
        ("G(m = p -> WX m = q)\nG(m = q -> WX m = p)", True),
        ("G(m = p -> WX m = q)\nG(m = q & a -> WX m = p)", False),  # At times, neither applies.
        ("G(m = p -> WX m = q)\nG(m != p -> WX(m = p | a))", False),  # One may lead there.
        ("G(m = p -> WX m = q)\nG(m != p -> WX[2] m = p)", False),
        ("G(m = p -> WX m = q)\nG WX m != r", False),
        ("G(m = p -> WX m = q)\nG(m != p -> a U m = p)", False),
    ],
)
def test_transitions_are_given_only_if_they_are_the_reason(rules, given):
    first, goal, *rest = (
        c.formula for c in parse(f"@var m: {{p, q, r}}\nm = p\nm = r\n{rules}").enabled
    )
    proofs = Proofs(Prover(Engine(), False, Budget(), inf), "first")
    premise, later = Claim(first, Steps(0, 0, True)), Claim(goal, Steps(1, inf, False))
    assert bool(transitions_avoiding(proofs, dict.fromkeys(rest, 0), [premise], later)) == given


@pytest.mark.parametrize("step", [0, 1, 2, 3])
def test_a_transition_must_apply_at_the_step_just_before(step):
    a, b, rule = (c.formula for c in parse("a\nb\nG(a -> WX !b)").enabled)
    proofs = Proofs(Prover(Engine(), False, Budget(), inf), "first")
    premise, goal = Claim(a, Steps(step, step, True)), Claim(b, Steps(2, 2, False))
    assert bool(transitions_avoiding(proofs, {rule: 0}, [premise], goal)) == (step == 1)


def test_a_demand_is_credited_to_the_rule_that_makes_it():
    text = material("fret/lpc-mini.json").read_text(encoding="utf-8")
    [(_, document)] = read_components(text, "fret", None)
    labels = "SWB_TO_WB INIT_LIFT_MODE INIT_KIAS KIAS_DERIVATIVE WB_TO_SWB REACH_HOVER_06"
    labels += " SWB_STAY_ON_NEXT WB_STAY_ON_NEXT"
    core = labelled(document, " ".join(f"LPC_{label}" for label in labels.split()))
    lines = why(document, core, Goal(parse("X[6] true").enabled[0].formula))
    demanding = re.findall(r"(\w+) needs? lift_mode to be thrust_borne", " ".join(lines))
    assert demanding == ["LPC_REACH_HOVER_06", "trace"]
    assert not any("rule that out" in line for line in lines)


def test_any_argument_names_every_member():
    said = 0
    for problem, _ in problems(14, False, seed=9):
        document = parse("".join(f"R{n}: {show(f)}\n" for n, f in enumerate(problem.conjuncts)))
        for core, analysis in analyses_of(document).of.items():
            if argument := analysis.reason.argument:
                text = " ".join(line.text for line in sentences(document, argument))
                assert all(f"R{member}" in text for member in core)
                said += 1
    assert said > 10


@pytest.mark.parametrize("order", ["ABC", "CBA", "BCA"])
def test_nothing_is_said_of_steps_that_the_premises_rule_out(order):
    rules = {
        "A": "G(start -> WX inlet)",
        "B": "G(leak -> G[0..2] drain)",
        "C": "G !(inlet & drain)",
    }
    document = parse("".join(f"{name}: {rules[name]}\n" for name in order))
    inputs = make(Op.AND, atom("start"), make(Op.NEXT, atom("leak")))
    lines = why(document, (0, 1, 2), Goal(inputs))
    (said,) = [line for line in lines if " C " in line]
    assert said.endswith(("drain to be false at step 2.", "inlet false from step 2 to step 4."))
    assert [line for line in lines if "uppose" in line] == [lines[0]]
    assert lines[0].startswith("1. Suppose that")


def test_two_directions_that_say_the_same_are_said_once():
    text = "activity a\nactivity b\nbind a: x\nbind b: x\nx: integer between 0 and 5\n"
    document = parse(f"{text}Not Chain Succession[a, b] |A.x>0|T.x>0|\n", "decl")
    assert describe(document.enabled[0].formula, events=True).count("henever") == 1
