"""Noticing that the editor is gone."""

from __future__ import annotations

import asyncio
import os
import sys
from collections.abc import Callable

_SECONDS_BETWEEN_SIGNS_OF_LIFE = 2.0

if sys.platform == "win32":  # where os.kill would end the process
    import _winapi

    def is_alive(process: int) -> bool:
        try:
            handle = _winapi.OpenProcess(_winapi.SYNCHRONIZE, False, process)
        except (OSError, OverflowError) as error:
            return isinstance(error, PermissionError)
        try:
            return _winapi.WaitForSingleObject(handle, 0) == _winapi.WAIT_TIMEOUT
        finally:
            _winapi.CloseHandle(handle)

else:

    def is_alive(process: int) -> bool:
        try:
            os.kill(process, 0)
        except (OSError, OverflowError) as error:
            return isinstance(error, PermissionError)
        return True


async def end_with(editor: int, leave: Callable[[], object]) -> None:
    """The input usually closes with the editor, but not if another process has inherited it."""
    while is_alive(editor):
        await asyncio.sleep(_SECONDS_BETWEEN_SIGNS_OF_LIFE)
    leave()
