import pytest

from ltlf_ls.syntax.document import parse
from ltlf_ls.syntax.formats.dialects import DIALECTS
from ltlf_ls.syntax.model import Span
from ltlf_ls.syntax.names import SPACES
from ltlf_ls.syntax.writing.formatter import format_document
from tests.syntax.texts import meaning, soup, specification, with_rngs

LONG = [f"G(request_{n} -> F grant_{n})" for n in range(4)]


@pytest.mark.parametrize(
    ("text", "formatted"),
    [
        ("", ""),
        ("\n\nAck :G ( a=>F(b) )&&~ c", "Ack: G(a => F(b)) && ~c\n"),
        ("c1:=GF a;c2:=[] <> b ;", "c1 := GF a;\nc2 := []<>b;\n"),
        ("a    # one  \r\n\r\n\r\n  // two\r\nb", "a    # one\r\n\r\n// two\r\nb\r\n"),
        ("G(a ->\nb)\n  & @off   c", "G(a ->\n    b)\n& @off c\n"),
        ("@dialect   spot\nGFa&Response (a,b)", "@dialect spot\nGFa & Response(a, b)\n"),
        ("A:  G( a  b\nB:  F  b", "A:  G( a  b\nB: F b\n"),
        (" & ".join(LONG), "\n& ".join(LONG) + "\n"),
        ("All: " + " & ".join(LONG), "All: " + "\n    & ".join(LONG) + "\n"),
        (f"F({' & '.join(LONG)})", "F(" + "\n    & ".join(LONG) + ")\n"),
        ("(({} & {}) & {}) & {}".format(*LONG), "(({}\n& {})\n& {})\n& {}\n".format(*LONG)),
    ],
)
def test_layout(text, formatted):
    assert format_document(parse(text)) == formatted


def test_declare_layout():
    text = " activity   a b \nResponse [ a b,c ]| |\n# @off Init[ c ]\nnonsense  here"
    formatted = "activity a b\nResponse[a b, c] | |\n# @off Init[c]\nnonsense  here\n"
    assert format_document(parse(text, "decl")) == formatted


def test_layouts_kept_from_before_an_edit_follow_the_text():
    wide = " & ".join(f"a_rather_long_name_{number}" for number in range(6))
    document = parse(f"p\nG( q )  # why\n{wide}\nr\n")
    format_document(document)
    edited = document.edit(Span(0, 1), "moved\r")
    assert format_document(edited) == format_document(parse(edited.text))
    assert "\r\n& a_rather_long_name_1" in format_document(edited)


def kept(document):
    text = document.text
    return (
        meaning(document),
        [c for c in text if c not in SPACES + "\r\n"],
        [t.span.of(text).rstrip(SPACES) for t in document.tokens() if t.kind == "comment"],
        [statement.span.of(text) for statement in document.statements if statement.broken],
        document.left_out,
    )


def check(text, language="ltlf", dialect=None):
    before = parse(text, language, dialect)
    after = parse(format_document(before), language, dialect)
    assert kept(after) == kept(before)
    assert format_document(after) == after.text


@with_rngs(300)
def test_sound_texts_keep_everything_and_settle(rng):
    dialect = rng.choice(list(DIALECTS))
    check(specification(rng, dialect), dialect=dialect)


@pytest.mark.parametrize("language", ["ltlf", "decl"])
@with_rngs(300)
def test_broken_texts_do_too(language, rng):
    check(soup(rng, language), language)
