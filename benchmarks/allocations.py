"""Allocations as people write them. Each has a size that fits and one that falls short, and the
docstring says why."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from itertools import combinations

Lines = Iterator[str]


def _names(stem: str, count: int) -> list[str]:
    return [f"{stem}{number}" for number in range(1, count + 1)]


def _different(names: Iterable[str]) -> str:
    return f"DifferentIndividuals: {', '.join(names)}"


def _enumerated(name: str, members: list[str]) -> Lines:
    yield f"Class: {name} EquivalentTo: {{{', '.join(members)}}}"
    yield _different(members)


def _members(name: str, members: list[str]) -> Lines:
    yield from (f"Individual: {member} Types: {name}" for member in members)
    yield _different(members)


def cockpits(fits: bool) -> Lines:
    """14 flights with a captain and a first officer take 28 duties; a pilot has at most 4."""
    yield from _enumerated("Pilot", _names("pilot", 6 + fits))
    yield from _members("Flight", _names("flight", 14))
    yield "ObjectProperty: crew Range: Pilot"
    yield "ObjectProperty: captain SubPropertyOf: crew DisjointWith: firstOfficer"
    yield "ObjectProperty: firstOfficer SubPropertyOf: crew"
    yield "Class: Flight SubClassOf: captain some owl:Thing, firstOfficer some owl:Thing"
    yield "Class: Pilot SubClassOf: inverse crew max 4 Flight"


def watches(fits: bool) -> Lines:
    """10 nights have 2 unnamed watches each, and a sailor keeps at most 4."""
    yield from _enumerated("Sailor", _names("sailor", 4 + fits))
    yield from _members("Night", _names("night", 10))
    yield "ObjectProperty: hasWatch Characteristics: InverseFunctional"
    yield "ObjectProperty: keptBy"
    yield "Class: Night SubClassOf: hasWatch exactly 2 Watch"
    yield "Class: Watch SubClassOf: keptBy exactly 1 Sailor"
    yield "Class: Sailor SubClassOf: inverse keptBy max 4 Watch"


def replicas(fits: bool) -> Lines:
    """12 shards have a replica in each of 3 zones, and a zone has 3 servers that hold 4 or 3."""
    zones = _names("Zone", 3)
    servers = {zone: _names(f"{zone.lower()}server", 3) for zone in zones}
    for zone in zones:
        yield f"Class: {zone} EquivalentTo: {{{', '.join(servers[zone])}}} SubClassOf: Server"
        yield f"Class: Shard SubClassOf: storedOn some {zone}"
    yield _different(server for zone in zones for server in servers[zone])
    yield from _members("Shard", _names("shard", 12))
    yield "ObjectProperty: storedOn InverseOf: stores"
    yield "ObjectProperty: stores"
    yield f"Class: Server SubClassOf: stores max {3 + fits} Shard"


def dance_partners(fits: bool) -> Lines:
    """Only an even number can pair off."""
    yield from _enumerated("Dancer", _names("dancer", 15 + fits))
    yield "ObjectProperty: dancesWith Characteristics: Symmetric, Irreflexive, Functional"
    yield "Class: Dancer SubClassOf: dancesWith some Dancer"


def handshakes(fits: bool) -> Lines:
    """If each shakes 3 hands, the number of delegates is even."""
    yield from _enumerated("Delegate", _names("delegate", 13 + fits))
    yield "ObjectProperty: greets Characteristics: Symmetric, Irreflexive"
    yield "Class: Delegate SubClassOf: greets exactly 3 Delegate"


def frequencies(fits: bool) -> Lines:
    """12 masts that all interfere need 12 bands, which are classes here."""
    bands, masts = _names("Band", 11 + fits), _names("mast", 12)
    yield "ObjectProperty: interferes Characteristics: Symmetric Domain: Mast"
    yield f"Class: Mast SubClassOf: {' or '.join(bands)}"
    yield from (f"Class: {band} SubClassOf: interferes only (not {band})" for band in bands)
    yield from (f"Individual: {mast}" for mast in masts)
    yield from (f"Individual: {a} Facts: interferes {b}" for a, b in combinations(masts, 2))


def tournament(fits: bool) -> Lines:
    """9 clubs play 36 matches, so each can win 4, but not 5."""
    yield from _enumerated("Club", _names("club", 9))
    yield "ObjectProperty: beats Characteristics: Asymmetric"
    yield f"Class: Club SubClassOf: beats min {5 - fits} Club"


def cabins(fits: bool) -> Lines:
    """Families of 3 stay together, so a cabin for 8 takes 2, and 4 cabins take 8."""
    rooms, families = _names("cabin", 4), _names("family", 9 - fits)
    yield from _enumerated("Cabin", rooms)
    yield from _members("Camper", [family + member for family in families for member in "abc"])
    yield "ObjectProperty: sleepsIn Characteristics: Functional"
    yield "ObjectProperty: relative Characteristics: Symmetric"
    yield "Class: Camper SubClassOf: sleepsIn some Cabin"
    yield "Class: Cabin SubClassOf: inverse sleepsIn max 8 Camper"
    for room in rooms:
        yield f"Class: In{room} EquivalentTo: sleepsIn value {room}"
        yield f"Class: In{room} SubClassOf: relative only In{room}"
    for family in families:
        yield f"Individual: {family}a Facts: relative {family}b, relative {family}c"


def village(fits: bool) -> Lines:
    """In a world of 14 things, 5 farmers cannot each own 3 fields of their own, but can own 2."""
    farmers, others = _names("farmer", 5), _names("thing", 9)
    yield f"Class: owl:Thing EquivalentTo: {{{', '.join(farmers + others)}}}"
    yield from (f"Individual: {other}" for other in others)
    yield from _members("Farmer", farmers)
    yield "ObjectProperty: owns Characteristics: InverseFunctional"
    yield f"Class: Farmer SubClassOf: owns min {3 - fits} Field"


def exams(fits: bool) -> Lines:
    """Each exam is one of the sittings. A ring of 11 in which neighbours differ needs 3."""
    papers = _names("exam", 11)
    yield from _enumerated("Sitting", _names("sitting", 2 + fits))
    yield from (f"Individual: {paper} Types: Sitting" for paper in papers)
    yield from (_different(pair) for pair in zip(papers, papers[1:] + papers[:1], strict=True))


def berths(fits: bool) -> Lines:
    """9 tankers can use only the deep berths, 2 to a berth, among 18 vessels in all."""
    deep, shallow = _names("deep", 4 + fits), _names("shallow", 5)
    tankers, ferries = _names("tanker", 9), _names("ferry", 9)
    yield from _enumerated("Berth", deep + shallow)
    yield "ObjectProperty: mooredAt"
    yield "Class: Vessel SubClassOf: mooredAt some Berth"
    yield "Class: Berth SubClassOf: inverse mooredAt max 2 Vessel"
    yield "Class: Tanker SubClassOf: Vessel, mooredAt only (not Shallow) DisjointWith: Ferry"
    yield "Class: Ferry SubClassOf: Vessel"
    yield from (f"Individual: {berth} Types: Shallow" for berth in shallow)
    yield from _members("Tanker", tankers)
    yield from _members("Ferry", ferries)


def mentors(fits: bool) -> Lines:
    """Both sides have a bound: 6 mentors need 5 pupils each, and a pupil has at most 2."""
    yield from _enumerated("Mentor", _names("mentor", 6))
    yield from _enumerated("Pupil", _names("pupil", 14 + fits))
    yield "ObjectProperty: teaches Domain: Mentor Range: Pupil"
    yield "Class: Mentor SubClassOf: teaches min 5"
    yield "Class: Pupil SubClassOf: inverse teaches min 1, inverse teaches max 2"


def orchestra(fits: bool) -> Lines:
    """The players differ only by their instruments. 8 concerts need 3, and each plays at most 4."""
    players = _names("player", 5 + fits)
    yield f"Class: Player EquivalentTo: {{{', '.join(players)}}}"
    yield f"DisjointClasses: {', '.join(player.title() for player in players)}"
    yield from (f"Individual: {player} Types: {player.title()}" for player in players)
    yield from _members("Concert", _names("concert", 8))
    yield "ObjectProperty: features"
    yield "Class: Concert SubClassOf: features exactly 3 Player"
    yield "Class: Player SubClassOf: inverse features max 4 Concert"
    yield "Class: Gala SubClassOf: Concert"


ALLOCATIONS: dict[str, Callable[[bool], Lines]] = {
    each.__name__.replace("_", "-"): each
    for each in (
        *(cockpits, watches, replicas, dance_partners, handshakes, frequencies, tournament),
        *(cabins, village, exams, berths, mentors, orchestra),
    )
}


def allocation(name: str, fits: bool) -> str:
    """In Manchester syntax, with every name declared, as other reasoners need."""
    from owltally_grammars.parser import Parser
    from owltally_reasoner import owl

    header = f"Prefix: : <http://example.org/{name}#>\nOntology: <http://example.org/{name}>\n"
    body = "".join(line + "\n" for line in ALLOCATIONS[name](fits))
    used = owl.signature(each.axiom for each in Parser().parse(header + body).statements)
    declarations = (
        f"{type(entity).__name__}: {entity.iri.rpartition('#')[2]}\n"
        for entity in used
        if entity != owl.THING
    )
    return header + "".join(declarations) + body
