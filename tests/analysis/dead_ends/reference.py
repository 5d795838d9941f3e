"""Dead ends by their definition, with no solver. For small Boolean problems only."""

from collections import defaultdict
from functools import cache
from itertools import combinations, product

from ltlf_ls.logic.formula import Op, atom_names, subformulas
from ltlf_ls.logic.sugar import desugar
from tests.oracle import BOOLEAN, FUTURE, PAST, SHIFTS

TEMPORAL = FUTURE | PAST


class Reference:
    """An automaton with every trace as a path. A state lies between two steps, and holds what the
    temporal operators on either side see of the other. It is built backwards from the end."""

    def __init__(self, problem):
        self._problem = problem
        self._roots = [desugar(formula) for formula in problem.conjuncts]
        self._nodes = list(subformulas(self._roots))
        self._future = [node for node in self._nodes if node.op in FUTURE]
        self._past = [node for node in self._nodes if node.op in PAST]
        names = atom_names(self._roots)
        self._letters = [set(c) for n in range(len(names) + 1) for c in combinations(names, n)]
        self._inputs = {frozenset(letter & problem.inputs) for letter in self._letters}
        self._edges, self._starts = defaultdict(set), set()
        """A state before the first step is just the set of conjuncts that the trace satisfies."""
        self._after, steps_before = cache(self._after), cache(self._steps_before)
        first = tuple(PAST[node.op][0] for node in self._past)
        states = [None]
        for state in states:
            for letter, before, passed_on, satisfied in steps_before(state and state[0]):
                if state is None or state[1] == passed_on:
                    states += [] if before in self._edges else [before]
                    self._edges[before].add((letter, state))
                    if before[1] == first:
                        self._starts.add(satisfied)
                        self._edges[satisfied].add((letter, state))

    def _steps_before(self, ahead):
        is_last, steps = ahead is None, []
        ahead = tuple(FUTURE[node.op][0] for node in self._future) if is_last else ahead
        memories = product((False, True), repeat=len(self._past))
        for letter, memory in product(self._letters, memories):
            beside = dict(zip(self._future + self._past, ahead + memory, strict=True))
            value = {}
            for node in self._nodes:
                args = [value[arg] for arg in node.args]
                if node.op in BOOLEAN:
                    value[node] = BOOLEAN[node.op](args)
                elif node in beside:
                    value[node] = TEMPORAL[node.op][1](args[0], args[-1], beside[node])
                else:
                    value[node] = is_last if node.op is Op.LAST else node.name in letter
            seen_back, seen_ahead = (
                tuple(value[node.args[0] if node.op in SHIFTS else node] for node in nodes)
                for nodes in (self._future, self._past)
            )
            satisfied = frozenset(i for i, root in enumerate(self._roots) if value[root])
            inputs = frozenset(letter & self._problem.inputs)
            steps.append((inputs, (seen_back, memory), seen_ahead, satisfied))
        return steps

    def _start(self, members):
        wanted = self._problem.fixed.union(members)
        return frozenset(satisfied for satisfied in self._starts if wanted <= satisfied)

    def _after(self, states, letters):
        edges = (edge for state in states for edge in self._edges.get(state, ()))
        return frozenset(target for letter, target in edges if letter in letters)

    def answers(self, members, inputs):
        """Whether the members and the fixed conjuncts have a trace with those inputs."""
        states = self._start(members)
        for values in inputs:
            fitting = [i for i in self._inputs if all((n in i) == v for n, v in values.items())]
            states = self._after(states, frozenset(fitting))
        return bool(states)

    def steps_to_block(self, members):
        """The fewest, or None if no inputs ever do."""
        layer, seen, steps = {(self._start(()), self._start(members))}, set(), 0
        while layer:
            seen |= layer
            steps += 1
            moves = [frozenset([letter]) for letter in self._inputs]
            pairs = {(self._after(a, m), self._after(b, m)) for a, b in layer for m in moves}
            if any(allowed and not answered for allowed, answered in pairs):
                return steps
            layer = {pair for pair in pairs if pair[0]} - seen
        return None

    def dead_ends(self):
        """Each set that contains no other, with its fewest steps."""
        free = [i for i in range(len(self._roots)) if i not in self._problem.fixed]
        found = {}
        for members in (c for size in range(len(free)) for c in combinations(free, size + 1)):
            is_new = not any(set(old) <= set(members) for old in found)
            if is_new and (steps := self.steps_to_block(members)):
                found[members] = steps
        return found
