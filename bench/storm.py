"""What the benchmark needs of Storm. Runs under a Python that has stormpy 2.

storm.py build MODEL                  prints the states and the seconds of build_model
storm.py check MODEL PROPERTY [CONSTANTS]
                                      prints the sound value, and the seconds to build and check
storm.py export MODEL STEM NAME...    writes explicit files with the variables in that order
"""

import importlib
import sys
import time
from pathlib import Path

from families import write_transitions

stormpy = importlib.import_module("stormpy")


def build(path: str) -> None:
    program = stormpy.parse_prism_program(path)
    start = time.perf_counter()
    model = stormpy.build_model(program)
    print(model.nr_states, time.perf_counter() - start)


def check(path: str, text: str, constants: str = "") -> None:
    sound = importlib.import_module("stormpy.environments").sound()
    start = time.perf_counter()
    program = stormpy.parse_prism_program(path)
    if constants:
        program = stormpy.instantiate_constants(program, constants)[0]
    question = stormpy.parse_property(text, program)
    model = stormpy.build_model(program, question)
    result = stormpy.model_checking(model, question, only_initial_states=True, environment=sound)
    print(result.get_value(model.initial_states[0]), time.perf_counter() - start)


def export(path: str, stem: Path, names: list[str]) -> None:
    program = stormpy.parse_prism_program(path, simplify=False)
    model = stormpy.build_model(program, options=stormpy.BuilderOptions(build_full=True))
    matrix, valuations = model.transition_matrix, model.state_valuations
    states = range(model.nr_states)
    rows = (range(matrix.get_row_group_start(s), matrix.get_row_group_end(s)) for s in states)
    write_transitions(
        stem, [sorted({e.column for row in group for e in matrix.get_row(row)}) for group in rows]
    )
    variables = {variable.name: variable for variable in valuations.get_all_variables()}
    columns = [list(valuations.get_values_states(variables[name])) for name in names]
    lines = [f"{s}:({','.join(str(column[s]).lower() for column in columns)})" for s in states]
    stem.with_suffix(".sta").write_text("\n".join([f"({','.join(names)})", *lines, ""]))
    marks = [f"{state}: 0" for state in model.initial_states]
    marks += [f"{state}: 2" for state in model.labeling.get_states("sbar")]
    stem.with_suffix(".lab").write_text("\n".join(['0="init" 1="deadlock" 2="sbar"', *marks, ""]))


if __name__ == "__main__":
    if sys.argv[1] == "build":
        build(sys.argv[2])
    elif sys.argv[1] == "check":
        check(*sys.argv[2:])
    else:
        export(sys.argv[2], Path(sys.argv[3]), sys.argv[4:])
