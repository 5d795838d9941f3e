"""What a check has found, as the editors and the command line show it. Start at `findings.py`."""
