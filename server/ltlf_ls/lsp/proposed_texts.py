"""Recognising that the editor has applied a quick fix, a rename or a formatting of ours.

LSP does not tell the server, so it remembers what each edit that it sent would make of the text.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable

from ltlf_ls.syntax.model import Edit, apply_edits

_REMEMBERED = 64


class ProposedTexts:
    """Safe to use in any thread."""

    def __init__(self) -> None:
        self._fingerprints: deque[int] = deque(maxlen=_REMEMBERED)

    def add(self, text: str, edits: Iterable[Edit]) -> None:
        self._fingerprints.append(_fingerprint(apply_edits(text, edits)))

    def __contains__(self, text: str) -> bool:
        return bool(self._fingerprints) and _fingerprint(text) in self._fingerprints.copy()


def _fingerprint(text: str) -> int:
    # Editors give inserted lines their own line ends, and some add one at the end of the text.
    return hash(text.replace("\r", "").rstrip("\n"))
