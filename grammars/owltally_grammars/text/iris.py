"""Relative IRIs, which the XML syntaxes and Turtle allow."""

from __future__ import annotations

import re
from pathlib import Path
from urllib.parse import quote, urljoin

_SCHEME = re.compile(r"[A-Za-z][A-Za-z0-9+.-]*:")


def base_of(name: str) -> str:
    """The base of a file that states none: its own address."""
    if re.match(r"[A-Za-z][A-Za-z0-9+.-]+:/", name):
        return quote(name, safe="%/:")
    return Path(name).absolute().as_uri() if name else "file:///ontology"


def resolve(base: str, reference: str) -> str:
    if _SCHEME.match(reference):
        return reference
    # `urljoin` would drop an empty fragment, which ends most namespaces.
    path, mark, fragment = reference.partition("#")
    base = base.partition("#")[0]
    try:
        return (urljoin(base, path) if path else base) + mark + fragment
    except ValueError:
        return base + reference


def joined(base: str, reference: str) -> str:
    """In OWL/XML, OWL API cuts the base off the front of an IRI, and puts it back when it reads.

    What it cannot have written, such as `../a` or a second `#`, is resolved as RFC 3986 says.
    """
    is_foreign = reference.startswith(("./", "../", "//")) or ("#" in base and "#" in reference)
    return resolve(base, reference) if is_foreign or _SCHEME.match(reference) else base + reference
