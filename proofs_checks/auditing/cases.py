"""An instance as plain tuples of integers: cheap to draw, to compare and to take apart."""

from dataclasses import dataclass
from string import ascii_lowercase
from typing import Any, NamedTuple

from fairgraph.model import Instance
from fairgraph.model.instance_format import FORMAT
from fairgraph.model.properties import SIDES, Side


class Limit(NamedTuple):
    """A bound on the top `k`, for the group with some index."""

    group: int
    side: Side
    k: int
    bound: int


@dataclass(frozen=True)
class Case:
    """With a `discount`, each item's row holds its score alone; without, its row of the matrix."""

    positions: int
    rows: tuple[tuple[int, ...], ...]
    discount: tuple[int, ...] | None
    groups: tuple[frozenset[int], ...]
    limits: tuple[Limit, ...]

    @property
    def items(self) -> int:
        """The number of items."""
        return len(self.rows)

    def matrix(self) -> list[tuple[int, ...]]:
        """What each item is worth at each position."""
        if self.discount is None:
            return list(self.rows)
        return [tuple(score * factor for factor in self.discount) for (score,) in self.rows]

    def to_dict(self) -> dict[str, Any]:
        """The instance format, in one shape only, so that a reader in any language is short."""
        weights: dict[str, Any] = {"matrix": [list(row) for row in self.rows]}
        if self.discount is not None:
            weights = {"scores": [score for (score,) in self.rows], "discount": list(self.discount)}
        properties: list[dict[str, Any]] = [
            {"name": ascii_lowercase[index], "items": sorted(members)}
            | {side: [None] * self.positions for side in SIDES}
            for index, members in enumerate(self.groups)
        ]
        for limit in self.limits:
            properties[limit.group][limit.side][limit.k - 1] = limit.bound
        return {
            "format": FORMAT,
            "positions": self.positions,
            "weights": weights,
            "properties": properties,
        }

    def instance(self) -> Instance:
        """The case as the rest of the library knows it."""
        return Instance.from_dict(self.to_dict())
