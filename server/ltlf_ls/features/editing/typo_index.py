"""Finds the pairs of names that are one slip of the fingers apart, without trying all pairs.

Two such names become equal when at most one letter is dropped from each, so every name is filed
under what is left without each of its letters.
"""

from __future__ import annotations

import re
from _thread import allocate_lock
from collections.abc import Iterable, Mapping
from itertools import combinations, repeat

_WORD = re.compile(r"\d+|[A-Z]{2,}(?![a-z])|[A-Z]?[^\W\d_A-Z]+|[^ _.-]")
_LETTERS = re.compile(r"[^\W\d_]+")
_NUMBERS = re.compile(r"\d+")
_LONGEST = 64
_LARGEST_GROUP = 3
"""More names than this that differ in one place are a family, not slips."""


class Spelling:
    """An index of one document's names that follows its edits. Safe to use in any thread."""

    def __init__(self) -> None:
        self._lock = allocate_lock()
        self._names: set[str] = set()
        self._filed: dict[int, tuple[str, ...]] = {}
        self._pairs: dict[int, list[tuple[str, str]]] = {}

    def pairs(self, names: Mapping[str, object]) -> set[tuple[str, str]]:
        """The result depends on `names` alone, never on earlier calls."""
        with self._lock:
            changed: set[int] = set()
            for name in self._names - names.keys():
                changed |= self._remove(name)
            for name in names.keys() - self._names:
                changed |= self._add(name)
            self._names = set(names)
            for key in changed:
                self._compare(key)
            return {pair for pairs in self._pairs.values() for pair in pairs}

    def _add(self, name: str) -> set[int]:
        """Gives the keys that it shares. Nearly all are new, and those are filed in one go."""
        keys: dict[int, tuple[str, ...]] = dict.fromkeys(_keys(name), (name,))
        shared = self._filed.keys() & keys
        for key in shared:
            keys[key] += self._filed[key]
        self._filed |= keys
        return shared

    def _remove(self, name: str) -> set[int]:
        keys = set(_keys(name))
        for key in keys:
            if rest := tuple(other for other in self._filed.pop(key) if other != name):
                self._filed[key] = rest
        return keys

    def _compare(self, key: int) -> None:
        group = self._filed.get(key, ())
        candidates = combinations(sorted(group), 2) if len(group) <= _LARGEST_GROUP else ()
        if pairs := [pair for pair in candidates if is_slip(*pair)]:
            self._pairs[key] = pairs
        else:
            self._pairs.pop(key, None)


def _words(name: str) -> list[str]:
    """Numbers are closed with a `/`, so that `p1_2` and `p12` stay apart."""
    return [f"{word}/" if word.isdigit() else word.lower() for word in _WORD.findall(name)]


def _keys(name: str) -> Iterable[int]:
    """Hashes, which are small. Names with different numbers never meet."""
    letters = "".join(_LETTERS.findall(name)).lower()
    if not 3 <= len(letters) <= _LONGEST:
        return ()
    # In a script without case, such as Chinese, one character is a word.
    shorter = combinations(letters, len(letters) - 1) if letters.islower() else ()
    return map(hash, zip(repeat(tuple(_NUMBERS.findall(name))), (tuple(letters), *shorter)))


def is_slip(one: str, other: str) -> bool:
    """Whether they differ only in case and separators, or by a slip within one word."""
    ones, others = _words(one), _words(other)
    if "".join(ones) == "".join(others):
        return True
    if len(ones) != len(others):
        return False
    different = [pair for pair in zip(ones, others, strict=True) if pair[0] != pair[1]]
    return len(different) == 1 and _is_mistyped(*sorted(different[0], key=len))


def _is_mistyped(short: str, long: str) -> bool:
    """Short words and first letters often differ on purpose: `ping` and `pong`, `ack`, `nack`."""
    if not (short + long).isalpha():
        return False
    at = next((at for at, letter in enumerate(short) if letter != long[at]), len(short))
    if len(short) < len(long):
        return at > 0 and len(long) >= 4 and short[at:] == long[at + 1 :]
    if short[at + 1 :] == long[at + 1 :]:
        lettered = any({short[at:], long[at:]} <= set(letters) for letters in ("abc", "xyz"))
        return at > 0 and len(long) >= 5 and not lettered
    swapped = short[at : at + 2] == long[at : at + 2][::-1]
    return swapped and len(long) >= 3 and short[at + 2 :] == long[at + 2 :]
