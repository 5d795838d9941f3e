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


def json_array(items: Iterable[str]) -> str:
    return f"[{','.join(items)}]"


def json_object(**fields: str) -> str:
    """Each field is JSON already."""
    return "{" + ",".join([f'"{name}":{value}' for name, value in fields.items()]) + "}"


def json_result(items: Iterable[str]) -> bytes:
    """A list as the answer to a request. `Protocol` sends bytes as they are."""
    return json_array(items).encode()


def json_notification(method: str, **params: str) -> bytes:
    return json_object(jsonrpc='"2.0"', method=f'"{method}"', params=json_object(**params)).encode()
