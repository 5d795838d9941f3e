"""From a file to batches of runs. `files.py` picks the reader."""
