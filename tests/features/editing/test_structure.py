"""The outline, folding, selection ranges, colours and formatting edits."""

import pytest
from hypothesis import given

from ltlf_ls.features.editing.folding import folds
from ltlf_ls.features.editing.formatting import MOST_EDITS, formatting_edits
from ltlf_ls.features.editing.outline import search
from ltlf_ls.features.editing.selection import selections
from ltlf_ls.features.editing.semantic_tokens import roles
from ltlf_ls.syntax.document import parse
from ltlf_ls.syntax.model import Span, apply_edits
from ltlf_ls.syntax.writing.formatter import format_document
from tests.features.editing.marked import marked_with, outline, read
from tests.syntax.texts import rngs, soup, specification


@pytest.mark.parametrize(
    ("marked", "symbols"),
    [
        (
            "«A» := G\n  p;\n«F q» & @off («r U s»)\n@off «B»: b\n«C»: (c &",
            [("A", "G p"), ("F q", ""), ("r U s", "disabled"), ("B", "disabled: b"), ("C", "(c &")],
        ),
        (
            "decl:activity «a b»\nbind a b: x\n«Init[a b]» | |\n«End[c] |A.x > 1» |\n?",
            [("a b", ""), ("Init[a b]", ""), ("End[c] |A.x > 1", "")],
        ),
    ],
)
def test_outline(marked, symbols):
    document, _ = read(marked)
    found = outline(document)
    assert [(symbol.name, symbol.detail) for symbol in found] == symbols
    assert marked_with(document, [symbol.focus for symbol in found]) == marked.removeprefix("decl:")


def test_search():
    document, _ = read("Quiet: G !grant\nGranted: F grant & F go")
    found = [symbol.focus for symbol in search(document, "grt")]
    assert marked_with(document, found) == "Quiet: G !«grant»\n«Granted»: F grant & F go"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a\nb & c\n", []),
        ("# a\n# b\n\n# c\np # d\nq # e", [(0, 1, True)]),
        ("p\n/* a\r\nb */", [(1, 2, True)]),
        ("A: G(a\n  & (b\n  | c\n  )\n  & (d\n  | e\n) & f)", [(0, 6), (1, 3), (4, 5)]),
        ("A: G(a &\n  b &\nB: b", [(0, 1)]),
        ("decl:# a\n# b\nactivity a\nbind a: x\nInit[a]\n# @off End[a]\n\nEnd[b]",
         [(0, 1, True), (2, 3), (4, 5)]),
    ],
)  # fmt: skip
def test_folds(text, expected):
    assert [fold if fold.comment else fold[:2] for fold in folds(read(text)[0])] == expected


@pytest.mark.parametrize(
    ("marked", "steps"),
    [
        ("@off A: G(‸p U q);\n", ["p", "p U q", "(p U q)", "G(p U q)", "A: G(p U q)",
                                 "@off A: G(p U q);"]),
        ("a & b ‸U c\n", ["U", "b U c", "a & b U c"]),
        ("G(p‸ &\n", ["p", "G(p &"]),
        ("decl:Init[a‸ b] | |\n", ["a b", "Init[a b]", "Init[a b] | |"]),
        ("‸", []),
    ],
)  # fmt: skip
def test_selections(marked, steps):
    document, offset = read(marked)
    found = [span.of(document.text) for span in selections(document, offset)]
    assert found == [*steps, document.text]


def test_colours_follow_the_dialect():
    def coloured(text):
        return [(span.of(text), role) for span, role in roles(text, parse(text).tokens())]

    assert coloured("A: O last /* x\n\ny */") == [
        ("A", "label"),
        ("O", "keyword"),
        ("last", "constant"),
        ("/* x", "comment"),
        ("y */", "comment"),
    ]
    assert coloured("@dialect spot\nO & Full")[1:] == [
        ("O", "atom"),
        ("&", "connective"),
        ("F", "keyword"),
        ("ull", "atom"),
    ]


def test_formatting_touches_only_the_gaps():
    document, _ = read("G(a->b)\nF   c\n")
    spans = [edit.span for edit in formatting_edits(document)]
    assert marked_with(document, spans) == "G(a«»->«»b)\nF«   »c\n"
    assert apply_edits(document.text, formatting_edits(document, Span(8, 14))) == "G(a->b)\nF c\n"


def test_very_many_formatting_edits_become_one():
    document = parse("a&b\n" * MOST_EDITS)
    [edit] = formatting_edits(document)
    assert apply_edits(document.text, [edit]) == "a & b\n" * MOST_EDITS


@given(rngs)
def test_formatting_edits_lead_to_the_formatted_text(rng):
    for document in parse(specification(rng)), parse(soup(rng)), parse(soup(rng, "decl"), "decl"):
        assert apply_edits(document.text, formatting_edits(document)) == format_document(document)
        part = Span(*sorted(rng.randint(0, len(document.text)) for _ in range(2)))
        text = apply_edits(document.text, formatting_edits(document, part))
        after = parse(text, document.language)
        assert [c.formula for c in after.enabled] == [c.formula for c in document.enabled]
