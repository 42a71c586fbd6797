"""Writes a file whole, or not at all."""

from __future__ import annotations

import os
import shutil
from contextlib import suppress


def save(path: str, data: bytes) -> None:
    """Raises `OSError`, and then the file is as it was."""
    if os.path.exists(path) and not os.path.isfile(path):
        with open(path, "wb") as stream:  # a pipe or a device must not be replaced
            stream.write(data)
        return
    file = os.path.realpath(path)
    draft = f"{file}.{os.getpid()}.tmp"
    try:
        with open(draft, "xb") as stream:
            stream.write(data)
        with suppress(FileNotFoundError):
            shutil.copymode(file, draft)
        os.replace(draft, file)
    finally:
        with suppress(FileNotFoundError):
            os.remove(draft)
