"""For code-scanning services: one SARIF 2.1.0 log, with a result for each conflict and problem."""

from __future__ import annotations

import os
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache
from hashlib import sha256
from json import dumps
from math import inf
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote

from ltlf_ls.checker import Check, Grade
from ltlf_ls.cli.inputs import STDIN
from ltlf_ls.cli.reports.base import Format
from ltlf_ls.cli.reports.rules import rule
from ltlf_ls.cli.reports.statistics import statistics_table
from ltlf_ls.cli.terminal import tell
from ltlf_ls.features.prose.conjunct_names import Names
from ltlf_ls.features.results.conflict_words import conflict_message, conflicts_of
from ltlf_ls.features.results.diagnostics import Diagnostic
from ltlf_ls.specification import Specification
from ltlf_ls.syntax.model import Span
from ltlf_ls.version import __version__

_LEVELS = {"error": "error", "warning": "warning", "information": "note", "hint": "note"}
_SCHEMA = "https://json.schemastore.org/sarif-2.1.0.json"


class Writer(Format):
    """The rules come last, once it is known which were used."""

    separator = ","

    def __init__(self) -> None:
        self._levels = {"conflict": "error"}
        """Of each rule to declare."""

    def opening(self) -> str:
        run = '"columnKind": "unicodeCodePoints", "results": ['
        return f'{{"$schema": "{_SCHEMA}", "version": "2.1.0", "runs": [{{{run}'

    def file(self, check: Check) -> Iterator[str]:
        separator = "\n"
        for results in self._results(check):
            if results:
                yield separator + ",\n".join(results)
                separator = ",\n"
        if check.wishes.options.stats:
            tell(statistics_table(check.findings))

    def listing(self, specification: Specification, diagnostics: Sequence[Diagnostic]) -> str:
        """In the place of `file`, for diagnostics that are all known."""
        return ",".join([f"\n{it}" for it in self._problems(_Results(specification), diagnostics)])

    def closing(self, grades: Counter[Grade] | None = None) -> list[str]:
        rules = [rule(code, level) for code, level in sorted(self._levels.items())]
        tool = {"driver": {"name": "ltlf", "version": __version__, "rules": rules}}
        return [f'\n], "tool": {dumps(tool)}}}]}}\n']

    def _results(self, check: Check) -> Iterator[list[str]]:
        writer, count = _Results(check.specification), 0
        for cores in check.conflicts(patience=inf):
            yield [writer.conflict(number, core) for number, core in enumerate(cores, count + 1)]
            count += len(cores)
        for _ in check.follow_ups():
            pass
        diagnostics = check.diagnostics
        diagnostics += [note for note in check.findings.conflicts.notes if note not in diagnostics]
        yield self._problems(writer, diagnostics)

    def _problems(self, writer: _Results, diagnostics: Sequence[Diagnostic]) -> list[str]:
        for diagnostic in diagnostics:
            self._levels.setdefault(diagnostic.code, _LEVELS[diagnostic.severity])
        return list(map(writer.problem, diagnostics))


class _Link(NamedTuple):
    fields: str
    """Of a related location, as JSON."""
    text: str
    """What stands for it in a message, escaped."""


