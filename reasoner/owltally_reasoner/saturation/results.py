"""What saturation has found about one version of an ontology, by name."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Set
from typing import NamedTuple, TypeVar

from owltally_reasoner.saturation.contexts import Context
from owltally_reasoner.saturation.rules import TOP, Rules

T = TypeVar("T")


class Placement(NamedTuple):
    """The IRIs of the classes that are equivalent to a class, and of one class from each group of
    equivalent ones directly above it, or above an individual."""

    equivalents: tuple[str, ...]
    parents: tuple[str, ...]


def nearest(
    name: T, candidates: Iterable[T], above: Callable[[T], Set[T]]
) -> tuple[list[T], list[T]]:
    """Of classes above `name`: those below it too, and the lowest others. Fastest if low ones
    come first."""
    same: list[T] = []
    lowest: list[T] = []
    covered: set[T] = set()
    for candidate in candidates:
        if candidate not in covered and candidate != name:
            higher = above(candidate)
            if name in higher:
                same.append(candidate)
            else:
                lowest = [each for each in lowest if each not in higher]
                lowest.append(candidate)
                covered |= higher
    return same, lowest


class Saturated:
    """All that it says follows. Where a name is settled and the ontology is consistent, nothing
    else does. Later edits leave it as it is, so another thread may read it."""

    def __init__(
        self, rules: Rules, contexts: dict[int, Context], leaves_individuals: bool
    ) -> None:
        self._contexts = contexts
        self._classes = dict(rules.classes)
        self._names = dict(rules.class_names)
        self._individuals = dict(rules.individuals)
        self._properties = rules.roles.object_properties()
        self._existentials = dict(rules.existentials)
        self._thing = contexts[TOP]
        named = [contexts[atom] for atom in self._individuals.values()] or [self._thing]
        self.is_consistent: bool | None = None
        if self._thing.is_empty or any(each.is_empty for each in named):
            self.is_consistent = False
        elif not leaves_individuals and not any(each.is_open for each in named):
            self.is_consistent = True
        # Through a nominal, what is open about one individual may bear on any other.
        self._doubts_individuals = leaves_individuals or (
            rules.has_nominals and not self.is_consistent
        )

    def is_empty(self, iri: str) -> bool:
        atom = self._classes.get(iri, TOP)
        return self._contexts[atom].is_empty

    def is_settled(self, iri: str) -> bool:
        """Whether the class is not empty, and `above` has all its superclasses."""
        return self._is_settled(self._contexts[self._classes.get(iri, TOP)])

    def is_individual_settled(self, iri: str) -> bool:
        return not self._doubts_individuals and self._is_settled(self._of_individual(iri))

    def is_as_in(self, other: Saturated, iri: str) -> bool:
        """Whether the class is settled in both, by a context that the edits between have kept."""
        context = self._contexts[self._classes.get(iri, TOP)]
        is_kept = context is other._contexts[other._classes.get(iri, TOP)]
        return is_kept and self._is_settled(context) and other._is_settled(context)

    def related(self) -> set[str]:
        """Object properties that are known to relate something in some model."""
        roles = {
            role & ~1
            for edge in {
                existential.edge
                for atom, existential in self._existentials.items()
                if atom in self._contexts and self._is_settled(self._contexts[atom])
            }
            for role in edge
        }
        return {iri for iri, role in self._properties.items() if role in roles}

    def above(self, iri: str) -> set[str]:
        """Without owl:Thing, and with the class itself."""
        found = self._named(self._contexts[self._classes.get(iri, TOP)])
        return found if self._classes.get(iri) == TOP else found | {iri}

    def types(self, iri: str) -> set[str]:
        return self._named(self._of_individual(iri))

    def depth(self, iri: str) -> int:
        """Grows from a class to those below it."""
        return self._contexts[self._classes.get(iri, TOP)].size

    def placement(self, iri: str) -> Placement | None:
        """None unless the class and those nearest above it are settled."""
        atom = self._classes.get(iri)
        return None if atom is None else self._placement(self._contexts[atom])

    def individual_placement(self, iri: str) -> Placement | None:
        atom = self._individuals.get(iri)
        return None if atom is None else self._placement(self._contexts[atom])

    def _of_individual(self, iri: str) -> Context:
        return self._contexts[self._individuals.get(iri, TOP)]

    def _is_settled(self, context: Context) -> bool:
        return not (
            context.is_open
            or context.is_empty
            or (context.is_near_individual and self._doubts_individuals)
        )

    def _named(self, context: Context) -> set[str]:
        return set(map(self._names.__getitem__, self._names.keys() & context.label()))

    def _placement(self, context: Context) -> Placement | None:
        if not self._is_settled(context) or context.atom == TOP:
            return None
        if isinstance(context.placement, Placement):
            return context.placement
        names, contexts, atom = self._names, self._contexts, context.atom
        candidates = names.keys() & context.extra
        is_new = atom in candidates or atom not in names
        candidates.discard(atom)
        base = context.base
        while base is not None and base.atom not in names:
            candidates |= names.keys() & base.extra
            base = base.base
        if base is not None and is_new and not candidates:
            if base.is_open:
                return None
            same, lowest = list[int](), [base.atom]
        else:
            if base is not None:
                candidates |= {base.atom} if is_new else names.keys() & base.label()
            order = sorted(candidates, key=lambda each: contexts[each].size, reverse=True)
            same, lowest = nearest(atom, order, lambda each: contexts[each].label())
            if any(contexts[each].is_open for each in (*same, *lowest)):
                return None
        name = names.__getitem__
        placement = Placement(tuple(map(name, same)), tuple(map(name, lowest)))
        context.placement = placement
        return placement
