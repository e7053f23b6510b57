"""The commands of a PRISM program, or edges of a JANI model, that Storm's choices come from."""

import json
import re
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from . import _stormpy
from ._native import memory_file


@dataclass(frozen=True)
class Command:
    """As in onus.proto."""

    module: int
    number: int
    action: str
    text: str = ""


class Origins(ABC):
    """The modules and commands of a model that has choice origins."""

    def __init__(
        self, model: Any, modules: Iterable[str], commands: Iterable[tuple[object, Command]]
    ) -> None:
        self.is_chain = model.model_type.name in ("DTMC", "CTMC")
        self.modules = list(modules)
        by_key = dict(commands)
        self.commands = list(by_key.values())
        self._indices = {key: index for index, key in enumerate(by_key)}

    @staticmethod
    def of(model: Any) -> "Origins | None":
        """None if the model has none."""
        if not model.has_choice_origins():
            return None
        if model.choice_origins.is_prism_choice_origins():
            return _PrismOrigins(model)
        return _JaniOrigins(model) if model.choice_origins.is_jani_choice_origins() else None

    def commands_of(self, choice: int) -> list[int]:
        """Indices into `commands`."""
        return sorted(self._indices[key] for key in self._keys_of(choice))

    def action_of(self, choice: int) -> str:
        """Empty if the choice is unnamed."""
        return next((self.commands[index].action for index in self.commands_of(choice)), "")

    def is_merged(self, choice: int) -> bool:
        """Whether Storm has made one choice of a chain out of several."""
        commands = [self.commands[index] for index in self.commands_of(choice)]
        actions = {command.action for command in commands}
        modules = {command.module for command in commands}
        return len(commands) > 1 and (
            len(actions) > 1 or "" in actions or len(modules) < len(commands)
        )

    def keeps_rewards(self) -> bool:
        """Whether the choices of `as_mdp` earn what the chain's commands do."""
        return True

    def variable_order(self) -> list[str]:
        """Names of variables: globals first, then module by module."""
        return []

    def reward_order(self) -> list[str]:
        """Names of reward structures, as they were declared."""
        return []

    @abstractmethod
    def as_mdp(self) -> Any:
        """The same program with the type mdp, in which Storm keeps the commands apart."""

    @abstractmethod
    def _keys_of(self, choice: int) -> Iterable[object]: ...


class _PrismOrigins(Origins):
    def __init__(self, model: Any) -> None:
        self._origins = model.choice_origins.as_prism_choice_origins()
        self._program = self._origins.program
        super().__init__(
            model, (module.name for module in self._program.modules), self._list_commands()
        )

    def _list_commands(self) -> Iterator[tuple[object, Command]]:
        for index, module in enumerate(self._program.modules):
            for number, command in enumerate(module.commands, 1):
                action = command.action_name if command.is_labeled else ""
                yield command.global_index, Command(index, number, action, str(command))

    def _keys_of(self, choice: int) -> Iterable[object]:
        return list(self._origins.get_command_set(choice))

    def variable_order(self) -> list[str]:
        # Storm forgets how Booleans and integers were interleaved.
        program = self._program
        groups = [program.global_integer_variables, program.global_boolean_variables]
        for module in program.modules:
            groups += [module.integer_variables, module.boolean_variables]
        return [variable.name for group in groups for variable in group]

    def reward_order(self) -> list[str]:
        return [rewards.name for rewards in self._program.reward_models]

    def as_mdp(self) -> Any:
        text = re.sub(r"\A\w+", "mdp", str(self._program))
        text = re.sub(r"(?m)^(\s*)<(\w*)> ", r"\1[\2] ", text)  # The commands of a CTMC.
        with memory_file(text.encode()) as path:
            return _stormpy.parse_prism(path)


class _JaniOrigins(Origins):
    def __init__(self, model: Any) -> None:
        self._origins = model.choice_origins.as_jani_choice_origins()
        self._jani = self._origins.model
        self._labels = model.choice_labeling if model.has_choice_labeling() else None
        # stormpy gives the names of actions only in this form.
        automata = json.loads(str(self._jani))["automata"]
        super().__init__(
            model,
            (automaton["name"] for automaton in automata),
            (
                ((index, at), Command(index, at + 1, edge.get("action", "")))
                for index, automaton in enumerate(automata)
                for at, edge in enumerate(automaton["edges"])
            ),
        )

    def _keys_of(self, choice: int) -> Iterable[object]:
        codes = self._origins.get_edge_index_set(choice)
        return [tuple(self._jani.decode_automaton_and_edge_index(code)) for code in codes]

    def action_of(self, choice: int) -> str:
        # A synchronisation vector may give its result another name than its edges have.
        labels = () if self._labels is None else self._labels.get_labels_of_choice(choice)
        return ",".join(sorted(labels)) or super().action_of(choice)

    def keeps_rewards(self) -> bool:
        # Storm weighs a destination's reward by its probability, which would then be a rate.
        return bool(json.loads(str(self._jani))["type"] != "ctmc")

    def as_mdp(self) -> Any:
        document = json.loads(str(self._jani))
        document["type"] = "mdp"
        for automaton in document["automata"]:
            for edge in automaton["edges"]:
                rate = edge.pop("rate", {"exp": 1})["exp"]
                for destination in edge["destinations"]:
                    probability = destination.get("probability", {"exp": 1})["exp"]
                    product = {"op": "*", "left": rate, "right": probability}
                    destination["probability"] = {"exp": product}
        return _stormpy.module().parse_jani_model_from_string(json.dumps(document))[0]
