"""Keys: two named members of a class that share a value of each key property are the same."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator
from typing import TypeAlias

from owltally_reasoner import owl
from owltally_reasoner.normal.concepts import Lit, RoleId
from owltally_reasoner.normal.translation import Key
from owltally_reasoner.tableau.graph.facts import Fact, Node, Support
from owltally_reasoner.tableau.graph.graph import Graph
from owltally_reasoner.tableau.rules.data import DataChecker
from owltally_reasoner.tableau.rules.markers import Markers, PathEnds

Values: TypeAlias = dict[Hashable, Support]


class Keys:
    def __init__(self, graph: Graph, data: DataChecker) -> None:
        self.graph = graph
        self.theory = graph.theory
        self._data = data
        self._markers = Markers(graph)
        self._path_ends: PathEnds = {}  # as of the key that is being enforced
        self._singles: dict[Lit, Hashable | None] = {}  # by data range
        self._held: list[int] = []  # lengths of the trail at which all keys held; on the trail

    def key_rule(self) -> bool:
        """Named x, y : C that share a value of each property of a key of C are one. True if it
        took a step: the finished graph did not yet show that every key holds."""
        trail = self.graph.trail
        if self._held and not any(fact.node.names for fact in trail[self._held[-1] :]):
            self.graph.append(self._held, len(trail))
            return False
        self.graph.budget.check(len(self.graph.origins) // 2)
        names: dict[Node, Fact] = {}
        for nominal, individual in self.theory.vocabulary.individual_names.items():
            root = self.graph.root_of.get(nominal)
            if root is not None and not individual.is_anonymous:
                names.setdefault(root, root.label[nominal])
        if any(self._enforce(key, names) for key in self.theory.keys):
            return True
        self.graph.append(self._held, len(trail))
        return False

    def _enforce(self, key: Key, names: dict[Node, Fact]) -> bool:
        members = [root for root in names if key.subject ^ 1 not in root.label]
        if self._send_markers(key, [names[root] for root in members]):
            return True
        self._path_ends = self._markers.ends()
        if self._pin_values(key, members, names):
            return True
        values = {
            root: [self._data_values(root, role) for role in key.data_roles]
            + [self._named_values(root, role, names) for role in key.object_roles]
            for root in members
        }
        crowds = [members]
        for index in range(len(key.data_roles) + len(key.object_roles)):
            crowds = [part for crowd in crowds for part in self._sharing(crowd, values, index)]
        crowds = [crowd for crowd in crowds if len(crowd) > 1]
        known = [[root for root in crowd if key.subject in root.label] for crowd in crowds]
        pairs = [(crowd[0], other) for crowd in known for other in crowd[1:]]
        for first, second in pairs:
            self._identify(key, names[first], names[second], _shared(values[first], values[second]))
        for root in () if pairs else dict.fromkeys(root for crowd in crowds for root in crowd):
            if key.subject not in root.label:
                self.graph.decide(root, key.subject ^ 1)
        return bool(crowds)

    def _sharing(
        self, crowd: list[Node], values: dict[Node, list[Values]], index: int
    ) -> Iterator[list[Node]]:
        """Each group of two or more that share a value of the key's property at `index`."""
        self.graph.budget.check(1 + len(crowd) // 16)
        holders: dict[Hashable, list[Node]] = defaultdict(list)
        for root in crowd:
            for value in values[root][index]:
                holders[value].append(root)
        return map(list, dict.fromkeys(tuple(each) for each in holders.values() if len(each) > 1))

    def _identify(self, key: Key, first: Fact, second: Fact, shared: list[Support]) -> None:
        premises = [first, second, first.node.label[key.subject], second.node.label[key.subject]]
        premises += [fact for support in shared for fact in support.facts]
        why = key.why + tuple([reason for support in shared for reason in support.why])
        self.graph.add(first.node, second.literal, tuple(premises), why)

    def _named_values(self, root: Node, role: RoleId, names: dict[Node, Fact]) -> Values:
        if self.theory.roles.composed_below(role):
            return {
                end: Support((*path.facts, names[end]))
                for end, path in self._path_ends.get((root, role), {}).items()
                if end in names
            }
        return {
            edge.target: Support((*edge.premises, names[edge.target]), edge.roles[role])
            for edge in root.edges
            if role in edge.roles and edge.target in names
        }

    def _send_markers(self, key: Key, members: list[Fact]) -> bool:
        """From members without edges too: a later goal may give them one and change no root."""
        start = len(self.graph.trail)
        for role in filter(self.theory.roles.composed_below, key.object_roles):
            for name in members:
                self._markers.send(name, role)
        return len(self.graph.trail) > start

    def _single_value(self, at_least: Fact) -> Hashable | None:
        filler = self.theory.table[at_least.literal].filler
        if filler not in self._singles:
            only = self.theory.vocabulary.only_value(filler)
            self._singles[filler] = None if only is None else _key(only)
        return self._singles[filler]

    def _data_values(self, root: Node, role: RoleId) -> Values:
        table, supers = self.theory.table, self.theory.roles.supers
        return {
            value: Support((at_least,), supers(table[at_least.literal].role)[role])
            for at_least in self.graph.data_at_leasts(root, role)
            if (value := self._single_value(at_least)) is not None
        }

    def _pin_values(self, key: Key, members: list[Node], names: dict[Node, Fact]) -> bool:
        """Guess a value wherever there may be too few for everyone to have their own."""
        table, vocabulary = self.theory.table, self.theory.vocabulary
        demand = sum([table[f.literal].count for m in names for f in m.data if not f.literal & 1])
        # Only those who agree on the key so far compete for the next value.
        so_far = {
            root: tuple([frozenset(self._named_values(root, r, names)) for r in key.object_roles])
            for root in members
        }
        for role in key.data_roles:
            known = {root: frozenset(self._data_values(root, role)) for root in members}
            holders: dict[Hashable, Counter[Hashable]] = defaultdict(Counter)
            for root, values in known.items():
                holders[so_far[root]].update(values)
            guessed = False
            for root in members:
                held = holders[so_far[root]]
                for choices in self._scarce_values(root, role, demand):
                    value = min(choices, key=held.__getitem__)
                    only = vocabulary.data_range(owl.OneOf((choices[value],)))
                    pin = self.theory.concepts.data_at_least(1, role, only)
                    if pin not in root.label:
                        self.graph.decide(root, pin, places=True)
                        held[value] += 1
                        guessed = True
                        break
                so_far[root] += (known[root],)
            if guessed:
                return True
        return False

    def _scarce_values(
        self, root: Node, role: RoleId, demand: int
    ) -> Iterator[dict[Hashable, owl.Literal]]:
        """The small regions from which the root takes a value that is not yet pinned."""
        at_leasts = self.graph.data_at_leasts(root, role)
        vague = {at_least for at_least in at_leasts if self._single_value(at_least) is None}
        for facts in self._data.components(root) if vague else ():
            for region, roles, _ in () if vague.isdisjoint(facts) else self._data.assign(facts):
                if role in roles and region.values.size(demand + 1) <= demand:
                    yield {_key(value): value for value in region.values.literals(demand)}


def _key(literal: owl.Literal) -> Hashable:
    from owltally_reasoner.datatypes import value_key

    return (value_key(literal),)


def _shared(first: list[Values], second: list[Values]) -> list[Support]:
    supports = []
    for ours, theirs in zip(first, second, strict=True):
        common = next(value for value in ours if value in theirs)
        supports += [ours[common], theirs[common]]
    return supports
