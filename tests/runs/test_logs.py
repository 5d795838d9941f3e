"""Event logs as they are saved, and what is wrong with them."""

import pytest

from ltlf_ls.runs.readers import logs
from ltlf_ls.runs.traces import read_traces
from tests.material import material
from tests.runs.judging import judged, refusal, rules_from, steps, violated, xes

MODEL = "Response[a, b]"


def _messages(judgement):
    return " ".join(remark.message for remark in judgement.remarks)


def _with(kg):
    return {"concept:name": "a", "kg": kg}


@pytest.mark.parametrize(
    "respell",
    [
        lambda text: text.replace("<log>", '<log xmlns="http://www.xes-standard.org/">'),
        lambda text: text.replace("<", "<x:").replace("<x:/", "</x:"),
        lambda text: ('<?xml version="1.0" encoding="UTF-8"?>' + text).encode("utf-16"),
        lambda text: ('<?xml version="1.0" encoding="ISO-8859-1"?><!-- é -->' + text).encode(
            "latin1"
        ),
    ],
)
def test_xes_means_the_same_however_it_is_saved(respell):
    [coverage] = judged(MODEL, respell(xes("ab", "ba", "c")), "decl").coverage
    assert (coverage.violating, coverage.triggering) == (0b010, 0b011)
    assert [(it.run, it.row.line) for it in coverage.violations] == [("c2", 8)]


def test_placeholders_and_nested_attributes_are_no_data():
    header = '<global scope="event"><int key="kg" value="9"/></global>'
    nested = '<event><list key="l"><int key="kg" value="9"/></list>'
    log = xes("a", header=header).replace("<event>", nested)
    judgement = judged("Existence[a] |A.kg > 5 |", log, "decl")
    assert judgement.coverage[0].violated == 1
    assert "No event has `kg`" in _messages(judgement)


@pytest.mark.parametrize(
    ("condition", "holds"),
    [
        ("A.kg != 5", False),
        ("A.kg is not five", False),
        ("A.kg not in (1, 2)", False),
        ("A.kg + 1 > 0", False),
        ("not A.kg > 5", True),
        ("not (A.kg in (1, 2))", True),
    ],
)
def test_a_comparison_on_a_missing_attribute_is_false(condition, holds):
    log = xes(["a", {"concept:name": "b", "kg": 1}])
    assert violated(f"Existence[a] |{condition} |", log, "decl") == [not holds]


def test_booleans_and_numbers_may_be_spelt_in_any_way():
    log = xes(*[[_with(kg)] for kg in ("true", "True", "1", "1.0", "false", "x")])
    model = "Existence[a] |A.kg is true |\nkg: true, false"
    assert judged(model, log, "decl").coverage[0].violating == 0b110000


def test_a_value_outside_its_domain_is_compared_as_it_is_with_one_warning():
    judgement = judged("kg: 1, 2, 3\nExistence[a] |A.kg > 2 |", xes([_with(4)], [_with(0)]), "decl")
    assert judgement.coverage[0].violating == 0b10
    assert [(it.code, it.line) for it in judgement.remarks] == [("outside-domain", 3)]


def test_a_cases_attributes_hold_at_all_its_events():
    model = "Existence2[a] |A.kg > 5 |\nExistence[a] |A.kg = 1 |"
    log = xes(["a", _with(1), "a"]).replace("</trace>", '<int key="kg" value="9"/></trace>')
    assert violated(model, log, "decl") == [0, 0]
    assert violated(model, "case,activity,case:kg\n1,a,9\n1,a,\n", "decl") == [0, 1]


def test_an_event_with_no_name_is_a_step_and_a_case_with_no_event_is_none():
    judgement = judged("Chain Response[a, b]", xes(["a", {}, "b"], [], "ab"), "decl")
    assert (judgement.runs, judgement.conforming) == (2, 1)
    assert [it.code for it in judgement.remarks] == ["empty-case", "no-activity"]


def test_start_and_complete_both_count_unless_one_is_chosen():
    log = xes([{"concept:name": "a", "lifecycle:transition": it} for it in ("start", "COMPLETE")])
    judgement = judged("Exactly1[a]", log, "decl")
    assert judgement.coverage[0].violated == 1
    assert "--lifecycle complete" in _messages(judgement)
    judgement = judged("Exactly1[a]", log, "decl", lifecycle="complete")
    assert (judgement.outcome, judgement.remarks) == ("conforms", [])


