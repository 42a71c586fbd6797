import random

import pytest
from owltally_reasoner import owl
from owltally_reasoner.budget import Budget, Undecided
from owltally_reasoner.datatypes import value_key
from owltally_reasoner.diagnosis import Session
from owltally_reasoner.inference.queries import Queries
from owltally_reasoner.profile import screen
from owltally_reasoner.reasoner import Reasoner
from owltally_reasoner.swrl import builtins, ordering

from benchmarks.random_rules import random_ontology_with_rules

A, B, C = (owl.Class(name) for name in "ABC")
a, b, c = (owl.Individual(name) for name in "abc")
r, s, t = (owl.ObjectProperty(name) for name in "rst")
p, q = (owl.DataProperty(name) for name in "pq")
x, y, z, u, v = (owl.Variable(name) for name in "xyzuv")
INTEGER = owl.Datatype(owl.XSD + "integer")
Is, Has, Fact, Type = owl.ClassAtom, owl.PropertyAtom, owl.PropertyAssertion, owl.ClassAssertion


def literal(value):
    if isinstance(value, tuple):
        return owl.Literal(value[0], owl.XSD + value[1])
    datatype = {int: "integer", float: "decimal", str: "string"}[type(value)]
    return owl.Literal(str(value), owl.XSD + datatype)


def call(name, *arguments):
    terms = [each if isinstance(each, owl.Variable) else literal(each) for each in arguments]
    return owl.BuiltInAtom(owl.SWRLB + name, tuple(terms))


def rule(*atoms):
    return owl.Rule(atoms[:-1], atoms[-1:])


def never(*atoms):
    return owl.Rule(atoms, ())


def at_least(bound):
    return owl.Restricted(INTEGER, (owl.Facet(owl.XSD + "minInclusive", literal(bound)),))


# Each is a minimal conflict.
CONFLICTS = {
    "a join": [Fact(a, r, b), Fact(a, s, b), never(Has(r, x, y), Has(s, x, y))],
    "either case": [Type(a, owl.Or((A, B))), never(Is(A, x)), never(Is(B, x))],
    "a defined class": [
        owl.EquivalentClasses((A, owl.Only(r, B))),
        owl.Range(r, B),
        Type(a, C),
        never(Is(A, x)),
    ],
    "a path through an unnamed element": [
        Type(a, owl.Some(r, owl.Value(s, b))),
        owl.SubPropertyChain((r, s), t),
        never(Has(owl.Inverse(t), x, y)),
    ],
    "a path that a rule completes": [
        Fact(a, r, b),
        Fact(b, s, c),
        rule(Has(s, x, y), Has(r, x, y)),
        owl.Characteristic(r, owl.Trait.TRANSITIVE),
        never(Has(r, a, c)),
    ],
    "names that cannot be one": [
        Fact(a, r, b),
        Fact(a, r, c),
        Type(b, A),
        Type(c, owl.Not(A)),
        never(Has(r, x, y), Has(r, x, z), owl.DifferentAtom(y, z)),
    ],
    "a merge": [
        Fact(a, p, literal(1)),
        Fact(b, p, literal(1.0)),
        owl.DifferentIndividuals((a, b)),
        rule(Has(p, x, u), Has(p, y, u), owl.SameAtom(x, y)),
    ],
    "a float against an integer": [
        Fact(a, p, literal(("2.5", "float"))),
        never(Has(p, x, u), call("greaterThan", u, 2)),
    ],
    "a bound in place of a value": [
        Type(a, owl.Some(p, at_least(20))),
        never(Has(p, x, u), call("lessThan", 18, u)),
    ],
    "each of a few values": [
        Type(a, owl.Some(p, owl.OneOf((literal(2), literal(4))))),
        never(Has(p, x, u), call("mod", 0, u, 2)),
    ],
    "a computed value": [
        Fact(a, p, literal(6)),
        rule(Has(p, x, u), call("multiply", v, u, 7), Has(q, x, v)),
        Fact(a, q, literal(42), True),
    ],
    "a test in the head": [Fact(a, p, literal(-1)), rule(Has(p, x, u), call("lessThan", 0, u))],
}


