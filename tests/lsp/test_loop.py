"""Open, see the conflicts, fix one with a click, save."""

from lsprotocol import types

DOOR = """\
Ack: G(request -> F grant)
Quiet: G !grant
F request
Other: F beep
"""
TWO = "A: G p\nB: F !p\nC: X !p\nD: F q\n"


async def test_each_member_is_marked_and_linked_to_the_others(editor):
    file = await editor.checked(DOOR)
    assert file.marked() == ["Ack: G(request -> F grant)", "Quiet: G !grant", "F request"]
    assert file.messages()[0] == "Conflict 1: Ack cannot hold together with Quiet and line 3."
    first = file.diagnostics[0]
    assert (first.source, first.severity) == ("ltlf", types.DiagnosticSeverity.Error)
    assert [
        (link.location.uri, file.text_in(link.location.range), link.message)
        for link in first.related_information
    ] == [
        (file.uri, "Quiet: G !grant", "Quiet: G !grant"),
        (file.uri, "F request", "line 3: F request"),
    ]
    assert (file.status.state, file.status.message) == ("inconsistent", "Inconsistent: 1 conflict")
    [conflict] = file.status.conflicts
    assert [member.name for member in conflict.members] == ["Ack", "Quiet", "line 3"]


async def test_disable_save_enable(editor):
    file = await editor.checked(DOOR)
    actions = await file.actions("Quiet")
    disable = next(action for title, action in actions.items() if "Disable Quiet (" in title)
    assert disable.edit.document_changes[0].text_document.version == file.version
    file.apply(disable.edit)
    assert "\n@off Quiet: G !grant\n" in file.text
    await file.reaches("edited")
    assert file.marked() == []

    assert (await file.recheck()).state == "consistent"
    [faded] = [found for found in file.diagnostics if found.code == "disabled"]
    assert list(faded.tags) == [types.DiagnosticTag.Unnecessary]

    file.apply((await file.actions("Quiet"))["Enable Quiet"].edit)
    assert file.text == DOOR
    assert (await file.recheck()).state == "inconsistent"


async def test_the_fixes_are_about_the_conflict_at_the_cursor(editor):
    file = await editor.checked(TWO + "E: G !q\n")
    title, fix = await file.disabling("B:")
    assert title == "Disable A (resolves 2 of 3 conflicts)"
    file.apply(fix.edit)
    assert len((await file.recheck()).conflicts) == 1


async def test_no_repair_is_claimed_for_edited_text(editor):
    file = await editor.checked(TWO)
    file.replace("D: F q", "D: false")
    assert [title for title in await file.actions("B:") if title.startswith("Disable")] == [
        "Disable A (resolves 2 of 2 conflicts found)",
        "Disable B (resolves 1 of 2 conflicts found)",
    ]


async def test_an_edit_moves_some_conflicts_and_drops_others(editor):
    file = await editor.checked(TWO)
    file.edit((0, 0, "# a note\n\n"))
    file.replace("F !p", "F !r")
    status = await file.reaches("edited")
    assert file.marked() == ["A: G p", "C: X !p"]
    assert [conflict.number for conflict in status.conflicts] == [2]


async def test_a_syntax_error_shows_while_typing_and_leaves_the_rest_usable(editor):
    file = await editor.checked(TWO)
    file.replace("F q", "F q )")
    await file.reaches("invalid")
    assert len(file.marked("syntax")) == 1
    status = await file.recheck()
    assert status.message == "1 syntax error; 2 conflicts in the rest"
    assert not any("consistent" in title for title in await file.actions("A:"))
    assert (await editor.checked("F p\nG )\n")).status.state == "invalid"


async def test_a_notice_offers_its_fix(editor):
    file = await editor.checked("a -> b -> c\n")
    assert file.marked("ambiguous-chain")
    file.apply(next(iter((await file.actions("b -> c")).values())).edit)
    assert file.text == "a -> (b -> c)\n"


