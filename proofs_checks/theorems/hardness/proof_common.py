"""What the proofs of the reductions share.

Each proof states its gadget as hypotheses. Its example is built by the shipped reduction, so the
check also shows that this instance is the gadget which the theorem is about. The two directions
have hypotheses of their own, and the output says which ones each conclusion rests on.
"""

from collections.abc import Callable
from typing import Any

import z3

from fairgraph.model import Instance
from proofs_checks.theorems.engine.judge import Term
from proofs_checks.theorems.engine.kernel import Citation
from proofs_checks.theorems.engine.proof import Fact, Proof, among, given
from proofs_checks.theorems.vocabulary.counting import Counted, Holders, pigeonhole
from proofs_checks.theorems.vocabulary.rankings import AnyRanking, U, W, g, i, j, k, m, n, p

edges = z3.Int("edges")  # The number of hyperedges.

# The property g has a cap of 1, on the whole ranking as in our gadgets or on every prefix as in
# the paper's. It is a formula in k and g.
CAP_OF_ONE = z3.And(U(k, g) >= 1, U(n, g) == 1)


def parameters(instance: Instance, *, weights: bool = False) -> dict[str, Any]:
    """An instance as m, n, p, has, U and perhaps W. Where the top k has no bound, U is k."""
    groups, prefixes = instance.properties, range(1, instance.positions + 1)
    return {
        "m": instance.items,
        "n": instance.positions,
        "p": len(groups),
        "has": [[item in group.items for group in groups] for item in range(instance.items)],
        "U": [[group.upper.get(k, k) for group in groups] for k in prefixes],
        **({"W": instance.weights.matrix()} if weights else {}),
    }


def from_one(numbers: list[int]) -> list[int]:
    """The library counts items from 0, and the proofs from 1."""
    return [number + 1 for number in numbers]


def different(item: Callable[[Term], Term], length: Term, available: Term) -> Term:
    """In j and k: item(1) to item(length) are different numbers from 1 to `available`."""
    apart = given(j != k, then=item(j) != item(k))
    return given(among(length, j, k), then=[among(available, item(k)), apart])


def is_feasible(ranking: AnyRanking) -> Term:
    """In j, k and g: it is a ranking within the upper bounds."""
    within = given(among(n, k), among(p, g), then=ranking.count(k, g) <= U(k, g))
    return z3.And(different(ranking.item, n, m), within)


def is_matching(edge: Callable[[Term], Term], size: Term, contains: Term, vertices: Term) -> Term:
    """In j, k and g: edge(1) to edge(size) are different hyperedges that share no vertex."""
    shared = z3.And(among(vertices, g), contains(edge(j), g), contains(edge(k), g))
    return z3.And(different(edge, size, edges), given(among(size, j, k), j != k, then=~shared))


def assume_matching(
    proof: Proof, edge: Term, size: Term, contains: Term, vertices: Term
) -> tuple[Fact, Fact]:
    """The hypothesis ``matching``: for [j, k], they differ; for [j, k, g], they are disjoint."""
    differ, disjoint = is_matching(edge, size, contains, vertices).children()
    return proof.assume("matching", [j, k], differ), proof.assume("matching", [j, k, g], disjoint)


def is_monge() -> Term:
    """In i and j: condition (1) between neighbours, which adds up to the whole of it."""
    next_item, next_position = among(m, i, i + 1), among(n, j, j + 1)
    exchange = W(i, j) + W(i + 1, j + 1) >= W(i, j + 1) + W(i + 1, j)
    return z3.And(
        given(next_item, among(n, j), then=W(i, j) >= W(i + 1, j)),
        given(among(m, i), next_position, then=W(i, j) >= W(i, j + 1)),
        given(next_item, next_position, then=exchange),
    )


def one_holder(
    ranking: AnyRanking, *when: Term, by: Callable[[Term, Term], list[Citation]]
) -> Fact:
    """For [k, g]: a count is at most 1, as ``by(j, j')`` cites why two positions do not share g."""
    holders = Holders(ranking)
    return ranking.proof.prove(
        f"no two items of {ranking.name} share a capped property",
        [k, g],
        given(k <= n, among(p, g), *when, then=ranking.count(k, g) <= 1),
        holders.witnessed,
        *by(holders.second_last, holders.last),
    )


def fits_in(
    proof: Proof, name: str, items: Fact, item: Term, length: Term, available: Term
) -> Fact:
    """A list is no longer than the numbers available, if they differ by `items`, for [j, k]."""
    return pigeonhole(
        proof,
        name,
        [],
        pigeons=Counted.all(length),
        holes=Counted.all(available),
        hole=item,
        by=lambda x, y: [items(x, x), items(y, x)],
    )
