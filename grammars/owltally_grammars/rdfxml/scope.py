"""What an element's ancestors say of its names: the namespaces, the base and the language."""

from __future__ import annotations

from collections.abc import Mapping
from sys import intern

from owltally_reasoner.owl import RDF

from owltally_grammars.text.iris import resolve
from owltally_grammars.vocabulary import STANDARD_PREFIXES
from owltally_grammars.xml.elements import Element

# RDF/XML asks readers to take these without a prefix too, as early files wrote them.
_BARE = {name: RDF + name for name in ("about", "ID", "resource", "parseType", "type")}


class Scope:
    __slots__ = ("_names", "base", "language", "namespaces", "plain_iris")

    def __init__(self, base: str, namespaces: Mapping[str, str], language: str = "") -> None:
        self.base = base
        self.namespaces = namespaces
        self.language = language
        self.plain_iris: dict[str, str] = {}  # by their spelling, those that have no slip
        self._names: dict[str, str] = {}

    def inside(self, element: Element) -> Scope:
        attributes = element.attributes
        base, language = attributes.get("xml:base"), attributes.get("xml:lang", self.language)
        declared = element.namespaces()
        if not (base or declared):
            scope = Scope(self.base, self.namespaces, language)
            scope.plain_iris, scope._names = self.plain_iris, self._names
            return scope
        base = resolve(self.base, base) if base else self.base
        return Scope(base, {**self.namespaces, **declared}, language)

    def name(self, written: str) -> str | None:
        """The IRI of an element's name, unless its prefix is not declared."""
        iri = self._names.get(written)
        if iri is None:
            prefix, _, local = written.rpartition(":")
            namespace = self.namespaces.get(prefix)
            if not namespace:
                return None
            iri = self._names[written] = intern(resolve(self.base, namespace + local))
        return iri

    def attribute(self, written: str) -> str | None:
        return self.name(written) if ":" in written else _BARE.get(written)

    def prefix_of(self, namespace: str) -> str | None:
        """One with a name comes before the default namespace, since attributes need that."""
        fitting = (prefix for prefix, each in self.namespaces.items() if each == namespace)
        return max(fitting, key=lambda each: (each in STANDARD_PREFIXES, bool(each)), default=None)
