"""For programs: one object a line, one line a specification."""

from __future__ import annotations

from collections.abc import Iterator
from json import JSONEncoder

from ltlf_ls.checker import Check
from ltlf_ls.cli.reports.base import Format
from ltlf_ls.cli.reports.statistics import techniques_of
from ltlf_ls.cli.spool import Spool
from ltlf_ls.results import json_fields, result_of

_encode = JSONEncoder(check_circular=False).encode


class Writer(Format):
    def file(self, check: Check) -> Iterator[str]:
        cores, separator = Spool(), ""
        for batch in check:
            cores.write(separator + _encode(batch)[1:-1])
            separator = ", "
        fields = json_fields(result_of(check, []))
        if check.wishes.options.stats:
            rows = techniques_of(check.findings)
            fields["stats"] = [{**row._asdict(), "question": kind} for kind, row in rows]
        # Inside a string, these quotes would be escaped.
        head, key, tail = _encode(fields).partition('"cores": [')
        yield head + key
        yield from cores.drain()
        yield f"{tail}\n"
