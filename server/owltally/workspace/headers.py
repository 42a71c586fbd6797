"""Which files give themselves which IRIs, found without parsing most of them."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterable, Sequence
from itertools import islice
from urllib.parse import unquote

from owltally_grammars.parser import Parser
from owltally_grammars.text.decoding import Unreadable
from owltally_reasoner.budget import Budget

from owltally.workspace.units import Store, identity, read_file, stamp

# An ontology says its IRI near the top, so little of a large file is parsed.
_HEAD = 50_000
# In RDF it may say so anywhere, close to these words.
_LATE_HEADER = re.compile(r"Ontology(?<=[:#]Ontology)\b")
_MOST_LATE_HEADERS, _REACH = 20, 2_000
_WORD = re.compile(r"[\w-]+")


def stem_of(name: str) -> str:
    """What a file is likely to be called that has this IRI, or is called that has this path."""
    return re.split(r"[/\\]", unquote(_bare(name)))[-1].rsplit(".", 1)[0].lower()


def _bare(iri: str) -> str:
    return iri.rstrip("#/")


def key_of(iri: str) -> str:
    """A word that the text has however the IRI is abbreviated: the first of its last part."""
    word = _WORD.search(re.split(r"[/#:&]", _bare(iri))[-1])
    return word[0] if word else ""


class Header:
    def __init__(self, file: str, store: Store) -> None:
        self._file = file
        self._iris: tuple[str, ...] | None = None
        self._imports: tuple[str, ...] = ()
        text = self._text(store)
        late = [each.start() for each in islice(_LATE_HEADER.finditer(text), _MOST_LATE_HEADERS)]
        near = [text[at - _REACH : at + _REACH] for at in late if at > _HEAD - _REACH]
        self._may_be_late = bool(near)
        self.words = frozenset(["", *_WORD.findall(" ".join([text[:_HEAD], *near]))])

    def iris(self, store: Store, budget: Budget) -> tuple[str, ...]:
        if self._iris is None:
            text = self._text(store)
            document = Parser().parse(text[:_HEAD], name=self._file, budget=budget)
            if document.ontology_iri is None and self._may_be_late:
                document = Parser().parse(text, name=self._file, budget=budget)
            self._iris = tuple(filter(None, (document.ontology_iri, document.version_iri)))
            self._imports = tuple(each.iri for each in document.imports)
        return self._iris

    def imports(self, store: Store, budget: Budget) -> tuple[str, ...]:
        self.iris(store, budget)
        return self._imports

    def _text(self, store: Store) -> str:
        key = identity(self._file)
        try:
            return store.buffers[key] if key in store.buffers else read_file(self._file).text
        except Unreadable:
            return ""


class Headers:
    """Remembers each until its file changes."""

    def __init__(self) -> None:
        self._known: dict[str, tuple[Hashable, Header]] = {}

    def of(self, file: str, store: Store) -> Header:
        key = identity(file)
        now = hash(store.buffers[key]) if key in store.buffers else stamp(file)
        if key not in self._known or self._known[key][0] != now:
            self._known[key] = now, Header(file, store)
        return self._known[key][1]


class Index:
    """Files by their IRIs. Each is parsed at most once, when one of its words is asked for."""

    def __init__(
        self, files: Iterable[str], headers: Headers, store: Store, budget: Budget
    ) -> None:
        self._store = store
        self._by_word: dict[str, list[tuple[str, Header]]] = {}
        self._by_iri: dict[str, dict[str, None]] = {}
        self._by_stem: dict[str, list[str]] = {}
        for file in files:
            budget.check()
            entry = file, headers.of(file, store)
            self._by_stem.setdefault(stem_of(file), []).append(file)
            for word in entry[1].words:
                self._by_word.setdefault(word, []).append(entry)

    def files_with(self, iri: str, budget: Budget) -> list[str]:
        for file, header in self._by_word.get(key_of(iri), ()):
            for each in header.iris(self._store, budget):
                self._by_iri.setdefault(_bare(each), {})[file] = None
        self._by_word.pop(key_of(iri), None)
        return list(self._by_iri.get(_bare(iri), ()))

    def named(self, stem: str) -> Sequence[str]:
        return self._by_stem.get(stem, ())
