"""Keeps a text's blocks mapped, and after an edit maps again only what the edit can reach.

A cluster is a set of blocks that share blank nodes, so that it holds every triple of its axioms.
Its reading depends on nothing else but the kinds of the names in it.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any

from owltally_reasoner import owl
from owltally_reasoner.budget import Budget

from owltally_grammars.clues import Clue
from owltally_grammars.rdf import kinds as k
from owltally_grammars.rdf.guessing import clues_in, guess
from owltally_grammars.rdf.mapping import Mapped, Mapper
from owltally_grammars.rdf.triples import UNLABELLED, Block, Term


@dataclass(slots=True)
class Extras:
    """What most clusters do not have."""

    homes: Sequence[int]  # which of the blocks states each axiom
    echoes: frozenset[int]  # the axioms that an owl:Axiom node restates
    onces: tuple[str, ...]  # of the faults that are reported once in a document
    has_faults: bool  # other than those
    has_header: bool
    numbered: int  # the anonymous individuals before it, when it was mapped
    unlabelled: int


class Cluster:
    """`names`, `notes` and `remarks` keep what a `Reading` has worked out about it."""

    __slots__ = ("axioms", "blocks", "clues", "declared", "extras", "names", "notes", "remarks")

    def __init__(self, blocks: tuple[Block, ...], clues: tuple[Clue, ...]) -> None:
        self.blocks = blocks
        self.clues = clues
        self.axioms: Sequence[owl.Axiom] = ()
        self.declared: Sequence[owl.Entity] = ()
        self.extras: Extras | None = None
        self.names: Any = None
        self.notes: Any = None
        self.remarks: Any = None

    def terms(self) -> Sequence[Term]:
        if len(self.blocks) == 1:
            return self.blocks[0].terms
        return joined([block.terms for block in self.blocks])

    def fill(self, mapped: Mapped, numbered: int) -> None:
        self.axioms, self.declared = tuple(mapped.axioms), tuple(mapped.declared)
        faults, restated = mapped.graph.faults, mapped.graph.restated
        echoes = restated and [n for n, each in enumerate(mapped.stating) if each in restated]
        if faults or echoes or mapped.header or mapped.unlabelled or len(self.blocks) > 1:
            homes = homes_of([block.terms for block in self.blocks])
            self.extras = Extras(
                [homes[triple.number] for triple in mapped.stating],
                frozenset(echoes or ()),
                tuple(dict.fromkeys([fault.once for fault in faults if fault.once])),
                not all(fault.once for fault in faults),
                bool(mapped.header),
                numbered,
                mapped.unlabelled,
            )


def joined(blocks: Sequence[Sequence[Term]]) -> list[Term]:
    """With the unlabelled nodes of each block told from those of the others."""
    return [
        f"{term}.{number}" if number and type(term) is str and term[:3] == UNLABELLED else term
        for number, terms in enumerate(blocks)
        for term in terms
    ]


def homes_of(blocks: Sequence[Sequence[Term]]) -> list[int]:
    """The number of the block of each triple."""
    return [number for number, terms in enumerate(blocks) for _ in range(len(terms) // 3)]


class Clusters:
    """`kinds`, `of_block` and `strangers` are replaced, never changed: documents keep them."""

    def __init__(self) -> None:
        self.kinds: dict[str, int] = {}
        self.of_block: dict[Block, Cluster] = {}
        self.clues: Counter[Clue] = Counter()
        self.strangers: frozenset[str] = frozenset()  # names that may be used undeclared
        self._own: dict[str, list[int]] = {}  # the bits of each of the file's declarations
        self._known: tuple[owl.Entity, ...] | None = None
        self._imported: dict[str, int] = {}
        self._guesses: dict[str, int] = {}
        self._sharing: dict[str, set[Block]] = {}  # the blocks with each node that can link them
        self._links: dict[Block, set[str]] = {}
        self._has_structures = False

    def update(
        self,
        blocks: Sequence[Block],
        known: tuple[owl.Entity, ...],
        foreign: frozenset[Clue],
        budget: Budget,
    ) -> None:
        old, present = self.of_block, set(blocks)
        came = [block for block in blocks if block not in old]
        gone = old.keys() - present
        self.kinds, self.of_block = dict(self.kinds), dict(old)

        changed = self._settle(self._declare(came, gone) | self._learn(known))
        stale = self._naming(changed, old.keys() - gone)
        for block in (*gone, *stale):
            stale += self._dissolve(block)
        waiting = present.intersection(stale).union(came)
        for block in waiting:
            self._link(block)
        fresh = self._gather(waiting, blocks, budget)

        guesses = guess(self.clues.keys() | foreign, self.kinds)
        changed = {iri for iri, _ in guesses.items() ^ self._guesses.items()}
        self._guesses = guesses
        if changed := self._settle(changed):
            done = {block for cluster in fresh for block in cluster.blocks}
            for block in self._naming(changed, self.of_block.keys() - done):
                if block not in done:
                    former = self.of_block[block]
                    fresh.append(self._place(Cluster(former.blocks, former.clues)))
                    done.update(former.blocks)

        mapper, numbered = Mapper(self.kinds, budget), 0
        for cluster in fresh:
            if terms := cluster.terms():
                mapped = mapper.map(terms, numbered)
                cluster.fill(mapped, numbered)
                numbered += mapped.unlabelled
        self.strangers = self.strangers.union(
            entity.iri
            for entity in mapper.terms.met()
            if k.BITS[type(entity)] not in self._own.get(entity.iri, ())
        )

    def _declare(self, came: Iterable[Block], gone: Iterable[Block]) -> set[str]:
        own, touched = self._own, set()
        for iri, bits in k.declarations(chain.from_iterable(block.terms for block in came)):
            own.setdefault(iri, []).append(bits)
            touched.add(iri)
        for iri, bits in k.declarations(chain.from_iterable(block.terms for block in gone)):
            own[iri].remove(bits)
            touched.add(iri)
            if not own[iri]:
                del own[iri]
        return touched

    def _learn(self, known: tuple[owl.Entity, ...]) -> set[str]:
        if known is self._known:
            return set()
        before, self._known, self._imported = self._imported, known, k.bits_of(known)
        return {iri for iri, _ in before.items() ^ self._imported.items()}

    def _settle(self, iris: Iterable[str]) -> set[str]:
        """Works out the kinds of these names, and gives those whose kinds have changed."""
        kinds, changed = self.kinds, set()
        for iri in iris:
            own = 0
            for each in self._own.get(iri, ()):
                own |= each
            bits = k.combined(own, self._imported.get(iri, 0))
            if not bits & k.PROPERTY:
                bits |= self._guesses.get(iri, 0)
            if bits != kinds.get(iri, 0):
                changed.add(iri)
                self._has_structures |= bool(bits & k.STRUCTURE)
                kinds[iri] = bits
                if not bits:
                    del kinds[iri]
        return changed

    def _naming(self, iris: set[str], blocks: Iterable[Block]) -> list[Block]:
        return [block for block in blocks if not iris.isdisjoint(block.terms)] if iris else []

    def _dissolve(self, block: Block) -> Sequence[Block]:
        """Forgets the block's cluster, and gives the blocks that were in it."""
        cluster = self.of_block.get(block)
        if cluster is None:
            return ()
        for clue in cluster.clues:
            self.clues[clue] -= 1
            if not self.clues[clue]:
                del self.clues[clue]
        for member in cluster.blocks:
            del self.of_block[member]
            for node in self._links.pop(member, ()):
                self._sharing[node].discard(member)
                if not self._sharing[node]:
                    del self._sharing[node]
        return cluster.blocks

    def _link(self, block: Block) -> None:
        terms: Any = block.terms
        # Of all terms, only the labels of blank nodes sort between these two.
        nodes = {each for each in terms if type(each) is str and "_:$" < each < "_;"}
        if self._has_structures:
            nodes.update(each for each in terms if self.kinds.get(each, 0) & k.STRUCTURE)
        if nodes:
            self._links[block] = nodes
            for node in nodes:
                self._sharing.setdefault(node, set()).add(block)

    def _gather(
        self, waiting: set[Block], blocks: Sequence[Block], budget: Budget
    ) -> list[Cluster]:
        """New clusters, in text order, for these blocks and those that they are linked to."""
        fresh, order = [], {}
        if not waiting.isdisjoint(self._links):
            order = {block: number for number, block in enumerate(blocks)}
        for block in filter(waiting.__contains__, blocks):
            if block in self.of_block:
                continue
            members: tuple[Block, ...] = (block,)
            if block in self._links:
                members = tuple(sorted(self._linked(block), key=order.__getitem__))
                for absorbed in [each for each in members if each in self.of_block]:
                    for member in self._dissolve(absorbed):
                        self._link(member)
            cluster = self._place(Cluster(members, ()))
            if terms := cluster.terms():
                budget.check(0)
                if clues := clues_in(terms, self.kinds):
                    cluster.clues = tuple(clues)
                    self.clues.update(clues)
            fresh.append(cluster)
        return fresh

    def _linked(self, start: Block) -> set[Block]:
        found, waiting, seen = {start}, [start], set[str]()
        while waiting:
            for node in self._links[waiting.pop()] - seen:
                seen.add(node)
                waiting += self._sharing[node] - found
                found |= self._sharing[node]
        return found

    def _place(self, cluster: Cluster) -> Cluster:
        for block in cluster.blocks:
            self.of_block[block] = cluster
        return cluster
