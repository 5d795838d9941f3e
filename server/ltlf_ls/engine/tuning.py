"""The engine's main limits. They decide how far a search gets, and cannot make a claim false.

"Work" is counted in the ticks of `work.py`. Unlike a clock, that is the same on every run.
"""

# The engine and one check

SPARE_FORMULAS = 5000
"""Formulas that edits may leave in the graph, beyond three times the first check's."""
TICKS_TO_PROVE_COMPLETE = 500_000
"""Once the limit of cores is reached, the work spent on showing that there are no more."""
FLATTEN_UP_TO = 12
"""Parts of an inner `&` that are merged into the outer, or into a clause. More is quadratic."""

# The oracle

TRACE_STREAK = 2
"""After this many traces in a row, the probe is asked before a refutation is tried."""
WHOLE_SET_HEAD_START = 5000
"""Work spent on a whole set before any goes to its subsets."""
SHALLOW_DEPTH = 5
"""Up to this depth, the probe gets more effort before the certifier is asked again."""
SLOW_TO_SEARCH = 2000
"""With more conjuncts than this, the certifier waits for a shallow probe to finish."""
FIRST_PROBE_CONFLICTS = 500
"""Solver conflicts allowed for a bounded question. Doubled each round."""
MAX_PROBE_CONFLICTS = 20_000
"""Where that doubling stops."""

# The probe

PROBE_CREDIT = 60_000
"""The ticks that clingo may spend in a check before MiniSat takes over."""
PROBE_CREDIT_A_QUESTION = 700
"""The ticks that each question adds to that credit."""
MAX_UNROLLING_SIZE = 100_000
"""Nodes times steps, past which the depth grows no more."""
MAX_GUESSED_SIZE = 10_000
"""The same where nothing but a slow proof suggests that a longer trace exists."""
SURELY_NEEDED_DEPTH = 3
"""Up to this depth, one longer trace from the certifier is reason enough to deepen."""
MISSED_SHARE = 0.25
"""Beyond it, deepen once traces that were too long have cost this share of the work."""
LONG_WAIT = 32
"""Nested `X` from which on a long trace is put down to a delay, and does not deepen the probe."""
CONJUNCT_ACTIVITY = 1e30
"""The solver activity that has an unrolling satisfy all conjuncts it can, until it decays."""
SHORTENING_CONFLICTS = 2000
"""Solver conflicts allowed for each attempt to make a trace shorter."""

# The certifier

MAX_LEMMAS = 3000
"""The most recent lemmas that are kept."""
FIRST_EFFORT = 100
"""SAT calls that each proof method gets in the first round. Doubled each round."""
LEADER_FACTOR = 4
"""How many times more calls go to the method that settled the last hard question."""
CONFLICTS_PER_EFFORT = 300
"""Solver conflicts allowed for one SAT call."""
EFFORT_OF_A_HARD_CALL = 11
"""A SAT call that uses all its conflicts counts as this many calls."""
LONG_DELAY = 12
"""With delays and memories of more steps than this, a search earns effort by going deeper."""
REPEATED_DELAYS = 10
"""A search earns effort up to a depth of this many times the longest delay."""
EFFORT_PER_STEP = 4
"""The calls that a search earns for each step further in, and for each that it then refutes."""
ATOM_ACTIVITY = 1e20
"""The solver activity that gets atoms decided, as false, before anything else."""
ECONOMISE_EVERY = 32
"""Steps of the search after which atoms get that activity again."""
MINIMISE_UP_TO = 24
"""The largest lemma from which IC3 tries to drop literals one at a time."""
OCCURRENCE_CLAUSES = 8
"""Consequences read off one formula. Leaving some out is always sound."""
OCCURRENCE_WIDTH = 8
"""Literals in one such consequence."""
OCCURRENCE_DEPTH = 4
"""How far into a formula they are looked for."""
SHORTEST_CHAIN = 6
"""Temporal operators inside one another, below which it does not pay to put links in order."""
ORDERING_DEPTH = 5
"""Levels of two formulas that are compared to see that one implies the other."""
ORDERING_WIDTH = 4
"""The most parts of an `&` that such a comparison looks into."""
CHAINED_DEADLINES = 20
"""Sums of deadlines that are worked out from each one, along the rules that it triggers."""
RESUMABLE_ATTEMPTS = 8
"""The latest questions with long delays or a past, which are carried on if they come again."""
MAX_CASES = 3
"""The most sides of a disjunction that are decided one by one."""

