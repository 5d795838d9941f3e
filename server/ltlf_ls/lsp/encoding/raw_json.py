"""Answers with thousands of ranges are written straight to JSON, many times faster than pygls."""

from __future__ import annotations

from collections.abc import Iterable

from ltlf_ls.lsp.snapshot import Snapshot
from ltlf_ls.syntax.model import Span


def json_range(snapshot: Snapshot, span: Span) -> str:
    position = snapshot.document.lines.position
    line, column = position(span.start, snapshot.encoding)
    end_line, end_column = position(span.end, snapshot.encoding)
    return (
        f'{{"start":{{"line":{line},"character":{column}}},'
        f'"end":{{"line":{end_line},"character":{end_column}}}}}'
    )


def json_list(items: Iterable[str]) -> bytes:
    return f"[{','.join(items)}]".encode()
