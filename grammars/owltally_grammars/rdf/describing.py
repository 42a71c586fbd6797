"""From axioms to triples, after section 2 of "OWL 2 Mapping to RDF Graphs".

The triples come nested, as every syntax of RDF prefers to write them.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import count, pairwise
from typing import NamedTuple, TypeAlias

from owltally_reasoner import owl
from owltally_reasoner.owl import OWL, RDFS, XSD, swrl
from owltally_reasoner.owl.swrl import SWRL

from owltally_grammars.contents import AnnotationAxiom, Contents, Declaration, Remark, Said
from owltally_grammars.document import Annotation
from owltally_grammars.rdf import vocabulary as v
from owltally_grammars.rdf.triples import Term


@dataclass(frozen=True, slots=True)
class Blank:
    """A node without a label."""

    pairs: tuple[Pair, ...]


@dataclass(frozen=True, slots=True)
class Listed:
    members: tuple[Node, ...]


Node: TypeAlias = Term | Blank | Listed
Pair: TypeAlias = tuple[str, Node]


class Description(NamedTuple):
    """What is said of a subject. An axiom that is a node of its own has a `Blank` and no pairs."""

    subject: Node
    pairs: tuple[Pair, ...] = ()


_TYPES: dict[type, str] = {
    owl.Class: OWL + "Class",
    owl.Datatype: RDFS + "Datatype",
    owl.ObjectProperty: OWL + "ObjectProperty",
    owl.DataProperty: OWL + "DatatypeProperty",
    owl.AnnotationProperty: OWL + "AnnotationProperty",
    owl.Individual: OWL + "NamedIndividual",
}
_DEFINERS: dict[type, str] = {
    owl.And: OWL + "intersectionOf",
    owl.Or: OWL + "unionOf",
    owl.OneOf: OWL + "oneOf",
    owl.Value: OWL + "hasValue",
    **{kind: word for word, kind in v.QUANTIFIERS.items()},
    **{kind: word for word, kind in v.CARDINALITIES.items()},
}
_QUALIFIED: dict[type, str] = {kind: word for word, kind in v.QUALIFIED_CARDINALITIES.items()}
_RELATIONS: dict[type, str] = {
    owl.SubClassOf: v.SUBCLASS_OF,
    owl.EquivalentClasses: OWL + "equivalentClass",
    owl.DatatypeDefinition: OWL + "equivalentClass",
    owl.DisjointClasses: OWL + "disjointWith",
    owl.SubPropertyOf: RDFS + "subPropertyOf",
    owl.EquivalentProperties: OWL + "equivalentProperty",
    owl.DisjointProperties: OWL + "propertyDisjointWith",
    owl.InverseProperties: v.INVERSE_OF,
    owl.Domain: RDFS + "domain",
    owl.Range: RDFS + "range",
    owl.ClassAssertion: v.TYPE,
    owl.SameIndividual: OWL + "sameAs",
    owl.DifferentIndividuals: OWL + "differentFrom",
}
_GROUPS: dict[type, str] = {
    owl.DisjointClasses: OWL + "AllDisjointClasses",
    owl.DisjointProperties: OWL + "AllDisjointProperties",
    owl.DifferentIndividuals: OWL + "AllDifferent",
}


def is_data(term: owl.Term) -> bool:
    while isinstance(term, owl.And | owl.Or | owl.Not | owl.OneOf):
        term = owl.parts(term)[0]
    return isinstance(term, owl.Datatype | owl.Restricted | owl.Literal)


def type_of(expression: owl.Term) -> str:
    """The type of its blank node, unless it is a restriction."""
    return _TYPES[owl.Datatype if is_data(expression) else owl.Class]


def definer_of(term: owl.Term, is_qualified: bool = False) -> str:
    """The predicate that tells this kind of expression."""
    return (_QUALIFIED if is_qualified else _DEFINERS)[type(term)]


def node_of(term: owl.Term) -> Node:
    if isinstance(term, owl.Entity | swrl.Variable):
        return term.iri
    return term if isinstance(term, owl.Literal) else Blank(tuple(_pairs(term)))


def _listed(terms: Iterable[owl.Term]) -> Listed:
    return Listed(tuple([node_of(term) for term in terms]))


def _pairs(term: owl.Term) -> Sequence[Pair]:
    parts = owl.parts(term)
    match term:
        case owl.Inverse(property):
            return [(v.INVERSE_OF, property.iri)]
        case owl.Facet(iri, value):
            return [(iri, value)]
        case owl.And() | owl.Or() | owl.OneOf():
            return [(v.TYPE, type_of(term)), (definer_of(term), _listed(parts))]
        case owl.Not(operand):
            word = "datatypeComplementOf" if is_data(term) else "complementOf"
            return [(v.TYPE, type_of(term)), (OWL + word, node_of(operand))]
        case owl.Restricted(datatype, facets):
            narrowing = (OWL + "withRestrictions", _listed(facets))
            return [(v.TYPE, type_of(term)), (OWL + "onDatatype", datatype.iri), narrowing]
    if isinstance(term, swrl.Atom):
        return _atom(term, parts)
    pairs: list[Pair] = [(v.TYPE, OWL + "Restriction"), (v.ON_PROPERTY, node_of(parts[0]))]
    if isinstance(term, owl.HasSelf):
        return [*pairs, (OWL + "hasSelf", owl.Literal("true", XSD + "boolean"))]
    if not isinstance(term, owl.Cardinality):
        return [*pairs, (definer_of(term), node_of(parts[1]))]
    is_qualified = term.filler not in (owl.THING, owl.ANY_LITERAL)
    number = owl.Literal(str(term.count), XSD + "nonNegativeInteger")
    pairs.append((definer_of(term, is_qualified), number))
    if is_qualified:
        pairs.append((v.QUALIFIERS[isinstance(parts[0], owl.DataProperty)], node_of(parts[1])))
    return pairs


def _atom(atom: swrl.Atom, parts: Sequence[owl.Term]) -> list[Pair]:
    words = ["argument1", "argument2"]
    match atom:
        case swrl.BuiltInAtom(iri, arguments):
            listed = (SWRL + "arguments", _listed(arguments))
            return [(v.TYPE, SWRL + "BuiltinAtom"), (SWRL + "builtin", iri), listed]
        case swrl.ClassAtom():
            kind, words = "Class", ["classPredicate", "argument1"]
        case swrl.DataRangeAtom():
            kind, words = "DataRange", ["dataRange", "argument1"]
        case swrl.PropertyAtom(property):
            kind = "Datavalued" if isinstance(property, owl.DataProperty) else "Individual"
            kind, words = kind + "Property", ["propertyPredicate", *words]
        case swrl.SameAtom():
            kind = "SameIndividual"
        case swrl.DifferentAtom():
            kind = "DifferentIndividuals"
    pairs = [(SWRL + word, node_of(part)) for word, part in zip(words, parts, strict=True)]
    return [(v.TYPE, f"{SWRL}{kind}Atom"), *pairs]


def _triple(subject: Node, predicate: str, value: Node) -> list[Description]:
    return [Description(subject, ((predicate, value),))]


def _own_node(type: str, *pairs: Pair) -> list[Description]:
    return [Description(Blank(((v.TYPE, type), *pairs)))]


def described(said: Said) -> list[Description]:
    """One description, or one for each link of a longer equivalence. See also `variables`."""
    match said:
        case Declaration(entity):
            return _triple(entity.iri, v.TYPE, _TYPES[type(entity)])
        case Annotation(subject, predicate, value):
            return _triple(subject, predicate, value)
        case AnnotationAxiom(subject, predicate, value):
            return _triple(subject, predicate, value)
        case swrl.Rule(body, head):
            return _own_node(v.RULE, (SWRL + "body", _listed(body)), (SWRL + "head", _listed(head)))
    first, *rest = nodes = [node_of(part) for part in owl.parts(said)]
    match said:
        case owl.Characteristic(_, trait):
            return _triple(first, v.TYPE, f"{OWL}{trait.value}Property")
        case owl.DisjointUnion() | owl.HasKey():
            word = "hasKey" if isinstance(said, owl.HasKey) else "disjointUnionOf"
            return _triple(first, OWL + word, Listed(tuple(rest)))
        case owl.SubPropertyChain():
            return _triple(nodes[-1], OWL + "propertyChainAxiom", Listed(tuple(nodes[:-1])))
        case owl.PropertyAssertion(_, owl.Inverse(property), _, False):
            return _triple(nodes[2], property.iri, first)
        case owl.PropertyAssertion(negative=False):
            return _triple(first, str(nodes[1]), nodes[2])
        case owl.PropertyAssertion():
            target = "targetValue" if isinstance(said.value, owl.Literal) else "targetIndividual"
            words = (OWL + word for word in ("sourceIndividual", "assertionProperty", target))
            return _own_node(v.NEGATIVE_ASSERTION, *zip(words, nodes, strict=True))
        case owl.InverseProperties(owl.Inverse(one), other):
            # A blank node has room for one owl:inverseOf, which says what the node is.
            return _triple(one.iri, OWL + "equivalentProperty", node_of(other))
    if len(nodes) > 2 and type(said) in _GROUPS:
        return _own_node(_GROUPS[type(said)], (OWL + "members", Listed(tuple(nodes))))
    links = pairwise(nodes * 2 if len(nodes) == 1 else nodes)
    return [each for one, two in links for each in _triple(one, _RELATIONS[type(said)], two)]


def variables(axioms: Iterable[object]) -> list[Description]:
    """What tells the variables of these rules from individuals."""
    rules = (axiom for axiom in axioms if isinstance(axiom, swrl.Rule))
    parts = (part for rule in rules for _, part in owl.walk(rule))
    iris = dict.fromkeys(part.iri for part in parts if isinstance(part, swrl.Variable))
    return [each for iri in iris for each in _triple(iri, v.TYPE, v.VARIABLE)]


def by_subject(descriptions: Iterable[Description]) -> list[Description]:
    """With all that is said of one name put together, where it is first said."""
    gathered: dict[object, tuple[Node, dict[Pair, None]]] = {}
    for number, (subject, pairs) in enumerate(descriptions):
        key = subject if isinstance(subject, str) else number
        gathered.setdefault(key, (subject, {}))[1].update(dict.fromkeys(pairs))
    return [Description(subject, tuple(pairs)) for subject, pairs in gathered.values()]


def descriptions_of(contents: Contents) -> list[Description]:
    """A whole file, the ontology's own node first."""
    return by_subject(_Whole(contents).descriptions())


