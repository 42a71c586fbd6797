"""Which tokens go with the triples that are erased, so that what stays is still Turtle."""

from __future__ import annotations

from collections.abc import Sequence

from owltally_grammars.editing import Uneditable
from owltally_grammars.text.nodes import Node


class Erasure:
    """For the objects that start at the tokens `objects`. Marks may also be `changed`."""

    def __init__(self, kinds: Sequence[str], objects: set[int]) -> None:
        self._kinds = kinds
        self._objects = objects
        self.gone: set[int] = set()
        self.changed: dict[int, str] = {}
        self._moved: dict[int, int] = {}  # from a mark that is gone to the one that does its work

    def take_from(self, statement: Node) -> None:
        subject, *clauses = statement.children
        inside = subject.children if subject.kind == "blank_node_property_list" else ()
        if all(map(self._is_emptied, (*inside, *clauses))):
            self.gone.update(range(statement.start, statement.end + 1))
            return
        if inside and all(map(self._is_emptied, inside)):
            raise Uneditable
        if inside:
            self._take_clauses(inside, subject.end - 1)
        if clauses:
            self._take_clauses(clauses, statement.end)

    def _is_emptied(self, clause: Node) -> bool:
        return all(each.start in self._objects for each in clause.children[1:])

    def _take_clauses(self, clauses: Sequence[Node], closer: int) -> None:
        kept = [clause for clause in clauses if not self._is_emptied(clause)]
        for clause in kept:
            objects = clause.children[1:]
            staying = [each for each in objects if each.start not in self._objects]
            self._take(objects, staying, clause.end)
            for each in staying:
                if each.kind == "blank_node_property_list":
                    self._take_clauses(each.children, each.end - 1)
        self._take(clauses, kept, closer)

    def _take(self, items: Sequence[Node], kept: Sequence[Node], closer: int) -> None:
        """Each item goes with the mark after it. The last one that stays gets the closing mark."""
        staying = {each.start for each in kept}
        for item, end in zip(items, [*(each.start for each in items[1:]), closer], strict=True):
            if item.start not in staying:
                self.gone.update(range(item.start, end))
        if kept and items[-1].start not in staying:
            separator = kept[-1].end
            if self._kinds[closer] == "]" or self._kinds[separator + 1] == ";":
                self.gone.update(range(separator, items[-1].start))
            else:
                self._moved[closer] = self._moved.get(separator, separator)
                self.changed[self._moved[closer]] = self._kinds[closer]
                self.gone.add(closer)
