"""One request about a run that is being played, on one version of the text."""

from __future__ import annotations

import asyncio
import json
import os
from collections.abc import Mapping
from pathlib import PurePath
from typing import Any, TypeVar
from weakref import WeakKeyDictionary

from lsprotocol import types
from pygls.exceptions import JsonRpcException
from pygls.uris import to_fs_path

from ltlf_ls.analysis.facts import Example
from ltlf_ls.analysis.jobs import ExampleJob
from ltlf_ls.features.play import saving
from ltlf_ls.features.play.run import MalformedError, PlayError, Run, playable
from ltlf_ls.features.play.sources import advice, of_timeline, of_trace, sources
from ltlf_ls.features.play.view import View
from ltlf_ls.features.prose.conjunct_names import counted
from ltlf_ls.features.results.check_log import problem_of
from ltlf_ls.lsp.connection import file_name
from ltlf_ls.lsp.encoding.raw_json import json_range
from ltlf_ls.lsp.jobs.running import analyse
from ltlf_ls.lsp.server import Server
from ltlf_ls.lsp.session import Session
from ltlf_ls.lsp.snapshot import Snapshot
from ltlf_ls.runs.model import Remark, Settings
from ltlf_ls.runs.play.facts import MOST_STEPS, Played
from ltlf_ls.runs.play.job import PlayJob, ReadJob, Recorded
from ltlf_ls.runs.rules import Rules
from ltlf_ls.syntax.document import Document
from ltlf_ls.syntax.model import Span

T = TypeVar("T")

_SECONDS = 5.0
_GRACE = 10.0
"""Beyond a play's own time, for what needs no solver."""
_MOST_NOTES = 3
_playable: WeakKeyDictionary[Document, Rules] = WeakKeyDictionary()


