"""Decides whether a cube has a trace, from its first step on, and keeps what it proves.

A lemma says that some formulas have no trace together. That is a fact about the formulas,
so it serves every later query and survives every edit.
"""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Iterable, Iterator
from itertools import chain

from ltlf_ls.engine import tuning
from ltlf_ls.engine.budget import Budget
from ltlf_ls.engine.certifier.endings import Endings
from ltlf_ls.engine.certifier.frames import Frames
from ltlf_ls.engine.certifier.occurrences import Occurrences
from ltlf_ls.engine.certifier.orderings import Orderings
from ltlf_ls.engine.certifier.search import Proof, Search
from ltlf_ls.engine.certifier.step import Cube, OutOfEffort, Step
from ltlf_ls.engine.encoding.graph import Graph
from ltlf_ls.engine.encoding.witness import Witness

Answer = Witness | set[int]
"""A trace, or the literals to blame for there being none."""


class Forward:
    def __init__(self, graph: Graph, exclusive: bool) -> None:
        self.graph = graph
        self.exclusive = exclusive
        self.calls = 0
        self._endings = Endings(graph, exclusive)
        self._lemmas: deque[Cube] = deque(maxlen=tuning.MAX_LEMMAS)
        self._occurrences = Occurrences(graph)
        self._orderings = Orderings(graph)
        self._step = Step(graph, exclusive)
        # Whichever worked last is tried first.
        self._quick = [Forward._last_step, Forward._first_step]
        # Whichever settled the last hard question gets most of the effort.
        self._leader: type[Search | Frames] = Search
        self._waiting: defaultdict[int, list[Cube]] = defaultdict(list)

    def refute(self, literals: Cube, budget: Budget) -> set[int] | None:
        """Try the cheap proofs only: the first step with the lemmas, and the last step."""
        for method in self._quick:
            self.calls += 1
            try:
                core = method(self, literals, budget)
            except OutOfEffort:
                continue
            if core is not None:
                if method is not self._quick[0]:
                    self._quick.reverse()
                return core
        return None

    def attempts(self, literals: Cube, budget: Budget) -> Iterator[Answer | None]:
        """Work on `literals` in rounds of growing effort. `None` means "not yet"."""
        step = self._prepare(literals, budget)
        cube = list(dict.fromkeys(literals))
        search = Search(step, cube)
        methods: list[Search | Frames] = [search, Frames(step, cube)]
        effort = tuning.FIRST_EFFORT
        try:
            while True:
                for method in methods:
                    leader = Frames if search.wandering else self._leader
                    leads = isinstance(method, leader) or effort == tuning.FIRST_EFFORT
                    share = effort if leads else effort // tuning.LEADER_FACTOR
                    step.effort, spent = share, step.spent
                    try:
                        result = method.run()
                    except OutOfEffort:
                        result = None
                    self.calls += step.spent - spent
                    if result is None:
                        yield None
                        continue
                    if effort > tuning.FIRST_EFFORT:
                        self._leader = type(method)
                    if isinstance(result, Proof):
                        self.learn(result.lemmas)
                        yield set(result.core)
                    else:
                        yield result
                    return
                effort *= 2
        finally:
            for method in methods:
                method.close()

    def learn(self, dead: list[Cube]) -> None:
        self._lemmas += dead
        self._install(dead)

    def _last_step(self, literals: Cube, budget: Budget) -> set[int] | None:
        return self._endings.clash(literals, budget)

    def _first_step(self, literals: Cube, budget: Budget) -> set[int] | None:
        step = self._prepare(literals, budget)
        return None if step.solve(literals) else set(step.blamed(literals))

    def _restart(self) -> None:
        """A fresh solver holds only what later queries use, and none of the spent switches."""
        self._step = Step(self.graph, self.exclusive)
        self._occurrences = Occurrences(self.graph)
        self._orderings = Orderings(self.graph)
        self._waiting.clear()
        self._install(self._lemmas)

    def _prepare(self, literals: Cube, budget: Budget) -> Step:
        if self._step.switches > 1000 + len(self._step.now) // 2:
            self._restart()
        step = self._step
        step.budget, step.effort = budget, 1
        if not all(map(step.now.__contains__, literals)):
            evident = list(self._occurrences.lemmas(literals))
            for node in step.load(chain(literals, *evident)):
                self._install(self._waiting.pop(node, ()))
            self._install(chain(evident, self._orderings.lemmas(literals)))
        return step

    def _install(self, lemmas: Iterable[Cube]) -> None:
        """A lemma waits until all its nodes are in the solver."""
        loaded = self._step.now
        for lemma in lemmas:
            missing = [abs(literal) for literal in lemma if literal not in loaded]
            if missing:
                self._waiting[max(missing)].append(lemma)
            else:
                self._step.forbid(lemma)
