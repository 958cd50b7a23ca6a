"""Lab 4. No flow is worth more than the capacity of a cut."""

from types import SimpleNamespace

import z3

from proofs_checks.theorems import among, given, theorem

INT, REAL, BOOL = z3.IntSort(), z3.RealSort(), z3.BoolSort()
e, v = z3.Ints("e v")  # Variables: an arc, and a node.


def within_capacity(proof, net):
    """Return the fact: for all e up to net.arcs, net.across(e) <= net.cut_capacity(e)."""
    raise NotImplementedError("write within_capacity in my_duality.py")


def by_nodes(proof, net):
    """Return the fact, with no variables: net.side_sends(net.nodes, net.arcs) == net.value."""
    raise NotImplementedError("write by_nodes in my_duality.py")


def by_arcs(proof, net):
    """Return the fact: for all e up to net.arcs, net.side_sends(net.nodes, e) == net.across(e)."""
    raise NotImplementedError("write by_arcs in my_duality.py")


def network(proof):
    """Any network, with any flow and any cut. Nodes and arcs are numbered from 1."""
    net = SimpleNamespace()
    net.nodes, net.arcs, net.source, net.sink = z3.Ints("nodes arcs source sink")
    net.tail, net.head = z3.Function("tail", INT, INT), z3.Function("head", INT, INT)
    net.capacity, net.flow = z3.Function("capacity", INT, REAL), z3.Function("flow", INT, REAL)
    net.inside = z3.Function("inside", INT, BOOL)  # Whether a node is on the source's side.
    proof.declare(*vars(net).values())

    tail, head, flow = net.tail(e), net.head(e), net.flow(e)
    leaves = z3.And(net.inside(tail), z3.Not(net.inside(head)))
    enters = z3.And(z3.Not(net.inside(tail)), net.inside(head))
    # sends(e, v): what node v sends out on the first e arcs, less what it takes in on them.
    net.sends = proof.sum("sends", [e, v], z3.If(tail == v, flow, 0) - z3.If(head == v, flow, 0))
    # side_sends(v, e): that, added up over those of the first v nodes that are inside.
    net.side_sends = proof.sum("side_sends", [v, e], z3.If(net.inside(v), net.sends(e, v), 0))
    # across(e): what the first e arcs carry out of the source's side, less what they carry in.
    net.across = proof.sum("across", [e], z3.If(leaves, flow, 0) - z3.If(enters, flow, 0))
    net.cut_capacity = proof.sum("cut_capacity", [e], z3.If(leaves, net.capacity(e), 0))
    net.value = net.sends(net.arcs, net.source)

    is_arc = among(net.arcs, e)
    is_between = z3.And(among(net.nodes, v), v != net.source, v != net.sink)
    separates = [among(net.nodes, net.source), net.inside(net.source), z3.Not(net.inside(net.sink))]
    net.ends = proof.assume("ends", [e], given(is_arc, then=among(net.nodes, tail, head)))
    net.capacities = proof.assume(
        "capacities", [e], given(is_arc, then=[flow >= 0, flow <= net.capacity(e)])
    )
    net.conservation = proof.assume(
        "conservation", [v], given(is_between, then=net.sends(net.arcs, v) == 0)
    )
    net.cut = proof.assume("cut", [], z3.And(separates))
    return net


@theorem(
    scope="every network, with real capacities",
    hypotheses="ends capacities conservation cut",
    # The path 1 → 2 → 3 carries one unit, and is cut after node 2.
    example={
        "nodes": 3,
        "arcs": 2,
        "source": 1,
        "sink": 3,
        "tail": [1, 2],
        "head": [2, 3],
        "capacity": [5, 1],
        "flow": [1, 1],
        "inside": [True, True, False],
    },
    without={"conservation": {"flow": [5, 1]}, "cut": {"inside": [True, True, True]}},
)
def weak_duality(proof):
    """No flow from the source to the sink is worth more than the capacity of a cut between them."""
    net = network(proof)
    at_most = within_capacity(proof, net)
    is_value = by_nodes(proof, net)
    is_across = by_arcs(proof, net)
    claim = net.value <= net.cut_capacity(net.arcs)
    return [
        proof.prove("weak duality", [], claim, is_value, is_across(net.arcs), at_most(net.arcs))
    ]
