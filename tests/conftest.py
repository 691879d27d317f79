import gc
import os

import pytest
from hypothesis import HealthCheck, settings

# Seeded, and free of the clock, so that every run tries the same inputs.
settings.register_profile(
    "seeded", derandomize=True, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")

# As the command does: the tests start hundreds of processes, and hold millions of objects.
os.environ.setdefault("OPENBLAS_THREAD_TIMEOUT", "10")
gc.set_threshold(200_000)

pytest.register_assert_rewrite("tests.support", "tests.book.sweeps")


def pytest_addoption(parser):
    parser.addoption(
        "--update-docs",
        action="store_true",
        help="rewrite the manual's generated parts and its commands' output, in place of comparing",
    )


def pytest_configure(config):
    os.environ["NR_PORT_UPDATE_DOCS"] = "yes" if config.getoption("--update-docs") else ""
