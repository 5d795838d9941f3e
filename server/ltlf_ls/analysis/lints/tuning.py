"""The numbers that tune the linter."""

SMALL_PROBLEM = 64
"""Up to this many conjuncts are not split into parts, and are sampled at every length."""
SMALL_GRAPH = 1500
"""Nodes past which the solver for causes is replaced by an empty one."""
KEPT_PARTS = 16
"""Parts that keep their solvers from one lint to the next."""
FEW_SUSPECTS = 6
"""A cause with more conjuncts than this is made minimal by short traces, and not by proofs."""
MANY_SUSPECTS = 50
"""More suspects than this are thinned out by short traces before the first proof."""
LARGEST_LESSON = 5
"""Conjuncts in a cause whose pattern is kept."""
MOST_LESSONS = 60
"""Patterns of causes that are kept for one pattern of goal."""
SMALL_UNROLLING = 150
"""Conjuncts that are not worth unrolling anew."""
NODES_FOR_A_GOAL = 10
"""An unrolling is built anew after one new goal for every so many of its nodes."""
FEWEST_GOALS = 30
"""The fewest new goals after which an unrolling is built anew."""
SHRUNK = 0.8
"""Once only this share of the unrolled conjuncts is still asked about, they are unrolled anew."""
LONG_TRACE = 24
"""Past this, only one length is sampled, and only activities are taken to need more steps."""
SPARE_STEPS = 3
"""How much longer than the check's witness the sampler's traces may be at first."""
MAX_UNROLLING_SIZE = 300_000
"""Nodes times steps that the sampler unrolls."""
CONFLICTS = 1000
"""Solver conflicts allowed for one try at a short trace."""
FIRST_FAILURES = 2
"""Once a sampler has failed this much more often than not, only the complete solver is asked."""
LARGEST_PATCH = 60
"""Conjuncts around a goal for which the last trace is changed, instead of finding a new one."""
FIRST_PATCHES = 8
"""Once patching a trace has failed this much more often than not, it is no longer tried."""
TRIES = 20
"""Tries that may find no real values, or run out of conflicts, before the complete solver's."""
PREFIXES = (8, 16, 32)
"""The steps that z3 is given at once, in turn, for a question with `prev`."""
LONG_WAIT = 16
"""With a response due for more steps than this, one trace is first tried for all those steps."""
GAME_SHARE = 0.5
"""The share of the work left for asking whether the system can avoid the clashes."""
QUESTION_SHARE = 0.2
"""The share of the work left that one question may use."""
