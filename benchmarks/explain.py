"""Times `ltlf explain` against `ltlf check`, and `ltlf report`, each as a whole process.

python -m benchmarks.explain
"""

import sys
from pathlib import Path

from benchmarks.process import Ending, run
from benchmarks.tables import table

_ROOT = Path(__file__).parent.parent
_FILES = ("tests/specs/pump.ltlf", "tests/specs/warehouse.ltlf", "examples/warehouse.ltlf")
_LIMIT = 120
_RUNS = 3


def rows() -> list[tuple[str, str]]:
    found = []
    for name in _FILES:
        check, explain = (_fastest(command, _ROOT / name) for command in ("check", "explain"))
        why = next((seconds for seconds, line in explain.lines if line.startswith("  1. ")), None)
        if why is None or explain.status != check.status:
            raise SystemExit(f"{name} got no argument, or another verdict than its check")
        figure = (
            f"{explain.seconds:.2f} s, {explain.seconds / check.seconds:.1f}× its check;"
            f" first argument at {why:.2f} s; {len(explain.lines)} lines"
        )
        found.append((f"`ltlf explain {name}`", figure))
    return [*found, _report("tests/specs/battery.ltlf")]


def _report(name: str) -> tuple[str, str]:
    report = _fastest("report", _ROOT / name)
    page = "".join([line for _, line in report.lines])
    if report.status or "merely allowed" not in page or "not settled" in page:
        raise SystemExit(f"the report on {name} failed, or left something open")
    return f"`ltlf report {name}`", f"{report.seconds:.2f} s, all settled; {len(page) // 1000} kB"


def _fastest(command: str, path: Path) -> Ending:
    runs = (
        run([sys.executable, "-m", "ltlf_ls", command, str(path)], _LIMIT) for _ in range(_RUNS)
    )
    return min(runs, key=lambda ending: ending.seconds)


if __name__ == "__main__":
    print(table(["Measure", "Result"], rows()))
