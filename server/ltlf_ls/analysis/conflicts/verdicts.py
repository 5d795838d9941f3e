"""Whether an edit mends the whole problem. Overlapping cores lead to the same edits."""

from __future__ import annotations

from collections.abc import Container, Iterator, Sequence

from ltlf_ls.analysis.facts import Changed, LateVerdict, Members
from ltlf_ls.analysis.prover import Prover
from ltlf_ls.engine.protocol import Problem
from ltlf_ls.logic.formula import Formula


class Verdicts:
    """`cores` are all that are known. The `goals` are assumed."""

    def __init__(self, problem: Problem, cores: Sequence[Members], goals: list[Formula]) -> None:
        self._problem = problem
        self._cores = cores
        self._goals = goals
        self._known: dict[Changed, bool | None] = {}

    def could_mend(self, members: Container[int]) -> bool:
        """Whether an edit to those conjuncts touches every known core, or what they all assume."""
        fixed = self._problem.fixed
        return any(index in members for index in fixed) or all(
            any(member in members for member in core) for core in self._cores
        )

    def of(self, prover: Prover, changed: Changed) -> bool | None:
        """None if it was not decided in time. Only `late` then asks again."""
        if changed not in self._known:
            self._known[changed] = None
            with prover.portion(0.5):
                self._known[changed] = self._decide(prover, changed)
        return self._known[changed]

    def put_off(self, changed: Changed) -> bool | None:
        """As `of`, without asking a solver."""
        return self._known.setdefault(changed, None if self.could_mend(dict(changed)) else False)

    def late(self, prover: Prover) -> Iterator[LateVerdict]:
        for changed, known in self._known.items():
            if known is None:
                with prover.portion(0.5):
                    yield LateVerdict(changed, self._decide(prover, changed))

    def _decide(self, prover: Prover, changed: Changed) -> bool:
        formulas = dict(enumerate(self._problem.conjuncts)) | dict(changed)
        return self.could_mend(dict(changed)) and prover.possible(
            [*formulas.values(), *self._goals]
        )
