"""What is offered for a dead end removes it."""

from math import inf

import pytest

from ltlf_ls.analysis.dead_ends.facts import Assumption, DeadEnd, Searched
from ltlf_ls.analysis.dead_ends.job import RemedyJob
from ltlf_ls.analysis.dead_ends.remedies import ClashProofs
from ltlf_ls.analysis.dead_ends.search import dead_ends
from ltlf_ls.analysis.facts import NO_TWINS, Weakenings
from ltlf_ls.analysis.prover import Prover
from ltlf_ls.engine.budget import Budget, Interrupted
from ltlf_ls.engine.engine import Engine
from ltlf_ls.features.results.check_log import problem_of
from ltlf_ls.syntax.document import parse
from ltlf_ls.syntax.writing.printer import show
from tests.analysis.asking import facts_of
from tests.engine.running import run


def dead_ends_of(text):
    document = parse(text)
    assert document.valid and not run(problem_of(document)).cores, text
    found = dead_ends(problem_of(document), None, Budget())
    return [fact for fact in found if isinstance(fact, DeadEnd)]


def remedies(text, kind):
    job = RemedyJob(problem_of(parse(text)), dead_ends_of(text)[0], NO_TWINS, inf, False)
    return facts_of(job, kind)


@pytest.mark.parametrize(
    ("text", "line"),
    [
        ("@input gear: {1, 2, 3}, b\nG(gear = 1 -> x)\nG(b -> !x)", "G !(gear = 1 & b)"),
        ("@dialect lydia\n@input a, b\nG(a -> X[!] x)\nG(b -> !x)", "G !(a & X[!] b)"),
        ("@dialect ppltl\n@input a, b\nH(Y a -> x)\nH(b -> !x)", "H !(Y a & b)"),
        ("@dialect ppltl\n@input a, b\nH(O[0..3] a -> x)\nH(b -> !x)", "H !(O[0..3] a & b)"),
        ("@dialect ppltl\n@input a\nH(start -> !x)\nH(a -> x)", "H !(WY false & a)"),
    ],
)
def test_an_assumption_can_be_pasted_into_the_file(text, line):
    [assumption] = remedies(text, Assumption)
    assert show(assumption.formula, parse(text).dialect) == line
    mended = f"{text}\n@fixed {line}"
    assert parse(mended).fixed[0].formula is assumption.formula
    assert not parse(mended).notices and not dead_ends_of(mended)


def test_an_assumption_that_makes_the_file_inconsistent_is_not_offered():
    text = "@input a, b, c\nG(a & X b & X[2] c -> x)\nG !x\n"
    assert [show(found.formula) for found in remedies(text, Assumption)] == ["G !(a & X b)"]
    assert not remedies(f"{text}F(a & X b)", Assumption)


def test_an_edit_that_only_puts_a_dead_end_off_by_a_step_is_not_offered():
    text = "@input a\n@output n: real\nG(n = prev(n, 0) + 1)\nG(a -> n <= 2)\n"
    *_, weakenings = remedies(text, Weakenings)
    offered = {show(weakening.result) for weakening in weakenings.found}
    assert offered and offered.isdisjoint(["G(a -> n <= 3)", "G(a -> n <= 4)"])


TWO_WAYS = """@input a, b, c, d
G(a -> X y)
G(b -> X y)
G(y & c -> x)
G(d -> !x)
"""


def proofs_for(text):
    ways, problem = dead_ends_of(text), problem_of(parse(text))
    return ClashProofs(Prover(Engine(), False, Budget(), inf), problem, ways[0], ways)


def formula(text):
    return parse(f"L: {text}").enabled[0].formula


def test_a_change_must_close_every_way_to_the_clash():
    proofs = proofs_for(TWO_WAYS)
    assert len(proofs.ways) == 2
    for name in "ab":
        assert not proofs.removes({2: formula(f"G(y & c & !Y {name} -> x)")})
        assert proofs.remaining(formula(f"G !{name}"))
    assert proofs.removes({2: formula("G(y & c & !d -> x)")})
    assert proofs.remaining(formula("G !(c & d)")) is None


def test_what_only_a_bounded_search_shows_says_how_far_it_looked():
    counter = "@input a\n@output n: real\nG(n = prev(n, 0) + 1)\nG(a -> n <= 1)\n"
    proofs = proofs_for(counter)
    assert proofs.dead_end.steps == 2
    assert proofs.proved_steps({1: formula("G(a -> n <= 9)")}) == 4
    assert proofs_for(TWO_WAYS).proved_steps({2: formula("G(y & c & !d -> x)")}) is None


def test_a_search_that_stops_short_proves_no_assumption(monkeypatch):
    proofs = proofs_for(TWO_WAYS)
    for steps, remaining in ((3, Searched(3)), (4, None)):
        monkeypatch.setattr(
            f"{ClashProofs.__module__}.dead_ends", lambda *_, n=steps: [Searched(n)]
        )
        assert proofs.remaining(formula("G !a")) == remaining


def test_a_search_that_runs_out_proves_nothing_for_good(monkeypatch):
    def spent(*_, **__):
        raise Interrupted("timeout")

    proofs = proofs_for(TWO_WAYS)
    monkeypatch.setattr(f"{ClashProofs.__module__}.dead_ends", spent)
    assert proofs.proved_steps({2: formula("G(y & c & !d -> x)")}) == 4


@pytest.mark.parametrize(("removed", "offered"), [([0, 1], True), ([0], False), ([1, 2], False)])
def test_a_priority_must_remove_this_clash_and_another(removed, offered, monkeypatch):
    text = "@input a, b, c, d\nG(a -> !x)\nG(b -> x)\nG(c -> x)\nG(d -> x)\n"
    clashes = [dead_end.clash for dead_end in dead_ends_of(text)]
    gone = [clashes[at] for at in removed]
    monkeypatch.setattr(ClashProofs, "_removes_for_good", lambda _, __, clash: clash in gone)
    assert [found.removed for found in proofs_for(text).priorities()] == [tuple(gone)] * offered


def test_each_edit_is_sent_as_soon_as_it_is_proved():
    *early, last = remedies("@input a, b\nG(a -> x)\nG(b -> !x)\n", Weakenings)
    assert [len(sent.found) for sent in early] == [*range(1, len(last.found) + 1)] != []
    assert last.complete and not any(sent.complete for sent in early)
