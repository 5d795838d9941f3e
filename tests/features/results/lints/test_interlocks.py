"""A clash that the system is proved to avoid is no warning."""

import pytest

from ltlf_ls.analysis.dead_ends import search
from ltlf_ls.features.results.plan import SOLVER_LINTS
from tests.features.results.checked import checked
from tests.material import material

INTERLOCK = "Drive: G(driving -> !relay)\nCharge: G(charging -> relay)\n"
AVOIDED = f"@input plug\n{INTERLOCK}Plug: G(plug -> charging)\n"
FORCED = f"@input key\n{AVOIDED}Key: G(key -> driving)\n"
ELSEWHERE = "@input heat, leak\nOpen: G(heat -> valve)\nShut: G(leak -> !valve)\n"


def clashes(text):
    lints = checked(text, max_cores=20, lints=SOLVER_LINTS).outcomes["lint"]
    assert not lints.unfinished
    return [found.message.partition(" clash")[0] for found in lints.marks(editor=False)]


@pytest.mark.parametrize("text", [AVOIDED, AVOIDED + ELSEWHERE])
def test_an_interlock_that_works_is_quiet(text):
    assert clashes(text) == []


@pytest.mark.parametrize("text", [INTERLOCK, f"@output relay\n{INTERLOCK}"])
def test_it_warns_without_inputs(text):
    assert "Drive and Charge" in clashes(text)


def test_a_clash_that_the_inputs_force_is_a_dead_end_and_nothing_else():
    [dead_end] = checked(FORCED).outcomes["dead-end"].findings
    assert {"Drive", "Charge"} <= {member.label for member in dead_end.members}
    assert clashes(FORCED) == []


@pytest.mark.parametrize("answer", [None, False])
def test_it_warns_unless_the_game_has_a_proof(monkeypatch, answer):
    monkeypatch.setattr(search, "never_stuck", lambda *_: answer)
    assert "Drive and Charge" in clashes(AVOIDED)


def test_the_mended_battery_has_no_lint():
    assert clashes((material("specs") / "battery.ltlf").read_text()) == []
