"""The files and command lines on which the answers of release 5bdcf59 are held.

A file shows its meaning in its conflicts and dead ends, and in which of its questions hold.
"""

import json


def _asserting(declarations, *formulas):
    asserts = (f"@assert A{number}: {formula}\n" for number, formula in enumerate(formulas))
    return f"{declarations}\n{''.join(asserts)}"


def _requirement(reqid, formula, component="pump"):
    semantics = {"component_name": component, "ftExpanded": formula}
    sentence = f"The {component} shall satisfy {reqid}"
    return {"reqid": reqid, "project": "P", "fulltext": sentence, "semantics": semantics}


def _variable(name, role, data_type, assignment=""):
    key = "modeRequirement" if role == "Mode" else "assignment"
    place = {"project": "P", "component_name": "pump"}
    return {"variable_name": name, "idType": role, "dataType": data_type, key: assignment, **place}


def _export(requirements, variables=()):
    return json.dumps({"requirements": requirements, "variables": list(variables)}, indent=1)


def _minerful(*constraints):
    rows = [{"template": name, "parameters": parameters} for name, *parameters in constraints]
    return json.dumps({"name": "model", "constraints": rows}, indent=1)


_OVEN = "@input heat, leak\n@output valve\nOpen: G(heat -> valve)\nShut: G(leak -> !valve)\n"
_DOOR = (
    "Shut: G(locked -> !open)\nEscape: G(fire -> F[0..2] open)\n"
    "Lockdown: G(intruder -> G locked)\n@scenario Fire: F fire\n"
    "@scenario Drill: F(intruder & fire)\n@assert Safe: G(intruder -> !open)\n"
    "@assert Calm: G !fire\n"
)
_PUMP = _export(
    [
        _requirement("P-1", "(LAST V (high -> (mode = OFF)))"),
        _requirement("P-2", "(LAST V (go -> (mode = ON)))"),
        _requirement("P-assumption", "(LAST V (level < 900))"),
        _requirement("L-1", "(LAST V lit)", "lamp"),
        _requirement("L-2", "((! LAST) U (! lit))", "lamp"),
    ],
    [
        _variable("go", "Input", "boolean"),
        _variable("level", "Input", "double"),
        _variable("mode", "Output", "integer"),
        _variable("OFF", "Internal", "integer", "0"),
        _variable("ON", "Internal", "integer", "1"),
        _variable("high", "Mode", "boolean", "level > 300.5"),
    ],
)
_LOAN = (
    "activity ask\nactivity pay\nbind ask: amount, desk\nbind pay: amount, desk\n"
    "amount: integer between 1 and 9\ndesk: north, far south\n"
)

