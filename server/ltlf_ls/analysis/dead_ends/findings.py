"""From a small set that loses a game to what is reported of it. Results are kept across jobs."""

from __future__ import annotations

from contextlib import suppress
from functools import partial

from ltlf_ls.analysis.dead_ends import tuning
from ltlf_ls.analysis.dead_ends.booleans import booleans_of, comparisons_in
from ltlf_ls.analysis.dead_ends.certify import (
    certified,
    chained,
    fewest,
    goal_of,
    new_prover,
    pins_of,
)
from ltlf_ls.analysis.dead_ends.clashes import described
from ltlf_ls.analysis.dead_ends.effort import Effort, remembered, results
from ltlf_ls.analysis.dead_ends.enumeration import Question, examined
from ltlf_ls.analysis.dead_ends.explorer import Word
from ltlf_ls.analysis.dead_ends.facts import DeadEnd, Inputs, Unrealizable
from ltlf_ls.analysis.dead_ends.groups import Grouping, Subproblem, members_of
from ltlf_ls.analysis.dead_ends.play import unrealizable
from ltlf_ls.analysis.facts import Members
from ltlf_ls.analysis.idioms import names_in
from ltlf_ls.engine import stopwatch
from ltlf_ls.engine.budget import Budget, Interrupted
from ltlf_ls.engine.protocol import Problem, Unsatisfiable
from ltlf_ls.logic.build import negated
from ltlf_ls.logic.evaluate import Evaluator
from ltlf_ls.logic.formula import subformulas
from ltlf_ls.logic.trace import Trace


def narrowed_down(
    grouping: Grouping, members: Members, question: Question, budget: Budget
) -> tuple[Subproblem, bool, Word | None]:
    """A minimal part of the members, whether it does lose, and a word that blocks it if any."""
    while True:
        part = grouping.subproblem(members)
        work = partial(examined, part.problem, question, budget)
        fewer, word = remembered(work, examined, part.problem, question)
        if len(fewer) in (0, len(members)):
            earlier = results(narrowed_down, question, part.problem.conjuncts[0])
            earlier += [part.problem] if fewer and part.problem not in earlier else []
            return part, bool(fewer), word
        members = part.outer(fewer)


def remembered_losses(grouping: Grouping, group: Subproblem, question: Question) -> list[Members]:
    """The sets in this group that have lost before, perhaps before an edit to other rules."""
    places = {formula: at for at, formula in enumerate(group.problem.conjuncts[: len(group.members)])}
    found = []
    for first in places:
        for problem in results(narrowed_down, question, first):
            members = [places.get(problem.conjuncts[at], -1) for at in members_of(problem)]
            if -1 not in members and grouping.subproblem(group.outer(members)).problem == problem:
                found.append(tuple(members))
    return found


def dead_end(part: Subproblem, word: Word, budget: Budget) -> DeadEnd | None:
    """None if the game was not exact, and the engine does not confirm its word."""
    found = remembered(
        partial(_dead_end, part.problem, word, budget), _dead_end, part.problem, word
    )
    return found and in_whole(part, found)


def in_whole(part: Subproblem, found: DeadEnd) -> DeadEnd:
    return found._replace(members=part.outer(found.members), clash=part.outer(found.clash))


def lost_game(part: Subproblem, budget: Budget) -> Unrealizable:
    work = stopwatch.current().timed("plays", partial(unrealizable, part.problem, budget))
    found = remembered(work, unrealizable, part.problem)
    promise = found.promise and (part.members[found.promise[0]], found.promise[1])
    return found._replace(members=part.members, promise=promise)


def _dead_end(problem: Problem, word: Word, budget: Budget) -> DeadEnd | None:
    found = stopwatch.current().timed("clashes", described)(problem, word, budget)
    booleans = booleans_of(problem, budget)
    if not booleans.exact:
        return _made_exact(problem, found, word, budget)
    reach = max([n.bounds[1] or 0 for n in subformulas(problem.conjuncts) if n.bounds], default=0)
    if max(reach, len(word)) > tuning.MAX_CHECKED_STEPS:
        return found
    # The engine shares no code with the diagrams, so it checks them where that is quick.
    prover = new_prover(Effort(tuning.GLANCE_SECONDS, budget))

    def blocks(inputs: Inputs) -> bool:
        return not prover.possible([*problem.conjuncts, chained(pins_of(problem, inputs))])

    with suppress(Interrupted):
        if not blocks(found.inputs):
            raise AssertionError("the engine answers inputs that the game calls a dead end")
        # A region can stand for several inputs, of which fewer may do.
        if any(len(regions.inputs) > 1 for regions in booleans.regions):
            inputs = fewest(found.inputs, blocks)
            found = found._replace(inputs=inputs, goal=goal_of(pins_of(problem, inputs)))
    budget.check()
    return found


def _made_exact(problem: Problem, found: DeadEnd, word: Word, budget: Budget) -> DeadEnd | None:
    """The engine finds real inputs that do what the word says, and must confirm that they block."""
    from ltlf_ls.analysis.dead_ends.bounded import BoundedSearch  # Loads z3.

    booleans, inputs = booleans_of(problem, budget), problem.inputs or frozenset()
    holds = Evaluator(tuple([frozenset([atom.name for atom in true]) for true in word])).holds
    names = {node: set(names_in([node])) for node in comparisons_in(problem.conjuncts)}
    tests = [node for node in names if names[node] <= inputs and not booleans.of(node).typed]
    # A sample value may break a relaxed comparison, so the comparisons are given in its place.
    loose = {name for node in tests for name in names[node]}
    loose -= {name for node in names if not names[node] <= inputs for name in names[node]}
    samples = tuple(
        {n: value for n, value in step.items() if n not in loose} for step in found.inputs
    )
    pins = pins_of(problem, samples)
    for step, values in enumerate(found.inputs):
        own = [node for node in tests if names[node] <= values.keys()]
        pins[step] += [node if holds(booleans.of(node), step) else negated(node) for node in own]
    assumed = [problem.conjuncts[index] for index in sorted(problem.fixed)]
    trace = new_prover(budget).solve([*assumed, chained(pins)])
    if isinstance(trace, Unsatisfiable):
        return None

    def allowed(members: Members, word: Trace) -> bool:
        return BoundedSearch(problem, Effort(tuning.BOUNDED_SECONDS, budget)).allows(members, word)

    exact = certified(problem, found.members, trace[: len(word)], allowed, budget)
    if not isinstance(exact, DeadEnd):
        return None
    if exact.members != found.members:
        return exact
    return exact._replace(clash=found.clash, variables=found.variables, situation=found.situation)
