"""Says what is wrong with a statement, given the first token that fits nowhere."""

from __future__ import annotations

import re

from ltlf_ls.syntax.model import Fix, Notice, Span, change_to, insertion, mistake, removal
from ltlf_ls.syntax.names import INVISIBLE, find_template, shown
from ltlf_ls.syntax.parser.bounds import WINDOWED
from ltlf_ls.syntax.parser.habits import (
    WORDS,
    bound_habit,
    habit_at,
    meant_as_operator,
    prime_habit,
    statement_habit,
)
from ltlf_ls.syntax.parser.lexemes import (
    CLOSE,
    DECLARING,
    DIRECTIVE,
    INFIX,
    LABEL,
    MARK,
    OPEN,
    OPERAND,
    PREFIX,
    SEMICOLON,
    Lexeme,
)
from ltlf_ls.syntax.parser.lexicon import Lexicon
from ltlf_ls.syntax.parser.piece import FormulaPiece

_ENDS = {"CONST": "EQUALS", "DEFINE": "EQUALS", "QUANTIFIER": "COLON", "IF": "ELSE"}
_BEFORE_TERMS = ("COMPARISON", "EQUALS", "PLUS_OR_MINUS", "TIMES_OR_DIVIDE", "RANGE", "LSQB", "IN")
_CLOSERS = {"(": ")", "{": "}", "[": "]"}
_SHAPES = {
    "VARIABLES": "`{} a, b` for Booleans, or with a type: `speed: real`, `mode: {{off, on}}`",
    "CONST": "`{} NAME = 3`, `NAME = {{a, b}}` or `NAME = 1..3`",
    "DEFINE": "`{} name = a & b` or `name(a, b) = G(a -> F b)`",
    "FUNCTIONS": "`{} sin, sqrt`",
    "QUANTIFIER": "`{} x in SET: formula`",
    "IF": "`{} condition then a else b`",
}


def explain(piece: FormulaPiece, index: int, lexicon: Lexicon) -> Notice:
    """`index` is one past the last token if the statement ended too soon."""
    lexemes = piece.lexemes
    found = lexemes[index] if index < len(lexemes) else None
    if found and found.role == SEMICOLON:
        found = None
    if lexemes[0].role == DIRECTIVE and not lexemes[0].problem:
        return mistake(piece.span_of(0), _needs_own_line(lexemes[0].text))
    if notice := statement_habit(piece) or _near_habit(piece, index, found):
        return notice
    if found and (notice := _out_of_place(piece, index)):
        return notice
    if notice := _misshapen(piece, index, found):
        return notice
    if index and lexemes[index - 1].role in (OPERAND, CLOSE):
        return _after_formula(piece, index, found, lexicon)
    return _formula_missing(piece, index, found)


def _near_habit(piece: FormulaPiece, index: int, found: Lexeme | None) -> Notice | None:
    """Habits that begin before the token at which parsing stops."""
    if not index or found is None:
        return None
    previous, before = piece.lexemes[index - 1], piece.span_of(index - 1)
    if found.text[0] == "'" and previous.kind == "atom" and before.end == piece.starts[index]:
        return prime_habit(piece.source, before)
    word = piece.starts[index] if found.text == "in" else before.start
    if re.compile(r"in *\[").match(piece.source, word):
        return mistake(
            piece.span_of(index), "After `in`, write a set as `{1, 3}` or a range as `1..3`."
        )
    operator = index - 1 - (previous.text == "[")
    if operator >= 0 and piece.lexemes[operator].op in WINDOWED:
        return bound_habit(piece.source, piece.span_of(operator))
    if previous.text in ("<", "-", "=", "/", "*") and found.kind in ("operator", "error"):
        start = piece.starts[max(index - 2, 0)] if found.text == ">" else before.start
        notices = [habit_at(piece.source, at) for at in (start, before.start)]
        return next((n for n in notices if n and n.span.end > piece.starts[index]), None)
    return None


