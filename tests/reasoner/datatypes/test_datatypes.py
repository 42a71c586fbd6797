import itertools
import random
import re

import pytest
from owltally_reasoner.budget import Budget, OutOfTime
from owltally_reasoner.datatypes import EVERYTHING, DataRanges, Malformed, Unsupported, value_key
from owltally_reasoner.datatypes.catalogue import KNOWN, exact_value
from owltally_reasoner.owl import (
    OWL,
    RDF,
    XSD,
    And,
    Datatype,
    DatatypeDefinition,
    Facet,
    Literal,
    Not,
    OneOf,
    Or,
    Restricted,
)

MANY = 10**30
NAMESPACES = {"real": OWL, "rational": OWL}
NAMESPACES |= dict.fromkeys(("PlainLiteral", "langString", "XMLLiteral", "langRange"), RDF)
SHORT = {"ge": "minInclusive", "gt": "minExclusive", "le": "maxInclusive", "lt": "maxExclusive"}


def iri(name):
    return NAMESPACES.get(name, XSD) + name


def lit(text, name="integer"):
    return Literal(str(text), iri(name))


def tagged(text, tag):
    return Literal(text, iri("PlainLiteral"), tag)


def typed(name, **facets):
    def literal(facet, value):
        if isinstance(value, str):
            return lit(value, name if facet in SHORT else "string")
        return lit(value) if isinstance(value, int) else value

    limits = tuple(Facet(iri(SHORT.get(f, f)), literal(f, v)) for f, v in facets.items())
    return Restricted(Datatype(iri(name)), limits) if limits else Datatype(iri(name))


def both(*operands):
    return And(operands)


def values(data_range):
    return DataRanges().values(data_range)


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (lit(1), lit("1.0", "decimal")),
        (lit("+01", "byte"), lit("2/2", "rational")),
        (lit("0.5", "decimal"), lit("1/2", "rational")),
        (lit("-0"), lit(" 0 ")),
        (lit("1", "boolean"), lit("true", "boolean")),
        (lit("1e0", "float"), lit("1.00000001", "float")),
        (lit("1e39", "float"), lit("INF", "float")),
        (lit("1.00000005960464477539062500001", "float"), lit("1.0000001", "float")),
        (lit("NaN", "double"), lit("NaN", "double")),
        (lit("a", "string"), lit("a", "NCName")),
        (lit("a", "string"), lit("a@", "PlainLiteral")),
        (tagged("a", "EN"), lit("a@en", "PlainLiteral")),
        (lit("0f", "hexBinary"), lit("0F", "hexBinary")),
        (lit("2020-02-28T24:00:00", "dateTime"), lit("2020-02-29T00:00:00.0", "dateTime")),
        (lit("2020-01-01T00:00:00Z", "dateTime"), lit("2020-01-01T00:00:00-00:00", "dateTime")),
        (lit("P1Y", "duration"), lit("P12M", "yearMonthDuration")),
        (lit("PT0S", "dayTimeDuration"), lit("P0Y", "yearMonthDuration")),
        (lit("<a b='1'/>", "XMLLiteral"), lit('<a  b="1"></a>', "XMLLiteral")),
        (lit("9" * 999), lit("9" * 999 + ".0", "decimal")),
    ],
)
def test_one_value(first, second):
    assert value_key(first) == value_key(second)


def test_different_values():
    literals = [
        *(lit(1, name) for name in ("integer", "float", "double", "boolean", "string", "anyURI")),
        *(lit(zero, "float") for zero in ("0", "-0")),
        *(lit("AAAA", name) for name in ("hexBinary", "base64Binary")),
        *(lit(f"2020-01-01T{t}", "dateTime") for t in ("12:00:00Z", "13:00:00+01:00", "12:00:00")),
        lit("2020-01-01", "date"),
        lit("2020-01-01T00:00:00", "dateTime"),
        tagged("1", "en"),
        Literal("1", "urn:mine"),
    ]
    assert len(set(map(value_key, literals))) == len(literals)


@pytest.mark.parametrize(
    "literal",
    [
        lit("1.5"),
        lit("١"),
        lit("1_0"),
        lit(""),
        lit(128, "byte"),
        lit(0, "positiveInteger"),
        lit("1e3", "decimal"),
        lit("1/0", "rational"),
        lit(1, "real"),
        lit("inf", "double"),
        lit("yes", "boolean"),
        lit("a  b", "token"),
        lit("a:b", "NCName"),
        lit("F", "hexBinary"),
        lit("A", "base64Binary"),
        lit("2023-02-29", "date"),
        lit("2020-01-01", "dateTime"),
        lit("2020-01-01T00:00:00", "dateTimeStamp"),
        lit("P", "duration"),
        lit("P1DT", "duration"),
        lit("P1M", "dayTimeDuration"),
        lit("<a>", "XMLLiteral"),
    ],
)
def test_ill_typed(literal):
    with pytest.raises(Malformed):
        exact_value(literal)


