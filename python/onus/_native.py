"""Calls of the bridge to the program's readers, options and reports, through ctypes.

A call runs on a thread of its own and without the global lock, so that Ctrl-C reaches the caller.
"""

import ctypes
import os
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any

from ._errors import InputError, error_for

PACKAGE = Path(__file__).parent

FilePath = str | os.PathLike[str]
Progress = Callable[[str, float | None], object]

_Progress = ctypes.CFUNCTYPE(None, ctypes.c_void_p, ctypes.c_char_p, ctypes.c_double)
_Emit = ctypes.CFUNCTYPE(None, ctypes.c_char_p, ctypes.c_void_p, ctypes.c_size_t)


# The start of onus_plugin in onus/plugin.h.
class _Plugin(ctypes.Structure):
    _fields_ = (("abi", ctypes.c_uint32 * 2), ("version", ctypes.c_char_p))


# These two mirror host/bridge/bridge.h.
class _Item(ctypes.Structure):
    _fields_ = (("key", ctypes.c_char_p), ("bytes", ctypes.c_char_p), ("size", ctypes.c_size_t))


class _Call(ctypes.Structure):
    _fields_ = (
        ("job", ctypes.c_char_p),
        ("arguments", ctypes.POINTER(_Item)),
        ("argument_count", ctypes.c_size_t),
        ("plugin", ctypes.POINTER(_Plugin)),
        ("stop", ctypes.POINTER(ctypes.c_int32)),
        ("progress", _Progress),
        ("emit", _Emit),
    )


@cache
def _library(name: str) -> ctypes.CDLL:
    return ctypes.CDLL(str(PACKAGE / "lib" / name))


def _plugin() -> _Plugin:
    return _Plugin.in_dll(_library("libonus.so"), "onus_entry")


def version() -> str:
    """The release of the plugin."""
    return str(_plugin().version.decode())


class Items(list[tuple[str, bytes]]):
    """What the bridge has emitted, in order."""

    def data(self, key: str) -> bytes:
        return next(value for name, value in self if name == key)

    def texts(self, key: str) -> list[str]:
        return [value.decode(errors="replace") for name, value in self if name == key]

    def text(self, key: str) -> str:
        return next(iter(self.texts(key)), "")


class _Job:
    """One call into C, which polls `stop`."""

    def __init__(self) -> None:
        self.stop = ctypes.c_int32(0)
        self._failure: BaseException | None = None

    def guarded(self, function: Callable[..., object]) -> Callable[..., None]:
        """An exception cannot pass through C. It stops the job, and `run` raises it."""

        def call(*arguments: Any) -> None:
            try:
                function(*arguments)
            except BaseException as failure:  # noqa: BLE001
                self._failure = self._failure or failure
                self.stop.value = 1

        return call

    def run(self, work: Callable[[], object]) -> None:
        """`work` must hold on to all that C uses: a second Ctrl-C leaves it running on its own."""
        done = threading.Event()

        def work_and_report() -> None:
            self.guarded(work)()
            done.set()

        try:
            threading.Thread(target=work_and_report, name="onus").start()
            while not done.wait(0.05):  # A signal may be delivered to any thread.
                pass
        finally:
            self.stop.value = 1
            done.wait(1)
        if self._failure is not None:
            raise self._failure


def _item(key: str, value: FilePath | bytes) -> _Item:
    if not isinstance(value, bytes):
        text = os.fspath(value)
        if "\0" in text:
            raise InputError(f"{text!r} has a NUL character")
        value = text.encode(errors="surrogateescape")
    return _Item(key.encode(), value, len(value))


def run_bridge(
    task: str,
    items: Iterable[tuple[str, FilePath | bytes]] = (),
    progress: Progress | None = None,
    **named: FilePath | bytes,
) -> Items:
    """Does one of the jobs that bridge.h lists."""
    arguments = [_item(*each) for each in (*items, *named.items())]
    job = _Job()
    results = Items()

    def keep(key: bytes, address: int, size: int) -> None:
        results.append((key.decode(), ctypes.string_at(address, size)))

    def report(_: int, phase: bytes, share: float) -> None:
        if progress is not None:
            progress(phase.decode(), None if share < 0 else share)

    def work() -> None:
        call = _Call(
            task.encode(),
            (_Item * len(arguments))(*arguments),
            len(arguments),
            ctypes.pointer(_plugin()),
            ctypes.pointer(job.stop),
            _Progress(job.guarded(report)) if progress else _Progress(),
            _Emit(job.guarded(keep)),
        )
        status = _library("libonus_bridge.so").onus_bridge_run(ctypes.byref(call))
        if results.texts("unknown_option"):
            raise TypeError(error_for(status, results.text("error")))
        if status != 0:
            raise error_for(status, results.text("error"))

    job.run(work)
    return results


@contextmanager
def memory_file(content: bytes = b"") -> Iterator[str]:
    """The path of a file that is only in memory."""
    with os.fdopen(os.memfd_create("onus"), "wb") as file:
        file.write(content)
        file.flush()
        yield f"/proc/self/fd/{file.fileno()}"
