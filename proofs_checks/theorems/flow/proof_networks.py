"""Any network, and amounts on its arcs. Nodes and arcs are numbered from 1.

Two arguments are made here, once for every theorem on flows. Potentials that leave no residual arc
a negative reduced cost prove a flow cheapest. And the balances of a set of nodes add up to what
crosses its border.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

import z3

from proofs_checks.theorems.engine.judge import Term
from proofs_checks.theorems.engine.proof import Citation, Fact, Proof, among, given
from proofs_checks.theorems.engine.tactics import Products
from proofs_checks.theorems.vocabulary.rankings import BOOL, INT, REAL

e, v, w = z3.Ints("e v w")  # Variables: e is an arc, and v and w are nodes.

Function: TypeAlias = Callable[..., Term]
Reasons: TypeAlias = Sequence[Fact | Citation]


@dataclass(frozen=True)
class NumberedNetwork:
    """Each arc carries at least `lower`, and at most `capacity` if it is `limited`.

    Attributes
    ----------
    ends
        For [e]: an arc joins two of the nodes.
    """

    proof: Proof
    law: Products
    nodes: Term
    arcs: Term
    tail: Function
    head: Function
    cost: Function
    lower: Function
    capacity: Function
    limited: Function
    ends: Fact

    @classmethod
    def unknown(cls, proof: Proof, bounds: z3.SortRef) -> "NumberedNetwork":
        """The network of new parameters, whose bounds are of some sort. Costs are real."""
        nodes, arcs = z3.Ints("nodes arcs")
        tail, head = z3.Function("tail", INT, INT), z3.Function("head", INT, INT)
        lower = z3.Function("lower", INT, bounds)
        capacity = z3.Function("capacity", INT, bounds)
        cost, limited = z3.Function("cost", INT, REAL), z3.Function("limited", INT, BOOL)
        parameters = nodes, arcs, tail, head, cost, lower, capacity, limited
        proof.declare(*parameters)
        joins_nodes = given(among(arcs, e), then=among(nodes, tail(e), head(e)))
        return cls(proof, Products(proof), *parameters, proof.assume("network", [e], joins_nodes))

    @cached_property
    def far_end(self) -> Term:
        """far_end(e, v) is the end of arc e that is not v."""
        tail, head = self.tail(e), self.head(e)
        return self.proof.define("far_end", [e, v], z3.If(head == v, tail, head))

    def fits(self, amount: Term) -> Term:
        """An amount is within the bounds of arc e."""
        below = z3.Or(z3.Not(self.limited(e)), amount <= self.capacity(e))
        return z3.And(self.lower(e) <= amount, below)

    def has_room(self, arc: Term, amount: Term) -> Term:
        """An arc with this amount can take more: it is a residual arc."""
        return z3.Or(z3.Not(self.limited(arc)), amount < self.capacity(arc))

    def can_return(self, arc: Term, amount: Term) -> Term:
        """Some of this amount can be taken back: the arc's reverse is a residual arc."""
        return amount > self.lower(arc)

    def reduced_cost(self, arc: Term, potential: Function) -> Term:
        """An arc's cost, plus its tail's potential, less its head's."""
        return self.cost(arc) + potential(self.tail(arc)) - potential(self.head(arc))

    def suits(self, amount: Term, potential: Function) -> Term:
        """Neither arc e nor its reverse is a residual arc of negative reduced cost."""
        reduced = self.reduced_cost(e, potential)
        return z3.And(
            given(self.has_room(e, amount), then=reduced >= 0),
            given(self.can_return(e, amount), then=reduced <= 0),
        )


class Amounts:
    """An amount on each arc e, as a term in e and perhaps in some other variables.

    Attributes
    ----------
    balance
        balance(e, v, …) is what the first e arcs bring to node v, less what they take from it.
    """

    def __init__(
        self, network: NumberedNetwork, name: str, amount: Term, others: Sequence[Term] = ()
    ) -> None:
        self.network = network
        self.name = name
        self.amount = amount
        self.others = list(others)
        brought = z3.If(network.head(e) == v, amount, 0) - z3.If(network.tail(e) == v, amount, 0)
        self.balance = network.proof.sum(f"{name}_balance", [e, v, *others], brought)

    @cached_property
    def cost(self) -> Term:
        """cost(e, …) is the cost of the first e arcs."""
        paid = self.network.law.times(self.network.cost(e), self.amount)
        return self.network.proof.sum(f"{self.name}_price", [e, *self.others], paid)

    def at(self, node: Term) -> Term:
        """The balance of a node, over all arcs."""
        return self.balance(self.network.arcs, node, *self.others)

    def total_cost(self) -> Term:
        """The cost of all arcs."""
        return self.cost(self.network.arcs, *self.others)


