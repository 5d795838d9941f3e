import pytest

from ltlf_ls.logic.basis import Reducer
from ltlf_ls.logic.evaluate import Evaluator
from ltlf_ls.logic.formula import FALSE, LAST, TRUE, Op, atom, make, subformulas
from tests.strategies import BINARY, PAST_BINARY, PAST_UNARY, UNARY, every_trace

A, B = atom("a"), atom("b")
SHIFTS = [Op.NEXT, Op.WEAK_NEXT, Op.YESTERDAY, Op.WEAK_YESTERDAY]
WINDOWS = [(0, 1), (1, 2), (2, None)]
FORMULAS = [
    TRUE,
    FALSE,
    LAST,
    *[make(op, A) for op in UNARY + PAST_UNARY],
    *[make(op, A, B) for op in BINARY + PAST_BINARY],
    *[make(op, A, bounds=(2, 2)) for op in SHIFTS],
    *[make(Op(op), A, bounds=bounds) for op in "FGOH" for bounds in WINDOWS],
    *[make(Op(op), A, B, bounds=bounds) for op in "URST" for bounds in WINDOWS],
]
EVALUATORS = [(Evaluator(trace).holds, len(trace)) for trace in every_trace("ab", 4)]


@pytest.mark.parametrize("formula", FORMULAS, ids=repr)
def test_each_operator_keeps_its_meaning_and_its_window(formula):
    reduced = Reducer().reduce(formula)
    nodes = list(subformulas([reduced]))
    assert {node.op for node in nodes} <= {"atom", "true", "false", *"!&|XUYS"}
    assert {node.bounds for node in nodes} == {None, formula.bounds}
    for holds, length in EVALUATORS:
        assert all(holds(reduced, step) == holds(formula, step) for step in range(length))
