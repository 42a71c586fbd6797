"""The algebra alone, against an integer program over every column."""

import itertools
import random
import signal
import threading

import pytest
from ortools.linear_solver import pywraplp
from owltally_grammars.parser import Parser
from owltally_reasoner.budget import Budget, Cancelled, OutOfSteps, Undecided
from owltally_reasoner.counting.certificates import certify
from owltally_reasoner.counting.drafts import Drafts
from owltally_reasoner.counting.exact import gaining_column
from owltally_reasoner.counting.problem import (
    Exclusion,
    Problem,
    Row,
    RowIndex,
    Rule,
    Shortfall,
    cliques,
)
from owltally_reasoner.counting.solve import solve
from owltally_reasoner.reasoner import Reasoner

FEATURES = 7


def obeys(column, constraint):
    if isinstance(constraint, Exclusion):
        return (column & constraint.mask).bit_count() <= 1
    fires = column & constraint.body_mask == constraint.body_mask
    return not fires or (column & constraint.heads_mask).bit_count() >= constraint.least


def all_columns(constraints):
    return [
        column for column in range(1, 2**FEATURES) if all(obeys(column, c) for c in constraints)
    ]


def has_plan(problem):
    solver = pywraplp.Solver.CreateSolver("SCIP")
    columns = all_columns(problem.rules + problem.exclusions)
    counts = {column: solver.IntVar(0, 100, "") for column in columns}
    for row in problem.rows:
        bound = solver.Constraint(row.lower, 10**6 if row.upper is None else row.upper)
        for column in columns:
            if column & row.mask == row.mask:
                bound.SetCoefficient(counts[column], 1)
    return solver.Solve() == solver.OPTIMAL


def random_problem(rng):
    def some(least, most):
        return tuple(rng.sample(range(FEATURES), rng.randint(least, most)))

    rules = [
        Rule(some(1, 2), some(0, 3), least=rng.choice([1, 1, 1, 2]))
        for _ in range(rng.randint(0, 6))
    ]
    exclusions = [Exclusion(some(2, 3)) for _ in range(rng.randint(0, 2))]
    rows = []
    for _ in range(rng.randint(2, 7)):
        count = rng.randint(1, 5)
        lower, upper = rng.choice([(count, None), (0, count), (count, count)])
        rows.append(Row(some(1, 2), lower, upper, "told"))
    return Problem(rules, exclusions, rows)


def assert_proves(shortfall):
    for leaf in shortfall.leaves():
        weights = leaf.weights
        assert sum(w * (row.lower if w > 0 else row.upper) for row, w in weights.items()) > 0
        for column in all_columns(leaf.used):
            assert sum(w for row, w in weights.items() if column & row.mask == row.mask) <= 0


@pytest.mark.parametrize("greedy", [True, False])
def test_random_problems_agree_with_listing_every_column(greedy):
    rng = random.Random(7)
    for _ in range(150):
        problem = random_problem(rng)
        answer = solve(problem, Budget(), greedy)
        if isinstance(answer, Shortfall):
            assert_proves(answer)
            assert not has_plan(problem)
        else:
            assert RowIndex(problem.rows).accepts(answer)
            assert set(answer) <= set(all_columns(problem.rules + problem.exclusions))


def overlapping_pairs(count):
    """Exactly `count` in each of A or B, B or C, and A or C, for disjoint A, B and C."""
    pairs = {3: (0, 1), 4: (1, 2), 5: (0, 2)}
    rules = [Rule((union,), parts) for union, parts in pairs.items()]
    rules += [Rule((part,), (union,)) for union, parts in pairs.items() for part in parts]
    rows = [Row((union,), count, count, "told") for union in pairs]
    return Problem(rules, [Exclusion((0, 1, 2))], rows)


@pytest.mark.parametrize("count", [1, 7, 2_000_001])
def test_a_fractional_solution_is_no_solution(count):
    answer = solve(overlapping_pairs(count), Budget())
    assert len(answer.cases) == 2
    assert_proves(answer)


def test_millions_are_counted_exactly():
    assert sorted(solve(overlapping_pairs(2_000_000), Budget()).values()) == [1_000_000] * 3


