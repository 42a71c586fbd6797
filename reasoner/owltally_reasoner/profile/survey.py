"""One pass over the axioms that collects what the checks look at."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, get_args

from owltally_reasoner import owl
from owltally_reasoner.owl import Axiom, Class, DataProperty, Entity, Term, Trait, parts

_ENTITIES = get_args(Entity)
_COUNTS = frozenset({owl.Min, owl.Max, owl.Exactly, owl.HasSelf})
_RESTRICTIONS = frozenset({owl.Some, owl.Only, owl.Min, owl.Max, owl.Exactly})
_DATA_ONLY = frozenset({owl.Datatype, owl.Literal, owl.Restricted})
_EITHER = frozenset({owl.And, owl.Or, owl.Not, owl.OneOf})
_BETWEEN_PROPERTIES = frozenset(
    {
        owl.SubPropertyOf,
        owl.SubPropertyChain,
        owl.EquivalentProperties,
        owl.DisjointProperties,
        owl.InverseProperties,
        owl.Characteristic,
    }
)
_ABOUT_OBJECTS = (owl.SubPropertyChain, owl.InverseProperties)


class Survey:
    def __init__(self, axioms: Iterable[Axiom]) -> None:
        # For each kind of entity, each IRI with the first axiom that mentions it.
        self.names: dict[type, dict[str, Axiom]] = {kind: {} for kind in _ENTITIES}
        self.property_axioms: list[Axiom] = []
        self.definitions: list[owl.DatatypeDefinition] = []
        self.counts: list[tuple[Axiom, owl.Cardinality | owl.HasSelf]] = []
        self.data: list[tuple[Axiom, owl.Datatype | owl.Literal | owl.Restricted]] = []
        self.anonymous: list[tuple[Axiom, owl.Individual]] = []
        self.rules: list[owl.Rule] = []
        self.top_data: list[Axiom] = []
        # Parts about data values where objects belong, or the other way round.
        self.misplaced: list[tuple[Axiom, Term]] = []
        note_class = self.names[Class].setdefault
        for axiom in axioms:
            # Most axioms of a large ontology are of this shape, and each edit reads them all.
            if (
                type(axiom) is owl.SubClassOf
                and type(axiom.sub) is Class
                and type(axiom.sup) is Class
            ):
                note_class(axiom.sub.iri, axiom)
                note_class(axiom.sup.iri, axiom)
            else:
                self._read_axiom(axiom)

    def _read_axiom(self, axiom: Any) -> None:
        kind = type(axiom)
        if kind is owl.SubClassOf:
            self._read(axiom, (axiom.sub, axiom.sup), False)
        elif kind is owl.DisjointClasses or kind is owl.EquivalentClasses:
            self._read(axiom, axiom.operands, False)
        elif kind is owl.ClassAssertion:
            self._note(axiom, axiom.individual)
            self._read(axiom, (axiom.type,), False)
        elif kind is owl.PropertyAssertion:
            self._read_fact(axiom)
        elif kind in _BETWEEN_PROPERTIES:
            self._read_property_axiom(axiom)
        elif kind is owl.Domain:
            self._note(axiom, axiom.property)
            self._read(axiom, (axiom.domain,), False)
        elif kind is owl.Range:
            self._read(axiom, (axiom.range,), self._note(axiom, axiom.property))
        elif kind is owl.HasKey:
            self._read(axiom, (axiom.subject,), False)
            for key in axiom.properties:
                self._note(axiom, key)
        elif kind is owl.Rule:
            self._read_rule(axiom)
        elif kind is owl.DatatypeDefinition:
            self.definitions.append(axiom)
            self._read(axiom, parts(axiom), True)
        else:
            self._read(axiom, parts(axiom), False)

    def _read_fact(self, fact: owl.PropertyAssertion) -> None:
        data, value = self._note(fact, fact.property), fact.value
        if fact.negative or data != (type(value) is owl.Literal):
            self._read(fact, (value,), data, not fact.negative)
            self._read(fact, (fact.subject,), False, not fact.negative)
            return
        individuals = self.names[owl.Individual]
        individuals.setdefault(fact.subject.iri, fact)
        if isinstance(value, owl.Literal):
            self.data.append((fact, value))
        else:
            individuals.setdefault(value.iri, fact)

    def _read_rule(self, rule: owl.Rule) -> None:
        from owltally_reasoner.swrl import safety

        self.rules.append(rule)
        for atom in (*rule.body, *rule.head):
            if isinstance(atom, owl.PropertyAtom):
                self._note(rule, atom.property)
            elif isinstance(atom, owl.ClassAtom | owl.DataRangeAtom):
                self._read(rule, parts(atom)[:1], isinstance(atom, owl.DataRangeAtom))
            for data in (False, True):
                terms = (safety.data_arguments if data else safety.individual_arguments)(atom)
                self._read(rule, (each for each in terms if type(each) is not owl.Variable), data)

    def _read_property_axiom(self, axiom: Axiom) -> None:
        self.property_axioms.append(axiom)
        properties = parts(axiom)
        data = [each for each in properties if self._note(axiom, each)]
        objects_only = isinstance(axiom, _ABOUT_OBJECTS) or (
            isinstance(axiom, owl.Characteristic) and axiom.trait is not Trait.FUNCTIONAL
        )
        if data and (objects_only or len(data) < len(properties)):
            self.misplaced.append((axiom, data[0]))

    def _note(self, axiom: Axiom, name: Any) -> bool:
        """Records an entity or an inverse, and tells whether it is a data property."""
        if type(name) is owl.Inverse:
            name = name.property
            if type(name) is DataProperty:
                self.misplaced.append((axiom, name))
        self.names[type(name)].setdefault(name.iri, axiom)
        if type(name) is not DataProperty:
            return False
        if name.iri == owl.TOP_DATA_PROPERTY.iri:
            self.top_data.append(axiom)
        return True

    def _read(
        self, axiom: Axiom, terms: Iterable[Any], data: bool, may_be_anonymous: bool = False
    ) -> None:
        for term in terms:
            kind = type(term)
            if kind is Class and not data:
                self.names[Class].setdefault(term.iri, axiom)
            elif kind in _EITHER:
                self._read(axiom, parts(term), data)
            elif data != (kind in _DATA_ONLY):
                self.misplaced.append((axiom, term))
            elif data:
                self.data.append((axiom, term))
            elif kind is owl.Individual:
                self._note(axiom, term)
                if not may_be_anonymous and term.is_anonymous:
                    self.anonymous.append((axiom, term))
            else:
                of_data = self._note(axiom, term.property)
                if kind in _RESTRICTIONS:
                    self._read(axiom, (term.filler,), of_data)
                elif kind is owl.Value:
                    self._read(axiom, (term.value,), of_data)
                elif of_data:
                    self.misplaced.append((axiom, term.property))
                if kind in _COUNTS and not of_data:
                    self.counts.append((axiom, term))
