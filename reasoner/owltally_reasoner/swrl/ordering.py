"""Data values as SWRL compares them. Unlike OWL, it finds the integer 2 equal to the float 2.0."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import Any, TypeAlias

from owltally_reasoner import owl
from owltally_reasoner.datatypes import times
from owltally_reasoner.datatypes.numbers import (
    BOOLEANS,
    DECIMALS,
    DOUBLES,
    FLOATS,
    INTEGERS,
    RATIOS,
    Floats,
    rational_value,
)
from owltally_reasoner.datatypes.spaces import DataValue
from owltally_reasoner.datatypes.texts import STRINGS

Number: TypeAlias = int | Fraction | float

EXACT = (INTEGERS, DECIMALS, RATIOS)
# The results of `compare` for which each comparison holds.
COMPARISONS: dict[str, tuple[int | None, ...]] = {
    owl.SWRLB + "equal": (0,),
    owl.SWRLB + "notEqual": (-1, 1, None),
    owl.SWRLB + "lessThan": (-1,),
    owl.SWRLB + "lessThanOrEqual": (-1, 0),
    owl.SWRLB + "greaterThan": (1,),
    owl.SWRLB + "greaterThanOrEqual": (0, 1),
}
_FACETS = {-1: ("maxExclusive",), 0: ("minInclusive", "maxInclusive"), 1: ("minExclusive",)}
_NUMBER_TYPES = (owl.OWL + "real", owl.XSD + "float", owl.XSD + "double")


def promoted(values: tuple[DataValue, ...]) -> tuple[Floats | None, list[Number]] | None:
    """The values as numbers of their widest type, which is None if all are exact."""
    spaces = {space for space, _ in values}
    if not spaces <= {*EXACT, FLOATS, FLOATS.nan, DOUBLES, DOUBLES.nan}:
        return None
    widest = next((each for each in (DOUBLES, FLOATS) if {each, each.nan} & spaces), None)
    numbers: list[Number] = []
    for space, key in values:
        if widest is not None and space in EXACT:
            space, key = number_value(key, widest)
        is_nan = space in (FLOATS.nan, DOUBLES.nan)
        numbers.append(
            math.nan if is_nan else space.number(key) if isinstance(space, Floats) else key
        )
    return widest, numbers


def number_value(number: Number, floats: Floats | None) -> DataValue:
    if floats is None:
        return rational_value(Fraction(number))
    try:
        number = float(number)
    except OverflowError:
        number = math.inf if number > 0 else -math.inf
    return (floats.nan, 0) if math.isnan(number) else (floats, floats.nearest(repr(number)))


def compare(first: DataValue, second: DataValue) -> int | None:
    """-1, 0 or 1; None for values that are unequal and have no order."""
    (space, key), (other_space, other_key) = first, second
    if numbers := promoted((first, second)):
        return _sign(*numbers[1])
    if first == second:
        return 0
    if space is other_space and space in (STRINGS, BOOLEANS):
        return _sign(key, other_key)
    if {space, other_space} <= {times.MONTHS, times.SECONDS}:
        return _sign(key, other_key) if space is other_space or not key or not other_key else None
    if any({space, other_space} <= {each.local, each.zoned} for each in times.CALENDARS):
        gap = space.position(key) - other_space.position(other_key)
        # With a zone on one side only, the order has to hold whatever the other zone is.
        return _sign(gap, 0) if space is other_space or max(gap, -gap) > times.WIDEST_ZONE else None
    return None


def _sign(first: Any, second: Any) -> int | None:
    return -1 if first < second else 1 if first > second else 0 if first == second else None


def range_of(signs: tuple[int | None, ...], bound: owl.Literal) -> owl.Expression:
    """The values whose comparison with an exact number gives one of these results."""
    if None in signs:
        return owl.Not(range_of((0,), bound))
    return owl.Or(
        tuple(
            owl.Restricted(
                owl.Datatype(datatype), tuple(owl.Facet(owl.XSD + f, bound) for f in _FACETS[sign])
            )
            for sign in signs
            if sign is not None
            for datatype in _NUMBER_TYPES
        )
    )
