"""One conflict, said in many ways: `members` different things among `places` named ones.

Each phrasing is Manchester text. It is inconsistent if there are more members than places.
"""

from __future__ import annotations

from collections.abc import Callable
from itertools import combinations

HEADER = "Prefix: : <http://example.org/phrasings#>\nOntology: <http://example.org/phrasings>\n"
Phrasing = Callable[[list[str], list[str]], list[str]]
PHRASINGS: dict[str, Phrasing] = {}


def phrasing(frames: Phrasing) -> Phrasing:
    PHRASINGS[frames.__name__] = frames
    return frames


def written(name: str, members: int, places: int) -> str:
    names = [
        [f"{stem}{i}" for i in range(count)] for stem, count in (("M", members), ("p", places))
    ]
    return HEADER + "\n".join(PHRASINGS[name](*names)) + "\n"


def _one_of(places: list[str]) -> str:
    return "{" + ", ".join(places) + "}"


def _one_of_each(members: list[str], role: str = "has") -> list[str]:
    return [f"Class: Union SubClassOf: {role} some {member}" for member in members]


def _disjoint(members: list[str]) -> str:
    return "DisjointClasses: " + ", ".join(members)


def _different(members: list[str]) -> str:
    return "DifferentIndividuals: " + ", ".join(members)


def _only_places(places: list[str]) -> list[str]:
    return [f"Class: Union SubClassOf: has only {_one_of(places)}", "Individual: u Types: Union"]


@phrasing
def range_axiom(members: list[str], places: list[str]) -> list[str]:
    return [
        "ObjectProperty: has Range: Place",
        f"Class: Place EquivalentTo: {_one_of(places)}",
        *_one_of_each(members),
        _disjoint(members),
        "Individual: u Types: Union",
    ]


@phrasing
def pairwise_disjoint(members: list[str], places: list[str]) -> list[str]:
    pairs = [f"Class: {one} DisjointWith: {other}" for one, other in combinations(members, 2)]
    return [*_one_of_each(members), *pairs, *_only_places(places)]


@phrasing
def a_sub_property_each(members: list[str], places: list[str]) -> list[str]:
    frames = [f"ObjectProperty: has{m} SubPropertyOf: has Range: {m}" for m in members]
    frames += [f"Class: Union SubClassOf: has{m} min 1" for m in members]
    return [*frames, _disjoint(members), *_only_places(places)]


@phrasing
def unrelated_properties(members: list[str], places: list[str]) -> list[str]:
    frames = [f"Class: Union SubClassOf: has{m} some {m}" for m in members]
    frames += [f"Class: {m} SubClassOf: Place" for m in members]
    place = f"Class: Place SubClassOf: {_one_of(places)}"
    return [*frames, place, _disjoint(members), "Individual: u Types: Union"]


@phrasing
def a_code_each(members: list[str], places: list[str]) -> list[str]:
    codes = [f"Class: {m} SubClassOf: code value {number}" for number, m in enumerate(members)]
    functional = "DataProperty: code Characteristics: Functional"
    return [functional, *codes, *_one_of_each(members), *_only_places(places)]


@phrasing
def a_capital_each(members: list[str], places: list[str]) -> list[str]:
    frames = [f"Class: {m} SubClassOf: capital value city{m}" for m in members]
    frames += ["ObjectProperty: capital Characteristics: Functional"]
    frames += [_different([f"city{m}" for m in members])]
    return [*frames, *_one_of_each(members), *_only_places(places)]


@phrasing
def a_language_each(members: list[str], places: list[str]) -> list[str]:
    frames = [f"Class: {m} SubClassOf: speaks some L{m}, speaks only L{m}" for m in members]
    frames += [_disjoint([f"L{m}" for m in members])]
    return [*frames, *_one_of_each(members), *_only_places(places)]


@phrasing
def a_size_each(members: list[str], places: list[str]) -> list[str]:
    sizes = [f"Class: {m} SubClassOf: part exactly {n + 1} Part" for n, m in enumerate(members)]
    return [*sizes, *_one_of_each(members), *_only_places(places)]


@phrasing
def a_minimum(members: list[str], places: list[str]) -> list[str]:
    return [f"Class: Union SubClassOf: has min {len(members)}", *_only_places(places)]


@phrasing
def asserted_members(members: list[str], places: list[str]) -> list[str]:
    facts = "Individual: u Facts: " + ", ".join(f"has {member}" for member in members)
    return [facts, _different(members), *_only_places(places)]


@phrasing
def asserted_backwards(members: list[str], places: list[str]) -> list[str]:
    frames = [f"Individual: i{m} Types: {m} Facts: within u" for m in members]
    inverse = "ObjectProperty: within InverseOf: has"
    return [inverse, *frames, _disjoint(members), *_only_places(places)]


@phrasing
def individuals_with_codes(members: list[str], places: list[str]) -> list[str]:
    frames = [f"Individual: {m} Types: Place Facts: code {n}" for n, m in enumerate(members)]
    functional = "DataProperty: code Characteristics: Functional"
    return [functional, *frames, f"Class: Place EquivalentTo: {_one_of(places)}"]


