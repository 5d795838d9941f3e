"""Random files that use every form of the grammar are explained, and each edit does as it says."""

import re
from random import Random

import pytest

from ltlf_ls.features.results.check_log import problem_of
from ltlf_ls.features.results.explanations.analyses import Analyses
from ltlf_ls.features.results.explanations.conflict import Explainer
from ltlf_ls.syntax.document import parse
from ltlf_ls.syntax.formats.dialects import DIALECTS
from ltlf_ls.syntax.model import apply_edits
from tests.analysis.asking import facts_of
from tests.engine.running import run

SETS = "@var m: {off, on}\n@var gear: {1, 2, 3}\n"
DECLARATIONS = """@var a, b
@var n: 0..3
@var at[Two]
@const Two = 1..2
@const D = 1
@define both = a & b
@define soon(f, k) = F[0..k] f
"""
LEAVES = [
    *["a", "b", "!a", '"power on"', "at[1]", "both", "true", "false", "WX false"],
    *["n > 1", "n <= D", "n in 1..2", "m = on", "m != off", "m in {on}", "gear = 2"],
    *["n = prev(n, 0)", "abs(n - 2) < 1", "min(n, 1) * 2 >= 2", "n = if a then 1 else 2"],
]
FORMS = [
    *["!{}", "X {}", "X[!] {}", "X[2] {}", "X[2!] {}", "WX {}", "F {}", "G {}", "F[1..2] {}"],
    *["G[0..2!] {}", "G[1..D + 1] {}", "G[1..] {}", "F[0,1] {}", "G[1:2] {}"],
    *["{} & {}", "{} | {}", "{} xor {}", "{} -> {}", "{} <-> {}", "{} <-> {} <-> a"],
    *["{} U {}", "{} W {}", "{} R {}", "{} M {}", "{} U[1,2] {}", "{} R[1,2] {}"],
    *["rose({})", "fell({})", "exactly_one({}, {})", "at_most_one({}, {}, b)", "soon({}, 1)"],
    *["Response({}, {})", "ChainPrecedence({}, {})", "Existence2({})"],
    *["forall i in Two: at[i] -> {}", "exists i in Two: at[i] & {}"],
]
PAST_FORMS = ["Y {}", "Z {}", "O[1..2] {}", "H {}", "H[0..1] {}", "{} S {}", "{} T[1,2] {}"]
ALL_FORMS = FORMS + PAST_FORMS


def random_file(rng, form):
    """A conflict, one of whose members has that form."""
    dialects = [name for name in DIALECTS if form in FORMS or "Y" in DIALECTS[name].spellings]

    def filled(form, depth):
        parts = [
            filled(rng.choice(forms), depth - 1) if depth and rng.random() < 0.4 else leaf
            for leaf in rng.sample(LEAVES, 2)
        ]
        return form.format(*[f"({part})" for part in parts])

    while True:
        dialect = rng.choice([*dialects, *["default"] * 6])
        forms = ALL_FORMS if "Y" in DIALECTS[dialect].spellings else FORMS
        body = filled(form, 1)
        rule = rng.choice(["{}", "!({})", "G(b -> ({}))", "G(({}) -> b)"]).format(body)
        rival = rng.choice([f"!({rule})", "F(b & WX false)", f"G(b & ({filled('{}', 1)}))"])
        declarations = SETS * (not DIALECTS[dialect].braces) + DECLARATIONS
        text = f"@dialect {dialect}\n{declarations}A: {rule}\nB: {rival}\n"
        if (document := parse(text)).valid and (cores := run(problem_of(document)).cores):
            return document, tuple(min(cores))


def check_explanation(document, core):
    analyses = Analyses(document, [core])
    for fact in facts_of(analyses.job(600, explain=True)):
        analyses.add(fact)
    report = "\n".join(Explainer(analyses).report(1, core).lines())
    assert not re.search(r'"\d"|at step (0|-)', report), report
    for suggestion in analyses.of[core].suggestions:
        edited = parse(apply_edits(document.text, suggestion.edits))
        assert edited.valid, edited.text
        cores = {tuple(found) for found in run(problem_of(edited)).cores}
        assert core not in cores, edited.text
        assert suggestion.consistent in (None, not cores), edited.text
        # The formula that is shown means the same when it is pasted.
        pasted = parse(f"{edited.text}Pasted: {suggestion.text}\n").enabled
        assert pasted[-1].formula is pasted[suggestion.weakening.part.member].formula, report


@pytest.mark.parametrize("form", ALL_FORMS)
def test_every_form_is_explained(form):
    check_explanation(*random_file(Random(form), form))


@pytest.mark.thorough
@pytest.mark.parametrize("form", ALL_FORMS)
def test_every_form_is_explained_many_times(form):
    rng = Random(0)
    for _ in range(8):
        check_explanation(*random_file(rng, form))
