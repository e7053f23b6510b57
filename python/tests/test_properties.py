"""Properties, rewards, luck, games and liveness."""

import importlib.util
import json
import subprocess
from fractions import Fraction

import pytest
import stormpy

import onus
from onus import Choice

HAS_SPOT = importlib.util.find_spec("spot") is not None

# The sender loses a tenth of the frames, and the receiver a fifth of what is left.
LINK = """dtmc
module Sender s : [0..2]; [] s=0 -> 0.9:(s'=1) + 0.1:(s'=2); endmodule
module Receiver r : [0..2]; [] s=1 & r=0 -> 0.8:(r'=1) + 0.2:(r'=2); endmodule
label "lost" = s=2 | r=2;
label "over" = s=2 | r>0;
rewards "energy" s=0 : 2; [] s=1 : 10; endrewards
"""

GAME = """smg
player Ann [left], [right] endplayer
player Bob [up], [down] endplayer
module M x : [0..3];
  [left] x=0 -> (x'=1); [right] x=0 -> 0.5:(x'=2) + 0.5:(x'=3);
  [up] x=1 -> (x'=2); [down] x=1 -> (x'=3);
endmodule
label "goal" = x=2;
"""

# A server that may let the client wait for ever.
SERVER = """mdp
module Client waits : bool; [] !waits -> (waits'=true); [serve] waits -> (waits'=false); endmodule
module Server [serve] true -> true; [] waits -> true; endmodule
label "waiting" = waits;
"""

NEVER_AGAIN = """HOA: v1 States: 1 Start: 0 AP: 1 "waiting" Acceptance: 1 Inf(0)
--BODY-- State: 0 [!0] 0 {0} [0] 0 --END--"""


def near(bracket, number):
    low, high = bracket
    return low - 1e-12 <= number <= high + 1e-12 and high - low <= 1.1e-6 * number


def both(path):
    return onus.load(path), onus.convert(onus.build(path))


def test_the_model_checkers_result_comes_first(write):
    for model in both(write(LINK)):
        result = onus.analyze(model, property='P=? [ F "lost" ]')
        assert near(result.property_value, 0.28) and result.holds is None
        assert "0.28" in repr(result).splitlines()[0]
        assert result._repr_html_().index("0.28") < result._repr_html_().index("<table>")
        assert (result["Sender"], result["Receiver"]) == pytest.approx((0.09, 0.19), abs=1e-6)
        assert result.aim == "low" and near(result.number_of_none, 0.28)
        bounded = onus.analyze(model, property='P<=0.15 [ F "lost" ]')
        assert bounded.holds is False and bounded.property_value is None
        assert bounded["Receiver"] == Fraction(1)
        assert onus.analyze(model, property='P>=1 [ F "over" ]').holds is True


def test_aim_and_chance(write):
    model = onus.load(write(LINK))
    high = onus.analyze(model, property='P=? [ F "lost" ]', aim="high")
    assert near(high.property_value, 0.28) and near(high.number_of_all, 1)
    drawn = onus.analyze(model, property='P=? [ F "lost" ]', chance="probability")
    assert not any(drawn.values()) and 'chance="luck"' in repr(drawn)
    assert onus.analyze(model, bad="lost", chance="luck")["Sender"] == pytest.approx(0.09, abs=1e-6)


def test_rewards_of_every_source(write, tmp_path):
    built = onus.build(write(LINK))
    onus.convert(built).save(tmp_path / "link.onus")
    export = getattr(stormpy, "io", stormpy)
    export.export_to_drn(built, str(tmp_path / "link.drn"))
    export.export_to_umb(built, str(tmp_path / "link.umb"))
    lists = onus.from_lists(
        [[{1: 0.9, 2: 0.1}], [Choice(2, rewards={"energy": 10})], []],
        labels={"over": [2]},
        rewards={"energy": [2, 0, 0]},
        kind="dtmc",
    )
    files = [onus.load(tmp_path / name) for name in ("link.onus", "link.drn", "link.umb")]
    for model in (onus.convert(built), lists, *files):
        result = onus.analyze(model, property='R{"energy"}=? [ F "over" ]', actors="states")
        assert model.rewards == ("energy",) and near(result.property_value, 11)


def test_lists_can_reward_a_target():
    retry = Choice({0: 0.5, 1: 0.5}, rewards={"waste": {0: 3}})
    model = onus.from_lists([[retry], []], labels={"done": [1]})
    result = onus.analyze(model, property='Rmin=? [ F "done" ]', actors="states")
    assert near(result.property_value, 3)
    negative = onus.from_lists([[1], []], labels={"done": [1]}, rewards={"": [-1, 0]})
    with pytest.raises(onus.InputError, match="negative"):
        onus.analyze(negative, property='Rmin=? [ F "done" ]', actors="states")


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ('"lost": P=? [ F "lost" ]', 0.28),
        ("P=? [ s<2 U<=1 s=2 ]", 0.1),
        ('P=? [ F^{rew{"energy"}<=2*3} mod(s+r, 4)=2 ]', 0.1),
        ('filter(max, R=? [ F "over" ], "init")', 11),
    ],
)
def test_a_stormpy_property(write, text, number):
    path = write(LINK)
    [given] = stormpy.parse_properties(text, stormpy.parse_prism_program(str(path)))
    formula = given.raw_formula if hasattr(given, "raw_formula") else given.get_raw_formula()
    for each in (given, formula):
        assert near(onus.analyze(onus.build(path), property=each).property_value, number)


