import signal
import time
from types import SimpleNamespace

import pytest
from hypothesis import HealthCheck, settings

from nnf2trace.core.runtime import deadline

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    """Away from the checkout, so that subprocesses run the installed package and leave no files."""
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def put_forward(monkeypatch):
    """A function that brings every deadline so many seconds nearer."""
    ahead = [0]
    monkeypatch.setattr(deadline, "time", SimpleNamespace(monotonic=lambda: time.monotonic() + sum(ahead)))
    return ahead.append


def pytest_configure():
    # A shell's background job ignores Ctrl-C, and so would the commands that the tests interrupt.
    signal.signal(signal.SIGINT, signal.default_int_handler)
