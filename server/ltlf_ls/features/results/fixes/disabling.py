"""The quick fixes that switch conjuncts off and on."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from ltlf_ls.analysis.facts import Members
from ltlf_ls.features.prose.conjunct_names import counted, whole
from ltlf_ls.features.results.conflicts import Conflict
from ltlf_ls.features.results.findings import Findings
from ltlf_ls.syntax.model import Fix, Span
from ltlf_ls.syntax.views import Conjunct
from ltlf_ls.syntax.writing.switching import disable, enable

_MOST_OFFERED = 8


def member_fixes(
    findings: Findings, conflicts: Sequence[Conflict], span: Span, repairs: Iterable[Members]
) -> list[Fix]:
    """Each disables one member of `conflicts`. The most useful is first, then the one at `span`."""
    enabled, total = findings.document.enabled, len(findings.conflicts)
    alone = {enabled[removed[0]] for removed in repairs if len(removed) == 1}

    def mends_all(member: Conjunct) -> bool:
        return member in alone or (
            findings.complete and len(findings.conflicts_of(member)) == total
        )

    def usefulness(member: Conjunct) -> tuple[bool, int, bool, int]:
        count, here = len(findings.conflicts_of(member)), member.outer.touches(span)
        return not mends_all(member), -count, not here, member.span.start

    def fix(member: Conjunct) -> Fix:
        if mends_all(member):
            return _repair(findings, [member])
        among = counted(total, "conflict") + ("" if findings.complete else " found")
        effect = f"resolves {len(findings.conflicts_of(member))} of {among}"
        return _disable(findings, [member], effect)

    members = {member for conflict in conflicts for member in conflict.members if not member.fixed}
    ranked = sorted(members, key=usefulness)
    own = [member for member in ranked if member.outer.touches(span)][:1]
    return list(map(fix, dict.fromkeys([*ranked[:1], *own, *ranked[:_MOST_OFFERED]])))


def repair_fixes(findings: Findings, repairs: Iterable[Members]) -> list[Fix]:
    """Those that disable several conjuncts, smallest first."""
    enabled = findings.document.enabled
    fixes: dict[str, Fix] = {}
    for removed in sorted(repairs, key=len):
        if len(removed) > 1:
            fix = _repair(findings, [enabled[index] for index in removed])
            fixes.setdefault(fix.title, fix)  # Long titles are cut short, and may then be equal.
    return list(fixes.values())


def enabling_fixes(findings: Findings, span: Span) -> list[Fix]:
    document = findings.document
    here = [conjunct for conjunct in document.conjuncts_in(span) if conjunct.off]
    if not here:
        return []
    return [Fix(f"Enable {findings.names.listed(here)}", enable(document, *here))]


def _repair(findings: Findings, conjuncts: list[Conjunct]) -> Fix:
    return _disable(findings, conjuncts, f"makes {whole(findings.document)} consistent")


def _disable(findings: Findings, conjuncts: list[Conjunct], effect: str) -> Fix:
    title = f"Disable {findings.names.listed(conjuncts)} ({effect})"
    return Fix(title, disable(findings.document, *conjuncts))
