"""The menu of quick fixes is short, and each title is true."""

from random import Random

from ltlf_ls.features.results.fixes.offers import Offer, Remedies
from ltlf_ls.features.results.fixes.ranking import MOST_ENTRIES, Explain, Repairs, quick_fixes
from ltlf_ls.syntax.document import parse
from ltlf_ls.syntax.model import Fix, apply_edits, insertion
from tests import oracle
from tests.features.results.checked import checked, random_text

TWO_PROBLEMS = "Quiet: G p\nA: F !p\nB: X !p\nReset: G q\nC: F !q"


def titles(findings, index, offers, others=()):
    span = findings.document.conjuncts[index].span
    findings = findings.mended(findings.conflicts, Remedies(offers))
    return [entry.title for entry in quick_fixes(findings, span, others)]


def fix(title):
    return Fix(title, (insertion(0, title),))


def offer(fix, role="edit", number=1):
    return Offer(fix, role, frozenset([number]))


REPAIRS = [offer(fix(f"Repair {n}"), "repair") for n in range(2)]


def test_the_menu_is_about_the_conflict_at_the_cursor():
    mending = [offer(fix("Edge"), "last resort"), offer(fix("Elsewhere"), number=2)]
    mending += [offer(fix("Weaken")), *REPAIRS]
    *before, repairs, last = titles(checked(TWO_PROBLEMS), 1, mending, [fix("Other")])
    assert before == [
        "Weaken",
        "Explain conflict 1",
        "Other",
        "Disable Quiet (resolves 2 of 3 conflicts)",
        "Disable A (resolves 1 of 3 conflicts)",
    ]
    assert (repairs.startswith("Repair the whole file"), last) == (True, "Edge")


def test_the_conjunct_at_the_cursor_gets_the_first_fix():
    findings = checked(TWO_PROBLEMS)
    own = Fix("Own", (insertion(findings.document.conjuncts[1].span.end, " | q"),))
    fixes = [*[fix(f"Weaken {n}") for n in range(9)], own]
    mending = list(map(offer, fixes))
    assert titles(findings, 1, mending)[:3] == ["Own", "Explain conflict 1", "Weaken 0"]


def test_a_crowded_menu_keeps_one_of_each_kind():
    offers = [offer(fix(f"Weaken {n}")) for n in range(9)]
    others = [fix(f"Other {n}") for n in range(9)]
    menu = titles(checked(TWO_PROBLEMS), 1, offers + REPAIRS, others)
    assert [title.split()[0] for title in menu] == [
        *["Weaken", "Explain", "Other", "Other", "Weaken", "Disable", "Disable", "Repair"]
    ]


def test_titles_against_the_oracle():
    rng, cures = Random(3), 0
    for _ in range(60):
        text = random_text(rng, 6, fixed=rng.randrange(2))
        findings = checked(text, rng.choice([None, 2]))
        for member in findings.conflicts.membership:
            menu = quick_fixes(findings, member.span)
            assert len(menu) <= MOST_ENTRIES
            assert any(isinstance(entry, Explain) for entry in menu[:2])
            assert not any(isinstance(entry, Repairs) for entry in menu)
            for title, edits, *_ in (entry for entry in menu if isinstance(entry, Fix)):
                rest = parse(apply_edits(text, edits)).enabled
                consistent = oracle.satisfiable(conjunct.formula for conjunct in rest)
                if "consistent" in title or findings.conflicts.complete:
                    assert consistent == ("makes the specification consistent" in title)
                cures += consistent
    assert cures
