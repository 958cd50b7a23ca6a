"""The LP on counts as the program of a tree, for the gaps that prices alone cannot close.

Where many scores tie, the LP has a wide plateau of optima, and any gap above the best ranking lets
every state on it through. But the gap comes from a few short runs of prefixes, and a few splits
there close it. They are on the count of a property or of a type.

Each column is nudged to cost a little more, so the LP departs from the best ranking only where that
truly gains. Its counts are then fractional just where the gap is, and a split takes few pivots.
"""

from dataclasses import replace

import numpy as np

from fairgraph.certificates.branching import closes, narrowed
from fairgraph.certificates.branching_format import Branching, Leaf, Split
from fairgraph.errors import InternalError
from fairgraph.highs.warm import Basis, Doubles
from fairgraph.limits import Deadline, LimitReached
from fairgraph.model.numbers import ratio
from fairgraph.solvers.branching.bound_tables import UNIT
from fairgraph.solvers.branching.relaxation import Estimate, LeafProof, NodeProgram, Path
from fairgraph.solvers.states.pruned.block import Block, Columns
from fairgraph.solvers.states.pruned.queues import Duals, Queues
from fairgraph.solvers.states.pruned.sweep import Beam, Incumbent, Sweeper, better_of

# As HiGHS sees costs: a thousand times its tolerance, and a ten-millionth of a typical cost.
_NUDGE = 1e-4
# After a sweep has failed to close a gap, another is tried only on a gap this many times smaller.
_SMALLER_GAP = 4


