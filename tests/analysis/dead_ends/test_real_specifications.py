"""Believable specifications, and FRET's public case studies."""

import json

import pytest

from ltlf_ls.features.results.check_log import problem_of
from ltlf_ls.syntax.components import read_components
from ltlf_ls.syntax.document import parse
from tests.analysis.dead_ends.searching import search
from tests.material import ROOT, material


def labels(document, found):
    return sorted(sorted(document.enabled[m].label for m in one.members) for one in found)


def export(name):
    (component,) = read_components(material(f"fret/{name}").read_text(), "fret", None)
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


def test_no_run_of_the_aircraft_lasts_seven_steps():
    document = export("lpc-mini.json")
    found, _ = search(problem_of(document), horizon=7)
    assert any("LPC_REACH_HOVER_06" in members for members in labels(document, found))
    assert all(dead_end.inputs == ({},) * 7 for dead_end in found)
