"""Models from lists and files."""

import subprocess
import sys
from fractions import Fraction

import pytest

import onus
from onus import Choice


def test_a_graph():
    station = onus.from_lists([[1, 2], [3, 4], [3, 4], [], []], labels={"crash": [4]})
    result = onus.analyze(station, bad="crash", actors="states")
    assert result == {"#0": Fraction(1, 3), "#1": Fraction(1, 3), "#2": Fraction(1, 3)}


def test_modules_actions_and_probabilities():
    choices = [
        [Choice({1: 0.25, 2: 0.75}, "drive", "Ada"), Choice([1, 2], "cycle", "Ada")],
        [Choice(1, "wait", ["Ada", "Bus"])],
        [],
    ]
    model = onus.from_lists(choices, labels={"late": [1]})
    assert model.modules == ("Ada", "Bus")
    result = onus.analyze(model, bad="late", chance="probability")
    assert result["Ada"] == pytest.approx(0.25)
    assert "[wait]" in result


def test_variables_of_every_type():
    columns = {"n": [-(2**40), 7], "on": [True, False], "name": ["a", "b"]}
    model = onus.from_lists([[1], [0]], initial=[0, 1], variables=columns)
    assert list(model.valuations()) == [
        {"n": -(2**40), "on": True, "name": "a"},
        {"n": 7, "on": False, "name": "b"},
    ]
    assert model.states('n < 0 & on & "init"') == [0]


@pytest.mark.parametrize(
    ("choices", "options", "message"),
    [
        ([], {}, "initial state"),
        ([[1]], {}, r"choices\[0\]: there is no state 1"),
        ([[{0: 0.5}]], {}, "sum to 0.5"),
        ([[{0: -1}]], {"kind": "ctmc"}, "negative"),
        ([[[]]], {}, "no target"),
        ([[Choice(0, module=["A", "B"])]], {}, "needs an action"),
        ([[0]], {"labels": {"a": [2]}}, "no state 2"),
        ([[0]], {"variables": {"x": [1, 2]}}, "2 values for 1 states"),
        ([[0]], {"rewards": {"r": [float("nan")]}}, "must be finite"),
        ([[Choice(0, rewards={"r": {1: 1}})]], {}, "rewards 1, which is no target"),
        ([[0]], {"players": ["A"], "kind": "dtmc"}, "Markov chain"),
    ],
)
def test_wrong_lists_say_why(choices, options, message):
    with pytest.raises(onus.InputError, match=message):
        onus.from_lists(choices, **options)


def test_files_say_what_is_wrong(examples):
    with pytest.raises(onus.InputError, match="puzzle.prism:4:.*constants FACTOR"):
        onus.load(examples / "puzzle.prism")
    with pytest.raises(onus.LimitError, match="max_states"):
        onus.load(examples / "window.prism", max_states=10)
    with pytest.raises(onus.InputError, match="absent.drn"):
        onus.load(examples / "absent.drn")


def test_saved_models_serve_the_program(window, tmp_path):
    window.save(tmp_path / "window.onus")
    assert onus.analyze(onus.load(tmp_path / "window.onus"), bad="w=BROKEN", backward=True)["Ada"]
    command = ["onus", "analyze", tmp_path / "window.onus", "--bad", "broken", "--backward"]
    assert "2/3" in subprocess.check_output(command, text=True)


def test_stormpy_is_imported_only_when_it_is_needed():
    script = """import sys, onus
onus.analyze(onus.from_lists([[0, 1], []]), bad=[1], actors="states")
assert "stormpy" not in sys.modules"""
    subprocess.run([sys.executable, "-c", script], check=True)


def test_the_program_is_on_the_path():
    assert onus.__version__ in subprocess.check_output(["onus", "--version"], text=True)
