"""Every call of z3. Text from `smt_text.py` goes in, and plain values come out.

Importing this loads z3. Each method gives `None` if z3 gives up, and raises `MemoryError` if it
runs out of memory, so that a search that failed never passes for one that found nothing.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from fractions import Fraction
from threading import Event, Thread
from time import process_time
from traceback import clear_frames
from typing import Any

import z3

from ltlf_ls.engine import tuning
from ltlf_ls.engine.budget import Budget, Interrupted
from ltlf_ls.engine.theory.smt_text import Model
from ltlf_ls.engine.work import TICKS_A_SECOND, WORK

_OUT_OF_MEMORY = re.compile("memory|memout|bad_alloc|start new thread")


@contextmanager
def _guarded() -> Iterator[None]:
    try:
        yield
    except Exception as error:
        # Its frames hold z3's objects, which must not be freed later, by some other thread.
        clear_frames(error.__traceback__)
        if _OUT_OF_MEMORY.search(str(error)):
            raise MemoryError from None
        raise


class Z3:
    """It has a context of its own, so one in each thread is safe. `seconds` are processor time."""

    @_guarded()
    def __init__(self) -> None:
        self._context = z3.Context()
        self._switches: list[Any] = []

    @_guarded()
    def solve(
        self,
        query: str,
        budget: Budget,
        seconds: float,
        switches: int = 0,
        tactic: str = "",
        effort: int = 0,
    ) -> Model | list[int] | None:
        """A model, or else those of the query's switches that cannot all be on."""
        context = self._context
        solver = z3.Tactic(tactic, context).solver() if tactic else z3.SimpleSolver(ctx=context)
        if effort:
            solver.set(rlimit=effort)
        solver.from_string("".join(f"(declare-const c{n} Bool)" for n in range(switches)) + query)
        self._switches += [z3.Bool(f"c{n}", context) for n in range(len(self._switches), switches)]
        on = self._switches[:switches]
        if (answer := _check(solver, on, budget, seconds)) is None:
            return None
        if not answer:
            return sorted(int(it.decl().name()[1:]) for it in solver.unsat_core()) if on else []
        values = _values(solver.model())
        # No trace can hold the root of 2, so whole numbers are tried instead.
        if any(isinstance(value, z3.AlgebraicNumRef) for value in values.values()):
            reals = [z3.Real(name, context) for name in values if z3.is_real(values[name])]
            solver.add(list(map(z3.IsInt, reals)))
            if _check(solver, on, budget, tuning.SMT_BRIEF_SECONDS):
                values = _values(solver.model())
        return _read(values)

    @_guarded()
    def extremes(self, query: str, sorts: dict[str, str]) -> list[tuple[str, Fraction]]:
        """The least and the greatest values of these unknowns, where z3 is quick to tell."""
        optimiser = z3.Optimize(ctx=self._context)
        optimiser.set(priority="box", timeout=int(1000 * tuning.SMT_BRIEF_SECONDS))
        optimiser.from_string(query)
        goals: list[tuple[str, Any]] = []
        for name, sort in sorts.items():
            unknown = (z3.Int if sort == "Int" else z3.Real)(name, self._context)
            goals += (name, optimiser.minimize(unknown)), (name, optimiser.maximize(unknown))
        if not _satisfiable(optimiser, optimiser.check()):
            return []
        # Each is a multiple of infinity, a number, and a multiple of the infinitely small.
        ends = [(name, list(map(_number, goal.upper_values()))) for name, goal in goals]
        return [(name, end[1]) for name, end in ends if end[0] == 0 and end[1] is not None]

    @_guarded()
    def eliminated(
        self, declarations: str, claim: str, budget: Budget, seconds: float
    ) -> str | None:
        """An equivalent with no quantifier. A wrong one would hide dead ends, so it is checked."""
        context = self._context
        *_, parsed = z3.parse_smt2_string(f"{declarations}(assert {claim})", ctx=context)
        # Each runs alone: chained to another tactic, "qe2" turns what is satisfiable into true.
        for name in ("qe2", "qe"):
            budget.check()
            with suppress(z3.Z3Exception), _guarded():
                found = z3.TryFor(name, int(1000 * seconds), context)(parsed).as_expr()
                if not z3.Probe("has-quantifiers", context)(found):
                    solver = z3.Then("simplify", "qsat", ctx=context).solver()
                    solver.add(found != parsed)
                    if _check(solver, [], budget, seconds) is False:
                        return str(found.sexpr())
        return None

    @_guarded()
    def cases(
        self, declarations: str, tests: Sequence[str], most: int, budget: Budget, seconds: float
    ) -> dict[tuple[bool, ...], Model] | None:
        """Each way in which the tests can come out, with a model. `None` if more than `most`."""
        solver = z3.SimpleSolver(ctx=self._context)
        solver.from_string(declarations)
        text = declarations + "".join(f"(assert {test})" for test in tests)
        parsed = list(z3.parse_smt2_string(text, ctx=self._context))
        del parsed[: len(parsed) - len(tests)]
        found: dict[tuple[bool, ...], Model] = {}
        while (answer := _check(solver, [], budget, seconds)) and len(found) < most:
            model = solver.model()
            results = [model.eval(test, model_completion=True) for test in parsed]
            values = _read(_values(model))
            if values is None or not all(z3.is_true(it) or z3.is_false(it) for it in results):
                break
            found[tuple(map(z3.is_true, results))] = values
            differences = [test != result for test, result in zip(parsed, results, strict=True)]
            solver.add(z3.Or(z3.BoolVal(False, self._context), *differences))
        return found if answer is False else None


