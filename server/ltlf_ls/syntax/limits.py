"""How much is read. docs/language.md states these figures."""

from ltlf_ls.logic.formula import Formula

MAX_SIZE = 16_000_000  # characters of a text
MAX_CONJUNCTS = 200_000
MAX_DEPTH = 10_000  # operators inside one another, with `X[n]` counting as n
MAX_UNFOLDED = 1_000_000  # what bounds, counts, definitions and quantifiers add to a file
MAX_DIGITS = 1000  # of a number
MAX_NOTICES = 500  # listed of each code; one more says how many are left

TOO_LARGE = f"This file is too large: the limit is {MAX_SIZE:,} characters."
TOO_MANY = f"This file is too large: the limit is {MAX_CONJUNCTS:,} conjuncts."
TOO_LONG_A_CHAIN = (
    f"This file is too large: the limit is {MAX_CONJUNCTS:,} conjuncts, or operands in one chain."
)
TOO_MANY_PARENTHESES = f"Parentheses nest too deeply: the limit is {MAX_CONJUNCTS:,} levels."
TOO_MANY_STEPS = (
    "Written out, the bounds, counts, definitions and quantifiers in this file add up to more"
    f" than {MAX_UNFOLDED:,}."
)
TOO_EXPANDED = (
    f"With its definitions and quantifiers written out, this has more than {MAX_UNFOLDED:,} parts."
)
TOO_MANY_VARIABLES = f"This declares too many variables: the limit is {MAX_CONJUNCTS:,}."
TOO_MANY_DIGITS = f"This number is too long: the limit is {MAX_DIGITS:,} digits."
TOO_DEEP = (
    f"This formula nests too deeply: the limit is {MAX_DEPTH:,} operators inside one another,"
    " where a bound or count of n counts as n. For a window with no end, write `G[2..]`."
)


def steps_of(formula: Formula) -> int:
    """What its bound or count adds towards these limits."""
    return (formula.bounds[1] or formula.bounds[0]) if formula.bounds else 0


class RefusedError(Exception):
    """The text as a whole is past a limit, so reading stops."""
