import pytest

from ltlf_ls.analysis.dead_ends.effort import results


@pytest.fixture(autouse=True)
def _nothing_remembered():
    """Some tests change the tuning, which the remembered results do not know of."""
    results.cache_clear()
    yield
    results.cache_clear()
