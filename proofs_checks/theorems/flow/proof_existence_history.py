"""One particular run of successive shortest paths, defined outright. Nothing is assumed of it.

Its *history* is the list of its choices, the latest first. A step adds its source, then one entry
for each round of Dijkstra's algorithm, and then its sink. A round's entry is the arc that joins the
tree, or 0 if none can. Each step sends one unit.
"""

import z3

from proofs_checks.theorems.engine.judge import Term
from proofs_checks.theorems.flow.proof_networks import Amounts, Function, NumberedNetwork, e, v
from proofs_checks.theorems.flow.proof_successive_rules import define_push, s
from proofs_checks.theorems.vocabulary.counting import Last, Least
from proofs_checks.theorems.vocabulary.lists import NO_ENTRIES, Lists, z

r, tree = z3.Ints("r tree")  # Variables: a round, and a list that starts with a search's rounds.


class Trees:
    """What can be read off a list that starts with r rounds of a search, and then its source.

    Attributes
    ----------
    order, parent, path_cost
        For r, the list and a node: 0 if the node is not in the tree, and else 1 more than the round
        in which it joined; the arc by which it did; and the cost of its path from the source.
    newest, below
        For r and the list: the node that joined last, and the list without those rounds.
    """

    def __init__(self, net: NumberedNetwork, lists: Lists) -> None:
        proof = net.proof
        entry = lists.first(tree)
        older = lists.rest(tree)
        tail, head = net.tail(entry), net.head(entry)
        is_an_end = z3.And(entry != 0, z3.Or(v == tail, v == head))

        def define(name: str, variables: list[Term], base: Term, step: Function) -> Term:
            return proof.define(name, [r, tree, *variables], base, step, opaque=True)

        def next_order(before: Function) -> Term:
            return z3.If(z3.And(is_an_end, before(older, v) < 1), r + 1, before(older, v))

        self.order = define("order", [v], z3.If(v == entry, 1, 0), next_order)
        joins = z3.And(is_an_end, self.order(r - 1, older, v) < 1)

        def next_cost(before: Function) -> Term:
            forwards = before(older, tail) + net.cost(entry)
            backwards = before(older, head) - net.cost(entry)
            return z3.If(joins, z3.If(v == head, forwards, backwards), before(older, v))

        def next_newest(before: Function) -> Term:
            new_end = z3.If(self.order(r - 1, older, head) < 1, head, tail)
            return z3.If(entry == 0, before(older), new_end)

        self.parent = define("parent", [v], 0, lambda before: z3.If(joins, entry, before(older, v)))
        self.path_cost = define("path_cost", [v], z3.RealVal(0), next_cost)
        self.newest = define("newest", [], entry, next_newest)
        self.below = define("below", [], tree, lambda before: before(older))


