"""Universals over chains and transitive properties, as rules that each take a single step.

The atoms are the states of the property's automaton. So links are never composed, and a
transitive property costs no more than any other.
"""

from __future__ import annotations

from typing import NamedTuple

from owltally_reasoner.budget import Budget
from owltally_reasoner.saturation.roles import Chain
from owltally_reasoner.saturation.rules import DOUBT, Rules

# Automata can be exponential in the chains. Beyond this many steps, and this many more for each
# universal, the rest is left to the tableau.
MOST_STEPS, STEPS_A_UNIVERSAL = 50_000, 40


class Automaton(NamedTuple):
    """The paths that imply a role, other than one edge."""

    is_transitive: bool
    plain: tuple[Chain, ...]
    prefixes: tuple[Chain, ...]  # may come before the role, any number of times
    suffixes: tuple[Chain, ...]


class Paths:
    def __init__(self, rules: Rules) -> None:
        self._rules = rules
        self._waiting: list[tuple[int, int, int, bool]] = []
        self._seen: set[tuple[int, int, int]] = set()
        self._automata: dict[int, Automaton] = {}
        self._chains: dict[int, list[Chain]] = {}
        self._possible: set[int] | None = None
        self._looped: set[int] = set()
        self._reflexive: set[int] = set()
        self._allowance = MOST_STEPS

    def require(self, start: int, role: int, end: int, is_own: bool = False) -> None:
        """start ⊑ ∀role.end. `is_own`: `end` means no more than having been reached so."""
        self._allowance += STEPS_A_UNIVERSAL
        self._waiting.append((start, role, end, is_own))

    def finish(self, budget: Budget) -> None:
        """Call it once the uses of the properties are known."""
        if self._possible is None:
            self._possible = self._survey()
        while self._waiting:
            start, role, end, is_own = self._waiting.pop()
            if role not in self._possible:
                continue
            self._allowance -= 1
            if not self._allowance & 1023:
                budget.check()
            if self._allowance < 0:
                self._rules.imply(start, DOUBT)
            else:
                self._follow(start, role, end, is_own)

    def _survey(self) -> set[int]:
        """The roles that can hold at all. Most chains of an imported library never apply."""
        roles = self._rules.roles
        self._looped = roles.both_ways(roles.looped)
        self._reflexive = roles.both_ways(roles.reflexive)
        possible = roles.both_ways(roles.demanded | roles.asserted) | self._looped
        while True:
            self._chains = {
                head: live
                for head, chains in roles.chains.items()
                if (live := [chain for chain in chains if possible.issuperset(chain)])
            }
            if possible.issuperset(self._chains):
                return possible
            possible |= roles.both_ways(set(self._chains))

    def _automaton(self, role: int) -> Automaton:
        if role not in self._automata:
            edge = self._rules.roles.edge
            heads = [head for head in self._chains if role in edge(head)]
            same = {role} | {each for each in edge(role) if role in edge(each)}
            own = {chain for head in heads if head in same for chain in self._chains[head]}
            doubled = {chain for chain in own if len(chain) == 2 and same.issuperset(chain)}
            lower = [
                head
                for head in heads
                if head not in same and not (doubled and set(self._chains[head]) == {(head, head)})
            ]
            highest = [
                (head,)
                for head in lower
                if not any(other in edge(head) and head not in edge(other) for other in lower)
            ]
            rest = sorted(own - doubled)
            self._automata[role] = Automaton(
                bool(doubled),
                (*highest, *[c for c in rest if c[0] not in same and c[-1] not in same]),
                tuple([c[:-1] for c in rest if c[0] not in same and c[-1] in same]),
                tuple([c[1:] for c in rest if c[0] in same]),
            )
        return self._automata[role]

    def _follow(self, start: int, role: int, end: int, is_own: bool) -> None:
        automaton = self._automaton(role)
        repeats = automaton.is_transitive and start != end
        if repeats or automaton.suffixes:
            if not is_own:
                reached, is_new = self._rules.helper(("reached", role, end))
                if is_new:
                    self._rules.imply(reached, end)
                end = reached
            for suffix in automaton.suffixes:
                self._walk(end, suffix, end)
            if automaton.is_transitive:
                self._enter(end, role, end, automaton)
        self._enter(start, role, end, automaton)

    def _enter(self, start: int, role: int, end: int, automaton: Automaton) -> None:
        rules = self._rules
        if (start, role, end) in self._seen:
            return
        self._seen.add((start, role, end))
        if automaton.prefixes:
            before, is_new = rules.helper(("before", role, end))
            rules.imply(start, before)
            if not is_new:
                return
            start = before
            for prefix in automaton.prefixes:
                self._walk(before, prefix, before)
        rules.send(start, role, end)
        if role in self._reflexive:
            rules.imply(start, end)
        elif role in self._looped:
            rules.imply(rules.when_all((start, rules.loop(role))), end)
        for chain in automaton.plain:
            self._walk(start, chain, end)

    def _walk(self, start: int, chain: Chain, end: int) -> None:
        for index, role in enumerate(chain[:-1]):
            state, is_new = self._rules.helper(("along", chain, index, end))
            self._waiting.append((start, role, state, True))
            if not is_new:
                return
            start = state
        self._waiting.append((start, chain[-1], end, False))
