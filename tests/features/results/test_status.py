import pytest

from ltlf_ls.analysis.dead_ends.facts import DeadEnd, NeverStuck, Realizable, Searched
from ltlf_ls.analysis.facts import Linted
from ltlf_ls.analysis.questions.facts import Reached, Unsettled
from ltlf_ls.engine.protocol import Finished, Repair
from ltlf_ls.features.results.diagnostics import nothing_checked_diagnostics
from ltlf_ls.features.results.findings import Findings
from ltlf_ls.features.results.plan import SOLVER_LINTS, Wishes
from ltlf_ls.features.results.status import status_of
from ltlf_ls.logic.formula import TRUE
from ltlf_ls.syntax.document import parse
from ltlf_ls.worker.wire import Ended

TRACE, DONE, LATE = (frozenset(),), Ended("done"), Ended("timeout")
CONSISTENT = [Repair((), TRACE), Finished("consistent", "complete"), DONE]
ROLES, ASSERTS = "@input a\np\nq\n", "p\n@assert a\n@assert b\n"
ONE, OTHER = (DeadEnd((n,), ({},), TRUE, clash=(n,)) for n in range(2))
ALL = Searched(0, True)
REFUTED = [Reached(0, TRACE), Reached(1, TRACE), Unsettled(()), DONE]


def status(text, *jobs, lints=(), warnings=0, language="ltlf"):
    """After those facts of the jobs that follow a consistent check."""
    findings = Findings(parse(text, language)).started(Wishes(lints=frozenset(lints)))
    for facts in (CONSISTENT, *jobs):
        findings = findings.told(facts)
    return status_of(findings, warnings)


@pytest.mark.parametrize(
    ("found", "message"),
    [
        (status("p"), "Consistent"),
        (status("p", [Linted(), DONE], lints=SOLVER_LINTS), "Consistent"),
        (status("p", warnings=6), "Consistent, with 6 warnings"),
        (status("p", [LATE], lints=SOLVER_LINTS), "Consistent; lints did not finish"),
        (status(ROLES, [ALL, Realizable(True), DONE]), "Consistent; realizable"),
        (status(ROLES, [ALL, LATE]), "Consistent; no dead end, but realizability not decided"),
        (
            status(ROLES, [ALL, NeverStuck((1,)), DONE]),
            "Consistent; never stuck, but promises of line 3 not decided",
        ),
        (status(ROLES, [Searched(12), DONE]), "Consistent; no dead end within 12 steps"),
        (status(ROLES, [LATE]), "Consistent; dead ends not ruled out"),
        (status(ROLES, [Searched(3)]), "Consistent; looking for dead ends…"),
        (status(ROLES, [Realizable(False), ONE, OTHER, ALL, DONE]), "Consistent, with 2 dead ends"),
        (status(ROLES, [ONE, LATE]), "Consistent, with 1 dead end; more possible"),
        (
            status(ROLES + ASSERTS, REFUTED, [ONE, Searched(4), DONE], warnings=1),
            "Consistent, with 1 dead end, 2 failed checks and 1 warning;"
            " no other dead end within 4 steps",
        ),
        (status("p\n@assert a", [LATE]), "Consistent, with 1 undecided check"),
    ],
)
def test_consistent_says_what_else_was_found_and_what_is_open(found, message):
    assert found == ("consistent", message)


@pytest.mark.parametrize(
    ("text", "language", "reason"),
    [
        ("# G p", "ltlf", "there is no requirement"),
        ("", "ltlf", "there is no requirement"),
        (" \n", "decl", "there is no constraint"),
        ("@dialect spot", "ltlf", "there is no requirement"),
        ("@off p\n@off A: q", "ltlf", "every requirement is disabled"),
        ("activity a", "decl", "there is no constraint"),
        ("# @off Init[a]", "decl", "every constraint is disabled"),
    ],
)
def test_a_text_with_nothing_to_check_says_so(text, language, reason):
    document = parse(text, language)
    message = f"Nothing was checked: {reason}"
    assert status(text, language=language) == ("consistent", message)
    assert [found.message for found in nothing_checked_diagnostics(document)] == [f"{message}."]


@pytest.mark.parametrize("text", ["true", "("])
def test_other_texts_do_not(text):
    assert not list(nothing_checked_diagnostics(parse(text)))
