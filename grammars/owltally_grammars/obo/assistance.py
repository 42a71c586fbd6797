"""Completion and colours in OBO."""

from __future__ import annotations

import re
from collections.abc import Iterator

from owltally_reasoner import owl

from owltally_grammars.document import Document, Span
from owltally_grammars.obo import tags
from owltally_grammars.obo.clauses import TAG
from owltally_grammars.text.assistance import Colour, Expectation, Highlight, Kinds
from owltally_grammars.text.layout import Layout

_CLASS, _RELATION, _INSTANCE = (owl.Class,), (owl.ObjectProperty,), (owl.Individual,)
_OWN_KIND: dict[str, Kinds] = {tags.TERM: _CLASS, tags.TYPEDEF: _RELATION, tags.INSTANCE: _INSTANCE}
_USUAL = ("name", "def", "synonym", "xref", "comment", "subset", "namespace", "property_value")
_OF_HEADER = ("format-version", "data-version", "default-namespace", "import", "remark")
_TOKEN = re.compile(
    r"(?<![^\r\n])[ \t]*+(?P<keyword>\[\w+\]|[\w.-]++:)|\\."
    r'|(?P<string>"(?:[^"\\\r\n]++|\\.)*+")|(?P<comment>![^\r\n]*+)'
)
_COLOURS: dict[str, Colour] = {"keyword": "keyword", "string": "string", "comment": "comment"}


def expected_at(document: Document, offset: int) -> Expectation:
    start = Layout(document.text, lambda _: ()).line_start(offset)
    before = document.text[start:offset].lstrip()
    frame = document.frame_before(start)
    stanza = frame.keyword if frame and frame.keyword in tags.STANZAS else tags.HEADER
    tag = TAG.match(before)
    if tag is None:
        others = _OF_HEADER if stanza == tags.HEADER else _USUAL
        keywords = (*(f"{each}:" for each in (*tags.PARSED[stanza], *others)), *tags.STANZAS)
        return Expectation(Span(offset - len(before), offset), keywords)
    *earlier, typed = re.split(r"\s+", " " + before[tag.end() :])[1:]
    word = Span(offset - len(typed), offset)
    if any(mark in before for mark in "!{") or stanza == tags.HEADER:
        return Expectation(word)
    if tags.PARSED[stanza].get(tag[1]) == tags.BOOLEAN and not earlier:
        return Expectation(word, ("true", "false"))
    places = _places(stanza, tag[1])
    return Expectation(word, (), places[len(earlier)] if len(earlier) < len(places) else ())


def _places(stanza: str, tag: str) -> tuple[Kinds, ...]:
    own = _OWN_KIND[stanza]
    if tag in ("id", "alt_id") or tag not in (*tags.PARSED[stanza], "consider"):
        return ()
    if tag in ("domain", "range", "instance_of"):
        return (_CLASS,)
    if tag == "relationship" or tag.endswith("_chain"):
        return _RELATION, own
    if tag == "intersection_of" and stanza == tags.TERM:
        return (*_CLASS, *_RELATION), _CLASS
    return (own,)


def highlights(document: Document, span: Span) -> Iterator[Highlight]:
    layout = Layout(document.text, lambda _: ())
    start, end = layout.line_start(span.start), layout.line_end(span.end)
    for token in _TOKEN.finditer(document.text, start, end):
        if kind := token.lastgroup:
            yield Highlight(Span(*token.span(kind)), _COLOURS[kind])
