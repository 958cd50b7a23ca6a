"""OR-Tools' solvers, for ``fairgraph audit --edge-list``. `solve` is min-cost flow."""

from ortools.graph.python.linear_sum_assignment import SimpleLinearSumAssignment
from ortools.graph.python.max_flow import SimpleMaxFlow
from ortools.graph.python.min_cost_flow import SimpleMinCostFlow


def solve(n, arcs, source, sink):
    solver = SimpleMinCostFlow()
    added = [solver.add_arc_with_capacity_and_unit_cost(*arc) for arc in arcs]
    ample = sum(capacity for _, _, capacity, _ in arcs)
    solver.set_node_supply(source, ample)
    solver.set_node_supply(sink, -ample)
    require_optimal(solver, solver.solve_max_flow_with_min_cost())
    return [solver.flow(arc) for arc in added], solver.optimal_cost()


def max_flow(n, arcs, source, sink):
    solver = solved_max_flow(n, arcs, source, sink)
    return [solver.flow(arc) for arc in range(len(arcs))]


def min_cut(n, arcs, source, sink):
    return solved_max_flow(n, arcs, source, sink).get_source_side_min_cut()


def assignment(rows):
    solver, columns = SimpleLinearSumAssignment(), len(rows[0])
    # The solver wants a square matrix, so rows that cost nothing take the spare columns.
    square = rows + [[0] * columns] * (columns - len(rows))
    for row, costs in enumerate(square):
        for column, cost in enumerate(costs):
            solver.add_arc_with_cost(row, column, cost)
    require_optimal(solver, solver.solve())
    return [solver.right_mate(row) for row in range(len(rows))]


def solved_max_flow(n, arcs, source, sink):
    solver = SimpleMaxFlow()
    for arc in arcs:
        solver.add_arc_with_capacity(*arc)
    # The solver knows only the nodes up to the last that an arc names.
    solver.add_arc_with_capacity(n - 1, 0, 0)
    require_optimal(solver, solver.solve(source, sink))
    return solver


def require_optimal(solver, status):
    if status != solver.OPTIMAL:
        raise RuntimeError(status)
