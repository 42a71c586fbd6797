"""What the notations that write whole files share."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import fields, is_dataclass, replace
from typing import Any
from urllib.parse import quote

from owltally_reasoner import owl
from owltally_reasoner.owl import Axiom, Entity

from owltally_grammars.contents import AnnotationAxiom, Contents, Declaration, Item, Remark
from owltally_grammars.document import Annotation, Document, Syntax
from owltally_grammars.names import Names
from owltally_grammars.vocabulary import BUILT_IN, STANDARD_PREFIXES, UNNAMED, local_name

_PREFIX = re.compile(r"(?:[^\W\d_](?:[\w.-]*[\w-])?)?")
_FULL_IRI = re.compile(r"[A-Za-z][\w+.-]*:\S*")


def declaring(axioms: Iterable[Axiom], syntax: Syntax, names: Names | None = None) -> Contents:
    """The axioms, after declarations of their entities."""
    axioms = list(axioms)
    entities = entities_to_declare(axioms)
    items = [*map(Item, map(Declaration, entities)), *map(Item, axioms)]
    return Contents(items, prefixes=(names or made_up_names(entities, syntax)).prefixes)


def entities_to_declare(terms: Iterable[owl.Term]) -> list[Entity]:
    built_in = set(BUILT_IN.values())
    entities = owl.signature(terms)
    return [each for each in entities if each not in built_in and not each.iri.startswith("_:")]


def made_up_names(entities: list[Entity], syntax: Syntax) -> Names:
    """The commonest namespace becomes the default one."""
    namespaces = Counter(entity.iri.removesuffix(local_name(entity.iri)) for entity in entities)
    for namespace, _ in namespaces.most_common():
        if namespace and namespace not in STANDARD_PREFIXES.values():
            return Names(Document("", syntax, prefixes={"": namespace}))
    return Names()


def terms_of(contents: Contents) -> Iterator[owl.Term]:
    yield from _remarked(contents.remarks)
    for said, remarks in contents.items:
        if isinstance(said, Declaration):
            yield said.entity
        elif isinstance(said, Annotation):
            yield from _remarked([Remark(said.property, said.value)])
        elif isinstance(said, AnnotationAxiom):
            yield owl.AnnotationProperty(said.property)
            if said.relation == owl.RDFS + "subPropertyOf":
                yield owl.AnnotationProperty(said.target)
        else:
            yield said
        yield from _remarked(remarks)


def _remarked(remarks: Sequence[Remark]) -> Iterator[owl.Term]:
    for property, _, inner in remarks:
        yield owl.AnnotationProperty(property)
        yield from _remarked(inner)


def names_for(contents: Contents, syntax: Syntax) -> Names:
    """Another syntax may allow prefixes that these do not."""
    prefixes = {name: iri for name, iri in contents.prefixes.items() if _PREFIX.fullmatch(name)}
    return Names(Document("", syntax, prefixes=prefixes))


def with_full_iris(contents: Contents) -> Contents:
    """For the axioms of a document whose names are not IRIs."""

    def renamed(value: Any) -> Any:
        if isinstance(value, Entity):
            is_full = _FULL_IRI.fullmatch(value.iri)
            return value if is_full else type(value)(UNNAMED + _encoded(value.iri))
        if isinstance(value, tuple):
            return tuple(map(renamed, value))
        if is_dataclass(value) and not isinstance(value, type):
            return replace(
                value, **{f.name: renamed(getattr(value, f.name)) for f in fields(value)}
            )
        return value

    items = [Item(renamed(said), remarks) for said, remarks in contents.items]
    return replace(contents, items=items, prefixes={"": UNNAMED})


def _encoded(name: str) -> str:
    return re.sub(r"[^\w.-]", lambda odd: quote(odd[0], safe=""), name)


def with_declarations(contents: Contents) -> Contents:
    """Of all that it uses. A reader of RDF cannot tell a name's kind without, if the import that
    declares it is not at hand."""
    declared = {said.entity for said, _ in contents.items if isinstance(said, Declaration)}
    missing = [each for each in entities_to_declare(terms_of(contents)) if each not in declared]
    return replace(contents, items=[*contents.items, *map(Item, map(Declaration, missing))])
