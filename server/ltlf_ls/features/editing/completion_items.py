"""The completions that depend on a document's language and dialect, but not on its text."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache
from typing import Literal, NamedTuple

from ltlf_ls.features.prose.english import MEANINGS, describe
from ltlf_ls.features.prose.operator_help import (
    DIRECTIVES,
    WORDS,
    explain_dialect,
    explain_operator,
    explain_template,
)
from ltlf_ls.logic.formula import Formula, atom_names
from ltlf_ls.logic.templates import TEMPLATES
from ltlf_ls.syntax.document import Document, parse
from ltlf_ls.syntax.formats.dialects import DIALECTS
from ltlf_ls.syntax.writing.printer import show, spell

Kind = Literal["atom", "constant", "file", "folder", "keyword", "operator", "pattern", "template"]


class Item(NamedTuple):
    label: str
    kind: Kind
    text: str
    detail: str = ""
    meaning: str = ""
    match: str = ""
    """What the typed text is compared with, if not the label."""
    snippet: str = ""
    """`text` with tab stops, for clients that have them."""


KEYWORDS = (
    Item("activity", "keyword", "activity ", meaning="Declares an activity."),
    Item("bind", "keyword", "bind ", meaning="Gives an activity its data attributes."),
)

_PLACEHOLDERS = ("a", "b", "x", "y", "first", "set")

_PATTERNS = {
    "never": "G !bad",
    "whenever": "G(trigger -> effect)",
    "leads to": "G(trigger -> F effect)",
    "followed at once": "G(trigger -> X effect)",
    "followed within": "G(trigger -> F[1..3] effect)",
    "only after": "!effect W cause",
    "never after": "G(trigger -> G !bad)",
    "holds until": "G(trigger -> (kept U goal))",
    "mutual exclusion": "G !(one & other)",
    "stays true": "G(kept -> WX kept)",
    "at the end": "F(goal & last)",
}


def directives() -> list[Item]:
    return [Item(name, "keyword", f"{name} ", meaning=text) for name, text in DIRECTIVES.items()]


def dialects() -> list[Item]:
    return [Item(name, "constant", name, meaning=explain_dialect(name)) for name in DIALECTS]


def operators(document: Document, binary: bool) -> list[Item]:
    """One spelling of each that the dialect has. Its name finds it too: `alw` offers `G`."""
    dialect = document.dialect
    items = []
    for op, (title, example, _) in MEANINGS.items():
        known = op in dialect.spellings.values() or op.value in dialect.bare_next
        if known and example.endswith("b") == binary:
            text = spell(op, dialect)
            kind: Kind = "constant" if example == op.value else "operator"
            meaning = explain_operator(text, op, None, document).paragraphs[0]
            items.append(Item(text, kind, text, title, meaning, f"{text} {title}"))
    return items


def words() -> Iterator[Item]:
    """The built-ins, the quantifiers and `if`."""
    for word, (title, example, meaning) in WORDS.items():
        snippet = with_stops(
            example, [n for n in re.findall(r"\w+", example) if n in _PLACEHOLDERS]
        )
        yield Item(word, "keyword", example, title, meaning, snippet=snippet)


def patterns(document: Document) -> Iterator[Item]:
    """They look ahead, so there are none for a dialect that is read at the last step."""
    for name, formula in () if document.dialect.at_last_step else _pattern_formulas().items():
        text = show(formula, document.dialect)
        snippet = with_stops(text, atom_names([formula]))
        yield Item(name, "pattern", text, text, describe(formula), snippet=snippet)


@cache
def _pattern_formulas() -> dict[str, Formula]:
    return {name: parse(text).conjuncts[0].formula for name, text in _PATTERNS.items()}


def templates(document: Document, bare: bool) -> Iterator[Item]:
    """`bare` leaves out the arguments."""
    for name, template in TEMPLATES.items():
        if name.lower() in document.dialect.any_case:  # mus2muc's `end`
            continue
        arguments = ", ".join("ab"[: template.arity])
        if document.language == "decl":
            label, rest = template.title, f"[{arguments}]{' |' * (template.arity + 1)}"
        else:
            label, rest = name, f"({arguments})"
        rest = "" if bare else rest
        _, (meaning,), formula = explain_template(name, None, document)
        snippet = rest and label + with_stops(rest, ["a", "b"])
        yield Item(label, "template", label + rest, formula, meaning, snippet=snippet)


def with_stops(text: str, names: list[str]) -> str:
    def stop(word: re.Match[str]) -> str:
        return f"${{{names.index(word[0]) + 1}:{word[0]}}}" if word[0] in names else word[0]

    return re.sub(r"\w+", stop, text)
