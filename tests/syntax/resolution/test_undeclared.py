"""Names that are valid, but are probably not what their author meant."""

import pytest

from ltlf_ls.features.editing.near_misses import near_miss_notices
from ltlf_ls.logic.formula import Op
from ltlf_ls.syntax.document import parse
from ltlf_ls.syntax.model import Span, apply_edits

ROLES = "@input crash, speed: real\n@input stop\n@output at[1..2]: {dock, aisle}\n"


@pytest.mark.parametrize(
    ("text", "places", "fixed"),
    [
        ("G stopp\nF stopp", ["stopp"], "G stop\nF stopp"),
        ("G(stop -> sped > 1)", ["sped"], "G(stop -> speed > 1)"),
        ("@define fast = sped > 1\nG fast", ["sped"], "@define fast = speed > 1\nG fast"),
        ("@define soon(p) = F(p & lamp)\nG soon(stop)", ["soon(stop)"], None),
        ("@scenario F(lamp[1] & horn)", ["lamp[1]", "horn"], None),
        ("@off G lamp", [], None),
        ("@var lamp\nG lamp", [], None),
        ("forall i in 1..2: forall p in {dock, away}: p = dock -> F at[i] = p", [], None),
    ],
)
def test_an_undeclared_name_beside_inputs_and_outputs(text, places, fixed):
    document = parse(ROLES + text)
    found = [(notice.code, notice.span.of(document.text)) for notice in document.notices]
    assert found == [("undeclared", place) for place in places]
    fixes = [fix for notice in document.notices for fix in notice.fixes]
    assert [apply_edits(document.text, fix.edits) for fix in fixes] == [
        ROLES + (fixed or "")
    ] * bool(fixed)
    assert near_miss_notices(document) == []


def test_the_warning_follows_the_declarations_through_edits():
    document = parse("@input stop\nG(stop -> lamp)\nF horn\n")
    assert document.notices == []
    declared = document.edit(Span(0, 0), "@output lamp\n")
    assert [notice.span.of(declared.text) for notice in declared.notices] == ["horn"]
    assert declared.edit(Span(0, 13), "").notices == []


def test_a_number_in_quotes():
    text = '@var gear: {1, 2}\nG gear = "1"'
    [notice] = parse(text).notices
    assert notice.code == "quoted-number"
    assert apply_edits(text, notice.fixes[0].edits).endswith("G gear = 1")
    assert parse('@var key: {"1", on}\nG key = "1"').notices == []


@pytest.mark.parametrize("name", ["floor", "sin"])
def test_a_function_may_have_the_name_of_a_built_in(name):
    document = parse(f"@function {name}\n{name}(x) = 0.5")
    assert document.conjuncts[0].formula.args[0].op is Op.FUNCTION
    assert len(document.occurrences(name)) == document.atoms[name] == 2
