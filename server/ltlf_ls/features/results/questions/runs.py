"""Do the runs of each `@accept` conform, and does none of each `@reject`?"""

from __future__ import annotations

import os
from collections.abc import Hashable, Iterator
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from ltlf_ls.engine.protocol import Repair
from ltlf_ls.features.prose.conjunct_names import counted, excerpt
from ltlf_ls.features.results.diagnostics import Diagnostic
from ltlf_ls.features.results.finding import Finding, Words, found
from ltlf_ls.features.results.outcome import TOP, Given, Outcome
from ltlf_ls.features.results.run_words import RunWords
from ltlf_ls.runs.evidence import Evidence
from ltlf_ls.runs.evidence_jobs import Request, RunsJob, Tested
from ltlf_ls.runs.judgement import Judgement
from ltlf_ls.runs.model import Settings
from ltlf_ls.runs.rules import rules_of
from ltlf_ls.syntax.model import RunLine

if TYPE_CHECKING:
    from ltlf_ls.features.results.topic import Topic
    from ltlf_ls.syntax.document import Document
    from ltlf_ls.syntax.model import Span
    from ltlf_ls.syntax.views import Conjunct

_COVERAGE = "Show what is never set off"
_VIOLATIONS = "Show the violations"
_MOST_REMARKS = 20
_MOST_FILES = 10
"""Of one pattern, so many get diagnostics of their own."""


class RunTest(NamedTuple):
    """The `fact` of a finding. Its members are the conjuncts that the runs violate."""

    line: RunLine
    files: tuple[RunWords, ...] = ()
    """Empty if it was not asked, or not answered in time."""

    @property
    def judgements(self) -> list[Judgement]:
        return [each.judgement for each in self.files]

    @property
    def runs(self) -> int:
        return sum(each.runs for each in self.judgements)

    @property
    def conforming(self) -> int:
        return sum(each.conforming for each in self.judgements)

    @property
    def violating(self) -> int:
        return sum(each.violating.bit_count() or bool(each.cores) for each in self.judgements)

    @property
    def invalid(self) -> bool:
        return any(each.outcome == "invalid" for each in self.judgements)

    @property
    def holds(self) -> bool | None:
        wanted, unwanted = self.conforming, self.violating
        if self.line.kind == "reject":
            wanted, unwanted = unwanted, wanted
        if unwanted or self.invalid:
            return False
        return True if 0 < wanted == self.runs else None

    @property
    def cores(self) -> list[tuple[int, ...]]:
        """The minimal sets of conjuncts that some run violates."""
        sets = {core for each in self.judgements for core in each.cores or ()}
        for judgement in self.judgements:
            sets.update((at,) for at, each in enumerate(judgement.coverage) if each.violating)
        return sorted(sets)


