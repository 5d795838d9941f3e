"""What a token is, apart from its place."""

from __future__ import annotations

from operator import attrgetter

from ltlf_ls.logic.formula import TRUE, Bounds, Op
from ltlf_ls.syntax.formats.dialects import Grouping
from ltlf_ls.syntax.model import MeaningKind, TokenKind
from ltlf_ls.syntax.pieces import Tree

# How a token bears on where its statement ends. Those from OPEN to MARK can begin a formula.
CLOSE, INFIX, OPEN, OPERAND, PREFIX, GLUED, MARK, LABEL, DIRECTIVE, SEMICOLON = range(10)
NEWLINE, COMMENT = 10, 11

NUMERIC_BUILT_INS = (Op.ABS, Op.FLOOR, Op.MIN, Op.MAX, Op.PREV)
BUILT_INS = {
    op.value: op for op in (Op.ROSE, Op.FELL, Op.EXACTLY_ONE, Op.AT_MOST_ONE, *NUMERIC_BUILT_INS)
}
"""Called with parentheses. Without, these words are ordinary names."""


class Lexeme:
    """Shared by all tokens with the same text and use. `terminal` is the grammar's name for it."""

    # The scanner reads these for every token, and slots are the quickest to read.
    __slots__ = (  # noqa: RUF023
        "text", "size", "role", "terminal", "kind", "op", "name", "bounds", "window", "formula",
        "level", "grouping", "steps", "bare_next", "strong_next", "strong_window", "problem",
        "doubt", "parts", "meaning", "calls", "contextual", "compares",
    )  # fmt: skip

    def __init__(self, text: str, role: int, terminal: str, kind: TokenKind) -> None:
        self.text = text
        self.size = len(text)
        self.role = role
        self.terminal = terminal
        self.kind = kind
        self.op: Op | None = None
        self.name = ""
        self.bounds: Bounds | None = None
        self.window: tuple[Tree, Tree | None] | None = None  # bounds that name constants
        self.formula = TRUE  # of an atom or constant
        self.level = 0  # of a binary operator
        self.grouping: Grouping = "flat"  # of that level
        self.steps = 0  # what its bound or count stands for
        self.bare_next = False
        self.strong_next = False  # written `X[!]`
        self.strong_window = False  # written `G[1..2!]`
        self.problem = ""  # why it is an error
        self.doubt = ""  # why it deserves a warning
        self.parts: tuple[tuple[int, Lexeme], ...] = ()  # of a glued word, each with its offset
        self.meaning: MeaningKind | None = None  # of a declared name, once it is resolved
        self.calls = False  # whether it is called if `(` follows
        self.contextual = False  # whether the tokens around it decide what it is
        self.compares = False  # whether it makes the `=` of its file a comparison

    @property
    def is_run_line(self) -> bool:
        """A whole `@accept` or `@reject` statement is one token."""
        return self.terminal == "DIRECTIVE" and not self.name

    def but(self, **changes: object) -> Lexeme:
        changed = object.__new__(Lexeme)
        for name, value in (*zip(Lexeme.__slots__, _fields(self), strict=True), *changes.items()):
            setattr(changed, name, value)
        return changed


_fields = attrgetter(*Lexeme.__slots__)


def error(text: str, problem: str, role: int = OPERAND) -> Lexeme:
    lexeme = Lexeme(text, role, "ERROR", "error")
    lexeme.problem = problem
    return lexeme


def _operators(terminal: str, rows: dict[Op, str]) -> list[Lexeme]:
    return [
        Lexeme(text, INFIX, terminal, "operator").but(op=op, compares=True, contextual=text == "-")
        for op, row in rows.items()
        for text in row.split()
    ]


COLON = Lexeme(":", INFIX, "COLON", "punctuation").but(contextual=True)
EQUALS = Lexeme("=", INFIX, "EQUALS", "operator").but(op=Op.EQUAL)
OVERLINES = "\u0304\u0305"

SAME_IN_ALL_DIALECTS = [
    Lexeme("(", OPEN, "LPAR", "punctuation"),
    Lexeme(")", CLOSE, "RPAR", "punctuation"),
    Lexeme("}", CLOSE, "RBRACE", "punctuation"),
    Lexeme("[", INFIX, "LSQB", "punctuation").but(contextual=True),
    Lexeme("]", OPERAND, "RSQB", "punctuation").but(contextual=True),
    Lexeme(",", INFIX, "COMMA", "punctuation"),
    Lexeme("..", INFIX, "RANGE", "punctuation"),
    Lexeme(";", SEMICOLON, "SEMICOLON", "punctuation"),
    Lexeme("\n", NEWLINE, "", "punctuation"),
    Lexeme("\r", NEWLINE, "", "punctuation"),
    COLON,
    *[Lexeme(text, MARK, "MARK", "directive") for text in ("@off", "@fixed")],
    *[Lexeme(text, MARK, "QUESTION", "directive") for text in ("@scenario", "@assert")],
    *[
        Lexeme(text, LABEL, terminal, "directive").but(compares=True)
        for text, terminal in (
            *[(text, "VARIABLES") for text in ("@input", "@output", "@var")],
            ("@const", "CONST"),
            ("@define", "DEFINE"),
            ("@function", "FUNCTIONS"),
        )
    ],
]
DECLARING = ("VARIABLES", "CONST", "DEFINE", "FUNCTIONS")

NUMERIC_OPERATORS = [
    *_operators(
        "COMPARISON",
        {
            Op.EQUAL: "==",
            Op.UNEQUAL: "!= ≠",
            Op.LESS: "<",
            Op.AT_MOST: "<= ≤",
            Op.GREATER: ">",
            Op.AT_LEAST: ">= ≥",
        },
    ),
    *_operators("IN", {Op.MEMBER: "∈"}),
    *_operators("PLUS_OR_MINUS", {Op.ADD: "+", Op.SUBTRACT: "- −"}),
    *_operators("TIMES_OR_DIVIDE", {Op.MULTIPLY: "* ×", Op.DIVIDE: "/"}),
]

KEYWORDS = {
    word: Lexeme(word, role, terminal, "keyword").but(op=op, compares=word in ("if", "in"))
    for word, role, terminal, op in (
        ("forall", PREFIX, "QUANTIFIER", Op.AND),
        ("exists", PREFIX, "QUANTIFIER", Op.OR),
        ("if", PREFIX, "IF", Op.IF),
        ("then", INFIX, "THEN", Op.IF),
        ("else", INFIX, "ELSE", Op.IF),
        ("in", INFIX, "IN", Op.MEMBER),
    )
}
"""Each is an ordinary name wherever a name could stand. See `keywords.py`."""
