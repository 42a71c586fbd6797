"""The counting problem of one node: its restrictions, and the neighbours that it cannot choose."""

from __future__ import annotations

from collections.abc import Iterator

from owltally_reasoner import tuning
from owltally_reasoner.counting.problem import Row, mask_of
from owltally_reasoner.normal import concepts as kinds
from owltally_reasoner.normal.concepts import IS_PARENT, TOP, Lit, RoleId
from owltally_reasoner.refutation import Counted
from owltally_reasoner.tableau.algebra.modelling import Beside, Modeller
from owltally_reasoner.tableau.algebra.shortfalls import Bound
from owltally_reasoner.tableau.graph.facts import Fact, Node, NoGood, Support
from owltally_reasoner.tableau.graph.graph import Graph
from owltally_reasoner.tableau.graph.neighbours import counted_by, is_own_child, neighbours_of


class Neighbourhood:
    """A column with no identity is any other element, and becomes a new child."""

    def __init__(
        self,
        graph: Graph,
        no_goods: dict[Lit, list[NoGood]],
        node: Node,
        at_leasts: list[Fact],
        at_mosts: list[Fact],
        thorough: bool,
    ) -> None:
        self.graph = graph
        self.node = node
        self.model = model = Modeller(graph, no_goods)
        self.identities: dict[int, Node] = {}  # features that only one existing node has
        self.at_leasts: dict[Row, Fact] = {
            model.restriction(at_least): at_least for at_least in at_leasts
        }
        self.at_mosts = at_mosts
        self._features: dict[Node, int] = {}
        self._fixed = {
            other: edges
            for other, edges in neighbours_of(node).items()
            if not is_own_child(node, other)
        }
        for at_most in at_mosts:
            row = model.restriction(at_most)
            if len(row.features) > 1:
                outside = model.literal(model.table[at_most.literal].filler ^ 1)
                model.rule(row.features[:1], (outside, row.features[1]), None)
        for no_good in node.no_goods:
            model.forbid(no_good, node)
        self.inverse_rule({model.table[fact.literal].role for fact in (*at_leasts, *at_mosts)})
        self._identify_nominals()
        if len(self._features) > 1:
            for other in self._worth_describing(thorough):
                model.notice(other)
            self._identify_nominals()
        for other in self._worth_describing(thorough):
            for nominal in model.nominals if other.anonymous else ():
                graph.seed(other, nominal ^ 1)
            model.describe(self._features[other], other, tuple(other.names[:1]))
        self._forbid_edges()
        self.problem = model.problem()
        self.problem.last_resorts = mask_of((*self._full_places(at_leasts), *model.further_slots()))

    def inverse_rule(self, roles: set[RoleId]) -> None:
        """The inverse-rule. A neighbour that x has already by one of the restricted roles, such as
        its parent by an inverse, enters B(x): it gets a row of exactly one element."""
        for other, edges in self._fixed.items():
            if any(not roles.isdisjoint(edge.roles) for edge in edges):
                self._identify(other)

    def _worth_describing(self, thorough: bool) -> list[Node]:
        """Until a plan has failed, a long list of places is taken to be a list of equals."""
        if thorough or len(self._features) <= tuning.MANY_PLACES:
            return list(self._features)
        return [other for other in self._features if other in self._fixed]

    def _full_places(self, at_leasts: list[Fact]) -> Iterator[int]:
        """The roots that could take the node as one more neighbour only by a merge."""
        table, supers = self.model.table, self.graph.theory.roles.supers
        roles = {table[at_least.literal].role for at_least in at_leasts}
        back = {upper for role in roles for upper in supers(role ^ 1)}
        for other, identity in self._features.items():
            for at_most in other.at_mosts if other not in self._fixed else ():
                limit = table[at_most.literal]
                if limit.role in back:
                    counted = counted_by(limit, neighbours_of(other))
                    if sum([bool(taker.names) for taker, _ in counted]) >= limit.count:
                        yield identity

    def _identify(self, other: Node) -> int:
        if other in self._features:
            return self._features[other]
        model, node = self.model, self.node
        name = tuple(other.names[:1])
        if name:
            identity = model.literal(name[0].literal)
            bound = Bound(Counted.INDIVIDUAL, Support(), other, name[0].literal)
        elif other is node:
            identity, bound = model.literal(IS_PARENT), Bound(Counted.SELF, Support(), other)
        else:
            identity, bound = model.feature(other), Bound(Counted.NEIGHBOUR, Support(), other)
        self._features[other] = identity
        self.identities[identity] = other
        edges = self._fixed.get(other, ())
        model.one_element(identity, bool(edges), bound)
        model.rule((identity,), (model.literal(TOP),), None)
        for edge in edges:
            support = Support(edge.premises + name)
            model.rule((identity,), (model.beside(node, edge.role),), support)
        return identity

    def _identify_nominals(self) -> None:
        model = self.model
        model.close()
        for nominal in model.nominals:  # the list grows
            feature = model.literals[nominal]
            if feature in self.identities:
                continue
            root = self.graph.root_of.get(nominal)
            if root is None:
                self.identities[feature] = _UNBORN
                model.one_element(
                    feature, False, Bound(Counted.INDIVIDUAL, Support(), None, nominal)
                )
            else:
                self._alias(feature, root, (root.label[nominal], root.names[0]))
            model.close()
        if IS_PARENT in model.literals and model.literals[IS_PARENT] not in self.identities:
            self._alias(model.literals[IS_PARENT], self.node, tuple(self.node.names[:1]))
            self._identify_nominals()

    def _alias(self, feature: int, node: Node, facts: tuple[Fact, ...]) -> None:
        identity = self._identify(node)
        if feature != identity:
            self.identities[feature] = node
            self.model.rule((feature,), (identity,), Support(facts))
            self.model.rule((identity,), (feature,), Support(facts))

    def _forbid_edges(self) -> None:
        """What the node is known not to be to itself or to its parent."""
        model, node = self.model, self.node
        if node in self._features and node.parent in self._features and not node.names:
            apart = (
                self.graph.seed(node, IS_PARENT ^ 1)
                if node.anonymous
                else node.label.get(IS_PARENT ^ 1)
            )
            if apart is not None:
                both = (self._features[node], self._features[node.parent])
                model.rule(both, (), Support((apart, *node.parent.names[:1])))
        for fact in node.label.values():
            concept = model.table[fact.literal]
            if concept.kind == kinds.NOT_UP:
                other, roles = node.parent, [concept.role]
            elif concept.kind == kinds.NOT_SELF:
                other, roles = node, [concept.role, concept.role ^ 1]
            else:
                continue
            for role in roles:
                edge = model.edges.get(Beside(node, role))
                if edge is not None and other in self._features:
                    support = Support((fact, *other.names[:1]))
                    model.rule((self._features[other], edge), (), support)


_UNBORN = Node(None, 0, 1, False)  # stands for a new nominal that has no root yet
