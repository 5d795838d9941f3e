"""`ltlf explain`: a check, and then why the file is inconsistent or what a run of it looks like."""

from __future__ import annotations

import json
import sys
from argparse import Namespace
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from math import inf

from ltlf_ls.analysis.facts import Examined, Members
from ltlf_ls.analysis.jobs import ExampleJob, MendJob
from ltlf_ls.checker import GRACE, Check
from ltlf_ls.cli.check import exit_status
from ltlf_ls.cli.excerpts import Excerpts, complain_about
from ltlf_ls.cli.inputs import open_input
from ltlf_ls.cli.reports.explanation import explanation_fields
from ltlf_ls.cli.screen import Screen
from ltlf_ls.cli.terminal import Painter, complain, harmless
from ltlf_ls.engine.protocol import Options
from ltlf_ls.features.results.check_log import problem_of
from ltlf_ls.features.results.explanations.analyses import Analyses
from ltlf_ls.features.results.explanations.conflict import Explainer
from ltlf_ls.features.results.explanations.example import example_report
from ltlf_ls.features.results.explanations.report import Report
from ltlf_ls.features.results.status import final_status
from ltlf_ls.worker.jobs import Job
from ltlf_ls.worker.supervisor import Run, Worker
from ltlf_ls.worker.wire import Ended


def run(arguments: Namespace) -> int:
    specification = open_input(arguments.file, arguments)
    screen = Screen("")
    with Worker(arguments.child, GRACE) as worker:
        options = Options(None if arguments.all else arguments.max_cores)
        check = Check(worker, specification, options)
        cores, interrupted = _check(check, screen)
        analyses = Analyses(specification.document, cores)
        seconds = arguments.timeout or inf
        job = None if interrupted else _job(check, cores, seconds)
        facts = _facts(worker.run(specification.path, job, seconds), screen) if job else ()
        if arguments.format == "json":
            for fact in facts:
                analyses.add(fact)
            screen.write(0, json.dumps(explanation_fields(check, analyses)) + "\n")
        elif specification.failure:
            complain_about(specification, [specification.failure])
        else:
            for text in _text(check, analyses, facts):
                screen.write(0, text)
    return exit_status(Counter([check.verdict]))


def _check(check: Check, screen: Screen) -> tuple[tuple[Members, ...], bool]:
    """The cores, and whether Ctrl-C cut the search short."""
    cores: list[Members] = []
    try:
        screen.progress("Checking (Ctrl-C stops)")
        for batch in check:
            cores += batch
    except KeyboardInterrupt:
        check.log.add([Ended("cancelled")])
        return tuple(cores), True
    finally:
        screen.progress("")
    return tuple(cores), False


def _job(check: Check, cores: tuple[Members, ...], seconds: float) -> Job | None:
    problem, repair = problem_of(check.specification.document), check.log.repair
    if repair and not repair.removed:
        return ExampleJob(problem, repair.witness, seconds)
    if not cores:
        return None
    return MendJob(problem, cores, repair.removed if repair else None, cores, seconds, explain=True)


def _facts(running: Run, screen: Screen) -> Iterator[object]:
    with suppress(KeyboardInterrupt):
        for batch in running:
            yield from batch
            screen.progress("Explaining (Ctrl-C stops)")
            if batch and isinstance(end := batch[-1], Ended) and end.reason == "crashed":
                complain(f"the explanation failed: {end.detail}")
    screen.progress("")


def _text(check: Check, analyses: Analyses, facts: Iterable[object]) -> Iterator[str]:
    """A conflict at a time, since the repairs can take until the time is up."""
    document, paint = check.specification.document, Painter(sys.stdout)
    excerpts = Excerpts(check.specification, paint)
    yield from (f"{excerpts.diagnostic(diagnostic)}\n" for diagnostic in check.diagnostics)
    if not check.valid:
        return
    explainer, waiting = Explainer(analyses), enumerate(analyses.of, 1)
    for fact in facts:
        analyses.add(fact)
        if isinstance(fact, Examined):
            yield _painted(explainer.conflict(*next(waiting)), paint)
    for number, core in waiting:
        yield _painted(explainer.conflict(number, core), paint)
    repair = check.log.repair
    for section in explainer.repairs(repair.removed if repair else None):
        yield _painted(Report("", [section]), paint).lstrip("\n")
    if analyses.example:
        yield _painted(example_report(document, analyses.example), paint)
    status = final_status(check.finished, len(analyses.of), document.left_out)
    yield f"{paint('strong', excerpts.path + ':')} {status.message}\n"


def _painted(report: Report, paint: Painter) -> str:
    headings = {report.title, *[section.heading for section in report.sections]} - {""}
    lines = [paint("strong", harmless(x)) if x in headings else harmless(x) for x in report.lines()]
    return "\n".join(lines) + "\n\n"