FILES = {
    "types.ltlf": _asserting(
        "@var mode: {off, idle}, n: 0..3, i: int, x: real, gear: {1, 2, 5}\n@input a, b: real, c",
        "G(mode = off xor mode = idle)",
        "G n <= 3",
        "G n < 3",
        "G(i > 0 -> i >= 1)",
        "G(x > 0 -> x >= 1)",
        "G(gear > 2 -> gear = 5)",
        "G(a > 0 -> a >= 1)",
        "G(undeclared > 0 -> undeclared >= 1)",
        "G n != 7",
        "G(n in {0, 1} | n in 2..3)",
    ),
    "terms.ltlf": _asserting(
        "@var x, y: real\n@var p",
        "0.1 + 0.2 = 0.3",
        "G(x = 7 -> x / 2 = 3.5)",
        "G(1 + 2 * x = x + x + 1)",
        "G(x - 1 - 1 = x - 2)",
        "G abs(x) >= x",
        "G min(x, y) <= max(x, y)",
        "G(p -> (if p then 1 else 2) = 1)",
        "G(x = 0 & y = 1 -> y / x = 0)",
        "G(x ≤ 3 -> x ≠ 4)",
        "G x > 3 -> x > 2",
    ),
    "counter.ltlf": _asserting(
        "@var n: 0..3\nCount: G n = prev(n, 0) + 1",
        "n = 1",
        "WX n = 2",
        "WX[2] last",
        "WX last",
    ),
    "definitions.ltlf": _asserting(
        "@const DELAY = 2\n@const Robots = {r1, r2}\n@var at[Robots]: {dock, aisle}\n"
        "@define soon(a, b) = G(a -> F[0..DELAY] b)\n@define out = at[r1] = aisle\n"
        "Ack: soon(req, ack)\n"
        "Apart: forall r, s in Robots: r != s -> G !(at[r] = aisle & at[s] = aisle)\n"
        "Chain: forall i in 1..3: i < 3 -> G(done[i + 1] -> O done[i])",
        "G(req -> F[0..DELAY + 1] ack)",
        "G(req -> F[0..1] ack)",
        "G(out -> at[r2] = dock)",
        "G exists r in Robots: at[r] = dock",
        "G(done[3] -> O done[1])",
        "G(done[1] -> O done[3])",
    ),
    "operators.ltlf": _asserting(
        "@var a, b, c",
        "G(rose(a) <-> a & !Y a)",
        "G(fell(a) <-> !a & Y a)",
        "G(exactly_one(a, b) <-> a xor b)",
        "G(at_most_one(a, b, c) -> !(a & c))",
        "G(G[1..2!] a <-> X a & X X a)",
        "G(a U[1..2] b <-> a & X(b | a & X b))",
        "G(a R[1..2] b <-> !(!a U[1..2] !b))",
        "G(O[1..2] a <-> Y a | Y Y a)",
        "G(H[1..2] a <-> Z a & Z Z a)",
        "G(a S[1..2] b <-> a & Y(b | a & Y b))",
        "G(a T[1..2] b <-> !(!a S[1..2] !b))",
        "G(Y[2] a <-> Y Y a) & G(Z[2] a <-> Z Z a)",
        "G(F[2..] a <-> X X F a) & G(F[1,2] a <-> F[1..2] a)",
        "G(G[1..2] a <-> X a & X X a)",
    ),
    "function.ltlf": "@function f\n@var x: real\nA: G f(x) > 1\nB: F f(x) < 0\n",
    "thresholds.ltlf": "@var n: int\nA: G n > 3\nB: F n < 4\nC: F n < 5\n@off D: n = 0\n",
    "questions.ltlf": _DOOR,
    "dead-end.ltlf": _OVEN,
    "dead-end-assumed-away.ltlf": f"{_OVEN}@fixed G !(heat & leak)\n",
    "dead-end-later.ltlf": "@input a, c\nA: G(a -> WX[2] b)\nB: G(c -> !b)\n",
    "pure-past.ltlf": "@dialect ppltl\nH p\nO(start & !p)\nO done\n!done\n",
    "until.mltl": "a0 U[2,3] a1\n!a0\nG[2,3] !a1\n",
    "grouping.mltl": "a0 -> a1 -> a2\n!a0\n!a2\nG[0,M] a3\nF[4,5] !a3\n",
    "conditions.decl": (
        f"{_LOAN}Existence[ask] |A.amount > 5 |\nResponse[ask, pay] |A.amount > 3 |same desk |\n"
        "Absence[pay] |A.desk is north |\nAbsence[ask] |A.desk in (far south) |\n"
        "Absence[ask] |A.amount > 7 or not (A.amount >= 2) |\n"
    ),
    "precedence.decl": (
        f"{_LOAN}Existence[pay] |A.amount = 9 |\n"
        "Precedence[ask, pay] |A.amount > 8 |T.amount < A.amount - 6 |\n"
        "Absence[ask] |A.amount <= 2 |\nAbsence[ask] |A.amount = 1 |\n"
    ),
    "times.decl": (
        "Existence[a]\nChain Response[a, b] | | |2,3,h\nChain Response[a, b] | | |0,119,m\n"
        "Chain Response[a, b] | | |0,7200,s\n"
    ),
    "unbound.decl": "activity a\nactivity b\nbind a: n\nn: float between 0 and 1\n"
    "Existence[b] |A.n > 0 |\nExistence[a] |A.n > 0 and A.n < 1 |\n",
    "counts.decl": "AtLeast2[a]\nAtMostOne[a]\nAtMost2[a]\nParticipation[b]\nAbsence[b]\n",
    "minerful.json": _minerful(
        ("Participation", ["b"]),
        ("Precedence", ["a", "c"], ["b"]),
        ("Absence", ["a"]),
        ("Absence", ["c"]),
    ),
    "minerful.csv": (
        "'Constraint';'Template';'Activation';'Target';'Marked for exclusion'\n"
        "'Participation(b)';'Participation';'';'b';FALSE\n"
        "'Precedence(a, b)';'Precedence';'b';'a';FALSE\n"
        "'Absence(a)';'Absence';'';'a';FALSE\n'Absence(b)';'Absence';'';'b';TRUE\n"
    ),
    "fret.json": _PUMP,
    "fret-past.json": _export(
        [
            _requirement("A", "(LAST V (n = preInt(0, n) + 1))"),
            _requirement("B", "(X (n = 3))"),
            _requirement("C", "(X (n = 2))"),
            _requirement("D", "(F[0,1] (n > 2))"),
        ],
        [_variable("n", "Output", "integer")],
    ),
}

