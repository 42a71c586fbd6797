"""Changes the text of triples in Turtle, and mends the punctuation around them."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import groupby

from owltally_reasoner.owl import OWL

from owltally_grammars.document import Document, Span, TextEdit
from owltally_grammars.editing import Uneditable
from owltally_grammars.names import Names
from owltally_grammars.rdf.describing import Description, Node
from owltally_grammars.rdf.editing import RdfEditor, Written, by_block
from owltally_grammars.rdf.triples import OBJECT, PREDICATE, SUBJECT
from owltally_grammars.rdf.vocabulary import TYPE
from owltally_grammars.text.layout import Layout, insertion
from owltally_grammars.turtle.erasure import Erasure
from owltally_grammars.turtle.printing import Printer, name_of
from owltally_grammars.turtle.reader import source_of
from owltally_grammars.turtle.scope import Scope
from owltally_grammars.turtle.shapes import Row
from owltally_grammars.turtle.statements import Parsed
from owltally_grammars.turtle.tokens import scan

_SAMPLE = 100_000  # characters from which the file's habits are told
_MOST_PLACED = 20  # more descriptions than this go to the end of the file
_PREFIX_OR_A = re.compile(r"(?<!\S)(?:rdf:type\b|[\w-]*:|a(?= [<\[]| [\w-]*:))")
_FIRST_INDENT = re.compile(r";[ \t]*[\r\n]+(\t| {1,8})(?=\S)")


class TurtleEditor(RdfEditor):
    def __init__(self, document: Document, names: Names) -> None:
        super().__init__(document, names)
        self._text = document.text
        self._source = source_of(document)
        self._layout = Layout(self._text, self._comments)
        self._parsed: dict[int, Parsed] = {}

    def _comments(self, span: Span) -> Iterator[Span]:
        found = scan(self._text, *span)
        return (Span(start, start + len(written)) for start, written in found if written[0] == "#")

    def _block(self, index: int) -> Parsed:
        if index not in self._parsed:
            self._parsed[index] = self._source.parsed(index)
        if any(each.code == "syntax" for each in self._parsed[index].problems):
            raise Uneditable
        return self._parsed[index]

    def _row(self, written: Written) -> tuple[Row, Sequence[Row]]:
        """The triple's row, and all those of its block."""
        index, number = written.index
        rows = self._block(index).rows
        return rows[number], rows

    # Writing

    @cached_property
    def _step(self) -> str:
        found = _FIRST_INDENT.search(self._text, 0, _SAMPLE)
        return found[1] if found else "    "

    @cached_property
    def _uses(self) -> Counter[str]:
        return Counter(_PREFIX_OR_A.findall(self._text, 0, _SAMPLE))

    def _printer(self, scope: Scope) -> Printer:
        """Of two prefixes for one namespace, and of `a` and `rdf:type`, it takes the commoner."""
        uses = self._uses
        ranked = sorted(scope.prefixes, key=lambda name: (uses[f"{name}:"], -len(name)))
        prefixes = {name: iri for iri, name in {scope.prefixes[it]: it for it in ranked}.items()}
        typing = name_of(TYPE, prefixes) if uses["rdf:type"] > uses["a"] else "a"
        return Printer(prefixes, self._step, typing)

    def _spelt(self, node: Node, at: int) -> str:
        text = self._printer(self._source.scope_at(at)).node(node, self._layout.indent(at))
        return text.replace("\n", self._layout.newline)

    def _overwritten(self, span: Span, new: str, kept: Span | None = None) -> TextEdit:
        """The comments inside the old text stay, above the new. Those in `kept` are in that."""
        line_break = self._layout.newline + self._layout.indent(span.start)
        comments = [(each.start, self._text[slice(*each)]) for each in self._layout.comments(span)]
        before = [text for at, text in comments if kept is None or at < kept.start]
        after = [text for at, text in comments if kept is not None and at >= kept.end]
        new = "".join(each + line_break for each in before) + new
        new += "".join(f" {each}{line_break}" for each in after)
        # Only a bracket or a quotation mark may touch its neighbour.
        left, right = self._text[span.start - 1 : span.start], self._text[span.end : span.end + 1]
        return TextEdit(span, " " * _is_word(left) + new + " " * _is_word(right))

    def put(self, written: Written, slot: int, node: Node) -> Iterable[TextEdit]:
        (row, rows), span = self._row(written), written.span(slot)
        if slot != OBJECT and sum(each[slot] is row[slot] for each in rows) > 1:
            raise Uneditable
        if slot == SUBJECT and row.subject.children:
            raise Uneditable
        if slot == PREDICATE:
            assert isinstance(node, str)
            return [TextEdit(span, self._printer(self._source.scope_at(span.start)).verb(node))]
        return [self._overwritten(span, self._spelt(node, span.start))]

    def append(self, last: Written, members: Sequence[Node]) -> Iterable[TextEdit]:
        span, layout = self._member(last), self._layout
        has_comment = layout.comments(Span(span.end, layout.line_end(span.end)))
        is_column = layout.starts_line(span.start) and not has_comment
        gap = layout.newline + layout.indent(span.start) if is_column else " "
        return [
            insertion(span.end, "".join(gap + self._spelt(each, span.start) for each in members))
        ]

    def unlist(self, member: Written) -> Iterable[TextEdit]:
        return [self._deleted(self._member(member))]

    def _member(self, written: Written) -> Span:
        row, _ = self._row(written)
        if row.predicate is not row.object:  # the list is spelt with rdf:first and rdf:rest
            raise Uneditable
        return written.span(OBJECT)

    def unite(self, written: Written, type: str, others: Sequence[Node]) -> Iterable[TextEdit]:
        start, end = written.span(OBJECT)
        printer = self._printer(self._source.scope_at(start))
        union = printer.name(OWL + "unionOf")
        yield insertion(start, f"[ {printer.verb(TYPE)} {printer.name(type)} ; {union} ( ")
        yield insertion(end, "".join(f" {self._spelt(each, start)}" for each in others) + " ) ]")

    def lift(self, outer: Written, inner: Written) -> Iterable[TextEdit]:
        whole, part = outer.span(OBJECT), inner.span(OBJECT)
        if not whole.start < part.start < whole.end:
            raise Uneditable
        # Its lines move left as far as its first does.
        shift = max(part.start - self._layout.line_start(part.start), 0) - (
            whole.start - self._layout.line_start(whole.start)
        )
        text = self._text[slice(*part)]
        if shift > 0 and '"""' not in text and "'''" not in text:
            text = re.sub(rf"(?<=[\r\n]) {{{shift}}}", "", text)
        return [self._overwritten(whole, text, part)]

    def write(
        self, descriptions: Sequence[Description], near: Written | None
    ) -> Iterator[TextEdit]:
        homes: dict[int | None, list[Description]] = defaultdict(list)
        for description in descriptions:
            home = self._home(description.subject) if len(descriptions) <= _MOST_PLACED else None
            homes[near.index[0] if near else home].append(description)
        at_end = homes.pop(None, [])
        for index, placed in homes.items():
            assert index is not None
            offset = self._next_line(index)
            if offset is None:
                at_end += placed
                continue
            printer = self._printer(self._source.blocks[index].scope)
            lines = "".join(printer.statement(each) + "\n" for each in placed)
            yield insertion(offset, lines.replace("\n", self._layout.newline))
        if at_end:
            if self._source.blocks and self._source.blocks[-1].problems:
                raise Uneditable
            printer = self._printer(self._source.scope)
            yield self._layout.appended("\n" + "\n\n".join(map(printer.statement, at_end)))

    def _home(self, subject: Node) -> int | None:
        blocks = enumerate(self._source.blocks)
        return next((index for index, block in blocks if block.terms[:1] == (subject,)), None)

    def _next_line(self, index: int) -> int | None:
        """The start of the line after a block, unless another block begins before that."""
        start, end = self._source.extent(index)
        last = start + self._block(index).tokens[-1].end
        line_end = re.compile(r"\r\n?|\n").search(self._text, last, end)
        return line_end.end() if line_end else None

    # Erasing

    def erase(self, triples: Mapping[Written, bool]) -> Iterator[TextEdit]:
        for index, numbers in by_block(triples).items():
            yield from self._erased_in(index, numbers)

    def _erased_in(self, index: int, doomed: Mapping[int, bool]) -> Iterator[TextEdit]:
        parsed, origin = self._block(index), self._source.starts[index]
        tokens = parsed.tokens
        rows = (parsed.rows[number] for number in doomed)
        objects = {row.object.start for row in rows if row.subject.kind != "collection"}
        erasure = Erasure([token.kind for token in tokens], objects)
        for statement in parsed.statements:
            erasure.take_from(statement)
        for number, mark in erasure.changed.items():
            is_tight = tokens[number - 1].end == tokens[number].start
            span = Span(origin + tokens[number].start, origin + tokens[number].end)
            yield TextEdit(span, " " * (is_tight and tokens[number].kind == ",") + mark)
        for is_gone, run in groupby(range(len(tokens)), key=erasure.gone.__contains__):
            if is_gone:
                numbers = list(run)
                span = Span(origin + tokens[numbers[0]].start, origin + tokens[numbers[-1]].end)
                yield self._layout.commented(span) if any(doomed.values()) else self._deleted(span)

    def _deleted(self, span: Span) -> TextEdit:
        """With its lines if it is alone on them, and else with the space on one side of it."""
        layout, text, (start, end) = self._layout, self._text, span
        left, right = layout.line_start(start), layout.line_end(end)
        if layout.comments(span):
            return layout.erased(span)
        if not layout.starts_line(start):
            following = len(text[end : end + 400]) - len(text[end : end + 400].lstrip())
            if (
                text[end + following : end + following + 1] not in ("", *"#])")
                and text[end - 1] != "."
            ):
                return TextEdit(Span(start, end + following), "")
            return TextEdit(Span(left + len(text[left:start].rstrip()), end), "")
        if text[end:right].strip():
            return TextEdit(Span(start, right - len(text[end:right].lstrip())), "")
        follows_gap = not text[layout.line_start(max(left - len(layout.newline), 0)) : left].strip()
        lines = re.compile(r"(?:[ \t]*(?:\r\n?|\n))+" if follows_gap else r"(?:\r\n?|\n)?")
        ending = lines.match(text, right)
        return TextEdit(Span(left, ending.end() if ending else right), "")


def _is_word(character: str) -> bool:
    return character.isalnum() or character in ("_", ":")
