import pytest

from ltlf_ls.syntax.document import parse


@pytest.mark.parametrize(
    ("rest", "value"),
    [
        ("Ward #1|", "Ward #1"),
        ("Ward #1", "Ward #1"),
        ("Ward # B |", "Ward # B"),
        ("Ward # why", "Ward"),
        ("Ward | # why", "Ward"),
    ],
)
def test_a_number_sign_in_a_value_begins_no_comment(rest, value):
    document = parse(f"Existence[a] |A.room is {rest}", "decl")
    assert document.notices == []
    assert value in document.variables["room"].domain.values
