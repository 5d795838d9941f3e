"""Believable specifications, and FRET's public case studies."""

import json

import pytest

from ltlf_ls.features.results.check_log import problem_of
from ltlf_ls.syntax.components import read_components
from ltlf_ls.syntax.document import parse
from tests.analysis.dead_ends.searching import answer, search
from tests.material import ROOT, material


def labels(document, found):
    return sorted(sorted(document.enabled[m].label for m in one.members) for one in found)


def export(name, folder="fret"):
    (component,) = read_components(material(f"{folder}/{name}").read_text(), "fret", None)
    return component.document


def test_the_pump_is_searched_completely():
    lines = (ROOT / "tests/specs/pump.ltlf").read_text().splitlines(keepends=True)
    text = "".join(line for line in lines if not line.startswith(("SCN", "REQ-37")))
    text += "Start: G(start & idle -> WX(priming | alarm))\n"
    text += "Dose: G(dose & infusing -> WX(bolus | alarm))\n"
    document = parse(text)
    inputs = {"door_open", "confirm", "air_in_line", "ack", "mute", "start", "dose"}
    inputs |= {name for name in document.atoms if " " in name}
    found, searched = search(problem_of(document)._replace(inputs=frozenset(inputs)))
    assert searched.complete
    assert ["REQ-01", "REQ-38"] in labels(document, found)


@pytest.mark.parametrize("name", ["liquid-mixer.json", "fsm.json"])
def test_fret_case_studies_have_exactly_their_dead_ends(name):
    expected = json.loads(material("fret/expected.json").read_text())[name]["dead_ends"]
    document = export(name)
    found, searched = search(problem_of(document))
    assert (labels(document, found), searched.complete) == (expected, True)


def test_no_run_of_the_aircraft_lasts_seven_steps_and_that_is_all():
    document = export("lpc-mini.json")
    (found,), searched = search(problem_of(document))
    assert "LPC_REACH_HOVER_06" in labels(document, [found])[0]
    assert (len(found.members), found.inputs, searched.complete) == (8, ({},) * 7, True)


def test_the_infusion_pump_has_the_sets_that_fret_finds():
    rows = material("realizability/expected.tsv").read_text().splitlines()
    (expected,) = [row.split("\t")[1] for row in rows if row.startswith("gpca.json")]
    document = export("gpca.json", "realizability")
    found = answer(problem_of(document))
    assert labels(document, found.dead_ends) == sorted(
        sorted(s.split()) for s in expected.split(";")
    )
    assert (found.searched.complete, found.unrealizable) == (True, [])


@pytest.mark.parametrize("name", ["firefighting", "networks"])
def test_what_slugs_can_build_is_realizable(name):
    assert answer(material(f"realizability/{name}.ltlf").read_text()).realizable


def test_a_controller_with_five_long_timers_is_realizable():
    assert answer((ROOT / "tests/specs/washer.ltlf").read_text(), limit=20).realizable


def clashes(name):
    document = parse((ROOT / f"tests/specs/{name}.ltlf").read_text())
    found = answer(problem_of(document), limit=20)
    assert (found.searched.complete, found.open) == (True, [])

    def names(members):
        return " ".join(document.enabled[member].label for member in members)

    return {names(own.clash): names(own.members) for own in found.dead_ends}


def test_each_round_of_the_battery_shows_its_mistakes():
    draft = clashes("battery-draft")
    assert draft.keys() >= {
        *("Init Crash", "Wake OverTemp", "Reset Crash", "StartPrecharge Isolation"),
        *("ToDrive ToCharge", "ToDrive NoDriveAway", "GoToSleep Latch", "Cool Heat NotBoth"),
        *("Cool SleepQuiet", "Heat SleepQuiet", "ChargePath ChargeRelayOnlyPlugged"),
    }
    way = "Init Wake StartPrecharge ToCharge NoColdCharge FastCharge"
    assert (
        draft["NoColdCharge FastCharge"]
        == clashes("battery-cold")["NoColdCharge FastCharge"]
        == way
    )
    assert "GoToSleep Cool SleepQuiet" in clashes("battery-sleep")
    assert answer((ROOT / "tests/specs/battery.ltlf").read_text(), limit=20).realizable
