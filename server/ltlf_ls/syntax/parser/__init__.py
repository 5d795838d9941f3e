"""From the text of one `.ltlf` statement to its tree. Start at `statement.py`."""
