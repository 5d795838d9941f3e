"""The life of a check: streaming, limits, cancellation, and what the user is told."""

import asyncio

from lsprotocol import types

from tests.lsp.editor import PATIENCE
from tests.specifications import CLASH, ENDLESS, ENDLESS_WITH_CONFLICT, pairs


async def first_conflict(editor):
    file = editor.open(ENDLESS_WITH_CONFLICT)
    await editor.until(lambda: file.statuses and file.status.conflicts)
    return file


async def test_a_conflict_shows_while_the_check_goes_on_and_stays_when_it_is_stopped(editor):
    file = await first_conflict(editor)
    assert file.marked() == ["A: G p", "B: G !p"]
    assert await file.lenses() == {"Checking… 1 conflict so far": "", "Stop": "ltlf.stop"}
    await editor.run("ltlf.stop", file.uri)
    assert (await file.settled()).state == "partial"
    assert file.marked() == ["A: G p", "B: G !p"]
    assert not any("consistent" in title for title in await file.actions("A:"))


async def test_results_for_an_old_text_never_land_on_new_text(editor):
    file = await editor.checked("F q\n")
    for _ in range(20):
        file.edit((0, 0, CLASH))
        file.save()
        file.edit((0, len(CLASH), ""))
    file.save()
    assert (await file.settled()).state == "consistent"
    assert not any(p.diagnostics for p in file.publications if p.version % 2)


async def test_an_edit_cancels_the_check(editor):
    file = await first_conflict(editor)
    file.replace(ENDLESS, "")
    assert (await file.reaches()).state == "edited"
    assert (await file.recheck()).state == "inconsistent"
    assert not editor.messages


async def test_a_long_check_starves_no_other_file(editor):
    slow = await first_conflict(editor)
    assert (await editor.checked(CLASH)).status.state == "inconsistent"
    assert slow.status.state == "checking"


async def test_running_out_of_time_is_undecided(editor):
    editor.configure(timeout=0.1)
    file = await editor.checked(ENDLESS)
    assert file.status.state == "undecided"
    assert file.messages("undecided") == ["Undecided: ran out of time."]


async def test_find_more_goes_on_from_the_limit(editor):
    editor.configure(maxCores=2)
    file = await editor.checked(pairs(5))
    message = "Inconsistent: 2 conflicts shown, more possible (stopped at the limit)"
    assert await file.lenses() == {message: "", "Find more conflicts": "ltlf.findMore"}
    assert "Find more conflicts" in await file.actions("G p0")
    for shown in (4, 5):
        file.statuses.clear()
        await editor.run("ltlf.findMore", file.uri)
        assert len((await file.settled()).conflicts) == shown
    assert await file.lenses() == {"Inconsistent: all 5 conflicts shown": "ltlf.check"}


async def test_the_check_command_checks_unsaved_text(editor):
    file = await editor.checked("A: G p\n")
    file.edit((0, 0, "B: F !p\n"))
    assert await file.lenses() == {"Edited since the last check": "", "Check now": "ltlf.check"}
    await editor.run("ltlf.check", file.uri)
    assert (await file.settled()).state == "inconsistent"
    await editor.until(lambda: {"lenses", "hints"} <= set(editor.refreshes))


async def test_progress_is_reported_and_can_be_cancelled(editor):
    known = set(editor.progress_reports)
    file = await first_conflict(editor)
    [token] = set(editor.progress_reports) - known
    editor.window_work_done_progress_cancel(types.WorkDoneProgressCancelParams(token))
    await file.reaches("partial")
    reports = editor.progress_reports[token]
    await editor.until(lambda: reports and reports[-1].kind == "end")
    assert reports[0].kind == "begin"
    assert "stopped on request" in reports[-1].message


async def test_inlay_hints_give_each_conjuncts_conflicts(editor):
    file = await editor.checked("A: G p\nB: F !p\nC: X !p\nD: F q\n")
    params = types.InlayHintParams(file.id, file.range(file.text))
    hints = await editor.text_document_inlay_hint_async(params)
    assert [(hint.position.line, hint.position.character, hint.label) for hint in hints] == [
        (0, 6, "conflicts 1, 2"),
        (1, 7, "conflict 1"),
        (2, 7, "conflict 2"),
    ]
    editor.configure(inlayHints=False)
    file.replace("F q", "F r")
    assert not await editor.text_document_inlay_hint_async(params)


async def test_a_formula_5000_deep(editor):
    file = await editor.checked(f"A: {'!' * 5000}p\nB: !p\n")
    assert file.messages()[1] == "Conflict 1: B cannot hold together with A."


async def test_a_consistent_file_offers_an_example(editor):
    file = await editor.checked("F p\n")
    lenses = {"Consistent": "ltlf.check", "Show example trace": "ltlf.exampleTrace"}
    assert await file.lenses() == lenses


async def test_closing_cancels_the_check(editor):
    file = await first_conflict(editor)
    [worker] = editor.workers()
    busy = worker.num_threads()
    file.close()
    async with asyncio.timeout(PATIENCE):
        while worker.num_threads() >= busy:
            await asyncio.sleep(0.01)
    assert worker.is_running()
    assert not editor.messages


async def test_a_fix_a_rename_and_formatting_are_checked_without_a_save(editor):
    file = await editor.checked("A: G p\nB:   F !p\n")
    file.apply(
        await editor.text_document_rename_async(
            types.RenameParams(file.id, file.position("p"), "power")
        )
    )
    assert (await file.settled()).state == "inconsistent"
    params = types.DocumentFormattingParams(file.id, types.FormattingOptions(2, True))
    edits = await editor.text_document_formatting_async(params)
    file.apply(types.WorkspaceEdit({file.uri: edits}))
    assert (await file.settled()).state == "inconsistent"
    file.apply((await file.disabling("B:"))[1].edit)
    assert (await file.settled()).state == "consistent"

    file.replace("G power", "G !power")
    await file.reaches("edited")
    await asyncio.sleep(0.5)
    assert file.status.state == "edited"


async def test_a_buffer_that_cannot_be_saved_is_checked_after_a_pause(editor):
    file = editor.open("", uri="untitled:Untitled-1")
    file.edit((0, 0, CLASH))
    assert (await file.settled()).state == "inconsistent"


async def test_a_file_that_is_one_huge_line_is_offered_formatting(editor):
    file = await editor.checked("# Generated\n" + " & ".join(f"F goal{n}" for n in range(50)))
    assert file.messages("long-line")
    file.apply((await file.actions("goal30"))["Format the file"].edit)
    await file.settled()
    assert file.text.count("\n") == 51
    assert not file.messages("long-line")
    assert not (await editor.checked(f'F "{"a & " * 100}"')).messages("long-line")


async def test_a_menu_that_is_asked_for_says_that_fixes_are_coming_and_leads_to_them(editor):
    file = await first_conflict(editor)
    title, wait = next(
        iter((await file.actions("A:", types.CodeActionTriggerKind.Invoked)).items())
    )
    assert title.startswith("More fixes are being worked out")
    editor.choose = lambda titles: next(title for title in titles if title.startswith("Disable A"))
    await editor.run(wait.command.command, *wait.command.arguments)
    await editor.run("ltlf.stop", file.uri)
    await editor.until(lambda: "@off A:" in file.text)
