import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ltlf_ls.logic.evaluate import Evaluator
from ltlf_ls.logic.formula import Op, atom, subformulas
from ltlf_ls.syntax.document import parse
from ltlf_ls.syntax.formats.dialects import DIALECTS
from ltlf_ls.syntax.names import clean_name
from ltlf_ls.syntax.writing.convert import InexpressibleError, convert, renamed_atoms
from ltlf_ls.syntax.writing.printer import quote_atom, show
from tests.strategies import formulas, traces
from tests.syntax.texts import read

# The other two cannot say everything: see converting/test_typed.py.
FUTURE_DIALECTS = [name for name in DIALECTS if name not in ("mltl", "ppltl")]


def holds(document, trace):
    return all(Evaluator(trace).holds(conjunct.formula) for conjunct in document.enabled)


@pytest.mark.parametrize("dialect", FUTURE_DIALECTS)
@settings(max_examples=50)
@given(data=st.data(), some=st.lists(traces, min_size=4, max_size=4))
def test_the_result_is_equivalent(dialect, data, some):
    formula = data.draw(formulas(6, past=dialect in ("default", "black"), sugar=True))
    document = parse(show(formula))
    converted = parse(convert(document, dialect), dialect=dialect)
    assert converted.notices == []
    assert [holds(converted, t) for t in some] == [Evaluator(t).holds(formula) for t in some]


@pytest.mark.parametrize("dialect", FUTURE_DIALECTS)
@settings(max_examples=40)
@given(data=st.data())
def test_a_shown_formula_reads_back(dialect, data):
    formula = data.draw(formulas(6, past=dialect in ("default", "black"), sugar=True))
    if all(node.op is not Op.LAST for node in subformulas([formula])):
        assert read(show(formula, DIALECTS[dialect]), dialect) is formula


@pytest.mark.parametrize("dialect", FUTURE_DIALECTS)
@settings(max_examples=40)
@given(name=st.text("aFGXU1_. \"'{}é#:", min_size=1) | st.sampled_from(["last", "TRUE", "end"]))
def test_a_quoted_atom_reads_back(dialect, name):
    assert read(quote_atom(name, DIALECTS[dialect]), dialect) is atom(clean_name(name))


@pytest.mark.parametrize(
    ("dialect", "text"),
    [
        ("default", "@fixed A-1: a -> X b\nWX(a W b)\n@off last\n"),
        ("mus2muc", "A_1 := (a -> X(b));\nc2 := !(X(!(a W b)));\n"),
        ("aaltaf", "(a -> X(b)) & N(a W b)\n"),
        ("black", "(a -> X(b)) & wX(a W b)\n"),
        ("ltlf2dfa", "(a -> X(b)) & WX((a U b) | G(a))\n"),
        ("spot", "(a -> X[!](b)) & X(a W b)\n"),
        ("lydia", "(a -> X[!](b)) & X((a U b) | G(a))"),
    ],
)
def test_each_tools_form(dialect, text):
    assert convert(parse("@fixed A-1: a -> X b\nWX(a W b) & @off last"), dialect) == text


def test_names_that_a_tool_cannot_spell():
    document = parse('"Pay fee" | pay_fee | Full | "true"')
    assert convert(document, "spot") == '("Pay fee" | pay_fee | "Full" | "true")\n'
    assert convert(document, "ltlf2dfa") == "(pay_fee_2 | pay_fee | full | p_true)\n"
    assert renamed_atoms(document, "aaltaf") == {"Pay fee": "pay_fee_2", "true": "p_true"}


def test_mus2muc_gets_only_what_its_certifier_reads_too():
    converted = convert(parse('"N" | Tail | "a-b" | F1 | last'), "mus2muc")
    assert converted == "c1 := (n | tail | a_b | f1 | !(X(true)));\n"


def test_blacks_keywords_go_in_braces():
    assert convert(parse('div | Int | "AND" | true'), "black") == "({div} | {Int} | {AND} | True)\n"


@pytest.mark.parametrize("dialect", FUTURE_DIALECTS)
@settings(max_examples=30)
@given(trace=traces)
def test_a_declare_model_keeps_one_activity_a_step(dialect, trace):
    model = parse("Choice[a, b]\nResponded Existence[c, a]", "decl")
    expected = holds(model, trace) and all(len(step) < 2 for step in trace)
    assert holds(parse(convert(model, dialect), dialect=dialect), trace) == expected


@pytest.mark.parametrize(
    ("text", "language", "place", "message"),
    [
        ("G(a -> O b)", "ltlf", "O", "cannot express `O`"),
        ("a &", "ltlf", "&", "needs a formula"),
        ("F[0..9] " * 40 + "a", "ltlf", "", "would be over"),
    ],
)
def test_what_cannot_be_expressed_is_named(text, language, place, message):
    with pytest.raises(InexpressibleError, match=message) as raised:
        convert(parse(text, language), "spot")
    assert raised.value.span.of(text) == place