class RunHistory:
    """The state after a history of s steps, the choices that it leads to, and the history itself.

    Attributes
    ----------
    flow, potential
        For s, a history z of that many steps, and an arc or a node.
    next_source, next_arc, next_sink
        The searches for the next step's choices. Each gives 0 if there is nothing to choose.
    searched
        searched(r, s, z) is the history z, with the next source and r rounds of its search.
    after
        after(s) is the history of the first s steps.
    """

    def __init__(
        self, net: NumberedNetwork, supply: Function, flow_at_0: Term, potential_at_0: Term
    ) -> None:
        self.net, proof = net, net.proof
        self.lists = lists = Lists(proof)
        self.trees = Trees(net, lists)
        self.pushed = define_push(net, z, self.source, self.parent, lambda _: z3.IntVal(1))
        self.flow = proof.define("flow", [s, z, e], flow_at_0, self._next_flow, opaque=True)
        self.potential = proof.define(
            "potential", [s, z, v], potential_at_0, self._next_potential, opaque=True
        )
        self.amounts = Amounts(net, "so_far", self.flow(s, z, e), [s, z])
        excess = supply(v) + self.amounts.at(v)

        self.next_source = Last(proof, "next_source", [v, s, z], excess > 0)
        crosses, offer = self.crosses(e, r, tree, s, z), self.offer(e, r, tree, s, z)
        self.next_arc = Least(proof, "next_arc", [e, r, tree, s, z], crosses, offer)
        in_reach = self.trees.order(net.nodes, tree, v) >= 1
        self.next_sink = Last(proof, "next_sink", [v, tree, s, z], z3.And(in_reach, excess < 0))

        def one_more_round(before: Function) -> Term:
            so_far = before(s, z)
            return lists.prepend(self.next_arc(net.arcs, r - 1, so_far, s, z), so_far)

        started = lists.prepend(self.next_source(net.nodes, s, z), z)
        self.searched = proof.define("searched", [r, s, z], started, one_more_round, opaque=True)

        def one_more_step(before: Function) -> Term:
            whole_search = self.searched(net.nodes, s - 1, before())
            sink = self.next_sink(net.nodes, whole_search, s - 1, before())
            return lists.prepend(sink, whole_search)

        self.after = proof.define("history", [s], NO_ENTRIES, one_more_step, opaque=True)

    def sink(self, history: Term) -> Term:
        """The sink of a history's last step."""
        return self.lists.first(history)

    def source(self, history: Term) -> Term:
        """The source of a history's last step."""
        return self.lists.first(self.trees.below(self.net.nodes, self.lists.rest(history)))

    def older(self, history: Term) -> Term:
        """A history without its last step."""
        return self.lists.rest(self.trees.below(self.net.nodes, self.lists.rest(history)))

    def order(self, history: Term, node: Term) -> Term:
        """A node's order in the last step's tree."""
        return self.trees.order(self.net.nodes, self.lists.rest(history), node)

    def parent(self, history: Term, node: Term) -> Term:
        """A node's parent arc in the last step's tree."""
        return self.trees.parent(self.net.nodes, self.lists.rest(history), node)

    def _next_flow(self, before: Function) -> Term:
        sink = self.sink(z)
        return before(self.older(z), e) + self.pushed(self.order(z, sink), e, z, sink)

    def _next_potential(self, before: Function) -> Term:
        rounds, search = self.net.nodes, self.lists.rest(z)
        farthest = z3.If(self.order(z, v) >= 1, v, self.trees.newest(rounds, search))
        distance = self.trees.path_cost(rounds, search, farthest) - before(self.older(z), farthest)
        return before(self.older(z), v) + distance

    def distance(self, node: Term, rounds: Term, search: Term, steps: Term, history: Term) -> Term:
        """A node's distance by reduced costs, less a constant: the source's potential."""
        return self.trees.path_cost(rounds, search, node) - self.potential(steps, history, node)

    def crosses(self, arc: Term, rounds: Term, search: Term, steps: Term, history: Term) -> Term:
        """An arc, or its reverse, is a residual arc that leaves the tree."""
        net, amount = self.net, self.flow(steps, history, arc)
        has_tail = self.trees.order(rounds, search, net.tail(arc)) >= 1
        has_head = self.trees.order(rounds, search, net.head(arc)) >= 1
        forwards = z3.And(has_tail, z3.Not(has_head), net.has_room(arc, amount))
        backwards = z3.And(has_head, z3.Not(has_tail), net.can_return(arc, amount))
        return z3.Or(forwards, backwards)

    def offer(self, arc: Term, rounds: Term, search: Term, steps: Term, history: Term) -> Term:
        """The distance at which such an arc would reach its other end."""
        net, state = self.net, (rounds, search, steps, history)
        reduced = net.reduced_cost(arc, lambda node: self.potential(steps, history, node))
        forwards = self.distance(net.tail(arc), *state) + reduced
        backwards = self.distance(net.head(arc), *state) - reduced
        return z3.If(self.trees.order(rounds, search, net.head(arc)) < 1, forwards, backwards)
