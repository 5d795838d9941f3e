"""One attempt at an argument: rule after rule adds what it implies, until the claims clash."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from functools import cache
from itertools import islice
from math import isfinite
from typing import NamedTuple

from ltlf_ls.analysis.conflicts.argument.cases import denied, splits, transitions_avoiding
from ltlf_ls.analysis.conflicts.argument.claims import is_point, runs, strongest, subsumes
from ltlf_ls.analysis.conflicts.argument.guesses import Guesser, narrower
from ltlf_ls.analysis.conflicts.argument.proofs import Proofs
from ltlf_ls.analysis.conflicts.argument.rules import plain_claim
from ltlf_ls.analysis.facts import GOAL, Anchor, Claim, Line, Members, Steps
from ltlf_ls.analysis.idioms import is_literal
from ltlf_ls.analysis.prover import Prover
from ltlf_ls.logic.formula import TRUE, Formula, Op
from ltlf_ls.logic.sets import minimal

_MOST_SPLITS = 6


class _Origin(NamedTuple):
    rule: Formula | None
    """None if the claim follows from the premises alone."""
    premises: Sequence[Claim]
    """More than it needs."""
    depth: int


class Chain:
    """Each of `rules` comes with the conjunct that it is a part of."""

    def __init__(
        self,
        prover: Prover,
        rules: Mapping[Formula, int],
        guesser: Guesser,
        anchor: Anchor,
        opening: Sequence[Claim],
    ) -> None:
        self._prover = prover
        self._proofs = Proofs(prover, anchor)
        self._rules = rules
        self._guesser = guesser
        self._anchor: Anchor = anchor
        self._opening = opening
        self._known = list(opening)
        self._origins: dict[Claim, _Origin] = {}
        """Of each claim that is not of the opening."""

    def advance(self, turns: int, thorough: bool) -> list[Line] | None:
        """A line for each claim that is needed, after the closing one. None if it gets stuck.

        A rule adds claims at most `turns` times, since rules that set each other off never stop.
        """
        if thorough:
            self._sharpen()
        closing = self._advance(turns, thorough)
        if closing:
            self._sharpen()
        return None if closing is None else self._lines(closing)

    def give_up(self) -> list[Line] | None:
        """Closes with the fewest rules that the known claims break together, if there are any."""
        self._sharpen()
        if not self._proofs.follows(self._rules, self._known):
            return None
        used = {origin.rule for origin in self._origins.values()}
        spent_first = sorted(self._rules, key=lambda rule: rule not in used)
        closing = minimal(spent_first, lambda rest: self._proofs.follows(rest, self._known))
        last, *steps = self._lines(closing)
        rules = {rule: self._rules[rule] for rule in closing}
        for goal in last.premises if len(closing) > 1 else ():
            rest = tuple([premise for premise in last.premises if premise != goal])
            ahead = goal.window.first > 0 and not goal.window.every
            if ahead and (found := transitions_avoiding(self._proofs, rules, rest, goal)):
                avoiding = Line(last.sources, rest, (denied(goal),), transitions=found)
                return [Line((), (goal, denied(goal)), ()), avoiding, *steps]
        return [last, *steps]

    def by_cases(self, turns: int) -> list[Line] | None:
        """As `advance`, and then the lines of each case, its closing one first."""
        known = list(self._known)
        for cases in islice(splits(known, list(self._rules)), _MOST_SPLITS):
            denials = list(map(denied, cases))
            if not self._proofs.follows([], [*known, *denials]):
                continue
            branches: list[Line] = []
            for case in cases:
                chain = Chain(
                    self._prover, self._rules, self._guesser, self._anchor, [*known, case]
                )
                if not (lines := chain.advance(turns, thorough=True)):
                    break
                branches += [line._replace(case=case) for line in lines]
            else:
                premises = [*self._needed([*known, *denials], [])]
                premises += [c for c in known if any(c in line.premises for line in branches)]
                closing = Line((), tuple(dict.fromkeys(premises)), ())
                return [*self._leading_to(closing), *branches]
        return None

    def _sharpen(self) -> None:
        """Narrows each "at some step" to the steps that the other claims leave for it."""
        known = list(self._known)
        guesses = [guess for claim in known for guess in narrower(claim)]
        self._learn(None, known, self._proofs.those_that_follow([], known, guesses))

    def _lines(self, closing: list[Formula]) -> list[Line]:
        premises = self._needed(self._known, closing)
        return self._leading_to(Line(self._sources(closing), tuple(premises), ()))

    def _leading_to(self, closing: Line) -> list[Line]:
        lines, pending = [closing], list(closing.premises)
        for claim in pending:
            if origin := self._origins.get(claim):
                rules = [origin.rule] if origin.rule else []
                premises = self._needed(origin.premises, rules, claim)
                lines.append(Line(self._sources(rules), tuple(premises), (claim,)))
                pending += [premise for premise in premises if premise not in pending]
        return lines

    def _advance(self, turns: int, thorough: bool) -> list[Formula] | None:
        """The rule that the known claims break, or none if they clash alone. None if stuck."""
        if self._known and self._proofs.follows([], self._known):
            return []
        seen: dict[Formula, list[Claim]] = {}
        taken: Counter[Formula] = Counter()
        busy = True
        while busy:
            busy = False
            for rule in self._rules:
                premises = [claim for claim in self._known if self._guesser.bears_on(claim, rule)]
                # Whatever it is about, a claim may say that the steps of the premises exist.
                facing = [c for c in self._known if c in premises or _needs_a_step(c.window)]
                if self._rules[rule] == GOAL:  # It is supposed, and follows from nothing.
                    premises = facing = []
                elif not any(_may_lack_a_step(claim.window) for claim in premises):
                    facing = premises
                if seen.get(rule) == facing or taken[rule] == turns:
                    continue
                seen[rule] = facing
                if self._proofs.follows([rule], facing):
                    return self._face(rule, facing, thorough)
                if self._learn(rule, premises, self._implied(rule, premises, thorough)):
                    busy = True
                    taken[rule] += 1
                    if self._proofs.follows([], self._known):
                        return []
        return None

    def _face(self, rule: Formula, premises: list[Claim], thorough: bool) -> list[Formula]:
        """The rule contradicts the premises. It reads best to say what it demands instead."""
        clashing = self._needed(premises, [rule])
        trials = [([c for c in clashing if c != rival], [rival]) for rival in clashing[::-1]]
        trials.sort(key=lambda trial: (trial[1][0].window.every, -self._depth(trial[1][0])))
        for rest, rivals in trials:
            claims = self._implied(rule, rest, thorough)
            if claims and self._proofs.follows([], [*rest, *rivals, *claims]):
                self._known = clashing
                self._learn(rule, rest, claims)
                return []
        # A rule with no trace implies anything, so only what it says in so many words will do.
        body = rule.args[0] if rule.op is Op.ALWAYS and not rule.bounds else rule
        said = plain_claim(rule) or plain_claim(body)
        exact = said and (body is not rule or self._anchor == "first")
        if said and exact and not clashing and self._proofs.follows([], [*self._known, said]):
            self._learn(rule, [], [said])
            return []
        return [rule]

    def _implied(self, rule: Formula, premises: list[Claim], thorough: bool) -> list[Claim]:
        guesses = self._guesser.guesses(rule, premises, self._anchor, thorough)
        news = [guess for guess in guesses if not any(subsumes(c, guess) for c in premises)]
        claims = self._proofs.those_that_follow([rule], premises, news)
        return self._without_the_vacuous(rule, premises, claims)

    def _without_the_vacuous(
        self, rule: Formula, premises: list[Claim], claims: list[Claim]
    ) -> list[Claim]:
        """If the rule and the premises clash at some step, anything "holds" from that step on."""
        windows = [premise.window for premise in premises if _may_lack_a_step(premise.window)]
        ends = {end for window in windows for end in window[:2] if end and isfinite(end)}

        @cache
        def can_exist(step: float) -> bool:
            there = Claim(TRUE, Steps(step, step, False))
            return not self._proofs.follows([rule], [*premises, there])

        def is_vacuous(window: Steps) -> bool:
            if not windows or not _may_lack_a_step(window):
                return False
            own = [end for end in window[:2] if end and isfinite(end)]
            steps = [step for step in (*ends, *own) if window.first <= step <= window.last]
            return bool(steps) and not (can_exist(min(steps)) and can_exist(max(steps)))

        return [claim for claim in claims if not is_vacuous(claim.window)]

    def _learn(self, rule: Formula | None, premises: list[Claim], claims: list[Claim]) -> bool:
        """Whether any of them is news. Steps in a row become one claim."""
        claims = strongest(claims)
        own = [c for c in premises if c in self._origins and self._origins[c].rule is rule]
        for state in dict.fromkeys(claim.state for claim in claims if claim.state is not TRUE):
            for run in runs([claim.window for claim in claims + own if claim.state is state]):
                inside = [c for c in claims if c.state is state and _is_step_of(c.window, run)]
                claims = [claim for claim in claims if claim not in inside] + [Claim(state, run)]
                if reached := max([claim.window.last for claim in inside], default=0):
                    claims.append(Claim(TRUE, Steps(reached, reached, False)))
        news = [c for c in strongest(claims) if not any(subsumes(k, c) for k in self._known)]
        depth = 1 + max(map(self._depth, premises), default=0)
        for claim in news:
            if claim not in self._opening:
                self._origins.setdefault(claim, _Origin(rule, premises, depth))
        self._known = strongest([*self._known, *news])
        return bool(news)

    def _needed(
        self, premises: Sequence[Claim], rules: list[Formula], *claims: Claim
    ) -> list[Claim]:
        """It does without compound claims if it can, and then without those that took longest."""

        def spare_first(claim: Claim) -> tuple[bool, bool, int]:
            origin = self._origins.get(claim)
            again = origin is not None and origin.rule in rules
            return not again, is_literal(claim.state), -self._depth(claim)

        kept = minimal(
            sorted(premises, key=spare_first),
            lambda rest: self._proofs.follows(rules, rest, claims),
        )
        return [claim for claim in premises if claim in kept]

    def _depth(self, claim: Claim) -> int:
        return self._origins[claim].depth if claim in self._origins else 0

    def _sources(self, rules: Sequence[Formula]) -> Members:
        return tuple(sorted({self._rules[rule] for rule in rules}))


def _needs_a_step(window: Steps) -> bool:
    """Whether a claim about it says that the trace has some step other than `t`."""
    return not window.every and (window.first > 0 or window.last < 0)


def _may_lack_a_step(window: Steps) -> bool:
    """Whether a claim about it speaks of steps that the trace need not have."""
    return window.every and window[:2] != (0, 0)


def _is_step_of(window: Steps, run: Steps) -> bool:
    """Whether it is one future step of the run, and says that the trace has that step."""
    return is_point(window) and not window.every and max(run.first, 1) <= window.first <= run.last
