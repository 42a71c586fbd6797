"""The way in: text in any syntax to a `Document`."""

from __future__ import annotations

from collections.abc import Iterable
from importlib import import_module
from typing import Protocol

from owltally_reasoner.budget import Budget
from owltally_reasoner.owl import Entity

from owltally_grammars.document import Annotation, Document, Syntax
from owltally_grammars.text import limits
from owltally_grammars.text.memory import collector_paused
from owltally_grammars.text.sniffing import detect

# Imported on first use, since a check needs one of them.
_READERS = {
    Syntax.MANCHESTER: ("manchester", "ManchesterReader"),
    Syntax.DL: ("dl", "DLReader"),
    Syntax.FUNCTIONAL: ("functional", "FunctionalReader"),
    Syntax.TURTLE: ("rdf", "TurtleReader"),
    Syntax.RDF_XML: ("rdf", "RdfXmlReader"),
    Syntax.OWL_XML: ("owlxml", "OwlXmlReader"),
    Syntax.OBO: ("obo", "OboReader"),
}


class _Reader(Protocol):
    def read(
        self, text: str, *, name: str, known: Iterable[Entity], budget: Budget | None
    ) -> Document: ...


class Parser:
    """Parses successive versions of one file, reusing what an edit left alone.

    A document never changes once it is returned. A parser serves one thread at a time.
    """

    def __init__(self) -> None:
        self._last: tuple[Syntax, _Reader] | None = None

    def parse(
        self,
        text: str,
        *,
        name: str = "",
        syntax: Syntax | None = None,
        known: Iterable[Entity] = (),
        annotations: Iterable[Annotation] = (),
        budget: Budget | None = None,
    ) -> Document:
        """Raises `Undecided` when the budget ends. Every fault of the text is in `problems`.

        Without a `syntax`, the content tells it, and the file's `name` where that cannot.
        `known` are the entities that imports declare, and `annotations` those of the imports:
        Manchester text may quote their labels as names.
        """
        syntax = syntax or detect(text, name)
        if len(text) > limits.MAX_CHARACTERS:
            return Document(text, syntax, problems=[limits.too_large(len(text))])
        # A reader that is interrupted is not put back: its cache may be half updated.
        last, self._last = self._last, None
        reader = last[1] if last and last[0] is syntax else _new_reader(syntax)
        if hasattr(reader, "import_labels"):
            reader.import_labels(annotations)
        with collector_paused():
            document = reader.read(text, name=name, known=known, budget=budget)
        self._last = syntax, reader
        return document


def _new_reader(syntax: Syntax) -> _Reader:
    package, name = _READERS[syntax]
    reader: _Reader = getattr(import_module(f"owltally_grammars.{package}.reader"), name)()
    return reader
