"""Puts back into a requirement's formula what only its sentence says: units, and what is scope."""

from __future__ import annotations

import re
from fractions import Fraction

from ltlf_ls.syntax.formats.fret.durations import step_text
from ltlf_ls.syntax.formats.fret.export import Requirement
from ltlf_ls.syntax.formats.fret.expressions import (
    Expression,
    UnreadableError,
    authors_name,
    parse_expression,
    without_tags,
)
from ltlf_ls.syntax.formats.fret.operators import SCOPED, UNSCOPED
from ltlf_ls.syntax.names import shown

_SCOPED_CALL = re.compile(rf"\b({'|'.join(SCOPED)})\s*\(")
_PREDICATE_BOUND = re.compile(r"\b(?:persists|occurs)\s*\((?:\s*\d+\s*,)?\s*(\d{1,18})\s*,")


def count_in_steps(
    root: Expression, requirement: Requirement, step: Fraction | None, fitting: list[str]
) -> bool:
    """Rescales the windows of the duration, and says if it did. Raises `UnreadableError`.

    `fitting` has the steps to advise.
    """
    duration = requirement.duration
    if not duration or not duration.unit:
        return False
    steps = duration.seconds / step if step else duration.counted
    if steps.denominator != 1:
        of = f" of {step_text(step)}" if step else ""
        cause = f"{duration.text} is no whole number of steps{of}. `--step {fitting[0]}` would fit"
        raise UnreadableError(cause, root.span, "duration")
    if steps == duration.counted:
        return False
    # FRET's templates count to d - 1, d or d + 1. It writes `persists(n, p)` with n - 1 and n.
    others = {
        int(n) - less for n in _PREDICATE_BOUND.findall(requirement.sentence) for less in (0, 1)
    }
    if any(abs(bound - duration.counted) <= 1 for bound in others):
        cause = (
            f"its formula does not tell {duration.text} from the count of `persists` or `occurs`."
            " Write the duration in another unit"
        )
        raise UnreadableError(cause, root.span, "duration")
    for node in root.walk():
        if node.kind == "operator" and node.word in ("F", "G") and len(node.args) == 3:
            first, last, body = node.args
            bound = _constant(last)
            if bound is not None and abs(bound - duration.counted) <= 1:
                scaled = str(bound - duration.counted + steps)
                node.args = [first, Expression("number", scaled, (), last.span), body]
    return True


def _constant(node: Expression) -> Fraction | None:
    """The value of a template's bound, such as `2+1`."""
    total, due = Fraction(0), [(node, 1)]
    for part, sign in due:
        if part.kind == "number" and re.fullmatch(r"[0-9.]{1,40}", part.word):
            total += sign * Fraction(part.word)
        elif part.kind == "operator" and part.word in ("+", "-"):
            due += [(arg, sign) for arg in part.args[:-1]]
            due.append((part.args[-1], -sign if part.word == "-" else sign))
        else:
            return None
    return total


def read_scope(root: Expression, requirement: Requirement) -> None:
    """`persisted` and its like stop at the start of the scope, unless they are part of the scope.

    Raises `UnreadableError`.
    """
    assert requirement.formula
    in_scope, elsewhere = map(_calls_in, requirement.scope_and_rest)
    for call in _scoped_calls(root) if in_scope else ():
        words = _words(without_tags(call.span.of(requirement.formula.string())))
        if words in in_scope and words in elsewhere:
            cause = (
                f"the same {shown(call.word)} is in its scope and after it, with two meanings that"
                " the formula does not tell apart. Give the scope's one a name, as an Internal"
            )
            raise UnreadableError(cause, call.span)
        if words in in_scope or not elsewhere:
            call.word = UNSCOPED[call.word]
    give_start(root, requirement.scope_start)


def give_start(root: Expression, start: str) -> None:
    """Gives each call that stops at the start of the scope a first argument that is true there."""
    for call in _scoped_calls(root):
        try:
            argument = parse_expression(start, "formula")
        except UnreadableError as error:
            raise UnreadableError(f"its scope has a fault: {error}", call.span) from None
        for inner in _scoped_calls(argument):
            inner.word = UNSCOPED[inner.word]
        for node in argument.walk():
            node.span = call.span
        call.args = [argument, *call.args]


def _scoped_calls(root: Expression) -> list[Expression]:
    return [node for node in root.walk() if node.kind == "call" and node.word in SCOPED]


def _calls_in(text: str) -> set[tuple[str, ...]]:
    """The words of each call of `persisted` or its like."""
    calls, starts = set(), []
    for mark in re.finditer(rf"{_SCOPED_CALL.pattern}|[()]", text):
        if mark[0] != ")":
            starts.append(mark)
        elif starts and (start := starts.pop())[0] != "(":
            calls.add(_words(text[start.start() : mark.end()]))
    return calls


def _words(call: str) -> tuple[str, ...]:
    """What a sentence and its formula have in common: they differ in brackets and connectives."""
    return tuple(authors_name(word).lower() for word in re.findall(r'"[^"]*"|[\w.%]+|!(?!=)', call))
