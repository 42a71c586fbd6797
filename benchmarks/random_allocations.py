"""Compares verdicts on seeded random allocations with a plain CP-SAT model of the same problem.

python -m benchmarks.random_allocations 500
"""

from __future__ import annotations

import argparse
import random
import sys
from collections import Counter
from itertools import product
from typing import NamedTuple

from ortools.sat.python import cp_model
from owltally_reasoner import owl
from owltally_reasoner.options import Options

from benchmarks.compare import decide

BASE = "http://example.org/allocation#"


class Allocation(NamedTuple):
    """Each job takes `demand` workers, and each worker at most `capacity` jobs."""

    jobs: int
    workers: int
    demand: int
    capacity: int
    allowed: dict[int, list[int]]  # the workers that some of the jobs are limited to
    rivals: list[list[int]]  # jobs of which a worker takes at most one
    linked: list[tuple[int, int]]  # jobs with the same workers
    seniors: list[int]  # if there are any, each job needs one
    is_closed: bool  # whether the jobs and workers are all that there is


def random_allocation(seed: int) -> Allocation:
    rng = random.Random(seed)
    jobs, workers = rng.randint(4, 24), rng.randint(3, 10)
    demand = rng.randint(1, min(3, workers - 1))
    capacity = max(1, -(-jobs * demand // workers) + rng.choice((-1, 0, 0, 0, 1, 1)))
    limited = rng.sample(range(jobs), rng.choice((0, jobs // 3, jobs)))
    order = rng.sample(range(jobs), jobs)
    return Allocation(
        jobs,
        workers,
        demand,
        capacity,
        {job: rng.sample(range(workers), rng.randint(demand + 1, workers)) for job in limited},
        [rng.sample(range(jobs), rng.randint(2, 4)) for _ in range(rng.choice((0, 0, 2, 6)))],
        list(zip(order[::2], order[1::2], strict=False))[: rng.choice((0, 0, 2, jobs))],
        rng.sample(range(workers), rng.choice((0, 0, workers // 2 + 1))),
        rng.random() < 0.3,
    )


def is_feasible(problem: Allocation) -> bool:
    model = cp_model.CpModel()
    jobs, workers = range(problem.jobs), range(problem.workers)
    takes = {pair: model.new_bool_var("") for pair in product(jobs, workers)}
    for job in jobs:
        model.add(sum(takes[job, worker] for worker in workers) == problem.demand)
        if problem.seniors:
            model.add_bool_or(takes[job, worker] for worker in problem.seniors)
        for worker in set(workers) - set(problem.allowed.get(job, workers)):
            model.add(takes[job, worker] == 0)
    for worker in workers:
        model.add(sum(takes[job, worker] for job in jobs) <= problem.capacity)
        for group in problem.rivals:
            model.add_at_most_one(takes[job, worker] for job in group)
        for one, other in problem.linked:
            model.add(takes[one, worker] == takes[other, worker])
    solver = cp_model.CpSolver()
    solver.parameters.num_workers, solver.parameters.linearization_level = 1, 2
    solver.parameters.catch_sigint_signal = False  # or it leaves Ctrl-C without a handler
    return bool(solver.solve(model) != cp_model.INFEASIBLE)


def as_ontology(problem: Allocation) -> list[owl.Axiom]:
    jobs = tuple(owl.Individual(f"{BASE}job{n}") for n in range(problem.jobs))
    workers = tuple(owl.Individual(f"{BASE}worker{n}") for n in range(problem.workers))
    job, worker, senior = (owl.Class(BASE + name) for name in ("Job", "Worker", "Senior"))
    takes, does, link = (owl.ObjectProperty(BASE + name) for name in ("takes", "does", "link"))

    def among(numbers: list[int]) -> owl.OneOf:
        return owl.OneOf(tuple(workers[number] for number in numbers))

    axioms: list[owl.Axiom] = [
        owl.InverseProperties(takes, does),
        owl.SubClassOf(job, owl.Exactly(problem.demand, takes, worker)),
        owl.SubClassOf(worker, owl.Max(problem.capacity, does, job)),
        *[owl.ClassAssertion(each, job) for each in jobs],
        owl.DifferentIndividuals(jobs + workers),
    ]
    if problem.is_closed:
        axioms.append(owl.SubClassOf(owl.THING, owl.OneOf(jobs + workers)))
        axioms.append(owl.DisjointClasses((job, worker)))
        axioms += [owl.ClassAssertion(each, worker) for each in workers]
    else:
        axioms.append(owl.EquivalentClasses((worker, owl.OneOf(workers))))
    for number, allowed in problem.allowed.items():
        axioms.append(owl.ClassAssertion(jobs[number], owl.Only(takes, among(allowed))))
    for number, group in enumerate(problem.rivals):
        rival = owl.Class(f"{BASE}Rival{number}")
        axioms.append(owl.SubClassOf(worker, owl.Max(1, does, rival)))
        axioms += [owl.ClassAssertion(jobs[member], rival) for member in group]
    if problem.linked:
        axioms += [owl.PropertyAssertion(jobs[a], link, jobs[b]) for a, b in problem.linked]
        for each in workers:
            has_it = owl.Value(takes, each)
            axioms.append(owl.SubClassOf(has_it, owl.Only(link, has_it)))
    if problem.seniors:
        axioms.append(owl.EquivalentClasses((senior, among(problem.seniors))))
        axioms.append(owl.SubClassOf(job, owl.Some(takes, senior)))
    return axioms


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("count", type=int)
    outcomes: Counter[str] = Counter()
    for seed in range(parser.parse_args().count):
        problem = random_allocation(seed)
        expected = "consistent" if is_feasible(problem) else "inconsistent"
        verdict, empty = decide(as_ontology(problem), Options(self_check=True))
        outcome = expected if (verdict, empty) == (expected, []) else "different"
        outcome = "undecided" if verdict == "timeout" else outcome
        if outcome != expected:
            print(f"seed {seed}: {verdict}, but CP-SAT says {expected}", flush=True)
        outcomes[outcome] += 1
    print(dict(outcomes))
    return int(bool(outcomes["different"] or outcomes["undecided"]))


if __name__ == "__main__":
    sys.exit(main())
