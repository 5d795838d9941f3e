"""The manual's sessions are what the commands really print. A line `…` stands for any lines."""

import re
import shutil

from tests.cli.command import ltlf, reports
from tests.material import ROOT

NAME = "oven-draft.ltlf"


def blocks(page):
    text = (ROOT / "docs" / page).read_text(encoding="utf-8")
    found = re.findall(r"^```(\w+)\n(.*?)^```", text, re.MULTILINE | re.DOTALL)
    return [(language, block.splitlines(keepends=True)) for language, block in found]


def assert_printed(session):
    command, *shown = session
    _, program, *arguments = command.split()
    if program == "cat":
        with open(arguments[0], encoding="utf-8") as file:
            printed = file.read()
    else:
        printed = ltlf(*arguments).stdout
    pattern = "".join("(?s:.*)" if line == "…\n" else re.escape(line) for line in shown)
    assert re.fullmatch(pattern, printed), printed


def test_the_tutorial_is_true(write):
    shutil.copytree(ROOT / "examples" / "runs", "runs")
    text = (ROOT / "examples" / NAME).read_text(encoding="utf-8")
    steps = blocks("tutorial.md")
    assert {language for language, _ in steps} == {"console", "diff"}
    for language, lines in steps:
        if language == "diff":
            old = "".join(line[1:] for line in lines if line[0] != "+")
            assert text.count(old) == 1
            text = text.replace(old, "".join(line[1:] for line in lines if line[0] != "-"))
        else:
            write(NAME, text)
            assert_printed(lines)


def test_the_session_in_the_reference_is_true(monkeypatch):
    monkeypatch.chdir(ROOT)
    [session] = [lines for language, lines in blocks("command-line.md") if language == "console"]
    assert_printed(session)


def test_the_readmes_first_command_shows_a_conflict_by_the_probe_and_then_a_dead_end(monkeypatch):
    monkeypatch.chdir(ROOT)
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    [files] = re.findall(r"(?m)^python3 .* --prefer-binary .*/ltlf check (.*)", readme)
    [shown] = re.findall(r"(?s)```text\n(.*?)```", readme)
    assert_printed([f"$ ltlf check {files}", *shown.splitlines(keepends=True)])
    draft, mended = reports("--stats", *files.split())[1]
    assert any(row["name"] == "clingo probe" and row["answered"] for row in draft["stats"])
    assert (len(draft["cores"]), len(mended["dead_ends"])) == (1, 1)
