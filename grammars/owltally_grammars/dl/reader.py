"""Reads a document in DL notation, parsing only the lines that changed."""

from __future__ import annotations

from collections.abc import Iterable

from owltally_reasoner.budget import Budget
from owltally_reasoner.owl import Entity

from owltally_grammars.dl.building import Builder
from owltally_grammars.dl.kinds import Census, Kinds, Uses
from owltally_grammars.dl.lines import passages
from owltally_grammars.dl.parsing import parse_passage
from owltally_grammars.document import Document, Syntax
from owltally_grammars.text.splicing import IndexedPiece, Parts, windowed_document


class _Passage:
    """Its trees depend on its text alone; its piece also on the kinds of its names."""

    __slots__ = ("piece", "problems", "trees", "uses", "written")

    def __init__(self, written: str, budget: Budget) -> None:
        self.written = written
        self.trees, self.problems = parse_passage(written, budget)
        self.uses = Uses(self.trees)
        self.piece: IndexedPiece | None = None

    def build(self, kinds: Kinds, budget: Budget) -> IndexedPiece:
        piece = self.piece = IndexedPiece(problems=list(self.problems))
        builder = Builder(piece, kinds)
        for tree in self.trees:
            budget.check()
            builder.add(tree)
        piece.problems.sort(key=lambda problem: problem.span)
        piece.index(len(self.written))
        return piece


class DLReader:
    """If `read` raises, the reader is left half-way and must not be used again."""

    def __init__(self) -> None:
        self._passages = Parts[_Passage]()
        self._census = Census()
        self._kinds = self._census.kinds(())

    def read(
        self,
        text: str,
        *,
        name: str = "",
        known: Iterable[Entity] = (),
        budget: Budget | None = None,
    ) -> Document:
        """`name` and `known` are not needed here: the notation has no imports."""
        budget = budget or Budget()
        came, went = self._passages.update(
            text,
            lambda start: passages(text, start, budget),
            lambda written: _Passage(written, budget),
        )
        for passage in came:
            self._census.count(passage.uses, 1)
        for passage in went:
            self._census.count(passage.uses, -1)
        current = self._passages.parts
        kinds = self._census.kinds(passage.uses for passage in current)
        if changed := kinds.differences(self._kinds):
            for passage in current:
                if not passage.uses.spellings.keys().isdisjoint(changed):
                    passage.piece = None
        self._kinds = kinds
        pieces = [passage.piece or passage.build(kinds, budget) for passage in current]
        return windowed_document(text, Syntax.DL, self._passages.starts, pieces, has_iris=False)
