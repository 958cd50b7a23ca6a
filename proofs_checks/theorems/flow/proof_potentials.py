"""Potentials prove a flow cheapest, in any network. The shipped solver returns them with its flow.

The argument is `is_cheapest`, which the theorem on successive shortest paths uses too.
"""

import z3

from proofs_checks.theorems.engine.proof import Fact, Proof, among, given
from proofs_checks.theorems.engine.theorem import theorem
from proofs_checks.theorems.flow.proof_networks import Amounts, NumberedNetwork, e, is_cheapest, v
from proofs_checks.theorems.vocabulary.rankings import INT, REAL

f, other = z3.Function("f", INT, REAL), z3.Function("other", INT, REAL)  # The amounts on an arc.
potential = z3.Function("potential", INT, REAL)

# Three units go from node 1 to node 3. The way through node 2 costs 2, and has no limit. The
# straight arc costs 3, and must carry a unit.
_EXAMPLE = {
    "nodes": 3,
    "arcs": 3,
    "tail": [1, 2, 1],
    "head": [2, 3, 3],
    "cost": [1, 1, 3],
    "lower": [0, 0, 1],
    "limited": [False, False, True],
    "capacity": [0, 0, 2],
    "f": [2, 2, 1],
    "other": [1, 1, 2],
    "potential": [0, 1, 2],
}


@theorem(
    "3.2",
    "every network, with real costs and bounds of either sign, and arcs with no limit; every other "
    "flow, even a fractional one",
    "network capacities balances reduced_costs",
    example=_EXAMPLE,
    without={
        "network": {"nodes": 0, "other": [0, 0, 1]},
        "capacities": {"other": [3, 3, 0]},
        "balances": {"other": [0, 0, 1]},
        "reduced_costs": {"f": [1, 1, 2], "other": [2, 2, 1]},
    },
)
def potentials_prove_cheapest(proof: Proof) -> list[Fact]:
    """Let each arc have a lower bound, and a capacity or no limit. If some potentials leave no
    residual arc of a flow a negative reduced cost, then no flow within the bounds, with the same
    balance at each node, is cheaper."""
    net = NumberedNetwork.unknown(proof, REAL)
    proof.declare(f, other, potential)
    ours, rival = Amounts(net, "f", f(e)), Amounts(net, "other", other(e))
    is_arc, is_node = among(net.arcs, e), among(net.nodes, v)
    suited = proof.assume("reduced_costs", [e], given(is_arc, then=net.suits(f(e), potential)))
    within = proof.assume("capacities", [e], given(is_arc, then=net.fits(other(e))))
    balanced = proof.assume("balances", [v], given(is_node, then=rival.at(v) == ours.at(v)))
    return [
        is_cheapest(ours, rival, potential, suited=[suited], within=[within], balanced=[balanced])
    ]
