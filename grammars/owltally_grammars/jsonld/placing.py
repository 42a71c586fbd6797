"""Finds where the triples of one node are written, by matching their terms to its keys and values.

Only prefixes, plain terms, `@vocab` and the base are followed. A triple that needs more of the
context than that is placed on the whole node. The triples themselves never depend on this.
"""

from __future__ import annotations

import json
from collections import defaultdict, deque
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from owltally_grammars.document import Span
from owltally_grammars.jsonld.structure import Value, values_in
from owltally_grammars.rdf.triples import UNLABELLED, Detail, Place, Term
from owltally_grammars.rdf.vocabulary import FIRST, TYPE
from owltally_grammars.text.iris import resolve

_KEYWORDS = {"@type": TYPE, "@list": FIRST}


class Context:
    def __init__(self, definitions: Iterable[Mapping[str, Any]], base: str) -> None:
        self._terms: dict[str, str] = {}
        for each in definitions:
            for term, meaning in each.items():
                iri = meaning.get("@id") if isinstance(meaning, dict) else meaning
                if isinstance(iri, str):
                    self._terms.setdefault(term, iri)
        self._base = resolve(base, self._terms.get("@base", ""))

    @property
    def prefixes(self) -> dict[str, str]:
        found = {name: iri for name, iri in self._terms.items() if iri.endswith(("#", "/"))}
        vocabulary = {"": found["@vocab"]} if "@vocab" in found else {}
        return {name: iri for name, iri in found.items() if name.isidentifier()} | vocabulary

    def expanded(self, written: str, is_vocabulary: bool) -> str:
        if is_vocabulary:
            written = self._terms.get(written, written)
        prefix, colon, rest = written.partition(":")
        if colon:
            return (
                self._terms[prefix] + rest
                if prefix in self._terms and rest[:2] != "//"
                else written
            )
        if written.startswith("@"):
            return written
        if is_vocabulary and "@vocab" in self._terms:
            return self._terms["@vocab"] + written
        return resolve(self._base, written)


def detail_of(text: str, terms: Sequence[Term], context: Context) -> Detail:
    def read(span: Span) -> str:
        written = text[span.start : span.end]
        return str(json.loads(written)) if written[0] == '"' else written

    def inside(span: Span) -> Span:
        return Span(span.start + 1, span.end - 1) if text[span.start] == '"' else span

    values = list(values_in(text))
    keys = {each: context.expanded(read(each.key), True) if each.key else "" for each in values}
    # What stands for an object: its `@id`, or the `@value` of a literal.
    heads = {each.holder: each.span for each in values if keys[each] in ("@id", "@value")}
    written: dict[tuple[str, str], deque[Value]] = defaultdict(deque)
    for each in sorted(values):
        head = heads.get(each.span.start) if text[each.span.start] == "{" else each.span
        word = read(head) if head else UNLABELLED
        readings = {word, context.expanded(word, True), context.expanded(word, False)}
        for reading in readings if head else (word,):
            written[_KEYWORDS.get(keys[each], keys[each]), reading].append(each)

    node = Span(len(text) - len(text.lstrip()), len(text.rstrip()))
    places, names = [], {}
    for subject, predicate, value in zip(terms[::3], terms[1::3], terms[2::3], strict=True):
        word = value.lexical if not isinstance(value, str) else value
        found = written.get((str(predicate), UNLABELLED if word.startswith(UNLABELLED) else word))
        if not found:
            places.append(Place(node, node, node, node))
            continue
        span, key, holder = found.popleft() if len(found) > 1 else found[0]
        key = key or span
        is_named = isinstance(value, str) and not value.startswith("_:")
        own = inside(heads[holder]) if holder in heads else Span(max(holder, 0), span.end)
        target = inside(heads.get(span.start, span)) if is_named else span
        is_first = text[key.end : span.start].strip(" \t\r\n:[") == ""
        places.append(
            Place(own, inside(key), target, Span(key.start if is_first else span.start, span.end))
        )
        if holder in heads and context.expanded(read(heads[holder]), False) == subject:
            names[own] = str(subject)
        if text[key.start + 1] != "@":
            names[inside(key)] = str(predicate)
        if is_named:
            names[target] = str(value)
    spelt = [(names[span], span) for span in sorted(names) if not names[span].startswith("_:")]
    return Detail(terms, places, spelt)