@phrasing
def a_union_of_regions(members: list[str], places: list[str]) -> list[str]:
    north, south = places[::2], places[1::2]
    return [
        f"Class: North EquivalentTo: {_one_of(north)}",
        f"Class: South EquivalentTo: {_one_of(south)}",
        "Class: Union SubClassOf: has only (North or South)",
        *_one_of_each(members),
        "Class: Member DisjointUnionOf: " + ", ".join(members),
        "Individual: u Types: Union",
    ]


@phrasing
def a_closed_world(members: list[str], places: list[str]) -> list[str]:
    world = f"Class: owl:Thing SubClassOf: {_one_of(places)}"
    return [world, *_one_of_each(members), _disjoint(members), "Individual: u Types: Union"]


@phrasing
def two_steps_down(members: list[str], places: list[str]) -> list[str]:
    frames = [f"Class: Union SubClassOf: has some (seat some {m})" for m in members]
    seats = f"ObjectProperty: seat Range: {_one_of(places)}"
    return [*frames, seats, _disjoint(members), "Individual: u Types: Union"]


@phrasing
def along_a_transitive_property(members: list[str], places: list[str]) -> list[str]:
    links = zip(["Union", *members], members, strict=False)
    frames = [f"Class: {one} SubClassOf: has some {other}" for one, other in links]
    transitive = "ObjectProperty: has Characteristics: Transitive"
    return [transitive, *frames, _disjoint(members), *_only_places(places)]


@phrasing
def unnamed_guests_with_a_seat_each(members: list[str], places: list[str]) -> list[str]:
    return [
        "ObjectProperty: seat Characteristics: InverseFunctional",
        f"Class: Guest SubClassOf: seat some {_one_of(places)}",
        f"Individual: u Types: has min {len(members)} Guest",
    ]


@phrasing
def a_limit_on_a_nominal(members: list[str], places: list[str]) -> list[str]:
    frames = [f"Class: {m} SubClassOf: within value club" for m in members]
    frames += [f"Individual: u{m} Types: has some {m}" for m in members]
    return [
        *frames,
        _disjoint(members),
        f"Individual: club Types: inverse within max {len(places)}",
    ]


@phrasing
def a_key_of_few_values(members: list[str], places: list[str]) -> list[str]:
    return [
        f"Class: Guest HasKey: number SubClassOf: number some xsd:integer[>= 1, <= {len(places)}]",
        "DataProperty: number",
        *[f"Individual: {member} Types: Guest" for member in members],
        _different(members),
    ]


@phrasing
def a_key_of_few_seats(members: list[str], places: list[str]) -> list[str]:
    return [
        f"Class: Guest HasKey: seat SubClassOf: seat some {_one_of(places)}",
        "ObjectProperty: seat",
        *[f"Individual: {member} Types: Guest" for member in members],
        _different(members),
    ]


@phrasing
def individuals_in_one_of_two_regions(members: list[str], places: list[str]) -> list[str]:
    return [
        f"Class: North EquivalentTo: {_one_of(places[:5])}",
        f"Class: South EquivalentTo: {_one_of(places[5:])}",
        *[f"Individual: {member} Types: North or South" for member in members],
        _different(members),
    ]


@phrasing
def a_way_out_that_is_barred(members: list[str], places: list[str]) -> list[str]:
    return [
        f"Class: Union SubClassOf: has only (Abroad or {_one_of(places)})",
        "Class: Abroad SubClassOf: visa some Foreign",
        "Class: Foreign SubClassOf: inverse visa only (inverse has only (not Union))",
        *_one_of_each(members),
        _disjoint(members),
        "Individual: u Types: Union",
    ]


@phrasing
def a_choice_of_values(members: list[str], places: list[str]) -> list[str]:
    return [
        "ObjectProperty: seat Characteristics: InverseFunctional",
        *[f"Class: At{place} EquivalentTo: seat value {place}" for place in places],
        "Class: Guest SubClassOf: " + " or ".join(f"At{place}" for place in places),
        *[f"Individual: {member} Types: Guest" for member in members],
        _different(members),
    ]


@phrasing
def a_choice_of_properties(members: list[str], places: list[str]) -> list[str]:
    return [
        "ObjectProperty: seat Characteristics: InverseFunctional",
        "ObjectProperty: owns SubPropertyOf: seat",
        "ObjectProperty: rents SubPropertyOf: seat",
        f"Class: Seat EquivalentTo: {_one_of(places)}",
        "Class: Guest SubClassOf: owns some Seat or rents some Seat",
        *[f"Individual: {member} Types: Guest" for member in members],
        _different(members),
    ]


@phrasing
def two_teams_and_a_loner(members: list[str], places: list[str]) -> list[str]:
    return [
        "ObjectProperty: seat Characteristics: InverseFunctional",
        "ObjectProperty: has Characteristics: InverseFunctional",
        f"Class: Guest SubClassOf: seat some {_one_of(places)}",
        f"Individual: red Types: has min {len(members) // 2} Guest DifferentFrom: blue",
        f"Individual: blue Types: has min {(len(members) - 1) // 2} Guest",
        "Individual: loner Types: Guest, inverse has only owl:Nothing",
    ]