def _check(solver: Any, switches: list[Any], budget: Budget, seconds: float) -> bool | None:
    """Whether there is a model. A second thread minds the time and the budget."""
    # z3 reports its work only afterwards, so the budget's ticks bound it as processor time.
    seconds = min(seconds, 2 * budget.ticks_left / TICKS_A_SECOND)
    deadline, done, before = process_time() + seconds, Event(), _ticks(solver)

    def watch() -> None:
        while not done.wait(tuning.SMT_WATCH_SECONDS):
            with suppress(Interrupted):
                budget.check()
                if process_time() < deadline:
                    continue
            solver.interrupt()

    budget.check()
    watcher = Thread(target=watch)
    watcher.start()
    try:
        answer = _satisfiable(solver, solver.check(switches))
    finally:
        done.set()
        watcher.join()
    overran = process_time() >= deadline
    WORK.ticks += int(seconds * TICKS_A_SECOND) if overran else 500 + _ticks(solver) - before
    budget.check()
    return answer


def _satisfiable(solver: Any, answer: Any) -> bool | None:
    if answer != z3.unknown:
        return bool(answer == z3.sat)
    if _OUT_OF_MEMORY.search(solver.reason_unknown()):
        raise MemoryError
    return None


def _ticks(solver: Any) -> int:
    statistics = solver.statistics()
    counted = "rlimit count" in statistics.keys()  # noqa: SIM118 (it is no dict)
    return statistics.get_key_value("rlimit count") // 3 if counted else 0


def _values(model: Any) -> dict[str, Any]:
    named = ((it.name(), it) for it in model.decls())
    return {name: model[it] for name, it in named if name[0] == "v" and not it.arity()}


def _read(values: dict[str, Any]) -> Model | None:
    model = {name: number for name, it in values.items() if (number := _number(it)) is not None}
    return model if len(model) == len(values) else None


def _number(value: Any) -> Fraction | None:
    """Repeated squaring soon gives numbers that Python refuses to read or to write."""
    if isinstance(value, z3.BoolRef):
        return Fraction(z3.is_true(value))
    text = (value.approx() if isinstance(value, z3.AlgebraicNumRef) else value).as_string()
    return Fraction(text) if len(text) <= tuning.MAX_DIGITS else None
