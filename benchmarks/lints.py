"""`ltlf check --lint` on large consistent files, as a whole process."""

import json
from collections.abc import Iterator
from pathlib import Path

from benchmarks.generators import declare_model, generate, simple
from benchmarks.process import run
from benchmarks.tools import LTLF

_LIMIT = 60


def rows(scratch: Path, quick: bool, corpus: Path | None) -> Iterator[tuple[str, str]]:
    def figure(path: Path) -> str:
        command = [*LTLF, str(path), "--lint", "--format", "json", "--timeout", str(_LIMIT)]
        ending = run(command, 2 * _LIMIT)
        codes = [problem["code"] for problem in json.loads(ending.lines[0][1])["problems"]]
        unfinished = ", unfinished" * ("lint-unfinished" in codes)
        return f"{ending.seconds:.2f} s{unfinished}; {codes.count('redundant'):,} redundant"

    count = 100 if quick else 1000
    pairs = "".join(f"G(r{n} -> F[0..3] g{n})\nF r{n}\n" for n in range(count // 2))
    files = [
        (f"{count // 2} pairs of `G(r -> F[0..3] g)` and `F r`", "pairs.ltlf", pairs),
        (f"a chain of {count:,} simple conjuncts", "simple.ltlf", simple(count)),
        ("a mined model of 1,000 conjuncts", "mined.ltlf", generate()["mined-3"]),
        ("`.decl`, 1,000 constraints over 40 activities", "a.decl", declare_model(0, 40, count)),
    ]
    for title, name, text in files[:2] if quick else files:
        (scratch / name).write_text(text)
        yield f"Lints of {title}", figure(scratch / name)
    for path in sorted(corpus.glob("declare-[0-9]*.ltlf")) if corpus and not quick else ():
        yield f"Lints of the corpus file `{path.stem}`", figure(path)