def test_a_misspelt_activity_is_pointed_out_and_can_be_mapped():
    model, log = "Response[Send invoice, pay]", xes(["Send Invoice"], ["pay"])
    assert "`--map Send invoice=Send Invoice`" in _messages(judged(model, log, "decl"))
    assert violated(model, log, "decl", columns=(("Send invoice", "Send Invoice"),)) == [1]
    assert violated(MODEL, xes("a", "c"), "decl", columns=(("a", "c"),)) == [1]
    assert "does not have" in _messages(judged(MODEL, xes("ab"), "decl", columns=(("c", "a"),)))
    both = xes(["Send invoice", "pay"], ["send-invoice"])
    assert "`send-invoice` is not taken for" in _messages(judged(model, both, "decl"))
    assert "None of the specification's activities" in _messages(judged(MODEL, log, "decl"))


def test_formulas_can_be_asked_of_a_log():
    log = "case,activity,kg,urgent\n1,a,5,true\n1,b,6,\n2,a,5,\n2,b,4,\n"
    assert violated("G(b -> kg > prev(kg, 9))\nurgent\nG(a -> X b)", log) == [1, 1, 0]


def test_a_time_condition_fails_once_its_window_has_passed():
    rows = [
        f"1,{name},2024-01-01T{hour}:00" for name, hour in zip("accb", range(10, 14), strict=True)
    ]
    log = "\n".join(["case,activity,time", *rows])
    assert steps(judged(MODEL + " | | |0,1,h", log, "decl").coverage[0]) == [3]
    [coverage] = judged(MODEL + " | | |9,10,h", log, "decl", ongoing=True).coverage
    assert (coverage.violated, coverage.pending) == (0, 1)


@pytest.mark.parametrize("log", [xes("ab"), "case,activity\n1,a\n1,b\n"])
def test_a_time_condition_is_not_judged_on_a_log_with_no_times(log):
    assert violated(f"{MODEL} | | |0,1,h\n{MODEL}", log, "decl") == [None, 0]


def test_an_attribute_with_no_column_is_not_judged():
    judgement = judged("Absence[a] |A.amout > 5 |", "case,activity,amount\n1,a,9\n", "decl")
    assert judgement.outcome == "unjudged"
    assert "`amount`" in _messages(judgement)


def test_csv_cases_may_interleave_and_go_back_in_time(monkeypatch):
    monkeypatch.setattr(logs, "BATCH", 1)
    log = """Case ID;Activity;Start Time;Complete Timestamp
NA;b;0;2024-01-01 12:00:00+00:00
2;b;0;2024-01-01 09:00:00Z
3;a;0;2024-01-01 09:00:00Z
NA;a;0;2024-01-01 12:30:00+02:00
2;a;0;2024-01-01 09:00:00
3;b;0;
"""
    judgement = judged(MODEL, log, "decl")
    assert (judgement.runs, [it.run for it in judgement.coverage[0].violations]) == (3, ["2"])
    assert "taken from `Complete Timestamp`" in _messages(judgement)
    assert "taken as UTC" in _messages(judgement)
    assert violated(MODEL, log.replace("3;b;0;", "3;b;0;2"), "decl", time="Start Time") == [2]


@pytest.mark.parametrize(
    ("early", "late"),
    [
        ("2024/01/02 23:30:00.000", "2024/01/03 00:30:00.000"),
        ("31-01-2024:23.30", "01-02-2024:00.30"),
        ("1/31/24 11:30 PM", "2/1/24 12:30 AM"),
        ("02.01.2024 23:30", "03.01.2024 00:30"),
        ("2-Jan-2024 9:30", "2 January 2024 10:30"),
        ("2024-01-02 09:30:00 UTC", "2024-01-02 11:30:00 +0100"),
        ("900", "4500.0"),
    ],
)
def test_times_as_they_are_written(early, late):
    log = f"case,activity,time\n1,b,{late}\n1,a,{early}\n"
    assert violated(MODEL + " | | |1,1,h", log, "decl") == [0]


def test_whether_the_day_is_first_is_never_guessed():
    log = "case,activity,time\n1,a,01/02/2024\n1,b,02/01/2024\n"
    assert "--time-format" in refusal(MODEL, log, "decl")[1]
    found = [violated(MODEL, log, "decl", time_format=it) for it in ("%m/%d/%Y", "%d/%m/%Y")]
    assert found == [[0], [1]]


