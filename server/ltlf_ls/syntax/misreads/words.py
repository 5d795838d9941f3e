"""Words and signs that mean something else to another tool than they do here."""

from __future__ import annotations

import re
from collections.abc import Container, Iterator

from ltlf_ls.logic.formula import Op
from ltlf_ls.syntax.formats.dialects import Dialect
from ltlf_ls.syntax.model import Edit, Fix, Notice, Span, change_to, removal
from ltlf_ls.syntax.names import shown, without_bars
from ltlf_ls.syntax.parser.habits import WORDS
from ltlf_ls.syntax.parser.lexemes import Lexeme
from ltlf_ls.syntax.parser.piece import FormulaPiece
from ltlf_ls.syntax.writing.printer import quote_atom

SIGNS = ("∪", "○", "◯")

# For each atom: who has a constant of that name, what it is there, and its spelling here.
CONSTANTS = {
    "LAST": ("FRET and LTLf2DFA", "the last step", "last"),
    "Last": ("LTLf2DFA and mus2muc", "the last step", "last"),
    "FTP": ("FRET", "the first step", "(Z false)"),
    "tt": ("Lydia and pylogics", "true", "true"),
    "ff": ("Lydia and pylogics", "false", "false"),
    "end": ("Lydia", "the end of the trace", "last"),
}
_SECTIONS = frozenset(
    [
        "LTLSPEC",
        "INVARSPEC",
        "SPEC",
        "INIT",
        "INVAR",
        "TRANS",
        "VAR",
        "IVAR",
        "DEFINE",
        "ASSIGN",
        "FAIRNESS",
        "JUSTICE",
        "CTLSPEC",
        "PSLSPEC",
    ]
)
_TYPES = {"boolean": "bool", "bool": "bool", "integer": "int", "int": "int", "real": "real"}
_ALSO_NOUNS = ("next", "release")


def is_suspect(word: str) -> bool:
    return word in CONSTANTS or looks_glued(word) or (not word.isascii() and is_overlined(word))


def looks_glued(name: str) -> bool:
    """Whether Spot would split this atom."""
    return name[0] in "FGX" and name[1:2].isidentifier()


def is_overlined(word: str) -> bool:
    """A macron, unlike an overline, is also an accent, so it counts only on a lone letter."""
    return word[-1] == "\u0305" or word[1:] == "\u0304"


def glued_operators(name: str, atoms: Container[str]) -> int:
    """How many leading letters of a name that looks glued were probably meant as operators."""
    count = min(len(name) - len(name.lstrip("FGX")), 8)
    for length in range(count, 0, -1):
        if name[length:] in atoms and name[length].isidentifier():
            return length
    return count if count > 1 and name[count].islower() else 0


def respelling(code: str, span: Span, word: str, message: str, meant: str) -> Notice:
    fixes = (
        change_to(span, meant),
        Fix("Quote it to keep it one atom", (Edit(span, f'"{word}"'),)),
    )
    return Notice("warning", code, span, message, fixes)


def glued_warning(name: str, count: int, span: Span) -> Notice:
    apart = " ".join([*name[:count], quote_atom(name[count:])])
    message = f"{shown(name)} is read as one atom, but Spot reads it as {shown(apart)}."
    return respelling("glued-atom", span, name, message, apart)


def constant_warning(name: str, span: Span) -> Notice:
    tools, meaning, meant = CONSTANTS[name]
    message = f"{shown(name)} is read as an ordinary atom, but in {tools} it means {meaning}."
    return respelling("foreign-word", span, name, message, meant)


def overline_warning(word: str, span: Span) -> Notice:
    message = f"{shown(word)} is read as an atom of its own, but to Spot the bar means not."
    return respelling(
        "foreign-word", span, word, message, f"!{quote_atom(without_bars(word) or '_')}"
    )


def foreign_word(span: Span, message: str, *fixes: Fix) -> Notice:
    return Notice("warning", "foreign-word", span, message, fixes)


