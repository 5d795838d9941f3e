"""`@accept` and `@reject` through a real server."""

from lsprotocol import types

from tests.material import ROOT

TEXT = 'Escape: G(fire -> F[0..1] open)\n@accept "my runs/drill.csv"\n'


async def _opened(editor, folder, text, suffix=".ltlf"):
    file = editor.open(text, suffix, (folder / f"s{suffix}").as_uri())
    await file.finished()
    return file


def _run(folder, content):
    (folder / "my runs").mkdir(exist_ok=True)
    (folder / "my runs/drill.csv").write_text(content)
    return folder / "my runs/drill.csv"


async def test_a_violation_is_on_the_rule_until_the_run_changes(editor, tmp_path):
    run = _run(tmp_path, "fire,open\n0,0\n1,0\n0,0\n")
    file = await _opened(editor, tmp_path, TEXT)
    assert file.marked("violated") == ["Escape: G(fire -> F[0..1] open)"]
    assert file.marked("not-accepted") == ['@accept "my runs/drill.csv"']
    [link] = next(it for it in file.diagnostics if it.code == "violated").related_information
    assert (link.location.uri, link.location.range.start.line) == (run.as_uri(), 2)
    assert await file.hints() == {1: "✗ violated"}
    report = await editor.report("ltlf.explainFinding", file.uri, "run", 1)
    assert list(report.sections[0].trace.numbers) == [1, 2, 3]

    file.replace("Escape", "\nEscape")
    await file.reaches("edited")
    assert file.marked("violated") == ["Escape: G(fire -> F[0..1] open)"]
    await file.recheck()
    await file.finished()
    run.write_text("fire,open\n1,1\n")
    await editor.until(lambda: not file.marked("violated") and not file.status.searching)
    assert await file.hints() == {2: "✓ conforms"}

    file.replace("\nEscape", "G !fire\nEscape")
    await file.reaches("edited")
    assert await file.hints() == {}


async def test_a_run_that_appears_is_noticed(editor, tmp_path):
    file = await _opened(editor, tmp_path, TEXT)
    assert file.marked("unreadable") == ['@accept "my runs/drill.csv"']
    _run(tmp_path, "fire,open\n0,0\n")
    await editor.until(lambda: not file.marked("unreadable"))


async def test_a_text_that_was_never_saved_has_no_folder(editor):
    file = editor.open(TEXT, uri="untitled:Untitled-1")
    await file.finished()
    assert "Save this file first" in file.messages("unreadable")[0]


async def test_paths_complete_and_can_be_followed(editor, tmp_path):
    run = _run(tmp_path, "fire,open\n0,0\n")
    (run.parent / "notes.txt").write_text("")
    file = await _opened(editor, tmp_path, TEXT)
    for typed, labels in {"my runs/drill": ["my runs/"], "drill": ["drill.csv"]}.items():
        at = types.CompletionParams(file.id, file.position(typed))
        assert [
            it.label for it in (await editor.text_document_completion_async(at)).items
        ] == labels
    [link] = await editor.text_document_document_link_async(types.DocumentLinkParams(file.id))
    assert (file.text_in(link.range), link.target) == ("my runs/drill.csv", run.as_uri())
    at = types.DefinitionParams(file.id, file.position("drill"))
    assert [it.uri for it in await editor.text_document_definition_async(at)] == [run.as_uri()]


async def test_the_fix_that_most_runs_agree_with_is_first(editor):
    text = '# @accept "runs/orders.csv"\n' + (ROOT / "examples/orders.decl").read_text()
    file = await _opened(editor, ROOT / "examples", text, ".decl")
    assert any(it.endswith("This one is violated by 16 of 20 cases.") for it in file.messages())
    titles = list(await file.offered("Init[Place Order]", "Weaken"))
    assert "Precedence[Receive Payment, Ship Goods]" in titles[0]
    shares = [int(it.rpartition("; ")[2].split()[0]) for it in titles if "then conform" in it]
    assert shares == sorted(shares, reverse=True)
    assert shares[0] == 16
