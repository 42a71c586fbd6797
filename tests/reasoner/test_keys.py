"""Keys of several properties, which the census counts by their combinations."""

import random
from itertools import product

import pytest
from owltally_grammars.parser import Parser
from owltally_reasoner import owl
from owltally_reasoner.budget import Budget
from owltally_reasoner.options import Options
from owltally_reasoner.reasoner import Reasoner
from owltally_reasoner.refutation import Counted

PROPERTIES = "ObjectProperty: row ObjectProperty: front SubPropertyOf: row DataProperty: number\n"


def refutation(text, options=None):
    axioms = [each.axiom for each in Parser().parse(PROPERTIES + text).statements]
    return Reasoner(axioms, Budget(30), options).inconsistency()


def tickets(count, rows="{r1, r2, r3, r4}"):
    names = [f"t{n}" for n in range(count)]
    return (
        f"Class: T HasKey: row, number SubClassOf: row some {rows}, "
        "number some xsd:integer[>= 1, <= 5]\n"
        + "".join(f"Individual: {name} Types: T\n" for name in names)
        + f"DifferentIndividuals: {', '.join(names)}"
    )


def test_four_rows_of_five_seat_twenty_and_no_more():
    assert refutation(tickets(20)) is None
    [line] = refutation(tickets(21), Options().for_tallies()).tallies[0].available
    assert (line.counted, line.count) == (Counted.KEYS, 20)
    assert [size for _, size in line.factors] == [4, 5]


def test_a_key_on_a_transitive_property_takes_no_guess_for_each_pair():
    text = "ObjectProperty: inside Characteristics: Transitive Class: Room HasKey: inside, number\n"
    text += "".join(
        f"Individual: r{n} Types: Room Facts: inside f{n // 10}, number {n % 10}\n"
        for n in range(100)
    )
    reasoner = Reasoner([each.axiom for each in Parser().parse(PROPERTIES + text).statements])
    assert reasoner.inconsistency() is None
    assert reasoner.budget.stats.decisions < 100

    text += "Individual: f0 Types: inside some (inside value house)\n"
    text += "Individual: f1 Facts: inside house\n"
    assert refutation(text + "DifferentIndividuals: r3, r14") is None
    found = refutation(text + "DifferentIndividuals: r3, r13")
    assert Reasoner(found.axioms).inconsistency() is not None


def test_a_member_of_a_class_can_complete_the_path_of_a_key():
    text = """ObjectProperty: inside Characteristics: Transitive Class: Room HasKey: inside
        Individual: a Types: Room Individual: b Types: Room Facts: inside house DifferentFrom: a
        Class: Wing SubClassOf: inverse inside value a, inside value house"""
    axioms = [each.axiom for each in Parser().parse(text).statements]
    classes = [name for name in owl.signature(axioms) if isinstance(name, owl.Class)]
    [(empty, _)] = Reasoner(axioms).empty_classes(classes)
    assert empty.iri.endswith("Wing")


def test_a_value_without_a_name_may_be_shared():
    assert refutation(tickets(21, "{r1, r2, r3, _:spare}"), Options().for_tallies()) is None


@pytest.mark.parametrize("seed", range(60))
def test_the_count_agrees_with_trying_every_seating(seed):
    chance = random.Random(seed)
    text, seats = "Class: T HasKey: row, number\n", []
    for name in "abcde":
        rows = chance.sample("xyz", chance.choice((1, 1, 2)))
        numbers = chance.sample("12", chance.choice((1, 2)))
        listed = "{" + ", ".join(rows) + "}"
        ways = [f"row some {listed}", f"front some {listed}", f"front min 1, row only {listed}"]
        is_member = chance.random() < 0.9
        text += f"Individual: {name} Types: {'T, ' * is_member}{chance.choice(ways)}, "
        text += "number some {" + ", ".join(numbers) + "}\n"
        seats += [list(product(rows, numbers))] * is_member
    text += "DifferentIndividuals: a, b, c, d, e"
    fits = any(len(set(seating)) == len(seats) for seating in product(*seats))
    assert (refutation(text, Options().for_tallies()) is None) == fits
