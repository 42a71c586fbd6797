"""Edits of Manchester syntax, in which most axioms are items in the lists of a frame."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import pairwise

from owltally_reasoner import owl
from owltally_reasoner.owl import Axiom, Entity, Path, Term

from owltally_grammars.document import Document, Span, Statement, TextEdit
from owltally_grammars.editing import Uneditable
from owltally_grammars.inline_editing import InfixEditor
from owltally_grammars.manchester.keywords import AXIOM_FRAMES, ITEM_SECTIONS
from owltally_grammars.manchester.printing import KEYWORDS, ManchesterPrinter
from owltally_grammars.manchester.scanner import COMMENT, NAME, tokens_in
from owltally_grammars.manchester.sections import grammar
from owltally_grammars.text.layout import insertion
from owltally_grammars.text.nodes import Node
from owltally_grammars.text.parsing import Mismatch

_BLANK_TO_LINE_END = re.compile(r"[^\S\r\n]*(\r\n?|\n|\Z)?")


class ManchesterEditor(InfixEditor):
    def comments(self, span: Span) -> list[Span]:
        tokens = tokens_in(self.document.text, span)
        return [Span(token.start, token.end) for token in tokens if token.kind == COMMENT]

    def written(self, term: Term, statement: Statement, inside: Term | None = None) -> str:
        return self._printer.term(term, inside)

    @cached_property
    def _printer(self) -> ManchesterPrinter:
        return ManchesterPrinter(self.names)

    def connective(self, term: owl.And | owl.Or, statement: Statement) -> str:
        return KEYWORDS[type(term)]

    def deletions(self, statement: Statement) -> list[TextEdit]:
        edits = removal(self.document, statement)
        if edits is None:
            raise Uneditable
        return edits

    def tidied(self, deletions: Sequence[TextEdit]) -> Iterator[TextEdit]:
        """When the last two items of a list go, each has left the comma before them."""
        for edit in deletions:
            yield edit
            start, end = edit.span
            frames = self.document.frames_in(Span(start, start))
            for _, section in [each for frame in frames for each in frame.sections]:
                if section.start < start < section.end <= end:
                    before = self.layout.code(Span(section.start, start)).rstrip()
                    if before.endswith(","):
                        after = section.start + len(before)
                        is_blank = not self.layout.text[after:start].strip(" \t")
                        yield TextEdit(Span(after - 1, start if is_blank else after), "")

    def add(self, axioms: Sequence[Axiom], declared: Sequence[Entity]) -> Iterator[TextEdit]:
        written = [self._printer.frame(axiom) for axiom in axioms]
        yield from (self._ahead_of_individuals(each) for each in written if "\n" not in each)
        frames = [each for each in written if "\n" in each]
        heads = [frame.partition("\n")[0] for frame in frames]
        frames += [head for head in map(self._printer.head, declared) if head not in heads]
        if frames:
            yield self.layout.appended("\n" + "\n\n".join(frames))

    def _ahead_of_individuals(self, frame: str) -> TextEdit:
        """After an `Individual:` frame, Protégé would count that individual in with the list."""
        layout, frames = self.layout, self.document.frames
        first = next((n for n, each in enumerate(frames) if each.keyword == "Individual:"), None)
        if first is None:
            return layout.appended("\n" + frame)
        start = frames[first].span.start
        if first and (end := layout.line_end(frames[first - 1].span.end)) < start:
            return insertion(end, 2 * layout.newline + frame)
        return insertion(start, frame + 2 * layout.newline)

    def replace(self, statement: Statement, path: Path, term: Term) -> Iterator[TextEdit]:
        if path or not isinstance(term, Axiom):
            yield from super().replace(statement, path, term)
            return
        old, new = self._printer.entry(statement.axiom), self._printer.entry(term)
        start = statement.span.start
        if statement.span_at((0,)) is not None and old.subject and old[:2] == new[:2]:
            frame = self.document.frames_in(Span(start, start))[-1]
            section = next((s.keyword for s in frame.sections if s.span.end > start), None)
            if section == f"{old.keyword}:":
                yield self.overwritten(statement.span, new.item)
                return
        yield from self._moved(statement, term)

    def _moved(self, statement: Statement, axiom: Axiom) -> Iterator[TextEdit]:
        """To the end of its subject's frame, or to a new one. Annotations would be lost."""
        deletions = self.deletions(statement)
        if any(self.find("(?i)annotations:", each.span) for each in deletions):
            raise Uneditable
        yield from deletions
        subject, keyword, item = self._printer.entry(axiom)
        for frame in self.document.frames:
            if frame.subject is not None and frame.subject.entity == subject:
                layout = self.layout
                end, start = layout.line_end(frame.span.end), frame.span.start
                if not layout.code(Span(frame.span.end, end)).strip():
                    own = [at.start for _, at in frame.sections if layout.starts_line(at.start)]
                    indent = layout.indent(own[0]) if own else layout.indent(start) + "    "
                    line = f"{indent}{keyword}: {item}"
                    if any(each.span.start <= end < each.span.end for each in deletions):
                        yield insertion(deletions[-1].span.end, line + layout.newline)
                    else:
                        yield insertion(end, layout.newline + line)
                    return
        yield from self.add([axiom], ())

    def recount(self, statement: Statement, path: Path, count: int) -> Iterator[TextEdit]:
        yield self.swapped(r"\d+", self._after_property(statement, path), str(count))

    def reword(self, statement: Statement, path: Path, term: Term) -> Iterator[TextEdit]:
        if isinstance(term, owl.And | owl.Or):
            yield from self.rejoined(statement, path, term, "(?i)and|that|or")
        else:
            place = self._after_property(statement, path)
            yield self.swapped(r"\w+", place, KEYWORDS[type(term)])

    def _after_property(self, statement: Statement, path: Path) -> Span:
        return Span(self.span(statement, (*path, 0)).end, self.span(statement, path).end)


