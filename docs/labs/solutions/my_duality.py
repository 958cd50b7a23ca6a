"""Lab 4, solved. These replace the three unwritten functions of ../my_duality.py."""

import z3

from proofs_checks.theorems import among, given

e, v = z3.Ints("e v")


def within_capacity(proof, net):
    claim = given(e <= net.arcs, then=net.across(e) <= net.cut_capacity(e))
    return proof.induct("what crosses the cut fits through it", [e], claim, net.capacities)


def by_nodes(proof, net):
    so_far = net.side_sends(v, net.arcs) == z3.If(net.source <= v, net.value, 0)
    only_the_source = proof.induct(
        "only the source adds anything",
        [v],
        given(v <= net.nodes, then=so_far),
        net.conservation,
        net.cut,
    )
    claim = net.side_sends(net.nodes, net.arcs) == net.value
    return proof.prove("the side sends the value", [], claim, only_the_source(net.nodes), net.cut)


def by_arcs(proof, net):
    def counted_at(node):
        """The arc's flow, if this end of it is inside and one of the first v nodes."""
        return z3.If(z3.And(among(v, node), net.inside(node)), net.flow(e), 0)

    added = counted_at(net.tail(e)) - counted_at(net.head(e))
    one_more_arc = proof.induct(
        "an arc counts at its two ends",
        [v, e],
        given(e >= 1, then=net.side_sends(v, e) == net.side_sends(v, e - 1) + added),
    )
    no_arcs = proof.induct(
        "without arcs nothing is sent", [v, e], given(e <= 0, then=net.side_sends(v, e) == 0)
    )
    return proof.induct(
        "an arc within one side cancels",
        [e],
        given(e <= net.arcs, then=net.side_sends(net.nodes, e) == net.across(e)),
        one_more_arc(net.nodes, e),
        no_arcs(net.nodes, e),
        net.ends,
    )