INPUTS = {
    "oven.ltlf": _OVEN,
    "door.ltlf": _DOOR,
    "safe.ltlf": "@input heat\n@output valve\nG(heat -> valve)\n@assert G(!valve -> !heat)\n",
    "impossible.ltlf": "G p\n@scenario F !p\n",
    "unproved.ltlf": "F p\n@assert p\n",
    "values.ltlf": "@var mode: {off, on}, n: int, x: real\nlast & mode = on & n = 3 & 2 * x = 7\n",
    "gear.ltlf": "@input gear: {park, drive}, n: 0..3\nG(gear = drive -> go)\nG(n > 2 -> !go)\n",
    "window.ltlf": "@fixed G(p -> q)\nA: F[0..2] p\nB: G[0..2] !q\n",
    "trap.ltlf": "A: G(a -> X a)\nB: a\n",
    "lints.ltlf": (
        "@var mode: {off, test}, spare: int\nG mode = off\n"
        "Open: G(heat -> valve)\nShut: G(leak -> !valve)\n"
    ),
    "wrong.ltlf": "@var mode: {off, on}\nG mode = idle\n",
    "model.smv": "MODULE main\nVAR p: boolean;\nLTLSPEC G p\n",
    "pump.json": _PUMP,
    "loan.decl": FILES["conditions.decl"],
    "set.ltlf": "@var mode: {off, on}\nG(mode = on -> F mode = off)\n",
    "bounded.ltlf": "G[0..3](a -> F[1..2] b)\n",
    "always.ltlf": "G a\nF b\n",
    "untidy.ltlf": "@input  a,b:real\n@const N2=2\n@scenario   S1:F a>N2\n",
    "folder/a.mltl": "G[0,2] a0\n",
    "folder/b.json": _PUMP,
}

STATUSES = [
    *[f"{command} --help" for command in ("explain", "format", "convert")],
    *[f"check {name}.ltlf" for name in ("oven", "safe", "impossible", "unproved", "wrong")],
    "check oven.ltlf --engine probe --stats --max-cores 1",
    "check oven.ltlf --engine other",
    "check lints.ltlf --lint",
    "check pump.json --component missing",
    "check *.smv",
    "explain door.ltlf --engine auto",
    "explain safe.ltlf",
    "explain lints.ltlf",
    "explain pump.json",
    "explain pump.json --component pump",
    "convert pump.json --to default",
    "convert pump.json --to default --component pump",
    "convert loan.decl --to default",
    "convert set.ltlf --to spot",
    "convert values.ltlf --to mltl --dialect default",
    "format --check safe.ltlf",
    "format --check untidy.ltlf",
]
"""Of these only the exit status is public."""

_NO_LINTS = "--no-lint unused --no-lint unreachable-value --no-lint clashing-triggers"

JSON = [
    "check oven.ltlf gear.ltlf safe.ltlf --format json",
    "check door.ltlf --format json",
    "check values.ltlf --format json",
    "check window.ltlf --format json --stats --engine probe",
    "check pump.json --format json",
    "check pump.json --format json --component lamp",
    "check wrong.ltlf model.smv folder --format json",
    "check lints.ltlf --format json --lint",
    f"check lints.ltlf --format json --lint {_NO_LINTS}",
    "check oven.ltlf impossible.ltlf unproved.ltlf --format sarif",
    "explain window.ltlf --format json",
    "explain trap.ltlf --format json",
    "explain oven.ltlf --format json",
    "explain door.ltlf --format json",
    "explain values.ltlf --format json",
]

TEXTS = ["format -", "convert bounded.ltlf --to mltl", "convert always.ltlf --to ppltl"]
"""What these print is read by other tools."""

STANDARD_INPUT = INPUTS["untidy.ltlf"]

FREE = (
    *("message", "english", "version", "rules", "$schema", "related", "relatedLocations"),
    *("partialFingerprints", "repair", "witness", "trace", "example", "step", "loop"),
    *("values", "example_values", "level"),  # Any level above 300.5 makes the dead end.
)
"""JSON fields of which only the type is promised: wording, and one right answer out of many."""

ROWS = ("stats", "argument", "weakenings", "reports", "innocent")
"""Lists of which only the fields of the rows are promised."""
