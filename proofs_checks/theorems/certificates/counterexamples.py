"""Why the price of a bound may not be negative."""

import z3

import fairgraph
from fairgraph.certificates import Prices
from fairgraph.certificates import prices as shipped
from fairgraph.model import Instance, Property
from proofs_checks.theorems.engine.check import declare
from proofs_checks.theorems.engine.judge import Judge, Term


@declare(
    "counterexample",
    "prices",
    "2 items, 1 position, L = 1 and U = 0 on one item; all real prices",
    "one_price",
)
def signed_price_fails(judge: Judge) -> None:
    """One price of either sign for each group and prefix cannot prove that L > U is infeasible.
    A separate price for each of the two bounds can."""
    lower, upper = 1, 0
    group = Property("first", [0], lower={1: lower}, upper={1: upper})
    instance = Instance.from_matrix([[0], [0]], properties=[group])
    on_position, on_lower, on_upper = z3.Reals("v price_of_L price_of_U")

    def positive_part(number: Term) -> Term:
        return z3.If(number > 0, number, 0)

    charges = on_position + on_upper - on_lower, on_position
    surpluses = sum(positive_part(-charge) for charge in charges)
    # A signed price y stands for y on the upper bound if positive, and for −y on the lower if not.
    judge.implies(
        [on_lower >= 0, on_upper >= 0],
        one_price=z3.Or(on_lower == 0, on_upper == 0),
        then=on_position + on_upper * upper - on_lower * lower + surpluses >= 0,
    )
    solution = fairgraph.solve(instance)
    is_proved = solution.status == "infeasible" and fairgraph.check(instance, solution).proved
    judge.expect(is_proved, "the library's prices do not prove the instance infeasible")
    limit = shipped.price_bound(instance, Prices.from_dict(solution.certificate), weightless=True)
    finding = f"no signed price makes the sum negative; two prices make it {limit}"
    judge.show(instance, limit < 0, finding)
