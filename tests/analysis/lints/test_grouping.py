from ltlf_ls.analysis.lints.facts import Lint
from ltlf_ls.analysis.lints.grouping import grouped
from ltlf_ls.logic.formula import TRUE


def test_a_kind_with_no_way_to_group_stands_alone():
    lints = [Lint("a-new-kind", 0, TRUE, (1,)), Lint("redundant", 2, TRUE, (1,))]
    assert grouped(lints, set()) == [(lint, [], ()) for lint in lints]
