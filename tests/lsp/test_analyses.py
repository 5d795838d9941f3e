"""Explanations, weakenings, lints and traces through a real server."""

from pathlib import Path
from urllib.parse import urlparse
from urllib.request import url2pathname

import pytest
from lsprotocol import types

from tests.lsp.editor import full_capabilities, start_editor
from tests.material import ROOT
from tests.specifications import ENDLESS, ENDLESS_WITH_CONFLICT

PING = "F ping\nAnswer: G(ping -> X pong)\nAgain: G(pong -> X ping)\n"
LOG = "Ack: G(req -> (log & F ack))\nF req\nQuiet: G !ack\n"
IDLE = "Ack: G(req -> F ack)\nQuiet: G !ack\nSoon: F p\nEver: G p\nSure: q | !q\n"


async def marked(file, code):
    return await file.editor.until(lambda: file.publications and file.marked(code))


async def test_the_first_fix_weakens_a_next_and_works(editor):
    file = await editor.checked(PING)
    title, fix = next(iter((await file.offered("Answer", "Weaken")).items()))
    assert title == (
        "Weaken Answer: change 'X pong' to 'WX pong' (makes the specification consistent)"
    )
    assert fix.edit.document_changes[0].text_document.version == file.version
    file.apply(fix.edit)
    assert file.text == PING.replace("X pong", "WX pong")
    assert (await file.recheck()).state == "consistent"


async def test_the_repairs_of_the_whole_file_are_behind_one_entry_and_work(editor):
    file = await editor.checked("A: G p\nB: F !p\nC: X !p\nD: G q\nE: F !q\n")
    actions = await file.offered("B:", "Repair the whole file")
    assert len(actions) <= 8
    assert list(actions).index("Explain conflict 1") == 1
    assert not any("D" in title.split() for title in actions)
    [repair] = [action.command for title, action in actions.items() if title.startswith("Repair")]
    editor.choose = lambda titles: next(title for title in titles if "Disable A and D (" in title)
    await editor.run(repair.command, *repair.arguments)
    await editor.until(lambda: file.text.count("@off") == 2)
    assert (await file.settled()).state == "consistent"


async def test_one_mistake_in_many_conflicts_is_grouped_and_nothing_is_left_out(editor):
    file = await editor.checked((ROOT / "tests/specs/warehouse.ltlf").read_text())
    errors = [found for found in file.diagnostics if found.code == "conflict"]
    assert len(errors) <= 60
    [group] = file.status.groups
    assert (await file.lenses())[group.message] == "ltlf.explain"
    assert (await file.hints())[file.position("AllLow").line] == "in all 20 conflicts"
    assert group.conflicts == [conflict.number for conflict in file.status.conflicts]
    assert "AllLow" in [member.name for member in group.shared]
    for conflict in file.status.conflicts:
        theirs = [e for e in errors if e.message.startswith(f"Conflict {conflict.number}:")]
        assert {len(e.related_information) for e in theirs} == {len(conflict.members) - 1}
    members = {m.range.start.line for conflict in file.status.conflicts for m in conflict.members}
    assert members == {error.range.start.line for error in errors}


async def test_an_innocent_part_is_faded_until_the_next_edit(editor):
    file = await editor.checked("# é😀\n" + LOG)
    assert await marked(file, "innocent") == ["log"]
    assert file.messages("innocent") == ["'log' is not to blame for conflict 1."]
    await file.offered("Ack", "Weaken")
    file.edit((0, 0, "\n"))
    await file.reaches("edited")
    assert (len(file.marked()), file.marked("innocent")) == (3, [])
    assert not [title for title in await file.actions("Ack") if title.startswith("Weaken")]


async def test_a_part_that_matters_in_another_conflict_is_not_faded(editor):
    file = await editor.checked("G(a & b & c)\nF !a\nF !b\n")
    assert await marked(file, "innocent") == ["c"]


async def test_explain_action_sends_a_report(editor):
    file = await editor.checked(LOG)
    assert "Explain conflict 1" in await file.actions("Quiet")
    found = await editor.report("ltlf.explain", file.uri, 1)
    assert found.uri == file.uri
    assert found.title == "Conflict 1: Ack, line 2 and Quiet cannot hold together"
    why, ack, *_ = found.sections
    assert (why.heading, why.paragraphs[0]) == ("Why", "1. Line 2 needs req at some step t.")
    assert ack.paragraphs[1] == "Not to blame: 'log'. What matters: G(req -> (… & F ack))"
    assert {section.heading for section in found.sections} <= set(found.text.splitlines())


