"""Edits of OBO: whole lines come and go, and a changed line keeps its other qualifiers."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence

from owltally_reasoner.owl import Axiom, Entity

from owltally_grammars.document import Document, Frame, Span, Statement, Syntax, TextEdit
from owltally_grammars.editing import Editor, Removal, Revision, Uneditable
from owltally_grammars.names import Names
from owltally_grammars.notation import Inexpressible, notation_of
from owltally_grammars.obo import tags
from owltally_grammars.obo.clauses import Clause
from owltally_grammars.obo.embedding import Embedded
from owltally_grammars.obo.identifiers import identifiers_of
from owltally_grammars.obo.printing import Line, Printer
from owltally_grammars.obo.stanzas import read_clause
from owltally_grammars.text.layout import Layout, effective, insertion, merged

_WORD_START = re.compile(r'[^\s"]*\Z')


class OboEditor(Editor):
    def __init__(self, document: Document, names: Names) -> None:
        super().__init__(document, names)
        self._layout = Layout(document.text, lambda _: ())
        self._printer = Printer(identifiers_of(document))

    def edits(self, revision: Revision) -> tuple[TextEdit, ...]:
        """A line is written from its whole axiom, so the steps of `Editor` are not used."""
        embedded = [
            each for each in (*revision.replaced, *revision.removed) if self._is_embedded(each[0])
        ]
        edits = list(self._in_owl_axioms(revision, [each[0] for each in embedded]))
        added = list(revision.added)
        try:
            for replacement in revision.replaced:
                if replacement not in embedded:
                    edits += self._restated(*replacement, added)
            edits += self.remove([each for each in revision.removed if each not in embedded])
            edits += self.add(added, revision.declared)
        except Inexpressible:
            raise Uneditable from None
        return merged(effective(self.document.text, edits))

    def remove(self, removals: Sequence[Removal]) -> Iterator[TextEdit]:
        for statement, leaves_comment in removals:
            for start in self._line_starts(statement):
                yield insertion(start, "! ") if leaves_comment else self._deleted(start)

    def add(self, axioms: Sequence[Axiom], declared: Sequence[Entity]) -> Iterator[TextEdit]:
        stanzas: dict[Entity, list[Line]] = {entity: [] for entity in declared}
        for axiom in axioms:
            subject, lines = self._printer.lines(axiom)
            stanzas.setdefault(subject, []).extend(lines)
        for subject, lines in stanzas.items():
            written = [self._commented(line) for line in lines]
            if frame := self._stanza_of(subject):
                yield self._after(frame.span.end, written)
            else:
                yield self._layout.appended("\n".join(("", *self._printer.head(subject), *written)))

    def _stanza_of(self, entity: Entity) -> Frame | None:
        """By searching the text: a large file has too many mentions to go through."""
        id = re.escape(self._printer.id(entity))
        for match in re.finditer(rf"id[ \t]*:[ \t]*{id}(?![^\s!{{])", self.document.text):
            frame = self.document.frame_before(match.start())
            if frame and frame.subject and frame.subject.entity == entity:
                return frame
        return None

    def _frame_of(self, offset: int) -> Frame:
        frame = self.document.frame_before(offset + 1)
        assert frame is not None
        return frame

    def _is_embedded(self, statement: Statement) -> bool:
        return self._frame_of(statement.span.start).keyword == tags.HEADER

    def _line_starts(self, statement: Statement) -> list[int]:
        """A definition has a line for each operand, and other lines may stand between them."""
        layout, start = self._layout, statement.span.start
        if not self.document.text.startswith(("intersection_of", "union_of"), start):
            return [start]
        trees = [statement.tree]
        lines: dict[int, None] = {}
        for tree in trees:
            trees += filter(None, tree.children)
            lines[layout.line_start(statement.offset + tree.start)] = None
        return sorted(each + len(layout.indent(layout.line_end(each))) for each in lines)

    def _restated(self, statement: Statement, axiom: Axiom, added: list[Axiom]) -> list[TextEdit]:
        """If the axiom now belongs in another stanza, it joins those that are `added`."""
        starts = self._line_starts(statement)
        subject = self._frame_of(starts[0]).subject
        near = subject.entity if subject else None
        owner, new = self._printer.lines(axiom, near)
        if owner != near:
            added.append(axiom)
            return [self._deleted(start) for start in starts]
        old = self._printer.lines(statement.axiom, near)[1]
        if len(old) != len(starts):
            raise Uneditable
        gone = [start for start, line in zip(starts, old, strict=True) if line not in new]
        came = [line for line in new if line not in old]
        edits = [self._rewritten(start, line) for start, line in zip(gone, came, strict=False)]
        edits += [self._deleted(start) for start in gone[len(came) :]]
        if extra := came[len(gone) :]:
            edits.append(self._after(starts[-1], map(self._commented, extra)))
        return edits

    def _rewritten(self, start: int, line: Line) -> TextEdit:
        old = self.document.text[start : self._layout.line_end(start)]
        clause = read_clause(self._frame_of(start).keyword, old)
        assert clause is not None
        new = self._printer.text(line, _other_qualifiers(clause, old))
        if [each.text for each in clause.values] == [*map(self._printer.id, line.values)]:
            return _least_edit(start, old[: clause.end], new)
        # A comment that only names what the line pointed to would now mislead.
        mentions = self.document.mentions_in(Span(start, start + clause.values[-1].end))
        comment = old[clause.end :].strip().removeprefix("!").split()
        if comment and comment in self._labellings([each.entity for each in mentions]):
            return _least_edit(start, old, new + self._comment(line))
        return _least_edit(start, old[: clause.end], new)

    def _labellings(self, entities: list[Entity]) -> list[list[str]]:
        labels = [self.names.label(each) or "" for each in entities]
        return [labels[-1].split(), " ".join(labels).split()] if labels else []

    def _commented(self, line: Line) -> str:
        return self._printer.text(line) + self._comment(line)

    def _comment(self, line: Line) -> str:
        target = line.values[-1]
        label = None if isinstance(target, str) else self.names.label(target)
        return f" ! {label}" if label else ""

    def _after(self, offset: int, lines: Iterable[str]) -> TextEdit:
        layout = self._layout
        return insertion(layout.line_end(offset), "".join(layout.newline + each for each in lines))

    def _deleted(self, start: int) -> TextEdit:
        """With the line break before it, since the last line of a file may have none after."""
        layout = self._layout
        left = layout.line_start(start)
        left -= 2 if layout.text.endswith("\r\n", 0, left) else 1
        return TextEdit(Span(left, layout.line_end(start)), "")

    def _in_owl_axioms(self, revision: Revision, statements: list[Statement]) -> Iterator[TextEdit]:
        """Functional syntax edits its own text. A comment there would be lost on the next save."""
        layout = self._layout
        for start in sorted({layout.line_start(each.span.start) for each in statements}):
            value = layout.text.index(":", start) + 1
            embedded = Embedded(layout.text[value : layout.line_end(start)], value)
            inner = embedded.read(None)
            twins = {embedded.span(each.span): each for each in inner.statements}
            replaced = [
                each._replace(statement=twins[each.statement.span])
                for each in revision.replaced
                if each.statement.span in twins
            ]
            spans = [each.statement.span for each in revision.removed]
            removed = [Removal(twins[span], False) for span in spans if span in twins]
            editor = notation_of(Syntax.FUNCTIONAL).editor(inner, Names(inner))
            yield from map(embedded.edit, editor.edits(Revision(replaced, removed)))


def _other_qualifiers(clause: Clause, line: str) -> list[str]:
    qualifiers = clause.block.children if clause.block else ()
    others = (each for each in qualifiers if each.children[0].text not in tags.LOGICAL_QUALIFIERS)
    return [line[each.start : each.end] for each in others]


def _least_edit(start: int, old: str, new: str) -> TextEdit:
    """Of whole words."""
    head = _shared_words(old, new)
    tail = _shared_words(old[head:][::-1], new[head:][::-1])
    return TextEdit(Span(start + head, start + len(old) - tail), new[head : len(new) - tail])


def _shared_words(one: str, other: str) -> int:
    pairs = enumerate(zip(one, other, strict=False))
    same = next((index for index, (a, b) in pairs if a != b), min(len(one), len(other)))
    return len(_WORD_START.sub("", one[:same]))
