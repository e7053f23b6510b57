"""The programs that the benchmark compares: how to call them and how to read their answers."""

import json
import re
import sys
from dataclasses import dataclass
from pathlib import Path

from measure import Command, Run, run

HERE = Path(__file__).resolve().parent
THREADS = "2"
SECONDS_PER_UNIT = {"ns": 1e-9, "µs": 1e-6, "ms": 1e-3, "s": 1.0}


def plain_name(name: str) -> str:
    """The tools name an actor `(s=2, b=true)`, `s=2,b=true`, `a3` or `actor=3`, in any order."""
    return ",".join(sorted(re.sub(r"[() ]", "", name).replace("actor=", "a").split(",")))


@dataclass
class Tools:
    onus_program: Path
    backward_responsibility: Path | None
    svabresp_program: Path | None
    storm_python: Path | None
    scratch: Path

    def family(self, name: str, states: int, actors: int) -> Path:
        stem = self.scratch / f"{name}-{states}-{actors}"
        if not stem.with_suffix(".ce").exists():
            run([sys.executable, "-B", HERE / "families.py", name, str(states), str(actors), stem])
        return stem

    def onus(self, arguments: Command, *, whole: bool, timeout: float = 3600) -> Run:
        threads = [] if "--threads" in arguments else ["--threads", THREADS]
        options = [*threads, "--format", "json", "--stats"]
        result = run([self.onus_program, "analyze", *arguments, *options], timeout)
        if result.finished:
            answer = json.loads(result.output)
            result.values = {plain_name(a["name"]): a["value"] for a in answer["actors"]}
            result.seconds = result.seconds if whole else answer["seconds"]["compute"]
        return result

    def onus_on_family(self, stem: Path, *options: str, whole: bool, timeout: float = 3600) -> Run:
        question = ["--bad", "bad", "--actors", "vars:actor", "--counterexample", f"{stem}.ce"]
        return self.onus([f"{stem}.tra", *question, *options], whole=whole, timeout=timeout)

    def backward(self, stem: Path, options: Command, *, whole: bool, timeout: float = 3600) -> Run:
        assert self.backward_responsibility
        files = ["-s", f"{stem}.sta", "-t", f"{stem}.tra", "-l", f"{stem}.lab", "-c", f"{stem}.ce"]
        result = run([self.backward_responsibility, *files, *options, "-j", THREADS], timeout)
        rows = re.findall(r"^\(\d+\): (\(.*\)): (\S+)$", result.output, re.MULTILINE)
        result.values = {plain_name(name): float(value) for name, value in rows}
        if not whole:
            phases = re.findall(
                r"^(?:Found|Computed) .* in ([\d.]+)(\w+)\.", result.output, re.MULTILINE
            )
            result.seconds = sum(float(time) * SECONDS_PER_UNIT[unit] for time, unit in phases)
        return result

    def svabresp(self, arguments: Command, timeout: float) -> Run:
        assert self.svabresp_program
        result = run([self.svabresp_program, *arguments, "-o", "parsable"], timeout)
        rows = re.findall(r"^(\(.*\)):(\S+)$", result.output, re.MULTILINE)
        result.values = {plain_name(name): float(value) for name, value in rows}
        return result

    def storm(self, arguments: Command) -> Run:
        assert self.storm_python
        return run([self.storm_python, "-B", HERE / "storm.py", *arguments])
