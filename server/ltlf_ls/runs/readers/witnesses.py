"""The traces in the JSON of `ltlf check`: its witness, and those of its `checks`."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from ltlf_ls.runs.model import BadRunError, Batch, Block, Remarks, Settings
from ltlf_ls.runs.readers.tables import no_column
from ltlf_ls.runs.rules import Rules

_SPACE = re.compile(r"\s*")
_EXPECTED = "JSON is read as the output of `ltlf check --format json`"


def read_witnesses(
    text: str, rules: Rules, settings: Settings, remarks: Remarks
) -> Iterator[Batch]:
    found = [(line, *trace) for line, result in _objects(text) for trace in _traces(result)]
    if not found:
        raise BadRunError(f"{_EXPECTED}, and this has no `witness`.", code="no-runs")
    for line, name, witness, values in found:
        values = values or [{}] * len(witness) if isinstance(witness, list) else None
        if not _is_trace(witness, values):
            message = "a `witness` lists the true atoms of each step, and `values` the others"
            raise BadRunError(f"{_EXPECTED}, where {message}.", line)
        yield _batch(name, line, witness, values, rules, settings, remarks)


def _objects(text: str) -> Iterator[tuple[int, Any]]:
    """There is one for each specification that was checked."""
    decoder, at = json.JSONDecoder(parse_float=Decimal, parse_int=Decimal, parse_constant=str), 0
    while (space := _SPACE.match(text, at)) and space.end() < len(text):
        line = text.count("\n", 0, space.end()) + 1
        try:
            found, at = decoder.raw_decode(text, space.end())
        except json.JSONDecodeError as error:
            cause = f"{error.msg.removesuffix(' at')} at column {error.colno}"
            raise BadRunError(f"This JSON is broken or cut short: {cause}.", error.lineno) from None
        except RecursionError:
            raise BadRunError("This JSON is nested too deeply.", line, "limit") from None
        yield from [(line, each) for each in (found if isinstance(found, list) else [found])]


def _traces(result: Any) -> Iterator[tuple[str | None, Any, Any]]:
    checks = result.get("checks") if isinstance(result, dict) else None
    for each in [result, *(checks if isinstance(checks, list) else ())]:
        if isinstance(each, dict) and each.get("witness") is not None:
            name = each.get("label") or ("line" in each and f"line {each['line']}")
            yield str(name) if name else None, each["witness"], each.get("values")


def _is_trace(witness: Any, values: Any) -> bool:
    return (
        isinstance(values, list)
        and len(values) == len(witness) > 0
        and all(isinstance(step, dict) for step in values)
        and all(isinstance(step, list) for step in witness)
        and all(isinstance(atom, str) for step in witness for atom in step)
    )


def _batch(
    run: str | None,
    line: int,
    witness: list[list[str]],
    values: Any,
    rules: Rules,
    settings: Settings,
    remarks: Remarks,
) -> Batch:
    columns = {}
    for name, domain in rules.domains.items():
        key = settings.column_of(name)
        if any(key in step for step in values):
            columns[name] = [str(step.get(key, "")) for step in values]
        elif domain is None:
            columns[name] = ["1" if key in step else "0" for step in witness]
        elif name in rules.used:
            remarks.add(no_column(name, list(values[0]), line, settings.blank == "open"), name)
    block = Block(0, [line] * len(witness), columns)
    return Batch("table", [run], [0], lambda _: [block], frozenset(rules.domains.keys() - columns))
