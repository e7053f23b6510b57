"""Questions to the plugin."""

from collections.abc import Iterable
from typing import Any, Literal

from . import _query, _schema
from ._errors import InputError, error_for
from ._model import Constants, Model, States, constants_text
from ._native import FilePath, Progress, run_plugin
from ._result import Result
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
    property: str | int | None = None,
    props: FilePath | None = None,
    constants: Constants | None = None,
    actors: _query.Actors = "modules",
    helpers: States | None = None,
    adversary: States | None = None,
    backward: bool = False,
    counterexample: _query.Counterexample | None = None,
    optimistic: bool = False,
    chance: Literal["choice", "adversary", "probability"] | None = None,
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
) -> Result:
    """Computes each actor's responsibility. Other threads run meanwhile, and Ctrl-C cancels it.

    A set of states is a label, a PRISM expression, state indices, or a predicate on valuations.

    Args:
        model: a stormpy sparse model or a `Model`.
        bad, reach, recur: the states to avoid, to reach, or to visit infinitely often.
        property: instead of those, a property such as `Pmax=? [ F x=1 ]`, or the name or number
            of one in the file `props`, whose undefined constants come from `constants`.
        actors: "modules", "actions", "vars:X,Y", "labels:A,B", "states" or "transitions". Or your
            own: a set of states per name, a name per state, or a function from valuations to names.
            States without an actor belong to the adversary.
        helpers, adversary: states that always play for, or against, the objective.
        backward: responsibility for one counterexample, by default a shortest one.
        counterexample: a file, state indices or valuations. Implies `backward`.
        optimistic: off the counterexample, all actors play for safety. Implies `backward`.
        chance: who picks among the outcomes of a choice; by default whoever makes it.
        index: the power index.
        positive: asks only whether this actor is responsible at all, or with True who is.
        threshold: asks only whether a value is at least Q: "ACTOR>=Q" or (ACTOR, Q).
        engine: "auto" is exact where that is in reach, and otherwise gives an estimate.
        samples, epsilon, seed: the size of an estimate, or the error that it guarantees for all
            actors at once with 99% confidence; the same seed gives the same estimate.
        precision: the width of the brackets under chance="probability".
        shard: (K, N) computes only part K, from 1, of N, for `merge`.
        explain: says with whom and by which decisions each actor makes the difference.
        view, max_nodes: what the diagram shows, and when it is folded. None draws nothing.
        threads, time_limit, memory_limit, kernel: resources of the analysis; seconds and bytes.
        progress: is called, on another thread, with a phase and its share done or None.

    Raises:
        InputError: the options are wrong, or ask what the model cannot answer.
        LimitError: a limit was reached with nothing to show.
    """
    model = convert(model)
    request = _schema.new("Request")
    query = request.queries.add(
        index=_schema.number("Index", index, "index"),
        engine=_schema.number("Engine", engine, "engine"),
        chance=0 if chance is None else _schema.number("Chance", chance, "chance"),
        seed=seed,
        explain=explain,
    )
    notes = list(model.notes)
    if property is None and props is None and constants is None:
        _query.set_objective(query, model, {"bad": bad, "reach": reach, "recur": recur})
    elif (property is None and props is None) or any(x is not None for x in (bad, reach, recur)):
        raise InputError("property, props and constants do not go with bad, reach and recur")
    else:
        notes.append(_query.set_property(query, model, property, props, constants_text(constants)))
    _query.set_actors(query, model, actors)
    for option, which in (("helpers", helpers), ("adversary", adversary)):
        if which is not None:
            _query.set_states(getattr(query, option), model, which, option)
    if backward or optimistic or counterexample is not None:
        direction = "optimistic" if optimistic else "backward"
        query.direction = _schema.number("Direction", direction, direction)
    if counterexample is not None:
        notes += _query.set_counterexample(query, model, counterexample)
    _query.set_goal(query, positive, threshold)
    _query.set_accuracy(query, samples, epsilon, precision)
    if shard is not None:
        _query.set_shard(query, shard)
    elif view is not None and not query.goal:
        query.diagram.view = _schema.number("View", view, "view")
        _query.set_amounts(query.diagram, max_nodes=max_nodes)
    request.resources.kernel = _schema.number("Kernel", kernel, "kernel")
    memory = _query.byte_count(memory_limit)
    _query.set_amounts(
        request.resources, threads=threads, time_limit=time_limit, memory_limit=memory
    )
    return Result(_ask(request, model, progress), _describe(query, actors), notes)


def merge(parts: Iterable[Result | bytes]) -> Result:
    """Joins the results of all shards of one question, or their `part`, into the whole result."""
    packed = [each.part if isinstance(each, Result) else each for each in parts]
    if not packed or None in packed:
        raise InputError("merge takes the results of analyze(..., shard=(K, N)) for every K")
    return Result(_ask(_schema.new("Request", parts=packed), None, None), "Responsibility", [])


def _ask(request: Any, model: Model | None, progress: Progress | None) -> Any:
    packed = request.SerializeToString()
    if model is not None:
        packed = _schema.field("Request", "model", model._packed) + packed
    response = _schema.unpack("Response", run_plugin(packed, progress))
    if response.status == 0:
        return response.results[0]
    message = response.message.removeprefix("queries[0].")
    if model is not None and "scheme_names" in response.field:
        scheme = _schema.words("Scheme")[request.queries[0].scheme]
        raise model._lacks(scheme, "actors: " + message.partition(": ")[2])
    raise error_for(response.status, message)


def _describe(query: Any, actors: _query.Actors) -> str:
    aim = ("avoiding", "reaching", "revisiting")[query.objective]
    if _schema.words("Chance")[query.chance] == "probability":
        aim = f"the probability of {aim}"
    goal = ""
    if query.goal:
        bound = f"at least {query.threshold}" if query.threshold else "above 0"
        goal = f"; is the value of {query.actor or 'any actor'} {bound}"
    return (
        f"{_schema.words('Direction')[query.direction].title()} "
        f"{_schema.words('Index')[query.index].title()} responsibility for {aim} "
        f"{query.target.text}, by {actors if isinstance(actors, str) else 'the given actors'}{goal}"
    )
