"""The search in one group of Boolean conjuncts, one step deeper at a time."""

from __future__ import annotations

from collections.abc import Container, Iterator, Mapping
from time import thread_time

from ltlf_ls.analysis.dead_ends import tuning
from ltlf_ls.analysis.dead_ends.diagrams import TOO_LARGE, Diagram, every, some
from ltlf_ls.analysis.dead_ends.explorer import Explorer, Word
from ltlf_ls.analysis.dead_ends.game import Game
from ltlf_ls.analysis.facts import Members
from ltlf_ls.logic.trace import Trace


class Hunt:
    def __init__(self, game: Game) -> None:
        self.steps = 0
        """Every set that a word this long blocks contains an excluded one."""
        self.complete = False
        self.inputs = [atom.name for atom in game.inputs]
        self._game = game
        self._explorer = Explorer(game)
        self._patience = tuning.LOOK_AHEAD_SECONDS
        self._open = game.diagrams.true
        self._doubtful = game.diagrams.false
        """The sets around one that loses the game, but was not blocked as soon."""

    def exclude(self, members: Members) -> None:
        """Sets that contain these are of no more interest."""
        if all(member in self._game.switches for member in members):
            self._open &= ~self._game.supersets(members)

    def deepen(self) -> Iterator[tuple[Members, Trace]]:
        """Each new set that one more step blocks, with the inputs that do it."""
        game, explorer, steps = self._game, self._explorer, self.steps + 1
        losing = game.losing_sets(steps)
        while (sets := losing & self._open & ~self._doubtful).satisfiable():
            true = game.diagrams.least(sets)
            if blocked := explorer.block(steps, game.diagrams.cube(game.switches.values(), true)):
                yield self._found(*blocked)
            else:
                self._doubtful |= game.diagrams.cube(true)
        while blocked := explorer.block(steps, self._doubtful & self._open):
            yield self._found(*blocked)
        self.steps = steps
        later = game.losing_sets(None) & self._open
        if game.solved and not (later & ~self._doubtful).satisfiable():
            self.complete = explorer.exhausted(later)

    def may_shrink(self, members: Members) -> bool:
        """Whether the game, looked into for a moment, can be lost with only some of these."""
        game, began = self._game, thread_time()
        try:
            while len(members) > 1 and not game.solved and thread_time() - began < self._patience:
                game.deepen()
            self._patience -= thread_time() - began
        except TOO_LARGE:
            self._patience = 0
        others = [switch for member, switch in game.switches.items() if member not in members]
        fewer = game.diagrams.cube(others, ()) & ~game.supersets(members)
        return (game.losing_sets(None) & fewer).satisfiable()

    def needed(
        self, members: Members, word: Trace, variables: Mapping[str, str]
    ) -> set[tuple[int, str]]:
        """A minimal set of steps and inputs at which `word` must be as it is to block the members.

        `variables` has the input behind each atom.
        """
        game, diagrams, system = self._game, self._game.diagrams, self._game.system
        atoms, switches = diagrams.cube(system.atoms), game.supersets(game.switches)

        def pins(step: int, names: Container[str]) -> Diagram:
            own = [atom for atom in game.inputs if variables[atom.name] in names]
            return diagrams.cube(own, {atom for atom in own if atom.name in word[step]})

        names = list(dict.fromkeys(variables[atom.name] for atom in game.inputs))
        chosen = diagrams.cube(game.switches.values(), {game.switches[m] for m in members})
        answers = [chosen & system.viable]
        for step in range(len(word) - 1, 0, -1):
            answers.append(system.leading_to(some(pins(step, names), answers[-1], atoms)))
        states, needed = chosen & system.start, set()
        for step, answer in enumerate(reversed(answers)):
            answerable, kept = (
                some(states, answer, game.latches & game.outputs & switches),
                {*names},
            )
            for name in names:
                if not (pins(step, kept - {name}) & answerable).satisfiable():
                    kept.remove(name)
            needed |= {(step, name) for name in kept}
            if step + 1 < len(word):
                states = system.after(states & pins(step, kept), atoms)
        return needed

    def follows_any_trace(self) -> bool:
        """Once complete: whether the sets that are left can end whenever the assumptions can.

        Then they have outputs for all the inputs of a trace, and so hinder no other group.
        """
        game, explorer = self._game, self._explorer
        may_end, unable = game.environment.end, ~game.ending()
        failures = [game.winning_states() & may_end & unable]
        for node in explorer.nodes(self._doubtful & self._open):
            failures.append(node.sets & explorer.forced(node, may_end, unable))
        return not any((failure & self._open).satisfiable() for failure in failures)

    def quiet_inputs(self, held: Mapping[str, Diagram]) -> Diagram:
        """Once complete: the values of the `held` inputs that, kept up after any prefix, let the
        sets that are left end at every large length. Each input is given as its diagram there."""
        game, diagrams = self._game, self._game.diagrams
        able, switches = game.winding_down(held), game.supersets(game.switches)
        quiet = every(game.winning_states() & self._open, able, game.latches & switches)
        for node in self._explorer.nodes(self._doubtful & self._open):
            quiet &= every(node.sets & self._open, some(node.states, able, game.latches), switches)
        shared = {atom: held[atom.name] for atom in game.inputs if atom.name in held}
        return quiet.substitute(diagrams.substitution(shared))

    def _found(self, sets: Diagram, word: Word) -> tuple[Members, Trace]:
        game = self._game
        true = game.diagrams.least(sets)
        members = tuple(sorted([member for member, on in game.switches.items() if on in true]))
        self.exclude(members)
        inputs = [[atom.name for atom in move.intersection(game.inputs)] for move in word]
        return members, tuple(map(frozenset, inputs))
