import pytest

from ltlf_ls.logic.evaluate import satisfies
from ltlf_ls.syntax.document import parse
from ltlf_ls.syntax.files import dialect_of, read_source
from ltlf_ls.syntax.model import apply_edits
from tests.material import material
from tests.syntax.texts import meaning, read

GEARS = "Parked: G(gear = park)\nLeaves: F(drive = gear) | gear = back"
FAULT = "F(fault = 1)"


@pytest.mark.parametrize(
    ("text", "code", "says", "fixed"),
    [
        (FAULT, "equals", "`<->`", [f"@var fault: 0..1\n{FAULT}", "F(fault <-> 1)"]),
        ("F on = TRUE", "equals", "`<->`", ["@var on: bool\nF on = TRUE", "F on <-> TRUE"]),
        ("X a = (b | c)", "equals", "`<->`", ["X a <-> (b | c)"]),
        ("LAST V p", "foreign-word", "FRET", ["last V p", '"LAST" V p']),
        ("G(FTP -> p)", "foreign-word", "first step", ["G((Z false) -> p)", 'G("FTP" -> p)']),
        ("F(ff)", "foreign-word", "pylogics", ["F(false)", 'F("ff")']),
        ("X tt", "foreign-word", "means true", ["X true", 'X "tt"']),
        ("□a̅", "foreign-word", "the bar means not", ["□!a", '□"a̅"']),
        ("□a\u0304", "foreign-word", "the bar means not", ["□!a", '□"a\u0304"']),
        ("a ∪ b", "foreign-word", "Until is the letter", ["a | b", "a  U  b"]),
        ("a -> not\nb", "foreign-word", "not as `!`", ["a -> !\nb", 'a -> "not"\nb']),
        ("LTLSPEC\nG a", "foreign-word", "SMV", ["\nG a"]),
        ("on: boolean;", "foreign-word", "not as a declaration", ["@var on: bool;"]),
        ("#define p (x > 3)\n[] p", "foreign-word", "Spin", ["@define p = (x > 3)\n[] p"]),
        ("p := a | b\nG p", "foreign-word", "as in SMV", ["@define p = a | b\nG p"]),
        ('"[](a -> <>b)"', "foreign-word", "looks like a formula", ["[](a -> <>b)"]),
        ("H(a -> b)", "past-at-start", "first step", ["F(last & H(a -> b))", "G(H(a -> b))"]),
        ("a & O b", "past-at-start", "`O`", ["F(last & (a & O b))", "G(a & O b)"]),
        ("F a & O b", "past-at-start", "`O`", ["F a & F(last & O b)", "F a & G(O b)"]),
        ("A: F a & !O b", "past-at-start", "`O`", ["A: F a & F(last & !O b)", "A: F a & G(!O b)"]),
        ("A: !(a S b)", "past-at-start", "`S`", ["A: F(last & !(a S b))", "A: G(!(a S b))"]),
        (
            "@define p = H a\np",
            "past-at-start",
            "`H` in `p`",
            ["@define p = H a\nF(last & p)", "@define p = H a\nG(p)"],
        ),
        (
            "G(X x = x + 1)",
            "step-comparison",
            "same step",
            ["G(X x = prev(x + 1, x + 1))", "G(X (x = x + 1))"],
        ),
        ("G(Y(x) < y)", "step-comparison", "`prev`", ["G(prev(x, x) < y)", "G(Y((x) < y))"]),
        ("forall r in 1..2: G r.busy", "unused-name", "never used", []),
        ("F !at[r] & forall r in {a, b}: G at[r]", "unbound-index", "`r`", []),
        ("G(x => 0)", "foreign-word", "implying false", ["G(x >= 0)"]),
        ("@var x: 0..3\nG(x = 0 | 1)", "foreign-word", "read as true", []),
        ("@input a\n  b\nF a", "foreign-word", "a requirement", ["@input a,\n  b\nF a"]),
        ("□r̅e̅q̅", "foreign-word", "the bar means not", ["□!req", '□"r̅e̅q̅"']),
        ('"f = 1" U "f = 0"', "quoted-comparison", "`f`", ["@var f: 0..1\nf = 1 U f = 0"]),
        ('"x = y" U "x > 3"', "quoted-comparison", "`x`", ["x = y U x > 3"]),
        ('"x > 8" U "x < T"', "quoted-comparison", "`x`", []),
        ("a -> b <-> c", "ambiguous-chain", "SMV", ["(a -> b) <-> c", "a -> (b <-> c)"]),
        ("a <-> b -> c", "ambiguous-chain", "SMV", ["a <-> (b -> c)", "(a <-> b) -> c"]),
        ("a | b xor c", "ambiguous-chain", "FRET", ["a | (b xor c)", "(a | b) xor c"]),
        ("[] a U b", "ambiguous-chain", "Spin", ["([] a) U b", "[] (a U b)"]),
        ('G "t > 80"\nF !"t<9"', "quoted-comparison", "`t`", ["G t > 80\nF !(t<9)"]),
        ('G "t > 80"\nF t < 9', "quoted-comparison", "`t`", ["G t > 80\nF t < 9"]),
        (
            "F 'm = a' & F 'm = b'",
            "quoted-comparison",
            "`m`",
            ["@var m: {a, b}\nF m = a & F m = b"],
        ),
        ('F "oil level > 8 l" & F "oil level < 2 l"', "quoted-comparison", "`oil level`", []),
    ],
)
def test_a_likely_misread_is_warned_of_and_each_fix_settles_it(text, code, says, fixed):
    [notice] = parse(text).notices
    assert (notice.severity, notice.code) == ("warning", code)
    assert says in notice.message
    assert [apply_edits(text, fix.edits) for fix in notice.fixes] == fixed
    for settled in fixed:
        assert code not in [notice.code for notice in parse(settled).notices]
        assert parse(settled).valid


