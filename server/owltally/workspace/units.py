"""One parsed file, and a store that parses each again only when it has changed."""

from __future__ import annotations

import os
import stat
from collections.abc import Hashable, Iterable, Mapping
from functools import cached_property

from owltally_grammars.clues import Clue
from owltally_grammars.document import Annotation, Document, Problem, Span
from owltally_grammars.parser import Parser
from owltally_grammars.text import limits
from owltally_grammars.text.decoding import Decoded, Unreadable, decode
from owltally_grammars.text.sniffing import foreign
from owltally_reasoner.budget import Budget
from owltally_reasoner.owl import Entity

from owltally.workspace.places import Lines, Place

MAX_BYTES = 2 * limits.MAX_CHARACTERS


class Unit:
    def __init__(self, file: str, document: Document, decoded: Decoded) -> None:
        self.file = file
        self.document = document
        self._of_decoding = decoded.problems

    @cached_property
    def problems(self) -> tuple[Problem, ...]:
        return (*self._of_decoding, *self.document.problems)

    @cached_property
    def lines(self) -> Lines:
        return Lines(self.document.text)

    def place(self, span: Span) -> Place:
        return self.lines.place(self.file, span)


def identity(file: str) -> str:
    """The same for every spelling of a file's path."""
    try:
        return os.path.normcase(os.path.realpath(file))
    except ValueError:
        return file


def stamp(file: str) -> Hashable:
    """Changes when the file does; None if there is no such file."""
    try:
        status = os.stat(file)
    except (OSError, ValueError):
        return None
    return status.st_mtime_ns, status.st_ctime_ns, status.st_size, status.st_ino


def read_file(file: str) -> Decoded:
    """Raises `Unreadable`."""
    try:
        if stat.S_ISDIR(os.stat(file).st_mode):
            raise Unreadable("this is a folder")
        with open(file, "rb") as stream:
            size = os.fstat(stream.fileno()).st_size
            data = b"" if size > MAX_BYTES else stream.read(size or MAX_BYTES + 1)
    except FileNotFoundError:
        raise Unreadable("there is no such file") from None
    except (OSError, ValueError) as error:
        raise Unreadable(str(getattr(error, "strerror", None) or error).lower()) from None
    if max(size, len(data)) > MAX_BYTES:
        raise Unreadable(f"it is larger than the limit of {MAX_BYTES:,} bytes")
    return decode(data)


class Slot:
    """A file's parser, with the last text and what was made of it."""

    def __init__(self) -> None:
        self._parser = Parser()
        self._known: tuple[Entity, ...] = ()
        self._annotations: tuple[Annotation, ...] = ()
        self._clues: frozenset[Clue] = frozenset()
        self._decoded: Decoded | None = None
        self._unit: Unit | None = None

    def parse(self, file: str, decoded: Decoded, budget: Budget | None = None) -> Unit:
        if self._unit is None or self._unit.file != file or self._decoded != decoded:
            document = self._parser.parse(
                decoded.text,
                name=file,
                known=self._known,
                annotations=self._annotations,
                clues=self._clues,
                budget=budget,
            )
            self._unit, self._decoded = Unit(file, document, decoded), decoded
        return self._unit

    def learn(self, known: tuple[Entity, ...], annotations: tuple[Annotation, ...]) -> bool:
        """Takes what the file's imports declare and label. True if it must be parsed again."""
        if (known, annotations) == (self._known, self._annotations):
            return False
        self._known, self._annotations, self._unit = known, annotations, None
        return True

    def hear(self, clues: frozenset[Clue]) -> bool:
        """Takes what the rest of the closure shows of its properties. True as for `learn`."""
        if clues == self._clues:
            return False
        self._clues, self._unit = clues, None
        return True


class Store:
    """Files by their identity. The text in `buffers` wins over the disk."""

    def __init__(self) -> None:
        self.buffers: Mapping[str, str] = {}
        self.pinned: dict[str, Decoded] = {}  # read once, and never again
        self.spellings: Mapping[str, str] = {}  # the paths to call files by, by their identity
        self._slots: dict[str, Slot] = {}
        self._read: dict[str, tuple[Hashable, Decoded]] = {}

    def exists(self, file: str) -> bool:
        return identity(file) in self.buffers or os.path.isfile(file)

    def never_saved(self, folder: str) -> list[str]:
        """The buffers that will be files in or below this folder."""
        root = os.path.join(identity(folder), "")
        return [
            os.path.normpath(os.path.join(folder, key.removeprefix(root)))
            for key in self.buffers
            if key.startswith(root) and os.path.isdir(os.path.dirname(key)) and stamp(key) is None
        ]

    def text(self, file: str) -> Decoded:
        key = identity(file)
        if key in self.pinned:
            return self.pinned[key]
        if key in self.buffers:
            if message := foreign(self.buffers[key]):
                raise Unreadable(message)
            return Decoded(self.buffers[key], "utf-8")
        now = stamp(file)
        if now is None or key not in self._read or self._read[key][0] != now:
            self._read[key] = now, read_file(file)
        return self._read[key][1]

    def slot(self, file: str) -> Slot:
        return self._slots.setdefault(identity(file), Slot())

    def unit(self, file: str, budget: Budget | None = None) -> Unit:
        """Raises `Unreadable`, or `Undecided` when the budget ends."""
        return self.slot(file).parse(file, self.text(file), budget)

    def keep_only(self, files: Iterable[str]) -> None:
        kept = set(map(identity, files))
        self._slots = {key: slot for key, slot in self._slots.items() if key in kept}
        self._read = {key: read for key, read in self._read.items() if key in kept}
