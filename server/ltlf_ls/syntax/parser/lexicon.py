"""What each spelling is in a dialect."""

from __future__ import annotations

import re

from ltlf_ls.logic.formula import Formula, Op, atom, make
from ltlf_ls.syntax.formats.dialects import DIALECTS, Dialect, unknown_dialect
from ltlf_ls.syntax.model import TokenKind
from ltlf_ls.syntax.names import (
    SPACES,
    clean_name,
    find_template,
    is_identifier,
    is_label,
    shown,
    template_count,
)
from ltlf_ls.syntax.parser.tokens import QUOTES

# How a token bears on where its statement ends. Those from OPEN to MARK can begin a formula.
CLOSE, INFIX, OPEN, OPERAND, PREFIX, GLUED, MARK, LABEL, DIRECTIVE, SEMICOLON = range(10)
NEWLINE, COMMENT = 10, 11

_CONSTANTS = (Op.TRUE, Op.FALSE, Op.LAST)
_LETTER_OPS = {"F": Op.EVENTUALLY, "G": Op.ALWAYS}
_BOUNDS = r" *(?:([0-9]+) *(?:(?:\.\.|:) *([0-9]+))?)? *(!)? *"


class Lexeme:
    """Shared by all tokens with the same text."""

    op: Op | None = None
    name = ""
    bounds: tuple[int, int] | None = None
    formula: Formula  # of an atom or constant
    level: int  # of a binary operator
    steps = 0  # what its bound or count stands for
    bare_next = False
    strong_next = False  # written `X[!]`
    problem = ""  # why it is an error
    doubt = ""  # why it deserves a warning
    parts: tuple[Lexeme, ...] = ()  # of a glued word
    calls = False  # whether it is a template's name if `(` follows

    def __init__(self, text: str, role: int, terminal: str, kind: TokenKind) -> None:
        self.text = text
        self.size = len(text)
        self.role = role
        self.terminal = terminal
        self.kind = kind


def _error(text: str, problem: str, role: int = OPERAND) -> Lexeme:
    lexeme = Lexeme(text, role, "ERROR", "error")
    lexeme.problem = problem
    return lexeme


_FIXED = {
    lexeme.text: lexeme
    for lexeme in (
        Lexeme("(", OPEN, "OPEN", "punctuation"),
        Lexeme(")", CLOSE, "CLOSE", "punctuation"),
        Lexeme(",", INFIX, "COMMA", "punctuation"),
        Lexeme(";", SEMICOLON, "SEMICOLON", "punctuation"),
        Lexeme("\n", NEWLINE, "", "punctuation"),
        Lexeme("\r", NEWLINE, "", "punctuation"),
        Lexeme("@off", MARK, "MARK", "directive"),
        Lexeme("@fixed", MARK, "MARK", "directive"),
    )
}


