"""What the files of a closure declare. Each index is built only when a check gets that far."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import TypeAlias, get_args

from owltally_grammars.vocabulary import BUILT_IN, local_name
from owltally_reasoner.owl import Entity

from owltally.findings.names.lookalikes import Lookalikes
from owltally.workspace.units import Unit

Kind: TypeAlias = type[Entity]
KINDS: tuple[Kind, ...] = get_args(Entity)
_OBO_ID = re.compile(r"http://purl\.obolibrary\.org/obo/[A-Za-z]+_")


def namespace_of(iri: str) -> str:
    """OBO's ontologies share a folder, so there the id's prefix counts too."""
    idspace = _OBO_ID.match(iri)
    return idspace[0] if idspace and "#" not in iri else iri.removesuffix(local_name(iri))


def by_kind(entities: Iterable[Entity]) -> dict[Kind, set[str]]:
    """Strings hash ten times as fast as entities do."""
    iris: dict[Kind, set[str]] = {kind: set() for kind in KINDS}
    for entity in entities:
        iris[type(entity)].add(entity.iri)
    return iris


class Vocabulary:
    def __init__(self, units: Sequence[Unit]) -> None:
        self.units = units

    @cached_property
    def declared(self) -> dict[Kind, set[str]]:
        """With what is built in."""
        stated = (entity for unit in self.units for entity in unit.document.declared)
        return by_kind((*stated, *BUILT_IN.values()))

    @cached_property
    def lookalikes(self) -> Lookalikes:
        return Lookalikes(self.declared)

    @cached_property
    def sizes(self) -> dict[Kind, Counter[str]]:
        """How many names each namespace declares."""
        return {kind: Counter(map(namespace_of, iris)) for kind, iris in self.declared.items()}

    @cached_property
    def namespaces(self) -> set[str]:
        return {namespace for sizes in self.sizes.values() for namespace in sizes}

    def kinds_of(self, iri: str) -> list[Kind]:
        return [kind for kind in KINDS if iri in self.declared[kind]]
