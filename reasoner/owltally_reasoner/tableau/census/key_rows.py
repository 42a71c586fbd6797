"""A key as rows of the census: each value, or combination of them, has at most one named holder."""

from __future__ import annotations

from collections.abc import Hashable
from math import prod
from typing import NamedTuple, TypeAlias

from owltally_reasoner import owl
from owltally_reasoner.counting.problem import Row
from owltally_reasoner.normal.concepts import (
    ALL,
    AT_LEAST,
    DATA_AT_LEAST,
    DATA_AT_MOST,
    LINK,
    Lit,
    RoleId,
    Why,
)
from owltally_reasoner.normal.translation import Key
from owltally_reasoner.refutation import Counted
from owltally_reasoner.tableau.algebra.modelling import Beside, Modeller
from owltally_reasoner.tableau.algebra.shortfalls import Bound
from owltally_reasoner.tableau.census.capacities import Capacities
from owltally_reasoner.tableau.graph.facts import Fact, Node, Support

Named: TypeAlias = dict[Lit, Node]  # the nominals that keys apply to, with their nodes

_AT_LEASTS = (AT_LEAST, LINK)


class _Choice(NamedTuple):
    """An individual has at least one of these values."""

    values: frozenset[Hashable]
    support: Support


def add_key_rows(model: Modeller, capacities: Capacities, key: Key) -> None:
    names = model.theory.vocabulary.individual_names
    named = {n: root for n, root in model.graph.origins.items() if not names[n].is_anonymous}
    holder = (model.feature(None), model.literal(key.subject))
    for nominal in named:
        model.rule((model.literals[nominal],), holder[:1], None)
    is_single = len(key.object_roles) + len(key.data_roles) == 1
    rows = len(model.rows)
    if key.data_roles or not is_single:
        _add_combination_rows(model, capacities, key, named, holder)
    if is_single and len(model.rows) == rows:
        _add_value_rows(model, key, named, holder)


def _add_combination_rows(
    model: Modeller, capacities: Capacities, key: Key, named: Named, holder: tuple[int, ...]
) -> None:
    """A row for each block of combinations that somebody is confined to, not for each one in it."""
    choices: dict[Lit, list[_Choice]] = {}
    for nominal, root in named.items():
        model.graph.budget.check()
        options = [_named_choices(model, capacities, root, r, named) for r in key.object_roles]
        options += [_data_choices(model, root, role, len(named)) for role in key.data_roles]
        if all(options):
            choices[nominal] = [min(each, key=lambda it: len(it.values)) for each in options]
    blocks = dict.fromkeys(tuple([choice.values for choice in own]) for own in choices.values())
    for block in blocks:
        model.graph.budget.check()
        sizes = [len(values) for values in block]
        inside = [
            nominal
            for nominal, own in choices.items()
            if all(choice.values <= values for choice, values in zip(own, block, strict=True))
        ]
        if len(inside) <= prod(sizes):
            continue
        feature = model.feature(None)
        for nominal in inside:
            supports = [choice.support for choice in choices[nominal]]
            facts = tuple([fact for support in supports for fact in support.facts])
            why = tuple([reason for support in supports for reason in support.why])
            model.rule((model.literals[nominal],), (feature,), Support(facts, why))
        factors = tuple(zip((*key.object_roles, *key.data_roles), sizes, strict=True))
        bound = Bound(Counted.KEYS, Support((), key.why), None, key.subject, factors=factors)
        model.rows.append(Row((feature, *holder), 0, prod(sizes), bound))


def _named_choices(
    model: Modeller, capacities: Capacities, root: Node, role: RoleId, named: Named
) -> list[_Choice]:
    table = model.table
    facts = [fact for fact in root.label.values() if model.trusted(fact)]
    universals = [fact for fact in facts if table[fact.literal].kind == ALL]
    found = []
    for at_least in facts:
        concept = table[at_least.literal]
        supers = model.theory.roles.supers(concept.role) if concept.kind in _AT_LEASTS else {}
        if role not in supers:
            continue
        for limits in ((), *((each,) for each in universals if table[each.literal].role in supers)):
            witness = capacities.witness(at_least.literal, [(each.literal, ()) for each in limits])
            places = capacities.places(witness)
            if places is not None and named.keys() >= set(places.nominals):
                support = Support((at_least, *limits), supers[role] + places.why)
                found.append(_Choice(frozenset(places.nominals), support))
    return found


def _data_choices(model: Modeller, root: Node, role: RoleId, most: int) -> list[_Choice]:
    from owltally_reasoner.datatypes import value_key

    return [
        _Choice(frozenset(map(value_key, literals)), support)
        for literals, _, support in _few_values(model, root, role, most)
    ]


def _add_value_rows(model: Modeller, key: Key, named: Named, holder: tuple[int, ...]) -> None:
    for role in key.object_roles:
        single = model.theory.concepts.at_most(1, role ^ 1, key.subject)
        for root in named.values():
            if (edge := model.edges.get(Beside(root, role ^ 1))) is not None:
                bound = Bound(Counted.RESTRICTION, Support((), key.why), root, single)
                model.rows.append(Row((edge, *holder), 0, 1, bound))
    for role in key.data_roles:
        from owltally_reasoner.datatypes import value_key

        features: dict[Hashable, int] = {}
        for nominal, root in named.items():
            for literals, count, support in _few_values(model, root, role, len(named)):
                for literal in literals:
                    if value_key(literal) not in features:
                        feature = features[value_key(literal)] = model.feature(None)
                        value = owl.OneOf((literal,))
                        bound = Bound(Counted.VALUES, Support((), key.why), values=value)
                        model.rows.append(Row((feature, *holder), 0, 1, bound))
                heads = [features[value_key(literal)] for literal in literals]
                model.rule((model.literals[nominal],), heads, support, count)


def _few_values(
    model: Modeller, root: Node, role: RoleId, most: int
) -> list[tuple[list[owl.Literal], int, Support]]:
    """For each at-least under the role that has at most so many values to choose from: those."""
    table, vocabulary = model.table, model.theory.vocabulary
    facts = [fact for fact in root.label.values() if model.trusted(fact)]
    found = []
    for at_least in facts:
        concept = table[at_least.literal]
        supers = model.theory.roles.supers(concept.role)
        if concept.kind != DATA_AT_LEAST or role not in supers:
            continue
        values = vocabulary.values(concept.filler)
        used: tuple[Fact, ...] = (at_least,)
        why: Why = supers[role] + vocabulary.range_why(concept.filler)
        for fact in facts:
            limit = table[fact.literal]
            if limit.kind == DATA_AT_MOST and not limit.count and limit.role in supers:
                values &= vocabulary.values(limit.filler ^ 1)
                used += (fact,)
                why += supers[limit.role] + vocabulary.range_why(limit.filler)
        if values.size(most + 1) <= most:
            found.append((values.literals(most), concept.count, Support(used, why)))
    return found
