"""Tables as they are saved, and what is wrong with them."""

import gzip

import pytest

from ltlf_ls.runs.readers import streams
from tests.runs.judging import judged, refusal, steps, violated

SPEC = """@var fire, open
@var temp: real
@var mode: {idle, büsy}
G(fire -> F[0..1] open)
G(temp > 20.5 -> mode = büsy)
"""
TABLE = "fire,open,temp,mode\n1,0,20.5,idle\n0,1,20.75,büsy\n1,0,20.6,idle\n0,0,-3,idle\n"
SAVED = {
    "plain": TABLE,
    "bom and CRLF": "\ufeff" + TABLE.replace("\n", "\r\n"),
    "CR": TABLE.replace("\n", "\r"),
    "UTF-16": TABLE.encode("utf-16"),
    "Windows-1252": TABLE.encode("cp1252"),
    "gzip": gzip.compress(TABLE.encode()),
    "tabs": TABLE.replace(",", "\t"),
    "decimal commas": "sep=;\n" + TABLE.replace(",", ";").replace(".", ","),
    "R2U2": "# " + TABLE,
    "spaces": TABLE.replace(",", " , "),
    "title": "Oven, test 4\n\n" + TABLE,
    "empty rows": TABLE.replace("büsy\n", "büsy\n\n") + ",,,\n\n",
    "no last line end": TABLE.rstrip(),
    "words": TABLE.replace("\n1,0", "\nTrue,false").replace("\n0,1", "\nno,1.0"),
    "quotes": TABLE.replace("\n", ',"a,\n""b"""\n').replace("20.6", '"20,6"'),
    "exponents": TABLE.replace("20.75", "2.075E+1"),
}


@pytest.mark.parametrize("content", SAVED.values(), ids=SAVED)
def test_a_table_means_the_same_however_it_is_saved(content):
    assert list(map(steps, judged(SPEC, content).coverage)) == [[4], [3]]


@pytest.mark.parametrize(
    ("content", "line", "cause"),
    [
        ("", None, "empty"),
        ("fire,open,temp,mode\n", 1, "no rows"),
        (TABLE + "1,0", 6, "This row has 2 cells, and the header has 4. Is the file cut short?"),
        (TABLE + "1,0,2,5,idle\n", 6, "lack its quotes"),
        (TABLE + '1,0,"2', 6, "a quote is never closed"),
        (TABLE + "2,0,2,idle\n", 6, "Row 5: `fire` is `2`, which is no Boolean"),
        (TABLE + "1,0,hot,idle\n", 6, "Row 5: `temp` is `hot`, which is not a number"),
        (TABLE + "1,0,true,idle\n", 6, "not a number"),
        (TABLE + "1,0,NaN,idle\n", 6, "not a number"),
        (TABLE + "1,0,1e999999999,idle\n", 6, "not a number"),
        (TABLE + '1,0,"1,500",idle\n', 6, "separator of thousands"),
        ("fire;open;temp;mode\n0;0;2,5;idle\n0;0;1.500;idle\n", 3, "separator of thousands"),
        (TABLE + "1,0,2,Idle\n", 6, "Did you mean `idle`?"),
        (TABLE + "1,0,,idle\n", 6, "`--blank hold` to repeat the one above, or `--blank open`"),
        (TABLE.replace("\n1", "\n,,,\n1", 1), 2, "Row 1: `fire` is empty"),
        (TABLE.replace("mode", "temp"), 1, "Two columns are called `temp`"),
        (TABLE.encode() + b"1,0,2,\xff\n", 6, "0xFF is not valid UTF-8"),
        (TABLE + "\0\n", 6, "NUL"),
        (b"PK\x03\x04", None, "workbook"),
        (gzip.compress(TABLE.encode())[:-12], None, "cut short"),
        (gzip.compress(TABLE.encode())[:-8] + bytes(8), None, "damaged"),
    ],
)
def test_bad_input_is_refused_with_its_place_and_cause(content, line, cause):
    found, message = refusal(SPEC, content)
    assert found == line
    assert cause in message


@pytest.mark.parametrize("cell", ["4", "-1", "2.5", "1e1"])
def test_a_number_outside_its_range_is_refused(cell):
    line, message = refusal("@var n: 0..3\nG(n != 1)", f"n\n0\n3.0\n{cell}\n")
    assert (line, message) == (
        4,
        f"Row 3: `n` is `{cell}`, which is not a whole number from 0 to 3.",
    )


def test_numbers_are_not_rounded():
    table = "x\n0.3\n0.30000000000000000001\n0.29999999999999999999\n1e-400\n"
    rules = "x = 0.3\nX(x > 0.3)\nX[2](x < 0.3)\nX[3](x > 0)\nX(x <= 0.3)"
    assert violated(rules, table) == [0, 0, 0, 0, 1]


def test_a_gzip_may_not_grow_without_end(monkeypatch):
    monkeypatch.setattr(streams, "FREE_BYTES", 2**18)
    _, message = refusal("G a", gzip.compress(b"<log>" + b" " * 2**23))
    assert "more than 400 times its size" in message


