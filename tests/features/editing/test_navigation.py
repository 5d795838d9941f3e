import pytest

from ltlf_ls.features.editing.navigation import MOST_HIGHLIGHTS, definition, highlights, references
from ltlf_ls.syntax.model import Span
from tests.features.editing.marked import checked, marked_with, read, without_cursor


@pytest.mark.parametrize(
    "marked",
    [
        'G(«‸p» -> pq) # p\n@off F «"p"»\np: («p» &',
        "«A‸»: A\nB: b\n«A» := c",
        "decl:activity «a b»\nbind «a b»: x\n# @off Init[«a‸ b»]\nResponse[a, «a b»] |A.x > 1 | |",
        "‸G p",
    ],
)
def test_references(marked):
    document, offset = read(marked)
    assert marked_with(document, references(document, offset)) == without_cursor(marked)


def test_references_without_the_declaration():
    document, offset = read("decl:activity a\nInit[‸a]")
    assert marked_with(document, references(document, offset, False)) == "activity a\nInit[«a»]"


@pytest.mark.parametrize(
    "marked",
    [
        "q & «p»\nF ‸p",
        "«A»: a\n‸A: b",
        "decl:Init[‸a]\nbind a: x\nActivity «a»",
        "decl:Init[«a»]\nEnd[a‸]",
    ],
)
def test_definition(marked):
    document, offset = read(marked)
    assert marked_with(document, [definition(document, offset)]) == without_cursor(marked)


@pytest.mark.parametrize(
    ("marked", "cores"),
    [
        ("«‸G p» & F q & «F !p» & G !q", [(0, 2), (1, 3)]),
        ("«A‸: G p»\n«!p»\n«X !p»", [(0, 1), (0, 2)]),
        ("G «‸p» & F !«p»", [(0, 1)]),
        ("«‸p» & «G q» & «!(«p» & q)»", [(0, 1, 2)]),
        ("G p & ‸F q & F !p", [(0, 2)]),
    ],
)
def test_highlights(marked, cores):
    document, offset = read(marked)
    found = highlights(checked(document, *cores), offset)
    assert marked_with(document, found) == without_cursor(marked)


def test_of_very_many_uses_those_near_the_cursor_light_up():
    document, offset = read("p\n" * 2000 + "‸p\n" + "p\n" * 2000)
    found = highlights(checked(document), offset)
    assert len(found) == MOST_HIGHLIGHTS
    assert found[MOST_HIGHLIGHTS // 2] == Span(offset, offset + 1)
