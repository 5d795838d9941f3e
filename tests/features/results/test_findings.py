import pytest

from ltlf_ls.engine.protocol import Finished, Repair
from ltlf_ls.features.prose.conjunct_names import Names
from ltlf_ls.features.results.conflict_words import most_useful_first
from ltlf_ls.features.results.status import status_of
from ltlf_ls.syntax.document import parse
from ltlf_ls.syntax.model import Edit, Span
from ltlf_ls.worker.wire import Ended
from tests.features.results.checked import told

COMPLETE = Finished("inconsistent", "complete")
NOTHING = (frozenset(),)


def after_edit(marked, core=(0, 1)):
    """The members still shown after the edit written as «old→new»."""
    before, rest = marked.split("«")
    change, after = rest.split("»")
    old, new = change.split("→")
    document = parse(before + old + after)
    edit = Edit(Span(len(before), len(before) + len(old)), new)
    findings = told(document, core, COMPLETE)
    return [
        member.text for member in findings.edited(document.edit(*edit), [edit]).conflicts.membership
    ]


@pytest.mark.parametrize(
    "marked",
    [
        "«→# note\n»G p\nF !p",
        "G p«→ # note»\nF !p",
        "G p«\n→ & »F !p",
        "«→Named: »G p\nF !p",
        "G p\nF !p\n«→G (»",
        "G p\nF !p\n«→@dialect spot»",
    ],
)
def test_a_conflict_survives(marked):
    assert after_edit(marked) == ["G p", "F !p"]


@pytest.mark.parametrize(
    "marked",
    [
        "G« →  »p\nF !p",
        "G p«→q»\nF !p",
        "«→!»G p\nF !p",
        "«→@off »G p\nF !p",
        "«→@fixed »G p\nF !p",
        "«→/*»\nG p\nF !p\n/* */",
        "G p\nF !p\n«→| q»",
        "X p\nlast\n«→@dialect spot»",
        "X p\nlast\n«→X[!] q»",
        "G p\nF !p\n«→@fixed G p»",
        "F p\nF q\n«→#» @fixed G !(p & F q | q & F p)",
        "F p\nF q\n@fixed X false«→\n@dialect spot»",
    ],
)
def test_a_conflict_is_dropped(marked):
    assert after_edit(marked) == []


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("Ack: p\nq", ["Ack", "line 2"]),
        ("A: p\nA: q", ["A on line 1", "A on line 2"]),
        ("F p & G q", ["'F p' on line 1", "'G q' on line 1"]),
        (f"p & {'q' * 40}", ["'p' on line 1", "line 1 column 5"]),
        ('p & "\x1b[2J"', ["'p' on line 1", "line 1 column 5"]),
        ("p &\nq", ["line 1", "line 2"]),
    ],
)
def test_names_tell_conjuncts_apart(text, names):
    document = parse(text)
    assert list(map(Names(document).of, document.conjuncts)) == names


@pytest.mark.parametrize(
    ("text", "listed"),
    [
        ("q & G a\nF b", "'G a' on line 1 and 'F b' on line 2"),
        (f"q & G a\n{'b' * 40}", "'G a' on line 1 and the conjunct on line 2"),
        ("A: q\nA: G a\nF b", "A on line 2 and 'F b' on line 3"),
        ("G a\nF b", "line 1 and line 2"),
        ("A: G a\nF b", "A and line 2"),
    ],
)
def test_a_bare_line_is_not_read_as_part_of_the_name_before_it(text, listed):
    document = parse(text)
    assert Names(document).listed(document.conjuncts[-2:]) == listed


def test_independent_conflicts_come_first():
    cores = [(2, 3, 4), (0, 2), (0, 1)]
    assert most_useful_first(cores) == [(0, 1), (2, 3, 4), (0, 2)]


@pytest.mark.parametrize(
    ("events", "state"),
    [
        ([Ended("timeout")], "undecided"),
        ([(0, 1), Ended("timeout")], "partial"),
        ([(0, 1), Ended("memory")], "undecided"),
        ([(0, 1), COMPLETE, Ended("crashed")], "inconsistent"),
        ([Repair((), NOTHING), Ended("crashed")], "consistent"),
        ([Ended("done")], "undecided"),
    ],
)
def test_a_check_that_is_cut_short_claims_only_what_it_proved(events, state):
    findings = told(parse("p & q"), *events)
    assert status_of(findings).state == state


@pytest.mark.parametrize(
    ("text", "language", "shown"),
    [
        ("e", "ltlf", "line 1: e"),
        ("p: p", "ltlf", "p: p"),
        ("F p & q", "ltlf", "'F p' on line 1"),
        ("Init[a] | |", "decl", "Init[a] on line 1"),
        ("Absence[a] |A.kg>5 |", "decl", "'Absence[a] |A.kg>5' on line 1"),
    ],
)
def test_a_name_with_its_text_shows_the_text_once(text, language, shown):
    document = parse(text, language)
    assert Names(document).with_text(document.conjuncts[0]) == shown
