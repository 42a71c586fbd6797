"""An ontology compiled for the tableau. Rules that few runs need are made on first use."""

from __future__ import annotations

from collections.abc import Sequence

from owltally_reasoner import owl, tuning
from owltally_reasoner.budget import Budget
from owltally_reasoner.normal import concepts as kinds
from owltally_reasoner.normal.compiled_rules import and_rule, forall_plus_rule
from owltally_reasoner.normal.concepts import TOP, AxiomNumber, Concept, Lit, RoleId, Why
from owltally_reasoner.normal.flags import Flags
from owltally_reasoner.normal.translation import Translator
from owltally_reasoner.normal.vocabulary import Vocabulary
from owltally_reasoner.options import Options

# Disjuncts are tried in this order: those that ask least of the graph come first.
_COST = {
    kinds.NOT_NOMINAL: 0,
    kinds.NOT_SELF: 0,
    kinds.NOT_ATOM: 1,
    kinds.ALL: 2,
    kinds.DATA_AT_MOST: 2,
    kinds.ATOM: 3,
    kinds.AT_MOST: 3,
    kinds.AND: 4,
    kinds.NOMINAL: 6,
}


class Theory:
    def __init__(self, axioms: Sequence[owl.Axiom], budget: Budget, options: Options) -> None:
        self.axioms = axioms
        budget.stats.compiled_axioms += len(axioms)
        definitions = {
            axiom: AxiomNumber(number)
            for number, axiom in enumerate(axioms)
            if isinstance(axiom, owl.DatatypeDefinition)
        }
        self.vocabulary = Vocabulary(definitions, budget, not options.complementary_bounds)
        self.concepts = self.vocabulary.concepts
        self.table = self.concepts.table
        self.roles = self.vocabulary.roles
        translator = Translator(self.vocabulary, options.lazy_unfolding)
        flags = Flags(axioms if options.lazy_unfolding else ())
        self.flags = flags.meanings.keys()
        self.compiled = list(axioms)  # without the flags
        for number, axiom in enumerate(axioms):
            if not number & 255:
                budget.check(2 + min(len(axioms) - number, 256) // 2)
            why: Why = (AxiomNumber(number),)
            if self.flags:
                self.compiled[number], sources = flags.without(axiom, number)
                why += tuple(map(AxiomNumber, sources))
            translator.add(self.compiled[number], why)
        translator.finish()
        self.keys = translator.keys
        self.swrl_rules = translator.swrl_rules
        self.lazy = translator.absorber.lazy
        self.has_edge = translator.absorber.has_edge
        self.placements: set[Lit] = set()  # the disjunctions of nominals
        self.slot_choices: set[Lit] = set()  # those of them whose nominals are new
        self.slot_owners: set[Lit] = set()
        self._edge_marks: dict[RoleId, list[tuple[Lit, Why]]] = {}
        self._slots: dict[tuple[Lit, Lit], Lit] = {}
        # Atoms that stand for "one of the slots that are not made yet".
        self.further_slots: dict[Lit, tuple[int, kinds.Group, Lit]] = {}

    def concept(self, literal: Lit) -> Concept:
        concept = self.table[literal]
        if not concept.ready:
            self.prepare(literal)
        return concept

    def edge_marks(self, role: RoleId) -> list[tuple[Lit, Why]]:
        """The triggers that a node gets for having an edge of this role."""
        marks = self._edge_marks.get(role)
        if marks is None:
            marks = self._edge_marks[role] = [
                (self.has_edge[upper], why)
                for upper, why in self.roles.supers(role).items()
                if upper in self.has_edge
            ]
        return marks

    def prepare(self, literal: Lit) -> None:
        table = self.table
        concept = table[literal]
        concept.ready = True
        kind = concept.kind
        if kind == kinds.AND:
            and_rule(self.concepts, literal)
        elif kind == kinds.OR:
            by_cost = sorted(concept.operands, key=lambda part: _COST.get(table[part].kind, 5))
            concept.operands = tuple(by_cost)
            concept.operand_set = frozenset(by_cost)
            self.concepts.watch_disjunction(literal)
            if all(self.is_place(operand) for operand in by_cost):
                self.placements.add(literal)
        elif kind in (kinds.AT_LEAST, kinds.DATA_AT_LEAST, kinds.LINK):
            concept.implies.extend(self.edge_marks(concept.role))
            for implied, why in table[concept.filler].implies if kind == kinds.AT_LEAST else ():
                if (
                    table[implied].kind == kinds.NOMINAL
                    and table[concept.filler].kind != kinds.NOMINAL
                ):
                    concept.implies.append((self.concepts.at_least(1, concept.role, implied), why))
        elif kind == kinds.ALL and self.roles.composed_below(concept.role):
            forall_plus_rule(self.concepts, self.roles, literal)
        elif literal in self.further_slots:
            self.concepts.add_rule(literal, self._some_slot(*self.further_slots[literal]), ())

    def is_place(self, literal: Lit) -> bool:
        return self.table[literal].kind == kinds.NOMINAL or literal in self.further_slots

    def slots_for(self, owner: Lit, bound: Lit) -> Lit:
        """For a nominal that has ≤n r.C: every r-value in C is one of n new nominals, which
        are otherwise empty."""
        concept = self.table[bound]
        if (owner, bound) not in self._slots:
            self.slot_owners.add(owner)
            link = self.concepts.at_least(1, concept.role ^ 1, owner)
            counted = self.concepts.conjunction([link, concept.filler])
            place = self._some_slot(concept.count, kinds.Group((), ()), counted)
            if concept.filler != TOP:
                place = self.concepts.disjunction([concept.filler ^ 1, self._named(place)])
            self._slots[owner, bound] = self.concepts.only(concept.role, place)
        return self._slots[owner, bound]

    def _named(self, literal: Lit) -> Lit:
        name = self.concepts.atom()
        self.concepts.add_rule(name, literal, ())
        return name

    def _some_slot(self, count: int, group: kinds.Group, counted: Lit) -> Lit:
        slots = [self.concepts.nominal() for _ in range(min(count, tuning.SLOTS_AT_A_TIME))]
        group.members += tuple(slots)
        for slot in slots:
            self.table[slot].groups = (group,)
            self.concepts.add_rule(slot, counted, ())
        if count > len(slots):
            further = self.concepts.atom()
            self.further_slots[further] = (count - len(slots), group, counted)
            self.concepts.positional.add(further ^ 1)
            slots.append(further)
        choice = self.concepts.disjunction(slots)
        self.slot_choices.add(choice)
        return choice
