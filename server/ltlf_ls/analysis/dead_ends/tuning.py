"""The numbers that steer the realizability check. None of them can make an answer wrong.

Seconds are seconds' worth of counted work: see `engine/work.py`.
"""

EXACT_SECONDS = 5.0
"""Without a new dead end, after which the search of a group's diagrams gives up."""
SECONDS_A_STEP = 0.002
"""More than that, for each step of its longest window."""
BOUNDED_SECONDS = 2.5
"""The same for the bounded search, which gets what diagrams cannot settle."""
GLANCE_SECONDS = 0.3
"""For work that is welcome only if it is quick, such as the engine's second opinion."""
HORIZON = 12
"""The steps at which the bounded search stops, unless a conjunct looks further ahead."""
LONG_WINDOW = 50
"""Past this, windows are first shortened, and the engine is too slow for a second opinion."""
FEW_RULES = 12
"""A game on all subsets of this many conjuncts is taken to be cheap."""
ALL_SUBSETS_NODES = 20
"""For each conjunct. Past that, a game on all subsets gives way to games on the largest ones."""
REMEMBERED = 2000
"""The results that a process keeps from one job to the next."""

MAX_COUNTER_CASES = 20_000
"""A sum with `prev` is written out up to this many cases. Diagrams take more than the engine."""
MAX_LATCHES = 2000
"""In one circuit. Operations on diagrams recurse once for each variable."""
MAX_DEMANDS = 500
"""The different things that one formula may leave owing after one step."""
MAX_FUTURES_UNDER_PAST = 6
"""Each future operator under one past operator doubles its latches."""
LONG_DELAY = 4
"""Delay lines of this many latches are interleaved in the order of variables."""
LONG_COUNTER = 7
MAX_INTERLEAVED = 2
"""So are counters of that many bits, if there are no more than this many."""

NODE_CAPACITY = 1 << 22
"""Of all diagrams together, at about 30 bytes each."""
MAX_NODES = 150_000
"""Of one diagram that is worked on further. An operation cannot be interrupted."""
STACK_BYTES = 1 << 24
"""For OxiDD's own thread. Its default of a gigabyte would count against the worker's memory."""
CLUSTER_NODES = 2000
"""The latches' transitions are conjoined into diagrams of about this size."""

MAX_REGIONS = 256
"""Of the inputs in some linked comparisons, and likewise of the ways to answer them."""
MAX_IFS = 4
"""A comparison with no more than these is split into its cases."""
REGION_SECONDS = 1.5
"""Of processor time, for working out all regions."""
FIRST_SLICE = 0.1
"""The seconds that each of z3's two methods for quantifiers first gets. Doubled each time."""
