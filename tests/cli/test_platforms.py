"""What Windows and isolated Pythons do differently, by simulation."""

import json
import os
import subprocess
import sys

from tests.cli.command import environment, ltlf, reports
from tests.specifications import ENDLESS_WITH_CONFLICT

NUL_IS_A_TERMINAL = """
import io, os, sys
from ltlf_ls.cli.main import main

class Nul(io.TextIOWrapper):
    def isatty(self):
        return True

sys.stderr = Nul(open(os.devnull, "wb"))
main()
"""

ISOLATED = "import ltlf_ls; print(ltlf_ls.check_text('p & !p').verdict)"


def test_a_terminal_with_no_size_gets_no_progress(write):
    name = write("a.ltlf", ENDLESS_WITH_CONFLICT)
    done = subprocess.run(
        [sys.executable, "-c", NUL_IS_A_TERMINAL, "check", name, "--timeout=3", "--format=json"],
        capture_output=True,
        env=environment(TERM="xterm", WT_SESSION="1"),
    )
    assert (done.returncode, json.loads(done.stdout)["cores"]) == (1, [[0, 1]])


def test_patterns_are_expanded_where_the_shell_does_not(write):
    for name in ("b.ltlf", "a.ltlf", "[old]/c.ltlf", "[old]/deep/d.ltlf", "e.txt"):
        write(name, "p\n")

    def paths(*patterns):
        return [report["path"].replace(os.sep, "/") for report in reports(*patterns)[1]]

    assert paths("*.ltlf", "?.ltlf") == ["a.ltlf", "b.ltlf"]
    assert paths("[old]/**/*.ltlf") == ["[old]/c.ltlf", "[old]/deep/d.ltlf"]
    assert reports("*.decl")[0] == 2
    assert ltlf("format", "--check", "*.ltlf").returncode == 0
    assert ltlf("convert", "a*", "--to", "spot").stdout == "p\n"
    assert "matches 2 files" in ltlf("convert", "*.ltlf", "--to", "spot").stderr


def test_the_worker_is_as_isolated_as_its_parent(write, tmp_path):
    write("stray/pysolvers.py", "raise SystemExit('a stray module was imported')")
    variables = environment(PYTHONPATH=str(tmp_path / "stray"))
    for flags, verdict in ((["-I"], "inconsistent"), (["-E"], "inconsistent"), ([], "unknown")):
        command = [sys.executable, *flags, "-c", ISOLATED]
        done = subprocess.run(command, capture_output=True, text=True, env=variables)
        assert done.stdout == f"{verdict}\n"
