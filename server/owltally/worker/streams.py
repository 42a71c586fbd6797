"""Standard input and output as a private channel, for the server and for its worker."""

from __future__ import annotations

import os
from typing import BinaryIO


def take_standard_streams() -> tuple[BinaryIO, BinaryIO]:
    """From here on, what a library prints goes to standard error, and a child reads nothing.

    On Windows, loading a DLL or starting a program can also hang while a thread reads the input.
    """
    incoming, outgoing = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    with open(os.devnull, "rb") as nothing:
        os.dup2(nothing.fileno(), 0)
    os.dup2(2, 1)
    return incoming, outgoing
