import os
import sys

import pytest
from hypothesis import HealthCheck, settings

# Many containers set this, and then each process that a test starts compiles the server anew.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
sys.dont_write_bytecode = False

# Seeded and untimed, so that a failure is the code's and can be repeated.
settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.hookimpl(wrapper=True)
def pytest_xdist_auto_num_workers(config):
    """One more than the cores, since many tests wait. None if the command names files."""
    cores = yield
    return 0 if config.args_source is pytest.Config.ArgsSource.ARGS else cores + 1


def pytest_make_parametrize_id(val, argname):
    """Every process must give a test the same name, but bytes may hold a time, as gzip's do."""
    return argname if isinstance(val, bytes) else None
