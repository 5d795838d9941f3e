from hypothesis import given

from ltlf_ls.engine.theory.theory import regardless
from ltlf_ls.logic.formula import atom_names
from tests import oracle
from tests.strategies import formulas, traces


@given(formulas(past=True, sugar=True), traces)
def test_it_implies_the_formula_and_does_without_the_atom(formula, trace):
    careful = regardless(formula, {"a"})
    assert "a" not in atom_names([careful])
    assert oracle.holds(careful, trace) <= oracle.holds(formula, trace)
    if "a" not in atom_names([formula]):
        assert oracle.holds(careful, trace) == oracle.holds(formula, trace)
