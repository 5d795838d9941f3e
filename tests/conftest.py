import pytest
from hypothesis import HealthCheck, settings

# Seeded and untimed, so that a failure is the code's and can be repeated.
settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


def pytest_xdist_auto_num_workers(config):
    """One process for each core, but no extra one if the command names files or folders."""
    return 0 if config.args_source is pytest.Config.ArgsSource.ARGS else None
