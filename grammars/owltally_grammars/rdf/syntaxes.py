"""What all the syntaxes of RDF have in common as notations."""

from __future__ import annotations

from collections.abc import Iterator

from owltally_reasoner.owl import ANY_LITERAL, THING, Cardinality

from owltally_grammars.contents import Contents
from owltally_grammars.document import Document
from owltally_grammars.notation import Notation
from owltally_grammars.text.assistance import Symbol, all_frames


class RdfNotation(Notation):
    """One that can be written gives `write_contents`, from `describing.descriptions_of`."""

    def contents(self, document: Document) -> Contents:
        from owltally_grammars.rdf.contents import contents_of

        return contents_of(document)

    def own_bound(self, restriction: Cardinality) -> str:
        from owltally_grammars.rdf.describing import definer_of
        from owltally_grammars.rdf.vocabulary import short

        is_qualified = restriction.filler not in (THING, ANY_LITERAL)
        return f"{short(definer_of(restriction, is_qualified))} {restriction.count}"

    def symbols(self, document: Document) -> Iterator[Symbol]:
        for frame in all_frames(document):
            if frame.subject is not None:
                yield Symbol(frame.subject.entity, frame.span, frame.subject.span)
