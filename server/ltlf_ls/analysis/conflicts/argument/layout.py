"""From a line for each claim to a few lines, in the order in which to read them.

Two lines that are true stay true when they are merged, so nothing here needs the engine.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Sequence

from ltlf_ls.analysis.facts import GOAL, Claim, Line

_FEW = 4
"""Up to so many lines between the opening and the closing, each conjunct has its own."""
_MOST = 6


def laid_out(closing: Line, steps: Sequence[Line]) -> list[Line]:
    """Each of `steps` has one claim. The closing line comes last."""
    depths = _depths(steps)

    def depth(line: Line) -> int:
        return depths[line.claims[0]]

    def shape(line: Line) -> Hashable:
        clashes = not closing.sources and any(claim in closing.premises for claim in line.claims)
        kinds = frozenset([(claim.window, claim.state.op) for claim in line.claims])
        return line if clashes or GOAL in line.sources else (depth(line), bool(line.sources), kinds)

    lines = _grouped(steps, lambda line: (depth(line), line.sources, line.transitions))
    if len(lines) > _FEW:
        lines = _grouped(lines, shape)
    lines = _ordered(closing, lines, depth)
    while len(lines) > _MOST and (shorter := _without_a_link(closing, lines)):
        lines = shorter
    lines.sort(key=lambda line: line.sources != (GOAL,) or bool(line.premises))
    return [*lines, closing]


def _depths(steps: Sequence[Line]) -> dict[Claim, int]:
    """How many lines lead up to each claim, its own included."""
    depths = {line.claims[0]: 1 for line in steps}
    for _ in steps:
        for line in steps:
            depths[line.claims[0]] = 1 + max([depths.get(p, 0) for p in line.premises], default=0)
    return depths


def _grouped(lines: Iterable[Line], key: Callable[[Line], Hashable]) -> list[Line]:
    groups: dict[Hashable, list[Line]] = {}
    for line in sorted(lines, key=lambda line: line.sources):
        groups.setdefault(key(line), []).append(line)
    return [_merged(group, [c for line in group for c in line.claims]) for group in groups.values()]


def _merged(lines: Sequence[Line], claims: Sequence[Claim]) -> Line:
    own = {claim for line in lines for claim in line.claims}
    premises = dict.fromkeys(p for line in lines for p in line.premises if p not in own)
    sources = sorted({source for line in lines for source in line.sources})
    return lines[-1]._replace(
        sources=tuple(sources), premises=tuple(premises), claims=tuple(claims)
    )


def _ordered(closing: Line, lines: list[Line], depth: Callable[[Line], int]) -> list[Line]:
    """The longest train of thought first, and each line right after the last one that it needs."""
    ordered: list[Line] = []
    stack = [closing]
    while stack:
        waiting = [
            line
            for line in lines
            if line not in ordered + stack
            and any(claim in stack[-1].premises for claim in line.claims)
        ]
        if waiting:
            stack.append(max(waiting, key=depth))
        else:
            ordered.append(stack.pop())
    return ordered[:-1]


def _without_a_link(closing: Line, lines: list[Line]) -> list[Line] | None:
    """Folds a line into the only one that needs it, choosing the pair with the fewest sources."""
    links = []
    for at, line in enumerate(lines):
        users = [user for user in (*lines, closing) if set(line.claims) & set(user.premises)]
        # A line with no source would get this one's, and so credit it with another's demand.
        foldable = len(users) == 1 and users[0].sources and not users[0].transitions
        if foldable and users[0] is not closing and GOAL not in line.sources:
            links.append((len(line.sources) + len(users[0].sources), at, users[0]))
    if not links:
        return None
    _, at, user = min(links, key=lambda link: link[:2])
    folded = _merged([lines[at], user], user.claims)
    return [folded if line is user else line for line in lines if line is not lines[at]]
