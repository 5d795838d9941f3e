"""The menu on a dead end or an unrealizable set, as a user takes it."""

from pathlib import Path
from random import Random

import pytest

from ltlf_ls.analysis.dead_ends.facts import DeadEnd, Realizable, Unrealizable
from ltlf_ls.features.results.fixes.offers import Remedies
from ltlf_ls.features.results.fixes.ranking import quick_fixes
from ltlf_ls.syntax.model import Fix, apply_edits
from tests.features.results.checked import checked, worked_out

CHARGER = """@input cold, plug, low
@output charging
@output limit: real
Start: G(plug -> X charging)
NoColdCharge: G(cold -> limit = 0)
Fast: G(charging & low -> limit >= 100)
Idle: G(!charging -> limit = 0)
"""
MACHINE = """@input start, done, stop, leak
@output state: {idle, run, drain}

# --- Transitions
Init: state = idle
Go: G(state = idle & start -> X state = run)
Finish: G(state = run & done -> X state = idle)
Stop: G(stop -> X state = drain)
"""
BUS = "@input request, busy\nServe: G(request -> F grant)\nWait: G(busy -> !grant)\n"


def with_fixes(text, max_cores=None):
    findings = checked(text, max_cores)
    for outcome in findings.outcomes.values():
        topics = [worked_out(topic, explain=False) for topic in outcome.topics_to_mend()]
        findings = findings.mended(outcome, Remedies([o for t in topics for o in t.offers()]))
    return findings


def menu(findings, label):
    [span] = [c.span for c in findings.document.enabled if c.label == label]
    return [entry for entry in quick_fixes(findings, span) if isinstance(entry, Fix)]


def titles(text, label):
    return [fix.title for fix in menu(with_fixes(text), label)]


def proved(text, kind):
    return [fact for each in checked(text).outcomes.values() for fact in each.facts_of(kind)]


def test_the_first_fix_edits_the_rule_under_the_cursor():
    findings = with_fixes(CHARGER)
    first = menu(findings, "Fast")[0]
    assert first.title == "Let NoColdCharge win: Fast applies unless cold (removes dead end 1)"
    assert apply_edits(CHARGER, first.edits) == CHARGER.replace("& low", "& low & !cold")
    assert menu(findings, "NoColdCharge")[0].title.startswith(
        "Let Fast win: NoColdCharge applies unless charging & low"
    )


def test_the_way_to_a_clash_is_neither_edited_nor_assumed_away():
    offers = with_fixes(CHARGER).outcomes["dead-end"].remedies.offers
    assert offers and not any("Start" in o.fix.title or "plug" in o.fix.title for o in offers)


@pytest.mark.parametrize(
    ("text", "label", "drawback"),
    [
        (CHARGER.replace("charging & low ->", "charging ->"), "NoColdCharge", "redundant"),
        ("@input b\nG(y <-> b)\nA: G(y -> x)\nB: G(b -> !x)\n", "B", "never set off"),
    ],
)
def test_disabling_in_disguise_comes_last_and_says_so(text, label, drawback):
    first, *_, last = titles(text, label)
    assert last.startswith(f"Weaken {label}: add the exception")
    assert f"which leaves it {drawback}, much as disabling it would" in last
    assert "disabling" not in first and f"{label} applies unless" not in first


def test_an_exception_uses_the_other_rules_trigger():
    assert titles(MACHINE.replace("Finish", "@off Finish"), "Go")[0].startswith(
        "Let Stop win: Go applies unless stop ("
    )
    conflict = MACHINE.split("\n", 1)[1] + "start & X(done & stop)\n"
    assert titles(conflict, "Finish")[0].startswith("Let Stop win: Finish applies unless stop (")


@pytest.mark.parametrize(
    ("loser", "winner", "mended"),
    [
        ("G(a -> X x)", "G(b -> X !x)", "G(a & !b -> X x)"),
        ("G(a -> X x)", "G(b -> !x)", "G(a -> X(x | b))"),
        ("G(a -> x)", "G(b -> X[2] !x)", "G(a & !Y[2] b -> x)"),
        ("G(a -> x)", "G(b -> G[0..3] !x)", "G(a & !O[0..3] b -> x)"),
        ("G(a -> G[0..3] x)", "G(b -> !x)", "G(a -> G[0..3](x | b))"),
        ("G(a -> x)", "G(b & c -> !x)", "G(a & !(b & c) -> x)"),
        ("G(a & c -> x)", "G(b & c -> !x)", "G(a & c & !b -> x)"),
        ("G(a -> x)", "G(x -> b)", "G(a & b -> x)"),
        ("G(a -> F[0..3] x)", "G(b -> !x)", "G(a & !b -> F[0..3] x)"),
        ("G(a -> F[1..3] x)", "G(b -> X !x)", "G(a & !b -> F[1..3] x)"),
        ("G(a -> F[1..3] x)", "G(b -> !x)", "G(a -> F[1..3](x | b))"),
        ("G(a & !b -> G[0..3] x)", "G(b -> !x)", "G(a & !b -> G[0..3](x | b))"),
        ("x", "G(b -> !x)", "x | b"),
    ],
)
def test_an_exception_holds_just_where_the_winner_is_due(loser, winner, mended):
    text = f"@input a, b, c\nL: {loser}\nW: {winner}\n"
    assert apply_edits(text, menu(with_fixes(text), "L")[0].edits) == text.replace(loser, mended, 1)


