"""LSP's framing: headers, an empty line, and a body of the stated length."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import BinaryIO

# Searched for, not matched: after a body of the wrong length, it follows that body's tail.
_LENGTH = re.compile(rb"content-length[ \t]*:[ \t]*(\d{1,18})\s*\Z", re.IGNORECASE)
_LARGEST_READ = 1 << 24


def bodies(stream: BinaryIO) -> Iterator[bytes]:
    """Until the stream ends. Lines that are no header are passed over."""
    length = None
    while line := stream.readline():
        if stated := _LENGTH.search(line):
            length = int(stated[1])
        elif length is not None and not line.strip():
            parts = []
            while length:  # in parts, since a read sets aside all that it is asked for
                parts.append(stream.read(min(length, _LARGEST_READ)))
                if not parts[-1]:
                    return
                length -= len(parts[-1])
            yield b"".join(parts)
            length = None
