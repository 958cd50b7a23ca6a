"""Constrained ranking as a decision problem: where the paper's reductions end."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import permutations, product
from random import Random
from typing import Any, NamedTuple, Self

from fairgraph.errors import InputError
from fairgraph.model import Instance, Property
from fairgraph.model.numbers import Number, readable, shown
from fairgraph.wording import plural
from reductions.problems.base import Source
from reductions.structures.hypergraph import with_hidden_matching
from reductions.structures.lists import Orders, subsets
from reductions.structures.program import CountProgram


@dataclass(frozen=True)
class Ranking(Source):
    """Does a ranking keep the bounds of an instance? A witness lists its items, the top one first.

    It is the target of a `Reduction` that names no other, whose `encode` returns the bare instance.

    Parameters
    ----------
    instance
        A `fairgraph.Instance`.
    goal
        If given, the least that the ranking must be worth.

    Examples
    --------
    >>> late = Property("late", [0], upper={1: 0})
    >>> list(Ranking(feasibility_instance(2, 2, [late])).witnesses())
    [[1, 0]]
    """

    instance: Instance
    goal: Number | None = None

    problem_name = "ranking"
    family = "every instance of up to {} items with one bound, and no more positions than items"
    default_order = 3
    largest_order = 4
    _sought = "a ranking within the bounds"

    def __post_init__(self) -> None:
        if not isinstance(self.instance, Instance):
            raise InputError(f"a Ranking is made from an Instance, not {shown(self.instance)}")

    def __str__(self) -> str:
        return "; ".join(self.lines())

    def lines(self) -> list[str]:
        """The instance's shape, and then each bound with the items that it counts."""
        instance, bounds = self.instance, self.instance.bounds()
        held = {group.name: group.items.tolist() for group in instance.properties}
        shape = [plural(instance.items, "item"), plural(instance.positions, "position")]
        shape += [plural(len(bounds), "bound")]
        if self.goal is not None:
            shape.append(f"a goal of {readable(self.goal)}")
        return [", ".join(shape), *(f"{bound} = {held[bound.property]}" for bound in bounds)]

    def possible_witnesses(self) -> Iterator[Sequence[int]]:
        return permutations(range(self.instance.items), self.instance.positions)

    def witness_fault(self, witness: Sequence[int]) -> str | None:
        instance = self.instance
        if fault := instance.ranking_fault(witness):
            return str(fault)
        if violations := instance.violations(witness):
            return str(violations[0])
        if self.goal is not None and (value := instance.value(witness)) < self.goal:
            return f"it is worth {readable(value)}, and the goal is {readable(self.goal)}"
        return None

    def as_program(self) -> CountProgram | None:
        """If every bound is on the whole ranking, only the choice of items matters. Else None."""
        items, n, groups = self.instance.items, self.instance.positions, self.instance.properties
        if self.goal is not None or any(k != n for g in groups for k in (*g.lower, *g.upper)):
            return None
        rows = [(g.items.tolist(), g.lower.get(n, 0), g.upper.get(n)) for g in groups]
        return CountProgram.choosing(items, [*rows, (range(items), n, n)])

    def size_measures(self) -> dict[str, int]:
        return Size.of(self.instance)._asdict()

    def to_dict(self) -> dict[str, Any]:
        return self.instance.to_dict()

    @classmethod
    def from_dict(cls, document: dict[str, Any]) -> Self:
        return cls(Instance.from_dict(document))

    @classmethod
    def of_order(cls, order: int) -> Iterator[Self]:
        for n, items in product(range(1, order + 1), subsets(order, range(order + 1))):
            for k, side in product(range(1, n + 1), ("lower", "upper")):
                groups = (Property("a", items, **{side: {k: bound}}) for bound in range(k + 1))
                yield from (cls(feasibility_instance(order, n, [group])) for group in groups)

    @classmethod
    def corner_cases(cls) -> Sequence[Self]:
        return [cls(feasibility_instance(items, n)) for items, n in ((0, 1), (1, 2), (2, 2))]

    @classmethod
    def drawn(cls, random: Random, order: int) -> Self:
        # The last bound rules out the last ranking.
        items, n, groups = random.randint(4, 5), random.randint(2, 3), list[Property]()
        while any(cls(feasibility_instance(items, n, groups)).witnesses()):
            side, k = random.choice(("lower", "upper")), random.randint(1, n)
            some, bound = random.sample(range(items), random.randint(2, 3)), random.randint(1, k)
            if side == "lower":
                groups.append(Property(str(len(groups)), some, lower={k: bound}))
            else:
                groups.append(Property(str(len(groups)), some, upper={k: bound - 1}))
        if random.randint(0, 1):
            groups.pop()
        return cls(feasibility_instance(items, n, groups))

    @classmethod
    def planted(cls, random: Random, scale: int) -> tuple[Self, list[int]]:
        hypergraph, matching = with_hidden_matching(random, scale)
        through = enumerate(hypergraph.incidence())
        groups = [Property(str(vertex), edges, upper={scale: 1}) for vertex, edges in through]
        return cls(feasibility_instance(len(hypergraph.edges), scale, groups)), matching

    def smaller(self) -> Iterator[Self]:
        bounds = self.instance.bounds()
        for gone in range(len(bounds)):
            yield replace(
                self, instance=self.instance.with_bounds(bounds[:gone] + bounds[gone + 1 :])
            )

    def renumberings(self, orders: Orders) -> Iterator[Self]:
        matrix = self.instance.weights.matrix()
        for old in orders(range(self.instance.items)):
            groups = [
                Property(g.name, [old.index(item) for item in g.items], g.lower, g.upper)
                for g in self.instance.properties
            ]
            rows = [matrix[item] for item in old]
            yield replace(self, instance=Instance.from_matrix(rows, properties=groups))


