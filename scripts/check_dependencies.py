"""Fail if a folder includes a header of a folder that it may not use (docs/architecture.md)."""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

PUBLIC_HEADER = "onus"  # <onus/plugin.h>

MODEL = {"base", "model"}
WIRE = {*MODEL, "proto", "wire"}

MAY_USE = {
    "base": set(),
    "model": {"base"},
    "wire": WIRE,
    "games": MODEL,
    "transforms": {*MODEL, "games"},
    "shapley": {*MODEL, "games"},
    "viz": {*MODEL, "games"},
    "plugin": {*WIRE, "games", "transforms", "shapley", "viz", PUBLIC_HEADER},
    "frontends": WIRE,
    "host": {*WIRE, "frontends", PUBLIC_HEADER},
}

OURS = {*MAY_USE, "proto", "tests", "bench", "python", "..", PUBLIC_HEADER}


def violations(root: Path) -> Iterator[str]:
    for folder, allowed in MAY_USE.items():
        for path in sorted((root / folder).rglob("*.[ch]")):
            for number, line in enumerate(path.read_text().splitlines(), 1):
                include = re.match(r'\s*#\s*include\s*["<]([^/">]+)/', line)
                if include and include[1] in OURS - allowed - {folder}:
                    yield f"{path.relative_to(root)}:{number}: {folder}/ may not use {include[1]}/"


if __name__ == "__main__":
    sys.exit("\n".join(violations(Path(__file__).resolve().parent.parent)) or None)
