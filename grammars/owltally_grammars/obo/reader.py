"""Reads an OBO document, and after an edit only the stanzas that changed."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Iterator, Sequence

from owltally_reasoner import owl
from owltally_reasoner.budget import Budget

from owltally_grammars.document import (
    Annotation,
    Document,
    Effect,
    Frame,
    Mention,
    Problem,
    Skimmed,
    Span,
    SpanTree,
    Statement,
    Syntax,
)
from owltally_grammars.lazy import Lazy, Windowed
from owltally_grammars.obo import skimming, tags
from owltally_grammars.obo.header import Header, read_header
from owltally_grammars.obo.identifiers import Identifiers, Relation
from owltally_grammars.obo.stanzas import (
    DEFINING,
    Operand,
    Stanza,
    StanzaReader,
    kind_of,
    relation_in,
)
from owltally_grammars.text.pieces import moved
from owltally_grammars.text.splicing import Parts
from owltally_grammars.vocabulary import DEPRECATED, REPLACED_BY, TRUE

_NEXT_STANZA = re.compile(r"[\r\n][^\S\r\n]*+\[")


class _Source:
    __slots__ = ("relation", "stanza", "written")

    def __init__(self, written: str) -> None:
        self.written = written
        self.relation = relation_in(written) if written.startswith(tags.TYPEDEF) else None
        self.stanza: Stanza | None = None if written[0] == "[" else Stanza()

    def read(self, reader: StanzaReader, budget: Budget) -> Stanza:
        budget.check()
        self.stanza = reader.read(self.written)
        return self.stanza


class OboReader:
    """If `read` raises, the reader is left half-way and must not be used again."""

    def __init__(self) -> None:
        self._sources = Parts[_Source]()
        self._header = "", Header()
        self._identifiers = Identifiers()

    def read(
        self,
        text: str,
        *,
        name: str = "",
        known: Iterable[owl.Entity] = (),
        budget: Budget | None = None,
    ) -> Document:
        """`name` and `known` are not needed here: an id's place tells its kind."""
        budget = budget or Budget()
        self._sources.update(text, lambda start: _cut(text, start, budget), _Source)
        sources = self._sources.parts
        top = sources[0].written if sources and text[0] != "[" else ""
        if top != self._header[0]:
            self._header = top, read_header(top, budget)
        header = self._header[1]
        relations = _merged(each.relation for each in sources if each.relation)
        identifiers = Identifiers(header.ontology or "TEMP", header.idspaces, relations)
        if identifiers != self._identifiers:
            self._identifiers = identifiers
            for source in sources[bool(top) :]:
                source.stanza = None
        reader = StanzaReader(identifiers)
        stanzas = [source.stanza or source.read(reader, budget) for source in sources]
        return _Assembly(text, header, identifiers, self._sources.starts, stanzas).document()


def _cut(text: str, start: int, budget: Budget) -> Iterator[tuple[int, str]]:
    for match in _NEXT_STANZA.finditer(text, start):
        budget.check()
        end = match.end() - 1
        yield start, text[start:end]
        start = end
    if start < len(text):
        yield start, text[start:]


def _merged(found: Iterable[tuple[str, Relation]]) -> dict[str, Relation]:
    """Stanzas with one id are one stanza."""
    relations: dict[str, Relation] = {}
    for id, (xrefs, is_metadata, is_class_level) in found:
        old = relations.get(id, Relation())
        relations[id] = Relation(
            old.xrefs + xrefs,
            old.is_metadata_tag or is_metadata,
            old.is_class_level or is_class_level,
        )
    return relations


