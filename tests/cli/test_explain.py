"""`ltlf explain`, `ltlf check --lint`, and the note about a weak `X`."""

import json
import re
from pathlib import Path

import pytest

from tests.cli.command import ltlf, reports
from tests.specifications import ENDLESS

LOG = "Ack: G(req -> (log & F ack))\nF req\nQuiet: G !ack\n"
PING = "F ping\nG(ping -> X pong)\nG(pong -> X ping)\n"
IDLE = "G(req -> F ack)\nG !ack\nF p\nG p\nq | !q\n"


def explained(text, *flags):
    done = ltlf("explain", "-", "--format", "json", *flags, stdin=text)
    return done.returncode, json.loads(done.stdout)


def test_a_conflict_as_json():
    status, found = explained(LOG)
    assert (status, found["cores"], found["repairs"]) == (1, [[0, 1, 2]], [[0], [1], [2]])
    [explanation] = found["explanations"]
    assert explanation["argument"][-1] == {
        "text": "But Quiet keeps ack false at every step.",
        "conjuncts": [2],
    }
    ack = explanation["members"][0]
    assert ack["innocent"] == [{"line": 1, "column": 16, "length": 3, "text": "log"}]
    assert (ack["trace"], ack["step"]) == ([["log", "req"]], 1)
    assert explanation["weakenings"][0]["text"] == "G(req -> log)"
    assert (explanation["trap"], explanation["complete"], found["example"]) == (None, True, None)


def test_a_consistent_file_gets_an_example():
    status, found = explained("G(ring -> X answer)\n")
    assert (status, found["example"], found["explanations"]) == (0, [["ring"], ["answer"]], [])


@pytest.mark.parametrize(("text", "status"), [("a &\n", 2), (ENDLESS, 3)], ids=["bad", "hard"])
def test_without_a_verdict_nothing_is_claimed(text, status):
    code, found = explained(text, "--timeout", "0.5")
    assert (code, found["explanations"], found["repairs"], found["example"]) == (
        status,
        [],
        [],
        None,
    )


def test_a_missing_file():
    done = ltlf("explain", "no such file.ltlf")
    assert (done.returncode, done.stdout) == (2, "")
    assert "Cannot read this file" in done.stderr


def test_names_cannot_command_the_terminal():
    output = ltlf("explain", "-", stdin='G "a\x1b[2J"\nF !"a\x1b[2J"\n').stdout
    assert "\x1b" not in output
    assert 'needs "a\\x1b[2J" to be false' in output


def lints(*flags):
    status, [found] = reports("-", *flags, stdin=IDLE)
    assert (status, found["verdict"]) == (0, "consistent")
    return [(p["code"], p["line"], [r["line"] for r in p["related"]]) for p in found["problems"]]


def test_lints_have_causes_and_can_be_switched_off():
    assert lints() == []
    assert lints("--lint") == [("vacuous", 1, [1, 2]), ("redundant", 3, [4]), ("trivial", 5, [])]
    assert lints("--lint", "--no-lint", "vacuous", "--no-lint", "trivial") == [
        ("redundant", 3, [4])
    ]


def test_lints_that_run_out_of_time_say_so():
    text = ENDLESS.replace("Counter: ", "Rule: G(go -> ").replace("\n", ")\n")
    status, [found] = reports("-", "--lint", "--timeout", "1.5", stdin=text)
    assert (status, [problem["code"] for problem in found["problems"]]) == (0, ["lint-unfinished"])


@pytest.mark.parametrize(
    ("text", "noted"),
    [
        (PING, True),
        ("@fixed G(a -> X a)\nF a\n", True),
        (f"@dialect default\n{PING}", False),
        (f"{PING}○ ping\n", False),
        (f"{PING}G !last\n", False),
        ("ChainResponse(a, a)\nF a\nX b\n", False),
    ],
)
def test_a_file_that_weak_next_would_mend_is_told_so(text, noted):
    status, [found] = reports("-", stdin=text)
    assert (status, [problem["code"] for problem in found["problems"]]) == (
        1,
        ["strong-next"] * noted,
    )


SPECS = Path(__file__).parents[1] / "specs"


def test_overlapping_conflicts_lead_with_what_they_share():
    lines = ltlf("explain", str(SPECS / "warehouse.ltlf")).stdout.splitlines()
    assert lines[0] == "All 20 conflicts shown need Low_r1, Low_r2, Low_r3 and AllLow."
    assert len(lines) <= 200
    text = " ".join(" ".join(lines).split())
    assert all(f"Conflict {number}: " in text for number in range(1, 21))
    assert "to 'F[0..5] r1.charge'. Makes the specification consistent." in text


def test_conflicts_have_the_numbers_that_check_gives_them():
    path = str(SPECS / "pump.ltlf")
    checked, explained = (
        dict(re.findall(r"Conflict (\d): (REQ-\d+)", ltlf(command, path).stdout))
        for command in ("check", "explain")
    )
    assert len(checked) == 3 and explained == checked


def test_a_dead_end_is_explained():
    text = "@input a, b\nOn: G(a -> x)\nOff: G(b -> !x)\n"
    done = ltlf("explain", "-", stdin=text)
    assert done.returncode == 1 and "  3. But Off keeps x false at step 1.\n" in done.stdout
    [report] = explained(text)[1]["reports"]
    assert report["text"] in done.stdout


def test_the_causes_of_lints_are_explained_and_counted():
    text = " ".join(ltlf("explain", str(SPECS / "loan.decl")).stdout.split())
    assert "The activity 'Approve' can never happen Why 1. Suppose that Approve happens" in text
    assert text.endswith("Consistent, with 3 warnings")


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("@input a, b\nOn: G(a -> x)\nOff: G(b -> !x)\n", "dead-end"),
        ("On: G(a -> x)\nOff: G(b -> !x)\n@scenario F(a & b)\n", "impossible"),
        ("On: G(a -> x)\nOff: G(b -> !x)\n", "clashing-triggers"),
    ],
)
def test_every_kind_has_an_argument_and_edits_that_remove_it(text, code):
    [finding] = explained(text)[1]["findings"]
    [explanation] = finding["explanations"]
    assert (finding["code"], finding["conjuncts"]) == (code, [0, 1])
    assert {c for line in explanation["argument"] for c in line["conjuncts"]} == {0, 1}
    assert len(finding["fixes"]) > 2
    for fix in finding["fixes"]:
        lines = text.split("\n")
        for edit in reversed(fix["edits"]):
            line, start = lines[edit["line"] - 1], edit["column"] - 1
            lines[edit["line"] - 1] = line[:start] + edit["text"] + line[start + edit["length"] :]
        assert code not in [found["code"] for found in explained("\n".join(lines))[1]["findings"]]
