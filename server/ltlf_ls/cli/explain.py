"""`ltlf explain`: a check, and then the reason for each fault, or else a run of the file."""

from __future__ import annotations

import json
from argparse import Namespace
from collections import Counter
from collections.abc import Iterator
from math import inf

from ltlf_ls.analysis.facts import Example
from ltlf_ls.analysis.jobs import ExampleJob
from ltlf_ls.checker import Check, Grade
from ltlf_ls.cli.arguments import wishes_of
from ltlf_ls.cli.check import exit_status
from ltlf_ls.cli.excerpts import complain_about
from ltlf_ls.cli.explaining import Explaining
from ltlf_ls.cli.inputs import one_file, open_inputs
from ltlf_ls.cli.reports.explanation import explanation_fields
from ltlf_ls.cli.reports.explanation_text import Pages
from ltlf_ls.cli.screen import Screen
from ltlf_ls.features.results.check_log import problem_of
from ltlf_ls.features.results.explainable import explainable
from ltlf_ls.specification import GRACE
from ltlf_ls.worker.supervisor import Worker

_LINTS = ("vacuous", "clashing-triggers", "unreachable-value")
"""Those that have a cause to explain."""


def run(arguments: Namespace) -> int:
    screen, wishes = Screen(""), wishes_of(arguments, _LINTS)
    grades: Counter[Grade] = Counter()
    with Worker(arguments.child, GRACE) as worker:
        for specification in open_inputs(one_file(arguments.file), arguments):
            check = Check(worker, specification, wishes, arguments.strict, explaining=True)
            explaining = _Explaining(worker, check, screen, arguments.timeout or inf)
            for text in explaining.json() if arguments.format == "json" else explaining.text():
                screen.write(0, text)
            grades[check.grade] += 1
            if explaining.interrupted:
                break
    return exit_status(grades)


class _Explaining(Explaining):
    def json(self) -> Iterator[str]:
        conflicts, topic = self.check.findings.conflicts, None
        if conflicts.findings:
            topic = conflicts.topic_of(conflicts.findings, traces=True)
            list(self.work_out(topic, self.left()))
        others = list(self.topics(explainable(self.check.findings.others, most_lints=None)))
        yield json.dumps(explanation_fields(self.check, topic, others, self._example())) + "\n"

    def text(self) -> Iterator[str]:
        check = self.check
        if failure := check.specification.failure:
            complain_about(check.specification, [failure])
            return
        pages = Pages(check)
        yield pages.opening()
        if chosen := pages.conflicts_in_full():
            topic = check.findings.conflicts.topic_of(chosen)
            yield from pages.conflicts(topic, self.work_out(topic, self.left()))
        for *_, other in self.topics(explainable(check.findings.others)):
            yield pages.report(other.report())
        # Beside a fault, a reader has no use for an example.
        yield pages.closing(None if check.findings.faulty else self._example())

    def _example(self) -> Example | None:
        check, repair = self.check, self.check.log.repair
        if check.verdict != "consistent" or repair is None:
            return None
        job = ExampleJob(problem_of(check.specification.document), repair.witness, self.left() / 2)
        *_, best = None, *[fact for fact in self.facts(job) if isinstance(fact, Example)]
        return best
