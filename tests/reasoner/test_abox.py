"""Data at scale: summaries against the search over all individuals, and lists of bad records."""

import random

import pytest
from owltally_grammars.parser import Parser
from owltally_reasoner import owl
from owltally_reasoner.abox.summary import FIXED, summaries
from owltally_reasoner.budget import Budget
from owltally_reasoner.diagnosis import diagnose
from owltally_reasoner.options import Options
from owltally_reasoner.reasoner import Reasoner

DECLARED = "ObjectProperty: r ObjectProperty: s ObjectProperty: t DataProperty: d DataProperty: e\n"
PLAIN = Options(summary=False, self_check=False)


def read(*lines):
    return [each.axiom for each in Parser().parse(DECLARED + "\n".join(lines)).statements]


def records(seed):
    """A small schema, and some sorts of record, each written several times with its own wiring."""
    chance = random.Random(seed)
    pick = chance.choice

    def role():
        return pick(("r", "r", "s", "t", "inverse r", "inverse s"))

    def filler():
        return pick(("A", "B", "C", "(not A)", "owl:Thing", "owl:Thing", "{o}", "{o, p}"))

    def restriction():
        values = pick(("xsd:integer", "xsd:integer[< 3]", "xsd:integer[>= 0, <= 2]", "{1}"))
        return pick(
            (
                f"{role()} {pick(('some', 'only'))} {filler()}",
                f"{role()} {pick(('min', 'max', 'max', 'exactly'))} {pick('1123')} {filler()}",
                f"not ({role()} min {pick('23')} {filler()})",
                f"{pick('de')} {pick(('some', 'only', 'max 1', 'min 2'))} {values}",
                f"{role()} Self",
                filler(),
            )
        )

    def axiom():
        trait = pick(("Functional", "InverseFunctional", "Symmetric", "Asymmetric", "Irreflexive"))
        return pick(
            (
                f"Class: {pick('ABC')} SubClassOf: {restriction()}",
                f"Class: {pick('ABC')} SubClassOf: {restriction()}",
                f"Class: {pick('ABC')} EquivalentTo: {restriction()}",
                f"Class: {pick('ABC')} SubClassOf: ({restriction()}) or ({restriction()})",
                f"Individual: o Types: {restriction()}",
                f"ObjectProperty: {pick('rst')} Characteristics: {trait}",
                f"ObjectProperty: {pick('rst')} {pick(('SubPropertyOf', 'InverseOf'))}: s",
                f"ObjectProperty: {pick('rs')} SubPropertyOf: t",
                f"DataProperty: d {pick(('SubPropertyOf: e', 'DisjointWith: e'))}",
                f"DataProperty: {pick('de')} Characteristics: Functional",
                f"Class: {pick('ABC')} HasKey: {pick(('d', 'e', 'd, r', 'd, e'))}",
                f"DisjointClasses: {pick('AC')}, B",
            )
        )

    lines, copies = [axiom() for _ in range(chance.randint(2, 6))], 5
    for sort in "xyz":
        kind = pick("ABC")
        lines += [f"Individual: {sort}{n} Types: {kind}" for n in range(copies)]
        for _ in range(chance.randint(0, 2)):
            name, other, wiring = pick("rst"), pick("xyz"), pick(("n", "n", "next", "hub", "o"))
            for n in range(copies):
                target = {"n": f"{other}{n}", "next": f"{other}{(n + 1) % copies}"}.get(wiring)
                target = target or {"hub": f"{other}{n // 3}", "o": "o"}[wiring]
                lines.append(f"Individual: {sort}{n} Facts: {name} {target}")
        for _ in range(chance.randint(0, 2)):
            name, start, step = pick("de"), pick((0, 3, 10, 20)), pick((0, 1, 1, 1))
            lines += [
                f"Individual: {sort}{n} Facts: {name} {start + step * n}" for n in range(copies)
            ]
    if chance.random() < 0.5:
        lines.append(
            "DifferentIndividuals: o, " + ", ".join(f"{s}{n}" for s in "xyz" for n in range(copies))
        )
    return read(*lines)


