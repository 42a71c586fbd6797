"""XML to a tree of elements that know their places. Nothing outside the text is ever read."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from xml.parsers import expat

from owltally_reasoner.budget import Budget

from owltally_grammars.document import Effect, Problem, Span
from owltally_grammars.text import limits
from owltally_grammars.text.hints import quoted
from owltally_grammars.text.pieces import Misread
from owltally_grammars.xml.entities import Entities, TooLarge

# A list written with rdf:rest takes two levels for each member.
MAX_DEPTH = 20_000

_TAG = re.compile(r"""<(?:[^<>"']++|"[^"]*+"|'[^']*+')*+>""")
_DECLARATION = re.compile(r"[\s\ufeff]*+(?:<\?xml\s[^<>]*+>)?")
_MARKUP = re.compile(r"<[^<>]*+(?:>\s*+(?=<|\]|\Z))?")
_TYPOGRAPHY = re.compile(r""""[^"]*+"|'[^']*+'|([“”„‘’]|[^\S \t\r\n])""")
_STRAIGHT = dict.fromkeys("“”„", '"') | dict.fromkeys("‘’", "'")


@dataclass(slots=True, eq=False)
class Element:
    """Names are as written, with their prefixes. Namespace declarations are attributes."""

    name: str
    attributes: dict[str, str]
    start: int
    tag_end: int  # of the start tag
    end: int = -1  # while it is not closed
    content: list[Element | str] = field(default_factory=list)

    @property
    def local_name(self) -> str:
        return self.name.rpartition(":")[2]

    @property
    def children(self) -> list[Element]:
        return [part for part in self.content if not isinstance(part, str)]

    @property
    def text(self) -> str:
        return "".join([part for part in self.content if isinstance(part, str)])

    @property
    def span(self) -> Span:
        return Span(self.start, max(self.end, self.tag_end))

    @property
    def tag_span(self) -> Span:
        return Span(self.start, self.tag_end)

    def span_of(self, attribute: str, text: str) -> Span:
        """Where an attribute's value is written."""
        value = re.compile(
            rf"""\s{re.escape(attribute)}\s*=\s*(["'“‘])(.*?)(?:\1|[”’])""", re.DOTALL
        )
        match = value.search(text, self.start, self.tag_end)
        return Span(*match.span(2)) if match else self.tag_span


def parse_xml(text: str, budget: Budget) -> tuple[Element | None, list[Problem]]:
    """The root. After an error it holds the children that were complete by then."""
    declaration = _DECLARATION.match(text)
    # The text is decoded already, whatever encoding it declares.
    blanked = declaration.end() if declaration else 0
    text = " " * blanked + text[blanked:]
    root, problems = _TreeBuilder(text, budget).build()
    if problems and not text.isascii():
        straightened = _MARKUP.sub(lambda tag: _TYPOGRAPHY.sub(_straighten, tag[0]), text)
        if straightened != text:
            return _TreeBuilder(straightened, budget).build()
    return root, problems


def _straighten(match: re.Match[str]) -> str:
    return _STRAIGHT.get(match[1], " ") if match[1] else match[0]


class _TreeBuilder:
    def __init__(self, text: str, budget: Budget) -> None:
        self._text = text
        self._bytes = text.encode("utf-8", "replace")
        self._budget = budget
        self._entities = Entities(text)
        self._document = Element("", {}, 0, 0)
        self._open = [self._document]
        self._byte = self._character = 0
        self._has_outside_declarations = False
        self._parser = parser = expat.ParserCreate("utf-8")
        parser.buffer_text = True
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.CharacterDataHandler = lambda data: self._open[-1].content.append(data)
        parser.EntityDeclHandler = self._declare_entity
        parser.AttlistDeclHandler = self._declare_attribute
        parser.EndDoctypeDeclHandler = self._end_declarations
        parser.NotStandaloneHandler = self._note_outside_declarations
        parser.SkippedEntityHandler = lambda name, _: self._refuse_undeclared(name)
        parser.ExternalEntityRefHandler = self._refuse_external

    def build(self) -> tuple[Element | None, list[Problem]]:
        problems = []
        try:
            if self._text.strip():
                self._parser.Parse(self._bytes, True)
        except expat.ExpatError as error:
            problems.append(self._explain(error))
        except TooLarge as error:
            problems.append(Problem(limits.CODE, str(error), self._here(), Effect.INVALID))
        except Misread as misread:
            problems.append(misread.problem)
        if len(self._open) > 2:
            self._open[1].content.pop()
        return next(iter(self._document.children), None), problems

    def _offset(self) -> int:
        """Expat counts bytes, and never goes back."""
        byte = max(self._byte, self._parser.CurrentByteIndex)
        self._character += len(self._bytes[self._byte : byte].decode("utf-8", "ignore"))
        self._byte = byte
        return self._character

    def _here(self) -> Span:
        start = max(0, min(self._offset(), len(self._text) - 1))
        return Span(start, start + 1)

    def _tag_end(self, start: int) -> int:
        tag = _TAG.match(self._text, start)
        return tag.end() if tag else start + 1  # an element from an entity has no tag of its own

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        self._budget.check()
        start = self._offset()
        element = Element(name, attributes, start, self._tag_end(start))
        if len(self._open) > MAX_DEPTH:
            message = f"Elements are nested more than {MAX_DEPTH:,} levels deep."
            raise Misread(message, *element.tag_span, code=limits.CODE)
        # Expat would drop such an entity from an attribute without a word.
        if self._has_outside_declarations and (
            entity := self._entities.undeclared(self._text[start : element.tag_end])
        ):
            self._refuse_undeclared(entity)
        self._open[-1].content.append(element)
        self._open.append(element)

    def _end(self, name: str) -> None:
        element = self._open.pop()
        is_empty = self._text[element.tag_end - 2] == "/"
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
        reason, span, innermost = expat.ErrorString(error.code), self._here(), self._open[-1]
        message = (
            f"This is not well-formed XML: {reason.removeprefix('not well-formed ').strip('()')}."
        )
        if reason == expat.errors.XML_ERROR_TAG_MISMATCH:
            message = f"Expected </{innermost.name}> here, to close the element that is open."
        elif reason == expat.errors.XML_ERROR_NO_ELEMENTS and innermost.name:
            message = f"<{innermost.name}> is never closed. The file may be cut off."
            span = innermost.tag_span
        elif reason == expat.errors.XML_ERROR_UNDEFINED_ENTITY and (
            entity := self._entities.undeclared(self._text[span.start :])
        ):
            message = f"The entity {quoted(f'&{entity};')} is not declared in this file."
        return Problem("syntax", message, span, Effect.INVALID)
