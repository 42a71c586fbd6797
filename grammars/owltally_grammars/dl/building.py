"""From the parse tree of one axiom to its meaning, once the kind of every name is known."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

from owltally_reasoner import owl

from owltally_grammars.dl.kinds import PREDICATES, TRAITS, Kinds, predicate, ungrouped
from owltally_grammars.dl.parsing import SIGNATURES
from owltally_grammars.dl.scanning import NAME, identity
from owltally_grammars.document import Effect, Mention, Problem, Span, SpanTree
from owltally_grammars.text import limits
from owltally_grammars.text.hints import quoted
from owltally_grammars.text.nodes import Node
from owltally_grammars.text.pieces import Misread, Piece, replacement
from owltally_grammars.text.spelling import nearest

_Built: TypeAlias = tuple[Any, SpanTree]
_COUNTING = {"at_least": owl.Min, "at_most": owl.Max, "exactly": owl.Exactly}
_NEAR_MISSES = {
    **dict.fromkeys(("T", "top", "TOP", "thing"), "Top"),
    **dict.fromkeys(("bottom", "BOTTOM", "bot", "Bot", "nothing"), "Bottom"),
    "self": "Self",
}


def _apply(make: Callable[..., Any], node: Node, *parts: _Built) -> _Built:
    values, trees = zip(*parts, strict=True)
    return make(*values), SpanTree(node.start, node.end, trees)


def _collect(make: Callable[..., Any], node: Node, parts: Sequence[_Built]) -> _Built:
    return _apply(lambda *values: make(values), node, *parts)


class Builder:
    def __init__(self, piece: Piece, kinds: Kinds) -> None:
        self._piece = piece
        self._kinds = kinds

    def add(self, tree: Node) -> None:
        try:
            if tree.kind in SIGNATURES.values():
                read = {"role_names": self._role, "class_names": self._class}
                for name in tree.children:
                    read.get(tree.kind, self._individual)(name)
            else:
                self._piece.axioms.append(self._axiom(tree))
        except Misread as misread:
            self._piece.problems.append(misread.problem)

    def _axiom(self, node: Node) -> _Built:
        label, parts = node.kind, node.children
        if label == "inclusion":
            return self._inclusion(node, *parts)
        if label == "reverse_inclusion":
            return self._inclusion(node, parts[1], parts[0])
        if label == "equivalence":
            return self._sides(owl.EquivalentClasses, owl.EquivalentProperties, node, parts)
        if label in ("membership", "pair_membership"):
            return self._assertion(node, parts[-1], parts[:-1])
        if label == "application":
            return self._application(node, parts[0], parts[1:])
        make = owl.SameIndividual if label == "same" else owl.DifferentIndividuals
        return _collect(make, node, [self._individual(part) for part in parts])

    def _is_role(self, node: Node) -> bool:
        node = ungrouped(node)
        if node.kind == NAME:
            return identity(node.text) in self._kinds.roles
        return node.kind in ("inverse", "chain")

    def _inclusion(self, node: Node, sub: Node, sup: Node) -> _Built:
        if ungrouped(sub).kind == "chain":
            links = [self._role(link) for link in ungrouped(sub).children]
            return _apply(
                lambda *roles: owl.SubPropertyChain(roles[:-1], roles[-1]),
                node,
                *links,
                self._role(sup),
            )
        if self._is_role(sub) and self._is_role(sup):
            return _apply(owl.SubPropertyOf, node, self._role(sub), self._role(sup))
        return _apply(owl.SubClassOf, node, self._class(sub), self._class(sup))

    def _sides(self, of_classes: type, of_roles: type, node: Node, parts: Sequence[Node]) -> _Built:
        if all(map(self._is_role, parts)):
            return _collect(of_roles, node, [self._role(part) for part in parts])
        return _collect(of_classes, node, [self._class(part) for part in parts])

    def _application(self, node: Node, head: Node, arguments: Sequence[Node]) -> _Built:
        word = predicate(head)
        if word is None:
            self._check_spelling(head, arguments)
            return self._assertion(node, head, arguments)
        if word in TRAITS:
            if len(arguments) > 1:
                raise Misread(f"{word} takes one role.", node.start, node.end)
            trait = TRAITS[word]
            return _apply(
                lambda role: owl.Characteristic(role, trait), node, self._role(arguments[0])
            )
        if len(arguments) < 2:
            raise Misread(
                f"{word} takes two or more, with commas between them.", node.start, node.end
            )
        if word in ("Disj", "Disjoint"):
            return self._sides(owl.DisjointClasses, owl.DisjointProperties, node, arguments)
        make = owl.SameIndividual if word == "Same" else owl.DifferentIndividuals
        return _collect(make, node, [self._individual(argument) for argument in arguments])

    def _check_spelling(self, head: Node, arguments: Sequence[Node]) -> None:
        """An application that cannot be an assertion may be a misspelt built-in word."""
        if head.kind != NAME:
            return
        word = identity(head.text)
        if len(arguments) > 2 or any(map(self._is_role, arguments)):
            begun = [each for each in PREDICATES if word.lower().startswith(each.lower())]
            if meant := nearest(word, PREDICATES) or max(begun, key=len, default=None):
                fix = replacement(f"Change to '{meant}'", head.start, head.end, meant)
                message = f"{quoted(word)} is not part of DL notation. Did you mean '{meant}'?"
                raise Misread(message, head.start, head.end, fix)
        elif (
            len(arguments) == 2 and word[0].isupper() and (meant := nearest(word, PREDICATES[-4:]))
        ):
            self._warn(f"{quoted(word)} is read as a role, and these as individuals.", head, meant)

    def _assertion(self, node: Node, head: Node, arguments: Sequence[Node]) -> _Built:
        if len(arguments) > 2:
            message = "An assertion is about one individual or two: C(a) or r(a, b)."
            raise Misread(message, node.start, node.end)
        subject = self._individual(arguments[0])
        if len(arguments) == 1:
            return _apply(owl.ClassAssertion, node, subject, self._class(head))
        negative = False
        while (head := ungrouped(head)).kind == "complement":
            negative, head = not negative, head.children[0]
        return _apply(
            lambda *parts: owl.PropertyAssertion(parts[0], parts[1], parts[2], negative),
            node,
            subject,
            self._role(head),
            self._individual(arguments[1]),
        )

    def _class(self, node: Node) -> _Built:
        node = ungrouped(node)
        label, start, end, parts = node.kind, node.start, node.end, node.children
        if label == NAME:
            return self._class_name(node)
        if label in ("top", "bottom"):
            return owl.THING if label == "top" else owl.NOTHING, SpanTree(start, end)
        if label in ("intersection", "union"):
            make = owl.And if label == "intersection" else owl.Or
            return _collect(make, node, [self._class(part) for part in parts])
        if label == "complement":
            return _apply(owl.Not, node, self._class(parts[0]))
        if label == "nominals":
            return _collect(owl.OneOf, node, [self._individual(part) for part in parts])
        if label == "has_self":
            return _apply(owl.HasSelf, node, self._role(parts[0]))
        if label in ("inverse", "chain"):
            raise Misread("This is a role, but a class is needed here.", start, end)
        count = self._count(parts[0]) if label in _COUNTING else None
        role_node, *rest = parts if count is None else parts[1:]
        role, role_tree = self._role(role_node)
        filler, filler_tree = self._class(rest[0]) if rest else (owl.THING, None)
        tree = SpanTree(start, end, (role_tree, filler_tree))
        if count is None:
            return (owl.Some if label == "some" else owl.Only)(role, filler), tree
        return _COUNTING[label](count, role, filler), tree

    def _count(self, token: Node) -> int:
        count = limits.cardinality(token.text)
        if count is None:
            problem = limits.too_many(Span(token.start, token.end))
            raise Misread(problem.message, *problem.span, code=problem.code)
        return count

    def _class_name(self, token: Node) -> _Built:
        name = identity(token.text)
        self._refuse_role(token, "a class")
        if name in self._kinds.individuals:
            if name in self._kinds.only_equated:
                self._warn(
                    f"{quoted(name)} stands beside '=', so it is read as an individual and here as "
                    "its nominal. If it is a class, write '≡' there.",
                    token,
                )
            return _collect(owl.OneOf, token, [self._individual(token)])
        if token.text in _NEAR_MISSES:
            self._warn(f"'{name}' is read as an ordinary class.", token, _NEAR_MISSES[name])
        elif predicate(token):
            self._warn(
                f"'{name}' is a class here, but {name}(…) is not read as an assertion.", token
            )
        return self._entity(owl.Class, token)

    def _role(self, node: Node) -> _Built:
        node = ungrouped(node)
        label, start, end, parts = node.kind, node.start, node.end, node.children
        if label == NAME:
            return self._entity(owl.ObjectProperty, node)
        if label == "chain":
            raise Misread("A chain of roles can only stand on the left of ⊑.", start, end)
        if label != "inverse":
            raise Misread("A role is needed here: a name, or its inverse.", start, end)
        role, tree = self._role(parts[0])
        children = () if isinstance(role, owl.Inverse) else (tree,)
        return owl.inverse_of(role), SpanTree(start, end, children)

    def _individual(self, node: Node) -> _Built:
        node = ungrouped(node)
        if node.kind != NAME:
            raise Misread("The name of an individual is needed here.", node.start, node.end)
        self._refuse_role(node, "an individual")
        return self._entity(owl.Individual, node)

    def _refuse_role(self, token: Node, needed: str) -> None:
        name = identity(token.text)
        if name in self._kinds.roles:
            message = (
                f"{quoted(name)} is used as a role in this file, so it cannot be {needed} here."
            )
            raise Misread(message, token.start, token.end)

    def _entity(self, make: Callable[[str], owl.Entity], token: Node) -> _Built:
        name = identity(token.text)
        entity = make(self._kinds.spellings.get(name, name))
        self._piece.mentions.append(Mention(entity, Span(token.start, token.end), False))
        return entity, SpanTree(token.start, token.end)

    def _warn(self, message: str, token: Node, meant: str | None = None) -> None:
        span = Span(token.start, token.end)
        fixes = (replacement(f"Change to '{meant}'", *span, meant),) if meant else ()
        message += f" Did you mean '{meant}'?" if meant else ""
        self._piece.problems.append(Problem("nonstandard", message, span, Effect.NONE, fixes))
