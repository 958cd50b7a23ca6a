"""The certificate for any weights and any groups: a tree of splits on the counts of prefixes.

A *split* names a property g, a prefix length k and a whole number c. The top k of any ranking holds
either at most c items with g, or at least c + 1. So the split's two children, which add one of
these bounds each, lose no ranking between them. Each feasible ranking belongs to some leaf.

A leaf holds a certificate of one of the other kinds, for the instance with the bounds on its path
added. If every leaf rules out a better ranking, there is none.
"""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from fairgraph.certificates.branching_format import Branching, Leaf, Split
from fairgraph.certificates.prices import price_bound
from fairgraph.certificates.pruning import rules_out
from fairgraph.certificates.pruning_format import Pruning
from fairgraph.errors import InputError
from fairgraph.files import naming
from fairgraph.limits import NO_DEADLINE, Deadline, LimitReached
from fairgraph.model import Bound, Instance, Property
from fairgraph.model.numbers import Number

MAX_DEPTH = 1_000
# For the leaves × the cells of the tables that checking one of them takes; see `leaf_cells`.
MAX_CELLS = 200_000_000


def leaf_cells(instance: Instance) -> int:
    """The work of checking one leaf: a cell for each position and item, or type if Monge."""
    rows = instance.q if instance.is_monge else instance.items
    return instance.items + instance.positions * (rows + len(instance.properties))


def first_open_leaf(instance: Instance, tree: Branching, value: Number | None) -> int | None:
    """The first leaf that leaves room for a ranking worth more than `value`, or None if none does.

    With None for `value`, the claim is that there is no ranking at all.

    Raises
    ------
    InputError
        If the nodes are no tree, or do not fit the instance.
    LimitReached
        If the tree is too large or too deep, or a leaf passes the limit on states.
    """
    instance = tree.with_its_sets(instance)
    # The whole shape is tested first, as that is quick and the leaves are not.
    leaves = sum(1 for _ in paths(instance, tree.nodes))
    if leaves > 1 and leaves * leaf_cells(instance) > MAX_CELLS:
        raise LimitReached(f"{leaves:,} leaves are too many for an instance of this size")
    for index, leaf, path in paths(instance, tree.nodes):
        with naming(f"node {index}"):
            if not closes(narrowed(instance, path), leaf, value):
                return index
    return None


def paths(
    instance: Instance, nodes: Sequence[Split | Leaf]
) -> Iterator[tuple[int, Leaf, tuple[Bound, ...]]]:
    """Each leaf, with its index and the bounds on its path. A node comes before its children."""
    names = {group.name for group in instance.properties}
    waiting: list[tuple[Bound, ...]] = [()]  # the paths whose nodes are still to come
    for index, node in enumerate(nodes):
        if not waiting:
            raise InputError(f"node {index} is no child of any split")
        path = waiting.pop()
        if isinstance(node, Leaf):
            yield index, node, path
            continue
        if node.property not in names or node.k > instance.positions:
            raise InputError(
                f"node {index}: there is no top {node.k} of {node.property!r} to split"
            )
        if len(path) >= MAX_DEPTH:
            raise LimitReached(f"the tree is deeper than {MAX_DEPTH:,} splits")
        waiting.append((*path, Bound(node.property, "lower", node.k, node.at_most + 1)))
        waiting.append((*path, Bound(node.property, "upper", node.k, node.at_most)))
    if waiting:
        raise InputError("the tree lacks a node: every split needs two children")


def narrowed(instance: Instance, path: Sequence[Bound]) -> Instance:
    """The instance with more bounds. Of two on the same count and side, the stricter holds."""
    groups = {group.name: group for group in instance.properties}
    for bound in path:
        group = groups[bound.property]
        sides = {"lower": dict(group.lower.items()), "upper": dict(group.upper.items())}
        stricter = max if bound.side == "lower" else min
        given = sides[bound.side].get(bound.k, bound.bound)
        sides[bound.side][bound.k] = stricter(given, bound.bound)
        groups[group.name] = Property(group.name, group.items, **sides)
    return Instance(instance.weights, groups.values())


def closes(
    instance: Instance, leaf: Leaf, value: Number | None, deadline: Deadline = NO_DEADLINE
) -> bool:
    """Whether a leaf shows that its instance has no ranking worth more than `value`."""
    if leaf.is_empty:
        value = None
    elif value is None:
        return False  # a bound on the value does not show that there is no ranking
    proof = leaf.read()
    if isinstance(proof, Pruning):
        return rules_out(instance, proof, value, deadline)
    if value is None:
        return price_bound(instance, proof, weightless=True) < 0
    # Every ranking is worth a whole multiple of 1 / scale, so the bound may be rounded down.
    scale = instance.weights.scaled(np.arange(instance.items)).scale
    return math.floor(price_bound(instance, proof) * scale) <= value * scale
