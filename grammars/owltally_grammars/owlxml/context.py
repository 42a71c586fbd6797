"""What the start of an OWL/XML document says of the IRIs in the rest."""

from __future__ import annotations

from typing import NamedTuple

from owltally_grammars.text.iris import joined, resolve
from owltally_grammars.xml.elements import Element
from owltally_grammars.xml.parsing import Envelope


class Context(NamedTuple):
    envelope: Envelope
    address: str  # of the file
    base: str
    prefixes: dict[str, str]

    def full(self, base: str, iri: str) -> str:
        return resolve(base, iri) if base == self.address else joined(base, iri)


def base_in(element: Element, outer: str) -> str:
    stated = element.attributes.get("xml:base")
    return resolve(outer, stated) if stated else outer
