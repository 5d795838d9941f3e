"""Recorded runs, judged against a specification.

`readers/` turns a file into batches of runs, `rules.py` turns a document into what is asked of
them, and `judge.py` puts the two together. `job.py` does so in the worker.
"""