class Runs(Outcome):
    kind = "run"
    noun = "checked run"
    search = "the check of accepted and rejected runs"
    must_finish = True

    @cached_property
    def _lines(self) -> list[tuple[RunLine, Conjunct | None]]:
        flags = [(RunLine("accept", path), None) for path in self.wishes.accept]
        return [*self.document.run_lines, *flags]

    def _folder(self, subject: Conjunct | None) -> str | None:
        return self.wishes.folder if subject else ""

    def job(self, given: Given, seconds: float) -> RunsJob:
        requests = []
        for line, subject in self._lines:
            folder = self._folder(subject)
            folder = None if folder is None else os.path.abspath(folder)
            requests.append(
                Request(line.kind == "accept", line.path, folder, Settings.of(line.flags))
            )
        return RunsJob(
            rules_of(self.document), tuple(requests), given.problem if given.cores else None
        )

    def read(self) -> Iterator[Finding]:
        tested = dict(self.facts_of(Tested))
        rules = rules_of(self.document)
        # No run is known to conform to a requirement that was left out.
        partly = bool(self.document.left_out) or not self.document.valid
        for number, (line, subject) in enumerate(self._lines):
            if number in tested or not self.running:
                folder = self._folder(subject) or ""
                files = [
                    RunWords(
                        self.document,
                        rules,
                        judgement._replace(undecided=judgement.undecided or partly),
                        path,
                        os.path.normpath(os.path.join(folder, path)),
                    )
                    for path, judgement in tested.get(number, {}).items()
                ]
                test = RunTest(line, tuple(files))
                members = tuple(sorted({member for core in test.cores for member in core}))
                yield found(self.document, members, test, subject)

    @property
    def keeps_earlier(self) -> bool:
        """The files may have changed since."""
        return False

    def identity(self, finding: Finding) -> Hashable:
        return finding.subject or finding.fact.line

    def still_holds(self, finding: Finding, document: Document) -> bool:
        """That a run conforms speaks of every conjunct."""
        test: RunTest = finding.fact
        old, new = (
            [conjunct.formula for conjunct in it.enabled] for it in (self.document, document)
        )
        return bool(test.files) and (
            old == new or not test.conforming or self._fails_to_accept(finding)
        )

    @property
    def for_conflicts(self) -> list[object]:
        return [*self.facts_of(Evidence), *self.facts_of(Repair)]

    @property
    def invalid(self) -> bool:
        return any(finding.fact.invalid for finding in self.findings)

    @property
    def unfinished(self) -> bool:
        return any(finding.fact.holds is None for finding in self.findings)

    @property
    def tally(self) -> list[str]:
        holds = [finding.fact.holds for finding in self.findings]
        counts = {"failed": holds.count(False), "undecided": holds.count(None)}
        return [counted(n, f"{state} run check") for state, n in counts.items() if n]

    @property
    def progress(self) -> str:
        return "replaying runs…" if self.running else ""

    def words(self, finding: Finding) -> Words:
        test: RunTest = finding.fact
        path, accept = excerpt(test.line.path), test.line.kind == "accept"
        if test.invalid:
            return Words("bad-run", "error", path, f"{path} cannot be read.", "unreadable")
        if test.holds is None:
            return Words(
                "undecided", "warning", path, f"{path} was not judged in full.", "undecided"
            )
        noun, names = test.files[0].noun, self.names.listed(finding.members)
        count = test.violating if accept != test.holds else test.conforming
        one = test.runs == 1
        who = path if one else f"{count:,} of the {counted(test.runs, noun)} in {path}"
        if not one and test.holds:
            who = f"Each of the {counted(test.runs, noun)} in {path}"
        ending = "s" * (one or test.holds or count == 1)
        match accept, test.holds:
            case True, True:
                return Words(
                    "accepted", None, path, f"{who} conform{ending}.", "conforms", _COVERAGE
                )
            case True, False:
                message = f"{who} must conform, but violate{ending} {names}."
                return Words("violated", "error", path, message, "violated", _VIOLATIONS)
            case False, True:
                message = f"{who} is rejected, by {names}."
                return Words("rejected", None, path, message, "rejected", _VIOLATIONS)
        if not one and (files := [it.path for it in test.files if it.judgement.conforming]) != [
            path
        ]:
            ending += f" (see {excerpt(files[0])})"
        message = f"{who} must be rejected, but conform{ending}."
        return Words("not-rejected", "error", path, message, "not rejected", _COVERAGE)

    def marks(self, editor: bool) -> Iterator[Diagnostic]:
        for finding in self.findings:
            test: RunTest = finding.fact
            place = finding.subject.span if finding.subject else TOP
            remarks = [it for each in test.files for it in (*each.remarks(), *each.unjudged())]
            remarks.sort(key=lambda remark: remark.severity != "error")
            yield from (remark._replace(span=place) for remark in remarks[:_MOST_REMARKS])
            code, severity, _, message, *_ = self.words(finding)
            if severity and not test.invalid:
                code = "not-accepted" if code == "violated" else code  # That one is on the rules.
                yield Diagnostic(severity, code, place, message)
            if self._fails_to_accept(finding):
                yield from self._violations(finding, editor)

    def _fails_to_accept(self, finding: Finding) -> bool:
        return finding.fact.line.kind == "accept" and bool(finding.members)

    def _violations(self, finding: Finding, editor: bool) -> Iterator[Diagnostic]:
        """On each rule. An editor may not show the links, so its message has the first."""
        test: RunTest = finding.fact
        for index, member in zip(finding.core, finding.members, strict=True):
            files = [each for each in test.files if each.judgement.coverage[index].violating]
            for each in files[:_MOST_FILES]:
                mark = each.violated(index)._replace(span=member.span)
                message = f"{mark.message} {mark.links[0].message}"
                yield (
                    mark._replace(message=message)
                    if editor
                    else mark._replace(links=mark.links[:1])
                )

    def about(self, conjunct: Conjunct) -> list[str]:
        evidence = next(self.facts_of(Evidence), None)
        if evidence is None or conjunct.span.start not in self._index:
            return []
        [index] = self.indices([conjunct])
        coverage = evidence.coverage[index]
        idle = " None of them sets it off." * (coverage.triggered == 0)
        return [f"It is {evidence.violated_by(index)}.{idle}"]

    def at(self, span: Span) -> list[Finding]:
        failed = filter(self._fails_to_accept, self.findings)
        return super().at(span) or [
            f for f in failed if any(m.outer.touches(span) for m in f.members)
        ]

    def topics_to_mend(self) -> list[Topic]:
        return []

    def topic(self, finding: Finding) -> Topic:
        from ltlf_ls.features.results.run_topics import RunTopic  # A plain check needs none.

        title = self.words(finding).message.removesuffix(".")
        return RunTopic(self.document, finding.number, title, finding.fact.files)
