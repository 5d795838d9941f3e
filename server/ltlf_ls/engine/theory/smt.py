"""z3, asked whether there are values for some comparisons at given steps. Importing this loads it.

Questions go to z3 as SMT-LIB text, which is many times quicker than its Python terms. Only
numbers reach that text, never a user's name.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from threading import Event, Thread
from time import process_time
from traceback import clear_frames
from typing import Any, NamedTuple

import z3

from ltlf_ls.engine import tuning
from ltlf_ls.engine.budget import Budget, Interrupted
from ltlf_ls.engine.work import TICKS_A_SECOND, WORK
from ltlf_ls.logic.formula import Formula, Op
from ltlf_ls.logic.terms import value_of

At = tuple[Formula, int]
"""A formula or a term, and a step counted from 0."""
Model = dict[At, Fraction]
"""The values of variables, and of atoms as 0 or 1. An irrational number is approximated."""

_NAMES = {
    Op.NOT: "not",
    Op.AND: "and true",
    Op.OR: "or false",
    Op.IMPLIES: "=>",
    Op.IFF: "=",
    Op.XOR: "xor",
    Op.UNEQUAL: "distinct",
    Op.NEGATE: "-",
    Op.IF: "ite",
}
"""Where SMT-LIB's differ from ours."""


class _Text(NamedTuple):
    text: str
    unknowns: list[At]


class Smt:
    """It has a context of its own, so one in each thread is safe.

    Formulas have comparisons of numbers, atoms, Boolean operators, and `X` for the step after.
    """

    def __init__(self) -> None:
        self._context = z3.Context()
        self._texts: dict[At, _Text] = {}
        self._names: dict[At, str] = {}
        self._declarations: dict[At, str] = {}
        self._switches: list[Any] = []
        self._clashed = False

    def solve(
        self, constraints: Sequence[At], budget: Budget, given: Sequence[At] = ()
    ) -> Model | list[int] | None:
        """Values, or the positions of constraints that clash, or `None` if z3 gives up."""
        declarations, texts, unknowns = self._script([*constraints, *given], budget)
        try:
            # Naming a core takes half as long again, so it waits until a clash is likely.
            tracking = bool(given) or self._clashed
            answer = self._ask(declarations, texts, len(constraints) if tracking else 0, budget)
            if not tracking and isinstance(answer, list):
                answer = self._ask(declarations, texts, len(constraints), budget)
        except Interrupted as interruption:
            # Its frames hold z3's objects, which must not be freed later, by some other thread.
            clear_frames(interruption.__traceback__)
            raise
        self._clashed = isinstance(answer, list) and len(constraints) > tuning.SMT_CROWD
        if not isinstance(answer, dict):
            return answer
        return {at: answer[self._names[at]] for at in unknowns if self._names[at] in answer}

    def extremes(self, constraints: Sequence[At], budget: Budget) -> list[tuple[Formula, Fraction]]:
        """The least and greatest values of the variables at their steps, if z3 is quick to tell."""
        declarations, texts, unknowns = self._script(constraints, budget)
        optimiser = z3.Optimize(ctx=self._context)
        optimiser.set(priority="box", timeout=int(1000 * tuning.SMT_BRIEF_SECONDS))
        optimiser.from_string(declarations + "".join(f"(assert {text})" for text in texts))
        goals: list[tuple[Formula, Any]] = []
        for at in unknowns:
            sort = z3.Int if at[0].domain and at[0].domain.kind == "int" else z3.Real
            unknown = sort(self._names[at], self._context)
            goals += (at[0], optimiser.minimize(unknown)), (at[0], optimiser.maximize(unknown))
        if optimiser.check() != z3.sat:
            return []
        # Each is a multiple of infinity, a number, and a multiple of the infinitely small.
        ends = [(node, goal.upper_values()) for node, goal in goals]
        return [
            (node, fraction(end[1]))
            for node, end in ends
            if _readable(end) and not fraction(end[0])
        ]

    def _script(self, constraints: Sequence[At], budget: Budget) -> tuple[str, list[str], list[At]]:
        """The declarations, the text of each constraint, and what is declared."""
        texts: list[str] = []
        unknowns: dict[At, None] = {}
        for constraint in constraints:
            budget.check()
            text, used = self._text(constraint)
            unknowns.update(dict.fromkeys(used))
            texts.append(text)
        if len(self._texts) > tuning.SMT_TEXTS:
            self._texts.clear()
        return "".join(map(self._declarations.__getitem__, unknowns)), texts, list(unknowns)

    def _ask(
        self, declarations: str, texts: list[str], tracked: int, budget: Budget
    ) -> dict[str, Fraction] | list[int] | None:
        """A core is made of the first `tracked` texts."""
        lines = [f"(declare-const c{i} Bool)(assert (=> c{i} {texts[i]}))" for i in range(tracked)]
        lines += [f"(assert {text})" for text in texts[tracked:]]
        solver = z3.SimpleSolver(ctx=self._context)
        solver.from_string(declarations + "".join(lines))
        for index in range(len(self._switches), tracked):
            self._switches.append(z3.Bool(f"c{index}", self._context))
        switches = self._switches[:tracked]
        answer = check(solver, switches, budget, tuning.SMT_SECONDS)
        if answer == z3.unsat:
            return sorted(int(switch.decl().name()[1:]) for switch in solver.unsat_core())
        return self._rational(solver, switches, budget) if answer == z3.sat else None

    def _rational(
        self, solver: Any, switches: list[Any], budget: Budget
    ) -> dict[str, Fraction] | None:
        """The model. If it has a root such as that of 2, whole numbers are tried instead."""
        model = solver.model()
        if "root-obj" in model.sexpr():
            solver.add([z3.IsInt(name()) for name in model.decls() if z3.is_real(model[name])])
            if check(solver, switches, budget, tuning.SMT_BRIEF_SECONDS) == z3.sat:
                model = solver.model()
        if not _readable(model):
            return None
        names = [name for name in model.decls() if name.name()[0] == "v"]
        return {name.name(): fraction(model[name]) for name in names}

    def _text(self, root: At) -> _Text:
        """With a `let` for each part, so that a shared part is written once."""
        if root in self._texts:
            return self._texts[root]
        names: dict[At, str] = {}
        lets: list[str] = []
        unknowns = []
        stack = [root]
        while root not in names:
            node, _ = at = stack[-1]
            parts = _parts(at)
            if missing := [part for part in parts if part not in names]:
                stack += missing
                continue
            if stack.pop() in names:
                continue
            args = [names[part] for part in parts]
            if node.op in (Op.VARIABLE, Op.ATOM):
                unknowns.append(at)
                names[at] = self._declare(at)
            elif node.op in (Op.PREV, Op.NEXT):
                names[at] = args[0]
            elif not args:
                names[at] = numeral(value_of(node)) if node.op is Op.NUMBER else str(node.op)
            else:
                names[at] = f"t{len(lets)}"
                lets.append(f"(let (({names[at]} {application(node.op, args)})) ")
        text = self._texts[root] = _Text("".join(lets) + names[root] + ")" * len(lets), unknowns)
        return text

    def _declare(self, at: At) -> str:
        if at not in self._names:
            name, domain = f"v{len(self._names)}", at[0].domain
            sort = "Bool" if domain is None else domain.kind.title()
            text = f"(declare-const {name} {sort})"
            if domain and domain.low is not None:
                text += f"(assert (>= {name} {numeral(domain.low)}))"
            if domain and domain.high is not None:
                text += f"(assert (<= {name} {numeral(domain.high)}))"
            self._names[at], self._declarations[at] = name, text
        return self._names[at]


