"""Three-dimensional matching."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import permutations, product
from operator import ne
from random import Random
from typing import Any, Self, TypeAlias

from fairgraph.errors import InputError
from fairgraph.model.numbers import shown
from reductions.problems.base import Selection
from reductions.structures.hypergraph import Hypergraph, with_hidden_matching
from reductions.structures.lists import (
    Orders,
    after_removing,
    numbered_sets,
    selection_fault,
    subsets,
)
from reductions.structures.program import CountProgram

Triples: TypeAlias = tuple[tuple[int, ...], ...]


@dataclass(frozen=True, init=False)
class ThreeDimensionalMatching(Selection):
    """Do some triples hold each number once in each coordinate? A witness lists their indices.

    Parameters
    ----------
    side
        How many numbers there are, and so how many triples a perfect matching has.
    triples
        Each coordinate is below `side`. A triple may repeat.

    Examples
    --------
    >>> list(ThreeDimensionalMatching(2, [(0, 0, 1), (0, 1, 1), (1, 0, 0)]).witnesses())
    [[1, 2]]
    """

    side: int
    triples: Triples

    problem_name = "3d-matching"
    family = (
        "every list of up to {} triples on a side of up to 3, up to isomorphism, "
        "with the least side that holds them"
    )
    default_order = 4
    largest_order = 5
    _sought = "a perfect matching"

    def __init__(self, side: int, triples: Any) -> None:
        side, listed = numbered_sets(side, triples, "side")
        for triple in listed:
            if len(triple) != 3:
                raise InputError(f"a triple must have three coordinates, unlike {shown(triple)}")
        object.__setattr__(self, "side", side)
        object.__setattr__(self, "triples", tuple(map(tuple, listed)))

    def __str__(self) -> str:
        return f"side: {self.side}; triples: {', '.join(map(str, self.triples)) or 'none'}"

    @cached_property
    def hypergraph(self) -> Hypergraph:
        """The triples as hyperedges, on the first side's numbers, then the second's and third's."""
        edges = [(x, self.side + y, 2 * self.side + z) for x, y, z in self.triples]
        return Hypergraph.numbered(3 * self.side, edges)

    @classmethod
    def of_hypergraph(cls, hypergraph: Hypergraph) -> Self:
        """The reverse of `hypergraph`, which keeps the names of the hyperedges."""
        side = hypergraph.vertices // 3
        for name, edge in zip(hypergraph.edge_labels, hypergraph.edges, strict=True):
            if hypergraph.vertices % 3 or [vertex // side for vertex in edge] != [0, 1, 2]:
                raise InputError(f"hyperedge {name} must hold one of each third of the vertices")
        question = cls(side, [[vertex % side for vertex in edge] for edge in hypergraph.edges])
        vars(question)["hypergraph"] = hypergraph
        return question

    @property
    def _names(self) -> Sequence[Hashable]:
        return self.hypergraph.edge_labels

    def possible_witnesses(self) -> Iterator[list[int]]:
        return subsets(len(self.triples), [self.side])

    def witness_fault(self, witness: Sequence[int]) -> str | None:
        if fault := selection_fault(witness, "triple", len(self.triples), self.side, self.side):
            return fault
        holder: dict[tuple[int, int], int] = {}
        for index in witness:
            for axis, number in enumerate(self.triples[index]):
                if (other := holder.setdefault((axis, number), index)) != index:
                    return f"triples {other} and {index} share {'xyz'[axis]} = {number}"
        return None

    def as_program(self) -> CountProgram:
        once = [(triples, 1, 1) for triples in self.hypergraph.incidence()]
        return CountProgram.choosing(len(self.triples), once)

    def size_measures(self) -> dict[str, int]:
        return {"triples": len(self.triples), "numbers on a side": self.side}

    def to_dict(self) -> dict[str, Any]:
        return {"side": self.side, "triples": list(map(list, self.triples))}

    @classmethod
    def of_order(cls, order: int) -> Iterator[Self]:
        return (cls(max(map(max, each), default=-1) + 1, each) for each in _lists_of(order))

    @classmethod
    def corner_cases(cls) -> Sequence[Self]:
        return [cls(1, []), cls(2, [(1, 1, 1)]), cls(3, [(0, 0, 0), (1, 1, 1), (0, 1, 0)])]

    @classmethod
    def drawn(cls, random: Random, order: int) -> Self:
        # The last triple completes the first perfect matching.
        side, triples = random.randint(3, 4), list[list[int]]()
        while not any(cls(side, triples).witnesses()):
            triples.append(random.choices(range(side), k=3))
        if random.randint(0, 1):
            triples.pop()
        return cls(side, random.sample(triples, len(triples)))

    @classmethod
    def planted(cls, random: Random, scale: int) -> tuple[Self, list[int]]:
        hypergraph, matching = with_hidden_matching(random, scale)
        return cls.of_hypergraph(hypergraph), matching

    def smaller(self) -> Iterator[Self]:
        for index in range(len(self.triples)):
            yield type(self)(self.side, self.triples[:index] + self.triples[index + 1 :])
        for gone in self.triples:  # its three numbers go, with every triple that holds one
            kept = []
            for triple in self.triples:
                if all(map(ne, triple, gone)):
                    kept.append(list(map(after_removing, gone, triple)))
            yield type(self)(self.side - 1, kept)

    def renumberings(self, orders: Orders) -> Iterator[Self]:
        sides = [orders(range(self.side)) for _ in range(3)]
        for xs, ys, zs, triples in product(*sides, orders(self.triples)):
            yield type(self)(self.side, [(xs[x], ys[y], zs[z]) for x, y, z in triples])


@cache
def _lists_of(count: int) -> list[Triples]:
    """The lists of triples below 3, one for each that is left after reordering and renaming."""
    if count == 0:
        return [()]
    grown = product(_lists_of(count - 1), product(range(3), repeat=3))
    return sorted({min(map(_by_first_use, permutations((*some, one)))) for some, one in grown})


def _by_first_use(triples: Triples) -> Triples:
    new: list[dict[int, int]] = [{}, {}, {}]
    return tuple(
        tuple(side.setdefault(number, len(side)) for side, number in zip(new, triple, strict=True))
        for triple in triples
    )
