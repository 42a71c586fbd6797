"""Which axioms of a conflict play the same part, up to a renaming of entities.

A counting conflict has hundreds of axioms but few parts: if it cannot do without one guest, it
cannot do without any. Colour refinement proposes renamings, and each is verified exactly.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from typing import TypeAlias

from owltally_reasoner import owl
from owltally_reasoner.budget import Budget
from owltally_reasoner.modules.premises import BUILT_IN, PAIRWISE, unknown_in
from owltally_reasoner.owl import Axiom, Term

Colours: TypeAlias = list[int]  # one for each entity

ROUNDS = 4
DEPTH = 6
MOST_ATTEMPTS = 24

_RENAMED = (owl.Class, owl.ObjectProperty, owl.DataProperty, owl.Individual)
_DATA = (owl.Literal, owl.Datatype, owl.Restricted)
_UNORDERED = (owl.And, owl.Or, owl.OneOf, *PAIRWISE)


class Shape:
    """Axioms as a graph. Entities are numbered from 0, and other nodes from -1 downwards."""

    def __init__(self, axioms: Sequence[Axiom], fixed: Sequence[Term]) -> None:
        self._fixed = {part for term in fixed for _, part in owl.walk(term)}
        self._values = _interchangeable_values([*axioms, *fixed], self._fixed)
        self._entities: dict[object, int] = {}
        self._sorts: list[int] = []  # only entities of one sort can change places
        self._labels: dict[object, int] = {}
        # A label, and the children with their slots; equal slots are interchangeable.
        self._nodes: list[tuple[int, list[tuple[int, int]]]] = []
        self._roots = [self._add(axiom) for axiom in axioms]
        self._colours = self._refined(self._sorts)

    def _entity(self, term: Term) -> int | None:
        identity: object
        sort: object
        if isinstance(term, owl.Literal) and term in self._values:
            identity, sort = self._values[term]
        elif isinstance(term, _RENAMED) and term not in self._fixed and term.iri not in BUILT_IN:
            # Keys and SWRL rules pass over anonymous individuals.
            identity, sort = term, (type(term), term.iri.startswith("_:"))
        else:
            return None
        if identity not in self._entities:
            self._entities[identity] = len(self._sorts)
            self._sorts.append(self._labels.setdefault(sort, len(self._labels)))
        return self._entities[identity]

    def _add(self, term: Term) -> int:
        entity = self._entity(term)
        if entity is not None:
            return entity
        children = [] if isinstance(term, owl.Restricted) else list(map(self._add, owl.parts(term)))
        if isinstance(term, _UNORDERED):
            slots = [0] * len(children)
        elif isinstance(term, owl.DisjointUnion | owl.HasKey):
            slots = [min(index, 1) for index in range(len(children))]
        else:
            slots = list(range(len(children)))
        details = [getattr(term, field, None) for field in ("count", "trait", "negative", "iri")]
        details.append(len(term.body) if isinstance(term, owl.Rule) else None)
        label: object = (type(term), *details) if children else term
        number = self._labels.setdefault(label, len(self._labels))
        self._nodes.append((number, list(zip(slots, children, strict=True))))
        return -len(self._nodes)

    def _refined(self, colours: Colours) -> Colours:
        for _ in range(ROUNDS):
            inner = colours + [0] * len(self._nodes)
            for index, (label, children) in enumerate(self._nodes):
                inner[~index] = hash((label, *sorted([(s, inner[c]) for s, c in children])))
            outer = [0] * len(inner)
            for index in reversed(range(len(self._nodes))):
                context = hash((outer[~index], inner[~index]))
                for slot, child in self._nodes[index][1]:
                    # Squared, since sums of tuple hashes collide too easily.
                    outer[child] += hash((context, slot)) ** 2
            refined = [hash((colour, outer[entity])) for entity, colour in enumerate(colours)]
            is_stable = len(set(refined)) == len(set(colours))
            colours = refined
            if is_stable:
                break
        return colours

    def _singled_out(self, colours: Colours, entities: Sequence[int]) -> Colours:
        colours = list(colours)
        for rank, entity in enumerate(entities):
            colours[entity] = hash((colours[entity], rank))
        return self._refined(colours)

    def _ranking(self, colours: Colours, first: Sequence[int]) -> list[int]:
        """All entities in an order that follows from the order of `first`."""
        for _ in range(DEPTH):
            colours = self._singled_out(colours, first)
            cells = _cells(colours)
            if not cells:
                break
            first = cells[0]
        return sorted(range(len(colours)), key=colours.__getitem__)

    def _axioms_under(self, renaming: Sequence[int], table: dict[Hashable, int]) -> list[int]:
        """A number for each renamed axiom; with one table, equal axioms get equal numbers."""
        numbers = [*renaming, *[0] * len(self._nodes)]
        for index, (label, children) in enumerate(self._nodes):
            key = (label, *sorted([(slot, numbers[child]) for slot, child in children]))
            numbers[~index] = table.setdefault(key, ~len(table))
        return [numbers[root] for root in self._roots]

    def _permutations(self, budget: Budget) -> Iterator[list[int]]:
        """Where each axiom goes, for renamings that map the set of axioms onto itself."""
        table: dict[Hashable, int] = {}
        original = self._axioms_under(range(len(self._entities)), table)
        index_of = {number: index for index, number in enumerate(original)}
        if len(index_of) < len(original):
            return
        colours, attempts = self._colours, min(MOST_ATTEMPTS, len(original) // 4)
        while cells := _cells(colours):
            failed = False
            for cell in reversed(cells):
                sources = self._ranking(colours, cell)
                # A rotation and a swap generate every order of the cell.
                for order in dict.fromkeys([(*cell[1:], cell[0]), (cell[1], cell[0], *cell[2:])]):
                    budget.check()
                    attempts -= 1
                    if attempts < 0:
                        return
                    pairs = sorted(zip(sources, self._ranking(colours, order), strict=True))
                    images = self._axioms_under([target for _, target in pairs], table)
                    keeps_sorts = all(self._sorts[old] == self._sorts[new] for old, new in pairs)
                    if keeps_sorts and set(images) == index_of.keys():
                        yield [index_of[image] for image in images]
                    else:
                        failed = True
            if not failed:
                return
            colours = self._singled_out(colours, cells[0][:1])

    def orbits(self, budget: Budget) -> list[set[int]]:
        """For each axiom, those that some symmetry maps it to (not always all of them)."""
        orbits = [{index} for index in range(len(self._roots))]
        for permutation in self._permutations(budget):
            for index, image in enumerate(permutation):
                small, large = sorted((orbits[index], orbits[image]), key=len)
                if small is not large:
                    large |= small
                    for member in small:
                        orbits[member] = large
        return orbits

    def likeness(self, term: Term) -> int:
        """Equal for terms that look alike in these axioms: a hint, and no proof of symmetry."""
        entity = self._entity(term)
        if entity is not None:
            return self._colours[entity]
        inner = [] if isinstance(term, owl.Restricted | owl.Facet) else owl.parts(term)
        children = list(map(self.likeness, inner))
        if not children:
            return hash(term)
        if isinstance(term, _UNORDERED):
            children.sort()
        return hash((type(term), getattr(term, "count", 0), *children))


def _interchangeable_values(
    terms: Sequence[Term], fixed: set[Term]
) -> dict[owl.Literal, tuple[object, object]]:
    """Each literal's value, and its sort: values can change places if the same ranges hold them."""
    parts = [part for term in terms for _, part in owl.walk(term)]
    if any(isinstance(part, owl.BuiltInAtom) for part in parts):
        return {}  # it may tell any two values apart
    found = {part for part in parts if isinstance(part, _DATA)}
    literals = [part for part in found if isinstance(part, owl.Literal)]
    if len(literals) < 3 or any(map(unknown_in, found)):
        return {}
    from owltally_reasoner.datatypes import DataRanges, value_key

    evaluate = DataRanges().values
    ranges = [evaluate(part) for part in found if not isinstance(part, owl.Literal)]
    ranges += [evaluate(owl.OneOf((literal,))) for literal in literals if literal in fixed]
    return {
        literal: (value_key(literal), tuple(values.contains(literal) for values in ranges))
        for literal in literals
    }


def _cells(colours: Colours) -> list[list[int]]:
    """The groups of entities that share a colour, smallest first."""
    groups: dict[int, list[int]] = {}
    for entity, colour in enumerate(colours):
        groups.setdefault(colour, []).append(entity)
    shared = sorted((len(group), colour) for colour, group in groups.items() if len(group) > 1)
    return [groups[colour] for _, colour in shared]
