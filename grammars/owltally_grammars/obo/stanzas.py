"""Reads one stanza: its subject, its axioms and its mistakes. Offsets count from its start."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from sys import intern
from typing import Any, NamedTuple

from owltally_reasoner import owl

from owltally_grammars.document import Annotation, Effect, Mention, Problem, Span, SpanTree
from owltally_grammars.obo import clauses, tags
from owltally_grammars.obo.clauses import Clause
from owltally_grammars.obo.identifiers import Identifiers, Relation
from owltally_grammars.obo.meanings import Meaning, Translator
from owltally_grammars.text.hints import line_end, quoted
from owltally_grammars.text.pieces import Misread, moved, replacement
from owltally_grammars.text.spelling import nearest
from owltally_grammars.vocabulary import DEPRECATED, REPLACED_BY, TRUE

_HEAD = re.compile(r"\[[^\]\r\n]*+\]?")
_LINE = re.compile(rf"\n(?!(?:{'|'.join(tags.ANNOTATING)}):)[^\S\n]*+([^\s!][^\n]*+)")
_XREF = re.compile(r'[\r\n]\s*+xref\s*+:[^\S\r\n]*+([^\s"!{]++)')
# The ids in annotations, which a rename has to find.
_REFERENCE = re.compile(
    r'[\r\n](?:consider: *+([^\s"!{]++)|property_value: *+([^\s"!{]++)(?: ++(\w++:\d++)(?!\S))?)'
)
_KINDS: dict[str, type[owl.Entity]] = {
    tags.TERM: owl.Class,
    tags.TYPEDEF: owl.ObjectProperty,
    tags.INSTANCE: owl.Individual,
}
_ABOUT_THE_ID = ("id", "alt_id", "replaced_by", "is_obsolete")
DEFINING: dict[str, type[owl.And | owl.Or]] = {"intersection_of": owl.And, "union_of": owl.Or}
_NOTHING = Meaning()


class Line(NamedTuple):
    """Offsets count from the start of the line."""

    clause: Clause | None = None
    meaning: Meaning = _NOTHING
    problem: Problem | None = None


class Operand(NamedTuple):
    """An `intersection_of` or `union_of` line. All those of a term make one axiom."""

    tag: str
    offset: int
    meaning: Meaning


class Stanza(NamedTuple):
    subject: owl.Entity | None = None
    axioms: Sequence[tuple[owl.Axiom, int, SpanTree]] = ()
    operands: Sequence[Operand] = ()
    problems: Sequence[Problem] = ()
    merged: Sequence[owl.Entity] = ()  # by `alt_id`
    retirement: Sequence[Annotation] = ()
    idspace: str = ""  # of its id

    @property
    def is_broken(self) -> bool:
        return any(each.effect is Effect.INVALID for each in self.problems)


def kind_of(written: str) -> str:
    head = _HEAD.match(written)
    return head[0].rstrip() if head else tags.HEADER


def lines_of(written: str) -> Iterator[re.Match[str]]:
    """After the first line, all but those that are empty, a comment, or plainly an annotation."""
    return _LINE.finditer(written.replace("\r", "\n"))


def read_clause(kind: str, line: str) -> Clause | None:
    """None for a line that only annotates. Raises `Misread`."""
    tag = clauses.TAG.match(line)
    if tag is None:
        raise _no_tag(kind, line)
    name = tag[1]
    if name in tags.PARSED[kind]:
        return clauses.parse(kind, tag)
    if name in tags.ANNOTATING:
        return None
    homes = [each for each in tags.STANZAS if name in tags.PARSED[each]]
    if homes:
        place = "the header" if kind == tags.HEADER else f"a {kind} stanza"
        message = f"'{name}:' belongs in a {' or '.join(homes)} stanza, not in {place}."
        raise Misread(message, 0, tag.end())
    known = (*tags.PARSED[kind], *tags.ANNOTATING)
    if kind == tags.HEADER:
        known += ("import", "owl-axioms")
    meant = nearest(name, known)
    if meant is not None and meant not in tags.ANNOTATING:
        raise clauses.misspelt("tag", name, meant, 0, len(name))
    return None  # OBO lets a file have tags of its own


def _no_tag(kind: str, line: str) -> Misread:
    word = line.split()[0]
    message = "A line of OBO is a tag, a colon and a value; a comment starts with '!'."
    if word in tags.PARSED[kind] or word in tags.ANNOTATING:
        return Misread(message, 0, len(word), replacement("Add ':'", len(word), len(word), ":"))
    if line[0] == "#":
        return Misread(message, 0, 1, replacement("Change to '!'", 0, 1, "!"))
    return Misread(message, 0, len(line.rstrip()))


def relation_in(written: str) -> tuple[str, Relation] | None:
    """The id of a `[Typedef]`, with what others need to know of it."""
    values: dict[str, str] = {}
    for match in lines_of(written):
        try:
            if clause := read_clause(tags.TYPEDEF, match[1]):
                values.setdefault(clause.tag, clause.values[0].text)
        except Misread:
            continue  # reported when the stanza is read
    if "id" not in values:
        return None
    flags = (values.get(tag) == "true" for tag in ("is_metadata_tag", "is_class_level"))
    return values["id"], Relation(tuple(_XREF.findall(written)), *flags)


class StanzaReader:
    """Parses a line once, however many stanzas have it: terms share their parents."""

    def __init__(self, identifiers: Identifiers) -> None:
        self.translator = Translator(identifiers)
        self._lines: dict[str, dict[str, Line]] = {kind: {} for kind in tags.STANZAS}

    def read(self, written: str) -> Stanza:
        kind = kind_of(written)
        if kind not in _KINDS:
            return Stanza(problems=(_unknown_stanza(kind),))
        known = self._lines[kind]
        problems: list[Problem] = []
        about_id: list[Clause] = []
        said: list[Operand] = []
        id = None
        for match in lines_of(written):
            clause, meaning, problem = known.get(match[1]) or self._line(kind, match[1])
            if problem is not None:
                problems.append(moved(problem, match.start(1)))
            if clause is None:
                continue
            if meaning is not _NOTHING:
                said.append(Operand(clause.tag, match.start(1), meaning))
            elif clause.tag != "id":
                about_id.append(clause)
            elif id is None:
                id = clause.values[0].text
            else:
                problems.append(_second_id(kind, written, match.start(1), clause))
                break
        if id is None:
            message = f"This {kind} has no 'id:' line, so it is left out."
            return Stanza(problems=problems or (Misread(message, 0, len(kind)).problem,))
        subject = self.translator.entity(self._kind_of(kind, id), id)
        if type(subject) is owl.AnnotationProperty:
            said = []
        axioms = [
            (make(subject, value), offset, tree) for _, offset, (make, value, tree) in said if make
        ]
        operands = [each for each in said if each.tag in DEFINING and kind == tags.TERM]
        merged, retirement = self._retirement(subject, about_id) if about_id else ((), ())
        idspace = intern(id.partition(":")[0]) if ":" in id else ""
        return Stanza(
            subject, tuple(axioms), tuple(operands), tuple(problems), merged, retirement, idspace
        )

    def mentions(self, written: str, subject: owl.Entity) -> list[Mention]:
        kind, translator = kind_of(written), self.translator
        found = []
        for match in lines_of(written):
            mentioned = translator.mentioned = []
            clause, offset = self._line(kind, match[1]).clause, match.start(1)
            if clause is not None and clause.tag in ("id", "alt_id", "replaced_by"):
                [id] = clause.values
                mentioned.append(
                    (translator.entity(type(subject), id.text), Span(id.start, id.end))
                )
            declares = clause is not None and clause.tag in ("id", "alt_id")
            found += [
                Mention(entity, Span(offset + start, offset + end), declares)
                for entity, (start, end) in mentioned
            ]
        for match in _REFERENCE.finditer(written):
            kinds = type(subject), owl.AnnotationProperty, owl.Class
            found += [
                Mention(translator.entity(named, id), Span(*match.span(group)), False)
                for group, (named, id) in enumerate(zip(kinds, match.groups(), strict=True), 1)
                if id
            ]
        return sorted(found, key=lambda mention: mention.span)

    def _kind_of(self, kind: str, id: str) -> type[owl.Entity]:
        if kind == tags.TYPEDEF and self.translator.identifiers.relations[id].is_metadata_tag:
            return owl.AnnotationProperty
        return _KINDS[kind]

    def _line(self, kind: str, written: str) -> Line:
        try:
            clause = read_clause(kind, written)
            if clause is None or clause.tag in _ABOUT_THE_ID:
                return Line(clause)
            line = Line(clause, self.translator.meaning(kind, clause))
        except Misread as misread:
            return Line(problem=misread.problem)
        if kind == tags.TYPEDEF and clause.tag in DEFINING:
            message = f"OWL has no '{clause.tag}' for relations, so this line is left out."
            line = Line(problem=Problem("nonstandard", message, Span(0, clause.end), Effect.NONE))
        self._lines[kind][written] = line
        return line

    def _retirement(
        self, subject: owl.Entity, about_id: list[Clause]
    ) -> tuple[tuple[Any, ...], tuple[Annotation, ...]]:
        """An `alt_id` is a deprecated entity that this one replaces."""
        merged, notes = [], []
        for clause in about_id:
            value = clause.values[0].text
            if clause.tag == "alt_id":
                merged.append(self.translator.entity(type(subject), value))
            elif clause.tag == "replaced_by":
                successor = self.translator.entity(type(subject), value)
                notes.append(Annotation(subject.iri, REPLACED_BY, successor.iri))
            elif clause.tag == "is_obsolete" and value == "true":
                notes.append(Annotation(subject.iri, DEPRECATED, TRUE))
        return tuple(merged), tuple(notes)


def _unknown_stanza(head: str) -> Problem:
    if meant := nearest(head, tags.STANZAS):
        return clauses.misspelt("stanza", head, meant, 0, len(head)).problem
    message = f"{quoted(head)} is not a stanza of OBO, which has {', '.join(tags.STANZAS)}."
    return Misread(message, 0, len(head)).problem


def _second_id(kind: str, written: str, start: int, clause: Clause) -> Problem:
    message = f"A stanza has one 'id:', so the rest is left out. Is {kind} missing above this line?"
    fix = replacement(f"Add {kind}", start, start, kind + line_end(written))
    return Misread(message, start, start + clause.end, fix).problem
