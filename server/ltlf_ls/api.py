"""Checking from Python. The solvers run in a child process, so they cannot take the caller down."""

from __future__ import annotations

import atexit
import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from fractions import Fraction
from typing import TYPE_CHECKING, Literal, get_args

from ltlf_ls.checker import Check
from ltlf_ls.engine.protocol import DEFAULT_MAX_CORES, DEFAULT_TIMEOUT, EngineName, Options
from ltlf_ls.features.results.plan import LINTS, Wishes
from ltlf_ls.results import Result, result_of
from ltlf_ls.specification import GRACE, Specification, load, only
from ltlf_ls.syntax.files import Source
from ltlf_ls.syntax.formats.fret.durations import read_step
from ltlf_ls.worker.supervisor import Worker

if TYPE_CHECKING:
    from ltlf_ls.replays import Replay

_idle: list[Worker] = []
"""Starting a worker costs more than most checks, so each is kept for the next call."""


def check_file(
    path: str | os.PathLike[str],
    *,
    dialect: str | None = None,
    max_cores: int | None = DEFAULT_MAX_CORES,
    timeout: float | None = DEFAULT_TIMEOUT,
    depth: int | None = None,
    lint: bool = False,
    engine: EngineName = "auto",
    component: str | None = None,
    step: str | None = None,
    accept: Iterable[str | os.PathLike[str]] = (),
) -> Result:
    """Checks a specification, a Declare model, or one component of a FRET export.

    `None` lifts a limit. `step`, such as "10ms", converts the durations of a FRET export to steps.
    `accept` lists files of runs that must conform.
    Raises `OSError` if the file cannot be opened, and `ValueError` for a bad argument. A mistake
    in the file gives the verdict "invalid" instead.
    """
    if isinstance(accept, str):
        raise TypeError("accept must be a list of paths, not one path")
    wishes = _wishes(max_cores, depth, timeout, engine, lint)
    wishes = wishes._replace(accept=tuple([os.fspath(each) for each in accept]))
    found = load(
        os.fspath(path), dialect, seconds=timeout, component=component, step=_seconds(step)
    )
    return _check(only(found, "Name one with `component`, or use check_components."), wishes)


def check_components(
    path: str | os.PathLike[str],
    *,
    dialect: str | None = None,
    max_cores: int | None = DEFAULT_MAX_CORES,
    timeout: float | None = DEFAULT_TIMEOUT,
    depth: int | None = None,
    lint: bool = False,
    engine: EngineName = "auto",
    step: str | None = None,
) -> list[Result]:
    """Like `check_file`, for each component of a FRET export. Any other file gives one result."""
    wishes = _wishes(max_cores, depth, timeout, engine, lint)
    found = load(os.fspath(path), dialect, seconds=timeout, step=_seconds(step))
    return [_check(each, wishes) for each in found]


def check_text(
    text: str,
    *,
    language: Literal["ltlf", "decl"] = "ltlf",
    dialect: str | None = None,
    max_cores: int | None = DEFAULT_MAX_CORES,
    timeout: float | None = DEFAULT_TIMEOUT,
    depth: int | None = None,
    lint: bool = False,
    engine: EngineName = "auto",
    component: str | None = None,
    step: str | None = None,
) -> Result:
    """Like `check_file`, for a text."""
    if not isinstance(text, str):
        raise TypeError(
            f"text must be a str, not {type(text).__name__}. For a file, use check_file"
        )
    if language not in ("ltlf", "decl"):
        raise ValueError(f"language must be 'ltlf' or 'decl', not {language!r}")
    wishes = _wishes(max_cores, depth, timeout, engine, lint)
    found = load(
        "<text>", dialect, language, lambda _: Source(text), timeout, component, _seconds(step)
    )
    return _check(only(found, "Name one with `component`."), wishes)


def replay(
    specification: str | os.PathLike[str],
    runs: str | os.PathLike[str],
    *,
    ongoing: bool = False,
    blank: Literal["hold", "open"] | None = None,
    case: str | None = None,
    activity: str | None = None,
    time: str | None = None,
    time_format: str | None = None,
    lifecycle: str | None = None,
    columns: Mapping[str, str] | None = None,
    timeout: float | None = DEFAULT_TIMEOUT,
    dialect: str | None = None,
    component: str | None = None,
    step: str | None = None,
) -> Replay:
    """Checks one file of runs against a specification. The arguments are `ltlf replay`'s flags.

    `columns` is `--map`. Raises `OSError` if either file cannot be opened, and `ValueError` for a
    bad argument. A mistake in a file gives the verdict "invalid" instead.
    """
    from ltlf_ls.replays import Replayer
    from ltlf_ls.runs.model import Settings

    if blank not in (None, "hold", "open"):
        raise ValueError(f"blank must be 'hold', 'open' or None, not {blank!r}")
    _check_timeout(timeout)
    pairs = tuple((columns or {}).items())
    settings = Settings(ongoing, blank, case, activity, time, time_format, lifecycle, pairs)
    found = load(os.fspath(specification), dialect, component=component, step=_seconds(step))
    chosen, path = only(found, "Name one with `component`."), os.fspath(runs)
    os.stat(path)
    with _borrowed_worker() as worker:
        replayer = Replayer(worker, chosen, settings, timeout)
        return replayer.result(path, replayer.judge(path))


def _check_timeout(timeout: float | None) -> None:
    if timeout is not None and not timeout >= 0:
        raise ValueError(f"timeout must be a number of seconds, or None, not {timeout!r}")


def _wishes(
    max_cores: int | None, depth: int | None, timeout: float | None, engine: EngineName, lint: bool
) -> Wishes:
    for name, value in (("max_cores", max_cores), ("depth", depth)):
        if value is not None and not (isinstance(value, int) and value > 0):
            raise ValueError(f"{name} must be a whole number from 1 up, or None, not {value!r}")
    _check_timeout(timeout)
    if engine not in get_args(EngineName):
        raise ValueError(f"engine must be 'auto' or 'probe', not {engine!r}")
    thorough = max_cores is None or timeout != DEFAULT_TIMEOUT
    return Wishes(Options(max_cores, depth, engine), frozenset(LINTS if lint else ()), thorough)


def _seconds(step: str | None) -> Fraction | None:
    try:
        return None if step is None else read_step(step)
    except ValueError as error:
        raise ValueError(f"step {error}") from None


def _check(specification: Specification, wishes: Wishes) -> Result:
    with _borrowed_worker() as worker:
        check = Check(worker, specification, wishes)
        return result_of(check, [core for cores in check for core in cores])


@contextmanager
def _borrowed_worker() -> Iterator[Worker]:
    try:
        worker = _idle.pop()
    except IndexError:
        worker = Worker(grace=GRACE)
    try:
        yield worker
    except BaseException:
        worker.close()
        raise
    _idle.append(worker)


@atexit.register
def _close_workers() -> None:
    while _idle:
        _idle.pop().close()


if hasattr(os, "register_at_fork"):
    # A forked caller has none of the threads that tend these.
    os.register_at_fork(after_in_child=_idle.clear)
