"""Runs expat on the start of a document, then on any of the root's children, in any order.

Nothing outside the text is ever read.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from threading import Lock
from typing import NamedTuple
from xml.parsers import expat

from owltally_reasoner.budget import Budget

from owltally_grammars.document import Effect, Problem, Span
from owltally_grammars.text import limits
from owltally_grammars.text.hints import quoted
from owltally_grammars.text.pieces import Misread, replacement
from owltally_grammars.xml.elements import TAG, Element
from owltally_grammars.xml.entities import Entities, TooLarge

# A list written with rdf:rest takes two levels for each member.
MAX_DEPTH = 20_000

_DECLARATION = re.compile(r"[\s\ufeff]*+(?:<\?xml\s[^<>]*+>)?")
_BEFORE_ROOT = re.compile(
    r"""(?:\s++|<\?.*?\?>|<!--.*?-->|<!(?:"[^"]*+"|'[^']*+'|[^>\["'])*+[>\[]|%[\w.-]+;|\]\s*>)*+""",
    re.DOTALL,
)
_MARKUP = re.compile(r"<[^<>]*+(?:>\s*+(?=<|\]|\Z))?")
_TYPOGRAPHY = re.compile(r""""[^"]*+"|'[^']*+'|([“”„‘’]|[^\S \t\r\n])""")
_STRAIGHT = dict.fromkeys("“”„", '"') | dict.fromkeys("‘’", "'")
_BARE_AMPERSAND = re.compile(r"&(?!#?[\w.:-]++;)")
_HOLDER = "holder"


class Parsed(NamedTuple):
    """Offsets count from the start of what was parsed. After a problem there is no element."""

    elements: list[Element]
    text: str = ""  # beside the elements
    problem: Problem | None = None


class Envelope:
    """All up to the end of the root's start tag, which sets the scene for the root's children."""

    def __init__(self, text: str, budget: Budget) -> None:
        declaration = _DECLARATION.match(text)
        # The text is decoded already, whatever encoding it declares.
        blanked = declaration.end() if declaration else 0
        before = _BEFORE_ROOT.match(text, blanked)
        start = before.end() if before else blanked
        tag = TAG.match(text, start)
        self.end = tag.end() if tag else len(text)
        self.written = text[: self.end]
        self.root: Element | None = None
        self.problem: Problem | None = None
        self.entities = Entities(text)
        self._opening = " " * blanked + text[blanked : self.end]
        self._lock = Lock()  # documents read on demand, and several threads may hold one
        self._builder: _TreeBuilder | None = None
        if not self._opening.strip():
            return
        self._open(budget, ends=tag is None)
        if self.problem and (straight := _straightened(self._opening)) != self._opening:
            self._opening, self.entities = straight, Entities(text)
            self._open(budget, ends=tag is None)

    def _open(self, budget: Budget, ends: bool) -> None:
        builder = _TreeBuilder(self.entities)
        self.problem = builder.feed(self._opening, budget, True, ends)
        if self.problem is None:
            self.root, self._builder = builder.open[0].children[0], builder

    @property
    def is_empty(self) -> bool:
        return self.root is None or self.root.end >= 0

    def unwrap(self) -> None:
        """From now on, the root is parsed as if it were a child."""
        assert self.root is not None
        self.end = self.root.start
        self._opening = f"{self._opening[: self.end]}<{_HOLDER}>"
        self.root, self._builder = Element(_HOLDER, {}, self.end, self.end), None

    def parse(self, text: str, budget: Budget, placed: bool = True, ends: bool = False) -> Parsed:
        """Some children of the root; with `ends`, the end of the document.

        Working out places takes a third of the time, so they are only right if `placed`.
        """
        with self._lock:
            parsed = self._parse(text, budget, placed, ends)
            if parsed.problem and (straight := _straightened(text)) != text:
                return self._parse(straight, budget, placed, ends)
            return parsed

    def _parse(self, text: str, budget: Budget, placed: bool, ends: bool) -> Parsed:
        # A builder is put back only after a success: expat does not go on after an error.
        builder, self._builder = self._builder, None
        if builder is None:
            builder = _TreeBuilder(self.entities, is_repeat=True)
            builder.feed(self._opening, budget, False, False)
        holder = builder.open[-1] = Element(builder.open[-1].name, {})
        problem = builder.feed(text, budget, placed, ends)
        if problem is None and not ends and not builder.is_at_rest(holder):
            problem = builder.feed("", budget, placed, True) or _unexpected(text)
        if problem is not None:
            return Parsed([], problem=problem)
        self._builder = None if ends else builder
        return Parsed(holder.children, holder.text)


