"""Restrictions that keep their elements apart, though no axiom says that they are disjoint.

Classes that each have their own code, or their own exact number of parts, would take a probe for
each pair. Read off the restrictions, they are one group.
"""

from __future__ import annotations

from collections.abc import Collection, Hashable, Iterator
from typing import NamedTuple

from owltally_reasoner import tuning
from owltally_reasoner.normal import concepts as kinds
from owltally_reasoner.normal.concepts import Lit, Why
from owltally_reasoner.normal.confinement import Confinement
from owltally_reasoner.normal.theory import Theory

_AT_LEASTS = (kinds.AT_LEAST, kinds.LINK, kinds.DATA_AT_LEAST)
_AT_MOSTS = (kinds.AT_MOST, kinds.ALL, kinds.DATA_AT_MOST)


class Sign(NamedTuple):
    """An element with all of the literals shows this sign of a family. None shows two."""

    literals: tuple[Lit, ...]
    why: Why


Family = dict[Hashable, list[Sign]]


def families(theory: Theory, confinement: Confinement, literals: Collection[Lit]) -> list[Family]:
    table = theory.table
    at_leasts = [each for each in literals if table[each].kind in _AT_LEASTS]
    if len(at_leasts) < tuning.FEWEST_IN_A_FAMILY:
        return []
    at_mosts = {
        (concept.role, concept.filler, concept.count): each
        for each in literals
        if (concept := table[each]).kind in _AT_MOSTS
    }
    found: dict[Hashable, Family] = {}

    def note(family: Hashable, name: Hashable, sign: Sign) -> None:
        found.setdefault(family, {}).setdefault(name, []).append(sign)

    for at_least in at_leasts:
        role, filler, count = (concept := table[at_least]).role, concept.filler, concept.count
        if (same := at_mosts.get((role, filler, count))) is not None:
            note((role, filler), count, Sign((at_least, same), ()))
        # Where all values by a role are in one filler, and there is a value, that is a sign.
        is_data = concept.kind == kinds.DATA_AT_LEAST
        closures = []
        if functional := confinement.functional(role):
            closures.append((functional[0], Sign((at_least,), functional[1])))
        for limit in ((role, filler ^ 1, 0), (role, kinds.TOP, 1)):
            if limit in at_mosts and not closures:
                closures.append((role, Sign((at_least, at_mosts[limit]), ())))
        for closed, sign in closures:
            for group, name, why in _groups(theory, confinement, filler, is_data):
                note((closed, group, "values"), name, Sign(sign.literals, sign.why + why))
    return [family for family in found.values() if len(family) >= tuning.FEWEST_IN_A_FAMILY]


def _groups(
    theory: Theory, confinement: Confinement, filler: Lit, is_data: bool
) -> Iterator[tuple[kinds.Group | None, Hashable, Why]]:
    """The sets of disjoint things that the filler is inside one of, each with that one."""
    if not is_data:
        for literal, why in confinement.consequences(filler):
            yield from ((group, literal, why + group.why) for group in theory.table[literal].groups)
    elif only := theory.vocabulary.only_value(filler):
        from owltally_reasoner.datatypes import value_key

        yield None, value_key(only), ()
