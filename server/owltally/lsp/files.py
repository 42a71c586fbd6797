"""The open buffers and the files around them, parsed. The text in a buffer wins over the disk."""

from __future__ import annotations

import asyncio
import os
import re
import time
from collections.abc import Callable, Hashable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import cached_property

from lsprotocol import types
from owltally_grammars.document import Document
from owltally_grammars.names import Memo, Names
from owltally_grammars.text.decoding import Decoded, Unreadable
from owltally_grammars.text.sniffing import detect, foreign
from owltally_reasoner.budget import Budget, Undecided
from owltally_reasoner.owl import Entity
from pygls.uris import from_fs_path, to_fs_path

from owltally.lsp.edits import Edit, narrowed
from owltally.lsp.texts import Text, width
from owltally.worker.messages import Part
from owltally.workspace.closure import Closure, Loader, Missing, Vocabulary, vocabulary
from owltally.workspace.folders import ontologies_in
from owltally.workspace.places import Lines
from owltally.workspace.project import Project
from owltally.workspace.units import Slot, Unit, identity, read_file, stamp

_SECONDS_TO_LOAD = 120.0


def _uri(path: str) -> str:
    """pygls gives a drive in lower case, which editors other than VS Code take for another file."""
    uri = from_fs_path(os.path.abspath(path)) or path
    return re.sub(r"^file:///[a-z]:", lambda drive: drive[0][:-2] + drive[0][-2:].upper(), uri)


class File(Text):
    """One version of a file, parsed. It does not change when the file does."""

    def __init__(
        self,
        text: Text,
        unit: Unit,
        known: tuple[Entity, ...],
        imports: Callable[[], tuple[File, ...]],
        memo: Memo | None = None,
    ) -> None:
        super().__init__(text.uri, text.path, text.version, text.lines, text.encoding)
        self.unit = unit
        self.document = unit.document
        self.known = known
        self._imports = imports
        self._memo = memo

    @property
    def imports(self) -> tuple[File, ...]:
        return self._imports()

    @cached_property
    def names(self) -> Names:
        return Names(self.document, *(each.document for each in self.imports), memo=self._memo)


class Buffer:
    """An open file.

    Its `key` is its identity. If it is open under another URI already, through a link perhaps, the
    two texts can differ: the first stands for the file, and this one's key is its URI.
    """

    def __init__(self, text: Text) -> None:
        self.text = text
        self.identity = self.key = identity(text.path)
        self.slot = Slot()
        self.memo: Memo = {}
        self.parsed: File | None = None
        self.seconds_to_parse = 0.0
        self.known: tuple[Entity, ...] = ()
        self.imported: Sequence[Unit] = ()
        self.imports_found: list[str] | None = []  # the IRIs; None if one could not be loaded
        self.imports_sought: list[str] | None = []
        self.imports_are_stale = False
        self.targets: dict[str, str] = {}  # the file of each import, by IRI
        self.iris_before_typing: tuple[str | None, ...] | None = None  # None in a pause
        self.consulted: frozenset[str] = frozenset()
        self.project: Project | None = None  # as it was at the last check
        self.part: Part | None = None  # if that was as part of a root

    def change(self, change: types.TextDocumentContentChangeEvent, version: int) -> Edit:
        old = self.text
        if isinstance(change, types.TextDocumentContentChangePartial):
            start, end = old.span(change.range)
        else:
            start, end = 0, len(old.text)
        start, end, new = narrowed(old.text, start, end, change.text)
        lines = old.lines.edited(start, end, new)
        self.text, self.parsed = Text(old.uri, old.path, version, lines, old.encoding), None
        return Edit(old.lines, lines, start, end, new)


