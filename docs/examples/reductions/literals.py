"""SAT to ranking with both kinds of bound: rank the true literals.

Item 2x is "x is true" and item 2x + 1 is "x is false". Variable 0 is a spare, because a ranking
needs a position even when the formula has no variable.
"""

from fairgraph import Property
from reductions import Reduction, Satisfiability, feasibility_instance


def item(literal):
    return 2 * abs(literal) + (literal < 0)


def encode(formula):
    n = formula.variables + 1
    one_value = [Property(f"x{x}", [2 * x, 2 * x + 1], upper={n: 1}) for x in range(n)]
    satisfied = [
        Property(f"clause {j}", {item(literal) for literal in clause}, lower={n: 1})
        for j, clause in enumerate(formula.clauses, 1)
    ]
    return feasibility_instance(2 * n, n, one_value + satisfied)


def forward(formula, assignment):
    return [0, *map(item, assignment)]


def backward(formula, ranking):
    return [x if 2 * x in ranking else -x for x in range(1, formula.variables + 1)]


reduction = Reduction("literals", Satisfiability, encode, forward, backward)
