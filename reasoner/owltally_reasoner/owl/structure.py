"""Generic walks over axioms and expressions.

The parts of a term are its fields in order, with tuples spread out. Counts, traits and flags are
not parts. A path is a list of part numbers: it is how spans and repairs name a sub-expression.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator
from dataclasses import fields
from typing import Any, TypeAlias, TypeVar, cast, get_args

from owltally_reasoner.owl.axioms import (
    Axiom,
    ClassAssertion,
    InverseProperties,
    PropertyAssertion,
    SubClassOf,
    SubPropertyChain,
)
from owltally_reasoner.owl.expressions import (
    Entity,
    Expression,
    Facet,
    Individual,
    Inverse,
    Literal,
    Some,
)
from owltally_reasoner.owl.swrl import Atom, BuiltInAtom, Variable

Term: TypeAlias = Axiom | Expression | Entity | Inverse | Literal | Facet | Atom | Variable
Path: TypeAlias = tuple[int, ...]
T = TypeVar("T", bound=Term)

_ENTITIES = frozenset(get_args(Entity))
_FIELDS = {kind: tuple(field.name for field in fields(kind)) for kind in get_args(Term)}
_PART_FIELDS = {
    kind: tuple(name for name in names if name not in ("count", "trait", "negative", "iri"))
    for kind, names in _FIELDS.items()
} | {Literal: ()}


def parts(term: Term) -> list[Term]:
    found: list[Term] = []
    for name in _PART_FIELDS[type(term)]:
        value = getattr(term, name)
        if type(value) is tuple:
            found.extend(value)
        else:
            found.append(value)
    return found


def part_at(term: Term, path: Path) -> Term:
    for step in path:
        term = parts(term)[step]
    return term


def walk(term: Term) -> Iterator[tuple[Path, Term]]:
    """The term and all that is inside it, parents first and left to right."""
    stack: list[tuple[Path, Term]] = [((), term)]
    while stack:
        path, current = stack.pop()
        yield path, current
        stack.extend(reversed([((*path, i), part) for i, part in enumerate(parts(current))]))


def replace_at(term: T, path: Path, new: Term | None) -> T:
    """A copy with another part at a non-empty `path`. `None` removes one member of a list."""
    index = path[0]
    values: dict[str, Any] = {name: getattr(term, name) for name in _FIELDS[type(term)]}
    if len(path) > 1:
        new = replace_at(parts(term)[index], path[1:], new)
    for name in _PART_FIELDS[type(term)]:
        old = values[name]
        width = len(old) if type(old) is tuple else 1
        if index >= width:
            index -= width
        elif type(old) is tuple:
            values[name] = (*old[:index], *([] if new is None else [new]), *old[index + 1 :])
            break
        elif new is None:
            raise ValueError(f"{type(term).__name__} cannot do without its {name}")
        else:
            values[name] = new
            break
    else:
        raise IndexError(f"{type(term).__name__} has no part {path[0]}")
    rebuild: Any = type(term)
    copy: T = rebuild(**values)
    return copy


def without_repeats(operands: tuple[T, ...]) -> tuple[T, ...]:
    """The operands of a disjointness are a set. But one thing named twice and nothing else is
    said to differ from itself."""
    distinct = tuple({structural_key(operand): operand for operand in operands}.values())
    return distinct if len(distinct) > 1 else operands


def signature(terms: Iterable[Term]) -> list[Entity]:
    """The entities that the terms mention, each once, in order of appearance."""
    found: dict[Any, None] = {}
    for term in terms:
        stack = [term]
        while stack:
            current = stack.pop()
            if type(current) in _ENTITIES:
                found[current] = None
            else:
                stack.extend(reversed(parts(current)))
    return list(found)


def iris_by_kind(axioms: Iterable[Axiom]) -> dict[type, set[str]]:
    """As `signature`, without the order, for a whole ontology: it hashes no entity."""
    found: dict[type, set[str]] = {kind: set() for kind in _ENTITIES}
    pending: list[Any] = list(axioms)
    while pending:
        term = pending.pop()
        kind = type(term)
        if kind in found:
            found[kind].add(term.iri)
        elif kind is SubClassOf:
            pending += (term.sub, term.sup)
        elif kind is Some:
            pending += (term.property, term.filler)
        else:
            pending += parts(term)
    return found


def structural_key(term: Term) -> Hashable:
    """Equal for two terms that OWL 2 calls structurally equivalent: lists are sets, bar chains
    and the arguments of built-ins."""
    kind: Any = type(term)
    if kind in _ENTITIES:
        return kind, cast(Entity, term).iri
    if kind is Literal:
        return term
    if type(term) is PropertyAssertion and type(term.property) is not Inverse:  # most of any data
        return _key_of_fact(term)
    if type(term) is ClassAssertion:
        return kind, term.individual.iri, structural_key(term.type)
    if kind is InverseProperties:
        return kind, frozenset(parts(term))
    key: list[Hashable] = [kind]
    for name in _FIELDS[kind]:
        value = getattr(term, name)
        if type(value) is tuple:
            is_ordered = kind is SubPropertyChain or kind is BuiltInAtom
            key.append(value if is_ordered else frozenset(map(structural_key, value)))
        else:
            key.append(structural_key(value) if type(value) in _FIELDS else value)
    return tuple(key)


def _key_of_fact(fact: Any) -> Hashable:
    """Of strings alone, which hash fastest."""
    value = fact.value
    held = (
        value.iri if type(value) is Individual else (value.lexical, value.datatype, value.language)
    )
    return fact.subject.iri, fact.property.iri, held, fact.negative