async def test_fixed_conjuncts_are_background(editor):
    file = await editor.checked("@fixed Law: G !p\nWish: F p\n")
    assert file.messages() == ["Conflict 1: Wish can never hold, given the fixed conjuncts."]
    assert not any("Disable Law" in title for title in await file.actions(file.text))
    file.replace("G !p", "G !q")
    await file.reaches("edited")
    assert file.marked() == []


async def test_fixed_conjuncts_that_clash_cannot_be_disabled(editor):
    file = await editor.checked("@fixed A: G p\n@fixed B: F !p\nC: false\n")
    assert file.marked() == ["A: G p", "B: F !p"]
    assert all(member.fixed for member in file.status.conflicts[0].members)
    assert not any("Disable" in title for title in await file.actions(file.text))


async def test_a_declare_model(editor):
    model = "Init[ER Triage] | |\nInit[CRP] | |\nResponse[CRP, b] | | |\n"
    file = await editor.checked(model, ".decl")
    assert file.messages()[0] == (
        "Conflict 1: Init[ER Triage] on line 1 cannot hold together with Init[CRP] on line 2."
    )
    assert file.diagnostics[0].related_information[0].message == "Init[CRP] on line 2"
    title, repair = await file.disabling("Init[CRP]")
    assert title.endswith(" consistent)")
    file.apply(repair.edit)
    assert (await file.recheck()).state == "consistent"
    [disabled] = file.marked("disabled")
    file.apply(next(iter((await file.actions(disabled)).values())).edit)
    assert file.text == model


async def test_the_disable_command_refuses_an_old_version(editor):
    file = await editor.checked(TWO)
    await editor.run("ltlf.disable", file.uri, file.version, file.position("C:"))
    await editor.until(lambda: "@off C:" in file.text)
    await editor.run("ltlf.disable", file.uri, 1, file.position("A:"))
    assert "nothing was edited" in editor.messages[-1].message
    assert file.text.count("@off") == 1


async def test_closing_clears_the_diagnostics(editor):
    file = await editor.checked(TWO)
    file.close()
    await editor.until(lambda: not file.diagnostics)
    assert await editor.text_document_code_lens_async(types.CodeLensParams(file.id)) is None


async def test_the_extension_picks_the_dialect(editor):
    assert (await editor.checked("G !end\n", ".ltlfconj")).status.state == "inconsistent"
    assert (await editor.checked("G !end\n")).status.state == "consistent"


async def test_a_huge_conflict_is_linked_sparingly(editor):
    steps = [f"p{i} -> p{i + 1}" for i in range(150)]
    file = await editor.checked("\n".join(["p0", *steps, "!p150"]))
    first, *rest = [found for found in file.diagnostics if found.code == "conflict"]
    assert len(rest) == len(first.related_information) == 151
    assert all(found.related_information[0].location.range == first.range for found in rest)
    assert first.message.endswith("with line 2, line 3, line 4, line 5 and 147 others.")


async def test_one_action_applies_all_safe_respellings(editor):
    file = await editor.checked("A: G(a and b)\nB: F(a or b)\n")
    title, fix = next(iter((await file.actions("and")).items()))
    assert title.startswith("Apply all 2")
    file.apply(fix.edit)
    assert file.text == "A: G(a & b)\nB: F(a | b)\n"
    await file.reaches("consistent")


async def test_the_status_counts_warnings_such_as_an_unused_declaration(editor):
    file = await editor.finished("@var spare, used\nF used\n")
    assert file.marked("unused") == ["spare"]
    assert (file.status.message, file.status.severity) == ("Consistent, with 1 warning", "warning")


async def test_a_file_with_nothing_to_check_gets_no_tick(editor):
    file = await editor.finished("# G p\n")
    assert file.status.message.startswith("Nothing was checked")
    assert (file.status.severity, len(file.diagnostics)) == ("warning", 1)
