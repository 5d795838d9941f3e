"""Making a run by hand, a step at a time.

`positions.py` says what the rules ask of the next step, `answers.py` asks the solver, `turns.py`
works out one step, and `player.py` a whole run. `job.py` does so in the worker.
"""
