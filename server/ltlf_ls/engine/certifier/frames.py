"""IC3 (Bradley, 2011) over cubes of obligations.

Frame i holds cubes known to have no trace of at most i steps. When every lemma of some
frame also belongs to the next, those from there up hold for every length.
"""

from __future__ import annotations

from ltlf_ls.engine import tuning
from ltlf_ls.engine.certifier.search import Proof
from ltlf_ls.engine.certifier.step import LAST, Cube, Step
from ltlf_ls.engine.encoding.witness import Witness


class Frames:
    def __init__(self, step: Step, root: Cube) -> None:
        self._step = step
        self._root = root
        self._memories = step.graph.memories_under(root)
        self._frames: list[list[frozenset[int]]] = [[]]
        # Frame 0 allows no next step at all.
        self._switches = [LAST]
        self._path: list[tuple[list[int], Cube]] = []
        self._pushing = 0

    def run(self) -> Witness | Proof:
        """May be called again after `OutOfEffort`."""
        while True:
            if not self._path and self._pushing + 1 >= len(self._frames):
                self._open_frame()
            if witness := self._block():
                return witness
            if proof := self._push():
                return proof

    def close(self) -> None:
        self._step.retire(self._switches[1:])

    def _open_frame(self) -> None:
        switch = self._step.switch()
        if len(self._switches) > 1:
            self._step.add([-self._switches[-1], switch])
        self._switches.append(switch)
        self._frames.append([])
        self._path.append(([], self._root))
        self._pushing = 1

    def _block(self) -> Witness | None:
        """Show that the root has no trace as long as the top frame, or find one."""
        step, path = self._step, self._path
        while path:
            cube = path[-1][1]
            level = len(self._frames) - len(path)
            if step.solve(cube, self._switches[level - 1]):
                atoms, owed = step.successor(cube, self._memories)
                if owed is None:
                    return Witness.of([arrival for arrival, _ in path[1:]] + [atoms])
                path.append((atoms, owed))
            else:
                self._learn(self._minimise(step.blamed(cube), level), level)
                path.pop()
        return None

    def _minimise(self, cube: list[int], level: int) -> list[int]:
        step = self._step
        if len(cube) <= tuning.MINIMISE_UP_TO:
            # Atoms go first: a lemma about lasting obligations is likelier to be inductive.
            for literal in sorted(cube, key=abs):
                rest = [other for other in cube if other != literal]
                if len(rest) < len(cube) and not step.solve(rest, self._switches[level - 1]):
                    cube = step.blamed(rest)
        return cube

    def _learn(self, cube: Cube, level: int) -> None:
        lemma = frozenset(cube)
        for frame in self._frames[1 : level + 1]:
            frame[:] = [other for other in frame if not lemma <= other]
        self._frames[level].append(lemma)
        self._step.forbid_next(cube, self._switches[level])

    def _push(self) -> Proof | None:
        step, frames = self._step, self._frames
        while self._pushing + 1 < len(frames):
            level = self._pushing
            for lemma in list(frames[level]):
                cube = list(lemma)
                if lemma in frames[level] and not step.solve(cube, self._switches[level]):
                    self._learn(step.blamed(cube), level + 1)
            if not frames[level]:
                lemmas: list[Cube] = [list(cube) for frame in frames[level:] for cube in frame]
                root = set(self._root)
                return Proof(min(filter(root.issuperset, lemmas), key=len), lemmas)
            self._pushing += 1
        return None
