"""Random runs, judged by the product and by oracles that use no solver."""

import json
from datetime import UTC, datetime
from fractions import Fraction
from itertools import product
from random import Random

import pytest

from ltlf_ls.logic.evaluate import Evaluator
from ltlf_ls.logic.formula import TRUE, Op, atom, make
from ltlf_ls.logic.sugar import desugar
from ltlf_ls.logic.templates import TEMPLATES
from ltlf_ls.logic.trace import Assignment
from ltlf_ls.runs import completion
from ltlf_ls.runs.judge import Judge
from ltlf_ls.runs.model import Settings
from ltlf_ls.runs.readers import logs, streams
from ltlf_ls.runs.traces import read_traces, write_table
from ltlf_ls.syntax.document import parse
from tests import declare_oracle, oracle
from tests.material import material
from tests.runs.judging import judged, rules_from, steps, violated, xes
from tests.strategies import random_formula

ATOMS = dict.fromkeys("abc")
SEEDS = [0, *[pytest.param(seed, marks=pytest.mark.thorough) for seed in range(1, 8)]]


@pytest.fixture(autouse=True)
def _small_pieces(monkeypatch):
    """So that even these runs take several blocks and batches."""
    monkeypatch.setattr(streams, "CHUNK", 16)
    monkeypatch.setattr(logs, "BATCH", 12)


def _trace(random, longest=6):
    length = random.randint(1, longest)
    return tuple(frozenset(n for n in "abc" if random.random() < 0.5) for _ in range(length))


def _beginning(trace):
    rest = TRUE
    for step in reversed(trace):
        now = make(Op.AND, *[atom(n) if n in step else make(Op.NOT, atom(n)) for n in "abc"], rest)
        rest = make(Op.NEXT, now)
    return now


def _failing_step(formula, trace, exclusive=False):
    prefixes = [_beginning(trace[:length]) for length in range(1, len(trace) + 1)]
    hopeless = (not oracle.satisfiable([formula, prefix], exclusive) for prefix in prefixes)
    return next((step for step, failed in enumerate(hopeless, 1) if failed), None)


def _with_window(random):
    op = random.choice([Op.UNTIL, Op.RELEASE, Op.SINCE, Op.TRIGGERED])
    low = random.randrange(4)
    bounds = low, random.choice([None, low, low + 1, low + random.randrange(7)])
    args = [random_formula(random, 1, past=True) for _ in range(2)]
    if random.random() < 0.5:
        op, args = random.choice([Op.EVENTUALLY, Op.ALWAYS, Op.ONCE, Op.HISTORICALLY]), args[:1]
    return make(random.choice([Op.ALWAYS, Op.EVENTUALLY]), make(op, *args, bounds=bounds))


@pytest.mark.parametrize("seed", SEEDS)
def test_each_case_of_a_log_is_judged_as_if_alone(seed):
    random = Random(seed)
    formulas = [random_formula(random, 4, past=True, sugar=True) for _ in range(60)]
    formulas += [_with_window(random) for _ in range(60)]
    traces = [_trace(random, 11) for _ in range(25)]
    log = xes(*[[dict.fromkeys(step, "true") for step in trace] for trace in traces])
    for formula, coverage in zip(formulas, judged(formulas, log).coverage, strict=True):
        plain = desugar(formula)
        expected = [run for run, trace in enumerate(traces) if not oracle.holds(plain, trace)]
        assert coverage.violating == sum(1 << run for run in expected), formula
        assert [it.run for it in coverage.violations] == [f"c{run + 1}" for run in expected[:5]]


@pytest.mark.parametrize("seed", SEEDS)
def test_the_failing_step_is_the_first_that_no_longer_run_survives(seed):
    random = Random(seed)
    for _ in range(12):
        trace = _trace(random, 4)
        formulas = [random_formula(random, 3, past=True, sugar=True) for _ in range(5)]
        formulas += [make(Op.ALWAYS, formula) for formula in formulas]
        table = write_table(trace, ATOMS)
        both = judged(formulas, table).coverage, judged(formulas, table, ongoing=True).coverage
        for formula, ended, ongoing in zip(formulas, *both, strict=True):
            unmet = not oracle.holds(formula, trace)
            step = _failing_step(formula, trace) if unmet else None
            assert steps(ended) == [step] * unmet, (formula, trace)
            assert steps(ongoing) == [step] * bool(step), (formula, trace)
            assert (ongoing.violated, ongoing.pending) == (bool(step), unmet and not step)


