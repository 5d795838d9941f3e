"""The clients' fixed grammars repeat the default dialect, and must not fall behind it."""

import pytest

from ltlf_ls.syntax.formats.dialects import DEFAULT
from tests.material import ROOT


@pytest.mark.parametrize(
    "grammar", ["nvim-client/syntax/ltlf.vim", "vscode-client/languages/ltlf.tmLanguage.json"]
)
def test_every_symbol_is_known(grammar):
    symbols = {spelling for spelling in DEFAULT.spellings if not spelling.isascii()}
    assert symbols <= set((ROOT / grammar).read_text(encoding="utf-8"))
