"""Downloads what a file's imports lack, and then what the new files lack."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple
from urllib.parse import urljoin

from owltally_reasoner.budget import Budget

from owltally.workspace import catalog
from owltally.workspace.closure import MAX_FILES, Loader, Missing
from owltally.workspace.fetching import copies
from owltally.workspace.fetching.download import NotFetched, OnBytes, download
from owltally.workspace.fetching.listing import Listing
from owltally.workspace.units import identity

_NOT_IN_XML = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")


class Outcome(NamedTuple):
    iri: str
    path: str | None  # of the copy
    why_not: str = ""


class Fetcher:
    """`watch` is told of each download as it starts, and gives what to tell of its progress."""

    def __init__(
        self,
        file: str,
        folders: Sequence[str],
        seconds: float,
        watch: Callable[[str], OnBytes],
        buffers: Mapping[str, str] | None = None,
    ) -> None:
        self._file = file
        self._home = os.path.dirname(file)
        self.catalog = os.path.join(self._home, catalog.NAME)
        self._folders = folders
        self._seconds = seconds
        self._watch = watch
        self._loader = Loader()
        self._loader.store.buffers = buffers or {}
        self._addresses: dict[str, str] = {}  # that each new file came from, by its identity
        self._copies: dict[str, str] = {}  # by address

    def outcomes(self) -> Iterator[Outcome]:
        """One for each missing IRI. Raises `Unreadable` for the file itself, and `BadCatalog`."""
        tried: set[str] = set()
        while True:
            closure = self._loader.load(self._file, Budget(), self._folders)
            lacking = {
                it.statement.iri: it for it in closure.missing if it.statement.iri not in tried
            }
            if not lacking:
                return
            Listing(self.catalog)  # no download is worth making if it cannot be listed
            tried.update(lacking)
            for iri, missing in lacking.items():
                try:
                    yield Outcome(iri, self._fetched(missing))
                except NotFetched as error:
                    yield Outcome(iri, None, str(error))

    def _fetched(self, missing: Missing) -> str:
        iri = missing.statement.iri
        if missing.source is None:
            raise NotFetched(missing.why)
        if _NOT_IN_XML.search(iri):
            raise NotFetched("its IRI holds a control character")
        if len(self._copies) >= MAX_FILES:
            raise NotFetched(f"{MAX_FILES:,} files were fetched already")
        try:
            url = urljoin(self._addresses.get(identity(missing.importer), ""), missing.source)
        except ValueError:
            url = missing.source
        got = download(url, self._seconds, self._watch(url))
        is_new = got.url not in self._copies
        try:
            path = self._copies.get(got.url) or copies.save(
                copies.ontology_in(got), copies.name_for(url), self._home
            )
            try:
                Listing(self.catalog).add(iri, path)
            except BaseException:
                if is_new:
                    copies.discard(path)
                raise
        except OSError as error:
            raise NotFetched(f"it could not be saved: {error.strerror or error}") from None
        self._addresses[identity(path)], self._copies[got.url] = got.url, path
        return path
