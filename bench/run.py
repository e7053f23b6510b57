#!/usr/bin/env python3
"""Measure Onus, alone and against its peers, and print the tables in Markdown.

Tables whose peer or corpus is not given are left out. All programs run on the same two cores.
"""

import argparse
import os
import sys
import tempfile
from pathlib import Path

import checking
import tables
from tools import HERE, Tools

# Each table with the options that it needs.
TABLES = {
    "checking": (checking.against_one_check, ["storm_python", "corpus"]),
    "many-actors": (checking.many_actors, ["corpus"]),
    "languages": (checking.languages, ["corpus"]),
    "liveness": (checking.liveness, ["corpus"]),
    "backward": (tables.against_backward_responsibility, ["backward_responsibility"]),
    "svabresp": (tables.against_svabresp, ["svabresp"]),
    "storm": (tables.against_storm, ["storm_python", "corpus"]),
    "sampling": (tables.against_sampling, ["backward_responsibility", "storm_python", "corpus"]),
    "engines": (tables.engines, []),
    "threads": (tables.growth_with_threads, []),
    "states": (tables.growth_with_states, []),
    "actors": (tables.growth_with_actors, []),
    "hard": (tables.hard_models, ["corpus"]),
}


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--onus", type=Path, default=HERE.parent / "build/bin/onus")
    add("--backward-responsibility", type=Path, metavar="PATH", help="its bw-responsibility")
    add("--svabresp", type=Path, metavar="PATH", help="its svabresp-cli")
    add("--storm-python", type=Path, metavar="PATH", help="a Python that has stormpy 2")
    add("--corpus", type=Path, nargs="+", metavar="FOLDER", help="these have the models, anywhere")
    add("--scratch", type=Path, metavar="FOLDER", help="keeps the generated models (4 GB)")
    add("--quick", action="store_true", help="14 actors, smaller models and less patience")
    add("--only", nargs="+", choices=TABLES, default=list(TABLES), help="just these tables")
    return parser.parse_args()


def print_table(name: str, rows: tables.Table) -> None:
    heading = next(rows)
    print(f"\n### {name}\n\n| {' | '.join(heading)} |\n|{'---|' * len(heading)}", flush=True)
    for row in rows:
        print(f"| {' | '.join(row)} |", flush=True)


def main() -> None:
    options = parse_options()
    os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:2])
    with tempfile.TemporaryDirectory() as temporary:
        scratch = options.scratch or Path(temporary)
        scratch.mkdir(parents=True, exist_ok=True)
        peers = (options.backward_responsibility, options.svabresp, options.storm_python)
        plan = tables.Plan(
            Tools(options.onus, *peers, scratch), options.corpus or [], options.quick
        )
        for name in options.only:
            table, needs = TABLES[name]
            missing = [
                f"--{need.replace('_', '-')}" for need in needs if not getattr(options, need)
            ]
            if missing:
                print(f"\nThe table '{name}' needs {' and '.join(missing)}.", file=sys.stderr)
            else:
                print_table(name, table(plan))


if __name__ == "__main__":
    try:
        main()
    except (RuntimeError, OSError) as error:
        sys.exit(f"error: {error}")
