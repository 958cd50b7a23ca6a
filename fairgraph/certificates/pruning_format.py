"""The certificate of the kind ``pruning``: its JSON, and how it is laid on an instance."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from fairgraph.certificates.prices import Prices, read_prices, write_prices
from fairgraph.errors import InputError
from fairgraph.files import naming
from fairgraph.model import Instance
from fairgraph.model.documents import read_object
from fairgraph.model.numbers import listed, shown


@dataclass(frozen=True)
class Pruning:
    """Dual variables that rule out all but a few states of the dynamic program.

    Attributes
    ----------
    prices
        Those of the positions and the bounds. The size of the top k is priced at position k's
        price less position k + 1's.
    properties
        The names of the properties that the proof uses. It ignores the bounds of all others.
    types
        From a type, as the set of those properties that it has, to a prefix length k to a price of
        0 or more, over the same scale. It is for the fact that the top k holds no fewer items of
        that type than the top k − 1.

    Examples
    --------
    >>> pruning = Pruning(Prices(1, [9, 4], {}, {}), ["f"], {frozenset("f"): {2: 3}})
    >>> pruning.to_dict()["types"]
    [{'properties': ['f'], 'prices': {'2': 3}}]
    """

    prices: Prices
    properties: Sequence[str]
    types: Mapping[frozenset[str], Mapping[int, int]]

    def to_dict(self) -> dict[str, Any]:
        """The ``certificate`` member of a solution."""
        return self.prices.to_dict() | {
            "kind": "pruning",
            "properties": list(self.properties),
            "types": [
                {"properties": sorted(names), "prices": write_prices(prices)}
                for names, prices in self.types.items()
            ],
        }

    @classmethod
    def from_dict(cls, document: object) -> "Pruning":
        """Read what `to_dict` writes."""
        rest = dict(read_object(document, required=("kind", "properties", "types")))
        if rest["kind"] != "pruning":
            raise InputError(f"kind: expected 'pruning', found {shown(rest['kind'])}")
        with naming("properties"):
            properties = read_names(rest.pop("properties"))
        with naming("types"):
            entries = [
                read_object(entry, required=("properties", "prices"), optional=())
                for entry in listed(rest.pop("types"))
            ]
            types = {
                frozenset(read_names(e["properties"])): read_prices(e["prices"]) for e in entries
            }
            if len(types) < len(entries):
                raise InputError("names one type twice")
        return cls(Prices.from_dict(rest | {"kind": "prices"}), properties, types)

    def bits(self) -> int:
        """The length of its longest number."""
        tables = *self.prices.lower.values(), *self.prices.upper.values(), *self.types.values()
        lists = [self.prices.scale], self.prices.positions, *(table.values() for table in tables)
        return max(max(map(int.bit_length, numbers), default=0) for numbers in lists)

    def relaxation(self, instance: Instance) -> Instance:
        """The instance less the unused properties. Its optimum is no lower than the whole's."""
        used = set(self.properties)
        kept = [group for group in instance.properties if group.name in used]
        if absent := used - {group.name for group in kept}:
            raise InputError(f"the instance has no property {shown(min(absent))}")
        return (
            instance if len(kept) == len(instance.properties) else Instance(instance.weights, kept)
        )

    def tables(
        self, instance: Instance, times: int
    ) -> tuple[list[int], list[list[int]], list[list[int]]]:
        """By prefix length: the payment for its size and bounds, p by type, and μ by type.

        All are multiplied by `times`. The lists run from 0, and μ goes on to n + 1, where it is 0.
        """
        n, groups = instance.positions, instance.properties
        if len(self.prices.positions) != n:
            raise InputError(f"it prices {len(self.prices.positions)} of {n} positions")
        names = [frozenset(groups[g].name for g in kind.properties) for kind in instance.types]
        mu = np.zeros((n + 2, len(names)), dtype=object)
        column = {name: t for t, name in enumerate(names)}
        for name, prices in self.types.items():
            if name not in column:
                raise InputError(f"no item has just the properties {shown(sorted(name))}")
            if not all(1 <= k <= n and price >= 0 for k, price in prices.items()):
                raise InputError("a type has a negative price, or one on no prefix of the ranking")
            mu[list(prices), column[name]] = np.array(list(prices.values()), dtype=object)

        sizes = [0, *(this - after for this, after in pairwise([*self.prices.positions, 0]))]
        payments = [k * price for k, price in enumerate(sizes)]
        net: dict[str, Any] = {}
        for bound, price in self.prices.priced_bounds(instance):
            signed = price if bound.side == "upper" else -price
            payments[bound.k] += signed * bound.bound
            if bound.property not in net:
                net[bound.property] = np.zeros(n + 1, dtype=object)
            net[bound.property][bound.k] += signed
        charges = np.array(sizes, dtype=object)[:, None] - mu[:-1] + mu[1:]
        for t, name in enumerate(names):
            charges[:, t] += sum(net[group] for group in name & net.keys())
        return (
            [times * paid for paid in payments],
            (times * charges).tolist(),
            (times * mu).tolist(),
        )


def read_names(document: object) -> list[str]:
    """A JSON list of the names of properties."""
    names = listed(document)
    if not all(isinstance(name, str) for name in names):
        raise InputError(f"must be a list of names, not {shown(document)}")
    return names
