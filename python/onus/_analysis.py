"""Questions to the plugin."""

import os
from collections.abc import Iterable
from contextlib import nullcontext, suppress
from itertools import pairwise
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, Literal

from . import _query, _schema, _spot
from ._errors import InputError
from ._model import Constants, Model, States, as_options, constants_text
from ._native import FilePath, Items, Progress, run_bridge
from ._result import Result, Results
from ._storm import from_stormpy


def convert(model: Any) -> Model:
    """Converts a stormpy sparse model once, for many questions. A `Model` is returned as it is."""
    return model if isinstance(model, Model) else from_stormpy(model)


def analyze(
    model: Any,
    *,
    bad: States | None = None,
    reach: States | None = None,
    recur: States | None = None,
    property: Any = None,
    props: FilePath | None = None,
    constants: Constants | None = None,
    automaton: Any = None,
    aim: Literal["high", "low"] | None = None,
    actors: _query.Actors | None = None,
    helpers: States | None = None,
    adversary: States | None = None,
    backward: bool = False,
    counterexample: _query.Counterexample | None = None,
    optimistic: bool = False,
    chance: Literal["choice", "adversary", "probability", "luck"] | None = None,
    index: Literal["shapley", "banzhaf"] = "shapley",
    positive: bool | str = False,
    threshold: _query.Threshold | None = None,
    engine: Literal["auto", "enumerate", "symbolic", "sample"] = "auto",
    samples: int | None = None,
    epsilon: float | None = None,
    seed: int = 0,
    precision: float | None = None,
    shard: tuple[int, int] | None = None,
    explain: bool = False,
    view: Literal["model", "arena", "actors", "full"] | None = "model",
    max_nodes: int | None = None,
    threads: int | None = None,
    time_limit: float | None = None,
    memory_limit: int | str | None = None,
    kernel: Literal["auto", "portable", "avx2", "avx512"] = "auto",
    progress: Progress | None = None,
    **others: object,
) -> Result:
    """Computes each actor's responsibility. Other threads run meanwhile, and Ctrl-C cancels it.

    A set of states is a label, a PRISM expression, state indices, or a predicate on valuations.

    Args:
        model: a stormpy sparse model or a `Model`.
        bad, reach, recur: the states to avoid, to reach, or to visit infinitely often.
        property: instead of those, a property such as `Pmax=? [ F x=1 ]`, a stormpy Property, or
            the name or number of one in a JANI model or in the file `props`, whose undefined
            constants come from `constants`.
        automaton: instead of those, a deterministic automaton: a HOA file, its text, or Spot's.
        aim: whether the actors should push a property's number high or low.
        actors: "modules", "turns", "actions", "vars:X,Y", "labels:A,B", "any:A,B", "states",
            "transitions" or "players"; by default a game's players, otherwise the modules. Or your
            own: a set of states per name, a name per state, or a function from valuations to names.
            States without an actor belong to the adversary.
        helpers, adversary: states that always play for, or against, the objective.
        backward: responsibility for one counterexample, by default a shortest one.
        counterexample: a file, state indices or valuations; in a lasso, "loop" may mark where the
            loop starts. Implies `backward`.
        optimistic: off the counterexample, all actors play for safety. Implies `backward`.
        chance: who picks among the outcomes of a choice; by default whoever makes it, or as the
            property implies.
        index: the power index.
        positive: asks only whether this actor is responsible at all, or with True who is.
        threshold: asks only whether a value is at least Q: "ACTOR>=Q" or (ACTOR, Q).
        engine: "auto" is exact where that is in reach, and otherwise gives an estimate.
        samples, epsilon, seed: the size of an estimate, or the error that it guarantees for all
            actors at once with 99% confidence; the same seed gives the same estimate.
        precision: the relative width of brackets, where values are numbers.
        shard: (K, N) computes only part K, from 1, of N, for `merge`.
        explain: says with whom and by which decisions each actor makes the difference.
        view, max_nodes: what the diagram shows, and when it is folded. None draws nothing.
        threads, time_limit, memory_limit, kernel: resources of the analysis; seconds and bytes.
        progress: is called, on another thread, with a phase and its share done or None.
        others: any other option with which `onus analyze` says what is asked.

    Raises:
        InputError: the options are wrong, or ask what the model cannot answer.
        LimitError: a limit was reached with nothing to show.
    """
    keywords = {**locals(), **others}
    del keywords["model"], keywords["others"]
    model = convert(model)
    return Result(_ask(model, keywords, several=False)[0], model)


