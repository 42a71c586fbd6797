"""Which messages to a successor are worth a context of their own.

With inverse properties an element tells its successors much that never comes back: a whole learns
which parts it has, and is classified by that, to no effect on the part. Leaving such messages out
lets all parts share the context of the whole, as they do in EL.
"""

from __future__ import annotations

from owltally_reasoner.saturation.roles import Edge
from owltally_reasoner.saturation.rules import BOTTOM, DOUBT, Rules

_State = tuple[int, Edge]  # an atom, at an element that was reached by this edge


class Relevance:
    def __init__(self, rules: Rules) -> None:
        self._rules = rules
        roles = rules.roles
        counted = {role for role in roles.demanded if roles.is_counted(roles.edge(role))}
        # Edges that are counted may be merged, in either direction, and a nominal is shared.
        self._unfiltered = roles.both_ways(counted) | roles.above(roles.to_nominals)
        self._edges = {roles.edge(role) for role in roles.demanded}
        self._outgoing = self._unfiltered.union(*self._edges)
        self._known: dict[_State, bool] = {}
        self._idle: set[int] = set()  # the atoms whose rules were found to lead nowhere
        self._unexamined: set[int] = set()
        self.senders: set[int] = set()  # those that may have something to say to a successor
        self._admit(set(range(rules.size)))

    def follow_edit(self) -> bool:
        """False if a message that was left out may matter with the new rules."""
        if not self._idle.isdisjoint(self._rules.extended):
            return False
        self._admit(self._rules.extended)
        return True

    def senders_in(self, label: set[int]) -> set[int]:
        senders = self.senders & label
        for atom in senders & self._unexamined:
            self._unexamined.remove(atom)
            further = self._messages(atom, frozenset())
            if further is not None and not any(self._matters(*state) for state in further):
                self.senders.remove(atom)
                senders.remove(atom)
        return senders

    def messages(self, senders: set[int], edge: Edge) -> list[int]:
        return [atom for atom in self._rules.sent(senders, edge) if self._matters(atom, edge)]

    def _admit(self, atoms: set[int]) -> None:
        for role in self._outgoing:
            senders = self._rules.sends.get(role, {}).keys() & atoms
            self.senders |= senders
            self._unexamined |= senders

    def _matters(self, atom: int, edge: Edge) -> bool:
        """Whether it can lead to a contradiction, a doubt, or a message to the predecessor."""
        known = self._known.get((atom, edge))
        if known is not None:
            return known
        seen, pending = {(atom, edge)}, [(atom, edge)]
        consulted = set()
        for state in pending:
            consulted.add(state[0])
            further = None if self._known.get(state) else self._consequences(*state, consulted)
            if further is None:
                self._known[atom, edge] = True
                return True
            fresh = {each for each in further if self._known.get(each, True)} - seen
            seen |= fresh
            pending += fresh
        self._known.update(dict.fromkeys(seen, False))
        self._idle |= consulted
        return False

    def _consequences(self, atom: int, edge: Edge, consulted: set[int]) -> list[_State] | None:
        """None if the atom matters by itself."""
        rules = self._rules
        found = self._apart_from_told(atom, edge)
        if found is None:
            return None
        implied = rules.implied.get(atom)
        if implied is None:
            return found + [(each, edge) for each in rules.told.get(atom, ())]
        # An element that meets a definition gains nothing by being told that it does.
        for name in rules.told.get(atom, ()):
            consulted.add(name)
            further = self._apart_from_told(name, edge)
            if further is None:
                return None
            found += further
            found += [(each, edge) for each in rules.told.get(name, ()) if each not in implied]
        return found

    def _apart_from_told(self, atom: int, edge: Edge) -> list[_State] | None:
        rules = self._rules
        tables = rules.existentials, rules.bounds, rules.qualifiers, rules.data, rules.disjunctions
        if atom in (BOTTOM, DOUBT) or any(atom in table for table in tables):
            return None
        found = self._messages(atom, edge)
        if found is not None:
            found += [(both, edge) for both in rules.pairs.get(atom, {}).values()]
        return found

    def _messages(self, atom: int, edge: Edge) -> list[_State] | None:
        found: list[_State] = []
        for role, table in self._rules.sends.items():
            if atom in table:
                if role ^ 1 in edge or role in self._unfiltered:
                    return None
                onward = [each for each in self._edges if role in each]
                found += [(message, each) for message in table[atom] for each in onward]
        return found
