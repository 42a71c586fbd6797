"""Relative IRIs, which the XML syntaxes and Turtle allow."""

from __future__ import annotations

import re
from pathlib import Path
from urllib.parse import quote

_SCHEME = re.compile(r"[A-Za-z][A-Za-z0-9+.-]*:")
_PARTS = re.compile(r"(//[^/?#]*)?([^?#]*)(.*)", re.DOTALL)


def base_of(name: str) -> str:
    """The base of a file that states none: its own address."""
    if re.match(r"[A-Za-z][A-Za-z0-9+.-]+:/", name):
        return quote(name, safe="%/:")
    return Path(name).absolute().as_uri() if name else "file:///ontology"


def resolve(base: str, reference: str) -> str:
    """As RFC 3986 says. `urljoin` drops empty fragments and segments, and knows few schemes."""
    if _SCHEME.match(reference):
        return reference
    if reference[:1] in ("", "#"):
        return base.partition("#")[0] + reference
    scheme, host, folder, _ = _parts(base)
    _, own_host, path, rest = _parts(reference)
    if own_host:
        host = own_host
    elif not path:
        return scheme + host + folder + rest
    elif path[0] != "/":
        path = (folder[: folder.rfind("/") + 1] or "/" * bool(host)) + path
    segments: list[str] = []
    for segment in path.split("/"):
        if segment == ".." and segments and segments != [""]:
            segments.pop()
        elif segment not in (".", ".."):
            segments.append(segment)
    ends_in_folder = path.rpartition("/")[2] in (".", "..")
    return scheme + host + "/".join(segments) + "/" * ends_in_folder + rest


def _parts(iri: str) -> tuple[str, ...]:
    """The scheme, the host, the path and the rest, each with its punctuation."""
    scheme = _SCHEME.match(iri)
    parts = _PARTS.match(iri, scheme.end() if scheme else 0)
    return scheme[0] if scheme else "", *(parts.groups("") if parts else ())


def joined(base: str, reference: str) -> str:
    """In OWL/XML, OWL API cuts the base off the front of an IRI, and puts it back when it reads.

    What it cannot have written, such as `../a` or a second `#`, is resolved as RFC 3986 says.
    """
    is_foreign = reference.startswith(("./", "../", "//")) or ("#" in base and "#" in reference)
    return resolve(base, reference) if is_foreign or _SCHEME.match(reference) else base + reference
