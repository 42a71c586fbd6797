"""Reads what stands before the first stanza."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Callable
from dataclasses import dataclass, field, replace

from owltally_reasoner.budget import Budget
from owltally_reasoner.owl import Entity

from owltally_grammars.document import (
    Annotation,
    Import,
    Mention,
    Problem,
    Span,
    SpanTree,
    Statement,
    Syntax,
)
from owltally_grammars.obo import clauses, tags
from owltally_grammars.obo.identifiers import OBO
from owltally_grammars.obo.skimming import free_text
from owltally_grammars.obo.stanzas import lines_of, read_clause
from owltally_grammars.text.pieces import Misread, moved

_VERSION = re.compile(r"(?:\A|[\r\n])\s*+data-version\s*+:([^\r\n]*+)")
_ESCAPE = re.compile(r"\\.")


@dataclass(slots=True)
class Header:
    ontology: str | None = None
    version: str | None = None
    view_relation: str | None = None
    idspaces: dict[str, str] = field(default_factory=dict)
    imports: list[Import] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    # From `owl-axioms:`.
    statements: list[Statement] = field(default_factory=list)
    declared: list[Entity] = field(default_factory=list)
    mentions: list[Mention] = field(default_factory=list)
    annotations: list[Annotation] = field(default_factory=list)

    @property
    def iri(self) -> str | None:
        name = self.ontology
        return name if name is None or ":" in name else f"{OBO}{name}.owl"

    @property
    def version_iri(self) -> str | None:
        name = self.ontology
        return f"{OBO}{name}/{self.version}/{name}.owl" if name and self.version else None


def read_header(written: str, budget: Budget) -> Header:
    header = Header()
    if version := _VERSION.search(written):
        header.version = free_text(version[1])
    for match in lines_of("\n" + written.replace("\ufeff", " ")):
        budget.check()
        line, offset = match[1], match.start(1) - 1
        tag = clauses.TAG.match(line)
        try:
            if tag and tag[1] == "owl-axioms":
                _embed(header, line[tag.end() :], offset + tag.end(), budget)
            elif tag and tag[1] == "import":
                if not (iri := free_text(line[tag.end() :])):
                    raise Misread("'import:' takes an IRI or the path of a file.", 0, tag.end())
                header.imports.append(Import(iri, Span(offset, offset + len(line.rstrip()))))
            elif clause := read_clause(tags.HEADER, line):
                first, *rest = (clauses.unescaped(each[3]) for each in clause.values)
                if clause.tag == "idspace":
                    header.idspaces[first] = rest[0]
                elif clause.tag == "ontology":
                    header.ontology = header.ontology or first
                else:
                    header.view_relation = first
        except Misread as misread:
            header.problems.append(moved(misread.problem, offset))
    return header


def _embed(header: Header, escaped: str, offset: int, budget: Budget) -> None:
    """The value is a document in functional syntax, on one line."""
    from owltally_grammars.parser import Parser

    document = Parser().parse(clauses.unescaped(escaped), syntax=Syntax.FUNCTIONAL, budget=budget)
    shortened = [match.start() - i for i, match in enumerate(_ESCAPE.finditer(escaped))]

    def place(position: int) -> int:
        return offset + position + bisect_left(shortened, position)

    def span(inner: Span) -> Span:
        return Span(place(inner.start), place(inner.end))

    for axiom, start, tree in document.statements:
        header.statements.append(Statement(axiom, 0, _placed(tree, start, place)))
    header.mentions += [each._replace(span=span(each.span)) for each in document.mentions]
    header.problems += [
        replace(each, span=span(each.span), suggestions=()) for each in document.problems
    ]
    header.declared += document.declared
    header.annotations += document.annotations


def _placed(tree: SpanTree, offset: int, place: Callable[[int], int]) -> SpanTree:
    children = tuple(each and _placed(each, offset, place) for each in tree.children)
    return SpanTree(place(offset + tree.start), place(offset + tree.end), children)
