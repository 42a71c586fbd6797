"""Cuts plain annotations out of a node before it is parsed: they are most of a large file."""

from __future__ import annotations

import re
from collections.abc import Collection

from owltally_reasoner.owl import OWL, RDF

from owltally_grammars.rdfxml.scope import Scope

# What is cut is known to be well-formed, and to hold no slip that would be reported.
_ILLEGAL = r"\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff"
_NAME = re.compile(r"[^\W\d][\w.-]*")


def qualified_names(iris: Collection[str], scope: Scope) -> list[str]:
    """All the ways to spell these as the names of elements."""
    return sorted(
        f"{prefix}{':' * bool(prefix)}{iri[len(namespace) :]}"
        for iri in iris
        for prefix, namespace in scope.namespaces.items()
        if namespace and iri.startswith(namespace) and _NAME.fullmatch(iri, len(namespace))
    )


class Skimmer:
    """For the children of an element with this scope."""

    def __init__(
        self, properties: Collection[str], scope: Scope, entities: Collection[str]
    ) -> None:
        """`entities` are those that stand for plain text."""
        self._properties = properties
        names = qualified_names(properties, scope)
        rdf, owl = (re.escape(f"{scope.prefix_of(each) or '?'}:") for each in (RDF, OWL))
        entity = f"&(?:{'|'.join(map(re.escape, ('amp', 'lt', 'gt', 'quot', 'apos', *entities)))});"
        iri = rf'"(?:https?://|#|{entity})(?:[^\s"<&{_ILLEGAL}]++|{entity})*+"'
        text = rf"(?:[^<&\]{_ILLEGAL}]++|{entity}|\](?!\]>))*+"

        def plain(name: str) -> str:
            kind = rf'(?: xml:lang="[\w-]*+"| {rdf}datatype={iri})?'
            return rf"<(?P<name>{name})(?: {rdf}resource={iri}/>|{kind}>{text}</(?P=name)>)"

        self._annotation = re.compile(plain("|".join(map(re.escape, names)) or "(?!)"))
        self._reification = re.compile(
            rf"<{owl}Axiom>\s*+<{owl}annotatedSource {rdf}resource={iri}/>\s*+"
            rf'<{owl}annotatedProperty {rdf}resource="(?P<property>[^"]*+)"/>\s*+'
            rf"{plain(owl + 'annotatedTarget')}\s*+</{owl}Axiom>",
            re.ASCII,
        )

    def skim(self, written: str) -> str:
        """Empty if nothing is left that the mapping needs."""
        if "<!" in written or "xmlns" in written:
            return written
        rest = self._annotation.sub("", written)
        reification = self._reification.fullmatch(rest)
        return "" if reification and reification["property"] in self._properties else rest