class Files:
    def __init__(self) -> None:
        self.encoding = "utf-16"
        self.folders: tuple[str, ...] = ()
        self.buffers: dict[str, Buffer] = {}  # by URI
        self._on_disk: dict[str, tuple[Hashable, Text]] = {}
        # Only the one thread touches the loader.
        self._loader = Loader()
        self._thread = ThreadPoolExecutor(1)
        self._listed: list[str] = []

    def width(self, text: str) -> int:
        return width(text, self.encoding)

    def buffer(self, uri: str, text: str, version: int) -> Buffer:
        path = to_fs_path(uri) if uri.startswith("file:") else None
        return Buffer(Text(uri, path or uri, version, Lines(text), self.encoding))

    def add(self, buffer: Buffer) -> None:
        if self.buffer_of(buffer.identity):
            buffer.key = buffer.text.uri
        self.buffers[buffer.text.uri] = buffer

    def get(self, uri: str) -> File | None:
        return self.parsed(self.buffers[uri]) if uri in self.buffers else None

    def opened(self) -> list[File]:
        return [self.parsed(buffer) for buffer in self.buffers.values()]

    def buffer_of(self, key: str) -> Buffer | None:
        return next((each for each in self.buffers.values() if each.key == key), None)

    def texts(self) -> dict[str, str]:
        return {b.key: b.text.text for b in self.buffers.values() if b.key == b.identity}

    def parsed(self, buffer: Buffer) -> File:
        if buffer.parsed is None:
            began, text, imported = time.perf_counter(), buffer.text, buffer.imported
            decoded = Decoded(text.text, "utf-8")
            if foreign(text.text):  # the check says what it is, which no syntax error would
                unit = Unit(text.path, Document(text.text, detect(text.text)), decoded)
            else:
                unit = buffer.slot.parse(text.path, decoded)
            buffer.parsed = File(
                text, unit, buffer.known, lambda: self._files(imported), buffer.memo
            )
            buffer.seconds_to_parse = time.perf_counter() - began
        return buffer.parsed

    def text_of(self, key: str, path: str) -> Text | None:
        """The current text of any file, unparsed."""
        if buffer := self.buffer_of(key):
            return buffer.text
        now = stamp(path)
        if key not in self._on_disk or self._on_disk[key][0] != now:
            try:
                self._on_disk[key] = now, self._closed(path, Lines(read_file(path).text))
            except Unreadable:
                return None
        return self._on_disk[key][1]

    def text_at(self, uri: str) -> Text | None:
        if uri in self.buffers:
            return self.buffers[uri].text
        path = to_fs_path(uri) if uri.startswith("file:") else None
        return self.text_of(identity(path), path) if path else None

    def saved_text(self, buffer: Buffer) -> str | None:
        with suppress(Unreadable):
            if os.path.isfile(buffer.text.path):
                return read_file(buffer.text.path).text
        return None

    def uri_of(self, path: str) -> str:
        buffer = self.buffer_of(identity(path))
        return buffer.text.uri if buffer else _uri(path)

    async def load_imports(self, buffer: Buffer) -> None:
        unit, texts = self.parsed(buffer).unit, self.texts()
        iris = [each.iri for each in unit.document.imports]
        root = buffer.part.root if buffer.part else None
        in_use = [each.file for other in self.buffers.values() for each in other.imported]

        def load() -> tuple[Closure, Vocabulary]:
            self._loader.store.buffers = texts
            closure = self._loader.imports_of(unit, Budget(_SECONDS_TO_LOAD), self.folders, root)
            loaded = [each.file for each in closure.units[1:]]
            self._loader.store.keep_only([*in_use, *self._listed, *loaded])
            return closure, vocabulary(unit, closure.units[1:])

        try:
            closure, words = await asyncio.get_running_loop().run_in_executor(self._thread, load)
        except Undecided:
            missing = [Missing(unit.file, each, "") for each in unit.document.imports]
            closure, words = Closure([unit], missing=missing), ((), ())
        buffer.imports_sought, buffer.imports_are_stale = iris, False
        buffer.imported, buffer.known, buffer.parsed = closure.units[1:], words[0], None
        buffer.imports_found = None if closure.missing else iris
        buffer.targets = closure.targets
        buffer.consulted = frozenset(map(identity, closure.consulted))
        buffer.slot.learn(*words)
        buffer.slot.hear(buffer.part.clues if buffer.part else closure.clues)

    async def in_workspace(self) -> list[File]:
        """The open files, and every ontology under the workspace's folders."""
        loop = asyncio.get_running_loop()
        closures = await loop.run_in_executor(self._thread, list, self._load_all(self.texts()))
        closed = [each for each in closures if not self.buffer_of(identity(each.main.file))]
        return [*self.opened(), *(self._file(each.main, each.units[1:]) for each in closed)]

    def _load_all(self, texts: dict[str, str]) -> Iterator[Closure]:
        self._loader.store.buffers = texts
        paths = {identity(path): path for each in self.folders for path in ontologies_in(each)}
        self._listed = [path for key, path in paths.items() if key not in texts]
        for path in self._listed:
            with suppress(Unreadable, Undecided):
                yield self._loader.load(path, Budget(_SECONDS_TO_LOAD), self.folders)

    def _files(self, units: Sequence[Unit]) -> tuple[File, ...]:
        buffers = [self.buffer_of(identity(unit.file)) for unit in units]
        return tuple(
            self.parsed(buffer) if buffer else self._file(unit, ())
            for unit, buffer in zip(units, buffers, strict=True)
        )

    def _file(self, unit: Unit, imported: Sequence[Unit]) -> File:
        known = tuple(entity for each in imported for entity in each.document.declared)
        return File(self._closed(unit.file, unit.lines), unit, known, lambda: self._files(imported))

    def _closed(self, path: str, lines: Lines) -> Text:
        return Text(_uri(path), path, None, lines, self.encoding)
