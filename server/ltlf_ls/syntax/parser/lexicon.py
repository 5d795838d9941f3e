"""What each spelling is in a dialect."""

from __future__ import annotations

import re

from ltlf_ls.logic.formula import FALSE, Op, atom, make
from ltlf_ls.syntax.formats.dialects import DIALECTS, Dialect, unknown_dialect
from ltlf_ls.syntax.limits import MAX_DEPTH, TOO_DEEP
from ltlf_ls.syntax.names import (
    NUMBER,
    SPACES,
    clean_name,
    find_template,
    is_identifier,
    is_label,
    shown,
    template_count,
    without_bars,
)
from ltlf_ls.syntax.parser.bounds import with_bounds
from ltlf_ls.syntax.parser.lexemes import (
    BUILT_INS,
    COLON,
    COMMENT,
    DIRECTIVE,
    EQUALS,
    GLUED,
    INFIX,
    KEYWORDS,
    LABEL,
    MARK,
    NUMERIC_BUILT_INS,
    NUMERIC_OPERATORS,
    OPEN,
    OPERAND,
    OVERLINES,
    PREFIX,
    SAME_IN_ALL_DIALECTS,
    Lexeme,
    error,
)
from ltlf_ls.syntax.parser.tokens import QUOTES
from ltlf_ls.syntax.run_lines import read_run_line

_CONSTANTS = (Op.TRUE, Op.FALSE, Op.LAST)
_FIXED = {lexeme.text: lexeme for lexeme in SAME_IN_ALL_DIALECTS}
_NUMERIC = {lexeme.text: lexeme for lexeme in NUMERIC_OPERATORS}
_PAST_WORD = r"(?:WY|[YOHS]|[a-z_][a-z0-9_-]*+)++"
_DIRECTIVES = "@input @output @var @const @define @function @scenario @assert"
_DIRECTIVES += " @accept @reject @off @fixed @dialect"


