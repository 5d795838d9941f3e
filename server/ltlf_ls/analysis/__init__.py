"""Proved facts about formulas: why they clash, how to mend them, and what is idle in them.

Knows logic and the engine, and no text. Other layers use `jobs` to ask and `facts` to read.
"""
