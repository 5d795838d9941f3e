"""The files to measure on, and what is known about their answers."""

import json
from pathlib import Path
from typing import Any, NamedTuple

from benchmarks.generators import generate
from ltlf_ls.syntax.document import parse
from ltlf_ls.syntax.writing.convert import convert


class Case(NamedTuple):
    name: str
    path: Path
    labelled: Path
    """The same conjuncts as `c1 := ...;` lines, in a folder where the peer may write."""
    expected: dict[str, Any]

    @property
    def family(self) -> str:
        return self.name.rpartition("-")[0] or self.name


def cases(corpus: Path | None, scratch: Path) -> list[Case]:
    """`FAMILY-N.ltlf` files, with `labelled/FAMILY-N.ltlfconj` and `expected.json` if present."""
    if corpus is None:
        corpus = scratch
        for name, text in generate().items():
            (corpus / f"{name}.ltlf").write_text(text)
    answers = corpus / "expected.json"
    expected = json.loads(answers.read_text()) if answers.exists() else {}
    found = []
    for path in sorted(corpus.glob("*.ltlf")):
        given = corpus / "labelled" / f"{path.stem}.ltlfconj"
        labelled = scratch / given.name
        if given.exists():
            labelled.write_bytes(given.read_bytes())
        else:
            labelled.write_text(convert(parse(path.read_text()), "mus2muc"))
        found.append(Case(path.stem, path, labelled, expected.get(path.stem, {})))
    return found
