"""`@accept` and `@reject`: reading, formatting and converting them."""

import pytest

from ltlf_ls.syntax.document import parse
from ltlf_ls.syntax.writing.convert import convert
from ltlf_ls.syntax.writing.formatter import format_document

TEXT = """G(a -> b)
  @accept   "my runs/*.csv" --blank hold --map 'b=the b'   // the bench
F a
@reject 'x#1.csv'; G b
"""
MODEL = '# @accept "log.xes" --lifecycle complete  # March\nResponse[a, b]\n'


def test_a_line_has_a_path_and_flags_and_is_no_conjunct():
    document = parse(TEXT)
    assert (document.notices, len(document.enabled), set(document.atoms)) == ([], 3, {"a", "b"})
    assert [line[:3] for line, _ in document.run_lines] == [
        ("accept", "my runs/*.csv", (("--blank", "hold"), ("--map", "b=the b"))),
        ("reject", "x#1.csv", ()),
    ]
    for line, subject in document.run_lines:
        assert line.path_span.moved(subject.span.start).of(TEXT) == line.path


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("@accept", "needs a path in quotes"),
        ("@accept run.csv", "needs a path in quotes"),
        ('@reject "run.csv', "needs a path in quotes"),
        ('@accept "a.csv" "b.csv"', "cannot follow the path"),
        ('@accept "a.csv" --blank zero', "`hold` or `open`"),
        ('@accept "a.csv" --case', "the name of a column"),
        ('G a & @accept "a.csv"', "`@accept` needs a line of its own"),
    ],
)
def test_mistakes(text, cause):
    document = parse(text + "\nF b")
    [notice] = document.notices
    assert (notice.severity, cause in notice.message, document.run_lines) == ("error", True, [])


def test_a_model_writes_it_as_a_comment():
    document = parse(MODEL, "decl")
    assert [line.path for line, _ in document.run_lines] == ["log.xes"]
    assert (document.notices, document.enabled[0].sentence) == ([], "")
    assert [it.severity for it in parse("# @accept log.xes", "decl").notices] == ["warning"]
    [notice] = parse('@accept "log.xes"', "decl").notices
    assert notice.fixes[0].title == "Change to # @accept"


def test_formatting_and_converting_keep_it():
    formatted = format_document(parse(TEXT))
    assert formatted.splitlines()[1].startswith('@accept "my runs/*.csv" --blank hold --map \'b=')
    assert format_document(parse(MODEL, "decl")) == MODEL
    for document in (parse(MODEL, "decl"), parse(TEXT, dialect="spot")):
        converted = parse(convert(document, "default"))
        assert [line for line, _ in converted.run_lines] == [line for line, _ in document.run_lines]
