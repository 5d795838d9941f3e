"""Runs as a specification's tests, and as evidence in its conflicts."""

import json
import os

import pytest

import ltlf_ls
from tests.cli.command import ltlf, reports
from tests.material import ROOT
from tests.runs.judging import xes

EXAMPLES = ROOT / "examples"
RULES = "Escape: G(fire -> F[0..1] open)\nShut: G(open -> O fire)\n"
RUNS = {
    "good.csv": "fire,open\n1,0\n0,1\n",
    "late.csv": "fire,open\n1,0\n0,0\n",
    "cut.csv": "fire,open\n1",
    "half.csv": "fire\n0\n",
    "short.csv": "fire,open\n1,0\n",
}


def _specification(folder, text, name="s.ltlf"):
    (folder / "runs").mkdir(exist_ok=True)
    for run, content in RUNS.items():
        (folder / "runs" / run).write_text(content)
    (folder / name).write_text(text)
    return folder / name


@pytest.mark.parametrize(
    ("line", "holds", "status", "code"),
    [
        ('@accept "runs/good.csv"', True, 0, None),
        ('@reject "runs/late.csv"', True, 0, None),
        ('@accept "runs/late.csv"', False, 1, "violated"),
        ('@reject "runs/good.csv"', False, 1, "not-rejected"),
        ('@accept "runs/????.csv"', False, 1, "violated"),
        ('@reject "runs/*o*.csv"', False, 1, "not-rejected"),
        ('@accept "runs/short.csv" --ongoing', True, 0, None),
        ('@accept "runs/half.csv" --blank open', True, 0, "no-column"),
        ('@accept "runs/half.csv"', None, 3, "no-column"),
        ('@reject "runs/half.csv"', None, 3, "no-column"),
        ('@reject "runs/cut.csv"', False, 2, "bad-run"),
        ('@reject "runs/nowhere.csv"', False, 2, "unreadable"),
        ('@accept "runs/*.xes"', False, 2, "unreadable"),
        ('@accept "runs"', False, 2, "bad-run"),
    ],
)
def test_each_line_is_among_the_checks(tmp_path, line, holds, status, code):
    found, [report] = reports(_specification(tmp_path, RULES + line))
    [check] = report["checks"]
    assert (found, check["kind"], check["line"], check["holds"]) == (status, line[1:7], 3, holds)
    codes = [problem["code"] for problem in report["problems"]]
    assert code in codes if code else not codes


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
def test_a_pipe_is_not_waited_for(tmp_path):
    os.mkfifo(tmp_path / "pipe.csv")
    assert reports(_specification(tmp_path, RULES + '@accept "pipe.csv"'))[0] == 2


def test_a_violation_stands_on_the_rule_and_names_the_row(tmp_path):
    path = _specification(tmp_path, RULES + '@accept "runs/late.csv"')
    [problem] = [it for it in reports(path)[1][0]["problems"] if it["code"] == "violated"]
    assert (problem["line"], problem["message"]) == (
        1,
        "Escape is violated by runs/late.csv. Row 1: fire holds, so Escape needs open by row 2.",
    )
    assert "late.csv:2: Row 1" in ltlf("check", path).stdout
    explained = json.loads(ltlf("explain", path, "--format", "json").stdout)
    assert len(explained["reports"]) == len(explained["checks"]) == 1
    assert "row   1  2" in explained["reports"][0]["text"]


def test_a_line_that_was_not_checked_does_not_hold(tmp_path):
    _, [report] = reports(_specification(tmp_path, 'G(\nA: a\n@accept "runs/good.csv"'))
    assert [check["holds"] for check in report["checks"]] == [None]


def test_accepted_runs_say_who_is_wrong_in_a_conflict():
    words = EXAMPLES / "orders.decl", "--accept", EXAMPLES / "runs/orders.csv"
    text = ltlf("check", *words).stdout
    assert "Ship Goods] | | |\n     = runs: violated by 16 of 20 cases" in text
    assert "Disabling Precedence[Receive Payment, Ship Goods]" in text
    report = json.loads(ltlf("explain", *words, "--format", "json").stdout)
    assert [each["violated"] for each in report["conjuncts"]] == [0, 0, 0, 0, 4, 0, 16, 0]
    assert (report["repair"], report["repairs"][:2]) == ([6], [[6], [4]])
    weakenings = report["explanations"][0]["weakenings"]
    assert [(it["conjunct"], it["conforming"]) for it in weakenings[:2]] == [(6, 16), (4, 4)]
    shares = [int(fix["title"].rpartition("; ")[2].split()[0]) for fix in report["fixes"]]
    assert shares == sorted(shares, reverse=True)
    assert shares[0] == 16


def test_a_larger_repair_is_first_if_the_runs_agree_with_it(tmp_path):
    (tmp_path / "log.xes").write_text(xes("a", "aa"))
    model = '# @accept "log.xes"\nExistence[a]\nAbsence[a]\nNot Response[a, a]\n'
    path = _specification(tmp_path, model, "m.decl")
    assert ltlf_ls.check_file(path).repair == (1, 2)
    report = json.loads(ltlf("explain", path, "--format", "json").stdout)
    assert report["repairs"] == [[1, 2], [0]]


def test_a_weakening_is_weighed_with_its_conditions_as_written(tmp_path):
    (tmp_path / "log.csv").write_text("case,activity,kg\n1,a,9\n1,c,\n1,b,\n2,a,9\n2,b,\n")
    model = "kg: 1, 2, 3\nInit[a] |A.kg > 2 |\nChain Response[a, b] |A.kg > 2 | |\n"
    path = _specification(tmp_path, model + "Not Chain Response[a, b] | | |", "m.decl")
    done = ltlf("explain", path, "--accept", tmp_path / "log.csv", "--format", "json")
    [explanation] = json.loads(done.stdout)["explanations"]
    assert {it.get("conforming") for it in explanation["weakenings"] if it["conjunct"] == 1} == {1}


def test_the_examples():
    door = ltlf_ls.check_file(EXAMPLES / "fire-door.ltlf", accept=[EXAMPLES / "runs/jammed.csv"])
    assert [(it.kind, it.holds, it.runs) for it in door.checks] == [
        ("accept", True, 1),
        ("reject", True, 1),
        ("accept", False, 1),
    ]
    claims = ltlf_ls.replay(EXAMPLES / "claims.decl", EXAMPLES / "runs/claims.xes")
    assert [it[:2] for it in claims.conjuncts[2].violations] == [("claim-3", 2), ("claim-4", None)]
    inputs = EXAMPLES / "runs/inputs-only.csv"
    completed = ltlf_ls.replay(EXAMPLES / "fire-door.ltlf", inputs, blank="open")
    assert completed.verdict == "conforms"
    assert [it.triggered for it in completed.conjuncts] == [1, 1, 1, 1]
