"""From the parse tree of a SWRL rule's atoms to their terms and spans."""

from __future__ import annotations

from collections.abc import Sequence

from owltally_reasoner import owl

from owltally_grammars.manchester.keywords import BUILT_INS, COMPARISON_ATOMS, VARIABLES
from owltally_grammars.manchester.scanner import NAME, NAMES, VARIABLE
from owltally_grammars.manchester.terms import LITERALS, Built, Terms, tree
from owltally_grammars.text.nodes import Node
from owltally_grammars.text.pieces import Misread
from owltally_grammars.text.prefixes import expand

# Those of the standard, and of Protégé's libraries.
_BUILT_IN_NAMESPACES = (
    owl.SWRLB,
    "http://swrl.stanford.edu/ontologies/built-ins/",
    "http://sqwrl.stanford.edu/ontologies/built-ins/",
)


class Atoms(Terms):
    def atoms(self, nodes: Sequence[Node]) -> list[Built]:
        """What an atom is shows in its predicate's declaration, or else in its arguments."""
        built_ins = [self._built_in(node) for node in nodes]
        values = {
            argument.text
            for node, built_in in zip(nodes, built_ins, strict=True)
            if built_in or self._is_range_atom(node)
            for argument in node.children[1:]
            if argument.kind == VARIABLE
        }
        return [self._atom(*each, values) for each in zip(nodes, built_ins, strict=True)]

    def _atom(self, node: Node, built_in: str | None, values: set[str]) -> Built:
        """`values` are the variables that are known to stand for data."""
        predicate, *arguments = node.children
        if built_in is not None:
            terms, trees = zip(*[self._argument(each, True) for each in arguments], strict=True)
            return owl.BuiltInAtom(built_in, terms), tree(node, *trees)
        if len(arguments) > 2:
            message = "Only a built-in, such as swrlb:add, takes more than two arguments."
            raise Misread(message, node.start, node.end)
        if len(arguments) == 1:
            data = self._is_range_atom(node)
            kind, place = self.expression(predicate, data)
            argument, inner = self._argument(arguments[0], data)
            atom = (owl.DataRangeAtom if data else owl.ClassAtom)(kind, argument)
            return atom, tree(node, place, inner)
        first, second = arguments
        if (make := COMPARISON_ATOMS.get(predicate.text)) and not self._is_property(predicate):
            (one, here), (other, there) = (self._argument(each, False) for each in arguments)
            return make(one, other), tree(node, here, there)
        if second.text in values and not self._is_object_property(predicate):
            self.used_with_data([predicate])
        data = self.is_data([predicate], None if second.kind == VARIABLE else second, value=True)
        prop, place = self.property(predicate, data)
        subject, here = self._argument(first, False)
        value, there = self._argument(second, data, of=predicate)
        return owl.PropertyAtom(prop, subject, value), tree(node, place, here, there)

    def _built_in(self, atom: Node) -> str | None:
        """OWL API lets those of the standard go without their prefix."""
        predicate = atom.children[0]
        if predicate.kind not in NAMES:
            return None
        if predicate.kind == NAME and predicate.text in BUILT_INS and len(atom.children) > 2:
            return None if self.names_something(predicate.text) else owl.SWRLB + predicate.text
        iri = self.iri(predicate)
        if iri.startswith(_BUILT_IN_NAMESPACES):
            return iri
        return iri if len(atom.children) > 3 and not self._is_property(predicate) else None

    def _is_range_atom(self, atom: Node) -> bool:
        predicate, *arguments = atom.children
        if len(arguments) != 1:
            return False
        clue = self.clue(predicate)
        return arguments[0].kind in LITERALS if clue is None else clue

    def _is_property(self, name: Node) -> bool:
        return self.is_declared(owl.ObjectProperty, name) or self.is_declared(
            owl.DataProperty, name
        )

    def _is_object_property(self, node: Node) -> bool:
        return node.kind not in NAMES or self.is_declared(owl.ObjectProperty, node)

    def _argument(self, node: Node, data: bool, of: Node | None = None) -> Built:
        if node.kind != VARIABLE:
            return self.value(node, data, of)
        name = node.text[1:]
        iri = expand(name, self.prefixes) if name[0] == "<" or ":" in name else None
        return owl.Variable(iri or VARIABLES + name), tree(node)
