"""Renaming a name or a label, in disabled and broken statements too."""

from __future__ import annotations

from ltlf_ls.features.editing import attributes
from ltlf_ls.features.editing.atoms import local_uses, replacement, written
from ltlf_ls.features.editing.navigation import name_at
from ltlf_ls.syntax.document import Document, parse
from ltlf_ls.syntax.model import Edit, Token, apply_edits
from ltlf_ls.syntax.names import SPACES, clean_name, is_label, shown
from ltlf_ls.syntax.parser.piece import FormulaPiece


class RenameError(Exception):
    """Its message is for the user."""


def renamable(document: Document, offset: int) -> Token:
    if mention := attributes.mention_at(document, offset):
        return Token("data", mention.span, mention.name)
    if token := name_at(document, offset):
        return token
    what = (
        "an activity, an attribute or a value"
        if document.language == "decl"
        else "an atom or a label, or a declared name,"
    )
    raise RenameError(f"Only {what} can be renamed.")


def rename(document: Document, offset: int, typed: str) -> list[Edit]:
    """`typed` is the new name; an atom's may be in quotes. Raises `RenameError`."""
    token = renamable(document, offset)
    name = clean_name(typed.strip(SPACES))
    if not name or "\n" in name or "\r" in name:
        raise RenameError("A name cannot be empty or hold a line break.")
    if mention := attributes.mention_at(document, offset):
        if isinstance(edits := attributes.renaming(document, mention, name), str):
            raise RenameError(edits)
        return edits
    if token.kind == "label":
        return _rename_label(document, token, name)
    if document.language == "ltlf" and name[0] in "\"'":
        name = _sole_atom(document, name) or name
    if name == token.name:
        return []
    if name in document.atoms:
        raise RenameError(f"{shown(name)} is already used, so this would merge the two.")
    text, local = written(document, name), token.kind == "parameter"
    uses = local_uses(document, token) if local else document.occurrences(token.name)
    edits = [replacement(document, span, text) for span in uses]
    if document.language == "decl":
        _check_activity(document, name, edits)
    elif _sole_atom(document, text) != name:
        raise RenameError(f"{shown(name)} holds every kind of quote, so it cannot be quoted.")
    elif document.names or any(piece.unresolved for piece, _ in document.pieces()):
        _check_scopes(document, name, edits)
    return edits


def _rename_label(document: Document, token: Token, name: str) -> list[Edit]:
    """Only this one changes, so renaming also mends a label that is used twice."""
    if name == token.name:
        return []
    if not is_label(name):
        raise RenameError("A label is made of letters, digits, `_`, and inner `-` or `.`.")
    if name in document.labels:
        raise RenameError(f"The label {shown(name)} is already used.")
    return [Edit(token.span, name)]


def _check_scopes(document: Document, name: str, edits: list[Edit]) -> None:
    """A parameter, a keyword or a template of that name could take some of the uses over."""
    dialect = document.dialect.name if document.dialect_named else None
    edited = parse(apply_edits(document.text, edits), dialect=dialect)
    if _structure(edited) != _structure(document):
        raise RenameError(f"{shown(name)} already means something where it would stand.")


def _structure(document: Document) -> object:
    """Each token's kind, the names' pattern of repeats, and the number of conjuncts."""
    numbers: dict[object, int] = {}
    pattern = []
    for piece, start in document.pieces():
        binders = piece.binders if isinstance(piece, FormulaPiece) else {}
        for token in piece.tokens(0):
            binder = binders.get(token.span.start)
            same = (token.kind, token.name) if binder is None else start + binder
            pattern.append((token.kind, numbers.setdefault(same, len(numbers))))
    return pattern, len(document.conjuncts)


def _sole_atom(document: Document, text: str) -> str | None:
    tokens = list(parse(text, dialect=document.dialect.name).tokens())
    return tokens[0].name if [token.kind for token in tokens] == ["atom"] else None


def _check_activity(document: Document, name: str, edits: list[Edit]) -> None:
    """Declare has no quotes, so the model is read again to see that the name survives."""
    text = f"Init[{name}]\n{apply_edits(document.text, edits)}"
    if parse(text, "decl").atoms.get(name) != len(edits) + 1:
        raise RenameError(
            f"{shown(name)} would be misread. Leave out its commas, colons or brackets."
        )
