import pytest

from ltlf_ls.syntax import limits
from ltlf_ls.syntax.document import parse
from ltlf_ls.syntax.model import apply_edits
from ltlf_ls.syntax.resolution import statements
from tests.syntax.texts import check_error

GEAR = "@var gear: {park, drive}\n"


@pytest.mark.parametrize(
    ("text", "place", "says", "fixed"),
    [
        (GEAR + "F gear = driv", "driv", "one of {park, drive}", GEAR + "F gear = drive"),
        (GEAR + "F gear in {park, back}", "back", "is no value of `gear`", None),
        (GEAR + "F gear = prev(gear, back)", "prev(gear, back)", "`back` is no value", None),
        (GEAR + "F park", "park", "a value of a set, but a Boolean", GEAR + "F gear = park"),
        (GEAR + "F gear", "gear", "`gear = park`", None),
        (GEAR + "F gear > 1", "gear", "one of {park, drive}, but a number is needed", None),
        (GEAR + "F gear = 1", "gear = 1", "but `1` is a number", None),
        (GEAR + "@var c: {a, b}\nF gear = c", "gear = c", "`c` is one of {a, b}", None),
        (GEAR + "@var park", "{park, drive}", "also declared", None),
        ("@var n: int\nF n", "n", "a number, but a Boolean is needed here. Compare it", None),
        ("@input a\nF a > 3", "a", "a Boolean, but a number is needed", None),
        ("F a\nF a > 3", "a", "used as a number here, but earlier as a Boolean", None),
        ("F a > 3\nF a", "a", "used as a Boolean here, but earlier as a number", None),
        ("x > 1 -> a = b", "a = b", "Neither `a` nor `b`", "@var a: {b, other}\nx > 1 -> a = b"),
        ("# Why\nm in {a, b}", "m in {a, b}", "has a type", "@var m: {a, b}\n# Why\nm in {a, b}"),
        ("@var x\n@input x", "x", "already declared", None),
        ("@var x: integer", "integer", "is no type", "@var x: int"),
        ("@var x: 3..1", "3..1", "is empty", None),
        ("@var x: 0.0..1", "0.0", "use `real`", None),
        ("@var x: {a, 1}", "1", "not both", None),
        ("@var v: int\n@const K = v + 1\nF[0..K] a", "v + 1", "not constant", None),
        ("@define p = q & a\n@define q = p\nF p", "p", "`p` uses `q` uses `p`", None),
        ("@const K = K + 1", "K", "depend on itself", None),
        ("@define f(a) = f(a)\nf(b)", "f", "depend on itself", None),
        ("@define f(a) = F a\nf(b, c)", "f(b, c)", "takes one argument, not 2", None),
        ("@define f(a) = F a\nf(x + 1)", "x + 1", "a number, but a Boolean", None),
        ("@var n: int\n@define f(a) = F n\nf(b)", "f(b)", "In the definition of `f`", None),
        ("@var n: int\n@define f = F n\nG f\nX f", "n", "a number, but a Boolean", None),
        ("@var at[1..2]\nF at[3]", "3", "no index of `at`, which is one of 1..2", None),
        ("@var at[1..2]\nF at", "at", "needs an index", None),
        ("@var n: 1..2\nF at[n]", "n", "must be a constant", None),
        ("forall r in Robots: p[r]", "Robots", "not declared, but a set is needed", None),
        ("F[0..DUE] a", "DUE", "`@const`", None),
        ("@const K = 1\nF[2..K] a", "K", "smaller bound", None),
        ("x / (2 - 2) > 1", "x / (2 - 2)", "divides by zero", None),
        ("G(if a then b else c)", "if a then b else c", "(c -> a) & (!c -> b)", None),
        ("G !crash(r1)", "crash(r1)", "square brackets", "G !crash[r1]"),
        ("G(speed^2 < 100)", "^", "not a power", None),
        ("init(a) := TRUE", ":=", "no assignment", None),
        ("G(x not in {1, 2})", "not", "`!(x in {a, b})`", None),
        ("G(x % 2 = 0)", "%", "no remainder", None),
        ("G(x in [1, 3])", "in", "a set as `{1, 3}`", None),
        ("G(x = if a then 1)", ")", "`if condition then a else b`", None),
        ("@var a, b\nG(a = X b)", "X", "write `<->`", None),
        ("@var b: {true, false}", "{true, false}", "`bool`", None),
        ("x = prev(x) + 1", "prev(x)", "at the first step", None),
        ("@input a, n: int\nF a", "a", "declare it apart", None),
        ("x > 1e9999", "1e9999", "too long", None),
    ],
)
def test_an_error_names_its_place_the_types_and_the_fix(text, place, says, fixed):
    check_error(parse(text), place, says, fixed)


