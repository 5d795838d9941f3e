"""Whether groups that share no output can also agree on how a trace ends.

They still share their inputs and the length of the trace. `G(a -> F(c & last))` and
`G(b -> F(!c & last))` can each be met, and have a dead end together.
"""

from __future__ import annotations

from collections.abc import Container, Sequence
from typing import NamedTuple

from ltlf_ls.analysis.dead_ends.arena import Arena
from ltlf_ls.analysis.dead_ends.certify import new_prover
from ltlf_ls.analysis.dead_ends.diagrams import Diagram, every, some
from ltlf_ls.analysis.dead_ends.game import Game
from ltlf_ls.engine.budget import Budget
from ltlf_ls.engine.protocol import Problem
from ltlf_ls.logic.build import all_of
from ltlf_ls.logic.formula import FALSE, TRUE, Formula


class Ending(NamedTuple):
    """What the system can do in one group, from every state in which it wins."""

    on_request: bool = False
    """It can end whenever the assumptions can. So it has outputs for the inputs of any trace."""
    quiet: Formula = FALSE
    """Values of the shared inputs that, kept up, let it end at every large length."""

    def both(self, other: Ending) -> Ending:
        return Ending(self.on_request and other.on_request, all_of([self.quiet, other.quiet]))


def ending(
    game: Game, shared: Container[str] | None, beliefs: Sequence[tuple[Diagram, Diagram]] = ()
) -> Ending:
    """For a game that is solved. `shared` is None if there is no other group.

    For sets that lose it, `beliefs` has the states of which the system, with hindsight, picks one.
    """
    arena, latches = game.arena, game.arena.system.latches
    if beliefs and not arena.environment.reads.isdisjoint(arena.output_atoms):
        return Ending()  # Hindsight must not change which inputs were allowed.
    winning = game.winning if beliefs else game.winning & ~game.lost
    may_end, can_end = (
        side.end.exists(arena.outputs) for side in (arena.environment, arena.system)
    )
    unable = may_end & ~can_end
    failures = [
        winning & unable,
        *[sets & every(states, unable, latches) for sets, states in beliefs],
    ]
    if not any(map(Diagram.satisfiable, failures)):
        return Ending(True, TRUE)
    if shared is None:
        return Ending()

    diagrams, system, booleans = arena.diagrams, arena.system, arena.booleans
    held = [atom for atom in arena.input_atoms if any(n in shared for n in booleans.names(atom))]
    free = diagrams.cube([atom for atom in arena.input_atoms if atom not in held]) & arena.outputs
    care = arena.at_rest(game.sets)
    states = (system.end & care).exists(free)
    seen: dict[Diagram, int] = {}
    while states not in seen:
        seen[states] = len(seen)
        states = diagrams.kept(some(arena.go & care, system.before(states), free))
    # No step leads to the first state.
    able = diagrams.all_of(list(seen)[seen[states] :]) | ~diagrams.of(arena.state.started)
    meanings = {atom: meaning for atom in held if (meaning := booleans.meaning(atom))}
    others = diagrams.cube([atom for atom in held if atom not in meanings])
    others &= system.latches & arena.supersets(arena.switches)
    quiet = every(winning, able, others)
    for sets, own in beliefs:
        quiet &= every(sets, some(own, able, latches), others)
    return Ending(quiet=diagrams.formula(quiet, meanings))


def agree(endings: Sequence[Ending], budget: Budget) -> bool:
    quiet = [own.quiet for own in endings if not own.on_request]
    return len(quiet) < 2 or new_prover(budget).possible(quiet)


def leave_length_open(assumptions: Problem, budget: Budget) -> bool:
    """Whether they promise nothing, and after every step let the trace both end and go on."""
    arena = Arena.of(assumptions, budget)
    side = arena.environment
    return arena.booleans.exact and not arena.fairness and side.end == side.onward
