"""Exports of NASA's FRET. `documents.py` is the way in, and docs/formats.md has the meaning."""
