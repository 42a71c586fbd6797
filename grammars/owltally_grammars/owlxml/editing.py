"""Edits of OWL/XML, where each term is an element."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from owltally_reasoner import owl
from owltally_reasoner.budget import Budget
from owltally_reasoner.owl import Axiom, Entity, Path, Term

from owltally_grammars.document import Document, Span, Statement, TextEdit
from owltally_grammars.editing import Editor, Removal, Uneditable
from owltally_grammars.names import Names
from owltally_grammars.owlxml.context import Context
from owltally_grammars.owlxml.printing import Printer
from owltally_grammars.text.renaming import Refusal
from owltally_grammars.xml.elements import Element
from owltally_grammars.xml.layout import Markup, Tag, XmlLayout, shifted


class OwlXmlEditor(Editor):
    def __init__(self, document: Document, names: Names) -> None:
        super().__init__(document, names)
        context = document.context
        if not isinstance(context, Context) or context.envelope.root is None:
            raise Uneditable
        self._envelope, self._root = context.envelope, context.envelope.root
        self._layout = XmlLayout(document.text)
        # An inner base would change what a relative IRI means.
        has_one_base = document.text.find("xml:base", self._root.tag_end) < 0
        base = context.base if has_one_base and context.base != context.address else ""
        tag_prefix = self._root.name.removesuffix(self._root.local_name)
        self._printer = Printer(context.prefixes, base, document.text, tag_prefix)

    def remove(self, removals: Sequence[Removal]) -> Iterator[TextEdit]:
        for statement, leaves_comment in removals:
            yield self._layout.removed(self._element(statement, ()).span, leaves_comment)

    def add(self, axioms: Sequence[Axiom], declared: Sequence[Entity]) -> Iterator[TextEdit]:
        """After the last axiom, which is before the annotations that Protégé puts at the end."""
        tags = [*map(self._printer.declaration, declared), *map(self._printer.term, axioms)]
        statements, frames = self.document.statements, self.document.frames
        if statements or frames:
            yield self._layout.after((statements or frames)[-1].span, tags)
        else:
            yield self._layout.inside(self._root, tags)

    def replace(self, statement: Statement, path: Path, term: Term) -> Iterator[TextEdit]:
        element, tag = self._element(statement, path), self._keeping(statement, path, term)
        if isinstance(tag, Tag) and not path:
            notes = [each.span for each in element.children if each.local_name == "Annotation"]
            tag = tag._replace(children=[*notes, *tag.children])
        yield self._layout.overwritten(element.span, tag)

    def recount(self, statement: Statement, path: Path, count: int) -> Iterator[TextEdit]:
        element = self._element(statement, path)
        yield TextEdit(element.span_of("cardinality", self.document.text), str(count))

    def reword(self, statement: Statement, path: Path, term: Term) -> list[TextEdit]:
        return self._layout.renamed(self._element(statement, path), self._printer.keyword(term))

    def extend(self, statement: Statement, path: Path, more: Sequence[Term]) -> Iterator[TextEdit]:
        tags = [self._printer.term(each) for each in more]
        yield self._layout.inside(self._element(statement, path), tags)

    def drop(self, statement: Statement, path: Path) -> Iterator[TextEdit]:
        parent = owl.part_at(statement.axiom, path[:-1])
        if isinstance(parent, owl.And | owl.Or) and len(parent.operands) == 2:
            raise Uneditable  # `replace` keeps the other's text
        yield self._layout.removed(self._element(statement, path).span)

    def _keeping(self, statement: Statement, path: Path, term: Term) -> Markup:
        """The new term's markup, with the text of the old parts that it still has."""
        old = owl.part_at(statement.axiom, path)
        spans: dict[str, Span] = {}
        for inner, part in owl.walk(old):
            if (span := statement.span_at((*path, *inner))) and (path or inner):
                spans.setdefault(repr(self._printer.term(part)), span)

        def keep(tag: Markup) -> Markup:
            assert isinstance(tag, Tag)
            return spans.get(repr(tag)) or tag._replace(children=[*map(keep, tag.children)])

        return keep(self._printer.term(term))

    def _element(self, statement: Statement, path: Path) -> Element:
        span = statement.span_at(path)
        if span is None:
            raise Uneditable
        return self._parsed(span)

    def _parsed(self, span: Span) -> Element:
        written = self.document.text[span.start : span.end]
        elements = self._envelope.parse(written, Budget()).elements
        if len(elements) != 1 or written[0] != "<":
            raise Uneditable  # it comes from an entity
        return shifted(elements[0], span.start)

    def respelt(self, place: Span, iri: str) -> list[TextEdit]:
        """Writes an IRI in the place of another, in the same form if it can be."""
        text, printer = self.document.text, self._printer
        frame = self.document.frame_before(place.start)
        try:
            elements = self._parsed(frame.span).descendants() if frame else iter(())
            *_, element = (each for each in elements if each.start < place.start)
        except (Uneditable, ValueError):
            raise Refusal("The name stands in an XML entity. Change it there.") from None
        is_content = place.start >= element.tag_end
        is_short = element.local_name == "AbbreviatedIRI" or "abbreviatedIRI" in element.attributes
        if is_short and (name := printer.abbreviated(iri)):
            return [TextEdit(place, name)]
        is_relative = ":" not in text[place.start : place.end] or is_short
        edits = [TextEdit(place, (printer if is_relative else Printer({})).relative(iri))]
        if is_short and is_content:
            edits += self._layout.renamed(element, printer.tag("IRI").name)
        elif is_short:
            start = element.attribute_span("abbreviatedIRI", text).start
            edits.append(TextEdit(Span(start, start + len("abbreviated")), ""))
        return edits
