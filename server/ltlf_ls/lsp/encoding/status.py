"""The fields of `ltlf/status`. docs/protocol.md describes them."""

from __future__ import annotations

from collections.abc import Iterator
from json import dumps

from ltlf_ls.features.results.lints.results import Lints
from ltlf_ls.features.results.questions.answers import Answers
from ltlf_ls.features.results.questions.messages import Messages
from ltlf_ls.lsp.encoding.places import Places
from ltlf_ls.lsp.encoding.raw_json import json_array, json_object
from ltlf_ls.lsp.snapshot import Snapshot
from ltlf_ls.lsp.summary import Summary


def status_fields(snapshot: Snapshot, summary: Summary, places: Places) -> dict[str, str]:
    findings, answers, lints = snapshot.findings, snapshot.notes.answers, snapshot.notes.lints
    plain = {
        "state": summary.status.state,
        "message": summary.status.message,
        "severity": summary.severity,
        "searching": summary.searching,
        "warnings": summary.tally.warnings,
        "lintsUnfinished": summary.tally.lints_unfinished,
        "deadEndSearch": summary.tally.dead_end_search,
    }
    lists = {
        "conflicts": (
            f'{{"number":{number},"members":{places.members(members)}}}'
            for number, members in findings.conflicts
        ),
        "groups": (
            json_object(
                message=dumps(findings.headline(group)),
                shared=places.members(group.shared),
                conflicts=dumps([conflict.number for conflict in group.conflicts]),
            )
            for group in findings.groups
        ),
        "deadEnds": _dead_ends(answers, places) if answers else (),
        "checks": _checks(answers, places) if answers else (),
        "lints": _lints(lints, places) if lints else (),
    }
    fields = {name: dumps(value) for name, value in plain.items()}
    return fields | {name: json_array(items) for name, items in lists.items()}


def _dead_ends(answers: Answers, places: Places) -> Iterator[str]:
    messages = Messages(answers)
    for number, dead_end in enumerate(answers.dead_ends, 1):
        yield json_object(
            number=str(number),
            message=dumps(messages.dead_end(number)),
            members=places.members(answers.conjuncts(dead_end.members)),
            steps=str(dead_end.steps),
        )


def _checks(answers: Answers, places: Places) -> Iterator[str]:
    messages = Messages(answers)
    for number, answer in enumerate(answers.checks, 1):
        kind, conjunct = answer.question
        members = tuple(sorted({member for core in answer.cores for member in core}))
        waiting = answers.running and answer.holds is None
        name = messages.names.of(conjunct)
        yield json_object(
            number=str(number),
            message=dumps(f"{name} is being checked." if waiting else messages.answer(answer)),
            members=places.members(answers.conjuncts(members)),
            kind=dumps(kind),
            name=dumps(name),
            range=places.range(conjunct.span),
            state=dumps("checking" if waiting else answer.state),
            holds=dumps(answer.holds),
        )


def _lints(lints: Lints, places: Places) -> Iterator[str]:
    for group in lints.groups:
        found = (places.document.conjunct_at(span.start) for span in group.places)
        yield json_object(
            number=str(group.number),
            message=dumps(group.title),
            members=places.members(dict.fromkeys(filter(None, found))),
        )
