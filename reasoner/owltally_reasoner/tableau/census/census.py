"""Counting across the whole graph, for elements that compete for the same nominals.

It uses only facts that no guess at a place has led to, so a shortfall refutes all such guesses at
once. A plan is only a hint: the search behind it stays complete.
"""

from __future__ import annotations

from owltally_reasoner.counting.problem import Plan, Row, features_of
from owltally_reasoner.normal import concepts as kinds
from owltally_reasoner.normal.concepts import TOP, Lit, RoleId
from owltally_reasoner.refutation import Counted
from owltally_reasoner.tableau.algebra.modelling import Beside, Modeller
from owltally_reasoner.tableau.algebra.shortfalls import Bound
from owltally_reasoner.tableau.census.capacities import Capacities, Known
from owltally_reasoner.tableau.census.key_rows import add_key_rows
from owltally_reasoner.tableau.census.separation import separate_values
from owltally_reasoner.tableau.graph.facts import Fact, Node, NoGood, Support
from owltally_reasoner.tableau.graph.graph import Graph


class Census:
    def __init__(self, graph: Graph, no_goods: dict[Lit, list[NoGood]]) -> None:
        self.graph = graph
        self.theory = graph.theory
        self.table = graph.theory.table
        self._confinement = graph.confinement
        self._guessed = _guessed_facts(graph)
        self.model = model = Modeller(graph, no_goods, lambda fact: fact not in self._guessed)
        self._capacities = Capacities(graph, model.trusted)
        self._linked: set[Lit] = set()
        self._conditional: dict[tuple[Node, Lit], int] = {}
        for nominal, root in graph.origins.items():
            bound = Bound(Counted.INDIVIDUAL, Support(), root, nominal)
            model.one_element(model.literal(nominal), True, bound)
            model.notice(root)
        trees = self._contested_trees()
        for centre in (*graph.origins.values(), *trees):
            self._add_restrictions(centre)
        unnamed = {node: model.feature(node) for node in trees if self._has_own_reasons(node)}
        for node, feature in unnamed.items():
            model.rows.append(Row((feature,), 1, None, Bound(Counted.NEIGHBOUR, Support(), node)))
            model.notice(node)
        model.close()
        while self._link_to_places():
            model.close()
        self._add_open_choices()
        separate_values(model)
        for key in self.theory.keys:
            add_key_rows(model, self._capacities, key)
        model.close()
        for nominal, root in graph.origins.items():
            model.describe(model.literals[nominal], root, ())
        for node, feature in unnamed.items():
            model.describe(feature, node, ())
        self.problem = model.problem()

    def _contested_trees(self) -> list[Node]:
        """The tree nodes that choose among nominals, and those above them."""
        graph = self.graph
        guessed = [level.created or level.decision for level in graph.levels if level.places]
        choosing = [fact for fact in graph.trail if self._confinement.offers_places(fact.literal)]
        found: dict[Node, None] = {}
        for item in (*guessed, *choosing):
            node = item.node if isinstance(item, Fact) else item
            while node is not None and node.level and node not in found:
                found[node] = None
                node = node.parent
        return [node for node in found if node.label[TOP] not in self._guessed]

    def _has_own_reasons(self, node: Node) -> bool:
        """Whether it may compete for reasons that its parent's at-least does not tell."""
        confinement = self._confinement
        return any(
            fact.level > node.level or confinement.places(fact.literal) is None
            for fact in node.label.values()
            if fact not in self._guessed and confinement.offers_places(fact.literal)
        )

    def _add_restrictions(self, centre: Node) -> None:
        for fact in list(centre.label.values()):
            kind = self.table[fact.literal].kind
            if fact in self._guessed:
                continue
            if kind in (kinds.AT_LEAST, kinds.AT_MOST):
                self.model.restriction(fact)
            if kind in (kinds.AT_LEAST, kinds.LINK) and not centre.level:
                self.model.literal(fact.literal)

    def _link_to_places(self) -> bool:
        """An element that needs n values among some nominals is a neighbour of n of them."""
        model, table = self.model, self.table
        for root in self.graph.origins.values():
            for fact in root.label.values():
                if table[fact.literal].kind == kinds.ALL and fact not in self._guessed:
                    model.literal(fact.literal, expand=False)
        present = list(model.literals)
        universals: dict[RoleId, list[Lit]] = {}
        for literal in present:
            if table[literal].kind == kinds.ALL:
                universals.setdefault(table[literal].role, []).append(literal)
        at_leasts = [
            literal
            for literal in present
            if table[literal].kind in (kinds.AT_LEAST, kinds.LINK) and literal not in self._linked
        ]
        self._linked.update(at_leasts)
        for at_least in at_leasts:
            self.graph.budget.check()
            supers = self.theory.roles.supers(table[at_least].role)
            above = [universal for upper in supers for universal in universals.get(upper, ())]
            plain = self._capacities.witness(at_least)
            if not self._confine((at_least,), plain) and self._capacities.at_mosts_back(
                at_least, plain
            ):
                self._limit_owners(at_least)
            for universal in above:
                narrowed = self._capacities.witness(at_least, [(universal, ())])
                if self._capacities.places(narrowed) != self._capacities.places(plain):
                    self._confine((at_least, universal), narrowed)
        return bool(at_leasts)

    def _confine(self, literals: tuple[Lit, ...], witness: Known) -> bool:
        """The first literal is the at-least. A place that it takes gets the witness's at-mosts."""
        places = self._capacities.places(witness)
        if places is None:
            return False
        model, concept = self.model, self.table[literals[0]]
        at_mosts = self._capacities.at_mosts_back(literals[0], witness)
        heads = []
        for name in places.nominals:
            root = self.graph.origins[name]
            head = model.beside(root, concept.role ^ 1)
            lacking = [(b, why) for b, why in at_mosts if not self._is_known(root.label.get(b))]
            if lacking:
                edge, head = head, model.feature(None)
                model.rule((head,), (edge,), None)
                for bound, why in lacking:
                    model.rule((head,), (self._counted_at(root, bound),), Support((), why))
            heads.append(head)
        body = [model.literals[literal] for literal in literals]
        model.rule(body, heads, Support((), places.why), concept.count)
        return True

    def _is_known(self, fact: Fact | None) -> bool:
        return fact is not None and fact not in self._guessed

    def _counted_at(self, root: Node, bound: Lit) -> int:
        """The feature of being beside a root that has the at-most: if it has not, nothing is."""
        if (root, bound) not in self._conditional:
            model, concept = self.model, self.table[bound]
            feature = self._conditional[root, bound] = model.feature(None)
            inside = () if concept.filler == TOP else (model.literal(concept.filler),)
            reason = Bound(Counted.RESTRICTION, Support(), root, bound)
            model.rows.append(Row((feature, *inside), 0, concept.count, reason))
        return self._conditional[root, bound]

    def _limit_owners(self, at_least: Lit) -> None:
        witness = self._capacities.witness(at_least)
        at_mosts = self._capacities.at_mosts_back(at_least, witness)
        for filler in dict.fromkeys(self.table[bound].filler for bound, _ in at_mosts):
            limit = self._capacities.owners(at_least, {at_least: (), filler: ()})
            if limit is not None:
                members = self.theory.concepts.conjunction([at_least, filler])
                features = tuple([self.model.literal(part) for part in {at_least, filler} - {TOP}])
                reason = Bound(Counted.MEMBERS, limit.support, None, members, pool=limit.pool)
                self.model.rows.append(Row(features, 0, limit.most, reason))

    def _add_open_choices(self) -> None:
        """An individual must be one of these counted things, whichever the search has tried."""
        counted = self.model.literals.keys()
        for root in self.graph.origins.values():
            for fact in root.disjunctions:
                if fact not in self._guessed and counted >= self.table[fact.literal].operand_set:
                    self.model.literal(fact.literal)

    def hints(self, plan: Plan) -> dict[Lit, set[Lit]]:
        """For each nominal, the literals that the plan gives it, and those it is a neighbour of."""
        hints: dict[Lit, set[Lit]] = {}
        for column in plan:
            meanings = [self.model.meanings[feature] for feature in features_of(column)]
            literals = [m for m in meanings if isinstance(m, int)]
            centres = [m.centre for m in meanings if isinstance(m, Beside) and not m.centre.level]
            for name in filter(self.graph.origins.__contains__, literals):
                hints.setdefault(name, set()).update(literals)
                hints[name].update(centre.names[0].literal for centre in centres)
        return hints


def _guessed_facts(graph: Graph) -> set[Fact]:
    """The facts that depend on a guess at who takes which nominal."""
    levels = graph.levels
    first = next((depth for depth, level in enumerate(levels, 1) if level.places), len(levels) + 1)
    verdicts: dict[Fact, bool] = {}

    def causes(fact: Fact) -> tuple[Fact, ...]:
        if fact.premises or fact.why or levels[fact.level - 1].created is None:
            return fact.premises
        forced = fact.node.forced
        if forced is None:
            return ()
        at_least, universals = forced
        return (at_least, universals[fact.literal]) if fact.literal in universals else (at_least,)

    stack = [fact for fact in reversed(graph.trail) if fact.level >= first]
    while stack:
        fact = stack[-1]
        earlier = [cause for cause in causes(fact) if cause.level >= first]
        unknown = [cause for cause in earlier if cause not in verdicts]
        if unknown:
            stack.extend(unknown)
            continue
        is_guess = not fact.premises and not fact.why and levels[fact.level - 1].places
        verdicts[stack.pop()] = is_guess or any(verdicts[cause] for cause in earlier)
    return {fact for fact, guessed in verdicts.items() if guessed}
