"""Which open files to check again when something changes."""

from __future__ import annotations

import asyncio
import os
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING

from lsprotocol import types

from owltally.lsp.files import Buffer
from owltally.lsp.watch import Watch
from owltally.worker.supervisor import Supervisor
from owltally.workspace import catalog
from owltally.workspace.folders import is_ontology, is_searched
from owltally.workspace.project import is_project_file
from owltally.workspace.relevance import is_meant_as_ontology
from owltally.workspace.units import identity

if TYPE_CHECKING:
    from owltally.lsp.server import Server

_PAUSE_BEFORE_IMPORTS = 0.2


class Checks:
    def __init__(self, server: Server, supervisor: Supervisor) -> None:
        self.supervisor = supervisor
        self.watches: dict[str, Watch] = {}  # by URI
        self._server = server
        self._loading: dict[str, asyncio.Task[None]] = {}
        # Open files that are no ontology. They are not parsed, and nothing else knows of them.
        self._bystanders: dict[str, Buffer] = {}

    def open(self, uri: str, text: str, version: int) -> None:
        self.close(uri)
        self._bystanders[uri] = self._server.files.buffer(uri, text, version)
        self._consider(uri)

    def _consider(self, uri: str) -> None:
        text = self._bystanders[uri].text
        if is_meant_as_ontology(text.path, text.text):
            self.take_up(uri)
        else:
            status = {"uri": uri, "version": text.version, "state": "no-ontology"}
            status |= {"message": "not an ontology", "conflicts": 0, "busy": False}
            self._server.protocol.notify_plainly("owltally/status", status)

    def take_up(self, uri: str) -> None:
        """From here on the file is checked, whatever it looks like."""
        if (buffer := self._bystanders.pop(uri, None)) is None:
            return
        files, text = self._server.files, buffer.text.text
        files.add(buffer)
        self.watches[uri] = Watch(self._server, buffer)
        self.watches[uri].check()
        self._load_imports(buffer, pause=0)
        self._server.publisher.soon()
        if text != files.saved_text(buffer):
            self._replaced({buffer.key}, but=buffer)
        self._server.spawn(self._offer_project(self.watches[uri]))

    async def _offer_project(self, watch: Watch) -> None:
        await watch.until(lambda: False)
        if self.watches.get(watch.buffer.text.uri) is watch:
            await self._server.offers.consider(watch.buffer)

    def change(
        self, uri: str, changes: Iterable[types.TextDocumentContentChangeEvent], version: int
    ) -> None:
        if uri in self._bystanders:
            for change in changes:
                self._bystanders[uri].change(change, version)
            return self._consider(uri)
        if (watch := self.watches.get(uri)) is None:
            return
        buffer = watch.buffer
        buffer.iris_before_typing = buffer.iris_before_typing or self._iris_of(buffer)
        for change in changes:
            edit = buffer.change(change, version)
            for each in self.watches.values():
                each.marks.follow(buffer.key, edit)
        watch.edited(urgent=True)
        for each in self._dependants({buffer.key}, but=buffer):
            each.edited(urgent=False)
            self._load_imports(each.buffer)
        self._load_imports(buffer, only_if_changed=True)
        self._server.publisher.soon(typed_in=buffer)

    def save(self, uri: str) -> None:
        if (watch := self.watches.get(uri)) is None:
            return
        watch.ensure_checked()
        self._load_imports(watch.buffer, pause=0)
        for each in self._dependants({watch.buffer.key}, but=watch.buffer, also_lacking=True):
            if not each.is_running:
                each.check(urgent=False)
                self._load_imports(each.buffer, pause=0)

    def close(self, uri: str) -> None:
        self._bystanders.pop(uri, None)
        if (watch := self.watches.pop(uri, None)) is None:
            return
        watch.close()
        if task := self._loading.pop(uri, None):
            task.cancel()
        files = self._server.files
        buffer = files.buffers.pop(uri)
        heir = next((each for each in files.buffers.values() if each.identity == buffer.key), None)
        if heir is not None:  # the same file under another URI, which stands for it from here on
            self.open(heir.text.uri, heir.text.text, heir.text.version or 0)
        if heir is not None or buffer.text.text != files.saved_text(buffer):
            self._replaced({buffer.key})
        self._server.publisher.soon()

    def changed_on_disk(self, paths: Sequence[str]) -> None:
        """An editor tells of a folder that is renamed or deleted, and not of the files in it."""
        known = {key for watch in self.watches.values() for key in watch.depended_on}
        keys, scopes = set(), []
        for path in paths:
            key = identity(path)
            is_folder = os.path.isdir(path) and is_searched(os.path.basename(path))
            if key in known or is_folder or is_ontology(path) or path.endswith(catalog.NAME):
                keys.add(key)
            if not os.path.isfile(path):
                keys.update(each for each in known if each.startswith(key + os.sep))
            if is_project_file(path):
                scopes.append(os.path.join(identity(os.path.dirname(path)), ""))
        for watch in self.watches.values():
            if os.path.join(identity(os.path.dirname(watch.buffer.text.path)), "").startswith(
                tuple(scopes)
            ):
                watch.check(urgent=False)
                self._load_imports(watch.buffer, pause=0)
        if closed := {key for key in keys if self._server.files.buffer_of(key) is None}:
            self._replaced(closed)

    def folders_changed(self) -> None:
        for watch in self.watches.values():
            if watch.depends_on is None or watch.depends_on:
                watch.check(urgent=False)
                self._load_imports(watch.buffer)

    def read_again(self, buffer: Buffer) -> None:
        buffer.imports_sought = None
        self._load_imports(buffer, pause=0)

    def limit_raised(self) -> None:
        for watch in self.watches.values():
            watch.limit_raised()

    async def imports_loaded(self, uri: str) -> None:
        while (task := self._loading.get(uri)) is not None and not task.done():
            await asyncio.wait([task])

    def _replaced(self, keys: set[str], but: Buffer | None = None) -> None:
        """These files have another text now, and no edits lead to it."""
        for watch in list(self._dependants(keys, but, also_lacking=True)):
            watch.marks.drop(keys)
            watch.check(urgent=False)
            self._load_imports(watch.buffer, pause=0)
        self._server.publisher.soon()

    def _dependants(
        self, keys: set[str], but: Buffer | None, also_lacking: bool = False
    ) -> Iterator[Watch]:
        """`also_lacking`: those with an import that was not found, which any file may now be."""
        for watch in self.watches.values():
            buffer = watch.buffer
            has_others = buffer.project or watch.depended_on
            if buffer is but or not (
                has_others or self._server.files.parsed(buffer).document.imports
            ):
                continue
            if (
                watch.depends_on is None
                or not keys.isdisjoint(watch.depends_on | buffer.consulted)
                or (also_lacking and (buffer.imports_found is None or watch.lacks_something))
            ):
                yield watch

    def _notice_new_iri(self, buffer: Buffer) -> None:
        """With another IRI, the file may be the import that another one lacks."""
        before, buffer.iris_before_typing = buffer.iris_before_typing, None
        if before is not None and before != self._iris_of(buffer):
            for watch in list(self._dependants(set(), but=buffer, also_lacking=True)):
                watch.edited(urgent=False)
                self._load_imports(watch.buffer)

    def _iris_of(self, buffer: Buffer) -> tuple[str | None, ...]:
        document = self._server.files.parsed(buffer).document
        return document.ontology_iri, document.version_iri

    def _load_imports(
        self, buffer: Buffer, pause: float = _PAUSE_BEFORE_IMPORTS, only_if_changed: bool = False
    ) -> None:
        files, uri = self._server.files, buffer.text.uri

        async def load() -> None:
            await asyncio.sleep(pause)
            self._notice_new_iri(buffer)
            iris = [each.iri for each in files.parsed(buffer).document.imports]
            if iris != buffer.imports_sought or (iris and buffer.imports_are_stale):
                await files.load_imports(buffer)
                self._server.publisher.soon()

        buffer.imports_are_stale |= not only_if_changed
        if uri in self._loading:
            self._loading[uri].cancel()
        self._loading[uri] = self._server.spawn(load())
