import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ltlf_ls.syntax.components import read_components
from ltlf_ls.syntax.writing.convert import convert
from tests.syntax.formats.fret.exports import PUMP, export, only, requirement, row


def test_ids_sentences_and_places_are_the_authors():
    ((name, document),) = read_components(PUMP, "fret")
    assert (name, document.text, document.editable) == ("pump", PUMP, False)
    assert [(c.label, c.span.of(PUMP), c.fixed) for c in document.conjuncts] == [
        ("P-1", '"P-1"', False),
        ("P 2&3", '"P 2&3"', False),
        ("P-assumption", '"P-assumption"', True),
    ]
    second = document.conjuncts[1]
    assert second.sentence == "The pump shall always satisfy go => mode = ON"
    assert second.text == "(LAST V (go -> mode = ON))"
    assert second.tree.at([0, 1]).span.of(PUMP) == "mode = ON"
    assert [(n.severity, n.code, n.span.of(PUMP)) for n in document.notices] == [
        ("warning", "left-out", '"P-4"')
    ]
    assert (document.left_out, document.inputs) == (1, {"go", "T"})


def test_each_component_of_each_project_is_apart():
    entries = [
        requirement("A", "a"),
        requirement("B", "! a", component="valve"),
        requirement("C", "a > 1") | {"project": "Q"},
        {"reqid": "D", "project": "P", "fulltext": "When cold the valve shall whistle"},
    ]
    components = read_components(json.dumps(entries))
    assert [(name, list(document.labels), document.valid) for name, document in components] == [
        ("P/pump", ["A"], True),
        ("valve", ["B", "D"], True),
        ("Q/pump", ["C"], True),
    ]


@pytest.mark.parametrize(
    ("formula", "rows", "place", "cause"),
    [
        ("(a & ? b)", [], "?", "`?` has no place here"),
        ("(é &\n & b)", [], "&", "`&` has no place here"),
        ("(a & b", [], "b", "ends too early"),
        ("ok > 3", [], "ok", "`ok` is true or false, but here it has to be a number"),
        ("F[0,n] a", [], "n", "constant whole number"),
        ("preBool(a)", [], "preBool(a)", "wrong number of arguments"),
        ("x / (1 - 1) > 0", [], "x / (1 - 1) > 0", "divides by zero"),
        ("x > 1e99999", [], "1e99999", "digits"),
        ("F[0,20000] a", [], "F[0,20000] a", "nests more than"),
        ("v", [row("v", "Internal", "boolean", "a and")], "v", "assignment of `v` has a fault"),
        ("v", [row("v", "Internal", "boolean", "not v")], "v", "assigned from itself"),
        (
            "v0",
            [row(f"v{n}", "Internal", "boolean", f"v{n + 1} xor v{n + 1}") for n in range(60)],
            "v0",
            "written out",
        ),
    ],
)
def test_an_unreadable_requirement_is_named_and_the_others_stay(formula, rows, place, cause):
    entries = [requirement("A", "ok"), requirement("Bad", formula), requirement("C", "! ok")]
    document = only(entries, rows)
    (error,) = [notice for notice in document.notices if notice.severity == "error"]
    assert error.message.startswith("`Bad` cannot be read") and cause in error.message
    assert error.span.of(document.text) == place
    assert [conjunct.label for conjunct in document.enabled] == ["A", "C"]


@pytest.mark.parametrize(
    ("entry", "rows", "code"),
    [
        (requirement("R", "Unhandled."), [], "left-out"),
        (requirement("R", "a", probability="bound"), [], "left-out"),
        (requirement("R", "a", "satisfy a = b", responseTextRange=[0, 8]), [], "unformalized"),
        (requirement("R", "a & b"), [row("a", "Input", "boolean")], "no-role"),
        (requirement("R", "n / 2 = 1"), [row("n", "Input", "integer")], "division"),
    ],
)
def test_what_may_differ_from_the_authors_meaning_gets_a_warning(entry, rows, code):
    notices = only([entry, requirement("S", "TRUE")], rows).notices
    assert [notice.code for notice in notices if notice.severity == "warning"] == [code]


def test_no_dead_end_is_searched_without_an_assumption():
    document = only(
        [requirement("R", "a"), requirement("Assumption", "! (a")], [row("a", "Input", "boolean")]
    )
    assert document.inputs is None


def test_a_sentence_stays_one_line_of_text():
    document = only([requirement("R\x1b[2J", "a", "one\r\n@off two\u2028\x1b[0m \ud800")])
    assert (document.conjuncts[0].label, document.conjuncts[0].sentence) == (
        "R�[2J",
        "one @off two �[0m �",
    )


def test_deep_nesting_is_read_without_recursion():
    assert only([requirement("R", "(X " * 5000 + "a" + ")" * 5000)]).valid


JUNK = st.sampled_from([None, 7, -1.5, True, "", "x", "(", [], [None], [-3, 99], {}, {"type": 1}])


@settings(max_examples=70)
@given(data=st.data())
def test_no_field_can_hold_something_that_crashes_the_reader(data):
    root = json.loads(PUMP)
    root["requirements"][0]["semantics"] |= {"scope": {}, "responseTextRange": [0, 3]}
    holder = root
    while True:
        key = data.draw(
            st.sampled_from(list(holder if isinstance(holder, dict) else range(len(holder))))
        )
        if not (
            holder[key] and isinstance(holder[key], dict | list) and data.draw(st.integers(0, 5))
        ):
            break
        holder = holder[key]
    holder[key] = data.draw(JUNK)
    text = json.dumps(root)
    for _, document in read_components(text, "fret"):
        assert document.text == text
        assert all(0 <= n.span.start <= n.span.end <= len(text) for n in document.notices)
        assert not document.valid or convert(document, "default")


def test_an_export_on_standard_input_is_known_by_its_content():
    assert read_components(export([requirement("R", "a")]), "ltlf")[0].name == "pump"
