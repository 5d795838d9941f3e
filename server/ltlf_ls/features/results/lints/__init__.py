"""Lints as the user meets them. Start at `results.py`."""

from ltlf_ls.features.results.lints.results import lint_diagnostics

__all__ = ["lint_diagnostics"]
