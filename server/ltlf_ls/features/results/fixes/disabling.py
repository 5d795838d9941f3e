"""The quick fixes that switch conjuncts off and on."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from ltlf_ls.features.prose.conjunct_names import whole
from ltlf_ls.features.results.findings import Findings
from ltlf_ls.syntax.model import Fix, Span
from ltlf_ls.syntax.views import Conjunct
from ltlf_ls.syntax.writing.switching import disable, enable

_MOST_OFFERED = 8


def disabling_fixes(findings: Findings, span: Span) -> Iterator[Fix]:
    """For the conflicts at `span`, most useful first."""
    here = {member for member in findings.membership if member.outer.touches(span)}
    if not here:
        return
    repair = _repair(findings)
    if repair:
        yield _disable(findings, repair, f"makes {whole(findings.document)} consistent")

    conflicts = {c.number: c for member in here for c in findings.conflicts_of(member)}
    candidates = {member for c in conflicts.values() for member in c.members if not member.fixed}

    def usefulness(member: Conjunct) -> tuple[int, bool, int]:
        return -len(findings.conflicts_of(member)), member not in here, member.span.start

    ranked = sorted(candidates, key=usefulness)
    offered = ranked[:_MOST_OFFERED]
    if here.isdisjoint(offered):
        offered += [member for member in ranked if member in here][:1]
    complete = findings.finished is not None and findings.finished.reason == "complete"
    total = f"{len(findings.conflicts)} conflicts{'' if complete else ' found'}"
    for member in offered:
        if [member] != repair:
            effect = f"resolves {len(findings.conflicts_of(member))} of {total}"
            yield _disable(findings, [member], effect)


def _repair(findings: Findings) -> list[Conjunct]:
    """A witness says nothing about broken statements, so a file with one gets no repair."""
    if findings.repair is None or not findings.document.valid:
        return []
    enabled = findings.document.enabled
    return [enabled[index] for index in findings.repair.removed]


def _disable(findings: Findings, conjuncts: list[Conjunct], effect: str) -> Fix:
    title = f"Disable {findings.names.listed(conjuncts)} ({effect})"
    return Fix(title, disable(findings.document, *conjuncts))


def enabling_fixes(findings: Findings, span: Span) -> Iterable[Fix]:
    document = findings.document
    here = [conjunct for conjunct in document.conjuncts_in(span) if conjunct.off]
    if not here:
        return []
    return [Fix(f"Enable {findings.names.listed(here)}", enable(document, *here))]
