"""From the parse tree of a description, property or value to its term and spans."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any, TypeAlias

from owltally_reasoner.owl import (
    ANY_LITERAL,
    RDF,
    RDFS,
    THING,
    XSD,
    And,
    AnnotationProperty,
    Class,
    DataProperty,
    Datatype,
    Entity,
    Exactly,
    Facet,
    HasSelf,
    Individual,
    Literal,
    Max,
    Min,
    Not,
    ObjectProperty,
    OneOf,
    Only,
    Or,
    Restricted,
    Some,
    Value,
    inverse_of,
)

from owltally_grammars.document import Effect, Problem, Span, SpanTree
from owltally_grammars.manchester.keywords import FACET_KINDS, FACETS
from owltally_grammars.manchester.scanner import INTEGER, NAME, NAMES, NUMBER, STRING
from owltally_grammars.manchester.scope import Scope, new_tuple
from owltally_grammars.manchester.symbols import USED_WITH_DATA
from owltally_grammars.text import limits
from owltally_grammars.text.nodes import Node
from owltally_grammars.text.pieces import Misread, replacement
from owltally_grammars.text.spelling import nearest
from owltally_grammars.vocabulary import NOUNS

# The grammar has settled which kind of term it is.
Built: TypeAlias = tuple[Any, SpanTree]

LITERALS = frozenset((STRING, INTEGER, NUMBER, "tagged", "typed"))
_BOOLEANS = ("true", "false")
_CONNECTIVES: dict[str, Any] = {"intersection": And, "union": Or}
_QUANTIFIERS: dict[str, Any] = {"some_values": Some, "all_values": Only}
_CARDINALITIES: dict[str, Any] = {"at_least": Min, "at_most": Max, "exact": Exactly}
_DATATYPE_NAMESPACES = (XSD, RDFS + "Literal", RDF + "PlainLiteral", RDF + "XMLLiteral")
_STRING_ESCAPE = re.compile(r"""\\(["\\“”])|\r\n?""")


class Refusal(Exception):
    """Ends the reading of one axiom, like `Misread`, for a cause other than a mistake."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem


def tree(node: Node, *children: SpanTree | None) -> SpanTree:
    made: SpanTree = new_tuple(SpanTree, (node.start, node.end, children))
    return made


def ungrouped(node: Node) -> Node:
    while node.kind == "group":
        node = node.children[0]
    return node


class Terms(Scope):
    """Throughout, `data` tells a data range, property or value from one about individuals."""

    def expression(self, node: Node, data: bool = False, depth: int = 0) -> Built:
        kind = node.kind
        if kind in NAMES:
            return self.datatype(node) if data else self._class(node)
        if kind == "group":
            return self.expression(ungrouped(node), data, depth)
        if depth >= limits.MAX_NESTING:
            raise Refusal(limits.too_deep(Span(node.start, node.end)))
        self.budget.check()
        parts = node.children
        if kind in _CONNECTIVES:
            built = [self.expression(part, data, depth + 1) for part in parts]
            operands, trees = zip(*built, strict=True)
            return _CONNECTIVES[kind](operands), tree(node, *trees)
        if kind == "complement":
            operand, inner = self.expression(parts[0], data, depth + 1)
            return Not(operand), tree(node, inner)
        if kind == "one_of":
            members, trees = zip(*[self.value(part, data) for part in parts], strict=True)
            return OneOf(members), tree(node, *trees)
        if data != (kind == "datatype_restriction") or kind == "inverse_of":
            found = {"datatype_restriction": "a data range", "inverse_of": "a property"}
            wanted = "a data range" if data else "a class"
            message = f"Expected {wanted}, but this is {found.get(kind, 'a class expression')}."
            raise Misread(message, node.start, node.end, code="wrong-kind")
        return self._restricted(node) if data else self._restriction(node, depth + 1)

    def _class(self, token: Node) -> Built:
        entity, place = self.mention(Class, token)
        if entity.iri.startswith(_DATATYPE_NAMESPACES) and not self.ask(Class, entity.iri):
            self._forget_mention()
            raise _wrong_kind(token, Datatype, Class)
        return entity, place

    def datatype(self, token: Node) -> Built:
        if not self._is_datatype(token) and self.is_declared(Class, token):
            raise _wrong_kind(token, Class, Datatype)
        return self.mention(Datatype, token)

    def _is_datatype(self, token: Node) -> bool:
        return self.iri(token, Datatype).startswith(XSD) or self.is_declared(Datatype, token)

    def _forget_mention(self) -> None:
        del self.entities[-1], self.places[-1]

    def _restriction(self, node: Node, depth: int) -> Built:
        kind, start, end, parts = node.kind, node.start, node.end, node.children
        if kind == "n_ary":
            message = "This axiom is set aside: OWL 2 defines no data range for several properties."
            raise Refusal(
                Problem("unsupported-restriction", message, Span(start, end), Effect.UNKNOWN)
            )
        if kind in ("has_self", "not_self") or (kind == "some_values" and self._is_self(parts[1])):
            role, place = self.property(parts[0], False)
            if kind == "not_self":
                return Not(HasSelf(role)), tree(node, tree(node, place))
            return HasSelf(role), tree(node, place)
        if kind == "only_some":
            return self._only_some(node, depth)
        filler = None if kind in _CARDINALITIES and len(parts) == 2 else parts[-1]
        data = self.is_data(parts[:1], filler, value=kind == "has_value")
        prop, place = self.property(parts[0], data)
        if kind == "has_value":
            value, inner = self.value(parts[1], data, of=parts[0])
            return Value(prop, value), tree(node, place, inner)
        built = (
            (ANY_LITERAL if data else THING, None)
            if filler is None
            else self.expression(filler, data, depth)
        )
        if kind in _QUANTIFIERS:
            return _QUANTIFIERS[kind](prop, built[0]), tree(node, place, built[1])
        count = limits.cardinality(parts[1].text)
        if count is None:
            raise Refusal(limits.too_many(Span(parts[1].start, parts[1].end)))
        return _CARDINALITIES[kind](count, prop, built[0]), tree(node, place, built[1])

    def _is_self(self, node: Node) -> bool:
        return (
            node.kind == NAME and node.text.lower() == "self" and not self.is_declared(Class, node)
        )

    def _only_some(self, node: Node, depth: int) -> Built:
        """`r onlysome [A, B]` is short for `r some A and r some B and r only (A or B)`."""
        if depth > limits.MAX_NESTING // 10:  # each level doubles the term
            raise Refusal(limits.too_deep(Span(node.start, node.end)))
        role, _ = self.property(node.children[0], False)
        fillers = tuple(self.expression(part, False, depth + 2)[0] for part in node.children[1:])
        closure = Only(role, Or(fillers) if len(fillers) > 1 else fillers[0])
        return And((*(Some(role, filler) for filler in fillers), closure)), tree(node)

    def _restricted(self, node: Node) -> Built:
        datatype, place = self.datatype(node.children[0])
        facets, trees = [], []
        for facet in node.children[1:]:
            (name,), written = facet.children[0].children, facet.children[1]
            iri = FACET_KINDS.get(name.kind) or FACET_KINDS.get(name.text) or self.iri(name)
            if not iri.startswith((XSD, RDF)):
                message = (
                    f"'{name.text}' is not a facet. The facets are <, <=, >, >=, length, "
                    "minLength, maxLength, pattern and langRange."
                )
                meant = nearest(name.text, FACETS)
                fixes = (
                    [replacement(f"Change to '{meant}'", name.start, name.end, meant)]
                    if meant
                    else []
                )
                raise Misread(message, name.start, name.end, *fixes)
            value = self.literal(written)
            # As in Protégé, `xsd:double[> 0]` compares with the double 0, not with an integer.
            if written.kind in (INTEGER, NUMBER) and datatype.iri in (
                XSD + "float",
                XSD + "double",
            ):
                value = Literal(value.lexical, datatype.iri)
            facets.append(Facet(iri, value))
            trees.append(tree(facet, tree(written)))
        return Restricted(datatype, tuple(facets)), tree(node, place, *trees)

    def property(self, node: Node, data: bool) -> Built:
        if node.kind in NAMES:
            kind, other = (DataProperty, ObjectProperty) if data else (ObjectProperty, DataProperty)
            if not self.is_declared(kind, node):
                for actual in (other, AnnotationProperty):
                    if self.is_declared(actual, node):
                        raise _wrong_kind(node, actual, kind)
            return self.mention(kind, node)
        inner, inverted = node, False
        while inner.kind in ("group", "inverse_of"):
            inverted ^= inner.kind == "inverse_of"
            inner = inner.children[0]
        if inner.kind not in NAMES:
            message = "Expected a property, but this is a class expression."
            raise Misread(message, node.start, node.end, code="wrong-kind")
        if data and inverted:
            message = "Expected a data property, and those have no inverses."
            raise Misread(message, node.start, node.end, code="wrong-kind")
        named, place = self.property(inner, data)
        return (inverse_of(named), tree(node, place)) if inverted else (named, place)

    def is_data(self, properties: Sequence[Node], filler: Node | None, value: bool = False) -> bool:
        """Whether properties of one kind are data properties: by their declarations, else by
        `filler`, else by their use in other frames. `value` if the filler is a value."""
        for node in properties:
            if node.kind not in NAMES:
                return False
            data = self.is_declared(DataProperty, node)
            if data != self.is_declared(ObjectProperty, node):
                return data
        clue = None if filler is None else self._value_clue(filler) if value else self.clue(filler)
        if clue:
            self.used_with_data(properties)
        if clue is not None:
            return clue
        return any(self.ask(USED_WITH_DATA, self.iri(node)) for node in properties)

    def used_with_data(self, properties: Sequence[Node]) -> None:
        self.given += [
            (USED_WITH_DATA, self.iri(node)) for node in properties if node.kind in NAMES
        ]

    def clue(self, filler: Node) -> bool | None:
        """Whether this is a data range, or None if it does not show."""
        stack = [filler]
        while stack:
            node = stack.pop()
            if node.kind in NAMES:
                if self.is_declared(Class, node):
                    return False
                if self._is_datatype(node):
                    return True
            elif node.kind in ("group", "complement", *_CONNECTIVES):
                stack += reversed(node.children)
            elif node.kind == "one_of":
                return self._value_clue(node.children[0])
            else:
                return node.kind == "datatype_restriction"
        return None

    def _value_clue(self, node: Node) -> bool:
        if node.kind in (INTEGER, NUMBER) or _is_boolean(node):
            return not self.is_declared(Individual, node)
        return node.kind in LITERALS

    def value(self, node: Node, data: bool, of: Node | None = None) -> Built:
        kind, start, end, written = node.kind, node.start, node.end, node.text
        if not data and (kind in NAMES or not self._value_clue(node)):
            return self.mention(Individual, node)
        if data and (kind in LITERALS or _is_boolean(node)):
            return self.literal(node), tree(node)
        wanted, found = ("a literal", "a name") if data else ("an individual", "a literal")
        message = f"Expected {wanted}, but this is {found}."
        if of is not None and of.kind in NAMES:
            message += f" '{of.text}' is {NOUNS[DataProperty if data else ObjectProperty]}."
        fixes = []
        if kind == NAME:
            fixes.append(replacement(f'Change to "{written}"', start, end, f'"{written}"'))
        raise Misread(message, start, end, *fixes, code="wrong-kind")

    def literal(self, node: Node) -> Literal:
        kind, start, end, content = node.kind, node.start, node.end, node.text
        if kind == STRING:
            return Literal(_string(content))
        if kind == "tagged":
            string, language = node.children
            return Literal(_string(string.text), RDF + "PlainLiteral", language.text[1:])
        if kind == "typed":
            string, datatype = node.children
            return Literal(_string(string.text), self.datatype(datatype)[0].iri)
        if kind == NAME:
            return Literal(content.lower(), XSD + "boolean")
        if len(content) > limits.MAX_DIGITS:
            raise Refusal(limits.too_long(Span(start, end)))
        if content[-1] in "fF":
            return Literal(content[:-1].replace("Infinity", "INF"), XSD + "float")
        if "e" in content.lower():
            return Literal(content, XSD + "double")
        return Literal(content, XSD + ("decimal" if "." in content else "integer"))


def _is_boolean(node: Node) -> bool:
    return node.kind == NAME and node.text.lower() in _BOOLEANS


def _string(written: str) -> str:
    """Line ends become line feeds, so that a value does not depend on how the file was saved."""
    content = written[1:-1]
    if "\\" in content or "\r" in content:
        return _STRING_ESCAPE.sub(lambda match: match[1] or "\n", content)
    return content


def _wrong_kind(token: Node, actual: type[Entity], wanted: type[Entity]) -> Misread:
    message = f"Expected {NOUNS[wanted]}, but '{token.text}' is {NOUNS[actual]}."
    return Misread(message, token.start, token.end, code="wrong-kind")
