"""Says what is wrong with a statement, given the first token that fits nowhere."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ltlf_ls.logic.templates import TEMPLATES
from ltlf_ls.syntax.formats.dialects import DEFAULT
from ltlf_ls.syntax.model import Edit, Fix, Notice, Span, insertion
from ltlf_ls.syntax.names import INVISIBLE, find_template, shown, suggestion
from ltlf_ls.syntax.parser.habits import WORDS, habit_at, respelt
from ltlf_ls.syntax.parser.lexicon import (
    CLOSE,
    DIRECTIVE,
    LABEL,
    MARK,
    OPEN,
    OPERAND,
    PREFIX,
    SEMICOLON,
    Lexeme,
    Lexicon,
)

if TYPE_CHECKING:
    from ltlf_ls.syntax.parser.statement import FormulaPiece


def _error(span: Span, message: str, *fixes: Fix) -> Notice:
    return Notice("error", "syntax", span, message, fixes)


def _replace(span: Span, text: str) -> Fix:
    return Fix(f"Change to {text}", (Edit(span, text),))


def explain(piece: FormulaPiece, index: int, lexicon: Lexicon) -> Notice:
    """`index` is one past the last token if the statement ended too soon."""
    lexemes = piece.lexemes
    found = lexemes[index] if index < len(lexemes) else None
    if found and found.role == SEMICOLON:
        found = None
    if lexemes[0].role == DIRECTIVE and not lexemes[0].problem:
        return _error(piece.span_of(0), "`@dialect` needs a line of its own.")
    if found and (notice := _out_of_place(piece, index, lexicon)):
        return notice
    if index and lexemes[index - 1].role in (OPERAND, CLOSE):
        return _after_formula(piece, index, found, lexicon)
    return _formula_missing(piece, index, found)


def _out_of_place(piece: FormulaPiece, index: int, lexicon: Lexicon) -> Notice | None:
    found, span = piece.lexemes[index], piece.span_of(index)
    if found.text == "=" and piece.source.endswith("=", 0, span.start):
        return habit_at(piece.source, span.start - 1)
    if (found.problem or found.text == "!") and (notice := habit_at(piece.source, span.start)):
        return notice
    if found.problem:
        return _error(
            Span(span.start, span.start + 2) if found.text[:2] == "/*" else span, found.problem
        )
    if found.terminal == "UNKNOWN":
        return _meant_as_operator(piece, index, lexicon) or _unknown_call(found.text, span)
    if found.role == DIRECTIVE:
        return _error(span, "`@dialect` needs a line of its own.")
    if found.role == LABEL:
        message = (
            f"The label {shown(found.text)} is inside a statement. A label is one word,"
            " at the start of a line or after `;`."
        )
        return _error(span, message)
    return None


def _unknown_call(word: str, span: Span) -> Notice:
    message = f"{shown(word)} is followed by `(`, but it is no operator and no Declare template."
    name = word.rstrip("0123456789")
    if close := suggestion(name, TEMPLATES):
        close += word[len(name) :]
        return _error(span, f"{message} Did you mean {shown(close)}?", _replace(span, close))
    return _error(span, f"{message} If it is an atom, an operator is missing after it.")


def _meant_as_operator(piece: FormulaPiece, index: int, lexicon: Lexicon) -> Notice | None:
    word, span = piece.lexemes[index].text, piece.span_of(index)
    if piece.lexemes[index].kind not in ("atom", "error"):
        return None
    if meant := WORDS.get(word.lower()):
        return respelt(piece.source, span, meant)
    if word in DEFAULT.spellings:
        return _error(span, f"{shown(word)} is no operator in the {lexicon.dialect.name} dialect.")
    return None


def _after_formula(
    piece: FormulaPiece, index: int, found: Lexeme | None, lexicon: Lexicon
) -> Notice:
    before = piece.span_of(index - 1)
    if found is None:
        unclosed = _unclosed(piece, index)
        if index + 1 < len(piece.lexemes):
            return _error(piece.span_of(index), "`;` ends a statement, but a `(` is still open.")
        closing = ")" * len(unclosed)
        fix = Fix(f"Add {closing[:10]} at the end", (insertion(before.end, closing),))
        return _error(piece.span_of(unclosed[-1]), "This `(` is never closed.", fix)
    span = piece.span_of(index)
    if found.role == CLOSE:
        return _error(span, "This `)` closes nothing.", Fix("Remove it", (Edit(span, ""),)))
    if found.text == ",":
        return _error(span, "`,` only separates a template's arguments. Write `&` for and.")
    if piece.lexemes[index - 1].text != "not" and (notice := _spaced_template(piece, index)):
        return notice
    for suspect in (index, index - 1):
        if notice := _meant_as_operator(piece, suspect, lexicon):
            return notice
    previous = piece.lexemes[index - 1]
    gap = piece.source[before.end : span.start]
    if gap and not gap.strip(INVISIBLE):
        message = f"An invisible character, {shown(gap[0])}, splits this name in two."
        fix = Fix("Remove it", (Edit(Span(before.end, span.start), ""),))
        return _error(Span(before.start, span.end), message, fix)
    message = f"An operator is missing between {shown(previous.text)} and {shown(found.text)}."
    if previous.text == "activity":
        message += " If this is a Declare model, its file's name must end in .decl."
    elif previous.kind == found.kind == "atom":
        message += " A name with spaces needs quotes."
    elif found.role in (PREFIX, MARK):
        message += f" {shown(found.text)} applies only to what follows it."
    return _error(span, message)


def _spaced_template(piece: FormulaPiece, index: int) -> Notice | None:
    """`Not Response(a, b)` is not taken as it stands, since it might mean `!Response(a, b)`."""
    start = piece.starts[index - 1]
    words = piece.source[start : start + 60].partition("(")[0].rstrip()
    if start + len(words) <= piece.starts[index] or not find_template(words)[0]:
        return None
    span, joined = Span(start, start + len(words)), "".join(words.split())
    message = f"In a formula, a template's name has no spaces: {shown(joined)}."
    return _error(span, message, _replace(span, joined))


def _unclosed(piece: FormulaPiece, end: int) -> list[int]:
    stack = []
    for index, lexeme in enumerate(piece.lexemes[:end]):
        if lexeme.role == OPEN:
            stack.append(index)
        elif lexeme.role == CLOSE:
            stack.pop()
    return stack


def _is_letter(lexeme: Lexeme) -> bool:
    return lexeme.kind == "operator" and lexeme.text.isalpha()


def _formula_missing(piece: FormulaPiece, index: int, found: Lexeme | None) -> Notice:
    previous = piece.lexemes[index - 1] if index else None
    if found and _is_letter(found):
        return _quote_it(piece, index, index, f"{shown(found.text)} needs a formula before it.")
    if previous is None:
        span = piece.span_of(0)
        if piece.lexemes[0].role == CLOSE:
            return _error(span, "This `)` closes nothing.")
        return _error(span, f"{shown(span.of(piece.source))} needs a formula before it.")
    message = f"{shown(previous.text)} needs a formula after it"
    message += f", not {shown(found.text)}." if found else "."
    if previous.role == PREFIX and _is_letter(previous):
        first = index - 1  # `GF` is one word to its writer.
        while first and _is_letter(piece.lexemes[first - 1]):
            if piece.span_of(first - 1).end != piece.starts[first]:
                break
            first -= 1
        return _quote_it(piece, first, index - 1, message)
    return _error(piece.span_of(index - 1), message)


def _quote_it(piece: FormulaPiece, first: int, last: int, message: str) -> Notice:
    span = Span(piece.starts[first], piece.span_of(last).end)
    quoted = f'"{span.of(piece.source)}"'
    message += f" It is an operator: for an atom of that name, quote it as {shown(quoted)}."
    return _error(span, message, _replace(span, quoted))