class Playing:
    def __init__(self, server: Server, session: Session, snapshot: Snapshot) -> None:
        self._server = server
        self._session = session
        self._snapshot = snapshot
        self._document = snapshot.document

    async def play(self, request: object) -> bytes | None:
        """A view as JSON. None if the user was asked which run to open, and declined."""
        request = request or {}
        if not isinstance(request, dict):
            raise MalformedError("a request is an object")
        first, further = request.get("first"), request.get("further")
        if not isinstance(first, int | None):
            raise MalformedError("`first` is a whole number")
        rules, notes = await self._rules(), list[str]()
        if (run := await self._opened(request, rules, notes)) is None:
            return None
        notes += [] if run.title else advice(self._snapshot.findings)
        if "change" in request:
            run = run.changed(request["change"], rules.domains, rules.exclusive)
        seconds = max(self._server.settings.seconds, _SECONDS) if further else _SECONDS
        played = await self._played(run, rules, notes, seconds, first)

        def place(span: Span) -> object:
            return json.loads(json_range(self._snapshot, span))

        def encoded() -> bytes:
            view = View(self._document, rules.domains, run, played, run.members(self._document))
            data = view.as_data(notes, place) | {"version": self._snapshot.version}
            return json.dumps(data).encode()

        return await asyncio.to_thread(encoded)

    async def sources(self) -> bytes:
        found = sources(
            self._snapshot.findings, (await self._rules()).domains, self._snapshot.folder
        )
        return await asyncio.to_thread(lambda: json.dumps(list(found)).encode())

    async def save(self, data: object, kind: Any) -> dict[str, str]:
        if kind not in ("accept", "reject"):
            raise MalformedError('a run is saved as "accept" or "reject"')
        run, rules, snapshot = Run.read(data), await self._rules(), self._snapshot
        if (folder := snapshot.folder) is None:
            raise PlayError("Save the specification first: its runs are kept beside it.")
        played = await self._played(run, rules, [], _SECONDS, None)
        stem = f"{PurePath(file_name(snapshot.uri)).stem}-{kind}"
        path = await asyncio.to_thread(saving.save_table, played, rules.domains, folder, stem)
        line = saving.run_line(self._document, played, kind, path)
        added = (
            f"and added {line}."
            if await self._add(line)
            else f"but could not add its line: {line}."
        )
        verdict = saving.outcome(played, kind)
        return {"path": path, "message": f"Saved the run, {added} {verdict}"}

    async def _add(self, line: str) -> bool:
        """To the text as it is now, which may have changed since the request."""
        if not self._server.supports("workspace.apply_edit"):
            return False
        try:
            snapshot = await self._session.current()
            edit = snapshot.workspace_edit([saving.appended(snapshot.document, line)])
            asked = types.ApplyWorkspaceEditParams(edit, "Save the run")
            return (await self._server.workspace_apply_edit_async(asked)).applied
        except JsonRpcException:
            return False

    async def _rules(self) -> Rules:
        document = self._document
        if document not in _playable:
            if not await asyncio.to_thread(lambda: document.valid):
                raise PlayError(
                    "The specification has errors. The run is kept until they are mended."
                )
            _playable[document] = await asyncio.to_thread(playable, document)
        return _playable[document]

    async def _played(
        self, run: Run, rules: Rules, notes: list[str], seconds: float, first: int | None
    ) -> Played:
        def job() -> PlayJob:
            steps, misfits = run.values(rules.domains)
            notes.extend(misfits[:_MOST_NOTES])
            problem, against = problem_of(self._document), run.members(self._document)
            return PlayJob(problem, rules.domains, steps, seconds, against, first)

        found: list[Played] = []
        runner = self._session.player
        ended = await runner.run(await asyncio.to_thread(job), seconds + _GRACE, found.extend)
        if not found:
            causes = {"timeout": "time ran out", "memory": "memory ran out"}
            cause = causes.get(ended.reason, ended.detail or "the checker was stopped")
            raise PlayError(f"The run could not be worked out: {cause}.")
        return found[0]

    async def _opened(
        self, request: Mapping[str, Any], rules: Rules, notes: list[str]
    ) -> Run | None:
        match request:
            case {"run": run}:
                return Run.read(run)
            case {"trace": trace}:
                title = str(request.get("title", ""))
                return await asyncio.to_thread(
                    of_timeline, trace, self._document, rules.domains, title
                )
            case {"file": str(file)}:
                return await self._recorded(file, request, rules, notes)
            case {"example": True}:
                return await self._example(rules)
        return Run()

    async def _example(self, rules: Rules) -> Run | None:
        document, repair = self._document, self._snapshot.findings.conflicts.repair
        witness = repair.witness if repair and not repair.removed else None
        job = ExampleJob(await asyncio.to_thread(problem_of, document), witness, 2 * _SECONDS)
        examples = [fact for fact in await analyse(self._server, job) if isinstance(fact, Example)]
        if not examples or not examples[-1].runs:
            why = "No trace satisfies this file." if examples else "No example was found in time."
            raise PlayError(why)
        runs = {}
        for number, (trace, members) in enumerate(examples[-1].runs, 1):
            named = self._snapshot.findings.names.listed([document.enabled[m] for m in members])
            title = f"Example {number}" + f", which sets off {named}" * bool(members)
            runs[title] = of_trace(trace, rules.domains, title)
        return await self._chosen("Play which example?", runs)

    async def _recorded(
        self, file: str, request: Mapping[str, Any], rules: Rules, notes: list[str]
    ) -> Run | None:
        path = (file.startswith("file:") and to_fs_path(file)) or file
        try:
            settings = Settings.of(request.get("flags") or ())
        except (TypeError, ValueError):
            raise MalformedError("`flags` are those of `ltlf.playSources`") from None
        name = os.path.basename(path)
        facts = await analyse(self._server, ReadJob(path, rules, settings))
        remarks = [fact for fact in facts if isinstance(fact, Remark)]
        runs = {
            f"{name}, case {it.name}" if it.name else name: it
            for it in facts
            if isinstance(it, Recorded)
        }
        if not runs:
            errors = [remark.message for remark in remarks if remark.severity == "error"]
            raise PlayError(f"{name}: {errors[0] if errors else 'No run was read from it.'}")
        title = await self._chosen("Play which run?", {title: title for title in runs})
        if title is None:
            return None
        notes += [remark.message for remark in remarks[:_MOST_NOTES]]
        if runs[title].length > MOST_STEPS:
            whole = counted(runs[title].length, "step")
            return Run.of(runs[title].steps, f"{title}, only the first {MOST_STEPS:,} of {whole}")
        return Run.of(runs[title].steps, title)

    async def _chosen(self, question: str, choices: Mapping[str, T]) -> T | None:
        titles = list(choices)
        title = titles[0] if len(titles) == 1 else await self._server.choose(question, titles)
        return None if title is None else choices[title]
