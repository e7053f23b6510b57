"""The package's exceptions, and the program's messages in the package's words."""

import re

# Of other programs, which messages mention too.
_FOREIGN = r"build|no-simplify|export|prism|jani|constants|sparse|parity|deterministic|colored"
_OPTION = re.compile(rf"(?<![\w)-])--(?!{_FOREIGN})([a-z][a-z-]*)(?: (turns|luck|probability)\b)?")


class Error(Exception):
    """The base of all that Onus raises for a model or a question."""


class InputError(Error, ValueError):
    """The model, a file or the options are wrong, or ask what the model cannot answer."""


class LimitError(Error):
    """Time or memory ran out, or a limit on sizes was passed."""


def with_keywords(message: str) -> str:
    """Writes `max_states` for `--max-states`, except in a source line that a caret points at."""

    def keyword(option: re.Match[str]) -> str:
        name = "constants" if option[1] == "const" else option[1].replace("-", "_")
        return f'{name}="{option[2]}"' if option[2] else name

    lines = message.split("\n")
    return "\n".join(
        line if following.lstrip(" \t|").startswith("^") else _OPTION.sub(keyword, line)
        for line, following in zip(lines, [*lines[1:], ""], strict=True)
    )


def with_follow_up(report: str) -> str:
    """Likewise for the advice alone, since a report holds the user's names too."""
    report = report.replace("; --top 0 lists all", "")
    return re.sub(r"(Ask\s+again\s+with\s+)--(\w+)\s+(\w+)", r'\1\2="\3"', report)


def error_for(status: int, message: str) -> Error:
    """The exception for a Status of onus.proto."""
    invalid = 1
    kind = InputError if status == invalid else LimitError
    return kind(with_keywords(message) or "out of memory")
