"""Reads any syntax of RDF: first its triples, then the axioms that they map to."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import ClassVar

from owltally_reasoner import owl
from owltally_reasoner.budget import Budget

from owltally_grammars.clues import Clue
from owltally_grammars.document import (
    Document,
    Import,
    Problem,
    Searchable,
    Skimmed,
    Span,
    Suggestion,
    Syntax,
)
from owltally_grammars.lazy import Lazy, Windowed
from owltally_grammars.rdf import kinds as k
from owltally_grammars.rdf import vocabulary as v
from owltally_grammars.rdf.clusters import Cluster, Clusters
from owltally_grammars.rdf.reading import Reading
from owltally_grammars.rdf.remarks import Placed, problem_of, summed_up, undeclared_properties
from owltally_grammars.rdf.triples import Source, is_blank
from owltally_grammars.text.iris import base_of


class RdfReader:
    """A syntax gives `source`. A document's `context` is its `Reading`."""

    syntax: ClassVar[Syntax]

    def __init__(self) -> None:
        self._clusters = Clusters()
        self._clues: frozenset[Clue] = frozenset()
        self._kept: frozenset[str] = frozenset()
        self._last: tuple[tuple[str, str, frozenset[str]], Source] | None = None

    def source(self, text: str, base: str, kept: frozenset[str], budget: Budget) -> Source:
        """The predicates in `kept` must not be skimmed."""
        raise NotImplementedError

    def listing(self, text: str, values: Sequence[Span]) -> Suggestion | None:
        """The fix that makes one list of these objects of a predicate."""
        return None

    def take_clues(self, clues: frozenset[Clue]) -> None:
        self._clues = clues

    def read(
        self,
        text: str,
        *,
        name: str = "",
        known: Iterable[owl.Entity] = (),
        budget: Budget | None = None,
    ) -> Document:
        """`name` is the file's path or URI, against which relative IRIs may be resolved."""
        budget, known, clusters = budget or Budget(), tuple(known), self._clusters
        while True:
            asked = text, base_of(name), self._kept
            # A file is mapped again once its imports are known.
            if self._last is None or self._last[0] != asked:
                self._last = asked, self.source(*asked, budget)
            source = self._last[1]
            clusters.update(source.blocks, known, self._clues, budget)
            kinds = clusters.kinds
            logical = {each for each in source.skimmed if not kinds.get(each, 0) & k.ANNOTATES}
            if logical <= self._kept:
                return self._document(text, Reading(source, clusters))
            self._kept |= logical

    def _document(self, text: str, reading: Reading) -> Document:
        source = reading.source
        document = Document(text, self.syntax, prefixes=source.prefixes, context=reading)
        document.statements = Lazy(reading.statements)
        document.declared = declared = Lazy(reading.declared)
        document.mentioned = Lazy(lambda: [*declared, *reading.undeclared])
        document.annotations = Skimmed(reading.annotations)
        document.frames = Windowed(source.starts, reading.frames)
        document.mentions = Searchable(source.starts, reading.mentions)
        document.mentions.naming = reading.mentions_of
        document.guesses_kinds, document.clues = True, frozenset(self._clusters.clues)
        document.heard = self._clues
        # A file that is read before its imports are known has many that nobody will ask for.
        document.problems = Lazy(lambda: self._problems(text, reading))
        _read_header(document, reading)
        return document

    def _problems(self, text: str, reading: Reading) -> list[Problem]:
        placed: list[Placed] = []
        firsts: dict[str, Cluster] = {}
        for cluster in reading.clusters:
            if extras := cluster.extras:
                if extras.has_faults:
                    placed += reading.faults(cluster)
                for key in extras.onces:
                    firsts.setdefault(key, cluster)
        said = {each.fault.message for each in placed if not each.fault.is_echo}
        placed = [
            each for each in placed if not (each.fault.is_echo and each.fault.message in said)
        ]
        once = {key: next(reading.faults(cluster, key)) for key, cluster in firsts.items()}
        placed += [each for each in once.values() if each.fault.message]
        problems = [
            *reading.source.problems,
            *(problem_of(it, text, self.listing) for it in summed_up(placed)),
        ]
        if open_names := [key for key, each in once.items() if not each.fault.message]:
            kinds, prefixes = reading.kinds, reading.source.prefixes
            problems += undeclared_properties(
                open_names, once.__getitem__, text, kinds, prefixes, reading.first_use
            )
        return sorted(dict.fromkeys(problems), key=lambda problem: problem.span)


def _read_header(document: Document, reading: Reading) -> None:
    """Old files also give the type owl:Ontology to their imports and earlier versions."""
    imports: dict[str, Import] = {}
    versions: dict[str, str] = {}
    ontologies, others = [], set()
    for cluster in [each for each in reading.clusters if each.extras and each.extras.has_header]:
        for (subject, predicate, value, _), spot in reading.remarks(cluster).header:
            iri = value if isinstance(value, str) else value.lexical
            if predicate == v.TYPE:
                ontologies.append(subject)
            elif predicate == v.VERSION_IRI and isinstance(value, str):
                versions.setdefault(subject, value)
            if predicate == v.IMPORTS:
                imports.setdefault(iri, Import(iri, reading.span(cluster, spot)))
            if iri != subject:
                others.add(iri)
    document.imports = list(imports.values())
    own = min(ontologies, key=others.__contains__, default=None)
    if own is not None and not is_blank(own):
        document.ontology_iri, document.version_iri = own, versions.get(own)
