"""Sets and numbers for a Boolean engine. Start at `abstraction.py`, then `arithmetic.py`."""
