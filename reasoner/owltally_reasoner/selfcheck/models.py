"""Unravels a finished graph into a model, when that is small, and reads the axioms against it."""

from __future__ import annotations

from collections.abc import Hashable, Sequence

from owltally_reasoner import owl
from owltally_reasoner.normal.concepts import RoleId
from owltally_reasoner.normal.theory import Theory
from owltally_reasoner.selfcheck import SelfCheckFailed
from owltally_reasoner.selfcheck.interpretation import Interpretation
from owltally_reasoner.tableau.graph.facts import Fact, Node
from owltally_reasoner.tableau.search.search import Search

_MOST_ELEMENTS = 40
_MOST_VALUES = 200
_MOST_AXIOMS = 100


def check_model(search: Search) -> None:
    theory = search.graph.theory
    if len(theory.compiled) > _MOST_AXIOMS or theory.roles.knows(owl.TOP_DATA_PROPERTY):
        return
    model = build_model(search)
    for axiom in theory.compiled if model is not None else ():
        assert model is not None
        if not model.holds(axiom):
            raise SelfCheckFailed(f"the model of the finished graph breaks {axiom}")


def check_one_element(axioms: Sequence[owl.Axiom]) -> None:
    """That one element, which is in every class and has every object property, is a model."""
    model = Interpretation(1)
    for entity in owl.signature(axioms):
        if isinstance(entity, owl.Individual):
            model.individuals[entity] = 0
        elif isinstance(entity, owl.Class) and entity != owl.NOTHING:
            model.classes[entity] = {0}
        elif isinstance(entity, owl.ObjectProperty) and entity != owl.BOTTOM_OBJECT_PROPERTY:
            model.properties[entity] = {(0, 0)}
    for axiom in axioms:
        if not model.holds(axiom):
            raise SelfCheckFailed(f"the model of one element breaks {axiom}")


def build_model(search: Search) -> Interpretation | None:
    """None if it would be large or infinite."""
    graph, theory = search.graph, search.graph.theory
    roots = {root: number for number, root in enumerate(graph.roots())}
    elements = list(roots)
    if search.goal is not None and search.goal.active and not search.goal.names:
        elements.append(search.goal.blocker or search.goal)
    elif not elements:
        return None
    edges: list[tuple[int, RoleId, int]] = []
    for element, node in enumerate(elements):  # the list grows
        for edge in node.edges:
            if edge.target is node:
                edges.append((element, edge.role, element))
            elif edge.target in roots and (node in roots or not edge.upward):
                edges.append((element, edge.role, roots[edge.target]))
        for child in node.children:
            for _ in range(child.count if child.active and not child.names else 0):
                edges += [(len(elements), e.role, element) for e in child.edges if e.upward]
                elements.append(child.blocker or child)
                if len(elements) > _MOST_ELEMENTS:
                    return None
    model = Interpretation(len(elements))
    model.in_range = lambda value, values: theory.vocabulary.data().values(values).has(value)
    _name_things(model, theory, elements)
    for source, role, target in edges:
        model.relate(theory.roles.name(role), {(source, target)})
    if any(node.data for node in elements) and not _give_values(model, search, elements):
        return None
    _close_properties(model, theory)
    return model


def _name_things(model: Interpretation, theory: Theory, elements: list[Node]) -> None:
    vocabulary = theory.vocabulary
    for element, node in enumerate(elements):
        for literal in node.label:
            if literal in vocabulary.class_names:
                model.classes.setdefault(vocabulary.class_names[literal], set()).add(element)
            elif literal in vocabulary.individual_names:
                model.individuals[vocabulary.individual_names[literal]] = element
    for literal, (_, why) in theory.lazy.items():
        assert isinstance(why[0], int)
        axiom, name = theory.compiled[why[0]], vocabulary.class_names[literal]
        assert isinstance(axiom, owl.EquivalentClasses)
        definition = theory.lazy[literal][0]
        written = next(o for o in axiom.operands if vocabulary.literal(o) == definition)
        model.definitions[name] = written


def _give_values(model: Interpretation, search: Search, elements: list[Node]) -> bool:
    """Each value is as yet unused where that is possible, as keys expect."""
    from owltally_reasoner.datatypes import value_key

    theory = search.graph.theory
    wanted = [
        ((element, number), *share)
        for element, node in enumerate(elements)
        for number, facts in enumerate(search.data.components(node))
        for share in search.data.assign(_binding(search, facts))
    ]
    total = sum([count for *_, count in wanted])
    if total > _MOST_VALUES:
        return False
    used: dict[Hashable, set[tuple[int, int]]] = {}
    for owner, region, roles, count in sorted(wanted, key=lambda w: w[1].values.size(total)):
        offered = map(value_key, region.values.literals(total))
        free = [value for value in offered if owner not in used.get(value, ())]
        for value in sorted(free, key=lambda value: value in used)[:count]:
            used.setdefault(value, set()).add(owner)
            for role in roles:
                model.relate(theory.roles.name(role), {(owner[0], value)})
    return True


def _binding(search: Search, facts: list[Fact]) -> list[Fact]:
    """SWRL rules rely on there being no further value where the written ones are enough."""
    theory = search.graph.theory
    if not theory.swrl_rules:
        return facts
    from owltally_reasoner.tableau.rules.markers import Markers
    from owltally_reasoner.tableau.rules.swrl.reading import Reading

    is_met, only_value = (
        Reading(search.graph, Markers(search.graph)).is_met,
        theory.vocabulary.only_value,
    )
    return [
        fact
        for fact in facts
        if fact.literal & 1 or only_value(theory.table[fact.literal].filler) or not is_met(fact)
    ]


def _close_properties(model: Interpretation, theory: Theory) -> None:
    growing = True
    while growing:
        growing = False
        for axiom in theory.compiled:
            for pairs, name in model.inclusions(axiom):
                if not pairs <= model.pairs(name):
                    model.relate(name, pairs)
                    growing = True
