"""The arguments of `analyze` that are not text, as options and as the parts of a Query."""

import os
from array import array
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from typing import Any, Literal

from . import _schema
from ._errors import InputError
from ._model import Model, States, Valuation, prism_text, state_index
from ._native import FilePath

Actors = str | Mapping[str, States] | Sequence[str] | Callable[[Valuation], object]
Counterexample = FilePath | Sequence[int | Mapping[str, object] | Literal["loop"]]
Threshold = str | tuple[str, Fraction | float | str]

_ADVERSARY = -2  # In Query.signature.


def give_states(message: Any, model: Model, which: States, option: str) -> str:
    """Fills a StateSet unless it is given as text, and returns the option's text."""
    if isinstance(which, str):
        return which
    message.MergeFromString(_schema.field("StateSet", "states", model._select(which, option)))
    message.SetInParent()
    return "the given states"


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


def give_actors(query: Any, model: Model, actors: Actors | None) -> str | None:
    """Sets a signature of the caller's own, or returns the scheme."""
    if actors is None or isinstance(actors, str):
        by_action = actors in ("actions", "transitions")
        if by_action and not model._has_actions and "actions" in model._advice:
            raise model._lacks(
                "actions", f'actors="{actors}" needs actions, and the model has none'
            )
        return actors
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
    query.scheme = "SCHEME_SIGNATURE"
    query.MergeFromString(_schema.field("Query", "signature", signature))
    return None


def path_text(model: Model, path: Counterexample) -> str | None:
    """A path of indices or valuations as its file would have it. None if it is a file."""
    if isinstance(path, str | os.PathLike):
        return None

    def line(step: Any) -> str:
        if isinstance(step, Mapping):
            return "(" + ", ".join(f"{name}={prism_text(step[name])}" for name in step) + ")"
        if isinstance(step, str) and step == "loop":
            return step
        return f"#{state_index(step, model.state_count, 'counterexample')}"

    text = "".join(line(step) + "\n" for step in path)
    if not text:
        raise InputError("the counterexample is empty")
    return text


def threshold_text(threshold: Threshold | None) -> str | None:
    """In the form "ACTOR>=Q"."""
    if threshold is None or isinstance(threshold, str):
        return threshold
    actor, bound = threshold
    # Through its text, so that 0.1 is a tenth and not the nearest double.
    return f"{actor}>={Fraction(str(bound)) if isinstance(bound, float) else bound}"
