"""An instance in the paper's letters (Sections 2 and 7).

The paper numbers the items best first, and so does i here, from 0. Positions j and prefixes k count
from 1, as they do there. Its ℓ, a property or a type, is spelt ``ell``.
"""

from collections.abc import Iterable, Mapping
from functools import cached_property

import numpy as np

from fairgraph.model import Instance
from fairgraph.model.properties import Side
from fairgraph.model.weights import ScaledRows
from fairgraph.solvers.common.candidates import Candidates
from fairgraph.solvers.common.tightening import tight_table


class Notation:
    """The data of the constrained ranking maximization problem, (2) in the paper.

    Under Monge weights only the best n items of each type are kept, since an optimum needs no
    others (proof of Theorem 7.1). Under other weights all are, in the instance's order.

    Attributes
    ----------
    m, n, p, q
        The number of items, positions, properties and types.
    W
        ``W[i][j]`` is the weight of item i at position j, with ``W[i][n + 1] = 0``. All weights are
        multiplied by `scale`, which makes them integers.
    T
        ``T[i]`` has the properties of item i.
    Q
        ``Q[ell]`` has the items of type ℓ in increasing order.
    L, U
        ``L[k][ell]`` and ``U[k][ell]`` bound property ℓ in the top k, for k from 0. Neither
        decreases in k, which the paper takes for granted (errata: "Assumptions to add").
    item
        ``item[i]`` is the instance's own number for item i.
    """

    def __init__(self, instance: Instance) -> None:
        if instance.is_monge:
            candidates = Candidates.of(instance)
            items, queues = candidates.items, candidates.queues
        else:
            items, queues = np.arange(instance.items), [kind.items for kind in instance.types]
        self.m, self.n = len(items), instance.positions
        self.p, self.q = len(instance.properties), instance.q
        self.rows, self._instance = instance.weights.scaled(items), instance
        self.W: Mapping[int, list[int]] = _Matrix(self.rows, self.n)
        self.T = [instance.types[kind].properties for kind in instance.type_of[items].tolist()]
        self.Q: list[list[int]] = [queue.tolist() for queue in queues]
        self.item: list[int] = items.tolist()
        self.scale = self.rows.scale

    def ranking(self, cells: Iterable[tuple[int, int]]) -> list[int] | None:
        """The instance's own items for the pairs (j, π(j)), or None if a position is left empty."""
        pi = dict(cells)
        if len(pi) < self.n:
            return None
        return [self.item[pi[j]] for j in range(1, self.n + 1)]

    @cached_property
    def L(self) -> list[list[int]]:
        return self._bounds("lower")

    @cached_property
    def U(self) -> list[list[int]]:
        return self._bounds("upper")

    def _bounds(self, side: Side) -> list[list[int]]:
        return [[0] * self.p, *tight_table(self._instance.properties, self.n, side).tolist()]


class _Matrix(dict[int, list[int]]):
    """Each row is worked out when it is first read, as few algorithms read them all."""

    def __init__(self, rows: ScaledRows, n: int) -> None:
        self._rows, self._n = rows, n

    def __missing__(self, i: int) -> list[int]:
        self[i] = [0, *self._rows.cell(i, np.arange(self._n)), 0]
        return self[i]
