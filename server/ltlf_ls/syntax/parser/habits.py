"""What people write out of habit from other languages, and what to tell them."""

from __future__ import annotations

import re

from ltlf_ls.syntax.model import Edit, Fix, Notice, Span
from ltlf_ls.syntax.names import shown

WORDS = {
    "and": "&",
    "or": "|",
    "not": "!",
    "implies": "->",
    "iff": "<->",
    "next": "X",
    "always": "G",
    "globally": "G",
    "eventually": "F",
    "finally": "F",
    "until": "U",
    "release": "R",
}

_DASH = "[-\u2010-\u2015\u2212]"  # Word processors make dashes of hyphens.
_SYMBOLS = (
    (rf"< ?{_DASH} ?>|≡", "<->"),
    (rf"{_DASH} ?>|⊃", "->"),
    (r"\+", "|"),
    (r"(?<!\()\*(?![/)])|·", "&"),
    ("Ⓧ", "X[!]"),
)
_COMPARISON = 'To use a comparison of values as an atom, quote it: `"x > 3"`.'
_ADVICE = (
    (
        r"\.(inputs|outputs)",
        "This lists inputs or outputs, as a .part file does. It is no formula.",
    ),
    (r"\*/", "This `*/` closes no comment."),
    (r"%|--|\*", "A comment begins with `#` or `//`, or stands between `/*` and `*/`."),
    (rf"<{_DASH}|←", "Implication points to the right only: write `b -> a` for `a <- b`."),
    (
        r"[<>]=?|[≤≥]",
        _COMPARISON,
    ),
    ("==", f"Write `<->` for equivalence. {_COMPARISON}"),
    ("!=|≠", f"Write `xor` for exactly one of two. {_COMPARISON}"),
    (
        "=",
        "In this dialect `=` is not equivalence. Write `<->`, or `a` and `!a` for `a=1` and `a=0`.",
    ),
    (
        r"[\[\]}]",
        "Only round parentheses group a formula. Square ones hold a small bound, as in `F[1..3]`.",
    ),
    (":=?", "A label is one word without quotes before its colon, such as `Rule-1:`."),
    ("`", "An atom's name goes in double or single quotes, not in backticks."),
)


def respelt(source: str, span: Span, meant: str) -> Notice:
    fix = Fix(f"Change to {meant}", (Edit(span, meant),))
    return Notice("error", "syntax", span, f"Write `{meant}` for {shown(span.of(source))}.", (fix,))


def habit_at(source: str, start: int) -> Notice | None:
    """`start` is that of a token that makes no sense where it stands."""
    for pattern, meant in _SYMBOLS:
        if found := re.compile(pattern).match(source, start):
            return respelt(source, Span(*found.span()), meant)
    for pattern, advice in _ADVICE:
        if found := re.compile(pattern).match(source, start):
            return Notice("error", "syntax", Span(*found.span()), advice)
    return None
