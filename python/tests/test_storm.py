"""Models from the real stormpy, against the built-in builder and against Storm's own results."""

import random
from fractions import Fraction
from pathlib import Path

import pytest
import stormpy

import onus

OLD = stormpy.__version__.startswith("1.")
EXAMPLES = Path(__file__).parents[2] / "examples"
CONSTANTS = {"puzzle": {"FACTOR": 6}}
WINDOW = {"Rebeca": Fraction(2, 3), "Ada": Fraction(1, 6), "Julia": Fraction(1, 6)}

CHAIN = """TYPE
const double p = 0.25;
global spoilt : bool;
label "lost" = x=3 & !spoilt;
module A
  on : bool init true;
  x : [0..3];
  fixed : [0..2] init 2;
  [] x=0 -> p:(x'=1) + 1-p:(x'=2);
  [] x=0 -> (spoilt'=true);
  [go] x=1 | x=2 -> 0.5:(x'=x+1) + 0.5:(on'=false);
endmodule
module B
  y : [-1..1] init -1;
  [] x=0 -> (spoilt'=true);
  [go] y<1 -> (y'=y+1);
  [go] y<0 -> (y'=1);
endmodule
rewards [go] true : 1; endrewards
"""


def positive(result):
    return {name: value for name, value in result.items() if value}


def plain_build(path, *option_names):
    options = stormpy.BuilderOptions()
    for name in option_names:
        getattr(options, name)()
    program = stormpy.parse_prism_program(str(path))
    if OLD:
        return stormpy.build_sparse_model_with_options(program, options)
    return stormpy.build_model(program, options=options)


def as_jani(path, folder):
    compatible = {"prism_compat" if OLD else "prism_compatibility": True}
    jani = stormpy.parse_prism_program(str(path), simplify=False, **compatible).to_jani([])[0]
    (folder / "model.jani").write_text(str(jani))
    return folder / "model.jani"


def test_the_window(examples, tmp_path):
    model = onus.build(examples / "window.prism")
    result = onus.analyze(model, bad="broken", actors="modules", backward=True)
    assert positive(result) == WINDOW
    result.write_dot(tmp_path / "window.dot")
    assert "Rebeca" in (tmp_path / "window.dot").read_text()


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*.prism")), ids=lambda path: path.stem)
def test_both_builders_agree_on_every_example(path):
    own = onus.load(path, CONSTANTS.get(path.stem))
    storm = onus.convert(onus.build(path, CONSTANTS.get(path.stem)))
    assert (repr(storm), storm.variables, storm.modules) == (repr(own), own.variables, own.modules)
    schemes = ["modules", "actions", f"vars:{own.variables[0]}"]
    for actors in schemes + ["states"] * (own.state_count <= 60):
        for backward in (False, True):
            options = {"bad": own.labels[0], "actors": actors, "backward": backward, "view": None}
            if backward and not own.states(own.labels[0]):
                continue
            assert onus.analyze(storm, **options) == onus.analyze(own, **options)


@pytest.mark.parametrize("exact", [False, True])
@pytest.mark.parametrize("kind", ["mdp", "dtmc", "ctmc"])
def test_chains_keep_their_commands_apart(write, kind, exact):
    path = write(CHAIN.replace("TYPE", kind))
    built = onus.build(path, exact=exact)
    assert built.model_type.name == kind.upper()
    storm, own = onus.convert(built), onus.load(path)
    assert repr(storm) == repr(own)
    for actors in ("modules", "actions", "states"):
        for chance in ("choice", "adversary", "probability"):
            options = {"bad": "lost", "actors": actors, "chance": chance}
            expected = dict(onus.analyze(own, **options))
            assert dict(onus.analyze(storm, **options)) == pytest.approx(expected, abs=2e-6)


@pytest.mark.parametrize("kind", ["mdp", "dtmc", "ctmc"])
def test_jani_automata_are_modules(write, tmp_path, kind):
    path = write(CHAIN.replace("TYPE", kind))
    jani, own = onus.convert(onus.build(as_jani(path, tmp_path))), onus.load(path)
    assert (repr(jani), jani.modules) == (repr(own), ("A", "B"))
    for options in ({"actors": "modules"}, {"actors": "actions"}, {"chance": "probability"}):
        expected = dict(onus.analyze(own, bad="lost", **options))
        assert dict(onus.analyze(jani, bad="lost", **options)) == pytest.approx(expected, abs=2e-6)


