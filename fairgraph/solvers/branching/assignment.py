"""The method `branching`: any weights, any groups, both bounds, and a certificate for every answer.

Each node of the tree solves the paper's linear program (3), with a variable for each item and
position. The problem is NP-hard even for one property, so the worst case is exponential. At a limit
it returns the best ranking so far, with a bound that the certificate proves.
"""

import math
from dataclasses import replace

import numpy as np

from fairgraph.certificates import Prices, price_bound
from fairgraph.certificates.branching import narrowed
from fairgraph.certificates.branching_format import Branching, Leaf
from fairgraph.highs.doubles import Integers
from fairgraph.highs.warm import MAX_COLUMNS, Basis, WarmProgram, typical_size
from fairgraph.limits import NO_DEADLINE, Deadline, LimitReached
from fairgraph.model import Instance, Solution
from fairgraph.solvers.branching.answers import answer
from fairgraph.solvers.branching.bound_tables import UNIT, BoundTables, positive_prices
from fairgraph.solvers.branching.relaxation import Estimate, LeafProof, NodeProgram, Path
from fairgraph.solvers.branching.tree import search_tree
from fairgraph.solvers.common.answers import infeasible
from fairgraph.solvers.common.assumptions import without_idle_properties

METHOD = "branching"
# For the entries of the program: a few for each item and position, and one for each property.
_MAX_ENTRIES = 20_000_000


def solve_branching(instance: Instance, deadline: Deadline = NO_DEADLINE) -> Solution:
    """Solve any instance that has items enough for its positions."""
    instance = without_idle_properties(instance)
    m, n, p = instance.items, instance.positions, len(instance.properties)
    if (m + p) * n > MAX_COLUMNS or m * max(n * (instance.delta + 2), p) > _MAX_ENTRIES:
        raise LimitReached(f"{m:,} items at {n:,} positions are too many for {METHOD}")
    bounds = BoundTables.of(instance)
    if crossing := bounds.crossing():
        return replace(infeasible(METHOD), certificate=crossing.to_dict())
    program = AssignmentProgram(instance, bounds, deadline)
    outcome = search_tree(program, deadline)
    certificate = None if outcome.nodes is None else Branching(outcome.nodes).to_dict()
    return answer(
        instance,
        METHOD,
        program.ranking,
        certificate,
        outcome.stopped,
        outcome.bound,
        program.scale,
    )


