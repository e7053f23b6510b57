"""A model in the form that the plugin takes, and the sets of its states."""

import operator
import os
import re
from array import array
from collections.abc import Callable, Iterable, Iterator, Mapping
from fractions import Fraction
from itertools import repeat
from typing import Any

from . import _schema
from ._errors import InputError, with_keywords
from ._files import write_file
from ._native import FilePath, run_bridge

Constants = str | Mapping[str, object]

# The program refuses more, where the package takes it for as many as there can be.
_CEILINGS = {"max_states": 200_000_000, "threads": 256}
_LACKING = re.compile(
    r"the model (?:has no|does not say which) (module|variable|label)( or variable)?"
)


class Valuation(dict[str, Any]):
    """The values of the variables in one state: `state["x"]`, or `state.x`."""

    def __getattr__(self, name: str) -> Any:
        if name not in self:
            raise AttributeError(f"there is no variable {name!r}; there are: {', '.join(self)}")
        return self[name]


States = str | Iterable[int] | Callable[[Valuation], object]


def prism_text(value: object) -> str:
    """A value as PRISM writes it."""
    return str(value).lower() if str(value) in ("True", "False") else str(value)


def constants_text(constants: Constants | None) -> str:
    """Constants in the form "N=4,MAX=2"."""
    if constants is None or isinstance(constants, str):
        return constants or ""
    return ",".join(f"{name}={prism_text(value)}" for name, value in constants.items())


def as_options(**keywords: object) -> list[tuple[str, str]]:
    """The program's options for these keywords. None and False leave one out."""
    return [
        ("--" + name.replace("_", "-"), "" if value is True else _option_text(name, value))
        for name, value in keywords.items()
        if value is not None and value is not False
    ]


def _option_text(name: str, value: Any) -> str:
    if name in _CEILINGS:
        return str(min(value, _CEILINGS[name]))
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    return str(float(value) if isinstance(value, Fraction) else value)


def column(variable: Any) -> Iterable[object]:
    """The values of a Variable message, state by state."""
    stored = array({1: "B", 2: "H", 4: "I", 8: "Q"}[variable.width], variable.values)
    offset = variable.offset + 2**63
    values = ((value + offset) % 2**64 - 2**63 for value in stored)
    if variable.boolean:
        return map(bool, values)
    return map(variable.value_names.__getitem__, values) if variable.value_names else values


def _outline(saved: Any) -> bytes:
    """The source, modules and commands, for a result's page; a model must have a state as well."""
    model = _schema.new("Model", choice_offsets=[0, 0], initial_states=[0])
    model.modules.extend(saved.model.modules)
    model.commands.extend(saved.model.commands)
    source = {key: getattr(saved, key) for key in ("source_name", "source_text", "constants")}
    return bytes(_schema.new("SavedModel", model=model, **source).SerializeToString())