def random_mdp(seed):
    draw = random.Random(seed)
    lines = ['mdp label "goal" = s=7; module M s : [0..8];']
    for state in range(7):
        for _ in range(draw.randint(1, 3)):
            share = draw.choice([0.001, 0.3, 0.5, 1])
            first, second = draw.randint(0, 8), draw.randint(state, 8)
            lines.append(f"[] s={state} -> {share}:(s'={first}) + 1-{share}:(s'={second});")
    return "\n".join([*lines, "endmodule"])


@pytest.mark.parametrize("seed", range(20))
def test_extreme_coalitions_have_storms_probabilities(write, seed):
    model = onus.build(write(random_mdp(seed)), exact=True)

    def storms(direction):
        formula = stormpy.parse_properties(f'P{direction}=? [ F "goal" ]')[0]
        values = stormpy.model_checking(model, formula)
        value = (values.at if OLD else values.get_value)(model.initial_states[0])
        return float(Fraction(str(value)))

    reach = onus.analyze(model, property='Pmax=? [ F "goal" ]', actors="vars:s")
    avoid = onus.analyze(model, bad="goal", chance="probability", actors="vars:s")
    for (low, high), expected in [
        (reach.value_of_all, storms("max")),
        (reach.value_of_none, storms("min")),
        (avoid.value_of_all, 1 - storms("min")),
        (avoid.value_of_none, 1 - storms("max")),
    ]:
        assert low - 1e-12 <= expected <= high + 1e-12
        assert high - low <= 1e-6


def test_a_model_that_the_user_built(examples):
    origins = "set_build_with_choice_origins" if OLD else "set_build_choice_origins"
    path = examples / "window.prism"
    model = plain_build(path, "set_build_all_labels", "set_build_state_valuations", origins)
    assert positive(onus.analyze(model, bad="w=3", backward=True)) == WINDOW
    assert onus.convert(model).variables == ("w", "r", "a", "j")
    labelled = plain_build(path, "set_build_all_labels", "set_build_choice_labels")
    assert "a_throws" in onus.analyze(labelled, bad="broken", actors="actions")


def test_missing_builder_options_are_named(examples):
    model = onus.convert(plain_build(examples / "window.prism", "set_build_all_labels"))
    assert onus.analyze(model, bad="broken", actors="labels:broken").verdict == "avoidable"
    for options, method in [
        ({"bad": "broken"}, "choice_origins"),
        ({"bad": "broken", "actors": "actions"}, "choice_origins"),
        ({"bad": "broken", "actors": "vars:w"}, "set_build_state_valuations"),
        ({"bad": "w=3"}, "set_build_state_valuations"),
        ({"bad": lambda state: state.w == 3}, "set_build_state_valuations"),
        ({"bad": '"lost"'}, "set_build_all_labels"),
    ]:
        with pytest.raises(onus.InputError, match=method):
            onus.analyze(model, **options)


def test_built_models_know_their_source(window):
    result = onus.analyze(window, bad="w=BROKEN", backward=True, explain=True)
    assert result.actors["Rebeca"].explanation.decisions[0].take == "line 23"


def test_labels_and_states_from_storm(examples):
    model = onus.build(examples / "window.prism")
    broken = model.labeling.get_states("broken")
    model.labeling.add_label("My label")
    model.labeling.set_states("My label", broken)
    for bad in (broken, "My label"):
        assert positive(onus.analyze(model, bad=bad, backward=True)) == WINDOW


def test_parametric_models_serve_all_but_probabilities(write):
    text = CHAIN.replace("TYPE", "mdp")
    program = stormpy.parse_prism_program(str(write(text.replace(" = 0.25", ""), "p.prism")))
    if OLD:
        options = stormpy.BuilderOptions(True, True)
        options.set_build_with_choice_origins()
        model = stormpy.build_sparse_parametric_model_with_options(program, options)
    else:
        options = stormpy.BuilderOptions(build_full=True)
        model = stormpy.build_model[stormpy.RationalFunction](program, options=options)
    assert onus.analyze(model, bad="lost") == onus.analyze(onus.load(write(text)), bad="lost")
    with pytest.raises(onus.InputError, match="paramet"):
        onus.analyze(model, bad="lost", chance="probability")