@pytest.mark.parametrize(
    ("content", "line", "cause"),
    [
        (xes("ab")[:-20], 4, "cut short"),
        (xes("ab").replace("</event>", "</evnt>"), 3, "mismatched tag"),
        (xes("ab").replace('"a"', '"&a;"'), 3, "undefined entity"),
        (xes(), None, "no runs"),
        (xes([]), None, "no runs"),
        ("<html></html>", 1, "`<log>`"),
        ("<log>\n<event/></log>", 2, "no `<trace>`"),
        ('<?xml version="1.0" encoding="nonesuch"?><log/>', 1, "encoding"),
        ("case,activity\n", None, "no runs"),
        ("case,activity\n1,a\n,b\n", 3, "case is empty"),
        ("case,activity,time\n1,a,noon\n", 2, "`noon` cannot be read"),
        ("ticket,activity\n1,a\n", 1, "`--case`"),
        ("case,what\n1,a\n", 1, "`--activity`"),
    ],
)
def test_bad_input_is_refused_with_its_place_and_cause(content, line, cause):
    found, message = refusal(MODEL, content, "decl")
    assert found == line
    assert cause in message


def test_no_dtd_is_read(tmp_path):
    (tmp_path / "name.txt").write_text("b")
    for entity in ('"b"', f'SYSTEM "{(tmp_path / "name.txt").as_uri()}"'):
        log = f"\n<!DOCTYPE log [<!ENTITY b {entity}>]>" + xes(["a", "&b;"])
        line, message = refusal(MODEL, log, "decl")
        assert (line, "DTD" in message) == (2, True)


def test_columns_with_other_names_can_be_named():
    log = "ticket,what\n1,a\n1,b\n2,a\n"
    assert violated(MODEL, log, "decl", case="ticket", activity="what") == [1]
    assert "`--activity`" in refusal(MODEL, xes("ab"), "decl", activity="what")[1]
    assert "`ticket`" in refusal(MODEL, log, "decl", case="tickets", activity="what")[1]


def test_a_public_log_is_the_same_in_xes_and_in_csv():
    model = "Response[Create Fine, Payment] |A.amount > 35 |T.paymentAmount > 9 |0,90,d"
    rules, folder = rules_from(model, "decl"), material("runs")
    both = [dict(read_traces(str(folder / f"roadtraffic100.{it}"), rules)) for it in ("xes", "csv")]
    assert len(both[0]) == 100
    assert both[0] == both[1]


@pytest.mark.parametrize(
    ("model", "events", "expected"),
    [
        ("Chain Response[a, b] | |same kg |", "c0 a0 c0 c0", [3]),
        ("Alternate Response[a, b] | |same kg |", "a0 c0 a0 b0", [3]),
        ("Alternate Precedence[a, b] | |same kg |", "a0 b0 b0 c0", [3]),
        ("Alternate Precedence[a, b] | |same kg |", "a0 b0", []),
        ("Precedence[a, b] | | |0,1,s", "a0 b5 c5", [2]),
        ("Not Response[a, b] | |same kg |", "a0 b0 b0", [2]),
        ("Succession[a, b] | | |5,9,s", "a0 b1 a1", [2]),
        ("Succession[a, b] | | |0,1,s", "a0 c5 b5", [2]),
        ("Absence2[a] | |0,5,s", "a0 a1 a2", [2]),
        ("Absence0[a] | |0,5,s", "c0 a1", [1]),
        ("Existence[a] | |0,5,s", "c0 c5 c6 a7", [3]),
        ("End[a] | |0,5,s", "c0 a1", []),
        ("Response[a, b] | | |0,5,s", "a0 b- c6", [3]),
        ("Response[a, b] | | |0,5,s", "c0 a- b0", [2]),
        ("Response[a, b] | | |0,0.0000015,s", "a0 b0.000002", [2]),
        ("Response[a, b] | |T.size + 1 != A.kg |", "a0 b0", [None]),
        ("Response[a, b] | |T.kg < A.desk or T.kg < A.size |", "a0 b0", [None]),
    ],
)
def test_the_event_at_which_a_relation_fails(model, events, expected):
    """An event is its activity and its second. `-` is no time. The case is the log's second."""
    case = [
        {"concept:name": event[0], "time:timestamp": event[1:].strip("-"), "kg": 1, "desk": "x"}
        for event in events.split()
    ]
    [coverage] = judged(model, xes("ccc", case), "decl").coverage
    assert [
        step
        for step, it in zip(steps(coverage), coverage.violations, strict=True)
        if it.run == "c2"
    ] == expected
