"""Every kind of finding follows the text through edits, and is still true where it stays."""

from random import Random

import pytest

from ltlf_ls.engine.protocol import Options
from ltlf_ls.features.results.plan import SOLVER_LINTS, Wishes
from ltlf_ls.syntax.model import Edit, Span
from ltlf_ls.worker.wire import Ended
from tests.features.results.checked import checked, facts_of, finish

TEXT = """\
@input heat, leak
Open: G(heat -> valve)
Shut: G(leak -> !valve)
Idle: G(spare -> F lamp)
Dark: G !lamp
Other: G(heat -> fan)
@scenario Both: F(heat & leak)
@assert Runs: F fan
@assert Safe: G(leak -> !valve)
"""
ALL = {"dead-end", "vacuous", "impossible", "unproved", "proved"}


@pytest.fixture(scope="module")
def findings():
    return checked(TEXT, lints=["vacuous"])


def edited(findings, old, new):
    start = findings.document.text.index(old)
    edit = Edit(Span(start, start + len(old)), new)
    return findings.edited(findings.document.edit(*edit), [edit])


def codes(findings):
    return {outcome.words(finding).code for outcome, finding in findings}


@pytest.mark.parametrize(
    ("old", "new", "gone"),
    [
        ("@input", "# A comment\n@input", set()),
        ("\n", "\nFirst: F cold\n@scenario F cold\n", {"unproved"}),
        ("-> fan", "-> X fan", set()),
        ("Other: G(heat -> fan)", "Other: G fan", {"unproved"}),
        ("Other: G(heat -> fan)", "Other: G n > 0", {"unproved"}),
        ("heat -> valve", "heat -> X valve", {"dead-end", "impossible"}),
        ("G !lamp", "F !lamp", {"vacuous"}),
        ("F(heat & leak)", "F heat", {"impossible"}),
        ("heat, leak", "heat", {"dead-end"}),
        ("Dark:", "@fixed G !(heat & leak)\nDark:", ALL),
    ],
)
def test_a_finding_goes_only_when_what_it_rests_on_changes(findings, old, new, gone):
    assert codes(findings) == ALL
    assert codes(edited(findings, old, new)) == ALL - gone


def test_what_has_moved_is_marked_and_explained_as_after_a_check(findings):
    moved = edited(findings, "\n", "\nFirst: true\n")
    fresh = checked(moved.document.text, lints=["vacuous"])

    def shown(findings):
        jobs = [(o.topic(f).cores, o.topic(f).report().title) for o, f in findings]
        return [outcome.diagnostics for outcome in findings.outcomes.values()], jobs

    assert shown(moved) == shown(fresh)


def test_no_number_shifts_while_a_search_runs():
    text = "@input a, b\n" + "".join(f"G(a -> x{n})\nG(b -> !x{n})\n" for n in range(4))
    before = edited(checked(text), "G(a -> x0)", "G(a -> x0 & y)")
    findings = before.started(Wishes(Options(None)))
    findings = findings.told([*facts_of(findings.job(60)), Ended("done")])
    facts, numbers = facts_of(findings.job(60)), {f.members: f.number for _, f in before}
    Random(1).shuffle(facts)
    for fact in facts:
        findings = findings.told([fact])
        assert all(numbers.setdefault(f.members, f.number) == f.number for _, f in findings)
    assert len(numbers) == len(set(numbers.values())) == 4
    assert [f.number for _, f in findings.told([Ended("done")])] == [1, 2, 3, 4]


def test_a_stopped_check_keeps_what_an_earlier_one_found(findings):
    wishes = Wishes(lints=frozenset(SOLVER_LINTS))
    again = edited(findings, "@input", "\n@input").started(wishes)
    assert codes(again.stopped()) == ALL
    planned = again.told([*facts_of(again.job(60)), Ended("done")])
    assert codes(planned.stopped()) == ALL
    assert "vacuous" not in codes(finish(again.started(Wishes())))
