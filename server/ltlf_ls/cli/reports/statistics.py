"""`--stats`: what each technique did for each question."""

from ltlf_ls.engine.protocol import Statistics, Technique
from ltlf_ls.features.results.findings import Findings


def techniques_of(findings: Findings) -> list[tuple[str, Technique]]:
    return [
        (kind, technique)
        for kind, outcome in findings.outcomes.items()
        for statistics in outcome.facts_of(Statistics)
        for technique in statistics.techniques
    ]


def statistics_table(findings: Findings) -> str:
    rows = [("technique", "calls", "answered", "cores", "seconds", "question")]
    rows += [
        (name, f"{calls:,}", f"{answered:,}", f"{cores:,}", f"{seconds:.3f}", kind)
        for kind, (name, calls, answered, cores, seconds) in techniques_of(findings)
    ]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "".join(
        f"  {'  '.join([name.ljust(widths[0]), *map(str.rjust, figures, widths[1:]), kind])}\n"
        for name, *figures, kind in rows
    )
