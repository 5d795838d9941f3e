"""Where the abstraction is not exact, a trace counts only once it has been given real values.

If it cannot be, something is learnt that rules it out, and the search goes on. Only true facts
are learnt, so a conflict that is found on the way is a real one.
"""

from __future__ import annotations

from collections.abc import Sequence
from time import thread_time

from ltlf_ls.engine import tuning
from ltlf_ls.engine.budget import Budget, Interrupted
from ltlf_ls.engine.certifier.certifier import Certifier
from ltlf_ls.engine.encoding.witness import Witness
from ltlf_ls.engine.theory.arithmetic import Arithmetic, Claim, Fit
from ltlf_ls.engine.theory.prefixes import solve_prefix
from ltlf_ls.engine.theory.theory import Confirmed, Theory
from ltlf_ls.engine.theory.ties import Ties
from ltlf_ls.engine.theory.unrolling import Numbers
from ltlf_ls.logic.formula import Formula


class Refinement:
    """For questions about the literals of one cone."""

    def __init__(self, theory: Theory, certifier: Certifier, cone: Sequence[int]) -> None:
        self.facts = theory.facts(set(cone))
        """To be assumed in every search. It grows."""
        self.ties = Ties(theory, cone)
        self.tied = {node for atoms in self.ties.atoms.values() for node in atoms}
        """The atoms that cannot be changed at will."""
        self.by_graph = True
        """Whether a confirmed trace satisfies a formula if it satisfies the formula's literal."""
        self._theory = theory
        self._graph = theory.graph
        self._certifier = certifier
        self._cone = cone
        self._arithmetic = Arithmetic(theory, self.ties)
        self.begin()

    def begin(self) -> None:
        """A new question starts, with new patience."""
        self._troubled: list[Claim] = []
        self._rounds = 0
        self._prefix = tuning.FIRST_PREFIX
        self._started: float | None = None
        """When the first fact about a whole path was learnt."""
        self._on_prefixes = 0.0

    def culprit(self) -> Formula | None:
        """The term that has held up this question, if one has."""
        return self._arithmetic.culprit(self._troubled) if self._troubled else None

    def groups(self) -> list[list[int]]:
        """The tied atoms, in groups that do not depend on each other."""
        groups: dict[int, list[int]] = {}
        for node in self.tied:
            groups.setdefault(self.ties.local[node], []).append(node)
        return list(groups.values())

    def violated(self, confirmed: Confirmed, literals: Sequence[int]) -> list[int]:
        """The positions of those that it does not satisfy."""
        return confirmed.witness.violated(self._graph, self._cone, literals)

    def confirm(
        self, witness: Witness, literals: Sequence[int], budget: Budget
    ) -> Confirmed | None:
        """A real trace of `literals`, given one of their abstraction. `None`: `facts` has grown."""
        hard: set[int] = set()
        asked = literals
        while True:
            self._rounds += 1
            fit = self._arithmetic.fit(witness, asked, self._rounds <= tuning.HASTY_ROUNDS, budget)
            self._troubled = fit.troubled or self._troubled
            if fit.facts or fit.paths:
                self._learn([*fit.facts, *fit.paths])
                if fit.paths and self._started is None:
                    self._started = thread_time()
                return self._persevere(literals, witness.length, budget)
            if confirmed := self.checked(witness, fit.numbers, literals):
                return confirmed
            # z3 gave up, or its numbers were irrational. Perhaps those terms can be done without.
            if not (harder := self._hard_atoms(fit) - hard):
                raise self._defeat()
            hard |= harder
            asked = self._theory.regardless(literals, hard, budget)
            self.ties.survey(self._graph.cone(asked))
            answer = self._certifier.decide([*asked, *self.facts], budget)
            if not isinstance(answer, Witness):
                raise self._defeat()
            witness = answer

    def checked(
        self, witness: Witness, numbers: Numbers, literals: Sequence[int]
    ) -> Confirmed | None:
        """`witness` as `numbers` make it, if it then still satisfies `literals`."""
        values = self._arithmetic.values(numbers, witness.length)
        witness = self.ties.truthful(witness, values, numbers).remembering(self._graph, self._cone)
        confirmed = Confirmed(witness, values)
        return None if confirmed.witness.violated(self._graph, self._cone, literals) else confirmed

    def _hard_atoms(self, fit: Fit) -> set[int]:
        """The atoms of the terms that are not linear, among those that the trace relied on."""
        relied = set(self._graph.cone([literal for literal, _ in fit.troubled or fit.claims]))
        hard = {
            node
            for scale, atoms in self.ties.atoms.items()
            if not relied.isdisjoint(atoms) and self._theory.abstraction.is_nonlinear(scale)
            for node in atoms
        }
        self._troubled = [(node, 0) for node in sorted(hard)] or fit.troubled or fit.claims
        return hard

    def _persevere(self, literals: Sequence[int], length: int, budget: Budget) -> Confirmed | None:
        """Facts about whole paths may never end, so half the time goes to ever longer prefixes."""
        if self._started is None:
            return None
        if thread_time() - self._started > tuning.PREV_SECONDS:
            raise self._defeat()
        while 2 * self._on_prefixes <= (now := thread_time()) - self._started:
            steps = max(self._prefix, length)
            if self._certifier.exclusive or steps * len(self._cone) > tuning.MAX_PREFIX_SIZE:
                break
            self._prefix = 2 * steps
            answer = solve_prefix(self._theory, self.ties, literals, steps, budget)
            self._on_prefixes += thread_time() - now
            if isinstance(answer, list):
                self._learn([-self._graph.all_of(answer)])
                break
            if answer is not None:
                return self.checked(*answer, literals)
        return None

    def _learn(self, facts: Sequence[int]) -> None:
        for fact in dict.fromkeys(facts):
            self._theory.learn(fact)
            self.facts.append(fact)

    def _defeat(self) -> Interrupted:
        return Interrupted("arithmetic", self.culprit())
