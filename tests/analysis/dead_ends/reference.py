"""Dead ends and the game by their definitions, with no solver. For small Boolean problems only."""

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
        self._letters = [
            frozenset(c) for n in range(len(names) + 1) for c in combinations(names, n)
        ]
        self._inputs = defaultdict(list)
        for letter in self._letters:
            self._inputs[letter & problem.inputs].append(letter)
        self._edges, self._starts = defaultdict(set), set()
        """A state before the first step is just the set of conjuncts that the trace satisfies."""
        self._after, steps_before = cache(self._after), cache(self._steps_before)
        self.moves = cache(self.moves)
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
            steps.append((letter, (seen_back, memory), seen_ahead, satisfied))
        return steps

    def _start(self, members, fixed=True):
        wanted = self._problem.fixed.union(members) if fixed else set(members)
        return frozenset(satisfied for satisfied in self._starts if wanted <= satisfied)

    def _after(self, states, letters):
        edges = (edge for state in states for edge in self._edges.get(state, ()))
        return frozenset(target for letter, target in edges if letter in letters)

    def answers(self, members, inputs, fixed=True):
        """Whether the members and the fixed conjuncts have a trace with those inputs."""
        states = self._start(members, fixed)
        for values in inputs:
            fitting = [i for i in self._letters if all((n in i) == v for n, v in values.items())]
            states = self._after(states, frozenset(fitting))
        return bool(states)

    def completes(self, members, run, without=False):
        """Whether some trace of the members and the fixed conjuncts starts with that run.

        A run says nothing of the names that only unrelated assumptions have. `without` leaves
        the members out of the trace.
        """
        shown = set(atom_names([self._roots[member] for member in members]))
        assumed = [set(atom_names([self._roots[index]])) for index in self._problem.fixed]
        for _ in assumed:
            shown = shown.union(*[names for names in assumed if names & shown])
        states = self._start(() if without else members)
        for step in run:
            fitting = [letter for letter in self._letters if letter & shown == step & shown]
            states = self._after(states, frozenset(fitting))
        return bool(states)

    def is_stuck(self, members, run):
        """Whether no trace starts with exactly that run."""
        states = self._start(members)
        for step in run:
            states = self._after(states, frozenset([step & self._letters[-1]]))
        return not states

    def position(self, members):
        """The game's first: where the assumptions may be, alone and with the members."""
        return self._start(()), self._start(members)

    def moves(self, position):
        """For each input that is allowed, the system's answers and the positions they lead to."""
        found = {}
        for inputs, letters in self._inputs.items():
            after = {
                x: tuple(self._after(own, frozenset([x])) for own in position) for x in letters
            }
            if any(allowed for allowed, _ in after.values()):
                found[inputs] = {letter: pair for letter, pair in after.items() if pair[1]}
        return found

    def steps_to_block(self, members):
        """The fewest, or None if no inputs ever do."""
        layer, seen, steps = {frozenset([self.position(members)])}, set(), 0
        while layer:
            seen |= layer
            steps += 1
            layer = {
                frozenset(after for own in belief for after in self.moves(own)[inputs].values())
                for belief in layer
                for inputs in self._inputs
                if all(inputs in self.moves(own) for own in belief)
            } - seen
            if frozenset() in layer:
                return steps
        return None

    def loss(self, members, promises):
        """Why the system loses the game, or None.

        `promises` has a deterministic Büchi automaton for each conjunct that makes one: a function
        from a state, at first None, and a letter to the next state and whether that step accepts.
        """
        if not self._wins(members, [], []):
            return "foresight"
        assumed = [promises[i] for i in self._problem.fixed if i in promises]
        promised = [promises[i] for i in members if i in promises]
        return "starved" if promised and not self._wins(members, assumed, promised) else None

    def _wins(self, members, assumed, promised):
        """As a parity game, in which each side waits for its automata to accept in turn."""

        def watched(automata, memory, letter):
            turn, states = memory
            steps = [step(state, letter) for step, state in zip(automata, states, strict=True)]
            while turn < len(steps) and steps[turn][1]:
                turn += 1
            done = turn == len(steps)
            return (0 if done else turn, tuple(state for state, _ in steps)), done

        memories = [(0, (None,) * len(own)) for own in (assumed, promised)]
        start = ("environment", 0, self.position(members), *memories)
        edges, nodes = {"won": ["won"], "lost": ["lost"]}, [start]
        for node in nodes:
            if node in edges:
                continue
            player, _, position, theirs, ours, *inputs = node
            if player == "environment":
                edges[node] = [("system", 0, *node[2:], i) for i in self.moves(position)] or ["won"]
            else:
                edges[node] = []
                for letter, after in self.moves(position)[inputs[0]].items():
                    (a, fair), (b, kept) = (
                        watched(assumed, theirs, letter),
                        watched(promised, ours, letter),
                    )
                    edges[node].append(("environment", 2 if kept else int(fair), after, a, b))
                edges[node] = edges[node] or ["lost"]
            nodes += edges[node]
        priorities = {node: {"won": 2, "lost": 1}.get(node, node[1]) for node in edges}
        return start in _zielonka(set(edges), edges, priorities)[0]

    def minimal_sets(self, test):
        """Each set that passes the test and contains no other, with the result."""
        free = [i for i in range(len(self._roots)) if i not in self._problem.fixed]
        found = {}
        for members in (c for size in range(len(free)) for c in combinations(free, size + 1)):
            is_new = not any(set(old) <= set(members) for old in found)
            if is_new and (result := test(members)):
                found[members] = result
        return found

    def dead_ends(self):
        return self.minimal_sets(self.steps_to_block)


def _zielonka(nodes, edges, priorities):
    """The nodes that the system wins, with even priorities, and those that the environment wins."""
    if not nodes:
        return [set(), set()]

    def attractor(player, target):
        found, size = set(target), None
        while size != (size := len(found)):
            for node in nodes - found:
                pulls = any if (node[0] == "environment") == player else all
                if pulls(after in found for after in edges[node] if after in nodes):
                    found.add(node)
        return found

    top = max(priorities[node] for node in nodes)
    player = top % 2
    best = attractor(player, [node for node in nodes if priorities[node] == top])
    theirs = _zielonka(nodes - best, edges, priorities)[1 - player]
    if not theirs:
        return [set(), nodes] if player else [nodes, set()]
    theirs = attractor(1 - player, theirs)
    regions = _zielonka(nodes - theirs, edges, priorities)
    regions[1 - player] |= theirs
    return regions