NOON = "2020-01-01T12:00:00"
SIZES = [
    (typed("boolean"), 2),
    (typed("byte"), 256),
    (typed("unsignedLong"), 2**64),
    (both(typed("byte"), typed("unsignedInt")), 128),
    (both(typed("nonNegativeInteger"), typed("nonPositiveInteger")), 1),
    (typed("integer", gt=lit("0.5", "decimal"), lt=10), 9),
    (typed("integer", gt=1, lt=2), 0),
    (typed("decimal", gt=1, lt=2), MANY),
    (typed("real", ge=1, le=1), 1),
    (typed("decimal", ge=lit("1/3", "rational"), le=lit("1/3", "rational")), 0),
    (both(typed("real", ge=0, le=1), Not(typed("rational"))), MANY),
    (both(typed("rational", ge=0, le=1), Not(typed("decimal"))), MANY),
    (both(typed("integer", ge=1, le=5), Not(OneOf((lit("2.0", "decimal"), lit(9))))), 4),
    (Or((typed("boolean"), OneOf((lit(1), lit(1, "boolean"))))), 3),
    (both(typed("float"), typed("double")), 0),
    (typed("float"), 2**32 - 2**24 + 3),
    (typed("float", ge="0", le="0"), 2),
    (typed("float", gt="0.0", lt="1.401298464324817e-45"), 0),
    (typed("float", gt="-0", le="1.4e-45"), 1),
    (typed("float", ge=1, lt=2), 2**23),
    (typed("double", ge="NaN"), 0),
    (both(typed("double"), Not(typed("double", ge="-INF"))), 1),
    (typed("string", length=0), 1),
    (typed("string", maxLength=1), 1_112_034),
    (typed("string", minLength=10**12, maxLength=10**12), MANY),
    (typed("string", minLength=10**12, maxLength=10**12 - 1), 0),
    (typed("string", pattern="a(b|c)"), 2),
    (typed("string", pattern="[A-Z]{2}[0-9]{9}"), 26**2 * 10**9),
    (typed("string", pattern="(aa)*", minLength=3, maxLength=10**12), 10**12 // 2 - 1),
    (typed("string", pattern="a*b*"), MANY),
    (typed("string", pattern="[a-z-[aeiou]]"), 21),
    (typed("string", pattern=r"[\d-[\P{IsBasicLatin}]]"), 10),
    (both(typed("string", pattern="(a|b)*"), Not(typed("string", pattern="(a*b*)*"))), 0),
    (both(typed("NCName"), Not(typed("token"))), 0),
    (both(typed("language"), Not(typed("string", minLength=1))), 0),
    (typed("language", maxLength=2), 52 + 52**2),
    (typed("PlainLiteral", length=0), MANY),
    (both(typed("PlainLiteral", langRange="en"), typed("PlainLiteral", langRange="de")), 0),
    (both(typed("PlainLiteral", langRange="en-GB"), Not(typed("langString", langRange="en"))), 0),
    (typed("PlainLiteral", langRange="de-CH", pattern="ab", length=2), MANY),
    (typed("PlainLiteral", langRange="de-CH", pattern="ab", length=3), 0),
    (both(typed("PlainLiteral"), Not(typed("string")), Not(typed("langString"))), 0),
    (typed("hexBinary", maxLength=1), 257),
    (typed("base64Binary", length=2), 65536),
    (typed("dateTime", ge=NOON, le=NOON), 1),
    (typed("dateTime", ge=NOON + "Z", le=NOON + "Z"), 1681),
    (typed("dateTime", gt=NOON, lt="2020-01-01T12:00:01"), MANY),
    (typed("date", ge="2020-02-28", le="2020-02-29"), 2),
    (typed("date", gt="2020-02-28", lt="2020-02-29"), 0),
    (typed("gYear", ge="-0001", le="-0001"), 1),
    (typed("gMonth"), 12 * 1682),
    (typed("gMonthDay"), 366 * 1682),
    (typed("time", lt="00:00:00", gt="00:00:00"), 0),
    (typed("yearMonthDuration", ge="P0M", lt="P1Y"), 12),
    (both(typed("yearMonthDuration"), typed("dayTimeDuration")), 1),
    (typed("dayTimeDuration", ge="PT60M", le="PT1H"), 1),
    (Not(Or(tuple(map(Datatype, KNOWN)))), MANY),
]


@pytest.mark.parametrize(("data_range", "size"), SIZES)
def test_size(data_range, size):
    found = values(data_range)
    assert found.size(MANY) == size
    assert found.size(3) == min(size, 3)
    assert found.is_empty() == (size == 0)


@pytest.mark.parametrize(
    "data_range",
    [each for each, _ in SIZES if str(10**12) not in repr(each)] + list(map(Datatype, KNOWN)),
)
def test_examples_are_different_members(data_range):
    for found in (values(data_range), ~values(data_range)):
        examples = found.literals(40)
        assert len(set(map(value_key, examples))) == len(examples) == found.size(40)
        assert all(map(found.contains, examples))


def test_a_missing_time_zone_could_be_any():
    later = values(typed("dateTime", ge=NOON + "Z"))
    assert later.contains(lit("2020-01-01T13:00:00+01:00", "dateTime"))
    assert not later.contains(lit("2020-01-02T02:00:00", "dateTime"))
    assert later.contains(lit("2020-01-02T02:00:01", "dateTime"))


@pytest.mark.parametrize(
    "data_range",
    [
        typed("string", ge=1),
        typed("integer", length=1),
        typed("integer", pattern="1"),
        typed("decimal", totalDigits=2),
        typed("integer", ge=lit("a", "string")),
        typed("string", length=-1),
        typed("date", ge=lit(NOON, "dateTime")),
        typed("PlainLiteral", langRange="en_GB"),
        *(
            typed("string", pattern=pattern)
            for pattern in ("(a", "a)", "[a", "[]", "a**", "a{2,1}", "[z-a]", r"\b", "(?:a)", "\\")
        ),
    ],
)
def test_bad_facets(data_range):
    with pytest.raises(Malformed):
        values(data_range)


def test_a_deep_pattern_is_refused():
    with pytest.raises(Unsupported):
        values(typed("string", pattern="(" * 999 + ")" * 999))


def test_matching_never_backtracks():
    assert not values(typed("string", pattern="(a+)+b")).contains(Literal("a" * 5000))
    assert values(typed("string", pattern=".*a.{40}")).contains(Literal("ab" * 50 + "b"))


def test_a_hard_pattern_stops_with_the_budget():
    ranges = DataRanges()
    hard = ranges.values(typed("string", pattern=".*a.{40}"))
    ranges.budget = Budget(0.02)
    with pytest.raises(OutOfTime):
        hard.size(2)


def random_pattern(rng, depth):
    if depth == 0:
        return rng.choice(["a", "b", "c", "[ab]", "[^a]", "."])
    first, second = random_pattern(rng, depth - 1), random_pattern(rng, depth - 1)
    repeated = f"({first})" + rng.choice(["*", "+", "?", "{2}", "{1,2}", "{2,}"])
    return rng.choice([first + second, f"({first}|{second})", repeated])


def test_patterns_agree_with_re():
    rng = random.Random(1)
    words = ["".join(w) for n in range(5) for w in itertools.product("abc", repeat=n)]
    short = values(typed("string", pattern="[abc]*", maxLength=4))
    for _ in range(150):
        wanted, unwanted = random_pattern(rng, 3), random_pattern(rng, 2)
        found = values(both(typed("string", pattern=wanted), Not(typed("token", pattern=unwanted))))
        expected = {w for w in words if re.fullmatch(wanted, w) and not re.fullmatch(unwanted, w)}
        assert {w for w in words if found.contains(Literal(w))} == expected
        assert {each.lexical for each in (found & short).literals(999)} == expected
        assert (found & short).size(999) == len(expected)


def test_boolean_operations_agree_with_sets():
    rng = random.Random(2)
    universe = set(range(12))

    def build(depth):
        if depth == 0 and rng.random() < 0.5:
            members = rng.sample(range(12), 3)
            return OneOf(tuple(map(lit, members))), set(members)
        if depth == 0:
            low, high = rng.randrange(12), rng.randrange(12)
            return typed("decimal", ge=low, lt=high), set(range(low, high))
        (a, in_a), (b, in_b) = build(depth - 1), build(depth - 1)
        return rng.choice(
            [(And((a, b)), in_a & in_b), (Or((a, b)), in_a | in_b), (Not(a), universe - in_a)]
        )

    for _ in range(300):
        data_range, expected = build(3)
        found = values(data_range) & values(typed("integer", ge=0, le=11))
        assert found.size(99) == len(expected)
        assert {int(each.lexical) for each in found.literals(99)} == expected


def test_definitions():
    age, teen = Datatype("urn:age"), Datatype("urn:teen")
    definitions = (
        DatatypeDefinition(age, typed("integer", ge=0, le=150)),
        DatatypeDefinition(teen, both(age, typed("decimal", gt=12, lt=20))),
    )
    ranges = DataRanges(definitions)
    assert ranges.values(teen).size(99) == 7
    assert ranges.definitions_used(Not(teen)) == definitions
    same = DatatypeDefinition(age, typed("unsignedByte", lt=151))
    assert DataRanges([*definitions, same]).contradiction() is None
    other = DatatypeDefinition(age, typed("byte"))
    assert DataRanges([*definitions, other]).contradiction() == (definitions[0], other)


def test_a_long_chain_of_definitions():
    names = [typed("boolean"), *(Datatype(f"urn:d{n}") for n in range(3000))]
    ranges = DataRanges(DatatypeDefinition(b, a) for a, b in itertools.pairwise(names))
    assert ranges.values(names[-1]).size(9) == 2


def test_an_unknown_datatype_has_values_of_its_own():
    mine = values(Datatype("urn:mine"))
    assert mine.contains(Literal("x", "urn:mine"))
    assert (mine & values(typed("string"))).is_empty()
    assert (mine | ~mine) == EVERYTHING
