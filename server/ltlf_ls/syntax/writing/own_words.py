"""Formulas as one file would have them: with its names, and within what its dialect can say."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence

from ltlf_ls.logic.build import rebuilt
from ltlf_ls.logic.formula import FALSE, LAST, Formula, Op, make, subformulas
from ltlf_ls.logic.operators import looks_ahead
from ltlf_ls.logic.terms import COMPARISONS, TERMS
from ltlf_ls.syntax.formats.dialects import Dialect
from ltlf_ls.syntax.model import Meaning, Span, Token
from ltlf_ls.syntax.pieces import Use
from ltlf_ls.syntax.views import Conjunct
from ltlf_ls.syntax.writing.printer import as_of_last_step, can_spell, show_name, verbatim

_LONGEST_CALL = 80


class OwnWords:
    """A number gets its name only beside a term that the file has that name beside.

    So with `@const OFF = 0`, `mode = 0` becomes `mode = OFF` and `speed > 0` stays.
    """

    def __init__(self, uses: Sequence[Use]) -> None:
        uses = uses[::-1]  # Of two names for one thing, the first counts.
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


def as_statement(
    conjunct: Formula, dialect: Dialect, names: Mapping[str, Meaning], equates: bool
) -> Formula | None:
    """What to print for a statement that means `conjunct`, if a file with `names` can have one.

    `equates`: it has an `=` that means `<->`, which a comparison or a `prev` would change.
    """
    if dialect.at_last_step and not as_of_last_step(conjunct):
        at_start = make(Op.AND, make(Op.WEAK_YESTERDAY, FALSE), conjunct)
        conjunct = make(Op.EVENTUALLY, make(Op.AND, LAST, make(Op.ONCE, at_start)))
    for node in subformulas([conjunct]):
        as_prev = node.op in (Op.YESTERDAY, Op.WEAK_YESTERDAY) and "Y" not in dialect.spellings
        called = "prev" if as_prev else node.name or node.op.value if node.args else ""
        hidden = called in names and names[called].parameters
        if hidden or not can_spell(node, dialect) or (equates and (as_prev or node.typed)):
            return None
    return conjunct


def _needs_the_future(formula: Formula) -> bool:
    return looks_ahead(formula) or LAST in subformulas([formula])


def _place(parent: Formula, number: Formula) -> tuple[object, ...]:
    """All comparisons count as one operator, so that `x >= MAX` names the number in `x < MAX`."""
    others = [arg for arg in parent.args if arg.op is not Op.NUMBER]
    return (parent.op in COMPARISONS or parent.op, number, *others)


def uses_in(
    conjuncts: Iterable[Conjunct],
    text: str,
    tokens: Callable[[Span], Iterable[Token]],
    dialect: Dialect,
    names: Mapping[str, Meaning],
) -> Iterator[Use]:
    """Of a .ltlf file's constants and definitions."""
    from ltlf_ls.syntax.resolution.meanings import Meanings

    if not isinstance(names, Meanings) or not names.has_shorthands():
        return
    values = names.values_of_shorthands(dialect)
    yield from ((value, show_name(name, dialect), None) for name, value in values.items())
    by_text = {show_name(name, dialect): value for name, value in values.items()}
    for conjunct in conjuncts:
        for node in conjunct.tree.walk():
            for child in node.children if node.formula.typed else ():
                if child.formula.op is Op.NUMBER:
                    written = child.span.of(text)
                    if by_text.get(written) is child.formula:
                        yield child.formula, written, node.formula
            start, end = span = node.span
            if node.spelt.span != span and end - start <= _LONGEST_CALL:
                written = span.of(text)
                call = re.fullmatch(r"(\w+)\(.*\)", written) if written.isprintable() else None
                local = (token.kind == "parameter" for token in tokens(span))
                if call and call[1] in names and not any(local):
                    yield node.formula, written, None
