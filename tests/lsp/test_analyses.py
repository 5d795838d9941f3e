"""Explanations, weakenings, lints and traces through a real server."""

import asyncio
from pathlib import Path
from urllib.parse import urlparse
from urllib.request import url2pathname

import pytest
from lsprotocol import types

from tests.lsp.editor import PATIENCE, full_capabilities, start_editor
from tests.specifications import ENDLESS, ENDLESS_WITH_CONFLICT

PING = "F ping\nAnswer: G(ping -> X pong)\nAgain: G(pong -> X ping)\n"
LOG = "Ack: G(req -> (log & F ack))\nF req\nQuiet: G !ack\n"
IDLE = "Ack: G(req -> F ack)\nQuiet: G !ack\nSoon: F p\nEver: G p\nSure: q | !q\n"


async def marked(file, code):
    return await file.editor.until(lambda: file.publications and file.marked(code))


async def offered(file, place, start):
    """The actions at `place`, once the title of one has that start. No message says when."""
    async with asyncio.timeout(PATIENCE):
        while True:
            found = await file.actions(place)
            if any(title.startswith(start) for title in found):
                return found
            await asyncio.sleep(0.02)


async def report(editor, command, *arguments):
    editor.reports.clear()
    await editor.run(command, *arguments)
    [found] = await editor.until(lambda: editor.reports)
    return found


async def test_the_first_fix_weakens_a_next_and_works(editor):
    file = await editor.checked(PING)
    title, fix = next(iter((await offered(file, "Answer", "Weaken")).items()))
    assert title == (
        "Weaken Answer: change 'X pong' to 'WX pong' (makes the specification consistent)"
    )
    assert fix.edit.document_changes[0].text_document.version == file.version
    file.apply(fix.edit)
    assert file.text == PING.replace("X pong", "WX pong")
    assert (await file.recheck()).state == "consistent"


async def test_a_smallest_repair_is_offered_and_works(editor):
    file = await editor.checked("A: G p\nB: F !p\nC: X !p\nD: G q\nE: F !q\n")
    actions = await offered(file, "B:", "Disable B, C and D (makes the specification consistent)")
    assert "Disable A and D (makes the specification consistent)" in actions
    file.apply(next(iter(actions.values())).edit)
    assert file.text.count("@off") == 2
    assert (await file.recheck()).state == "consistent"


async def test_an_innocent_part_is_faded_until_the_next_edit(editor):
    file = await editor.checked("# é😀\n" + LOG)
    assert await marked(file, "innocent") == ["log"]
    assert file.messages("innocent") == ["'log' is not to blame for conflict 1."]
    await offered(file, "Ack", "Weaken")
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
    found = await report(editor, "ltlf.explain", file.uri, 1)
    assert found.uri == file.uri
    assert found.title == "Conflict 1: Ack, line 2 and Quiet cannot hold together"
    ack = found.sections[0]
    assert ack.paragraphs[1] == "Not to blame: 'log'. What matters: G(req -> (… & F ack))"
    assert (ack.trace.atoms, ack.trace.steps) == (["req", "log", "ack"], [["log", "req"]])
    assert sum(section.trace is not None for section in found.sections) == 3
    assert {section.heading for section in found.sections} <= set(found.text.splitlines())


async def test_commands_do_not_wait_for_a_long_check(editor):
    file = editor.open(ENDLESS_WITH_CONFLICT)
    await marked(file, "conflict")
    await editor.run("ltlf.explain", file.uri, 2)
    await editor.until(lambda: editor.messages)
    assert editor.messages[0].message == "There is no conflict 2 any more."
    other = await editor.checked("G(ring -> X answer)\n")
    found = await report(editor, "ltlf.exampleTrace", other.uri)
    assert found.sections[0].trace.steps == [["ring"], ["answer"]]
    assert file.status.state == "checking"


async def test_an_edit_cancels_a_report(editor):
    file = editor.open(ENDLESS)
    await editor.run("ltlf.exampleTrace", file.uri)
    file.edit((0, len(file.text), "F done\n"))
    assert (await file.recheck()).state == "consistent"
    found = await report(editor, "ltlf.exampleTrace", file.uri)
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
    actions = await offered(file, "Answer", "Weaken")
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
        assert text.startswith("Conflict 1: Ack") and "    req   x\n" in text
