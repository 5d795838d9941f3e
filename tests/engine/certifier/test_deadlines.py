"""The techniques for long delays: memories, the mirror, cases and orderings."""

from collections import Counter
from functools import reduce
from operator import and_
from random import Random

import pytest

from ltlf_ls.engine import tuning
from ltlf_ls.engine.budget import Budget
from ltlf_ls.engine.certifier.certifier import Certifier
from ltlf_ls.engine.certifier.frames import Frames
from ltlf_ls.engine.certifier.mirror import Mirror
from ltlf_ls.engine.certifier.orderings import Orderings
from ltlf_ls.engine.certifier.search import Proof
from ltlf_ls.engine.certifier.step import Step
from ltlf_ls.engine.encoding.graph import Graph
from ltlf_ls.engine.encoding.translate import Translator
from ltlf_ls.engine.encoding.witness import Witness
from ltlf_ls.logic.formula import Op, atom, make
from ltlf_ls.logic.sugar import desugar
from ltlf_ls.logic.templates import TEMPLATES
from ltlf_ls.syntax.document import parse
from tests import oracle
from tests.strategies import random_formula


def translated(formulas):
    graph = Graph()
    translator = Translator(graph)
    return graph, [translator.translate(formula, Budget()) for formula in formulas]


def random_witness(rng, graph):
    length = rng.randint(1, 7)
    return Witness(length, {node: rng.getrandbits(length) for node in graph.names})


def holds(witness, graph, literal):
    witness = witness.remembering(graph, [literal])
    return not witness.violated(graph, graph.cone([literal]), [literal])


def random_window(rng):
    """A rule with a bounded response, in the future or in the past."""
    op = rng.choice([Op.EVENTUALLY, Op.ALWAYS, Op.ONCE, Op.HISTORICALLY])
    low = rng.randrange(2)
    window = make(op, random_formula(rng, 0, "ab"), bounds=(low, low + rng.randrange(2)))
    rule = make(Op.ALWAYS, make(Op.IMPLIES, random_formula(rng, 0, "ab"), window))
    return rule if rng.random() < 0.7 else make(Op.NOT, rule)


def test_a_trace_satisfies_a_formula_exactly_if_its_reverse_satisfies_the_mirror_image():
    rng = Random(0)
    for _ in range(500):
        formula = random_formula(rng, rng.randint(1, 6), past=True, sugar=True)
        graph, [root] = translated([formula])
        image = Mirror(graph).start(graph.starts.get(root, root))
        for witness in [random_witness(rng, graph) for _ in range(6)]:
            expected = oracle.holds(formula, witness.trace(graph))
            assert holds(witness, graph, root) == expected
            assert holds(witness.reversed(), graph, image) == expected


@pytest.mark.parametrize("mirror_first", [False, True])
@pytest.mark.parametrize("count", [30, pytest.param(120, marks=pytest.mark.thorough)])
def test_answers_are_right_in_either_direction_and_lemmas_stay_true(
    monkeypatch, mirror_first, count
):
    monkeypatch.setattr(tuning, "FIRST_EFFORT", 2)
    monkeypatch.setattr(tuning, "EFFORT_PER_STEP", 0)
    monkeypatch.setattr(tuning, "LONG_DELAY", 0 if mirror_first else 99)
    rng, refuted = Random(mirror_first), 0
    for _ in range(count):
        formulas = [random_window(rng), random_formula(rng, 3, "ab", past=True)]
        formulas.append(make(rng.choice([Op.XOR, Op.OR]), random_window(rng), formulas.pop()))
        formulas.append(random_formula(rng, 2, "ab", past=True))
        exclusive = rng.random() < 0.2
        graph, roots = translated(formulas)
        certifier, possible = Certifier(graph, exclusive), oracle.outcomes(formulas, exclusive)
        for asked in ({0, 1, 2}, {0, 1}, {1, 2}, {1}):
            rounds = certifier.attempts([roots[index] for index in asked], Budget())
            answer = next(answer for answer in rounds if answer is not None)
            if isinstance(answer, Witness):
                trace = answer.trace(graph)
                assert all(oracle.holds(desugar(formulas[index]), trace) for index in asked)
                assert not answer.violated(graph, graph.cone(roots), [roots[i] for i in asked])
                assert not exclusive or max(map(len, trace)) <= 1
            else:
                blamed = {index for index in asked if roots[index] in answer}
                assert not any(blamed <= satisfied for satisfied in possible)
                refuted += 1
    assert refuted / count > 50 / 120


