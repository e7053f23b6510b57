"""Models from plain lists."""

import math
import operator
from array import array
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from . import _schema
from ._errors import InputError
from ._model import Model, state_index

Targets = int | Sequence[int] | Mapping[int, float]

_KINDS = ("mdp", "dtmc", "ctmc")  # As in ModelKind.


@dataclass(frozen=True)
class Choice:
    """One choice of a state.

    Attributes:
        targets: a state, several equally likely states, or states with their probabilities.
        action: its name, if it has one.
        module: the module that makes the choice, or several that synchronise on the action.
        rewards: by reward structure, what the choice earns, or what each target does.
    """

    targets: Targets
    action: str = ""
    module: str | Sequence[str] = ()
    rewards: Mapping[str, float | Mapping[int, float]] = field(default_factory=dict, hash=False)


class _Origins:
    """Numbers the origins of choices. A module gets one command for each of its actions."""

    def __init__(self, message: Any) -> None:
        self._message = message
        self._origins: dict[tuple[str, tuple[str, ...]], int] = {}
        self._commands: dict[str, dict[str, int]] = {}

    def number(self, choice: Choice, where: str) -> int:
        modules = (choice.module,) if isinstance(choice.module, str) else tuple(choice.module)
        key = (choice.action, tuple(sorted(set(modules))))
        if key not in self._origins:
            if len(key[1]) > 1 and not choice.action:
                raise InputError(f"{where}: a choice of several modules needs an action")
            commands = [self._command(module, choice.action) for module in key[1]]
            self._message.origins.add(action=choice.action, commands=commands)
            self._origins[key] = len(self._origins)
        return self._origins[key]

    def _command(self, module: str, action: str) -> int:
        if module not in self._commands:
            self._message.modules.append(module)
        own = self._commands.setdefault(module, {})
        if action not in own:
            own[action] = len(self._message.commands)
            index = list(self._commands).index(module)
            self._message.commands.add(module=index, number=len(own), action=action)
        return own[action]


def _branches(targets: Targets, state_count: int, where: str) -> list[tuple[int, float]]:
    pairs: Iterable[tuple[Any, float]]
    if isinstance(targets, Mapping):
        pairs = targets.items()
    elif isinstance(targets, Iterable):
        pairs = ((target, 1 / len(targets)) for target in targets)
    else:
        pairs = [(targets, 1)]
    branches = [(state_index(to, state_count, where), float(weight)) for to, weight in pairs]
    if not all(0 <= weight < math.inf for _, weight in branches):
        raise InputError(f"{where}: a probability is negative or not finite")
    branches = [branch for branch in branches if branch[1] > 0]
    if not branches:
        raise InputError(f"{where}: a choice has no target")
    return branches


def _reward(value: float, where: str) -> float:
    if not math.isfinite(value):
        raise InputError(f"{where}: a reward is {value}, but must be finite")
    return float(value)


def _set_last(amounts: Any, count: int, values: Sequence[float]) -> None:
    """Makes `values` the last of `count` amounts, with 0 for those that are missing."""
    amounts.extend([0] * (count - len(values) - len(amounts)) + list(values))


def _add_rewards(message: Any, choice: Choice, targets: Sequence[int], where: str) -> None:
    for name, earned in choice.rewards.items():
        known = (each for each in message.rewards if each.name == name)
        rewards = next(known, None) or message.rewards.add(name=name)
        if not isinstance(earned, Mapping):
            _set_last(rewards.choice_rewards, len(message.choice_origins), [_reward(earned, where)])
            continue
        if strangers := set(earned) - set(targets):
            raise InputError(f"{where}: {name!r} rewards {strangers.pop()}, which is no target")
        values = [_reward(earned.get(target, 0), where) for target in targets]
        _set_last(rewards.transition_rewards, len(message.targets), values)


