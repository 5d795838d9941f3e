"""Scenarios, assertions and dead ends through a real server."""

from lsprotocol import types

from tests.lsp.editor import full_capabilities, start_editor
from tests.specifications import ENDLESS

VALVE = (
    "@input heat, leak\nOpen: G(heat -> valve)\nShut: G(leak -> !valve)\nLamp: G(leak -> lamp)\n"
)
DOOR = """\
A: G(door -> !run)
B: G(motor -> run)
@scenario Runs: F motor
@scenario Both: F(door & motor)
@assert Safe: G !(door & motor)
@assert Turns: F motor
"""


async def test_a_dead_end_is_linked_listed_and_never_taken_for_success(editor):
    file = await editor.finished(VALVE)
    assert file.marked("dead-end") == ["Open: G(heat -> valve)", "Shut: G(leak -> !valve)"]
    first = next(found for found in file.diagnostics if found.code == "dead-end")
    [link] = first.related_information
    assert file.text_in(link.location.range) == "Shut: G(leak -> !valve)"
    status = file.status
    assert (status.state, status.severity, status.deadEndSearch) == (
        "consistent",
        "error",
        "complete",
    )
    assert status.message.startswith("Consistent, with 1 dead end")
    [dead_end] = status.deadEnds
    assert ([member.name for member in dead_end.members], dead_end.steps) == (["Open", "Shut"], 1)
    at = types.DocumentHighlightParams(file.id, file.position("G(heat"))
    partners = await editor.text_document_document_highlight_async(at)
    assert [file.text_in(partner.range) for partner in partners] == file.marked("dead-end")
    assert await file.hints() == {1: "dead end 1", 2: "dead end 1"}
    assert all(
        told.searching or told.severity for told in file.statuses if told.state == "consistent"
    )


async def test_a_dead_end_is_explained_and_each_fix_removes_it(editor):
    file = await editor.finished(VALVE)
    actions = await file.offered("Open", "Assume")
    assert len(actions) <= 8
    assert list(actions).index("Explain dead end 1") == 1
    explain = actions.pop("Explain dead end 1").command
    report = await editor.report(explain.command, *explain.arguments)
    assert report.title.startswith("Dead end 1")
    assert any(section.trace and "heat" in section.trace.steps[0] for section in report.sections)
    assert len(actions) >= 3
    for title in actions:
        copy = await editor.finished(VALVE)
        copy.apply((await copy.offered("Open", title))[title].edit)
        assert not (await copy.finished()).deadEnds, title


async def test_a_dead_end_outlives_an_edit_and_a_conflict_hides_it(editor):
    file = await editor.finished(VALVE)
    file.edit((0, 0, "F(heat & leak)\n"))
    status = await file.reaches("edited")
    assert (len(status.deadEnds), status.searching, status.deadEndSearch) == (1, False, None)
    assert file.marked("dead-end") == ["Open: G(heat -> valve)", "Shut: G(leak -> !valve)"]
    assert "Disable Open (removes dead end 1)" in await file.actions("Open")
    status = await file.recheck()
    assert (status.state, status.deadEndSearch, status.searching) == ("inconsistent", None, False)
    await editor.run("ltlf.explainDeadEnd", file.uri, 1)
    [message] = await editor.until(lambda: editor.messages)
    assert message.message == "There is no dead end 1 any more."


async def test_scenarios_and_assertions_show_their_state_and_a_click_shows_why(editor):
    file = await editor.finished(DOOR)
    assert await file.hints() == {
        2: "✓ possible",
        3: "✗ impossible",
        4: "✓ proved",
        5: "✗ refuted",
    }
    assert (file.marked("impossible"), file.marked("unproved")) == (
        ["Both: F(door & motor)"],
        ["Turns: F motor"],
    )
    assert [(c.name, c.holds, [m.name for m in c.members]) for c in file.status.checks] == [
        ("Runs", True, []),
        ("Both", False, ["A", "B"]),
        ("Safe", True, ["A", "B"]),
        ("Turns", False, []),
    ]
    lenses = await editor.text_document_code_lens_async(types.CodeLensParams(file.id))
    commands = [lens.command for lens in lenses if lens.range.start.line]
    runs, both, safe, turns = [await editor.report(c.command, *c.arguments) for c in commands]
    assert "motor" in next(s.trace for s in runs.sections if s.trace).steps[-1]
    assert not any("motor" in step for s in turns.sections if s.trace for step in s.trace.steps)
    for report in (both, safe):
        assert "G(door -> !run)" in report.text


async def test_stopping_a_search_says_how_far_it_got(editor):
    file = editor.open(f"F p\n@scenario {ENDLESS}")
    await editor.until(lambda: file.statuses and file.status.searching)
    assert (await file.lenses())["Stop"] == "ltlf.stop"
    await editor.run("ltlf.stop", file.uri)
    status = await file.finished()
    assert (status.severity, status.checks[0].state) == ("warning", "undecided")
    assert status.message.endswith("lints did not finish")


async def test_an_explanation_streams_only_to_a_client_that_asks():
    capabilities = full_capabilities()
    capabilities.experimental["ltlfPendingReports"] = True
    async with start_editor(capabilities) as editor:
        file = await editor.checked("A: G(p -> X q)\nB: F p\nC: G !q\n")
        known = set(editor.progress_reports)
        await editor.run("ltlf.explain", file.uri, 1)
        await editor.until(lambda: editor.reports and not editor.reports[-1].pending)
        first, *_, last = editor.reports
        assert (first.pending, first.id, first.sections[0]) == (True, last.id, last.sections[0])
        [token] = set(editor.progress_reports) - known
        assert editor.progress_reports[token][0].message == "Explaining conflict 1…"
        assert not editor.messages


async def test_every_kind_is_listed_alike_and_explained_by_one_command(editor):
    text = f"{VALVE}Idle: G(a & !a -> b)\n@assert Lit: G lamp\n"
    file = await editor.finished(text)
    file.edit((0, 0, "# A comment\n"))
    listed = (await file.reaches("edited")).findings
    assert [(f.kind, f.label, f.severity, [m.name for m in f.members]) for f in listed] == [
        ("dead-end", "Dead end 1", "error", ["Open", "Shut"]),
        ("check", "Lit", "error", []),
    ]
    for finding in listed:
        report = await editor.report("ltlf.explainFinding", file.uri, finding.kind, finding.number)
        assert report.title == finding.message.removesuffix(".")


async def test_the_timeout_governs_lints_and_one_action_searches_further(editor):
    editor.configure(timeout=0.5)
    file = await editor.finished(
        ENDLESS.replace("Counter: ", "Rule: G(go -> ").replace("\n", ")\n")
    )
    assert (file.status.lintsUnfinished, file.status.further) == (True, True)
    assert (await file.lenses())["Search further"] == "ltlf.findMore"
    command = (await file.actions("Rule"))["Search further"].command
    file.statuses.clear()
    await editor.run(command.command, *command.arguments)
    await editor.until(lambda: any(status.searching for status in file.statuses))
