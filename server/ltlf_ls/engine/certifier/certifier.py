"""Decides whether a set of conjuncts has a trace, of any length.

`forward.py` alone is complete. But with past operators, one of a question and its mirror image
is often easy and the other exponential, so both are worked on in turns. The two sides of a
disjunction may need different directions, and are then taken as separate cases.
"""

from __future__ import annotations

from collections.abc import Iterator

from ltlf_ls.engine import tuning
from ltlf_ls.engine.budget import Budget
from ltlf_ls.engine.certifier.forward import Forward
from ltlf_ls.engine.certifier.mirror import Mirror
from ltlf_ls.engine.certifier.step import Cube
from ltlf_ls.engine.encoding.graph import AND, ATOM, Graph
from ltlf_ls.engine.encoding.witness import Witness

Answer = Witness | set[int]
"""A trace, or the literals to blame for there being none."""


class _Attempt:
    def __init__(self, rounds: Iterator[Answer | None]) -> None:
        self.rounds = rounds
        self.answer: Answer | None = None


class Certifier:
    """Its literals are those that `Translator.translate` gives."""

    def __init__(self, graph: Graph, exclusive: bool) -> None:
        self.graph = graph
        self.exclusive = exclusive
        self._forward = Forward(graph, exclusive)
        self._backward = Forward(graph, exclusive)
        self._mirror = Mirror(graph)
        self._recent: dict[tuple[frozenset[int], Budget], _Attempt] = {}

    @property
    def calls(self) -> int:
        return self._forward.calls + self._backward.calls

    def refute(self, literals: Cube, budget: Budget) -> set[int] | None:
        """Try the cheap proofs only: the first step with the lemmas, and the last step."""
        core = self._forward.refute(self._starts(literals), budget)
        return None if core is None else self._blamed(literals, core)

    def attempts(self, literals: Cube, budget: Budget) -> Iterator[Answer | None]:
        """Work on `literals` in rounds of growing effort. `None` means "not yet"."""
        cube = self._starts(literals)
        past = any(map(self.graph.starts.__contains__, literals))
        if past or self._horizon(cube) >= tuning.LONG_DELAY:
            rounds = self._resumed(cube, past, budget)
        else:
            rounds = self._forward.attempts(cube, budget)
        for answer in rounds:
            yield self._blamed(literals, answer) if isinstance(answer, set) else answer

    def decide(self, literals: Cube, budget: Budget) -> Answer:
        core = self.refute(literals, budget)
        if core is not None:
            return core
        return next(answer for answer in self.attempts(literals, budget) if answer is not None)

    def _starts(self, literals: Cube) -> Cube:
        starts = self.graph.starts
        return [starts.get(literal, literal) for literal in literals] if starts else literals

    def _blamed(self, literals: Cube, core: set[int]) -> set[int]:
        starts = self.graph.starts
        return {root for root in literals if starts.get(root, root) in core} if starts else core

    def _horizon(self, cube: Cube) -> int:
        return max(map(self.graph.horizon, cube), default=0)

    def _looks_far_back(self, cube: Cube) -> bool:
        return len(self.graph.memories_under(cube)) >= tuning.LONG_DELAY

    def _resumed(self, cube: Cube, past: bool, budget: Budget) -> Iterator[Answer | None]:
        """Even a first round is costly here, so a question that comes again is carried on."""
        key = frozenset(cube), budget
        attempt = self._recent.pop(key, None) or _Attempt(self._rounds(cube, past, budget))
        self._recent[key] = attempt
        if len(self._recent) > tuning.RESUMABLE_ATTEMPTS:
            del self._recent[next(iter(self._recent))]
        while attempt.answer is None:
            budget.check()
            attempt.answer = next(attempt.rounds)
            if attempt.answer is None:
                yield None
        yield attempt.answer

    def _rounds(self, cube: Cube, past: bool, budget: Budget) -> Iterator[Answer | None]:
        if constant := self._constant_trace(cube):
            return iter([constant])
        return self._by_cases(cube, budget) if past else self._forward.attempts(cube, budget)

    def _constant_trace(self, cube: Cube) -> Witness | None:
        """One that outlasts a long delay, which a search would go through step by step."""
        graph, length = self.graph, 1 + self._horizon(cube)
        if length <= tuning.LONG_DELAY:
            return None
        cone = graph.cone_with_past(cube)
        for steps in (0,) if self.exclusive else (0, (1 << length) - 1):
            atoms = {node: steps for node in cone if graph.kinds[node] == ATOM}
            witness = Witness(length, atoms).remembering(graph, cube)
            if not witness.violated(graph, cone, cube):
                return witness
        return None

    def _by_cases(self, cube: Cube, budget: Budget) -> Iterator[Answer | None]:
        """The cases take turns too, since a hard one must not hide a trace of another."""
        split, options = self._disjunction(cube)
        cases = [self._both_ways([*cube, option], budget) for option in options]
        cases = cases or [self._both_ways(cube, budget)]
        core = {split} if options else set()
        while cases:
            for case in list(cases):
                answer = next(case)
                if isinstance(answer, Witness):
                    yield answer
                    return
                if answer is not None:
                    cases.remove(case)
                    core |= answer.intersection(cube)
                    if answer.issubset(cube):
                        core, cases = answer, []
                        break
            if cases:
                yield None
        self._forward.learn([sorted(core)])
        yield core

    def _disjunction(self, cube: Cube) -> tuple[int, list[int]]:
        """A member of `cube` that offers a few choices about the far past, and those choices."""
        graph = self.graph
        for member in cube:
            parts = [member]
            for part in parts:
                args = graph.args[abs(part)] if graph.kinds[abs(part)] == AND else ()
                if part > 0:
                    parts += args
                elif 0 < len(args) <= tuning.MAX_CASES and self._looks_far_back([part]):
                    return member, [-arg for arg in args]
        return 0, []

    def _both_ways(self, cube: Cube, budget: Budget) -> Iterator[Answer | None]:
        ways = [self._forward.attempts(cube, budget), self._backwards(cube, budget)]
        if self._looks_far_back(cube):
            ways.reverse()
        spent = [0, 0]
        while True:
            turn, before = spent.index(min(spent)), self.calls
            answer = next(ways[turn])
            spent[turn] += self.calls - before
            yield answer

    def _backwards(self, cube: Cube, budget: Budget) -> Iterator[Answer | None]:
        images = {}
        for literal in cube:
            budget.check()
            images[literal] = self._mirror.start(literal)
        for answer in self._backward.attempts(list(images.values()), budget):
            if isinstance(answer, Witness):
                yield answer.reversed().remembering(self.graph, cube)
            elif answer is None:
                yield None
            else:
                yield {literal for literal in cube if images[literal] in answer}
