"""Editing in the notations that write an axiom in one stretch of text, with its parts inside."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

from owltally_reasoner import owl
from owltally_reasoner.owl import Path, Term

from owltally_grammars.document import Document, Span, Statement, TextEdit
from owltally_grammars.editing import Editor, Removal, Uneditable
from owltally_grammars.names import Names
from owltally_grammars.text.layout import Layout, insertion, merged

# What may stand around an axiom on its line, and means nothing without it.
_TRIMMINGS = re.compile(r"[\s$.,;&\\]*")
_OPEN = r"(?:\\(?:left|[bB]igg?l?)\s*)?\("
_CLOSE = r"(?:\\(?:right|[bB]igg?r?)\s*)?\)"


class InlineEditor(Editor):
    def __init__(self, document: Document, names: Names) -> None:
        super().__init__(document, names)
        self.layout = Layout(document.text, self.comments)

    def comments(self, span: Span) -> Iterable[Span]:
        """The span does not start inside a token."""
        raise NotImplementedError

    def written(self, term: Term, statement: Statement, inside: Term | None = None) -> str:
        raise NotImplementedError

    def remove(self, removals: Sequence[Removal]) -> Iterator[TextEdit]:
        erased: list[TextEdit] = []
        for statement, leaves_comment in removals:
            deletions = self.deletions(statement)
            if leaves_comment:
                yield from (self.layout.commented(deletion.span) for deletion in deletions)
            else:
                erased += deletions
        yield from self.tidied(merged(erased))

    def tidied(self, deletions: Sequence[TextEdit]) -> Iterable[TextEdit]:
        """With those of the punctuation that they leave over between them."""
        return deletions

    def deletions(self, statement: Statement) -> Sequence[TextEdit]:
        layout, (start, end) = self.layout, statement.span
        left, right = layout.line_start(start), layout.line_end(end)
        rest = layout.code(Span(end, right))
        if not _TRIMMINGS.fullmatch(layout.text[left:start] + rest):
            separator = re.match(r"\s*[,;]?", layout.text[end:right])
            return [layout.erased(Span(start, end + (separator.end() if separator else 0)))]
        if layout.comments(Span(left, right)):
            return [layout.erased(Span(left + len(layout.indent(start)), end + len(rest.rstrip())))]
        line_break = re.match(r"\r\n?|\n|", layout.text[right : right + 2])
        return [TextEdit(Span(left, right + (line_break.end() if line_break else 0)), "")]

    def span(self, statement: Statement, path: Path) -> Span:
        """The subject of a Manchester frame is not the statement's own to change."""
        span, whole = statement.span_at(path), statement.span
        if span is None or span.start < whole.start or span.end > whole.end:
            raise Uneditable
        return span

    def members(self, statement: Statement, path: Path) -> list[Span]:
        count = len(owl.parts(owl.part_at(statement.axiom, path)))
        return [self.span(statement, (*path, index)) for index in range(count)]

    def find(self, pattern: str, span: Span) -> list[Span]:
        found = re.finditer(pattern, self.layout.code(span))
        return [Span(span.start + each.start(), span.start + each.end()) for each in found]

    def swapped(self, pattern: str, span: Span, text: str) -> TextEdit:
        """Replaces the first match outside comments."""
        for found in self.find(pattern, span):
            return TextEdit(found, text)
        raise Uneditable

    def overwritten(self, span: Span, text: str) -> TextEdit:
        if self.layout.comments(span):
            raise Uneditable
        return TextEdit(span, text)

    def listed(self, spans: Sequence[Span], separator: str, members: Iterable[str]) -> TextEdit:
        """More members after the last, on lines of their own if that has one."""
        layout, last = self.layout, spans[-1]
        # A comment after the last name should stay on that name's line.
        is_alone = not layout.comments(Span(last.end, layout.line_end(last.end)))
        if len(spans) > 1 and layout.starts_line(last.start) and is_alone:
            separator += layout.newline + layout.indent(last.start)
        else:
            separator += " "
        return insertion(last.end, "".join(separator + member for member in members))

    def without(self, spans: Sequence[Span], index: int) -> TextEdit:
        """Erases a member of a list, with what separates it from a neighbour."""
        if len(spans) < 2:
            raise Uneditable
        if index + 1 < len(spans):
            return self.layout.erased(Span(spans[index].start, spans[index + 1].start))
        return self.layout.erased(Span(spans[index - 1].end, spans[index].end))


