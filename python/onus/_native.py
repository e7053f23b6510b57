"""Calls of the plugin and of the bridge to the program's readers, through ctypes.

Both run on a thread of their own and without the global lock, so that Ctrl-C reaches the caller.
"""

import ctypes
import os
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any

from ._errors import Error, InputError, error_for

PACKAGE = Path(__file__).parent
ABI_MAJOR = 1

FilePath = str | os.PathLike[str]
Progress = Callable[[str, float | None], object]

_ProgressCallback = ctypes.CFUNCTYPE(None, ctypes.c_void_p, ctypes.c_char_p, ctypes.c_double)
_Emit = ctypes.CFUNCTYPE(None, ctypes.c_char_p, ctypes.c_void_p, ctypes.c_size_t)


# These three mirror onus/plugin.h.
class _Bytes(ctypes.Structure):
    _fields_ = (("data", ctypes.c_void_p), ("size", ctypes.c_size_t))


class _Callbacks(ctypes.Structure):
    _fields_ = (
        ("user", ctypes.c_void_p),
        ("progress", _ProgressCallback),
        ("cancelled", ctypes.c_void_p),
    )


class _Plugin(ctypes.Structure):
    _fields_ = (
        ("abi_major", ctypes.c_uint32),
        ("abi_minor", ctypes.c_uint32),
        ("version", ctypes.c_char_p),
        (
            "run",
            ctypes.CFUNCTYPE(
                ctypes.c_int32,
                ctypes.c_char_p,
                ctypes.c_size_t,
                ctypes.POINTER(_Callbacks),
                ctypes.POINTER(_Bytes),
            ),
        ),
        ("release", ctypes.CFUNCTYPE(None, ctypes.POINTER(_Bytes))),
    )


# This mirrors host/bridge/bridge.h.
class _BridgeCall(ctypes.Structure):
    _fields_ = (
        *((name, ctypes.c_char_p) for name in ("job", "path", "text", "name", "constants")),
        ("model", ctypes.c_char_p),
        ("model_size", ctypes.c_size_t),
        ("source_name", ctypes.c_char_p),
        ("source_text", ctypes.c_char_p),
        ("max_states", ctypes.c_uint32),
        ("stop", ctypes.c_void_p),
        ("emit", _Emit),
    )


@cache
def _library(name: str) -> ctypes.CDLL:
    return ctypes.CDLL(str(PACKAGE / "lib" / name))


def _plugin() -> _Plugin:
    plugin = _Plugin.in_dll(_library("libonus.so"), "onus_entry")
    if plugin.abi_major != ABI_MAJOR:
        raise Error(f"libonus.so has version {plugin.abi_major} of the interface, not {ABI_MAJOR}")
    return plugin


def version() -> str:
    """The release of the plugin."""
    return str(_plugin().version.decode())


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


def run_plugin(request: bytes, progress: Progress | None) -> bytes:
    """The packed Response to a packed Request."""
    plugin = _plugin()
    job = _Job()
    responses: list[bytes] = []

    def work() -> None:
        stopped = ctypes.cast(_library("libonus_bridge.so").onus_bridge_stopped, ctypes.c_void_p)
        callbacks = _Callbacks(user=ctypes.addressof(job.stop), cancelled=stopped)
        if progress is not None:
            callbacks.progress = _ProgressCallback(
                job.guarded(
                    lambda _, phase, share: progress(phase.decode(), None if share < 0 else share)
                )
            )
        response = _Bytes()
        status = plugin.run(request, len(request), callbacks, response)
        try:
            if status != 0 and response.size == 0:
                raise error_for(status, "")
            responses.append(ctypes.string_at(response.data, response.size))
        finally:
            plugin.release(response)

    job.run(work)
    return responses[0]


class Results(dict[str, list[bytes]]):
    """What the bridge has emitted, by key."""

    def texts(self, key: str) -> list[str]:
        return [value.decode() for value in self.get(key, [])]

    def text(self, key: str) -> str | None:
        return next(iter(self.texts(key)), None)


def _c_string(text: FilePath | None) -> bytes | None:
    if text is None:
        return None
    encoded = text.encode(errors="surrogateescape") if isinstance(text, str) else os.fsencode(text)
    if b"\0" in encoded:
        raise InputError(f"{text!r} has a NUL character")
    return encoded


def run_bridge(
    task: str, *, model: bytes = b"", max_states: int = 0, **texts: FilePath | None
) -> Results:
    """Does one of the jobs that bridge.h lists."""
    job = _Job()
    results = Results()

    def keep(key: bytes, address: int, size: int) -> None:
        results.setdefault(key.decode(), []).append(ctypes.string_at(address, size))

    def work() -> None:
        call = _BridgeCall(
            job=task.encode(),
            model=model,
            model_size=len(model),
            max_states=max_states,
            stop=ctypes.addressof(job.stop),
            emit=_Emit(job.guarded(keep)),
            **{name: _c_string(text) for name, text in texts.items()},
        )
        status = _library("libonus_bridge.so").onus_bridge_run(ctypes.byref(call))
        if status != 0:
            message = results.text("error") or ""
            for flag, keyword in (("--const", "constants"), ("--max-states", "max_states")):
                message = message.replace(flag, keyword)
            raise error_for(status, message)

    job.run(work)
    return results


@contextmanager
def memory_file(content: bytes = b"") -> Iterator[str]:
    """The path of a file that is only in memory."""
    with os.fdopen(os.memfd_create("onus"), "wb") as file:
        file.write(content)
        file.flush()
        yield f"/proc/self/fd/{file.fileno()}"
