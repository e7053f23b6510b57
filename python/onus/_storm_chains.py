"""Undoes Storm's merging of a chain's commands, with the choices of the same program as an MDP."""

from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import Any

from ._model import column

_OF_CHOICES = ("choice_offsets", "transition_offsets", "targets", "weights", "choice_origins")


def _runs(offsets: Sequence[int], order: Sequence[int]) -> tuple[list[int], list[int]]:
    """The items that the owners in `order` have, and the new offsets."""
    runs = [range(offsets[owner], offsets[owner + 1]) for owner in order]
    return [item for run in runs for item in run], [0, *accumulate(map(len, runs))]


def _rearrange(values: Any, order: Sequence[int]) -> None:
    if values:
        values[:] = list(map(list(values).__getitem__, order))


def _renumber(mdp: Any, order: list[int]) -> None:
    """Makes state `order[s]` state s, as far as its choices go."""
    choices, mdp.choice_offsets[:] = _runs(list(mdp.choice_offsets), order)
    offsets = list(mdp.transition_offsets) or range(len(choices) + 1)
    transitions, mdp.transition_offsets[:] = _runs(offsets, choices)
    numbers = dict(zip(order, range(len(order)), strict=True))
    mdp.targets[:] = [numbers[target] for target in mdp.targets]
    for values in (mdp.targets, mdp.weights):
        _rearrange(values, transitions)
    for values in (mdp.choice_origins, *(rewards.choice_rewards for rewards in mdp.rewards)):
        _rearrange(values, choices)


def _align(chain: Any, mdp: Any) -> bool:
    """Gives the MDP's states the chain's numbers, which differ if modules were renamed. False if the
    valuations do not pair them off."""
    columns = {variable.name: variable for variable in mdp.variables}
    if all(columns.get(variable.name) == variable for variable in chain.variables):
        return True
    if any(variable.name not in columns for variable in chain.variables):
        return False
    rows = zip(*(column(columns[variable.name]) for variable in chain.variables), strict=True)
    states = {row: state for state, row in enumerate(rows)}
    order = [states.pop(row, -1) for row in zip(*map(column, chain.variables), strict=True)]
    if -1 not in order:
        _renumber(mdp, order)
    return -1 not in order


def take_choices(chain: Any, mdp: Any) -> bool:
    """Both are Model messages with as many states. False, and the chain stays, if those differ."""
    if not _align(chain, mdp):
        return False
    # The chain has the mean of its commands' rewards. Each gets that, unless the MDP has its own.
    own = {rewards.name: rewards.choice_rewards for rewards in mdp.rewards}
    counts = [end - start for start, end in pairwise(mdp.choice_offsets)]
    for rewards in (each for each in chain.rewards if each.choice_rewards):
        means = zip(rewards.choice_rewards, counts, strict=True)
        spread = own.get(rewards.name) or [mean for mean, count in means for _ in range(count)]
        rewards.choice_rewards[:] = spread
    for name in (*_OF_CHOICES, "origins"):
        chain.ClearField(name)
    for name in ("kind", "variables", "labels", "initial_states", "rewards"):
        mdp.ClearField(name)
    chain.MergeFrom(mdp)
    return True
