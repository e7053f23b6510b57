"""The options of onus.analyze."""

import json
import subprocess
from fractions import Fraction

import pytest

import onus


@pytest.mark.parametrize(
    "options",
    [
        {"bad": "broken", "optimistic": True, "actors": "vars:a,j"},
        {"bad": "w=BROKEN & a=2", "actors": "actions", "index": "banzhaf", "engine": "symbolic"},
        {"bad": "broken", "actors": "vars:r,a", "helpers": "r=1", "adversary": "r=2 & a=0"},
        {"reach": "broken", "kernel": "portable", "threads": 1, "engine": "enumerate"},
        {"recur": "w=1", "actors": "transitions", "chance": "adversary"},
        {"property": 'A [ G !"broken" ]', "backward": True},
        {"bad": "broken", "engine": "sample", "samples": 500, "seed": 7},
        {"bad": "broken", "engine": "sample", "epsilon": 0.05},
        {"bad": "broken", "chance": "probability", "precision": 0.001},
    ],
    ids=str,
)
def test_options_mean_what_they_do_on_the_command_line(examples, options):
    path = examples / "window.prism"
    flags = [f"--{name}" + ("" if v is True else f"={v}") for name, v in options.items()]
    expected = json.loads(
        subprocess.check_output(["onus", "analyze", path, "--format=json", *flags])
    )
    result = onus.analyze(onus.load(path), **options)
    assert (result.verdict, result.engine) == (expected["verdict"], expected["engine"])
    assert [(name, float(value)) for name, value in result.items()] == [
        (actor["name"], actor["value"]) for actor in expected["actors"]
    ]


def test_sets_of_states_in_every_form(window):
    broken = window.states("broken")
    for bad in ("w=3", set(broken), iter(broken), lambda s: s.w == 3, lambda s: s["w"] == 3):
        assert onus.analyze(window, bad=bad) == onus.analyze(window, bad="broken")
    assert onus.analyze(window, bad=[]).verdict == "safe"


def test_counterexamples_in_every_form(window, examples):
    expected = onus.analyze(window, bad="broken", counterexample=examples / "window.ce")
    assert expected["Rebeca"] == Fraction(2, 3)
    states = [step.state for step in expected.counterexample]
    valuations = list(window.valuations())
    for path in (states, [valuations[state] for state in states]):
        result = onus.analyze(window, bad="broken", counterexample=path)
        assert result.counterexample == expected.counterexample


def test_signatures_in_every_form(window):
    expected = onus.analyze(window, bad="broken", actors="vars:r")
    for actors in (
        {f"r={r}": f"r={r}" for r in range(3)},
        [f"r={values.r}" for values in window.valuations()],
        lambda values: f"r={values.r}",
    ):
        assert onus.analyze(window, bad="broken", actors=actors) == expected
    assert onus.analyze(window, bad="broken", actors={"late": "w=2"}).verdict == "unavoidable"


def test_properties_from_a_file(window, write):
    props = write('const K; label "hit" = w=K;\n"safe": P>=1 [ G !"hit" ]\nE [ F a=1 ]', "w.props")
    result = onus.analyze(window, props=props, property="safe", constants={"K": 3})
    assert result == onus.analyze(window, bad="broken")
    assert 'avoid "hit"' in result.notes[0]
    assert onus.analyze(window, props=props, property=2) == onus.analyze(window, bad="a=1")


def test_decision_problems(window):
    def ask(**options):
        return onus.analyze(window, bad="broken", backward=True, **options)

    assert ask(positive="Ada").actors["Ada"].explanation.coalition == ("Julia",)
    assert ask(positive="Ada") and not ask(positive="Window")
    responsible = {name for name, actor in ask(positive=True).actors.items() if actor.positive}
    assert responsible == {"Rebeca", "Ada", "Julia"}
    assert ask(threshold="Rebeca >= 2/3").answer == "yes"
    assert "Is the value of Ada at least 1/2? no" in repr(ask(threshold="Ada>=1/2"))
    assert ask(threshold="Ada>=1/2").question.endswith("; is the value of Ada at least 1/2")
    assert ask(threshold=("Rebeca", Fraction(2, 3)))
    assert not ask(threshold=("Rebeca", 0.6667))