class Lexicon(dict[str, Lexeme]):
    """Classifies a token's text when it is first looked up."""

    def __init__(self, dialect: Dialect) -> None:
        super().__init__(_FIXED)
        self.dialect = dialect
        self._levels = {op: level for level, (_, ops) in enumerate(dialect.levels) for op in ops}
        self._calls: dict[str, Lexeme] = {}

    def __missing__(self, text: str) -> Lexeme:
        lexeme = self[text] = self._classify(text)
        return lexeme

    def _atom(self, text: str, name: str) -> Lexeme:
        lexeme = Lexeme(text, OPERAND, "ATOM", "atom")
        lexeme.name, lexeme.formula = name, atom(name)
        if text[0] not in QUOTES:
            lexeme.calls = True
            if self.dialect.doubts:
                lexeme.doubt = self._doubt(text)
        return lexeme

    def _doubt(self, text: str) -> str:
        for pattern, warning in self.dialect.doubts:
            if re.fullmatch(pattern, text):
                return warning.format(shown(text))
        return ""

    def called(self, word: str) -> Lexeme:
        """What a word that would be an atom is when `(` follows it."""
        if word not in self._calls:
            self._calls[word] = _template(word)
        return self._calls[word]

    def _classify(self, text: str) -> Lexeme:
        dialect, first = self.dialect, text[0]
        if text in dialect.spellings:
            return self._operator(text, dialect.spellings[text])
        if text.isascii() and text.lower() in dialect.any_case:
            return self._operator(text, dialect.spellings[text.lower()])
        if text in dialect.bare_next:
            return self._next(text, strong=False)
        if text.isidentifier() and text.isascii() and first not in "FGX":
            return self._atom(text, text)  # Most words, and much the quickest way.
        if first == "#" or text[:2] in ("//", "/*"):
            if text[:2] == "/*" and not text.endswith("*/", 2):
                return _error(text, "This comment is never closed: `*/` is missing.", DIRECTIVE)
            return Lexeme(text, COMMENT, "", "comment")
        if first in QUOTES:
            return self._quoted(text)
        if first == "@":
            return _directive(text)
        if len(text) > 1 and text.endswith((":", ":=")):
            return _label(text)
        return self._word(text)

    def _word(self, text: str) -> Lexeme:
        word, bracket, inside = text.partition("[") if len(text) > 1 else (text, "", "")
        word = word.rstrip(SPACES)
        rest = word.lstrip("FGX")
        if len(word) > 1 and rest != word and (not rest or self._is_glued(word)):
            return self._unglue(text, word)
        if bracket:
            return self._bounded(text, word, inside[:-1])
        name = clean_name(text)
        if is_identifier(name, self.dialect.digits):
            return self._atom(text, name)
        lexeme = _not_a_word(text)
        lexeme.calls = "-" in text and find_template(text)[0] is not None
        return lexeme

    def _is_glued(self, word: str) -> bool:
        return self.dialect.glued and not word[1].isdigit()

    def _unglue(self, text: str, word: str) -> Lexeme:
        count = min(len(word) - len(word.lstrip("FGX")), len(word) - 1)
        if word[count - 1 :].lower() == "false" or word[count].isdigit():
            count -= 1
        parts = (*[self[letter] for letter in text[:count]], self[text[count:]])
        lexeme = Lexeme(text, GLUED, "", "operator")
        lexeme.parts = parts
        return lexeme

    def _operator(self, text: str, op: Op) -> Lexeme:
        if op in _CONSTANTS:
            lexeme = Lexeme(text, OPERAND, "ATOM", "constant")
            lexeme.formula = make(op)
            lexeme.calls = find_template(text)[0] is not None  # mus2muc's `End`
        elif op in self._levels:
            lexeme = Lexeme(text, INFIX, "BINARY", "operator")
            lexeme.level = self._levels[op]
        else:
            lexeme = Lexeme(text, PREFIX, "PREFIX", "operator")
        lexeme.op = op
        lexeme.doubt = self._doubt(text)
        return lexeme

    def _next(self, text: str, strong: bool) -> Lexeme:
        weak = self.dialect.weak_next and not strong
        lexeme = self._operator(text, Op.WEAK_NEXT if weak else Op.NEXT)
        lexeme.bare_next, lexeme.strong_next = not strong, strong
        return lexeme

    def _bounded(self, text: str, word: str, inside: str) -> Lexeme:
        found = re.fullmatch(_BOUNDS, clean_name(inside))
        first, last, bang = found.groups() if found else (None, None, None)
        if word == "X" and (first or bang) and not last:
            lexeme = self._next(text, strong=bool(bang))
        elif word in ("WX", "wX") and first and not last and not bang:
            lexeme = self._operator(text, Op.WEAK_NEXT)
        elif word in _LETTER_OPS and last and not (bang and word == "G"):
            if int(first or 0) > int(last):
                return _error(text, f"In {shown(text)} the smaller bound must come first.", PREFIX)
            lexeme = self._operator(text, _LETTER_OPS[word])
            if word == "F" and self.dialect.glued and not bang:
                lexeme.doubt = (
                    f"{shown(text)} needs its step to exist here, but not in Spot."
                    f" `F[{first}..{last}!]` needs it in both."
                )
        else:
            return _bad_brackets(text, word)
        if first:
            lexeme.bounds = (int(first), int(last or first))
            lexeme.steps = lexeme.bounds[1]
        return lexeme

    def _quoted(self, text: str) -> Lexeme:
        closers = QUOTES[text[0]]
        if text[0] == "{" and not self.dialect.braces:
            return _error(text, "Put quotes around an atom's name. Braces need `@dialect black`.")
        if len(text) < 2 or text[-1] not in closers:
            return _error(
                text, f"This name is never closed: `{closers[0]}` is missing on its line."
            )
        name = clean_name(text[1:-1])
        return self._atom(text, name) if name else _error(text, "An atom's name cannot be empty.")


