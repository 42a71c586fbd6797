"""Adds an entry to a catalog, and leaves every other byte as it is."""

from __future__ import annotations

import os
import re
from pathlib import Path
from urllib.parse import quote
from xml.parsers import expat
from xml.sax.saxutils import quoteattr

from owltally.workspace.catalog import Target
from owltally.workspace.saving import save

_EMPTY = b"""\
<?xml version="1.0" encoding="UTF-8" standalone="no"?>
<catalog prefer="public" xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">
</catalog>
"""
_START_TAG = re.compile(rb"""<(?:[^>"']|"[^"]*"|'[^']*')*>""")


class BadCatalog(Exception):
    pass


class Listing:
    """A catalog as it is on disk, or an empty one. Raises `BadCatalog`."""

    def __init__(self, file: str) -> None:
        self._file = file
        self._base = Target(os.path.dirname(file) or os.curdir)
        self._root, self._start, self._end = "", 0, 0
        self._names: set[str | None] = set()
        self._indent = b"    "
        parser = self._parser = expat.ParserCreate()
        parser.StartElementHandler, parser.EndElementHandler = self._enter, self._leave
        parser.EntityDeclHandler = lambda *_: self._refuse("it declares XML entities")
        try:
            self._data = Path(file).read_bytes() if os.path.lexists(file) else _EMPTY
            parser.Parse(self._data, True)
        except (OSError, ValueError, LookupError, expat.ExpatError) as error:
            self._refuse(str(error))
        if self._root.rpartition(":")[2] != "catalog":
            self._refuse("it is no XML catalog")
        if b"\0" in self._data:
            self._refuse("it is in UTF-16; save it as UTF-8")

    def add(self, iri: str, path: str) -> None:
        """Raises `OSError`, and then the catalog is as it was."""
        save(self._file, self._with(iri, path))

    def _with(self, iri: str, path: str) -> bytes:
        data, line_end = self._data, b"\r\n" if b"\r\n" in self._data else b"\n"
        line = line_end + self._indent + self._entry(iri, path)
        tag = _START_TAG.match(data, self._start)
        assert tag is not None
        if tag[0].endswith(b"/>"):
            closing = line_end + f"</{self._root}>".encode()
            return data[: tag.end() - 2] + b">" + line + closing + data[tag.end() :]
        # Of two entries for one IRI the first counts, and the one that is there leads nowhere.
        at = tag.end() if iri in self._names else len(data[: self._end].rstrip())
        return data[:at] + line + data[at:]

    def _entry(self, iri: str, path: str) -> bytes:
        uri = Path(path).absolute().as_uri()
        if self._base.is_local:
            uri = quote(os.path.relpath(path, self._base.location).replace(os.sep, "/"))
        tag = self._root.removesuffix("catalog") + "uri"
        entry = f"<{tag} name={quoteattr(iri)} uri={quoteattr(uri)}/>"
        return entry.encode("ascii", "xmlcharrefreplace")

    def _enter(self, tag: str, attributes: dict[str, str]) -> None:
        at = self._parser.CurrentByteIndex
        if not self._root:
            self._root, self._start = tag, at
            if base := attributes.get("xml:base"):
                self._base = self._base.joined(base)
            return
        before = self._data[self._data.rfind(b"\n", 0, at) + 1 : at]
        if not self._names and before.isspace():
            self._indent = before
        self._names.add(attributes.get("name") or attributes.get("systemId"))

    def _leave(self, _: str) -> None:
        self._end = self._parser.CurrentByteIndex

    def _refuse(self, reason: str) -> None:
        raise BadCatalog(f"cannot add to {self._file}: {reason}")
