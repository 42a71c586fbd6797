"""From the ids of OBO to IRIs and back, as section 5.9 of the specification and OWL API have it."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple
from urllib.parse import quote, unquote

from owltally_grammars.document import Document
from owltally_grammars.obo.clauses import unescaped
from owltally_grammars.vocabulary import STANDARD_PREFIXES, WELL_KNOWN_PREFIXES

OBO = WELL_KNOWN_PREFIXES["obo"]
_SCHEMES = ("http:", "https:", "ftp:", "urn:")
_SAFE = re.compile(r"[A-Za-z0-9.*_-]*+")
_NEEDS_ESCAPE = re.compile(r'[{!"\\]')


class Relation(NamedTuple):
    """What a `[Typedef]` says that changes the reading of other stanzas."""

    xrefs: tuple[str, ...] = ()
    is_metadata_tag: bool = False
    is_class_level: bool = False


@dataclass(frozen=True)
class Identifiers:
    ontology: str = "TEMP"
    idspaces: Mapping[str, str] = field(default_factory=dict)
    relations: Mapping[str, Relation] = field(default_factory=dict)

    def iri(self, id: str) -> str:
        return self._expanded(self._shorthand_for(id) if ":" not in id else id)

    def relation_iri(self, id: str) -> str:
        """A relation with a cross-reference to the Relations Ontology is that relation."""
        xrefs = self.relations.get(id, Relation()).xrefs
        return self.iri(next((each for each in xrefs if each.startswith("RO:")), id))

    def id(self, iri: str) -> str | None:
        """The usual id that reads back as this IRI, if there is any."""
        candidates = [self._relation_ids[iri]] if iri in self._relation_ids else []
        for prefix, namespace in (STANDARD_PREFIXES | dict(self.idspaces)).items():
            if iri.startswith(namespace):
                candidates.append(f"{prefix}:{unquote(iri[len(namespace) :])}")
        rest = unquote(iri.removeprefix(OBO))
        candidates.append(rest.removeprefix(self.ontology + "#"))
        candidates += (rest.replace("#_", ":", 1), rest.replace("_", ":", 1), iri)
        for candidate in candidates:
            written = _NEEDS_ESCAPE.sub(r"\\\g<0>", candidate)
            if written.split() == [written] and self.relation_iri(written) == iri:
                return written
        return None

    @cached_property
    def _relation_ids(self) -> dict[str, str]:
        return {self.relation_iri(id): id for id in reversed(list(self.relations))}

    def shorthand(self, iri: str) -> str | None:
        """The id of a relation that has this IRI by a cross-reference."""
        id = self._relation_ids.get(iri)
        return id if id is not None and self._expanded(id) != iri else None

    def prefixes(self, idspaces: Iterable[str]) -> dict[str, str]:
        """With these, a name such as `GO:0005634` means in other notations what it does here."""
        usual = (each for each in sorted(idspaces) if each.isidentifier())
        found = {each: f"{OBO}{each}_" for each in usual if f"{each}:" not in _SCHEMES}
        own = {"": f"{OBO}{self.ontology}#", "obo": OBO}
        return own | found | STANDARD_PREFIXES | dict(self.idspaces)

    def _shorthand_for(self, id: str) -> str:
        """The first cross-reference of a relation such as `part_of`; RO and BFO come before it."""
        xrefs = [each for each in self.relations.get(id, Relation()).xrefs if each != id]
        preferred = [each for each in xrefs if each.startswith(("RO", "BFO"))]
        return preferred[-1] if preferred else xrefs[0] if xrefs else id

    def _expanded(self, id: str) -> str:
        id = unescaped(id)
        if id.startswith(_SCHEMES):
            return id
        prefix, colon, local = id.partition(":")
        if not colon:
            return f"{OBO}{self.ontology}#{_encoded(id)}"
        if namespace := self.idspaces.get(prefix) or STANDARD_PREFIXES.get(prefix):
            return namespace + _encoded(local)
        return f"{OBO}{prefix}{'#_' if '_' in local else '_'}{_encoded(local)}"


def identifiers_of(document: Document) -> Identifiers:
    return document.context if isinstance(document.context, Identifiers) else Identifiers()


def _encoded(local: str) -> str:
    if _SAFE.fullmatch(local):
        return local
    return quote(local, safe="*", errors="replace").replace("~", "%7E")
