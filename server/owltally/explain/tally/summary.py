"""A tally in one clause, and as a picture."""

from __future__ import annotations

from collections.abc import Sequence

from owltally_reasoner import owl
from owltally_reasoner.refutation import Counted, Tally, TallyLine

from owltally.explain.model import Group, Picture, Text
from owltally.explain.tally.bounds import Bounds, is_pooled, leaves, product, taken_together
from owltally.explain.tally.table import named_part
from owltally.explain.text import number, plural, say
from owltally.explain.wording import Wording

MOST_TERMS = 4
MOST_GROUPS = 5


def summary(tally: Tally, who: Text, words: Wording, overlaps: bool, is_closed: bool) -> Text:
    """`who` stands for the tally's subject.

    With `overlaps`, one value may count in several rows, so the totals are no numbers of values.
    `is_closed`: the places that are counted are all that any value could be.
    """
    lines = (*tally.needed, *tally.available)
    properties = list(dict.fromkeys(line.property for line in lines if line.property))
    if tally.cases:
        return _whole_numbers(tally, who, properties, words)
    needed, available = _sum(tally.needed), _sum(tally.available)
    if overlaps and tally.subject is None and (named := _among_names(tally, properties, words)):
        need, room = number(tally.total_needed), number(tally.total_available)
        return say(named, f": counting overlaps, they need {need} places and find only {room}")
    if overlaps:
        weighed = f"counting overlaps, they need {needed} and allow only {available}"
        return say("the bounds on ", _whose(properties, who, words), " do not add up: ", weighed)
    if tally.subject is None:
        return _competition(tally, words)
    is_limit = all(line.counted is Counted.RESTRICTION for line in tally.available)
    are_named = all(line.individual for line in tally.needed)
    if are_named:
        needed = number(tally.total_needed)
    # The totals are true of the values that a side's one bound speaks of, and not of all values.
    sides = [tally.available, tally.needed] if is_limit else [tally.needed]
    scope = next((side[0] for side in sides if len(side) == 1 and side[0].property), None)
    which = words.that(scope.filler or owl.THING, 2) if scope else ()
    match [scope.property] if scope and scope.property else properties:
        case [owl.Inverse(prop)]:
            needs = say(" must be ", words.a(prop), f" value of {needed} different things")
            limit = "can be that of at most"
        case counted:
            verb = "has" if are_named and is_limit else "needs"
            needs = say(f" {verb} {needed} different ", _values(counted, words))
            limit = "can have at most"
    if is_limit:
        shortage = f"{limit if scope else 'the limits leave room for only'} {available}"
    elif scope or is_closed:
        shortage = _only(tally)
    else:
        shortage = f"has only {number(tally.total_available)} to choose from"
    return say(who, needs, which, ", but ", shortage)


def _among_names(tally: Tally, properties: Sequence[owl.Property], words: Wording) -> Text:
    """Who cannot be placed where, if both sides are individuals."""
    needy, places = (
        list(dict.fromkeys(name for line in lines if (name := line.individual or line.owner)))
        for lines in (tally.needed, tally.available)
    )
    if len(needy) < 2 or not all(line.individual for line in tally.available):
        return ()
    among = ("themselves",) if set(needy) == set(places) else words.names(places)
    lack = say("find their ", _values(properties, words)) if properties else "be placed"
    return say(words.names(needy), " cannot all ", lack, " among ", among)


def _whose(properties: Sequence[owl.Property], who: Text, words: Wording) -> Text:
    if who == ("each",):
        return say("its ", _values(properties, words))
    return say("the ", _values(properties, words), " of " * bool(who), who)


def _values(properties: Sequence[owl.Property], words: Wording) -> Text:
    return say(words.names(properties, "or"), " values") if properties else ("values",)


def _sum(lines: Sequence[TallyLine]) -> str:
    """The total, with its terms if they are few and tell more than the total does."""
    amounts = [line.weight * line.count for line in lines]
    total = number(sum(amounts))
    terms = [f"{number(line.weight)} × " * (line.weight > 1) + number(line.count) for line in lines]
    if (
        terms != [total]
        and len(terms) <= MOST_TERMS
        and (len(terms) == 2 or any(a > 1 for a in amounts))
    ):
        return f"{' + '.join(terms)} = {total}"
    return total


def _only(tally: Tally) -> str:
    count = tally.total_available
    if all(line.counted in (Counted.INDIVIDUAL, Counted.VALUES) for line in tally.available):
        return f"only {number(count)} {plural(count, 'exists', 'exist')}"
    return f"there is room for only {number(count)}"


