"""Writes so that users' text stays text: to a terminal, and in the log of a CI job."""

from __future__ import annotations

import re
import sys
from typing import TextIO

from owltally.cli.formats.excerpts import printable

# GitHub obeys a line that starts with "::", and both it and Azure obey "##[" or "##vso[" anywhere.
# TeamCity has "##teamcity[". One character changes, so that carets stay in line.
_AT_START = re.compile(r"(?m)^([^\S\n]*:):")
_ANYWHERE = re.compile(r"#(?=#(?:vso|teamcity)?\[)", re.IGNORECASE)


def inert(text: str) -> str:
    return _AT_START.sub("\\1\ufffd", inert_within(text))


def inert_within(text: str) -> str:
    """For lines whose starts are ours."""
    return _ANYWHERE.sub("\ufffd", text)


def inert_json(text: str) -> str:
    """The same value: a hash can stand only in a string."""
    return _ANYWHERE.sub(r"\\u0023", text)


def inert_page(text: str) -> str:
    """For lines that have no colours, and may still hold control characters."""
    return inert("\n".join(map(printable, text.split("\n"))))


def write(text: str, stream: TextIO | None = None) -> None:
    print(text, end="", file=stream or sys.stdout, flush=True)


def complain(message: str) -> None:
    write(inert(printable(f"owltally: {message}")) + "\n", sys.stderr)