@pytest.mark.parametrize("options", [{"engine": "enumerate"}, {"engine": "sample", "samples": 999}])
def test_shards_merge_into_the_whole(window, options):
    parts = [onus.analyze(window, bad="broken", shard=(k, 3), **options) for k in (3, 1, 2)]
    whole = onus.analyze(window, bad="broken", **options)
    assert onus.merge(parts).actors == whole.actors
    assert onus.merge(part.part for part in parts) == whole
    with pytest.raises(onus.InputError, match="missing"):
        onus.merge(parts[:2])


def test_values_need_not_have_the_plain_types(window):
    options = {"backward": 0, "explain": 0, "engine": "sample", "epsilon": Fraction(1, 20)}
    result = onus.analyze(window, bad="broken", **options)
    assert not result.counterexample and result.actors["Ada"].explanation is None
    assert result == onus.analyze(window, bad="broken", engine="sample", epsilon=0.05, threads=999)


def test_views(window):
    dots = {
        onus.analyze(window, bad="broken", view=view).dot for view in ("full", "arena", "actors")
    }
    assert len(dots | {onus.analyze(window, bad="broken", max_nodes=8).dot}) == 4
    with pytest.raises(onus.Error, match="no diagram"):
        onus.analyze(window, bad="broken", view=None).svg()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"bad": None}, "name the bad states with bad.*broken"),
        ({"reach": "w=1"}, "^bad does not go with reach$"),
        ({"property": "E [ F w=1 ]"}, "bad does not go with property"),
        ({"bad": None, "property": "S=? [ w=1 ]"}, "not supported"),
        ({"bad": None, "property": "Pmax=? [ F w=1 ]", "chance": "choice"}, "probability"),
        ({"bad": "borken"}, "did you mean 'broken'"),
        ({"bad": "broken\0"}, "NUL"),
        ({"bad": [50]}, "no state 50"),
        ({"bad": [-1]}, "no state -1"),
        ({"actors": "module"}, "actors takes.*did you mean 'modules'"),
        ({"actors": "vars:q"}, "actors: .*'q'"),
        ({"actors": ["a"]}, "1 names for 50 states"),
        ({"actors": {"a": [0], "b": [0]}}, "both 'a' and 'b'"),
        ({"engine": "fast"}, "engine takes auto, "),
        ({"samples": 0}, "samples"),
        ({"samples": 9, "epsilon": 0.1}, "does not go with"),
        ({"samples": 9, "engine": "symbolic"}, "engine symbolic, which is exact"),
        ({"precision": 0.1}, "does nothing"),
        ({"time_limit": float("nan")}, "time_limit"),
        ({"memory_limit": "much"}, "memory_limit"),
        ({"shard": (0, 2)}, "shard"),
        ({"threshold": "Ada"}, "ACTOR>=Q"),
        ({"positive": "Adda"}, "Ada"),
        ({"max_nodes": 0}, "^max_nodes takes"),
        ({"constants": {"N": 1}}, "declares none of N=1"),
        ({"counterexample": []}, "empty"),
        ({"counterexample": [{"w": 9, "r": 0, "a": 0, "j": 0}]}, "counterexample:1"),
        ({"backward": True, "chance": "probability"}, "forward"),
    ],
    ids=str,
)
def test_wrong_options_say_why(window, options, message):
    with pytest.raises(onus.InputError, match=message):
        onus.analyze(window, **{"bad": "broken", **options})


@pytest.mark.parametrize("bad", [3, [False, True], [1.0]], ids=str)
def test_only_indices_pass_for_states(window, bad):
    with pytest.raises(TypeError, match="bad"):
        onus.analyze(window, bad=bad)


@pytest.mark.parametrize(
    ("keyword", "message"),
    [("seeed", "did you mean 'seed'"), ("svg", "svg"), ("max_states", "onus.load")],
)
def test_other_keywords_are_refused(window, keyword, message):
    with pytest.raises(TypeError, match=message):
        onus.analyze(window, bad="broken", **{keyword: "1"})
