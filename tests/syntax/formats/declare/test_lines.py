import re
from itertools import product

import pytest

from ltlf_ls.logic.evaluate import Evaluator
from ltlf_ls.logic.templates import TEMPLATES
from ltlf_ls.syntax.document import parse
from tests.syntax.texts import check_error, read

# What each constraint says of a sequence of events, written as a word. `c` is any other activity.
EVENT_RULES = {
    "Existence[a]": lambda w: "a" in w,
    "Existence3[a]": lambda w: w.count("a") >= 3,
    "Absence[a]": lambda w: "a" not in w,
    "Absence3[a]": lambda w: w.count("a") <= 2,
    "Exactly[a]": lambda w: w.count("a") == 1,
    "Exactly0[a]": lambda w: "a" not in w,
    "Exactly2[a]": lambda w: w.count("a") == 2,
    "Init[a]": lambda w: w[0] == "a",
    "End[a]": lambda w: w[-1] == "a",
    "Choice[a, b]": lambda w: "a" in w or "b" in w,
    "Exclusive Choice[a, b]": lambda w: ("a" in w) != ("b" in w),
    "Responded Existence[a, b]": lambda w: "a" not in w or "b" in w,
    "Co-Existence[a, b]": lambda w: ("a" in w) == ("b" in w),
    "Response[a, b]": lambda w: w.rfind("a") <= w.rfind("b"),
    "Alternate Response[a, b]": lambda w: all("b" in after for after in w.split("a")[1:]),
    "Chain Response[a, b]": lambda w: w.count("a") == w.count("ab"),
    "Precedence[a, b]": lambda w: "b" not in w.partition("a")[0],
    "Alternate Precedence[a, b]": lambda w: all("a" in before for before in w.split("b")[:-1]),
    "Chain Precedence[a, b]": lambda w: w.count("b") == w.count("ab"),
    "Succession[a, b]": lambda w: re.fullmatch("c*(a.*bc*)?", w),
    "Alternate Succession[a, b]": lambda w: re.fullmatch("(ab)*", w.replace("c", "")),
    "Chain Succession[a, b]": lambda w: re.fullmatch("(ab|c)*", w),
    "Not Co-Existence[a, b]": lambda w: "a" not in w or "b" not in w,
    "Not Responded Existence[a, b]": lambda w: "a" not in w or "b" not in w,
    "Not Response[a, b]": lambda w: "b" not in w.partition("a")[2],
    "Not Precedence[a, b]": lambda w: "a" not in w.rpartition("b")[0],
    "Not Succession[a, b]": lambda w: not re.search("a.*b", w),
    "Not Chain Response[a, b]": lambda w: "ab" not in w,
    "Not Chain Precedence[a, b]": lambda w: "ab" not in w,
    "Not Chain Succession[a, b]": lambda w: "ab" not in w,
}
WORDS = ["".join(word) for length in range(1, 6) for word in product("abc", repeat=length)]


@pytest.mark.parametrize("line", EVENT_RULES)
def test_a_template_on_every_short_sequence_of_events(line):
    [conjunct] = parse(line, "decl").conjuncts
    accepted = [w for w in WORDS if Evaluator(tuple(map(frozenset, w))).holds(conjunct.formula)]
    assert accepted == [w for w in WORDS if EVENT_RULES[line](w)]
    assert read(line.replace(" ", "").replace("[", "(").replace("]", ")")) is conjunct.formula


def test_every_template_has_a_rule():
    model = parse("\n".join(EVENT_RULES), "decl")
    assert {conjunct.formula.name for conjunct in model.conjuncts} == set(TEMPLATES)


def test_a_model_as_rum_writes_it():
    model = parse(
        "# Sepsis\n"
        "activity ER Triage\n"
        "activity CRP\n"
        "activity CRP (test) [1]\n"
        "bind ER Triage: org:group, Age\n"
        "org:group: A, B\n"
        "Age: integer between 20 and 79\n"
        "step: Send (mail), End\n"
        "Existence2[ER Triage] | |\n"
        "Chain Response[ER Triage, CRP] |A.Age > 23 | |\n"
        "Response[ER Triage, CRP] | | |92,14473,s\n"
        "# @off Init[CRP] |A.Age > 23 |\n"
        "End[CRP (test) [1]] # the last\n",
        "decl",
    )
    formulas = [conjunct.formula for conjunct in model.enabled]
    assert formulas[::3] == [read('Existence2("ER Triage")'), read('End("CRP (test) [1]")')]
    assert (model.notices, len(model.disabled)) == ([], 1)
    assert model.exclusive and not parse("Init(a)").exclusive


@pytest.mark.parametrize("title", ["Not Co-Existence", "notcoexistence", "NOT CO EXISTENCE "])
def test_a_templates_name_ignores_case_spaces_and_hyphens(title):
    [conjunct] = parse(f"{title}[a,b]", "decl").conjuncts
    assert conjunct.formula is read("NotCoExistence(a, b)")


@pytest.mark.parametrize(
    ("text", "place", "says", "fixed"),
    [
        ("Respnse[a, b] | |", "Respnse", "Did you mean `Response`?", "Response[a, b] | |"),
        ("Existance2[a]", "Existance2", "Did you mean", "Existence2[a]"),
        ("Foo[a]", "Foo", "Unknown template", None),
        ("Init2[a]", "Init2", "takes no count", None),
        ("Response[a]", "a", "takes two activities, not 1", None),
        ("Response[a, ]", "", "name is missing", None),
        ("Init[a", "Init[a", "`]` is missing", None),
        ("Init(a)", "Init(a)", "square brackets", None),
        ("Init[a];", "Init[a];", "only conditions", None),
        ("Init[a] End[b]", "a] End[b", "a line of its own", None),
        ("R1: Respnse[a, b] | |", "R1: Respnse[a, b] | |", "has no label", None),
        ("R1: Init(a)", "R1: Init(a)", "Expected a constraint", None),
        ("@off Init[a]", "@off", "other tools", "# @off Init[a]"),
        ("@fixed Init[a]", "@fixed", "is for .ltlf files", None),
        ("// note: x", "//", "comment", "# note: x"),
        ("activity", "", "name is missing", None),
        ("bind a", "bind a", "bind ACTIVITY:", None),
    ],
)
def test_an_error_names_its_place_and_cause(text, place, says, fixed):
    check_error(parse(text, "decl"), place, says, fixed)
