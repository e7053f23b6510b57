"""Models from stormpy.

Python loops over a large matrix take longer than Storm takes to build it. So Storm exports its
flat arrays to a file in memory, and the program's own reader takes them from there.
"""

import os
import tarfile
from array import array
from dataclasses import asdict
from pathlib import Path
from typing import Any
from weakref import WeakKeyDictionary

from . import _schema, _stormpy
from ._errors import InputError
from ._model import Constants, Model, as_options, constants_text
from ._native import FilePath, memory_file, run_bridge
from ._storm_origins import Origins

# For models from build(): the PRISM text, with what Storm forgets of it, such as line numbers.
_outlines: WeakKeyDictionary[Any, bytes] = WeakKeyDictionary()


def build(path: FilePath, constants: Constants | None = None, *, exact: bool = False) -> Any:
    """Builds a stormpy sparse model with all that Onus can use.

    Args:
        path: a file in the PRISM language or in JANI.
        constants: values for undefined constants, as `{"N": 4}` or `"N=4"`.
        exact: builds it with rational numbers.
    """
    stormpy = _stormpy.module()
    given = constants_text(constants)
    is_jani = Path(path).read_bytes().lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"{")
    try:
        name = os.fspath(path)
        description = stormpy.parse_jani_model(name)[0] if is_jani else _stormpy.parse_prism(name)
        if given:
            description = _stormpy.define_constants(description, given)
        missing = [constant.name for constant in description.constants if not constant.defined]
        if missing:
            raise InputError(f"{path}: no value for {', '.join(missing)}; give them as constants=")
        model = _stormpy.build(description, exact)
    except RuntimeError as error:
        raise InputError(f"{path}: Storm cannot build it: {error}") from error
    if not is_jani:
        try:
            _outlines[model] = run_bridge(
                "outline", as_options(const=given or None), path=path
            ).data("model")
        except InputError:
            pass  # It has a spelling that only Storm knows, and must do without line numbers.
    return model


def _number_origins(model: Any, path: str, origins: Origins) -> "array[int]":
    """For each choice a number that is the same where the commands are."""
    if model.supports_parameters:
        numbers: dict[tuple[int, ...], int] = {}
        sets = (tuple(origins.commands_of(choice)) for choice in range(model.nr_choices))
        return array("I", (numbers.setdefault(each, len(numbers)) for each in sets))
    member = "actions/choices/values.bin"
    with tarfile.open(path, "r:") as archive:
        file = archive.extractfile(member) if member in archive.getnames() else None
        return array("I", bytes(4 * model.nr_choices) if file is None else file.read())


def _add_origins(message: Any, origins: Origins, numbers: "array[int]", chain: bool) -> None:
    """Leaves the message without origins and modules if they are merged ones of a chain."""
    for name in ("origins", "choice_origins"):
        message.ClearField(name)
    examples = dict(zip(numbers, range(len(numbers)), strict=True))
    if chain and any(origins.is_merged(choice) for choice in examples.values()):
        return
    message.modules.extend(origins.modules)
    for command in origins.commands:
        message.commands.add(**asdict(command))
    for number in range(max(examples) + 1):
        origin = message.origins.add()
        if number in examples:
            origin.action = origins.action_of(examples[number])
            origin.commands.extend(origins.commands_of(examples[number]))
    message.MergeFromString(_schema.field("Model", "choice_origins", numbers))


def _read(model: Any, origins: Origins | None) -> Any:
    """The model as a message."""
    with memory_file() as path:
        _stormpy.export(model, path, origins_as_actions=origins is not None)
        try:
            message = _schema.unpack(
                "SavedModel", run_bridge("load", path=path).data("model")
            ).model
        except InputError as error:
            raise InputError(str(error).replace(path, "the stormpy model")) from None
        message.ClearField("rewards")
        if origins is not None:
            numbers = _number_origins(model, path, origins)
            _add_origins(message, origins, numbers, chain=not model.is_nondeterministic_model)
    return message


def _separate_commands(chain: Any, origins: Origins) -> None:
    """Gives a chain one choice per command, from the same program built as an MDP. Storm numbers
    the states of both alike unless it has cut the chain short, which the valuations tell."""
    mdp = _stormpy.build(origins.as_mdp()) if chain.variables else None
    if mdp is None or mdp.nr_states != len(chain.choice_offsets) - 1:
        return
    separate = _read(mdp, Origins.of(mdp))
    columns = {variable.name: variable for variable in separate.variables}
    if any(columns.get(variable.name) != variable for variable in chain.variables):
        return
    for name in ("kind", "variables", "labels", "initial_states"):
        separate.ClearField(name)
    for name in ("choice_offsets", "transition_offsets", "targets", "weights"):
        chain.ClearField(name)
    chain.MergeFrom(separate)


def _order_variables(message: Any, names: list[str]) -> None:
    ranks = {name: rank for rank, name in enumerate(names)}
    message.variables.sort(key=lambda variable: ranks.get(variable.name, len(ranks)))


def _apply_outline(message: Any, packed: bytes) -> Any:
    """None if Storm and Onus do not read the same variables and commands in the text."""
    saved = _schema.unpack("SavedModel", packed)
    outline = saved.model
    names = [variable.name for variable in outline.variables]

    def commands(model: Any) -> list[tuple[str, int, str]]:
        return [(model.modules[each.module], each.number, each.action) for each in model.commands]

    if set(names) != {each.name for each in message.variables}:
        return None
    if commands(outline) != commands(message):
        return None
    _order_variables(message, names)
    message.ClearField("commands")
    message.commands.extend(outline.commands)
    return saved


def _advice(model: Any) -> dict[str, str]:
    advice = {
        "labels": _stormpy.builder_advice("set_build_all_labels"),
        "variables": _stormpy.builder_advice("set_build_state_valuations"),
        "actions": _stormpy.builder_advice("set_build_with_choice_origins"),
    }
    if model.has_state_valuations():
        advice["variables"] = (
            "Storm drops variables that never change unless the program is parsed with "
            "simplify=False, and only a model from onus.build knows constants and formulas"
        )
    if model.has_choice_origins():
        advice["actions"] = (
            "Storm has merged the commands of this chain; to tell them apart it must have "
            "valuations and be built in full and without parameters, as by onus.build"
        )
    return {**advice, "modules": advice["actions"]}


def from_stormpy(model: Any) -> Model:
    """Converts a sparse MDP, DTMC or CTMC with any type of values."""
    if not getattr(model, "is_sparse_model", False):
        raise TypeError(
            "the model must be an onus.Model or a stormpy sparse model, not "
            f"{type(model).__name__}; onus.load and onus.build read files"
        )
    if model.model_type.name not in ("MDP", "DTMC", "CTMC"):
        raise InputError(f"{model.model_type.name} models are not supported, only MDP, DTMC, CTMC")
    origins = Origins.of(model)
    message = _read(model, origins)
    if origins is not None:
        if not message.modules and not (model.supports_parameters or model.supports_uncertainty):
            _separate_commands(message, origins)
        _order_variables(message, origins.variable_order())
    saved = _apply_outline(message, _outlines[model]) if model in _outlines else None
    saved = saved or _schema.new("SavedModel", source_name="stormpy")
    saved.model.CopyFrom(message)
    return Model(saved, None if model in _outlines else _advice(model))
