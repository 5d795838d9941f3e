"""Realizability against explicit games, and each side's strategy against random play."""

from random import Random

import pytest

from ltlf_ls.analysis.dead_ends import tuning
from ltlf_ls.analysis.dead_ends.arena import Arena
from ltlf_ls.analysis.dead_ends.game import Game
from ltlf_ls.analysis.dead_ends.groups import members_of
from ltlf_ls.analysis.dead_ends.play import Opponent
from ltlf_ls.analysis.dead_ends.search import is_realizable, never_stuck
from ltlf_ls.engine.budget import Budget, Interrupted
from ltlf_ls.logic.evaluate import satisfies
from ltlf_ls.logic.formula import atom
from tests.analysis.dead_ends.reference import Reference
from tests.analysis.dead_ends.searching import (
    answer,
    as_problem,
    random_problems,
    steps_of,
    suits_the_reference,
)

SAFE = ["G(p -> q)", "G(p -> WX q)", "G(p -> X q)", "G(p -> q W r)", "G(p -> F[0..2] q)", "p"]
SAFE += [
    "G(r <-> WX p)",
    "G(WX p -> q)",
    "G(WX p -> q)",
    "G(p & Y q -> r)",
    "G(p -> G[0..2] q)",
    "G(p -> q)",
    "G(p -> WX q)",
]
# Each with a Büchi automaton, from its state and the truth of p, q and r to the next state.
# It accepts where that is false.
LIVE = {
    "G(p -> F q)": lambda owed, p, q, r: (owed or p) and not q,
    "G(p -> r U q)": lambda owed, p, q, r: (owed or p) and not q,
    "G F q": lambda owed, p, q, r: not q,
    "G(F q | F last)": lambda owed, p, q, r: not q,
    "F q": lambda owed, p, q, r: owed is not False and not q,
}
PAIRS = "G(p -> F(q & WX r))"


def automaton(pattern, literals):
    def step(state, letter):
        p, q, r = ((literal[-1] in letter) != ("!" in literal) for literal in literals)
        if pattern != PAIRS:
            state = bool(LIVE[pattern](state, p, q, r))
            return state, not state
        owed, half = state or (False, False)
        kept = not owed or (half and r)
        owed = p or not kept
        return (owed, owed and q), kept

    return step


def random_games(count, seed):
    """Consistent problems over the inputs a and b, with the automata of their promises."""
    rng = Random(seed)
    while count:
        lines, promises, assumed = [], {}, rng.choice([0, 0, 1, 1, 2])
        for index in range(assumed + rng.randint(2, 3)):
            pattern = rng.choice([*LIVE, PAIRS] if rng.random() < 0.5 else SAFE)
            names = ["abxy", "aaabbx", "abx"] if index < assumed else ["aabbxy", "xxxyya", "xyb"]
            literals = [rng.choice(["", "!"]) + rng.choice(own) for own in names]
            text = "".join(dict(zip("pqr", literals, strict=True)).get(c, c) for c in pattern)
            lines.append("@fixed " * (index < assumed) + text)
            promises |= {} if pattern in SAFE else {index: automaton(pattern, literals)}
        problem = as_problem("@input a, b\n" + "\n".join(lines))
        if suits_the_reference(problem.conjuncts):
            count -= 1
            yield problem, promises


def again_and_again(step, found):
    """Whether the automaton accepts the play that repeats its loop for ever."""
    loop, state, accepts = found.play[found.loop :], None, []
    for letter in found.play + loop * 8:
        state, accepted = step(state, letter)
        accepts.append(accepted)
    return any(accepts[-4 * len(loop) :])


def check_play(problem, promises, reference, found):
    members, play = found.members, found.play
    assert reference.completes(members, play, without=True)
    if found.reason == "foresight":
        assert reference.completes(members, play[:-1])
        assert reference.is_stuck(members, play)
        return
    assert reference.completes(members, play + play[found.loop :] * 3)
    assert all(again_and_again(promises[i], found) for i in problem.fixed if i in promises)
    assert not again_and_again(promises[found.promise[0]], found)


