"""Models that could be read as something that their authors did not mean."""

import pytest

from ltlf_ls.syntax.document import parse
from ltlf_ls.syntax.model import apply_edits
from tests.material import material


def model(lines):
    return parse(lines.replace("; ", "\n"), "decl")


@pytest.mark.parametrize(
    ("lines", "code", "place", "fixed"),
    [
        (
            "activity wash; Init[wach]; End[wach]",
            "undeclared-activity",
            "wach",
            [
                "activity wash; Init[wash]; End[wash]",
                "activity wash; activity wach; Init[wach]; End[wach]",
            ],
        ),
        ("Init[b]; activity a", "undeclared-activity", "b", ["Init[b]; activity a; activity b"]),
        ("Init[wash]; End[wash A]", "alloy", "wash A", ["Init[wash]; End[wash]"]),
        ("Response[wash A, dry B] | |B.x > 1", "alloy", "wash A", []),
        ("org::group: p, q; Init[a]", "alloy", "org::group", []),
        ("trace Age: integer between 1 and 9; Init[a]", "alloy", "trace Age", []),
        (
            "activity a, b; ChainResponse[a, a]; Response[a, b]; Precedence[b, a]",
            "alloy",
            "Precedence",
            [],
        ),
        ("Response[a, b]; End[a or b]", "compound-activity", "a or b", []),
        ('Init[a]; End["a"]', "compound-activity", '"a"', []),
        ("End[!a]", "compound-activity", "!a", []),
        ("Not Response[a, a] | |", "same-activity", "Not Response[a, a]", ["Absence2[a] | |"]),
        (
            "bind a: y; Init[a] |A.x > 1",
            "unbound-attribute",
            "x",
            ["bind a: y; bind a: x; Init[a] |A.x > 1"],
        ),
        (
            "Init[a] |A.x is Nort; x: north, south",
            "unknown-value",
            "Nort",
            ["Init[a] |A.x is north; x: north, south"],
        ),
        ("Init[a] |x > 1", "bare-attribute", "x", ["Init[a] |A.x > 1"]),
        ("Choice[a, b] | |T.x > 1|", "ignored-condition", "T.x > 1", ["Choice[a, b] | ||"]),
        ("Init[a] | |1,2,s", "ignored-condition", "1,2,s", ["Init[a] | |"]),
        ("bind a: x; x: p; x: q", "second-domain", "x", []),
        (
            "To do: ask for it, or not",
            "unused-attribute",
            "To do: ask for it, or not",
            ["# To do: ask for it, or not"],
        ),
        ("Author: me", "unused-attribute", "Author: me", ["# Author: me"]),
    ],
)
def test_a_warning_names_the_cause_and_its_fixes_end_it(lines, code, place, fixed):
    document = model(lines)
    [notice] = document.notices
    assert (notice.severity, notice.code, notice.span.of(document.text)) == ("warning", code, place)
    local = [fix for fix in notice.fixes if "RuM" not in fix.title]
    results = [apply_edits(document.text, fix.edits).replace("\n", "; ") for fix in local]
    assert results == fixed
    assert not any(model(result).notices for result in results)


@pytest.mark.parametrize(
    "lines",
    [
        "Response[Release A, Release B] | | |",
        "activity Release A; activity Release; Init[Release A]",
        "activity a  # first; activity Order #2; Response[a, Order #2]",
        "activity a; # @off Init[b]",
        "Init[Pick and pack]; End[Pick]",
        "bind a: Response; Response: yes, no",
        "bind a: note; note: to do",
        "price:a, price:b: group:x, group:y",
        "bind a: i; bind b: s; Not Co-Existence[a, b] |A.i is true |T.s is true |",
    ],
)
def test_no_noise(lines):
    assert model(lines).notices == []


@pytest.mark.parametrize(
    "line",
    [
        "R1: G(a -> F b)",
        "R1: a -> b",
        "TODO: ask about refunds",
        "Response: a, b",
        "activity: a",
        "https://example.org/model",
        "check(org:team, red)",
        "kg:",
        ": 1, 2",
        "kg: integer between 5",
        "kg: int between 1 and 5",
        "kg: float between 5 and 1",
    ],
)
def test_a_line_with_a_colon_that_is_no_domain_is_an_error(line):
    assert [notice.severity for notice in model(f"Init[a]; {line}").notices] == ["error"]


def test_a_positional_model_gets_one_error():
    [notice] = model(
        "org:team: red; pos(a, 1, 1), payload(org:team, red, 1); !pos(b, 2, 1)"
    ).notices
    assert (notice.code, "positional" in notice.message) == ("foreign-format", True)


def test_an_alloy_model_gets_one_error_whose_fix_keeps_its_meaning():
    alloy = model(
        "/rules; activity wash; activity dry; Absence[wash, 2]; Existence[dry, 2];"
        " ChainPrecedence[dry A, wash B] | A.org::by is me | same org::by"
    )
    [notice] = alloy.notices
    assert "Alloy" in notice.message
    assert apply_edits(alloy.text, notice.fixes[0].edits).splitlines() == [
        "# rules",
        "activity wash",
        "activity dry",
        "Absence3[wash] | |",
        "Existence2[dry] | |",
        "Chain Precedence[wash, dry] |A.org:by is me |same org:by |",
    ]


def test_an_alloy_model_that_can_be_read_is_offered_the_same_fix():
    alloy = model("activity wash; activity dry; Precedence[dry A, wash B] || B.hot is true")
    rewritten = apply_edits(alloy.text, alloy.notices[0].fixes[-1].edits)
    assert rewritten.splitlines()[2] == "Precedence[wash, dry] | |B.hot is true |"
    assert not parse(rewritten, "decl").notices


def test_one_slip_in_a_rum_model_is_not_taken_for_alloy():
    [notice] = model("Chain Response[a, b] | | |; Absence[a, 2]").notices
    assert "as in `Absence2[a]`" in notice.message


def test_public_models_get_only_true_warnings():
    found = {
        (path.name, notice.code, notice.span.of(document.text))
        for path in material("real-files").glob("*.decl")
        for document in [parse(path.read_text(), "decl")]
        for notice in document.notices
    }
    assert found == {
        ("d4py__data_model.decl", "undeclared-activity", "Release B"),
    }


@pytest.mark.parametrize(
    ("conditions", "warns"),
    [
        ("| |same id |", True),
        ("|A.x > 1 |T.x >= A.x and same id |0,5,h", True),
        ("|A.x > 1 | |", True),
        ("| |T.x > 1 |", True),
        ("|A.x > 1 |T.x < 0 |", False),
        ("| |different id |", False),
        ("| |not same id |", False),
        ("| |T.x = A.y |", False),
        ("| | |1,5,h", False),
    ],
)
def test_a_ban_on_itself_under_conditions(conditions, warns):
    notices = parse(f"Not Response[a, a] {conditions}", "decl").notices
    assert [notice.code for notice in notices] == ["same-activity"] * warns
