"""Each editing feature, on the language of declarations."""

import pytest

from ltlf_ls.features.editing.completion import complete
from ltlf_ls.features.editing.hover import hover
from ltlf_ls.features.editing.navigation import definition, references
from ltlf_ls.features.editing.near_misses import near_miss_notices
from ltlf_ls.features.editing.rename import RenameError, rename
from ltlf_ls.features.editing.respelling import respelling_fixes
from ltlf_ls.features.editing.semantic_tokens import roles
from ltlf_ls.features.editing.signature import signature_at
from ltlf_ls.features.editing.unused import unused_notices
from ltlf_ls.features.results.findings import Findings
from ltlf_ls.syntax.document import parse
from ltlf_ls.syntax.model import Span, apply_edits
from ltlf_ls.syntax.writing.formatter import format_document
from tests.features.editing.marked import marked_with, outline, read, without_cursor
from tests.material import ROOT

HEAD = """@input speed: real
@output mode, wish: {off, idle}
@const DUE = 2
@const Robots = {r1, r2}
@var at[Robots]: 0..3
@define response(a, b) = G(a -> F[0..DUE] b)
"""


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("F sp‸eed > 1", "Input: a real number"),
        ("A: F mo‸de = off", "Used in A."),
        ("F mode = o‸ff", "Value of mode, wish"),
        ("F a‸t[r1] = 1", "a whole number from 0 to 3, for each index in {r1, r2}"),
        ("X[DU‸E] p", "Constant: 2"),
        ("F fr‸ee > 1", "A real number, since it is used as a number"),
        ("resp‸onse(p, mode = off)", "Written out here: G(p -> F[0..2](mode = off))"),
        ("G ‸O[1..DUE] p", '"a" held at some step 1 to 2 steps ago. That step must exist.'),
        ("p ‸U[2..] q", "at an existing step 2 or more steps from now"),
        ("F speed ‸>= 1", "At least"),
        ("F ro‸se(p)", "did not a step before"),
        ("for‸all r in Robots: p[r]", "for each element"),
        ("@scenario Go: F‸ p", "Scenario Go"),
        ("@ass‸ert G p", "Every trace"),
    ],
)
def test_hover(text, says):
    document, offset = read(HEAD + text)
    sections = hover(Findings(document), offset).sections
    assert says in " ".join(word for s in sections for word in (s.title, *s.paragraphs))


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        ("G(mode = ‸", ["off", "idle", "wish"]),
        ("G(wish != i‸)", ["off", "idle", "mode"]),
        ("G(mode in {off, ‸", ["idle"]),
        ("G(at[‸", ["r1", "r2", "DUE"]),
        ("F[0..‸", ["DUE"]),
        ("@var x: ‸", ["bool", "int", "real", "Robots"]),
        ("forall r in ‸", ["Robots"]),
    ],
)
def test_completion_offers_only_what_fits(text, labels):
    assert [item.label for item in complete(*read(HEAD + text)).items] == labels


def test_completion_knows_relations_definitions_and_local_names():
    assert [item.label for item in complete(*read(HEAD + "G(mode ‸")).items][:3] == [
        "=",
        "!=",
        "in",
    ]
    items = {item.label: item for item in complete(*read(HEAD + "forall r in Robots: G(‸")).items}
    assert items["response"].snippet == "response(${1:a}, ${2:b})"
    assert {"r", "rose", "exists"} <= items.keys()


@pytest.mark.parametrize(
    ("text", "label", "active"),
    [("response(p, ‸", "response(a, b)", "b"), ("x = prev(at[1, 2]‸", "prev(x, first)", "x")],
)
def test_signature(text, label, active):
    found = signature_at(*read(HEAD + text))
    assert (found.label, found.parameters[found.active].of(found.label)) == (label, active)


@pytest.mark.parametrize(
    "text",
    [
        "F m‸ode = off\n@var «mode»: {off}",
        "F mode = o‸ff\n@var mode: {«off»}",
        "cho‸ice(p)\n@define «choice»(a) = a",
        "r\nforall «r» in 1..2: p[‸r]",
    ],
)
def test_definition(text):
    document, offset = read(text)
    assert marked_with(document, [definition(document, offset)]) == without_cursor(text)