def _competition(tally: Tally, words: Wording) -> Text:
    """A count across individuals, which has no one subject."""
    needs, places = taken_together(tally.needed), taken_together(tally.available)
    line = needs[0].first
    place = tally.available[0] if len(tally.available) == 1 else None
    total = number(sum(each.count for each in tally.needed))
    wants = " need a place"
    if place and place.counted is Counted.KEYS:
        wants = " each need a key of their own"
    elif line.weight > 1:
        weight = number(line.weight)
        wants = f" need {weight} places each, {total} × {weight} = {number(tally.total_needed)}"
    if len(needs) == 1 and line.individual is not None:
        who = say(f"{total} different individuals (", words.names(needs[0].names), ")", wants)
    elif len(needs) == 1 and line.owner and line.property and line.weight == 1:
        need = " need " if len(needs[0].lines) > 1 else " needs "
        values = say(f"{total} different ", words.values(line.property, 2))
        who = say(words.names(needs[0].names), need, values)
    else:
        kind = line.filler if len(tally.needed) == 1 else None
        who = say(f"{total} different things", words.that(kind or owl.THING, 2), wants)
    if place and place.owner is not None:
        return say(who, ", but ", words.code(place.owner), f" takes at most {number(place.count)}")
    if place and place.counted is Counted.PAIRS and place.property:
        odd = f" links them in pairs, and {number(tally.total_needed)} is odd"
        return say(who, ", but ", words.code(place.property), odd)
    if place and place.counted is Counted.KEYS:
        key = words.names([name for name, _ in place.factors])
        makes = plural(len(place.factors), "makes", "make")
        return say(who, ", but ", key, f" {makes} only {product(place)} different keys")
    if place and place.counted is Counted.MEMBERS and place.filler and not is_pooled(place):
        room = f" has room for only {number(place.count)}"
        return say(who, ", but ", words.code(place.filler), room)
    are_holders = places[0].first.owner is not None or places[0].first.counted is Counted.ROOM
    if len(places) == 1 and are_holders and len(places[0].lines) > 1:
        each, count = number(places[0].first.count), number(len(places[0].lines))
        room = f"{count} × {each} = {number(tally.total_available)}"
        holders = say(words.names(places[0].names), f" take at most {each} each: {room}")
        return say(who, ", but ", holders)
    if places[0].first.counted is Counted.ROOM and len(places) <= MOST_TERMS:
        terms = [f"{len(p.lines)} × " * bool(p.lines[1:]) + number(p.first.count) for p in places]
        room = f"{' + '.join(terms)} = " * bool(tally.available[1:]) + number(tally.total_available)
        names = words.names([name for each in places for name in each.names])
        return say(who, ", but however they are placed, ", names, f" can take only {room}")
    if len(places) == 1 and places[0].first.individual is not None:
        return say(who, ", but ", _only(tally), ": ", words.names(places[0].names))
    return say(who, f", but there is room for only {number(tally.total_available)}")


def _whole_numbers(
    tally: Tally, who: Text, properties: Sequence[owl.Property], words: Wording
) -> Text:
    opening = say(_whose(properties, who, words), " do not add up in whole numbers")
    splits = [assumed(leaf) for leaf in leaves(tally)]
    match splits:
        case [[(one, is_lower)], [(other, _)]] if one.filler == other.filler and one.filler:
            low, high = (other, one) if is_lower else (one, other)
            between = f" would have to be more than {number(low.count)}"
            between += f" and less than {number(high.count)}"
            return say(opening, ": the number", words.that(one.filler, 2), between)
    return opening


def assumed(tally: Tally) -> list[tuple[TallyLine, bool]]:
    """The bounds that one case of a split assumes, and whether each is a lower one."""
    sides = ((tally.needed, True), (tally.available, False))
    return [(line, low) for lines, low in sides for line in lines if line.counted is Counted.CASE]


def picture(tally: Tally, words: Wording) -> Picture:
    """Only where each element counts once, since a row of places would otherwise mislead."""
    return Picture(_groups(tally.needed, words), _groups(tally.available, words))


def _groups(lines: Sequence[TallyLine], words: Wording) -> tuple[Group, ...]:
    # Names share a label, lest the picture seem to say which of them takes which place.
    has_capacities = len(lines) <= MOST_GROUPS and all(line.count > 1 for line in lines)
    together = [Bounds((line,)) for line in lines] if has_capacities else taken_together(lines)
    groups = [Group(_label(bounds, words), bounds.total) for bounds in together]
    if len(groups) > MOST_GROUPS:
        rest = groups[MOST_GROUPS - 1 :]
        groups[MOST_GROUPS - 1 :] = [Group("others", sum(group.count for group in rest))]
    return tuple(groups)


def _label(bounds: Bounds, words: Wording) -> str:
    line, names = bounds.first, bounds.names
    if len(names) > 1:
        if len(names) <= MOST_GROUPS:
            return ", ".join(map(words.spelt, names))
        run = words.run(names)
        return " … ".join(run) if run else f"{words.spelt(names[0])} and {len(names) - 1} more"
    if line.counted is Counted.KEYS:
        return " × ".join(f"{number(size)} {words.spelt(name)}" for name, size in line.factors)
    if line.counted is Counted.SELF:
        return "itself"
    if line.counted is Counted.NEIGHBOUR:
        kind = named_part(line.filler or owl.THING)
        return f"the {words.spelt(kind)}" if kind else "a neighbour"
    name = names[0] if names and names[0] not in (owl.THING, owl.ANY_LITERAL) else line.property
    if name == line.property and name is not None:
        return f"{number(line.count)} {words.spelt(name)} {plural(line.count, 'value')}"
    label = "" if name is None else words.spelt(name)
    return label if line.count == 1 or line.owner else f"{number(line.count)} {label}"
