import faulthandler
import os
import sys
from pathlib import Path

import pytest

import onus

SECONDS_PER_TEST = 120
TERMINAL = pytest.StashKey[int]()


def pytest_configure(config):
    config.stash[TERMINAL] = os.dup(sys.stderr.fileno())  # During a test it is captured.


@pytest.hookimpl(wrapper=True)
def pytest_runtest_protocol(item):
    """Ends the run with every thread's stack if a test hangs, even in C with the global lock."""
    faulthandler.dump_traceback_later(SECONDS_PER_TEST, exit=True, file=item.config.stash[TERMINAL])
    try:
        return (yield)
    finally:
        faulthandler.cancel_dump_traceback_later()


@pytest.fixture(scope="session")
def examples():
    return Path(__file__).parents[2] / "examples"


@pytest.fixture(scope="session")
def window(examples):
    return onus.convert(onus.build(examples / "window.prism"))


@pytest.fixture
def write(tmp_path):
    def write_model(text, name="model.prism"):
        (tmp_path / name).write_text(text)
        return tmp_path / name

    return write_model
