import pytest
from hypothesis import given
from hypothesis import strategies as st

from ltlf_ls.features.editing.rename import RenameError, rename
from ltlf_ls.syntax.document import parse
from ltlf_ls.syntax.formats.dialects import DIALECTS
from ltlf_ls.syntax.model import apply_edits
from tests.features.editing.marked import read
from tests.syntax.texts import rngs, specification


def renamed(marked, name):
    document, offset = read(marked)
    return apply_edits(document.text, rename(document, offset, name))


@pytest.mark.parametrize(
    ("marked", "name", "result"),
    [
        ("‸p & pq # p\n@off F 'p'\n(p &", "r", "r & pq # p\n@off F r\n(r &"),
        ("G ‸p", "door open", 'G "door open"'),
        ("G ‸p", ' "door open" ', 'G "door open"'),
        ("G ‸p", 'say "hi"', "G 'say \"hi\"'"),
        ("G ‸p", "U", 'G "U"'),
        ("G ‸p", "last", 'G "last"'),
        ("@dialect spot\nG ‸p", "last", "@dialect spot\nG last"),
        ("@dialect spot\nG ‸p", "Full", '@dialect spot\nG "Full"'),
        ("@dialect spot\nGF‸p", "q", "@dialect spot\nGF q"),
        ("@dialect black\nG {‸a b}", "AND", '@dialect black\nG "AND"'),
        ("G ‸p & ack", "Fack", 'G "Fack" & ack'),
        ('F"‸a b"U"a b"', "c", "F c U c"),
        ("G ‸p", "p", "G p"),
        ("‸A: A\nA: b", "R-1.2", "R-1.2: A\nA: b"),
        ("@off A‸ := p", "p", "@off p := p"),
        (
            "decl:activity a\nbind a: x\n# @off Init[‸a]\nResponse[a, b] |A.a > 1 | |",
            'Pay "now"',
            'activity Pay "now"\nbind Pay "now": x\n# @off Init[Pay "now"]\n'
            'Response[Pay "now", b] |A.a > 1 | |',
        ),
    ],
)
def test_renaming(marked, name, result):
    assert renamed(marked, name) == result


@pytest.mark.parametrize(
    ("marked", "name", "cause"),
    [
        ("‸p & @off q", "q", "`q` is already used"),
        ("‸p & q", '"q"', "`q` is already used"),
        ("‸p & é", "e\u0301", "already used"),
        ("‸p", " ", "cannot be empty"),
        ("‸p", "a\nb", "line break"),
        ("‸A: p\nB: q", "B", "The label `B` is already used"),
        ("‸A: p", "a b", "A label is made of"),
        ("‸G p", "q", "Only an atom or a label"),
        ("decl:‸Init[a]", "b", "Only an activity"),
        ("decl:activity ‸a", "b, c", "would be misread"),
        ("decl:bind ‸a: x", "b: c", "would be misread"),
        ("decl:Init[‸a] | |", "b] | c", "would be misread"),
    ],
)
def test_refusals(marked, name, cause):
    with pytest.raises(RenameError, match=cause):
        renamed(marked, name)


@given(rngs, st.sampled_from(list(DIALECTS)), st.text("FGXUa1 .-#/*[!]:(\"'{}é", min_size=1))
def test_renaming_changes_the_name_and_nothing_else(rng, dialect, name):
    document = parse(specification(rng, dialect) + "\nG a", dialect=dialect)
    try:
        edits = rename(document, len(document.text), name)
    except RenameError:
        return
    after = parse(apply_edits(document.text, edits), dialect=dialect)
    new = after.token_at(len(after.text)).name
    assert new in name
    for before, token in zip(document.tokens(), after.tokens(), strict=True):
        was_renamed = before.kind == "atom" and before.name == "a"
        assert token == before._replace(span=token.span, name=new if was_renamed else before.name)
