"""What is said about many conflicts at once is true, and short."""

from collections import Counter
from random import Random

from ltlf_ls.features.editing.hover import hover
from ltlf_ls.features.results.findings import Findings
from ltlf_ls.features.results.groups import FEW
from tests import oracle
from tests.features.results.checked import checked, random_text
from tests.material import ROOT
from tests.specifications import chain

WAREHOUSE = (ROOT / "tests" / "specs" / "warehouse.ltlf").read_text()


def test_one_mistake_looks_like_one():
    conflicts = checked(WAREHOUSE).conflicts
    [group] = conflicts.groups
    shared = "Low_r1, Low_r2, Low_r3 and AllLow"
    assert group.headline == f"Every conflict, 23 in all, needs {shared}."
    assert len(conflicts.marked) <= 60
    assert max(Counter(c.members[at] for c, at in conflicts.marked).values()) <= FEW
    last = conflicts.document.enabled[-1].span.start
    *_, first, rest = (
        hover(Findings(conflicts.document, {"conflict": conflicts}), last).sections[-1].paragraphs
    )
    assert first.startswith(f"Conflict 1: {shared}, part of all 23 conflicts shown, cannot hold")
    assert rest == "AllLow is in 22 more conflicts."


def test_every_conflict_is_said_only_of_a_whole_list():
    def headlines(text, max_cores=None):
        conflicts = checked(text, max_cores).conflicts
        return [group.headline for group in conflicts.groups]

    star = "Hub: G p\n" + "F !p\n" * 6
    assert headlines(star) == ["Every conflict, 6 in all, needs Hub."]
    assert headlines(star, 5) == ["All 5 conflicts shown need Hub."]
    assert headlines(star + "Broken: (") == ["All 6 conflicts shown need Hub."]
    assert headlines(star + "q\n!q") == ["6 of the 7 conflicts need Hub."]
    fixed = "".join(f"@fixed {line}\n" for line in star.splitlines())
    assert headlines(fixed + "q\n!q") == ["All 6 conflicts shown need Hub."]


def test_few_conflicts_are_marked_on_every_member():
    conflicts = checked(chain(2, 2)).conflicts
    assert (len(conflicts.findings), conflicts.groups) == (4, [])
    assert len(conflicts.marked) == sum(len(conflict.members) for conflict in conflicts.findings)


def test_groups_and_marks_against_the_oracle():
    rng, every = Random(1), 0
    for _ in range(120):
        text = "Hub: G(a & b)\n" + random_text(rng, 9)
        conflicts = checked(text, rng.choice([None, None, 6])).conflicts
        formulas = [conjunct.formula for conjunct in conflicts.document.enabled]
        assert {c.number for c, _ in conflicts.marked} == {c.number for c in conflicts.findings}
        assert {c.members[at] for c, at in conflicts.marked} == set(conflicts.membership)
        grouped = [conflict for group in conflicts.groups for conflict in group.findings]
        assert len(grouped) == len(set(grouped))
        for group in conflicts.groups:
            assert set(group.shared) == set.intersection(*[set(c.members) for c in group.findings])
            if group.headline.startswith("Every conflict"):
                every += 1
                for member in group.shared:
                    at = conflicts.document.enabled.index(member)
                    assert oracle.satisfiable(formulas[:at] + formulas[at + 1 :])
    assert every


def test_the_fixed_conjuncts_are_named_exactly_where_they_are_needed():
    rng, seen = Random(2), Counter()
    for _ in range(80):
        conflicts = checked(random_text(rng, 6, fixed=2)).conflicts
        for conflict in conflicts.findings:
            needed = oracle.satisfiable(member.formula for member in conflict.members)
            assert ("given the fixed conjuncts" in conflicts.message(conflict)) == needed
            seen[needed] += 1
    assert min(seen[True], seen[False]) > 10
