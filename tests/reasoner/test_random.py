"""Seeded random ontologies: against brute force, and against ourselves in other guises."""

import random
from dataclasses import fields, is_dataclass, replace
from itertools import product

import pytest
from owltally_grammars.parser import Parser
from owltally_reasoner import owl
from owltally_reasoner.budget import Budget
from owltally_reasoner.options import Options
from owltally_reasoner.reasoner import Reasoner
from owltally_reasoner.selfcheck.interpretation import Interpretation

from benchmarks.compare import decide
from benchmarks.generator import BASE, Generator, random_ontology
from benchmarks.phrasings import PHRASINGS, written

SECONDS = 120


def subsets(items):
    return [
        {x for x, keep in zip(items, kept, strict=True) if keep}
        for kept in product([0, 1], repeat=len(items))
    ]


def has_small_model(axioms, generator):
    (role,), classes, individuals = generator.simple, generator.classes, generator.individuals
    for size in (1, 2):
        elements = range(size)
        for places in product(elements, repeat=len(individuals)):
            named = dict(zip(individuals, places, strict=True))
            for members in product(subsets(elements), repeat=len(classes)):
                for pairs in subsets(list(product(elements, repeat=2))):
                    sets = dict(zip(classes, members, strict=True))
                    model = Interpretation(size, named, sets, {role: pairs})
                    if all(map(model.holds, axioms)):
                        return True
    return False


def test_verdicts_agree_with_brute_force_in_a_world_of_two():
    verdicts = set()
    for seed in range(150):
        generator = Generator(seed, full=seed % 2 == 1)
        generator.classes, generator.simple = generator.classes[:2], generator.simple[:1]
        generator.individuals = [owl.Individual(BASE + name) for name in "ab"]
        generator.composed = generator.data = []
        world = owl.SubClassOf(owl.THING, owl.OneOf(tuple(generator.individuals)))
        axioms = [*generator.ontology()[:6], world]
        expected = has_small_model(axioms, generator)
        assert (Reasoner(axioms).inconsistency() is None) is expected, seed
        verdicts.add(expected)
    assert verdicts == {True, False}


def disguised(term, names, rng):
    """With other names, and with all lists but chains shuffled."""
    if isinstance(term, tuple):
        return tuple(disguised(part, names, rng) for part in term)
    if not is_dataclass(term):
        return term
    if getattr(term, "iri", "").startswith(BASE):
        return replace(term, iri=names.setdefault(term.iri, f"urn:x:{rng.random()}"))
    parts = {f.name: disguised(getattr(term, f.name), names, rng) for f in fields(term)}
    for name in {"operands", "members"} & parts.keys():
        parts[name] = tuple(rng.sample(parts[name], len(parts[name])))
    return type(term)(**parts)


@pytest.mark.parametrize("full", [False, True])
def test_order_and_names_change_no_verdict(full):
    for seed in range(150):
        rng, names = random.Random(seed), {}
        axioms = random_ontology(seed, full)
        verdict, empty = decide(axioms, Options(), SECONDS)
        other = [disguised(axiom, names, rng) for axiom in rng.sample(axioms, len(axioms))]
        assert verdict != "timeout"
        assert decide(other, Options(), SECONDS) == (verdict, sorted(map(names.get, empty))), seed


def answer_and_work(axioms, options):
    reasoner = Reasoner(axioms, Budget(SECONDS), options)
    classes = [name for name in owl.signature(axioms) if isinstance(name, owl.Class)]
    refutation = reasoner.inconsistency()
    answer = None if refutation else {name for name, _ in reasoner.empty_classes(classes)}
    return answer, (reasoner.budget.stats, refutation and refutation.tallies)


@pytest.fixture(scope="module")
def by_default():
    """Random ontologies seldom reach the census or probing, which crowds do."""
    crowds = [written(name, members, 4) for name in PHRASINGS for members in (4, 5)]
    texts = [*crowds, "Class: A SubClassOf: B", "Class: A SubClassOf: r min 3 B, r max 2 B"]
    texts += ["DisjointClasses: A, B" + "".join(f" Individual: a{n} Types: A" for n in range(500))]
    ontologies = [[each.axiom for each in Parser().parse(text).statements] for text in texts]
    ontologies += [random_ontology(seed, full=seed % 2 == 1) for seed in range(200, 240)]
    return [(axioms, *answer_and_work(axioms, Options(self_check=False))) for axioms in ontologies]


# Saturation comes before the `Reasoner`, and has its own comparison.
SWITCHES = [f.name for f in fields(Options) if f.name not in ("self_check", "saturation")]


@pytest.mark.parametrize("switch", SWITCHES)
def test_each_switch_changes_the_work_and_no_answer(switch, by_default):
    switched = Options(**{switch: not getattr(Options(), switch)}, self_check=False)
    reached = 0
    for number, (axioms, expected, usual_work) in enumerate(by_default):
        answer, work = answer_and_work(axioms, switched)
        assert answer == expected, number
        reached += work != usual_work
    assert reached


def test_the_axioms_of_a_refutation_suffice():
    refuted = 0
    for seed in range(300, 500):
        axioms = random_ontology(seed, full=seed % 2 == 1)
        classes = [name for name in owl.signature(axioms) if isinstance(name, owl.Class)]
        for name, refutation in Reasoner(axioms).empty_classes(classes):
            assert Reasoner(refutation.axioms).emptiness(name) is not None, seed
            refuted += 1
    assert refuted > 100
