"""Looks for one sequence of inputs that blocks the system, whatever it does and foresees.

This is the subset construction: after some inputs, all the states that the system may be in.
The game says how soon at best each can be lost, so the search is A*, and nearly always goes
straight to a shortest sequence. It also ends, since it skips a set of states if one that is no
better for the system was seen (De Wulf, Doyen, Henzinger and Raskin, "Antichains", 2006).
"""

from __future__ import annotations

from collections.abc import Container
from dataclasses import dataclass
from functools import cached_property

from ltlf_ls.analysis.dead_ends.diagrams import Diagram, Substitution, every, some
from ltlf_ls.analysis.dead_ends.game import Game
from ltlf_ls.analysis.facts import Members
from ltlf_ls.logic.formula import Formula

Word = tuple[frozenset[Formula], ...]
"""The atoms that are true at each step."""


@dataclass(eq=False)
class _Node:
    word: Word
    sets: Diagram
    """The sets of conjuncts that this node speaks of."""
    states: Diagram
    """For each set, the states from which the system has a trace."""
    environments: Diagram
    """For each set, the assumptions' states. The next inputs must be allowed in all of them."""
    pending: Diagram
    """The sets and next inputs that no other node covers yet."""


class Explorer:
    def __init__(self, game: Game) -> None:
        self.steps = 0
        """No word this short blocks any of the sets that `shortest` was given."""
        self._game = game
        self._arena = game.arena
        self._nodes: list[_Node] = []

    def shortest(self, sets: Diagram) -> tuple[Members, Word] | None:
        """A word that blocks one of the sets, and that set. None proves that there is none."""
        game, arena = self._game, self._arena
        if (steps := game.rounds_to_lose(sets)) is None:
            return None
        self.steps = steps - 1
        members = arena.least(sets & game.losses[self.steps])
        if word := self.straight(members):
            return members, word
        self._nodes = [self._root(sets)]
        while not (found := self._block(self.steps + 1)):
            self.steps += 1
            game.deepen()
            if game.solved and not any(self._threats(node, None) for node in self._nodes):
                return None
        return found

    def blocks(self, word: Word, members: Container[int]) -> bool:
        """Whether the word, or a start of it, is allowed throughout and blocks these members."""
        arena, node = self._arena, self._root(self._arena.exactly(members))
        for true in word:
            move = arena.diagrams.cube(arena.input_atoms, true)
            if (move & self._forced(node, self._game.trap(1))).satisfiable():
                return True
            if not (move & self._forced(node, arena.pressing)).satisfiable():
                break
            node.states, node.environments = self._after(node, move, arena.atoms)
        return False

    def beliefs(self) -> list[tuple[Diagram, Diagram]]:
        """Once `shortest` has found nothing: some sets, and the states that they may be in.

        Any other inputs leave the system better off, or in a state from which it wins the game.
        """
        return [(node.sets, node.states) for node in self._nodes]

    def _root(self, sets: Diagram) -> _Node:
        arena = self._arena
        return _Node((), sets, sets & arena.system.start, sets & arena.environment.start, sets)

    def straight(self, members: Members) -> Word | None:
        """The game's own moves, as long as one suits all the states that the system may be in."""
        arena, node, word = self._arena, self._root(self._arena.exactly(members)), []
        for left in range(self._game.rounds_to_lose(node.sets) or 0, 0, -1):
            if not (moves := self._forced(node, self._game.trap(left))).satisfiable():
                return None
            true, move = arena.pick(moves, arena.input_atoms)
            word.append(true)
            node.states, node.environments = self._after(node, move, arena.atoms)
        return tuple(word)

    def _block(self, steps: int) -> tuple[Members, Word] | None:
        arena, stack = self._arena, list(self._nodes)
        while stack:
            arena.diagrams.budget.check()
            node = stack[-1]
            left = steps - len(node.word)
            if (moves := self._threats(node, left)) is None:
                stack.pop()
                continue
            true, move = arena.pick(moves, arena.input_atoms)
            if left == 1:
                return arena.least(some(move, moves, arena.inputs)), (*node.word, true)
            if child := self._follow(node, (*node.word, true), move, moves):
                self._nodes.append(child)
                stack.append(child)
        return None

    def _threats(self, node: _Node, steps: int | None) -> Diagram | None:
        """The sets and inputs that may block the system within so many steps, or at all."""
        if not node.pending.satisfiable():
            return None
        trap = self._game.trap(steps or len(self._game.answers) + 1)
        moves = node.pending & self._forced(node, trap)
        return moves if moves.satisfiable() else None

    def _forced(self, node: _Node, outcome: Diagram) -> Diagram:
        """The sets and allowed inputs that have that outcome in all of the node's states."""
        arena = self._arena
        allowed = every(node.environments, arena.allowed, arena.environment.latches)
        return node.sets & allowed & every(node.states, outcome, arena.system.latches)

    def _after(self, node: _Node, moves: Diagram, forgotten: Diagram) -> tuple[Diagram, Diagram]:
        arena = self._arena
        steps = node.states & moves & arena.system.viable
        states = arena.system.after(steps, forgotten) & arena.system.live
        return states, arena.environment.after(steps, forgotten & arena.system.latches)

    def _follow(self, node: _Node, word: Word, move: Diagram, moves: Diagram) -> _Node | None:
        """The node after `move`, unless it is covered. It covers those `moves` that are milder."""
        arena, latches = self._arena, self._arena.system.latches
        all_states, all_environments = self._after(node, moves, arena.outputs)
        sets, states, environments = (
            some(move, diagram, arena.inputs) for diagram in (moves, all_states, all_environments)
        )
        milder = every(states, self._or_worse(all_states), latches)
        node.pending &= ~(sets & moves & milder & every(environments, all_environments, latches))

        beaten = self._or_worse(states)
        for old in self._nodes:
            if len(old.word) <= len(word) and (old.sets & sets).satisfiable():
                arena.diagrams.budget.check()
                freer = every(old.environments, environments, latches)
                sets &= ~(old.sets & freer & every(old.states, beaten, latches))
        return _Node(word, sets, states & sets, environments, sets) if sets.satisfiable() else None

    def _or_worse(self, states: Diagram) -> Diagram:
        """With the states that owe more than one of these."""
        more, debts, unpriming = self._owing_more
        return self._arena.diagrams.kept(some(states, more, debts).substitute(unpriming))

    @cached_property
    def _owing_more(self) -> tuple[Diagram, Diagram, Substitution]:
        diagrams, monitor = self._arena.diagrams, self._arena.demanded
        more = [diagrams.of(v).imp(diagrams.primed(v)) for v in monitor.latches.values()]
        for counter in monitor.counters.values():
            older, running = diagrams.true, diagrams.false
            for bit in counter.bits:
                old, new = diagrams.of(bit), diagrams.primed(bit)
                older = old.equiv(new).ite(older, old if counter.newest else new)
                running |= new
            more.append(diagrams.of(counter.running).imp(running & older))
        return (
            diagrams.all_of(more),
            diagrams.cube(monitor.debts),
            diagrams.unpriming(monitor.debts),
        )