def test_interval_models_likewise(write):
    text = """mdp label "lost" = x=1; module M x : [0..2];
        [risk] x=0 -> [0.2,0.4]:(x'=1) + [0.6,0.8]:(x'=2); [leave] x=0 -> (x'=2); endmodule"""
    program = stormpy.parse_prism_program(str(write(text)))
    if OLD:
        model = stormpy.build_sparse_interval_model(program)
    else:
        model = stormpy.build_model[stormpy.Interval](program)
    assert onus.analyze(model, bad="lost", actors="states") == {"#0": 1}
    with pytest.raises(onus.InputError, match="interval"):
        onus.analyze(model, bad="lost", actors="states", chance="probability")


def test_what_cannot_be_built_or_converted(examples, write):
    with pytest.raises(onus.InputError, match="FACTOR.*constants="):
        onus.build(examples / "puzzle.prism")
    with pytest.raises(onus.InputError, match="Storm cannot build"):
        onus.build(write("mdp module"))
    with pytest.raises(FileNotFoundError):
        onus.build(examples / "absent.prism")
    pomdp = "pomdp observables x endobservables module M x : bool; [] true -> true; endmodule"
    with pytest.raises(onus.InputError, match="POMDP"):
        onus.convert(onus.build(write(pomdp)))
    with pytest.raises(TypeError, match="onus.load"):
        onus.analyze("window.prism", bad="broken")


TWO_ACTIONS = """TYPE
module Ann x : [0..N]; [a] x<N -> (x'=x+1); endmodule
module Bob y : [0..1]; [b] y=0 & x=N-1 -> (y'=1); endmodule
label "bad" = x=N & y=0;
rewards "r" [a] true : 1; [b] true : 5; endrewards
"""


@pytest.mark.parametrize("kind", ["dtmc", "ctmc"])
@pytest.mark.parametrize("length", [1, 6002], ids=["probed", "missed by the probe"])
def test_a_chain_may_enable_two_actions_at_once(write, kind, length):
    path = write(TWO_ACTIONS.replace("TYPE", kind).replace("N", str(length)))
    storm, own = onus.convert(onus.build(path)), onus.load(path)
    assert onus.analyze(storm, bad="bad", actors="actions", view=None) == {"b": 1, "a": 0}
    options = {"property": f"R=? [ F x={length} ]", "actors": "actions", "view": None}
    result, expected = onus.analyze(storm, **options), onus.analyze(own, **options)
    assert dict(result) == pytest.approx(dict(expected), abs=1e-2)
    assert result["a"] == pytest.approx(2.5, abs=1e-2) and not result.notes[1:]


def test_commands_that_stay_merged_are_noted(write):
    path = write(TWO_ACTIONS.replace("TYPE", "dtmc").replace("N", "1"))
    origins = "set_build_with_choice_origins" if OLD else "set_build_choice_origins"
    for more in ([], [origins]):
        model = plain_build(path, "set_build_all_labels", "set_build_choice_labels", *more)
        result = onus.analyze(model, bad="bad", actors="actions")
        assert "a,b" in result and any("merged" in note for note in result.notes)
        assert not any("merged" in n for n in onus.analyze(model, bad="bad", actors="states").notes)


def test_a_chain_keeps_its_numbers_where_the_mdp_has_others(write):
    path = write("""ctmc
        module A x : [0..2]; [a] x=0 -> 1:(x'=1); [go] x=0 -> 2:(x'=2); endmodule
        module C = A [x=z, a=c] endmodule
        module B y : [0..3]; [b] y=0 -> 2:(y'=3); [c] true -> true;
          [] y=0 -> 3:(y'=1) + 1:(y'=2); [go] y=0 -> 5:(y'=2); endmodule
        module D [b] true -> true; endmodule
        label "bad" = x=1 & y=0; rewards [a] true : 4; [] true : 1; x=0 : 2; endrewards""")
    built = onus.build(path)
    storm, own = onus.convert(built), onus.load(path)
    assert storm.states("bad") == storm.states("x=1 & y=0") == [*built.labeling.get_states("bad")]
    for text in ('P=? [ F "bad" ]', "R=? [ F x>0 ]"):
        result, expected = onus.analyze(storm, property=text), onus.analyze(own, property=text)
        assert result.property_value == pytest.approx(expected.property_value, rel=1e-6)
        assert dict(result) == pytest.approx(dict(expected), abs=1e-6)
