import pytest

from ltlf_ls.syntax.components import read_components
from ltlf_ls.syntax.document import parse
from tests.material import ROOT
from tests.syntax.formats.fret.exports import PUMP


def the_error(text, language="ltlf"):
    ((name, document),) = read_components(text, language)
    (error,) = document.notices
    assert (name, error.severity, document.text) == (None, "error", text)
    return error


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("text", "language", "named"),
    [
        ('// lift\nINFO {\n  TITLE: "Lift"\n}\nMAIN {\n INPUTS { a; }\n}', "ltlf", "TLSF"),
        ("INPUT\n  a, b: bool;\n\nFTSPEC\n  G[0,5] a;", "ltlf", "C2PO"),
        ("INPUT\n  b: bool;\nFTSPEC\n  G[0,5] b;", "ltlf", "C2PO"),
        ("-- a model\nMODULE main\nVAR a : boolean;\nLTLSPEC G a", "ltlf", "SMV"),
        ("LTLSPEC G a;\nLTLSPEC F !a;", "ltlf", "SMV"),
        ("bool wind;\nltl calm { [] !wind }", "ltlf", "Promela"),
        ("G i p0 F p1\n& p0 ! p1", "ltlf", "prefix notation"),
        ("(always (implies a (eventually b)))", "ltlf", "prefix notation"),
        ('<?xml version="1.0"?>\n<model>\n<assignment language="ConDec">', "decl", "Declare's XML"),
        ('<log xes.version="1.0">\n<trace/>\n</log>', "ltlf", "XES"),
        ('{\n "name": "pump",\n "version": 3\n}', "ltlf", "neither a FRET export"),
        ('{\n "name": "pump"\n}', "decl", "neither a FRET export"),
        ("3", "fret", "neither a FRET export"),
        ('[{"variable_name": "a"}]', "fret", "variable table"),
        ('{"requirements": [], "variables": []}', "fret", "no requirements"),
        ("id,text\n1,The pump shall run\n2,It shall stop", "ltlf", "CSV"),
        ("id;text\n1;a", "minerful", "CSV"),
    ],
)
def test_another_format_gets_one_error_that_names_it(text, language, named, ending):
    error = the_error(text.replace("\n", ending), language)
    assert error.code == "foreign-format" and named in error.message


def test_in_an_editor_an_export_points_to_the_import():
    (error,) = parse(PUMP).notices
    assert "FRET export" in error.message and "import" in error.message


@pytest.mark.parametrize(
    "text",
    [
        (ROOT / "tests/specs/pump-draft.ltlf").read_text("utf-8"),
        "& a",
        "a & & b\nG c",
        "(not a) and b",
        "a; b &",
        "[] a &",
        "<> a >",
        "/* Was:\nLTLSPEC G a\n*/\nG a &",
        "# MODULE main\nltl & never &",
    ],
)
def test_ordinary_mistakes_are_no_other_format(text):
    notices = read_components(text)[0].document.notices
    assert notices and all(notice.code != "foreign-format" for notice in notices)


def test_minerfuls_table_is_known_by_its_content():
    text = "'Constraint';'Template';'Activation';'Target'\n'Response(a, b)';'Response';'a';'b'\n"
    assert read_components(text)[0].document.language == "minerful"


def test_blacks_braces_are_no_json():
    assert read_components('{"a": b} | c', "ltlf", "black")[0].document.valid


def test_json_cut_short_anywhere_is_told_so_at_its_end():
    text = '{"requirements": [{"reqid": "R\\u00e9", "a": [true, null, -1.5e3]}]}'
    for end in range(1, len(text)):
        error = the_error(text[:end], "fret")
        assert "breaks off" in error.message and error.span.end == len(text[:end].rstrip())


@pytest.mark.parametrize(
    ("text", "place", "cause"),
    [
        ('[{"reqid": "a"} {"reqid": "b"}]', 16, "expecting ',' delimiter"),
        ('[{"reqid": "a"}]\n]', 17, "text follows its end"),
        ("", 0, "empty"),
        pytest.param("[" * 200_000, 0, "nests too deeply", id="deep"),
    ],
)
def test_broken_json_gets_one_error_at_its_place(text, place, cause):
    error = the_error(text, "fret")
    assert error.span.start == place and cause in error.message
