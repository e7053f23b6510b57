"""The benchmark's tables. Each function yields its heading and then its rows."""

import json
import re
import shutil
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from families import FAMILIES
from measure import Run, alternate, largest_difference, require_agreement, run
from tools import HERE, Tools

Table = Iterator[list[str]]

COMPARISON = ["work", "peer", "Onus", "ratio"]


@dataclass
class Plan:
    tools: Tools
    corpus: list[Path]
    quick: bool

    @property
    def actors(self) -> int:
        return 14 if self.quick else 20

    @property
    def rounds(self) -> int:
        return 3 if self.quick else 5

    def find(self, name: str, beside: str = "") -> Path:
        """A file anywhere under the corpus, in the folder that also has the file `beside`."""
        paths = [path for folder in self.corpus for path in sorted(folder.rglob(name))]
        found = next((path for path in paths if (path.parent / beside).exists()), None)
        if found is None:
            raise RuntimeError(f"there is no {name} under {' or '.join(map(str, self.corpus))}")
        return found


def time_of(result: Run) -> str:
    return f"{result.seconds:.3g} s" if result.finished else f"over {result.seconds:.0f} s"


def compare(work: str, peer: Run, onus: Run) -> list[str]:
    factor = peer.seconds / onus.seconds
    ratio = f"{'' if peer.finished else 'over '}{factor:,.{0 if factor >= 100 else 1}f}×"
    return [work, time_of(peer), time_of(onus), ratio]


def against_backward_responsibility(plan: Plan) -> Table:
    yield COMPARISON
    tools = plan.tools
    for states, actors, whole in ((100_000, plan.actors, False), (500_000, 7, True)):
        for family in FAMILIES:
            stem = tools.family(family, states, actors)
            work = f"{family}, {states:,} states, {actors} actors; "
            work += "files to answer" if whole else "compute time"
            ours = partial(tools.onus_on_family, stem, whole=whole)
            # The peer takes far too long to read the large files, so it is stopped at some ratio.
            timeout = ours().seconds * (20 if plan.quick else 300) if whole else 3600
            theirs = partial(
                tools.backward, stem, ["-b", "bad", "-g"], whole=whole, timeout=timeout
            )
            peer, onus = alternate([theirs, ours], plan.rounds)
            require_agreement(work, peer, onus)
            yield compare(work, peer, onus)


def against_svabresp(plan: Plan) -> Table:
    yield [*COMPARISON, "peer's memory", "Onus's"]
    safety = (['P>=1 [G !"obj"]', "-a", "refinement"], ["--bad", "obj", "--actors", "states"])
    reaching = (['P>=1 [F "obj"]', "-a", "refinement"], ["--reach", "obj", "--actors", "states"])
    probable = (
        ['P=? [F "obj"]', "-g", "variables(sector)"],
        ["--reach", "obj", "--actors", "vars:sector", "--chance", "probability"],
    )
    cases = [(HERE / "convoy.prism", probable, 1e-5, 600)]  # The peer's probabilities are rough.
    if plan.corpus:
        cases += [
            (plan.find("station.prism", beside="clouds.prism"), safety, 1e-7, 600),
            (plan.find("clouds.prism"), safety, 1e-7, 600),
            (plan.find("large_frontier_reachability.prism"), reaching, 1e-7, 40),
            (plan.find("almost_empty_frontier.prism"), reaching, 1e-7, 40),
        ]
    for model, (theirs, ours), tolerance, timeout in cases:
        contenders = [
            partial(plan.tools.svabresp, [model, *theirs], timeout),
            partial(plan.tools.onus, [model, *ours], whole=True),
        ]
        peer, onus = alternate(contenders, plan.rounds)
        require_agreement(model.name, peer, onus, tolerance)
        yield [
            *compare(model.stem, peer, onus),
            f"{peer.megabytes:.0f} MB",
            f"{onus.megabytes:.0f} MB",
        ]


def against_storm(plan: Plan) -> Table:
    yield COMPARISON
    model = plan.find("csma3_4.nm")

    def storm() -> Run:
        result = plan.tools.storm(["build", model])
        states, result.seconds = map(float, result.output.split()[-2:])
        result.values = {"states": states}
        return result

    def onus() -> Run:
        result = run([plan.tools.onus_program, "info", model, "--format", "json"])
        result.values = {"states": json.loads(result.output)["states"]}
        return result

    peer, ours = alternate([storm, onus], plan.rounds)
    require_agreement(model.name, peer, ours)
    yield compare("`onus info csma3_4.nm` against `build_model`", peer, ours)


def by_states(plan: Plan, name: str) -> list[str | Path]:
    model = plan.find(f"{name}.prism")
    return [
        model,
        "--bad",
        "sbar",
        "--actors",
        "states",
        "--counterexample",
        model.with_suffix(".ce"),
    ]


