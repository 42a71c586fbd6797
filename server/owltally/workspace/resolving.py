"""From an import's IRI to a file: by catalog, by relative path, then by ontology IRI."""

from __future__ import annotations

import os
import re
import time
from collections.abc import Hashable, Iterator, Sequence
from contextlib import suppress
from urllib.parse import unquote

from owltally_grammars.parser import Parser
from owltally_grammars.text.decoding import Unreadable
from owltally_reasoner.budget import Budget, OutOfTime

from owltally.workspace import catalog
from owltally.workspace.folders import is_ontology, ontologies_in
from owltally.workspace.units import Store, identity, read_file, stamp

# An ontology says its IRI near the top, so a large file that is not the one is hardly read.
_HEAD = 50_000
# A search of a huge workspace must leave time to check what there is.
_MOST_SECONDS_TO_SEARCH = 15.0


class NotFound(Exception):
    """The message says what was tried, or how to supply the file."""


class Headers:
    """Which files give themselves which IRIs, remembered until a file changes."""

    def __init__(self) -> None:
        self._answers: dict[tuple[str, str], tuple[Hashable, bool]] = {}

    def has_iri(self, file: str, iri: str, store: Store, budget: Budget) -> bool:
        key = identity(file)
        now = hash(store.buffers[key]) if key in store.buffers else stamp(file)
        if (key, iri) not in self._answers or self._answers[key, iri][0] != now:
            try:
                text = store.buffers[key] if key in store.buffers else read_file(file).text
            except Unreadable:
                text = ""
            self._answers[key, iri] = now, _has_iri(text, file, _bare(iri), budget)
        return self._answers[key, iri][1]


def _has_iri(text: str, file: str, iri: str, budget: Budget) -> bool:
    """Most files are ruled out unparsed: however an IRI is abbreviated, its last part is there."""
    if re.split(r"[/#:&]", iri)[-1] not in text:
        return False
    document = Parser().parse(text[:_HEAD], name=file, budget=budget)
    if document.ontology_iri is None and len(text) > _HEAD and iri in text and "Ontology" in text:
        document = Parser().parse(text, name=file, budget=budget)
    return iri in map(_bare, filter(None, (document.ontology_iri, document.version_iri)))


def _bare(iri: str) -> str:
    return iri.rstrip("#/")


class Resolver:
    """Serves one load of one file's imports. `consulted` gathers the files it depends on."""

    def __init__(
        self, root: str, folders: Sequence[str], store: Store, headers: Headers, budget: Budget
    ) -> None:
        self.consulted: set[str] = set()
        self._home = os.path.dirname(root)
        self._folders = folders
        self._store = store
        self._headers = headers
        self._budget = budget
        self._seconds_to_search = min(_MOST_SECONDS_TO_SEARCH, budget.remaining() / 2)
        self._catalogs: dict[str, catalog.Catalog | None] = {}
        self._listed: dict[str, list[str]] = {}

    def resolve(self, iri: str, importer: str) -> str:
        folder = os.path.dirname(importer)
        notes: list[str] = []
        for each in self._catalogs_for(folder):
            notes += each.faults
            if path := each.lookup(iri):
                if self._exists(path):
                    return path
                notes.append(f"{each.files[0]} points to {path}, which does not exist")
        if path := catalog.local_path(iri, folder):
            # An absolute path is often one of the author's machine, with the file now beside ours.
            for candidate in (path, os.path.join(folder, os.path.basename(path))):
                if self._exists(candidate):
                    return self._spelt_like_root(candidate)
        began = time.monotonic()
        try:
            if path := self._by_ontology_iri(iri, importer):
                return path
        except OutOfTime:
            notes.append(f"the search for it took too long; name its file in {catalog.NAME}")
        finally:
            self._seconds_to_search -= time.monotonic() - began
        raise NotFound("; ".join(dict.fromkeys(notes)))

    def _exists(self, path: str) -> bool:
        self.consulted.add(path)
        return self._store.exists(path)

    def _spelt_like_root(self, path: str) -> str:
        with suppress(ValueError):  # on another drive
            return path if os.path.isabs(self._home) else os.path.relpath(path)
        return path

    def _catalogs_for(self, folder: str) -> Iterator[catalog.Catalog]:
        """That of the checked file, as in Protégé; then the importer's; then those above."""
        for each in dict.fromkeys((self._home, folder, *self._above(self._home))):
            if each not in self._catalogs:
                file = os.path.join(each, catalog.NAME)
                self._catalogs[each] = catalog.Catalog(file) if self._exists(file) else None
            if found := self._catalogs[each]:
                self.consulted.update(found.files)
                yield found

    def _above(self, folder: str) -> Iterator[str]:
        """The folders above this one that are still inside the workspace."""
        roots = tuple(os.path.join(identity(each), "") for each in self._folders)
        while True:
            parent = os.path.normpath(os.path.join(folder, os.pardir))
            key = identity(parent)
            if key == identity(folder) or not os.path.join(key, "").startswith(roots):
                return
            yield (folder := parent)

    def _by_ontology_iri(self, iri: str, importer: str) -> str | None:
        """The nearest file with this IRI; among equally near ones, that which is named after it."""
        budget = self._budget.slice(self._seconds_to_search)
        stem = os.path.splitext(unquote(_bare(iri).rpartition("/")[2]))[0].lower()
        for folder in dict.fromkeys((self._home, *self._folders)):
            if folder not in self._listed:
                new = (each for each in self._store.never_saved(folder) if is_ontology(each))
                self._listed[folder] = [*ontologies_in(folder, budget), *new]
            ranked = sorted(
                self._listed[folder],
                key=lambda path: (
                    os.path.splitext(os.path.basename(path))[0].lower() != stem,
                    path.count(os.sep),
                ),
            )
            for path in ranked:
                if identity(path) == identity(importer):
                    continue
                budget.check()
                if self._headers.has_iri(path, iri, self._store, budget):
                    return path
        return None