def _template(word: str) -> Lexeme:
    template, digits = find_template(word)
    if template is None:
        # The message needs a search for a suggestion, so `errors` makes it only if it is shown.
        return Lexeme(word, PREFIX, "UNKNOWN", "error")
    if digits and not template.counted:
        return _error(word, f"`{template.name}` takes no count.", PREFIX)
    lexeme = Lexeme(word, PREFIX, "TEMPLATE", "template")
    lexeme.op, lexeme.name = Op.TEMPLATE, template.name
    if template.counted:
        lexeme.steps = template_count(digits)
        lexeme.bounds = (lexeme.steps, lexeme.steps)
    return lexeme


def _directive(text: str) -> Lexeme:
    if not re.match(r"@dialect\b", text):
        problem = f"Unknown directive {shown(text)}. There are `@off`, `@fixed` and `@dialect`."
        return _error(text, problem, MARK)
    name = text.removeprefix("@dialect").strip(SPACES)
    if name not in DIALECTS:
        missing = f"`@dialect` needs a name: one of {', '.join(DIALECTS)}."
        return _error(text, unknown_dialect(name) if name else missing, DIRECTIVE)
    lexeme = Lexeme(text, DIRECTIVE, "DIRECTIVE", "directive")
    lexeme.name = name
    return lexeme


def label_word(text: str) -> str:
    return text.rpartition(":")[0].rstrip(SPACES)


def _label(text: str) -> Lexeme:
    name = clean_name(label_word(text))
    if not is_label(name):
        problem = (
            f"{shown(name)} cannot be a label: use letters, digits, `_`, and inner `-` or `.`."
        )
        return _error(text, problem, LABEL)
    lexeme = Lexeme(text, LABEL, "LABEL", "label")
    lexeme.name = name
    return lexeme


def _bad_brackets(text: str, word: str) -> Lexeme:
    if word in ("X", "WX", "wX", "F", "G"):
        forms = "`X[3]`, `X[!]`, `F[1..3]` or `G[0..2]`"
        return _error(
            text, f"Cannot read the bound in {shown(text)}. Write it like {forms}.", PREFIX
        )
    if find_template(word)[0]:
        return _error(
            text, f"Write `{word[:40]}(...)` here, or give the file a name ending in .decl."
        )
    return _error(
        text, f"Only `X`, `F` and `G` take a bound. If {shown(text)} is an atom, quote it."
    )


def _not_a_word(text: str) -> Lexeme:
    from unicodedata import category, name

    strange = [c for c in text if not f"_{c}".isidentifier() and (c not in "-." or c == text)]
    if not strange:
        return _error(text, f"{shown(text)} is not a plain name. If it is an atom, quote it.")
    char = strange[0]
    called = "" if char.isascii() else f" ({name(char, 'an unnamed character').lower()})"
    # What looks like an operator holds the lines around it together, as a real one would.
    role = INFIX if category(text[-1]) in ("Sm", "Pd") or text in ("*", "/", "\\") else OPERAND
    return _error(text, f"{shown(char)}{called} has no meaning in a formula.", role)
