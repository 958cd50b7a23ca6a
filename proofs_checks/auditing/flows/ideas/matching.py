"""Builders of bipartite graphs."""

from collections.abc import Iterable
from itertools import product
from random import Random

from proofs_checks.auditing.flows.cases.pairings import MatchingCase, Pair
from proofs_checks.auditing.flows.scope import Scope


def complete_blocks(rng: Random, scope: Scope) -> MatchingCase:
    """Complete graphs side by side, in which any matching that cannot be added to is largest."""
    edges: list[Pair] = []
    size, most = 0, rng.randint(1, _side(scope))
    while size < most:
        few, many = rng.choice([(1, 1), (2, 2), (3, 3), (1, 2), (1, 2), (1, 3), (2, 3)])
        # An uneven block comes with its mirror image, so that the sides stay equal.
        width = few if few == many else few + many
        if size + width > most:
            few = many = width = 1
        edges += product(range(size, size + few), range(size, size + many))
        if few != many:
            edges += product(range(size + few, size + width), range(size + many, size + width))
        size += width
    return _graph(scope, size, size, edges)


def short_paths(rng: Random, scope: Scope) -> MatchingCase:
    """Paths of three edges. To take the middle edge of one is to block the other two."""
    size = max(2, _side(scope) // 2 * 2)
    edges = [(node, node) for node in range(size)]
    return _graph(scope, size, size, edges + [(node, node + 1) for node in range(0, size, 2)])


def long_path(rng: Random, scope: Scope) -> MatchingCase:
    """One path through every vertex, so that an augmenting path may have to be long."""
    size = _side(scope)
    edges = [(node, node) for node in range(size)]
    return _graph(scope, size, size, edges + [(node, node + 1) for node in range(size - 1)])


def staircase(rng: Random, scope: Scope) -> MatchingCase:
    """Each vertex has the neighbours of the next, and one more. One matching alone is perfect."""
    size = rng.randint(min(3, _side(scope)), _side(scope))
    return _graph(scope, size, size, [(i, j) for i in range(size) for j in range(i, size)])


def least_degree_misleads(side: str, rng: Random, scope: Scope) -> MatchingCase:
    """The vertex of least degree, on some `side`, must not take its neighbour of least degree.

    That neighbour is in a small complete block, which needs all of its own. With sides of fewer
    than 8 the degrees tie, and the order of the edges decides.
    """
    small, large = (3, 5) if _side(scope) >= 8 else (2, 3)
    size = small + large
    edges = list(product(range(small), range(small)))
    edges += product(range(small + 1, size), range(small, size))
    edges += [(small, 0), (small, small)]
    if side == "right":
        edges = [(other, one) for one, other in edges]
    return _graph(scope, size, size, edges)


def planted(rng: Random, scope: Scope) -> MatchingCase:
    """A perfect matching among a few more edges."""
    size = rng.randint(min(4, _side(scope)), _side(scope))
    edges = {(node, node) for node in range(size)}
    edges.update(_some_edges(rng, size, size, rng.choice([1, 1.5, 2]) / size))
    return _graph(scope, size, size, sorted(edges))


def uneven_sides(longer: str, rng: Random, scope: Scope) -> MatchingCase:
    """One side is longer, and only its last vertices have edges that are of use."""
    many = rng.randint(min(2, _side(scope)), _side(scope))
    few = rng.randint(1, max(1, many - 1))
    edges = list(product(range(few), range(many - few, many)))
    if longer == "left":
        return _graph(scope, many, few, [(other, one) for one, other in edges])
    return _graph(scope, few, many, edges)


def lone_vertices(rng: Random, scope: Scope) -> MatchingCase:
    """Some vertices on each side have no edge."""
    size = rng.randint(min(2, _side(scope)), _side(scope))
    return _graph(scope, size, size, [(node, node) for node in range(size // 2)])


def no_edges(rng: Random, scope: Scope) -> MatchingCase:
    """The largest matching is empty."""
    return _graph(scope, rng.randint(1, _side(scope)), rng.randint(1, _side(scope)), [])


def mixed_graph(rng: Random, scope: Scope) -> MatchingCase:
    """Sides of any lengths, with about as many edges as make matching hardest."""
    left, right = (max(rng.randint(1, _side(scope)) for _ in range(2)) for _ in range(2))
    chance = rng.choice([1.5, 2, 2.5, 3, 5]) / max(left, right)
    return _graph(scope, left, right, _some_edges(rng, left, right, chance))


def full_size(reach: float, rng: Random, scope: Scope) -> MatchingCase:
    """As large as the limits allow. The less the `reach` of an edge, the longer are the paths."""
    left, right = scope.limit("left", 1), scope.limit("right", 1)
    count = min(scope.limit("edges", 3 * (left + right)), left * right)
    span = min(right, max(int(reach * right), 2 * count // left + 1))
    edges = []
    for number in rng.sample(range(left * span), count):
        one, step = divmod(number, span)
        edges.append((one, (one * right // left + step) % right))
    return _graph(scope, left, right, edges)


def _side(scope: Scope) -> int:
    """The most vertices on a side of an ordinary case."""
    most = scope.within("nodes", 2 * scope.max_nodes) // 2
    return scope.within("left", scope.within("right", most))


def _some_edges(rng: Random, left: int, right: int, chance: float) -> list[Pair]:
    return [pair for pair in product(range(left), range(right)) if rng.random() < chance]


def _graph(scope: Scope, left: int, right: int, edges: Iterable[Pair]) -> MatchingCase:
    return MatchingCase.of(left, right, [(*edge, 0) for edge in edges], scope.family.signature)
