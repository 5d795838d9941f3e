import pytest

from ltlf_ls.features.editing.completion import complete
from ltlf_ls.features.editing.hover import hover
from ltlf_ls.features.editing.navigation import definition, references
from ltlf_ls.features.editing.rename import RenameError, rename
from ltlf_ls.features.results.findings import Findings
from ltlf_ls.syntax.model import apply_edits
from tests.features.editing.marked import marked_with, read, without_cursor

MODEL = (
    "decl:bind ask: desk, kg\nbind reply: org:by\ndesk: north, far south\n"
    "kg: float between 0.5 and 9\n"
)


@pytest.mark.parametrize(
    ("line", "said"),
    [
        (
            "Init[ask] |A.k‸g > 1",
            ["Attribute: a number from 0.5 to 9. Tested 1 time.", "Bound to ask."],
        ),
        ("Init[ask] |A.desk is no‸rth", ['A value of the attribute "desk". Tested 1 time.']),
        ("Init[ask] |A.desk is we‸st", ['Not a value of the attribute "desk". Tested 1 time.']),
    ],
)
def test_hover(line, said):
    document, offset = read(MODEL + line)
    assert hover(Findings(document), offset).sections[0].paragraphs == said


@pytest.mark.parametrize(
    ("line", "typed", "offered"),
    [
        ("Response[ask, reply] |‸", "", ["A.desk", "A.kg"]),
        ("Response[ask, reply] |A.kg > 1 and (A.d‸", "d", ["desk", "kg"]),
        ("Response[ask, reply] | |T.org:‸ |", "org:", ["org:by"]),
        ("Precedence[ask, reply] | |T.‸", "", ["desk", "kg"]),
        ("Response[ask, ask] | |not same ‸", "", ["desk", "kg"]),
        ("Init[ask] |A.desk is not far s‸", "far s", ["north", "far south"]),
        ("Init[ask] |A.desk in (north, ‸)", "", ["north", "far south"]),
        ("Init[ask] | |‸", "", []),
        ("bind pay: kg, de‸", "de", ["desk", "kg", "org:by"]),
    ],
)
def test_completion(line, typed, offered):
    document, offset = read(MODEL + line)
    found = complete(document, offset)
    assert (found.span.of(document.text), [item.label for item in found.items]) == (typed, offered)


def test_references_and_definition():
    marked = "decl:bind a: «x»\n«x»: p, x\nResponse[a, a] |A.«‸x» is x |same «x»"
    document, offset = read(marked)
    assert marked_with(document, references(document, offset)) == without_cursor(marked)
    assert document.lines.position(definition(document, offset).start) == (1, 0)


@pytest.mark.parametrize(
    ("marked", "name", "renamed"),
    [
        ("bind x: ‸x\n# @off Init[x] |A.x>1", "my y", "bind x: my y\n# @off Init[x] |A.my y>1"),
        (
            "x, y: ‸p, q\nz: p, q\nInit[a] |A.y is p or A.z is p",
            "R and D",
            "x, y: 'R and D', q\nz: p, q\nInit[a] |A.y is 'R and D' or A.z is p",
        ),
    ],
)
def test_rename(marked, name, renamed):
    document, offset = read(f"decl:{marked}")
    assert apply_edits(document.text, rename(document, offset, name)) == renamed


@pytest.mark.parametrize(
    ("name", "why"), [("kg", "merge"), ("a, b", "misread"), ("a|b", "misread")]
)
def test_a_rename_that_would_change_the_meaning_is_refused(name, why):
    document, offset = read(MODEL + "Init[ask] |A.de‸sk is north")
    with pytest.raises(RenameError, match=why):
        rename(document, offset, name)
