"""`--stats` as a table."""

from ltlf_ls.engine.protocol import Statistics


def statistics_table(statistics: Statistics) -> str:
    rows = [("technique", "calls", "answered", "cores", "seconds")]
    rows += [
        (name, f"{calls:,}", f"{answered:,}", f"{cores:,}", f"{seconds:.3f}")
        for name, calls, answered, cores, seconds in statistics.techniques
    ]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "".join(
        f"  {'  '.join([name.ljust(widths[0]), *map(str.rjust, figures, widths[1:])])}\n"
        for name, *figures in rows
    )
