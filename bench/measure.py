"""Runs programs, and measures their time and peak memory."""

import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

Command = Sequence[str | Path]

LONG_RUN_SECONDS = 8  # A program that takes longer is run only once.


@dataclass
class Run:
    seconds: float
    megabytes: float
    finished: bool
    output: str
    values: dict[str, float] = field(default_factory=dict)


def run(command: Command, timeout: float = 3600) -> Run:
    """Raises if the program fails, but not if it has to be stopped."""
    # GNU time measures the memory, since a child's peak would start from that of this process.
    timed = ["time", "-f", "%M", "timeout", "--signal=KILL", "--foreground", str(timeout), *command]
    with tempfile.TemporaryFile("w+") as output:
        start = time.perf_counter()
        process = subprocess.run(
            timed, stdout=output, stderr=subprocess.PIPE, text=True, check=False
        )
        seconds = time.perf_counter() - start
        if process.returncode != 0 and seconds < timeout:
            raise RuntimeError(f"{' '.join(map(str, command))} failed:\n{process.stderr[-2000:]}")
        output.seek(0)
        megabytes = int(process.stderr.split()[-1]) * 1024 / 1e6
        return Run(seconds, megabytes, process.returncode == 0, output.read())


def alternate(contenders: Sequence[Callable[[], Run]], rounds: int) -> list[Run]:
    """Lets the contenders take turns, and returns each one's run with its median time."""
    runs: list[list[Run]] = [[] for _ in contenders]
    for _ in range(rounds):
        for contender, own in zip(contenders, runs, strict=True):
            if not own or (own[0].finished and own[0].seconds < LONG_RUN_SECONDS):
                own.append(contender())
    return [replace(own[0], seconds=statistics.median(r.seconds for r in own)) for own in runs]


def largest_difference(left: Run, right: Run) -> float:
    names = left.values.keys() | right.values.keys()
    return max(abs(left.values.get(name, 0) - right.values.get(name, 0)) for name in names)


def require_agreement(work: str, left: Run, right: Run, tolerance: float = 1e-7) -> None:
    if left.finished and right.finished and largest_difference(left, right) > tolerance:
        raise RuntimeError(f"{work}: the values differ:\n{left.values}\n{right.values}")
