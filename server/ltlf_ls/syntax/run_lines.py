"""`@accept "runs/cold-start.csv"` and `@reject`: a path, and then any flags of `ltlf replay`."""

from __future__ import annotations

import re

from ltlf_ls.logic.formula import atom
from ltlf_ls.syntax.model import RunKind, RunLine, Span, Token
from ltlf_ls.syntax.names import SPACES, shown
from ltlf_ls.syntax.pieces import StatementPart, Tree

_QUOTED = r""""[^"\r\n]*+"?|'[^'\r\n]*+'?"""
_WORD = rf"""(?:{_QUOTED}|(?!//|/\*)[^{SPACES}\r\n#;"'])++"""
PATTERN = rf"@(?:accept|reject)\b(?:[ \t]*+{_WORD})*+"
"""All of the statement, without a comment after it."""

# What may follow each flag. `None` is nothing.
_FLAGS = {
    "--ongoing": None,
    "--blank": ("hold|open", "`hold` or `open`"),
    "--map": ("[^=]+=.+", "`NAME=COLUMN`"),
    "--lifecycle": (".+", "a kind of event, such as `complete`"),
    "--time-format": (".+", "a format"),
    **dict.fromkeys(["--case", "--activity", "--time"], (".+", "the name of a column")),
}


def read_run_line(text: str) -> RunLine:
    """`text` matches `PATTERN`. Raises `ValueError`."""
    kind: RunKind = "accept" if text.startswith("@accept") else "reject"
    words = re.compile(_WORD).finditer(text, len(kind) + 1)
    path = next(words, None)
    if not path or not re.fullmatch(r""""[^"]+"|'[^']+'""", path[0]):
        raise ValueError(f'`@{kind}` needs a path in quotes, as in `@{kind} "runs/start.csv"`.')
    rest = (re.sub(r"""(["'])(.*?)\1""", r"\2", word[0]) for word in words)
    flags = []
    for flag in rest:
        if flag not in _FLAGS:
            known = ", ".join(map(shown, _FLAGS))
            raise ValueError(f"{shown(flag)} cannot follow the path. The flags are {known}.")
        wanted = _FLAGS[flag]
        value = next(rest, "") if wanted else ""
        if wanted and not re.fullmatch(wanted[0], value):
            raise ValueError(f"`{flag}` needs {wanted[1]}.")
        flags.append((flag, value))
    return RunLine(kind, path[0][1:-1], tuple(flags), Span(path.start() + 1, path.end() - 1))


def as_part(text: str, start: int) -> StatementPart:
    """So that it has a place and can be followed through edits, as a scenario can."""
    end = start + len(text)
    return StatementPart(Tree(atom(text), start, end), start, end, None, False)


def tokens_of(text: str, start: int) -> list[Token]:
    rest = text[len("@accept") :].lstrip(SPACES)
    end = start + len(text)
    words = Span(start, start + len("@accept")), Span(end - len(rest), end)
    return [Token("directive", words[0]), Token("data", words[1])]
