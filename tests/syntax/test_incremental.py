import pytest

from ltlf_ls.syntax.document import parse
from ltlf_ls.syntax.model import Span, apply_edits
from ltlf_ls.syntax.parser import statement
from tests.syntax.texts import everything, soup, specification, with_rngs


@pytest.mark.parametrize("language", ["ltlf", "decl"])
@with_rngs(120)
def test_edits_equal_a_fresh_parse(language, rng):
    asked = rng.choice([None, None, None, "spot", "black"])
    text = specification(rng) if language == "ltlf" and rng.random() < 0.4 else soup(rng, language)
    document = parse(text, language, asked)
    for _ in range(10):
        start = rng.randint(0, len(document.text))
        end = min(start + rng.choice([0, 0, 1, 1, 3, 12]), len(document.text))
        document = document.edit(Span(start, end), soup(rng, language, 2))
        assert everything(document) == everything(parse(document.text, language, asked))


@pytest.mark.parametrize(
    "text",
    [
        "a\nU      : b\n",
        "a\nU [ 1 .. 2 ] b\nG  [1..2] c",
        "a &\n@off\n@fixed # c\nB: b\nc",
        "G(a\nb\nc\nd\ne)\nf",
        "a <--> b\n--> c\nCo-Existence (a, b)",
        "G(a; b; c; d); e",
        "a\n/* b\nc */ d\n<-> e\nX[!] f\nX g",
        "a\n@dialect spot\nFa\r\n'b\"\r\n",
    ],
)
def test_typing_or_deleting_any_one_character(text):
    for at in range(len(text)):
        without = parse(text[:at] + text[at + 1 :])
        assert everything(parse(text).edit(Span(at, at + 1), "")) == everything(without)
        assert everything(without.edit(Span(at, at), text[at])) == everything(parse(text))


@pytest.mark.parametrize("typed", ["x", "(", ")", '"', "&", "\n", "@off ", "# "])
@pytest.mark.parametrize("label", ["", "L{}: "])
def test_a_keystroke_reads_only_its_neighbourhood(monkeypatch, typed, label):
    document = parse("".join(f"{label.format(n)}G(p{n} -> F q)\n" for n in range(300)))
    calls, read_statement = [], statement.read_statement
    monkeypatch.setattr(
        statement, "read_statement", lambda *a, **k: calls.append(a) or read_statement(*a, **k)
    )
    at = document.text.index("p150")
    assert len(document.edit(Span(at, at), typed).conjuncts) >= 298
    assert 1 <= len(calls) <= 3


def test_an_edit_outside_the_text_is_refused():
    with pytest.raises(ValueError, match="not inside"):
        parse("a").edit(Span(1, 2), "")


@pytest.mark.parametrize("language", ["ltlf", "decl"])
@with_rngs(400)
def test_any_text_parses_with_positions_inside_it(language, rng):
    text = soup(rng, language, 40)
    document = parse(text, language, rng.choice([None, None, "spot", "black", "mus2muc"]))
    tokens = [token.span for token in document.tokens()]
    edits = [fix.edits for notice in document.notices for fix in notice.fixes]
    spans = tokens + [notice.span for notice in document.notices]
    spans += [edit.span for group in edits for edit in group]
    spans += [c.span for c in document.conjuncts] + [s.span for s in document.statements]
    assert all(0 <= start <= end <= len(text) for start, end in spans)
    offsets = [offset for span in tokens for offset in span]
    assert offsets == sorted(offsets)
    assert document.disabled == [c for c in document.conjuncts if c.off]
    assert document.fixed == [c for c in document.enabled if c.fixed]
    assert all(notice.message.isprintable() for notice in document.notices)
    assert all(apply_edits(text, group) != text for group in edits)
    assert not document.valid or not any(statement.broken for statement in document.statements)