def _unexpected(text: str) -> Problem:
    return Misread("This closes an element that is not open.", 0, len(text.rstrip())).problem


def _straightened(text: str) -> str:
    """With the quotation marks and spaces of a word processor made plain, inside tags."""
    if text.isascii():
        return text

    def plain(match: re.Match[str]) -> str:
        return _STRAIGHT.get(match[1], " ") if match[1] else match[0]

    return _MARKUP.sub(lambda tag: _TYPOGRAPHY.sub(plain, tag[0]), text)


class _TreeBuilder:
    def __init__(self, entities: Entities, is_repeat: bool = False) -> None:
        """If `is_repeat`, the entities have been measured before."""
        self.open = [Element("", {})]
        self._entities = entities
        self._budget = Budget()
        self._text, self._bytes = "", b""
        self._fed = 0  # bytes, before this text
        self._byte = self._character = 0
        self._is_placed = True
        self._has_outside_declarations = False
        self._is_repeat = is_repeat
        self._parser = expat.ParserCreate("utf-8")
        self._parser.buffer_text = True

    def _handlers(self) -> dict[str, Callable[..., object]]:
        handlers: dict[str, Callable[..., object]] = {
            "StartElementHandler": self._start,
            "EndElementHandler": self._end,
            "CharacterDataHandler": self._characters,
            "NotStandaloneHandler": self._note_outside_declarations,
            "SkippedEntityHandler": lambda name, _: self._refuse_undeclared(name),
            "ExternalEntityRefHandler": self._refuse_external,
        }
        if not self._is_repeat:
            handlers["EntityDeclHandler"] = self._declare_entity
            handlers["AttlistDeclHandler"] = self._declare_attribute
            handlers["EndDoctypeDeclHandler"] = self._end_declarations
        return handlers

    def feed(self, text: str, budget: Budget, placed: bool, ends: bool) -> Problem | None:
        data = text.encode("utf-8", "replace")
        if text:
            self._fed += len(self._bytes)
            self._text, self._bytes, self._byte, self._character = text, data, 0, 0
        self._budget, self._is_placed = budget, placed
        # Left in place, they would form a cycle that keeps the text of a dropped document alive.
        handlers = self._handlers()
        for name, handler in handlers.items():
            setattr(self._parser, name, handler)
        try:
            self._parser.Parse(data, ends)
        except expat.ExpatError as error:
            return self._explain(error)
        except TooLarge as error:
            return Problem(limits.CODE, str(error), self._here(), Effect.INVALID)
        except Misread as misread:
            return misread.problem
        finally:
            for name in handlers:
                setattr(self._parser, name, None)
        return None

    def is_at_rest(self, holder: Element) -> bool:
        """Whether all that was fed is complete: no element, comment or tag is left open."""
        is_consumed = self._parser.CurrentByteIndex >= self._fed + len(self._bytes)
        is_open = self._text.rfind("<![CDATA[") > self._text.rfind("]]>")
        return self.open[-1] is holder and is_consumed and not is_open

    def _offset(self) -> int:
        """Expat counts bytes, and never goes back."""
        byte = max(self._byte, self._parser.CurrentByteIndex - self._fed)
        if len(self._bytes) == len(self._text):
            return byte
        self._character += len(self._bytes[self._byte : byte].decode("utf-8", "ignore"))
        self._byte = byte
        return self._character

    def _here(self) -> Span:
        start = max(0, min(self._offset(), len(self._text) - 1))
        return Span(start, start + 1)

    def _tag_end(self, start: int) -> int:
        tag = TAG.match(self._text, start)
        return tag.end() if tag else start + 1  # an element from an entity has no tag of its own

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        element, opened = Element(name, attributes), self.open
        if self._is_placed or self._has_outside_declarations:
            element.start = start = self._offset()
            element.tag_end = self._tag_end(start)
            # Expat would drop such an entity from an attribute without a word.
            if self._has_outside_declarations and (
                entity := self._entities.undeclared(self._text[start : element.tag_end])
            ):
                self._refuse_undeclared(entity)
        if len(opened) > MAX_DEPTH:
            message = f"Elements are nested more than {MAX_DEPTH:,} levels deep."
            raise Misread(message, *element.tag_span, code=limits.CODE)
        self._budget.check()
        opened[-1].children.append(element)
        opened.append(element)

    def _characters(self, data: str) -> None:
        element = self.open[-1]
        # The space between many children would add up in quadratic time.
        if not (element.children and data.isspace()):
            element.text += data

    def _end(self, name: str) -> None:
        element = self.open.pop()
        if self._is_placed:
            is_empty = element.tag_end and self._text[element.tag_end - 2] == "/"
            element.end = element.tag_end if is_empty else self._tag_end(self._offset())

    def _declare_entity(self, name: str, is_parameter: bool, value: str | None, *_: object) -> None:
        self._budget.check()
        if value is not None and not is_parameter:
            self._entities.declare(name, value)

    def _declare_attribute(self, *declaration: object) -> None:
        self._budget.check()
        if isinstance(default := declaration[3], str):
            self._entities.declare_default(default)

    def _end_declarations(self) -> None:
        if entity := self._entities.unresolved():
            message = (
                f"The entity {quoted(entity)} uses itself, or one that this file does not hold."
            )
            raise Misread(message, *self._here())

    def _note_outside_declarations(self) -> int:
        self._has_outside_declarations = True
        return 1

    def _refuse_undeclared(self, name: str) -> None:
        message = f"The entity {quoted(f'&{name};')} is not declared in this file."
        raise Misread(message, *self._here())

    def _refuse_external(self, *_: object) -> int:
        message = "This entity stands for another file, which is never read. Paste its text here."
        raise Misread(message, *self._here())

    def _explain(self, error: expat.ExpatError) -> Problem:
        reason, span, innermost = expat.ErrorString(error.code), self._here(), self.open[-1]
        message = (
            f"This is not well-formed XML: {reason.removeprefix('not well-formed ').strip('()')}."
        )
        bare = _BARE_AMPERSAND.search(self._text, max(self._text.rfind("&", 0, span.end), 0))
        if reason == expat.errors.XML_ERROR_TAG_MISMATCH:
            message = f"Expected </{innermost.name}> here, to close the element that is open."
        elif reason == expat.errors.XML_ERROR_NO_ELEMENTS and innermost.tag_end:
            message = f"<{innermost.name}> is never closed. The file may be cut off."
            span = innermost.tag_span
        elif reason == expat.errors.XML_ERROR_UNDEFINED_ENTITY and (
            entity := self._entities.undeclared(self._text[span.start :])
        ):
            message = f"The entity {quoted(f'&{entity};')} is not declared in this file."
        elif bare and re.fullmatch(r"&[\w.:-]*", self._text[bare.start() : span.start]):
            fix = replacement("Change to '&amp;'", *bare.span(), "&amp;")
            return Misread("In XML, '&' is written '&amp;'.", *bare.span(), fix).problem
        return Problem("syntax", message, span, Effect.INVALID)
