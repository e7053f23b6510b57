"""`holds` and `property_value` against Storm's exact results, on seeded random programs.

ONUS_SEEDS=400 in the environment gives a longer run.
"""

import json
import math
import os
import random
import subprocess
from fractions import Fraction

import pytest
import stormpy

import onus

SEEDS = range(int(os.environ.get("ONUS_FIRST_SEED", "0")), int(os.environ.get("ONUS_SEEDS", "6")))
KINDS = ("mdp", "dtmc", "ctmc")
TOP = 3
SCHEMES = ("modules", "turns", "actions", "vars:x", "labels:a,b", "any:a,b")


def condition(draw):
    def atom():
        return f"{draw.choice('xy')}{draw.choice(['=', '!=', '<', '>='])}{draw.randint(1, TOP)}"

    return draw.choice([atom(), f"({atom()} & {atom()})", f"({atom()} | {atom()})"])


def command(draw, kind, variable, value):
    shares = draw.choice([["1"], ["0.5", "0.5"], ["0.1", "0.9"], ["0.001", "0.249", "0.75"]])
    scale = f"{draw.choice([1, 3, 20])}*" if kind == "ctmc" else ""
    branches = (f"{scale}{share}:({variable}'={draw.randint(0, TOP)})" for share in shares)
    guard = f"{variable}={value}" + draw.choice(["", "", f" & {condition(draw)}"])
    action = draw.choice(["", "", "", f"own_{variable}", "both"])
    return f"  [{action}] {guard} -> {' + '.join(branches)};"


def program(draw, kind):
    """It has no deadlocks, whose rewards Storm and PRISM disagree about."""
    lines = [kind]
    for variable in "xy":
        lines.append(f"module M{variable} {variable} : [0..{TOP}];")
        for value in range(TOP + 1):
            lines += [command(draw, kind, variable, value) for _ in range(draw.randint(0, 2))]
            if variable == "x":
                target = draw.choice([min(value + 1, TOP), draw.randint(0, TOP)])
                lines.append(f"  [] x={value} -> (x'={target});")
        lines += [f"  [own_{variable}] false -> true;", "  [both] false -> true;", "endmodule"]
    lines += [f'label "{name}" = {condition(draw)};' for name in "abc"]
    for name, amounts in (("whole", [1, 2]), ("real", [0.25, 1, 70])):
        lines.append(f'rewards "{name}"')
        for action in ["", *draw.sample(["", "[]", "[both]", "[own_x]"], 2)]:
            lines.append(f"  {action} {condition(draw)} : {draw.choice(amounts)};")
        lines.append("endrewards")
    return "\n".join(lines)


def properties(draw, kind):
    """Pairs of an operator and what stands in its brackets."""

    def states():
        return draw.choice(['"a"', '"b"', '!"a"', '"c"', '("b" & !"c")'])

    def steps():
        return draw.randint(1, 6)

    yield from (("P", f"{unary} {states()}") for unary in "FGX")
    yield "P", f"{states()} U {states()}"
    yield "P", draw.choice(['(F "a") & (F "b")', '"a" U ("b" U "c")', 'G (!"a" | (X "b"))'])
    yield 'R{"real"}', f"F {states()}"
    yield "T", f"F {states()}"
    if kind != "ctmc":
        yield "P", f"F<={steps()} {states()}"
        yield "P", f"{states()} U<{steps()} {states()}"
        # Storm ignores the left side of an until in the first state, if there is a lower bound.
        yield "P", f"F[{draw.randint(0, 2)},{steps() + 1}] {states()}"
        yield 'R{"real"}', f"C<={steps()}"
        yield 'R{"whole"}', f"I={steps()}"
    if kind == "mdp":  # Storm crashes on some reward bounds in a DTMC.
        for relation in ("<=", ">="):
            yield "P", f'F^{{rew{{"whole"}}{relation}{steps()}}} {states()}'


def storms(model, text, parsed):
    [formula] = stormpy.parse_properties(text, parsed)
    result = stormpy.model_checking(model, formula, only_initial_states=True)
    [initial] = model.initial_states
    if hasattr(result, "get_truth_values_vector"):
        return initial in list(result.get_truth_values_vector())
    value = (result.at if hasattr(result, "at") else result.get_value)(initial)
    if isinstance(value, bool):
        return value
    # Exact arithmetic has a large number in place of infinity.
    number = math.inf if "inf" in str(value) else Fraction(str(value))
    return math.inf if number == 10**11 else number


@pytest.mark.parametrize("seed", SEEDS)
def test_onus_says_what_storm_says(write, seed):
    draw = random.Random(seed)
    kind = KINDS[seed % len(KINDS)]
    path = write(program(draw, kind))
    exact = onus.build(path, exact=True)
    parsed = exact.choice_origins.as_prism_choice_origins().program
    models = (onus.load(path), onus.convert(exact))
    for operator, inside in properties(draw, kind):
        optimum = draw.choice(["min", "max"]) if kind == "mdp" else ""
        text = f"{operator}{optimum}=? [ {inside} ]"
        expected = storms(exact, text, parsed)
        options = {"actors": draw.choice(SCHEMES), "view": None, "threads": 1}
        options["chance"] = draw.choice([None, "probability", "luck"])
        aim = draw.choice([None, "high", "low"])
        low, high = onus.analyze(
            draw.choice(models), property=text, aim=aim, **options
        ).property_value
        assert low * (1 - 1e-11) <= expected <= high * (1 + 1e-11), (text, aim, options)
        assert low == high or high - low <= 1e-6 * high, (text, aim, options)

        # Storm decides `R>0` on the graph alone, and then contradicts its own number.
        bounds = [bound for bound in (0.99 * expected, 1.01 * expected) if 0 < bound < math.inf]
        bounds = [0, 1, *(b for b in bounds if b < 1)] if operator == "P" else bounds or [0.3]
        relation = draw.choice(["<", "<=", ">", ">="])
        text = f"{operator}{relation}{draw.choice(bounds)} [ {inside} ]"
        holds = onus.analyze(draw.choice(models), property=text, **options).holds
        assert holds is storms(exact, text, parsed), (text, options)
        # The program builds only as much of the model as the property needs.
        command = ["onus", "analyze", path, "--property", text, "--format=json", "--threads=1"]
        assert json.loads(subprocess.check_output(command))["holds"] is holds, text


@pytest.mark.parametrize("seed", SEEDS)
def test_onus_says_what_storm_says_of_liveness(write, seed):
    draw = random.Random(seed)
    path = write(program(draw, KINDS[seed % len(KINDS)]))
    exact, model = onus.build(path, exact=True), onus.load(path)
    parsed = exact.choice_origins.as_prism_choice_origins().program
    for inside in ('G F "a"', 'F G "b"', 'G (!"a" | (F "c"))', '(F G !"a") | (G F "b")'):
        text = f"P{draw.choice(['>=1', '>0', '<1', '<=0'])} [ {inside} ]"
        options = {"actors": draw.choice(SCHEMES), "chance": draw.choice([None, "luck"])}
        holds = onus.analyze(model, property=text, view=None, **options).holds
        assert holds is storms(exact, text, parsed), (text, options)