def _out_of_place(piece: FormulaPiece, index: int) -> Notice | None:
    found, span = piece.lexemes[index], piece.span_of(index)
    habitual = found.problem or found.text in ("~", "<>", "*", "]")
    if habitual and (notice := habit_at(piece.source, span.start)):
        return notice
    if found.problem:
        return mistake(
            Span(span.start, span.start + 2) if found.text[:2] == "/*" else span, found.problem
        )
    if found.role == DIRECTIVE:
        return mistake(span, _needs_own_line(found.text))
    if found.terminal in DECLARING and piece.lexemes[index - 1].terminal == "MARK":
        mark = piece.lexemes[index - 1].text
        return mistake(piece.span_of(index - 1), f"`{mark}` is for conjuncts, not declarations.")
    if found.terminal in (*DECLARING, "QUESTION"):
        return mistake(span, f"`{found.text}` belongs at the start of a statement.")
    if found.role == LABEL:
        message = (
            f"The label {shown(found.text)} is inside a statement. A label is one word,"
            " at the start of a line or after `;`."
        )
        return mistake(span, message)
    if found.terminal in ("COMPARISON", "EQUALS") and _follows_comparison(piece, index):
        return mistake(span, "Comparisons do not chain. Write `a < x & x < b` for `a < x < b`.")
    return None


def _follows_comparison(piece: FormulaPiece, index: int) -> bool:
    for lexeme in reversed(
        piece.lexemes[2 * (piece.lexemes[0].terminal in DECLARING) + 1 : index - 1]
    ):
        if lexeme.terminal in ("COMPARISON", "EQUALS", "BINARY", "PREFIX", "LPAR"):
            return lexeme.terminal in ("COMPARISON", "EQUALS")
    return False


def _misshapen(piece: FormulaPiece, index: int, found: Lexeme | None) -> Notice | None:
    """For a declaration, quantifier or `if` that lacks one of its own parts."""
    waiting: list[Lexeme] = []
    places: list[int] = []
    for at, lexeme in enumerate(piece.lexemes[:index]):
        if lexeme.terminal in _SHAPES:
            waiting.append(lexeme)
            places.append(at)
        elif waiting and _ENDS.get(waiting[-1].terminal) == lexeme.terminal:
            del waiting[-1], places[-1]
    if not waiting or max(_unclosed(piece, index), default=0) > places[-1]:
        return None
    if found and _is_letter(found) and piece.lexemes[index - 1].role not in (OPERAND, CLOSE):
        return _quote_it(piece, index, index, f"{shown(found.text)} cannot be a name.")
    if found and waiting[-1].terminal == "IF" and found.text.lower() in WORDS:
        return None
    shape = _SHAPES[waiting[-1].terminal].format(waiting[-1].text)
    lead = f"{shown(found.text)} does not fit here." if found else "This ends too soon."
    return mistake(piece.span_of(index if found else index - 1), f"{lead} Write {shape}.")


def _after_formula(
    piece: FormulaPiece, index: int, found: Lexeme | None, lexicon: Lexicon
) -> Notice:
    before, unclosed = piece.span_of(index - 1), _unclosed(piece, index)
    opener = piece.lexemes[unclosed[-1]].text if unclosed else "("
    if found is None and unclosed:
        if index + 1 < len(piece.lexemes):
            message = f"`;` ends a statement, but a `{opener}` is still open."
            return mistake(piece.span_of(index), message)
        closing = "".join(_CLOSERS[piece.lexemes[at].text] for at in reversed(unclosed))
        fix = Fix(f"Add {closing[:10]} at the end", (insertion(before.end, closing),))
        return mistake(piece.span_of(unclosed[-1]), f"This `{opener}` is never closed.", fix)
    if found is None:
        return mistake(before, f"The statement cannot end after {shown(before.of(piece.source))}.")
    span = piece.span_of(index)
    if found.role == CLOSE and unclosed:
        return mistake(span, f"This `{found.text}` does not fit: `{opener}` is still open.")
    if found.role == CLOSE:
        return mistake(span, f"This `{found.text}` closes nothing.", removal(span))
    if found.text == ",":
        return mistake(span, "`,` only separates arguments and a set's values. Write `&` for and.")
    if found.text in (":", ":=") and (notice := habit_at(piece.source, span.start)):
        return notice
    if piece.lexemes[index - 1].text != "not" and (notice := _spaced_template(piece, index)):
        return notice
    for start in (span.start, before.start):
        if notice := meant_as_operator(piece, start, lexicon.dialect):
            return notice
    previous = piece.lexemes[index - 1]
    gap = piece.source[before.end : span.start]
    if gap and not gap.strip(INVISIBLE):
        message = f"An invisible character, {shown(gap[0])}, splits this name in two."
        fix = removal(Span(before.end, span.start), safe=True)
        return mistake(Span(before.start, span.end), message, fix)
    if found.role == INFIX:
        return mistake(span, f"{shown(found.text)} cannot follow {shown(previous.text)}.")
    message = f"An operator is missing between {shown(previous.text)} and {shown(found.text)}."
    if previous.text == "activity":
        message += " If this is a Declare model, its file's name must end in .decl."
    elif previous.kind == found.kind == "atom":
        message += " A name with spaces needs quotes."
    elif previous.kind == "number" and found.kind == "atom":
        message += " Numbers have no units."
    elif found.role in (PREFIX, MARK):
        message += f" {shown(found.text)} applies only to what follows it."
    return mistake(span, message)