def test_all_properties_of_a_file(write):
    model = onus.load(write(LINK))
    props = write('"lost": P=? [ F "lost" ]\nS=? [ "lost" ]\nconst K;\nP>=1 [ F<=K "over" ]', "p")
    results = onus.analyze_all(model, props, constants={"K": 2}, actors="turns")
    assert list(results) == ["lost", "3"] and list(results.unsupported) == ["2"]
    assert near(results["lost"].property_value, 0.28) and results[3].holds
    for shown in (repr(results), results._repr_html_()):
        assert "0.28" in shown and "unsupported" in shown and "holds" in shown
    with pytest.raises(onus.InputError, match="3 properties.*analyze_all"):
        onus.analyze(model, props=props, constants={"K": 2})


def test_jani_brings_its_properties(write, tmp_path):
    program = stormpy.parse_prism_program(str(write(LINK)), simplify=False)
    document = json.loads(str(program.to_jani([])[0]))
    values = {"op": "Pmin", "exp": {"op": "F", "exp": "lost"}}
    asked = {"op": "filter", "fun": "values", "states": {"op": "initial"}, "values": values}
    document["properties"] = [{"name": "loss", "expression": asked}]
    model = onus.load(write(json.dumps(document), "link.jani"))
    model.save(tmp_path / "link.onus")
    assert model.modules == ("Sender", "Receiver")
    for each in (model, onus.load(tmp_path / "link.onus")):
        assert onus.analyze(each, property="loss")["Sender"] == pytest.approx(0.09, abs=1e-6)
        assert near(onus.analyze_all(each)["loss"].property_value, 0.28)
        assert onus.analyze(each, bad="s=2")["Sender"] == 1


def test_games_of_every_source(write, tmp_path):
    built = onus.build(write(GAME))
    getattr(stormpy, "io", stormpy).export_to_umb(built, str(tmp_path / "game.umb"))
    lists = onus.from_lists(
        [[1, [2, 3]], [2, 3], [], []], labels={"goal": [2]}, players=["Ann", "Bob", "Ann", "Ann"]
    )
    for model in (*both(write(GAME)), onus.load(tmp_path / "game.umb"), lists):
        assert model.players == ("Ann", "Bob")
        result = onus.analyze(model, property='<<Ann>> Pmax=? [ F "goal" ]')
        assert near(result.property_value, 0.5) and result.actors["Ann"].kind == "player"
        assert dict(result) == pytest.approx({"Ann": 0.5, "Bob": 0.5}, abs=1e-6)


@pytest.mark.parametrize("actors", ["turns", "any:broken,init"])
def test_turns_and_overlapping_groups_are_the_programs(examples, window, actors):
    command = ["onus", "analyze", examples / "window.prism", "--bad=broken", "--format=json"]
    expected = json.loads(subprocess.check_output([*command, f"--actors={actors}"]))["actors"]
    result = onus.analyze(window, bad="broken", actors=actors)
    assert result == {actor["name"]: Fraction(actor["exact"]) for actor in expected}
    assert sum(result.values()) == 1


def test_rules(window):
    result = onus.analyze(window, bad="broken", backward=True, explain=True)
    explanation = result.actors["Rebeca"].explanation
    assert explanation.rules_checked and explanation.covered_count == explanation.decision_count
    assert "line 23" in explanation.rules[0].text
    assert explanation.rules[0].take in repr(result)


def test_lassos_are_found_or_given(write):
    model = onus.load(write(SERVER))
    response = {"property": 'A [ G ("waiting" => F !"waiting") ]', "actors": "states"}
    found = onus.analyze(model, **response, backward=True)
    assert found.holds is False and found == {"waits=true": 1}
    assert ([step.state for step in found.counterexample], found.loop_length) == ([0, 1, 1], 1)
    for lasso in ([0, 1, 1], [0, "loop", 1], [{"waits": False}, "loop", {"waits": True}, 1]):
        given = onus.analyze(model, **response, counterexample=lasso)
        assert (given.counterexample, given.loop_length) == (found.counterexample, 1)
    with pytest.raises(onus.InputError, match="counterexample"):
        onus.analyze(model, **response, counterexample=["loop", 0, 1, 0])


def test_an_automaton_as_text_or_file(write):
    model = onus.load(write(SERVER))
    expected = onus.analyze(model, recur='!"waiting"')
    assert expected["(scheduler)"] == 1
    for automaton in (NEVER_AGAIN, write(NEVER_AGAIN, "served.hoa")):
        assert onus.analyze(model, automaton=automaton) == expected
    assert "satisfying automaton," in onus.analyze(model, automaton=NEVER_AGAIN).question
    with pytest.raises(onus.InputError, match="^automaton:1"):
        onus.analyze(model, automaton=NEVER_AGAIN.replace("Start: 0", "Start: 7"))


BEYOND = 'A [ (G F !"waiting") U (F G "waiting" & X (F G waits U G F !waits)) | G F !waits ]'


@pytest.mark.skipif(not HAS_SPOT, reason="needs Spot's module")
def test_spot_translates_what_is_not_built_in(write):
    import spot

    model = onus.load(write(SERVER))
    expected = onus.analyze(model, recur='!"waiting"')
    automaton = spot.translate("GF !waiting", "parity", "deterministic")
    assert onus.analyze(model, automaton=automaton) == expected
    result = onus.analyze(model, property=BEYOND)
    assert result == expected and result.holds is False
    results = onus.analyze_all(model, write(f"E [ F waits ]\n{BEYOND}\n", "p"))
    assert results[2] == expected and not results.unsupported


@pytest.mark.skipif(HAS_SPOT, reason="needs Spot's module to be missing")
def test_without_spot_the_refusal_says_what_to_do(write):
    with pytest.raises(onus.InputError, match="(?s)ltl2tgba.*Spot's Python module"):
        onus.analyze(onus.load(write(SERVER)), property=BEYOND)
