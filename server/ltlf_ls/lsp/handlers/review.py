"""The command that gives the page of `ltlf report`, for the text as it is in the editor."""

from __future__ import annotations

import asyncio
from time import monotonic

from ltlf_ls.features.editing.near_misses import near_miss_notices
from ltlf_ls.features.results.diagnostics import (
    Diagnostic,
    count_warnings,
    nothing_checked_diagnostics,
)
from ltlf_ls.features.results.explainable import one_of_each_group, with_shares
from ltlf_ls.features.results.explanations.report import Report
from ltlf_ls.features.results.findings import Findings
from ltlf_ls.features.results.status import status_of
from ltlf_ls.lsp.connection import file_name
from ltlf_ls.lsp.jobs.running import analyse, feed
from ltlf_ls.lsp.progress import Progress
from ltlf_ls.lsp.server import Server
from ltlf_ls.lsp.snapshot import Snapshot
from ltlf_ls.worker.wire import Ended


def register(server: Server) -> None:
    @server.command("ltlf.reportPage")
    async def report_page(uri: str) -> dict[str, str] | None:
        """None if the user cancels its progress. Edits do not disturb it."""
        title, snapshot = file_name(uri), await server.session(uri).current()
        work = asyncio.create_task(_page(server, snapshot, title))

        def cancel() -> None:
            work.cancel()

        progress = Progress(server, title, "Making the report…", cancel)
        try:
            await asyncio.wait([work])
        finally:
            work.cancel()
            progress.end()
        return None if work.cancelled() else {"title": title, "html": work.result()}


async def _page(server: Server, snapshot: Snapshot, title: str) -> str:
    findings, reports = await _checked(server, snapshot), {}
    deadline = monotonic() + server.settings.seconds
    for outcome, finding, share in with_shares(
        await asyncio.to_thread(one_of_each_group, findings)
    ):
        topic, left = await asyncio.to_thread(outcome.topic, finding), deadline - monotonic()
        if left > 0 and (job := await asyncio.to_thread(topic.job, share * left)):
            await feed(topic, await analyse(server, job, seconds=left))
        reports[outcome.kind, finding.number] = await asyncio.to_thread(topic.report)
    return await asyncio.to_thread(_drawn, title, findings, reports)


async def _checked(server: Server, snapshot: Snapshot) -> Findings:
    """The last check if it ran to its end. Else a new one, which does not wait for lints."""
    findings, seconds = snapshot.findings, server.settings.seconds
    ends = [end for outcome in findings.outcomes.values() for end in outcome.facts_of(Ended)]
    if ends and not findings.current and all(end.reason != "cancelled" for end in ends):
        return findings
    wishes = server.settings.wishes._replace(lints=frozenset(), folder=snapshot.folder)
    findings = findings.started(wishes)
    while findings.current:
        job = await asyncio.to_thread(findings.job, seconds)
        facts = await analyse(server, job) if job else [Ended("done")]
        findings = await asyncio.to_thread(findings.told, facts)
    return findings


def _drawn(title: str, findings: Findings, reports: dict[tuple[str, int], Report]) -> str:
    from ltlf_ls.features.review.page import page  # Loads the library that draws.
    from ltlf_ls.features.review.review import Review

    document = findings.document
    notices = [Diagnostic(*each) for each in (*document.notices, *near_miss_notices(document))]
    notices += nothing_checked_diagnostics(document)
    notices += [each for o in findings.others for each in (*o.marks(editor=False), *o.notes)]
    status = status_of(findings, count_warnings(notices))
    return page(title, [Review(title, findings, status, notices, reports)])
