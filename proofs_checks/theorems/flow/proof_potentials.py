"""Potentials prove a flow cheapest, in any network. The shipped solver returns them with its flow.

Change the flow to any other. No arc's change has a negative reduced cost, and the potentials cancel
from the total, since each node's balance stays as it was. So the change costs 0 or more.
"""

import z3

from proofs_checks.theorems.engine.judge import Term
from proofs_checks.theorems.engine.proof import Fact, Proof, among, given
from proofs_checks.theorems.engine.tactics import Products
from proofs_checks.theorems.engine.theorem import theorem
from proofs_checks.theorems.vocabulary.rankings import INT, REAL

nodes, arcs = z3.Ints("nodes arcs")
tail, head = (z3.Function(name, INT, INT) for name in ("tail", "head"))
cost, capacity = (z3.Function(name, INT, REAL) for name in ("cost", "capacity"))
f, other = (z3.Function(name, INT, REAL) for name in ("f", "other"))  # The amounts on an arc.
potential = z3.Function("potential", INT, REAL)
e, v = z3.Ints("e v")  # Variables: an arc, and a node.


@theorem(
    "3.2",
    "every network, with real costs and capacities, and every other flow, even a fractional one",
    "network capacities balances reduced_costs",
    # One unit goes from node 1 to node 3: through node 2 at a cost of 2, or straight at 3.
    example={"nodes": 3, "arcs": 3, "tail": [1, 2, 1], "head": [2, 3, 3], "cost": [1, 1, 3]}
    | {"capacity": [1, 1, 1], "f": [1, 1, 0], "other": [0, 0, 1], "potential": [0, 1, 3]},
    without={
        "network": {"nodes": 0, "other": [0, 0, 0]},
        "capacities": {"other": [2, 2, -1]},
        "balances": {"other": [0, 0, 0]},
        "reduced_costs": {"f": [0, 0, 1], "other": [1, 1, 0]},
    },
)
def potentials_prove_cheapest(proof: Proof) -> list[Fact]:
    """If some potentials leave no residual arc of a flow a negative reduced cost, then no flow
    within the capacities, with the same balance at each node, is cheaper."""
    proof.declare(nodes, arcs, tail, head, cost, capacity, f, other, potential)
    law, is_arc = Products(proof), among(arcs, e)
    times = law.times

    def balance_and_cost(name: str, amount: Term) -> tuple[Term, Term]:
        net = z3.If(head(e) == v, amount, 0) - z3.If(tail(e) == v, amount, 0)
        paid = times(cost(e), amount)
        return proof.sum(f"{name}_balance", [e, v], net), proof.sum(f"{name}_cost", [e], paid)

    our_balance, our_cost = balance_and_cost("f", f(e))
    their_balance, their_cost = balance_and_cost("other", other(e))
    reduced = cost(e) + potential(tail(e)) - potential(head(e))
    # An arc with room is residual, and so is the reverse of one that carries anything.
    signs = [given(f(e) < capacity(e), then=reduced >= 0), given(f(e) > 0, then=-reduced >= 0)]
    fits = [other(e) >= 0, other(e) <= capacity(e)]
    same = their_balance(arcs, v) == our_balance(arcs, v)
    ends = proof.assume("network", [e], given(is_arc, then=among(nodes, tail(e), head(e))))
    within = proof.assume("capacities", [e], given(is_arc, then=fits))
    balanced = proof.assume("balances", [v], given(among(nodes, v), then=same))
    no_negative = proof.assume("reduced_costs", [e], given(is_arc, then=signs))

    change = other(e) - f(e)
    at_head, at_tail = (times(potential(end(e)), change) for end in (head, tail))
    one_arc = proof.prove(
        "an arc's change costs no less than the potentials credit it with",
        [e],
        given(is_arc, then=times(cost(e), other(e)) - times(cost(e), f(e)) >= at_head - at_tail),
        *(within, no_negative, law.right(cost(e), f(e), change)),
        *(law.order(reduced, 0, change), law.order(-reduced, change, 0)),
        *(law.unit(reduced, change), law.unit(reduced, 0), law.unit(-reduced, 0)),
        *(law.left(change, reduced, -reduced), law.unit(0, change)),
        law.left(change, reduced, potential(head(e))),
        law.left(change, cost(e), potential(tail(e))),
    )

    def moved(e: Term) -> Term:
        """How the changes on the first e arcs move the balance of node v."""
        return their_balance(e, v) - our_balance(e, v)

    credit = proof.sum("credit", [v, e], times(potential(v), moved(e)))
    adds = z3.If(head(e) <= v, at_head, 0) - z3.If(tail(e) <= v, at_tail, 0)
    by_arc = proof.induct(
        "an arc moves the balances of its two ends",
        [v, e],
        given(is_arc, then=credit(v, e) == credit(v, e - 1) + adds),
        ends,
        *(law.right(potential(v), moved(each), change) for each in (e - 1, e)),
    )
    cancels = proof.induct(
        "where no balance has moved, the potentials cancel",
        [v, e],
        given(v <= nodes, z3.Or(e <= 0, e == arcs), then=credit(v, e) == 0),
        *(balanced, law.unit(potential(v), 0)),
    )
    total = proof.induct(
        "add that up over the arcs",
        [e],
        given(e <= arcs, then=their_cost(e) - our_cost(e) >= credit(nodes, e)),
        *(one_arc, by_arc(nodes, e), cancels(nodes, e), ends),
    )
    cheapest = our_cost(arcs) <= their_cost(arcs)
    return [
        proof.prove("no other flow is cheaper", [], cheapest, total(arcs), cancels(nodes, arcs))
    ]
