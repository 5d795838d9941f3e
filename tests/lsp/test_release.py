"""What release 0.1.0 promised to authors of clients and to users' configurations."""

import json
import re

import pytest

from ltlf_ls.lsp.settings import read_settings
from tests.lsp.wire import start_wire
from tests.material import ROOT

URI = "file:///specs/released.ltlf"
DEFAULTS = {
    "checkOn": "save",
    "maxCores": 20,
    "timeout": 60,
    "dialect": "auto",
    "inlayHints": True,
    "lint.vacuous": True,
    "lint.redundant": True,
    "lint.trivial": True,
}
DIALECTS = ["default", "mus2muc", "aaltaf", "black", "ltlf2dfa", "spot", "lydia"]
OTHER_VALUES = [
    ("checkOn", "type"),
    ("maxCores", 3),
    ("timeout", 0),
    ("timeout", 0.5),
    *[("dialect", name) for name in DIALECTS],
    *[(name, False) for name, value in DEFAULTS.items() if value is True],
]
COMMANDS = ["check", "stop", "findMore", "disable", "explain", "exampleTrace", "applyFix"]
PROVIDERS = """codeAction codeLens completion definition documentFormatting documentHighlight
    documentRangeFormatting documentSymbol foldingRange hover inlayHint references rename
    selectionRange semanticTokens signatureHelp workspaceSymbol""".split()  # noqa: SIM905
VSCODE_COMMANDS = """editor.check editor.stop editor.findMore editor.explain editor.exampleTrace
    view.reveal view.disable server.restart server.showOutput""".split()  # noqa: SIM905
NEOVIM_COMMANDS = ["check", "stop", "more", "trace", "disable", "conflict", "explain"]


def lines(first, end):
    return {"start": {"line": first, "character": 0}, "end": {"line": first, "character": end}}


def run(wire, command, *arguments):
    """Its answer is not awaited, since what it causes may come first."""
    params = {"command": f"ltlf.{command}", "arguments": [URI, *arguments]}
    wire.notify("workspace/executeCommand", params, id=command)


def has(actual, promised):
    """Later versions may add fields."""
    if isinstance(promised, dict):
        return all(key in actual and has(actual[key], value) for key, value in promised.items())
    if isinstance(promised, list):
        return len(actual) == len(promised) and all(map(has, actual, promised))
    return isinstance(actual, promised) if isinstance(promised, type) else actual == promised


@pytest.fixture(scope="module")
def wire():
    with start_wire() as wire:
        capabilities = {
            "experimental": {"ltlfStatus": True, "ltlfReport": True},
            "workspace": {"applyEdit": True},
        }
        wire.offered = wire.initialize(capabilities, initializationOptions={"maxCores": 1})
        yield wire


def test_settings_keep_their_defaults():
    assert read_settings(DEFAULTS) == read_settings({})


@pytest.mark.parametrize(("name", "value"), OTHER_VALUES)
def test_settings_keep_their_values(name, value):
    settings, complaints = read_settings({name: value})
    assert not complaints
    assert settings != read_settings({})[0]


def test_the_server_offers_what_it_did(wire):
    offered = wire.offered["capabilities"]
    assert [name for name in PROVIDERS if f"{name}Provider" not in offered] == []
    commands = offered["executeCommandProvider"]["commands"]
    assert {f"ltlf.{name}" for name in COMMANDS} <= set(commands)


def test_diagnostics_status_and_find_more(wire):
    wire.open(URI, "A: G p\nB: F !p\nq & !q\n@off r\n")
    published = wire.notification(
        "textDocument/publishDiagnostics", lambda params: '"partial"' in json.dumps(params)
    )
    assert has(published, {"uri": URI, "version": 1})
    assert {(d["code"], d["severity"], d["source"]) for d in published["diagnostics"]} == {
        ("conflict", 1, "ltlf"),
        ("partial", 3, "ltlf"),
        ("disabled", 4, "ltlf"),
    }
    wire.status("partial")
    run(wire, "findMore")
    wire.status("checking")
    status = wire.notification("ltlf/status", lambda status: status["state"] != "checking")
    members = [
        {"name": "A", "text": "G p", "range": lines(0, 6), "fixed": False},
        {"name": "B", "text": "F !p", "range": lines(1, 7), "fixed": False},
    ]
    conflicts = [{"number": 1, "members": members}, {"number": 2}]
    assert has(status, {"uri": URI, "version": 1, "message": str, "conflicts": conflicts})


def test_explain_disable_check_and_example_trace(wire):
    wire.open(URI, "A: G p\nB: F !p\n")
    wire.notification("ltlf/status", lambda status: status["state"] in ("inconsistent", "partial"))
    run(wire, "explain", 1)
    report = wire.notification("ltlf/report")
    assert has(report, {"uri": URI, "title": str, "text": str})
    assert report["sections"]
    assert all(has(section, {"heading": str, "paragraphs": list}) for section in report["sections"])

    run(wire, "disable", 1, {"line": 1, "character": 4})
    [edit] = wire.notification("workspace/applyEdit")["edit"]["changes"][URI]
    assert edit == {"range": lines(1, 0), "newText": "@off "}
    wire.change(URI, 2, {"range": edit["range"], "text": edit["newText"]})
    wire.status("edited")
    run(wire, "check")
    wire.status("consistent")

    run(wire, "exampleTrace")
    [section] = wire.notification("ltlf/report")["sections"]
    assert has(section["trace"], {"atoms": ["p"], "steps": [["p"]], "mark": None, "caption": str})
    stop = {"command": "ltlf.stop", "arguments": [URI]}
    assert wire.request("workspace/executeCommand", stop)["result"] is None


def test_the_extension_keeps_its_commands_settings_and_languages():
    manifest = json.loads((ROOT / "vscode-client/package.json").read_text("utf-8"))["contributes"]
    commands = {command["command"] for command in manifest["commands"]}
    assert {f"ltlf.{name}" for name in VSCODE_COMMANDS} <= commands
    settings = manifest["configuration"]["properties"]
    defaults = {**DEFAULTS, "serverPath": ""}
    assert {name: settings[f"ltlf.{name}"]["default"] for name in defaults} == defaults
    assert set(DIALECTS) <= set(settings["ltlf.dialect"]["enum"])
    extensions = {language["id"]: set(language["extensions"]) for language in manifest["languages"]}
    assert extensions["ltlf"] >= {".ltlf", ".ltl", ".pltl", ".ltlfconj"}
    assert extensions["declare"] >= {".decl"}
    assert [view["id"] for views in manifest["views"].values() for view in views] == [
        "ltlf.conflicts"
    ]


def test_the_plugin_keeps_its_commands():
    """Only their names, which needs no Neovim. The scenarios in tests/nvim/ run them."""
    source = (ROOT / "nvim-client/lua/ltlf/commands.lua").read_text("utf-8")
    assert set(NEOVIM_COMMANDS) <= set(re.findall(r"^  (\w+) = \{", source, re.MULTILINE))