def test_a_title_says_when_an_exception_is_about_a_later_step():
    text = "@input a, b\nL: G(a -> X x)\nW: G(b -> !x)\n"
    assert titles(text, "L")[0].startswith("Let W win: L applies unless b then (")


@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_a_group_gets_one_fix(newline):
    text = f"{MACHINE}Leak: G(leak -> X state = drain)\n".replace("\n", newline)
    findings = with_fixes(text)
    fix = menu(findings, "Go")[0]
    assert fix.title == (
        "Let Stop and Leak win: Go and Finish apply unless drain_condition"
        " (removes dead ends 1 and 2)"
    )
    assert fix == menu(findings, "Leak")[0]
    mended = text.replace(" -> X state = run", " & !drain_condition -> X state = run")
    mended = mended.replace(" -> X state = idle", " & !drain_condition -> X state = idle")
    mended = mended.replace("# ---", f"@define drain_condition = stop | leak{newline * 2}# ---")
    assert apply_edits(text, fix.edits) == mended
    assert not proved(mended, DeadEnd)


def test_a_group_fix_uses_a_definition_that_is_there_and_takes_no_name_that_is():
    text = f"{MACHINE}Leak: G(leak -> X state = drain)\n"
    assert " unless trip (" in titles(f"{text}@define trip = stop | leak\n", "Go")[0]
    assert " unless drain_condition2 (" in titles(f"{text}G drain_condition\n", "Go")[0]


def test_a_deadline_is_excused_by_all_the_faults_at_once():
    text = "@input a, b, c\nL: G(a -> F[1..3] x)\nV: G(b -> X !x)\nW: G(c -> X !x)\n"
    first = menu(with_fixes(text), "V")[0]
    assert apply_edits(text, first.edits) == text.replace("F[1..3] x", "F[1..3](x | b | c)")


def test_a_group_fix_claims_only_the_dead_ends_that_it_removes():
    # No exception in Sweep's trigger that is tried covers every `hold` in its window.
    text = MACHINE.replace("Finish", "@off Finish").replace("done,", "hold, done,")
    text += "Hold: G(hold -> G[0..9] state = drain)\nSweep: G(leak -> F[2..3] state = run)\n"
    findings = with_fixes(text)
    fix, dead_ends = menu(findings, "Go")[0], findings.outcomes["dead-end"]
    [offer, *_] = [offer for offer in dead_ends.remedies.offers if offer.fix == fix]
    left = {dead_end.members for dead_end in proved(apply_edits(text, fix.edits), DeadEnd)}
    kept = {f.number for f in dead_ends.clashes if left & {way.members for way in f.fact.dead_ends}}
    assert len(offer.numbers) > 1 and kept and offer.numbers.isdisjoint(kept)


def test_the_battery_draft_gets_the_fix_that_its_author_made():
    text = (Path(__file__).parents[3] / "specs/battery-draft.ltlf").read_text(encoding="utf-8")
    dead_ends = checked(text, 8).outcomes["dead-end"]
    [wake, *_] = [
        finding
        for finding in dead_ends.findings
        if {"OverTemp", "Crash"} & {member.label for member in dead_ends.culprits(finding)}
    ]
    first = worked_out(dead_ends.topic(wake), explain=False).offers()[0].fix
    assert first.title.startswith(
        "Let the 7 rules for mode = fault win: 9 other rules apply unless"
    )
    mended = apply_edits(text, first.edits)
    assert mended.count("& !fault_condition -> X mode") == 8
    assert "F[0..31](mode = sleep | fault_condition)" in mended
    assert "@define fault_condition = cell_v_max > 4.25\n    | cell_v_min < 2.5\n" in mended


