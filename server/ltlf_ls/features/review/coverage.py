"""The part of the page that says which rules the accepted runs have put to the test."""

from __future__ import annotations

from htpy import Node, p, td, th, tr

from ltlf_ls.features.prose.conjunct_names import counted
from ltlf_ls.features.review.review import Review, badge, grid
from ltlf_ls.runs.evidence import Evidence
from ltlf_ls.runs.judgement import Coverage


def coverage(review: Review) -> Node:
    findings = review.findings
    evidence = next((it for o in findings.others for it in o.facts_of(Evidence)), None)
    if evidence is None:
        return None
    pairs = list(zip(findings.document.enabled, evidence.coverage, strict=True))
    triggered = [each.triggered for _, each in pairs if each.triggered is not None]
    pairs.sort(key=lambda pair: (pair[1].violated == 0, pair[1].triggered != 0))
    rows = [tr[th(scope="row")[review.rule(conjunct)], _cells(each)] for conjunct, each in pairs]
    return [
        p[
            f"{counted(evidence.runs, evidence.noun)} set{'s' * (evidence.runs == 1)} off"
            f" {sum(map(bool, triggered)):,} of the {counted(len(triggered), 'rule')} with a"
            " trigger. A rule that is never set off has not been tested."
        ],
        grid("coverage", ["Rule", "Set off in", "Violated in"], rows),
    ]


def _cells(each: Coverage) -> Node:
    if each.violated is None:
        return [td, td[badge("open", "not judged")]]
    set_off = f"{each.triggered:,}" if each.triggered else badge("warning", "never")
    return [
        td["no trigger" if each.triggered is None else set_off],
        td[badge("error", f"{each.violated:,}") if each.violated else "0"],
    ]
