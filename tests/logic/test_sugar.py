import pytest

from ltlf_ls.logic.evaluate import Evaluator
from ltlf_ls.logic.formula import Op, atom, make
from ltlf_ls.logic.sugar import desugar
from tests.strategies import every_trace


@pytest.mark.parametrize("names", ["a", "ab", "abc", "abcde"])
def test_at_most_one_and_exactly_one_count(names):
    most, exactly = (
        desugar(make(op, *map(atom, names))) for op in (Op.AT_MOST_ONE, Op.EXACTLY_ONE)
    )
    for trace in every_trace(names, 1):
        holds, count = Evaluator(trace).holds, len(trace[0])
        assert (holds(most), holds(exactly)) == (count <= 1, count == 1)
