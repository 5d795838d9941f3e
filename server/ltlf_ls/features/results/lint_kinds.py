"""Apart from `lints`, so that the command line can name them without loading them."""

KINDS = ("vacuous", "redundant", "trivial", "clashing-triggers", "unreachable-value")
