"""One module for each question that `plan.py` lists: its job, its findings and their words."""
