"""Public FRET exports, from the file to their dead ends."""

import json

import pytest

import ltlf_ls
from tests.material import material

FOLDER = material("fret")
EXPECTED = json.loads((FOLDER / "expected.json").read_text("utf-8"))


@pytest.mark.parametrize("name", [name for name in EXPECTED if "dead_ends" in EXPECTED[name]])
def test_an_export_has_exactly_its_known_dead_ends(name):
    result = ltlf_ls.check_file(FOLDER / name)
    found = [sorted(result.conjuncts[i].label for i in end.conjuncts) for end in result.dead_ends]
    assert (result.component, sorted(found)) == (
        EXPECTED[name]["component"],
        EXPECTED[name]["dead_ends"],
    )
