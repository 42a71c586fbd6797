"""Rules of the census that keep an element from being a value of some node."""

from __future__ import annotations

from owltally_reasoner.normal.concepts import ALL, BOTTOM, Group, Lit, RoleId, Why
from owltally_reasoner.tableau.algebra.modelling import Modeller
from owltally_reasoner.tableau.graph.facts import Fact, Support


def separate_values(model: Modeller) -> None:
    _from_universals(model)
    for role in dict.fromkeys(edge.role for edge in model.edges):
        if functional := model.graph.confinement.functional(role ^ 1):
            _from_other_owners(model, role, functional[1])


def _from_universals(model: Modeller) -> None:
    """No element is a value of a node that one of its own universals rules out."""
    universals: dict[RoleId, list[Lit]] = {}
    for literal in model.literals:
        if model.table[literal].kind == ALL:
            universals.setdefault(model.table[literal].role, []).append(literal)
    for (centre, role), edge in model.edges.items():
        model.graph.budget.check()
        for back, why in model.theory.roles.supers(role ^ 1).items():
            for universal in universals.get(back, ()):
                fact = centre.label.get(model.table[universal].filler)
                if fact is not None and model.trusted(fact):
                    model.rule((edge, model.literals[universal]), (), Support((fact,), why))


def _from_other_owners(model: Modeller, role: RoleId, functional: Why) -> None:
    """No element is a value of two different nodes by an inverse-functional role."""
    owners: dict[Lit, tuple[int, Fact]] = {}
    for (centre, own), edge in model.edges.items():
        for fact in filter(model.trusted, centre.label.values()) if own == role else ():
            owners.setdefault(fact.literal, (edge, fact))
    groups: dict[Group, dict[int, Fact]] = {}
    for literal, (edge, fact) in owners.items():
        model.graph.budget.check()
        concept = model.table[literal]
        for group in concept.groups:
            groups.setdefault(group, {}).setdefault(edge, fact)
        partners = concept.partners or {}
        for partner in sorted(partners.keys() & owners.keys()):
            other_edge, other = owners[partner]
            for conclusion, why in partners[partner]:
                if conclusion == BOTTOM and edge < other_edge:
                    model.rule((edge, other_edge), (), Support((fact, other), functional + why))
    for group, members in groups.items():
        if len(members) > 1:
            model.exclude(members, Support(tuple(members.values()), functional + group.why))
