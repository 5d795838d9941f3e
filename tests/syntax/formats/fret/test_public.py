"""Exports from public repositories."""

import json
import random
from fractions import Fraction

import pytest

from ltlf_ls.logic.evaluate import Evaluator
from ltlf_ls.logic.formula import Op, atom_names, subformulas
from ltlf_ls.logic.terms import value_of, variables_in
from ltlf_ls.logic.trace import Assignment
from ltlf_ls.syntax.components import read_components
from ltlf_ls.syntax.document import parse
from ltlf_ls.syntax.writing.convert import convert
from tests.material import material

EXPORTS = sorted(path for path in material("fret").glob("*.json") if path.name != "expected.json")
each_export = pytest.mark.parametrize("path", EXPORTS, ids=lambda path: path.stem)


@each_export
def test_a_converted_export_has_the_same_formulas_and_roles(path):
    for _, document in read_components(path.read_text("utf-8"), "fret"):
        converted = parse(convert(document, "default"))
        assert document.valid and converted.notices == []
        assert converted.inputs == document.inputs
        assert [(c.label, c.formula, c.fixed) for c in converted.conjuncts] == [
            (c.label, c.formula, c.fixed) for c in document.conjuncts
        ]


@each_export
def test_frets_future_and_past_formulas_agree(path):
    root = json.loads(path.read_text("utf-8"))
    futures = read_components(json.dumps(root), "fret")
    for entry in root["requirements"] if isinstance(root, dict) else root:
        entry["semantics"]["ftExpanded"] = f"G (LAST -> {entry['semantics']['ptExpanded']})"
    chance = random.Random(0)
    for (_, future), (_, past) in zip(futures, read_components(json.dumps(root)), strict=True):
        for ours, theirs in zip(future.conjuncts, past.conjuncts, strict=True):
            for _ in range(12):
                trace = Evaluator(random_trace([ours.formula, theirs.formula], chance))
                assert trace.surely_holds(ours.formula) == trace.surely_holds(theirs.formula)


def random_trace(formulas, chance):
    numbers = [value_of(node) for node in subformulas(formulas) if node.op is Op.NUMBER]
    values = [value // 1 + offset for value in [0, *numbers] for offset in (-1, 0, 0, 1)]
    atoms, variables = atom_names(formulas), variables_in(formulas)
    return tuple(
        frozenset(name for name in atoms if chance.random() < 0.6)
        | {Assignment(name, Fraction(chance.choice(values))) for name in variables}
        for _ in range(chance.randint(1, 8))
    )
