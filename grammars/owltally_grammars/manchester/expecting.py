"""What can be written at a place in a Manchester text, for completion."""

from __future__ import annotations

from collections.abc import Collection

from owltally_reasoner.owl import (
    AnnotationProperty,
    Class,
    DataProperty,
    Datatype,
    Entity,
    Individual,
    ObjectProperty,
)

from owltally_grammars.document import Document, Span
from owltally_grammars.manchester import keywords, scanner
from owltally_grammars.manchester.keywords import FRAME_KINDS, SECTION_KINDS, SPELLING, WORD_KINDS
from owltally_grammars.manchester.prefixes import unquoted
from owltally_grammars.manchester.scanner import NAME, NAMES, QUOTED, tokens_in
from owltally_grammars.manchester.sections import cut, grammar
from owltally_grammars.text.assistance import Expectation, Kinds
from owltally_grammars.text.nodes import Node
from owltally_grammars.text.parsing import END
from owltally_grammars.text.prefixes import expand
from owltally_grammars.vocabulary import NOUNS

_PROPERTIES: Kinds = (ObjectProperty, DataProperty)
_CLASS_EXPRESSION: Kinds = (Class, *_PROPERTIES)
_INDIVIDUAL_LISTS = (
    "sameas:",
    "differentfrom:",
    "individuals:",
    "sameindividual:",
    "differentindividuals:",
)
_PROPERTY_LISTS = ("haskey:", "equivalentproperties:", "disjointproperties:")
_ABOUT_PEERS = ("subpropertyof:", "superpropertyof:", "equivalentto:", "disjointwith:")
_QUANTIFIERS = ("some", "only", "value", "min", "max", "exactly")
_NOT_OFFERED = ("that", "onlysome", "langPattern", "totalDigits", "fractionDigits")
_OFFERED = [
    word for word in (*keywords.OPERATORS, *keywords.CHARACTERISTICS, *keywords.FACETS)
    if word not in _NOT_OFFERED
]  # fmt: skip
_OPAQUE = (*scanner.COMMENTS, scanner.OPEN_STRING)


def expected_at(document: Document, offset: int, known: Collection[Entity] = ()) -> Expectation:
    """`known` are the entities that imports declare."""
    frame = document.frame_before(offset)
    tokens = tokens_in(document.text, Span(frame.span.start if frame else 0, offset))
    if tokens and _inside_text(tokens[-1], offset):
        return Expectation(Span(offset, offset))
    tokens = [token for token in tokens if token.kind not in _OPAQUE]
    word = _take_word(tokens, offset, document.text)
    if not tokens and frame is not None and word.start > 0:  # the frame's own keyword
        return expected_at(document, word.start, known)._replace(span=word)
    frames = tuple(name for name in keywords.FRAMES if name not in keywords.NONSTANDARD)
    if not tokens or tokens[0].kind not in FRAME_KINDS:
        return Expectation(word, frames)
    head = SPELLING[tokens[0].kind]
    is_label = document.text.startswith(("'", "‘"), word.start)
    if head in keywords.ENTITY_FRAMES and len(tokens) == 1 and not is_label:
        return Expectation(word)  # a new name is declared here, and nothing should replace it
    sections = [name for name in keywords.SECTIONS_OF[head] if name not in keywords.NONSTANDARD]
    part, expected = _last_item(cut(tokens)[-1])
    place = _Place(document, known, head, part)
    words = place.operators(expected)
    if "annotations:" in expected and END not in expected and len(tokens) > 1:
        words.append("Annotations:")
    if END in expected or not expected:
        words += [*sections, *frames]
    return Expectation(word, tuple(words), place.kinds(expected) if NAME in expected else ())


def _inside_text(token: Node, offset: int) -> bool:
    kind, end = token.kind, token.end
    return (kind in _OPAQUE and offset <= end) or (kind == scanner.STRING and offset < end)


def _take_word(tokens: list[Node], offset: int, text: str) -> Span:
    """Removes the word that is being typed, or the label from its opening quote."""
    for index in range(len(tokens) - 1, max(len(tokens) - 12, -1), -1):
        start, written = tokens[index].start, tokens[index].text
        if written in "'‘<" and text[start + 1 : offset].isprintable() and _opens(tokens, index):
            del tokens[index:]
            return Span(start, offset)
    if tokens and tokens[-1].end >= offset:
        kind, start, end = tokens[-1].kind, tokens[-1].start, tokens[-1].end
        ends_keyword = kind in FRAME_KINDS | SECTION_KINDS and end == offset
        if not ends_keyword and (kind in NAMES or kind in SPELLING):
            tokens.pop()
            return Span(start, end)
    return Span(offset, offset)


def _opens(tokens: list[Node], index: int) -> bool:
    """A `<` that is not a facet opens an IRI."""
    return tokens[index].kind == scanner.STRAY or not any(
        token.kind == "[" for token in tokens[:index]
    )