def test_a_local_name_is_apart_from_others_of_its_spelling():
    text = "@define f(«a») = «a‸» & forall a in 1..2: p[a]\nf(a)"
    document, offset = read(text)
    assert marked_with(document, references(document, offset)) == without_cursor(text)


@pytest.mark.parametrize(
    ("text", "name", "result"),
    [
        ("@var m: {o‸ff, on}\nm = off", "shut down", '@var m: {"shut down", on}\nm = "shut down"'),
        ("@define init(a) = a\nin‸it(p)", "first", "@define first(a) = a\nfirst(p)"),
        ("i & forall i‸ in 1..2: p[i]", "k", "i & forall k in 1..2: p[k]"),
    ],
)
def test_rename(text, name, result):
    document, offset = read(text)
    assert apply_edits(document.text, rename(document, offset, name)) == result


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("forall i in 1..2: p[i] & ‸q", "i"),
        ("forall i‸, j in 1..2: p[i, j]", "j"),
        ("@define f‸(a) = a\nf(p)", "two words"),
        ("@define f‸(a) = a\nf(p) & F rose(p)", "rose"),
    ],
)
def test_a_rename_that_would_change_the_meaning_is_refused(text, name):
    with pytest.raises(RenameError, match="already means"):
        rename(*read(text), name)


def test_outline():
    document = parse("@input a, b: real\n@const K = 2\n@scenario Go: F a > K")
    assert [(symbol.name, symbol.detail) for symbol in outline(document)] == [
        ("a", "input real"),
        ("b", "input real"),
        ("K", "const 2"),
        ("Go", "scenario: F a > K"),
    ]


def test_colours():
    document = parse(HEAD + "response(mode = off, exists r in Robots: rose(at[r] > 2))")
    found = roles(document.text, document.tokens(Span(len(HEAD), len(document.text))))
    by_word = {span.of(document.text): role for span, role in found}
    assert [by_word[word] for word in ("response", "mode", "=", "off", "exists", "rose", "2")] == [
        *["template", "atom", "connective", "constant", "keyword", "template", "constant"]
    ]


def test_formatting():
    text = "@var  at [ 1 .. 2 ] :{ a,b }\n@const K=-1\n"
    text += "forall i in 1..2 :F [0..K+3]( at[ i ]=a&x*-2<abs (y-1))"
    assert format_document(parse(text)) == (
        "@var at[1..2]: {a, b}\n@const K = -1\n"
        "forall i in 1..2: F[0..K + 3](at[i] = a & x * -2 < abs(y - 1))\n"
    )


def test_a_declared_name_is_never_the_slip():
    [notice] = near_miss_notices(parse("F presure\n@input pressure"))
    assert notice.message == "`presure` is used only here. Did you mean `pressure`?"
    assert len(notice.fixes) == 1


def test_an_unused_declaration():
    document = parse("@input a, b\n@const K = 1\n@define f(x) = x\n@off f(a)\n")
    notices = unused_notices(document)
    assert [notice.span.of(document.text) for notice in notices] == ["b", "K"]
    assert apply_edits(document.text, notices[1].fixes[0].edits) == document.text.replace(
        "@const K = 1\n", ""
    )


def test_each_line_of_a_first_draft_is_read_or_told_and_most_are_mended_at_once():
    draft = parse((ROOT / "tests" / "specs" / "pump-draft.ltlf").read_text(encoding="utf-8"))
    errors = [notice for notice in draft.notices if notice.severity == "error"]
    told = {draft.lines.line(notice.span.start) for notice in errors}
    for statement in draft.statements:
        assert statement.conjuncts or draft.lines.line(statement.span.start) in told
    [fix] = respelling_fixes(draft, errors[0].span)
    mended = parse(apply_edits(draft.text, fix.edits))
    assert "REQ-8: G (door_open -> !motor)\nREQ-9: G(start & !door_open -> X motor)" in mended.text
    # What is left needs a decision: a value is used as a Boolean, or two spellings would do.
    left = [notice.span.of(mended.text) for notice in mended.notices]
    assert left == [
        "off",
        "crash(r)",
        "low-battery",
        "alarm",
        "motor'",
        "include",
        "alarm",
        "alarm",
    ]
