"""Values, scenarios, dead ends, components and groups, as `ltlf check` reports them."""

import json
import re

import pytest

import ltlf_ls
from tests.cli.command import ltlf, reports
from tests.features.results.checked import checked
from tests.specifications import CLASH
from tests.syntax.formats.fret import exports

VALVE = "@input heat: real\n@input leak\nOpen: G(heat > 5 -> valve)\nShut: G(leak -> !valve)\n"
STAR = "Far: G q\nHub: G p\n" + "".join(f"A{n}: X[{n}] !p\n" for n in range(6, 0, -1)) + "Away: !q"


def export(*requirements):
    """Each is a component, an ID and a formula."""
    rows = [
        {
            "reqid": reqid,
            "fulltext": f"{component} shall do as {reqid} says \x1b[2J",
            "semantics": {"component_name": component, "ftExpanded": formula},
        }
        for component, reqid, formula in requirements
    ]
    return json.dumps(rows)


PLANT = export(("Pump", "P-1", "(G on)"), ("Pump", "P-2", "(F (! on))"), ("Fan", "F-1", "(F on)"))


def test_a_witness_has_a_value_of_every_variable_at_every_step():
    text = "@var idle: {a, b}\n@var n: 3..9\n@var m: {x, y}\nG(2 * r = 7 & n > 8)\nX m = y\nm = x"
    [report] = reports("-", stdin=text)[1]
    assert len(report["values"]) == len(report["witness"])
    assert report["values"][:2] == [{"idle": "a", "n": 9, "m": m, "r": "7/2"} for m in "xy"]


def test_undecided_names_the_term():
    status, [report] = reports("-", stdin="@function sin\nF p\nWave: G sin(x) > 2")
    [problem] = report["problems"]
    assert (status, report["verdict"], problem["line"]) == (3, "unknown", 3)
    assert "'sin(x)' in Wave" in problem["message"]


def test_a_dead_end_fails_the_check_but_not_the_verdict(write):
    name = write("a.ltlf", VALVE)
    status, [report] = reports(name)
    [dead_end] = report["dead_ends"]
    assert (status, report["verdict"], report["dead_end_search"]) == (1, "consistent", "complete")
    assert dead_end == {
        "conjuncts": [0, 1],
        "steps": 1,
        "inputs": [{"heat": 6, "leak": True}],
        "clash": [0, 1],
    }
    assert [problem["code"] for problem in report["problems"]] == ["dead-end"]
    text = ltlf("check", name).stdout
    assert text.count("Open and Shut clash over valve when leak and heat > 5.") == 1
    assert "a.ltlf: Consistent, with 1 dead end\n" in text
    [result] = json.loads(ltlf("check", name, "--format", "sarif").stdout)["runs"][0]["results"]
    assert (result["ruleId"], len(result["relatedLocations"])) == ("dead-end", 1)
    [found] = ltlf_ls.check_file(name).dead_ends
    assert (found, found.clash) == (((0, 1), 1, dead_end["inputs"]), (0, 1))


def test_scenarios_and_assertions_are_answered_only_in_a_consistent_file():
    asked = "@scenario Stops: F !p\n@assert Starts: p\n"
    status, [report] = reports("-", stdin=f"G p\n{asked}")
    assert status == 1
    assert [
        (c["kind"], c["label"], c["line"], c["holds"], c["cores"]) for c in report["checks"]
    ] == [
        ("scenario", "Stops", 2, False, [[0]]),
        ("assert", "Starts", 3, True, [[0]]),
    ]
    assert [check.holds for check in ltlf_ls.check_text(CLASH + asked).checks] == [None, None]
    done = ltlf("check", "-", stdin="G p\n@assert Starts: p")
    assert (done.returncode, "Starts follows from line 1." in done.stdout) == (0, True)


def test_an_undecided_scenario_is_status_3():
    status, [report] = reports("-", stdin="@function sin\nF p\n@scenario F sin(x) > 2")
    assert (status, report["verdict"], report["checks"][0]["holds"]) == (3, "consistent", None)


def test_each_component_is_a_specification(write):
    name = write("plant.json", PLANT)
    status, found = reports(name)
    assert (status, [(r["component"], r["cores"]) for r in found]) == (
        1,
        [("Pump", [[0, 1]]), ("Fan", [])],
    )
    assert [r["component"] for r in reports(name, "--component", "Fan")[1]] == ["Fan"]
    done = ltlf("check", name, "--component", "Oven")
    assert (done.returncode, "'Pump' and 'Fan'" in done.stderr) == (2, True)
    log = json.loads(ltlf("check", name, name + "x", "--format", "sarif", "--jobs", 2).stdout)
    assert log["runs"][0]["results"][-1]["ruleId"] == "unreadable"


