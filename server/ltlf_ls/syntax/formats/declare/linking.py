"""Gives a model's lines the meaning that they take from its other lines."""

from __future__ import annotations

from collections.abc import Sequence

from ltlf_ls.syntax.pieces import Linked, Piece


def link(pieces: Sequence[Piece]) -> Linked:
    """Runs after every edit. Pieces that the edit did not reach are the same objects as before."""
    return Linked({}, {})