class CountRelaxation(Block, NodeProgram):
    """The LP on all prefixes.

    Parameters
    ----------
    guide
        Counts near the LP's optimum, to start from if there is no `best` ranking yet.
    beam, failed_gap
        A node may be closed by a sweep with this beam. One has failed at the root, on this gap.
    """

    def __init__(
        self, queues: Queues, best: Incumbent | None, guide: Duals, beam: Beam, failed_gap: int
    ) -> None:
        self.best, self._beam, self._failed_gap = best, beam, failed_gap
        self._sets = _sets_of_types(queues)
        self.bounds = queues.bounds.with_types(list(self._sets))
        self.instance = Branching([], self._sets).with_its_sets(queues.instance)
        self.scale = queues.rows.scale
        self.leaf_size = queues.n * (1 + len(self.bounds.names))
        self._randomness = np.random.default_rng(0).uniform(1, 2, (queues.n, queues.q))

        queues, start = queues.under(self.bounds), Duals.unconstrained(queues)
        start.guide[:] = guide.guide if best is None else queues.counts(best.type_at)
        prefixes = np.arange(queues.n)
        super().__init__(queues, start, prefixes, self.bounds.lower, self.bounds.upper)
        missing = prefixes + 1 - self._guess.sum(axis=1)
        self._value_at_no_cost = queues.worth(self._guess).sum() + start.size.dot(missing.tolist())

    def certificate(self, nodes: list[Split | Leaf]) -> Branching:
        """The tree, with the sets that its splits count."""
        counted = {node.property for node in nodes if isinstance(node, Split)}
        return Branching(nodes, {name: self._sets[name] for name in self._sets if name in counted})

    def _nudges_for(self, columns: Columns) -> Doubles:
        return np.asarray(_NUDGE * self._randomness[columns["at"], columns["kind"]])

    @property
    def best_value(self) -> int | None:
        return None if self.best is None else self.best.value

    def estimate(self, path: Path, start: Basis | None, deadline: Deadline) -> Estimate:
        self._narrow_to(path)
        if start is not None:
            self.start_from(start)
        if not self.solve(deadline):
            return Estimate(None, None, self.basis())
        cost = self.rough_cost()
        return self._read(None if cost is None else self._value_at_no_cost - cost)

    def _narrow_to(self, path: Path) -> None:
        """Give the rows the path's bounds. A count gets a row when it is first split."""
        for bound in path:
            k, column = bound.k - 1, self.bounds.names.index(bound.property)
            if self._group_rows[k, column] < 0:
                columns = self._columns
                is_counted = (columns["at"] == k) & (self.bounds.has[columns["kind"], column] == 1)
                row = self._add_row(np.flatnonzero(is_counted), columns["sign"][is_counted])
                self._group_rows[k, column] = row
        rows = self._group_rows[:, :-1]
        has_row = rows >= 0
        low, high = self.bounds.narrowed(path).sides()
        self._set_sides(rows[has_row], (low - self._held)[has_row], (high - self._held)[has_row])

    def _read(self, value: int | None) -> Estimate:
        """The estimate for the last optimum. Its counts, rounded, may be a better ranking."""
        counts = self.counts()
        self.best = better_of(self._queues, self.best, counts.round().astype(np.intp))
        return Estimate(value, counts @ self.bounds.has, self.basis())

    def is_worth_proving(self, value: int) -> bool:
        return self.closes(value - self.noise - self._failed_gap // _SMALLER_GAP)

    def prove(
        self, path: Path, start: Basis, deadline: Deadline, *, thorough: bool
    ) -> tuple[LeafProof, Estimate]:
        estimate = self.estimate(path, start, deadline)
        if estimate.counts is None:
            return self._checked(path, self._farkas_duals(), None, deadline), estimate
        duals = Duals.zero(self._queues)
        self._fill(duals, deadline, exactly=False)
        sweeper = Sweeper(*self._within(path, duals))
        if thorough and not self.closes(sweeper.bound) and self._is_a_near_thing(estimate):
            with self.refining():
                self._fill(duals, deadline, exactly=True)
                exact = self._read(None)
            # The nudged vertex is the better start for any children, and the better guide.
            if not estimate.distances().any():
                estimate = replace(exact, basis=estimate.basis)
            sweeper = Sweeper(*self._within(path, duals))
        bound = sweeper.bound
        if thorough and not self.closes(bound) and self._sweep_closes(sweeper, deadline):
            assert self.best is not None
            bound = self.best.value
        return self._checked(path, duals, bound, deadline), estimate

    def _is_a_near_thing(self, estimate: Estimate) -> bool:
        """Whether the last digits of the prices may decide a node. They take a while to find."""
        if estimate.value is None or not estimate.distances().any():
            return True
        return self.closes(estimate.value - self.noise - self._failed_gap // 1024)

    def _sweep_closes(self, sweeper: Sweeper, deadline: Deadline) -> bool:
        if self.best is None or not self.is_worth_proving(sweeper.bound):
            return False
        # The best ranking need not keep this node's bounds, so only its value is passed on.
        found, ceiling = sweeper.sweep(Incumbent([], self.best.value), self._beam, deadline)
        if found is not None and found.value > self.best.value:
            self.best = found
        if ceiling is not None:
            self._failed_gap = min(self._failed_gap, sweeper.bound - self.best.value)
        return ceiling is None

    def _within(self, path: Path, duals: Duals) -> tuple[Queues, Duals]:
        """The node's own problem and prices, without the types that its path does not count."""
        left_out = self._sets.keys() - {bound.property for bound in path}
        kept = [index for index, name in enumerate(self.bounds.names) if name not in left_out]
        bounds = self.bounds.narrowed(path).columns(kept)
        return self._queues.under(bounds), replace(duals, net=duals.net[:, kept])

    def _checked(
        self, path: Path, duals: Duals, bound: int | None, deadline: Deadline
    ) -> LeafProof:
        """A leaf that the checker accepts, for this bound or for an empty node."""
        queues, duals = self._within(path, duals)
        leaf = Leaf(duals.certificate(queues).to_dict(), is_empty=bound is None)
        value = None if bound is None else ratio(bound // UNIT, self.scale)
        if closes(narrowed(self.instance, path), leaf, value, deadline):
            return LeafProof(leaf, bound)
        if bound is None:
            raise LimitReached("HiGHS took a feasible linear program for infeasible")
        raise InternalError("the checker refused a leaf of pruned-dp")


def _sets_of_types(queues: Queues) -> dict[str, tuple[list[str], list[str]]]:
    """For each type a name that no property has, with the properties that it has and lacks."""
    names, sets = queues.bounds.names, {}
    for has in queues.bounds.has.tolist():
        held = [name for name, is_held in zip(names, has, strict=True) if is_held]
        lacked = [name for name, is_held in zip(names, has, strict=True) if not is_held]
        name = f"the type of {' & '.join(held) or 'no property'}"
        while name in names or name in sets:
            name += "'"
        sets[name] = held, lacked
    return sets