def _last_item(part: list[Node]) -> tuple[list[Node], set[str]]:
    """Skips earlier items where that is safe, since they may be many or broken."""
    depth = 0
    start = 1
    for index, token in enumerate(part):
        depth += (token.kind in "([{") - (token.kind in ")]}")
        if token.kind == "annotations:" and index:
            break
        if token.kind == "," and depth <= 0 and part[0].kind not in ("haskey:", "rule:"):
            start = index + 1
    item = [part[0], *part[start:]]
    return item, grammar().expected(item)


class _Place:
    """The end of an unfinished item."""

    def __init__(
        self, document: Document, known: Collection[Entity], frame: str, item: list[Node]
    ) -> None:
        self._document = document
        self._known = known
        self._frame = frame
        self._section = item[0].kind
        self._item = item

    def operators(self, expected: set[str]) -> list[str]:
        fitting = [word for word in _OFFERED if word.lower() in expected]
        last = self._item[-1]
        if self._section == "characteristics:" and self._frame == "DataProperty:":
            return [word for word in fitting if word == "Functional"]
        if self._about_peers():
            return [word for word in fitting if word == "inverse" and self._frame[0] == "O"]
        if "some" in expected:
            kinds = self._kinds_of(last)
            is_property = last.kind == ")" or not kinds.isdisjoint(_PROPERTIES)
            unfit = {"not"} | ({"Self"} if DataProperty in kinds else set())
            if kinds and not is_property:
                unfit.update(keywords.RESTRICTIONS)
            elif kinds and kinds.isdisjoint((Class, Datatype)):
                unfit.update(("and", "or"))
            return [word for word in fitting if word not in unfit]
        return [word for word in fitting if word != "inverse" or not self._about_data()]

    def kinds(self, expected: set[str]) -> Kinds:
        section, item = self._section, self._item
        last = item[-1].kind
        if last == "^^":
            return (Datatype,)
        if self._in_annotation():
            if scanner.STRING in expected:
                return tuple(NOUNS)
            return (AnnotationProperty,)
        if section in FRAME_KINDS and self._frame in keywords.ENTITY_FRAMES and len(item) == 1:
            return (keywords.ENTITY_FRAMES[self._frame],)
        if section in ("prefix:", "ontology:", "import:") or "length" in expected:
            return ()
        if last == "inverse" or [token.kind for token in item[-2:]] == ["inverse", "("]:
            return (ObjectProperty,)
        if section in _INDIVIDUAL_LISTS:
            return (Individual,)
        if scanner.STRING in expected:
            data = DataProperty in self._kinds_of(item[-1]) if section == "facts:" else None
            return () if (self._about_data() if data is None else data) else (Individual,)
        if section in ("inverseof:", "subpropertychain:"):
            return (ObjectProperty,)
        if section == "facts:" or section in _PROPERTY_LISTS:
            return _PROPERTIES
        if self._about_peers():
            return (keywords.ENTITY_FRAMES[self._frame],)
        return (Datatype,) if self._about_data() else _CLASS_EXPRESSION

    def _in_annotation(self) -> bool:
        """Whether the next name is an annotation's property or value."""
        item = self._item
        marks = [index for index, token in enumerate(item) if token.kind == "annotations:"]
        if not marks:
            return False
        # Each `Annotations:` is closed by a property and a value that no comma follows.
        kinds = [token.kind for token in item[marks[0] :]]
        open_lists, words = 0, 0
        for previous, kind in zip(["", *kinds], kinds, strict=False):
            if words == 2 and kind not in (",", "^^", scanner.LANGUAGE) and previous != "^^":
                open_lists, words = open_lists - 1, 0
            if kind == "annotations:":
                open_lists += 1
            elif kind == ",":
                words = 0
            elif open_lists and kind not in ("^^", scanner.LANGUAGE) and previous != "^^":
                words += 1
        return open_lists - (words == 2) > 0

    def _about_peers(self) -> bool:
        return self._frame.endswith("Property:") and self._section in _ABOUT_PEERS

    def _about_data(self) -> bool:
        """Whether the innermost restriction or section that is still open is about data."""
        data = self._frame == "Datatype:" or (self._frame, self._section) == (
            "DataProperty:",
            "range:",
        )
        outer = [data]
        for previous, token in zip(self._item, self._item[1:], strict=False):
            kind = token.kind
            if kind in _QUANTIFIERS:
                data = DataProperty in self._kinds_of(previous)
            elif kind in "([{":
                outer.append(data)
            elif kind in ")]}" and len(outer) > 1:
                data = outer.pop()
            elif kind in ("and", "or", "that", ","):
                data = outer[-1]
        return data

    def _kinds_of(self, token: Node) -> set[type[Entity]]:
        if token.kind not in NAMES and token.kind not in WORD_KINDS:
            return set()
        document = self._document
        if token.kind == QUOTED:
            label = unquoted(token.text)
            iris = {
                subject
                for subject, _, value in document.annotations
                if not isinstance(value, str) and value.lexical == label
            }
        else:
            iris = {expand(token.text, document.prefixes) or ""}
        return {
            type(entity)
            for entities in (document.declared, self._known)
            for entity in entities
            if entity.iri in iris
        }
