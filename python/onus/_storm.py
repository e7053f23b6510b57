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
from ._storm_chains import take_choices
from ._storm_origins import Origins

# For models from build(): the PRISM text, with what Storm forgets of it, such as line numbers.
_outlines: WeakKeyDictionary[Any, bytes] = WeakKeyDictionary()

# The choices of a chain that are looked at before Storm is asked to name their origins, which it
# refuses, with a line on the terminal, if it has merged two actions.
_PROBED_CHOICES = 5000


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


def _add_origins(saved: Any, origins: Origins, numbers: "array[int]") -> bool:
    """False if some are merged ones of a chain."""
    message = saved.model
    examples = dict(zip(numbers, range(len(numbers)), strict=True))
    if origins.is_chain and any(map(origins.is_merged, examples.values())):
        return False
    saved.merged_commands = False
    for name in ("origins", "choice_origins"):
        message.ClearField(name)
    message.modules.extend(origins.modules)
    for command in origins.commands:
        message.commands.add(**asdict(command))
    for number in range(max(examples) + 1):
        origin = message.origins.add()
        if number in examples:
            origin.action = origins.action_of(examples[number])
            origin.commands.extend(origins.commands_of(examples[number]))
    message.MergeFromString(_schema.field("Model", "choice_origins", numbers))
    return True


def _read(model: Any, origins: Origins | None) -> Any:
    """The model as a SavedModel. With origins None if Storm has merged some of a chain's."""
    with memory_file() as path:
        try:
            _stormpy.export(model, path, origins_as_actions=origins is not None)
        except RuntimeError as error:
            if origins is not None and origins.is_chain:
                return None
            raise InputError(f"Storm cannot export the model: {error}") from error
        try:
            saved = _schema.unpack("SavedModel", run_bridge("load", path=path).data("model"))
        except InputError as error:
            raise InputError(str(error).replace(path, "the stormpy model")) from None
        saved.source_name = "stormpy"
        if origins is None or _add_origins(saved, origins, _number_origins(model, path, origins)):
            return saved
    return None


def _separate_commands(saved: Any, origins: Origins) -> None:
    """Gives a chain one choice per command, from the same program built as an MDP."""
    chain = saved.model
    if not chain.variables or any(rewards.transition_rewards for rewards in chain.rewards):
        return
    mdp = _stormpy.build(origins.as_mdp())
    if mdp.nr_states != len(chain.choice_offsets) - 1:
        return
    separate = _read(mdp, Origins.of(mdp)).model
    if not origins.keeps_rewards():
        separate.ClearField("rewards")
    if take_choices(chain, separate):
        saved.merged_commands = False


def _order(items: Any, names: list[str]) -> None:
    ranks = {name: rank for rank, name in enumerate(names)}
    items.sort(key=lambda item: ranks.get(item.name, len(ranks)))


def _apply_outline(saved: Any, packed: bytes) -> None:
    """Does nothing if Storm and Onus do not read the same variables and commands in the text."""
    known = _schema.unpack("SavedModel", packed)
    message, outline = saved.model, known.model
    names = [variable.name for variable in outline.variables]

    def commands(model: Any) -> list[tuple[str, int, str]]:
        return [(model.modules[each.module], each.number, each.action) for each in model.commands]

    if set(names) != {each.name for each in message.variables}:
        return
    if commands(outline) != commands(message):
        return
    _order(message.variables, names)
    for variable, declared in zip(message.variables, outline.variables, strict=True):
        variable.named_values.extend(declared.named_values)
    message.ClearField("commands")
    message.commands.extend(outline.commands)
    for name in ("source_name", "source_text", "constants"):
        setattr(saved, name, getattr(known, name))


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
    """Converts a sparse MDP, DTMC, CTMC or SMG with any type of values."""
    if not getattr(model, "is_sparse_model", False):
        raise TypeError(
            "the model must be an onus.Model or a stormpy sparse model, not "
            f"{type(model).__name__}; onus.load and onus.build read files"
        )
    kind = model.model_type.name
    if kind not in ("MDP", "DTMC", "CTMC", "SMG"):
        raise InputError(f"{kind} models are not supported, only MDP, DTMC, CTMC and SMG")
    origins = Origins.of(model)
    if origins is None:
        return Model(_read(model, None), _advice(model))
    probed = range(0, model.nr_choices, 1 + model.nr_choices // _PROBED_CHOICES)
    is_merged = origins.is_chain and any(map(origins.is_merged, probed))
    saved = None if is_merged else _read(model, origins)
    if saved is None:
        saved = _read(model, None)
        if not (model.supports_parameters or model.supports_uncertainty):
            _separate_commands(saved, origins)
    _order(saved.model.variables, origins.variable_order())
    _order(saved.model.rewards, origins.reward_order())
    if model not in _outlines:
        return Model(saved, _advice(model))
    _apply_outline(saved, _outlines[model])
    return Model(saved, None if saved.source_text else _advice(model))
