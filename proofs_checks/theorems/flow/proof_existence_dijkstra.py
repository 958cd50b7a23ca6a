"""Dijkstra's algorithm, as the defined run has it, returns a tree of shortest paths."""

import z3

from proofs_checks.theorems.engine.judge import Term
from proofs_checks.theorems.engine.proof import Citation, Fact, among, earlier, given, one_if
from proofs_checks.theorems.flow.proof_existence_history import RunHistory, r
from proofs_checks.theorems.flow.proof_networks import Reasons, e, v
from proofs_checks.theorems.flow.proof_successive_rules import RunStates, s


class Dijkstra:
    """The search of step s, after r of its rounds. Each fact is for [r, s], and perhaps v or e.

    Attributes
    ----------
    reads
        The list of the search gives back the choices that were put in it.
    has_source, is_tree
        The source is in the tree, and each other node there is joined by a tight residual arc.
    is_closed
        For [s, e]: after the last round, no residual arc leaves the tree.
    is_shortest, is_farthest
        No residual arc offers a shorter way, and no node is farther than the one that joined last.
    """

    def __init__(self, history: RunHistory, states: RunStates) -> None:
        self.history, self.states, self.net = history, states, history.net
        self.proof, self.trees = history.net.proof, history.trees
        self.state = s - 1, history.after(s - 1)
        self.source = history.next_source(self.net.nodes, *self.state)
        self._has_begun = [r >= 0, among(self.net.nodes, self.source)]

        self.reads = self._reads()
        self._starts, self._grows = self._one_round()
        self.has_source = self._has_source()
        self.is_tree = self._is_tree()
        self.is_closed = self._is_closed()
        self.is_shortest, self.is_farthest = self._is_shortest()

    def search(self, rounds: Term) -> Term:
        """The list of the choices so far."""
        return self.history.searched(rounds, *self.state)

    def order(self, rounds: Term, node: Term) -> Term:
        """A node's order in the tree, or 0."""
        return self.trees.order(rounds, self.search(rounds), node)

    def reached(self, rounds: Term, node: Term) -> Term:
        """A node is in the tree."""
        return self.order(rounds, node) >= 1

    def distance(self, rounds: Term, node: Term) -> Term:
        """The distance of a node in the tree."""
        return self.history.distance(node, *self._after(rounds))

    def radius(self, rounds: Term) -> Term:
        """The distance of the node that joined last."""
        return self.distance(rounds, self._newest(rounds))

    def _newest(self, rounds: Term) -> Term:
        return self.trees.newest(rounds, self.search(rounds))

    def _parent(self, rounds: Term, node: Term) -> Term:
        return self.trees.parent(rounds, self.search(rounds), node)

    def _after(self, rounds: Term) -> tuple[Term, ...]:
        return rounds, self.search(rounds), *self.state

    @property
    def _chosen(self) -> Term:
        """The arc that round r chooses."""
        return self.history.next_arc(self.net.arcs, *self._after(r - 1))

    @property
    def _joining(self) -> Term:
        """The end of that arc that is not yet in the tree."""
        tail, head = self.net.tail(self._chosen), self.net.head(self._chosen)
        return z3.If(self.reached(r - 1, head), tail, head)

    def _chosen_crosses(self) -> Citation:
        return self.history.next_arc.found(self.net.arcs, *self._after(r - 1))

    def _chosen_is_best(self) -> Citation:
        """No arc e that crosses offers less."""
        return self.history.next_arc.at_most(self.net.arcs, *self._after(r - 1), e)

    def _reads(self) -> Fact:
        lists = self.history.lists
        search = self.search(r)
        older = self.state[1]
        at_start = z3.And(lists.first(search) == self.source, lists.rest(search) == older)
        later = z3.And(
            lists.first(search) == self._chosen, lists.rest(search) == self.search(r - 1)
        )
        return self.proof.prove(
            "a search's list gives back its latest choice",
            [r, s],
            z3.If(r <= 0, at_start, later),
            self.proof.unfold(search),
            lists.parts(self.source, older),
            lists.parts(self._chosen, self.search(r - 1)),
            self.history.next_source.found(self.net.nodes, *self.state),
            self._chosen_crosses(),
        )

    def _one_round(self) -> tuple[Fact, Fact]:
        """For [r, s, v]: how the tree starts, and what a round changes."""
        proof, path_cost = self.proof, self.trees.path_cost(r, self.search(r), v)
        uses = self.order(r, v), self._parent(r, v), path_cost, self._newest(r)
        by_definition: Reasons = [self.reads, *map(proof.unfold, uses)]
        alone = [self.order(r, v) == one_if(v == self.source), self._newest(r) == self.source]
        starts = proof.prove(
            "the tree starts as the source alone",
            [r, s, v],
            given(r <= 0, then=alone),
            *by_definition,
        )
        joins = z3.And(
            self.order(r, v) == r + 1,
            self._parent(r, v) == self._chosen,
            self.distance(r, v) == self.history.offer(self._chosen, *self._after(r - 1)),
        )
        stays = z3.And(
            self.order(r, v) == self.order(r - 1, v),
            self._parent(r, v) == self._parent(r - 1, v),
            self.distance(r, v) == self.distance(r - 1, v),
        )
        changes = [
            z3.If(z3.And(self._chosen != 0, v == self._joining), joins, stays),
            self._newest(r) == z3.If(self._chosen == 0, self._newest(r - 1), self._joining),
        ]
        return starts, proof.prove(
            "a round adds the far end of its arc, and changes no other node",
            [r, s, v],
            given(r >= 1, then=changes),
            *by_definition,
            self._chosen_crosses(),
        )

    def _has_source(self) -> Fact:
        facts = [self.reached(r, self.source), self.order(r, v) <= r + 1]
        return self.proof.induct(
            "the source stays in the tree, and no order is past the round's",
            [r, s, v],
            given(*self._has_begun, then=facts),
            self._starts,
            self._starts(r, s, self.source),
            self._grows,
            self._grows(r, s, self.source),
        )

    def _is_tree(self) -> Fact:
        net, arc = self.net, self._parent(r, v)
        before, carried = net.far_end(arc, v), self.states.flow(s - 1, arc)
        length = self.states.reduced_cost(s - 1, arc)
        forwards = z3.And(
            net.has_room(arc, carried), self.distance(r, v) == self.distance(r, before) + length
        )
        backwards = z3.And(
            net.tail(arc) == v,
            net.can_return(arc, carried),
            self.distance(r, v) == self.distance(r, before) - length,
        )
        joined = [
            among(net.arcs, arc),
            z3.If(net.head(arc) == v, forwards, backwards),
            self.reached(r, before),
            self.order(r, before) < self.order(r, v),
        ]
        return self.proof.induct(
            "each other node of the tree hangs from an earlier one by a tight residual arc",
            [r, s, v],
            given(*self._has_begun, self.reached(r, v), v != self.source, then=joined),
            self._starts,
            self._grows,
            self._grows(r, s, before),
            self.has_source(r - 1, s, before),
            self._chosen_crosses(),
        )

    def _is_closed(self) -> Fact:
        proof, net = self.proof, self.net
        size = proof.sum("tree_size", [v, r, s], one_if(self.reached(r, v)))
        joins = one_if(z3.And(self._chosen != 0, self._joining <= v))
        at_start = size(v, r, s) == one_if(self.source <= v)
        by_round = z3.If(r <= 0, at_start, size(v, r, s) == size(v, r - 1, s) + joins)
        counted = proof.induct(
            "a round that finds an arc adds one node",
            [v, r, s],
            given(*self._has_begun, then=by_round),
            self._starts,
            self._grows,
            self._chosen_crosses(),
            net.ends(self._chosen),
        )
        at_most_all = proof.induct(
            "the tree has no more nodes than there are",
            [v, r, s],
            given(v >= 0, then=size(v, r, s) <= v),
        )
        crosses = z3.And(among(net.arcs, e), self.history.crosses(e, *self._after(r)))
        still_growing = proof.induct(
            "while an arc leaves the tree, every round has added a node",
            [r, s, e],
            given(*self._has_begun, crosses, then=size(net.nodes, r, s) >= r + 1),
            counted(net.nodes, r, s),
            earlier(r - 1, s, self._chosen),
            self._grows(r, s, net.tail(e)),
            self._grows(r, s, net.head(e)),
            self._chosen_crosses(),
            self._chosen_is_best(),
            net.ends(self._chosen),
        )
        crosses_at_last = z3.substitute(crosses, (r, net.nodes))
        return proof.prove(
            "after a round for each node, no residual arc leaves the tree",
            [s, e],
            given(among(net.nodes, self.source), then=z3.Not(crosses_at_last)),
            still_growing(net.nodes, s, e),
            at_most_all(net.nodes, net.nodes, s),
        )

    def _is_shortest(self) -> tuple[Fact, Fact]:
        """A node's *label* is its distance if it is in the tree, and otherwise the radius."""
        proof, net, states = self.proof, self.net, self.states

        def label(rounds: Term, node: Term) -> Term:
            return z3.If(
                self.reached(rounds, node), self.distance(rounds, node), self.radius(rounds)
            )

        offer = self.history.offer(self._chosen, *self._after(r - 1))
        widens = proof.prove(
            "the radius becomes the offer of the round's arc",
            [r, s],
            given(
                r >= 1, then=self.radius(r) == z3.If(self._chosen == 0, self.radius(r - 1), offer)
            ),
            self._grows(r, s, self._newest(r)),
        )
        kept = z3.If(self.reached(r - 1, v), self.distance(r - 1, v), self.radius(r))
        relabels = proof.prove(
            "a round keeps the labels in the tree, and gives all others the new radius",
            [r, s, v],
            z3.If(r <= 0, label(r, v) == self.radius(r), label(r, v) == kept),
            self._starts,
            self._grows,
            widens,
            self._chosen_crosses(),
        )
        tail = net.tail(e)
        head = net.head(e)
        carried = states.flow(s - 1, e)
        slack = label(r, tail) + states.reduced_cost(s - 1, e) - label(r, head)
        no_shorter = [
            given(net.has_room(e, carried), then=slack >= 0),
            given(net.can_return(e, carried), then=slack <= 0),
            label(r, tail) <= self.radius(r),
            label(r, head) <= self.radius(r),
        ]
        is_valid = states.valid.holds(s - 1)
        is_shortest = proof.induct(
            "no residual arc offers a smaller label",
            [r, s, e],
            given(r >= 0, is_valid, among(net.arcs, e), then=no_shorter),
            states.valid.each(e, s - 1),
            relabels(r, s, tail),
            relabels(r, s, head),
            widens,
            earlier(r - 1, s, e),
            earlier(r - 1, s, self._chosen),
            self._chosen_crosses(),
            self._chosen_is_best(),
        )
        return is_shortest, proof.induct(
            "no label is more than the radius",
            [r, s, v],
            given(r >= 0, is_valid, then=label(r, v) <= self.radius(r)),
            relabels,
            widens,
            is_shortest(r - 1, s, self._chosen),
            self._chosen_crosses(),
        )
