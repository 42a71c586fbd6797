"""What all the syntaxes of RDF have in common as notations."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from owltally_reasoner.owl import Axiom

from owltally_grammars.contents import Contents, Declaration, Item
from owltally_grammars.document import Document
from owltally_grammars.names import Names
from owltally_grammars.notation import Notation
from owltally_grammars.text.assistance import Symbol, all_frames


class RdfNotation(Notation):
    """One that can be written gives `write_contents`, from `describing.descriptions_of`."""

    def contents(self, document: Document) -> Contents:
        from owltally_grammars.rdf.contents import contents_of

        return contents_of(document)

    def write(self, axioms: Iterable[Axiom], names: Names | None = None) -> str:
        from owltally_grammars.writing import entities_to_declare, made_up_names

        axioms = list(axioms)
        entities = entities_to_declare(axioms)
        items = [*(Item(Declaration(each)) for each in entities), *map(Item, axioms)]
        prefixes = (names or made_up_names(entities, self.syntax)).prefixes
        return self.write_contents(Contents(items, prefixes=prefixes))

    def symbols(self, document: Document) -> Iterator[Symbol]:
        for frame in all_frames(document):
            if frame.subject is not None:
                yield Symbol(frame.subject.entity, frame.span, frame.subject.span)
