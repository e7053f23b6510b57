"""The package's exceptions."""


class Error(Exception):
    """The base of all that Onus raises for a model or a question."""


class InputError(Error, ValueError):
    """The model, a file or the options are wrong, or ask what the model cannot answer."""


class LimitError(Error):
    """Time or memory ran out, or a limit on sizes was passed."""


def error_for(status: int, message: str) -> Error:
    """The exception for a Status of onus.proto."""
    invalid = 1
    return (InputError if status == invalid else LimitError)(message or "out of memory")
