import pytest

from ltlf_ls.syntax import limits
from ltlf_ls.syntax.document import parse
from ltlf_ls.syntax.files import UnreadableError, decode
from ltlf_ls.syntax.model import Span, apply_edits
from ltlf_ls.syntax.writing.convert import InexpressibleError, convert
from ltlf_ls.syntax.writing.formatter import format_document
from ltlf_ls.syntax.writing.switching import enable
from tests.syntax.texts import meaning


def nested(before, after="", depth=5000):
    return before * depth + "z" + after * depth


@pytest.mark.parametrize(
    "text",
    [nested("X "), nested("(a <-> ", ")"), nested("(", " & a)"), nested("a U ")],
    ids=["prefix", "iff", "conjunction", "chain"],
)
def test_five_thousand_levels_are_read_formatted_and_converted(text):
    document = parse(text)
    assert document.valid
    assert meaning(parse(format_document(document))) == meaning(document)
    assert meaning(parse(convert(document, "lydia"), dialect="lydia")) == meaning(document)


def test_five_thousand_disabled_groups_are_enabled():
    document = parse(nested("@off (a & ", ")"))
    assert apply_edits(document.text, enable(document, *document.conjuncts)) == nested("(a & ", ")")


@pytest.mark.parametrize(
    ("text", "dialect"),
    [
        (nested("F[0..100] G[0..100] ", depth=20), "spot"),
        (nested("(", " W a)", 100), "lydia"),
        (nested("Succession(a, ", ")", 100), "black"),
        ("@dialect ltlf2dfa\n" + nested("(a <-> ", " <-> b)", 100), "default"),
    ],
    ids=["bounds", "rewritten operator", "template", "all equal"],
)
def test_what_doubles_when_written_out_is_read_but_not_converted(text, dialect):
    document = parse(text)
    assert document.valid
    with pytest.raises(InexpressibleError, match="would be over"):
        convert(document, dialect)


@pytest.mark.parametrize(
    ("line", "language"),
    [
        ("X[999999999] a", "ltlf"),
        ("F[0..6000] G[0..6000] a", "ltlf"),
        ("Existence999999999(a)", "ltlf"),
        ("Existence999999999[a]", "decl"),
        ("Absence" + "9" * 5000 + "[a]", "decl"),
        (nested("!", depth=limits.MAX_DEPTH + 1), "ltlf"),
    ],
    ids=lambda value: value[:21],
)
def test_too_deep_a_formula_is_refused_alone(line, language):
    document = parse(f"{line}\n" + ("Init[b]" if language == "decl" else "b"), language)
    assert [(n.severity, n.code) for n in document.notices] == [("error", "limit")]
    assert len(document.conjuncts) == 1


@pytest.mark.parametrize(
    ("limit", "within", "more"),
    [
        ("MAX_SIZE", "a" * 50, "a"),
        ("MAX_CONJUNCTS", "a\n" * 50, "a"),
        ("MAX_CONJUNCTS", "a" + " & a" * 49, " & a"),
        ("MAX_CONJUNCTS", "(a & a)\n" * 25, "a"),
        ("MAX_UNFOLDED", "X[25] a\nExistence25(a)\n", "X[1] a"),
    ],
    ids=["size", "lines", "chain", "groups", "bounds"],
)
def test_a_file_past_a_limit_is_refused_until_it_is_cut(monkeypatch, limit, within, more):
    monkeypatch.setattr(limits, limit, 50)
    document = parse(within)
    refused = document.edit(Span(len(within), len(within)), more)
    assert document.valid and not refused.valid
    assert refused.notices == parse(within + more).notices
    assert [notice.code for notice in refused.notices] == ["limit"]
    assert (refused.conjuncts, format_document(refused)) == ([], refused.text)
    assert meaning(refused.edit(Span(len(within), len(refused.text)), "")) == meaning(document)


def test_too_many_statements_are_refused_unparsed_but_comments_do_not_count(monkeypatch):
    monkeypatch.setattr(limits, "MAX_CONJUNCTS", 50)
    assert parse("# why\n\na &\nb -> c;\n" * 50).valid
    monkeypatch.setattr(
        "ltlf_ls.syntax.parser.statement.read_statement", lambda *_, **__: pytest.fail()
    )
    assert [notice.code for notice in parse("a\n" * 51).notices] == ["limit"]


def test_the_limits_hold_ten_megabytes_and_a_hundred_thousand_conjuncts():
    text = " & ".join(["a"] * 100_000).ljust(10 * 2**20)
    assert len(parse(decode(text.encode()).text).conjuncts) == 100_000
    with pytest.raises(UnreadableError, match="too large"):
        decode(b"a" * (limits.MAX_SIZE + 1))


def test_thousands_of_errors_are_cut_short():
    notices = parse("a b\n" * 1000).notices
    assert len(notices) == limits.MAX_NOTICES
    assert notices[-1].message.endswith("Further ones are not listed.")
