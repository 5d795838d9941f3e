"""Random texts, sound and broken, and everything that a document says about one."""

from hypothesis import given, settings
from hypothesis import strategies as st

from ltlf_ls.syntax.document import parse
from ltlf_ls.syntax.formats.dialects import DIALECTS
from ltlf_ls.syntax.model import apply_edits

rngs = st.randoms(use_true_random=True)


def with_rngs(count):
    """Run a test with this many seeded `rng`s."""
    return lambda test: settings(max_examples=count)(given(rng=rngs)(test))


FRAGMENTS = {
    "ltlf": [
        *"ab(())&&|!;,:\"'{}[]#/*-.<>=@$XGFUVS1 ",
        *["\n"] * 8,
        *["\r\n", "\r", "  ", "\u200b", "é", "e\u0301", "😀", "“", "”", "⇒", "□", "\0", "\ud800"],
        *[" a ", " b\n", "G(a -> F b)\n", "X a\n", "a & b", " -> ", " U ", "Fa", "GFb", "last"],
        *["A:", "\nB := ", "\nA: a\n", "@off ", "@fixed ", "\n@off ", "/*", "*/", "//", " AND "],
        *["X[!] ", "[!]", "X [ ! ]", "F[1..2]", "[2]", "Response(a, b)", "Init", "Existence2("],
        *["-->", "<--", "==", "!=", "+", "%", "–", "Co-Existence", "Chain Response(", "F1", "true"],
        *["\n@dialect spot\n", "\n@dialect black\n", "@dialect ", "lydia", "(a\n", "\nb)"],
        *["\n@var a: {b, c}\n", "\n@input x: 0..3\n", "\n@const K = 2\n", "@scenario ", " x > 1"],
        *["\n@define f(a) = F a\n", "f(b)", "forall i in 1..K: ", " in ", "if ", " then 1 else "],
        *['\n@accept "r/*.csv"', "\n@reject 'x'", "@accept ", " --ongoing", " --blank hold"],
        *["a = b\n", "p[i]", "[0..K]", "prev(x, 0)", "x-1", "..", "K:", "'x < 2'", "H ", "ff", "a̅"],
    ],
    "decl": [
        *"ab[],|:# 2",
        *["\n"] * 5,
        *[
            "\r\n",
            "\r",
            "\u00a0",
            "é",
            "activity ",
            "bind ",
            "# @off ",
            "@off",
            "@fixed",
            "//",
            "(",
            ")",
            " | |",
            "A.x > 1",
        ],
        *["Response[a, b]", "\nInit[a] | |\n", "Existence", "Not Co-Existence[", "x: 1, 2"],
    ],
}


def soup(rng, language="ltlf", most=25):
    return "".join(rng.choices(FRAGMENTS[language], k=rng.randrange(most + 1)))


def _gap(rng):
    return rng.choice(["", " ", " ", " ", " ", "  ", "\t", " /* c */ "])


def formula_text(rng, dialect, size):
    """Any spelling, with parentheses and line breaks only here and there."""
    row = DIALECTS[dialect]
    binary_ops = {op for _, ops in row.levels for op in ops}
    binary = [word for word, op in row.spellings.items() if op in binary_ops]
    if size <= 0:
        text = rng.choice(["a", "b", "c", "true", '"x y"', "a_rather_long_name_of_an_atom"])
    elif rng.random() < 0.35:
        prefix = rng.choice(["!", "~", "X ", "WX ", "G ", "F ", "GF ", "XG ", "[]", "◇", "X[2] "])
        text = prefix + formula_text(rng, dialect, size - 1)
    elif rng.random() < 0.1:
        text = f"Response({formula_text(rng, dialect, size - 1)},{_gap(rng)}b)"
    else:
        word = rng.choice(binary + ["&"] * len(binary))
        word = f" {word} " if word.isalpha() or "/" in word else word
        left = rng.randrange(size)
        before, after = (rng.choice([_gap(rng)] * 9 + ["\n", " # c\n  "]) for _ in range(2))
        sides = [formula_text(rng, dialect, n) for n in (left, size - 1 - left)]
        text = f"{sides[0]}{before}{word}{after}{sides[1]}"
    return f"({_gap(rng)}{text})" if rng.random() < 0.3 else text


def specification(rng, dialect="default"):
    """Sound, with labels, marks, groups and comments."""

    def marks():
        return rng.choice(["", "", "", "", "@off ", "@fixed ", "@off @fixed ", "@off\n"])

    def conjunct(depth):
        if depth and rng.random() < 0.5:
            return f"{marks()}({conjunct(depth - 1)}{_gap(rng)}&{conjunct(depth - 1)})"
        return f"{marks()}({formula_text(rng, dialect, rng.randrange(3))})"

    text = ""
    for number in range(rng.randrange(1, 5)):
        formula = formula_text(rng, dialect, rng.randrange(8))
        label = f"L{number}{rng.choice([':', ' :='])}{_gap(rng)}"
        text += rng.choice([formula, formula, marks() + label + formula, conjunct(2)])
        text += rng.choice(["\n", "\n", ";", "; ", ";\r\n", " // c\n", "\n\n\n", "\n# c\n"])
    return text


def meaning(document):
    return [(c.label, c.formula, c.off, c.fixed) for c in document.conjuncts]


def read(text, dialect=None):
    """The one formula of a text that has no error."""
    document = parse(f"It: {text}", dialect=dialect)
    assert document.valid, document.notices
    [conjunct] = document.conjuncts
    return conjunct.formula


def check_error(document, place, says, fixed):
    """`fixed` is the text after the error's fix, if it has one."""
    [notice] = document.notices
    assert (notice.severity, notice.span.of(document.text)) == ("error", place)
    assert says in notice.message
    results = [apply_edits(document.text, fix.edits) for fix in notice.fixes]
    assert results == ([fixed] if fixed else [])
    assert all(parse(text, document.language).valid for text in results)


def everything(document):
    return {
        "text": document.text,
        "dialect": (document.dialect, document.dialect_named),
        "notices": document.notices,
        "statements": [(s.span, s.label, s.label_span, s.broken) for s in document.statements],
        "conjuncts": [(c, c.text, [*c.off_marks()]) for c in document.conjuncts],
        "marked": (document.disabled, document.fixed),
        "nodes": [
            (n.span, n.outer, n.operators) for c in document.conjuncts for n in c.tree.walk()
        ],
        "tokens": list(document.tokens()),
        "variables": (document.variables, dict(document.names), document.questions),
        "names": (dict(document.atoms), dict(document.labels), document.left_out),
        "lines": document.lines.starts,
    }
