"""The page for reviewers, and the hover over an output, through a real server."""

import asyncio

from lsprotocol import types

from tests.cli.command import ltlf
from tests.features.review.reading import Page

FAN = (
    "@input hot\n@output fan: {off, on}\nStart: G(hot -> WX fan = on)\n"
    "@scenario Runs: F(hot & X true)\n"
)


async def page_of(editor, file):
    return Page((await editor.run("ltlf.reportPage", file.uri))["html"])


async def test_the_page_is_that_of_the_command_line_for_the_text_in_the_editor(editor):
    file = await editor.finished("F a\n")
    file.replace("F a\n", FAN)
    ours, theirs = await page_of(editor, file), Page(ltlf("report", "-", stdin=FAN).stdout)
    assert "on → off" in ours.parts["Left free"]
    assert {**ours.parts, "": ""} == {**theirs.parts, "": ""}


async def test_a_check_that_has_ended_is_used_with_its_lints(editor):
    file = await editor.finished("Never: G !a\nIdle: G(a -> b)\n")
    assert "| warning |" in (await page_of(editor, file)).parts["Findings"]


async def test_an_inconsistent_or_broken_text_gets_a_page_too(editor):
    file = await editor.checked("A: a\nB: !a\n")
    assert "Conflict 1" in (await page_of(editor, file)).parts["Explanations"]
    file.replace("!a", "G(")
    assert "Line 2 | error" in (await page_of(editor, file)).parts["Findings"]


async def test_a_hover_learns_what_is_left_free_after_the_check(editor):
    file = await editor.finished(FAN)
    at = types.HoverParams(file.id, file.position("fan:"))
    async with asyncio.timeout(60):
        while "worked out" in (text := (await editor.text_document_hover_async(at)).contents.value):
            await asyncio.sleep(0.02)
    assert "no rule asks for on → off" in text
