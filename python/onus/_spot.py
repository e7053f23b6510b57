"""Automata from Spot's Python module, which is imported only when it is needed."""

import importlib
import re
from typing import Any

from ._errors import InputError

_COMMAND = re.compile(r"(?m)^ *ltl2tgba .*? -f '(.*)' > \S+$")


def automaton_for(refusal: str) -> str | None:
    """HOA for the formula, if this refuses one as beyond the built-in ones."""
    command = _COMMAND.search(refusal)
    if command is None:
        return None
    try:
        translate = importlib.import_module("spot").translate
    except (ImportError, AttributeError):
        raise InputError(f"{refusal}\nOr install Spot's Python module, spot.") from None
    formula = command[1].replace("'\\''", "'")  # As the shell would.
    try:
        return hoa_text(translate(formula, "parity", "deterministic"))
    except (SyntaxError, RuntimeError) as error:
        raise InputError(f"{refusal}\nSpot cannot translate it: {error}") from None


def hoa_text(automaton: Any) -> str | None:
    """The HOA of Spot's automaton, or text that is HOA already. None for a file's path."""
    if hasattr(automaton, "to_str"):
        return str(automaton.to_str("hoa"))
    is_text = isinstance(automaton, str) and "--BODY--" in automaton
    return automaton if is_text else None
