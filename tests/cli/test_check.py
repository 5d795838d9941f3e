"""What `ltlf check` reads and prints."""

import json
import subprocess
import sys

import pytest

from ltlf_ls import __version__
from ltlf_ls.cli.arguments import parse_arguments
from tests.cli.command import ltlf, reports
from tests.specifications import CLASH, ENDLESS, chain, pairs


def test_text_shows_the_conflict_the_verdict_and_a_way_out(write):
    done = ltlf("check", write("a.ltlf", "@fixed Law: G !p\nF q & F p\n"))
    assert (done.returncode, done.stderr) == (1, "")
    assert done.stdout == (
        "a.ltlf:2:7: error: Conflict 1: 'F p' on line 2 can never hold,"
        " given the fixed conjuncts.\n"
        "  2 | F q & F p\n"
        "    |       ^^^\n"
        "\n"
        "a.ltlf: Inconsistent: 1 conflict\n"
        "  help: Disabling 'F p' on line 2 makes the specification consistent:"
        " write `@off` before it.\n"
        "  help: `ltlf explain` shows why, and looks for a smaller edit.\n"
    )


def test_json_has_every_field():
    status, [report] = reports("-", stdin="Ack: G p\n@off q\n  F !p\n")
    assert report.pop("values") == [{}] * len(report["witness"])
    assert (report.pop("repair"), report.pop("witness")[-1]) in [([0], []), ([1], ["p"])]
    assert status == 1
    assert report == {
        "path": "-",
        "verdict": "inconsistent",
        "complete": True,
        "conjuncts": [
            {"label": "Ack", "line": 1, "column": 1, "text": "G p"},
            {"label": None, "line": 3, "column": 3, "text": "F !p"},
        ],
        "cores": [[0, 1]],
        "problems": [],
        "component": None,
        "checks": [],
        "dead_ends": [],
        "dead_end_search": None,
        "realizable": None,
        "unrealizable": [],
    }


def test_bad_files_are_invalid_and_stop_no_other(write):
    names = [
        write("syntax.ltlf", "F p\nG (q\n"),
        write("binary.ltlf", bytes(range(256))),
        write("huge.ltlf", "X[999999999] a"),
        "missing.ltlf",
        write("empty/notes.txt", "").partition("/")[0],
    ]
    status, (*bad, good) = reports(*names, write("good.ltlf", CLASH))
    assert (status, good["verdict"]) == (2, "inconsistent")
    assert {(r["verdict"], r["complete"], r["repair"]) for r in bad} == {("invalid", False, None)}
    causes = ["(", "binary file", "limit", "No such file", "no specification"]
    for report, cause in zip(bad, causes, strict=True):
        assert cause in report["problems"][0]["message"]


def test_text_points_at_mistakes(write):
    done = ltlf("check", write("a.ltlf", "F p\nG(q &)\n"), "missing.ltlf")
    assert done.returncode == 2
    assert done.stdout.startswith("a.ltlf:2:5: error: ")
    assert "  2 | G(q &)\n    |     ^\n" in done.stdout
    assert done.stderr.startswith("missing.ltlf: error: Cannot read this file: No such file")


@pytest.mark.parametrize(("other", "status"), [(CLASH, 1), ("F p", 3)], ids=["clash", "fine"])
def test_undecided_ranks_between_the_verdicts(write, other, status):
    names = write("a.ltlf", ENDLESS), write("b.ltlf", other)
    found, (first, _) = reports(*names, "--timeout", 1.5, "--jobs", 2)
    assert (found, first["verdict"], first["complete"]) == (status, "unknown", False)


def test_folders_are_searched_and_jobs_keep_the_order(write):
    names = ["d/a.ltlf", "d/b.DECL", "d/e/c.ltl", "d/e/d.ltlfconj"]
    for name, text in zip(names, [pairs(15), "Init[a b]", "F p", "G !end"], strict=True):
        write(name, text)
    write("d/.hidden/e.ltlf", "(")
    write("d/notes.txt", "(")
    _, found = reports("d", "--jobs", 3)
    assert [report["path"].replace("\\", "/") for report in found] == names
    assert [len(report["cores"]) for report in found] == [15, 0, 0, 1]


def test_the_limit_is_20_conflicts_unless_lifted(write):
    name = write("a.ltlf", chain(3, 5))
    for flags, shown in [((), 20), (("--max-cores", 3), 3)]:
        [report] = reports(name, *flags)[1]
        assert (len(report["cores"]), report["complete"]) == (shown, False)
    text = ltlf("check", name, "--all", "--timeout", 0).stdout
    assert text.count(": error: Conflict ") == 125
    assert "a.ltlf: Inconsistent: all 125 conflicts shown\n" in text