def check(solver: Any, switches: list[Any], budget: Budget, seconds: float) -> Any:
    """Ask a z3 solver, for at most that much processor time. A second thread minds the budget."""
    # z3 reports its work only afterwards, so the budget's ticks bound it as processor time.
    seconds = min(seconds, 2 * budget.ticks_left / TICKS_A_SECOND)
    deadline, done, before = process_time() + seconds, Event(), _ticks(solver)

    def watch() -> None:
        while not done.wait(tuning.SMT_WATCH_SECONDS):
            try:
                budget.check()
                if process_time() < deadline:
                    continue
            except Interrupted:
                pass
            solver.interrupt()

    budget.check()
    watcher = Thread(target=watch)
    watcher.start()
    try:
        answer = solver.check(switches)
    finally:
        done.set()
        watcher.join()
    overran = process_time() >= deadline
    WORK.ticks += int(seconds * TICKS_A_SECOND) if overran else 500 + _ticks(solver) - before
    budget.check()
    if answer == z3.unknown and "memory" in solver.reason_unknown():
        raise MemoryError
    return answer


def _ticks(solver: Any) -> int:
    statistics = solver.statistics()
    counted = "rlimit count" in statistics.keys()  # noqa: SIM118 (it is no dict)
    return statistics.get_key_value("rlimit count") // 3 if counted else 0


def _readable(numbers: Any) -> bool:
    """Repeated squaring soon gives numbers that Python refuses to read or to write."""
    return max(map(len, numbers.sexpr().split()), default=0) <= tuning.MAX_DIGITS


def _parts(at: At) -> list[At]:
    node, step = at
    if node.op is Op.PREV:
        return [(node.args[0], step - 1) if step else (node.args[1], 0)]
    return [(arg, step + (node.op is Op.NEXT)) for arg in node.args]


def application(op: Op, args: list[str]) -> str:
    a, b = args[0], args[-1]
    match op:
        case Op.DIVIDE:
            return f"(ite (= {b} 0) 0.0 (/ {a} {b}))"
        case Op.ABS:
            return f"(ite (< {a} 0) (- {a}) {a})"
        case Op.MEMBER:
            return f"(or false {' '.join(f'(= {a} {other})' for other in args[1:])})"
        case Op.MIN | Op.MAX:
            better = "<" if op is Op.MIN else ">"
            lets = [f"(let ((m (ite ({better} {arg} m) {arg} m))) " for arg in args[1:]]
            return f"(let ((m {a})) {''.join(lets)}m{')' * len(args)}"
    return f"({_NAMES.get(op, op)} {' '.join(args)})"


def numeral(value: Fraction | int) -> str:
    """z3 converts whole numbers where they meet real ones. It is lost if all are made real."""
    size = str(abs(value.numerator))
    size = size if value.denominator == 1 else f"(/ {size} {value.denominator})"
    return size if value >= 0 else f"(- {size})"


def fraction(value: Any) -> Fraction:
    if isinstance(value, z3.BoolRef):
        return Fraction(z3.is_true(value))
    return Fraction(
        (value.approx() if isinstance(value, z3.AlgebraicNumRef) else value).as_string()
    )
