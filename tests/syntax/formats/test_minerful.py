import json

import pytest

from ltlf_ls.syntax.components import read_components
from ltlf_ls.syntax.document import parse
from tests.material import material
from tests.syntax.texts import read as formula

MODEL = parse("Absence2[a]\nResponse[a, b c]\nNot Precedence[b c, a]", "decl")
ROWS = [
    ["Constraint", "Template", "Activation", "Target", "Support"],
    ["AtMost1(a)", "AtMost1", "", "a", "1.000"],
    ["Response(a, b c)", "Response", "[a]", "[b c]", "1.000"],
    ["NotPrecedence(b c, a)", "NotPrecedence", "a", "b c", "1.000"],
]
CSV = "".join("'" + "';'".join(row[:4]) + f"';{row[4]}\n" for row in ROWS)


def read(text):
    [(_, document)] = read_components(text, "fret" if text.startswith("{") else "minerful")
    return document


def formulas(document):
    return [conjunct.formula for conjunct in document.enabled]


def as_json(*constraints):
    entries = [{"template": name, "parameters": parameters} for name, *parameters in constraints]
    return json.dumps({"name": "x", "constraints": entries}, indent=1)


@pytest.mark.parametrize(
    "text",
    [
        CSV,
        "My model\r\n\r\n" + CSV.replace("\n", "\r\n") + ";;;;\r\n",
        "\n".join(",".join(f'"{cell}"' for cell in row) for row in ROWS),
        "\r".join("\t".join(row[1:]) for row in ROWS),
        as_json(
            ("atmost1", ["a"]), ("Response", ["a"], ["b c"]), ("NotPrecedence", ["b c"], ["a"])
        ),
    ],
)
def test_a_specification_means_what_its_decl_twin_does(text):
    document = read(text)
    assert (formulas(document), document.notices) == (formulas(MODEL), [])
    assert document.exclusive and document.text == text
    assert document.conjuncts[1].sentence == "Response(a, b c)"


def test_several_activities_in_a_parameter_are_alternatives():
    table = "Template;Activation;Target\nResponse;[a];[{b, c}]"
    for text in (table, as_json(("Response", ["a"], ["b", "c"]))):
        assert formulas(read(text)) == [formula("Response(a, b | c)")]


def test_an_excluded_row_is_disabled():
    document = read("Template;Activation;Target;Marked for exclusion\nInit;;a;TRUE\nEnd;;a;FALSE")
    assert (formulas(document), len(document.disabled)) == ([formula("End(a)")], 1)


@pytest.mark.parametrize(
    ("text", "line", "says", "left"),
    [
        (CSV[:-12], 3, "cut short", 2),
        (CSV.replace("'Response'", "'Respons'"), 2, "Did you mean `Response`", 2),
        (as_json(("Init", ["a"]), ("Response", ["a"])), 11, "takes two activities", 1),
        (as_json(("Init", [3])), 3, "name is missing", 0),
        ('{"constraints": [\n{"template": "Init"}]}', 1, "needs its activities", 0),
    ],
)
def test_an_unreadable_constraint_is_named_and_the_others_are_kept(text, line, says, left):
    document = read(text)
    [notice] = document.notices
    assert (document.lines.line(notice.span.start), len(document.enabled)) == (line, left)
    assert says in notice.message


def test_minerfuls_own_two_files_agree():
    table, tree = (
        read(path.read_text()) for path in sorted(material("more-files").glob("minerful*"))
    )
    assert table.valid and tree.valid
    assert set(formulas(table)) == set(formulas(tree))
