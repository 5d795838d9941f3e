"""A check's answer as plain data: the Python API's result, and the fields of the JSON."""

from __future__ import annotations

from typing import TYPE_CHECKING, Literal, NamedTuple

from ltlf_ls.logic.trace import atoms_at

if TYPE_CHECKING:
    from ltlf_ls.checker import Check


class Conjunct(NamedTuple):
    """One enabled requirement. Lines and columns count from 1."""

    label: str | None
    line: int
    column: int
    text: str


class Cause(NamedTuple):
    """Another place that has a part in a problem."""

    line: int
    column: int
    message: str


class Problem(NamedTuple):
    """Anything worth saying that is not a core."""

    severity: Literal["error", "warning", "information", "hint"]
    code: str
    line: int
    column: int
    message: str
    related: list[Cause]


class Result(NamedTuple):
    path: str
    verdict: Literal["consistent", "inconsistent", "unknown", "invalid"]
    complete: bool
    """Every core is listed."""
    conjuncts: list[Conjunct]
    cores: list[tuple[int, ...]]
    """Minimal sets of conjuncts that cannot hold together, as indices into `conjuncts`."""
    repair: tuple[int, ...] | None
    """A minimal set whose removal makes the rest consistent, if one was found."""
    witness: list[list[str]] | None
    """The atoms true at each step of a trace that satisfies all conjuncts outside `repair`."""
    problems: list[Problem]


def result_of(check: Check, cores: list[tuple[int, ...]]) -> Result:
    specification, repair = check.specification, check.log.repair
    place = specification.place
    return Result(
        path=specification.path,
        verdict=check.verdict,
        complete=check.finished.reason == "complete",
        conjuncts=[
            Conjunct(conjunct.label, *place(conjunct.span.start), conjunct.text)
            for conjunct in specification.document.enabled
        ],
        cores=cores,
        repair=repair.removed if repair else None,
        witness=[atoms_at(step) for step in repair.witness] if repair else None,
        problems=[
            Problem(
                diagnostic.severity,
                diagnostic.code,
                *place(diagnostic.span.start),
                diagnostic.message,
                [Cause(*place(span.start), message) for span, message in diagnostic.related],
            )
            for diagnostic in check.diagnostics
        ],
    )


def json_fields(result: Result) -> dict[str, object]:
    return {
        **result._asdict(),
        "conjuncts": [conjunct._asdict() for conjunct in result.conjuncts],
        "problems": [
            {**problem._asdict(), "related": [cause._asdict() for cause in problem.related]}
            for problem in result.problems
        ],
    }
