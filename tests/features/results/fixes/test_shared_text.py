"""Random rules with definitions and quantifiers: what they mean, and what an edit does to them."""

from random import Random

from ltlf_ls.logic.formula import Op, make
from ltlf_ls.syntax.document import parse
from ltlf_ls.syntax.model import apply_edits
from tests.analysis.asking import analyses_of, possible

HEAD = "@var x: -1..2\n"
BODIES = ["G({a} -> F[0..1] {b})", "G({a} -> X {b})", "G({a} -> {b} & x > 0)", "({a} U {b})"]
FACTS = ["p[{i}]", "!p[{i}]", "x < {i}", "x >= {i}"]


def specification(rng):
    """The text, and the same written out by plain substitution."""
    body = rng.choice(BODIES)
    short, long = [f"@define rule(a, b) = {body.format(a='a', b='b')}"], []
    for number in range(rng.randint(3, 4)):
        a, b = rng.sample(FACTS, 2)
        if number < 2:
            call, written = f"rule({a}, {b})", body.format(a=f"({a})", b=f"({b})")
        else:
            call = written = f"{rng.choice('FG')}({a} & {b})"
        word, joint, cases = rng.choice([("forall", " & ", "12"), ("exists", " | ", "12")])
        short.append(f"L{number}: {word} i in 1..2: {call.format(i='i')}")
        long.append(f"L{number}: " + joint.join(f"({written.format(i=i)})" for i in cases))
    return [parse(HEAD + "\n".join(lines)) for lines in (short, long)]


def formulas(document):
    assert document.valid, document.notices
    return [conjunct.formula for conjunct in document.conjuncts]


def test_definitions_and_quantifiers_mean_what_substitution_gives():
    rng = Random(0)
    for _ in range(100):
        short, long = specification(rng)
        assert formulas(short) == formulas(long)


def test_each_edit_weakens_every_use_and_does_what_it_says():
    rng, in_definition, edits = Random(1), 0, 0
    for _ in range(12):
        document, _ = specification(rng)
        old = formulas(document)
        if possible(old):
            continue
        for core, analysis in analyses_of(document, explain=False).of.items():
            for suggestion in analysis.suggestions:
                new = formulas(parse(apply_edits(document.text, suggestion.edits)))
                for before, after in zip(old, new, strict=True):
                    assert before is after or not possible([before, make(Op.NOT, after)])
                assert possible([new[member] for member in core])
                assert suggestion.consistent in (None, possible(new))
                edits += 1
                in_definition += suggestion.edits[0].span.start < document.text.index("L0")
    assert edits > 10 and in_definition
