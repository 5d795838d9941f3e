import pytest

from ltlf_ls.syntax.document import parse
from ltlf_ls.syntax.formats.dialects import DIALECTS
from ltlf_ls.syntax.model import apply_edits
from ltlf_ls.syntax.writing.weak_next import declare_weak_next
from tests.syntax.texts import meaning, read


@pytest.mark.parametrize(
    ("dialect", "text", "in_default"),
    [
        ("mus2muc", "X end | LAST | 1 | 0", 'X last | last | "1" | "0"'),
        ("mus2muc", "a M b R c W d U e", "(((a M b) R c) W d) U e"),
        ("aaltaf", "a -> b -> c <-> d <-> e", "(((a -> b) -> c) <-> d) <-> e"),
        ("aaltaf", "a W b U c U d R e", "(((a W b) U c) U d) R e"),
        ("aaltaf", "N X last", 'WX X "last"'),
        ("black", "a U b S c -> d <-> e & f | g", "(((((a U b) S c) -> d) <-> e) & f) | g"),
        ("black", "a & b -> c", "a & (b -> c)"),
        ("black", "NOT {a b} THEN c IFF d AND e OR last", '(((!"a b" -> c) <-> d) & e) | "last"'),
        ("ltlf2dfa", "a -> b -> c", "(a -> b) -> c"),
        ("ltlf2dfa", "a R b U c U LAST", "(a R b) U (c U last)"),
        ("ltlf2dfa", "a <-> b <-> c", "(a <-> b) & (b <-> c)"),
        ("spot", "a -> b <-> c", "a -> (b <-> c)"),
        ("spot", "GFa | Xa | Full | F1 | XF1 | last", 'G F a | WX a | F ull | F1 | WX F1 | "last"'),
        ("spot", "X[2] X[!] X[3!] ○Ffalse", "WX[2] X X[3] WX F false"),
        ("spot", "a + b * c", "a | b & c"),
        ("lydia", "a <-> b <-> c -> d -> e", "(a <-> b) <-> (c -> (d -> e))"),
        ("lydia", "a & b | c R d R e U f U X g", "(((((a & b) | c) R d) R e) U f) U WX g"),
    ],
)
def test_what_a_row_changes(dialect, text, in_default):
    assert read(text, dialect) is read(in_default)
    assert parse(text, dialect=dialect).notices == []


@pytest.mark.parametrize("dialect", DIALECTS)
def test_letters_that_are_atoms_elsewhere(dialect):
    def is_atom(word):
        return parse(word, dialect=dialect).valid

    assert is_atom("N") == (dialect not in ("default", "aaltaf"))
    has_past = dialect in ("default", "black", "mltl", "ppltl")
    assert {is_atom(letter) for letter in "YZOHST"} == {not has_past}


@pytest.mark.parametrize(
    ("dialect", "text", "severity", "place"),
    [
        ("mus2muc", "a V b", "warning", "V"),
        ("mus2muc", "a | G1", "warning", "G1"),
        ("black", "True & true", "warning", "true"),
        ("black", "a = b", "error", "="),
        ("spot", "a=1 & b", "error", "="),
        ("spot", "F[1..2!] F[1..3] a", "warning", "F[1..3]"),
    ],
)
def test_what_the_tool_reads_otherwise_is_not_passed_over(dialect, text, severity, place):
    [notice] = parse(text, dialect=dialect).notices
    assert (notice.severity, notice.span.of(text)) == (severity, place)


def test_the_file_has_the_last_word():
    assert parse("a\n@dialect spot", dialect="black").dialect.name == "spot"
    assert parse("a # @dialect spot", dialect="black").dialect.name == "black"
    assert not parse("a", dialect="auto").dialect_named
    with pytest.raises(ValueError, match="The dialects are default, "):
        parse("a", dialect="nusmv")


def test_one_strong_next_makes_every_bare_one_weak():
    document = parse("X a\nX[2] b\nX[!] c\nX[!] d")
    assert meaning(document) == meaning(parse("WX a\nWX[2] b\nX c\nX d"))
    assert [(n.severity, n.code) for n in document.notices] == [("information", "weak-next")]


@pytest.mark.parametrize("rest", ["# X[!]", '"X[!]"', "@dialect default\nX[!] b"])
def test_but_not_in_a_comment_or_a_named_dialect(rest):
    document = parse(f"X a\n{rest}")
    assert (document.conjuncts[0].formula, document.notices) == (read("X a"), [])


@pytest.mark.parametrize(
    ("text", "fixed"),
    [
        ("a -> b -> c -> d", ["a -> (b -> (c -> d))", "((a -> b) -> c) -> d"]),
        ("G(a <-> b <-> c)", ["G(a <-> (b <-> c))", "G((a <-> b) <-> c)"]),
        ("a U (b) R !c", ["a U ((b) R !c)", "(a U (b)) R !c"]),
        ("GFa", ["G F a", '"GFa"']),
        ("Fack | ack", ["F ack | ack", '"Fack" | ack']),
    ],
)
def test_a_doubtful_text_gets_fixes_that_settle_it(text, fixed):
    [notice] = parse(text).notices
    assert notice.severity == "warning"
    assert [apply_edits(text, fix.edits) for fix in notice.fixes] == fixed
    assert [parse(settled).notices for settled in fixed] == [[], []]
    assert parse(text, dialect="default").notices == []


@pytest.mark.parametrize("text", ["a & b -> c", "a U b & c U d", "Fack", "FG_MODE", "a ^ b ^ c"])
def test_ordinary_text_gets_no_warning(text):
    assert parse(text).notices == []


@pytest.mark.parametrize(
    ("text", "declared"),
    [
        ("G X a\r\n", "@dialect spot\r\nG X a\r\n"),
        ("X Full", "@dialect lydia\nX Full"),
        ("GXXF O X[2] a", "G WX WX F O WX[2] a"),
    ],
)
def test_declaring_the_weak_reading_changes_nothing_else(text, declared):
    document = parse(text)
    assert apply_edits(text, declare_weak_next(document).edits) == declared
    assert meaning(parse(declared)) == meaning(parse(f"{text}\nX[!] z"))[:-1] != meaning(document)
