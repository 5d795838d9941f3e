"""Tries each step that an argument could start from, and keeps the plainest argument."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from itertools import groupby, islice
from math import inf
from typing import NamedTuple

from ltlf_ls.analysis.conflicts.argument.chain import Chain
from ltlf_ls.analysis.conflicts.argument.claims import NOW, strongest
from ltlf_ls.analysis.conflicts.argument.grounds import grounds_of, needed_fixed
from ltlf_ls.analysis.conflicts.argument.guesses import Guesser
from ltlf_ls.analysis.conflicts.argument.layout import laid_out
from ltlf_ls.analysis.conflicts.argument.proofs import Proofs, counterexample, obligation
from ltlf_ls.analysis.conflicts.argument.rules import (
    demands_of,
    occasion_of,
    plain_claim,
    rejoined,
    rules_of,
)
from ltlf_ls.analysis.conflicts.conflict import Conflict
from ltlf_ls.analysis.facts import GOAL, Anchor, Argument, Claim, Grounds, Line, Reason, Steps
from ltlf_ls.analysis.idioms import is_literal, negation
from ltlf_ls.analysis.prover import Prover
from ltlf_ls.engine.protocol import Unsatisfiable
from ltlf_ls.logic.formula import LAST, Formula, Op, make, subformulas

_SECONDS = 8.0
"""For the search. An argument that takes longer to find is seldom short."""
_MOST_RULES = 40
_FEW_RULES = 12
"""With more, the search ends at the first argument, though a plainer one may exist."""
_OPENINGS_OF_MANY = 3
_TURNS = 2
_MOST_OCCASIONS = 3
_MOST_LINES = 10


class _Opening(NamedTuple):
    anchor: Anchor
    claims: tuple[Claim, ...] = ()
    rule: Formula | None = None
    """The rule that says there is such a step."""


def find_reason(prover: Prover, conflict: Conflict) -> Reason:
    sources = {member: root.formula for member, root in conflict.roots.items()}
    sources = dict.fromkeys([GOAL], conflict.goals[0]) | sources if conflict.goals else sources
    fixed, argument = needed_fixed(prover, conflict), None
    sources |= {index: conflict.fixed[index] for index in fixed}
    with prover.portion(0.6, apart=True, most=_SECONDS):
        for argument in _arguments(prover, sources):  # noqa: B007 (the last one is kept)
            pass
    if argument is None:
        grounds = grounds_of(prover, [list(sources.values())])
        return Reason(conflict.core, grounds._replace(fixed=fixed), None)
    refuted = [obligation(argument, at, sources) for at in range(len(argument.lines))]
    ending = grounds_of(prover, refuted[-1:])
    earlier = grounds_of(prover, refuted[:-1])
    grounds = Grounds(
        tuple([index for index in fixed if any(index in line.sources for line in argument.lines)]),
        tuple(dict.fromkeys(earlier.types + ending.types)),
        earlier.exclusive or ending.exclusive,
    )
    return Reason(conflict.core, grounds, argument._replace(ending=ending))


def _arguments(prover: Prover, sources: Mapping[int, Formula]) -> Iterator[Argument]:
    """Each is plainer than the one before: its last line leaves less to the reader."""
    rules = _needed_rules(prover, sources)
    if len(rules) > _MOST_RULES:
        return
    # Following `prev` from a step that could be any step takes long, and seldom tells anything.
    counting = any(node.op is Op.PREV for node in subformulas(rules))
    cheap = len(rules) <= _FEW_RULES and not counting
    left: int | None = None
    for opening, attempt, last_resort in _attempts(prover, rules, cheap, counting):
        if last_resort and left is not None:
            return
        with prover.portion(0.7):
            found = attempt()
            argument = found and _argument(rules, opening, found)
            plainer = argument and (left is None or not argument.lines[-1].sources)
            if argument and plainer and _is_proved(prover, argument, sources):
                left = len(argument.lines[-1].sources)
                yield argument
        if left == 0 or (left and not cheap):
            return


def _is_proved(prover: Prover, argument: Argument, sources: Mapping[int, Formula]) -> bool:
    """Each line as it is shown, from the user's own formulas, whatever the search did."""
    lines = range(len(argument.lines))
    if any(prover.possible(obligation(argument, at, sources)) for at in lines):
        return False
    # Anything follows from premises that contradict a line's sources. Only the last may have such.
    for line in argument.lines[:-1]:
        rules = [sources[source] for source in line.sources]
        together = counterexample(argument.anchor, rules, line.premises)
        if (
            line.claims
            and line.premises
            and not prover.possible(together)
            and prover.possible(rules)
        ):
            return False
    return True