class _Whole:
    def __init__(self, contents: Contents) -> None:
        self._contents = contents
        self._numbers = count(1)

    def descriptions(self) -> Iterator[Description]:
        contents = self._contents
        header: list[Pair] = [(v.TYPE, v.ONTOLOGY)]
        header += [(v.VERSION_IRI, contents.version_iri)] if contents.version_iri else []
        header += [(v.IMPORTS, iri) for iri in contents.imports]
        yield from self._remarked(contents.ontology_iri, header, contents.remarks)
        for said, remarks in contents.items:
            for description in described(said):
                if not remarks:
                    yield description
                elif isinstance(description.subject, Blank) and not description.pairs:
                    yield from self._remarked(None, description.subject.pairs, remarks)
                else:
                    yield from self._reified(description, remarks)
        yield from variables(item.said for item in contents.items)

    def _label(self) -> str:
        # No reader gives a label of this form: see `entities.labelled`.
        return f"_:anon-node{next(self._numbers)}"

    def _reified(self, stated: Description, remarks: Sequence[Remark]) -> Iterator[Description]:
        [(predicate, value)] = stated.pairs
        ends, spelt = [], []
        for node in (stated.subject, value):
            ends.append(self._label() if isinstance(node, Blank) else node)
            spelt += [Description(ends[-1], node.pairs)] if isinstance(node, Blank) else []
        yield from (*_triple(ends[0], predicate, ends[1]), *spelt)
        yield from self._remarked(None, _reifying("Axiom", ends[0], predicate, ends[1]), remarks)

    def _remarked(
        self, name: str | None, pairs: Sequence[Pair], remarks: Sequence[Remark]
    ) -> Iterator[Description]:
        whole = (*pairs, *((each.property, each.value) for each in remarks))
        if name is None and not any(each.remarks for each in remarks):
            yield Description(Blank(whole))
            return
        name = name or self._label()
        yield Description(name, whole)
        for property, value, inner in remarks:
            if inner:
                yield from self._remarked(
                    None, _reifying("Annotation", name, property, value), inner
                )


def _reifying(type: str, *terms: Node) -> list[Pair]:
    return [(v.TYPE, OWL + type), *zip(v.REIFIED, terms, strict=True)]
