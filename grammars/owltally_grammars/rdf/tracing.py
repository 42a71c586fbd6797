"""Maps a cluster again with nothing skimmed, and notes where each part of each axiom is written."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from owltally_reasoner import owl
from owltally_reasoner.budget import Budget

from owltally_grammars.document import Span, SpanTree
from owltally_grammars.rdf import vocabulary as v
from owltally_grammars.rdf.clusters import homes_of, joined
from owltally_grammars.rdf.graph import WHOLE, Site, Triple
from owltally_grammars.rdf.kinds import Kinds
from owltally_grammars.rdf.mapping import Mapper
from owltally_grammars.rdf.triples import SUBJECT, Source, is_blank
from owltally_grammars.vocabulary import BUILT_IN

# They are syntax, and name no entity.
_WORDS = (v.PREDICATES | v.TYPES) - {entity.iri for entity in BUILT_IN.values()}


class Spot(NamedTuple):
    """A span that counts from the start of one of a cluster's blocks, and so survives edits."""

    home: int
    span: Span


class Name(NamedTuple):
    iri: str
    span: Span
    entity: owl.Entity | None  # None where no axiom or declaration shows its kind
    declares: bool


class Trace:
    """The axioms come in the order that they have without a trace."""

    def __init__(self, source: Source, indices: Sequence[int], kinds: Kinds) -> None:
        self.indices = indices  # of its blocks, in the source
        self._starts = [source.starts[index] for index in indices]
        self._details = [source.detail(index) for index in indices]
        terms = [detail.terms for detail in self._details]
        self._homes = homes_of(terms)
        self._places = [place for detail in self._details for place in detail.places]
        mapper = Mapper(kinds, Budget(), traces=True)
        self.mapped = mapper.map(joined(terms))
        self.graph = self.mapped.graph
        self._sites = mapper.terms.sites or {}

    def spot(self, site: Site) -> Spot:
        triple, slot = self.graph.written(site)
        return Spot(self._homes[triple.number], self._places[triple.number][slot])

    def span(self, site: Site) -> Span:
        home, (start, end) = self.spot(site)
        return Span(self._starts[home] + start, self._starts[home] + end)

    def index_of(self, triple: Triple) -> tuple[int, int]:
        """The index of its block in the source, and its own index in the block's `Detail`."""
        home = self._homes[triple.number]
        return self.indices[home], triple.number - self._homes.index(home)

    def site_of(self, term: object) -> Site | None:
        """Where a part of one of this trace's own axioms is written."""
        return self._sites[id(term)][1] if id(term) in self._sites else None

    def tree(self, number: int) -> SpanTree:
        """Of an axiom, counted from the start of the block that states it."""
        triple = self.graph.triples[self.mapped.stating[number].number]
        home, (start, end) = self.spot(Site(triple))
        if is_blank(triple.subject) and (
            triple.object in v.AXIOM_NODES
            or not v.PARTS.isdisjoint(self.graph.about(triple.subject))
        ):
            described = [
                each for group in self.graph.about(triple.subject).values() for each in group
            ]
            sites = [Site(triple, SUBJECT), *map(Site, filter(self.graph.is_part, described))]
            spans = [spot.span for spot in map(self.spot, sites) if spot.home == home]
            start, end = min(start, *(s.start for s in spans)), max(end, *(s.end for s in spans))
        origin = self._starts[home]
        parts = owl.parts(self.mapped.axioms[number])
        return SpanTree(start, end, tuple([self._tree(part, origin) for part in parts]))

    def _tree(self, term: owl.Term, origin: int) -> SpanTree | None:
        site = self.site_of(term)
        if site is None:
            return None
        start, end = self.span(site)
        children = tuple([self._tree(part, origin) for part in owl.parts(term)])
        return SpanTree(start - origin, end - origin, children)

    def names(self) -> Iterator[tuple[list[Name], int]]:
        """Those of each block, and how far the block's text reaches."""
        declaring = {id(entity) for entity in self.mapped.declared}
        shown: dict[Spot, tuple[owl.Entity, bool]] = {}
        for key, (term, site) in self._sites.items():
            if isinstance(term, owl.Entity) and site.slot != WHOLE and term.iri == site[0][site[1]]:
                spot, declares = self.spot(site), key in declaring
                if spot not in shown or declares > shown[spot][1]:
                    shown[spot] = term, declares
        for home, detail in enumerate(self._details):
            names = [
                Name(iri, span, *shown.get(Spot(home, span), (None, False)))
                for iri, span in detail.names
                if iri not in _WORDS or Spot(home, span) in shown
            ]
            ends = [span.end for place in detail.places for span in place]
            yield names, max([*ends, *(span.end for _, span in detail.names[-1:])], default=0)
