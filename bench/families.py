"""Write a scaling model as PRISM's explicit files, with a shortest counterexample.

    families.py FAMILY STATES ACTORS STEM

The bad states have the label "bad". A state's actor is its variable `actor` and its label a0, a1...
"""

import random
import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path


@dataclass
class Model:
    successors: list[list[int]]
    bad: set[int]
    actors: list[int]


def deal(states: int, actors: int, generator: random.Random) -> list[int]:
    """Each actor gets as many states, at random."""
    dealt = [state % actors for state in range(states)]
    generator.shuffle(dealt)
    return dealt


def linear(size: int, actors: int, _generator: random.Random) -> Model:
    """A counter that rises by 1, 2, 3 or 5, and must not hit `size` exactly."""
    rising = [[state + 1, state + 2, state + 3, state + 5] for state in range(size)]
    ends = [[state] for state in range(size, size + 5)]
    return Model(rising + ends, {size}, [state % actors for state in range(size + 5)])


def tangle(size: int, actors: int, generator: random.Random) -> Model:
    """A random graph of degree 6 in which every thousandth state is bad."""
    bad = set(generator.sample(range(1, size), max(size // 1000, 1)))
    successors = []
    for state in range(size):
        successors.append([state] if state in bad else sorted(generator.sample(range(size), 6)))
    return Model(successors, bad, deal(size, actors, generator))


def tree(size: int, actors: int, generator: random.Random) -> Model:
    """A complete binary tree with every tenth leaf bad."""
    first_leaf = size // 2
    inner = [list(range(2 * state + 1, min(2 * state + 3, size))) for state in range(first_leaf)]
    leaves = [[state] for state in range(first_leaf, size)]
    return Model(
        inner + leaves, set(range(first_leaf + 9, size, 10)), deal(size, actors, generator)
    )


FAMILIES: dict[str, Callable[[int, int, random.Random], Model]] = {
    "linear": linear,
    "random": tangle,
    "tree": tree,
}


def counterexample(model: Model) -> list[int]:
    came_from: dict[int, int | None] = {0: None}
    found = [0]
    for state in found:
        if state in model.bad:
            break
        for successor in model.successors[state]:
            if successor not in came_from:
                came_from[successor] = state
                found.append(successor)
    backwards = [state]
    while (previous := came_from[backwards[-1]]) is not None:
        backwards.append(previous)
    return backwards[::-1]


def write_transitions(stem: Path, successors: list[list[int]]) -> None:
    count = sum(len(row) for row in successors)
    with stem.with_suffix(".tra").open("w") as file:
        print(len(successors), count, count, file=file)
        for state, row in enumerate(successors):
            for choice, target in enumerate(row):
                file.write(f"{state} {choice} {target} 1 \n")


def write(stem: Path, model: Model) -> None:
    write_transitions(stem, model.successors)
    labels = ["init", "deadlock", "bad"] + [f"a{actor}" for actor in sorted(set(model.actors))]
    with stem.with_suffix(".sta").open("w") as values, stem.with_suffix(".lab").open("w") as marks:
        print("(s,actor)", file=values)
        print(*(f'{number}="{label}"' for number, label in enumerate(labels)), file=marks)
        for state, actor in enumerate(model.actors):
            special = " 0" if state == 0 else " 2" if state in model.bad else ""
            values.write(f"{state}:({state},{actor})\n")
            marks.write(f"{state}:{special} {labels.index('a0') + actor}\n")
    steps = (f"(s={state}, actor={model.actors[state]})\n" for state in counterexample(model))
    stem.with_suffix(".ce").write_text("".join(steps))


if __name__ == "__main__":
    if len(sys.argv) != 5 or sys.argv[1] not in FAMILIES:
        sys.exit(__doc__)
    generate = FAMILIES[sys.argv[1]]
    write(Path(sys.argv[4]), generate(int(sys.argv[2]), int(sys.argv[3]), random.Random(1)))
