from unittest.mock import patch

import pytest

from ltlf_ls.syntax.document import parse
from ltlf_ls.syntax.parser import lalr, shapes, statement
from tests.material import ROOT
from tests.syntax.texts import everything, soup, specification, with_rngs

SPECS = sorted((ROOT / "tests" / "specs").glob("*.ltlf"))


def by_lark_alone(scanned):
    return lalr.parse(scanned.words([lexeme.terminal for lexeme in scanned.lexemes]))


def check_against_lark(text, longest):
    with patch.object(statement, "parse_statement", by_lark_alone):
        expected = everything(parse(text))
    with patch.multiple(shapes, LONGEST=longest, WORTH_KEEPING=0):
        for _ in ("seen", "kept", "used"):
            assert everything(parse(text)) == expected


@with_rngs(150)
def test_kept_shapes_change_neither_trees_nor_errors(rng):
    text = specification(rng) if rng.random() < 0.5 else ""
    at = rng.randint(0, len(text))
    check_against_lark(text[:at] + soup(rng, most=6) + text[at:], rng.choice([4, 10, 40]))


@pytest.mark.parametrize("longest", [8, 40])
@pytest.mark.parametrize("path", SPECS, ids=lambda path: path.name)
def test_kept_shapes_read_declarations_and_terms_alike(path, longest):
    check_against_lark(path.read_text(encoding="utf-8"), longest)


@pytest.mark.parametrize("separator", ["\n", " & "])
def test_lark_is_spared_the_repeats_of_a_large_file(separator):
    text = separator.join(f"(G(p{n} -> F q{n}))" for n in range(1000))
    with patch.object(shapes, "parse", wraps=lalr.parse) as asked:
        assert len(parse(text).conjuncts) == 1000
    assert asked.call_count <= shapes.WORTH_KEEPING + 2
