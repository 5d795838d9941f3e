"""FRET's templates, said as a person would say them. Each rule is an equivalence on finite traces.

FRET's formulas are made for solvers of infinite traces, so they guard everything with `LAST`, and
say "upon c" twice: for the first step and for the others. The short forms read better in
explanations and in converted files, and show the lints each rule's trigger.
"""

from __future__ import annotations

from typing import Any

from ltlf_ls.logic.formula import Formula, Op, make, subformulas

# A pattern is a letter, which stands for any formula, or an operator and its arguments' patterns.
Pattern = str | tuple[Any, ...]
Rule = tuple[tuple[Any, ...], Pattern]

AND, OR, NOT, IMPLIES = Op.AND, Op.OR, Op.NOT, Op.IMPLIES
X, G, U, R = Op.NEXT, Op.ALWAYS, Op.UNTIL, Op.RELEASE
_LAST = (Op.LAST,)
_GOES_ON = (NOT, _LAST)
_ABOUT_TO_RISE = (AND, (NOT, "c"), (X, "c"))
_MODE_ENDS = (OR, (AND, "m", (X, (NOT, "m"))), _LAST)
_IN_MODE = (NOT, _MODE_ENDS)
_RISES_IN_MODE = (IMPLIES, (AND, (NOT, "c"), (AND, (X, "c"), _IN_MODE)), (AND, (X, "p"), _IN_MODE))
_AT_ONCE = (IMPLIES, "c", "p")


def _upon(condition: Pattern, response: Pattern) -> tuple[Any, ...]:
    return (G, (IMPLIES, (Op.ROSE, condition), response))


_RULES: list[Rule] = [
    ((R, _LAST, "p"), (G, "p")),
    ((U, _GOES_ON, "p"), (Op.EVENTUALLY, "p")),
    ((OR, _LAST, (X, "p")), (Op.WEAK_NEXT, "p")),
    # A strong next says already that the trace goes on.
    ((AND, _GOES_ON, (X, "p")), (X, "p")),
    ((AND, _GOES_ON, (AND, (X, "p"), "q")), (AND, (X, "p"), "q")),
    ((AND, (AND, "q", _GOES_ON), (X, "p")), (AND, "q", (X, "p"))),
    ((AND, (AND, "q", (X, "p")), _GOES_ON), (AND, "q", (X, "p"))),
    ((OR, (U, "p", "q"), (G, "p")), (Op.WEAK_UNTIL, "p", "q")),
    # "until s", with no scope, and in one that ends at e
    ((OR, (R, "s", (OR, "p", "s")), (G, "p")), (Op.WEAK_UNTIL, "p", "s")),
    (
        (
            OR,
            (NOT, (U, (AND, (NOT, "s"), (NOT, "e")), (AND, (NOT, "p"), (NOT, "s")))),
            (R, (OR, (AND, "p", "e"), "e"), "p"),
        ),
        (R, (OR, "s", "e"), (OR, "p", "s")),
    ),
]  # fmt: skip
# These hold only at the first step: at a later one, `rose` would look back past it.
_OPENING_RULES: list[Rule] = [
    # "upon c", and the start of a mode
    ((AND, (G, (IMPLIES, _ABOUT_TO_RISE, (X, "p"))), _AT_ONCE), _upon("c", "p")),
    ((AND, (G, (OR, (NOT, _ABOUT_TO_RISE), (X, "p"))), _AT_ONCE), _upon("c", "p")),
    # "in m", alone and with "upon c"
    (_upon("m", (R, _MODE_ENDS, "p")), (G, (IMPLIES, "m", "p"))),
    (_upon("m", (AND, (R, _MODE_ENDS, _RISES_IN_MODE), _AT_ONCE)), _upon((AND, "m", "c"), "p")),
]  # fmt: skip


def shortened(node: Formula, at_first_step: bool) -> Formula:
    """Rewrites the outermost operator, whose arguments are short already."""
    if node.op is NOT and node.args[0].op is NOT:
        return node.args[0].args[0]
    for pattern, replacement in _RULES + _OPENING_RULES if at_first_step else _RULES:
        letters: dict[str, Formula] = {}
        if pattern[0] is node.op and _matches(pattern, node, letters):
            return shortened(_filled(replacement, letters), at_first_step)
    if node.op is OR:  # "for n steps": a bounded G asks nothing of steps past the end.
        bounded, whole = node.args
        if bounded.op is whole.op is G and bounded.args == whole.args and not whole.bounds:
            return bounded
    return node


def _matches(pattern: Pattern, node: Formula, letters: dict[str, Formula]) -> bool:
    if isinstance(pattern, str):
        return letters.setdefault(pattern, node) is node
    op, *parts = pattern
    if op is NOT and node.op is not NOT and isinstance(parts[0], str):
        # The negation of `!a` has been shortened to `a`.
        return _matches(parts[0], make(NOT, node), letters)
    if node.op is not op or node.bounds:
        return False
    return all(_matches(part, arg, letters) for part, arg in zip(parts, node.args, strict=True))


def _filled(pattern: Pattern, letters: dict[str, Formula]) -> Formula:
    if isinstance(pattern, str):
        return letters[pattern]
    return make(pattern[0], *[_filled(part, letters) for part in pattern[1:]])


def flattened(root: Formula) -> dict[Formula, Formula]:
    """What `root` and its subformulas become when `(a & b) & c` is `a & b & c`."""
    operands: dict[Formula, list[Formula]] = {}
    due = [root]
    while due:
        node = due.pop()
        if node not in operands:
            operands[node] = _operands(node)
            due += operands[node]
    done: dict[Formula, Formula] = {}
    for node in subformulas([root]):
        if node in operands:
            done[node] = node.with_args([done[operand] for operand in operands[node]])
    return done


def _operands(node: Formula) -> list[Formula]:
    found, stack = [], list(node.args[::-1])
    while stack:
        arg = stack.pop()
        if arg.op is node.op and arg.op in (AND, OR):
            stack += arg.args[::-1]
        else:
            found.append(arg)
    return found
