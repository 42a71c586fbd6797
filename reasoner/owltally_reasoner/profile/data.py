"""Literals, facets and datatype definitions that have no meaning, or none in OWL 2."""

from __future__ import annotations

from collections.abc import Collection, Iterator

from owltally_reasoner.datatypes import Malformed, Unsupported, facets, is_built_in, is_unreadable
from owltally_reasoner.datatypes.catalogue import KNOWN, UNIVERSAL, exact_value
from owltally_reasoner.datatypes.errors import TooLong
from owltally_reasoner.owl import ANY_LITERAL, Axiom, Datatype, Literal, Restricted, signature
from owltally_reasoner.profile.survey import Survey
from owltally_reasoner.profile.violations import Effect, Place, Violation, place_of

_DEFINITION = "bad-datatype-definition"


def data_violations(survey: Survey, earlier: Collection[Violation]) -> list[Violation]:
    defined = {each.datatype for each in survey.definitions if not is_built_in(each.datatype)}
    found = [*_definitions(survey), *_foreign_datatypes(survey, defined)]
    sound: set[tuple[str, str, str]] = set()  # data repeats its values
    for axiom, term in survey.data:
        if isinstance(term, Literal):
            if (key := (term.lexical, term.datatype, term.language)) not in sound:
                found += (faults := list(_literal(axiom, term, defined)))
                if not faults:
                    sound.add(key)
        elif isinstance(term, Restricted):
            found += _facets(axiom, term, defined)
    return [*found, *_left_without_definition(survey, [*earlier, *found])]


def _literal(
    axiom: Axiom, literal: Literal, defined: set[Datatype], is_bound: bool = False
) -> Iterator[Violation]:
    effect: Effect = "invalid"
    try:
        exact_value(literal)
    except TooLong as error:
        yield Violation("limit", effect, (place_of(axiom, literal),), (str(error),))
        return
    except Malformed as error:
        cause = str(error)
        if is_unreadable(literal) and not is_bound:
            effect, cause = "none", f"{cause}; it is read as some unknown value of that datatype"
    else:
        if literal.datatype in UNIVERSAL:
            effect, cause = "none", "its datatype has no literals, so it is read as a string"
        elif defined and Datatype(literal.datatype) in defined:
            cause = "a defined datatype has no literals; use the datatype that it is built on"
        else:
            return
    wording = (literal, f" is ill-typed: {cause}")
    yield Violation("ill-typed-literal", effect, (place_of(axiom, literal),), wording)


def _facets(axiom: Axiom, term: Restricted, defined: set[Datatype]) -> Iterator[Violation]:
    for facet in term.facets:
        faults = list(_literal(axiom, facet.value, defined, is_bound=True))
        yield from faults
        if any(fault.effect != "none" for fault in faults):
            continue
        effect: Effect
        try:
            facets.selected(term.datatype, facet)
        except Malformed as error:
            effect, cause = "unknown" if isinstance(error, Unsupported) else "invalid", str(error)
            wording: tuple[str | Literal | Datatype, ...] = (cause,)
        else:
            if not facets.converts_bound(term.datatype, facet):
                continue
            effect = "none"
            wording = (facet.value, " is another kind of number than ", term.datatype)
            wording += (", and is read as the nearest one of that kind",)
        outer = place_of(axiom, term).path
        place = Place(axiom, (*outer, 1 + term.facets.index(facet)))
        yield Violation("bad-facet", effect, (place,), wording)


def _foreign_datatypes(survey: Survey, defined: set[Datatype]) -> Iterator[Violation]:
    seen = {ANY_LITERAL.iri, *(datatype.iri for datatype in defined)}
    for axiom, term in survey.data:
        part = term.datatype if isinstance(term, Restricted) else term
        iri = part.datatype if isinstance(part, Literal) else part.iri
        if iri in seen:
            continue
        seen.add(iri)
        if not is_built_in(Datatype(iri)):
            code = "undefined-datatype"
            cause = " is neither built in nor defined, so its values are not checked"
        elif iri in UNIVERSAL or not KNOWN[iri].in_owl:
            code = "nonstandard-datatype"
            cause = " is not one of OWL 2's datatypes; it is checked, but other tools may refuse it"
        else:
            continue
        yield Violation(code, "none", (place_of(axiom, part),), (Datatype(iri), cause))


def _definitions(survey: Survey) -> Iterator[Violation]:
    first: dict[Datatype, Axiom] = {}
    uses: dict[Datatype, list[tuple[Datatype, Axiom]]] = {}
    for axiom in survey.definitions:
        name = axiom.datatype
        if is_built_in(name):
            wording = (name, " is built in and cannot be defined again")
            yield Violation(_DEFINITION, "invalid", (Place(axiom),), wording)
            continue
        if first.setdefault(name, axiom) != axiom:
            wording = (name, " has more than one definition; all of them have to hold")
            yield Violation(_DEFINITION, "none", (Place(axiom), Place(first[name])), wording)
        inner = [each for each in signature([axiom.range]) if isinstance(each, Datatype)]
        uses.setdefault(name, []).extend((each, axiom) for each in inner)
    for name, cycle in _cycles(uses):
        wording = (name, " is defined in terms of itself")
        yield Violation(_DEFINITION, "invalid", tuple(map(Place, cycle)), wording)


def _cycles(
    uses: dict[Datatype, list[tuple[Datatype, Axiom]]],
) -> Iterator[tuple[Datatype, list[Axiom]]]:
    """At least one cycle of each tangle. The rest of it goes with the definition that is lost."""
    finished: set[Datatype] = set()
    for start in uses:
        trail: list[Axiom] = []
        stack = {start: iter(uses[start])}
        while stack and start not in finished:
            name = next(reversed(stack))
            step = next(stack[name], None)
            del trail[len(stack) - 1 :]
            if step is None:
                finished.add(stack.popitem()[0])
                continue
            inner, axiom = step
            trail.append(axiom)
            if inner in stack:
                yield inner, trail[list(stack).index(inner) :]
            elif inner in uses and inner not in finished:
                stack[inner] = iter(uses[inner])


def _left_without_definition(survey: Survey, found: list[Violation]) -> Iterator[Violation]:
    """What mentions a datatype cannot be checked once a definition of it is set aside."""
    aside = {each.places[0].axiom: each.effect for each in found if each.effect != "none"}
    lost = [each for each in survey.definitions if each in aside and not is_built_in(each.datatype)]
    users: dict[Datatype, list[Axiom]] = {}
    for axiom, term in survey.data if lost else ():
        if isinstance(term, Datatype):
            users.setdefault(term, []).append(axiom)
    definitions = {id(each): each for each in survey.definitions}
    for definition in lost:
        name = definition.datatype
        for axiom in users.pop(name, ()):
            if axiom not in aside:
                aside[axiom] = aside[definition]
                places = (place_of(axiom, name), Place(definition))
                wording = ("the definition of ", name, " cannot be used")
                yield Violation(_DEFINITION, aside[axiom], places, wording)
                if id(axiom) in definitions:
                    lost.append(definitions[id(axiom)])
