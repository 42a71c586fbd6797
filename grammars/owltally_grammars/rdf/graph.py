"""The triples of a cluster, and the record of which ones the mapping has accounted for."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import count
from typing import Any, NamedTuple

from owltally_grammars.document import Effect
from owltally_grammars.rdf import vocabulary as v
from owltally_grammars.rdf.triples import OBJECT, PREDICATE, Term, is_blank
from owltally_grammars.rdf.vocabulary import FIRST, NIL, REST, short

CODE = "unmapped-triple"
WHOLE = 3  # beside `SUBJECT`, `PREDICATE` and `OBJECT`: the triple itself


class Triple(NamedTuple):
    subject: str
    predicate: str
    object: Term
    number: int


class Site(NamedTuple):
    """One term of a triple, or the whole of it."""

    triple: Triple
    slot: int = WHOLE


@dataclass(frozen=True, slots=True)
class Fault:
    """A problem before it has a place in the text."""

    message: str
    site: Site | None = None  # None for the triple that states the axiom
    effect: Effect = Effect.INVALID
    code: str = CODE
    once: str = ""  # a document reports one of the faults that share this
    meant: str = ""  # the IRI that should stand at the site
    listed: tuple[Triple, ...] = ()  # their objects should be one list
    is_echo: bool = False  # in an owl:Axiom node, which may only repeat another triple's fault
    is_idle: bool = False  # the triples say nothing, so nothing is lost with them


class Unmapped(Exception):
    """Some triples do not have the shape of any axiom. `node` is the one that lacks something."""

    def __init__(self, fault: Fault, node: Term | None = None) -> None:
        self.fault = fault
        self.node = node


def unmapped(message: str, triple: Triple | None = None, slot: int = OBJECT) -> Unmapped:
    return Unmapped(Fault(message, triple and Site(triple, slot)))


def unlisted(triples: Sequence[Triple]) -> Unmapped:
    """For values that stand where a list of them belongs."""
    how = "several values" if len(triples) > 1 else short(triples[0].object)
    message = f"{short(triples[0].predicate)} takes one list, not {how}."
    return Unmapped(Fault(message, Site(triples[0], PREDICATE), listed=tuple(triples)))


_new_triple: Any = partial(tuple.__new__, Triple)  # a third of the constructor's time
_NOTHING: dict[str, list[Triple]] = {}


class Graph:
    __slots__ = ("_about", "_discarded", "faults", "restated", "triples", "used")

    def __init__(self, terms: Sequence[Term]) -> None:
        each = iter(terms)
        self.triples: list[Triple] = list(map(_new_triple, zip(each, each, each, count())))
        self.used = bytearray(len(self.triples))
        self.faults: list[Fault] = []
        # The triple that an owl:Axiom node stands for, with the three that name its terms.
        self.restated: dict[Triple, Sequence[Triple]] = {}
        self._about: dict[Term, dict[str, list[Triple]]] | None = None
        self._discarded: set[Term] | None = None

    def about(self, subject: Term | None) -> dict[str, list[Triple]]:
        if self._about is None:
            index: dict[Term, dict[str, list[Triple]]] = {}
            self._about = index
            for triple in self.triples:
                if triple[0] in index:
                    index[triple[0]].setdefault(triple[1], []).append(triple)
                else:
                    index[triple[0]] = {triple[1]: [triple]}
        return self._about.get(subject, _NOTHING) if type(subject) is str else _NOTHING

    def peek(self, subject: Term | None, predicate: str) -> Term | None:
        triples = self.about(subject).get(predicate)
        return triples[0].object if triples else None

    def types(self, node: Term) -> set[Term]:
        return {triple.object for triple in self.about(node).get(v.TYPE, ())}

    def take(self, subject: Term, predicate: str, owner: str, within: Site | None) -> Triple:
        """The one value that `owner`, such as "A restriction", must have."""
        triples = self.about(subject).get(predicate)
        if not triples:
            raise Unmapped(Fault(f"{owner} has no {short(predicate)}.", within), subject)
        for triple in triples:
            self.used[triple.number] = True
            if triple.object != triples[0].object:
                if predicate in v.LISTING and FIRST not in self.about(triple.object):
                    raise unlisted(triples)
                raise unmapped(f"{owner} has more than one {short(predicate)}.", triple)
        return triples[0]

    def take_list(self, holder: Triple, slot: int = OBJECT) -> list[Triple]:
        """The rdf:first triples of the list that stands in `holder`."""
        node: Any = holder[slot]
        within = Site(holder, slot)
        members: dict[Term, Triple] = {}
        while node != NIL:
            if node in members:
                raise Unmapped(Fault("A list runs in a circle.", within))
            if FIRST not in self.about(node) and REST not in self.about(node):
                if not members:
                    raise unlisted(self.about(holder.subject).get(holder.predicate) or [holder])
                message = f"A list ends in rdf:nil, not in {short(node)}."
                raise Unmapped(Fault(message, within), node)
            members[node] = self.take(node, FIRST, "A list", within)
            rest = self.take(node, REST, "A list", within)
            node = rest.object
            # No list can go on in the reserved vocabulary, so the end was meant.
            if type(node) is str and node != NIL and node.startswith(v.RESERVED):
                message = f"A list ends in rdf:nil, not in <{node}>. It is read as ending here."
                self.warn(message, Site(rest, OBJECT), "nonstandard")
                break
        return list(members.values())

    def peek_list(self, node: Term | None) -> Iterator[Term]:
        """As much of a list as can be made out."""
        seen: set[Term] = set()
        while node is not None and node not in seen:
            seen.add(node)
            if (member := self.peek(node, FIRST)) is not None:
                yield member
            node = self.peek(node, REST)

    def is_part(self, triple: Triple) -> bool:
        """Whether a triple only spells out a part of the axiom that another triple states."""
        if triple.predicate == v.INVERSE_OF and is_blank(triple.subject):
            return self.peek(triple.subject, v.INVERSE_OF) == triple.object
        if triple.predicate in v.DEFINERS:
            return is_blank(triple.subject)
        return triple.predicate in v.PARTS

    def discard(self, *nodes: Term) -> None:
        """Marks as used all the parts that spell out these nodes."""
        waiting = list(nodes)
        if self._discarded is None:
            self._discarded = set()
        while waiting:
            node = waiting.pop()
            if type(node) is str and node not in self._discarded:
                self._discarded.add(node)
                for triples in self.about(node).values():
                    for triple in filter(self.is_part, triples):
                        self.used[triple.number] = True
                        if triple.predicate not in v.REIFIED or is_blank(triple.object):
                            waiting.append(triple.object)

    def warn(self, message: str, site: Site, code: str = CODE, once: str = "") -> None:
        self.faults.append(Fault(message, site, Effect.NONE, code, once))

    def written(self, site: Site) -> Site:
        """The site itself, unless it is in a triple that only an owl:Axiom node spells out."""
        parts = self.restated.get(site.triple) if self.restated else None
        if parts is None:
            return site
        if site.slot == WHOLE:
            return Site(self.triples[site.triple.number])
        return Site(parts[site.slot], OBJECT)
