import json

import pytest
from pygls.exceptions import JsonRpcException

from ltlf_ls.syntax.document import parse
from tests.syntax.formats.fret.exports import MIXED


def export(folder, *components):
    requirements = [
        {
            "reqid": f"R-{number}",
            "fulltext": "The pump shall always satisfy on.",
            "semantics": {"component_name": name, "ftExpanded": f"(LAST V on{number})"},
        }
        for number, name in enumerate(components)
    ]
    path = folder / "my project.json"
    path.write_text(json.dumps(requirements), "utf-16")
    return path.as_uri()


async def test_an_export_becomes_a_file_beside_it_and_none_is_overwritten(editor, tmp_path):
    (tmp_path / "my project.ltlf").write_text("precious")
    written = tmp_path / "my project-2.ltlf"
    assert await editor.run("ltlf.importFret", export(tmp_path, "pump")) == written.as_uri()
    assert (tmp_path / "my project.ltlf").read_text() == "precious"
    assert "# The pump shall always satisfy on." in written.read_text()
    assert [conjunct.label for conjunct in parse(written.read_text()).enabled] == ["R-0"]


async def test_the_user_chooses_among_components_whose_names_stay_in_the_folder(editor, tmp_path):
    uri = export(tmp_path, "pump", "../valve")
    editor.choose = lambda titles: None
    assert await editor.run("ltlf.importFret", uri) is None
    editor.choose = lambda titles: "../valve"
    await editor.run("ltlf.importFret", uri)
    [written] = tmp_path.glob("*.ltlf")
    assert list(parse(written.read_text()).atoms) == ["on1"]


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        (None, "Cannot read"),
        (b'[\n{"reqid": ', r"a\.json:2:"),
        (b"{}", "a.json:1:1"),
        (b"\0", "a.json"),
    ],
)
async def test_a_bad_export_is_refused_with_its_place(editor, tmp_path, content, reason):
    if content:
        (tmp_path / "a.json").write_bytes(content)
    with pytest.raises(JsonRpcException, match=reason):
        await editor.run("ltlf.importFret", (tmp_path / "a.json").as_uri())
    assert not list(tmp_path.glob("*.ltlf"))


async def test_mixed_units_need_a_step_which_is_given_or_asked_for(editor, tmp_path):
    (tmp_path / "a.json").write_text(MIXED)
    uri, offered = (tmp_path / "a.json").as_uri(), []
    editor.choose = offered.extend
    assert await editor.run("ltlf.importFret", uri) is None
    assert offered == ["50ms", "10ms", "1ms", "Ignore the units"]
    await editor.run("ltlf.importFret", uri, "25ms")
    assert "G[0..2] !run" in (tmp_path / "a.ltlf").read_text()
    editor.choose = lambda titles: "10ms"
    await editor.run("ltlf.importFret", uri)
    assert "G[0..5] !run" in (tmp_path / "a-2.ltlf").read_text()
    editor.choose = lambda titles: titles[-1]
    await editor.run("ltlf.importFret", uri)
    assert "G[0..50] !run" in (tmp_path / "a-3.ltlf").read_text()
    with pytest.raises(JsonRpcException, match="such as 10ms"):
        await editor.run("ltlf.importFret", uri, "soon")
