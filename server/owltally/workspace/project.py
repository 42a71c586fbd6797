"""`owltally.toml`: a project's roots, and what its checks let pass.

This is a stored format. A key may be added, but none may go or change its meaning.
"""

from __future__ import annotations

import os
import re
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from owltally_grammars.text.decoding import Unreadable
from owltally_grammars.text.spelling import nearest

from owltally.codes import code_to_fail_on, code_to_ignore
from owltally.workspace.units import read_file

NAME = "owltally.toml"
_KEYS = ("roots", "vendored", "fail-on", "ignore", "timeout")


class BadProject(Exception):
    def __init__(self, file: str, reason: str, before: str = "") -> None:
        """`before` is the text up to the mistake."""
        super().__init__(file, reason, before)
        self.file, self.reason = file, reason
        self.line, self.offset = before.count("\n") + 1, before.rfind("\n") + 1

    def __str__(self) -> str:
        return f"{self.file}:{self.line}: {self.reason}"


class Project(NamedTuple):
    """Its paths are spelt as `file` is: from the working folder, or in full."""

    file: str
    roots: tuple[str, ...] = ()
    vendored: tuple[str, ...] | None = None  # None: told by convention
    fail_on: frozenset[str] = frozenset()
    ignore: frozenset[str] = frozenset()
    timeout: float | None = None

    @property
    def folder(self) -> str:
        return os.path.dirname(self.file) or os.curdir


def is_project_file(path: str) -> bool:
    return os.path.basename(path) == NAME


def places_for(folder: str) -> Iterator[str]:
    """Where the project file of this folder's ontologies may be, the nearest first."""
    folder = os.path.normpath(folder)
    while True:
        yield os.path.normpath(os.path.join(folder, NAME))
        parent = os.path.normpath(os.path.join(folder, os.pardir))
        if os.path.abspath(parent) == os.path.abspath(folder):
            return
        folder = parent


def project_in(folder: str) -> Project | None:
    """The project that a folder belongs to. Raises `BadProject`."""
    file = next(filter(os.path.isfile, places_for(folder)), None)
    return None if file is None else read_project(file)


def read_project(file: str) -> Project:
    """Raises `BadProject`."""
    import tomllib

    try:
        text = read_file(file).text
        return _Reader(file, text, tomllib.loads(text)).project()
    except Unreadable as error:
        raise BadProject(file, f"cannot read it: {error}") from None
    except (ValueError, RecursionError) as error:
        line = re.search(r"at line (\d+)", str(error))
        before = "\n".join(text.rstrip().split("\n")[: int(line[1]) if line else None])
        raise BadProject(file, f"this is not TOML: {error}", before) from None


def project_text(roots: Sequence[str], folder: str) -> str:
    """That of a new project file in `folder`."""
    import json

    paths = [os.path.relpath(each, folder).replace(os.sep, "/") for each in roots]
    comment = "# Each file that a root imports is checked as part of that root."
    return f"{comment}\nroots = {json.dumps(paths, ensure_ascii=False)}\n"


class _Reader:
    def __init__(self, file: str, text: str, table: dict[str, object]) -> None:
        self._file = file
        self._text = text
        self._table = table

    def project(self) -> Project:
        for key in self._table.keys() - _KEYS:
            close = nearest(key, _KEYS)
            hint = f"Did you mean '{close}'?" if close else f"The keys are {', '.join(_KEYS)}."
            raise self._error(key, f"there is no key '{key}'. {hint}")
        fail_on, ignore = self._codes("fail-on"), self._codes("ignore")
        for code in fail_on & ignore:
            raise self._error("ignore", f"'{code}' is in both 'fail-on' and 'ignore'.", code)
        vendored = tuple(map(self._path, self._strings("vendored")))
        return Project(
            self._file,
            tuple(dict.fromkeys(map(self._root, self._strings("roots")))),
            vendored if "vendored" in self._table else None,
            fail_on,
            ignore,
            self._timeout(),
        )

    def _strings(self, key: str) -> Collection[str]:
        value = self._table.get(key, [])
        if not isinstance(value, list) or not all(isinstance(each, str) for each in value):
            example = value if isinstance(value, str) else "..."
            raise self._error(key, f"'{key}' must be a list of strings: {key} = [\"{example}\"]")
        return value

    def _path(self, written: str) -> str:
        path = os.path.join(os.path.dirname(self._file), written.replace("\\", "/"))
        return os.path.normpath(path)

    def _root(self, written: str) -> str:
        path = self._path(written)
        if os.path.isfile(path):
            return path
        folder, name = os.path.split(path)
        close = nearest(name, os.listdir(folder or ".")) if os.path.isdir(folder or ".") else None
        hint = f"Did you mean '{close}'?" if close and close != name else f"Paths start at {NAME}."
        raise self._error("roots", f"the root '{written}' is not a file. {hint}", written)

    def _codes(self, key: str) -> frozenset[str]:
        for code in self._strings(key):
            try:
                (code_to_ignore if key == "ignore" else code_to_fail_on)(code)
            except ValueError as error:
                raise self._error(key, str(error), code) from None
        return frozenset(self._strings(key))

    def _timeout(self) -> float | None:
        value = self._table.get("timeout")
        if value is None:
            return None
        if isinstance(value, bool) or not isinstance(value, int | float) or not value > 0:
            raise self._error("timeout", "'timeout' must be a number of seconds above 0, or inf.")
        return float(value) if value < 1e100 else float("inf")

    def _error(self, key: str, reason: str, value: str = "") -> BadProject:
        """tomllib keeps no places, so the key is looked for, and the value after it."""
        found = re.search(rf"""^[ \t\["']*{re.escape(key)}\b""", self._text, re.MULTILINE)
        start = found.start() if found else 0
        offset = max(self._text.find(value, start), start)
        return BadProject(self._file, reason, self._text[:offset])
