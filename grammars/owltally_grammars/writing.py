"""What the notations that write whole files share."""

from __future__ import annotations

from collections import Counter

from owltally_reasoner import owl
from owltally_reasoner.owl import Axiom, Entity

from owltally_grammars.document import Document, Syntax
from owltally_grammars.names import Names
from owltally_grammars.vocabulary import BUILT_IN, STANDARD_PREFIXES, local_name


def entities_to_declare(axioms: list[Axiom]) -> list[Entity]:
    built_in = set(BUILT_IN.values())
    entities = owl.signature(axioms)
    return [each for each in entities if each not in built_in and not each.iri.startswith("_:")]


def made_up_names(entities: list[Entity], syntax: Syntax) -> Names:
    """The commonest namespace becomes the default one."""
    namespaces = Counter(entity.iri.removesuffix(local_name(entity.iri)) for entity in entities)
    for namespace, _ in namespaces.most_common():
        if namespace and namespace not in STANDARD_PREFIXES.values():
            return Names(Document("", syntax, prefixes={"": namespace}))
    return Names()