class _Assembly:
    """A keystroke pays for the problems; the rest waits until it is looked at."""

    def __init__(
        self,
        text: str,
        header: Header,
        identifiers: Identifiers,
        starts: list[int],
        stanzas: list[Stanza],
    ) -> None:
        self._text = text
        self._header = header
        self._identifiers = identifiers
        self._starts = starts
        self._stanzas = stanzas
        self._definitions: dict[tuple[str, str], list[tuple[int, Operand]]] = {}
        for index, stanza in enumerate(stanzas):
            for operand in stanza.operands:
                assert stanza.subject is not None
                key = stanza.subject.iri, operand.tag
                self._definitions.setdefault(key, []).append((index, operand))

    def document(self) -> Document:
        header, starts = self._header, self._starts
        statements, declared = Lazy(self._statements), Lazy(self._declared)
        return Document(
            self._text,
            Syntax.OBO,
            statements=statements,
            problems=sorted(self._problems(), key=lambda problem: problem.span),
            mentions=Windowed(starts, self._mentions),
            annotations=Skimmed(self._annotations),
            declared=declared,
            mentioned=Lazy(lambda: [*declared, *owl.signature(it.axiom for it in statements)]),
            imports=header.imports,
            prefixes=self._identifiers.prefixes({each.idspace for each in self._stanzas}),
            ontology_iri=header.iri,
            version_iri=header.version_iri,
            frames=Windowed(starts, lambda indices: [self._frame(index) for index in indices]),
            context=self._identifiers,
        )

    def _written(self, index: int) -> str:
        end = self._starts[index + 1] if index + 1 < len(self._starts) else None
        return self._text[self._starts[index] : end]

    def _problems(self) -> Iterator[Problem]:
        yield from self._header.problems
        for index in [index for index, stanza in enumerate(self._stanzas) if stanza.problems]:
            yield from (moved(each, self._starts[index]) for each in self._stanzas[index].problems)
        for (index, (tag, offset, meaning)), *others in self._definitions.values():
            if not others and not self._stanzas[index].problems:
                start = self._starts[index] + offset
                message = f"'{tag}:' needs a second line. Alone, it makes two things equivalent."
                span = Span(start, start + meaning.tree.end)
                yield Problem("nonstandard", message, span, Effect.NONE)

    def _statements(self) -> list[Statement]:
        found = list(self._header.statements)
        found += [
            Statement(axiom, start + offset, tree)
            for start, stanza in zip(self._starts, self._stanzas, strict=True)
            for axiom, offset, tree in stanza.axioms
        ]
        # Without a line that could not be read, a definition would say something else.
        found += [
            self._definition(lines)
            for lines in self._definitions.values()
            if not any(self._stanzas[index].is_broken for index, _ in lines)
        ]
        found.sort(key=lambda statement: statement.offset)
        return found

    def _definition(self, lines: Sequence[tuple[int, Operand]]) -> Statement:
        first, (tag, offset, _) = lines[0]
        start = self._starts[first] + offset
        operands, trees = [], []
        for index, (_, offset, (_, value, line)) in lines:
            operands.append(value)
            trees.append(_shifted(line.children[0], self._starts[index] + offset - start))
            end = self._starts[index] + offset - start + line.end
        body: owl.Expression = DEFINING[tag](tuple(operands))
        tree = SpanTree(0, end, tuple(trees))
        if len(operands) == 1:
            body, tree = operands[0], trees[0] or tree
        if view := self._header.view_relation:
            role = owl.ObjectProperty(self._identifiers.iri(view))
            body, tree = owl.Some(role, body), SpanTree(0, end, (None, tree))
        subject = self._stanzas[first].subject
        assert isinstance(subject, owl.Class)
        axiom = owl.EquivalentClasses((subject, body))
        return Statement(axiom, start, SpanTree(0, end, (None, tree)))

    def _declared(self) -> list[owl.Entity]:
        found = [stanza.subject for stanza in self._stanzas if stanza.subject]
        found += [entity for stanza in self._stanzas for entity in stanza.merged]
        return list(dict.fromkeys(found + self._header.declared))

    def _annotations(self, properties: Collection[str] | None) -> list[Annotation]:
        def is_wanted(property: str) -> bool:
            return properties is None or property in properties

        found = [each for each in self._header.annotations if is_wanted(each.property)]
        for property in filter(is_wanted, skimming.TAGS):
            for index, stanza in enumerate(self._stanzas):
                if subject := stanza.subject:
                    found += skimming.annotations_in(self._written(index), subject.iri, property)
        if is_wanted(DEPRECATED) or is_wanted(REPLACED_BY):
            found += [each for each in self._retirements() if is_wanted(each.property)]
        return found

    def _retirements(self) -> Iterator[Annotation]:
        for stanza in self._stanzas:
            yield from stanza.retirement
            for entity in stanza.merged:
                assert stanza.subject is not None
                yield Annotation(entity.iri, DEPRECATED, TRUE)
                yield Annotation(entity.iri, REPLACED_BY, stanza.subject.iri)

    def _mentions(self, indices: range) -> list[Mention]:
        reader = StanzaReader(self._identifiers)
        found = list(self._header.mentions) if 0 in indices else []
        for index in indices:
            if subject := self._stanzas[index].subject:
                offset = self._starts[index]
                found += [
                    Mention(entity, Span(offset + start, offset + end), declares)
                    for entity, (start, end), declares in reader.mentions(
                        self._written(index), subject
                    )
                ]
        return found

    def _frame(self, index: int) -> Frame:
        written, start = self._written(index), self._starts[index]
        mentions = self._mentions(range(index, index + 1)) if written[0] == "[" else []
        subject = next((each for each in mentions if each.declares), None)
        return Frame(kind_of(written), Span(start, start + len(written.rstrip())), subject, ())


def _shifted(tree: SpanTree | None, by: int) -> SpanTree | None:
    if tree is None or not by:
        return tree
    children = tuple([_shifted(each, by) for each in tree.children])
    return SpanTree(tree.start + by, tree.end + by, children)
