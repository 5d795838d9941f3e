"""Gives names their meaning: checks types, and writes definitions and quantifiers out.

The parser reads each statement alone. `linking.py`, where to start, then sees the whole file.
"""
