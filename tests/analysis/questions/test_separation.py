import pytest

from ltlf_ls.analysis.questions.separation import waits_for_outputs
from ltlf_ls.syntax.document import parse


@pytest.mark.parametrize(
    ("text", "waits"),
    [
        ("G(i -> F o)", True),
        ("G(i -> F[2..] (j & o))", True),
        ("G(i -> (j U o))", True),
        ("G(i -> (o M j))", True),
        ("!(i R o)", True),
        ("i <-> F o", True),
        ("i <-> G o", True),
        ("o & G F i", False),
        ("G(o -> F i)", False),
        ("G(i -> F[0..3] o)", False),
        ("G(i -> F(j | o))", False),
        ("G(i -> (o U j))", False),
        ("G(i -> (j W o))", False),
        ("F o -> G i", False),
    ],
)
def test_what_waits_for_outputs(text, waits):
    [conjunct] = parse(f"A: {text}").enabled
    assert waits_for_outputs(conjunct.formula, frozenset("ij")) == waits
