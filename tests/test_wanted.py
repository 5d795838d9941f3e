"""Small inputs with model-labelled answers, reasoned from the manual, through the real command."""

import json

import pytest

from tests.cli.command import reports
from tests.material import ROOT

CASES = json.loads((ROOT / "tests" / "wanted.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case['topic']}: {case['name']}")
def test_case(case, tmp_path):
    path = tmp_path / f"case.{case['extension']}"
    path.write_bytes(case["text"].encode())
    status, [answer] = reports("--all", *case.get("flags", []), path)
    problems, checks = answer["problems"], answer["checks"]
    dead_ends = sorted(answer["dead_ends"], key=lambda dead_end: dead_end["conjuncts"])
    sets = sorted(found["conjuncts"] for found in (*dead_ends, *answer["unrealizable"]))
    found = {
        "verdict": case["verdict"] and answer["verdict"],
        "cores": sorted(answer["cores"]),
        "status": status,
        "warns": any(problem["severity"] in ("warning", "error") for problem in problems),
        "problems": len(problems),
        "checks": [check["holds"] for check in checks],
        "check_cores": [sorted(check["cores"]) for check in checks],
        "dead_ends": [dead_end["conjuncts"] for dead_end in dead_ends],
        "steps": [dead_end["steps"] for dead_end in dead_ends],
        "search": answer["dead_end_search"],
        "realizable": answer["realizable"],
        "least_sets": [own for own in sets if not any(set(other) < set(own) for other in sets)],
        "reasons": sorted(lost["reason"] for lost in answer["unrealizable"]),
    }
    wanted = {field: case[field] for field in found if field in case}
    assert {field: found[field] for field in wanted} == wanted

    codes = {problem["code"] for problem in problems}
    assert codes.issuperset(case.get("codes", []))
    assert codes.isdisjoint(case.get("not_codes", []))
    if words := case.get("never_says"):
        assert not [problem for problem in problems if words in problem["message"]]