def is_borne_out(seed):
    """Whether a summary has a model. If so the data has one too, in which only fixed individuals
    share an element, and in which no more classes are empty."""
    axioms = records(seed)
    for stated, assumed in summaries(axioms, Budget()):
        small = Reasoner([*stated, *assumed], Budget(60), PLAIN)
        if small.inconsistency() is None:
            fixed = {a.individual for a in assumed if getattr(a, "type", None) == FIXED}
            names = [each for each in owl.signature(axioms) if isinstance(each, owl.Individual)]
            copied = tuple(each for each in names if each not in fixed)
            apart = [owl.DifferentIndividuals((*copied, *one)) for one in [(), *zip(fixed)]]
            whole = Reasoner([*axioms, *apart], Budget(60), PLAIN)
            assert whole.inconsistency() is None, seed
            for name in map(
                owl.Class, {e.iri for e in owl.signature(axioms) if type(e) is owl.Class}
            ):
                assert small.emptiness(name) or not whole.emptiness(name), seed
            return True
    return False


def test_where_a_summary_has_a_model_the_data_has_one():
    assert sum(map(is_borne_out, range(250))) > 50


@pytest.mark.parametrize(
    ("schema", "record"),
    [
        ("DataProperty: d Range: xsd:integer[< 9]", "Facts: d {n}"),
        ("Class: A SubClassOf: not (d value 9)", "Facts: d {n}"),
        ("DataProperty: d SubPropertyOf: e DataProperty: e Range: not {9}", "Facts: d {n}"),
        ("DataProperty: d DisjointWith: e", "Facts: d {n}, e 9"),
        ("DataProperty: d Characteristics: Functional", "Facts: d 0, d {n}"),
        ("Class: A HasKey: d", "Facts: d {half}"),
        ("Class: A HasKey: d SubClassOf: d some xsd:boolean", "Types: A"),
        ("Class: A HasKey: r", "Facts: r b{half}"),
        ("ObjectProperty: r Characteristics: InverseFunctional", "Facts: r b{half}"),
        ("ObjectProperty: r InverseOf: s Class: owl:Thing SubClassOf: s max 1", "Facts: r b{half}"),
        ("ObjectProperty: r SubPropertyOf: s Range: not (inverse s min 2)", "Facts: r b{half}"),
        ("ObjectProperty: r Characteristics: Symmetric, Functional", "Facts: r b{half}"),
        ("Class: A SubClassOf: r value o Individual: o Types: inverse r max 9", "Types: A"),
        (
            "Class: A SubClassOf: s some (r value o) Individual: o Types: inverse r max 2 "
            "ObjectProperty: s Characteristics: InverseFunctional",
            "Types: A",
        ),
        ("Class: A SubClassOf: {o, p, q}", "Types: A"),
        ("Class: A SubClassOf: r Self, r max 1", "Facts: r a{half}"),
    ],
)
def test_no_summary_hides_a_conflict_that_takes_a_later_record_or_several(schema, record):
    facts = [f"Individual: a{n} Types: A {record.format(n=n, half=n // 2)}" for n in range(10)]
    others = [f"Individual: other{n} Types: C" for n in range(40)]
    apart = "DifferentIndividuals: " + ", ".join(f"a{n}" for n in range(10))
    axioms = read(schema, apart, *facts, *others)
    assert Reasoner(axioms, options=PLAIN).inconsistency()
    for stated, assumed in summaries(axioms, Budget()):
        assert Reasoner([*stated, *assumed], options=PLAIN).inconsistency()


SHOP = (
    "DisjointClasses: Customer, Order, Country",
    "ObjectProperty: r Characteristics: Functional Domain: Order Range: Customer",
    "ObjectProperty: s Characteristics: Functional Range: Country",
    "DataProperty: d Characteristics: Functional Range: xsd:integer[>= 0]",
    "Class: Customer HasKey: e",
    "DifferentIndividuals: land0, land1",
)


def shop(size, *more):
    return read(
        *SHOP,
        *[
            f'Individual: c{n} Types: Customer Facts: d {n % 50}, e "c{n}", s land{n % 2}'
            for n in range(size)
        ],
        *[f"Individual: o{n} Facts: r c{n * 7 % size}" for n in range(size)],
        *more,
    )


