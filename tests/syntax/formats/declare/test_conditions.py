from random import Random

import pytest

from ltlf_ls.logic.formula import Op
from ltlf_ls.syntax.document import parse
from ltlf_ls.syntax.model import Span
from tests import declare_oracle
from tests.syntax.texts import check_error, everything


def formula(text):
    model = parse(text, "decl")
    assert model.valid, model.notices
    return model.conjuncts[0].formula


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("Init[a] |A.x>0", "Init[a] | ( A.x > 0.0 ) | # note"),
        ("Init[a] |A.x is p AND NOT A.y = 1E2", "Init[a] |A.x == 'p' and not(a.y = 100)"),
        ("Init[a] |A.x > 1 or A.x > 2 and A.x > 3", "Init[a] |A.x > 1 or (A.x > 2 and A.x > 3)"),
        ("Init[a] |A.x is OR", "Init[a] |A.x is “OR”"),
        ("Response[a, b] | |B.x > 1", "Response[a, b] | |T.x > 1 | | |"),
        ("Response[a, b] | |same org:group", "Response[a, b] | |T.org:group is A.org:group"),
        ("Response[a, b] | |T.x > A.x-1", "Response[a, b] | |T.x > A.x - 1"),
        ("Response[a, b] | |0,2,h", "Response[a, b] | | | 0, 120, M"),
        ("Absence[a] | |1,2,d", "Absence[a] | | |24,48,h"),
        ("AtLeast2[a]", "Existence2[a]"),
        ("AtMost2[a]", "Absence3[a]"),
        ("AtMostOne[a]", "Absence2[a]"),
        ("Participation[a]", "Existence[a]"),
    ],
)
def test_two_spellings_of_one_constraint(one, other):
    assert formula(one) is formula(other)


@pytest.mark.parametrize(
    ("condition", "attribute", "values"),
    [
        ("A.org:group is ?", "org:group", ("?",)),
        ("A.days in stock is a few", "days in stock", ("a few",)),
        (
            "A.ward in (Obstetrics & Gynaecology, 'R, D')",
            "ward",
            ("Obstetrics & Gynaecology", "R, D"),
        ),
        ("(A.(case) kind is Send (mail))", "(case) kind", ("Send (mail)",)),
        ("A.income is not >50K", "income", (">50K",)),
        ("A.CA-125 is order", "CA-125", ("order",)),
    ],
)
def test_names_and_values_need_no_quotes(condition, attribute, values):
    [(name, found)] = parse(f"Init[a] |{condition} |", "decl").variables.items()
    assert (name, found.domain.values) == (attribute, (*values, "(other)"))


def test_a_test_of_one_event_stays_a_template_with_its_text():
    text = "Precedence[a, b] |A.x > 1 and A.x < 5 |T.by is me |"
    [conjunct] = parse(text, "decl").conjuncts
    assert (conjunct.formula.op, conjunct.text) == (Op.TEMPLATE, text[:-2])
    written = [conjunct.tree.at(path).span.of(text) for path in ([0, 1], [1, 1, 1], [1, 1, 1, 1])]
    assert written == ["T.by is me", "A.x < 5", "5"]


@pytest.mark.parametrize(
    ("text", "exact"),
    [
        ("Response[a, b] | |same x\nx: p, q", True),
        ("Alternate Succession[a, b] | |T.x > A.x\nx: integer between 1 and 50", True),
        ("Chain Precedence[a, b] | | |1,2,s", True),
        ("Response[a, b] | |same x", False),
        ("Response[a, b] | | |1,2,s", False),
    ],
)
def test_what_is_written_out_exactly(text, exact):
    weaker, stronger, *_ = formula(text).args
    assert (weaker is stronger) == exact


@pytest.mark.parametrize(
    ("text", "place", "says"),
    [
        ("Init[a] |heavy", "heavy", "Expected a comparison"),
        ("Init[a] |A.x > 1 and", "", "Expected a comparison"),
        ("Init[a] |(A.x > 1", "(", "never closed"),
        ("Init[a] |A.x > 1)", ")", "closes nothing"),
        ("Init[a] |(A.x > 1) (A.y > 1)", "(A.y > 1)", "`and` or `or`"),
        ("Init[a] |A.x is p A.y is q", "p A.y is q", "Join comparisons"),
        ("Init[a] |A.x is p & A.y is q", "p & A.y is q", "Join comparisons"),
        ("Init[a] |1 < A.x < 5", "A.x < 5", "Join comparisons"),
        ("Init[a] |A.x >>> 1", ">> 1", "Expected one number"),
        ("Init[a] |A.x is p, q", "p, q", "Expected one number"),
        ("Init[a] |A.x > heavy", "heavy", "no number"),
        ("Init[a] |A.x is", "is", "something on each side"),
        ("Init[a] |A.x in (p,)", "", "value is missing"),
        ("Init[a] |X.kg > 1", "X.kg > 1", "needs an attribute"),
        ("Response[a, b] |T.x > 1", "T.x > 1", "after the second `|`"),
        ("Response[a, b] | | |5,1,h", "5,1,h", "minimum"),
        ("Response[a, b] | | |1,5,parsecs", "1,5,parsecs", "MIN,MAX,UNIT"),
        ("Response[a, b] | | |T.x > 1", "T.x > 1", "MIN,MAX,UNIT"),
        ("End[a] | |A.x > 1 |1,2,s", "A.x > 1", "takes `|activation |time`"),
        ("Init[a] |A.x > 1\nx: p, q", "A.x > 1", "used as a number"),
        ("Init[a] |A.x is p\nx: float between 1 and 2", "A.x is p", "`p` is no number"),
        ("Init[a] |A.x > 1\nEnd[a] |A.x is p", "A.x is p", "other conditions"),
        ("Init[a] |A.concept:name is b", "A.concept:name is b", "event's activity"),
        ("Init[a] |" + "(" * 20_000, "(" * 20_000, "nests too deeply"),
    ],
    ids=lambda value: value[:40],
)
def test_an_error_names_its_place_and_cause(text, place, says):
    check_error(parse(text, "decl"), place, says, None)


def test_a_disabled_constraint_decides_no_type_and_gets_no_notice():
    model = parse("# @off Init[a] |A.x > 1\nEnd[a] |A.x is p\n# @off End[a] |A.x is q", "decl")
    assert (model.notices, len(model.enabled), len(model.disabled)) == ([], 1, 1)


def test_an_edit_gives_what_a_fresh_parse_does():
    random = Random(2)
    for _ in range(12):
        text = "activity a\nactivity b\n" + declare_oracle.random_model(random, 5)[0]
        model = parse(text, "decl")
        for _ in range(8):
            start, source = (random.randrange(len(model.text)) for _ in range(2))
            span = Span(start, min(start + random.choice([0, 1, 9]), len(model.text)))
            model = model.edit(span, model.text[source : source + random.choice([0, 1, 9])])
            assert everything(model) == everything(parse(model.text, "decl"))