def test_a_disjunction_of_delays_keeps_its_meaning():
    rng = Random(2)
    for _ in range(100):
        steps = [rng.randrange(4) for _ in range(5)]
        delays = [window(Op.YESTERDAY, random_formula(rng, 1, past=True), n, n) for n in steps]
        formula = make(Op.EVENTUALLY, make(Op.AND, make(Op.LAST), make(Op.OR, *delays)))
        graph, [root] = translated([formula])
        for witness in [random_witness(rng, graph) for _ in range(8)]:
            expected = oracle.holds(desugar(formula), witness.trace(graph))
            assert holds(witness, graph, root) == expected


def wide_window(rng):
    op = rng.choice([Op.EVENTUALLY, Op.ALWAYS, Op.ONCE, Op.HISTORICALLY, Op.UNTIL, Op.SINCE])
    args = [random_formula(rng, 1, past=True) for _ in range(1 + (op in (Op.UNTIL, Op.SINCE)))]
    return make(op, *args, bounds=(rng.randrange(2), 4))


def test_no_trace_meets_an_ordering_lemma():
    rng, lemmas = Random(1), 0
    for _ in range(200):
        graph, roots = translated([random_formula(rng, 5, past=True, sugar=True), wide_window(rng)])
        for lemma in list(Orderings(graph).lemmas(roots)):
            cone = graph.cone_with_past([*roots, *lemma])
            lemmas += 1
            for _ in range(10):
                where = random_witness(rng, graph).truth(graph, cone, recall=True)
                assert not reduce(and_, map(where.get, lemma))
    assert lemmas > 400


def window(op, argument, low, high):
    return make(op, argument, bounds=(low, high))


def rule(trigger, response):
    return make(Op.ALWAYS, make(Op.IMPLIES, trigger, response))


def past_against_future(steps):
    alarm, smoke = atom("alarm"), atom("smoke")
    return [
        rule(alarm, window(Op.ONCE, smoke, steps // 2, steps)),
        rule(smoke, window(Op.ALWAYS, make(Op.NOT, alarm), steps // 2, steps)),
        make(Op.EVENTUALLY, alarm),
    ]


def spaced_ticks(steps):
    tick = atom("tick")
    return [
        TEMPLATES["Existence"](tick, count=steps // 4),
        rule(tick, window(Op.ALWAYS, make(Op.NOT, tick), 1, 4)),
        window(Op.EVENTUALLY, make(Op.LAST), 0, steps),
    ]


@pytest.mark.parametrize("shape", [past_against_future, spaced_ticks])
def test_a_proof_takes_a_few_calls_for_each_step_of_a_deadline(shape):
    graph, roots = translated(shape(80))
    certifier = Certifier(graph, exclusive=False)
    assert certifier.decide(roots, Budget()) == set(roots)
    assert certifier.calls < 10 * 80


RELAY = "G(a -> F[100..150] b)\nG(b -> F[100..150] c)\n"


@pytest.mark.parametrize(
    ("text", "satisfiable"),
    [
        (RELAY + "F(a & G[200..300] !c)", False),
        (RELAY + "F(a & G[201..300] !c)", True),
        (RELAY + "F(a & G[200..299] !c)", True),
        (RELAY + "G(c -> d)\nF(a & G[200..300] (!d & !e))", False),
        (RELAY + "G(c -> F[0..50] d)\nF(a & G[200..350] !d)", False),
        ("G(a -> F[120..180] b)\nG(b -> F[120..180] c)\nF(a & G[240..359] !c)", True),
    ],
)
def test_deadlines_that_add_up_take_the_sum_of_their_bounds(text, satisfiable):
    graph, roots = translated([conjunct.formula for conjunct in parse(text).enabled])
    certifier = Certifier(graph, exclusive=False)
    assert isinstance(certifier.decide(roots, Budget()), Witness) == satisfiable
    assert certifier.calls < 5 * 360


def test_every_lemma_about_windows_can_be_proved_without_them(monkeypatch):
    monkeypatch.setattr(tuning, "SHORTEST_CHAIN", 0)
    rng, sizes = Random(3), Counter()

    def bounded(operator, widest):
        low, body = rng.randrange(3), rng.choice(["a", "b", "b", "!b", "(a | b)", "(a & b)"])
        return f"{operator}[{low}..{low + rng.randrange(widest)}] {body}"

    for _ in range(150):
        text = f"G(a -> {bounded('F', 2)})\nG(b -> {bounded('F', 2)})\n{bounded('F', 3)}\n"
        text += f"F(c & !{bounded('F', 6)})\nG(c -> {bounded('G', 6)})"
        graph, roots = translated([conjunct.formula for conjunct in parse(text).enabled])
        for lemma in list(Orderings(graph).lemmas(roots)):
            step = Step(graph, exclusive=False)
            step.load(lemma)
            step.effort = 10**6
            assert isinstance(Frames(step, lemma).run(), Proof), text
            sizes[len(lemma)] += 1
    assert sizes[3] > 20
