"""Each feature once through the protocol. tests/features/ has their details."""

import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcException

from ltlf_ls.lsp.handlers.hover import escape
from tests.lsp.editor import full_capabilities, start_editor

TEXT = '/* 🚪\n */ On: G "🚪 é" ; Off: F !"🚪 é"\nF(a\n  | b)\n'
OPTIONS = types.FormattingOptions(tab_size=4, insert_spaces=True)


async def ask(file, request, params, at=None, **fields):
    if at is not None:
        fields["position"] = file.position(at)
    method = getattr(file.editor, f"text_document_{request}_async")
    return await method(params(text_document=file.id, **fields))


async def hover(file, at):
    return await ask(file, "hover", types.HoverParams, at)


async def completions(file, at):
    found = await ask(file, "completion", types.CompletionParams, at)
    return {item.label: item for item in found.items}


async def colours(file, where=None):
    if where:
        params = types.SemanticTokensRangeParams
        data = (await ask(file, "semantic_tokens_range", params, range=file.range(where))).data
    else:
        data = (await ask(file, "semantic_tokens_full", types.SemanticTokensParams)).data
    legend = file.editor.offered.semantic_tokens_provider.legend.token_types
    found, line, column = [], 0, 0
    for down, right, length, kind, _ in zip(*[iter(data)] * 5, strict=True):
        line, column = line + down, right if down else column + right
        ends = types.Position(line, column), types.Position(line, column + length)
        found.append(f"{legend[kind]} {file.text_in(types.Range(*ends))}")
    return found


async def test_hover(editor):
    file = await editor.checked(TEXT)
    found = await hover(file, "G")
    assert file.text_in(found.range) == "G"
    assert found.contents.value == (
        '**Always**: `G a`\n\n"a" holds now and at every later step, the last included.\n\n---\n\n'
        '**On**\n\n"🚪 é" holds at every step.\n\nConflict 1: On cannot hold together with Off.'
    )
    assert await hover(file, 0) is None


@pytest.mark.parametrize(
    ("text", "markdown"),
    [
        ("door_open & F[1..2] x <-> y", "door_open & F[1..2] x <-> y"),
        ("*a* _b_ `c` ~~d~~ \\", r"\*a\* \_b\_ \`c\` \~\~d\~\~ \\"),
        ("<b>&amp;</b>", r"\<b>\&amp;\</b>"),
        ("[a](command:b) $(bug)", r"[a]\(command:b) $\(bug)"),
        ("https://a www.b c@d", r"https\://a www\.b c\@d"),
        ("# a", r"\# a"),
    ],
)
def test_text_stays_text_in_markdown(text, markdown):
    assert escape(text) == markdown


async def test_navigation(editor):
    file = await editor.checked(TEXT)
    lit = await ask(file, "document_highlight", types.DocumentHighlightParams, "Off")
    assert [file.text_in(one.range) for one in lit] == ['On: G "🚪 é"', 'Off: F !"🚪 é"']
    context = types.ReferenceContext(include_declaration=True)
    uses = await ask(file, "references", types.ReferenceParams, "é", context=context)
    assert [file.text_in(use.range) for use in uses] == ['"🚪 é"'] * 2
    assert await ask(file, "definition", types.DefinitionParams, file.text.rindex("é")) == uses[0]


async def test_rename(editor):
    file = await editor.checked(TEXT)
    prepared = await ask(file, "prepare_rename", types.PrepareRenameParams, "é")
    assert (file.text_in(prepared.range), prepared.placeholder) == ('"🚪 é"', "🚪 é")
    with pytest.raises(JsonRpcException, match="`a` is already used"):
        await ask(file, "rename", types.RenameParams, "é", new_name="a")
    with pytest.raises(JsonRpcException, match="Only an atom or a label"):
        await ask(file, "prepare_rename", types.PrepareRenameParams, "G")
    file.apply(await ask(file, "rename", types.RenameParams, "é", new_name="door"))
    assert file.text == TEXT.replace('"🚪 é"', "door")


async def test_completion_and_signature(editor):
    file = await editor.checked("activity Pay $1\nChoice[a, P]\nIn", ".decl")
    item = (await completions(file, "]"))["Pay $1"]
    assert (file.text_in(item.text_edit.range), item.text_edit.new_text) == ("P", "Pay $1")
    assert item.insert_text_format is None
    item = (await completions(file, len(file.text)))["Init"]
    assert item.text_edit.new_text == "Init[${1:a}] | |"
    assert item.insert_text_format == types.InsertTextFormat.Snippet
    found = await ask(file, "signature_help", types.SignatureHelpParams, "]")
    assert (found.signatures[0].label, found.active_parameter) == ("Choice[a, b]", 1)


