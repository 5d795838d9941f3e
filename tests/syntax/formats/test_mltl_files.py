"""MLTL files from public repositories."""

import csv

import pytest

import ltlf_ls
from tests.material import material

FOLDER = material("more-files")
ROWS = csv.DictReader((FOLDER / "expected.tsv").read_text("utf-8").splitlines(), delimiter="\t")


@pytest.mark.parametrize(
    ("name", "verdict"), [(r["file"], r["verdict"]) for r in ROWS if r["file"].endswith(".mltl")]
)
def test_the_verdict_is_the_known_one(name, verdict):
    result = ltlf_ls.check_file(FOLDER / name)
    assert result.verdict == verdict