def finished(axioms, options=None):
    budget = Budget(120)
    *_, diagnosis = diagnose(axioms, budget, options)
    return diagnosis, budget.stats


def test_clean_data_needs_few_nodes_before_and_after_the_verdict():
    diagnosis, stats = finished(shop(400))
    assert diagnosis.consistent and not diagnosis.merges and not diagnosis.unfinished
    assert stats.nodes < 30


def test_a_model_without_merges_spares_the_search_for_forced_ones():
    axioms = shop(30)
    assert finished(axioms)[1].compiled_axioms == len(axioms)


@pytest.mark.parametrize("options", [Options(), PLAIN], ids=["summary", "plain"])
def test_each_bad_record_is_listed_without_going_over_the_data_again(options):
    bad = [f"Individual: c{n} Facts: d 77" for n in range(40)]
    bad += [f"Individual: c{n} Facts: s land{1 - n % 2}" for n in range(40, 60)]
    bad += [f"Individual: stray{n} Facts: d -{n}" for n in range(1, 11)]
    bad += [f"Individual: odd{n} Types: Order Facts: s o{n}" for n in range(10)]
    axioms = shop(300, *bad)
    diagnosis, stats = finished(axioms, options)
    assert len(diagnosis.conflicts) == len(bad) and not diagnosis.unfinished
    assert all(conflict.minimal for conflict in diagnosis.conflicts)
    assert set(read(*bad[:70])) <= {a for each in diagnosis.conflicts for a in each.axioms}
    assert stats.compiled_axioms < 8 * len(axioms)


def test_repeated_keys_are_merged_in_one_pass():
    def steps(size):
        twins = [f'Individual: twin{n} Types: Customer Facts: e "c{n}"' for n in range(size)]
        reasoner = Reasoner(shop(size, *twins), options=PLAIN)
        assert len(reasoner.merged_individuals()) == size
        return reasoner.budget.stats.steps

    assert steps(200) < 11 * steps(20)


CHAINS = {
    "subclasses": ("Class: C{n} SubClassOf: C{m}", "DisjointClasses: C0, C{end}"),
    "restrictions": (
        "Class: C{n} SubClassOf: r some C{m}",
        "Class: C{end} SubClassOf: not C{end}",
        "Individual: a Types: C0",
    ),
    "facts": (
        "Individual: a{n} Facts: r a{m}",
        "Class: A SubClassOf: r only A",
        "Individual: a0 Types: A",
        "Individual: a{end} Types: not A",
    ),
}


@pytest.mark.parametrize("chain", CHAINS)
def test_a_long_chain_is_shrunk_in_a_few_tests(chain):
    link, *ends = CHAINS[chain]
    lines = [link.format(n=n, m=n + 1) for n in range(200)] + [end.format(end=200) for end in ends]
    random.Random(0).shuffle(lines)
    diagnosis, stats = finished(read(*lines), PLAIN)
    assert [(len(each.axioms), each.minimal) for each in diagnosis.conflicts] == [
        (len(lines), True)
    ]
    assert stats.compiled_axioms < 20 * len(lines)


def test_a_link_of_a_chain_that_another_makes_spare_is_left_out():
    chain = [f"Class: C{n} SubClassOf: C{n + 1}" for n in range(60)]
    spare = ["Class: C10 SubClassOf: C11 and C15", "DisjointClasses: C0, C60"]
    conflict = finished(read(*chain, *spare), PLAIN)[0].conflicts[0]
    for axiom in conflict.axioms:
        rest = [each for each in conflict.axioms if each != axiom]
        assert Reasoner(rest, options=PLAIN).emptiness(conflict.subject) is None


def test_each_of_many_conflicts_is_found_near_its_class():
    def compiled(size):
        spine = [f"Class: P{n} SubClassOf: r some P{n + 1}" for n in range(size)]
        wrong = [
            f"Class: W{n} SubClassOf: P0, L{n}, R{n} DisjointClasses: L{n}, R{n}"
            for n in range(size)
        ]
        diagnosis, stats = finished(read(*spine, *wrong))
        assert len(diagnosis.conflicts) == size
        return stats.compiled_axioms

    assert compiled(240) < 4.5 * compiled(60)
