"""From a full or prefixed name to its IRI, and back."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping

from owltally_grammars.vocabulary import BUILT_IN

_ESCAPE = re.compile(r"\\(.)")
_LOCAL = re.compile(r"(?:\w(?:[\w.-]*[\w-])?)?")
_NOT_SIMPLE = ("", "true", "false")


def expand(written: str, prefixes: Mapping[str, str]) -> str | None:
    """The IRI of a full, prefixed or simple name, or None if its prefix is unknown."""
    if written[0] == "<":
        return written[1:-1]
    prefix, colon, local = written.partition(":")
    if not colon:
        prefix, local = "", written
    elif prefix == "_":
        return written
    namespace = prefixes.get(prefix)
    if namespace is None:
        return None
    return namespace + (_ESCAPE.sub(r"\1", local) if "\\" in local else local)


def spellings(iri: str, prefixes: Mapping[str, str], simple: bool = False) -> Iterator[str]:
    """The names that stand for `iri`, the full one first. `simple` allows one without a colon."""
    if iri.startswith("_:"):
        yield iri
        return
    yield f"<{iri}>"
    for prefix, namespace in prefixes.items():
        if iri.startswith(namespace) and (local := _LOCAL.fullmatch(iri, len(namespace))):
            yield f"{prefix}:{local[0]}"
            special = local[0] in BUILT_IN or local[0].lower() in _NOT_SIMPLE
            if simple and not prefix and not special:
                yield local[0]


def abbreviate(iri: str, prefixes: Mapping[str, str], simple: bool = False) -> str:
    return min(spellings(iri, prefixes, simple), key=len)
