"""Settles whether each name is a role, an individual or a class, from its use in the whole file."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from owltally_reasoner import owl

from owltally_grammars.dl.scanning import COUNT, NAME, identity, spelling
from owltally_grammars.text.nodes import Node

TRAITS = {
    "Trans": owl.Trait.TRANSITIVE,
    "Func": owl.Trait.FUNCTIONAL,
    "InvFunc": owl.Trait.INVERSE_FUNCTIONAL,
    "Sym": owl.Trait.SYMMETRIC,
    "Asym": owl.Trait.ASYMMETRIC,
    "Ref": owl.Trait.REFLEXIVE,
    "Irr": owl.Trait.IRREFLEXIVE,
}
PREDICATES = (*TRAITS, "Disj", "Disjoint", "Different", "Same")
RESTRICTIONS = ("some", "only", "has_self", "at_least", "at_most", "exactly")


def ungrouped(node: Node) -> Node:
    while node.kind == "group":
        node = node.children[0]
    return node


def predicate(head: Node) -> str | None:
    """The built-in word, such as `Trans`, that heads an application. Quotes make it a name."""
    if head.kind != NAME or head.text[0] in "'‘":
        return None
    word = spelling(head.text)
    return word if word in PREDICATES else None


class Uses:
    """What some axioms show about their names, which are given by `identity`."""

    def __init__(self, trees: Iterable[Node]) -> None:
        self.spellings: dict[str, str] = {}
        self.roles: set[str] = set()
        self.individuals: set[str] = set()
        self.equated: set[str] = set()  # individuals because of `a = b`
        self.alike: list[list[str]] = []  # if one of a list is a role, then all are
        for tree in trees:
            self._axiom(tree)

    def _axiom(self, tree: Node) -> None:
        label, parts = tree.kind, tree.children
        if label == "application":
            self._application(parts[0], parts[1:])
        elif label == "pair_membership":
            self._mark(parts[:2], self.individuals)
            self._mark(parts[2:], self.roles)
        elif label == "membership":
            self._mark(parts[:1], self.individuals)
            self._term(parts[1])
        elif label == "same":
            self._mark(parts, self.equated)
        elif label in ("different", "individual_names"):
            self._mark(parts, self.individuals)
        elif label == "role_names":
            self._mark(parts, self.roles)
        elif label == "class_names":
            self._mark(parts, set())
        else:
            self._sides(parts)

    def _application(self, head: Node, arguments: Sequence[Node]) -> None:
        word = predicate(head)
        if word == "Disjoint":
            self._sides(arguments)
        elif word in ("Different", "Same"):
            self._mark(arguments, self.individuals)
        elif word is not None:
            self._mark(arguments, self.roles)
        else:
            if len(arguments) == 2:
                self._mark([head], self.roles)
            else:
                self._term(head)
            self._mark(arguments, self.individuals)

    def _sides(self, terms: Sequence[Node]) -> None:
        terms = [ungrouped(term) for term in terms]
        if any(term.kind in ("inverse", "chain") for term in terms):
            self._mark(terms, self.roles)
            return
        for term in terms:
            self._term(term)
        if all(term.kind == NAME for term in terms):
            self.alike.append([identity(term.text) for term in terms])

    def _term(self, node: Node) -> None:
        label, parts = node.kind, node.children
        if label == NAME:
            self._name(node.text)
        elif label == "nominals":
            self._mark(parts, self.individuals)
        else:
            if label in RESTRICTIONS:
                role, *parts = (part for part in parts if part.kind != COUNT)
                self._mark([role], self.roles)
            for part in parts:
                self._term(part)

    def _mark(self, nodes: Sequence[Node], kind: set[str]) -> None:
        for node in nodes:
            if node.kind == NAME:
                kind.add(self._name(node.text))
            elif node.kind in ("group", "inverse", "chain", "complement"):
                self._mark(node.children, kind)
            else:
                self._term(node)

    def _name(self, written: str) -> str:
        name = identity(written)
        self.spellings.setdefault(name, spelling(written))
        return name


class Kinds(NamedTuple):
    roles: set[str]
    individuals: set[str]
    only_equated: set[str]
    spellings: dict[str, str]  # as first written, where that may differ from the identity

    def differences(self, other: Kinds) -> set[str]:
        """The names that the two would not read alike."""
        return (
            {name for name, _ in self.spellings.items() ^ other.spellings.items()}
            | (self.roles ^ other.roles)
            | (self.individuals ^ other.individuals)
            | (self.only_equated ^ other.only_equated)
        )


class Census:
    """The uses of a whole file, counted so that those of one line can be taken away again."""

    def __init__(self) -> None:
        self._roles: dict[str, int] = {}
        self._individuals: dict[str, int] = {}
        self._equated: dict[str, int] = {}
        self._respelt: dict[str, int] = {}
        self._alike: dict[str, dict[str, int]] = {}

    def count(self, uses: Uses, step: int) -> None:
        _count(self._roles, uses.roles, step)
        _count(self._individuals, uses.individuals, step)
        _count(self._equated, uses.equated, step)
        _count(
            self._respelt, [name for name, spelt in uses.spellings.items() if name != spelt], step
        )
        for names in uses.alike:
            for pair in pairwise(names):
                for name, other in (pair, pair[::-1]):
                    _count(self._alike.setdefault(name, {}), [other], step)

    def kinds(self, in_order: Iterable[Uses]) -> Kinds:
        roles, waiting = set(self._roles), list(self._roles)
        while waiting:
            reached = [name for name in self._alike.get(waiting.pop(), ()) if name not in roles]
            roles.update(reached)
            waiting += reached
        spellings: dict[str, str] = {}
        unseen = set(self._respelt)
        for uses in in_order:
            if not unseen:
                break
            for name in unseen.intersection(uses.spellings):
                spellings[name] = uses.spellings[name]
                unseen.remove(name)
        equated, individuals = self._equated.keys(), self._individuals.keys()
        return Kinds(roles, individuals | equated, equated - individuals, spellings)


def _count(counts: dict[str, int], names: Iterable[str], step: int) -> None:
    for name in names:
        counts[name] = counts.get(name, 0) + step
        if not counts[name]:
            del counts[name]
