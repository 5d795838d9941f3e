"""The fields of `ltlf/status`. docs/protocol.md describes them."""

from __future__ import annotations

from collections.abc import Iterator
from json import dumps
from typing import TYPE_CHECKING, cast

from ltlf_ls.features.results.finding import Finding
from ltlf_ls.features.results.findings import Findings
from ltlf_ls.features.results.groups import Group
from ltlf_ls.features.results.outcome import Outcome
from ltlf_ls.lsp.encoding.places import Places
from ltlf_ls.lsp.encoding.raw_json import json_array, json_object
from ltlf_ls.lsp.summary import Summary

if TYPE_CHECKING:
    from ltlf_ls.features.results.questions.dead_ends import DeadEnds


def status_fields(findings: Findings, summary: Summary, places: Places) -> dict[str, str]:
    fields = summary.status._asdict()
    fields |= {n: getattr(summary, n) for n in ("severity", "searching", "further", "warnings")}
    listed = (_finding(o, f, places) for o, f in findings if f.subject or o.words(f).action)
    outcomes = findings.outcomes.values()
    return {name: dumps(value) for name, value in fields.items()} | {
        "findings": json_array(listed),
        "findingGroups": json_array(_group(o, g, places) for o in outcomes for g in o.groups),
        **_by_kind(findings, places),
    }


def _finding(outcome: Outcome, finding: Finding, places: Places) -> str:
    words, culprits = outcome.words(finding), outcome.culprits(finding)
    way = (
        [member for member in finding.members if member not in culprits]
        if culprits != finding.members
        else []
    )
    return json_object(
        kind=dumps(outcome.kind),
        number=str(finding.number),
        **{
            name: dumps(getattr(words, name))
            for name in ("code", "severity", "label", "message", "state")
        },
        range=places.range(finding.subject.span) if finding.subject else "null",
        members=places.members(culprits or way),
        related=places.members(way if culprits else ()),
    )


def _group(outcome: Outcome, group: Group, places: Places) -> str:
    return json_object(
        kind=dumps(outcome.kind),
        label=dumps(f"{len(group.findings):,} {outcome.noun}s"),
        message=dumps(group.headline),
        shared=places.members(group.shared),
        numbers=dumps([finding.number for finding in group.findings]),
    )


def _by_kind(findings: Findings, places: Places) -> dict[str, str]:
    """The fields of earlier releases, which have a list for each kind that those knew."""
    conflicts, lints = findings.conflicts, findings.outcomes.get("lint")
    game = cast("DeadEnds | None", findings.outcomes.get("dead-end"))

    def entry(finding: Finding, **more: object) -> str:
        fields = {name: dumps(value) for name, value in more.items()}
        members = places.members(finding.members)
        return json_object(number=str(finding.number), members=members, **fields)

    groups = (
        json_object(
            message=dumps(group.headline),
            shared=places.members(group.shared),
            conflicts=dumps([conflict.number for conflict in group.findings]),
        )
        for group in conflicts.groups
    )
    dead_ends = (
        [entry(f, message=game.words(f).message, steps=f.fact.first.steps) for f in game.clashes]
        if game
        else []
    )
    said = [(f, lints.words(f)) for f in lints.findings] if lints else []
    return {
        "conflicts": json_array(map(entry, conflicts.findings)),
        "groups": json_array(groups),
        "deadEnds": json_array(dead_ends),
        "deadEndSearch": dumps(game.searched if game and game.asked else None),
        "realizable": dumps(game and game.realizable),
        "checks": json_array(_checks(findings, places)),
        "lints": json_array(entry(f, message=words.message) for f, words in said if words.action),
        "lintsUnfinished": dumps(bool(lints and lints.unfinished)),
    }


def _checks(findings: Findings, places: Places) -> Iterator[str]:
    """Numbered in source order, and with those that are still being checked."""
    if (checks := findings.outcomes.get("check")) is None:
        return
    answered = {finding.subject: finding for finding in checks.findings}
    for number, (kind, subject) in enumerate(findings.document.questions, 1):
        finding, name = answered.get(subject), findings.names.of(subject)
        if finding or checks.running:
            words = finding and checks.words(finding)
            yield json_object(
                number=str(number),
                message=dumps(words.message if words else f"{name} is being checked."),
                members=places.members(finding.members if finding else ()),
                kind=dumps(kind),
                name=dumps(name),
                range=places.range(subject.span),
                state=dumps(finding.fact.state if finding else "checking"),
                holds=dumps(finding and finding.fact.holds),
            )