def _add_choices(message: Any, choices: Sequence[Sequence[Choice | Targets]], rates: bool) -> None:
    origins = _Origins(message)
    message.choice_offsets.append(0)
    message.transition_offsets.append(0)
    for state, own in enumerate(choices):
        where = f"choices[{state}]"
        if isinstance(own, Mapping) or not isinstance(own, Iterable):
            raise TypeError(f"{where} must be a list of choices, not {type(own).__name__}")
        for given in own:
            choice = given if isinstance(given, Choice) else Choice(given)
            targets, weights = zip(*_branches(choice.targets, len(choices), where), strict=True)
            if not rates and abs(sum(weights) - 1) > 1e-5:
                raise InputError(f"{where}: the probabilities sum to {sum(weights):g}, not to 1")
            message.targets.extend(targets)
            message.weights.extend(weights)
            message.transition_offsets.append(len(message.targets))
            message.choice_origins.append(origins.number(choice, where))
            _add_rewards(message, choice, targets, where)
        message.choice_offsets.append(len(message.choice_origins))
    for rewards in message.rewards:
        if rewards.choice_rewards:
            _set_last(rewards.choice_rewards, len(message.choice_origins), [])
        if rewards.transition_rewards:
            _set_last(rewards.transition_rewards, len(message.targets), [])


def _check_length(what: str, values: Sequence[object], state_count: int) -> None:
    if len(values) != state_count:
        raise InputError(f"{what} has {len(values)} values for {state_count} states")


def _add_players(message: Any, players: Sequence[str], state_count: int) -> None:
    _check_length("players", players, state_count)
    if message.kind != _KINDS.index("mdp"):
        raise InputError("players do not go with a Markov chain")
    numbers: dict[str, int] = {}
    message.state_players.extend(numbers.setdefault(name, len(numbers)) for name in players)
    message.players.extend(numbers)


def _add_variable(message: Any, name: str, values: Sequence[object], state_count: int) -> None:
    _check_length(f"the variable {name!r}", values, state_count)
    variable = message.variables.add(name=name, width=8)
    variable.boolean = all(type(value).__name__ in ("bool", "bool_") for value in values)
    if variable.boolean or all(hasattr(value, "__index__") for value in values):
        integer: Any = int if variable.boolean else operator.index
        numbers = [integer(value) for value in values]
    else:
        names: dict[str, int] = {}
        numbers = [names.setdefault(str(value), len(names)) for value in values]
        variable.value_names.extend(names)
    variable.values = array("q", numbers).tobytes()


def from_lists(
    choices: Sequence[Sequence[Choice | Targets]],
    *,
    initial: int | Iterable[int] = 0,
    labels: Mapping[str, Iterable[int]] | None = None,
    variables: Mapping[str, Sequence[object]] | None = None,
    kind: Literal["mdp", "dtmc", "ctmc"] = "mdp",
    rewards: Mapping[str, Sequence[float]] | None = None,
    players: Sequence[str] | None = None,
) -> Model:
    """Makes a model without stormpy or a file.

    Args:
        choices: for each state its choices. One without action and module can be just its targets.
        initial: the initial state or states.
        labels: the states of each label.
        variables: each variable's value in each state.
        kind: in a "dtmc" or "ctmc" chance picks among a state's choices; a "ctmc" has rates.
        rewards: by reward structure, what each state earns. A `Choice` can earn more.
        players: for a turn-based game, the name of each state's player.
    """
    count = len(choices)
    starts = list(initial) if isinstance(initial, Iterable) else [initial]
    if count == 0 or not starts:
        raise InputError("a model needs an initial state")
    if kind not in _KINDS:
        raise InputError(f"kind must be one of {', '.join(_KINDS)}, not {kind!r}")
    saved = _schema.new("SavedModel", source_name="lists")
    message = saved.model
    message.kind = _KINDS.index(kind)
    for name, amounts in (rewards or {}).items():
        where = f"rewards[{name!r}]"
        _check_length(where, amounts, count)
        message.rewards.add(name=name, state_rewards=[_reward(each, where) for each in amounts])
    if players is not None:
        _add_players(message, players, count)
    message.initial_states.extend(sorted({state_index(each, count, "initial") for each in starts}))
    _add_choices(message, choices, rates=kind == "ctmc")
    for name, states in {"init": message.initial_states, **(labels or {})}.items():
        where = f"labels[{name!r}]"
        message.labels.add(name=name, states=[state_index(each, count, where) for each in states])
    for name, values in (variables or {}).items():
        _add_variable(message, name, values, count)
    return Model(saved, {"modules": "give each Choice a module"})
