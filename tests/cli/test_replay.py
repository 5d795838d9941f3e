"""`ltlf replay`, and its Python function."""

import json

import pytest

import ltlf_ls
from tests.cli.command import ltlf
from tests.material import ROOT
from tests.runs.judging import xes

SPEC = """@var fire, open
# A fire shall open the door within 2 seconds.
Escape: G(fire -> F[0..2] open)
Quiet: G(open & fire -> X !fire)
@fixed Calm: !fire
"""
GOOD, BAD = "fire,open\n0,0\n1,0\n0,1\n", "fire,open\n0,0\n1,0\n0,0\n0,0\n0,1\n"


@pytest.fixture(autouse=True)
def _files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in {
        "s.ltlf": SPEC,
        "good.csv": GOOD,
        "bad.csv": BAD,
        "cut.csv": "fire,open\n1",
    }.items():
        (tmp_path / name).write_text(text)


def _replay(*arguments):
    done = ltlf("replay", *arguments, "--format", "json")
    return done.returncode, list(map(json.loads, done.stdout.splitlines()))


def test_a_violation_is_shown_at_its_row():
    done = ltlf("replay", "s.ltlf", "bad.csv")
    assert done.returncode == 1
    assert (
        done.stdout
        == """\
s.ltlf:3:1: error: Escape is violated by bad.csv. [violated]
  3 | Escape: G(fire -> F[0..2] open)
    = says: A fire shall open the door within 2 seconds.
    = bad.csv:3: Row 2: fire holds, so Escape needs open by row 4.

    row   1  2  3  4  5
    fire  .  x  .  .  .
    open  .  .  .  .  x
                   ^

Requirement  Times set off  Violated
Escape                   1         1
Quiet                    0         0  never set off
Calm                     -         0

bad.csv: Does not conform: 1 requirement violated
"""
    )


@pytest.mark.parametrize(
    ("rule", "sentence"),
    [
        ("G(a -> X b)", "Row 2: a holds, so R needs b at row 3."),
        ("G(a -> b)", "Row 2: a holds, so R needs b there."),
        ("G(a -> F b)", "Row 2: a holds, so R needs b then or later. The run ends at row 4."),
        ("G(a -> G[0..2] a)", "Row 2: a holds, so R needs a at rows 2 to 4. That fails at row 3."),
        ("G(a -> a U b)", "Row 2: a holds, so R needs a U b. That fails at row 3."),
        ("G(a -> F[1..2] b)", "Row 2: a holds, so R needs b from row 3, and by row 4."),
        ("G !b & G(a -> F b)", "Row 2: from here on, no run can meet R."),
    ],
)
def test_what_a_rule_needs_is_said_in_rows(tmp_path, rule, sentence):
    (tmp_path / "r.ltlf").write_text(f"R: {rule}")
    (tmp_path / "r.csv").write_text("a,b\n0,0\n1,0\n0,0\n0,0\n")
    [conjunct] = ltlf_ls.replay("r.ltlf", "r.csv").conjuncts
    assert [violation.message for violation in conjunct.violations] == [sentence]


def test_json_has_an_object_for_each_file():
    status, (bad, good) = _replay("s.ltlf", "bad.csv", "g*.csv")
    assert status == 1
    assert [good[key] for key in ("path", "runs", "conforming", "problems")] == [
        "good.csv",
        1,
        1,
        [],
    ]
    assert [(it["label"], it["violated"], it["triggered"]) for it in bad["conjuncts"]] == [
        ("Escape", 1, 1),
        ("Quiet", 0, 0),
        ("Calm", 0, None),
    ]
    [violation] = bad["conjuncts"][0]["violations"]
    assert (violation["run"], violation["step"]) == (None, 4)
    assert "cores" not in bad


def test_exit_statuses(tmp_path):
    (tmp_path / "half.csv").write_text("fire\n0\n")
    (tmp_path / "fixed.csv").write_text("fire,open\n1,0\n0,1\n")
    (tmp_path / "broken.ltlf").write_text("G(fire\nopen")
    (tmp_path / "empty.ltlf").write_text("# nothing")
    expected = {
        "s.ltlf good.csv": 0,
        "s.ltlf fixed.csv": 1,
        "s.ltlf good.csv half.csv": 3,
        "s.ltlf half.csv bad.csv": 1,
        "s.ltlf bad.csv cut.csv": 2,
        "s.ltlf nowhere.csv": 2,
        "s.ltlf *.xes": 2,
        "broken.ltlf good.csv": 2,
        "nowhere.ltlf good.csv": 2,
        "empty.ltlf good.csv": 3,
    }
    for form in ("text", "json", "sarif"):
        found = {it: ltlf("replay", *it.split(), "--format", form).returncode for it in expected}
        assert found == expected


