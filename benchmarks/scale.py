"""Large generated files: Declare models, and how the time grows with size."""

from collections.abc import Iterator
from pathlib import Path
from statistics import median

from benchmarks.generators import declare_model, generate, simple
from benchmarks.tools import Result, checked


def rows(scratch: Path) -> Iterator[tuple[str, str]]:
    def check(name: str, text: str, verdict: str = "consistent") -> Result:
        return checked(scratch / name, text, verdict, timed_first=True)

    texts = generate()
    mined = check("mined.ltlf", texts["mined-3"])
    yield "Mined model of 1,000 conjuncts, proved consistent", f"{mined.seconds:.2f} s"
    edited = check("edited.ltlf", texts["edited-3"], "inconsistent")
    yield "The same with a contradicting line, first conflict", f"{edited.first:.2f} s"
    models = [check("model.decl", declare_model(seed, 200, 1000)).seconds for seed in range(5)]
    yield (
        "`.decl`, 1,000 constraints over 200 activities, 5 models",
        f"median {median(models):.2f} s, slowest {max(models):.2f} s",
    )
    for title, separator, count in (
        ("1,000 and 10,000 simple conjuncts", "\n", 1000),
        ("a single line of 0.1 and 1 MB", " & ", 4100),
    ):
        small, large = (check("simple.ltlf", simple(n, separator)) for n in (count, 10 * count))
        yield f"Verdict on {title}", f"{small.seconds:.2f} s and {large.seconds:.2f} s"
