"""The XML catalogs that Protégé and ROBOT keep beside an ontology."""

from __future__ import annotations

import os
from urllib.parse import unquote, urlsplit
from xml.parsers import expat

NAME = "catalog-v001.xml"
_MAX_CATALOGS = 20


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


class Catalog:
    def __init__(self, file: str) -> None:
        self.files = [file]
        self.faults: list[str] = []
        self._entries: dict[str, str] = {}
        self._rewrites: dict[str, tuple[str, str]] = {}
        for each in self.files:  # grows with each nextCatalog
            self._read(each)

    def lookup(self, iri: str) -> str | None:
        if iri in self._entries:
            return self._entries[iri]
        start = max(filter(iri.startswith, self._rewrites), key=len, default=None)
        if start is None:
            return None
        prefix, folder = self._rewrites[start]
        return local_path(prefix + iri[len(start) :], folder)

    def _read(self, file: str) -> None:
        folders = [os.path.dirname(file)]

        def start(tag: str, attributes: dict[str, str]) -> None:
            base = attributes.get("xml:base")
            folders.append((local_path(base, folders[-1]) if base else None) or folders[-1])
            self._enter(tag.rpartition(":")[2], attributes, folders[-1])

        def refuse(*_: object) -> None:
            raise _Refused("it declares XML entities")

        parser = expat.ParserCreate()
        parser.StartElementHandler = start
        parser.EndElementHandler = lambda _: folders.pop()
        parser.EntityDeclHandler = refuse
        try:
            with open(file, "rb") as stream:
                parser.ParseFile(stream)
        except (OSError, ValueError, LookupError, expat.ExpatError, _Refused) as error:
            self.faults.append(f"{file} could not be read ({error})")

    def _enter(self, tag: str, attributes: dict[str, str], folder: str) -> None:
        match tag, attributes:
            case ("uri", {"name": iri, "uri": uri}) | ("system", {"systemId": iri, "uri": uri}):
                if path := local_path(uri, folder):
                    self._entries.setdefault(iri, path)
            case "rewriteURI", {"uriStartString": start, "rewritePrefix": prefix}:
                self._rewrites.setdefault(start, (prefix, folder))
            case "nextCatalog", {"catalog": uri}:
                path = local_path(uri, folder)
                is_new = path not in self.files and len(self.files) < _MAX_CATALOGS
                if path and is_new and os.path.isfile(path):
                    self.files.append(path)
