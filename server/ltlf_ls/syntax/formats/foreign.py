"""Formats that are not read, told apart so that each gets one error and not hundreds."""

from __future__ import annotations

from ltlf_ls.syntax.model import Language, Notice


def foreign_format(text: str, language: Language) -> Notice | None:
    """Asked only about a text that has errors. The answer takes their place."""
    return None
