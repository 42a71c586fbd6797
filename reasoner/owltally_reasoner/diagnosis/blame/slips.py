"""Small edits that undo a known slip, each with what speaks for its having been made."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from enum import Enum, auto
from itertools import combinations
from typing import NamedTuple

from owltally_reasoner import owl
from owltally_reasoner.diagnosis.blame.pitfalls import confinement
from owltally_reasoner.diagnosis.blame.usage import End, Name, Side, Usage, description, shape
from owltally_reasoner.diagnosis.results import Conflict
from owltally_reasoner.owl import Axiom, Class, Path, Term

# So many others must agree before their way counts as the custom.
FEWEST_FOR_A_CUSTOM = 2
RARITY = 3  # how many times as common the other form must be
LONGEST_LIST = 6


class Kind(Enum):
    AND_FOR_OR = auto()
    OR_FOR_AND = auto()
    QUANTIFIER = auto()  # `some` for `only`, or the reverse
    TURNED_ROUND = auto()
    OTHER_CLASS = auto()  # not the one that its neighbours have


class Slip(NamedTuple):
    kind: Kind
    path: Path
    meant: Term  # in place of the part at `path`
    is_likely: bool  # the text speaks for it, and not just the conflict


def slips_in(conflict: Conflict, index: int, usage: Usage) -> Iterator[Slip]:
    """Those in the parts of one axiom that the conflict needs."""
    axiom = conflict.axioms[index]
    needed = conflict.narrowed[index] if conflict.narrowed else axiom
    for path, term in parts_in_focus(conflict, index):
        match term:
            case owl.And(operands) if all(isinstance(e, Class | owl.Datatype) for e in operands):
                classes = [each for each in operands[:LONGEST_LIST] if isinstance(each, Class)]
                are_apart = any(usage.are_apart(*pair) for pair in combinations(classes, 2))
                if are_apart or _is_needed_whole(term, needed):
                    # At the top of an axiom, `and` is also the usual way to narrow a class.
                    yield Slip(Kind.AND_FOR_OR, path, owl.Or(operands), are_apart or len(path) > 1)
            case owl.Or(operands) if isinstance(axiom, owl.EquivalentClasses) and len(path) == 1:
                is_condition = isinstance(needed, owl.SubClassOf) and needed.sup in axiom.operands
                if is_condition and _has_genus(operands):
                    yield Slip(Kind.OR_FOR_AND, path, owl.And(operands), True)
            case owl.Some(prop, filler) | owl.Only(prop, filler) if filler != owl.THING:
                other = (owl.Only if isinstance(term, owl.Some) else owl.Some)(prop, filler)
                if filler != owl.ANY_LITERAL and not confinement(axiom):
                    ours, theirs = (len(usage.shapes.get(shape(e), ())) for e in (term, other))
                    is_rare = theirs >= RARITY * max(ours, 1)
                    yield Slip(Kind.QUANTIFIER, path, other, is_rare)
    yield from _turned_round(axiom, usage)
    yield from _other_class(axiom, usage)


def parts_in_focus(conflict: Conflict, index: int) -> Iterator[tuple[Path, Term]]:
    """The parts that matter, those inside them, and those that they are inside."""
    focus = set(conflict.focus[index]) if conflict.focus else set()
    around = {path[:length] for path in focus for length in range(len(path))}
    for path, term in owl.walk(conflict.axioms[index]):
        if not focus or path in around or any(path[:n] in focus for n in range(len(path) + 1)):
            yield path, term


def _is_needed_whole(term: owl.And, needed: Axiom) -> bool:
    """Whether the conflict needs two of the operands at once."""
    return any(
        isinstance(part, owl.And) and set(part.operands) <= set(term.operands)
        for _, part in owl.walk(owl.parts(needed)[-1])
    )


def _has_genus(operands: Sequence[Term]) -> bool:
    """A definition mostly names a class and narrows it. A union of the two is seldom meant."""
    names = sum(isinstance(each, Class) for each in operands)
    return 0 < names < len(operands)


def _turned_round(axiom: Axiom, usage: Usage) -> Iterator[Slip]:
    match axiom:
        case owl.PropertyAssertion(one, prop, owl.Individual() as other, False) if one != other:

            def fit(subject: Name, value: Name) -> int:
                return sum(
                    usage.is_in(name, kind)
                    for name, side in ((subject, Side.DOMAIN), (value, Side.RANGE))
                    for kind in usage.demanded_at(End.of(prop, side))
                )

            gain = fit(other, one) - fit(one, other)
            if gain >= 0:
                turned = replace(axiom, subject=other, value=one)
                yield Slip(Kind.TURNED_ROUND, (), turned, gain > 0)


def _other_class(axiom: Axiom, usage: Usage) -> Iterator[Slip]:
    """The parent that the siblings have, or the domain or range that the uses keep to."""
    found, described = confinement(axiom), description(axiom)
    peers: Sequence[Name]
    if found and isinstance(stated := found.kind, Class):
        path, subject = found.path, None
        uses = usage.standing_at(End.of(found.property, Side(found.side)))
        # An individual that is only said to be of a wider class may well be of this one too.
        wider = usage.above(stated) - {stated}
        peers = [
            e for e in uses if isinstance(e, Class) or not wider.issuperset(usage.above(e) - {e})
        ]
    elif described and isinstance(axiom, owl.SubClassOf) and isinstance(stated := axiom.sup, Class):
        path, subject = (1,), described[0]
        peers = usage.companions(subject)
    else:
        return
    peers = [each for each in peers if usage.parents.get(each) or isinstance(each, Class)]
    if len(peers) < FEWEST_FOR_A_CUSTOM:
        return
    if subject is None:
        if 2 * sum(usage.is_in(each, stated) for each in peers) >= len(peers):
            return
        shared = Counter(kind for each in peers for kind in usage.above(each))
        common = [kind for kind, count in shared.items() if count == len(peers)]
    else:
        shared = Counter(
            kind for each in peers for kind in dict.fromkeys(usage.parents.get(each, ()))
        )
        common = [kind for kind, count in shared.items() if 2 * count > len(peers)]
        if not set(common).isdisjoint(usage.parents[subject]):
            return
    classes = [each for each in common if isinstance(each, Class) and each not in (stated, subject)]
    if classes:
        lowest = max(classes, key=lambda each: (len(usage.above(each)), each.iri))
        yield Slip(Kind.OTHER_CLASS, path, lowest, True)