class Size(NamedTuple):
    """How large an instance is. A membership is one item's having one property.

    Examples
    --------
    >>> print(Size.of(feasibility_instance(3, 2)))
    items 3, positions 2, properties 0, memberships 0
    """

    items: int
    positions: int
    properties: int
    memberships: int

    @classmethod
    def of(cls, instance: Instance) -> "Size":
        """Measure an instance."""
        memberships = sum(len(group.items) for group in instance.properties)
        return cls(instance.items, instance.positions, len(instance.properties), memberships)

    def __str__(self) -> str:
        return ", ".join(f"{name} {number:,}" for name, number in self._asdict().items())


def feasibility_instance(
    items: int,
    positions: int,
    properties: Iterable[Property] = (),
    labels: Iterable[object] | None = None,
) -> Instance:
    """An instance in which every ranking is worth 0, so that only the bounds matter.

    Parameters
    ----------
    items, positions
        How many there are. A ranking has one position at least.
    properties
        The groups of items, with their bounds.
    labels
        A name for each item.

    Returns
    -------
    Instance

    Examples
    --------
    >>> feasibility_instance(3, 2, [Property("rivals", [0, 1], upper={2: 1})])
    <Instance: 3 items, 2 positions, 1 properties>
    """
    return Instance.from_scores([0] * items, positions, properties=properties, labels=labels)


def relaxed(instance: Instance, factor: int) -> Instance:
    """The instance whose rankings are those that break no upper bound by more than a factor.

    Parameters
    ----------
    instance, factor
        Each upper bound of the one is multiplied by the other.

    Returns
    -------
    Instance

    Examples
    --------
    >>> rivals = feasibility_instance(2, 2, [Property("rivals", [0, 1], upper={2: 1})])
    >>> relaxed(rivals, 2).violations([0, 1])
    []
    """
    properties = [
        Property(g.name, g.items, g.lower, {k: factor * bound for k, bound in g.upper.items()})
        for g in instance.properties
    ]
    return Instance(instance.weights, properties, instance.labels)
