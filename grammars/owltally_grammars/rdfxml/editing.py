"""Changes the text of triples in RDF/XML."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence

from owltally_reasoner.owl import OWL, Literal

from owltally_grammars.document import Document, Span, TextEdit
from owltally_grammars.editing import Revision, Uneditable
from owltally_grammars.names import Names
from owltally_grammars.notation import Inexpressible
from owltally_grammars.rdf.describing import Description, Node
from owltally_grammars.rdf.editing import RdfEditor, Written, by_block
from owltally_grammars.rdf.triples import OBJECT, PREDICATE, is_blank
from owltally_grammars.rdfxml.nodes import DESCRIPTION, Form, Origin, Triples
from owltally_grammars.rdfxml.printing import Printer
from owltally_grammars.rdfxml.reader import source_of
from owltally_grammars.rdfxml.scope import Scope
from owltally_grammars.rdfxml.spelling import has_relative_iris, respelling
from owltally_grammars.text.layout import insertion
from owltally_grammars.xml.attributes import attribute_value, escaped
from owltally_grammars.xml.elements import Element
from owltally_grammars.xml.layout import Markup, Tag, XmlLayout, shifted

_MOST_PLACED = 20  # more descriptions than this go to the end of the file


class RdfXmlEditor(RdfEditor):
    def __init__(self, document: Document, names: Names) -> None:
        super().__init__(document, names)
        self._text = document.text
        self._source = source_of(document)
        self._layout = XmlLayout(self._text)
        self._is_relative = has_relative_iris(self._text)
        self._blocks: dict[int, Triples] = {}
        # Within one revision: the elements whose tags are spoken for.
        self._taken: set[Element] = set()
        self._overwritten: dict[Element, object] = {}  # with their new objects

    def edits(self, revision: Revision) -> tuple[TextEdit, ...]:
        self._taken, self._overwritten = set(), {}
        try:
            return super().edits(revision)
        except Inexpressible:
            raise Uneditable from None

    def _block(self, index: int) -> Triples:
        if index not in self._blocks:
            triples = self._source.triples(index)
            elements = (each for root in triples.roots for each in root.descendants())
            written = self._source.texts[index].written
            if len(triples.roots) != 1 or any(written[each.start] != "<" for each in elements):
                raise Uneditable  # markup from an entity
            shifted(triples.roots[0], self._source.starts[index])
            self._blocks[index] = triples
        return self._blocks[index]

    def _origin(self, written: Written) -> Origin:
        index, number = written.index
        return self._block(index).origins[number]

    def _printer(self, scope: Scope) -> Printer:
        return Printer(scope, self._source.envelope.entities.values, self._is_relative)

    # Changing

    def put(self, written: Written, slot: int, node: Node) -> Iterable[TextEdit]:
        origin, old = self._origin(written), written.triple[slot]
        is_name = isinstance(node, str) and not is_blank(node)
        if slot == OBJECT:
            if is_name and self._spells_only(written):
                return self._respelt(origin, slot, str(node))
            if isinstance(old, Literal) and isinstance(node, Literal) and _are_alike(old, node):
                return self._retyped(origin, node.lexical)
            return self._put_object(written, node)
        if slot == PREDICATE:
            is_possible = origin.form in (Form.ELEMENT, Form.ATTRIBUTE)
        else:
            is_alone = len(self._block(written.index[0]).origins) == 1
            is_possible = is_alone and origin.subject.attribute is not None
        if not (is_name and is_possible):
            raise Uneditable
        return self._respelt(origin, slot, str(node))

    def _spells_only(self, written: Written) -> bool:
        """Whether the object is an IRI whose text is in no other triple."""
        origin = self._origin(written)
        if origin.form is Form.TYPING:
            return True
        if origin.object is None or origin.object.attribute is None:
            return False
        others = self._block(written.index[0]).origins
        return all(each.subject != origin.object for each in others)

    def _respelt(self, origin: Origin, slot: int, iri: str) -> list[TextEdit]:
        place = origin.object if slot == OBJECT else origin.subject
        if slot == PREDICATE:
            place = origin.statement._replace(is_name=origin.form is Form.ATTRIBUTE)
        assert place is not None
        if place.attribute is None:
            self._taken.add(place.element)
        scope = origin.scope
        if any("xml:base" in each.element.attributes for each in (place, origin.statement)):
            scope = Scope("", scope.namespaces)  # then the IRI is written in full
        entities = self._source.envelope.entities.values
        return list(respelling(place, scope, self._text, iri, entities))

    def _retyped(self, origin: Origin, lexical: str) -> list[TextEdit]:
        element, attribute, _ = origin.statement
        if attribute is not None:
            return [TextEdit(element.span_of(attribute, self._text), attribute_value(lexical))]
        if element.end == element.tag_end or element.children:
            raise Uneditable
        span = element.content_span(self._text)
        if self._layout.comments(span):
            raise Uneditable
        return [TextEdit(span, escaped(lexical).replace("\n", self._layout.newline))]

    def _put_object(self, written: Written, node: Node | Tag | Span) -> list[TextEdit]:
        """A tag or a span is a node element that is ready."""
        origin = self._origin(written)
        element, printer = origin.statement.element, self._printer(origin.scope)
        # An axiom and its owl:Axiom node may share a blank node, and then ask for the same twice.
        is_free = element not in self._taken or self._overwritten.get(element) == node
        if origin.form not in (Form.ELEMENT, Form.CELL) or not is_free:
            raise Uneditable
        self._taken.add(element)
        self._overwritten[element] = node
        if origin.form is Form.CELL:
            markup = node if isinstance(node, Tag | Span) else printer.node(node)
        else:
            predicate = written.triple.predicate
            if isinstance(node, Tag | Span):
                tag = printer.tag(predicate, [node])
            else:
                tag = printer.property(predicate, node)
            own = {k: attribute_value(v) for k, v in element.attributes.items() if k[:3] == "xml"}
            markup = tag._replace(attributes={**own, **tag.attributes})
        kept = self._layout.kept(markup)
        rescued = self._rescued(written.index[0], element, kept, None)
        return [self._layout.overwritten(element.span, markup), *rescued]

    def _object_markup(self, written: Written) -> Tag | Span:
        """The object as a node element: its own text, if it has one."""
        origin = self._origin(written)
        if origin.object is not None and (
            origin.form is Form.CELL or origin.object.element is not origin.statement.element
        ):
            return origin.object.element.span
        value = written.triple.object
        is_inline = origin.object is not None and origin.object.attribute is None
        if isinstance(value, Literal) or (is_inline and value.startswith("_:#")):
            raise Uneditable
        return self._printer(origin.scope).node(value)

    def append(self, last: Written, members: Sequence[Node]) -> Iterable[TextEdit]:
        origin = self._cell(last)
        nodes = [self._printer(origin.scope).node(each) for each in members]
        return [self._layout.after(origin.statement.element.span, nodes)]

    def unlist(self, member: Written) -> Iterable[TextEdit]:
        element = self._cell(member).statement.element
        rescued = self._rescued(member.index[0], element, (), None)
        return [self._layout.removed(element.span), *rescued]

    def _cell(self, member: Written) -> Origin:
        origin = self._origin(member)
        if origin.form is not Form.CELL:  # the list is spelt with rdf:first and rdf:rest
            raise Uneditable
        return origin

    def unite(self, written: Written, type: str, others: Sequence[Node]) -> Iterable[TextEdit]:
        printer = self._printer(self._origin(written).scope)
        members = [self._object_markup(written), *map(printer.node, others)]
        union = printer.tag(OWL + "unionOf", members, parseType="Collection")
        return self._put_object(written, printer.tag(type, [union]))

    def lift(self, outer: Written, inner: Written) -> Iterable[TextEdit]:
        value = inner.triple.object
        if self._spells_only(inner):
            return self._put_object(outer, value)
        return self._put_object(outer, self._object_markup(inner))

    def _rescued(
        self, index: int, lost: Element, kept: Iterable[Span], doomed: Mapping[int, bool] | None
    ) -> list[TextEdit]:
        """Moves to the top level the nodes inside a lost element of which something is still said.

        Without `doomed` triples, those are the nodes that have a name.
        """
        block, safe, moving = self._block(index), list(kept), []
        for number, origin in enumerate(block.origins):
            node, name, _ = origin.subject
            is_wanted = name is not None if doomed is None else number not in doomed
            if (
                not is_wanted
                or not _is_inside(node.span, [lost.span])
                or _is_inside(node.span, safe)
            ):
                continue
            if origin.form is Form.TYPING and self._is_said_elsewhere(index, number):
                continue
            is_movable = origin.form is not Form.CELL and node in block.nodes
            if not is_movable or origin.scope.base != self._source.scope.base:
                raise Uneditable
            safe.append(node.span)
            moving.append(node.span)
        return [self._at_top(block.roots[0].span, moving)] if moving else []

    def _is_said_elsewhere(self, index: int, number: int) -> bool:
        triple = tuple(self._block(index).terms[3 * number : 3 * number + 3])
        blocks = enumerate(self._source.blocks)
        return any(other != index and each.terms[:3] == triple for other, each in blocks)

    # Adding

    def write(
        self, descriptions: Sequence[Description], near: Written | None
    ) -> Iterator[TextEdit]:
        printer, rest = self._printer(self._source.scope), []
        for description in descriptions:
            home = self._home(description.subject) if len(descriptions) <= _MOST_PLACED else None
            if home is None:
                rest.append(printer.description(description))
                continue
            root = home.roots[0]
            inner = self._printer(self._source.scope.inside(root))
            tags = [inner.property(*pair) for pair in description.pairs]
            alike = [each for each in root.children if each.name == tags[0].name]
            if not root.children:
                self._taken.add(root)
            yield (
                self._layout.after(alike[-1].span, tags)
                if alike
                else self._layout.inside(root, tags)
            )
        if rest:
            index = near.index[0] if near else len(self._source.starts) - 1
            start = self._source.starts[index] if index >= 0 else 0
            length = len(self._source.texts[index].written) if index >= 0 else 0
            yield self._at_top(Span(start, start + length) if length else None, rest)

    def _home(self, subject: Node) -> Triples | None:
        """The first top-level node that describes it, unless the revision changes its tags."""
        if not isinstance(subject, str):
            return None
        blocks = enumerate(self._source.blocks)
        index = next((index for index, each in blocks if each.terms[:1] == (subject,)), None)
        home = None if index is None else self._block(index)
        return None if home is None or home.roots[0] in self._taken else home

    def _at_top(self, sibling: Span | None, nodes: Sequence[Markup]) -> TextEdit:
        root, layout = self._source.envelope.root, self._layout
        if root is None or root.local_name != "RDF":
            raise Uneditable
        if sibling is not None:
            return layout.after(sibling, nodes)
        if root.end == root.tag_end:
            return layout.inside(root, nodes)
        lines = (layout.newline + layout.step + layout.written(each, layout.step) for each in nodes)
        return insertion(root.tag_end, "".join(lines))

    # Erasing

    def erase(self, triples: Mapping[Written, bool]) -> Iterator[TextEdit]:
        for index, numbers in by_block(triples).items():
            yield from self._erased_in(index, numbers)

    def _erased_in(self, index: int, doomed: Mapping[int, bool]) -> Iterator[TextEdit]:
        block, layout = self._block(index), self._layout
        [root] = block.roots
        if len(doomed) == len(block.origins) and not block.problems:
            self._taken.add(root)
            yield layout.removed(root.span, any(doomed.values()))
            return
        gone: list[Span] = []
        for number in sorted(doomed):
            origin = block.origins[number]
            element, attribute, _ = origin.statement
            if _is_inside(element.span, gone):
                continue
            if origin.form is Form.CELL:
                raise Uneditable
            if attribute is not None:
                start, end = element.attribute_span(attribute, self._text)
                before = self._text[element.start : start]
                yield TextEdit(Span(element.start + len(before.rstrip()), end), "")
            elif origin.form is Form.TYPING:
                yield from self._respelt(origin, OBJECT, DESCRIPTION)
            else:
                gone.append(element.span)
                yield layout.removed(element.span, doomed[number])
                yield from self._rescued(index, element, (), doomed)


def _are_alike(one: Literal, other: Literal) -> bool:
    return (one.datatype, one.language) == (other.datatype, other.language)


def _is_inside(span: Span, others: Iterable[Span]) -> bool:
    return any(start <= span.start and span.end <= end for start, end in others)
