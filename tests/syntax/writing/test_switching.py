import pytest

from ltlf_ls.syntax.document import parse
from ltlf_ls.syntax.formats.dialects import DIALECTS
from ltlf_ls.syntax.model import apply_edits
from ltlf_ls.syntax.writing import switching
from tests.syntax.texts import meaning, specification, with_rngs


def switched(document, method, *indices):
    edits = getattr(switching, method)(document, *[document.conjuncts[index] for index in indices])
    return parse(apply_edits(document.text, edits), document.language, document.dialect.name)


@pytest.mark.parametrize("dialect", DIALECTS)
@with_rngs(30)
def test_exactly_the_chosen_conjuncts_are_switched(dialect, rng):
    document = parse(specification(rng, dialect), dialect=dialect)
    assert document.valid, document.notices
    before = meaning(document)
    chosen = rng.sample(range(len(before)), min(rng.choice([1, 1, 3]), len(before)))
    for method, off in (("disable", True), ("enable", False)):
        assert meaning(switched(document, method, *chosen)) == [
            (label, formula, off if index in chosen else was, fixed)
            for index, (label, formula, was, fixed) in enumerate(before)
        ]
    chosen = [index for index in chosen if not document.conjuncts[index].off]
    assert switched(switched(document, "disable", *chosen), "enable", *chosen).text == document.text


@pytest.mark.parametrize(
    ("text", "enabled"),
    [
        ("a & @off b U c & d", ["a", "d"]),
        ("@off a & b", ["b"]),
        ("@off (a & b) & c", ["c"]),
        ("(@off a & b) & c", ["b", "c"]),
        ("@off (a & b) | c", []),
        ("@off a & b -> c", []),
        ("@off\nA: a & b\nc", ["c"]),
    ],
)
def test_what_a_mark_covers(text, enabled):
    document = parse(text)
    assert (document.notices, [c.text for c in document.enabled]) == ([], enabled)
    fixed = parse(text.replace("@off", "@fixed"))
    assert [c.text for c in fixed.enabled if not c.fixed] == enabled


@pytest.mark.parametrize(
    "text", ["G @off a", "a | @off b", "(@off a) U b", "A: @off a", "a & @off b -> c", "@off"]
)
def test_a_mark_anywhere_else_is_an_error(text):
    [notice] = parse(text).notices
    assert (notice.severity, notice.span.of(text)) == ("error", "@off")


def test_enabling_inside_a_group():
    document = parse("@off (a & b & c)")
    assert switched(document, "enable", 1).text == "(@off a & b & @off c)"
    assert switched(document, "enable", 0, 1, 2).text == "(a & b & c)"


def test_enabling_joins_no_words():
    assert switched(parse("a AND@off b", dialect="black"), "enable", 1).text == "a AND b"


def test_a_declare_constraint_is_commented_out():
    document = parse("Init[a] | |\r\n  End[b]\r\n", "decl")
    disabled = switched(document, "disable", 1)
    assert disabled.text == "Init[a] | |\r\n  # @off End[b]\r\n"
    assert [c.text for c in disabled.disabled] == ["End[b]"]
    assert switched(disabled, "enable", 1).text == document.text
