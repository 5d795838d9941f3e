"""A check that failed does not pass, and under `--strict` nor does one that left something open."""

import sys

import pytest

from ltlf_ls.worker.supervisor import Worker
from ltlf_ls.worker.wire import Ended
from tests.cli.command import ltlf, reports
from tests.material import ROOT
from tests.specifications import CLASH

FINE = "@input heat\nOpen: G(heat -> valve)\n"
ASKING = f"{FINE}@scenario F heat\n"


@pytest.fixture
def ending(monkeypatch):
    """Has the worker end the jobs of one class in some way, before they say anything."""

    def end(name, reason):
        def batches(self):
            cut_short = type(self._job).__name__ == name
            return iter([[Ended(reason, "a fault")]]) if cut_short else original(self)

        run = type(Worker().run("", None))
        original = run.__iter__
        monkeypatch.setattr(run, "__iter__", batches)

    return end


@pytest.mark.parametrize("reason", ["memory", "crashed"])
@pytest.mark.parametrize("job", ["CheckJob", "GoalsJob", "RealizabilityJob", "LintJob"])
def test_a_search_that_failed_says_so_and_is_status_3(ending, job, reason):
    ending(job, reason)
    status, [report] = reports("-", "--lint", stdin=ASKING)
    [message] = [found["message"] for found in report["problems"] if found["code"] == "crashed"]
    assert status == 3
    assert ("ran out of memory in the" if reason == "memory" else "failed: a fault.") in message


@pytest.mark.parametrize("job", ["RealizabilityJob", "LintJob"])
def test_a_search_that_ran_out_of_time_is_status_3_only_if_strict(ending, job):
    ending(job, "timeout")
    assert [
        ltlf("check", "-", "--lint", *f, stdin=FINE).returncode for f in ([], ["--strict"])
    ] == [0, 3]


@pytest.mark.parametrize(
    ("text", "plain", "strict"),
    [(ASKING, 0, 0), ("a -> b -> c", 0, 1), ("@off p", 0, 1), (CLASH, 1, 1), ("a &", 2, 2)],
)
def test_a_warning_is_status_1_only_if_strict(text, plain, strict):
    assert ltlf("check", "-", stdin=text).returncode == plain
    assert ltlf("check", "-", "--strict", stdin=text).returncode == strict


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux caps memory")
@pytest.mark.parametrize("cap", ["70", "100", "160"])
def test_no_cap_on_memory_lets_a_dead_end_pass(cap):
    status, [report] = reports(ROOT / "examples" / "oven.ltlf", LTLF_MEMORY_MB=cap)
    codes = {problem["code"] for problem in report["problems"]}
    assert (status, "dead-end" in codes) == (1, True) or (status, "crashed" in codes) == (3, True)