def sign_warnings(piece: FormulaPiece, lexeme: Lexeme, dialect: Dialect) -> Iterator[Notice]:
    if lexeme.op is Op.OR:
        message, spellings = (
            "`∪` is read as or, as Spot does. Until is the letter `U`.",
            ("|", " U "),
        )
    elif dialect.weak_next:
        message = f"`{lexeme.text}` is read as strong, but in Spot it is weak, as a bare `X` is."
        spellings = ("X[!]", " WX ")
    else:
        return
    for span in piece.spans_of(lexeme):
        yield foreign_word(span, message, *[change_to(span, text) for text in spellings])


def digit_warnings(piece: FormulaPiece, digit: Lexeme) -> Iterator[Notice]:
    """`0` and `1` are false and true wherever no number is due."""
    lexemes, truth = piece.lexemes, "true" if digit.text == "1" else "false"
    for at in [at for at, lexeme in enumerate(lexemes) if lexeme is digit and at > 1]:
        if at + 1 < len(lexemes) and (lexemes[at + 1].compares or lexemes[at + 1].text == "="):
            continue
        span, sign = piece.span_of(at), lexemes[at - 1]
        if sign.text == "=>":
            message = f"`=> {digit.text}` is read as implying {truth}. At least is `>=`."
            yield foreign_word(span, message, change_to(piece.span_of(at - 1), ">="))
        elif (
            sign.op is Op.OR
            and at > 2
            and lexemes[at - 3].op is Op.EQUAL
            and lexemes[at - 2].text[0].isdigit()
        ):
            message = f"This `{digit.text}` is read as {truth}. For either, write `x in {{0, 1}}`."
            yield foreign_word(span, message)


def preprocessor_warnings(piece: FormulaPiece) -> Iterator[Notice]:
    for span in piece.comments:
        if found := re.match(
            r"#define[ \t]+(\w+(?:\([\w, ]*\))?)[ \t]+(?=\(|\S+\s*$|.*[<>=&|])",
            span.of(piece.source),
        ):
            message = (
                f"`#` begins a comment, so unlike in Spin this does not define {shown(found[1])}."
            )
            edit = Edit(Span(span.start, span.start + found.end()), f"@define {found[1]} = ")
            yield foreign_word(span, message, Fix("Change to @define", (edit,)))


def last_word_warnings(piece: FormulaPiece, index: int) -> Iterator[Notice]:
    """For a statement that ends in an atom which may be something else."""
    lexeme, span = piece.lexemes[index], piece.span_of(index)
    word, alone = lexeme.text, piece.tree is not None and not piece.tree.children
    meant = WORDS.get(word.lower())
    goes_on = piece.reach > len(piece.source) and index + 1 == len(piece.lexemes)
    if meant and goes_on and word.lower() not in _ALSO_NOUNS and (alone or meant[0] in "!FG"):
        message = f"{shown(word)} is read as an atom that ends this statement, not as `{meant}`."
        yield respelling("foreign-word", span, word, message, meant)
    elif alone and word in _SECTIONS:
        message = f"{shown(word)} is read as an atom, but in SMV it begins a section."
        yield foreign_word(span, message, removal(span))
    elif alone and word in _TYPES and piece.label and piece.label_span:
        message = f"This is read as a label and the atom {shown(word)}, not as a declaration."
        text = f"@var {piece.label}: {_TYPES[word]}"
        yield foreign_word(span, message, change_to(Span(piece.label_span.start, span.end), text))
    elif alone and word[0] in "\"'" and re.search(r"->|&&|\|\||\[\]|<>|^[!FGX] ?\(", lexeme.name):
        message = "This is read as one atom, since it is in quotes, though it looks like a formula."
        fix = Fix("Remove the quotes", (Edit(span, lexeme.name),))
        yield foreign_word(span, message, fix)