@pytest.mark.parametrize("name", TEMPLATES)
def test_the_rows_alone_show_when_a_declare_template_has_failed(name):
    template = TEMPLATES[name]
    model = f"{template.title}{'2' * template.counted}[{', '.join('ab'[: template.arity])}]"
    [conjunct] = parse(model, "decl").enabled
    random = Random(name)
    cases = [random.choices("aabbc", k=random.randint(1, 4)) for _ in range(5)]
    [coverage] = judged(model, xes(*cases), "decl", ongoing=True).coverage
    traces = [tuple(map(frozenset, case)) for case in cases]
    expected = [_failing_step(conjunct.formula, trace, exclusive=True) for trace in traces]
    assert steps(coverage) == list(filter(None, expected))


def _log_of(cases):
    def fields(event):
        time = datetime.fromtimestamp(int(event.time), UTC).isoformat()
        name = {"concept:name": event.activity} if event.activity else {}
        return {**name, "kg": event.kg, "desk": event.desk, "time:timestamp": time}

    return xes(*[list(map(fields, case)) for case in cases])


@pytest.mark.parametrize("seed", SEEDS)
def test_declare_conditions_and_times(seed):
    random = Random(seed)
    for _ in range(12):
        text, rules = declare_oracle.random_model(random, 15)
        cases = [declare_oracle.random_events(random) for _ in range(20)]
        # A value outside its domain is compared as it is.
        cases[0] = [event._replace(kg=Fraction(7), desk="west") for event in cases[0]]
        for rule, coverage in zip(
            rules, judged(text, _log_of(cases), "decl").coverage, strict=True
        ):
            expected = [run for run, case in enumerate(cases) if not rule.holds(case)]
            assert coverage.violating == sum(1 << run for run in expected), rule.text
            for run, step in zip(expected, steps(coverage), strict=False):
                for _ in range(5) if step else ():
                    begun, more = cases[run][:step], declare_oracle.random_events(random)
                    more = [event._replace(time=event.time + begun[-1].time) for event in more]
                    assert not rule.holds(begun), rule.text
                    assert not rule.holds(begun + more), rule.text


@pytest.mark.parametrize("seed", SEEDS)
def test_open_cells_are_completed_or_refuted_by_minimal_sets(seed):
    random = Random(seed)
    for _ in range(40):
        formulas = [random_formula(random, 3, past=True) for _ in range(3)]
        rows = [[random.choice("01  ") for _ in "abc"] for _ in range(random.randint(1, 3))]
        table = "a,b,c\n" + "".join(",".join(row) + "\n" for row in rows)
        options = [product(*[cell.strip() or "01" for cell in row]) for row in rows]
        letters = [
            [{n for n, it in zip("abc", row, strict=True) if it == "1"} for row in o]
            for o in options
        ]
        met = {
            frozenset(n for n, formula in enumerate(formulas) if oracle.holds(formula, trace))
            for trace in product(*letters)
        }
        sets = [frozenset(n for n in range(3) if bits >> n & 1) for bits in range(1, 8)]
        refuted = [each for each in sets if not any(each <= other for other in met)]
        cores = [each for each in refuted if not any(other < each for other in refuted)]
        judgement = judged(formulas, table, blank="open")
        assert set(map(frozenset, judgement.cores)) == set(cores), (formulas, table)
        assert [c.violated for c in judgement.coverage] == [{n} in cores for n in range(3)]
        assert judgement.conforming == (not cores) == bool(judgement.witness)
        if judgement.witness:
            assert all(oracle.holds(formula, judgement.witness) for formula in formulas)
            assert all(step in row for step, row in zip(judgement.witness, letters, strict=True))


TYPED = """@var x, y: real
@var n: -3..3
@var mode: {idle, busy}
@var a
"""
TERMS = ["x", "y", "n", "0.1", "1/3", "x + y", "x - 0.2", "x * y", "x / y", "x / 3", "abs(n)"]
TERMS += ["prev(x, y)", "prev(prev(n, 1), 2)", "min(x, n)", "(if a then x else n)"]
TERMS += ["(if F(x > y) then n else 1)", "(if (if Y a then x else 0) > 0 then y else 1)"]


