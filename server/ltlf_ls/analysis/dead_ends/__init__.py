"""Inputs that no system can answer. `search.py` says how the parts fit together."""
