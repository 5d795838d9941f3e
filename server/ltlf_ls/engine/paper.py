"""The paper's two algorithms, in which clingo answers every bounded question.

Ielo, Mazzotta, Peñaloza and Ricca, "Enumerating Minimal Unsatisfiable Cores of LTLf formulas"
(arXiv 2409.09485). The first keeps the depth fixed, and the second deepens.
"""

from __future__ import annotations

from collections.abc import Generator, Iterator, Sequence

from ltlf_ls.engine import tuning
from ltlf_ls.engine.encoding.witness import Found, TooShort, Witness
from ltlf_ls.engine.oracle import Answer, Oracle


class FixedDepthOracle(Oracle):
    """A set counts as refuted if it has no trace of `limit` steps."""

    limit = 1

    def certified(self, core: Sequence[int]) -> bool:
        if self.refinement is None:
            return isinstance(self.certifier.decide(self.literals(core), self.budget), set)
        question = self.certifier, self.roots, self.background, self.budget, self.refinement
        return isinstance(Oracle(*question).decide(core), list)

    def _search(self, members: Sequence[int]) -> Answer:
        if (core := self.refute(members)) is not None:
            return core
        bounded = self.bounded
        while True:
            found = bounded.ask_probe(members, tuning.MAX_PROBE_CONFLICTS, self.budget)
            if isinstance(found, Found):
                return self._record(members, *found)
            if isinstance(found, TooShort):
                if bounded.depth == self.limit:
                    return found.members
                # A proof for every length saves grounding all the way to a large limit.
                if isinstance(proof := next(self._proofs(found.members)), set):
                    return self._members(members, proof)
                bounded.depth = min(2 * bounded.depth, self.limit)


class DeepeningOracle(Oracle):
    """Only a minimal set with no short trace goes to the certifier.

    Either that is a core, or it has a longer trace and the probe is deepened.
    """

    def _search(self, members: Sequence[int]) -> Answer:
        return self._settle(members)

    def _attempts(
        self, members: Sequence[int], known: TooShort | None = None
    ) -> Iterator[Answer | None]:
        bounded = self.bounded
        while not (traces := self.evidence.satisfying(members)):
            candidate = yield from self._candidate(members)
            if candidate is None:
                continue
            for answer in self._proofs(candidate):
                if isinstance(answer, set):
                    yield self._members(candidate, answer)
                    return
                if isinstance(answer, Witness):
                    self._record(candidate, answer)
                    # The certifier's traces are often far longer than needed.
                    bounded.depth = max(bounded.depth, min(answer.length, 2 * bounded.depth))
                    break
                yield None
        yield traces.bit_length() - 1

    def _candidate(self, members: Sequence[int]) -> Generator[None, None, list[int] | None]:
        """A minimal subset with no short trace. `None` if a trace of them all is now known."""
        suspects, asked = list(members), list(members)
        conflicts = tuning.FIRST_PROBE_CONFLICTS
        while True:
            found = self.bounded.ask_probe(asked, conflicts, self.budget)
            if found is None:
                conflicts = min(2 * conflicts, tuning.MAX_PROBE_CONFLICTS)
                yield None
                continue
            if isinstance(found, Found):
                self._record(asked, *found)
            else:
                suspects = found.members
            if self.evidence.satisfying(members):
                return None
            proofs = self.evidence.critical(suspects)
            if all(proofs) or self.evidence.satisfying(suspects):
                return suspects
            order = sorted(range(len(suspects)), key=lambda index: not proofs[index])
            asked = [suspects[index] for index in order[:-1]]
