"""The linear and integer programs, on OR-Tools. Callers check what comes back."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ortools.linear_solver import pywraplp

from owltally_reasoner.budget import Budget, OutOfTime, Undecided
from owltally_reasoner.counting.problem import Plan, Problem, Row, RowIndex, mask_of

_ROUNDING_SECONDS = 1.0
_LARGEST_PRESOLVED = 500  # rows: parts of presolving do not look at the time limit
_EARLY_STOP_SECONDS = 0.1  # a solver may stop this long before its limit


def _solve(solver: Any, budget: Budget) -> int:
    budget.check()
    solver.SetTimeLimit(int(min(budget.remaining(), 1e6) * 1000) + 1)
    status: int = solver.Solve()
    return status


def _scip(size: int) -> Any:
    solver = pywraplp.Solver.CreateSolver("SCIP")
    if size > _LARGEST_PRESOLVED:
        solver.SetSolverSpecificParametersAsString("presolving/maxrounds = 0")
    return solver


def _gave_up(budget: Budget) -> Undecided:
    budget.check()
    if budget.remaining() < _EARLY_STOP_SECONDS:
        return OutOfTime("the time limit was reached")
    return Undecided("the numbers are beyond what the linear solver can handle")


def _constraints(solver: Any, rows: list[Row]) -> dict[Row, Any]:
    return {
        row: solver.Constraint(row.lower, solver.infinity() if row.upper is None else row.upper)
        for row in rows
    }


class Master:
    """The restricted master. It minimises what the known columns leave unmet, and nothing else, so
    that its duals are a proof when that stays above zero."""

    def __init__(self, index: RowIndex, budget: Budget) -> None:
        self._index = index
        self._budget = budget
        self._solver = pywraplp.Solver.CreateSolver("GLOP")
        # Without presolve, each round starts from the last basis.
        self._solver.SetSolverSpecificParametersAsString("use_preprocessing: false")
        self._constraints = _constraints(self._solver, index.rows)
        self.amount_of: dict[int, Any] = {}
        objective = self._solver.Objective()
        objective.SetMinimization()
        for row, constraint in self._constraints.items():
            if row.lower:
                unmet = self._solver.NumVar(0, self._solver.infinity(), "")
                constraint.SetCoefficient(unmet, 1)
                objective.SetCoefficient(unmet, 1)

    def add(self, column: int) -> bool:
        if column in self.amount_of:
            return False
        amount = self.amount_of[column] = self._solver.NumVar(0, self._solver.infinity(), "")
        for row in self._index.matching(column):
            self._constraints[row].SetCoefficient(amount, 1)
        return True

    def unmet(self) -> float:
        if _solve(self._solver, self._budget) != pywraplp.Solver.OPTIMAL:
            raise _gave_up(self._budget)
        return float(self._solver.Objective().Value())

    def duals(self) -> dict[Row, float]:
        duals = {row: constraint.dual_value() for row, constraint in self._constraints.items()}
        return {row: dual for row, dual in duals.items() if abs(dual) > 1e-9}

    def amounts(self) -> dict[int, float]:
        amounts = {column: amount.solution_value() for column, amount in self.amount_of.items()}
        return {column: amount for column, amount in amounts.items() if amount > 1e-9}


def whole_plan(index: RowIndex, columns: list[int], budget: Budget) -> Plan | None:
    """A short try at whole numbers with the given columns alone."""
    solver = _scip(len(index.rows))
    constraints = _constraints(solver, index.rows)
    amounts = {column: solver.IntVar(0, solver.infinity(), "") for column in columns}
    for column, amount in amounts.items():
        for row in index.matching(column):
            constraints[row].SetCoefficient(amount, 1)
    budget.check()
    solver.SetTimeLimit(int(min(budget.remaining(), _ROUNDING_SECONDS) * 1000) + 1)
    if solver.Solve() not in (pywraplp.Solver.OPTIMAL, pywraplp.Solver.FEASIBLE):
        return None
    plan = {column: round(amount.solution_value()) for column, amount in amounts.items()}
    return {column: count for column, count in plan.items() if count}


def best_column(
    problem: Problem, weights: Mapping[Row, float], budget: Budget, exact: bool = False
) -> int:
    """The pricing problem as a 0/1 program; the mask is 0 if there is no column at all.

    `exact` takes integer weights, and a solver that computes in integers.
    """
    solver = pywraplp.Solver.CreateSolver("SAT") if exact else _scip(len(weights))
    solver.SetNumThreads(1)
    infinity = solver.infinity()
    variables: dict[int, Any] = {}

    def require(lower: float, upper: float, *terms: tuple[tuple[int, ...], int]) -> Any:
        coefficients: dict[int, int] = {}
        for features, coefficient in terms:
            for feature in features:
                coefficients[feature] = coefficients.get(feature, 0) + coefficient
        constraint = solver.Constraint(lower, upper)
        for feature, coefficient in coefficients.items():
            if feature not in variables:
                variables[feature] = solver.BoolVar("")
            constraint.SetCoefficient(variables[feature], coefficient)
        return constraint

    for rule in problem.rules:
        require(
            rule.least * (1 - len(rule.body)), infinity, (rule.heads, 1), (rule.body, -rule.least)
        )
    for exclusion in problem.exclusions:
        require(0, 1, (exclusion.members, 1))
    objective = solver.Objective()
    objective.SetMaximization()
    for row, weight in weights.items():
        counted = solver.BoolVar("")
        objective.SetCoefficient(counted, weight)
        if weight > 0:
            for feature in row.features:
                require(0, infinity, ((feature,), 1)).SetCoefficient(counted, -1)
        else:
            all_of_them = require(-infinity, len(row.features) - 1, (row.features, 1))
            all_of_them.SetCoefficient(counted, -1)
    parameters = pywraplp.MPSolverParameters()
    parameters.SetDoubleParam(parameters.RELATIVE_MIP_GAP, 0)
    budget.check()
    solver.SetTimeLimit(int(min(budget.remaining(), 1e6) * 1000) + 1)
    status = solver.Solve(parameters)
    if status == pywraplp.Solver.INFEASIBLE:
        return 0
    if status != pywraplp.Solver.OPTIMAL:
        raise _gave_up(budget)
    return mask_of(
        feature for feature, chosen in variables.items() if chosen.solution_value() > 0.5
    )
