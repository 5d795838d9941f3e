"""A check's answer as plain data: the Python API's result, and the fields of the JSON.

Programs unpack, index and compare these tuples, so their lengths never change. Fields that came
later are attributes only, as in `os.stat_result`.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, Self, cast

from ltlf_ls.logic.terms import default_value
from ltlf_ls.logic.trace import Trace, Value, atoms_at, values_at
from ltlf_ls.syntax.model import RunLine

if TYPE_CHECKING:
    from ltlf_ls.checker import Check
    from ltlf_ls.features.results.diagnostics import Diagnostic
    from ltlf_ls.features.results.questions.checks import Checks
    from ltlf_ls.features.results.questions.dead_ends import DeadEnds
    from ltlf_ls.runs.evidence import Evidence
    from ltlf_ls.specification import Specification
    from ltlf_ls.syntax.document import Document

Values = list[dict[str, int | str]]
"""For each step, each variable that is no Boolean. A fraction is a string such as "7/2"."""


class _Conjunct(NamedTuple):
    label: str | None
    line: int
    column: int
    text: str


class Conjunct(_Conjunct):
    """One enabled requirement. Lines and columns count from 1."""

    sentence: str | None = None
    """The requirement in its author's words, if it is from another tool's export."""
    violated: int | None = None
    """How many accepted runs violate it, if there are any and it was judged."""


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


class _CheckResult(NamedTuple):
    kind: Literal["scenario", "assert", "accept", "reject"]
    label: str | None
    line: int
    column: int
    holds: bool | None
    cores: list[tuple[int, ...]]
    """The minimal sets of conjuncts that forbid a scenario, or one that implies an assertion."""
    witness: list[list[str]] | None
    """A trace that does the scenario, or that breaks the assertion."""
    values: Values | None


class CheckResult(_CheckResult):
    """The answer to a `@scenario`, an `@assert`, an `@accept` or a `@reject`.

    The last two have these attributes, and as `cores` the sets of conjuncts that a run violates.
    """

    path: str | None = None
    runs: int | None = None
    conforming: int | None = None


class _DeadEnd(NamedTuple):
    conjuncts: tuple[int, ...]
    steps: int
    inputs: list[dict[str, bool | int | str]]


class DeadEnd(_DeadEnd):
    """Inputs under which some conjuncts cannot hold together, whatever the system does."""

    clash: tuple[int, ...] = ()
    """The conjuncts that demand incompatible things in the end. The others lead there."""


class Unrealizable(NamedTuple):
    """A minimal set that no system can meet, though it has no dead end."""

    conjuncts: tuple[int, ...]
    reason: Literal["foresight", "starved"]


class _Result(NamedTuple):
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


class Result(_Result):
    """All that a check of one specification found."""

    component: str | None = None
    values: Values | None = None
    """The rest of `witness`."""
    checks: Sequence[CheckResult] = ()
    dead_ends: Sequence[DeadEnd] = ()
    dead_end_search: Literal["complete"] | int | None = None
    """None if no search was due. A number: there is no other dead end within that many steps."""
    realizable: bool | None = None
    """None if it was not asked, or not decided."""
    unrealizable: Sequence[Unrealizable] = ()

    def _replace(self, /, **changes: Any) -> Self:
        later = {name: changes.pop(name) for name in _LATER_FIELDS if name in changes}
        result = super()._replace(**changes)
        vars(result).update(vars(self), **later)
        return result

    __replace__ = _replace  # For `copy.replace`.


_LATER_FIELDS = tuple(Result.__annotations__)


def result_of(check: Check, cores: list[tuple[int, ...]]) -> Result:
    specification, outcomes = check.specification, check.findings.outcomes
    game = cast("DeadEnds | None", outcomes.get("dead-end"))
    place = specification.place
    # A trace says nothing about the requirements that could not be read.
    repair = check.log.repair if check.valid else None
    result = Result(
        path=specification.path,
        verdict=check.verdict,
        complete=check.valid and check.finished.reason == "complete",
        conjuncts=_conjuncts(specification, check.findings.conflicts.evidence),
        cores=list(map(tuple, cores)),
        repair=repair.removed if repair else None,
        witness=_atoms(repair.witness if repair else None),
        problems=[
            Problem(
                diagnostic.severity,
                diagnostic.code,
                *place(diagnostic.span.start),
                _standing_alone(diagnostic),
                [Cause(*place(span.start), message) for span, message in diagnostic.related],
            )
            for diagnostic in check.diagnostics
        ],
    )
    result = result._replace(
        component=specification.component,
        values=values_of(specification.document, repair.witness if repair else None),
        checks=[
            *_checks(specification, cast("Checks | None", outcomes.get("check"))),
            *_run_checks(check),
        ],
    )
    return _with_game(result, game, check.valid) if game else result


def _with_game(result: Result, game: DeadEnds, valid: bool) -> Result:
    dead_ends = []
    for found in game.dead_ends:
        dead_ends.append(DeadEnd(found.members, found.steps, list(map(_inputs, found.inputs))))
        dead_ends[-1].clash = found.clash
    lost = [finding for finding in game.findings if finding not in game.clashes]
    return result._replace(
        dead_ends=dead_ends,
        dead_end_search=game.searched,
        # The requirements that could not be read might not be met.
        realizable=game.realizable if valid or not game.realizable else None,
        unrealizable=[Unrealizable(finding.core, finding.fact.reason) for finding in lost],
    )


def values_of(document: Document, trace: Trace | None) -> Values | None:
    """A variable that the trace lacks is free to take any value of its type, and gets one."""
    if trace is None:
        return None
    free = {name: default_value(v.domain) for name, v in document.variables.items() if v.domain}
    return [
        {name: _plain(value) for name, value in {**free, **values_at(step)}.items()}
        for step in trace
    ]


def json_fields(result: Result) -> dict[str, object]:
    return {
        **result._asdict(),
        **{name: getattr(result, name) for name in _LATER_FIELDS},
        "conjuncts": [
            conjunct._asdict() | {k: v for k, v in vars(conjunct).items() if v != ""}
            for conjunct in result.conjuncts
        ],
        "problems": [
            {**problem._asdict(), "related": [cause._asdict() for cause in problem.related]}
            for problem in result.problems
        ],
        "checks": [check._asdict() | vars(check) for check in result.checks],
        "dead_ends": [each._asdict() | {"clash": each.clash} for each in result.dead_ends],
        "unrealizable": [lost._asdict() for lost in result.unrealizable],
    }


def _conjuncts(specification: Specification, evidence: Evidence | None) -> list[Conjunct]:
    conjuncts = []
    for index, own in enumerate(specification.document.enabled):
        conjuncts.append(Conjunct(own.label, *specification.place(own.span.start), own.text))
        if not specification.document.editable:
            conjuncts[-1].sentence = own.sentence
        if evidence:
            conjuncts[-1].violated = evidence.coverage[index].violated
    return conjuncts


def _checks(specification: Specification, checks: Checks | None) -> Iterator[CheckResult]:
    """Every scenario and assertion, also those that were never asked."""
    for kind, subject in specification.document.questions:
        finding = checks and checks.of(subject)
        holds, cores, trace = None, [], None
        if finding:
            holds, cores, trace = finding.fact.holds, list(finding.fact.cores), finding.fact.trace
        place, values = (
            specification.place(subject.span.start),
            values_of(specification.document, trace),
        )
        yield CheckResult(kind, subject.label, *place, holds, cores, _atoms(trace), values)


def _run_checks(check: Check) -> Iterator[CheckResult]:
    """Every `@accept` and `@reject`, also those that were never asked, and then each `--accept`."""
    specification, outcome = check.specification, check.findings.outcomes.get("run")
    tests = {outcome.identity(f): f.fact for f in outcome.findings} if outcome else {}
    flags = [(RunLine("accept", path), None) for path in check.wishes.accept]
    for line, subject in [*specification.document.run_lines, *flags]:
        test, place = (
            tests.get(subject or line),
            specification.place(subject.span.start if subject else 0),
        )
        result = CheckResult(
            line.kind, None, *place, test and test.holds, test.cores if test else [], None, None
        )
        result.path, result.runs, result.conforming = (
            line.path,
            test and test.runs,
            test and test.conforming,
        )
        yield result


def _standing_alone(diagnostic: Diagnostic) -> str:
    """A `Problem` has no links to other files, so a violation names its row itself."""
    rows = diagnostic.links[:1] if diagnostic.code == "violated" else ()
    return " ".join([diagnostic.message, *[row.message for row in rows]])


def _atoms(trace: Trace | None) -> list[list[str]] | None:
    return None if trace is None else [atoms_at(step) for step in trace]


def _inputs(step: Mapping[str, bool | Value]) -> dict[str, bool | int | str]:
    return {name: v if isinstance(v, bool) else _plain(v) for name, v in step.items()}


def _plain(value: Value) -> int | str:
    return value.numerator if isinstance(value, Fraction) and value.denominator == 1 else str(value)