@pytest.mark.parametrize("text", ["G(low-battery -> beep)", "G(low-battery > 3)"])
def test_a_hyphen_between_new_names_is_no_subtraction(text):
    [notice] = parse(text).notices
    fixed = [apply_edits(text, fix.edits) for fix in notice.fixes]
    assert fixed == [text.replace("w-b", "w_b"), text.replace("low-battery", '"low-battery"')]


def test_the_fix_declares_every_value_that_the_file_compares_with():
    text = "A: G(v > 0 -> gear = drive)\nB: F gear != park\nC: F gear in {park, back}\n"
    [fix] = parse(text).notices[0].fixes
    assert apply_edits(text, fix.edits) == f"@var gear: {{drive, park, back}}\n{text}"


@pytest.mark.parametrize(
    ("text", "declared"),
    [
        ("G(req = grant)\nG(req -> busy)", "@var req, grant: bool"),
        ("G(a = park)\nG(a = cmd)\nF(cmd = drive)\nF x > 1", "@var a, cmd: {park, drive}"),
        ("G(x = y)\nF(x = 1)", "@var x, y: 0..1"),
        ("G(park = gear)\nF(drive = gear)", "@var gear: {park, drive}"),
        ("G(gear = park -> X gear = drive)\nG(a = !b)", "@var gear: {park, drive}"),
        ("G(at[1] = dock)\nF(at[2] = aisle)", "@var at[{1, 2}]: {dock, aisle}"),
        ("@const Rs = {a, b}\nforall r in Rs: G(at[r] = dock)", "@var at[Rs]: {dock, other}"),
        ("G(on = TRUE)\nF(on = 0)", None),
    ],
)
def test_the_declaring_fix_is_offered_only_where_it_leaves_no_complaint(text, declared):
    fixes = [fix for fix in parse(text).notices[0].fixes if fix.title.startswith("Declare")]
    results = [apply_edits(text, fix.edits) for fix in fixes]
    assert [result.partition("\n")[0] for result in results] == ([declared] if declared else [])
    assert [notice for result in results for notice in parse(result).notices] == []


def test_nested_choices_are_resolved_once_each():
    assert parse("@var x, y: int\nF x = " + "if c then " * 60 + "y" + " else 0" * 60).valid


def test_a_broken_declaration_leaves_its_users_out_without_more_errors():
    document = parse("@var gear: {park, \nA: F gear = park\nB: F b")
    assert len(document.notices) == 1
    assert [conjunct.label for conjunct in document.conjuncts] == ["B"]


@pytest.mark.parametrize(
    "text",
    [
        "forall a, b, c in 1..1000: p[a, b, c]",
        "forall a in 1..1000: forall b in 1..1000: exists c in 1..1000: p",
        "forall a in 1..100000000000000000000000: p",
        "@define f0(a) = a & a\n"
        + "".join(f"@define f{n + 1}(a) = f{n}(f{n}(a))\n" for n in range(30))
        + "f30(p)",
        "forall a in 1..100000: p[a]\n" * 20,
        "forall i in 1..2000: forall j in 1..i: a[i, j]",
        "@define all(n) = forall i, j in 1..n: a[i, j]\nall(2) & all(2000)",
    ],
    ids=["names", "nested", "range", "definitions", "file", "dependent", "parameter"],
)
def test_what_would_explode_is_refused_before_it_is_built(monkeypatch, text):
    monkeypatch.setattr(statements, "resolve", lambda *_: pytest.fail("it was built"))
    assert [notice.code for notice in parse(text).notices] == ["limit"]


@pytest.mark.parametrize(
    "text",
    [
        "forall i in 1..100: forall j in 1..(i - 51) * (i - 51): p[i, j]",
        "@var x[1..1000, 1..1000]",
        "@const K0 = 10\n" + "".join(f"@const K{n + 1} = K{n} * K{n}\n" for n in range(40)),
        "@const K = 20000\nX[K] a",
    ],
    ids=["dependent", "variables", "digits", "bound"],
)
def test_other_growth_is_stopped_at_a_limit(monkeypatch, text):
    monkeypatch.setattr(limits, "MAX_UNFOLDED", 500)
    assert [notice.code for notice in parse(text).notices] == ["limit"]
