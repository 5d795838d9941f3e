"""Other tools' formats that share the extension `.decl`."""

from __future__ import annotations

import re

from ltlf_ls.syntax.formats.declare import alloy
from ltlf_ls.syntax.model import Notice, Span

_POSITIONAL = re.compile(
    r"(?:^|(?<=\r))[ \t]*(!?(?:absolute_)?(?:pos|payload)(?:_\w+)?)\(", re.MULTILINE
)


def foreign_model(text: str) -> Notice | None:
    """Asked only about a text that has errors. The answer takes their place."""
    if found := _POSITIONAL.search(text):
        message = (
            "This is one of Declare4Py's positional models, which are not read. State what it"
            " requires with templates such as `Init[a]` and `Chain Response[a, b]`."
        )
        return Notice("error", "foreign-format", Span(*found.span(1)), message)
    return alloy.refusal(text)
