"""What people write out of habit from other languages, and what to tell them."""

from __future__ import annotations

import re
from bisect import bisect_left

from ltlf_ls.syntax.formats.dialects import DEFAULT, Dialect
from ltlf_ls.syntax.lines import line_ending
from ltlf_ls.syntax.model import Edit, Fix, Notice, Span, change_to, mistake
from ltlf_ls.syntax.names import shown
from ltlf_ls.syntax.parser.lexemes import INFIX
from ltlf_ls.syntax.parser.piece import FormulaPiece

WORDS = {
    "and": "&",
    "or": "|",
    "not": "!",
    "implies": "->",
    "iff": "<->",
    "next": "X",
    "always": "G",
    "globally": "G",
    "never": "G !",
    "eventually": "F",
    "finally": "F",
    "until": "U",
    "release": "R",
}
_LOOSE_ELSEWHERE = ("X", "G", "G !", "F")  # As words, these may reach to the end of the formula.
_BINARY_WORDS = ("and", "or", "implies", "iff", "until", "release")
_DASH = "[-\u2010-\u2015\u2212]"  # Word processors make dashes of hyphens.
_SYMBOLS = (
    (rf"< ?{_DASH} ?>|≡", "<->"),
    (rf"{_DASH} ?>|⊃", "->"),
    ("·", "&"),
    ("=<", "<="),
    ("/=|=/=|~=|<>", "!="),
)
_ADVICE = (
    (
        r"\.(inputs|outputs)",
        "This lists inputs or outputs, as a .part file does. It is no formula.",
    ),
    (r"\*/", "This `*/` closes no comment."),
    (
        r"(?<=\S)%|(?<=\S )%(?= *\w+ *[])=<>!])",
        "There is no remainder. List the cases, as in `x in {0, 2, 4}`.",
    ),
    (r"%|\*(?= )", "A comment begins with `#` or `//`, or stands between `/*` and `*/`."),
    (
        rf"<{_DASH}|←",
        "Implication points to the right only: write `b -> a` for `a <- b`."
        " To compare with a negative, add a space: `a < -b`.",
    ),
    (
        "=",
        "In this dialect `=` is not equivalence. Write `<->`, or `a` and `!a` for `a=1` and `a=0`.",
    ),
    (r"\]", "Only round parentheses group a formula. Square ones hold a bound or an index."),
    (":=?", "A label is one word without quotes before its colon, such as `Rule-1:`."),
    ("`", "An atom's name goes in double or single quotes, not in backticks."),
)
_NAME = r"[^\W\d][\w.]*"
# The start of a statement, what to write for it, and the advice.
_STATEMENTS = (
    (rf"enum +({_NAME}) *[:=]? *(?=\{{)", r"@var \1: ", "A variable over a set is declared"),
    (rf"(?:const|constant) +({_NAME}) *:?= *", r"@const \1 = ", "A constant is declared"),
    (
        rf"(?:define|def|let) +({_NAME}(?:\([\w, ]*\))?) *:?= *",
        r"@define \1 = ",
        "A definition is made",
    ),
    (rf"(input|output|var) +(?={_NAME} *(?:[:,;#\r\n]|$))", r"@\1 ", "A variable is declared"),
    (rf"(bool|int|real) +({_NAME})(?= *(?:[;#\r\n]|$))", r"@var \2: \1", "A variable is declared"),
    (r"(scenario|assert) +(?=[\w.-]+:)", r"@\1 ", "That is asked"),
)


def respelt(source: str, span: Span, meant: str, safe: bool = True) -> Notice:
    message = f"Write `{meant}` for {shown(span.of(source))}."
    spaced = meant[-1] == "!" and source.startswith(" ", span.end)
    return mistake(span, message, change_to(Span(span.start, span.end + spaced), meant, safe))


def habit_at(source: str, start: int) -> Notice | None:
    """`start` is that of a token that makes no sense where it stands."""
    for pattern, meant in _SYMBOLS:
        if found := re.compile(pattern).match(source, start):
            return respelt(source, Span(*found.span()), meant)
    for pattern, advice in _ADVICE:
        if found := re.compile(pattern).match(source, start):
            return mistake(Span(*found.span()), advice)
    return None