def against_sampling(plan: Plan) -> Table:
    seconds = 2 if plan.quick else 10
    yield ["model", "Onus, exact", f"peer's error after {seconds} s", "Onus's error", "ratio"]
    for name in ("brp_N_16_MAX_3", "crowds_TR_3_CS_5"):
        model, stem = plan.find(f"{name}.prism"), plan.tools.scratch / name
        path = shutil.copyfile(model.with_suffix(".ce"), stem.with_suffix(".ce"))
        variables = re.findall(r"(\w+)=", path.read_text().splitlines()[0])
        plan.tools.storm(["export", model, stem, *variables])
        question = by_states(plan, name)
        (exact,) = alternate([partial(plan.tools.onus, question, whole=True)], plan.rounds)
        if json.loads(exact.output)["engine"] == "sample":
            raise RuntimeError(f"{name}: the values are not exact")
        peer = plan.tools.backward(stem, ["-b", "sbar", "-r", f"{seconds}s"], whole=True)
        ours = plan.tools.onus(
            [*question, "--engine", "sample", "--time-limit", str(seconds)], whole=True
        )
        require_agreement(name, peer, exact, 0.05)
        theirs, own = largest_difference(peer, exact), largest_difference(ours, exact)
        yield [name, time_of(exact), f"{theirs:.2g}", f"{own:.2g}", f"{theirs / own:.0f}×"]


def engines(plan: Plan) -> Table:
    yield ["compute time", "enumerate", "symbolic", "auto", "auto / best"]
    works = {}
    for states, actors in ((100_000, plan.actors), (500_000, 7)):
        for family in FAMILIES:
            stem = plan.tools.family(family, states, actors)
            works[f"{family}, {states:,} states, {actors} actors"] = partial(
                plan.tools.onus_on_family, stem
            )
    if plan.corpus:
        for name in ("station", "clouds"):
            model = plan.find(f"{name}.prism", beside="clouds.prism")
            question: list[str | Path] = [model, "--bad", "obj", "--actors", "states"]
            works[name] = partial(with_options, plan.tools, question)
    for work, ask in works.items():
        names = ("enumerate", "symbolic", "auto")
        runs = alternate(
            [partial(ask, "--engine", e, whole=False, timeout=5) for e in names], plan.rounds
        )
        for other in runs[:2]:
            require_agreement(work, other, runs[2], 0)
        yield [
            work,
            *map(time_of, runs),
            f"{runs[2].seconds / min(r.seconds for r in runs[:2]):.1f}",
        ]


def with_options(
    tools: Tools, question: list[str | Path], *options: str, whole: bool, timeout: float = 3600
) -> Run:
    return tools.onus([*question, *options], whole=whole, timeout=timeout)


def growth_with_threads(plan: Plan) -> Table:
    yield ["random, 100,000 states; compute time", "1 thread", "2 threads", "ratio"]
    cases = [
        (plan.actors, ["--engine", "enumerate"]),
        (plan.actors + 4, ["--engine", "enumerate"]),
        (plan.actors, ["--engine", "sample", "--samples", "2000"]),
    ]
    for actors, options in cases:
        stem = plan.tools.family("random", 100_000, actors)
        ask = partial(plan.tools.onus_on_family, stem, *options, "--threads", whole=False)
        one, two = alternate([partial(ask, threads) for threads in "12"], plan.rounds)
        require_agreement("threads", one, two, 0)
        ratio = f"{one.seconds / two.seconds:.2f}×"
        yield [f"{options[1]}, {actors} actors", time_of(one), time_of(two), ratio]


def growth_with_states(plan: Plan) -> Table:
    yield ["7 actors, files to answer", "states", "time", "growth", "memory", "per transition"]
    for family in FAMILIES:
        for small in (20_000,) if plan.quick else (200_000, 1_000_000):
            stems = [plan.tools.family(family, states, 7) for states in (small, 10 * small)]
            runs = alternate([partial(plan.tools.onus_on_family, s, whole=True) for s in stems], 3)
            for states, stem, result in zip((small, 10 * small), stems, runs, strict=True):
                with stem.with_suffix(".tra").open() as file:
                    transitions = int(file.readline().split()[-1])
                growth = f"{result.seconds / runs[0].seconds:.1f}×" if states > small else ""
                memory = [
                    f"{result.megabytes:.0f} MB",
                    f"{result.megabytes * 1e6 / transitions:.0f} B",
                ]
                yield [family, f"{states:,}", time_of(result), growth, *memory]


def growth_with_actors(plan: Plan) -> Table:
    counts = (8, 12, 16) if plan.quick else (8, 12, 16, 20, 24)
    yield ["100,000 states, compute time", *(f"{count} actors" for count in counts)]
    for family in FAMILIES:
        stems = [plan.tools.family(family, 100_000, count) for count in counts]
        yield [family, *(time_of(plan.tools.onus_on_family(s, whole=False)) for s in stems)]


def hard_models(plan: Plan) -> Table:
    yield ["by states, backward", "deciding actors", "default run", "result", "`--positive`"]
    for name in ("generals_5", "alternating_bit", "brp_N_64_MAX_5", "generals_8"):
        result = plan.tools.onus(by_states(plan, name), whole=True)
        answer = json.loads(result.output)
        errors = [
            max(a["high"] - a["value"], a["value"] - a["low"])
            for a in answer["actors"]
            if "low" in a
        ]
        accuracy = f"estimate, within {max(errors):.1g}" if errors else "exact"
        question = [*by_states(plan, name), "--positive", "--format", "json"]
        search = run([plan.tools.onus_program, "analyze", *question], timeout=60)
        found = (
            f", {len(json.loads(search.output)['actors'])} responsible" if search.finished else ""
        )
        yield [
            name,
            str(answer["deciding_count"]),
            time_of(result),
            accuracy,
            time_of(search) + found,
        ]