def _attempts(
    prover: Prover, rules: Mapping[Formula, int], cheap: bool, counting: bool
) -> Iterator[tuple[_Opening, Callable[[], list[Line] | None], bool]]:
    """Each opening briefly, and then at length. With each, whether it gives up on a plain end."""
    guesser = Guesser(list(rules), prover.exclusive)
    stuck: list[tuple[_Opening, Chain]] = []
    for opening in islice(_openings(prover, rules), None if cheap else _OPENINGS_OF_MANY):
        usable = {rule: source for rule, source in rules.items() if rule is not opening.rule}
        chain = Chain(prover, usable, guesser, opening.anchor, opening.claims)
        yield opening, partial(chain.advance, _TURNS, prover.exclusive and not cheap), False
        if not cheap and (opening.rule or counting):
            yield opening, chain.give_up, True
        else:
            stuck.append((opening, chain))
    for opening, chain in stuck if cheap else ():
        yield opening, partial(chain.advance, _TURNS, True), False
    for opening, chain in stuck if cheap else ():
        yield opening, partial(chain.by_cases, _TURNS), True
    for opening, chain in stuck:
        yield opening, chain.give_up, True


def _needed_rules(prover: Prover, sources: Mapping[int, Formula]) -> dict[Formula, int]:
    """Each with its source. If there are many, only those that the conflict needs."""
    rules: dict[Formula, int] = {}
    for source, formula in sources.items():
        prover.budget.check()
        rules |= {rule: source for rule in rules_of(formula) if rule not in rules}

    def regrouped(kept: list[Formula]) -> dict[Formula, int]:
        own = {source: [rule for rule in kept if rules[rule] == source] for source in sources}
        return {rule: source for source in sources for rule in rejoined(own[source])}

    every = list(rules)
    whole = regrouped(every)
    if len(whole) > 2 * _FEW_RULES and isinstance(answer := prover.solve(every), Unsatisfiable):
        return regrouped([every[at] for at in prover.minimal(dict(enumerate(every)), [], answer)])
    return whole


def _openings(prover: Prover, rules: Mapping[Formula, int]) -> Iterator[_Opening]:
    occasions = ((rule, body) for rule in rules if (body := occasion_of(rule)))
    openings = []
    for rule, body in islice(occasions, _MOST_OCCASIONS):
        if claims := _claims_in(prover, body):
            openings.append(_Opening("some", claims, rule))
            yield openings[-1]
    yield _Opening("first")
    yield _Opening("last", (Claim(LAST, NOW),))
    openings += [_Opening("some", (Claim(rule, NOW),), rule) for rule in rules if is_literal(rule)]
    for _, claims, source in openings[:_MOST_OCCASIONS]:
        if len(claims) == 1 and claims[0].window == NOW and is_literal(claims[0].state):
            never = negation(claims[0].state)
            yield _Opening("latest", (*claims, Claim(never, Steps(1, inf, True))), source)
            yield _Opening("earliest", (*claims, Claim(never, Steps(-inf, -1, True))), source)


def _claims_in(prover: Prover, body: Formula) -> tuple[Claim, ...]:
    """Claims that hold wherever `body` does."""
    claims: list[Claim] = []
    parts = [body]
    for part in islice(parts, _MOST_RULES):
        if part.op is Op.AND:
            parts += part.args
        elif claim := plain_claim(part):
            claims.append(claim)
        elif prover.possible([make(Op.EVENTUALLY, part)]):
            guesses = [Claim(LAST, NOW), *[d.claim for d in demands_of(make(Op.AND, part))]]
            found = Proofs(prover, "some").those_that_follow([], [Claim(part, NOW)], guesses)
            # At the last step, anything is true of all the steps after it.
            claims += [c for c in found if guesses[0] not in found or c.window.first <= 0]
    return tuple(strongest(claims))


def _argument(
    rules: Mapping[Formula, int], opening: _Opening, found: list[Line]
) -> Argument | None:
    anchor, claims, rule = opening
    closing, *steps = [line for line in found if not line.case]
    used = {premise for line in found for premise in line.premises}
    # "These three rule that out", with nothing before it, would only repeat the conflict.
    cases = [list(lines) for case, lines in groupby(found, lambda line: line.case) if case]
    if not steps and not cases and (len(closing.sources) > 1 or not used):
        return None
    lines = laid_out(closing, steps)
    if anchor != "first":
        claims = tuple([claim for claim in claims if claim in used or anchor != "some"])
        if not used.intersection(claims):
            return None
        lines.insert(0, Line((rules[rule],) if rule else (), (), claims))
    if len(lines) + len(cases) > _MOST_LINES:
        return None
    lines[-1:-1] = [line for ending, *steps in cases for line in laid_out(ending, steps)]
    return Argument(anchor, tuple(lines))
