"""Spares lark the statements and groups whose shape it has parsed before.

A *shape* is a sequence of terminals, and alone decides which rules match. Large files repeat a few
short shapes, so the calls that lark makes to the builder for each are kept and made again.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import lru_cache
from operator import attrgetter, itemgetter
from typing import Any

from ltlf_ls.syntax.model import ReadError
from ltlf_ls.syntax.parser.builder import Parts
from ltlf_ls.syntax.parser.forms import Parenthesised, Statement, Word
from ltlf_ls.syntax.parser.lalr import BUILDER, Derivation, StuckError, derive, parse
from ltlf_ls.syntax.pieces import Tree

LONGEST = 40
"""Tokens. Longer shapes seldom come again."""
WORTH_KEEPING = 150
"""Repeats of any shapes, after which it pays to load the parser that gives derivations."""

_terminal = attrgetter("terminal")

_Call = tuple[Callable[[Parts], Any], Callable[[Parts], Parts]]
"""A method of the builder, and what picks its parts from the words and the earlier results."""


class _Shape:
    seen = False
    calls: Sequence[_Call] = ()


@lru_cache(maxsize=2000)
def _shape(_terminals: tuple[str, ...]) -> _Shape:
    return _Shape()


def parse_statement(statement: Statement) -> Tree:
    """Raises `StuckError` or `ReadError`."""
    terminals = tuple(map(_terminal, statement.lexemes))
    words = statement.words(terminals)
    if len(words) <= LONGEST:
        return _parse_short(words, terminals)
    with suppress(StuckError, ReadError):
        return parse(_with_groups_parsed(words, terminals))
    return parse(words)  # Fails too, and at the first fault.


def _parse_short(words: list[Word], terminals: tuple[str, ...]) -> Tree:
    shape = _shape(terminals)
    if shape.calls:
        values: list[Any] = words
        for method, pick in shape.calls:
            values.append(method(pick(values)))
        tree: Tree = values[-1]
        return tree
    tree = parse(words)
    if shape.seen and _shape.cache_info().hits >= WORTH_KEEPING:
        shape.calls = _calls(words)
    shape.seen = True
    return tree


def _calls(words: list[Word]) -> list[_Call]:
    calls: list[_Call] = []

    def place(part: Word | Derivation) -> int:
        if isinstance(part, Word):
            return words.index(part)
        first, *rest = map(place, part.children)
        if part.data == "same":
            return first
        pick = itemgetter(first, *rest) if rest else itemgetter(slice(first, first + 1))
        calls.append((getattr(BUILDER, part.data), pick))
        return len(words) + len(calls) - 1

    place(derive(words))
    return calls


def _with_groups_parsed(
    words: list[Word], terminals: tuple[str, ...]
) -> list[Word | Parenthesised]:
    outer: list[Word | Parenthesised] = []
    done = 0
    for start, end in _short_groups(terminals):
        outer += words[done:start]
        outer.append(Parenthesised(_parse_short(words[start:end], terminals[start:end])))
        done = end
    return outer + words[done:]


def _short_groups(terminals: tuple[str, ...]) -> list[tuple[int, int]]:
    """The outermost ones. The parentheses of a call are no group."""
    groups: list[tuple[int, int]] = []
    opened = []
    for index, terminal in enumerate(terminals):
        if terminal == "LPAR":
            opened.append(index)
        elif terminal == "RPAR" and opened:
            start = opened.pop()
            if index - start < LONGEST and terminals[start - 1] != "CALL":
                while groups and groups[-1][0] > start:
                    groups.pop()
                groups.append((start, index + 1))
    return groups