def is_cheapest(
    ours: Amounts,
    rival: Amounts,
    potential: Function,
    *when: Term,
    suited: Reasons,
    within: Reasons,
    balanced: Reasons,
) -> Fact:
    """For the other variables of `ours`: the rival is no cheaper, `when` some conditions hold.

    Change our flow to the rival. No arc's change has a negative reduced cost, and the potentials
    cancel from the total, since each node's balance stays as it was. So the change costs 0 or more.

    Parameters
    ----------
    suited, within, balanced
        Why the potentials suit our amount on arc e; why the rival's fits that arc; and why the two
        have the same balance at node v.
    """
    net, others = ours.network, ours.others
    proof, law, times = net.proof, net.law, net.law.times
    is_arc = among(net.arcs, e)
    cost = net.cost(e)
    reduced = net.reduced_cost(e, potential)
    change = rival.amount - ours.amount
    at_head = times(potential(net.head(e)), change)
    at_tail = times(potential(net.tail(e)), change)

    signs = z3.Or(change == 0, z3.And(change > 0, reduced >= 0), z3.And(change < 0, reduced <= 0))
    same_sign = proof.prove(
        "an arc's change has the sign of its reduced cost",
        [e, *others],
        given(*when, is_arc, then=signs),
        *suited,
        *within,
    )
    no_gain = proof.prove(
        "so their product is 0 or more",
        [e, *others],
        given(*when, is_arc, then=times(reduced, change) >= 0),
        same_sign,
        law.order(reduced, 0, change),
        law.order(-reduced, change, 0),
        law.left(change, reduced, -reduced),
        law.unit(reduced, 0),
        law.unit(-reduced, 0),
        law.unit(0, change),
    )
    extra_cost = times(cost, rival.amount) - times(cost, ours.amount)
    one_arc = proof.prove(
        "an arc's change costs no less than the potentials credit it with",
        [e, *others],
        given(*when, is_arc, then=extra_cost >= at_head - at_tail),
        no_gain,
        law.right(cost, ours.amount, change),
        law.left(change, reduced, potential(net.head(e))),
        law.left(change, cost, potential(net.tail(e))),
    )

    def moved(arc: Term) -> Term:
        """How the changes up to an arc move the balance of node v."""
        return rival.balance(arc, v) - ours.balance(arc, v, *others)

    credited = proof.sum(f"{rival.name}_credit", [v, e, *others], times(potential(v), moved(e)))

    def credit(node: Term, arc: Term) -> Term:
        return credited(node, arc, *others)

    adds = z3.If(net.head(e) <= v, at_head, 0) - z3.If(net.tail(e) <= v, at_tail, 0)
    by_arc = proof.induct(
        "an arc moves the balances of its two ends",
        [v, e, *others],
        given(is_arc, then=credit(v, e) == credit(v, e - 1) + adds),
        net.ends,
        law.right(potential(v), moved(e - 1), change),
        law.right(potential(v), moved(e), change),
    )
    cancels = proof.induct(
        "where no balance has moved, the potentials cancel",
        [v, e, *others],
        given(*when, v <= net.nodes, z3.Or(e <= 0, e == net.arcs), then=credit(v, e) == 0),
        *balanced,
        law.unit(potential(v), 0),
    )
    extra_so_far = rival.cost(e) - ours.cost(e, *others)
    total = proof.induct(
        "add that up over the arcs",
        [e, *others],
        given(*when, e <= net.arcs, then=extra_so_far >= credit(net.nodes, e)),
        one_arc,
        by_arc(net.nodes, e, *others),
        cancels(net.nodes, e, *others),
        net.ends,
    )
    return proof.prove(
        "no flow with the same balances is cheaper",
        others,
        given(*when, then=ours.total_cost() <= rival.total_cost()),
        total(net.arcs, *others),
        cancels(net.nodes, net.arcs, *others),
    )


class Crossing:
    """What some amounts bring into a set of nodes.

    Attributes
    ----------
    by_nodes, by_arcs
        by_nodes(v, e, …) adds up the set's balances, up to node v and arc e. by_arcs(e, …) is what
        the first e arcs carry into the set, less what they carry out.
    agree
        For the other variables: over the whole network, the two are equal.
    """

    def __init__(self, amounts: Amounts, inside: Function) -> None:
        net = amounts.network
        name = amounts.name
        others = amounts.others
        amount = amounts.amount
        proof = net.proof
        head = net.head(e)
        tail = net.tail(e)
        balance = z3.If(inside(v), amounts.balance(e, v, *others), 0)
        self.by_nodes = proof.sum(f"{name}_inside", [v, e, *others], balance)
        enters, leaves = z3.If(inside(head), amount, 0), z3.If(inside(tail), amount, 0)
        self.by_arcs = proof.sum(f"{name}_inflow", [e, *others], enters - leaves)

        here, before = self.by_nodes(v, e, *others), self.by_nodes(v, e - 1, *others)
        adds = z3.If(head <= v, enters, 0) - z3.If(tail <= v, leaves, 0)
        one_arc = proof.induct(
            "an arc counts at each end that is inside",
            [v, e, *others],
            z3.And(
                given(e <= 0, then=here == 0),
                given(among(net.arcs, e), then=here == before + adds),
            ),
            net.ends,
        )
        same = self.by_nodes(net.nodes, e, *others) == self.by_arcs(e, *others)
        so_far = proof.induct(
            "the balances inside add up to what crosses the border, so far",
            [e, *others],
            given(e <= net.arcs, then=same),
            one_arc(net.nodes, e, *others),
            net.ends,
        )
        self.agree = proof.prove(
            "the balances inside add up to what crosses the border",
            others,
            z3.substitute(same, (e, net.arcs)),
            so_far(net.arcs, *others),
        )
