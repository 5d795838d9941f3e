"""The numbers that steer the search for dead ends. None of them can make an answer wrong."""

EXACT_SECONDS = 6.0
"""Of processor time without a new dead end, after which the search on diagrams gives up."""
BOUNDED_SECONDS = 2.5
"""The same for the bounded search, which gets what diagrams cannot settle."""
HORIZON = 12
"""The steps at which the bounded search stops, unless a conjunct looks further ahead."""
FAIR_SECONDS = 0.25
"""A group that has had this much time waits for those that have had less."""
LOOK_AHEAD_SECONDS = 1.5
"""Spent in a group on seeing whether a smaller set will replace one that was found."""
LARGE_GROUP = 12
"""In a larger group, parts of this size around each output are first searched on their own."""

MAX_COUNTER_CASES = 20_000
"""A sum with `prev` is written out up to this many cases. Diagrams take more than the engine."""
MAX_LATCHES = 2000
"""In one circuit. Operations on diagrams recurse once for each variable."""
MAX_DEMANDS = 500
"""The different things that one formula may leave owing after one step."""
LONG_DELAY = 4
"""Delay lines of this many latches are interleaved in the order of variables."""
LARGE_RULE = 5
"""A rule with this many variables of its own comes after those that it shares others with."""
MAX_TO_ARRANGE = 300
"""More rules than this keep their source order: arranging them costs their square."""

NODE_CAPACITY = 1 << 22
"""Of all diagrams together, at about 30 bytes each."""
MAX_NODES = 150_000
"""Of one diagram that is worked on further. An operation cannot be interrupted."""
LATCHES_AT_ONCE = 12
MAX_STAGES = 16
"""With more latches than the first, a step back is taken in about this many operations."""
STACK_BYTES = 1 << 24
"""For OxiDD's own thread. Its default of a gigabyte would count against the worker's memory."""
CLUSTER_NODES = 1000
"""The latches' transitions are conjoined into diagrams of about this size."""

FIX_SECONDS = 1.0
"""Of processor time, for testing one dead end's edits. Its assumption gets as much."""
FIX_FACTOR = 1.5
"""Or so many times what it took to find the dead end, if that is more."""
MAX_SITUATIONS = 3
"""That one assumption rules out. More would not be read."""
MAX_WIDENINGS = 16
"""The dead ends that are assumed away one by one, before a window is left without an end."""

MAX_REGIONS = 256
"""Of the inputs in some linked comparisons, and likewise of the ways to answer them."""
MAX_IFS = 4
"""A comparison with no more than these is split into its cases."""
REGION_SECONDS = 1.5
"""Of processor time, for working out all regions."""
FIRST_SLICE = 0.1
"""The seconds that each of z3's two methods for quantifiers first gets. Doubled each time."""
