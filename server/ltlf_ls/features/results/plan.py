"""The questions that a check asks, in order. A new one is a line in `PLAN`."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

from ltlf_ls.engine.protocol import Options, Verdict

if TYPE_CHECKING:
    from ltlf_ls.logic.formula import Domain
    from ltlf_ls.syntax.document import Document

SOLVER_LINTS = ("vacuous", "redundant", "trivial", "clashing-triggers", "unreachable-value")
LINTS = (*SOLVER_LINTS, "unused")
"""The last needs no solver, and so no consistent file."""


class Wishes(NamedTuple):
    """What the user asked for, with flags or settings."""

    options: Options = Options()
    """Its `max_cores` limits every kind of finding."""
    lints: frozenset[str] = frozenset()
    thorough: bool = False
    """A search that finds nothing goes on for all of its time, and does not give up early."""
    folder: str | None = None
    """What the paths of `@accept` and `@reject` are relative to, if the text has been saved."""
    accept: tuple[str, ...] = ()
    """More paths of accepted runs, from the working directory."""
    free: bool = False
    """Also work out what is left free."""


class Question(NamedTuple):
    kind: str
    outcome: str
    """Its subclass of `Outcome`, in `questions/`. Most files need few, so it is loaded on use."""
    verdict: Verdict | None
    """What the search for conflicts must have said, if it matters."""
    applies: Callable[[Document, Wishes], object]


def _may_mean_weak_next(document: Document, _: Wishes) -> bool:
    return document.editable and document.valid and not document.dialect_named


def has_runs(document: Document, wishes: Wishes) -> object:
    return document.run_lines or wishes.accept


def _has_checks(document: Document, _: Wishes) -> object:
    return document.questions


def _has_roles(document: Document, _: Wishes) -> bool:
    return document.inputs is not None


def _has_assumptions(document: Document, _: Wishes) -> object:
    return document.inputs is not None and document.fixed


def _wants_lints(document: Document, wishes: Wishes) -> object:
    return document.valid and wishes.lints.intersection(SOLVER_LINTS)


def modes_of(document: Document) -> dict[str, Domain]:
    """The variables with a set of values. An attribute of an event is no state."""
    domains = {} if document.exclusive else {n: v.domain for n, v in document.variables.items()}
    return {name: domain for name, domain in domains.items() if domain and domain.kind == "set"}


def _wants_freedom(document: Document, wishes: Wishes) -> object:
    return wishes.free and document.valid and (document.inputs is not None or modes_of(document))


PLAN = (
    Question("run", "runs.Runs", None, has_runs),
    Question("weak-next", "weak_next.WeakNext", "inconsistent", _may_mean_weak_next),
    Question("check", "checks.Checks", "consistent", _has_checks),
    Question("dead-end", "dead_ends.DeadEnds", "consistent", _has_roles),
    Question("starved-assumption", "separation.Separation", "consistent", _has_assumptions),
    # Those that were hard get a second turn, so that they hold up no dead end.
    Question("check", "checks.Checks", "consistent", _has_checks),
    Question("unsigned", "signs.Signs", None, lambda document, _: document.type_remarks),
    Question("lint", "lints.Lints", "consistent", _wants_lints),
    Question("free", "freedom.Freedom", "consistent", _wants_freedom),
)
"""They follow the search for conflicts, which every check begins with."""
