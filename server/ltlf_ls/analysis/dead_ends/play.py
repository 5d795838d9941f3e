"""The environment's winning strategy, step by step, and a play that shows it."""

from __future__ import annotations

from bisect import bisect_left
from itertools import compress
from typing import NamedTuple

from ltlf_ls.analysis.dead_ends.arena import Arena
from ltlf_ls.analysis.dead_ends.diagrams import Diagram, preferring
from ltlf_ls.analysis.dead_ends.facts import Unrealizable
from ltlf_ls.analysis.dead_ends.game import Game, Starvation
from ltlf_ls.analysis.dead_ends.groups import restricted
from ltlf_ls.analysis.dead_ends.promises import Promise, reachable
from ltlf_ls.analysis.facts import Members
from ltlf_ls.engine.budget import Budget, Interrupted
from ltlf_ls.engine.protocol import Problem
from ltlf_ls.logic.build import negated
from ltlf_ls.logic.evaluate import Evaluator
from ltlf_ls.logic.formula import Formula, subformulas
from ltlf_ls.logic.terms import default_value, variables_in
from ltlf_ls.logic.trace import Assignment, Step, Trace, values_at


class _Position(NamedTuple):
    state: Diagram
    turn: int = 0
    """Which of its own promises the environment is about to keep."""
    broken: bool = False
    """The last step could only be the end of a trace, if that."""


class _Strategy:
    def __init__(self, problem: Problem, budget: Budget) -> None:
        self.arena = Arena.of(problem, budget, switched=False)
        self.game = Game(self.arena, None, promises=True)
        self.game.rounds_to_lose(self.game.sets)
        self.start = _Position(self.arena.system.start)

    def steps_left(self, position: _Position) -> int | None:
        """Within which the system is stuck, if it can be forced to be."""
        steps = range(1, len(self.game.answers) + 1)
        if position.broken:
            return 1
        at = bisect_left(
            steps, True, key=lambda n: (position.state & self.game.trap(n)).satisfiable()
        )
        return steps[at] if at < len(steps) else None

    def starvation(self, position: _Position) -> Starvation | None:
        lost = (own for own in self.game.starvations if (position.state & ~own.after).satisfiable())
        return next(lost, None)

    def moves(self, position: _Position) -> Diagram:
        """The winning inputs, with the state."""
        state, traps = position.state, []
        if steps := self.steps_left(position):
            traps = [self.arena.allowed if position.broken else self.game.trap(steps)]
        elif starvation := self.starvation(position):
            traps = [self.arena.pressing & ~own for own in starvation.answers[position.turn]]
        moves = (state & trap for trap in traps)
        return next(filter(Diagram.satisfiable, moves), self.arena.diagrams.false)

    def after(self, position: _Position, step: Diagram) -> _Position:
        fairness, turn = self.game.fairness, position.turn
        if fairness and (step & fairness[turn]).satisfiable():
            turn = (turn + 1) % len(fairness)
        broken = position.broken or not (step & self.arena.system.onward).satisfiable()
        return _Position(self.arena.next_state(step), turn, broken)

    def best_answers(self, position: _Position, moves: Diagram) -> Diagram:
        """The outputs with which the system holds out longest."""
        arena, system = self.arena, self.arena.system
        if steps := self.steps_left(position):
            later = [~self.game.trap(steps - 2).exists(arena.inputs)] if steps > 2 else []
        else:
            later = [own.before for own in reversed(self.game.starvations)]
        options = map(system.before, later)
        return preferring(moves, [arena.environment.viable, system.viable, system.onward, *options])


def unrealizable(problem: Problem, budget: Budget) -> Unrealizable:
    """For members that lose the game, with the system playing as well as it can."""
    strategy = _Strategy(problem, budget)
    arena, position = strategy.arena, strategy.start
    stuck = strategy.steps_left(position) is not None
    seen: dict[_Position, int] = {}
    steps: list[Diagram] = []
    atoms = []
    while position not in seen:
        seen[position] = len(steps)
        _, move = arena.pick(strategy.moves(position), arena.input_atoms)
        answers = strategy.best_answers(position, position.state & move)
        true, step = arena.pick(answers, arena.all_atoms)
        atoms.append(true)
        steps.append(position.state & step)
        if strategy.steps_left(position) == 1:
            break
        position = strategy.after(position, steps[-1])
    play = arena.booleans.concrete(atoms, budget)
    if stuck:
        return Unrealizable(arena.members, "foresight", play, guess=_guess(arena, steps))
    starvation = strategy.starvation(position)
    assert starvation is not None
    promise = _source(problem, arena, starvation.promise)
    return Unrealizable(arena.members, "starved", play, seen[position], promise)


