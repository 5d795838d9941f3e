"""From a set that has no trace to a minimal one."""

from __future__ import annotations

from ltlf_ls.engine import tuning
from ltlf_ls.engine.cores.rotation import Rotation
from ltlf_ls.engine.encoding.bits import mask_of
from ltlf_ls.engine.oracle import Oracle


class Shrinker:
    def __init__(self, oracle: Oracle) -> None:
        self._oracle = oracle
        self._rotate = oracle.stopwatch.timed("model rotation", Rotation(oracle).spread, bool)

    def shrink(self, core: list[int]) -> list[int]:
        """Try the set without each member that no known trace proves critical."""
        oracle = self._oracle
        while True:
            proofs = oracle.evidence.critical(core)
            unproved = [member for member, proof in zip(core, proofs, strict=True) if not proof]
            if not unproved:
                return core
            doubted = set(unproved[:-1])
            # Blame falls on early assumptions, so those that must stay go first.
            rest = [member for member, proof in zip(core, proofs, strict=True) if proof]
            answer = oracle.decide(rest + unproved[:-1])
            if isinstance(answer, list):
                core = answer
            elif len(doubted) >= tuning.ROTATE_FROM:
                self._rotate(answer, mask_of(core), doubted)
