"""Reads what stands before the first stanza."""

from __future__ import annotations

import re
from dataclasses import dataclass, field, replace

from owltally_reasoner.budget import Budget
from owltally_reasoner.owl import Entity

from owltally_grammars.document import (
    Annotation,
    Import,
    Mention,
    Problem,
    Span,
    Statement,
    Suggestion,
)
from owltally_grammars.obo import clauses, tags
from owltally_grammars.obo.embedding import Embedded
from owltally_grammars.obo.identifiers import OBO
from owltally_grammars.obo.skimming import free_text
from owltally_grammars.obo.stanzas import lines_of, read_clause
from owltally_grammars.text.pieces import Misread, moved

_VERSION = re.compile(r"(?:\A|[\r\n])\s*+data-version\s*+:([^\r\n]*+)")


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
                _embed(header, Embedded(line[tag.end() :], offset + tag.end()), budget)
            elif tag and tag[1] == "import":
                if not (iri := free_text(line[tag.end() :])):
                    raise Misread("'import:' takes an IRI or the path of a file.", 0, tag.end())
                header.imports.append(Import(iri, Span(offset, offset + len(line.rstrip()))))
            elif clause := read_clause(tags.HEADER, line):
                first, *rest = (clauses.unescaped(each.text) for each in clause.values)
                if clause.tag == "idspace":
                    header.idspaces[first] = rest[0]
                elif clause.tag == "ontology":
                    header.ontology = header.ontology or first
                else:
                    header.view_relation = first
        except Misread as misread:
            header.problems.append(moved(misread.problem, offset))
    return header


def _embed(header: Header, embedded: Embedded, budget: Budget) -> None:
    inner = embedded.read(budget)
    header.statements += map(embedded.statement, inner.statements)
    header.mentions += [each._replace(span=embedded.span(each.span)) for each in inner.mentions]
    for problem in inner.problems:
        fixes = tuple(
            Suggestion(title, tuple(map(embedded.edit, edits)))
            for title, edits in problem.suggestions
        )
        header.problems.append(
            replace(problem, span=embedded.span(problem.span), suggestions=fixes)
        )
    header.declared += inner.declared
    header.annotations += inner.annotations
