"""The way in: text in any syntax to a `Document`."""

from __future__ import annotations

from collections.abc import Iterable

from owltally_reasoner.budget import Budget
from owltally_reasoner.collector import making_lasting_objects
from owltally_reasoner.owl import Entity

from owltally_grammars.clues import Clue, TakesClues
from owltally_grammars.document import Annotation, Document, Syntax
from owltally_grammars.notation import Reader, TakesLabels, notation_of
from owltally_grammars.text import limits
from owltally_grammars.text.sniffing import detect


class Parser:
    """Parses successive versions of one file, reusing what an edit left alone.

    A document never changes once it is returned. A parser serves one thread at a time.
    """

    def __init__(self) -> None:
        self._last: tuple[Syntax, Reader] | None = None

    def parse(
        self,
        text: str,
        *,
        name: str = "",
        syntax: Syntax | None = None,
        known: Iterable[Entity] = (),
        annotations: Iterable[Annotation] = (),
        clues: frozenset[Clue] = frozenset(),
        budget: Budget | None = None,
    ) -> Document:
        """Raises `Undecided` when the budget ends. Every fault of the text is in `problems`.

        Without a `syntax`, the content tells it, and the file's `name` where that cannot.
        `known` are the entities that imports declare, and `annotations` those of the imports:
        Manchester text may quote their labels as names. `clues` are those of the whole closure.
        """
        syntax = syntax or detect(text, name)
        if len(text) > limits.MAX_CHARACTERS:
            return Document(text, syntax, problems=[limits.too_large(len(text))])
        # A reader that is interrupted is not put back: its cache may be half updated.
        last, self._last = self._last, None
        reader = last[1] if last and last[0] is syntax else notation_of(syntax).reader()
        if isinstance(reader, TakesLabels):
            reader.import_labels(annotations)
        if isinstance(reader, TakesClues):
            reader.take_clues(clues)
        with making_lasting_objects():
            document = reader.read(text, name=name, known=known, budget=budget)
        self._last = syntax, reader
        return document