def meant_as_operator(piece: FormulaPiece, start: int, dialect: Dialect) -> Notice | None:
    """For the word at `start`."""
    index = bisect_left(piece.starts, start)
    word, span = piece.lexemes[index].text, piece.span_of(index)
    if piece.lexemes[index].kind not in ("atom", "error"):
        return None
    if word.lower() == "not" and [one.text for one in piece.lexemes[index + 1 : index + 2]] == [
        "in"
    ]:
        return mistake(span, "There is no `not in`. Write `!(x in {a, b})`.")
    if meant := WORDS.get(word.lower()):
        safe = meant not in _LOOSE_ELSEWHERE or _operand_ends_group(piece, index + 1)
        return respelt(piece.source, span, meant, safe)
    if word in DEFAULT.spellings:
        return mistake(span, f"{shown(word)} is no operator in the {dialect.name} dialect.")
    return None


def _operand_ends_group(piece: FormulaPiece, index: int) -> bool:
    """Whether nothing follows the operand at `index`, so that no precedence is in question."""
    depth = 0
    for lexeme in piece.lexemes[index:]:
        depth += (lexeme.text == "(") - (lexeme.text == ")")
        if depth < 0:
            break
        if not depth and (lexeme.role == INFIX or lexeme.text.lower() in _BINARY_WORDS):
            return False
    return True


def foreign_comment(source: str, span: Span) -> Notice | None:
    if not source.startswith("--", span.start):
        return None
    dashes = Span(span.start, span.start + 2)
    fix = change_to(dashes, "#", safe=source[dashes.end : dashes.end + 1] in " -")
    return mistake(
        dashes, "A comment begins with `#` or `//`, or stands between `/*` and `*/`.", fix
    )


def statement_habit(piece: FormulaPiece) -> Notice | None:
    """For a statement that does not parse, and begins as one of another language does."""
    source, start = piece.source, piece.starts[0]
    for pattern, template, lead in _STATEMENTS:
        if found := re.compile(pattern, re.IGNORECASE).match(source, start):
            text = re.sub(r"^@\w+|: \w+$", lambda word: word[0].lower(), found.expand(template))
            fix = change_to(Span(*found.span()), text, safe=True)
            return mistake(
                piece.span_of(0),
                f"{lead} like this: {shown(text.strip() + ' ...' * (text[-1] == ' '))}.",
                fix,
            )
    if re.compile(r"(include|import) +[\"'<]").match(source, start):
        return mistake(piece.span_of(0), "A specification is one file. Copy the other's text here.")
    if found := re.compile(r'([\w.-]+) +"([^"\r\n]*)" *:').match(source, start):
        text = f"# {found[2]}{line_ending(source)}{found[1]}:"
        fix = Fix("Move it to a comment above", (Edit(Span(*found.span()), text),), safe=True)
        message = "A label is one word. A comment above a requirement is shown as its sentence."
        return mistake(Span(found.start(2) - 1, found.end(2) + 1), message, fix)
    return None


def bound_habit(source: str, operator: Span) -> Notice | None:
    """`F<=3`, and FRET's `F[<=3]`."""
    found = re.compile(r" *(\[)? *(<=|<|≤|>=|>|≥|=) *([0-9]{1,9})(?(1) *\])").match(
        source, operator.end
    )
    if found is None or (found[2], int(found[3])) == ("<", 0):
        return None
    n = int(found[3])
    windows = {
        "<": f"0..{n - 1}",
        ">": f"{n + 1}..",
        "=": f"{n}..{n}",
        ">=": f"{n}..",
        "≥": f"{n}..",
    }
    window = windows.get(found[2], f"0..{n}")
    return respelt(source, Span(operator.start, found.end()), f"{operator.of(source)}[{window}]")


def prime_habit(source: str, name: Span) -> Notice:
    """`motor'`, for the value at the next step."""
    span, word = Span(name.start, name.end + 1), name.of(source)
    message = (
        f"There is no prime. For the next step write `X {word[:40]}`, or `WX {word[:40]}` if the"
        " trace may end here. A number's value a step ago is `prev(x, first)`."
    )
    return mistake(span, message, *[change_to(span, f"{op} {word}") for op in ("X", "WX")])
