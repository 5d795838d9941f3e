"""The commands that explain a result and show an example trace."""

from __future__ import annotations

import asyncio
from collections.abc import Awaitable, Callable
from functools import partial
from itertools import count
from pathlib import Path
from tempfile import NamedTemporaryFile

from lsprotocol import types

from ltlf_ls.analysis.facts import Example
from ltlf_ls.analysis.jobs import ExampleJob
from ltlf_ls.features.results.check_log import problem_of
from ltlf_ls.features.results.explanations.example import example_report
from ltlf_ls.features.results.explanations.report import Report, Section
from ltlf_ls.features.results.finding import Finding
from ltlf_ls.features.results.outcome import Outcome
from ltlf_ls.lsp.connection import Connection, file_name
from ltlf_ls.lsp.jobs.running import analyse, feed
from ltlf_ls.lsp.progress import Progress
from ltlf_ls.lsp.server import Server
from ltlf_ls.lsp.session import Session
from ltlf_ls.worker.jobs import Job

EXAMPLE_TRACE = "ltlf.exampleTrace"
_EXPLAIN = "ltlf.explainFinding"
_TASK = "report"

Finder = Callable[[Outcome, int], Finding | None]


def _in_source_order(checks: Outcome, number: int) -> Finding | None:
    asked = [subject for _, subject in checks.document.questions[max(number - 1, 0) : number]]
    return next((finding for finding in checks.findings if finding.subject in asked), None)


# The commands of earlier releases, each for one kind.
_BY_KIND: dict[str, tuple[str, Finder]] = {
    "ltlf.explain": ("conflict", Outcome.numbered),
    "ltlf.explainDeadEnd": ("dead-end", Outcome.numbered),
    "ltlf.explainCheck": ("check", _in_source_order),
    "ltlf.explainLint": ("lint", Outcome.numbered),
}


def register(server: Server) -> None:
    reporter = _Reporter(server)

    def explain(uri: str, kind: str, number: int, find: Finder = Outcome.numbered) -> None:
        session = server.session(uri)
        session.spawn(_TASK, reporter.explain(session, kind, number, find))

    def for_one_kind(command: str, kind: str, find: Finder) -> None:
        @server.command(command)
        def explain_kind(uri: str, number: int) -> None:
            explain(uri, kind, number, find)

    for command, (kind, find) in _BY_KIND.items():
        for_one_kind(command, kind, find)

    @server.command(_EXPLAIN)
    def explain_finding(uri: str, kind: str, number: int) -> None:
        explain(uri, kind, number)

    @server.command(EXAMPLE_TRACE)
    def example_trace(uri: str) -> None:
        session = server.session(uri)
        session.spawn(_TASK, reporter.example(session))


def explain_command(uri: str, title: str, kind: str, number: int) -> types.Command:
    """The kind's own command, if it has one that goes by the same numbers."""
    for command, row in _BY_KIND.items():
        if row == (kind, Outcome.numbered):
            return types.Command(title, command, arguments=[uri, number])
    return types.Command(title, _EXPLAIN, arguments=[uri, kind, number])


class _Reporter:
    def __init__(self, server: Server) -> None:
        self._server = server
        self._display = _Display(server)
        self._ids = count(1)

    async def explain(self, session: Session, kind: str, number: int, find: Finder) -> None:
        outcome = (await session.current()).findings.outcomes.get(kind)
        finding = outcome and find(outcome, number)
        if not outcome or not finding or not (finding.subject or outcome.words(finding).action):
            self._server.warn(f"There is no {kind.replace('-', ' ')} {number} any more.")
            return
        topic = await asyncio.to_thread(outcome.topic, finding)
        job = await asyncio.to_thread(topic.job, self._server.settings.seconds)
        report_id = next(self._ids)
        pending: Report | None = None

        async def take(facts: list[object]) -> None:
            nonlocal pending
            await feed(topic, facts)
            if self._display.takes_pending:
                report = await asyncio.to_thread(topic.report, True)
                if report != pending and report.sections:
                    pending = report
                    await self._display.show(session.uri, report_id, report)

        try:
            if job:
                await self._run(
                    session, f"Explaining {outcome.noun_of(finding)} {number}…", job, take
                )
            final = await asyncio.to_thread(topic.report, False)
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
        repair, seconds = snapshot.findings.conflicts.repair, self._server.settings.seconds
        job = ExampleJob(
            problem, repair.witness if repair and not repair.removed else None, seconds
        )
        match await self._run(session, "Looking for an example trace…", job):
            case [Example(runs=()), *_]:
                self._server.warn("No trace satisfies this file. Resolve its conflicts first.")
            case [*_, Example() as example, _]:
                report = await asyncio.to_thread(example_report, document, example)
                await self._display.show(session.uri, next(self._ids), report)
            case _:
                self._server.warn("No example trace was found in time.")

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
            return await analyse(self._server, job, on_facts)
        finally:
            progress.end()


class _Display:
    """Shows a report in the best way that the client has."""

    def __init__(self, connection: Connection) -> None:
        self._connection = connection
        self._file: Path | None = None
        self._newest = 0

    @property
    def takes_pending(self) -> bool:
        """Whether the client can replace a report with a fuller one."""
        return all(map(self._connection.understands, ("ltlfReport", "ltlfPendingReports")))

    async def show(self, uri: str, report_id: int, report: Report) -> None:
        data = await asyncio.to_thread(report.as_data)
        if report_id < self._newest:  # The last word of a report that another has replaced.
            return
        self._newest = report_id
        connection, text = self._connection, str(data["text"])
        if connection.understands("ltlfReport"):
            connection.protocol.notify("ltlf/report", {"uri": uri, "id": report_id, **data})
        elif (file := self._save(text)) is None:
            connection.say(text)
        elif connection.supports("window.show_document.support"):
            connection.window_show_document(
                types.ShowDocumentParams(file.as_uri(), take_focus=True)
            )
        else:  # A message may be cut short, and soon goes.
            title, _, rest = text.partition("\n")
            connection.say(f"{title}\n(To read this in a buffer, open {file})\n{rest}")

    def _save(self, text: str) -> Path | None:
        """In place of the last report. A new name makes sure that the editor reads it again."""
        try:
            if self._file:
                self._file.unlink(missing_ok=True)
            with NamedTemporaryFile(prefix="ltlf-report-", suffix=".txt", delete=False) as file:
                self._file = Path(file.name)
                file.write(f"{text}\n".encode(errors="replace"))
        except OSError:
            return None
        return self._file
