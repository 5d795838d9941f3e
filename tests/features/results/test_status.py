import pytest

from ltlf_ls.engine.protocol import Finished
from ltlf_ls.features.results.diagnostics import nothing_checked_diagnostics
from ltlf_ls.features.results.status import Tally, finished_status
from ltlf_ls.syntax.document import parse

CONSISTENT = Finished("consistent", "complete")


@pytest.mark.parametrize(
    ("tally", "message"),
    [
        (Tally(), "Consistent"),
        (Tally(warnings=6), "Consistent, with 6 warnings"),
        (Tally(lints_unfinished=True), "Consistent; lints did not finish"),
        (Tally(dead_end_search="complete"), "Consistent; no dead end"),
        (Tally(dead_end_search=12), "Consistent; no dead end within 12 steps"),
        (Tally(dead_end_search=0), "Consistent; dead ends not ruled out"),
        (Tally(dead_end_search=3, searching=True), "Consistent; looking for dead ends…"),
        (Tally(dead_ends=2, dead_end_search="complete"), "Consistent, with 2 dead ends"),
        (Tally(dead_ends=1, dead_end_search=0), "Consistent, with 1 dead end; more possible"),
        (
            Tally(warnings=1, dead_ends=1, dead_end_search=4, failed_checks=2),
            "Consistent, with 1 dead end, 2 failed checks and 1 warning;"
            " no other dead end within 4 steps",
        ),
        (Tally(undecided_checks=1), "Consistent, with 1 undecided check"),
    ],
)
def test_consistent_says_what_else_was_found_and_what_is_open(tally, message):
    assert finished_status(parse("p"), CONSISTENT, 0, tally) == ("consistent", message)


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
    assert finished_status(document, CONSISTENT, 0) == ("consistent", message)
    assert [found.message for found in nothing_checked_diagnostics(document)] == [f"{message}."]


@pytest.mark.parametrize("text", ["true", "("])
def test_other_texts_do_not(text):
    assert not list(nothing_checked_diagnostics(parse(text)))
