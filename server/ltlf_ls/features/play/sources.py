"""Runs to go on from: those of findings, of a report's timelines, and of files."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping
from typing import Any

from ltlf_ls.analysis.dead_ends.facts import Unrealizable
from ltlf_ls.features.play.run import MalformedError, Run, key
from ltlf_ls.features.prose.conjunct_names import excerpt
from ltlf_ls.features.results.finding import Finding
from ltlf_ls.features.results.findings import Findings
from ltlf_ls.features.results.questions.checks import Answer
from ltlf_ls.features.results.questions.dead_ends import Ways
from ltlf_ls.logic.evaluate import satisfies
from ltlf_ls.logic.trace import Trace, values_at
from ltlf_ls.runs.paths import matching
from ltlf_ls.runs.play.facts import MOST_STEPS
from ltlf_ls.runs.traces import Domains, as_step
from ltlf_ls.syntax.document import Document

_MOST_FILES = 20
_CALLED = {"scenario": "Trace of", "assert": "Counterexample to"}


def sources(findings: Findings, domains: Domains, folder: str | None) -> Iterator[dict[str, Any]]:
    """What a menu offers. Each `request` is for `ltlf.play`."""
    for outcome in findings.outcomes.values():
        for finding in outcome.findings:
            words = outcome.words(finding)
            if run := _of_finding(finding, words.label, domains):
                detail = excerpt(words.message.removeprefix(f"{words.label}: "))
                yield _source(run.title, detail, run=run.as_data())
    for line, _ in findings.document.run_lines if folder else ():
        for path in matching(line.path, folder or "")[:_MOST_FILES]:
            whole = os.path.join(folder or "", path)
            yield _source(path, f"@{line.kind}", file=whole, flags=line.flags)
    yield _source("An example", "A short run that sets rules off", example=True)
    yield _source("A new run", "")


def advice(findings: Findings) -> list[str]:
    """For a new run: what is known to defeat the system, which a user is unlikely to hit upon."""
    outcome = findings.outcomes.get("dead-end")
    if not outcome or not outcome.findings:
        return []
    label = outcome.words(outcome.findings[0]).label
    return [f"This file is not realizable. To see why, open {label}."]


def _source(label: str, detail: str, **request: object) -> dict[str, Any]:
    return {"label": label, "detail": detail, "request": request}


def _of_finding(finding: Finding, label: str, domains: Domains) -> Run | None:
    match finding.fact:
        case Ways(first=dead_end):
            # Its inputs defeat any outputs, so those are left for the user to try.
            return Run.of(dead_end.inputs, label)
        case Unrealizable():
            return Run(({},), f"{label}: be the system", list(map(key, finding.members)))
        case Answer(trace=tuple(trace), kind=kind):
            return of_trace(trace, domains, f"{_CALLED[kind]} {label}")
    return None


def of_trace(trace: Trace, domains: Domains, title: str) -> Run:
    atoms = [name for name in domains if domains[name] is None]
    return Run.of(
        [{name: name in step for name in atoms} | values_at(step) for step in trace], title
    )


def of_timeline(data: Mapping[str, Any], document: Document, domains: Domains, title: str) -> Run:
    try:
        return _of_timeline(data, document, domains, title)
    except (AttributeError, KeyError, TypeError, ValueError):
        raise MalformedError("`trace` is that of a section of `ltlf/report`") from None


def _of_timeline(data: Mapping[str, Any], document: Document, domains: Domains, title: str) -> Run:
    if data.get("against"):
        return Run.read({"steps": [{}], "title": title, "against": data["against"]})
    trues = data["steps"][:MOST_STEPS]
    values, free = (data.get(field) or [()] * len(trues) for field in ("values", "free"))

    def run(atoms: list[str]) -> Run:
        steps = [
            {name: "false" for name in atoms if name not in unset}
            | dict.fromkeys(true, "true")
            | dict(valued)
            for true, valued, unset in zip(trues, values, free, strict=False)
        ]
        kept = (document.inputs or ()) if data.get("stuck") else domains
        steps = [{name: step[name] for name in step if name in kept} for step in steps]
        return Run.read({"steps": steps, "title": title})

    # A timeline leaves out atoms that are never true, but also those that it is not about.
    whole = run([name for name in domains if domains[name] is None])
    trace = tuple([as_step(dict(step), domains) for step in whole.values(domains)[0]])
    is_whole = satisfies(trace, [conjunct.formula for conjunct in document.enabled])
    return whole if is_whole and not data.get("stuck") else run(data["atoms"])
