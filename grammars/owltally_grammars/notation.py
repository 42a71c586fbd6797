"""A syntax is one `Notation`: it reads, prints, edits, completes and lays out its own text.

Each lives in a folder of its own, and the rest of the program reaches it through `notation_of`.
The defaults here are those of a syntax that is only read.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from functools import cache
from importlib import import_module
from typing import ClassVar, Protocol, runtime_checkable

from owltally_reasoner.budget import Budget
from owltally_reasoner.owl import Axiom, Cardinality, Entity, Term

from owltally_grammars.contents import Contents
from owltally_grammars.document import (
    Annotation,
    Document,
    Effect,
    Mention,
    Span,
    Statement,
    Syntax,
    TextEdit,
)
from owltally_grammars.editing import Editor, Uneditable
from owltally_grammars.names import Names
from owltally_grammars.text.assistance import (
    Expectation,
    Highlight,
    Offer,
    Symbol,
    declarations_in,
    windows,
)
from owltally_grammars.text.prefixes import abbreviate
from owltally_grammars.text.renaming import respelt, typed_iri
from owltally_grammars.vocabulary import local_name

# Imported on first use, since a check needs one of them.
_NOTATIONS = {
    Syntax.MANCHESTER: "manchester.notation:Manchester",
    Syntax.DL: "dl.notation:DL",
    Syntax.FUNCTIONAL: "functional.notation:Functional",
    Syntax.TURTLE: "turtle.notation:Turtle",
    Syntax.RDF_XML: "rdfxml.notation:RdfXml",
    Syntax.OWL_XML: "owlxml.notation:OwlXml",
    Syntax.TRIG: "turtle.notation:Trig",
    Syntax.JSON_LD: "jsonld.notation:JsonLd",
    Syntax.OBO: "obo.notation:Obo",
}


class Inexpressible(ValueError):
    """The notation has no way to write this."""


def check_whole(document: Document) -> None:
    """Before it is converted."""
    for problem in document.problems:
        if problem.effect is not Effect.NONE:
            raise Inexpressible(f"a part of the file is not read: {problem.message}")


class Reader(Protocol):
    """Reads successive versions of one file. After it has raised, it is not used again."""

    def read(
        self, text: str, *, name: str, known: Iterable[Entity], budget: Budget | None
    ) -> Document: ...


@runtime_checkable
class TakesLabels(Protocol):
    """The reader of a notation in which a label can stand for a name."""

    def import_labels(self, annotations: Iterable[Annotation]) -> None: ...


class Notation:
    syntax: ClassVar[Syntax]
    title: ClassVar[str]  # for messages, as in "Names cannot be changed in RDF/XML"
    can_write: ClassVar[bool] = False
    can_edit: ClassVar[bool] = False
    can_rename: ClassVar[bool] = False
    needs_declarations: ClassVar[bool] = False  # other tools refuse a name that has none

    def reader(self) -> Reader:
        raise NotImplementedError

    # Printing

    @property
    def prose(self) -> Notation:
        """The notation in which sentences show terms, and in which users ask about them."""
        return notation_of(Syntax.MANCHESTER)

    def namer(self, names: Names) -> Callable[[str], str]:
        """Gives for an IRI the shortest name that reads back as it in the first document."""
        return lambda iri: abbreviate(iri, names.prefixes)

    def render(self, term: Term, names: Names | None = None, *, inside: Term | None = None) -> str:
        """The term on one line, with the brackets that it needs as a part of `inside`."""
        return self.prose.render(term, names, inside=inside)

    def bound(self, restriction: Cardinality) -> str:
        """Its keyword and number, as in "max 3"."""
        return self.prose.bound(restriction)

    def write(self, axioms: Iterable[Axiom], names: Names | None = None) -> str:
        """A whole file that declares its entities. Without `names`, prefixes are made up."""
        from owltally_grammars.writing import declaring

        return self.write_contents(declaring(axioms, self.syntax, names))

    def contents(self, document: Document) -> Contents:
        """Raises `Inexpressible` rather than leave out anything that the document says."""
        raise Inexpressible(f"{self.title} cannot be converted to another syntax")

    def write_contents(self, contents: Contents) -> str:
        """A whole file, the same each time. Raises `Inexpressible` rather than lose anything."""
        raise Inexpressible(f"{self.title} is read, but not written")

    def excerpt(self, document: Document, statement: Statement) -> str | None:
        """The statement as the file has it, or None if that would not help a reader."""
        return None

    def quotation(self, document: Document, statement: Statement) -> str | None:
        """The excerpt for a title, where the text around it is not seen."""
        return self.excerpt(document, statement)

    def own_bound(self, restriction: Cardinality) -> str | None:
        """As `bound`, in the file's own words, if sentences use those of another notation."""
        return None

    def is_whole(self, excerpt: str) -> bool:
        """Whether an excerpt says all of its axiom, or leaves the subject to what is around it."""
        return True

    def phrasings(
        self, text: str, prefixes: Mapping[str, str], iris: Mapping[str, Collection[str]]
    ) -> Iterator[str]:
        """The files that an axiom typed on one line may stand for. Raises `ValueError`.

        `iris` are those of the ontology, by local name. Only a `prose` notation is asked.
        """
        yield text

    def membership(self, expression: str) -> str:
        """An axiom for `phrasings` whose superclass is this class expression."""
        raise NotImplementedError

    # Editing

    def editor(self, document: Document, names: Names) -> Editor:
        raise Uneditable

    def layout(self, document: Document, indent: str, span: Span | None = None) -> list[TextEdit]:
        """Edits of white space alone, in the frames or axioms that touch `span`, or in all."""
        return []

    # Names

    def name_key(self, iri: str) -> str:
        """The same for all spellings of a name."""
        return iri

    def spelt_names(self, document: Document, span: Span) -> Iterator[tuple[str, Span]]:
        """Each name with its `name_key`, even in an axiom that is too broken to have mentions."""
        return iter(())

    def uses(self, document: Document, iri: str) -> Sequence[Mention]:
        """All the mentions of one name, in text order."""
        return [each for each in document.mentions if each.entity.iri == iri]

    def definitions(self, document: Document, mentions: Sequence[Mention]) -> list[Span]:
        """Where an entity is introduced, among all its mentions."""
        return [each.span for each in mentions if each.declares]

    def label_name(self, label: str) -> str | None:
        """The name that stands for whatever has this label, if the notation has such names."""
        return None

    def editable_name(self, entity: Entity) -> str:
        """What the user is given to edit in a rename."""
        return local_name(entity.iri)

    def new_iri(self, document: Document, entity: Entity, typed: str) -> str:
        """The IRI that the user means by a new name. Raises `Refusal`."""
        return typed_iri(typed, entity.iri, document.prefixes)

    def renaming(
        self, document: Document, entity: Entity, iri: str, places: Sequence[Span]
    ) -> list[TextEdit]:
        """Writes the new IRI at each of the entity's `places`, the way that the old one was."""
        text, prefixes = document.text, document.prefixes
        return [TextEdit(at, respelt(text[at.start : at.end], iri, prefixes)) for at in places]

    # Help in the editor

    def expected_at(
        self, document: Document, offset: int, known: Collection[Entity] = ()
    ) -> Expectation:
        """What can be written here. `known` are the entities that imports declare."""
        return Expectation(Span(offset, offset))

    def keyword_offers(
        self, document: Document, word: Span, keywords: Iterable[str]
    ) -> list[Offer]:
        """Those of an expectation's keywords that go with what is typed of the `word`."""
        typed = document.text[word.start : word.end].lower()
        return [Offer(each, each, each) for each in keywords if each.lower().startswith(typed)]

    def highlights(self, document: Document, span: Span) -> Iterator[Highlight]:
        """In text order, at least those that overlap `span`. Names are the document's mentions."""
        return iter(())

    def symbols(self, document: Document) -> Iterator[Symbol]:
        """The outline."""
        for window in windows(document, Span(0, len(document.text))):
            yield from declarations_in(document, window)

    def fold(self, document: Document, frame: Span) -> Span:
        """The part of a frame that folds away."""
        return frame


def notation_of(source: Document | Syntax) -> Notation:
    return _load(source if isinstance(source, Syntax) else source.syntax)


def to_functional(term: Term) -> str:
    """Functional syntax with full IRIs, which any OWL tool reads."""
    return notation_of(Syntax.FUNCTIONAL).render(term, Names().in_full())


@cache
def _load(syntax: Syntax) -> Notation:
    module, name = _NOTATIONS[syntax].split(":")
    notation: Notation = getattr(import_module(f"owltally_grammars.{module}"), name)()
    return notation
