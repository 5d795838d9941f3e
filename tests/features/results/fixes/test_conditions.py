"""Weakenings of Declare constraints with conditions, and their English."""

import pytest

from ltlf_ls.features.prose.english import describe
from ltlf_ls.syntax.document import parse
from tests.features.results.fixes.test_edits import mended


@pytest.mark.parametrize(
    ("old", "new", "rest"),
    [
        ("Existence[a] |A.kg >= 9", "Existence[a] |A.kg >= 5", "Absence[a] |A.kg > 5"),
        ("Init[a] |A.by is me and A.kg > 1", "Init[a] |A.kg > 1", "Absence[a] |A.by is me"),
        (
            "Chain Response[a, b] | | |0,1,h",
            "Chain Response[a, b] | | |0,90,m",
            "Init[a]\nChain Precedence[a, b] | | |90,99,m",
        ),
        (
            "Chain Response[a, b] | | |0,1,h",
            "Chain Response[a, b] | | |",
            "Init[a]\nChain Precedence[a, b] | | |2,3,h",
        ),
        (
            "Response[a, b] | |same by |",
            "Response[a, b] | | |",
            "Init[a]\nNot Response[a, b] | |same by |\nby: me, you",
        ),
        ("Succession[a, b] |A.kg > 1", "Response[a, b] |A.kg > 1", "Init[b] |A.kg > 1"),
    ],
)
def test_an_edit_is_offered(old, new, rest):
    assert f"{new}\n{rest}" in mended(f"{old}\n{rest}", "decl")


@pytest.mark.parametrize(
    ("line", "says"),
    [
        ("Response[a, b] | | |60,120,m", "then or later, the two 1 to 2 hours apart"),
        ("Precedence[a, b] | |same by", "b's by"),
        ("Absence[a] | |1,1,d", "counting only events exactly 1 day after the first one"),
    ],
)
def test_the_english_has_the_window_and_the_relation(line, says):
    assert says in describe(parse(line, "decl").conjuncts[0].formula, events=True)