def removal(document: Document, statement: Statement) -> list[TextEdit] | None:
    """Removes a statement with its annotations, its comma, and its keyword if no item is left.

    Comments stay. None if there is no safe way, as when the section has a syntax error.
    """
    text, target = document.text, statement.span
    frame = document.frames_in(Span(target.start, target.start))[-1]
    if frame.keyword in AXIOM_FRAMES:
        return _erase(text, target)
    section = next((span for _, span in frame.sections if span.end >= target.end), None)
    if section is None or section.start > target.start:
        return None
    tokens = [token for token in tokens_in(text, section) if token.kind != COMMENT]
    names = {mention.span.start for mention in document.mentions_in(section)}
    tokens = [replace(each, kind=NAME) if each.start in names else each for each in tokens]
    try:
        parts: Sequence[Node] = grammar().parse(tokens).children
    except Mismatch:
        return None
    ends = [part.end for part in parts if part.kind != "annotations"]
    if len(ends) == 1 or tokens[0].kind not in ITEM_SECTIONS:
        if frame.subject is None and len(frame.sections) == 1:
            return _erase(text, frame.span)  # `Class: r some A` alone would say nothing
        return _erase(text, section)
    # The comma after each item but the last, by the item's end.
    following = {token.end: after for token, after in pairwise(tokens)}
    position = ends.index(target.end)
    comma_before = following[ends[position - 1]] if position else tokens[0]
    start = following[comma_before.end].start
    if position < len(ends) - 1:
        return _erase(text, Span(start, following[target.end].end))
    if text[comma_before.end : start].strip(" \t") == "":
        return _erase(text, Span(comma_before.start, target.end))
    comma = TextEdit(Span(comma_before.start, comma_before.end), "")
    return [comma, *_erase(text, Span(start, target.end))]


def _erase(text: str, span: Span) -> list[TextEdit]:
    """Deletes the span bar its comments, and the lines that this leaves empty."""
    edits = []
    run: Span | None = None
    for token in tokens_in(text, span):
        if token.kind != COMMENT:
            run = Span(run.start if run else token.start, token.end)
        elif run:
            edits.append(_deletion(text, run))
            run = None
    return [*edits, _deletion(text, run)] if run else edits


def _deletion(text: str, span: Span) -> TextEdit:
    start = span.start
    while start and text[start - 1].isspace() and text[start - 1] not in "\r\n":
        start -= 1
    starts_line = start == 0 or text[start - 1] in "\r\n"
    after = _BLANK_TO_LINE_END.match(text, span.end)
    assert after is not None
    if after[1] is not None:
        return TextEdit(Span(start, after.end() if starts_line else after.start(1)), "")
    if start < span.start or starts_line:
        return TextEdit(Span(span.start, after.end()), "")
    # Something has to keep the neighbours apart.
    return TextEdit(span, "" if after.end() > span.end else " ")
