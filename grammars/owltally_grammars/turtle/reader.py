"""Reads Turtle a statement at a time, and after an edit only the statements around it."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import pairwise
from typing import Any

from owltally_reasoner.budget import Budget
from owltally_reasoner.owl import OWL

from owltally_grammars.document import Document, Problem, Span, Suggestion, Syntax, TextEdit
from owltally_grammars.rdf import vocabulary as v
from owltally_grammars.rdf.reader import RdfReader
from owltally_grammars.rdf.reading import Reading
from owltally_grammars.rdf.triples import Block, Detail, Source, Term
from owltally_grammars.text.hints import line_end, undeclared_prefix
from owltally_grammars.text.pieces import moved
from owltally_grammars.text.splicing import recut
from owltally_grammars.turtle import directives
from owltally_grammars.turtle.scope import Scope
from owltally_grammars.turtle.shapes import Shape, shape_of
from owltally_grammars.turtle.skimming import Skimmer, spellings_of
from owltally_grammars.turtle.statements import Parsed
from owltally_grammars.turtle.tokens import TOKENS, cut
from owltally_grammars.vocabulary import STANDARD_PREFIXES

# In a shorter text, compiling the patterns takes longer than skimming saves.
SKIM_FROM = 500_000  # characters
_MOST_PREFIX_MISTAKES = 10  # reported for each prefix
_ANNOTATION_PROPERTY = OWL + "AnnotationProperty"


class TurtleBlock(Block):
    """`scope` is what it was read under, and `after` what holds after it."""

    __slots__ = ("after", "is_directive", "is_skimmed", "problems", "scope", "unbound")

    def __init__(self, terms: tuple[Term, ...], scope: Scope, is_directive: bool = False) -> None:
        self.terms = terms
        self.scope = self.after = scope
        self.is_directive = is_directive
        self.is_skimmed = False
        self.problems: Sequence[Problem] = ()
        self.unbound: Sequence[tuple[str, Span]] = ()


class TurtleSource:
    def __init__(self, text: str, starts: list[int], scope: Scope) -> None:
        self.text = text
        self.starts = starts
        self.blocks: list[TurtleBlock] = []
        self.scope = scope  # at the end of the text
        self.skimmed: frozenset[str] = frozenset()
        self._skimmers: dict[tuple[int, frozenset[str]], tuple[re.Pattern[str], Skimmer]] = {}

    @property
    def prefixes(self) -> dict[str, str]:
        return dict(self.scope.prefixes)

    def extent(self, index: int) -> Span:
        """Of a block, with the space and the comments after it."""
        starts = self.starts
        return Span(starts[index], starts[index + 1] if index + 1 < len(starts) else len(self.text))

    def scope_at(self, offset: int) -> Scope:
        index = bisect_right(self.starts, offset) - 1
        return self.blocks[index].after if index >= 0 else self.scope

    def parsed(self, index: int) -> Parsed:
        return Parsed(self.text[slice(*self.extent(index))], self.blocks[index].scope)

    def detail(self, index: int) -> Detail:
        return (
            Detail((), (), ()) if self.blocks[index].is_directive else self.parsed(index).detail()
        )

    def unskimmed(self, index: int, wanted: frozenset[str]) -> Sequence[Term]:
        block = self.blocks[index]
        if not block.terms or not block.is_skimmed:
            return block.terms
        key, extent = (id(block.scope), wanted), self.extent(index)
        if key not in self._skimmers:
            spelt = re.compile(spellings_of(wanted, block.scope))
            self._skimmers[key] = spelt, Skimmer(self.skimmed - wanted, block.scope)
        spelt, skimmer = self._skimmers[key]
        if not spelt.search(self.text, *extent):
            return block.terms
        return _quickly(skimmer.tokens, self.text, extent, block.scope) or ()

    @cached_property
    def problems(self) -> list[Problem]:
        found: list[Problem] = []
        template = "@prefix {}: <{}> ." + line_end(self.text)
        counts = Counter[str]()
        for start, block in zip(self.starts, self.blocks, strict=True):
            if block.problems:
                found += [moved(problem, start) for problem in block.problems]
            for prefix, (left, right) in block.unbound:
                assumed = STANDARD_PREFIXES.get(prefix)
                counts[prefix] += 1
                if counts[prefix] <= (1 if assumed else _MOST_PREFIX_MISTAKES):
                    span, declared = Span(start + left, start + right), block.scope.prefixes
                    found.append(undeclared_prefix(prefix, span, declared, template, assumed))
        return found


class TurtleReader(RdfReader):
    syntax = Syntax.TURTLE

    def __init__(self) -> None:
        super().__init__()
        self._setting: object = None
        self._first = Scope("", {}, False)
        self._old = TurtleSource("", [], self._first)
        self._skimmer: tuple[Scope, Skimmer] | None = None

    def source(self, text: str, base: str, kept: frozenset[str], budget: Budget) -> Source:
        cr_ends_lines = "\n" not in text
        if self._setting != (base, kept, cr_ends_lines):
            self._setting, self._first = (base, kept, cr_ends_lines), Scope(base, {}, cr_ends_lines)
            self._old = TurtleSource("", [], self._first)
        old = self._old
        first, found, resume, starts = recut(
            old.text, old.starts, text, lambda start: _watched(cut(text, start), budget)
        )
        source = TurtleSource(text, starts, self._first)
        # Until it is read, a block is only whether it is a directive.
        blocks: list[Any] = [*old.blocks[:first], *found, *old.blocks[resume:]]
        unread = self._follow_directives(source, blocks)
        source.blocks, source.skimmed = blocks, old.skimmed
        if len(unread) > len(old.blocks) // 2 and len(text) >= SKIM_FROM and not old.skimmed:
            source.skimmed = _annotation_properties(source, dict(unread)) - kept
        skimmer = self._skimmer_for(source)
        for index, scope in unread:
            budget.check(0)
            usable = skimmer if scope is source.scope else None
            blocks[index] = _read(text, source.extent(index), scope, usable, budget)
        if len(unread) > 100:
            source.scope.clear()
        self._old = source
        return source

    def _follow_directives(
        self, source: TurtleSource, blocks: list[Any]
    ) -> list[tuple[int, Scope]]:
        """Reads the directives, and gives the other blocks to be read, with their scopes."""
        scope, unread = self._first, []
        for index, block in enumerate(blocks):
            if type(block) is not bool and block.scope is scope:
                scope = block.after
            elif block if type(block) is bool else block.is_directive:
                blocks[index] = block = TurtleBlock((), scope, True)
                written = source.text[slice(*source.extent(index))]
                block.after, block.problems = directives.apply(written, scope)
                scope = block.after
            else:
                unread.append((index, scope))
        source.scope = scope
        return unread

    def _skimmer_for(self, source: TurtleSource) -> Skimmer | None:
        if not source.skimmed:
            self._skimmer = None
        elif self._skimmer is None or self._skimmer[0] is not source.scope:
            self._skimmer = source.scope, Skimmer(source.skimmed, source.scope)
        return self._skimmer[1] if self._skimmer else None

    def listing(self, text: str, values: Sequence[Span]) -> Suggestion | None:
        gaps = [text[one.end : other.start] for one, other in pairwise(values)]
        if any(gap.strip() != "," for gap in gaps):
            return None
        members = [text[start:end] for start, end in values]
        listed = f"( {' '.join(members)} )"
        title = f"Write {listed}" if len(listed) < 60 and "\n" not in listed else "Write a list"
        return Suggestion(title, (TextEdit(Span(values[0].start, values[-1].end), listed),))


def source_of(document: Document) -> TurtleSource:
    """An empty one if the text was refused unread."""
    reading = document.context
    if isinstance(reading, Reading) and isinstance(reading.source, TurtleSource):
        return reading.source
    return TurtleSource("", [], Scope("", {}, False))


def _watched(found: Iterator[tuple[int, bool]], budget: Budget) -> Iterator[tuple[int, bool]]:
    for count, each in enumerate(found):
        if not count & 1023:
            budget.check(0)
        yield each


def _quickly(
    tokens: re.Pattern[str], text: str, extent: Span, scope: Scope, budget: Budget | None = None
) -> tuple[Term, ...] | None:
    """The terms of a block that has no mistake."""
    kinds, terms = zip(*map(scope.__getitem__, tokens.findall(text, *extent)), strict=True)
    shape = shape_of(kinds, budget)
    return shape.terms(terms) if type(shape) is Shape and not shape.has_directive else None


def _read(
    text: str, extent: Span, scope: Scope, skimmer: Skimmer | None, budget: Budget | None
) -> TurtleBlock:
    if skimmer and skimmer.reification.fullmatch(text, *extent):
        return TurtleBlock((), scope)
    terms = _quickly(skimmer.tokens if skimmer else TOKENS, text, extent, scope, budget)
    if terms is not None:
        block = TurtleBlock(terms, scope)
        block.is_skimmed = skimmer is not None
        return block
    parsed = Parsed(text[slice(*extent)], scope, budget)
    block = TurtleBlock(tuple(parsed.terms), scope)
    block.problems, block.unbound = parsed.problems, parsed.unbound
    return block


def _annotation_properties(source: TurtleSource, scopes: dict[int, Scope]) -> frozenset[str]:
    """The built-in ones, and those that these blocks declare."""
    found = set(v.ANNOTATION_PROPERTIES)
    places = (match.start() for match in re.finditer("AnnotationProperty", source.text))
    for index in {bisect_right(source.starts, place) - 1 for place in places} & scopes.keys():
        terms: Any = _read(source.text, source.extent(index), scopes[index], None, None).terms
        triples = zip(terms[::3], terms[1::3], terms[2::3], strict=True)
        declared = {each[0] for each in triples if each[1:] == (v.TYPE, _ANNOTATION_PROPERTY)}
        found.update(each for each in declared if not each.startswith((*v.RESERVED, "_:")))
    return frozenset(each for each in found if not each.startswith(OWL))
