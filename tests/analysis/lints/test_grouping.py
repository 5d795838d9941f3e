from ltlf_ls.analysis.lints.facts import Lint
from ltlf_ls.analysis.lints.grouping import grouped
from ltlf_ls.logic.formula import TRUE
from tests.analysis.lints.test_guards import found


def test_a_kind_with_no_way_to_group_stands_alone():
    lints = [Lint("a-new-kind", 0, TRUE, (1,)), Lint("redundant", 2, TRUE, (1,))]
    assert grouped(lints, set()) == [(lint, [], ()) for lint in lints]


def test_three_clashes_of_one_rule_are_one_group_and_two_are_not():
    def sizes(rivals):
        text = "G(a -> x)\n" + "".join(f"G(b{n} -> !x)\n" for n in range(rivals))
        return [len(group.followers) for group in grouped(found(text), set())]

    assert (sizes(2), sizes(3)) == ([0, 0], [2])