def check_game(problem, promises):
    reference, found = Reference(problem), answer(problem)
    dead_ends = reference.dead_ends()
    losses = reference.minimal_sets(lambda members: reference.loss(members, promises))
    assert steps_of(found.dead_ends) == dead_ends, problem
    assert found.reasons == {m: why for m, why in losses.items() if m not in dead_ends}, problem
    assert (found.realizable, found.searched.complete, found.open) == (not losses, True, []), (
        problem
    )
    assert is_realizable(problem, Budget()) == (not losses)
    assert never_stuck(problem, Budget()) == (not reference.loss(members_of(problem), {}))
    for own in found.unrealizable:
        check_play(problem, promises, reference, own)
    return found


@pytest.mark.parametrize("count", [80, pytest.param(1000, marks=pytest.mark.thorough)])
def test_random_rules_get_the_answers_of_an_explicit_game(count):
    answers = [check_game(*game) for game in random_games(count, seed=0)]
    reasons = [reason for found in answers for reason in found.reasons.values()]
    assert min(reasons.count("starved"), reasons.count("foresight")) > count / 40
    assert sum(found.realizable for found in answers) > count / 10


def test_playing_only_the_largest_sets_changes_nothing(monkeypatch):
    monkeypatch.setattr(tuning, "FEW_RULES", 1)
    monkeypatch.setattr(tuning, "ALL_SUBSETS_NODES", 0)
    for game in random_games(40, seed=1):
        check_game(*game)


def test_a_game_that_was_interrupted_goes_on_where_it_was():
    problem = as_problem("@input a\nG(H[0..9] a & Y[9] true -> x)\nG(a -> !x)")
    arena = Arena.of(problem, Budget(), switched=False)
    game, arena.diagrams.budget = Game(arena), Budget(ticks=100)
    with pytest.raises(Interrupted):
        game.rounds_to_lose(game.sets)
    arena.diagrams.budget = Budget()
    assert game.rounds_to_lose(game.sets) == 10


def test_the_environment_wins_against_random_outputs():
    rng, played = Random(2), 0
    for problem, promises in random_games(60, seed=2):
        reference, found = Reference(problem), answer(problem)
        for own in [*found.dead_ends, *found.unrealizable]:
            opponent, position = (
                Opponent(problem, own.members, Budget()),
                reference.position(own.members),
            )
            run, starved = (), getattr(own, "reason", "") == "starved"
            while len(run) < 24:
                answers = reference.moves(position)[inputs := opponent.inputs(run)]
                if not answers:
                    assert opponent.stuck((*run, inputs))
                    break
                letter = rng.choice(sorted(answers, key=sorted))
                run, position = (*run, letter), answers[letter]
                assert not opponent.stuck(run)
            else:
                assert starved
                late = own._replace(play=run, loop=len(run) - 1)
                waiting = [
                    not again_and_again(promises[m], late) for m in own.members if m in promises
                ]
                assert any(waiting) or len(waiting) > 1 or problem.fixed
            played += 1
    assert played > 30


def test_the_system_wins_against_random_inputs_and_ends_with_a_trace():
    rng, played = Random(3), 0
    for problem in random_problems(60, seed=3):
        if not never_stuck(problem, Budget()):
            continue
        arena = Arena.of(problem, Budget(), switched=False)
        game, system, atoms = Game(arena), arena.system, arena.input_atoms + arena.output_atoms
        assert game.rounds_to_lose(game.sets) is None
        reference = Reference(problem)
        state, position, run = system.start, reference.position(members_of(problem)), []
        while len(run) < 8 and (moves := reference.moves(position)):
            inputs = rng.choice(sorted(moves, key=sorted))
            steps = state & arena.diagrams.cube(arena.input_atoms, set(map(atom, inputs)))
            safe = steps & system.leading_to(game.winning)
            last = steps & system.viable & ~arena.environment.onward
            true, step = arena.pick(safe if safe.satisfiable() else last, atoms)
            run.append(inputs | {own.name for own in true})
            step &= state
            state, position = arena.next_state(step), moves[inputs][run[-1]]
        endings = [system.end]
        while not (step & endings[-1]).satisfiable():
            endings.append(system.leading_to(endings[-1].exists(arena.atoms)))
        for ending in reversed(endings[:-1]):
            true, step = arena.pick(state & ending, atoms)
            run.append(frozenset(own.name for own in true))
            state = arena.next_state(state & step)
        assert satisfies(tuple(run), problem.conjuncts), (problem, run)
        played += 1
    assert played > 8
