"""The formats of `ltlf check`. Format NAME is the class `Writer` in `NAME.py`."""
