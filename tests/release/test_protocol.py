"""What release 5bdcf59 added for authors of clients. tests/lsp/test_release.py has the rest."""

import json
import re

import pytest

from ltlf_ls.lsp.settings import read_settings
from tests.lsp.test_release import has, lines
from tests.lsp.wire import start_wire
from tests.material import ROOT
from tests.release.promises_5bdcf59 import INPUTS

DEFAULTS = {
    "lint.clashingTriggers": True,
    "lint.unreachableValue": True,
    "lint.unused": True,
    "engine": "auto",
}
OTHER_VALUES = [
    *[(name, False) for name, value in DEFAULTS.items() if value is True],
    ("engine", "probe"),
    ("dialect", "mltl"),
    ("dialect", "ppltl"),
]
MEMBER = {"name": str, "text": str, "range": dict, "fixed": bool}
REPORT = {"id": int, "pending": False, "title": str, "text": str, "sections": list}
TRACE = {"atoms": list, "steps": list, "free": list, "variables": list, "values": list}


@pytest.fixture(scope="module")
def wire():
    with start_wire() as wire:
        flags = {"ltlfStatus": True, "ltlfReport": True, "ltlfPendingReports": True}
        wire.offered = wire.initialize({"experimental": flags})["capabilities"]
        yield wire


def finished(wire, name, text=None):
    """The last status of a newly opened file, and the codes and severities of its diagnostics."""
    uri, diagnostics = f"file:///specs/{name}", []
    wire.open(uri, text or INPUTS[name])
    while True:
        message = wire.until(lambda message: message.get("params", {}).get("uri") == uri)
        params = message["params"]
        if message["method"] == "textDocument/publishDiagnostics":
            diagnostics = params["diagnostics"]
        elif params["state"] != "checking" and not params["searching"]:
            return params, {(found["code"], found["severity"]) for found in diagnostics}


def report(wire, command, uri, *arguments):
    params = {"command": f"ltlf.{command}", "arguments": [uri, *arguments]}
    wire.notify("workspace/executeCommand", params, id=command)
    found = wire.notification("ltlf/report", lambda report: not report["pending"])
    assert has(found, {"uri": uri, **REPORT})
    return found


def test_a_dead_end_is_listed_and_explained(wire):
    status, codes = finished(wire, "oven.ltlf")
    members = [
        {"name": "Open", "text": "G(heat -> valve)", "range": lines(2, 22), "fixed": False},
        {"name": "Shut", "text": "G(leak -> !valve)", "range": lines(3, 23), "fixed": False},
    ]
    promised = {
        "state": "consistent",
        "severity": "error",
        "warnings": 0,
        "lintsUnfinished": False,
        "deadEndSearch": "complete",
        "deadEnds": [{"number": 1, "message": str, "members": members, "steps": 1}],
        **{name: [] for name in ("conflicts", "groups", "checks", "lints")},
    }
    assert has(status, promised)
    assert ("dead-end", 1) in codes
    assert report(wire, "explainDeadEnd", status["uri"], 1)["sections"]


def test_scenarios_and_assertions_are_listed_and_explained(wire):
    status, codes = finished(wire, "door.ltlf")
    checks = [
        {"kind": "scenario", "name": "Fire", "state": "possible", "holds": True, "members": []},
        {"kind": "scenario", "state": "impossible", "holds": False, "members": [MEMBER] * 3},
        {"kind": "assert", "state": "proved", "holds": True, "members": [MEMBER] * 2},
        {"kind": "assert", "name": "Calm", "state": "unproved", "holds": False},
    ]
    common = {"number": int, "message": str, "range": dict}
    assert has(status, {"checks": [check | common for check in checks], "deadEndSearch": None})
    assert {("impossible", 1), ("unproved", 1)} <= codes
    for check in status["checks"]:
        assert report(wire, "explainCheck", status["uri"], check["number"])["sections"]


def test_a_lint_is_listed_and_explained(wire):
    status, codes = finished(wire, "idle.ltlf", "A: G(req -> F ack)\nB: G !ack\n")
    lint = {"number": int, "message": str, "members": list}
    assert has(status, {"severity": "warning", "warnings": 1, "lints": [lint]})
    assert codes == {("vacuous", 2), ("lint-cause", 3)}
    assert report(wire, "explainLint", status["uri"], status["lints"][0]["number"])["sections"]


def test_conflicts_that_overlap_are_a_group(wire):
    text = "Never: G !p\n" + "".join(f"F(p & q{number})\n" for number in range(6))
    status, _ = finished(wire, "group.ltlf", text)
    group = {"message": str, "shared": [{"name": "Never"}], "conflicts": [1, 2, 3, 4, 5, 6]}
    assert has(status, {"state": "inconsistent", "groups": [group]})


def test_a_trace_has_values(wire):
    status, _ = finished(wire, "values.ltlf")
    trace = report(wire, "exampleTrace", status["uri"])["sections"][0]["trace"]
    assert has(trace, TRACE)
    assert trace["values"] == [{"mode": "on", "n": "3", "x": "3.5"}]


def test_an_export_is_imported(wire, tmp_path):
    export = json.loads(INPUTS["pump.json"])
    del export["requirements"][3:]
    (tmp_path / "pump.json").write_text(json.dumps(export))
    assert "ltlf.importFret" in wire.offered["executeCommandProvider"]["commands"]
    params = {"command": "ltlf.importFret", "arguments": [(tmp_path / "pump.json").as_uri()]}
    uri = wire.request("workspace/executeCommand", params)["result"]
    assert [path.as_uri() for path in tmp_path.glob("*.ltlf")] == [uri]


def test_settings_keep_their_defaults():
    assert read_settings(DEFAULTS) == read_settings({})


@pytest.mark.parametrize(("name", "value"), OTHER_VALUES)
def test_settings_keep_their_values(name, value):
    settings, complaints = read_settings({name: value})
    assert not complaints
    assert settings != read_settings({})[0]


def test_the_clients_keep_their_commands_and_settings():
    manifest = json.loads((ROOT / "vscode-client/package.json").read_text("utf-8"))["contributes"]
    assert "ltlf.editor.importFret" in {command["command"] for command in manifest["commands"]}
    settings = manifest["configuration"]["properties"]
    assert {name: settings[f"ltlf.{name}"]["default"] for name in DEFAULTS} == DEFAULTS
    assert any(".mltl" in language["extensions"] for language in manifest["languages"])
    source = (ROOT / "nvim-client/lua/ltlf/commands.lua").read_text("utf-8")
    assert {"deadend", "scenario", "import"} <= set(re.findall(r"\w+", source))
