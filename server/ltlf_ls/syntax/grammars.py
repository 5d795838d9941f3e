"""lark's LALR parsers for the files in grammar/."""

from __future__ import annotations

import os
from contextlib import suppress
from importlib.util import cache_from_source
from typing import Any

from lark import Lark

from ltlf_ls.resources import read_resource


def load_parser(name: str, **options: Any) -> Lark:
    """Building a table takes longer than most checks, so lark keeps it beside our bytecode."""
    table = f"{cache_from_source(__file__)}.{name}.table"
    with suppress(OSError):
        os.makedirs(os.path.dirname(table), exist_ok=True)
    return Lark(read_resource("grammar", f"{name}.lark"), parser="lalr", cache=table, **options)
