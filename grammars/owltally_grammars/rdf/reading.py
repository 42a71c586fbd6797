"""One version of an RDF text, mapped. All but its problems is worked out when it is asked for."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Iterator, Sequence
from functools import cached_property
from itertools import repeat
from typing import Any, NamedTuple

from owltally_reasoner import owl
from owltally_reasoner.budget import Budget

from owltally_grammars.document import Annotation, Frame, Mention, Span, SpanTree, Statement
from owltally_grammars.rdf import kinds as k
from owltally_grammars.rdf import vocabulary as v
from owltally_grammars.rdf.clusters import Cluster, Clusters
from owltally_grammars.rdf.graph import WHOLE, Fault, Site, Triple
from owltally_grammars.rdf.mapping import Mapper
from owltally_grammars.rdf.remarks import Placed
from owltally_grammars.rdf.tracing import Name, Spot, Trace
from owltally_grammars.rdf.triples import OBJECT, Block, Source, is_blank

_TRACES_KEPT = 64
_ANNOTATING = v.ANNOTATION_PROPERTIES | {v.VERSION_IRI}


class Remarks(NamedTuple):
    faults: list[tuple[Fault, str, list[Spot]]]  # the site, its triple, and what should be listed
    header: list[tuple[Triple, Spot]]


class Located:
    """The spans of a statement, which are found when they are first looked at."""

    __slots__ = ("_tree", "cluster", "number", "reading")

    def __init__(self, reading: Reading, cluster: Cluster, number: int) -> None:
        self.reading = reading
        self.cluster = cluster
        self.number = number
        self._tree: SpanTree | None = None

    def _found(self) -> SpanTree:
        if self._tree is None:
            self._tree = self.reading.trace(self.cluster).tree(self.number)
        return self._tree

    @property
    def start(self) -> int:
        return self._found().start

    @property
    def end(self) -> int:
        return self._found().end

    @property
    def children(self) -> tuple[SpanTree | None, ...]:
        return self._found().children

    def __eq__(self, other: object) -> bool:
        return self._found() == (other._found() if isinstance(other, Located) else other)

    def __hash__(self) -> int:
        return hash(self._found())

    def __repr__(self) -> str:
        return repr(self._found())

    def __reduce__(self) -> tuple[Any, ...]:
        return SpanTree, tuple(self._found())


class Reading:
    def __init__(self, source: Source, clusters: Clusters) -> None:
        self.source = source
        self.kinds: k.Kinds = clusters.kinds
        self._strangers = clusters.strangers
        self._of_block = of_block = clusters.of_block
        self._entities: dict[str, owl.Entity | None] = {}
        self.clusters = list(dict.fromkeys(map(of_block.__getitem__, source.blocks)))
        self._traces: dict[Cluster, Trace] = {}

    @cached_property
    def _indices(self) -> dict[Block, int]:
        return dict(zip(self.source.blocks, range(len(self.source.blocks)), strict=True))

    def indices(self, cluster: Cluster) -> list[int]:
        return [self._indices[block] for block in cluster.blocks]

    def trace(self, cluster: Cluster) -> Trace:
        trace = self._traces.get(cluster)
        if trace is None:
            if len(self._traces) >= _TRACES_KEPT:
                self._traces = {
                    each: old for each, old in self._traces.items() if len(old.indices) > 9
                }
            trace = self._traces[cluster] = Trace(self.source, self.indices(cluster), self.kinds)
        return trace

    def span(self, cluster: Cluster, spot: Spot) -> Span:
        start = self.source.starts[self._indices[cluster.blocks[spot.home]]]
        return Span(start + spot.span.start, start + spot.span.end)

    # Problems and the header

    def remarks(self, cluster: Cluster) -> Remarks:
        if cluster.remarks is None:
            trace = self.trace(cluster)
            faults = []
            for fault in trace.graph.faults:
                triple, slot = trace.graph.written(fault.site) if fault.site else (None, WHOLE)
                assert triple is not None
                sites = [Site(triple, slot), Site(triple), *map(Site, fault.listed, repeat(OBJECT))]
                term = "" if slot == WHOLE else str(triple[slot])
                faults.append((fault, term, list(map(trace.spot, sites))))
            header = [(each, trace.spot(Site(each))) for each in trace.mapped.header]
            cluster.remarks = Remarks(faults, header)
        remarks: Remarks = cluster.remarks
        return remarks

    def faults(self, cluster: Cluster, once: str = "") -> Iterator[Placed]:
        for fault, term, spots in self.remarks(cluster).faults:
            if fault.once == once:
                span, whole, *listed = (self.span(cluster, spot) for spot in spots)
                yield Placed(fault, term, span, whole, listed)

    # Axioms

    def statements(self) -> list[Statement]:
        starts, indices = self.source.starts, self._indices
        found: list[Statement] = []
        echoes: list[Statement] = []
        numbered = 0
        for cluster in self.clusters:
            axioms, extras = cluster.axioms, cluster.extras
            if extras is None:
                if axioms:
                    start = starts[indices[cluster.blocks[0]]]
                    for number, axiom in enumerate(axioms):
                        found.append(Statement(axiom, start, Located(self, cluster, number)))
                continue
            if extras.unlabelled and extras.numbered != numbered:
                axioms = Mapper(self.kinds, Budget()).map(cluster.terms(), numbered).axioms
            numbered += extras.unlabelled
            for number, (axiom, home) in enumerate(zip(axioms, extras.homes, strict=True)):
                start = starts[indices[cluster.blocks[home]]]
                statement = Statement(axiom, start, Located(self, cluster, number))
                (echoes if number in extras.echoes else found).append(statement)
        found += _not_stated(echoes, found)
        found.sort(key=lambda statement: statement.offset)
        return found

    def echoes_of(self, axiom: owl.Axiom) -> list[tuple[Cluster, int]]:
        """The owl:Axiom nodes that annotate it."""
        return self._echoes.get(owl.structural_key(axiom), [])

    @cached_property
    def _echoes(self) -> dict[Hashable, list[tuple[Cluster, int]]]:
        found: dict[Hashable, list[tuple[Cluster, int]]] = {}
        for cluster in self.clusters:
            for number in sorted(cluster.extras.echoes) if cluster.extras else ():
                key = owl.structural_key(cluster.axioms[number])
                found.setdefault(key, []).append((cluster, number))
        return found

    def declared(self) -> list[owl.Entity]:
        return list(dict.fromkeys([each for cluster in self.clusters for each in cluster.declared]))

    @cached_property
    def undeclared(self) -> list[owl.Entity]:
        """The entities that are used but that the file does not declare, among others."""
        iris = self._strangers
        naming = (
            cluster
            for cluster in self.clusters
            if cluster.axioms and any(not iris.isdisjoint(each.terms) for each in cluster.blocks)
        )
        return (
            owl.signature(axiom for cluster in naming for axiom in cluster.axioms) if iris else []
        )

    # Annotations

    def annotations(self, properties: Collection[str] | None) -> list[Annotation]:
        source, found = self.source, []
        wanted = source.skimmed if properties is None else source.skimmed.intersection(properties)
        key = None if properties is None else frozenset(properties)
        for index, block in enumerate(source.blocks):
            cluster = self._of_block[block]
            if cluster.notes is not None and (key, block) in cluster.notes:
                found += cluster.notes[key, block]
                continue
            notes = self._annotations(
                source.unskimmed(index, wanted) if wanted else block.terms, key
            )
            found += notes
            if notes or (wanted and block.terms):
                cluster.notes = cluster.notes or {}
                cluster.notes[key, block] = notes
        return found

    def _annotations(self, terms: Sequence[Any], wanted: frozenset[str] | None) -> list[Annotation]:
        if wanted is not None and wanted.isdisjoint(terms[1::3]):
            return []
        each = iter(terms)
        return [
            Annotation(subject, predicate, value)
            for subject, predicate, value in zip(each, each, each, strict=True)
            if (wanted is None or predicate in wanted)
            and (predicate in _ANNOTATING or not predicate.startswith(v.RESERVED))
            and not (is_blank(subject) or is_blank(value))
            and not k.is_fact(subject, predicate, value, self.kinds)
        ]

    # Names

    def _names(self, index: int) -> tuple[list[Name], int]:
        block = self.source.blocks[index]
        cluster = self._of_block[block]
        if cluster.names is None:
            cluster.names = dict(zip(cluster.blocks, self.trace(cluster).names(), strict=True))
        names: tuple[list[Name], int] = cluster.names[block]
        return names

    def mentions(self, indices: Sequence[int]) -> list[Mention]:
        found = []
        for index in indices:
            offset = self.source.starts[index]
            for iri, (start, end), entity, declares in self._names(index)[0]:
                if entity := entity or self._entity(iri):
                    found.append(Mention(entity, Span(offset + start, offset + end), declares))
        return found

    def mentions_of(self, iris: Collection[str]) -> list[Mention]:
        """Those of the blocks that have one of the IRIs outside their skimmed annotations."""
        wanted = set(iris)
        indices = [
            index
            for index, block in enumerate(self.source.blocks)
            if not wanted.isdisjoint([t if type(t) is str else t.datatype for t in block.terms])  # type: ignore[union-attr]
        ]
        return [each for each in self.mentions(indices) if each.entity.iri in iris]

    def first_use(self, namespace: str) -> Span | None:
        """Of any name of that vocabulary, outside the annotations that are skimmed."""
        for index, block in enumerate(self.source.blocks):
            terms = (each for each in block.terms if type(each) is str)
            if iri := next((each for each in terms if each.startswith(namespace)), None):
                start = self.source.starts[index]
                spans = (name.span for name in self._names(index)[0] if name.iri == iri)
                return next((Span(start + left, start + right) for left, right in spans), None)
        return None

    def _entity(self, iri: str) -> owl.Entity | None:
        """For a name in an annotation, or in a triple that is no part of an axiom."""
        if iri not in self.kinds:
            return self._first_uses.get(iri) if iri in self._strangers else None
        if iri not in self._entities:
            self._entities[iri] = k.entity_of(iri, self.kinds[iri])
        return self._entities[iri]

    @cached_property
    def _first_uses(self) -> dict[str, owl.Entity]:
        return {entity.iri: entity for entity in reversed(self.undeclared)}

    def frames(self, indices: Sequence[int]) -> list[Frame]:
        found = []
        for index in indices:
            start, (names, length) = self.source.starts[index], self._names(index)
            subject = next((name for name in names if name.declares and name.entity), None)
            mention = None
            if subject and subject.entity:
                span = Span(start + subject.span.start, start + subject.span.end)
                mention = Mention(subject.entity, span, True)
            if length:
                found.append(Frame("", Span(start, start + length), mention, ()))
        return found


def _not_stated(echoes: Sequence[Statement], stated: Sequence[Statement]) -> list[Statement]:
    """Some tools write only the owl:Axiom node, and leave out the triple that it annotates."""
    if echoes:
        kinds = {type(each.axiom) for each in echoes}
        alike = {each.axiom for each in stated if type(each.axiom) in kinds}
        echoes = [each for each in echoes if each.axiom not in alike]
    if not echoes:
        return []
    keys = set(map(owl.structural_key, alike))
    return [each for each in echoes if owl.structural_key(each.axiom) not in keys]
