import json

import pytest
from lsprotocol import types

from ltlf_ls.lsp.settings import Settings, read_settings
from ltlf_ls.syntax.formats.dialects import DIALECTS
from tests.lsp.editor import start_editor
from tests.material import ROOT
from tests.specifications import CLASH, pairs


async def test_checking_as_you_type(editor):
    editor.configure(checkOn="type")
    file = await editor.checked("A: G p\n")
    file.edit((0, 0, "B: F !p\n"))
    assert (await file.settled()).state == "inconsistent"


async def test_a_new_dialect_takes_effect_and_drops_what_it_makes_untrue(editor):
    file = await editor.checked("G X p\n")
    assert file.status.state == "inconsistent"
    file.statuses.clear()
    editor.configure(dialect="spot")
    assert (await file.settled()).state == "consistent"
    assert not any(status.conflicts for status in file.statuses)


async def test_settings_are_asked_for_when_the_notification_carries_none(editor):
    file = await editor.checked(pairs(3))
    editor.set_configuration({"maxCores": 1}, section="ltlf")
    editor.workspace_did_change_configuration(types.DidChangeConfigurationParams(None))
    assert len((await file.reaches("partial")).conflicts) == 1


async def test_a_bad_setting_is_reported_once(editor):
    editor.configure(maxCores="many")
    editor.configure(maxCores="many", timeout=30)
    assert (await editor.checked(CLASH)).status.state == "inconsistent"
    assert [shown.message for shown in editor.messages] == [
        'ltlf.maxCores must be a whole number from 1 up, not "many". Using 20.'
    ]


@pytest.mark.parametrize(
    "section",
    [
        {"maxCores": 0},
        {"maxCores": True},
        {"timeout": -1},
        {"timeout": float("nan")},
        {"checkOn": ["save"]},
        {"dialect": "klingon"},
        {"lint": {"vacuous": "no"}},
        {"lint": False},
        {"max_cores": 3},
        "fast",
    ],
)
def test_a_bad_setting_gives_the_default(section):
    settings, complaints = read_settings(section)
    assert (settings, len(complaints)) == (Settings(), 1)


def test_later_sections_win_and_foreign_names_are_left_alone():
    first = {"maxCores": 3, "timeout": 5, "lint.trivial": False, "lint": []}
    second = {"maxCores": 4, "lint": {"vacuous": False}, "serverPath": "", "trace": {}}
    wanted = Settings(max_cores=4, timeout=5, lint_trivial=False, lint_vacuous=False)
    assert read_settings(first, None, second) == (wanted, [])


@pytest.mark.filterwarnings("ignore::pytest_lsp.LspSpecificationWarning")
async def test_a_client_with_almost_no_capability_completes_the_loop():
    capabilities = types.ClientCapabilities(types.WorkspaceClientCapabilities(apply_edit=True))
    async with start_editor(capabilities, options={"maxCores": 1}) as editor:
        file = editor.open(pairs(2))
        await editor.until(lambda: file.publications and file.marked("partial"))
        actions = await file.actions("G p0\nF !p0\nG p1")
        repair = next(
            a for title, a in actions.items() if title.startswith("Repair") or " and " in title
        )
        assert isinstance(repair, types.Command)
        await editor.run(repair.command, *repair.arguments)
        await editor.until(lambda: file.text.count("@off") == 2)
        file.save()
        await editor.until(lambda: editor.messages)
        assert editor.messages[0].message.endswith(".ltlf: Consistent")
        assert not (file.statuses or editor.progress_reports or editor.refreshes)


async def test_a_client_that_declares_nothing_gets_fixes_with_their_edits():
    async with start_editor(types.ClientCapabilities()) as editor:
        file = editor.open("A: G p\nF !p\n")
        await editor.until(lambda: editor.messages)
        actions = await file.actions("G p")
        assert isinstance(actions["Explain conflict 1"], types.Command)
        file.apply(next(fix for title, fix in actions.items() if "Disable A" in title).edit)
        assert file.text == "@off A: G p\nF !p\n"


async def test_the_probe_engine_finds_the_same_conflicts(editor):
    usual = await editor.checked(pairs(3))
    editor.configure(engine="probe")
    assert (await editor.checked(pairs(3))).marked() == usual.marked()
    assert not editor.messages


def test_the_extension_offers_each_setting_and_dialect():
    manifest = json.loads((ROOT / "vscode-client/package.json").read_text("utf-8"))
    offered = manifest["contributes"]["configuration"]["properties"]
    assert set(offered["ltlf.dialect"]["enum"]) >= {"auto", *DIALECTS}
    changed = {
        name.removeprefix("ltlf."): setting.get("enum", [0, 1])[1]
        if setting["type"] != "boolean"
        else False
        for name, setting in offered.items()
    }
    settings, complaints = read_settings(changed)
    assert not complaints
    assert all(new != old for new, old in zip(settings, Settings(), strict=True))
