"""Finds the tokens of one statement and where it ends, whether or not it is well formed.

No state is carried from one statement to the next, so scanning can begin at any of them.
"""

from __future__ import annotations

from ltlf_ls.syntax import limits
from ltlf_ls.syntax.lines import LINE_END
from ltlf_ls.syntax.model import Span
from ltlf_ls.syntax.parser.keywords import Context
from ltlf_ls.syntax.parser.lexemes import (
    CLOSE,
    DIRECTIVE,
    GLUED,
    INFIX,
    LABEL,
    MARK,
    NEWLINE,
    OPEN,
    OPERAND,
    PREFIX,
    SEMICOLON,
    Lexeme,
    error,
)
from ltlf_ls.syntax.parser.lexicon import Lexicon
from ltlf_ls.syntax.parser.tokens import token_pattern

_ENDS_FORMULA = (CLOSE, OPERAND)
_LOOKAHEAD = 1000  # tokens searched for a missing `)`


def scan(
    text: str, base: int, lexicon: Lexicon
) -> tuple[list[Lexeme], list[int], list[Span], int, int]:
    """The tokens, their starts, the comments, the piece's end and its reach, all from `base`."""
    lexemes: list[Lexeme] = []
    starts: list[int] = []
    comments: list[Span] = []
    end = len(text) - base
    depth = reach = inside_until = 0
    complete = closed = False
    new_line = False
    marks = (0, 0)  # the indices of a run of `@off` and `@fixed` that began a line
    outermost, operators = limits.MAX_CONJUNCTS, 0  # the outermost chain's depth and length
    prefixes = 0  # in a row
    context = None
    pattern = token_pattern(text.isascii(), lexicon.dialect.braces)
    for found in pattern.finditer(text, base):
        lexeme = lexicon[found[1]]
        role = lexeme.role
        at = found.start() - base
        if role >= NEWLINE:
            if role != NEWLINE:
                comments.append(Span(at, at + lexeme.size))
            new_line = new_line or "\n" in lexeme.text or "\r" in lexeme.text
            continue
        if role == OPEN:
            if complete and not new_line and lexemes[-1].calls and lexeme.text == "(":
                lexemes[-1] = lexicon.called(lexemes[-1])
        elif lexeme.contextual and (lexemes or role != LABEL) and not closed:
            context = context or Context(lexicon, lexemes)
            ahead = pattern.match(text, found.end())
            following, spaced = ahead and lexicon[ahead[1]], found.end() > found.end(1)
            lexeme = context.settle(lexeme, following, spaced, complete, new_line, depth)
            role = lexeme.role
        if new_line or closed or role >= MARK:
            count = len(lexemes)
            if role == MARK:
                follows = marks[0] < marks[1] == count
                marks = (marks[0] if follows else count, count + (follows or new_line or not count))
            if role == LABEL and marks[0] < marks[1] == count and not closed:
                if marks[0]:  # The marks belong to this label, and so to the next statement.
                    end = starts[marks[0]]
                    del lexemes[marks[0] :], starts[marks[0] :]
                    comments = [span for span in comments if span.start < end]
                    reach = max(reach, at + lexeme.size)
                    break
            elif count:
                ends = closed or (
                    new_line and (role in (LABEL, DIRECTIVE) or lexemes[0].role == DIRECTIVE)
                )
                if not ends and _may_end(role, new_line and complete):
                    if depth and at >= inside_until:
                        closes, seen = _look_for_close(text, base + at, lexicon)
                        reach = max(reach, seen - base)
                        inside_until = seen - base if closes else 0
                    if not depth or at >= inside_until:
                        closed = role == SEMICOLON
                        ends = not closed
                if ends:
                    end = at
                    reach = max(reach, at + lexeme.size)
                    break
            else:
                closed = role == SEMICOLON
            new_line = False
        if role == OPEN:
            depth += 1
            if depth > limits.MAX_CONJUNCTS:
                raise limits.RefusedError(limits.TOO_MANY_PARENTHESES)
        elif role == CLOSE:
            depth -= depth > 0
        elif role == INFIX:
            if depth <= outermost:
                outermost, operators = depth, operators + 1 if depth == outermost else 1
                if operators >= limits.MAX_CONJUNCTS:
                    raise limits.RefusedError(limits.TOO_LONG_A_CHAIN)
        elif role == GLUED:
            for offset, part in lexeme.parts[:-1]:
                lexemes.append(part)
                starts.append(at + offset)
            offset, lexeme = lexeme.parts[-1]
            role, at = lexeme.role, at + offset
        if role != PREFIX:
            prefixes = 0
        elif (
            prefixes := prefixes + 1
        ) > 2 * limits.MAX_DEPTH:  # It cannot be read, so skip the rest of its line.
            ending = LINE_END.search(text, base + at)
            end = (ending.start() if ending else len(text)) - base
            lexemes.append(error(text[base + at : base + end], limits.TOO_DEEP))
            return lexemes, [*starts, at], comments, end, end
        complete = role in _ENDS_FORMULA
        lexemes.append(lexeme)
        starts.append(at)
    return lexemes, starts, comments, end, max(reach, end)


def _may_end(role: int, after_whole_line: bool) -> bool:
    """Whether a statement ends at this token, provided that no `(` is open."""
    return role == SEMICOLON or (after_whole_line and OPEN <= role <= MARK)


def _look_for_close(text: str, start: int, lexicon: Lexicon) -> tuple[bool, int]:
    """Whether a `)` ahead closes a `(` from before `start`, and how far the search went.

    If one does, an operator is missing, and the lines up to it are no statements of their own.
    If none does, it is the `)` that is missing, and they are.
    """
    depth, complete, new_line = 0, False, False
    for seen, found in enumerate(
        token_pattern(text.isascii(), lexicon.dialect.braces).finditer(text, start)
    ):
        if seen == _LOOKAHEAD:
            return False, found.end(1)
        lexeme = lexicon[found[1]]
        role = lexeme.parts[-1][1].role if lexeme.parts else lexeme.role
        if role >= NEWLINE:
            new_line = new_line or role == NEWLINE
            continue
        if role == CLOSE and not depth:
            return True, found.end(1)
        # Stopping at the next unclosed statement keeps a file full of them linear.
        if (depth and _may_end(role, new_line and complete)) or (
            new_line and role in (LABEL, DIRECTIVE)
        ):
            return False, found.end(1)
        depth += (role == OPEN) - (role == CLOSE)
        complete, new_line = role in _ENDS_FORMULA, False
    return False, len(text)
