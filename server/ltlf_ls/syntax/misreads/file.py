"""The warnings that take the whole file to see. Their offsets count from its start."""

from __future__ import annotations

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Container, Iterator, Sequence
from typing import cast

from ltlf_ls.logic.formula import Op
from ltlf_ls.syntax.comments import comment_above
from ltlf_ls.syntax.incremental import Reading
from ltlf_ls.syntax.lines import line_ending
from ltlf_ls.syntax.misreads import words
from ltlf_ls.syntax.misreads.equations import Equation, declarations, equations_in
from ltlf_ls.syntax.misreads.quoted import QuotedComparison, comparison_in, is_comparison
from ltlf_ls.syntax.misreads.statement import CONTINUED
from ltlf_ls.syntax.model import Edit, Fix, Notice, Span, insertion
from ltlf_ls.syntax.names import shown
from ltlf_ls.syntax.parser.lexemes import Lexeme
from ltlf_ls.syntax.parser.piece import FormulaPiece

_LONGEST_TITLE = 60
_EQUALS = (
    "`=` is read as `<->` here, the loosest operator, and not as a comparison, because this file"
    " declares nothing."
)


class Misreads:
    def __init__(self, text: str, reading: Reading, declared: Container[str]) -> None:
        self._text = text
        self._reading = reading
        self._declared = declared
        self._pieces = cast(list[tuple[FormulaPiece, int]], list(reading.notable_pieces()))

    def sources(self) -> list[Iterator[Notice]]:
        """Each is lazy, since only the first few hundred of a kind are listed."""
        return [
            self._equations(),
            self._words(),
            self._assignments(),
            self._continuations(),
            self._quoted(),
        ]

    def declaration_fix(self) -> Fix | None:
        """For comparisons between names that have no type."""
        untyped = [p for p, _ in self._pieces if any(n.code == "untyped" for n in p.notices)]
        lines = self._declarations([found for piece in untyped for found in equations_in(piece)])
        return _declaring(self._text, self._reading, lines) if lines else None

    def _declarations(self, equations: list[Equation]) -> list[str] | None:
        compared = Counter(side.name for found in equations for side in found[:2])
        atoms = self._reading.atoms
        booleans = {name for name, count in compared.items() if atoms[name] > count}
        return declarations(equations, self._declared, () if self._reading.comparing else booleans)

    def _equations(self) -> Iterator[Notice]:
        pieces = [(piece, at) for piece, at in self._pieces if piece.equations]
        plain = [(found, at) for piece, at in pieces for found in equations_in(piece)]
        lines = self._declarations([found for found, _ in plain])
        signs = {found.sign.moved(at) for found, at in plain if found.sign}
        others = [edit for edit in self._arrows() if edit.span not in signs]
        fixes = [_declaring(self._text, self._reading, lines, *others)] if lines else []
        for edit in self._arrows():
            arrow = Fix("Write <-> to keep it an equivalence", (edit,))
            yield Notice("warning", "equals", edit.span, _EQUALS, (*fixes, arrow))

    def _arrows(self) -> list[Edit]:
        """They keep each `=` as it is read, whatever is added to the file."""
        return [Edit(s.moved(at), "<->") for piece, at in self._pieces for s in piece.equations]

    def _continuations(self) -> Iterator[Notice]:
        pieces, starts = self._reading.pieces, self._reading.starts
        for piece, at in self._pieces:
            index = bisect_left(starts, at) + 1
            if CONTINUED in piece.suspects and piece.span and index < len(pieces):
                tree, span = pieces[index].tree, pieces[index].span
                if tree and span and tree.written is Op.ATOM:
                    message = "This is read as a requirement, not as part of the declaration above."
                    fix = Fix("Add a comma to continue it", (insertion(at + piece.span.end, ","),))
                    span = span.moved(starts[index])
                    yield words.foreign_word(span, message, fix)

    def _atoms(self, names: Container[str]) -> Iterator[tuple[FormulaPiece, int, Lexeme, Span]]:
        for piece, at in self._pieces:
            if any(name in names for name in piece.suspects):
                for index, lexeme in enumerate(piece.lexemes):
                    if lexeme.kind == "atom" and lexeme.name in names:
                        yield piece, index, lexeme, piece.span_of(index).moved(at)

    def _words(self) -> Iterator[Notice]:
        suspects, atoms = self._reading.suspects, self._reading.atoms
        names = [name for name in suspects if name in atoms and name not in self._declared]
        likely = [n for n in names if words.looks_glued(n) and (n[1] in "FGX" or n[1:] in atoms)]
        glued = {name: count for name in likely if (count := words.glued_operators(name, atoms))}
        constants = {name for name in words.CONSTANTS if name in names and self._is_constant(name)}
        barred = {name for name in names if not name.isascii()}
        for _, _, lexeme, span in self._atoms({*glued, *constants, *barred}):
            if lexeme.text in constants:
                yield words.constant_warning(lexeme.name, span)
            elif words.is_overlined(lexeme.text):
                yield words.overline_warning(lexeme.text, span)
            elif lexeme.name in glued and lexeme.text[0] in "FGX":
                yield words.glued_warning(lexeme.name, glued[lexeme.name], span)

    def _is_constant(self, name: str) -> bool:
        if name == "end":  # A common atom, unless the file is in Lydia's style.
            return self._reading.mode.dialect.weak_next
        if name not in ("tt", "ff"):
            return True
        # A variable is tested both ways, again and again. Nobody does that to a constant.
        negated = [_is_negated(piece, index) for piece, index, _, _ in self._atoms({name})]
        return min(negated.count(True), negated.count(False)) < 2

    def _assignments(self) -> Iterator[Notice]:
        """SMV's `busy := a | b`, where the label is used as if it were defined."""
        for piece, at in self._pieces:
            if piece.label in self._reading.atoms and piece.label and piece.label_span:
                label = next(lexeme for lexeme in piece.lexemes if lexeme.kind == "label")
                if label.text in piece.suspects and piece.label not in piece.atoms:
                    span = Span(0, label.size).moved(at + piece.label_span.start)
                    message = (
                        f"{shown(label.text)} is read as a label, so the formula after it is"
                        f" required. It does not define the atom {shown(piece.label)}, as in SMV."
                    )
                    fix = Fix("Change to @define", (Edit(span, f"@define {piece.label} ="),))
                    yield words.foreign_word(span, message, fix)

    def _quoted(self) -> Iterator[Notice]:
        suspects = [name for name in self._reading.suspects if name in self._reading.atoms]
        found = {name: comparison_in(name) for name in suspects if is_comparison(name)}
        sharing: defaultdict[str, set[str]] = defaultdict(set)
        for name, comparison in found.items():
            for variable in comparison.variables:
                sharing[variable].add(name)
        shared = {v: names for v, names in sharing.items() if len(names) > 1 or v in self._declared}
        places: defaultdict[str, list[Span]] = defaultdict(list)
        for _, _, lexeme, span in self._atoms(
            {name for names in shared.values() for name in names}
        ):
            places[lexeme.name].append(span)
        for variable in sorted(shared):
            names = sorted(shared[variable], key=places.__getitem__)
            other = f'"{names[1]}"' if len(names) > 1 else variable
            message = (
                f"In quotes, {shown(names[0])} is an atom of its own, unrelated to {shown(other)},"
                f" though both are about {shown(variable)}. Without quotes, it is a comparison."
            )
            edits = [_unquoted(self._text, span, name) for name in names for span in places[name]]
            lines = self._declarations_for([found[name] for name in names])
            fixes = []
            if lines is not None:
                edits += [_above_statements(self._text, self._reading, lines)] if lines else []
                fixes.append(Fix(f"Compare {variable} without quotes", (*edits, *self._arrows())))
            yield Notice("warning", "quoted-comparison", places[names[0]][0], message, tuple(fixes))

    def _declarations_for(self, comparisons: list[QuotedComparison]) -> list[str] | None:
        """None if they cannot lose their quotes. One that shows a number needs no declaration."""
        if not all(comparison.readable for comparison in comparisons):
            return None
        equations = [comparison.equation for comparison in comparisons if comparison.equation]
        return (
            declarations(equations, self._declared, ())
            if len(equations) == len(comparisons)
            else []
        )