async def test_commands_do_not_wait_for_a_long_check(editor):
    file = editor.open(ENDLESS_WITH_CONFLICT)
    await marked(file, "conflict")
    await editor.run("ltlf.explain", file.uri, 2)
    await editor.until(lambda: editor.messages)
    assert editor.messages[0].message == "There is no conflict 2 any more."
    other = await editor.checked("G(ring -> X answer)\n")
    found = await editor.report("ltlf.exampleTrace", other.uri)
    assert found.sections[0].trace.steps == [["ring"], ["answer"]]
    assert file.status.state == "checking"


async def test_an_edit_cancels_a_report(editor):
    file = editor.open(ENDLESS)
    await editor.run("ltlf.exampleTrace", file.uri)
    file.edit((0, len(file.text), "F done\n"))
    assert (await file.recheck()).state == "consistent"
    found = await editor.report("ltlf.exampleTrace", file.uri)
    assert found.sections[0].trace.steps == [["done"]]


@pytest.mark.parametrize(
    ("text", "reason"), [(LOG, "Resolve its conflicts first"), ("a &\n", "syntax errors")]
)
async def test_there_is_no_example_of_a_bad_file(editor, text, reason):
    file = await editor.checked(text)
    await editor.run("ltlf.exampleTrace", file.uri)
    [message] = await editor.until(lambda: editor.messages)
    assert reason in message.message


async def test_nothing_is_called_consistent_beside_a_broken_statement(editor):
    file = await editor.checked(PING + "Broken: a & ;\n")
    actions = await file.offered("Answer", "Weaken")
    assert "Weaken Answer: change 'X pong' to 'WX pong' (resolves conflict 1)" in actions
    assert not [title for title in actions if "consistent" in title]


async def test_lints_are_linked_and_can_be_switched_off(editor):
    file = await editor.checked(IDLE)
    assert await marked(file, "redundant") == ["Soon: F p"]
    assert (file.marked("vacuous"), file.marked("trivial")) == (
        ["Ack: G(req -> F ack)"],
        ["Sure: q | !q"],
    )
    [redundant] = [found for found in file.diagnostics if found.code == "redundant"]
    assert redundant.severity == types.DiagnosticSeverity.Hint
    assert [file.text_in(r.location.range) for r in redundant.related_information] == ["Ever: G p"]
    assert "Disable Soon (changes nothing)" in await file.actions("Soon")
    assert file.status.state == "consistent"

    editor.configure(lint={"vacuous": False, "trivial": False})
    await editor.until(lambda: {found.code for found in file.diagnostics} == {"redundant"})


async def test_a_weak_reading_is_offered(editor):
    file = await editor.checked(PING)
    assert await marked(file, "strong-next") == ["X"]
    actions = await file.actions("X pong")
    file.apply(next(fix for title, fix in actions.items() if "@dialect" in title).edit)
    assert (await file.recheck()).state == "consistent"


@pytest.mark.parametrize("shows_documents", [True, False])
async def test_clients_without_reports_get_text(shows_documents, tmp_path):
    capabilities = full_capabilities()
    capabilities.experimental = {"ltlfStatus": True}
    capabilities.window.show_document = types.ShowDocumentClientCapabilities(shows_documents)
    async with start_editor(capabilities, env={"TMPDIR": str(tmp_path)}) as editor:
        file = await editor.checked(LOG)
        await editor.run("ltlf.explain", file.uri, 1)
        [shown] = await editor.until(lambda: editor.shown_documents or editor.messages)
        if shows_documents:
            text = Path(url2pathname(urlparse(shown.uri).path)).read_text(encoding="utf-8")
        else:
            text = shown.message
        assert text.startswith("Conflict 1: Ack") and "\nWhy\n  1. " in text
        [saved] = tmp_path.glob("ltlf-report-*")
        assert shows_documents or str(saved) in text


async def test_clashing_triggers_are_linked_explained_and_mended(editor):
    text = "Shut: G(locked -> !open)\nEscape: G(fire -> F[0..2] open)\nLock: G(thief -> G locked)\n"
    file = await editor.finished(text)
    assert file.status.severity == "warning"
    assert all(d.related_information for d in file.diagnostics if d.code == "clashing-triggers")
    assert {m.name for m in file.status.lints[-1].members} >= {"Shut", "Escape"}
    actions = await file.offered("Shut", "Weaken")
    fix, explain, *_ = actions.values()
    reports = [
        await editor.report(explain.command.command, *explain.command.arguments) for _ in "ab"
    ]
    assert reports[0].sections[0].heading == "Why"
    assert len(reports[0].sections) == len(reports[1].sections)
    before = len(file.marked("clashing-triggers"))
    file.apply(fix.edit)
    await file.finished()
    assert len(file.marked("clashing-triggers")) < before

    editor.configure(lint={"clashingTriggers": False})
    assert not (await editor.finished(text)).diagnostics
