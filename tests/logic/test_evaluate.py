import pickle

from hypothesis import given, settings

from ltlf_ls.logic.evaluate import Evaluator, satisfies
from ltlf_ls.logic.evaluate_terms import UnknownValueError
from ltlf_ls.logic.formula import Op, atom, atom_names, make, subformulas
from ltlf_ls.logic.terms import number
from tests import oracle
from tests.strategies import formulas, traces

anything = formulas(max_size=5, past=True, sugar=True)


@settings(max_examples=400)
@given(anything, traces)
def test_the_evaluator_agrees_with_the_definitions_at_every_step(formula, trace):
    evaluator = Evaluator(trace)
    for step in range(len(trace)):
        assert evaluator.holds(formula, step) == oracle.holds(formula, trace, step)


@given(anything, traces)
def test_the_oracle_knows_every_trace(formula, trace):
    satisfied = frozenset([0] if oracle.holds(formula, trace) else [])
    assert oracle.outcomes([formula])[satisfied] <= len(trace)


@given(anything)
def test_pickling_gives_back_the_same_formula(formula):
    assert pickle.loads(pickle.dumps(formula)) is formula


def test_depth_is_no_limit():
    formula = atom("a")
    for _ in range(20_001):
        formula = make(Op.NOT, formula)
    assert satisfies((frozenset(),), [pickle.loads(pickle.dumps(formula))])


@given(formulas(past=True, sugar=True), traces)
def test_what_is_said_despite_an_unknown_function_is_true_whatever_it_is(formula, trace):
    unknown = make(Op.GREATER, make(Op.FUNCTION, number(1), name="f"), number(0))
    replaced = {}
    for node in subformulas([formula]):
        args = map(replaced.get, node.args)
        replaced[node] = unknown if node is atom("a") else node.with_args(args)
    without = tuple(step - {"a"} for step in trace)
    try:
        answer = Evaluator(without).holds(replaced[formula])
    except UnknownValueError:
        assert "a" in atom_names([formula])
        assert not satisfies(without, [replaced[formula]])
    else:
        assert answer == oracle.holds(formula, trace) == oracle.holds(formula, without)