def test_an_empty_cell_can_repeat_the_one_above(monkeypatch):
    monkeypatch.setattr(streams, "CHUNK", 8)
    table = "a,b\n1,0\n,\n,\n,\n,1\n0,\n,\n"
    assert violated("G[0..4] a\nX[4] G b\nX[6] !a", table, blank="hold") == [0, 0, 0]
    assert refusal("G a", "a,b\n,1\n", blank="hold")[0] == 2


def test_an_empty_line_is_an_empty_cell_where_there_is_one_column():
    assert refusal("G a", "a\n1\n\n1\n")[0] == 3


def test_a_variable_with_no_column_leaves_only_its_own_rules_unjudged():
    table = "fire,opened\n0,0\n"
    judgement = judged("G(fire -> open)\nG !fire", table)
    assert [each.violated for each in judgement.coverage] == [None, 0]
    assert (judgement.outcome, judgement.conforming) == ("unjudged", 0)
    assert "`--map open=opened`" in judgement.remarks[0].message
    assert violated("G(fire -> open)", table, columns=(("open", "opened"),)) == [0]
    assert "no column `x`" in refusal("G open", table, columns=(("open", "x"),))[1]


def test_an_unknown_function_leaves_a_rule_unjudged_only_where_it_matters():
    rules = "@function sin\nG(a -> sin(x) > 0)\nG(!a -> sin(x) > 0)\nG(a & sin(x) > 0)"
    assert violated(rules, "a,x\n0,1\n") == [0, None, 1]


def test_a_table_of_activities_has_one_at_a_step():
    model = "Response[a, b] | | |0,1,m"
    table = "a,b,seconds since last event\n1,0,0\n0,0,30\n0,1,{}\n"
    assert [violated(model, table.format(gap), "decl") for gap in (30, 31)] == [[0], [1]]
    assert refusal("Response[a, b]", "a,b\n0,1\n1,1\n", "decl")[0] == 3


def test_triggers_are_counted_in_runs_and_in_steps():
    coverage = judged("G(a -> b)\nG(c -> b)\nb -> c\nG b", "a,b,c\n1,0,0\n1,1,0\n").coverage
    assert [(it.triggered, it.times) for it in coverage] == [(1, 2), (0, 0), (0, 0), (None, 0)]


def test_open_cells_may_be_numbers_and_the_run_may_go_on():
    rules = "@var x: real\nG(a -> x > 5)\nG(b -> x < 3)\nG(a -> X b)"
    assert judged(rules, "a,b\n1,1\n0,1\n", blank="open").cores == ((0, 1),)
    assert judged(rules, "a\n1\n", blank="open").cores == ((2,),)
    assert len(judged(rules, "a\n1\n", blank="open", ongoing=True).witness) > 1


def test_a_rule_that_no_filling_meets_is_located():
    [coverage] = judged(
        "R: G(a -> X(b & c)) & G(b -> !c)", "a\n0\n0\n1\n0\n", blank="open"
    ).coverage
    assert steps(coverage) == [3]


def test_open_cells_under_a_declare_time_window():
    model, table = "Response[a, b] | | |1,2,s", "a,b,seconds since last event\n1,0,0\n0,,{}\n"
    assert judged(model, table.format(""), "decl", blank="open").outcome == "conforms"
    assert judged(model, table.format(3), "decl", blank="open").cores == ((0,),)


@pytest.mark.parametrize("test", ["prev(prev(x, 0), 0) = 1", "(if Y Y x = 1 then 1 else 0) = 1"])
def test_what_a_comparison_remembers_is_not_taken_for_a_failure(test):
    [coverage] = judged(f"G(a -> X {test})", "a,x\n0,1\n1,0\n", ongoing=True).coverage
    assert (coverage.violated, coverage.pending) == (0, 1)
    assert judged(f"G(a -> X {test})", "a,x\n0,\n1,0\n0,0\n", blank="open").outcome == "conforms"


def test_one_open_cell_in_a_long_table():
    table = "a,b\n" + "1,0\n0,1\n" * 2000 + "1,0\n0,\n"
    assert judged("G(a -> X b)", table, blank="open").witness[-1] == {"b"}


def test_what_only_the_completion_refutes_is_located_too():
    model, table = "Chain Response[a, a]", "a\n0\n1\n"
    [coverage] = judged(model, table, "decl", blank="open", ongoing=True).coverage
    assert (steps(coverage), coverage.pending) == ([2], 0)


@pytest.mark.parametrize(
    ("rule", "table", "violates"),
    [
        ("G(c -> X(a S b))", "a,b,c\n0,1,0\n1,0,1\n", False),
        ("G(c -> X(a S b & !b))", "a,b,c\n1,1,0\n0,0,1\n", True),
        ("G(c -> O(a & F b))", "a,b,c\n1,0,0\n0,0,0\n0,0,1\n", False),
        ("G(c -> O(a & F b) & WX G !b)", "a,b,c\n1,0,0\n0,0,1\n", True),
        ("G(c -> X(x > prev(x, 0) & x < prev(x, 0)))", "c,x\n1,0\n", True),
        ("G(c -> X((if a then x else 0) > 1 & !a))", "a,c,x\n0,1,0\n", True),
    ],
)
def test_what_the_past_leaves_possible_for_an_ongoing_run(rule, table, violates):
    assert violated(rule, table, ongoing=True) == [violates]
