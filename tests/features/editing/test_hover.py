import pytest

from ltlf_ls.features.editing.hover import hover
from tests.features.editing.marked import checked, marked_with, read, without_cursor


def said(marked, *cores):
    document, offset = read(marked)
    span, sections = hover(checked(document, *cores), offset)
    assert marked_with(document, [span]) == without_cursor(marked)
    return [" | ".join(filter(None, [title, code, *rest])) for title, rest, code in sections]


@pytest.mark.parametrize(
    ("marked", "beginning"),
    [
        (
            "«‸X» a",
            'Strong next | X a | There is a next step, and "a" holds there. False at',
        ),
        ("p «‸V» q", 'Release | a V b | "b" holds from now up to and including'),
        ("«‸□» p", "Always | □a | "),
        ("G«‸F» p", "Eventually | F a | "),
        ("«la‸st»", "Last step | Holds at the last step"),
        ("«‸F[1..3]» p", 'Eventually | F[1..3] a | "a" holds at some step 1 to 3 steps from now.'),
        ("«‸WX[1]» p", 'Weak next | WX[1] a | "a" holds 1 step from now. True if'),
        ("«‸G[0..2]» p", 'Always | G[0..2] a | "a" holds at every step 0 to 2 steps from now'),
        ("«‸Response»(p, q)", 'Response | G(a -> F b) | Whenever "a" holds, "b" holds then or'),
        ("decl:«‸Existence2»[p]", 'Existence | F(a & X F a) | "a" happens at least 2 times.'),
        ("decl:«‸Existence5000»[p]", 'Existence | "a" happens at least 5000 times.'),
        ("«@f‸ixed» p", "@fixed | The conjunct or group after it is always assumed"),
        ("decl:«# @o‸ff» Init[a]", "@off | Leaves"),
        ("G(p «‸U»", "Until | a U b"),
    ],
)
def test_words_of_the_language(marked, beginning):
    assert said(marked)[0].startswith(beginning)


def test_a_bare_x_says_why_it_is_weak():
    assert "True at the last step. | A bare X is weak in spot" in said("@dialect spot\n«‸X» a")[0]
    assert "weak as this file uses X[!]" in said("«‸X» a & X[!] b")[0]
    assert "bare" not in said("«‸WX» a & X[!] b")[0]
    assert said("«@dialect ‸lydia»")[0].endswith("a bare X is weak: true at the last step.")


def test_a_conjunct_in_english_with_its_conflicts():
    assert said("On: p\n«O‸ff: G !p»\nF p", (0, 1), (1, 2)) == [
        'Off | "p" never holds. | Conflict 1: Off cannot hold together with On.'
        " | Conflict 2: Off cannot hold together with line 3."
    ]


def test_many_conflicts_are_counted():
    cores = [(0, other) for other in range(1, 9)]
    assert said("«‸A: !p»\n" + "p\n" * 8, *cores)[0].endswith("line 2. | A is in 7 more conflicts.")


def test_an_atom_with_its_uses():
    assert said("A: G(p -> X «‸p»)\n@off F p\nq")[0] == "p | Atom, used 3 times: in A and line 2."
    assert said("@off F «‸p»")[1].endswith("Disabled: it is left out of the check.")
    assert said("decl:activity «a‸ b»") == ["a b | Activity, used once."]
    assert said("«‸p»\n" + "p\n" * 9)[0].endswith("line 4, line 5 and others.")


@pytest.mark.parametrize("marked", ["‸", "a # b‸ c", "a & /* ‸ */ b", "a\n‸\nb", "G(‸ &"])
def test_nothing_to_say(marked):
    document, offset = read(marked)
    found = hover(checked(document), offset)
    assert found is None
