"""A search that runs out of memory says so: it neither aborts nor passes for a finished one."""

import subprocess
import sys

import pytest

SEARCH = """
import resource, sys
from ltlf_ls.analysis.dead_ends.facts import Searched
from ltlf_ls.analysis.dead_ends.search import dead_ends
from ltlf_ls.engine.budget import Budget
from ltlf_ls.features.results.check_log import problem_of
from ltlf_ls.syntax.document import parse

problem = problem_of(parse(sys.argv[2]))
used = int(open("/proc/self/statm").read().split()[5]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_DATA, (used + int(sys.argv[1]) * 2**20, -1))
try:
    facts = list(dead_ends(problem, None, Budget()))
    print([fact for fact in facts if isinstance(fact, Searched)][-1].complete)
except MemoryError:
    print("memory")
"""
SMALL = "@input a\nG(a -> b)"
# The first rule puts every `a` before every `b` in the order, so the second needs 2^17 nodes.
PAIRS = range(17)
LARGE = (
    f"@input go\nG({' | '.join(f'a{i}' for i in PAIRS)} | go)\n"
    f"G(({' & '.join(f'a{i}' for i in PAIRS)} & go) | "
    f"({' & '.join(f'(a{i} <-> b{i})' for i in PAIRS)}))"
)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux caps memory")
@pytest.mark.parametrize(
    ("megabytes", "text", "expected"),
    [(10, SMALL, "memory"), (45, SMALL, "True"), (40, LARGE, "memory")],
    ids=["no room at all", "a small search fits", "a large one does not"],
)
def test_diagrams_keep_within_the_cap(megabytes, text, expected):
    command = [sys.executable, "-c", SEARCH, str(megabytes), text]
    done = subprocess.run(command, capture_output=True, text=True, timeout=60, check=False)
    assert (done.returncode, done.stdout.strip()) == (0, expected), done.stderr