@pytest.mark.parametrize("name", CONFLICTS)
def test_a_conflict_needs_all_of_its_axioms(name):
    axioms = CONFLICTS[name]
    assert set(Reasoner(axioms).inconsistency().axioms) == set(axioms)
    for left_out in axioms:
        assert Reasoner([each for each in axioms if each != left_out]).inconsistency() is None


@pytest.mark.parametrize(
    "axioms",
    [
        [Type(a, owl.Some(r, A)), never(Is(A, x))],
        [Type(owl.Individual("_:n"), A), never(Is(A, x))],
        [Fact(a, r, b), never(Has(r, x, y), owl.DifferentAtom(x, y))],
        [Type(a, owl.Some(p, at_least(10))), never(Has(p, x, u), call("greaterThan", u, 18))],
        [
            Fact(a, p, literal(1990)),
            Type(a, owl.Some(q, INTEGER)),
            never(Has(p, x, u), Has(q, x, v), call("lessThanOrEqual", v, u)),
        ],
    ],
)
def test_a_rule_leaves_alone_what_is_unnamed_or_can_avoid_it(axioms):
    assert Reasoner(axioms).inconsistency() is None


@pytest.mark.parametrize(
    "mention",
    [
        Type(a, owl.THING),
        Type(a, owl.Not(C)),
        Type(a, owl.Only(r, C)),
        Fact(a, p, literal(1), negative=True),
        owl.SubClassOf(C, owl.Value(r, a)),
        rule(Is(C, a), Is(A, a)),
    ],
)
def test_rules_and_keys_reach_an_individual_that_only_a_local_axiom_names(mention):
    assert Queries([rule(Is(owl.THING, x), Is(B, x)), mention]).types(a) == (B,)
    all_one = [owl.HasKey(owl.THING, (q,)), owl.SubClassOf(owl.THING, owl.Value(q, literal(1)))]
    assert Queries([*all_one, Type(b, B), mention]).types(a) == (B,)

    nobody = never(Is(owl.THING, x))
    assert not Queries([nobody, mention]).is_consistent()
    session = Session()
    versions = [nobody], [nobody, mention], [nobody]
    assert [[*session.diagnose(each)][-1].consistent for each in versions] == [True, False, True]


def test_a_bound_that_allows_a_value_does_not_rule_out_guessing_it():
    one = owl.Restricted(INTEGER, (owl.Facet(owl.XSD + "maxInclusive", literal(1)),))
    axioms = [
        Type(a, owl.Some(p, owl.And((one, at_least(1))))),
        Type(a, owl.Max(1, p, owl.OneOf((literal(1),)))),
        rule(Has(p, x, u), Has(q, x, u)),
    ]
    assert Queries(axioms).entails(Fact(a, q, literal(1)))


def test_a_rule_empties_a_class_through_a_nominal():
    axioms = [owl.SubClassOf(A, owl.Value(r, a)), owl.Range(r, B), never(Is(B, x))]
    assert [name for name, _ in Reasoner(axioms).empty_classes([A, B])] == [A]


@pytest.mark.parametrize(
    ("start", "step", "limit"),
    [
        (0, call("add", v, u, 1), "more than 500 values"),
        (2, call("multiply", v, u, u), "over 1,000 digits"),
        ("a", call("stringConcat", v, u, u), "over 1,000 digits or characters"),
    ],
)
def test_values_without_end_meet_a_limit(start, step, limit):
    axioms = [Fact(a, p, literal(start)), rule(Has(p, x, u), step, Has(p, x, v))]
    with pytest.raises(Undecided, match=limit):
        Reasoner(axioms).inconsistency()


def test_an_open_value_that_no_guess_suits_is_undecided():
    axioms = [Type(a, owl.Some(p, INTEGER)), never(Has(p, x, u), call("abs", v, u))]
    with pytest.raises(Undecided, match="leaves open"):
        Reasoner(axioms).inconsistency()