@pytest.mark.parametrize(
    ("text", "label", "wanted"),
    [
        (BUS, "Wait", "Let Serve win: Wait applies unless request"),
        (BUS, "Wait", "Assume it away: add '@fixed G F !busy'"),
        (BUS.replace("busy ->", "busy | a ->") + "@input a\n", "Wait", "'@fixed G F !(busy | a)'"),
        ("@input reset\nL: G(x -> x U reset)\nF x\n", "L", "change 'x U reset' to 'x W reset'"),
        ("@input fault\nW: G(warn <-> WX fault)\n", "W", "Delay W: change 'warn' to 'WX warn'"),
        ("@input a\nW: G(WX[2] a <-> x & y)\n", "W", "change 'x & y' to 'WX[2](x & y)'"),
    ],
)
def test_every_fix_makes_an_unrealizable_set_realizable(text, label, wanted):
    fixes = menu(with_fixes(text), label)
    assert proved(text, Unrealizable) and any(wanted in fix.title for fix in fixes)
    for fix in fixes:
        assert proved(apply_edits(text, fix.edits), Realizable)[0].holds, fix.title


def test_a_delay_or_an_assumption_that_the_rest_of_the_file_forbids_is_not_offered():
    foresight = "@input fault\nW: G(warn <-> WX fault)\n@fixed F(X fault & X !warn)\n"
    assert not any("Delay" in title for title in titles(foresight, "W"))
    assert not any("G F" in title for title in titles(f"{BUS}F(last & busy)\n", "Wait"))


def test_a_fix_says_what_it_leaves():
    text = "@input a, b\nA: G(a -> x & F y)\nB: G(b -> !x & !y)\n"
    offers = with_fixes(text).outcomes["dead-end"].remedies.offers
    drops = [offer.fix.title for offer in offers if "drop" in offer.fix.title]
    assert drops and all("though it can then be starved" in title for title in drops)
    assert offers[0].fix.title.startswith("Let ")


def report(text):
    [outcome] = [each for each in checked(text).outcomes.values() if each.findings]
    return worked_out(outcome.topic(outcome.findings[0])).report()


def test_the_report_on_a_starved_set_has_the_loop_and_an_argument():
    wins, why, *_, assumed = report(BUS).sections
    assert "without end, Serve waits for ever for 'F grant'." in wins.paragraphs[0]
    assert "busy" in wins.trace.steps[-1]
    assert why.paragraphs[-1].endswith("Wait keeps grant false at every step.")
    assert assumed.paragraphs[-1] == "@fixed G F !busy"


def test_the_report_on_foresight_names_the_guess():
    wins, why, *_ = report("@input fault\nW: G(warn <-> WX fault)\n").sections
    assert wins.paragraphs[0].startswith("The system must set warn at step 1, before it knows")
    assert "at step 2" in why.paragraphs[0] and "warn" in why.paragraphs[0]


def random_controller(rng):
    def rule(number):
        trigger = " & ".join(rng.sample(["a", "!a", "b", "c", "x", "!y"], rng.randint(1, 2)))
        delay = rng.choice(["", "", "X ", "WX ", "F[0..2] ", "G[0..1] ", "F "])
        return f"R{number}: G({trigger} -> {delay}{rng.choice(['x', '!x', 'y', '!y'])})\n"

    return "@input a, b, c\n" + "".join(map(rule, range(rng.randint(2, 4))))


@pytest.mark.parametrize(
    "seed", [0, *[pytest.param(n, marks=pytest.mark.thorough) for n in range(1, 9)]]
)
def test_every_fix_does_what_its_title_says(seed):
    rng, taken = Random(seed), 0
    while taken < 40:
        findings = with_fixes(text := random_controller(rng))
        for outcome in findings.others:
            for offer in outcome.remedies.offers:
                mended = apply_edits(text, offer.fix.edits)
                assert not checked(mended).conflicts.findings, (text, offer.fix.title)
                after = checked(mended).outcomes.get(outcome.kind)
                left = (
                    {frozenset(c.label for c in f.members) for f in after.findings}
                    if after
                    else set()
                )
                for finding in map(outcome.numbered, offer.numbers):
                    assert frozenset(c.label for c in finding.members) not in left, (
                        text,
                        offer.fix.title,
                    )
                taken += 1


def test_an_argument_supposes_the_files_own_comparisons_and_not_sample_values():
    why = report("@input t: real\nA: G(t > 30 -> X x)\nB: G(t < 0 -> !x)\n").sections[0]
    assert (
        why.paragraphs[0] == "1. Suppose that t is above 30 at step 1, and t is below 0 at step 2."
    )


@pytest.mark.parametrize(
    ("delay", "grace"), [("", "F[0..1] x"), ("X ", "F[1..2] x"), ("WX ", "WX F[0..1] x")]
)
def test_a_response_gets_a_step_of_grace_and_no_trigger_is_moved(delay, grace):
    text = (
        f"@input a, b\nL: G(y -> {delay}x)\nW: G(a -> {delay}!x)\n@fixed G(a -> WX !a)\nG(b -> y)\n"
    )
    fixes = [offer.fix for offer in with_fixes(text).outcomes["dead-end"].remedies.offers]
    assert f"G(y -> {grace})" in "".join(apply_edits(text, fix.edits) for fix in fixes)
    assert not any(fix.title.startswith("Delay") for fix in fixes)