def _guess(arena: Arena, steps: list[Diagram]) -> tuple[int, tuple[str, ...]] | None:
    """The last step at which other outputs would have answered all the inputs that came."""
    system, diagrams = arena.system, arena.diagrams
    pins = [step.exists(arena.outputs & system.latches) for step in steps]
    for at, completions in reversed(list(enumerate(system.completions(pins, arena.atoms)))):
        others = steps[at].exists(arena.outputs) & completions
        if others.satisfiable():
            given = [diagrams.of(atom) for atom in arena.output_atoms]
            given = [holds if diagrams.meet(steps[at], holds) else ~holds for holds in given]
            nearest = preferring(others, given)
            changed = compress(
                arena.output_atoms, [not diagrams.meet(nearest, own) for own in given]
            )
            return at, tuple(dict.fromkeys(n for v in changed for n in arena.booleans.names(v)))
    return None


def _source(problem: Problem, arena: Arena, promise: Promise) -> tuple[int, Formula] | None:
    """The member that made the promise, and what it waits for, if some part of it says so."""
    for member in arena.members:
        if not reachable(arena.demanded, arena.clauses[member]).isdisjoint(promise.clauses):
            for part in subformulas([problem.conjuncts[member]]):
                until = arena.state.done.get(arena.booleans.of(part))
                if until in promise.untils:
                    return member, part
                if until and negated(until) in promise.untils:
                    return member, negated(part)
    return None


class Opponent:
    """Plays the environment against someone who chooses the outputs for these members.

    Raises `Interrupted("arithmetic")` if their numbers have no exact Boolean form.
    """

    def __init__(self, problem: Problem, members: Members, budget: Budget) -> None:
        self._problem = restricted(problem, members, tuple(sorted(problem.fixed))).problem
        self._strategy = _Strategy(self._problem, budget)
        self._budget = budget
        if not self._strategy.arena.booleans.exact:
            raise Interrupted("arithmetic")
        while not self._strategy.game.solved:
            self._strategy.game.deepen()

    def inputs(self, run: Trace) -> Step | None:
        """The next inputs after that run, if some still win. A missing value is the default."""
        arena, inputs = self._strategy.arena, self._problem.inputs or ()
        moves = self._strategy.moves(self._replay(run)[0])
        if not moves.satisfiable():
            return None
        (step,) = arena.booleans.concrete([arena.pick(moves, arena.input_atoms)[0]], self._budget)
        return frozenset([e for e in step if (e if isinstance(e, str) else e.variable) in inputs])

    def stuck(self, run: Trace) -> bool:
        """Whether no trace of the members and the assumptions starts with that run."""
        return not self._replay(run)[1]

    def _replay(self, run: Trace) -> tuple[_Position, bool]:
        position, viable = self._strategy.start, True
        for values in run:
            step = position.state & self._encoded(values)
            viable = (
                not position.broken and (step & self._strategy.arena.system.viable).satisfiable()
            )
            position = self._strategy.after(position, step)
        return position, viable

    def _encoded(self, step: Step) -> Diagram:
        arena, booleans = self._strategy.arena, self._strategy.arena.booleans
        domains, values = variables_in(self._problem.conjuncts), values_at(step)
        missing = [Assignment(n, default_value(domains[n])) for n in domains if n not in values]
        holds = Evaluator((step.union(missing),)).holds
        atoms = arena.all_atoms
        tests = {meaning: atom for atom in atoms if (meaning := booleans.meaning(atom))}
        tests |= {test: own for found in booleans.regions for test, own in found.booleans.items()}
        gates = [gate if holds(test) else negated(gate) for test, gate in tests.items()]
        return arena.pick(arena.diagrams.all_of(map(arena.holds, gates)), atoms)[1]
