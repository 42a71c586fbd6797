"""Finds the other records that make the same mistake as a known one.

The facts of a conflict are read as a query, with its individuals and data values as variables.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from owltally_reasoner import owl, tuning
from owltally_reasoner.abox.schema import Assertion, Schema, is_fact
from owltally_reasoner.budget import Budget


class _Atom(NamedTuple):
    """A fact: what it says, and of which individuals and values."""

    predicate: Hashable
    terms: tuple[Hashable, ...]


class Pattern:
    def __init__(self, conflict: Sequence[owl.Axiom], budget: Budget) -> None:
        self._budget = budget
        facts = [axiom for axiom in conflict if is_fact(axiom)]
        lists = [axiom for axiom in conflict if isinstance(axiom, owl.DifferentIndividuals)]
        self._rest = [axiom for axiom in conflict if not is_fact(axiom) and axiom not in lists]
        types = [fact.type for fact in facts if isinstance(fact, owl.ClassAssertion)]
        self._schema = Schema(self._rest, types, budget)
        self._said = {_said(fact) for fact in facts}
        self._atoms = list(dict.fromkeys(map(self._atom, facts)))
        terms = {term for atom in self._atoms for term in atom.terms} | set(self._schema.nominals)
        self._apart = [
            pair
            for listing in (lists if len(facts) <= tuning.LARGEST_PATTERN else ())
            for pair in combinations([o.iri for o in listing.operands if o.iri in terms], 2)
        ]

    def _atom(self, fact: Assertion) -> _Atom:
        if isinstance(fact, owl.ClassAssertion):
            return _Atom((fact.type,), (fact.individual.iri,))
        if isinstance(fact.value, owl.Individual):
            return _Atom(fact.property, (fact.subject.iri, fact.value.iri))
        from owltally_reasoner.datatypes import value_key

        assert isinstance(fact.property, owl.DataProperty)
        field = self._schema.field(fact.property)
        value = field, value_key(fact.value)
        return _Atom((fact.property, field.region(fact.value)), (fact.subject.iri, value))

    def matches(self, axioms: Iterable[owl.Axiom]) -> Iterator[list[owl.Axiom]]:
        """Likely conflicts among the axioms. No two share a fact."""
        if not 0 < len(self._atoms) <= tuning.LARGEST_PATTERN:
            return
        data = _Index()
        for number, axiom in enumerate(axioms):
            if not number & 1023:
                self._budget.check(64)
            if is_fact(axiom):
                if _said(axiom) in self._said:
                    data.add(self._atom(axiom), axiom)
            elif isinstance(axiom, owl.DifferentIndividuals) and self._apart:
                for individual in axiom.operands:
                    data.lists[individual.iri][id(axiom)] = axiom
        order = self._joined(min(self._atoms, key=lambda atom: len(data.facts[atom.predicate])))
        named: dict[Hashable, Hashable] = {iri: iri for iri in self._schema.nominals}
        for start in list(data.facts[order[0].predicate]):
            tries = iter(range(tuning.TRIES_FOR_A_RECORD))
            found = self._match(data, order, [start], named, tries)
            self._budget.check(1 + next(tries, tuning.TRIES_FOR_A_RECORD) // 8)
            if found is not None:
                data.remove(found)
                yield [*self._rest, *{id(axiom): axiom for axiom in found}.values()]

    def _joined(self, first: _Atom) -> list[_Atom]:
        """The atoms in an order where each shares as many terms as it can with those before."""
        order, known = [first], set(first.terms)
        rest = [atom for atom in self._atoms if atom is not first]
        while rest:
            order.append(max(rest, key=lambda a: sum(t in known for t in a.terms) / len(a.terms)))
            rest.remove(order[-1])
            known.update(order[-1].terms)
        return order

    def _match(
        self,
        data: _Index,
        atoms: list[_Atom],
        candidates: Iterable[_Atom],
        bound: dict[Hashable, Hashable],
        tries: Iterator[int],
    ) -> list[owl.Axiom] | None:
        """Facts for the atoms, the first among the candidates. Different terms stay different."""
        for candidate, _ in zip(candidates, tries, strict=False):
            fact, wider = data.facts[candidate.predicate].get(candidate), dict(bound)
            pairs = zip(atoms[0].terms, candidate.terms, strict=True)
            if fact is None or any(wider.setdefault(ours, real) != real for ours, real in pairs):
                continue
            lists = [
                data.apart(wider[a], wider[b]) for a, b in self._apart if {a, b} <= wider.keys()
            ]
            if len(set(wider.values())) < len(wider) or not all(lists):
                continue
            if len(atoms) == 1:
                return [fact, *filter(None, lists)]
            rest = self._match(data, atoms[1:], data.fitting(atoms[1], wider), wider, tries)
            if rest is not None:
                return [fact, *rest]
        return None


def _said(fact: Assertion) -> Hashable:
    """Its class or property, in a form that is quick to look up."""
    term = fact.type if isinstance(fact, owl.ClassAssertion) else fact.property
    return getattr(term, "iri", term)


class _Index:
    def __init__(self) -> None:
        self.facts: dict[Hashable, dict[_Atom, owl.Axiom]] = defaultdict(dict)  # by predicate
        self.lists: dict[Hashable, dict[int, owl.Axiom]] = defaultdict(dict)  # by individual
        self._by_term: dict[Hashable, dict[_Atom, None]] = defaultdict(dict)
        self._atoms: dict[int, _Atom] = {}

    def add(self, atom: _Atom, fact: owl.Axiom) -> None:
        self.facts[atom.predicate].setdefault(atom, fact)
        self._atoms[id(fact)] = atom
        for place in enumerate(atom.terms):
            self._by_term[atom.predicate, place][atom] = None

    def remove(self, axioms: list[owl.Axiom]) -> None:
        for atom in filter(None, map(self._atoms.get, map(id, axioms))):
            del self.facts[atom.predicate][atom]
            for place in enumerate(atom.terms):
                del self._by_term[atom.predicate, place][atom]

    def fitting(self, atom: _Atom, bound: dict[Hashable, Hashable]) -> Collection[_Atom]:
        known = [(at, bound[term]) for at, term in enumerate(atom.terms) if term in bound]
        options = [self._by_term.get((atom.predicate, place), {}) for place in known]
        return min(options, key=len) if options else self.facts[atom.predicate]

    def apart(self, first: Hashable, second: Hashable) -> owl.Axiom | None:
        ours, theirs = sorted((self.lists[first], self.lists[second]), key=len)
        return next((axiom for key, axiom in ours.items() if key in theirs), None)
