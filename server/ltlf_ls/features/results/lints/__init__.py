"""Lints as the user meets them. Start at `results.py`."""
