"""The sources of the built-in problems under other numberings, and how large they are.

A reduction sees numbers and lists, so it can be right on a source and wrong on an isomorphic one.
A user's own problem, even a subclass, may hold more than is known here, and is left as listed.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import permutations, product
from random import Random
from typing import Any, TypeAlias

from reductions import (
    Graph,
    Hypergraph,
    IndependentSet,
    IndependentSetGap,
    LargestMatching,
    Matching,
    Satisfiability,
    Source,
)

# Gives the orders in which to try some things.
_Orders: TypeAlias = Callable[[Sequence[Any]], Iterable[Sequence[Any]]]

_OF_GRAPHS = (IndependentSet, IndependentSetGap)
_OF_HYPERGRAPHS = (Matching, LargestMatching)
RENUMBERED_PROBLEMS = (*_OF_GRAPHS, *_OF_HYPERGRAPHS, Satisfiability)


def in_every_numbering(source: Source) -> list[Source]:
    """The source itself, then each different one that renaming and reordering make of it.

    >>> [each.clauses for each in in_every_numbering(Satisfiability([[1, -2]]))]
    [((1, -2),), ((-2, 1),), ((2, -1),), ((-1, 2),)]
    """
    return list(dict.fromkeys(_renumbered(source, permutations)))


def in_drawn_numberings(sources: Iterable[Source], random: Random) -> Iterator[Source]:
    """Each source in one of its numberings, at random.

    Graphs with the same K are permuted alike. Those that shared an instance then still do, and the
    judges answer for it once.
    """
    seed = random.random()
    for source in sources:
        if isinstance(source, _OF_GRAPHS):
            yield _shuffled(source, Random(f"{seed} {source.size}"))
        else:
            yield _shuffled(source, random)


def _shuffled(source: Source, random: Random) -> Source:
    return next(_renumbered(source, lambda things: [random.sample(things, len(things))]))


def _renumbered(source: Any, orders: _Orders) -> Iterator[Source]:
    if isinstance(source, _OF_GRAPHS):
        vertices = range(source.graph.vertices)
        for new in orders(vertices):
            pairs = [(new[u], new[v]) for u, v in source.graph.edges]
            yield replace(source, graph=Graph.numbered(vertices, pairs))
    elif isinstance(source, _OF_HYPERGRAPHS):
        count = source.hypergraph.vertices
        for new, edges in product(orders(range(count)), orders(source.hypergraph.edges)):
            renamed = [[new[vertex] for vertex in edge] for edge in edges]
            yield replace(source, hypergraph=Hypergraph.numbered(count, renamed))
    else:
        names = range(1, source.variables + 1)
        for new, clauses in product(orders(names), orders(source.clauses)):
            renamed = [[new[x - 1] if x > 0 else -new[-x - 1] for x in each] for each in clauses]
            for reordered in product(*map(orders, renamed)):
                yield Satisfiability(reordered, source.variables)


def extent(sources: Sequence[Any]) -> str | None:
    """How far some sources of one problem reach, in words, if the problem is known here.

    >>> extent([Satisfiability([[1, 2, 3]]), Satisfiability([[1], [2]])])
    'at most 2 clauses, and 3 literals in a clause'
    """
    if not sources:
        return None
    if all(isinstance(source, _OF_GRAPHS) for source in sources):
        return f"at most {max(source.graph.vertices for source in sources)} vertices"
    if all(isinstance(source, _OF_HYPERGRAPHS) for source in sources):
        return _of_sets([source.hypergraph.edges for source in sources], "hyperedge", "vertices")
    if all(isinstance(source, Satisfiability) for source in sources):
        return _of_sets([source.clauses for source in sources], "clause", "literals")
    return None


def _of_sets(systems: Sequence[Sequence[Sequence[int]]], noun: str, members: str) -> str:
    most = max(map(len, systems))
    widest = max((len(group) for system in systems for group in system), default=0)
    return f"at most {most} {noun}{'s' * (most != 1)}, and {widest} {members} in a {noun}"
