"""Formulas as one file would have them: with its names, and within what its dialect can say."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from ltlf_ls.logic.build import rebuilt
from ltlf_ls.logic.formula import FALSE, LAST, Formula, Op, make, subformulas
from ltlf_ls.logic.operators import looks_ahead
from ltlf_ls.logic.terms import COMPARISONS, TERMS
from ltlf_ls.syntax.writing.printer import as_of_last_step, can_spell, show_name, verbatim

if TYPE_CHECKING:
    from ltlf_ls.syntax.document import Document

Use = tuple[Formula, str, Formula | None]
"""A formula or a term, the name that the file has for it, and what it is an argument of there."""

_LONGEST_CALL = 80


class OwnWords:
    """A number gets its name only beside a term that the file has that name beside.

    So with `@const OFF = 0`, `mode = 0` becomes `mode = OFF` and `speed > 0` stays.
    """

    def __init__(self, document: Document) -> None:
        reader = _fret_uses if document.language == "fret" else _ltlf_uses
        uses = list(reader(document))[::-1]  # Of two names for one thing, the first counts.
        self._names = {formula: name for formula, name, _ in uses}
        self._done = {formula: verbatim(name) for formula, name, _ in uses if formula.args}
        self._numbers = {
            _place(parent, formula): verbatim(name)
            for formula, name, parent in uses
            if parent and formula.op is Op.NUMBER
        }
        self._plain = {word: formula for formula, word in self._done.items()}

    def conditions(self, formulas: Iterable[Formula]) -> dict[str, Formula]:
        """The named conditions among their subformulas that do not look ahead."""
        return {
            self._names[node]: node
            for node in subformulas(formulas)
            if node in self._names
            and node.args
            and node.op not in TERMS
            and not _needs_the_future(node)
        }

    def restore(self, formula: Formula) -> Formula:
        """The result is only for the printer."""
        if not self._done and not self._numbers:
            return formula
        return rebuilt([formula], self._name_numbers, self._done)[0]

    def _name_numbers(self, node: Formula) -> Formula:
        plain = node.with_args([self._plain.get(arg, arg) for arg in node.args])
        named = node.with_args(
            self._numbers.get(_place(plain, arg), arg) if arg.op is Op.NUMBER else arg
            for arg in node.args
        )
        self._plain[named] = plain
        return named


def as_statement(document: Document, conjunct: Formula) -> str | None:
    dialect = document.dialect
    if dialect.at_last_step and not as_of_last_step(conjunct):
        at_start = make(Op.AND, make(Op.WEAK_YESTERDAY, FALSE), conjunct)
        conjunct = make(Op.EVENTUALLY, make(Op.AND, LAST, make(Op.ONCE, at_start)))
    # A comparison, or `prev`, would change the meaning of each `=` that is now read as `<->`.
    tokens = document.tokens() if "=" in document.text else ()
    equates = not document.comparing and any(t.span.of(document.text) == "=" for t in tokens)
    for node in subformulas([conjunct]):
        as_prev = node.op in (Op.YESTERDAY, Op.WEAK_YESTERDAY) and "Y" not in dialect.spellings
        called = "prev" if as_prev else node.name or node.op.value if node.args else ""
        hidden = called in document.names and document.names[called].parameters
        if hidden or not can_spell(node, dialect) or (equates and (as_prev or node.typed)):
            return None
    return document.show(conjunct)


def _needs_the_future(formula: Formula) -> bool:
    return looks_ahead(formula) or LAST in subformulas([formula])


def _place(parent: Formula, number: Formula) -> tuple[object, ...]:
    """All comparisons count as one operator, so that `x >= MAX` names the number in `x < MAX`."""
    others = [arg for arg in parent.args if arg.op is not Op.NUMBER]
    return (parent.op in COMPARISONS or parent.op, number, *others)


def _ltlf_uses(document: Document) -> Iterator[Use]:
    from ltlf_ls.syntax.resolution.meanings import Meanings

    if not isinstance(names := document.names, Meanings) or not names.has_shorthands():
        return
    values = names.values_of_shorthands(document.dialect)
    yield from ((value, show_name(name, document.dialect), None) for name, value in values.items())
    by_text = {show_name(name, document.dialect): value for name, value in values.items()}
    for conjunct in [*document.conjuncts, *[asked.conjunct for asked in document.questions]]:
        for node in conjunct.tree.walk():
            for child in node.children if node.formula.typed else ():
                if child.formula.op is Op.NUMBER:
                    text = child.span.of(document.text)
                    if by_text.get(text) is child.formula:
                        yield child.formula, text, node.formula
            start, end = span = node.span
            if node.spelt.span != span and end - start <= _LONGEST_CALL:
                text = span.of(document.text)
                call = re.fullmatch(r"(\w+)\(.*\)", text) if text.isprintable() else None
                local = (token.kind == "parameter" for token in document.tokens(span))
                if call and call[1] in names and not any(local):
                    yield node.formula, text, None


def _fret_uses(document: Document) -> Iterator[Use]:
    from ltlf_ls.syntax.formats.fret.documents import glossary_of

    if (glossary := glossary_of(document)) is None:
        return
    filled = glossary.filled
    yield from ((filled[leaf], show_name(leaf.name), None) for leaf in glossary.definitions)
    for written, formula in filled.items():
        for arg in written.args:
            if arg in glossary.definitions and formula.op is written.op:
                yield filled[arg], show_name(arg.name), formula