@pytest.mark.parametrize("seed", SEEDS)
def test_arithmetic_is_exact_and_a_written_table_reads_back(seed, tmp_path):
    random = Random(seed)
    numbers = list(map(Fraction, ["0", "0.1", "0.2", "0.3", "-1", "1/3", "1e-25", "2"]))
    for _ in range(6):
        tests = [
            f"{random.choice(TERMS)} {random.choice(['=', '!=', '<', '>='])} {random.choice(TERMS)}"
            for _ in range(12)
        ]
        tests += ["mode = prev(mode, idle)", "n in {1, 2}"]
        text = TYPED + "".join(f"X[{at}]({test})\n" for test in tests for at in range(1, 5))
        trace = tuple(
            frozenset(
                [
                    *[Assignment(name, random.choice(numbers)) for name in "xy"],
                    Assignment("n", Fraction(random.randint(-3, 3))),
                    Assignment("mode", random.choice(["idle", "busy"])),
                    *["a"] * random.randrange(2),
                ]
            )
            for _ in range(6)
        )
        rules = rules_from(text)
        table = write_table(trace, rules.domains)
        assert violated(text, table) == [not Evaluator(trace).holds(f) for f in rules.stated]
        (tmp_path / "run.csv").write_text(table)
        assert read_traces(str(tmp_path / "run.csv"), rules) == [(None, trace)]


@pytest.mark.parametrize("which", [0, pytest.param(1, marks=pytest.mark.thorough)])
def test_public_logs(which, monkeypatch):
    monkeypatch.undo()
    folder = material("runs")
    expected = json.loads((folder / "expected.json").read_text())[which]
    rules = rules_from((folder / expected["model"]).read_text(), "decl")
    judgement = Judge(rules, Settings()).file(str(folder / expected["log"]))
    assert (judgement.runs, judgement.conforming) == (expected["runs"], expected["conforming"])
    assert [each.violated for each in judgement.coverage] == expected["violated"]


@pytest.mark.parametrize("seed", SEEDS)
def test_both_ways_to_ask_about_open_cells_agree(seed, monkeypatch):
    random = Random(seed)
    terms = ["n", "m", "1", "prev(n, m)", "n + m", "(if a then n else 2)", "prev(m + 1, 0)"]
    forms = ["G({} -> X {})", "G({} -> F {})", "F({} & Y {})", "G({} -> WX G {})", "{} U {}"]

    def test():
        return f"{random.choice(terms)} {random.choice(['=', '<'])} {random.choice(terms)}"

    for _ in range(12):
        rules = [random.choice(forms).format(f"({test()})", f"({test()})") for _ in range(3)]
        text = "@var n, m: 0..2\n@var a\n" + "\n".join(rules)
        rows = [[random.choice(it) for it in ("012  ", "012 ", "01 ")] for _ in range(3)]
        table, ongoing = "n,m,a\n" + "\n".join(map(",".join, rows)), random.random() < 0.5
        answers = []
        for way in (completion.Grounded, completion.Chained):
            with monkeypatch.context() as patched:
                patched.setattr(completion, "Grounded", way)
                found = judged(text, table, blank="open", ongoing=ongoing)
            answers.append((found.outcome, found.cores, list(map(steps, found.coverage))))
        assert answers[0] == answers[1], (text, table, ongoing)


@pytest.mark.parametrize(
    "limits",
    [["-2", "0.5", "7"], ["0.1", "0.10000000000000000001"], ["x / 2"], list(map(str, range(300)))],
    ids=["few", "equal as floats", "no constant", "many"],
)
def test_each_number_is_placed_exactly_among_the_constants(limits, monkeypatch):
    monkeypatch.undo()
    cells = ["-9", "-1.5", "0.05", "0.1", "0.3", "1.5", "6.5", "400", *filter(str.isdigit, limits)]
    trace = tuple(frozenset([Assignment("x", Fraction(cell))]) for cell in cells)
    rules = rules_from("@var x: real\n" + "".join(f"G(x < {limit} -> last)\n" for limit in limits))
    expected = [Evaluator(trace).where(rule.trigger).bit_count() for rule in rules.each]
    coverage = judged(rules.stated, "\n".join(["x", *cells])).coverage
    assert [each.times for each in coverage] == expected
