"""Repairs that change a number: a cardinality, a facet, or the size of an enumeration."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import count, islice

from owltally_grammars.notation import notation_of
from owltally_grammars.vocabulary import local_name
from owltally_reasoner import owl
from owltally_reasoner.owl import Individual

from owltally.explain.model import Code, Text
from owltally.explain.text import number, plural, say
from owltally.explain.wording import MOST_NAMES, NUMBERED
from owltally.repair.changes import Change, Extend, Replace
from owltally.repair.suspects import Part, Search, Suspects, given

MOST_BOUNDS = 3
MOST_ENUMERATIONS = 2
MOST_NEW_NAMES = 50
FARTHEST_MOVE = 10**9

_OUTWARDS = {
    owl.XSD + "maxInclusive": +1,
    owl.XSD + "maxExclusive": +1,
    owl.XSD + "minInclusive": -1,
    owl.XSD + "minExclusive": -1,
}


def raised(suspects: Suspects) -> Iterator[Search]:
    return _recounts(suspects, +1)


def lowered(suspects: Suspects) -> Iterator[Search]:
    return _recounts(suspects, -1)


def _recounts(suspects: Suspects, direction: int) -> Iterator[Search]:
    bounds = suspects.of_kind(owl.Min, owl.Max, owl.Exactly)
    movable = [part for part in bounds if _gives_way(part, direction)]
    for part in movable[:MOST_BOUNDS]:
        yield _recount(suspects, part, direction)


def _gives_way(part: Part, direction: int) -> bool:
    bound = part.term
    assert isinstance(bound, owl.Cardinality)
    if direction < 0 and bound.count <= 1:
        return False  # that would drop the restriction, and should look like it
    if not isinstance(bound, owl.Exactly):
        return (isinstance(bound, owl.Max) == part.is_claimed) == (direction > 0)
    idle_half = owl.Min if direction > 0 else owl.Max
    return not any(
        isinstance(each, idle_half) and each == idle_half(bound.count, bound.property, bound.filler)
        for _, each in owl.walk(part.needed)
    )


def _recount(suspects: Suspects, part: Part, direction: int) -> Search:
    bound, words = part.term, suspects.words
    assert isinstance(bound, owl.Cardinality)

    def change_by(amount: int) -> Change:
        new = bound.count + direction * amount
        verb = "Raise " if direction > 0 else "Lower "
        title = say(verb, words.code(bound), " to ", Code(words.bound(replace(bound, count=new))))
        if own := notation_of(words.sources.main.document).own_bound(bound):
            title = say(verb, Code(own), " on ", words.code(bound.property), f" to {new}")
        return Change(
            say(title, words.lines([part.axiom])),
            (Replace(part.axiom, part.path, replace(bound, count=new)),),
        )

    def search() -> Change | None:
        most = _all_counts(suspects) if direction > 0 else bound.count - 1
        return suspects.least(change_by, suspects.shortfall, most)

    return search


def _all_counts(suspects: Suspects) -> int:
    """More than the axioms could need, unless their numbers multiply through several levels."""
    terms = [term for axiom in suspects.context for _, term in owl.walk(axiom)]
    return sum(term.count + 1 if isinstance(term, owl.Cardinality) else 1 for term in terms) ** 2


def facets(suspects: Suspects) -> Iterator[Search]:
    """Moves the end of a data range outwards; or inwards, where the range is a condition."""
    ends = [
        (part, part.term)
        for part in suspects.parts
        if isinstance(part.term, owl.Facet) and part.term.iri in _OUTWARDS
    ]
    for part, facet in ends[:MOST_BOUNDS]:
        if re.fullmatch(r"-?[0-9]{1,18}", facet.value.lexical):
            yield _moved(suspects, part, facet)
        elif part.is_claimed:
            # There is no nearest decimal or date, but the value that the range shuts out will do.
            for value in _given_values(suspects)[:MOST_BOUNDS]:
                if value.datatype == facet.value.datatype:
                    yield given(_with_end(suspects, part, facet, value))


def _given_values(suspects: Suspects) -> list[owl.Literal]:
    terms = (term for axiom in suspects.conflict.narrowed for _, term in owl.walk(axiom))
    return list(dict.fromkeys(term for term in terms if isinstance(term, owl.Literal)))


def _with_end(suspects: Suspects, part: Part, facet: owl.Facet, end: owl.Literal) -> Change:
    words = suspects.words
    title = say("Move ", words.code(facet), " to ", words.code(replace(facet, value=end)))
    return Change(
        say(title, words.lines([part.axiom])), (Replace(part.axiom, (*part.path, 0), end),)
    )


def _moved(suspects: Suspects, part: Part, facet: owl.Facet) -> Search:
    direction = _OUTWARDS[facet.iri] * (1 if part.is_claimed else -1)

    def change_by(amount: int) -> Change:
        end = int(facet.value.lexical) + direction * amount
        return _with_end(suspects, part, facet, replace(facet.value, lexical=str(end)))

    return lambda: suspects.least(change_by, suspects.shortfall, FARTHEST_MOVE)


def enumerations(suspects: Suspects) -> Iterator[Search]:
    lists = [part for part in suspects.of_kind(owl.OneOf) if part.is_claimed and _is_a_list(part)]
    lists.sort(key=lambda part: -len(owl.parts(part.term)))
    for part in lists[:MOST_ENUMERATIONS]:
        strangers = list(_strangers(suspects, part))
        for members in strangers:
            yield given(_extension(suspects, part, members, is_new=False))
        # If the conflict is that a name is not listed, a new one would only be its alias.
        named = set(owl.signature(suspects.conflict.axioms))
        if not any(map(named.issuperset, strangers)) and isinstance(
            owl.parts(part.term)[0], Individual
        ):
            yield _new_names(suspects, part)


def _is_a_list(part: Part) -> bool:
    """`r some {a}` names a value; it does not list all there are."""
    parent = owl.part_at(part.axiom, part.path[:-1])
    return len(owl.parts(part.term)) > 1 or not isinstance(parent, owl.Some | owl.ClassAssertion)


def _owner(part: Part) -> owl.Class | None:
    """The class that the enumeration defines."""
    names = [
        each for each in owl.parts(part.axiom) if isinstance(each, owl.Class) and each != owl.THING
    ]
    return names[0] if names and len(part.path) == 1 else None


def _strangers(suspects: Suspects, part: Part) -> Iterator[tuple[Individual | owl.Literal, ...]]:
    """Names that the author has already, and may have forgotten to list."""
    listed = set(owl.parts(part.term))
    kind = type(owl.parts(part.term)[0])
    needed = suspects.conflict.narrowed or suspects.conflict.axioms
    in_conflict = [term for axiom in needed for _, term in owl.walk(axiom)]
    facts = [each.axiom for each in suspects.words.sources.main.document.statements]
    said_to_belong = [
        fact.individual
        for fact in facts
        if isinstance(fact, owl.ClassAssertion) and fact.type == _owner(part)
    ]
    seen = set()
    for terms in (said_to_belong, [] if suspects.conflict.tallies else in_conflict):
        missing = [
            term
            for term in dict.fromkeys(terms)
            if isinstance(term, Individual | owl.Literal) and type(term) is kind
            if term not in listed and not (isinstance(term, Individual) and term.is_anonymous)
        ]
        options: list[tuple[Individual | owl.Literal, ...]]
        options = [(each,) for each in missing] if len(missing) <= 3 else []
        if len(missing) == suspects.shortfall:
            options.insert(0, tuple(missing))
        for option in options:
            if option not in seen:
                seen.add(option)
                yield option


def _new_names(suspects: Suspects, part: Part) -> Search:
    def change_by(amount: int) -> Change:
        return _extension(
            suspects, part, tuple(islice(_fresh(suspects, part), amount)), is_new=True
        )

    most = min(2 * suspects.shortfall + 2, MOST_NEW_NAMES)
    return lambda: suspects.least(change_by, suspects.shortfall, most)


def _fresh(suspects: Suspects, part: Part) -> Iterator[Individual]:
    """They go on with the list's numbering, if it has one."""
    last, owner = owl.parts(part.term)[-1], _owner(part)
    assert isinstance(last, Individual)
    sources = suspects.words.sources
    local = local_name(last.iri)
    namespace = last.iri.removesuffix(local)
    numbered = NUMBERED.fullmatch(local)
    if numbered and len(numbered[2]) < 5:  # a longer number is an id, which others hand out
        stem, width = numbered[1], len(numbered[2])
        spellings = (f"{stem}{n:0{width}}" for n in count(int(numbered[2]) + 1))
    else:
        kind = local_name(owner.iri) if owner and not sources.names.is_opaque(owner) else "Member"
        kind = "".join(filter(str.isalnum, kind))
        stem = ("New" if local[:1].isupper() else "new") + kind[:1].upper() + kind[1:]
        spellings = (f"{stem}{n if n > 1 else ''}" for n in count(1))
    iris = (namespace + spelling for spelling in spellings)
    return (Individual(iri) for iri in iris if iri not in sources.iris)


