"""The parts of `convert.py`: a file for each kind of result, and what they share."""
