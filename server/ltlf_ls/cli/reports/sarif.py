"""For code-scanning services: one SARIF 2.1.0 log, with a result for each conflict."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Iterator
from functools import cache
from json import dumps
from pathlib import Path
from urllib.parse import quote

from ltlf_ls.checker import Check, Specification, Verdict
from ltlf_ls.cli.inputs import STDIN
from ltlf_ls.cli.reports.base import Format
from ltlf_ls.features.prose.conjunct_names import Names
from ltlf_ls.features.results.conflicts import Conflict, conflict_message
from ltlf_ls.features.results.diagnostics import unfinished_diagnostics
from ltlf_ls.features.results.status import final_status
from ltlf_ls.syntax.model import Span
from ltlf_ls.version import __version__

_LEVELS = {"error": "error", "warning": "warning", "information": "note", "hint": "note"}
_SCHEMA = "https://json.schemastore.org/sarif-2.1.0.json"
_CONFLICT = {
    "id": "conflict",
    "shortDescription": {"text": "Requirements that cannot hold together"},
    "fullDescription": {
        "text": "No finite trace satisfies all of these conjuncts, though one does if any of them"
        " is left out."
    },
    "defaultConfiguration": {"level": "error"},
}


class Report(Format):
    separator = ","

    def opening(self) -> str:
        tool = {"driver": {"name": "ltlf", "version": __version__, "rules": [_CONFLICT]}}
        run = f'"tool": {dumps(tool)}, "columnKind": "unicodeCodePoints", "results": ['
        return f'{{"$schema": "{_SCHEMA}", "version": "2.1.0", "runs": [{{{run}'

    def file(self, check: Check) -> Iterator[str]:
        separator = "\n"
        for results in _results(check):
            if results:
                yield separator + ",\n".join(results)
                separator = ",\n"

    def closing(self, verdicts: Counter[Verdict]) -> list[str]:
        return ["\n]}]}\n"]


def _results(check: Check) -> Iterator[list[str]]:
    document = check.specification.document
    writer, names, enabled = _Writer(check.specification), Names(document), document.enabled
    background = bool(document.fixed)

    @cache
    def link(index: int) -> str:
        member = enabled[index]
        return writer.link(member.span, names.with_text(member))

    def conflict(number: int, core: tuple[int, ...]) -> str:
        members = tuple([enabled[index] for index in core])
        message = conflict_message(Conflict(number, members), names, background)
        return writer.result("error", "conflict", members[0].span, message, [*map(link, core[1:])])

    for cores in check:
        first = check.log.found - len(cores) + 1
        yield [conflict(number, core) for number, core in enumerate(cores, first)]
    diagnostics = check.diagnostics
    if check.valid:
        status = final_status(check.finished, check.log.found, document.left_out)
        diagnostics = [*diagnostics, *unfinished_diagnostics(status)]
    yield [writer.result(*r[:4], [writer.link(*place) for place in r.related]) for r in diagnostics]


class _Writer:
    """Writes JSON text, so that a conjunct in a million conflicts is encoded once."""

    def __init__(self, specification: Specification) -> None:
        self._place = specification.place
        self._artifact = {"uri": _uri(specification.path)}
        self._location = cache(self._locate)

    def result(self, severity: str, code: str, span: Span, message: str, links: list[str]) -> str:
        related = ", ".join([f'{{"id": {id_}, {link}}}' for id_, link in enumerate(links, 1)])
        return (
            f'{{"ruleId": "{code}", "level": "{_LEVELS[severity]}", {_message(message)},'
            f' "locations": [{{{self._location(span)}}}], "relatedLocations": [{related}]}}'
        )

    def link(self, span: Span, message: str) -> str:
        return f"{self._location(span)}, {_message(message)}"

    def _locate(self, span: Span) -> str:
        keys = ("startLine", "startColumn", "endLine", "endColumn")
        region = dict(zip(keys, (*self._place(span.start), *self._place(span.end)), strict=True))
        return (
            f'"physicalLocation": {dumps({"artifactLocation": self._artifact, "region": region})}'
        )


def _message(text: str) -> str:
    """SARIF reads `[text](target)` as a link, and that must not come from a user's text."""
    if "](" in text:
        text = text.replace("\\", "\\\\").replace("[", "\\[").replace("]", "\\]")
    return f'"message": {{"text": {dumps(text)}}}'


def _uri(path: str) -> str:
    """Services match relative paths against their checkout."""
    if path == STDIN:
        return "stdin"
    absolute = Path(os.path.abspath(path))
    if not absolute.is_relative_to(Path.cwd()):
        return absolute.as_uri()
    return quote(os.fsencode(absolute.relative_to(Path.cwd()).as_posix()))
