"""Turns inclusions into rules that fire only where their left side may hold.

In the model that a finished graph stands for, an atom is true just where a label has it. So a
rule may wait for atoms, nominals and edges: its triggers. A defined class is the exception: it is
unfolded lazily in both directions and means its definition, until some rule needs it as a trigger.
"""

from __future__ import annotations

from graphlib import CycleError, TopologicalSorter

from owltally_reasoner.normal.concepts import (
    ALL,
    AND,
    AT_LEAST,
    AT_MOST,
    ATOM,
    BOTTOM,
    DATA_AT_LEAST,
    LINK,
    NOMINAL,
    NOT_ATOM,
    OR,
    SELF,
    TOP,
    Concepts,
    Lit,
    RoleId,
    Why,
)
from owltally_reasoner.normal.roles import Roles

ANY_VALUE = Lit(0)  # the number of the data range that has every value


class Absorber:
    def __init__(self, concepts: Concepts, roles: Roles) -> None:
        self.concepts = concepts
        self.roles = roles
        self.has_edge: dict[RoleId, Lit] = {}  # a role, to the atom of nodes with such an edge
        self.lazy: dict[Lit, tuple[Lit, Why]] = {}  # a class, to its definition
        self._inclusions: list[tuple[Lit, Lit, Why]] = []
        self._recognised: dict[Lit, tuple[Lit, bool]] = {}
        self._joined: dict[tuple[Lit, Lit], Lit] = {}
        self._groups: list[tuple[list[Lit], Why]] = []

    def include(self, sub: Lit, sup: Lit, why: Why) -> None:
        self._inclusions.append((sub, sup, why))

    def separate(self, members: list[Lit], why: Why) -> None:
        self._groups.append((members, why))

    def equate(self, first: Lit, second: Lit, why: Why, lazily: bool) -> None:
        table = self.concepts.table
        for name, definition in ((first, second), (second, first)):
            is_class = table[name].kind == ATOM and name != TOP
            if lazily and is_class and name not in self.lazy and self._worth_deferring(definition):
                self.lazy[name] = (definition, why)
                self.concepts.add_rule(name, definition, why)
                return
        self.include(first, second, why)
        self.include(second, first, why)

    def _worth_deferring(self, definition: Lit) -> bool:
        table = self.concepts.table
        concept = table[definition]
        if concept.kind == OR:
            return any(table[operand].kind != NOMINAL for operand in concept.operands)
        return concept.kind not in (ATOM, NOMINAL)

    def finish(self) -> None:
        for members, why in self._groups:
            self.concepts.add_group([self.stand_in(member) for member in members], why)
        self._absorb_all()
        while cycle := self._cycle_of_definitions():
            for name in cycle:
                self._watch(name)
            self._absorb_all()
        for name, (definition, why) in self.lazy.items():
            self.concepts.add_rule(name ^ 1, definition ^ 1, why)

    def _absorb_all(self) -> None:
        for sub, sup, why in self._inclusions:  # the list grows as classes become watched
            self._absorb(sub, sup, why)
        self._inclusions.clear()

    def _absorb(self, sub: Lit, sup: Lit, why: Why) -> None:
        if sub == BOTTOM or sup == TOP:
            return
        concepts = self.concepts
        table = concepts.table
        left, right = table[sub], table[sup]
        if left.kind == OR:
            self._inclusions.extend([(operand, sup, why) for operand in left.operands])
        elif left.kind in (ATOM, NOMINAL) and sub != TOP and right.kind not in (NOT_ATOM, OR):
            self._watch(sub)
            concepts.add_rule(sub, sup, why)
        elif sub == TOP and right.kind == AND:
            self._inclusions.extend([(TOP, operand, why) for operand in right.operands])
        else:
            self._absorb_clause(concepts.conjuncts(sub), concepts.conjuncts(sup ^ 1), why)

    def _absorb_clause(self, left: tuple[Lit, ...], negated: tuple[Lit, ...], why: Why) -> None:
        """No element has all of `left` and `negated`."""
        table = self.concepts.table
        triggers: list[Lit] = []
        rest: list[Lit] = []
        for literal in left:
            trigger, exact = self._recognise(literal)
            if trigger != TOP:
                triggers.append(trigger)
            if not exact:
                rest.append(literal)
        others: list[Lit] = []
        for literal in negated:
            is_plain = table[literal].kind == ATOM and literal not in self.lazy
            (triggers if is_plain else others).append(literal)
        would_branch = len(rest) + len(others) > 1
        for literal in others:
            if would_branch and self._is_positive(literal, lazy_too=not left):
                trigger, _ = self._recognise(literal)
                triggers += [trigger] if trigger != TOP else []
            else:
                rest.append(literal)
        if not triggers:
            for literal in rest:
                trigger = self._cheap_trigger(literal)
                if trigger != TOP:
                    triggers.append(trigger)
                    break
        conclusion = self.concepts.conjunction(rest) ^ 1
        triggers = sorted(set(triggers))
        if len(triggers) < 2:
            self.concepts.add_rule(triggers[0] if triggers else TOP, conclusion, why)
        else:
            self.concepts.add_pair_rule(self._join(triggers[:-1]), triggers[-1], conclusion, why)

    def _is_positive(self, literal: Lit, lazy_too: bool) -> bool:
        """Whether a trigger can stand for exactly this concept."""
        concept = self.concepts.table[literal]
        if concept.kind in (AND, OR):
            return all(self._is_positive(operand, lazy_too) for operand in concept.operands)
        if concept.kind in (AT_LEAST, LINK):
            return concept.count == 1 and self._is_positive(concept.filler, lazy_too)
        return concept.kind in (ATOM, NOMINAL, SELF) and (lazy_too or literal not in self.lazy)

    def _cheap_trigger(self, literal: Lit) -> Lit:
        concept = self.concepts.table[literal]
        if concept.kind in (AT_LEAST, DATA_AT_LEAST):
            return self._has_path(concept.role)
        return self._recognise(literal)[0]

    def stand_in(self, literal: Lit) -> Lit:
        """A trigger that is in the label of each element of the concept."""
        trigger, exact = self._recognise(literal)
        if not exact or trigger == TOP:
            trigger = self.concepts.atom()
            self.include(literal, trigger, ())
        if trigger != literal and literal != BOTTOM:
            self.concepts.add_rule(literal, trigger, ())
        return trigger

    def _recognise(self, literal: Lit) -> tuple[Lit, bool]:
        """A trigger that every element of the concept has (TOP if there is none), and whether
        only they have it."""
        kind = self.concepts.table[literal].kind
        if kind in (ATOM, NOMINAL, SELF):
            self._watch(literal)
            return literal, True
        known = self._recognised.get(literal)
        if known is None:
            known = self._recognised[literal] = self._build_recogniser(literal)
        return known

    def _build_recogniser(self, literal: Lit) -> tuple[Lit, bool]:
        concepts = self.concepts
        concept = concepts.table[literal]
        if concept.kind in (AND, OR):
            parts = [self._recognise(operand) for operand in concept.operands]
            exact = all(part[1] for part in parts)
            triggers = sorted({part[0] for part in parts})
            if concept.kind == AND:
                return self._join([trigger for trigger in triggers if trigger != TOP]), exact
            if TOP in triggers:
                return TOP, False
            either = concepts.atom()
            for trigger in triggers:
                concepts.add_rule(trigger, either, ())
            return either, exact
        if concept.kind == DATA_AT_LEAST:
            exact = concept.count == 1 and concept.filler == ANY_VALUE
            return self._has_path(concept.role), exact
        if concept.kind in (AT_LEAST, LINK):
            trigger, exact = self._recognise(concept.filler)
            exact = exact and concept.count == 1
            if trigger == TOP:
                return self._has_path(concept.role), exact
            return self._reaches(concept.role, trigger), exact
        return TOP, False

    def _reaches(self, role: RoleId, trigger: Lit) -> Lit:
        """An atom for ∃role.trigger, sent back along the role from where the trigger is."""
        concepts = self.concepts
        found = concepts.atom()
        message = concepts.only(role ^ 1, found)
        for step in self.roles.first_steps(role ^ 1):
            if trigger == TOP:
                concepts.add_rule(self._has_edge(step), message, ())
            else:
                concepts.add_pair_rule(trigger, self._has_edge(step), message, ())
        return found

    def _has_path(self, role: RoleId) -> Lit:
        if len(self.roles.first_steps(role)) == 1:
            return self._has_edge(role)
        some = self.concepts.at_least(1, role, TOP)
        if some not in self._recognised:
            self._recognised[some] = (self._reaches(role, TOP), True)
            self.concepts.add_rule(self._has_edge(role), self._recognised[some][0], ())
        return self._recognised[some][0]

    def _has_edge(self, role: RoleId) -> Lit:
        if role not in self.has_edge:
            self.has_edge[role] = self.concepts.atom()
        return self.has_edge[role]

    def _join(self, triggers: list[Lit]) -> Lit:
        joined = triggers[0] if triggers else TOP
        for trigger in triggers[1:]:
            both = self._joined.get((joined, trigger))
            if both is None:
                both = self._joined[joined, trigger] = self.concepts.atom()
                self.concepts.add_pair_rule(joined, trigger, both, ())
            joined = both
        return joined

    def _watch(self, name: Lit) -> None:
        if name in self.lazy:
            definition, why = self.lazy.pop(name)
            self.include(definition, name, why)

    def _cycle_of_definitions(self) -> list[Lit]:
        """Lazy unfolding is complete only for definitions that do not lead back to themselves."""
        uses = {name: self._lazy_names(definition) for name, (definition, _) in self.lazy.items()}
        try:
            TopologicalSorter(uses).prepare()
        except CycleError as error:
            return list(error.args[1])
        return []

    def _lazy_names(self, literal: Lit) -> set[Lit]:
        names: set[Lit] = set()
        stack = [literal]
        while stack:
            literal = stack.pop()
            concept = self.concepts.table[literal]
            if (name := literal ^ (literal & 1)) in self.lazy:
                names.add(name)
            elif concept.kind in (AT_LEAST, AT_MOST, ALL):
                stack.append(concept.filler)
            else:
                stack.extend(concept.operands)
        return names
