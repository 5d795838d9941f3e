import pytest

from ltlf_ls.features.editing.completion import MOST_ATOMS, complete
from ltlf_ls.features.editing.signature import signature_at
from ltlf_ls.syntax.document import parse
from ltlf_ls.syntax.formats.dialects import DIALECTS
from ltlf_ls.syntax.model import Edit, apply_edits
from tests.features.editing.marked import read


def offered(marked):
    """The text that each item leads to, by its label."""
    document, offset = read(marked)
    span, items, _ = complete(document, offset)
    return {item.label: apply_edits(document.text, [Edit(span, item.text)]) for item in items}


@pytest.mark.parametrize(
    ("marked", "label", "result"),
    [
        ("request & F re‸", "request", "request & F request"),
        ("a.b.c & G(a.‸", "a.b.c", "a.b.c & G(a.b.c"),
        ('"door open" & do‸', "door open", '"door open" & "door open"'),
        ('"door open" & F("door o‸")', "door open", '"door open" & F("door open")'),
        ('"door open" & F("do‸ & b', "door open", '"door open" & F("door open" & b'),
        ("p ‸", "U", "p U"),
        ("(p)\n  ‸", "->", "(p)\n  ->"),
        ("p\nalw‸", "G", "p\nG"),
        ("@o‸", "@off", "@off "),
        ("@dialect sp‸", "spot", "@dialect spot"),
        ("/* c */‸", "F", "/* c */F"),
        ("A: lea‸", "leads to", "A: G(trigger -> F effect)"),
        ("@dialect lydia\n‸", "followed at once", "@dialect lydia\nG(trigger -> X[!] effect)"),
        ("Res‸", "ChainResponse", "ChainResponse(a, b)"),
        ("Res‸(p, q)", "Response", "Response(p, q)"),
        ("decl:Chain R‸", "Chain Response", "Chain Response[a, b] | | |"),
        ("decl:In‸[x] | |", "End", "End[x] | |"),
        ("decl:‸", "activity", "activity "),
        ("decl:activity A b\nChoice[c, A ‸]", "A b", "activity A b\nChoice[c, A b]"),
        ("decl:Init[A b]\nEnd[‸", "A b", "Init[A b]\nEnd[A b"),
        ("decl:Init[A b]\nbind A‸", "A b", "Init[A b]\nbind A b"),
    ],
)
def test_items(marked, label, result):
    assert offered(marked)[label] == result


@pytest.mark.parametrize(
    ("marked", "label"),
    [
        ("request & re‸", "re"),
        ("p & ‸", "U"),
        ("q & p ‸", "q"),
        ("@dialect spot\n‸", "O"),
        ("@dialect spot\n‸", "last"),
        ("@dialect mus2muc\n‸", "End"),
        ("decl:Init[a]\n‸", "a"),
        ("decl:Init[‸", "Init"),
    ],
)
def test_items_that_do_not_fit(marked, label):
    assert label not in offered(marked)


@pytest.mark.parametrize(
    "marked",
    [
        "p # c‸",
        "p /* \n‸ */",
        "p /* ‸",
        "p & F[‸",
        "decl:Init[a]\n# Init[‸",
        "decl:Init[a] | ‸",
        "decl:Init[a]\nbind a: ‸",
    ],
)
def test_places_without_completion(marked):
    assert offered(marked) == {}


@pytest.mark.parametrize("dialect", DIALECTS)
def test_each_pattern_means_the_same_in_every_dialect(dialect):
    def formulas(name):
        items = complete(parse("", dialect=name), 0).items
        texts = [item.text for item in items if item.kind == "pattern" and "end" not in item.label]
        documents = [parse(f"A: {text}", dialect=name) for text in texts]
        assert all(document.valid for document in documents)
        return [document.conjuncts[0].formula for document in documents]

    assert formulas(dialect) == ([] if dialect == "ppltl" else formulas("default"))


def test_of_many_atoms_the_closest_are_listed():
    document, offset = read("".join(f"p{n}\n" for n in range(1000)) + "up_9\nF up‸")
    _, items, incomplete = complete(document, offset)
    assert incomplete
    assert [item.label for item in items if item.kind == "atom"] == ["up_9"]
    assert sum(item.kind == "atom" for item in complete(document, 0).items) == MOST_ATOMS


@pytest.mark.parametrize(
    ("marked", "shown"),
    [
        ("Response(‸", "Response(«a», b)"),
        ("Response(Init(p), (q | ‸", "Response(a, «b»)"),
        ("Response(p,\n  existence2(‸))", "Existence2(«a»)"),
        ("Response(p, q)‸", None),
        ("G(‸p)", None),
        ("decl:chain response[p, ‸] | | |", "Chain Response[a, «b»]"),
        ("decl:Init[p] ‸", None),
    ],
)
def test_signatures(marked, shown):
    found = signature_at(*read(marked))
    if found:
        start, end = found.parameters[found.active]
        found = f"{found.label[:start]}«{found.label[start:end]}»{found.label[end:]}"
    assert found == shown