class InfixEditor(InlineEditor):
    """For a notation with connectives between their operands, and brackets for precedence."""

    def connective(self, term: owl.And | owl.Or, statement: Statement) -> str:
        raise NotImplementedError

    def replace(self, statement: Statement, path: Path, term: Term) -> Iterator[TextEdit]:
        span = self.span(statement, path)
        if not path:
            yield self.overwritten(span, self.written(term, statement))
            return
        parent: Term | None = owl.part_at(statement.axiom, path[:-1])
        is_joined = isinstance(parent, owl.And | owl.Or)
        if is_joined and not isinstance(term, owl.Entity):
            span = self._with_brackets(statement, path[:-1])[path[-1]]
            parent = None if type(term) is type(parent) else parent
        elif not is_joined and self._is_bracketed(statement, path):
            parent = None
        yield self.overwritten(span, self.written(term, statement, parent))

    def extend(self, statement: Statement, path: Path, more: Sequence[Term]) -> Iterator[TextEdit]:
        term, spans = owl.part_at(statement.axiom, path), self.members(statement, path)
        if isinstance(term, owl.And | owl.Or):
            end = self._with_brackets(statement, path)[-1].end
            yield insertion(end, self._tail(statement, term, more))
        elif isinstance(term, owl.OneOf | owl.Restricted) or self._has_commas(spans):
            yield self.listed(spans, ",", [self.written(each, statement) for each in more])
        else:
            raise Uneditable

    def widen(self, statement: Statement, path: Path, union: owl.Or) -> Iterator[TextEdit]:
        span, tail = self.span(statement, path), self._tail(statement, union, union.operands[1:])
        if len(path) > 1 and not self._is_bracketed(statement, path):
            yield insertion(span.start, "(")
            tail += ")"
        yield insertion(span.end, tail)

    def drop(self, statement: Statement, path: Path) -> Iterator[TextEdit]:
        yield self.without(self._with_brackets(statement, path[:-1]), path[-1])

    def rejoined(
        self, statement: Statement, path: Path, term: owl.And | owl.Or, connectives: str
    ) -> Iterator[TextEdit]:
        """Swaps each of the old `connectives`, where precedence needs no new brackets for that."""
        operands = self._with_brackets(statement, path)
        bare = zip(term.operands, operands, self.members(statement, path), strict=True)
        if any(isinstance(each, owl.And | owl.Or) and one == other for each, one, other in bare):
            raise Uneditable
        if len(path) > 1 and not self._is_bracketed(statement, path):
            raise Uneditable
        for before, after in pairwise(operands):
            gap = Span(before.end, after.start)
            yield self.swapped(connectives, gap, self.connective(term, statement))

    def _tail(self, statement: Statement, term: owl.And | owl.Or, more: Sequence[Term]) -> str:
        word = self.connective(term, statement)
        return "".join(f" {word} {self.written(each, statement, term)}" for each in more)

    def _has_commas(self, spans: Sequence[Span]) -> bool:
        return len(spans) > 1 and bool(self.find(",", Span(spans[-2].end, spans[-1].start)))

    def _is_bracketed(self, statement: Statement, path: Path) -> bool:
        """Whether a closing bracket follows the part inside the expression around it."""
        if len(path) < 2:
            return False
        if isinstance(owl.part_at(statement.axiom, path[:-1]), owl.And | owl.Or):
            return self._with_brackets(statement, path[:-1])[path[-1]] != self.span(statement, path)
        span, parent = self.span(statement, path), self.span(statement, path[:-1])
        after = self.layout.code(Span(span.end, parent.end))
        return re.match(rf"\s*{_CLOSE}", after) is not None

    def _with_brackets(self, statement: Statement, path: Path) -> list[Span]:
        """Each member of a list with the round brackets that are its own."""
        whole, spans = self.span(statement, path), self.members(statement, path)
        edges = [whole.start, *[edge for span in spans for edge in span], whole.end]
        gaps = [Span(*pair) for pair in zip(edges[::2], edges[1::2], strict=True)]
        grown = []
        for span, (before, after) in zip(spans, pairwise(gaps), strict=True):
            opening, closing = self.find(_OPEN, before), self.find(_CLOSE, after)
            depth = min(len(opening), len(closing))
            grown.append(Span(opening[-depth].start, closing[depth - 1].end) if depth else span)
        return grown
