"""What is said about many conflicts at once is true, and short."""

from collections import Counter
from random import Random

from ltlf_ls.features.results.groups import FEW
from tests import oracle
from tests.features.results.checked import checked, random_text
from tests.material import ROOT
from tests.specifications import chain

WAREHOUSE = (ROOT / "tests" / "specs" / "warehouse.ltlf").read_text()


def test_one_mistake_looks_like_one():
    findings = checked(WAREHOUSE)
    [group] = findings.groups
    shared = "Low_r1, Low_r2, Low_r3 and AllLow"
    assert findings.headline(group) == f"Every conflict, 23 in all, needs {shared}."
    assert len(findings.marks) <= 60
    assert max(Counter(c.members[at] for c, at in findings.marks).values()) <= FEW
    first, rest = findings.about(findings.document.enabled[-1])
    assert first.startswith(f"Conflict 1: {shared}, part of all 23 conflicts shown, cannot hold")
    assert rest == "AllLow is in 22 more conflicts."


def test_every_conflict_is_said_only_of_a_whole_list():
    def headlines(text, max_cores=None):
        findings = checked(text, max_cores)
        return list(map(findings.headline, findings.groups))

    star = "Hub: G p\n" + "F !p\n" * 6
    assert headlines(star) == ["Every conflict, 6 in all, needs Hub."]
    assert headlines(star, 5) == ["All 5 conflicts shown need Hub."]
    assert headlines(star + "Broken: (") == ["All 6 conflicts shown need Hub."]
    assert headlines(star + "q\n!q") == ["6 of the 7 conflicts need Hub."]
    fixed = "".join(f"@fixed {line}\n" for line in star.splitlines())
    assert headlines(fixed + "q\n!q") == ["All 6 conflicts shown need Hub."]


def test_few_conflicts_are_marked_on_every_member():
    findings = checked(chain(2, 2))
    assert (len(findings.conflicts), findings.groups) == (4, [])
    assert len(findings.marks) == sum(len(conflict.members) for conflict in findings.conflicts)


def test_groups_and_marks_against_the_oracle():
    rng, every = Random(1), 0
    for _ in range(120):
        text = "Hub: G(a & b)\n" + random_text(rng, 9)
        findings = checked(text, rng.choice([None, None, 6]))
        formulas = [conjunct.formula for conjunct in findings.document.enabled]
        assert {c.number for c, _ in findings.marks} == {c.number for c in findings.conflicts}
        assert {c.members[at] for c, at in findings.marks} == set(findings.membership)
        grouped = [conflict for group in findings.groups for conflict in group.conflicts]
        assert len(grouped) == len(set(grouped))
        for group in findings.groups:
            assert set(group.shared) == set.intersection(*[set(c.members) for c in group.conflicts])
            if findings.headline(group).startswith("Every conflict"):
                every += 1
                for member in group.shared:
                    at = findings.document.enabled.index(member)
                    assert oracle.satisfiable(formulas[:at] + formulas[at + 1 :])
    assert every


def test_the_fixed_conjuncts_are_named_exactly_where_they_are_needed():
    rng, seen = Random(2), Counter()
    for _ in range(80):
        findings = checked(random_text(rng, 6, fixed=2))
        for conflict in findings.conflicts:
            needed = oracle.satisfiable(member.formula for member in conflict.members)
            assert ("given the fixed conjuncts" in findings.message(conflict)) == needed
            seen[needed] += 1
    assert min(seen[True], seen[False]) > 10