@pytest.mark.parametrize(
    ("atom", "cause"),
    [
        (call("tokenize", v, u, ","), "`swrlb:tokenize` is not supported"),
        (call("lessThan", u), "with 1 argument"),
        (call("add", u, v, 1), "gives `?v` a value"),
        (call("matches", u, "a("), "never closed"),
        (Is(A, u), "both an individual and a value"),
    ],
)
def test_a_rule_that_cannot_be_evaluated_is_set_aside_only_if_it_may_fire(atom, cause):
    odd = rule(Has(p, x, u), atom, Is(B, x))
    facts = (Fact(a, p, literal(1)), Type(a, A))
    kept, (violation,) = screen([*facts, odd])
    assert (kept, violation.effect) == (facts, "unknown")
    assert cause in violation.describe()
    kept, (violation,) = screen([Type(a, A), odd])
    assert violation.effect == "none"
    assert Reasoner(kept).inconsistency() is None


@pytest.mark.parametrize(
    ("name", "arguments", "expected"),
    [
        ("add", [3.5, 1, 2.5], True),
        ("add", [0.3, 0.1, 0.2], True),
        ("add", [0.3, ("0.1", "double"), 0.2], False),
        ("divide", [3.5, 7, 2], True),
        ("divide", [0, 7, 0], False),
        ("integerDivide", [-3, -7, 2], True),
        ("mod", [-1, -7, 2], True),
        ("pow", [0.25, 2, -2], True),
        ("round", [-2, -2.5], True),
        ("roundHalfToEven", [2, 2.5], True),
        ("equal", [2, ("2", "float")], True),
        ("equal", [("NaN", "double"), ("NaN", "double")], False),
        ("notEqual", [2, "2"], True),
        ("lessThan", [2, "3"], False),
        ("lessThan", ["Z", "a"], True),
        ("lessThan", [("2024-02-28", "date"), ("2024-03-01Z", "date")], True),
        ("lessThan", [("10:00:00", "time"), ("11:00:00Z", "time")], False),
        ("lessThan", [("PT90M", "duration"), ("PT2H", "duration")], True),
        ("substring", ["car", "motorcars", 6, 3], True),
        ("substringAfter", ["", "abc", "x"], True),
        ("stringConcat", ["no7", "no", 7], True),
        ("translate", ["BA", "bar", "abr", "AB"], True),
        ("containsIgnoreCase", ["Straße", "SS"], True),
        ("matches", ["abracadabra", "c.d"], True),
        ("matches", ["abracadabra", "^bra|bra$"], True),
        ("matches", ["abracadabra", "^bra"], False),
        ("matches", ["a$", "[^b][$]$"], True),
    ],
)
def test_built_ins_have_xpaths_meaning(name, arguments, expected):
    values = tuple(value_key(literal(each)) for each in arguments)
    assert builtins.holds(owl.SWRLB + name, values, lambda: None) is expected


def test_a_comparison_as_a_data_range_holds_the_same_values():
    from owltally_reasoner.datatypes import DataRanges

    samples = [0, 1, 0.1, "0", ("0.1", "float"), ("0.1", "double"), ("-0", "float")]
    for signs in ordering.COMPARISONS.values():
        for bound in map(literal, (0, 0.1)):
            values = DataRanges().values(ordering.range_of(signs, bound))
            for value in map(value_key, map(literal, [*samples, ("NaN", "float")])):
                assert values.has(value) == (ordering.compare(value, value_key(bound)) in signs)


@pytest.mark.parametrize("built_ins", [False, True])
def test_random_rules_pass_the_self_checks_in_any_order(built_ins):
    cited = 0
    for seed in range(250):
        axioms = random_ontology_with_rules(seed, built_ins)
        found = Reasoner(axioms, Budget(60)).inconsistency()
        random.Random(seed).shuffle(axioms)
        again = Reasoner(found.axioms if found else axioms, Budget(60)).inconsistency()
        assert (found is None) == (again is None), seed
        cited += bool(found) and any(isinstance(each, owl.Rule) for each in found.axioms)
    assert cited >= 10