class Model:
    """A converted model, ready for any number of questions. It never changes, and threads may
    share it. Get one from `convert`, `load` or `from_lists`.

    Attributes:
        kind: "mdp", "dtmc" or "ctmc".
        state_count, choice_count, transition_count: its size.
        initial_states: their indices.
        variables, labels, modules, rewards, players: their names.
        notes: what there was to remark when it was read.
    """

    def __init__(
        self, saved: Any, advice: Mapping[str, str] | None = None, notes: Iterable[str] = ()
    ) -> None:
        message = saved.model
        self._packed: bytes = saved.SerializeToString()
        self._outline: bytes = _outline(saved)
        # How to get the "modules", "actions", "variables" or "labels" that it lacks.
        self._advice = dict(advice or {})
        self._has_actions = any(origin.action or origin.commands for origin in message.origins)
        self.kind: str = _schema.words("ModelKind")[message.kind]
        self.state_count: int = len(message.choice_offsets) - 1
        self.choice_count: int = message.choice_offsets[-1]
        self.transition_count: int = len(message.targets)
        self.initial_states: tuple[int, ...] = tuple(message.initial_states)
        self.variables: tuple[str, ...] = tuple(variable.name for variable in message.variables)
        self.labels: tuple[str, ...] = tuple(label.name for label in message.labels)
        self.modules: tuple[str, ...] = tuple(message.modules)
        self.rewards: tuple[str, ...] = tuple(rewards.name for rewards in message.rewards)
        self.players: tuple[str, ...] = tuple(message.players)
        self.notes: tuple[str, ...] = tuple(notes)

    def __repr__(self) -> str:
        return (
            f"<onus.Model {self.kind}: {self.state_count:,} states, {self.choice_count:,} choices, "
            f"{self.transition_count:,} transitions>"
        )

    def valuations(self) -> Iterator[Valuation]:
        """The values of the variables, state by state."""
        variables = _schema.unpack("SavedModel", self._packed).model.variables
        columns = [column(each) for each in variables]
        rows = zip(*columns, strict=True) if columns else repeat((), self.state_count)
        return (Valuation(zip(self.variables, row, strict=True)) for row in rows)

    def states(self, which: States) -> list[int]:
        """The indices of the states that a label, an expression or a predicate selects."""
        return self._select(which, "states").tolist()

    def save(self, path: FilePath) -> None:
        """Writes a file that `load` and the `onus` program read, with modules and all."""
        write_file(path, run_bridge("save", model=self._packed).data("model"))

    def _lacks(self, what: str, problem: str) -> InputError:
        advice = self._advice.get(what)
        return InputError(f"{problem}; {advice}" if advice else problem)

    def _valuations_for(self, option: str) -> Iterator[Valuation]:
        if not self.variables:
            raise self._lacks("variables", f"{option} needs variables, and the model has none")
        return self.valuations()

    def _advised(self, error: InputError) -> InputError:
        """The program's advice on what a model lacks is about files. This may know better."""
        first_line, _, rest = str(error).partition("\n")
        lacking = _LACKING.search(first_line)
        if lacking is None:
            return error
        what = "variables" if "variable" in lacking[0] else lacking[1] + "s"
        if not rest:
            return (
                self._lacks(what, first_line.partition("; ")[0]) if what in self._advice else error
            )
        advice = [self._advice[what]] if what in self._advice else []
        return InputError("\n".join([first_line, *rest.split("\n")[:2], *advice]))

    def _select(self, which: States, option: str) -> "array[int]":
        if isinstance(which, str):
            try:
                found = run_bridge("select", model=self._packed, text=which, name=option)
            except InputError as error:
                raise self._advised(error) from None
            return array("I", found.data("states"))
        if callable(which):
            valuations = enumerate(self._valuations_for(f"a predicate for {option}"))
            return array("I", (state for state, values in valuations if which(values)))
        if not isinstance(which, Iterable):
            raise TypeError(
                f"{option} takes a label, an expression, state indices or a predicate, "
                f"not {type(which).__name__}"
            )
        return array("I", (state_index(state, self.state_count, option) for state in which))


def state_index(state: Any, state_count: int, where: str) -> int:
    """Checks an index of a state. A truth value is none: a mask must not pass for indices."""
    if isinstance(state, bool) or not hasattr(state, "__index__"):
        raise TypeError(f"{where}: {state!r} is not the index of a state")
    index = operator.index(state)
    if not 0 <= index < state_count:
        raise InputError(f"{where}: there is no state {index}; the last is {state_count - 1}")
    return index


def load(
    path: FilePath, constants: Constants | None = None, *, max_states: int | None = None
) -> Model:
    """Reads any file that the `onus` program reads, without stormpy.

    Args:
        path: PRISM language, JANI, DRN, UMB, explicit files or a saved model.
        constants: values for undefined constants, as `{"N": 4}` or `"N=4"`.
        max_states: gives up on a model with more states.
    """
    options = as_options(const=constants_text(constants) or None, max_states=max_states)
    read = run_bridge("load", options, path=path)
    advice = {key[7:]: text.decode() for key, text in read if key.startswith("advice_")}
    notes = map(with_keywords, read.texts("note"))
    return Model(_schema.unpack("SavedModel", read.data("model")), advice, notes)