def test_the_fix_for_equals_declares_every_value():
    notices = parse(GEARS).notices
    assert [notice.code for notice in notices] == ["equals"] * 3
    declared = apply_edits(GEARS, notices[0].fixes[0].edits)
    assert declared == f"@var gear: {{park, drive, back}}\n{GEARS}"
    assert parse(declared).notices == []


@pytest.mark.parametrize("text", ["F[1..2] a", "○ a", "F end"])
def test_in_a_file_in_the_style_of_spot_or_lydia(text):
    assert parse(text).notices == []
    assert "warning" in [notice.severity for notice in parse(f"X[!] z\n{text}").notices]


@pytest.mark.parametrize("text", [FAULT, "LAST V p", "H a", "a -> b <-> c", "□a̅"])
def test_naming_a_dialect_keeps_the_meaning_and_ends_the_warning(text):
    named = parse(text, dialect="default")
    assert (named.notices, meaning(named)) == ([], meaning(parse(text)))


@pytest.mark.parametrize(
    "text",
    [
        "G(ship -> O pay)",
        "Response(a, O b)",
        "G(start -> F end) & F next",
        "G(ff -> a) & G(!ff -> b) & F ff & F !(ff)",
        'F "x > 3" & F "y > 3" & G("x > 3" -> "a -> b")',
        '"LAST" V "tt"',
        "a xor b | c",
        "G a U b",
        "@var n: int\nG(X n = prev(n, 0) + 1) & X(n) = 3 & X(n = n)",
        'G "go to <home>" & F "go to <work>"',
        "#define the requirements below\nG never",
        "ready := F ready",
        "# define the modes here\nkāja & pēda\u0304",
        "@input LAST\nF LAST",
    ],
)
def test_what_is_plainly_meant_gets_no_warning(text):
    assert parse(text).notices == []


@pytest.mark.parametrize(
    ("text", "default"),
    [
        ("□a̅∧◇a", "G !a & F a"),
        ('Ga\u0304 ∩ (b ∪ Ⓧ"c d"̅)', 'G !a & (b | X !"c d")'),
        (
            "F[1..!] a & G[1:$] b & F[1,2!] c & G[..2] d",
            "F[1..] a & G[1..] b & F[1..2] c & G[0..2] d",
        ),
        ("r̅e̅q̅", "!req"),
        ("G[1..2!] a", "G[1..2] a & X[2] true"),
    ],
)
def test_what_spot_writes(text, default):
    assert read(text, "spot") is read(default)


@pytest.mark.parametrize(
    ("text", "dialect", "steps", "holds"),
    [
        ("a U[2,3] b", "mltl", ["", "", "a", "b"], True),
        ("a U[2,3] b", "default", ["", "", "a", "b"], False),
        ("a R[1,2] b", "mltl", ["a", "", "b"], False),
        ("F[2] a", "mltl", ["", "a"], True),
        ("a -> b -> c", "mltl", [""], False),
        ("a0U[1,M]a1", "mltl", ["", ["a0"], ["a0"], ["a1"]], True),
        ("YOa & (tt >> at-1)", "ppltl", ["a", ["at-1"]], True),
        ("aSb", "ppltl", ["b", "a"], True),
        ("H a", "ppltl", ["a", ""], False),
        ("b & Y(a & Start)", "ppltl", ["a", "b"], True),
        ("a P b", "ppltl", ["", "ab", "b"], True),
    ],
)
def test_mltl_and_pure_past(text, dialect, steps, holds):
    assert satisfies(tuple(map(frozenset, steps)), [read(text, dialect)]) == holds


@pytest.mark.parametrize("folder", ["real-files", pytest.param("corpus", marks=pytest.mark.corpus)])
def test_public_files_get_none_of_these_warnings(folder):
    for path in material(folder).glob("*.ltl*"):
        notices = parse(read_source(path).text, dialect=dialect_of(path)).notices
        noise = [n for n in notices if n.severity == "warning" and n.code != "glued-atom"]
        noise = [notice for notice in noise if "This chain" not in notice.message]
        assert (path.name, noise) == (path.name, [])
