"""From the options of `analyze` to the parts of a Query."""

import math
import os
import re
from array import array
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from typing import Any

from . import _schema
from ._errors import InputError
from ._model import Model, States, Valuation, prism_text, state_index
from ._native import FilePath, memory_file, run_bridge

Actors = str | Mapping[str, States] | Sequence[str] | Callable[[Valuation], object]
Counterexample = FilePath | Sequence[int] | Sequence[Mapping[str, object]]
Threshold = str | tuple[str, Fraction | float | str]

_ADVERSARY = -2  # In Query.signature.
_SCHEMES = {"vars": "variables"} | {
    word: word for word in ("modules", "actions", "labels", "states", "transitions")
}


def set_states(message: Any, model: Model, which: States, option: str) -> None:
    """Fills a StateSet."""
    if isinstance(which, str) and which in model.labels:
        message.label = which
    else:
        states = model._select(which, option).tobytes()
        message.MergeFromString(_schema.field("StateSet", "states", states))
    message.text = which if isinstance(which, str) else "the given states"


def set_objective(query: Any, model: Model, targets: Mapping[str, States | None]) -> None:
    """`targets` has the options bad, reach and recur, in the order of Objective."""
    given = {option: which for option, which in targets.items() if which is not None}
    if not given and "lightning" in model.labels:
        given = {"bad": "lightning"}
    if len(given) != 1:
        raise InputError(
            "give exactly one of bad, reach, recur and property; the model has the labels "
            + (", ".join(model.labels) or "none")
        )
    [(option, which)] = given.items()
    query.objective = list(targets).index(option)
    set_states(query.target, model, which, option)


def set_property(
    query: Any, model: Model, text: str | int | None, props: FilePath | None, constants: str
) -> str:
    """Sets the objective, and returns how the property was read."""
    spelled = None if text is None else str(text)
    if props is None:
        read = run_bridge("property", text=spelled, constants=constants)
    else:
        read = run_bridge("property", path=props, name=spelled, constants=constants)
    if "constants" in read:
        raise InputError(
            f"constants: the property's file declares none of {read.text('constants')}; a model "
            "gets its own from onus.load or onus.build"
        )
    query.objective = read["objective"][0][0]
    if read["probabilistic"][0][0]:
        probability = _schema.number("Chance", "probability", "chance")
        if query.chance not in (0, probability):
            raise InputError('a property that asks for a probability needs chance="probability"')
        query.chance = probability
    set_states(query.target, model, read.texts("target")[0], "property")
    return read.texts("reading")[0]


def _set_scheme(query: Any, model: Model, actors: str) -> None:
    word, colon, names = actors.partition(":")
    if word not in _SCHEMES or bool(colon) != (word in ("vars", "labels")):
        raise InputError(
            "actors must be modules, actions, vars:X,Y, labels:A,B, states or transitions, "
            f"not {actors!r}"
        )
    query.scheme = _schema.number("Scheme", _SCHEMES[word], "actors")
    if colon:
        query.scheme_names.extend(name.strip() for name in names.split(","))
    if word == "modules" and not model.modules:
        raise model._lacks("modules", 'actors="modules" needs modules, and the model has none')
    if word in ("actions", "transitions") and not model._has_actions and "actions" in model._advice:
        raise model._lacks("actions", f'actors="{word}" needs actions, and the model has none')


def _signature_of_sets(model: Model, sets: Mapping[str, States]) -> "array[int]":
    names = list(sets)
    signature = array("i", [_ADVERSARY]) * model.state_count
    for actor, name in enumerate(names):
        for state in model._select(sets[name], f"actors[{name!r}]"):
            if signature[state] not in (_ADVERSARY, actor):
                other = names[signature[state]]
                raise InputError(f"actors: state {state} belongs to both {other!r} and {name!r}")
            signature[state] = actor
    return signature


