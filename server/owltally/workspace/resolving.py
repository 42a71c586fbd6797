"""From an import's IRI to a file: by catalog, by relative path, then by ontology IRI."""

from __future__ import annotations

import os
import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from filecmp import cmp

from owltally_reasoner.budget import Budget, OutOfTime

from owltally.workspace import catalog
from owltally.workspace.folders import is_ontology, ontologies_in
from owltally.workspace.headers import Headers, Index, stem_of
from owltally.workspace.units import Store, identity

# A search of a huge workspace must leave time to check what there is.
_MOST_SECONDS_TO_SEARCH = 15.0
_MOST_REDIRECTS = 10


class NotFound(Exception):
    """The message says what was tried. `source` is where a copy may be had."""

    def __init__(self, message: str, source: str | None = None) -> None:
        super().__init__(message)
        self.source = source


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
        self._higher = list(self._above(self._home))
        self._indexes: dict[str, Index] = {}

    def resolve(self, iri: str, importer: str) -> Sequence[str]:
        """The file to use, and then any different ones that have as good a claim."""
        notes: list[str] = []
        aliases = [iri]
        if found := self._resolve(iri, importer, aliases, notes):
            return found
        with suppress(OutOfTime):
            notes += self._namesakes(iri, importer)
        raise NotFound("; ".join(dict.fromkeys(notes)), aliases[-1])

    def in_catalog(self, iri: str, importer: str) -> str | None:
        targets = (target for _, target in self._listings(iri, importer, []))
        return next((path for path, is_local in targets if is_local and self._exists(path)), None)

    def _resolve(
        self, iri: str, importer: str, aliases: list[str], notes: list[str]
    ) -> Sequence[str]:
        folder = os.path.dirname(importer)
        for file, (location, is_local) in self._listings(iri, importer, notes):
            if is_local:
                if self._exists(location):
                    return (location,)
                notes.append(f"{file} points to {location}, which does not exist")
            elif location not in aliases and len(aliases) <= _MOST_REDIRECTS:
                aliases.append(location)
                notes.append(f"{file} redirects it to <{location}>")
                if found := self._resolve(location, importer, aliases, notes):
                    return found
        if path := catalog.local_path(iri, folder):
            # An absolute path is often one of the author's machine, with the file now beside ours.
            for candidate in (path, os.path.join(folder, os.path.basename(path))):
                if self._exists(candidate):
                    return (self._spelt_like_root(candidate),)
        began = time.monotonic()
        try:
            return self._by_ontology_iri(iri, importer)
        except OutOfTime:
            notes.append(f"the search for it took too long; name its file in {catalog.NAME}")
            return ()
        finally:
            self._seconds_to_search -= time.monotonic() - began

    def _listings(
        self, iri: str, importer: str, notes: list[str]
    ) -> Iterator[tuple[str, catalog.Target]]:
        for each in self._catalogs_for(os.path.dirname(importer)):
            target = each.lookup(iri)
            self.consulted.update(each.files)
            notes += each.faults
            if target:
                yield each.file, target

    def _exists(self, path: str) -> bool:
        self.consulted.add(path)
        return self._store.exists(path)

    def _spelt_like_root(self, path: str) -> str:
        with suppress(ValueError):  # on another drive
            return path if os.path.isabs(self._home) else os.path.relpath(path)
        return path

    def _catalogs_for(self, folder: str) -> Iterator[catalog.Catalog]:
        """That of the checked file, as in Protégé; then the importer's; then those above."""
        for each in dict.fromkeys((self._home, folder, *self._higher)):
            if each not in self._catalogs:
                file = os.path.join(each, catalog.NAME)
                self._catalogs[each] = catalog.Catalog(file) if self._exists(file) else None
            if found := self._catalogs[each]:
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

    def _by_ontology_iri(self, iri: str, importer: str) -> Sequence[str]:
        """The nearest files with this IRI; among equally near ones, first that named after it."""
        budget = self._budget.slice(self._seconds_to_search)
        stem = stem_of(iri)
        for folder in dict.fromkeys((self._home, *self._folders)):
            budget.check()
            if folder not in self._indexes:
                new = (each for each in self._store.never_saved(folder) if is_ontology(each))
                files = [*ontologies_in(folder, budget), *new]
                self._indexes[folder] = Index(files, self._headers, self._store, budget)
            files = self._indexes[folder].files_with(iri, budget)
            if files := [path for path in files if identity(path) != identity(importer)]:
                files.sort(key=lambda path: (stem_of(path) != stem, path.count(os.sep), path))
                self.consulted.update(files)
                return files[0], *(path for path in files[1:] if not _alike(files[0], path))
        return ()

    def _namesakes(self, iri: str, importer: str) -> Iterator[str]:
        """Says which files beside the importer look like the import, and are not."""
        folder = identity(os.path.dirname(importer))
        budget = self._budget.slice(self._seconds_to_search)
        paths = (path for each in self._indexes.values() for path in each.named(stem_of(iri)))
        for key, path in {identity(path): path for path in paths}.items():
            if os.path.dirname(key) == folder and key != identity(importer):
                iris = self._headers.of(path, self._store).iris(self._store, budget)
                own = f"its IRI is <{iris[0]}>" if iris else "it gives itself no IRI"
                self.consulted.add(path)
                yield f"{path} has that name, but {own}"


def _alike(file: str, other: str) -> bool:
    try:
        return cmp(file, other, shallow=False)
    except OSError:
        return False
