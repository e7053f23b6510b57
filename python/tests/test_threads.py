"""Long analyses: other threads, Ctrl-C and limits."""

import os
import signal
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

import onus

ENDLESS = {"bad": "broken", "engine": "sample", "samples": 10**15}


@pytest.fixture
def interrupt_soon():
    """A background job inherits SIGINT as ignored, and Python then installs no handler."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    # The timer needs the global lock, so it fires only if the work has released that.
    timer = threading.Timer(0.1, os.kill, (os.getpid(), signal.SIGINT))
    yield timer.start
    timer.cancel()
    signal.signal(signal.SIGINT, before)


def test_ctrl_c_cancels_an_analysis(window, interrupt_soon):
    with pytest.raises(KeyboardInterrupt):
        interrupt_soon()
        onus.analyze(window, **ENDLESS)
    for thread in threading.enumerate():
        if thread.name == "onus":
            thread.join()
    assert onus.analyze(window, bad="broken").verdict == "avoidable"


def test_ctrl_c_cancels_loading(write, interrupt_soon):
    path = write("module M n : int; [] true -> (n'=n+1); endmodule")
    with pytest.raises(KeyboardInterrupt):
        interrupt_soon()
        onus.load(path)


def test_an_exception_in_progress_ends_the_analysis(window):
    def progress(phase, share):
        raise ZeroDivisionError(phase)

    with pytest.raises(ZeroDivisionError):
        onus.analyze(window, **ENDLESS, progress=progress)


def test_limits(window):
    assert onus.analyze(window, **ENDLESS, time_limit=0.2).samples < 10**15
    with pytest.raises(onus.LimitError, match="memory"):
        onus.analyze(window, bad="broken", memory_limit="1K")


def test_threads_share_a_model(window):
    with ThreadPoolExecutor(8) as pool:
        results = list(pool.map(lambda _: onus.analyze(window, bad="w=3"), range(32)))
    assert results == [onus.analyze(window, bad="broken")] * 32
