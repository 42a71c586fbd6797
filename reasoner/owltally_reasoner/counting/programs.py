"""The linear and integer programs, on OR-Tools. Callers check what comes back."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ortools.linear_solver import pywraplp

from owltally_reasoner import tuning
from owltally_reasoner.budget import Budget, OutOfTime, Undecided
from owltally_reasoner.counting.problem import (
    Exclusion,
    Plan,
    Problem,
    Row,
    RowIndex,
    cliques,
    mask_of,
)

_EARLY_STOP_SECONDS = 0.1  # a solver may stop this long before its limit
# Without the parts that compare pairs of rows or columns, which do not look at the time limit.
_QUICK_PRESOLVING = (
    "presolving/maxrounds = 8",
    "propagating/probing/maxprerounds = 0",
    "presolving/domcol/maxrounds = 0",
    *[f"constraints/{each}/presolpairwise = FALSE" for each in ("linear", "setppc", "logicor")],
)


def _solve(solver: Any, budget: Budget, *parameters: Any) -> int:
    budget.check((solver.NumConstraints() + solver.NumVariables()) // 2 + 1)
    solver.SetTimeLimit(int(min(budget.remaining(), 1e6) * 1000) + 1)
    status: int = solver.Solve(*parameters)
    return status


def _solve_mip(solver: Any, rows: int, budget: Budget, most_nodes: float = 1e12) -> int:
    budget.check(tuning.STEPS_FOR_A_MIP)
    budget.stats.mip_calls += 1
    nodes = int(min(most_nodes, budget.remaining_steps() / tuning.STEPS_FOR_A_MIP_NODE + 1))
    settings = ["misc/catchctrlc = FALSE", f"limits/totalnodes = {nodes}"]
    if rows > tuning.LARGEST_PRESOLVED:
        settings += _QUICK_PRESOLVING
    solver.SetSolverSpecificParametersAsString("\n".join(settings))
    parameters = pywraplp.MPSolverParameters()
    parameters.SetDoubleParam(parameters.RELATIVE_MIP_GAP, 0)
    status = _solve(solver, budget, parameters)
    budget.check(solver.nodes() * tuning.STEPS_FOR_A_MIP_NODE + solver.iterations())
    return status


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
    """The paper's restricted master problem. It minimises what the known columns leave unmet, and
    nothing else, so that its duals are a proof when that stays above zero."""

    def __init__(self, index: RowIndex, budget: Budget) -> None:
        self._index = index
        self._budget = budget
        self._solver = pywraplp.Solver.CreateSolver("GLOP")
        # Without presolve, each round starts from the last basis. Scaling would lose a shortage of
        # one among bounds in the billions.
        self._solver.SetSolverSpecificParametersAsString(
            "use_preprocessing: false use_scaling: false"
        )
        self._constraints = _constraints(self._solver, index.rows)
        self.amount_of: dict[int, Any] = {}
        objective = self._solver.Objective()
        objective.SetMinimization()
        for row, constraint in self._constraints.items():
            if row.lower:
                unmet = self._solver.NumVar(0, self._solver.infinity(), "")
                constraint.SetCoefficient(unmet, 1)
                objective.SetCoefficient(unmet, 1)

    def add(self, column: int) -> None:
        self._budget.stats.columns += 1
        amount = self.amount_of[column] = self._solver.NumVar(0, self._solver.infinity(), "")
        for row in self._index.matching(column):
            self._constraints[row].SetCoefficient(amount, 1)

    def unmet(self) -> float:
        self._budget.stats.lp_solves += 1
        if _solve(self._solver, self._budget) != pywraplp.Solver.OPTIMAL:
            raise _gave_up(self._budget)
        self._budget.check(self._solver.iterations() * (1 + len(self._constraints) // 400))
        return float(self._solver.Objective().Value())

    def duals(self) -> dict[Row, float]:
        duals = {row: constraint.dual_value() for row, constraint in self._constraints.items()}
        return {row: dual for row, dual in duals.items() if abs(dual) > 1e-9}

    def amounts(self) -> dict[int, float]:
        amounts = {column: amount.solution_value() for column, amount in self.amount_of.items()}
        return {column: amount for column, amount in amounts.items() if amount > 1e-9}


def whole_plan(index: RowIndex, columns: list[int], budget: Budget) -> Plan | None:
    """A short try at whole numbers with the given columns alone."""
    solver = pywraplp.Solver.CreateSolver("SCIP")
    constraints = _constraints(solver, index.rows)
    amounts = {column: solver.IntVar(0, solver.infinity(), "") for column in columns}
    for column, amount in amounts.items():
        for row in index.matching(column):
            constraints[row].SetCoefficient(amount, 1)
    status = _solve_mip(solver, len(index.rows), budget, tuning.ROUNDING_NODES)
    if status not in (pywraplp.Solver.OPTIMAL, pywraplp.Solver.FEASIBLE):
        return None
    plan = {column: round(amount.solution_value()) for column, amount in amounts.items()}
    return {column: count for column, count in plan.items() if count}


def best_column(problem: Problem, weights: Mapping[Row, float], budget: Budget) -> int:
    """The paper's pricing problem, a 0/1 program. The mask is 0 if there is no column at all."""
    solver = pywraplp.Solver.CreateSolver("SCIP")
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

    exclusions = list(problem.exclusions)
    for rule in problem.rules:
        if not rule.heads and rule.least == 1 and len(rule.body) == 2:
            exclusions.append(Exclusion(rule.body))
        else:
            lower = rule.least * (1 - len(rule.body))
            require(lower, infinity, (rule.heads, 1), (rule.body, -rule.least))
    for members in cliques(exclusions):
        require(0, 1, (members, 1))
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
    status = _solve_mip(solver, len(weights), budget)
    if status == pywraplp.Solver.INFEASIBLE:
        return 0
    if status != pywraplp.Solver.OPTIMAL:
        raise _gave_up(budget)
    return mask_of(
        feature for feature, chosen in variables.items() if chosen.solution_value() > 0.5
    )
