"""What the questions about a graph share, and those about a graph and a number K."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from random import Random
from typing import Any, ClassVar, Self

from reductions.problems.base import Selection, natural
from reductions.structures.graph import Graph, atlas, random_graph
from reductions.structures.lists import Orders


@dataclass(frozen=True, init=False)
class OnGraph(Selection):
    """A question about an undirected graph. By default, a witness lists vertices."""

    graph: Graph

    # What a loop would do, if that can change the answer. A `Graph` drops its loops.
    _loop_would: ClassVar[str | None] = None

    def __init__(self, graph: Any) -> None:
        object.__setattr__(self, "graph", Graph.of(graph))

    def __str__(self) -> str:
        return str(self.graph)

    @property
    def _names(self) -> Sequence[Hashable]:
        return self.graph.labels

    def loop_fault(self) -> str | None:
        """If dropping the graph's loops may have changed the answer, words on the first."""
        if not self.graph.loops or self._loop_would is None:
            return None
        return f"a loop at the vertex {self.graph.loops[0]!r}, which would {self._loop_would}"

    def size_measures(self) -> dict[str, int]:
        return {"vertices": self.graph.vertices, "edges": len(self.graph.edges)}

    def to_dict(self) -> dict[str, Any]:
        return {"vertices": self.graph.vertices, "edges": list(map(list, self.graph.edges))}

    @classmethod
    def from_dict(cls, document: dict[str, Any]) -> Self:
        rest = dict(document)
        return cls(Graph.from_lists(rest.pop("vertices"), rest.pop("edges")), **rest)

    def smaller(self) -> Iterator[Self]:
        return (replace(self, graph=graph) for graph in self.graph.smaller())

    def renumberings(self, orders: Orders) -> Iterator[Self]:
        return (replace(self, graph=graph) for graph in self.graph.renumberings(orders))


@dataclass(frozen=True, init=False)
class AboutGraph(OnGraph):
    """A question about a graph and a number K, which is 0 or more."""

    family = "every graph of up to {} vertices, up to isomorphism, with every K up to one too many"
    # The field that holds K.
    _number: ClassVar[str] = "size"
    # The least K of the sources that are made here. Few constructions provide for an empty witness.
    _least: ClassVar[int] = 1

    def __init__(self, graph: Any, size: int) -> None:
        super().__init__(graph)
        object.__setattr__(self, self._number, natural(self._number, size))

    def __str__(self) -> str:
        return f"{self.graph}; K = {getattr(self, self._number)}"

    def to_dict(self) -> dict[str, Any]:
        return super().to_dict() | {self._number: getattr(self, self._number)}

    @classmethod
    def _sizes(cls, graph: Graph) -> range:
        """The K that are worth asking for."""
        return range(cls._least, graph.vertices + 2)

    @classmethod
    def of_order(cls, order: int) -> Iterator[Self]:
        for graph in atlas():
            if graph.vertices == order:
                yield from (cls(graph, size) for size in cls._sizes(graph))

    @classmethod
    def corner_cases(cls) -> Sequence[Self]:
        return [cls([(0, 1), (1, 2)], 6)]

    @classmethod
    def drawn(cls, random: Random, order: int) -> Self:
        graph = random_graph(random, order)

        def answer(size: int) -> bool:
            return next(cls(graph, size).witnesses(), None) is not None

        # A faulty reduction shows at the optimum or next to it.
        least, *larger = cls._sizes(graph)
        at_the_least = answer(least)
        turn = next((size for size in larger if answer(size) != at_the_least), least + 1)
        return cls(graph, turn - random.randint(0, 1))

    def smaller(self) -> Iterator[Self]:
        size = getattr(self, self._number)
        one_less: dict[str, Any] = {self._number: size - 1}
        for source in super().smaller():
            if size > self._least:
                yield replace(source, **one_less)
            yield source
        if size > self._least:
            yield replace(self, **one_less)