def set_actors(query: Any, model: Model, actors: Actors) -> None:
    """Sets a scheme, or a signature of the caller's own."""
    if isinstance(actors, str):
        _set_scheme(query, model, actors)
        return
    if isinstance(actors, Mapping):
        query.scheme_names.extend(actors)
        signature = _signature_of_sets(model, actors)
    else:
        owners = map(actors, model._valuations_for("actors")) if callable(actors) else actors
        numbers: dict[str, int] = {}
        signature = array("i")
        for owner in owners:
            owned = _ADVERSARY if owner is None else numbers.setdefault(str(owner), len(numbers))
            signature.append(owned)
        if len(signature) != model.state_count:
            raise InputError(f"actors has {len(signature)} names for {model.state_count} states")
        query.scheme_names.extend(numbers)
    query.scheme = _schema.number("Scheme", "signature", "actors")
    query.MergeFromString(_schema.field("Query", "signature", signature.tobytes()))


def set_counterexample(query: Any, model: Model, path: Counterexample) -> list[str]:
    """Returns the notes on reading it."""
    if isinstance(path, str | os.PathLike):
        read = model._call("path", path=path)
        query.counterexample.MergeFromString(read["counterexample"][0])
        return read.texts("note")
    steps: list[Any] = list(path)
    if not steps:
        raise InputError("the counterexample is empty")
    if not all(isinstance(step, Mapping) for step in steps):
        query.counterexample.states.extend(
            state_index(step, model.state_count, "counterexample") for step in steps
        )
        return []
    tuples = (", ".join(f"{name}={prism_text(step[name])}" for name in step) for step in steps)
    with memory_file("".join(f"({each})\n" for each in tuples).encode()) as file:
        try:
            return set_counterexample(query, model, file)
        except InputError as error:
            raise InputError(str(error).replace(file, "counterexample")) from None


def set_goal(query: Any, positive: bool | str, threshold: Threshold | None) -> None:
    """Sets a decision problem, if one is asked."""
    if positive is not False and threshold is not None:
        raise InputError("positive does not go with threshold")
    if positive is not False:
        query.goal = _schema.number("Goal", "positive", "positive")
        query.actor = "" if positive is True else positive
    elif threshold is not None:
        actor, *_, bound = threshold.rpartition(">=") if isinstance(threshold, str) else threshold
        if not actor.strip():
            raise InputError(f'threshold takes "ACTOR>=Q" or (ACTOR, Q), not {threshold!r}')
        query.goal = _schema.number("Goal", "threshold", "threshold")
        query.actor = actor.strip()
        # Through its text, so that 0.1 is a tenth and not the nearest double.
        query.threshold = str(Fraction(str(bound)) if isinstance(bound, float) else bound).strip()


def set_shard(query: Any, shard: tuple[int, int]) -> None:
    """`shard` is part K, from 1, of N."""
    number, count = shard
    if not 1 <= number <= count:
        raise InputError(f"shard must be (K, N) with 1 <= K <= N, not {shard!r}")
    query.shard_index, query.shard_count = number - 1, count


def set_amounts(message: Any, **amounts: float | None) -> None:
    """Sets the fields that are given. To the plugin 0 would mean "not given"."""
    for name, amount in amounts.items():
        if amount is not None:
            if not 0 < amount < math.inf:
                raise InputError(f"{name} must be a number above 0, not {amount!r}")
            setattr(message, name, amount)


def set_accuracy(
    query: Any, samples: int | None, epsilon: float | None, precision: float | None
) -> None:
    """Sets how close inexact values must be, and refuses what would have no effect."""
    set_amounts(query, samples=samples, epsilon=epsilon, precision=precision)
    if samples and epsilon:
        raise InputError("samples does not go with epsilon")
    is_exact = query.goal or _schema.words("Engine")[query.engine] in ("enumerate", "symbolic")
    if (samples or epsilon) and is_exact:
        raise InputError("samples and epsilon do not go with an exact engine or a decision problem")
    if precision and _schema.words("Chance")[query.chance] != "probability":
        raise InputError('precision does nothing without chance="probability"')


def byte_count(size: int | str | None) -> int | None:
    """Reads a size such as "500M" or "4G"."""
    if not isinstance(size, str):
        return size
    match = re.fullmatch(r"(\d+(?:\.\d+)?) *([KMGT]?)(?:I?B)?", size.strip().upper())
    if match is None:
        raise InputError(f'memory_limit must be bytes or a size such as "500M", not {size!r}')
    return int(float(match[1]) * 1024 ** ["", "K", "M", "G", "T"].index(match[2]))