def test_components_from_python(write):
    name = write("plant.json", PLANT)
    pump, fan = ltlf_ls.check_components(name)
    assert (pump.component, pump.cores, fan.verdict) == ("Pump", [(0, 1)], "consistent")
    assert pump.conjuncts[0].sentence.startswith("Pump shall do as P-1 says")
    assert pump._replace(path="").component == "Pump"
    assert ltlf_ls.check_file(name, component="Fan") == fan
    assert "2 components" in ltlf_ls.check_file(name).problems[0].message


def test_an_export_is_reported_in_its_authors_words_and_never_rewritten(write, tmp_path):
    name = write("plant.json", PLANT)
    text = ltlf("check", name).stdout
    assert "| P-2: Pump shall do as P-2 says" in text
    assert not any(raw in text for raw in ("reqid", "@off", "\x1b"))
    assert ltlf("format", name).returncode == 2
    assert (tmp_path / name).read_text() == PLANT


def test_an_unreadable_requirement_hides_no_conflict(write):
    rows = ("Pump", "P-1", "(G on)"), ("Pump", "P-2", "(G (("), ("Pump", "P-3", "(! on)")
    names = write("a.json", export(*rows)), write("b.decl", "Init[a]\nInit[\nInit[b]\n")
    status, found = reports(*names)
    assert status == 2
    for report in found:
        assert (report["verdict"], report["cores"]) == ("invalid", [[0, 1]])
        assert (report["complete"], report["witness"]) == (False, None)


def test_no_conflict_is_claimed_in_a_format_that_is_not_read():
    text = "Init[a]\nInit[b]\nAbsence[a, 2]\nResponse[a A, b B]\n"
    status, [report] = reports("-", "--language", "decl", stdin=text)
    assert (status, report["problems"][0]["code"], report["cores"]) == (2, "foreign-format", [])


def test_nothing_to_check_is_said_and_is_no_failure():
    status, [report] = reports("-", stdin="@var n: int\n# G n > 0\n")
    assert (status, report["verdict"]) == (0, "consistent")
    assert "nothing-checked" in [problem["code"] for problem in report["problems"]]
    assert "<stdin>: Nothing was checked: " in ltlf("check", "-", stdin="@off p").stdout


def test_conflicts_are_grouped_and_numbered_as_in_an_editor():
    text = ltlf("check", "-", stdin=STAR).stdout
    assert "note: 6 of the 7 conflicts need Hub.\n" in text
    assert text.count("| Hub: G p") == 1
    numbered = re.findall(r"Conflict (\d): (\w+) cannot hold together with (\w+)\.", text)
    findings = checked(STAR, 20).conflicts
    assert sorted(numbered) == [
        (str(number), *[member.label for member in members])
        for number, members, *_ in findings.findings
    ]
    assert reports("-", stdin=STAR)[1][0]["cores"] == list(map(list, findings.cores()))


def test_the_probe_engine_and_its_statistics():
    [report] = reports("-", "--engine", "probe", "--stats", stdin=CLASH)[1]
    assert report["cores"] == [[0, 1]]
    assert any("probe" in row["name"] and row["calls"] for row in report["stats"])
    assert re.search(r"technique +calls", ltlf("check", "-", "--stats", stdin=CLASH).stdout)


def test_statistics_cover_every_question():
    [report] = reports(
        "-", "--stats", "--lint", stdin=f"{VALVE}G(leak -> siren & valve)\n@scenario F heat > 5"
    )[1]
    assert {row["question"] for row in report["stats"]} == {"conflict", "check", "dead-end", "lint"}


def test_the_total_does_not_pass_files_with_nothing_to_check(write):
    done = ltlf("check", write("a.ltlf", ""), write("b.ltlf", "@off p"), write("c.ltlf", "p"))
    assert done.stdout.endswith("3 files: 1 consistent, 2 with nothing to check\n")


@pytest.mark.parametrize(
    ("formulas", "said"),
    [
        (["(LAST V (n < 0))"], True),
        (["(LAST V (go -> (n < 0)))"], True),
        (["(LAST V (n > 0))", "(LAST V (n < 1))"], False),
        (["(LAST V (n < 5))"], False),
    ],
)
def test_a_finding_that_rests_on_an_unsigned_integer_says_so(write, formulas, said):
    rows = [exports.row("n", "Output", "unsigned integer"), exports.row("go", "Input", "boolean")]
    text = exports.export([exports.requirement(f"R{n}", f) for n, f in enumerate(formulas)], rows)
    [report] = reports(write("a.json", text))[1]
    assert ("unsigned" in [problem["code"] for problem in report["problems"]]) == said