class Lexicon(dict[str, Lexeme]):
    """Classifies a token's text when it is first looked up. If `comparing`, `=` compares."""

    def __init__(self, dialect: Dialect, comparing: bool = False) -> None:
        super().__init__(_FIXED)
        if comparing:
            self["="] = EQUALS
        if not dialect.braces:
            self["{"] = Lexeme("{", OPEN, "LBRACE", "punctuation")
        self.dialect = dialect
        self._levels = {op: level for level, (_, ops) in enumerate(dialect.levels) for op in ops}
        self._calls: dict[str, Lexeme] = {}

    def __missing__(self, text: str) -> Lexeme:
        lexeme = self[text] = self._classify(text)
        return lexeme

    def called(self, word: Lexeme) -> Lexeme:
        """What a word is when `(` follows it."""
        if word.text not in self._calls:
            self._calls[word.text] = _call(word)
        return self._calls[word.text]

    def unlabelled(self, text: str) -> Lexeme:
        """What looks like a label, where it is a name and then `:` or `:=`."""
        sign = EQUALS.but(text=":=", size=2) if text.endswith("=") else COLON
        return _glued(text, [(0, self[label_word(text)]), (len(text) - sign.size, sign)])

    def _atom(self, text: str, name: str) -> Lexeme:
        lexeme = Lexeme(text, OPERAND, "NAME", "atom")
        lexeme.name, lexeme.formula = name, atom(name)
        if text[0] not in QUOTES:
            lexeme.calls = True
            lexeme.contextual = text in KEYWORDS
            if self.dialect.doubts:
                lexeme.doubt = self._doubt(text)
        return lexeme

    def _doubt(self, text: str) -> str:
        for pattern, warning in self.dialect.doubts:
            if re.fullmatch(pattern, text):
                return warning.format(shown(text))
        return ""

    def _classify(self, text: str) -> Lexeme:
        dialect, first = self.dialect, text[0]
        if text in dialect.spellings:
            return self._operator(text, dialect.spellings[text])
        if text.isascii() and text.lower() in dialect.any_case:
            return self._operator(text, dialect.spellings[text.lower()])
        if text in dialect.bare_next:
            op = Op.WEAK_NEXT if dialect.weak_next else Op.NEXT
            return self._operator(text, op).but(bare_next=True)
        if dialect.at_last_step and text.lower() == "start":
            formula = make(Op.WEAK_YESTERDAY, FALSE)
            return Lexeme(text, OPERAND, "LITERAL", "constant").but(formula=formula)
        if glued := self._without_spaces(text):
            return glued
        if text.isidentifier() and text.isascii() and first not in "FGX":
            return self._atom(text, text)  # Most words, and much the quickest way.
        if text in _NUMERIC:
            return _NUMERIC[text]
        if first == "#" or text[:2] in ("//", "/*", "--"):
            if text[:2] == "/*" and not text.endswith("*/", 2):
                return error(text, "This comment is never closed: `*/` is missing.", DIRECTIVE)
            return Lexeme(text, COMMENT, "", "comment")
        if first in QUOTES:
            return self._quoted(text)
        if first == "@":
            return _directive(text)
        if text == ":=":
            return EQUALS.but(text=text, size=2)
        if len(text) > 1 and text.endswith((":", ":=")):
            return _label(text)
        return self._word(text)

    def _without_spaces(self, text: str) -> Lexeme | None:
        """In MLTL and the pure past, no name has a capital, so operators need no spaces."""
        if self.dialect.mltl_bounds:
            found = re.fullmatch(r"([ap][0-9]+|true|false)([URST] *\[.*)", text)
            return found and _glued(text, [(0, self[found[1]]), (found.start(2), self[found[2]])])
        if not self.dialect.at_last_step or not re.fullmatch(_PAST_WORD, text):
            return None
        parts = list(re.finditer(r"WY|[YOHS]|[^A-Z]+", text))
        if len(parts) == 1:  # A name, which may hold hyphens.
            return self._atom(text, text)
        return _glued(text, [(part.start(), self[part[0]]) for part in parts])

    def _word(self, text: str) -> Lexeme:
        word, bracket, _ = text.partition("[") if len(text) > 1 else (text, "", "")
        word = word.rstrip(SPACES)
        rest = word.lstrip("FGX")
        if len(word) > 1 and rest != word and (not rest or self._is_glued(word)):
            return self._unglue(text, word)
        if bracket:
            return self._bracketed(text, word)
        if self.dialect.glued and text[-1] in OVERLINES:
            bar = Lexeme(text[-1], OPERAND, "OVERLINE", "operator").but(op=Op.NOT)
            if len(text) == 1:
                return bar
            head = self[without_bars(text) or text[0]].but(text=text[:-1], size=len(text) - 1)
            return _glued(text, [(0, head), (len(text) - 1, bar)])
        name = clean_name(text)
        if is_identifier(name, self.dialect.digits):
            return self._atom(text, name)
        if re.fullmatch(NUMBER, text):
            return Lexeme(text, OPERAND, "LITERAL", "number")
        if "-" in text[1:-1] and not find_template(text)[0]:
            return self._subtraction(text)
        lexeme = _not_a_word(text)
        lexeme.calls = "-" in text and find_template(text)[0] is not None
        return lexeme

    def _is_glued(self, word: str) -> bool:
        return self.dialect.glued and not word[1].isdigit() and word[1] not in OVERLINES

    def _unglue(self, text: str, word: str) -> Lexeme:
        count = min(len(word) - len(word.lstrip("FGX")), len(word) - 1)
        if word[count - 1 :].lower() == "false" or word[count].isdigit():
            count -= 1
        if count > MAX_DEPTH:
            return error(text, TOO_DEEP)
        parts = [*[self[letter] for letter in text[:count]], self[text[count:]]]
        return _glued(text, list(enumerate(parts)))

    def _bracketed(self, text: str, word: str) -> Lexeme:
        """A word with digits in brackets: an operator and its bound, or a name and its index."""
        if self[word].kind == "operator" and self[word].role != GLUED:
            return with_bounds(self[word], text, self.dialect)
        inside = re.compile(rf"[0-9]+|\.\.|[^{SPACES}]").finditer(text, len(word))
        return _glued(text, [(0, self[word]), *[(part.start(), self[part[0]]) for part in inside]])

    def _subtraction(self, text: str) -> Lexeme:
        """`n-1`. Between two names the hyphen may be a slip, which `=` must not depend on."""
        parts = [(at.start(), self[at[0]]) for at in re.finditer(rf"{NUMBER}(?=-|$)|[^-]+|-", text)]
        if not any(part.text[0].isdigit() for _, part in parts):
            parts = [(at, part.but(compares=False)) for at, part in parts]
        return _glued(text, parts)

    def _operator(self, text: str, op: Op) -> Lexeme:
        if op in _CONSTANTS:
            lexeme = Lexeme(text, OPERAND, "LITERAL", "constant")
            lexeme.formula = make(op)
            lexeme.calls = find_template(text)[0] is not None  # mus2muc's `End`
        elif op in self._levels:
            lexeme = Lexeme(text, INFIX, "BINARY", "operator")
            lexeme.level = self._levels[op]
            lexeme.grouping = self.dialect.levels[lexeme.level][0]
        else:
            lexeme = Lexeme(text, PREFIX, "PREFIX", "operator")
            lexeme.strong_next = text == "Ⓧ"
        lexeme.op = op
        lexeme.doubt = self._doubt(text)
        return lexeme

    def _quoted(self, text: str) -> Lexeme:
        closers = QUOTES[text[0]]
        if len(text) < 2 or text[-1] not in closers:
            return error(text, f"This name is never closed: `{closers[0]}` is missing on its line.")
        name = clean_name(text[1:-1])
        return self._atom(text, name) if name else error(text, "An atom's name cannot be empty.")


