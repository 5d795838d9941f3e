"""`ltlf report`: a page for a reviewer, or the JSON of a check with what is left free."""

from __future__ import annotations

import json
import os
import sys
from argparse import Namespace
from collections import Counter
from math import inf

from ltlf_ls.checker import Check, Grade
from ltlf_ls.cli.arguments import lints_of, wishes_of
from ltlf_ls.cli.check import exit_status
from ltlf_ls.cli.excerpts import complain_about
from ltlf_ls.cli.explaining import Explaining
from ltlf_ls.cli.inputs import STDIN, one_file, open_inputs, shown_path
from ltlf_ls.cli.reports.freedom import freedom_fields
from ltlf_ls.cli.screen import Screen
from ltlf_ls.cli.terminal import complain, harmless, is_terminal, tell
from ltlf_ls.features.results.explainable import one_of_each_group
from ltlf_ls.features.review.review import Review
from ltlf_ls.results import json_fields, result_of
from ltlf_ls.specification import GRACE
from ltlf_ls.worker.supervisor import Worker


def run(arguments: Namespace) -> int:
    path, as_page = one_file(arguments.file), arguments.format == "html"
    target = None if arguments.output == STDIN else arguments.output
    if as_page and not arguments.output and is_terminal(sys.stdout):
        complain("name a file for the page, as in `-o report.html`")
        return 2
    if target and (obstacle := _obstacle(target, path)):
        complain(f"cannot write {target}: {obstacle}")
        return 2
    wishes = wishes_of(arguments, lints_of(arguments))._replace(free=True)
    title, screen = os.path.basename(shown_path(path)), Screen("")
    checks, reviews = [], []
    with Worker(arguments.child, GRACE) as worker:
        for specification in open_inputs(path, arguments):
            if as_page and specification.failure:
                complain_about(specification, [specification.failure])
                return 2 if specification.failure.severity == "error" else 3
            checks.append(Check(worker, specification, wishes, arguments.strict))
            explaining = Explaining(worker, checks[-1], screen, arguments.timeout or inf)
            if as_page:
                reviews.append(_review(title, explaining))
            if explaining.interrupted:
                break
    if as_page:
        from ltlf_ls.features.review.page import page  # Loads the library that draws.

        text = page(title, reviews)
    else:
        text = "".join([f"{json.dumps(_fields(check))}\n" for check in checks])
    return _deliver(text, target, reviews) or exit_status(Counter[Grade](c.grade for c in checks))


def _obstacle(target: str, source: str) -> str:
    """What would otherwise be found out after all the work."""
    if os.path.isdir(target):
        return "it is a folder"
    if not os.path.isdir(os.path.dirname(target) or os.curdir):
        return "there is no such folder"
    both_exist = os.path.exists(target) and os.path.exists(source)
    return "it is the specification" if both_exist and os.path.samefile(target, source) else ""


def _review(title: str, explaining: Explaining) -> Review:
    check = explaining.check
    topics = explaining.topics(one_of_each_group(check.findings))
    reports = {(outcome.kind, finding.number): t.report() for outcome, finding, t in topics}
    if component := check.specification.component:
        title = f"{title}: {component}"
    return Review(title, check.findings, check.status, check.diagnostics, reports)


def _fields(check: Check) -> dict[str, object]:
    result = result_of(check, check.findings.conflicts.cores())
    return json_fields(result) | freedom_fields(check.findings)


def _deliver(text: str, target: str | None, reviews: list[Review]) -> int:
    if target is None:
        sys.stdout.buffer.write(text.encode())
        return 0
    try:
        with open(target, "wb") as file:
            file.write(text.encode())
    except OSError as error:
        complain(f"cannot write {target}: {error.strerror}")
        return 2
    lines = [f"{review.title}: {review.status.message}" for review in reviews]
    tell("".join([f"{harmless(line)}\n" for line in (*lines, f"Wrote {target}")]))
    return 0
