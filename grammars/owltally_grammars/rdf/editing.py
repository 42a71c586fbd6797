"""Which triples a change of axioms touches. A syntax says how their text is changed."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from owltally_reasoner import owl
from owltally_reasoner.owl import Axiom, Entity, Path, Term

from owltally_grammars.contents import Declaration
from owltally_grammars.document import Document, Span, Statement, TextEdit
from owltally_grammars.editing import Editor, Revision, Uneditable
from owltally_grammars.names import Names
from owltally_grammars.rdf import describing
from owltally_grammars.rdf import vocabulary as v
from owltally_grammars.rdf.clusters import Cluster
from owltally_grammars.rdf.describing import Description, Node, described, node_of
from owltally_grammars.rdf.graph import WHOLE, Graph, Site, Triple
from owltally_grammars.rdf.reading import Located, Reading
from owltally_grammars.rdf.sharing import orphans, uses
from owltally_grammars.rdf.tracing import Trace
from owltally_grammars.rdf.triples import OBJECT, PREDICATE, SUBJECT, is_blank
from owltally_grammars.text.layout import merged


class Written(NamedTuple):
    """A triple in the text."""

    trace: Trace
    triple: Triple

    @property
    def index(self) -> tuple[int, int]:  # type: ignore[override]
        """That of its block in the source, and its own in that block's `Detail`."""
        return self.trace.index_of(self.triple)

    def span(self, slot: int = WHOLE) -> Span:
        return self.trace.span(Site(self.triple, slot))


