"""However a check ends, what it found is printed and no process is left."""

import json
import os
import signal
import sys

import psutil
import pytest

from ltlf_ls.cli import spool
from tests.cli.command import reports, start
from tests.processes import assert_gone
from tests.specifications import CLASH, ENDLESS_WITH_CONFLICT, chain

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="uses Linux's signals and limits")


@pytest.fixture
def busy(write):
    """Starts a check that never ends. Returns it and its worker, once a conflict is out."""
    started = []

    def busy(*arguments):
        process = start("check", write("a.ltlf", ENDLESS_WITH_CONFLICT), *arguments)
        started.append(process)
        assert "Conflict 1: A cannot hold together with B." in process.stdout.readline()
        [worker] = psutil.Process(process.pid).children()
        return process, worker

    yield busy
    for process in started:
        process.kill()
        process.communicate()


def test_ctrl_c_prints_what_was_found(busy, write):
    process, worker = busy(write("b.ltlf", CLASH))
    process.send_signal(signal.SIGINT)
    assert process.wait(30) == 1
    assert "1 conflict shown, more possible (stopped on request)" in process.stdout.read()
    assert process.stderr.read() == "ltlf: interrupted, so 1 file went unchecked\n"
    assert_gone(worker.pid)


def test_the_deadline_holds_when_the_worker_hangs(busy, write):
    process, worker = busy(write("b.ltlf", "F p"), "--timeout", "3")
    worker.suspend()
    assert process.wait(30) == 1
    rest = process.stdout.read()
    assert "1 conflict shown, more possible (ran out of time)" in rest
    assert "b.ltlf: Consistent" in rest
    assert_gone(worker.pid)


def test_the_deadline_holds_while_a_large_file_is_read(write):
    text = "".join(f"G(p{index} -> F q{index})\n" for index in range(190_000))
    status, [report] = reports(write("a.ltlf", text), "--timeout", 0.01)
    assert (status, report["verdict"]) == (3, "unknown")
    assert report["problems"][0]["message"] == "Ran out of time while reading this file."


def test_running_out_of_memory_keeps_the_conflicts(busy):
    process, worker = busy()
    worker.rlimit(psutil.RLIMIT_DATA, (2**20, 2**20))
    assert process.wait(60) == 1
    assert "Undecided: ran out of memory after 1 conflict" in process.stdout.read()


@pytest.mark.parametrize(
    ("cap", "said"), [(2**20, "ran out of memory"), (2**31, "the checker failed")]
)
def test_a_segmentation_fault_is_put_down_to_memory_only_near_the_cap(busy, cap, said):
    process, worker = busy()
    worker.suspend()
    worker.rlimit(psutil.RLIMIT_DATA, (cap, cap))
    worker.send_signal(signal.SIGSEGV)
    worker.resume()
    assert process.wait(60) == 1
    assert f"Undecided: {said} after 1 conflict" in process.stdout.read()


def test_a_killed_worker_is_reported(busy):
    process, worker = busy()
    worker.kill()
    assert process.wait(30) == 1
    assert "The checker failed: it was ended by signal 9." in process.stdout.read()


def test_the_worker_does_not_outlive_a_killed_command(busy):
    process, worker = busy()
    worker.suspend()
    process.kill()
    assert_gone(worker.pid)


def test_a_reader_that_leaves_ends_the_check_quietly(write):
    with start("check", write("a.ltlf", chain(12, 8)), "--all") as process:
        process.stdout.readline()
        process.stdout.close()
        assert (process.wait(30), process.stderr.read()) == (141, "")


def test_a_full_disk_is_an_error(write):
    with (
        open("/dev/full", "w") as full,
        start("check", write("a.ltlf", "p"), stdout=full) as process,
    ):
        assert process.stderr.read() == "ltlf: error: No space left on device\n"
        assert process.wait() == 2


def test_a_terminal_gets_progress_and_json_stays_whole(write):
    ours, theirs = os.openpty()
    name = write("a.ltlf", ENDLESS_WITH_CONFLICT)
    with start("check", name, "--format", "json", stderr=theirs) as process:
        os.close(theirs)
        shown = b""
        while b"Checking a.ltlf: 1 conflict so far" not in shown:
            shown += os.read(ours, 1000)
        process.send_signal(signal.SIGINT)
        report = json.loads(process.stdout.read())
    os.close(ours)
    assert (report["cores"], report["complete"]) == ([[0, 1]], False)


def test_output_that_overflows_to_the_disk_stays_whole(monkeypatch):
    monkeypatch.setattr(spool, "_IN_MEMORY", 10)
    pieces = [f"é{number}\r\n" for number in range(100)]
    waiting = spool.Spool()
    for piece in pieces:
        waiting.write(piece)
    assert "".join(waiting.drain()) == "".join(pieces)
