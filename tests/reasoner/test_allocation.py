import pytest
from owltally_grammars.parser import Parser
from owltally_reasoner import owl
from owltally_reasoner.budget import Budget
from owltally_reasoner.options import Options
from owltally_reasoner.reasoner import Reasoner

from benchmarks.allocations import ALLOCATIONS, allocation
from benchmarks.compare import decide
from benchmarks.random_allocations import as_ontology, is_feasible, random_allocation

EAGER = Options(eager_allocation=True)
ENOUGH_STEPS = 100_000


def axioms_of(text):
    return [each.axiom for each in Parser().parse(text).statements]


@pytest.mark.parametrize("fits", [True, False])
@pytest.mark.parametrize("name", ALLOCATIONS)
def test_an_allocation_is_decided_in_few_steps(name, fits):
    reasoner = Reasoner(axioms_of(allocation(name, fits)), Budget().slice(steps=ENOUGH_STEPS))
    assert (reasoner.inconsistency() is None) == fits


@pytest.mark.parametrize("name", ["cockpits", "watches", "handshakes", "village", "exams"])
def test_the_tableau_follows_a_solution_without_a_clash(name):
    budget = Budget()
    assert Reasoner(axioms_of(allocation(name, True)), budget, EAGER).inconsistency() is None
    assert (budget.stats.allocations, budget.stats.clashes, budget.stats.lp_solves) == (1, 0, 0)


def test_no_census_comes_between_a_solution_and_the_search_that_follows_it(shared):
    text = (shared / "more-cases/allocation/projects-60-fits.omn").read_text(encoding="utf-8")
    budget = Budget()
    assert Reasoner(axioms_of(text), budget).inconsistency() is None
    assert (budget.stats.allocations, budget.stats.censuses) == (1, 0)


@pytest.mark.parametrize(
    ("name", "needed", "available"),
    [("cabins", 27, 24), ("frequencies", 12, 11), ("handshakes", 39, 38)],
)
def test_a_tally_has_each_places_room_in_whole_numbers(name, needed, available):
    axioms = axioms_of(allocation(name, False))
    (tally,) = Reasoner(axioms, None, Options().for_tallies()).inconsistency().tallies
    assert (tally.total_needed, tally.total_available) == (needed, available)


def test_names_that_may_be_one_are_not_counted_as_two():
    axioms = axioms_of(allocation("cockpits", False))
    flights = owl.DifferentIndividuals
    unnamed = [a for a in axioms if not (isinstance(a, flights) and len(a.operands) == 14)]
    assert len(unnamed) == len(axioms) - 1
    assert Reasoner(unnamed, Budget(60), EAGER).inconsistency() is None


def test_a_class_may_be_filled_by_an_individual_or_find_no_room():
    text = allocation("cockpits", True) + (
        "Class: Charter SubClassOf: Flight\n"
        "Class: Extra SubClassOf: Flight DisjointWith: {"
        + ", ".join(f"flight{number}" for number in range(1, 15))
        + "}\n"
    )
    reasoner = Reasoner(axioms_of(text), Budget().slice(steps=3 * ENOUGH_STEPS))
    charter, extra = (owl.Class(f"http://example.org/cockpits#{n}") for n in ("Charter", "Extra"))
    assert [name for name, _ in reasoner.empty_classes([charter, extra])] == [extra]


@pytest.mark.parametrize("seed", range(12))
def test_random_allocations_agree_with_a_plain_model(seed):
    problem = random_allocation(seed)
    expected = "consistent" if is_feasible(problem) else "inconsistent"
    assert decide(as_ontology(problem), Options(), 120) == (expected, [])
