"""Writing files."""

import os
from pathlib import Path

from ._native import FilePath


def write_file(path: FilePath, content: bytes) -> None:
    """Replaces a file in one step, so that a failure leaves the old one as it was."""
    if Path(path).exists() and not Path(path).is_file():
        Path(path).write_bytes(content)  # A device or a pipe.
        return
    target = Path(path).resolve()
    draft = target.with_name(f".onus-{os.urandom(8).hex()}")
    try:
        draft.write_bytes(content)
        if target.exists():
            draft.chmod(target.stat().st_mode)
        draft.replace(target)
    except OSError as error:
        raise OSError(error.errno, error.strerror, os.fspath(path)) from None
    finally:
        draft.unlink(missing_ok=True)
