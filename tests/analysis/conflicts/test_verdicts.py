"""Whether an edit mends the whole problem."""

from math import inf

from ltlf_ls.analysis.conflicts.verdicts import Verdicts
from ltlf_ls.analysis.facts import LateVerdict
from ltlf_ls.analysis.prover import Prover
from ltlf_ls.engine.budget import Budget
from ltlf_ls.engine.engine import Engine
from ltlf_ls.features.results.check_log import problem_of
from ltlf_ls.logic.formula import TRUE
from ltlf_ls.syntax.document import parse

PROBLEM = problem_of(parse("G a\nF !a\nX !a\n@fixed G b"))
PROVER = Prover(Engine(), False, Budget(), inf)


def test_a_core_that_is_not_known_yet_still_counts():
    verdicts = Verdicts(PROBLEM, [(0, 1)], [])
    assert [verdicts.of(PROVER, ((member, TRUE),)) for member in range(3)] == [True, False, False]


def test_a_verdict_that_is_put_off_is_given_late_unless_a_core_settles_it():
    verdicts = Verdicts(PROBLEM, [(0, 1), (0, 2)], [])
    edits = [((member, TRUE),) for member in (0, 1, 3)]
    assert list(map(verdicts.put_off, edits)) == [None, False, None]
    assert list(verdicts.late(PROVER)) == [
        LateVerdict(edits[0], True),
        LateVerdict(edits[2], False),
    ]


def test_a_goal_is_assumed():
    goal = parse("F !b").enabled[0].formula
    assert Verdicts(PROBLEM, [(0, 1)], [goal]).of(PROVER, ((0, TRUE),)) is False
