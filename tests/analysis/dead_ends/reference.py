"""Dead ends by their definition, with no solver. For small Boolean problems only."""

from functools import cache
from itertools import combinations, product

from ltlf_ls.logic.formula import Op, atom_names, subformulas
from ltlf_ls.logic.sugar import desugar
from tests.oracle import BOOLEAN, FUTURE, PAST, SHIFTS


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
        self._edges, self._starts = {}, set()
        self._after = cache(self._after)
        first = tuple(PAST[node.op][0] for node in self._past)
        states, seen = [None], set()
        for state in states:
            for letter, before, satisfied in self._steps_before(state):
                self._edges.setdefault(before, set()).add(
                    (frozenset(letter & problem.inputs), state)
                )
                if before[1] == first:
                    self._starts.add((before, satisfied))
                if before not in seen:
                    seen.add(before)
                    states.append(before)

    def _steps_before(self, state):
        off_the_end = tuple(FUTURE[node.op][0] for node in self._future)
        ahead = state[0] if state else off_the_end
        memories = product((False, True), repeat=len(self._past))
        for letter, memory in product(self._letters, memories):
            beside = dict(zip(self._future + self._past, ahead + memory, strict=True))
            value = {}
            for node in self._nodes:
                args = [value[arg] for arg in node.args]
                if node.op in BOOLEAN:
                    value[node] = BOOLEAN[node.op](args)
                elif node in beside:
                    value[node] = (FUTURE | PAST)[node.op][1](args[0], args[-1], beside[node])
                else:
                    value[node] = state is None if node.op is Op.LAST else node.name in letter
            seen_back, seen_ahead = (
                tuple(value[node.args[0] if node.op in SHIFTS else node] for node in nodes)
                for nodes in (self._future, self._past)
            )
            if state is None or state[1] == seen_ahead:
                satisfied = frozenset(i for i, root in enumerate(self._roots) if value[root])
                yield letter, (seen_back, memory, satisfied), satisfied

    def _start(self, members):
        wanted = self._problem.fixed.union(members)
        return frozenset(state for state, satisfied in self._starts if wanted <= satisfied)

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
