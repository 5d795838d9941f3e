"""Warnings for text that is read here as something else than its author may have meant.

`statement.py` runs those that one statement shows, and `file.py` those that take the whole file.
"""
