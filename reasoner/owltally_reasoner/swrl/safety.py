"""Whether a rule can be evaluated: every data variable must get its value from the body."""

from __future__ import annotations

from collections.abc import Iterator, Set
from typing import NamedTuple

from owltally_reasoner import owl
from owltally_reasoner.datatypes.catalogue import short_name
from owltally_reasoner.datatypes.errors import Malformed
from owltally_reasoner.owl import Argument, Atom, BuiltInAtom, Rule, Variable
from owltally_reasoner.swrl import builtins


class Obstacle(NamedTuple):
    atom: Atom
    cause: str


def data_arguments(atom: Atom) -> tuple[Argument, ...]:
    if isinstance(atom, owl.PropertyAtom):
        return (atom.value,) if isinstance(atom.property, owl.DataProperty) else ()
    return owl.arguments_of(atom) if isinstance(atom, owl.DataRangeAtom | BuiltInAtom) else ()


def individual_arguments(atom: Atom) -> tuple[Argument, ...]:
    arguments = owl.arguments_of(atom)
    return arguments[: len(arguments) - len(data_arguments(atom))]


def computed_by(atom: BuiltInAtom, bound: Set[Argument]) -> Variable | None:
    """The one argument without a value, if the built-in can work it out from the others."""
    unbound = [each for each in atom.arguments if isinstance(each, Variable) and each not in bound]
    if len(unbound) != 1:
        return None
    is_result = atom.iri in builtins.FUNCTIONS and unbound[0] == atom.arguments[0]
    return unbound[0] if is_result or atom.iri == builtins.EQUAL else None


def obstacles(rule: Rule) -> Iterator[Obstacle]:
    atoms = (*rule.body, *rule.head)
    for atom in atoms:
        if isinstance(atom, BuiltInAtom) and (cause := _fault_of(atom)):
            yield Obstacle(atom, cause)
    individuals = {each for atom in atoms for each in individual_arguments(atom)}
    bound = {e for a in rule.body if isinstance(a, owl.PropertyAtom) for e in data_arguments(a)}
    computing = [atom for atom in rule.body if isinstance(atom, BuiltInAtom)]
    while results := {result for atom in computing if (result := computed_by(atom, bound))}:
        bound |= results
    for atom in atoms:
        for each in data_arguments(atom):
            if isinstance(each, Variable) and each in individuals:
                yield Obstacle(atom, f"{_spelt(each)} stands for both an individual and a value")
            elif isinstance(each, Variable) and each not in bound:
                yield Obstacle(atom, f"nothing in its body gives {_spelt(each)} a value")


def _spelt(variable: Variable) -> str:
    return f"`?{short_name(variable.iri)}`"


def _fault_of(atom: BuiltInAtom) -> str | None:
    name = f"`{'swrlb:' * atom.iri.startswith(owl.SWRLB)}{short_name(atom.iri)}`"
    arity = builtins.arity(atom.iri)
    if arity is None:
        return f"the built-in {name} is not supported"
    if not arity[0] <= len(atom.arguments) <= arity[1]:
        return f"{name} is not supported with {len(atom.arguments)} argument(s)"
    if atom.iri == builtins.MATCHES and isinstance(pattern := atom.arguments[1], owl.Literal):
        try:
            builtins.search_pattern(pattern.lexical)
        except Malformed as error:
            return str(error)
    return None
