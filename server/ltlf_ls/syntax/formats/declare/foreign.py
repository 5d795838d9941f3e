"""Other tools' formats that share the extension `.decl`."""

from __future__ import annotations

import re

from ltlf_ls.syntax.formats.declare import alloy
from ltlf_ls.syntax.model import Notice, Span

_POSITIONAL = re.compile(
    r"(?:^|(?<=\r))[ \t]*(!?(?:absolute_)?(?:pos|payload)(?:_\w+)?)\(", re.MULTILINE
)
_NAMED_WINDOW = re.compile(
    r"(?:^|(?<=\r))[^#|\r\n]*+(?:\|[^#|\r\n]*+(?=\|))*+\|[ \t]*+"
    r"([^\W\d][^|,\r\n]*+(?:, *[\d.]++ *){2}, *[smhd])\b",
    re.MULTILINE,
)


def foreign_model(text: str) -> Notice | None:
    """Asked only about a text that has errors. The answer takes their place."""
    if found := _POSITIONAL.search(text):
        message = (
            "This is one of Declare4Py's positional models, which are not read. State what it"
            " requires with templates such as `Init[a]` and `Chain Response[a, b]`."
        )
        return Notice("error", "foreign-format", Span(*found.span(1)), message)
    if found := _NAMED_WINDOW.search(text):
        message = (
            "This model gives each activity a time window of its own, which is not read. A"
            " constraint has one window, `MIN,MAX,UNIT`, from its activation to its target."
        )
        return Notice("error", "foreign-format", Span(*found.span(1)), message)
    return alloy.refusal(text)