class _Results:
    """Writes JSON text, so that a conjunct in a million conflicts is encoded once."""

    def __init__(self, specification: Specification) -> None:
        self._specification = specification
        self._document = specification.document
        self._names = Names(self._document)
        self._artifact = {"uri": _uri(specification.path)}
        self._location = cache(self._locate)
        self._member = cache(self._link_to_member)
        self._seen: Counter[str] = Counter()
        self._identities: list[str] = []

    def conflict(self, number: int, core: tuple[int, ...]) -> str:
        [conflict] = conflicts_of(self._document, [core], number)
        message = conflict_message(self._document, self._names, conflict)
        first = conflict.members[0]
        if self._document.language == "fret":
            message += f" {self._names.with_text(first)}"
        self._identities = self._identities or [
            self._distinct(conjunct.label or conjunct.text) for conjunct in self._document.enabled
        ]
        identity = "\0".join([self._identities[index] for index in core])
        links = [self._member(index) for index in core[1:]]
        return self._result(Diagnostic("error", "conflict", first.span, message), links, identity)

    def problem(self, diagnostic: Diagnostic) -> str:
        spans = [diagnostic.span, *[span for span, _ in diagnostic.related[: diagnostic.main]]]
        texts = [diagnostic.code, *[span.of(self._document.text) for span in spans]]
        links = [self._link(span, message) for span, message in diagnostic.related]
        for path, line, message in diagnostic.links:
            place = {"artifactLocation": {"uri": _uri(path)}, "region": {"startLine": line}}
            fields = f'"physicalLocation": {dumps(place)}, {_message(_escaped(message))}'
            links.append(_Link(fields, _escaped(message.removesuffix("."), in_link=True)))
        texts += [_uri(link.path) for link in diagnostic.links[:1]]
        return self._result(diagnostic, links, self._distinct("\0".join(texts)))

    def _distinct(self, text: str) -> str:
        self._seen[text] += 1
        return f"{text}\0{self._seen[text]}"

    def _result(self, diagnostic: Diagnostic, links: Sequence[_Link], identity: str) -> str:
        """`identity` tells it from the file's other results, and survives edits elsewhere."""
        severity, code, span, message = diagnostic[:4]
        component = self._specification.component
        message = _escaped(message if component is None else f"{component}: {message}")
        if links:  # GitHub shows a related location only where the message links to it.
            embedded = [f"[{link.text}]({id_})" for id_, link in enumerate(links, 1)]
            message += f" See {'; '.join(embedded)}."
        related = ", ".join([f'{{"id": {n}, {link.fields}}}' for n, link in enumerate(links, 1)])
        digest = sha256(f"{component}\0{code}\0{identity}".encode(errors="replace")).hexdigest()
        return (
            f'{{"ruleId": "{code}", "level": "{_LEVELS[severity]}", {_message(message)},'
            f' "locations": [{{{self._location(span)}}}], "relatedLocations": [{related}],'
            # GitHub's upload adds `primaryLocationLineHash`, and warns of any that it finds.
            f' "partialFingerprints": {{"ltlfIdentity/v1": "{digest[:16]}"}}}}'
        )

    def _link_to_member(self, index: int) -> _Link:
        member = self._document.enabled[index]
        return self._link(member.span, self._names.with_text(member))

    def _link(self, span: Span, message: str) -> _Link:
        fields = f"{self._location(span)}, {_message(_escaped(message))}"
        return _Link(fields, _escaped(message, in_link=True))

    def _locate(self, span: Span) -> str:
        place, keys = (
            self._specification.place,
            ("startLine", "startColumn", "endLine", "endColumn"),
        )
        region = dict(zip(keys, (*place(span.start), *place(span.end)), strict=True))
        return (
            f'"physicalLocation": {dumps({"artifactLocation": self._artifact, "region": region})}'
        )


def _escaped(text: str, in_link: bool = False) -> str:
    """SARIF reads `{0}` as a placeholder and `[text](target)` as a link, also in users' text."""
    if in_link or "](" in text:
        text = re.sub(r"[\\\[\]]", r"\\\g<0>", text)
    return text.replace("{", "{{").replace("}", "}}")


def _message(escaped: str) -> str:
    return f'"message": {{"text": {dumps(escaped)}}}'


def _uri(path: str) -> str:
    """Services match relative paths against their checkout."""
    if path == STDIN:
        return "stdin"
    absolute = Path(os.path.abspath(path))
    if not absolute.is_relative_to(Path.cwd()):
        return absolute.as_uri()
    return quote(os.fsencode(absolute.relative_to(Path.cwd()).as_posix()))
