"""The XML catalogs that Protégé and ROBOT keep beside an ontology."""

from __future__ import annotations

import os
from contextlib import suppress
from typing import NamedTuple
from urllib.parse import unquote, urljoin, urlsplit
from xml.parsers import expat

NAME = "catalog-v001.xml"
_MAX_CATALOGS = 20
# For each kind of entry: the attribute that is matched, and the one that says where to go.
_ENTRIES = {
    "uri": ("exact", "name", "uri"),
    "system": ("exact", "systemId", "uri"),
    "rewriteURI": ("rewrite", "uriStartString", "rewritePrefix"),
    "rewriteSystem": ("rewrite", "systemIdStartString", "rewritePrefix"),
    "uriSuffix": ("suffix", "uriSuffix", "uri"),
    "systemSuffix": ("suffix", "systemIdSuffix", "uri"),
    "delegateURI": ("delegate", "uriStartString", "catalog"),
    "delegateSystem": ("delegate", "systemIdStartString", "catalog"),
}


class _Refused(Exception):
    pass


def local_path(reference: str, folder: str) -> str | None:
    """The file that a relative reference or a `file:` URL names; None for any other URL."""
    try:
        url = urlsplit(reference)
    except ValueError:
        return None
    if len(url.scheme) == 1:  # a Windows drive
        return reference
    if url.scheme not in ("", "file") or url.netloc not in ("", "localhost"):
        return None
    path = unquote(url.path)
    if path.replace("\\", "/").startswith("//"):  # on Windows, another machine
        return None
    if os.name == "nt" and path[2:3] == ":":
        path = path[1:]
    return os.path.normpath(os.path.join(folder, path))


class Target(NamedTuple):
    """Where an entry leads: to a file or folder, or to another IRI."""

    location: str
    is_local: bool = True

    def joined(self, reference: str) -> Target:
        """Where a reference leads that has this as its base."""
        if not self.is_local:
            with suppress(ValueError):
                reference = urljoin(self.location, reference)
        path = local_path(reference, self.location if self.is_local else "")
        return Target(reference, False) if path is None else Target(path)


class _Entry(NamedTuple):
    key: str
    reference: str
    base: Target

    @property
    def target(self) -> Target:
        return self.base.joined(self.reference)


class _File:
    def __init__(self, file: str) -> None:
        self.exact: dict[str, _Entry] = {}
        self.lists: dict[str, list[_Entry]] = {"rewrite": [], "suffix": [], "delegate": []}
        self.next: list[Target] = []
        self.fault = ""
        bases = [Target(os.path.dirname(file))]

        def start(tag: str, attributes: dict[str, str]) -> None:
            base = attributes.get("xml:base")
            bases.append(bases[-1].joined(base) if base else bases[-1])
            self._enter(tag.rpartition(":")[2], attributes, bases[-1])

        def refuse(*_: object) -> None:
            raise _Refused("it declares XML entities")

        parser = expat.ParserCreate()
        parser.StartElementHandler = start
        parser.EndElementHandler = lambda _: bases.pop()
        parser.EntityDeclHandler = refuse
        try:
            with open(file, "rb") as stream:
                parser.ParseFile(stream)
        except (OSError, ValueError, LookupError, expat.ExpatError, _Refused) as error:
            self.fault = f"{file} could not be read ({error})"
        for entries in self.lists.values():
            entries.sort(key=lambda each: -len(each.key))  # the longest match wins

    def _enter(self, tag: str, attributes: dict[str, str], base: Target) -> None:
        if tag == "nextCatalog" and "catalog" in attributes:
            self.next.append(base.joined(attributes["catalog"]))
        elif tag in _ENTRIES and attributes.keys() >= set(_ENTRIES[tag][1:]):
            kind, key, reference = _ENTRIES[tag]
            entry = _Entry(attributes[key], attributes[reference], base)
            if kind == "exact":
                self.exact.setdefault(entry.key, entry)
            else:
                self.lists[kind].append(entry)


class Catalog:
    """A catalog with those that it leads to, searched as in OASIS XML Catalogs 1.1, 7.2.2."""

    def __init__(self, file: str) -> None:
        self.file = os.path.normpath(file)
        self.files = {self.file: _File(self.file)}  # those read so far

    @property
    def faults(self) -> list[str]:
        return [each.fault for each in self.files.values() if each.fault]

    def lookup(self, iri: str) -> Target | None:
        waiting, seen = [Target(self.file)], set()
        while waiting:
            target = waiting.pop(0)
            if target in seen or (file := self._read(target)) is None:
                continue
            seen.add(target)
            if iri in file.exact:
                return file.exact[iri].target
            for start, prefix, base in file.lists["rewrite"]:
                if iri.startswith(start):
                    return base.joined(prefix + iri[len(start) :])
            for entry in file.lists["suffix"]:
                if iri.endswith(entry.key):
                    return entry.target
            delegates = [each.target for each in file.lists["delegate"] if iri.startswith(each.key)]
            waiting = delegates or [*file.next, *waiting]
        return None

    def _read(self, target: Target) -> _File | None:
        path = target.location
        is_new = path not in self.files and len(self.files) < _MAX_CATALOGS
        if target.is_local and is_new and os.path.isfile(path):
            self.files[path] = _File(path)
        return self.files.get(path)
