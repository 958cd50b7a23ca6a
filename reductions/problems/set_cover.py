"""Set cover."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from random import Random
from typing import Any, Self

from fairgraph.errors import InputError
from fairgraph.model.numbers import shown
from reductions.problems.base import Selection, natural
from reductions.structures.hypergraph import Hypergraph, with_hidden_matching, with_pins
from reductions.structures.lists import (
    Orders,
    is_integer,
    members,
    numbered_sets,
    selection_fault,
    subsets,
)
from reductions.structures.program import CountProgram


@dataclass(frozen=True, init=False)
class SetCover(Selection):
    """Do `size` of some sets hold every element? A witness lists their indices, or fewer.

    Parameters
    ----------
    elements
        How many there are, if they are the numbers from 0; or a list of their names.
    sets
        A list of sets of elements; or a dict, whose keys name them.
    size
        0 or more.

    Attributes
    ----------
    elements, sets
        How many there are, and the numbers in each set, whatever names were given.
    hypergraph
        The same, with the elements as its vertices and the sets as its hyperedges.

    Examples
    --------
    >>> list(SetCover(3, [{0, 1}, {1}, {1, 2}], size=2).witnesses())
    [[0, 2]]
    """

    elements: int
    sets: tuple[tuple[int, ...], ...]
    size: int
    hypergraph: Hypergraph = field(init=False, repr=False, compare=False)

    problem_name = "set-cover"
    family = (
        "every list of non-empty sets whose sizes add up to {} or less and which hold every "
        "element, up to isomorphism, with every K from 0 to their number"
    )
    _sought = "a set cover of size {0.size}"

    def __init__(self, elements: Any, sets: Any, size: int) -> None:
        names = tuple(sets) if isinstance(sets, Mapping) else None
        listed = members("the sets", sets.values() if isinstance(sets, Mapping) else sets)
        labels = None
        if not is_integer(elements):
            labels = tuple(dict.fromkeys(members("the elements", elements)))
            number = {label: index for index, label in enumerate(labels)}
            try:
                listed = [[number[x] for x in members("a set", each)] for each in listed]
            except KeyError as error:
                raise InputError(
                    f"a set holds {shown(error.args[0])}, which is no element"
                ) from None
            elements = len(labels)
        plain = Hypergraph.numbered(*numbered_sets(elements, listed, "elements"))
        named = labels or plain.labels, names or plain.edge_labels
        object.__setattr__(self, "hypergraph", Hypergraph(plain.vertices, plain.edges, *named))
        object.__setattr__(self, "elements", plain.vertices)
        object.__setattr__(self, "sets", plain.edges)
        object.__setattr__(self, "size", natural("size", size))

    def __str__(self) -> str:
        sets = ", ".join(f"{{{', '.join(map(str, each))}}}" for each in self.sets) or "none"
        return f"elements: {self.elements}; sets: {sets}; K = {self.size}"

    @property
    def _names(self) -> Sequence[Hashable]:
        return self.hypergraph.edge_labels

    def possible_witnesses(self) -> Iterator[list[int]]:
        return subsets(len(self.sets), range(min(self.size, len(self.sets)) + 1))

    def witness_fault(self, witness: Sequence[int]) -> str | None:
        if fault := selection_fault(witness, "set", len(self.sets), most=self.size):
            return fault
        bare = set(range(self.elements)).difference(*(self.sets[index] for index in witness))
        return f"element {min(bare)} is not covered" if bare else None

    def as_program(self) -> CountProgram:
        covered = [(sets, 1, None) for sets in self.hypergraph.incidence()]
        return CountProgram.choosing(
            len(self.sets), [*covered, (range(len(self.sets)), 0, self.size)]
        )

    def size_measures(self) -> dict[str, int]:
        return {"elements": self.elements, "sets": len(self.sets)}

    def to_dict(self) -> dict[str, Any]:
        return {"elements": self.elements, "sets": list(map(list, self.sets)), "size": self.size}

    @classmethod
    def of_order(cls, order: int) -> Iterator[Self]:
        for each in with_pins(order):
            yield from (cls(each.vertices, each.edges, k) for k in range(len(each.edges) + 1))

    @classmethod
    def corner_cases(cls) -> Sequence[Self]:
        uncovered = [cls(1, [], 1), cls(2, [[0]], 1), cls(3, [[1], [2]], 3)]
        return [*uncovered, cls(0, [[]], 0), cls(2, [[], [0, 1]], 1), cls(1, [[0]], 4)]

    @classmethod
    def drawn(cls, random: Random, order: int) -> Self:
        elements = max(order, 4) + random.randint(0, 6)
        sets: list[list[int]] = [[] for _ in range(random.randint(4, 8))]
        for element in range(elements):
            for each in random.sample(sets, random.randint(1, 3)):
                each.append(element)
        optimum = len(next(cls(elements, sets, len(sets)).witnesses()))
        return cls(elements, sets, optimum - random.randint(0, 1))

    @classmethod
    def planted(cls, random: Random, scale: int) -> tuple[Self, list[int]]:
        hypergraph, matching = with_hidden_matching(random, scale)
        return cls(hypergraph.vertices, hypergraph.edges, scale), matching

    def smaller(self) -> Iterator[Self]:
        sizes = [size for size in (self.size - 1, self.size) if size >= 0]
        for each in self.hypergraph.smaller():
            yield from (type(self)(each.vertices, each.edges, size) for size in sizes)
        if self.size:
            yield type(self)(self.elements, self.sets, self.size - 1)

    def renumberings(self, orders: Orders) -> Iterator[Self]:
        for each in self.hypergraph.renumberings(orders):
            yield type(self)(each.vertices, each.edges, self.size)
