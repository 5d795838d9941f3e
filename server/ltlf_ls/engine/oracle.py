"""Answers "do these conjuncts have a trace?" by the cheapest means that can.

In order: a trace already known, a one-call refutation, then the probe and the certifier in
turns of growing effort. A failed probe proves nothing: the set may have a longer trace.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import islice
from typing import TYPE_CHECKING

from ltlf_ls.engine import tuning
from ltlf_ls.engine.budget import Budget, Interrupted
from ltlf_ls.engine.certifier.certifier import Certifier
from ltlf_ls.engine.cores.evidence import Evidence
from ltlf_ls.engine.encoding.witness import Found, TooShort, Witness
from ltlf_ls.engine.probe.deepening import Deepening
from ltlf_ls.engine.stopwatch import Stopwatch, current
from ltlf_ls.engine.theory.theory import Confirmed
from ltlf_ls.engine.work import WORK

if TYPE_CHECKING:
    from ltlf_ls.engine.theory.refinement import Refinement

Answer = int | list[int]
"""The number of a trace in the evidence, or a subset that has no trace."""


class _Spurious(Exception):
    """A trace had no real values. A fact that rules it out has been learnt."""


class Oracle:
    """Conjuncts are positions in `roots`, which are distinct. `background` always holds.

    With a `refinement`, only traces that it has confirmed become evidence.
    """

    def __init__(
        self,
        certifier: Certifier,
        roots: Sequence[int],
        background: Sequence[int],
        budget: Budget,
        refinement: Refinement | None = None,
        stopwatch: Stopwatch | None = None,
    ) -> None:
        stopwatch = stopwatch or current()
        self.certifier = certifier
        self.graph = certifier.graph
        self.roots = roots
        self.background = background
        self.budget = budget
        self.evidence = Evidence(len(roots))
        self.bounded = Deepening(self.graph, roots, background, certifier.exclusive, stopwatch)
        self.refinement = refinement
        self.tied = refinement.tied if refinement else set()
        """The atoms that cannot be changed at will."""
        self.stopwatch = stopwatch
        self._known = stopwatch.timed("known traces", self.evidence.satisfying, bool)
        self._refute = stopwatch.timed("first and last step", certifier.refute)
        self._facts: list[int] = []
        self._traces_in_a_row = 0

    @cached_property
    def atoms(self) -> list[list[int]]:
        """Of each conjunct."""
        return [self.graph.atoms(root) for root in self.roots]

    @cached_property
    def users(self) -> dict[int, list[int]]:
        """Of each atom."""
        users = defaultdict(list)
        for member, atoms in enumerate(self.atoms):
            for atom in atoms:
                users[atom].append(member)
        return users

    def decide(self, members: Sequence[int]) -> Answer:
        if known := self._known(members):
            return known.bit_length() - 1
        if self.refinement is None:
            return self._search(members)
        self.refinement.begin()
        try:
            while True:
                if fresh := self.refinement.facts[len(self._facts) :]:
                    self._facts += fresh
                    self.bounded.require(fresh, self.budget)
                with suppress(_Spurious):
                    return self._search(members)
        except Interrupted as interruption:
            interruption.term = interruption.term or self.refinement.culprit()
            raise

    def refute(self, members: Sequence[int]) -> list[int] | None:
        """A subset that has no trace, if the cheap proofs find one."""
        core = self._refute(self._assumed(members), self.budget)
        return None if core is None else self._members(members, core)

    def certified(self, core: Sequence[int]) -> bool:
        """Whether a set that `decide` refuted has no trace of any length."""
        return True

    def literals(self, members: Sequence[int]) -> list[int]:
        return [*self.background, *map(self.roots.__getitem__, members)]

    def trace(self, number: int) -> Confirmed:
        return Confirmed(self.evidence.witnesses[number], self.evidence.values[number])

    def _assumed(self, members: Sequence[int]) -> list[int]:
        return self._facts + self.literals(members) if self._facts else self.literals(members)

    def _proofs(self, members: Sequence[int]) -> Iterator[Witness | set[int] | None]:
        attempts = self.certifier.attempts(self._assumed(members), self.budget)
        return self.stopwatch.each("certifier", attempts)

    def _record(
        self, members: Sequence[int], witness: Witness, violated: Sequence[int] | None = None
    ) -> int:
        """Add a trace that satisfies the background and `members`."""
        if self.refinement is not None:
            confirm = self.stopwatch.timed("values for a trace", self.refinement.confirm)
            confirmed = confirm(witness, self.literals(members), self.budget)
            if confirmed is None:
                self._traces_in_a_row = 0
                raise _Spurious
            violated = self.refinement.violated(confirmed, self.roots)
            return self.evidence.add(confirmed.witness, violated, confirmed.values)
        if violated is None:
            violated = witness.violated(self.graph, self.bounded.cone, self.roots)
        return self.evidence.add(witness, violated)

    def _search(self, members: Sequence[int]) -> Answer:
        too_short = None
        if self._traces_in_a_row >= tuning.TRACE_STREAK:
            found = self.bounded.solve(members, tuning.FIRST_PROBE_CONFLICTS, self.budget)
            if isinstance(found, Found):
                return self._record(members, *found)
            too_short = found
        answer: Answer | None = self.refute(members)
        if answer is None:
            answer = self._settle(members, too_short)
        self._traces_in_a_row = self._traces_in_a_row + 1 if isinstance(answer, int) else 0
        return answer

    def _settle(self, members: Sequence[int], known: TooShort | None = None) -> Answer:
        """If the whole set resists, equal work goes to its parts: most cores are small."""
        whole, parts = self._attempts(members, known), self._from_below(members)
        parts = self.stopwatch.each("small subsets", parts)
        # A large set needs many steps even when nothing is in the way.
        start = WORK.ticks + tuning.WHOLE_SET_HEAD_START + 100 * len(members)
        on_parts = 0
        while True:
            answer = next(whole)
            while answer is None and 2 * on_parts < WORK.ticks - start:
                before = WORK.ticks
                answer = next(parts)
                on_parts += 1 + WORK.ticks - before
            if answer is not None:
                return answer

    def _attempts(
        self, members: Sequence[int], known: TooShort | None = None
    ) -> Iterator[Answer | None]:
        """Rounds of growing effort. `None` means "not yet". `known`: the probe's last answer."""
        bounded = self.bounded
        proofs = self._deepening_proofs(members)
        conflicts, too_short = tuning.FIRST_PROBE_CONFLICTS, 0
        searched = len(members) > tuning.SLOW_TO_SEARCH
        while True:
            found = None
            if bounded.depth > too_short:
                found, known = known or bounded.solve(members, conflicts, self.budget), None
                conflicts = min(2 * conflicts, tuning.MAX_PROBE_CONFLICTS)
            if isinstance(found, Found):
                yield self._record(members, *found)
                return
            if isinstance(found, TooShort):
                too_short = bounded.depth
                if len(found.members) < len(members):
                    brief = next(self._deepening_proofs(found.members))
                    if isinstance(brief, set):
                        yield self._members(found.members, brief)
                        return
            # The search takes up one obligation a step, but a short trace may meet thousands.
            if searched and too_short < bounded.depth <= tuning.SHALLOW_DEPTH and found is not None:
                continue
            answer, searched = next(proofs), True
            if isinstance(answer, Witness):
                yield self._record(members, answer)
                return
            if answer is None:
                bounded.stalled()
            yield None if answer is None else self._members(members, answer)

    def _deepening_proofs(self, members: Sequence[int]) -> Iterator[Witness | set[int] | None]:
        """As `_proofs`. A trace that the probe missed counts towards deepening it."""
        ticks, before = 0, WORK.ticks
        for answer in self._proofs(members):
            ticks += WORK.ticks - before
            if isinstance(answer, Witness):
                self.bounded.missed(answer.length, ticks)
            yield answer
            before = WORK.ticks

    def _from_below(self, members: Sequence[int]) -> Iterator[Answer | None]:
        """Try smallest sets that no known trace satisfies, each for a while."""
        evidence, order = self.evidence, list(members)
        patience = 2
        while not (known := evidence.satisfying(members)):
            candidate = evidence.reduce(order)
            for answer in islice(self._attempts(candidate), patience):
                yield answer if isinstance(answer, list) else None
                if answer is not None:
                    break
            else:
                patience += 1
                order.sort(key=set(candidate).__contains__, reverse=True)
        yield known.bit_length() - 1

    def _members(self, members: Sequence[int], core: set[int]) -> list[int]:
        roots = self.roots
        return [member for member in members if roots[member] in core]