class RdfEditor(Editor):
    """A syntax gives `erase`, `write` and `put`. The other four only make smaller edits.

    All but the first two may raise `Uneditable`: a larger part is then replaced, or the axiom is
    erased and written anew. The owl:Axiom nodes of an axiom change with it, and go with it.
    """

    def erase(self, triples: Mapping[Written, bool]) -> Iterable[TextEdit]:
        """Takes them out, or makes comments of those that map to True. With a triple come all
        those that are written inside it."""
        raise Uneditable

    def write(
        self, descriptions: Sequence[Description], near: Written | None
    ) -> Iterable[TextEdit]:
        """Adds them at the top level. They may be many. `near` is a triple that they replace."""
        raise Uneditable

    def put(self, written: Written, slot: int, node: Node) -> Iterable[TextEdit]:
        """Replaces one term, with what is written inside it, and changes no other triple."""
        raise Uneditable

    def append(self, last: Written, members: Sequence[Node]) -> Iterable[TextEdit]:
        """Lengthens a list. `last` is the rdf:first triple of its last member."""
        raise Uneditable

    def unlist(self, member: Written) -> Iterable[TextEdit]:
        """Shortens a list of several by the member that this rdf:first triple holds."""
        raise Uneditable

    def unite(self, written: Written, type: str, others: Sequence[Node]) -> Iterable[TextEdit]:
        """Makes the object the first member of a new union, whose node has this `type`."""
        raise Uneditable

    def lift(self, outer: Written, inner: Written) -> Iterable[TextEdit]:
        """Puts the text of the one's object in place of the other's, which it is a part of."""
        raise Uneditable

    def __init__(self, document: Document, names: Names) -> None:
        super().__init__(document, names)
        if not isinstance(document.context, Reading):
            raise Uneditable
        self.reading = document.context
        self._traces: dict[Cluster, Trace] = {}
        self._erased: dict[Written, bool] = {}
        self._cut: set[tuple[Written, int]] = set()  # terms that are overwritten
        self._anew: dict[Axiom, Written] = {}

    def edits(self, revision: Revision) -> tuple[TextEdit, ...]:
        self._erased, self._cut, self._anew = {}, set(), {}
        edits: list[TextEdit] = []
        for statement, axiom in revision.replaced:
            subject = owl.parts(statement.axiom)[:1]
            echoes = [each for each in self._echoes(statement) if owl.parts(each[0])[:1] == subject]
            for each in (statement, *echoes):
                edits += self._changed(each, (), axiom)
        for statement, leaves_comment in revision.removed:
            for each in (statement, *self._echoes(statement)):
                self._erase_statement(each, leaves_comment)
        self._erase_orphans()
        if self._erased:
            edits += self.erase(self._erased)
        for axiom, near in self._anew.items():
            edits += self.write(described(axiom), near)
        said = [*map(Declaration, revision.declared), *revision.added]
        added = [*describing.variables(said), *(each for one in said for each in described(one))]
        if added:
            edits += self.write(describing.by_subject(added), None)
        # An axiom and its owl:Axiom node may share the blank node that both have changed.
        return merged(dict.fromkeys(edits))

    def add(self, axioms: Sequence[Axiom], declared: Sequence[Entity]) -> Iterable[TextEdit]:
        return self.edits(Revision(added=axioms, declared=declared))

    # Where things are

    def _echoes(self, statement: Statement) -> Iterator[Statement]:
        for cluster, number in self.reading.echoes_of(statement.axiom):
            yield Statement(cluster.axioms[number], 0, Located(self.reading, cluster, number))

    def _found(self, statement: Statement) -> tuple[Trace, Axiom, Triple]:
        """The statement's trace, with the axiom and the main triple as that has them."""
        located = statement.tree
        if not isinstance(located, Located):
            raise Uneditable
        if located.cluster not in self._traces:
            self._traces[located.cluster] = self.reading.trace(located.cluster)
        trace = self._traces[located.cluster]
        return trace, trace.mapped.axioms[located.number], trace.mapped.stating[located.number]

    def _site(self, statement: Statement, path: Path, enters: bool = False) -> tuple[Written, int]:
        """Of a part that no other axiom shares; with `enters`, nor may it share what is inside."""
        trace, axiom, _ = self._found(statement)
        sites = [trace.site_of(owl.part_at(axiom, path[: n + 1])) for n in range(len(path))]
        for site in sites if enters else sites[:-1]:
            if site is None or (site.slot != WHOLE and uses(trace.graph, site[0][site[1]]) > 1):
                raise Uneditable
        if not sites or sites[-1] is None:
            raise Uneditable
        return Written(trace, sites[-1].triple), sites[-1].slot

    def _definer(self, statement: Statement, path: Path) -> Written:
        written, slot = self._site(statement, path, enters=True)
        if slot == WHOLE:
            return written
        about = written.trace.graph.about(written.triple[slot])  # type: ignore[arg-type]
        [triple, *twins] = [each for key in about.keys() & v.DEFINERS for each in about[key]]
        if twins:
            raise Uneditable
        return Written(written.trace, triple)

    def _members(self, statement: Statement, path: Path) -> list[Written]:
        """The rdf:first triples of the list that the term at `path` ends in."""
        term = owl.part_at(statement.axiom, path)
        first = int(isinstance(term, owl.Restricted | owl.DisjointUnion))
        trace = self._site(statement, (*path, first))[0].trace
        parts = owl.parts(owl.part_at(self._found(statement)[1], path))[first:]
        cells = [Written(trace, site.triple) for site in map(trace.site_of, parts) if site]
        graph, nodes = trace.graph, [each.triple.subject for each in cells]
        if any(graph.peek(one, v.REST) != two for one, two in pairwise([*nodes, v.NIL])):
            raise Uneditable
        if len(cells) < len(parts) or any(each.triple.predicate != v.FIRST for each in cells):
            raise Uneditable
        return cells

    # The steps of a replacement

    def _put(self, written: Written, slot: int, node: Node) -> list[TextEdit]:
        if slot == WHOLE:
            raise Uneditable
        edits = list(self.put(written, slot, node))
        self._cut.add((written, slot))
        return edits

    def replace(self, statement: Statement, path: Path, term: Term) -> Iterable[TextEdit]:
        if path:
            written, slot = self._site(statement, path)
            if slot == PREDICATE and not isinstance(term, Entity):
                raise Uneditable
            return self._put(written, slot, node_of(term))
        assert isinstance(term, Axiom)
        trace, _, main = self._found(statement)
        is_echo = main in trace.graph.restated
        try:
            return self._restated(statement, term)
        except Uneditable:
            # Annotations can follow an axiom only from one triple to another.
            annotated = is_echo or (
                main.object in v.AXIOM_NODES and _has_remarks(trace.graph, main)
            )
            if annotated:
                raise
        self._erase_statement(statement, False)
        self._anew.setdefault(term, Written(trace, main))
        return ()

    def _restated(self, statement: Statement, axiom: Axiom) -> list[TextEdit]:
        """Changes the terms of the main triple one by one."""
        trace, _, main = self._found(statement)
        old, new = described(statement.axiom), described(axiom)
        if len(new) != 1 or not (old[0].pairs and new[0].pairs):
            raise Uneditable
        before, after = ((each.subject, *each.pairs[0]) for each in (old[0], new[0]))
        if before[PREDICATE] != main.predicate:
            raise Uneditable
        edits, cut = [], set(self._cut)
        try:
            for slot in (SUBJECT, PREDICATE, OBJECT):
                if before[slot] != after[slot]:
                    triple, at = trace.graph.written(Site(main, slot))
                    edits += self._put(Written(trace, triple), at, after[slot])
        except Uneditable:
            self._cut = cut
            raise
        return edits

    def recount(self, statement: Statement, path: Path, count: int) -> Iterable[TextEdit]:
        definer = self._definer(statement, path)
        assert isinstance(definer.triple.object, owl.Literal)
        return self.put(definer, OBJECT, replace(definer.triple.object, lexical=str(count)))

    def reword(self, statement: Statement, path: Path, term: Term) -> Iterable[TextEdit]:
        definer = self._definer(statement, path)
        is_qualified = definer.triple.predicate in v.QUALIFIED_CARDINALITIES
        return self.put(definer, PREDICATE, describing.definer_of(term, is_qualified))

    def extend(self, statement: Statement, path: Path, more: Sequence[Term]) -> Iterable[TextEdit]:
        return self.append(self._members(statement, path)[-1], list(map(node_of, more)))

    def drop(self, statement: Statement, path: Path) -> Iterable[TextEdit]:
        members, term = self._members(statement, path[:-1]), owl.part_at(statement.axiom, path[:-1])
        index = path[-1] - (len(owl.parts(term)) - len(members))
        if index < 0 or len(members) == 1:
            raise Uneditable
        if isinstance(term, owl.And | owl.Or) and len(members) == 2:
            outer, slot = self._site(statement, path[:-1])
            if slot != OBJECT or outer.index[0] != members[0].index[0]:
                raise Uneditable
            edits = list(self.lift(outer, members[1 - index]))
        else:
            edits = list(self.unlist(members[index]))
        self._cut.add((members[index], OBJECT))
        return edits

    def widen(self, statement: Statement, path: Path, union: owl.Or) -> Iterable[TextEdit]:
        written, slot = self._site(statement, path)
        if slot != OBJECT:
            raise Uneditable
        return self.unite(
            written, describing.type_of(union), list(map(node_of, union.operands[1:]))
        )

    # Removal

    def _erase_statement(self, statement: Statement, leaves_comment: bool) -> None:
        trace, _, main = self._found(statement)
        graph, main = trace.graph, trace.graph.triples[main.number]
        triples = [main]
        about = [each for group in graph.about(main.subject).values() for each in group]
        if main.predicate == v.TYPE and main.object in v.AXIOM_NODES:
            triples = about
        elif main.predicate in v.CONSTRAINTS or main.predicate.endswith("#onDatatype"):
            triples += filter(graph.is_part, about)
        else:
            triples += [each for each in about if each[:3] == main[:3] and is_blank(main.object)]
        for triple in triples:
            self._erased.setdefault(Written(trace, triple), leaves_comment)

    def _erase_orphans(self) -> None:
        """Erases the expressions and lists, and the remarks on remarks, that nothing uses now."""
        released: dict[Trace, list[tuple[Triple, int, bool]]] = defaultdict(list)
        for (trace, triple), slot in self._cut:
            released[trace].append((triple, slot, False))
        for (trace, triple), leaves_comment in self._erased.items():
            released[trace] += [(triple, slot, leaves_comment) for slot in (SUBJECT, OBJECT)]
        overwritten = [written.span(slot) for written, slot in self._cut]
        for trace, waiting in released.items():
            for triple, leaves_comment in orphans(trace.graph, waiting):
                start, end = Written(trace, triple).span(OBJECT)
                if not any(left <= start and end <= right for left, right in overwritten):
                    self._erased.setdefault(Written(trace, triple), leaves_comment)


def _has_remarks(graph: Graph, typing: Triple) -> bool:
    return not graph.about(typing.subject).keys() <= v.PARTS | {v.TYPE}


def by_block(triples: Mapping[Written, bool]) -> dict[int, dict[int, bool]]:
    """The same entries, by the index of each triple's block and then by its number there."""
    blocks: dict[int, dict[int, bool]] = {}
    for written, value in triples.items():
        index, number = written.index
        blocks.setdefault(index, {})[number] = value
    return blocks
