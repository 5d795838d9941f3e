"""The commands that explain a conflict and show an example trace."""

from __future__ import annotations

import asyncio
from collections.abc import Iterator
from pathlib import Path
from tempfile import NamedTemporaryFile

from lsprotocol import types

from ltlf_ls.analysis.facts import Example
from ltlf_ls.analysis.jobs import ExampleJob, MendJob
from ltlf_ls.features.results.check_log import problem_of
from ltlf_ls.features.results.explanations.analyses import Analyses
from ltlf_ls.features.results.explanations.conflict import Explainer
from ltlf_ls.features.results.explanations.example import example_report
from ltlf_ls.features.results.explanations.report import Report
from ltlf_ls.lsp.jobs.analyses import analyse
from ltlf_ls.lsp.server import Server
from ltlf_ls.lsp.session import Session
from ltlf_ls.lsp.snapshot import Snapshot
from ltlf_ls.syntax.model import Span
from ltlf_ls.worker.jobs import Job

EXPLAIN = "ltlf.explain"
EXAMPLE_TRACE = "ltlf.exampleTrace"
_TASK = "report"
_SECONDS = 10.0
_PATIENCE = 2.0
_MOST_OFFERED = 3


def register(server: Server) -> None:
    reporter = _Reporter(server)
    server.actions.append(_explanations)

    @server.command(EXPLAIN)
    def explain(uri: str, number: int) -> None:
        session = server.session(uri)
        session.spawn(_TASK, reporter.explain(session, number))

    @server.command(EXAMPLE_TRACE)
    def example_trace(uri: str) -> None:
        session = server.session(uri)
        session.spawn(_TASK, reporter.example(session))


def _explanations(snapshot: Snapshot, span: Span) -> Iterator[types.Command]:
    membership = snapshot.findings.membership.items()
    here = {c.number for member, found in membership if member.outer.touches(span) for c in found}
    for number in sorted(here)[:_MOST_OFFERED]:
        yield types.Command(f"Explain conflict {number}", EXPLAIN, arguments=[snapshot.uri, number])


class _Reporter:
    def __init__(self, server: Server) -> None:
        self._server = server
        self._file: Path | None = None

    async def explain(self, session: Session, number: int) -> None:
        snapshot = await session.current()
        findings = snapshot.findings
        if (conflict := findings.conflict(number)) is None:
            self._server.warn(f"There is no conflict {number} any more.")
            return
        cores = tuple(await asyncio.to_thread(findings.cores))
        core = cores[findings.conflicts.index(conflict)]
        repair = findings.repair.removed if findings.repair else None
        problem = await asyncio.to_thread(problem_of, findings.document)
        facts = await self._ask(MendJob(problem, cores, repair, (core,), _SECONDS, explain=True))

        def write() -> Report:
            analyses = Analyses(findings.document, [core])
            for fact in facts:
                analyses.add(fact)
            explainer = Explainer(analyses)
            report = explainer.conflict(number, core)
            report.sections.extend(explainer.repairs(repair))
            return report

        await self._show(snapshot, await asyncio.to_thread(write))

    async def example(self, session: Session) -> None:
        snapshot = await session.current()
        document = snapshot.document
        if not document.valid:
            self._server.warn("There is no example trace while the file has syntax errors.")
            return
        problem = await asyncio.to_thread(problem_of, document)
        repair = snapshot.findings.repair
        witness = repair.witness if repair and not repair.removed else None
        match await self._ask(ExampleJob(problem, witness, _SECONDS)):
            case [Example(None)]:
                self._server.warn("No trace satisfies this file. Resolve its conflicts first.")
            case [*_, Example() as example]:
                report = await asyncio.to_thread(example_report, document, example)
                await self._show(snapshot, report)
            case _:
                self._server.warn(f"No example trace was found within {_SECONDS:g} seconds.")

    async def _ask(self, job: Job) -> list[object]:
        message = f"Still working on it, for at most {_SECONDS:g} seconds. An edit stops it."
        reminder = asyncio.get_running_loop().call_later(_PATIENCE, self._server.say, message)
        try:
            return await analyse(self._server, job, _SECONDS)
        finally:
            reminder.cancel()

    async def _show(self, snapshot: Snapshot, report: Report) -> None:
        server, data = self._server, await asyncio.to_thread(report.as_data)
        if server.understands("ltlfReport"):
            server.protocol.notify("ltlf/report", {"uri": snapshot.uri, **data})
        elif server.supports("window.show_document.support") and self._save(str(data["text"])):
            assert self._file is not None
            server.window_show_document(
                types.ShowDocumentParams(self._file.as_uri(), take_focus=True)
            )
        else:
            server.say(str(data["text"]))

    def _save(self, text: str) -> bool:
        """In place of the last report. A new name makes sure that the editor reads it again."""
        try:
            if self._file:
                self._file.unlink(missing_ok=True)
            with NamedTemporaryFile(prefix="ltlf-report-", suffix=".txt", delete=False) as file:
                self._file = Path(file.name)
                file.write(f"{text}\n".encode(errors="replace"))
        except OSError:
            return False
        return True