def _unquoted(text: str, span: Span, name: str) -> Edit:
    before, after = text[span.start - 1 : span.start], text[span.end : span.end + 1]
    crowded = before.isalnum() or after.isalnum() or (before and before in "!~¬")
    return Edit(span, f"({name})" if crowded else name)


def _is_negated(piece: FormulaPiece, index: int) -> bool:
    while index and piece.lexemes[index - 1].text == "(":
        index -= 1
    return bool(index) and piece.lexemes[index - 1].op is Op.NOT


def _declaring(text: str, reading: Reading, lines: Sequence[str], *more: Edit) -> Fix:
    title = f"Declare {lines[0].removeprefix('@var ')}" if len(lines) == 1 else ""
    if not 0 < len(title) <= _LONGEST_TITLE:
        names = [line.removeprefix("@var ").partition(": ")[0] for line in lines]
        title = f"Declare {', '.join(names[:4])}{' and others' * (len(names) > 4)}"
    return Fix(title, (_above_statements(text, reading, lines), *more))


def _above_statements(text: str, reading: Reading, lines: Sequence[str]) -> Edit:
    placed = zip(reading.pieces, reading.starts, strict=True)
    first = next(at + piece.span.start for piece, at in placed if piece.span)
    ending = line_ending(text)
    return insertion(comment_above(text, first)[0], "".join(line + ending for line in lines))
