"""The warning for an atom that is used once and is nearly another's name.

Such a slip is silent: the new atom is unconstrained, so the conflict it should be in goes away.
"""

from __future__ import annotations

from collections.abc import Iterator

from ltlf_ls.features.editing.atoms import declared_in, first_uses, spell_atom
from ltlf_ls.features.editing.typo_index import Spelling
from ltlf_ls.syntax.document import Document
from ltlf_ls.syntax.model import Fix, Notice, Span
from ltlf_ls.syntax.names import shown

MOST_ATOMS = 20_000
"""Nobody typed more than these, and their index would take much memory."""
MOST_WARNINGS = 20


def near_miss_notices(document: Document, spelling: Spelling | None = None) -> list[Notice]:
    """In source order. Pass the same `spelling` after each edit, and only new names cost time."""
    uses = document.atoms
    if len(uses) > MOST_ATOMS:
        return []
    if document.language == "decl" and any(declared_in(*placed) for placed in document.pieces()):
        return []  # An activity that such a model does not declare has a warning already.
    pairs = [pair for pair in (spelling or Spelling()).pairs(uses) if 1 in map(uses.get, pair)]
    places = first_uses(document, {name for pair in pairs for name in pair})

    def trust(name: str) -> tuple[bool, int, int]:
        return document.declaration(name) is not None, uses[name], -places[name].start

    meant: dict[str, str] = {}
    for pair in pairs:
        slip, other = sorted(pair, key=trust)
        if uses[slip] > 1 or document.declaration(slip):
            continue
        meant[slip] = max(other, meant.get(slip, other), key=trust)
    warned = {notice.span for notice in document.notices if notice.code == "undeclared"}
    slips = sorted([slip for slip in meant if places[slip] not in warned], key=places.__getitem__)[
        :MOST_WARNINGS
    ]
    return [_warning(document, slip, meant[slip], places) for slip in slips]


def _warning(document: Document, slip: str, other: str, places: dict[str, Span]) -> Notice:
    def fixes() -> Iterator[Fix]:
        yield Fix(f"Change to {shown(other)}", (spell_atom(document, places[slip], other),))
        if document.atoms[other] == 1 and not document.declaration(
            other
        ):  # Then either may be the slip.
            line = document.lines.line(places[other].start) + 1
            edit = spell_atom(document, places[other], slip)
            yield Fix(f"Change {shown(other)} on line {line} to {shown(slip)}", (edit,))

    message = f"{shown(slip)} is used only here. Did you mean {shown(other)}?"
    return Notice("warning", "near-miss", places[slip], message, tuple(fixes()))
