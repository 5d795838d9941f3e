"""Times `ltlf check` on each FRET export in a folder, as a whole process.

python -m benchmarks.fret FOLDER
"""

import json
import sys
from pathlib import Path

from benchmarks.process import run
from benchmarks.tables import table

_LIMIT = 60
_RUNS = 3


def rows(folder: Path) -> list[tuple[str, str]]:
    found = []
    for path in sorted(folder.glob("*.json")):
        if path.name != "expected.json":
            command = [sys.executable, "-m", "ltlf_ls", "check", "--format", "json", str(path)]
            best = min((run(command, _LIMIT) for _ in range(_RUNS)), key=lambda end: end.seconds)
            results = [json.loads(line) for _, line in best.lines]
            cores, dead_ends = (sum(len(r[key]) for r in results) for key in ("cores", "dead_ends"))
            figure = f"{best.seconds:.2f} s; conflicts: {cores}, dead ends: {dead_ends}"
            found.append((f"FRET export `{path.stem}`, whole process", figure))
    return found


if __name__ == "__main__":
    print(table(["Measure", "Result"], rows(Path(sys.argv[1]))))