def _glued(text: str, parts: list[tuple[int, Lexeme]]) -> Lexeme:
    flat = [(at + inner, leaf) for at, part in parts for inner, leaf in part.parts or [(0, part)]]
    return Lexeme(text, GLUED, "", "operator").but(parts=tuple(flat))


def _call(word: Lexeme) -> Lexeme:
    """A template's or a built-in's name, or else one that a `@define` may give a meaning."""
    lexeme = Lexeme(word.text, PREFIX, "CALL", "atom")
    template, digits = find_template(word.text)
    if word.text in BUILT_INS:
        lexeme.kind, lexeme.op = "operator", BUILT_INS[word.text]
        lexeme.compares = lexeme.op in NUMERIC_BUILT_INS
    elif template is None or (digits and not template.counted):
        lexeme.name = word.name
    else:
        lexeme.kind, lexeme.op, lexeme.name = "template", Op.TEMPLATE, template.name
        if template.counted:
            lexeme.steps = template_count(digits)
            lexeme.bounds = (lexeme.steps, lexeme.steps)
    return lexeme


def _directive(text: str) -> Lexeme:
    if re.match(r"@(accept|reject)\b", text):
        try:
            read_run_line(text)
        except ValueError as mistake:
            return error(text, str(mistake), DIRECTIVE)
        return Lexeme(text, DIRECTIVE, "DIRECTIVE", "directive")
    if not re.match(r"@dialect\b", text):
        known = ", ".join(map(shown, _DIRECTIVES.split()))
        return error(text, f"Unknown directive {shown(text)}. There are {known}.", MARK)
    name = text.removeprefix("@dialect").strip(SPACES)
    if name not in DIALECTS:
        missing = f"`@dialect` needs a name: one of {', '.join(DIALECTS)}."
        return error(text, unknown_dialect(name) if name else missing, DIRECTIVE)
    return Lexeme(text, DIRECTIVE, "DIRECTIVE", "directive").but(name=name)


def label_word(text: str) -> str:
    return text.rpartition(":")[0].rstrip(SPACES)


def _label(text: str) -> Lexeme:
    lexeme = Lexeme(text, LABEL, "LABEL", "label")
    lexeme.name = clean_name(label_word(text))
    if not is_label(lexeme.name):
        advice = "use letters, digits, `_`, and inner `-` or `.`"
        lexeme = error(text, f"{shown(lexeme.name)} cannot be a label: {advice}.", LABEL)
    lexeme.contextual = True
    return lexeme


def _not_a_word(text: str) -> Lexeme:
    from unicodedata import category, name

    strange = [c for c in text if not f"_{c}".isidentifier() and (c not in "-." or c == text)]
    if text == ">>":
        return error(text, "`>>` is no operator in this dialect. Implication is `->`.", INFIX)
    if not strange:
        return error(text, f"{shown(text)} is not a plain name. If it is an atom, quote it.")
    char = strange[0]
    called = "" if char.isascii() else f" ({name(char, 'an unnamed character').lower()})"
    # What looks like an operator holds the lines around it together, as a real one would.
    role = INFIX if category(text[-1]) in ("Sm", "Pd") or text == "\\" else OPERAND
    return error(text, f"{shown(char)}{called} has no meaning in a formula.", role)