def analyze_all(model: Any, props: FilePath | None = None, **options: Any) -> Results:
    """Answers all properties of the file `props`, or else of a JANI model, in one run. One that is
    unsupported does not stop the others. `options` are those of `analyze`."""
    model = convert(model)
    keywords = {"view": "model", **options, "props": props}
    return Results(_ask(model, keywords, several=True), model)


def merge(parts: Iterable[Result | bytes]) -> Result:
    """Joins the results of all shards of one question, or their `part`, into the whole result."""
    given = list(parts)
    packed = [each.part if isinstance(each, Result) else each for each in given]
    if not packed or None in packed:
        raise InputError("merge takes the results of analyze(..., shard=(K, N)) for every K")
    known = next((each._report for each in given if isinstance(each, Result)), Items())
    question = [item for item in known if item[0].startswith("word:")]
    request = _schema.new("Request", parts=packed).SerializeToString()
    return Result(run_bridge("merge", question, request=request), None)


def _translate(model: Model, keywords: dict[str, Any], given: Any) -> dict[str, str]:
    """Turns the keywords into the program's options. What text cannot say goes to the Query
    `given`. Returns the texts of the options that need a file."""
    if misplaced := {"const", "max_states"} & keywords.keys():
        raise TypeError(f"unknown option {misplaced.pop()!r}; onus.load builds the model")
    for name in ("backward", "optimistic", "explain"):
        keywords[name] = bool(keywords.get(name))
    for name in ("bad", "reach", "recur", "helpers", "adversary"):
        if keywords.get(name) is not None:
            message = getattr(given, name, given.target)
            keywords[name] = _query.give_states(message, model, keywords[name], name)
    keywords["actors"] = _query.give_actors(given, model, keywords.get("actors"))
    keywords["const"] = constants_text(keywords.pop("constants", None)) or None
    keywords["threshold"] = _query.threshold_text(keywords.get("threshold"))
    if keywords.get("shard") is not None:
        keywords["shard"] = "/".join(map(str, keywords["shard"]))
    is_decision = keywords.get("positive") not in (None, False) or keywords["threshold"]
    if is_decision or keywords.get("shard"):
        keywords["view"] = None
    if keywords["view"] in (None, "full"):
        keywords["max_nodes"] = None
    path = keywords.get("counterexample")
    files = {
        "counterexample": None if path is None else _query.path_text(model, path),
        "automaton": _spot.hoa_text(keywords.get("automaton")),
    }
    return {name: text for name, text in files.items() if text is not None}


def _run(
    model: Model, keywords: dict[str, Any], files: dict[str, str], items: dict[str, bytes]
) -> list[Items]:
    """A report for each property."""
    # Reports call a file by its last name, so each is named after its keyword.
    with TemporaryDirectory() if files else nullcontext() as folder:
        paths = {name: Path(folder or "", name) for name in files}
        for name, path in paths.items():
            path.write_text(files[name], encoding="utf-8")
        options = as_options(**{**keywords, **paths, "progress": None})
        try:
            progress = keywords.get("progress")
            emitted = run_bridge("analyze", options, progress, model=model._packed, **items)
        except InputError as error:
            message = str(error).replace(f"{folder}/", "") if folder else str(error)
            raise model._advised(InputError(message)) from None
    for at, (key, text) in enumerate(emitted):
        if folder and key == "note":
            emitted[at] = (key, text.replace(os.fsencode(f"{folder}/"), b""))
    starts = [at for at, (key, _) in enumerate(emitted) if key == "report"]
    return [Items(emitted[start:end]) for start, end in pairwise([*starts, len(emitted)])]


def _ask(model: Model, keywords: dict[str, Any], several: bool) -> list[Items]:
    """Likewise. A formula that only Spot translates is asked again, with its automaton."""
    given = _schema.new("Query")
    files = _translate(model, keywords, given)
    items = {"given": given.SerializeToString(), **({"several": b""} if several else {})}
    try:
        reports = _run(model, keywords, files, items)
    except InputError as error:
        if automaton := _spot.automaton_for(str(error)):
            return _run(model, keywords, {**files, "automaton": automaton}, items)
        raise
    for at, report in enumerate(reports):
        with suppress(InputError):  # It stays unsupported.
            if automaton := _spot.automaton_for(report.text("unsupported")):
                alone = {**keywords, "property": report.text("word:name")}
                [answer] = _run(model, alone, {**files, "automaton": automaton}, items)
                reports[at] = Items([("word:name", report.data("word:name")), *answer])
    return reports
