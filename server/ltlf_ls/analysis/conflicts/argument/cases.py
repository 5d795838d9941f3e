"""Ways to divide an argument into cases, for when no rule has more to add by itself."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from ltlf_ls.analysis.conflicts.argument.claims import NOW, is_point, shifted
from ltlf_ls.analysis.conflicts.argument.proofs import Proofs
from ltlf_ls.analysis.conflicts.argument.rules import demands_of, is_state, plain_claim
from ltlf_ls.analysis.facts import Claim, Steps, Transition
from ltlf_ls.analysis.idioms import is_literal, names_in, negation
from ltlf_ls.analysis.polarity import Place
from ltlf_ls.analysis.triggers import rules_in
from ltlf_ls.logic.build import joined_by
from ltlf_ls.logic.formula import Formula, Op

_MOST_CASES = 4


def splits(known: Sequence[Claim], rules: Sequence[Formula]) -> Iterator[list[Claim]]:
    """Guesses, likeliest first. One case of each must hold, if the `known` claims do."""
    for state, window in known:
        first, last, every = window
        if not every and 0 < last - first < _MOST_CASES:
            yield [Claim(state, _step(step)) for step in range(int(first), int(last) + 1)]
        elif state.op is Op.OR and is_point(window) and len(state.args) <= _MOST_CASES:
            yield [Claim(option, window) for option in state.args]
    demands = sorted((d for rule in rules for d in demands_of(rule)), key=lambda d: not d.backwards)
    states = [demand.claim.state for demand in demands if names_in([demand.claim.state])]
    plain = [negation(s) if s.op in (Op.NOT, Op.UNEQUAL) else s for s in filter(is_literal, states)]
    points = [claim.window.first for claim in known if is_point(claim.window)]
    for step in dict.fromkeys([0, *points, *[point - 1 for point in points if point > 0]]):
        for state in dict.fromkeys(plain):
            yield [Claim(state, _step(step)), Claim(negation(state), _step(step))]


def denied(claim: Claim) -> Claim:
    """Holds exactly where `claim` does not."""
    first, last, every = claim.window
    return Claim(
        negation(claim.state), NOW if first == last == 0 else Steps(first, last, not every)
    )


def transitions_avoiding(
    proofs: Proofs, rules: Mapping[Formula, int], premises: Sequence[Claim], goal: Claim
) -> tuple[Transition, ...]:
    """The rules, if one applies just before each step of `goal`, and each leads elsewhere."""
    found = []
    for formula, source in rules.items():
        rule = next(rules_in(Place(formula)))
        response = plain_claim(rule.response.formula)
        if not (rule.trigger and is_state(rule.trigger.formula) and response):
            return ()
        leads_elsewhere = proofs.follows([], [Claim(response.state, NOW), Claim(goal.state, NOW)])
        if response.window[:2] != (1, 1) or not leads_elsewhere:
            return ()
        found.append(Transition(source, rule.trigger.formula, response.state))
    one_applies = joined_by(Op.OR, [transition.trigger for transition in found])
    covered = Claim(one_applies, shifted(goal.window._replace(every=True), -1))
    return tuple(found) if proofs.follows(rules, premises, [covered]) else ()


def _step(offset: float) -> Steps:
    return Steps(offset, offset, False) if offset else NOW
