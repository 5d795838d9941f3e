"""The hover over an output, before and after the solver has spoken."""

import pytest

from ltlf_ls.features.editing.hover import hover
from ltlf_ls.features.results.findings import Findings
from ltlf_ls.features.results.plan import Wishes
from ltlf_ls.features.results.status import status_of
from ltlf_ls.syntax.document import parse
from ltlf_ls.syntax.model import insertion
from ltlf_ls.worker.wire import Ended
from tests.analysis.freedom.asking import its_turn
from tests.features.results.checked import checked, finish

TEXT = """\
@input hot
@output lamp, valve
@output speed: real
@output gear: 0..5
@output fan: {off, on}
Lamp: G(hot -> lamp)
Open: G(hot -> valve)
Dry: G(valve -> fan = on)
Shut: G(!hot -> !valve)
Top: G(speed <= 900)
"""


def said(findings, name):
    """Without the type and the uses."""
    word = hover(findings, findings.document.text.index(name)).sections[0]
    return " ".join([each for each in word.paragraphs[1:] if not each.startswith("Used in")])


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("hot", ""),
        (
            "lamp",
            "Demanded by Lamp. Forbidden by no rule."
            " Left free: it is never forbidden, so it may be true at any step, for no reason.",
        ),
        (
            "valve",
            "Demanded by Open. Forbidden by Shut, and by the condition of Dry."
            " It is not left wholly free.",
        ),
        (
            "speed",
            "Limited from below by no rule. Limited from above by Top."
            " Left free: it has no lower bound, so at some steps it may be any amount lower.",
        ),
        (
            "gear",
            "Limited from below by its type (at least 0). Limited from above by its type"
            " (at most 5). Left free: it is in no rule, so it may have any value of its type.",
        ),
        ("fan", "1 change demanded, by Dry. Left free: no rule asks for on → off."),
    ],
)
def test_after_the_search(name, words):
    assert said(finish(its_turn(TEXT)), name) == words


def test_what_is_not_known_yet_is_not_guessed():
    running = its_turn(TEXT)
    assert said(running, "valve") == (
        "Demanded perhaps by Open. Forbidden perhaps by Dry and Shut."
        " Whether it is left free is being worked out."
    )
    assert said(running.told([Ended("timeout")]), "fan").endswith("was not settled.")
    assert "Left free: it is never forbidden" in said(Findings(parse(TEXT)), "lamp")


def test_an_edit_drops_the_answers():
    findings, edit = finish(its_turn(TEXT)), insertion(len(TEXT), "G(speed >= 0)\n")
    edited = findings.edited(findings.document.edit(*edit), [edit])
    assert "Left free" not in said(edited, "speed")


def test_a_broken_rule_might_forbid_anything():
    assert said(Findings(parse(f"{TEXT}G(lamp -> ")), "lamp") == ""


def test_it_is_asked_last_only_on_request_and_nobody_waits_for_it():
    assert "free" not in checked(TEXT).outcomes
    wishes = Wishes(lints=frozenset(["vacuous"]), free=True)
    assert list(finish(Findings(parse(TEXT)).started(wishes)).outcomes)[-1] == "free"
    running = its_turn(TEXT)
    assert (running.current.kind, running.searching) == ("free", False)
    stopped = running.stopped()
    assert (status_of(stopped).message, stopped.unfinished) == ("Consistent", [])