def _extension(
    suspects: Suspects, part: Part, members: tuple[Individual | owl.Literal, ...], is_new: bool
) -> Change:
    words, owner = suspects.words, _owner(part)
    rewrites = [Extend(part.axiom, part.path, members)]
    what = words.names(members)
    if is_new:
        amount = "a" if len(members) == 1 else number(len(members))
        what = say(f"{amount} new {plural(len(members), 'name')}, ", what, ",")
        # Where all the listed names are declared different, the new ones are meant to be too.
        listed = set(owl.parts(part.term))
        different = {
            owl.structural_key(each.axiom): each.axiom
            for each in words.sources.main.document.statements
            if isinstance(each.axiom, owl.DifferentIndividuals)
            and len(each.axiom.operands) > 2
            and listed == set(each.axiom.operands)
        }
        rewrites += [Extend(axiom, (), members) for axiom in different.values()]
    where: Text = (words.code(part.term),)
    if owner:
        where = say("the members of ", words.code(owner))
    elif len(owl.parts(part.term)) > MOST_NAMES:
        where = say("the list of ", words.names(owl.parts(part.term)))
    declared = tuple(each for each in members if is_new and isinstance(each, Individual))
    return Change(say("Add ", what, " to ", where), tuple(rewrites), declared, is_meant=True)
