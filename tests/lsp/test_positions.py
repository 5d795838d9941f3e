import pytest
from hypothesis import given
from hypothesis import strategies as st
from lsprotocol import types

from ltlf_ls.lsp.text_sync import resolve
from ltlf_ls.syntax.lines import LineIndex
from ltlf_ls.syntax.model import apply_edits
from tests.lsp.editor import full_capabilities, start_editor

ENCODINGS = ["utf-8", "utf-16", "utf-32"]


@pytest.mark.parametrize("encoding", ENCODINGS)
async def test_text_beyond_ascii(encoding):
    async with start_editor(full_capabilities(encoding)) as editor:
        assert editor.offered.position_encoding == encoding
        file = await editor.checked('/* \f\x85\u2028 */\r\n□ "🚪é" ∧ ◇ q ∧ ◇ ¬"🚪é"')
        members = ['□ "🚪é"', '◇ ¬"🚪é"']
        assert file.marked() == members
        file.replace("◇ q", '◇ "𝔮"')
        await file.reaches("edited")
        assert file.marked() == members

        actions = await file.actions("◇ ¬")
        file.apply(next(action for title, action in actions.items() if "¬" in title).edit)
        assert file.text.endswith('∧ @off ◇ ¬"🚪é"')
        assert (await file.recheck()).state == "consistent"


async def test_positions_past_the_end_of_a_line_or_of_the_text(editor):
    file = await editor.checked("G p\nF")
    beyond_line, beyond_text = types.Position(0, 99), types.Position(7, 0)
    file.send(
        [
            types.TextDocumentContentChangePartial(types.Range(beyond_line, beyond_line), "q"),
            types.TextDocumentContentChangePartial(types.Range(beyond_text, beyond_text), " !pq"),
        ]
    )
    file.text = "G pq\nF !pq"
    await file.recheck()
    assert file.marked() == ["G pq", "F !pq"]


async def test_replacing_the_whole_text_keeps_untouched_conflicts(editor):
    file = await editor.checked("F q\nG p\nF !p\n")
    file.text = "F quiet\nG p\nF !p\n"
    file.send([types.TextDocumentContentChangeWholeDocument(file.text)])
    await file.reaches("edited")
    assert file.marked() == ["G p", "F !p"]


texts = st.text("a\r\né🚪", max_size=8)
positions = st.tuples(st.integers(0, 4), st.integers(0, 6))


@given(texts, st.lists(st.tuples(positions, positions, texts)), st.sampled_from(ENCODINGS))
def test_many_changes_at_once_equal_the_same_one_by_one(text, changes, encoding):
    expected, events = text, []
    for one, other, new in changes:
        start, end = sorted([one, other])
        where = types.Range(types.Position(*start), types.Position(*end))
        events.append(types.TextDocumentContentChangePartial(where, new))
        index = LineIndex(expected)
        before, after = index.offset(*start, encoding), index.offset(*end, encoding)
        expected = expected[:before] + new + expected[after:]
    edits, result = resolve(LineIndex(text), events, encoding)
    for edit in edits:
        text = apply_edits(text, [edit])
    assert text == result == expected