def test_a_fixed_depth_claims_no_false_conflict():
    [report] = reports("-", "--depth", 2, stdin="X X X p\nG q\nF !q\n")[1]
    assert (report["cores"], report["complete"]) == ([[1, 2]], False)


def test_dialect_and_language_can_be_named():
    assert ltlf("check", "-", "--dialect", "spot", stdin="G X p").returncode == 0
    assert ltlf("check", "--language", "decl", "-", stdin="Init[a]\nInit[b]").returncode == 1


def test_a_mistyped_atom_is_a_warning():
    status, [report] = reports("-", stdin="F request\nF(request & p)\nG !reqeust")
    assert (status, [(p["code"], p["line"]) for p in report["problems"]]) == (0, [("near-miss", 3)])


def test_lints_are_asked_for_and_leave_the_verdict_alone():
    text = "G(req -> F ack)\nG !ack\nq | !q\n"
    assert reports("-", stdin=text)[1][0]["problems"] == []
    status, [report] = reports("-", "--lint", "--no-lint", "trivial", stdin=text)
    [problem] = report["problems"]
    assert (status, problem["code"], problem["line"]) == (0, "vacuous", 1)
    assert [cause["line"] for cause in problem["related"]] == [1, 2]


def test_lints_of_many_independent_rules_fit_in_memory():
    text = "".join(f"G(r{n} -> F[0..3] g{n})\nF r{n}\n" for n in range(500)) + "F g7\n"
    [report] = reports("-", "--lint", stdin=text, LTLF_MEMORY_MB="800")[1]
    assert [(p["code"], p["line"]) for p in report["problems"]] == [("redundant", 1001)]


def test_an_unused_declaration_is_a_lint():
    def codes(*flags):
        [report] = reports("-", *flags, stdin="@var spare: int\nF p")[1]
        return [problem["code"] for problem in report["problems"]]

    assert (codes(), codes("--lint"), codes("--lint", "--no-lint", "unused")) == (
        [],
        ["unused"],
        [],
    )


def test_a_terminal_obeys_no_text_and_may_lack_characters():
    text = 'G "é\x1b[2J"\nF !"é\x1b[2J"'
    done = ltlf("check", "-", stdin=text, PYTHONIOENCODING="ascii")
    assert '1 | G "\\xe9\\x1b[2J"\n' in done.stdout
    assert "\x1b" not in done.stdout


def test_sarif_links_the_members_of_a_conflict(write):
    names = (
        write("a b.ltlf", 'G "[🚪](x)" & F !"[🚪](x)"'),
        write("b.ltlf", "F p"),
        write("c.ltlf", ")"),
    )
    log = json.loads(ltlf("check", *names, "--format", "sarif", "--jobs", 2).stdout)
    assert log["version"] == "2.1.0"
    conflict, mistake = log["runs"][0]["results"]
    assert [(r["ruleId"], r["level"]) for r in (conflict, mistake)] == [
        ("conflict", "error"),
        ("syntax", "error"),
    ]
    [related] = conflict["relatedLocations"]
    assert related["physicalLocation"] == {
        "artifactLocation": {"uri": "a%20b.ltlf"},
        "region": {"startLine": 1, "startColumn": 14, "endLine": 1, "endColumn": 25},
    }
    assert related["message"]["text"] == "'F !\"\\[🚪\\](x)\"' on line 1"


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ("", "commands:"),
        ("chek a", "invalid choice: 'chek'"),
        ("a.ltlf", "Did you mean `ltlf check a.ltlf`?"),
        ("check", "required: FILE"),
        ("check a --fast", "unrecognized arguments: --fast"),
        ("check a --all --max-cores 20", "not allowed with"),
        ("check a --max-cores 0", "from 1 up, not '0'"),
        ("check a --timeout nan", "number of seconds"),
        ("check a --timeout -1", "number of seconds"),
        ("check a --dialect klingon", "mus2muc"),
        ("convert a", "required: --to"),
    ],
)
def test_bad_usage_is_status_2_with_the_cause(line, said, capsys):
    with pytest.raises(SystemExit) as leaving:
        parse_arguments(line.split())
    assert leaving.value.code == 2
    assert said in capsys.readouterr().err


def test_version():
    assert ltlf("--version").stdout == f"ltlf {__version__}\n"


def test_the_command_imports_nothing_slow(write):
    command = [sys.executable, "-X", "importtime", "-m", "ltlf_ls", "check", write("a.ltlf", CLASH)]
    log = subprocess.run(command, capture_output=True, text=True).stderr
    imported = {line.rpartition("|")[2].strip() for line in log.splitlines()}
    assert "ltlf_ls.checker" in imported
    assert not imported & {"asyncio", "clingo", "lsprotocol", "z3"}
