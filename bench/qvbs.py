#!/usr/bin/env python3
"""Checks Onus against the published results of the Quantitative Verification Benchmark Set.

Every result in scope is asked of the JANI file, and of the PRISM source if there is one. The two
must also give each actor the same responsibility. Exits with 1 if anything is contradicted.
"""

import argparse
import json
import math
import re
import subprocess
import sys
import time
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

MODEL_TYPES = ("dtmc", "ctmc", "mdp")
OUT_OF_SCOPE = re.compile("steady-state|time-bounded|time-instant")
PRISM_SUFFIXES = (".prism", ".pm", ".nm", ".sm")
# Published numbers that are not fractions come from value iteration.
EXACT_TOLERANCE, INEXACT_TOLERANCE = 1e-12, 1e-5
LIMIT_REACHED = 3

Json = dict[str, Any]


@dataclass
class Case:
    name: str
    published: Json
    arguments: dict[str, list[str]]  # By language.


def constants_of(instance: Json) -> str:
    def spell(value: object) -> str:
        return re.sub(r"\.0$", "", json.dumps(value))

    return ",".join(f"{it['name']}={spell(it['value'])}" for it in instance.get("values", []))


def files_of(folder: Path, entry: Json) -> dict[str, list[str]]:
    files = {"JANI": [folder / entry["file"]]}
    original = entry.get("original-file", [])
    if isinstance(original, list) and original and original[0].endswith(PRISM_SUFFIXES):
        files["PRISM"] = [folder / name for name in original]
    return {language: list(map(str, paths)) for language, paths in files.items()}


def find_cases(root: Path, most_states: int) -> Iterator[Case]:
    for path in sorted(root.rglob("index.json")):
        # Some fractions have thousands of digits.
        family = json.loads(path.read_text("utf-8-sig"), parse_int=float)
        if not isinstance(family, dict) or family.get("type") not in MODEL_TYPES:
            continue
        kinds = {it["name"]: it["type"] for it in family["properties"]}
        for entry in family["files"]:
            for instance in entry.get("open-parameter-values", []):
                sizes = [it["number"] for it in instance.get("states", [])]
                if not any(isinstance(size, float) and size <= most_states for size in sizes):
                    continue
                constants = constants_of(instance)
                for result in instance.get("results", []):
                    if OUT_OF_SCOPE.search(kinds[result["property"]]):
                        continue
                    options = ["--property", result["property"]]
                    options += ["--const", constants] if constants else []
                    files = files_of(path.parent, entry)
                    yield Case(
                        f"{Path(entry['file']).stem} {constants} {result['property']}",
                        result,
                        {language: paths + options for language, paths in files.items()},
                    )


def ask(program: Path, arguments: list[str], seconds: float) -> Json:
    """Onus's answer, or one with just an "outcome"."""
    if not Path(arguments[0]).exists():
        return {"outcome": "file missing"}
    command = [str(program), "analyze", *arguments, "--format", "json", f"--time-limit={seconds}"]
    start = time.perf_counter()
    try:
        run = subprocess.run(
            command, capture_output=True, text=True, check=False, timeout=2 * seconds + 10
        )
    except subprocess.TimeoutExpired:
        return {"outcome": "FAILED", "message": "it ignored its time limit"}
    if run.returncode != 0:
        outcome = "limit reached" if run.returncode == LIMIT_REACHED else "FAILED"
        return {"outcome": outcome, "message": f"status {run.returncode}: {run.stderr[-400:]}"}
    answer = json.loads(run.stdout)
    kept = {key: answer.get(key) for key in ("holds", "property_value", "actors")}
    return {**kept, "seconds": round(time.perf_counter() - start, 2)}


def judge(answer: Json, published: Json) -> str:
    if "outcome" in answer:
        return str(answer["outcome"])
    value, ours = published["value"], answer["property_value"]
    if isinstance(value, bool):
        if answer["holds"] is None:
            return "limit reached"
        return "confirmed" if answer["holds"] == value else "CONTRADICTED"
    if ours is None:
        return "limit reached"
    if isinstance(value, str):
        return "confirmed" if ours.get("infinite") else "CONTRADICTED"
    if not isinstance(value, dict):
        value = {"approx": value}
    low, high = (value[end if end in value else "approx"] for end in ("lower", "upper"))
    tolerance = EXACT_TOLERANCE if "exact" in published.get("note", "") else INEXACT_TOLERANCE
    our_low, our_high = (ours.get(end, math.inf) for end in ("low", "high"))
    if our_high is None:
        our_high = math.inf
    if our_low > high * (1 + tolerance) or our_high < low * (1 - tolerance):
        return "CONTRADICTED"
    return "confirmed" if our_high - our_low <= INEXACT_TOLERANCE * high else "wide bracket"


def compare(one: Json, other: Json) -> str:
    """Whether each actor's brackets overlap. One that a model lacks has the value 0."""

    def brackets(answer: Json) -> dict[str, tuple[float, float]]:
        return {
            it["name"]: (it.get("low", it["value"]), it.get("high", it["value"]))
            for it in answer["actors"]
        }

    left, right = brackets(one), brackets(other)
    for name in left.keys() | right.keys():
        lows, highs = zip(left.get(name, (0, 0)), right.get(name, (0, 0)), strict=True)
        if max(lows) > min(highs) * (1 + 1e-9):
            return "DIFFERENT"
    return "same"


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="a copy of QVBS, or some of its folders")
    parser.add_argument("--onus", type=Path, default=Path("build/bin/onus"))
    parser.add_argument("--max-states", type=int, default=300_000)
    parser.add_argument("--time-limit", type=float, default=60, help="seconds for each run")
    parser.add_argument("--only", default="", help="a pattern for 'model constants property'")
    parser.add_argument(
        "--record", type=Path, help="keeps the answers; those that confirm are not asked again"
    )
    return parser.parse_args()


def main() -> int:
    options = parse_options()
    recorded: dict[str, Json] = {}
    if options.record is not None and options.record.exists():
        recorded = dict(map(json.loads, options.record.read_text().splitlines()))
    counts: Counter[tuple[str, str]] = Counter()
    for case in find_cases(options.folder, options.max_states):
        if not re.search(options.only, case.name):
            continue
        answers = []
        for language, arguments in case.arguments.items():
            key = f"{case.name} ({language})"
            answer = recorded.get(key, {"outcome": "not asked"})
            if judge(answer, case.published) != "confirmed":
                answer = ask(options.onus, arguments, options.time_limit)
                if options.record is not None:
                    with options.record.open("a") as record:
                        print(json.dumps([key, answer]), file=record)
            outcome = judge(answer, case.published)
            counts[language, outcome] += 1
            answers += [answer] if answer.get("actors") else []
            if outcome != "confirmed":
                ours = answer.get("message", answer.get("property_value") or answer.get("holds"))
                print(f"{outcome}: {key}: {ours}", flush=True)
        if len(answers) > 1:
            outcome = compare(*answers)
            counts["responsibility in both languages", outcome] += 1
            if outcome != "same":
                print(f"{outcome}: {case.name}", flush=True)
    if not counts:
        sys.exit(f"{options.folder}: there is no index.json with a result in scope")
    for (what, outcome), count in sorted(counts.items()):
        print(f"{count:5}  {what}: {outcome}")
    return int(any(outcome.isupper() for _, outcome in counts))


if __name__ == "__main__":
    sys.exit(main())
