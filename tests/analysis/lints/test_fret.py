"""`--lint` on the public FRET exports."""

import pytest

from tests.cli.command import reports
from tests.material import material

pytestmark = pytest.mark.corpus
EXPORTS = sorted(path for path in material("fret").glob("*.json") if path.stem != "expected")


@pytest.mark.parametrize("path", EXPORTS, ids=lambda path: path.stem)
def test_each_component_gets_a_verdict(path):
    status, found = reports(path, "--lint", "--timeout", 10)
    assert status in (0, 1, 3)
    assert found and all(report["verdict"] for report in found)