class AssignmentProgram(WarmProgram, NodeProgram):
    """The paper's LP. Its columns are x[i][j], and then each property's count in each prefix.

    The rows say, in this order, that

    1. each item is used at most once;
    2. each position is filled;
    3. each count is that of the prefix before, plus what its last position holds;
    4. each count is within its bounds. A split changes only the sides of these rows.
    """

    def __init__(self, instance: Instance, bounds: BoundTables, deadline: Deadline) -> None:
        m, n, p = instance.items, instance.positions, len(bounds.names)
        self.instance, self.bounds, self.leaf_size = instance, bounds, n * (1 + p)
        self.ranking: list[int] | None = None
        self._best_value: int | None = None
        rows = instance.weights.scaled(np.arange(m))
        self.scale = rows.scale
        self._weights = rows.cell(np.arange(m)[:, None], np.arange(n)) * UNIT
        deadline.check()

        self._position_rows = m + np.arange(n)
        self._step_rows = m + n + np.arange(n * p).reshape(n, p)
        self._bound_rows = self._step_rows + n * p
        low, high = bounds.sides()
        # HiGHS sees how far each weight falls short of the best at its position.
        tops = self._weights.max(axis=0)
        self._ceiling, shortfalls = tops.sum(), (tops - self._weights).ravel()
        base = np.zeros(m + n + 2 * n * p, dtype=object)
        base[self._position_rows] = -tops
        super().__init__(
            np.concatenate([np.full(m, -np.inf), np.ones(n), np.zeros(n * p), low.ravel()]),
            np.concatenate([np.ones(m + n), np.zeros(n * p), high.ravel()]),
            base,
            typical_size(shortfalls[:: 1 + len(shortfalls) // 199], quantile=0.5),
        )
        self._add_every_column()

    def _add_every_column(self) -> None:
        instance, (n, p) = self.instance, self._step_rows.shape
        m, width = instance.items, max(3, 2 + instance.delta)
        for_cells = np.full((m, n, width), -1)
        for_cells[:, :, 0] = np.arange(m)[:, None]
        for_cells[:, :, 1] = self._position_rows
        for kind in instance.types:
            held = list(kind.properties)
            for_cells[kind.items, :, 2 : 2 + len(held)] = self._step_rows[:, held]
        for_counts = np.full((n, p, width), -1)
        for_counts[:, :, 0] = self._step_rows
        for_counts[:-1, :, 1] = self._step_rows[1:]
        for_counts[:, :, 2] = self._bound_rows
        rows = np.concatenate([for_cells.reshape(-1, width), for_counts.reshape(-1, width)])
        entries = np.ones(rows.shape, dtype=np.int8)
        entries[m * n :, 0] = -1
        # The rows imply the upper limits. A limit that could bind would take a price of its own.
        room = np.concatenate([np.full(m * n, 2), np.full(n * p, n + 1)])
        self._add_columns(room, rows, entries)

    def _reduced_costs(self, prices: Integers, first: int = 0) -> Integers:
        steps = prices[self._step_rows]
        by_type = np.tile(prices[self._position_rows], (self.instance.q, 1))
        for column, has in enumerate(self.bounds.has.T):
            by_type[has == 1] += steps[:, column]
        on_items = prices[: self.instance.items, None]
        cells = -(self._weights + on_items + by_type[self.instance.type_of])
        counts = steps - prices[self._bound_rows]
        counts[:-1] -= steps[1:]
        return np.concatenate([cells.ravel(), counts.ravel()])[first:]

    @property
    def best_value(self) -> int | None:
        return self._best_value

    def estimate(self, path: Path, start: Basis | None, deadline: Deadline) -> Estimate:
        low, high = self.bounds.narrowed(path).sides()
        self._set_sides(self._bound_rows.ravel(), low.ravel(), high.ravel())
        if start is not None:
            self.start_from(start)
        if not self.solve(deadline):
            return Estimate(None, None, self.basis())
        cost = self.rough_cost()
        return self._read(None if cost is None else self._ceiling - cost)

    def _read(self, value: int | None) -> Estimate:
        """The estimate for the optimum that was found last. A ranking is kept if it is the best."""
        cells = self._weights.size
        counts = self.values[cells:].reshape(self._bound_rows.shape)
        estimate = Estimate(value, counts.copy(), self.basis())
        if not estimate.distances().any():
            self._offer(self.values[:cells].reshape(self._weights.shape).argmax(axis=0).tolist())
        return estimate

    def _offer(self, ranking: list[int]) -> None:
        if len(set(ranking)) < len(ranking) or not self.bounds.allow(
            self.instance.type_of[ranking]
        ):
            return
        value = self._weights[ranking, np.arange(len(ranking))].sum()
        if self._best_value is None or value > self._best_value:
            self.ranking, self._best_value = ranking, value

    def is_worth_proving(self, value: int) -> bool:
        return self.closes(value - self.noise)

    def prove(
        self, path: Path, start: Basis, deadline: Deadline, *, thorough: bool
    ) -> tuple[LeafProof, Estimate]:
        instance, estimate = narrowed(self.instance, path), self.estimate(path, start, deadline)
        if estimate.counts is None:
            farkas = self._certificate(self.farkas_prices(), 1)
            if price_bound(instance, farkas, weightless=True) >= 0:
                raise LimitReached("HiGHS took a feasible linear program for infeasible")
            return LeafProof(Leaf(farkas.to_dict(), is_empty=True), None), estimate
        with self.refining():
            while True:
                prices = self._certificate(self.prices(), self.scale * UNIT)
                bound = math.floor(price_bound(instance, prices) * self.scale * UNIT)
                if not thorough or self.closes(bound) or not self.refine(deadline):
                    return LeafProof(Leaf(prices.to_dict()), bound), estimate
                estimate = self._read(None)

    def _certificate(self, prices: Integers, scale: int) -> Prices:
        """The prices of the positions and bounds, in lowest terms. The others follow from them."""
        positions, net = -prices[self._position_rows], -prices[self._bound_rows]
        common, names = math.gcd(scale, *positions, *net.flat), self.bounds.names
        net //= common
        lower, upper = positive_prices(-net, names), positive_prices(net, names)
        return Prices(scale // common, (positions // common).tolist(), lower, upper)
