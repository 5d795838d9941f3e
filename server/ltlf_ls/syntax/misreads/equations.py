"""The declarations that would make `gear = park` and the like mean what they seem to."""

from __future__ import annotations

from collections import Counter
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence

from ltlf_ls.syntax.comments import comment_above
from ltlf_ls.syntax.incremental import Reading
from ltlf_ls.syntax.lines import line_ending
from ltlf_ls.syntax.model import Edit, Fix, insertion
from ltlf_ls.syntax.parser.lexemes import Lexeme
from ltlf_ls.syntax.parser.piece import FormulaPiece

Values = dict[str, dict[str, None]]
"""For each variable, the values that it is compared with. All are as written."""

_SIGNS = ("=", "==", "!=", "≠")
_LONGEST_TITLE = 60


def compared_values(pieces: Iterable[FormulaPiece], known: Container[str]) -> Values:
    """From each `name = value`, `name != value` and `name in {...}` whose name is not `known`."""
    pairs = [pair for piece in pieces for pair in _pairs(piece.lexemes[3 * bool(piece.declares) :])]
    lefts = Counter(left.text for left, _ in pairs)
    values: Values = {}
    for left, right in pairs:
        if left.kind != "atom" or lefts[right.text] > lefts[left.text]:
            left, right = right, left
        if left.kind == "atom" and left.name not in known:
            values.setdefault(left.text, {})[right.text] = None
    return values


def _pairs(lexemes: Sequence[Lexeme]) -> Iterator[tuple[Lexeme, Lexeme]]:
    for at in range(1, len(lexemes) - 1):
        left, sign, right = lexemes[at - 1 : at + 2]
        if sign.text in _SIGNS and all(
            side.terminal in ("NAME", "LITERAL") for side in (left, right)
        ):
            yield left, right
        elif sign.terminal == "IN" and right.text == "{" and left.kind == "atom":
            for index in range(at + 2, len(lexemes), 2):
                yield left, lexemes[index]
                if index + 1 == len(lexemes) or lexemes[index + 1].text != ",":
                    break


def declarations(values: Mapping[str, Iterable[str]]) -> list[str]:
    lines = []
    for name, compared in values.items():
        words = list(compared)
        if all(word.lower() in ("true", "false") for word in words):
            lines.append(f"@var {name}: bool")
        elif all(word in ("0", "1") for word in words):
            lines.append(f"@var {name}: 0..1")
        else:
            # With one value only, the variable could never have another.
            listed = (
                words if len(words) > 1 else [*words, "other" if "other" not in words else "rest"]
            )
            lines.append(f"@var {name}: {{{', '.join(listed)}}}")
    return lines


def declaring(text: str, reading: Reading, lines: Sequence[str]) -> Fix:
    """Adds `lines` above the first statement."""
    title = f"Declare {lines[0].removeprefix('@var ')}" if len(lines) == 1 else ""
    if not 0 < len(title) <= _LONGEST_TITLE:
        names = [line.removeprefix("@var ").partition(": ")[0] for line in lines]
        title = f"Declare {', '.join(names[:4])}{' and others' * (len(names) > 4)}"
    return Fix(title, (above_statements(text, reading, lines),))


def above_statements(text: str, reading: Reading, lines: Sequence[str]) -> Edit:
    placed = zip(reading.pieces, reading.starts, strict=True)
    first = next(at + piece.span.start for piece, at in placed if piece.span)
    ending = line_ending(text)
    return insertion(comment_above(text, first)[0], "".join(line + ending for line in lines))
