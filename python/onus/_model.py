"""A model in the form that the plugin takes, and the sets of its states."""

import operator
from array import array
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import repeat
from typing import Any

from . import _schema
from ._errors import InputError
from ._files import write_file
from ._native import FilePath, Results, run_bridge

Constants = str | Mapping[str, object]


class Valuation(dict[str, Any]):
    """The values of the variables in one state: `state["x"]`, or `state.x`."""

    def __getattr__(self, name: str) -> Any:
        if name not in self:
            raise AttributeError(f"there is no variable {name!r}; there are: {', '.join(self)}")
        return self[name]


States = str | Iterable[int] | Callable[[Valuation], object]


@dataclass(frozen=True)
class Source:
    """Where a model comes from. With PRISM text, expressions can use its definitions."""

    name: str
    text: str | None = None
    constants: str | None = None

    @staticmethod
    def of(results: Results) -> "Source":
        name = results.text("source_name") or ""
        return Source(name, results.text("source_text"), results.text("constants"))


def prism_text(value: object) -> str:
    """A value as PRISM writes it."""
    return str(value).lower() if str(value) in ("True", "False") else str(value)


def constants_text(constants: Constants | None) -> str:
    """Constants in the form "N=4,MAX=2"."""
    if constants is None or isinstance(constants, str):
        return constants or ""
    return ",".join(f"{name}={prism_text(value)}" for name, value in constants.items())


def _column(variable: Any) -> Iterable[object]:
    stored = array({1: "B", 2: "H", 4: "I", 8: "Q"}[variable.width], variable.values)
    offset = variable.offset + 2**63
    values = ((value + offset) % 2**64 - 2**63 for value in stored)
    if variable.boolean:
        return map(bool, values)
    return map(variable.value_names.__getitem__, values) if variable.value_names else values


class Model:
    """A converted model, ready for any number of questions. It never changes, and threads may
    share it. Get one from `convert`, `load` or `from_lists`.

    Attributes:
        kind: "mdp", "dtmc" or "ctmc".
        state_count, choice_count, transition_count: its size.
        initial_states: their indices.
        variables, labels, modules: their names.
        notes: what there was to remark when it was read.
    """

    def __init__(
        self,
        message: Any,
        source: Source,
        advice: Mapping[str, str] | None = None,
        notes: Iterable[str] = (),
    ) -> None:
        self._packed: bytes = message.SerializeToString()
        self._source = source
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
        self.notes: tuple[str, ...] = tuple(notes)

    def __repr__(self) -> str:
        return (
            f"<onus.Model {self.kind}: {self.state_count:,} states, {self.choice_count:,} choices, "
            f"{self.transition_count:,} transitions>"
        )

    def valuations(self) -> Iterator[Valuation]:
        """The values of the variables, state by state."""
        columns = [_column(each) for each in _schema.unpack("Model", self._packed).variables]
        rows = zip(*columns, strict=True) if columns else repeat((), self.state_count)
        return (Valuation(zip(self.variables, row, strict=True)) for row in rows)

    def states(self, which: States) -> list[int]:
        """The indices of the states that a label, an expression or a predicate selects."""
        return self._select(which, "states").tolist()

    def save(self, path: FilePath) -> None:
        """Writes a file that `load` and the `onus` program read, with modules and all."""
        write_file(path, self._call("save")["saved"][0])

    def _call(self, job: str, **texts: FilePath) -> Results:
        source = self._source
        return run_bridge(
            job,
            model=self._packed,
            max_states=0,
            source_name=source.name,
            source_text=source.text,
            constants=source.constants,
            **texts,
        )

    def _lacks(self, what: str, problem: str) -> InputError:
        advice = self._advice.get(what)
        return InputError(f"{problem}; {advice}" if advice else problem)

    def _valuations_for(self, option: str) -> Iterator[Valuation]:
        if not self.variables:
            raise self._lacks("variables", f"{option} needs variables, and the model has none")
        return self.valuations()

    def _evaluate(self, expression: str, option: str) -> bytes:
        try:
            return self._call("select", text=expression, name=option)["states"][0]
        except InputError as error:
            first_line, _, rest = str(error).partition("\n")
            if ": the model has no label" not in first_line:
                raise
            # The bridge's advice is about exported files. This model may know better.
            what = "variables" if "or variable" in first_line else "labels"
            advice = [self._advice[what]] if what in self._advice else []
            raise InputError("\n".join([first_line, *rest.split("\n")[:2], *advice])) from None

    def _select(self, which: States, option: str) -> "array[int]":
        if isinstance(which, str):
            return array("I", self._evaluate(which, option))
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
        path: PRISM language, DRN, UMB, explicit files or a saved model.
        constants: values for undefined constants, as `{"N": 4}` or `"N=4"`.
        max_states: gives up on a model with more states.
    """
    if max_states is not None and max_states < 1:
        raise InputError("max_states must be at least 1")
    results = run_bridge(
        "load",
        path=path,
        constants=constants_text(constants),
        max_states=min(max_states or 0, 2**32 - 1),
    )
    advice = {
        key.removeprefix("advice_"): results.texts(key)[0]
        for key in results
        if key.startswith("advice_")
    }
    message = _schema.unpack("Model", results.pop("model")[0])
    return Model(message, Source.of(results), advice, results.texts("note"))
