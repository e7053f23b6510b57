"""Automata from Spot's Python module, which is imported only when it is needed."""

from typing import Any


def hoa_text(automaton: Any) -> str | None:
    """The HOA of Spot's automaton, or text that is HOA already. None for a file's path."""
    if hasattr(automaton, "to_str"):
        return str(automaton.to_str("hoa"))
    is_text = isinstance(automaton, str) and "--BODY--" in automaton
    return automaton if is_text else None
