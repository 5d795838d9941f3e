"""Advice for a FRET export changes its sentences, and means what was proved."""

import json

import pytest

from ltlf_ls.analysis.conflicts.exceptions import excepting
from ltlf_ls.analysis.conflicts.weakening_candidates import applied
from ltlf_ls.analysis.facts import Change, Occurrence, Weakening
from ltlf_ls.analysis.polarity import Place
from ltlf_ls.features.results.explanations.suggestions import suggest
from ltlf_ls.features.results.fixes.fretish import assumption_sentence
from ltlf_ls.syntax.components import read_components
from ltlf_ls.syntax.document import parse

WHENEVER = "(LAST V (a -> {}))"
NEXT = WHENEVER.format("(LAST | (X x))")


def export(sentence, formula):
    semantics = {"component_name": "pump", "ftExpanded": formula}
    text = json.dumps(
        {"requirements": [{"reqid": "R", "fulltext": sentence, "semantics": semantics}]}
    )
    [(_, document)] = read_components(text, "fret", None)
    return document


def formula(text):
    return parse(f"L: {text}").enabled[0].formula


def advice(document, path, change):
    root = Place(document.enabled[0].formula)
    place = root.at(path)
    change = change(place)
    change = change._replace(formula=applied(change, place.formula))
    weakening = Weakening(
        Occurrence(0, path), change, root.replacing({place: change.formula}), True
    )
    return suggest(document, weakening, (0,))


@pytest.mark.parametrize(
    ("sentence", "written", "path", "condition", "ending"),
    [
        ("immediately satisfy x", WHENEVER.format("x"), (0, 0), "b & c", "satisfy (x) | (b & c)"),
        ("at the next timepoint satisfy x.", NEXT, (0, 0), "b", "(x) | preBool(false, b)."),
        ("at the next timepoint satisfy x", NEXT, (0, 1, 0), "b", "satisfy (x) | b"),
        ("immediately satisfy x", WHENEVER.format("x"), (0, 0), "Y b", "(x) | preBool(false, b)"),
        ("never satisfy x", "(LAST V (! x))", (0,), "b", "never satisfy (x) & !b"),
        ("for 2 ticks satisfy x", WHENEVER.format("(G[0,2] x)"), (0, 1, 0), "b", "(x) | b"),
        # These have no rewording that is sure to mean the same.
        ("for 2 ticks satisfy x", WHENEVER.format("(G[0,2] x)"), (0, 0), "b", None),
        ("immediately satisfy x", WHENEVER.format("x"), (0, 0), "O[1..2] b", None),
        ("after 1 tick satisfy x", WHENEVER.format("((! x) & (F[0,2] x))"), (0, 0), "b", None),
        ("until c satisfy x", WHENEVER.format("(c V x)"), (0, 0), "b", None),
    ],
)
def test_an_exception_joins_the_response(sentence, written, path, condition, ending):
    document = export(f"Whenever a the pump shall {sentence}", written)
    found = advice(document, path, lambda place: excepting(place, formula(condition)))
    assert found.text.endswith(ending) if ending else found.summary.endswith("in its formula")


@pytest.mark.parametrize(
    ("sentence", "written", "path", "new", "summary"),
    [
        (
            "within 2 ticks satisfy x",
            "((F[0,2] x) | (F[0,1] LAST))",
            (0,),
            "F[0..5] x",
            "'within 5 ticks'",
        ),
        ("for 4 ticks satisfy x", "(G[0,4] x)", (), "G[0..1] x", "'for 1 ticks'"),
        ("for 4 ticks satisfy x", "(G[0,4] x)", (), "G[1..4] x", "in its formula"),
        ("at the next timepoint satisfy x", NEXT, (0, 1, 0), "F[0..2] x", "'within 3 ticks'"),
        ("always satisfy v <= 10.0", "(LAST V (v <= 10.0))", (0,), "v <= 35", "'<= 35.0'"),
        (
            "always satisfy v <= 1 & w > 1",
            "(LAST V (v <= 1 & w > 1))",
            (0, 0),
            "v <= 2",
            "in its formula",
        ),
    ],
)
def test_a_duration_or_a_threshold_is_moved(sentence, written, path, new, summary):
    change = Change(formula(new), threshold=1 if "<=" in new else None, delayed="next" in sentence)
    found = advice(export(f"The pump shall {sentence}", written), path, lambda _: change)
    assert found.summary.endswith(summary)


def test_a_scope_that_negates_the_response_is_not_reworded():
    document = export("Only in m the pump shall eventually satisfy x", "(LAST V ((! m) -> (! x)))")
    found = advice(document, (0, 0), lambda place: excepting(place, formula("b")))
    assert found.summary.endswith("in its formula")


@pytest.mark.parametrize(
    ("assumed", "sentence"),
    [
        ("!a", "the pump shall immediately satisfy !a"),
        ("G !(a & b)", "the pump shall always satisfy !(a & b)"),
        ("G !(a & X b)", "Whenever a the pump shall at the next timepoint satisfy !b"),
        ("G !(a & F[0..3] b)", "Whenever a the pump shall for 3 ticks satisfy !b"),
        ("G !(a & F b)", "Whenever a the pump shall always satisfy !b"),
        ("G F !a", "Whenever true the pump shall eventually satisfy !a"),
        ("G !(a & F[1..3] b)", None),
        ("G !(a & X[2] b)", None),
        ("!(a & X b)", None),
    ],
)
def test_an_assumption_is_a_sentence(assumed, sentence):
    document = export("Whenever a the pump shall immediately satisfy x", WHENEVER.format("x"))
    assert assumption_sentence(document, formula(assumed), document.enabled[0]) == sentence
