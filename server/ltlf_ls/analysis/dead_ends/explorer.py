"""Looks for one sequence of inputs that blocks the system, whatever it does and foresees.

This is the subset construction: after some inputs, all the states that the system may be in.
The game says how soon at best each can be lost, so the search is A*, and nearly always goes
straight to a shortest sequence. It also ends, since it skips a set of states if one that is no
better for the system was seen (De Wulf, Doyen, Henzinger and Raskin, "Antichains", 2006).
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from ltlf_ls.analysis.dead_ends.diagrams import Diagram, every, some
from ltlf_ls.analysis.dead_ends.game import Game
from ltlf_ls.logic.formula import Formula

Word = tuple[frozenset[Formula], ...]
"""The atoms that the environment makes true at each step."""


@dataclass(eq=False)
class Node:
    word: Word
    sets: Diagram
    """The sets of conjuncts that this node speaks of."""
    environment: Diagram
    """Its one state."""
    states: Diagram
    """The system's, for each set."""
    pending: Diagram
    """The sets and next moves that no other node covers yet."""


class Explorer:
    def __init__(self, game: Game) -> None:
        self._game = game
        self._diagrams = game.diagrams
        self._moves = game.diagrams.cube(game.moves)
        true = game.diagrams.true
        self._nodes = [Node((), true, game.environment.start, game.system.start, true)]

    def block(self, steps: int, sets: Diagram) -> tuple[Diagram, Word] | None:
        """Some of the sets, and a word of that many steps that blocks them, if there is one.

        No shorter word may block any of them.
        """
        game, stack = self._game, list(self.nodes(sets))
        while stack:
            self._diagrams.budget.check()
            node = stack[-1]
            left = steps - len(node.word) - 1
            if left:
                moves = self._threats(node, sets, left)
            else:
                moves = sets & node.sets & self.forced(node, game.environment.viable, game.stuck)
            if not moves.satisfiable():
                stack.pop()
                continue
            move = frozenset(self._diagrams.least(moves).intersection(game.moves))
            if not left:
                return self._given(move, moves), (*node.word, move)
            if child := self._follow(node, move, moves):
                self._nodes.append(child)
                stack.append(child)
        return None

    def exhausted(self, sets: Diagram) -> bool:
        """For a game that is solved: whether no longer word can block any of the sets."""
        return not any(self._threats(node, sets, None).satisfiable() for node in self.nodes(sets))

    def nodes(self, sets: Diagram) -> Iterator[Node]:
        return (node for node in self._nodes if (node.sets & sets).satisfiable())

    def forced(self, node: Node, allowed: Diagram, outcome: Diagram) -> Diagram:
        """The sets and `allowed` moves that have that outcome in all of the node's states."""
        latches = self._game.latches
        outcomes = every(node.states & node.environment, outcome, latches)
        return some(node.environment, allowed, latches) & outcomes

    def _threats(self, node: Node, sets: Diagram, steps: int | None) -> Diagram:
        moves = sets & node.pending
        if not moves.satisfiable():
            return moves
        return moves & self.forced(node, self._game.environment.onward, self._game.trap(steps))

    def _follow(self, node: Node, move: frozenset[Formula], moves: Diagram) -> Node | None:
        """The node after `move`, unless it is covered. It covers those `moves` that are milder."""
        game, latches = self._game, self._game.latches
        environments = game.environment.after(node.environment, self._diagrams.true)
        successors = game.system.after(node.states & moves, game.outputs) & game.system.live
        sets, environment = self._given(move, moves), self._given(move, environments)
        states = self._given(move, successors)
        milder = every(states, self._or_worse(successors), latches)
        node.pending &= ~(sets & milder & some(environment, environments, latches))

        word, beaten = (*node.word, move), self._or_worse(states)
        for old in self._nodes:
            if old.environment == environment and len(old.word) <= len(word):
                sets &= ~(old.sets & every(old.states, beaten, latches))
        return Node(word, sets, environment, states & sets, sets) if sets.satisfiable() else None

    def _given(self, move: frozenset[Formula], diagram: Diagram) -> Diagram:
        return some(self._diagrams.cube(self._game.moves, move), diagram, self._moves)

    def _or_worse(self, states: Diagram) -> Diagram:
        """With the states that owe more than one of these."""
        more, debts = self._owing_more
        return some(states, more, debts).substitute(self._diagrams.unpriming(self._game.debts))

    @cached_property
    def _owing_more(self) -> tuple[Diagram, Diagram]:
        diagrams, debts = self._diagrams, self._game.debts
        more = diagrams.all_of([diagrams.of(debt).imp(diagrams.primed(debt)) for debt in debts])
        return more, diagrams.cube(debts)
