"""The empty properties. One that can relate something vouches for its inverse and all above it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise

from owltally_reasoner import owl
from owltally_reasoner.budget import Budget
from owltally_reasoner.diagnosis.verdicts import Verdicts
from owltally_reasoner.modules.premises import Named, Premises


def empty_properties(
    properties: Sequence[Named], verdicts: Verdicts, budget: Budget
) -> dict[Named, Premises]:
    """Each with a rough core, in the order of `properties`."""
    links = _links(verdicts.modules.premises)
    # Each pass keeps only what no earlier name leads to. After one each way, none leads to another.
    lowest = _unreached(reversed(_unreached(properties, links, set())), links, set())
    empty = dict(verdicts.empty(lowest, budget))
    if empty:
        vouched_for: set[Named] = set()
        _unreached((name for name in lowest if name not in empty), links, vouched_for)
        rest = [name for name in properties if name not in vouched_for and name not in empty]
        empty.update(verdicts.empty(rest, budget))
    return {name: empty[name] for name in properties if name in empty}


def _links(premises: Premises) -> dict[Named, list[Named]]:
    """From each property to those that relate something if it does."""
    links: dict[Named, list[Named]] = {}
    for premise in premises:
        match premise.axiom:
            case owl.SubPropertyOf(first, second):
                path = [first, second]
            case owl.InverseProperties(first, second):
                path = [first, second, first]
            case owl.EquivalentProperties(operands):
                path = [*operands, *operands[:1]]
            case _:
                continue
        named = [each.property if isinstance(each, owl.Inverse) else each for each in path]
        for start, end in pairwise(named):
            links.setdefault(start, []).append(end)
    return links


def _unreached(
    names: Iterable[Named], links: Mapping[Named, list[Named]], reached: set[Named]
) -> list[Named]:
    """Those that no earlier one leads to. Adds all that they lead to, to `reached`."""
    kept = []
    for name in names:
        if name not in reached:
            kept.append(name)
            waiting = [name]
            while waiting:
                if (each := waiting.pop()) not in reached:
                    reached.add(each)
                    waiting += links.get(each, ())
    return kept