def _spaced_template(piece: FormulaPiece, index: int) -> Notice | None:
    """`Not Response(a, b)` is not taken as it stands, since it might mean `!Response(a, b)`."""
    start = piece.starts[index - 1]
    words = piece.source[start : start + 60].partition("(")[0].rstrip()
    if start + len(words) <= piece.starts[index] or not find_template(words)[0]:
        return None
    span, joined = Span(start, start + len(words)), "".join(words.split())
    message = f"In a formula, a template's name has no spaces: {shown(joined)}."
    return mistake(span, message, change_to(span, joined, safe=True))


def _unclosed(piece: FormulaPiece, end: int) -> list[int]:
    stack = []
    for index, lexeme in enumerate(piece.lexemes[:end]):
        if lexeme.text in _CLOSERS:
            stack.append(index)
        elif lexeme.text in _CLOSERS.values():
            stack.pop()
    return stack


def _is_letter(lexeme: Lexeme) -> bool:
    return lexeme.kind == "operator" and lexeme.text.isalpha()


def _formula_missing(piece: FormulaPiece, index: int, found: Lexeme | None) -> Notice:
    previous = piece.lexemes[index - 1] if index else None
    if found and found.text == "{":
        message = "Braces hold a set, as in `x in {a, b}`. As quotes, they need `@dialect black`."
        return mistake(piece.span_of(index), message)
    if found and previous and previous.terminal in _BEFORE_TERMS and found.terminal == "PREFIX":
        message = (
            f"{shown(previous.text)} needs a number or a name after it, not {shown(found.text)}."
        )
        following = piece.lexemes[index + 1 : index + 2]
        if _is_letter(found) and not any(OPEN <= one.role <= PREFIX for one in following):
            return _quote_it(piece, index, index, message)
        advice = "Between formulas, write `<->`. A value of the step before is `prev(x, first)`."
        return mistake(piece.span_of(index), f"{message} {advice}")
    if found and _is_letter(found):
        return _quote_it(piece, index, index, f"{shown(found.text)} needs a formula before it.")
    if previous is None:
        span = piece.span_of(0)
        if piece.lexemes[0].role == CLOSE:
            return mistake(span, f"This `{piece.lexemes[0].text}` closes nothing.")
        return mistake(span, f"{shown(span.of(piece.source))} needs a formula before it.")
    message = f"{shown(previous.text)} needs a formula after it"
    message += f", not {shown(found.text)}." if found else "."
    if previous.role == PREFIX and _is_letter(previous):
        first = index - 1  # `GF` is one word to its writer.
        while first and _is_letter(piece.lexemes[first - 1]):
            if piece.span_of(first - 1).end != piece.starts[first]:
                break
            first -= 1
        return _quote_it(piece, first, index - 1, message)
    return mistake(piece.span_of(index - 1), message)


def _quote_it(piece: FormulaPiece, first: int, last: int, message: str) -> Notice:
    span = Span(piece.starts[first], piece.span_of(last).end)
    quoted = f'"{span.of(piece.source)}"'
    message += f" It is an operator: for an atom of that name, quote it as {shown(quoted)}."
    return mistake(span, message, change_to(span, quoted))


def _needs_own_line(directive: str) -> str:
    word = directive.replace('"', " ").replace("'", " ").split()[0]
    return f"`{word}` needs a line of its own."