def test_open_cells_are_completed_or_refuted(tmp_path):
    (tmp_path / "r.ltlf").write_text("@var n: 0..3\nG(a -> n > 2)\nG(b -> n < 2)")
    (tmp_path / "r.csv").write_text("a,b\n1,\n")
    status, [found] = _replay("r.ltlf", "r.csv", "--blank", "open")
    assert (status, found["cores"], found["witness"], found["values"]) == (
        0,
        [],
        [["a"]],
        [{"n": 3}],
    )
    (tmp_path / "r.csv").write_text("a,b\n1,1\n")
    status, [found] = _replay("r.ltlf", "r.csv", "--blank", "open")
    assert (status, found["cores"], found["witness"], found["conforming"]) == (1, [[0, 1]], None, 0)
    assert "No completion of r.csv" in ltlf("replay", "r.ltlf", "r.csv", "--blank", "open").stdout


@pytest.mark.parametrize("name", ["examples/pump.ltlf", "tests/specs/loan.decl"])
def test_the_traces_of_a_check_conform(tmp_path, name):
    text = (ROOT / name).read_text().replace("@input", "@var").replace("@output", "@var")
    path = tmp_path / name.rpartition("/")[2]
    path.write_text(text)
    report = ltlf("check", path, "--format", "json").stdout
    (tmp_path / "found.json").write_text(report)
    _, [found] = _replay(path, "found.json")
    violated = [at for at, conjunct in enumerate(found["conjuncts"]) if conjunct["violated"] != 0]
    assert found["runs"]
    assert violated == json.loads(report)["repair"]


@pytest.mark.parametrize("text", ['{"witness": null}', '{"witness": [[1]]}', '{"witness": [["a"'])
def test_other_json_is_refused(tmp_path, text):
    (tmp_path / "r.json").write_text(text)
    assert _replay("s.ltlf", "r.json")[0] == 2


def test_sarif_links_the_rule_to_the_row():
    [run] = json.loads(ltlf("replay", "s.ltlf", "bad.csv", "cut.csv", "--format", "sarif").stdout)[
        "runs"
    ]

    def places(result):
        each = [it["physicalLocation"] for it in result["locations"] + result["relatedLocations"]]
        return [(it["artifactLocation"]["uri"], it["region"]["startLine"]) for it in each]

    assert {it["ruleId"]: places(it) for it in run["results"]} == {
        "violated": [("s.ltlf", 3), ("bad.csv", 3)],
        "bad-run": [("s.ltlf", 1), ("cut.csv", 2)],
    }


def test_cell_text_stays_text(tmp_path):
    (tmp_path / "m.decl").write_text("Chain Response[a, b] |A.who is not x | |")
    (tmp_path / "l.csv").write_text(
        "case,activity,who\n[c](1){0}\x1b[2J,a,\x1b[1m\n[c](1){0}\x1b[2J,\x07,\n"
    )
    text = ltlf("replay", "m.decl", "l.csv").stdout
    assert "\\x1b[2J" in text
    assert "\x1b" not in text and "\x07" not in text
    [run] = json.loads(ltlf("replay", "m.decl", "l.csv", "--format", "sarif").stdout)["runs"]
    assert "\\[c\\](1){{0}}" in run["results"][-1]["message"]["text"]


def test_the_python_function(tmp_path):
    (tmp_path / "m.decl").write_text("Response[a, b]")
    (tmp_path / "l.xes").write_text(xes("ab", *["ca"] * 6))
    found = ltlf_ls.replay(tmp_path / "m.decl", "l.xes")
    assert isinstance(found, ltlf_ls.Replay)
    assert (found.verdict, found.runs, found.conforming) == ("violates", 7, 1)
    assert [it[:2] for it in found.conjuncts[0].violations] == [
        (f"c{n}", None) for n in range(2, 7)
    ]
    assert ltlf_ls.replay("m.decl", "l.xes", ongoing=True).conjuncts[0].pending == 6
    with pytest.raises(OSError):
        ltlf_ls.replay("m.decl", "nowhere.xes")
    with pytest.raises(ValueError, match="blank"):
        ltlf_ls.replay("m.decl", "l.xes", blank="zero")


def test_the_manual_shows_what_is_printed(monkeypatch):
    monkeypatch.chdir(ROOT)
    command, _, shown = (ROOT / "docs/runs.md").read_text().split("```\n")[1].partition("\n")
    assert ltlf(*command.split()[2:]).stdout == shown


def test_runs_may_come_on_standard_input():
    assert [ltlf("replay", "s.ltlf", "-", stdin=it).returncode for it in (GOOD, BAD, "")] == [
        0,
        1,
        2,
    ]
