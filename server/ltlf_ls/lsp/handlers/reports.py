"""The commands that explain a result and show an example trace."""

from __future__ import annotations

import asyncio
from collections.abc import Awaitable, Callable
from functools import partial
from itertools import count
from typing import NamedTuple

from lsprotocol import types

from ltlf_ls.analysis.facts import Example
from ltlf_ls.analysis.jobs import ExampleJob
from ltlf_ls.features.results.check_log import problem_of
from ltlf_ls.features.results.explanations.analyses import Analyses
from ltlf_ls.features.results.explanations.conflict import Explainer
from ltlf_ls.features.results.explanations.example import example_report
from ltlf_ls.features.results.explanations.report import Report, Section
from ltlf_ls.features.results.lints.results import Lints
from ltlf_ls.features.results.questions.answers import Answer, State
from ltlf_ls.features.results.questions.topics import check_topic, dead_end_topic
from ltlf_ls.lsp.connection import file_name
from ltlf_ls.lsp.jobs.analyses import analyse
from ltlf_ls.lsp.jobs.topics import Topic, feed
from ltlf_ls.lsp.progress import Progress
from ltlf_ls.lsp.report_display import ReportDisplay
from ltlf_ls.lsp.server import Server
from ltlf_ls.lsp.session import Session
from ltlf_ls.lsp.snapshot import Snapshot
from ltlf_ls.worker.jobs import Job

EXPLAIN = "ltlf.explain"
EXPLAIN_DEAD_END = "ltlf.explainDeadEnd"
EXPLAIN_CHECK = "ltlf.explainCheck"
EXPLAIN_LINT = "ltlf.explainLint"
EXAMPLE_TRACE = "ltlf.exampleTrace"
_TASK = "report"
_SECONDS = 10.0
_CHECK_TITLES: dict[State, str] = {
    "possible": "Show a trace",
    "impossible": "Explain why it is impossible",
    "proved": "Show what implies it",
    "unproved": "Show a counterexample",
}


class _Explanation(NamedTuple):
    job: Job | None
    """None if the report needs no solver."""
    add: Callable[[object], None]
    report: Callable[[bool], Report]
    """From the facts added so far. It is told whether more are to come."""


Finder = Callable[[Snapshot, int], _Explanation | None]


def register(server: Server) -> None:
    reporter = _Reporter(server)

    def explaining(command: str, noun: str, find: Finder) -> None:
        @server.command(command)
        def explain(uri: str, number: int) -> None:
            session = server.session(uri)
            session.spawn(_TASK, reporter.explain(session, noun, number, find))

    explaining(EXPLAIN, "conflict", _conflict)
    explaining(EXPLAIN_DEAD_END, "dead end", _dead_end)
    explaining(EXPLAIN_CHECK, "checked scenario or assertion", _check)
    explaining(EXPLAIN_LINT, "warning", _lint)

    @server.command(EXAMPLE_TRACE)
    def example_trace(uri: str) -> None:
        session = server.session(uri)
        session.spawn(_TASK, reporter.example(session))


def check_command(uri: str, number: int, answer: Answer) -> types.Command:
    """For a scenario or an assertion that has been decided."""
    return types.Command(_CHECK_TITLES[answer.state], EXPLAIN_CHECK, arguments=[uri, number])


def _conflict(snapshot: Snapshot, number: int) -> _Explanation | None:
    findings = snapshot.findings
    if (conflict := findings.conflict(number)) is None:
        return None
    cores = tuple(findings.cores())
    core = cores[findings.conflicts.index(conflict)]
    repair = findings.repair.removed if findings.repair else None
    analyses = Analyses(findings.document, [core])
    job = analyses.job(
        _SECONDS, explain=True, cores=cores, repair=repair, complete=findings.complete
    )

    def report(pending: bool) -> Report:
        return Explainer(analyses).report(number, core, repair, pending)

    return _Explanation(job, analyses.add, report)


def _lint(snapshot: Snapshot, number: int) -> _Explanation | None:
    # Afresh, since the topics on show have gathered the facts for their fixes.
    topics = Lints(snapshot.document, snapshot.notes.lint_facts).groups
    return _of_topic(topics[number - 1]) if 1 <= number <= len(topics) else None


def _dead_end(snapshot: Snapshot, number: int) -> _Explanation | None:
    answers = snapshot.notes.answers
    if answers is None or not 1 <= number <= len(answers.dead_ends):
        return None
    return _of_topic(dead_end_topic(answers, number))


def _check(snapshot: Snapshot, number: int) -> _Explanation | None:
    answers = snapshot.notes.answers
    if answers is None or not 1 <= number <= len(answers.checks):
        return None
    return _of_topic(check_topic(answers, number - 1))


def _of_topic(topic: Topic) -> _Explanation:
    return _Explanation(topic.job(_SECONDS, explain=True), topic.add, topic.report)


class _Reporter:
    def __init__(self, server: Server) -> None:
        self._server = server
        self._display = ReportDisplay(server)
        self._ids = count(1)

    async def explain(self, session: Session, noun: str, number: int, find: Finder) -> None:
        explanation = await asyncio.to_thread(find, await session.current(), number)
        if explanation is None:
            self._server.warn(f"There is no {noun} {number} any more.")
            return
        report_id = next(self._ids)
        pending: Report | None = None

        async def take(facts: list[object]) -> None:
            nonlocal pending
            await feed(explanation.add, facts)
            if self._display.takes_pending:
                report = await asyncio.to_thread(explanation.report, True)
                if report != pending and report.sections:
                    pending = report
                    await self._display.show(session.uri, report_id, report)

        try:
            if explanation.job:
                await self._run(session, f"Explaining {noun} {number}…", explanation.job, take)
            final = await asyncio.to_thread(explanation.report, False)
        except asyncio.CancelledError:
            if pending:  # It must not go on promising more.
                note = Section("", ["Stopped before the rest was worked out."])
                stopped = Report(pending.title, [*pending.sections, note])
                await self._display.show(session.uri, report_id, stopped)
            raise
        await self._display.show(session.uri, report_id, final)

    async def example(self, session: Session) -> None:
        snapshot = await session.current()
        document = snapshot.document
        if not document.valid:
            self._server.warn("There is no example trace while the file has syntax errors.")
            return
        problem = await asyncio.to_thread(problem_of, document)
        repair = snapshot.findings.repair
        job = ExampleJob(
            problem, repair.witness if repair and not repair.removed else None, _SECONDS
        )
        match await self._run(session, "Looking for an example trace…", job):
            case [Example(None)]:
                self._server.warn("No trace satisfies this file. Resolve its conflicts first.")
            case [*_, Example() as example]:
                report = await asyncio.to_thread(example_report, document, example)
                await self._display.show(session.uri, next(self._ids), report)
            case _:
                self._server.warn(f"No example trace was found within {_SECONDS:g} seconds.")

    async def _run(
        self,
        session: Session,
        message: str,
        job: Job,
        on_facts: Callable[[list[object]], Awaitable[None]] | None = None,
    ) -> list[object]:
        cancel = partial(session.cancel, _TASK)
        progress = Progress(self._server, file_name(session.uri), message, cancel)
        try:
            return await analyse(self._server, job, _SECONDS, on_facts)
        finally:
            progress.end()