# Finding cores

GATHER_TICKS = 140_000
"""Under a limit of cores, the work spent on gathering more, to show the smallest."""
GATHER_TURN = 3000
"""The work of one strategy's turn while gathering."""
GATHER_FACTOR = 5
"""Gathering stops at about this many times the cores wanted."""
FIRST_TURN_SECONDS = 0.001
"""A strategy's first turn after gathering. It grows by a tenth each time."""
LONGEST_TURN_SECONDS = 0.01
"""Where that growth stops."""
RATE_MEMORY = 0.8
"""The weight of earlier turns in a strategy's rate of cores a second."""
LEAST_WEIGHT = 0.04
"""The time that the worst strategy gets, as a share of the best one's."""
WORTH_OF_EXPLORING = 20
"""The rate credited to the strategy that can prove the list complete, even if it finds none."""
PARTNER_AFTER_SECONDS = 0.25
"""When all cores are wanted and it has taken this long, a second process joins in."""
PARTNER_NICENESS = 5
"""How readily that process gives way to others, such as the editor."""
RECENT_CORES = 300
"""The latest cores, from which one is picked to be varied or crossed."""
POWER_OF_SIZE = 3
"""Where large conjuncts are preferred, a conjunct's weight is its size to this power."""
CORES_COMPARED = 12
"""The core to vary or cross is the largest of this many that are drawn from the recent ones."""
MOST_POOLED = 4
"""The most other cores that a core is crossed with at a time."""
HITTING_SETS_COMPARED = 12
"""Sets compared to find the one that branches least."""
MAX_SPLICES = 6
"""Divisions into independent parts that the map keeps up to date."""
ROTATE_FROM = 8
"""With fewer members left to prove critical, the oracle is as quick as model rotation."""
ROTATED_ATOMS = 8
"""Atoms of a violated conjunct that model rotation flips."""
MAX_SUPPORTERS = 30
"""The longest clause of the form "a core with this conjunct has one of those"."""
MAX_PIECES = 8
"""Pieces that a conjunct is split into to find such clauses."""

# What a recheck inherits

INHERITED_CORES = 2000
"""Cores."""
INHERITED_TRACES = 300
"""Traces."""
INHERITED_EVALUATION = 200_000
"""Nodes evaluated on those traces in all. Past this, finding traces again is as quick."""

# Sets and numbers

MAX_TERM_CASES = 32
"""A comparison of several variables is written out if neither side has more values than this."""
MAX_COUNTER_CASES = 300
"""The same with `prev`, where writing it out is what makes the search sure to end."""
SMT_SECONDS = 5.0
"""The processor time after which z3 is taken to have given up on one question."""
SMT_BRIEF_SECONDS = 0.3
"""The same for a question that can be done without."""
SMT_WATCH_SECONDS = 0.02
"""How often the budget is looked at while z3 runs."""
HASTY_ROUNDS = 2
"""The first traces of a question are dropped at their first clash. Most conflicts need no more."""
MAX_DIGITS = 1000
"""If z3 finds a longer number, it is taken to have given up."""
PREV_SECONDS = 4.0
"""A question is given up this much processor time after its first fact about a whole path."""
SHARPENED_CLAIMS = 16
"""Comparisons at the start of such a path whose extreme values become new thresholds."""
FIRST_PREFIX = 8
"""The steps that z3 is first asked to find at once. Doubled each time."""
MAX_PREFIX_SIZE = 20_000
"""Nodes times steps of such a question."""
QUICK_REFINEMENTS = 20
"""Traces that z3 may reject before a single question gets an oracle of its own."""
EVENT_ROUNDS = 6
"""Of the search for a Declare trace with times and values. Each round has more events."""
EVENT_EFFORT = 20_000_000
"""z3's resource limit for one question of that search."""
EVENT_SECONDS = 10.0
"""The most for one question of that search, should z3 not count its work."""
EVENT_PROOF_SIZE = 200
"""A formula with more parts is left out of a proof for traces of every length."""
