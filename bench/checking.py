"""The tables that hold a whole analysis against one run of a model checker, or against another."""

import json
import statistics
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from measure import Command, Run, alternate, require_agreement
from tables import Plan, Table, time_of
from tools import HERE

STORM_PRECISION = 2e-6  # Its sound methods promise a relative 1e-6.
DISAGREE = 'Pmax=? [ F "finished"&!"agree" ]'


@dataclass
class Case:
    model: str
    constants: str
    name: str
    text: str
    large: bool = False

    def path(self, plan: Plan) -> Path:
        own = HERE / f"{self.model}.prism"
        return own if own.exists() else plan.find(own.name)

    def title(self) -> list[str]:
        return [", ".join(filter(None, [f"`{self.model}`", self.constants])), f"`{self.name}`"]

    def onus(self, plan: Plan, *options: str) -> Run:
        constants = ["--const", self.constants] if self.constants else []
        question: Command = [self.path(plan), *constants, "--property", self.text, *options]
        return plan.tools.onus(question, whole=True)

    def storm(self, plan: Plan) -> Run:
        result = plan.tools.storm(["check", self.path(plan), self.text, self.constants])
        value, result.seconds = map(float, result.output.split()[-2:])
        result.values = {"value": value}
        return result


# The models and properties of QVBS, and one of our own.
CASES = [
    Case("consensus.4", "K=4", "disagree", DISAGREE),
    Case("consensus.4", "K=8", "c2", 'Pmin=? [ F "finished"&"all_coins_equal_1" ]'),
    Case("consensus.6", "K=2", "disagree", DISAGREE, large=True),
    Case("consensus.4", "K=4", "steps_max", 'R{"steps"}max=? [ F "finished" ]'),
    Case("csma.3-4", "", "time_max", 'R{"time"}max=? [ F "all_delivered" ]', large=True),
    Case("wlan.5", "COL=6", "collisions", "Pmax=? [ F col=COL ]"),
    Case("zeroconf", "N=1000,K=8,reset=false", "correct_max", "Pmax=? [ F l=4&ip=1 ]", large=True),
    Case("rabin.5", "", "live", "Pmax=? [ F p1=2|p2=2|p3=2|p4=2|p5=2 ]"),
    Case("walk", "W=40", "Pmax=? [ F c=0 ]", "Pmax=? [ F c=0 ]"),
]


def require_storms_value(case: Case, storm: Run, onus: Run) -> None:
    answer, value = json.loads(onus.output), storm.values["value"]
    low, high = answer["property_value"]["low"], answer["property_value"]["high"]
    if not high * (1 - STORM_PRECISION) <= value <= low * (1 + STORM_PRECISION):
        raise RuntimeError(f"{case.model}, {case.name}: Storm has {value}, Onus [{low}, {high}]")
    if answer["engine"] == "sample":
        raise RuntimeError(f"{case.model}, {case.name}: the actors' values are only estimated")


def check_once(plan: Plan, case: Case, *options: str) -> tuple[list[str], float]:
    storm, onus = alternate([partial(case.storm, plan), partial(case.onus, plan, *options)], 3)
    require_storms_value(case, storm, onus)
    ratio = onus.seconds / storm.seconds
    memory = [f"{storm.megabytes:.0f} MB", f"{onus.megabytes:.0f} MB"]
    value = f"{storm.values['value']:.6g}"
    return [*case.title(), value, time_of(storm), time_of(onus), f"{ratio:.2f}", *memory], ratio


def against_one_check(plan: Plan) -> Table:
    yield ["model", "property", "value", "Storm", "Onus", "ratio", "Storm's memory", "Onus's"]
    ratios = []
    for case in CASES:
        if not (plan.quick and case.large):
            row, ratio = check_once(plan, case)
            ratios.append(ratio)
            yield row
    yield ["geometric mean", "", "", "", "", f"{statistics.geometric_mean(ratios):.2f}", "", ""]
    row, _ = check_once(plan, CASES[0], "--actors", "turns")
    yield [f"{row[0]}, `--actors turns`", *row[1:]]


def many_actors(plan: Plan) -> Table:
    yield ["`coin4.nm`, K=2, `disagree`, by actions", "deciding actors", "time", "largest error"]
    question: Command = [plan.find("coin4.nm"), "--const", "K=2", "--property", DISAGREE]
    for options in [["--epsilon", "0.02"]] + ([] if plan.quick else [[]]):
        result = plan.tools.onus([*question, "--actors", "actions", *options], whole=True)
        answer = json.loads(result.output)
        error = max(max(a["high"] - a["value"], a["value"] - a["low"]) for a in answer["actors"])
        title = f"`{' '.join(options)}`" if options else "default run"
        yield [title, str(answer["deciding_count"]), time_of(result), f"{error:.2g}"]


def side_by_side(plan: Plan, work: str, questions: list[Command], same: bool) -> list[str]:
    first, second = alternate([partial(plan.tools.onus, q, whole=True) for q in questions], 3)
    if same:
        require_agreement(work, first, second)
    return [work, time_of(first), time_of(second), f"{second.seconds / first.seconds:.2f}"]


def languages(plan: Plan) -> Table:
    yield ["work", "PRISM language", "JANI", "ratio"]
    name = "csma.2-2" if plan.quick else "csma.3-4"
    never = ["--property", "A [ G s1!=4 | s2!=4 ]"]
    questions: list[Command] = [
        [plan.find(f"{name}.{suffix}"), *never] for suffix in ("prism", "jani")
    ]
    yield side_by_side(plan, f"`{name}`, `{never[1]}`".replace("|", "\\|"), questions, same=True)


def liveness(plan: Plan) -> Table:
    yield ["work", "safety", "response", "ratio"]
    model = plan.find("csma2_2.nm" if plan.quick else "csma3_4.nm")
    safety, response = 'A [ G !"collision_max_backoff" ]', "A [ G (s1=1 => F s1=4) ]"
    questions: list[Command] = [[model, "--property", p] for p in (safety, response)]
    yield side_by_side(plan, f"`{model.name}`: `{safety}`, `{response}`", questions, same=False)
