"""What is wrong with a consistent problem. Start at `linter.py`."""
