"""The other way round: from a file to those that import it, and on to the roots."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import suppress

from owltally_reasoner.budget import Budget

from owltally.workspace.folders import ontologies_in
from owltally.workspace.headers import Headers, key_of
from owltally.workspace.resolving import NotFound, Resolver
from owltally.workspace.units import Store, identity


def roots_above(
    file: str, folder: str, store: Store, headers: Headers, budget: Budget
) -> list[str]:
    """The files in the folder that lead to this one and that nothing imports, the highest first.

    Raises `Undecided` when the budget ends.
    """
    search = _Search(folder, store, headers, budget)
    reached, seen, roots = [file], {identity(file)}, []
    for each in reached:
        importers = list(search.importers_of(each))
        if not importers and each != file:
            roots.append(each)
        reached += (it for it in importers if identity(it) not in seen)
        seen.update(map(identity, importers))
    # If each is imported by another, they form a circle, and any of it will do.
    return sorted(roots or reached[1:][-1:], key=lambda path: (path.count(os.sep), path))


class _Search:
    def __init__(self, folder: str, store: Store, headers: Headers, budget: Budget) -> None:
        self._folder = folder
        self._store = store
        self._budget = budget
        self._headers = headers
        self._resolvers: dict[str, Resolver] = {}
        self._targets: dict[str, set[str]] = {}
        self._words = {}
        for file in ontologies_in(folder, budget):
            budget.check()
            self._words[file] = self._headers.of(file, store).words

    def importers_of(self, file: str) -> Iterator[str]:
        """Only the files are parsed that have a word of its IRI or its name."""
        iris = self._headers.of(file, self._store).iris(self._store, self._budget)
        keys, key = set(map(key_of, (*iris, os.path.basename(file)))), identity(file)
        for other, words in self._words.items():
            if not keys.isdisjoint(words) and key in self._imported_by(other):
                yield other

    def _imported_by(self, file: str) -> set[str]:
        if file not in self._targets:
            home = os.path.dirname(file)
            if home not in self._resolvers:
                arguments = [self._folder], self._store, self._headers, self._budget
                self._resolvers[home] = Resolver(file, *arguments)
            targets = self._targets[file] = set()
            for iri in self._headers.of(file, self._store).imports(self._store, self._budget):
                with suppress(NotFound):
                    targets.add(identity(self._resolvers[home].resolve(iri, file)[0]))
            targets.discard(identity(file))
        return self._targets[file]
