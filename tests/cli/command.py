"""Running the `ltlf` command."""

import atexit
import json
import os
import signal
import subprocess
import sys
from functools import cache
from io import BytesIO, TextIOWrapper
from unittest.mock import patch

from ltlf_ls.cli import main
from ltlf_ls.specification import GRACE
from ltlf_ls.worker.supervisor import Worker

COMMAND = [sys.executable, "-m", "ltlf_ls"]
_AFFECT_OUTPUT = ("FORCE_COLOR", "NO_COLOR", "PYTHONUNBUFFERED")


def environment(**variables):
    kept = {name: value for name, value in os.environ.items() if name not in _AFFECT_OUTPUT}
    return {**kept, "PYTHONIOENCODING": "utf-8", **variables}


def ltlf(*arguments, stdin="", fresh=False, **variables):
    """Runs in this process, unless it is to be `fresh` or has environment variables of its own."""
    words = list(map(str, arguments))
    if fresh or variables or "--jobs" in words:
        done = _in_a_new_process(words, stdin, variables)
    else:
        done = _in_this_process(words, stdin)
    assert "Traceback" not in str(done.stderr)
    return done


def _in_a_new_process(words, stdin, variables):
    return subprocess.run(
        [*COMMAND, *words],
        input=stdin,
        capture_output=True,
        encoding="utf-8" if isinstance(stdin, str) else None,
        env=environment(**variables),
        timeout=120,
    )


@cache
def _kept_worker():
    worker = Worker(grace=GRACE)
    atexit.register(worker.close)
    return worker


def _in_this_process(words, stdin):
    """Whatever worker the command makes passes its jobs on to the kept one, and never starts."""
    worker, keys, is_text = _kept_worker(), set(), isinstance(stdin, str)
    run_job = worker.run

    def run(_, key, *arguments, **options):
        keys.add(key)
        return run_job(key, *arguments, **options)

    streams = {
        name: TextIOWrapper(BytesIO(content), "utf-8", write_through=True)
        for name, content in [
            ("stdin", stdin.encode() if is_text else stdin),
            ("stdout", b""),
            ("stderr", b""),
        ]
    }
    with (
        patch.multiple(sys, **streams),
        patch.dict(os.environ, environment(), clear=True),
        patch.multiple(Worker, run=run, forget=worker.forget),
        patch.object(main, "_start_worker", lambda: None),
    ):
        status = main._guarded(words)
    for key in keys:
        worker.forget(key)  # So that no test profits from what another's engine has learnt.
    outputs = [streams[name].buffer.getvalue() for name in ("stdout", "stderr")]
    if is_text:
        outputs = [output.decode().replace(os.linesep, "\n") for output in outputs]
    return subprocess.CompletedProcess(words, status, *outputs)


def reports(*arguments, **options):
    """The exit status and the objects of `ltlf check --format json`."""
    done = ltlf("check", "--format", "json", *arguments, **options)
    return done.returncode, [json.loads(line) for line in done.stdout.splitlines()]


def start(*arguments, **streams):
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **streams}
    command = [*COMMAND, *arguments]
    # A shell's background job ignores Ctrl-C, and would pass that on. A handler is not passed on.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        return subprocess.Popen(command, encoding="utf-8", env=environment(TERM="xterm"), **streams)
    finally:
        signal.signal(signal.SIGINT, before)