@pytest.mark.parametrize("greedy", [True, False])
def test_a_column_with_many_features_enters_the_master(greedy):
    """With a big M of 10 and a cost for each feature, this one never would."""
    rules = [Rule((feature,), (feature + 1,)) for feature in range(40)]
    problem = Problem(rules, [], [Row((0,), 3, None, "told"), Row((40,), 0, 3, "told")])
    assert solve(problem, Budget(), greedy) == {2**41 - 1: 3}


@pytest.mark.parametrize("large", [2**52, 2**53 + 1, 2**60])
def test_the_exact_step_sees_a_gain_of_one_beside_any_weight(large):
    gain, cost = Row((0,), 1, None), Row((1,), 0, 1)
    problem = Problem([Rule((0,), (1,))])
    assert gaining_column(problem, {gain: large + 1, cost: -large}, Budget()) == 0b11
    assert gaining_column(problem, {gain: large, cost: -large}, Budget()) is None


def test_weights_beyond_64_bits_are_undecided():
    with pytest.raises(Undecided, match="too large"):
        gaining_column(Problem(), {Row((0,), 1, None): 2**63}, Budget())


def pigeons(count, holes):
    """Feature 0 can be had if the pigeons fit into the holes."""
    nests = [range(1 + pigeon * holes, 1 + (pigeon + 1) * holes) for pigeon in range(count)]
    rules = [Rule((0,), tuple(nest)) for nest in nests]
    return Problem(rules, [Exclusion(hole) for hole in zip(*nests, strict=True)])


def test_cp_sat_confirms_what_is_too_long_for_our_own_search():
    budget, weights = Budget(), {Row((0,), 1, None): 1}
    assert isinstance(certify(Drafts(pigeons(8, 7)), weights, budget), Shortfall)
    assert budget.stats.mip_calls == 1


def hard_puzzle():
    """Random 3-SAT where it is hardest."""
    rng, rules = random.Random(1), []
    for _ in range(3900):
        features = rng.sample(range(1, 900), 3)
        negated = rng.getrandbits(3).bit_count()
        rules.append(Rule((0, *features[:negated]), tuple(features[negated:])))
    return Problem(rules)


@pytest.mark.parametrize("ending", [Cancelled, KeyboardInterrupt, OutOfSteps])
def test_cp_sat_can_be_stopped(ending):
    threads = threading.active_count()

    def cancelled():
        is_solving = threading.active_count() > threads
        if is_solving and ending is KeyboardInterrupt:
            signal.raise_signal(signal.SIGINT)
        return is_solving and ending is Cancelled

    budget = Budget(60, cancelled)
    budget = budget.slice(steps=6000) if ending is OutOfSteps else budget
    with pytest.raises(ending):
        gaining_column(hard_puzzle(), {Row((0,), 1, None): 1}, budget)


@pytest.mark.parametrize("short", [False, True])
def test_bounds_at_the_limit_of_size_are_exact(short):
    most, even = 10**12, 10**12 - 2
    for types in (
        f"r min {most * 3 // 5} A, r min {most * 2 // 5} B, r max {most - short}",
        ", ".join(f"r exactly {even + short} ({each})" for each in ("A or B", "B or C", "A or C")),
    ):
        text = f"DisjointClasses: A, B, C\nIndividual: x Types: {types}"
        axioms = [each.axiom for each in Parser().parse(text).statements]
        assert (Reasoner(axioms).inconsistency() is not None) == short


@pytest.mark.parametrize("seed", range(20))
def test_cliques_exclude_just_what_their_pairs_do(seed):
    chance = random.Random(seed)
    lists = [pair for pair in itertools.combinations(range(9), 2) if chance.random() < seed / 19]
    lists += [(0, 3, 9), (4, 4)]

    def pairs(lists):
        return {frozenset(pair) for each in lists for pair in itertools.combinations(each, 2)}

    joined = list(cliques(map(Exclusion, lists)))
    assert pairs(joined) == pairs(lists)
    assert len(joined) <= (3 if seed == 19 else len(lists))
