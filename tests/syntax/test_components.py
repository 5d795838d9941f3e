import pytest

from ltlf_ls.syntax.components import read_components


@pytest.mark.parametrize("language", ["fret", "minerful"])
@pytest.mark.parametrize(("text", "valid"), [("G a\nF !a\n", True), ("name\nalice\n", False)])
def test_plain_formulas_are_read_whatever_the_extension(language, text, valid):
    [(_, document)] = read_components(text, language)
    assert document.valid == valid