async def test_structure(editor):
    file = await editor.checked(TEXT)
    symbols = await ask(file, "document_symbol", types.DocumentSymbolParams)
    assert [file.text_in(one.selection_range) for one in symbols] == ["On", "Off", "F(a\n  | b)"]
    [found] = await editor.workspace_symbol_async(types.WorkspaceSymbolParams("of"))
    assert (found.name, found.location.uri) == ("Off", file.uri)
    folds = await ask(file, "folding_range", types.FoldingRangeParams)
    assert [(f.start_line, f.end_line, f.kind) for f in folds] == [(0, 1, "comment"), (2, 3, None)]
    params = types.SelectionRangeParams
    [step] = await ask(file, "selection_range", params, positions=[file.position("b")])
    assert [file.text_in(one.range) for one in (step, step.parent)] == ["b", "a\n  | b"]


async def test_the_outline_follows_edits(editor):
    file = await editor.checked("A: a; B: b\nC: c\nD: d\n")
    for old, new in ("A: a", "A: aa"), ("aa;", "aa\n"), ("aa", "a"):
        file.replace(old, new)
        symbols = await ask(file, "document_symbol", types.DocumentSymbolParams)
        assert [file.text_in(one.selection_range) for one in symbols] == list("ABCD")


async def test_semantic_tokens_follow_edits(editor):
    file = await editor.checked(TEXT)
    first = ["comment /* 🚪", "comment  */", "type On", "keyword G", 'variable "🚪 é"']
    rest = ["type Off", "keyword F", "operator !", 'variable "🚪 é"']
    last = ["keyword F", "variable a", "operator |", "variable b"]
    assert await colours(file) == first + rest + last
    file.replace(" ; ", " & 𝔮;\n\n  ")
    assert await colours(file) == [*first, "operator &", "variable 𝔮", *rest, *last]
    assert await colours(file, "a\n  |") == ["variable a", "operator |"]


async def test_hints_follow_a_whole_constraint(editor):
    file = await editor.checked("Init[a] | |\nInit[b]\n", ".decl")
    hints = await ask(file, "inlay_hint", types.InlayHintParams, range=file.range(file.text))
    assert [hint.position.character for hint in hints] == [11, 7]


async def test_formatting(editor):
    file = await editor.checked('"🚪"&b\nF   c\n')
    params = types.DocumentRangeFormattingParams
    [edit] = await ask(file, "range_formatting", params, range=file.range("F   c"), options=OPTIONS)
    assert (file.text_in(edit.range), edit.new_text) == ("   ", " ")
    edits = await ask(file, "formatting", types.DocumentFormattingParams, options=OPTIONS)
    file.apply(types.WorkspaceEdit(changes={file.uri: edits}))
    assert file.text == '"🚪" & b\nF c\n'


async def test_a_near_miss_is_marked_and_mended(editor):
    file = await editor.checked("G grant\nF !grnat\n")
    assert file.marked("near-miss") == ["grnat"]
    file.apply((await file.actions("grnat"))["Change to `grant`"].edit)
    assert (await file.recheck()).state == "inconsistent"
    assert file.marked("near-miss") == []


async def test_a_client_that_can_do_nothing_special():
    bare = types.ClientCapabilities(experimental=full_capabilities().experimental)
    async with start_editor(bare) as editor:
        file = await editor.checked('A: G "*a*"\nResponse(p, q)\n')
        contents = (await hover(file, "A")).contents
        assert (contents.kind, contents.value) == ("plaintext", 'A\n"*a*" holds at every step.')
        item = (await completions(file, len(file.text)))["leads to"]
        assert item.text_edit.new_text == "G(trigger -> F effect)"
        symbols = await ask(file, "document_symbol", types.DocumentSymbolParams)
        assert file.text_in(symbols[0].location.range) == 'A: G "*a*"'
        found = await ask(file, "signature_help", types.SignatureHelpParams, "q")
        assert [parameter.label for parameter in found.signatures[0].parameters] == ["a", "b"]
        edit = await ask(file, "rename", types.RenameParams, "A", new_name="B")
        assert list(edit.changes) == [file.uri]


async def test_a_dot_starts_completion_only_in_a_condition(editor):
    context = types.CompletionContext(types.CompletionTriggerKind.TriggerCharacter, ".")

    async def labels(text, suffix):
        file = editor.open(text, suffix)
        params = types.CompletionParams(file.id, file.position(len(text)), context=context)
        return [item.label for item in (await editor.text_document_completion_async(params)).items]

    assert await labels("F door.open\nG door.", ".ltlf") == []
    assert any("kg" in label for label in await labels("bind pack: kg\nInit[pack] |A.", ".decl"))
