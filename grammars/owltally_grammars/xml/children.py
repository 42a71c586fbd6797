"""Keeps an XML document cut into the children of its root, so that an edit costs one of them."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import Generic, TypeVar

from owltally_reasoner.budget import Budget

from owltally_grammars.document import Problem, Span
from owltally_grammars.text.hints import quoted
from owltally_grammars.text.pieces import Misread, moved, replacement
from owltally_grammars.text.splicing import Parts
from owltally_grammars.xml.elements import TAG, Element
from owltally_grammars.xml.parsing import Envelope, Parsed

Reading = TypeVar("Reading")

_GAP = re.compile(r"(?:\s++|<!--(?:[^-]++|-(?!-))*+-->|<\?(?![xX][mM][lL]\s).*?\?>)*+", re.DOTALL)
_NAME = re.compile(r"<([^\s<>/!?\"'=]++)")
_OPAQUE = r"!--.*?(?:-->|\Z)|!\[CDATA\[.*?(?:\]\]>|\Z)|\?.*?(?:\?>|\Z)"  # after a `<`
_STRAY = re.compile(rf"<(?:{_OPAQUE}|[^<>]*+>?)|[^<]++", re.DOTALL)
_INDENT = re.compile(r"[\r\n]([ \t]++)\Z")


class Child(Generic[Reading]):
    """A child of the root, or something stray. Between two are only space and comments."""

    __slots__ = ("is_ill_formed", "reading", "written")

    def __init__(self, written: str) -> None:
        self.written = written
        self.reading: Reading | None = None
        self.is_ill_formed = False


class Children(Generic[Reading]):
    """`starts` and `parts` are replaced, never changed, so documents may keep them."""

    def __init__(self, is_wrapper: Callable[[Element], bool] = lambda _: True) -> None:
        """A root that is no wrapper counts as the only child."""
        self._is_wrapper = is_wrapper
        self._parts = Parts[Child[Reading]]()
        self._scene: object = None
        self._closing = ""
        self.starts: list[int] = []
        self.parts: list[Child[Reading]] = []
        self.problems: list[Problem] = []  # outside the children
        self.envelope = Envelope("", Budget())

    def update(self, text: str, budget: Budget, context: object = None) -> None:
        """All is cut afresh when the start of the document changes, or the `context`."""
        self.envelope = envelope = Envelope(text, budget)
        self.problems = [envelope.problem] if envelope.problem else []
        root = envelope.root
        if root is not None and not self._is_wrapper(root):
            envelope.unwrap()
        elif root is None or envelope.is_empty:
            self._scene, self.starts, self.parts = None, [], []
            self._refuse_rest(text, envelope.end)
            return
        first = _after_gap(text, envelope.end)
        indent = _INDENT.search(text, max(envelope.end, first - 100), first)
        scene = envelope.written, indent and indent[1], context
        if scene != self._scene:
            self._scene, self._parts = scene, Parts()
        self._closing = f"</{root.name}" if envelope.root is root else "</\0"
        broken = (i for i, each in enumerate(self._parts.parts) if each.is_ill_formed)
        self._parts.update(
            text,
            lambda start: self._cut(text, max(start, first), indent and indent[1], budget),
            Child,
            next((max(index - 1, 0) for index in broken), None),
        )
        self.starts, self.parts = self._parts.starts, self._parts.parts
        if self.parts and self.parts[-1].written.startswith(self._closing):
            if problem := envelope.parse(self.parts[-1].written, budget, ends=True).problem:
                self.problems.append(moved(problem, self.starts[-1]))
            self.starts, self.parts = self.starts[:-1], self.parts[:-1]
        elif envelope.root is root:
            self.problems.append(_never_closed(root, text))

    def parse(self, child: Child[Reading], budget: Budget) -> Parsed:
        parsed = self.envelope.parse(child.written, budget)
        child.is_ill_formed = parsed.problem is not None or not parsed.elements
        if stray := parsed.text.strip():
            message = f"The text {quoted(stray)} has no place here."
            return Parsed([], problem=Misread(message, 0, len(child.written.rstrip())).problem)
        return parsed

    def _refuse_rest(self, text: str, end: int) -> None:
        start = _after_gap(text, end)
        if start < len(text) and self.envelope.root is not None:
            message = "The root element has ended, and nothing can follow it."
            self.problems.append(Misread(message, start, start + 1).problem)

    def _cut(
        self, text: str, start: int, indent: str | None, budget: Budget
    ) -> Iterator[tuple[int, str]]:
        while start < len(text):
            budget.check()
            if name := _NAME.match(text, start):
                end = _element_end(text, start, name[1]) or self._next_line(text, start, indent)
            elif text.startswith(self._closing, start):
                end = len(text)
            else:
                stray = _STRAY.match(text, start)
                end = stray.end() if stray else len(text)
            yield start, text[start:end]
            start = _after_gap(text, end)

    def _next_line(self, text: str, start: int, indent: str | None) -> int:
        """Where an element that is never closed probably ends: before its next sibling."""
        sibling = rf"[\r\n]{indent}<\w|" if indent else ""
        found = re.compile(rf"<(?:{_OPAQUE})|({sibling}{re.escape(self._closing)})", re.DOTALL)
        return next((each.start() for each in found.finditer(text, start) if each[1]), len(text))


def _after_gap(text: str, start: int) -> int:
    gap = _GAP.match(text, start)
    return gap.end() if gap else start


@lru_cache(maxsize=256)
def _tags_named(name: str) -> re.Pattern[str]:
    name = re.escape(name)
    # With `<` in front of the choice, the search skips from tag to tag at the speed of memory.
    return re.compile(rf"<(?:{_OPAQUE}|(/{name}\s*+>)|({name}(?=[\s/>])))", re.DOTALL)


def _element_end(text: str, start: int, name: str) -> int | None:
    """Counts only the tags of this name. Expat checks the rest when the element is read."""
    depth = 0
    for match in _tags_named(name).finditer(text, start):
        end = match.end()
        if match.lastindex == 1:
            depth -= 1
        elif match.lastindex == 2:
            tag = TAG.match(text, match.start())
            if tag is None:
                return None
            end = tag.end()
            depth += text[end - 2] != "/"
        if depth <= 0:
            return end if match.lastindex else None
    return None


def _never_closed(root: Element, text: str) -> Problem:
    end = len(text.rstrip())
    fix = replacement(f"Add </{root.name}>", len(text), len(text), f"</{root.name}>")
    message = f"<{root.name}> is never closed. The file may be cut off."
    return Misread(message, *Span(end - 1, end), fix).problem
