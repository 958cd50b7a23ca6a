"""Which count to split: the one whose two children both lose the most value.

That is found by solving the children of a few candidates, which is called strong branching. A count
that has been tried before is judged by what it lost then, its *pseudo-cost*, and only the most
promising of those are tried again.

References
----------
Achterberg, Koch and Martin, "Branching rules revisited", Operations Research Letters 33(1), 2005.
"""

import math
from typing import NamedTuple, TypeAlias

import numpy as np

from fairgraph.certificates.branching_format import Split
from fairgraph.highs.warm import Doubles
from fairgraph.limits import Deadline
from fairgraph.model import Bound
from fairgraph.solvers.branching.bound_tables import UNIT
from fairgraph.solvers.branching.relaxation import Estimate, NodeProgram, Path

# A count, as its row and column in the tables of bounds.
Cell: TypeAlias = tuple[int, int]

_NEW_TRIALS = 6
_REPEATED_TRIALS = 2
# A child that loses nothing counts as losing this share of the gap, so that its sibling matters.
_LEAST_LOSS = 1e-3


class Children(NamedTuple):
    """A split, with the path and the estimate of each child."""

    split: Split
    paths: tuple[Path, Path]
    estimates: list[Estimate]


def child_paths(path: Path, split: Split) -> tuple[Path, Path]:
    """The paths of a split's two children, in the certificate's order."""
    at_most = Bound(split.property, "upper", split.k, split.at_most)
    at_least = Bound(split.property, "lower", split.k, split.at_most + 1)
    return (*path, at_most), (*path, at_least)


class Splitter:
    """Chooses the splits of one tree, and learns from each."""

    def __init__(self, program: NodeProgram) -> None:
        self._program = program
        # For each count that has been tried, the logarithm of the product of its children's losses.
        self._scores: dict[Cell, float] = {}

    def split_at(self, cell: Cell, counts: Doubles) -> Split:
        """The split that leaves a fractional count out of both children."""
        k, column = cell
        return Split(self._program.bounds.names[column], k + 1, math.floor(counts[cell]))

    def best(self, path: Path, parent: Estimate, value: int, deadline: Deadline) -> Children:
        """The best split of a node that is worth about `value`, and has a fractional count."""
        assert parent.counts is not None
        trials = []
        for cell in self._candidates(parent.distances()):
            split = self.split_at(cell, parent.counts)
            paths = child_paths(path, split)
            estimates = [self._program.estimate(child, parent.basis, deadline) for child in paths]
            gap = self._gap(value)
            losses = [gap if e.value is None else min(gap, value - e.value) for e in estimates]
            shares = [max(loss, 0) / gap + _LEAST_LOSS for loss in losses]
            self._scores[cell] = math.log(shares[0] * shares[1]) + 2 * math.log(gap)
            trials.append((self._scores[cell], Children(split, paths, estimates)))
            if min(shares) >= 1:  # both children are done with
                return trials[-1][1]
        return max(trials, key=lambda trial: trial[0])[1]

    def _gap(self, value: int) -> int:
        """The most that a child needs to lose. With no ranking to beat, that is only a guess."""
        best = self._program.best_value
        return max(UNIT, abs(value) // 8 if best is None else value - best)

    def _candidates(self, distances: Doubles) -> list[Cell]:
        tried = [cell for cell in self._scores if distances[cell]]
        tried.sort(key=lambda cell: -self._scores[cell])
        new = [cell for cell in middles_of_runs(distances) if cell not in self._scores]
        return tried[:_REPEATED_TRIALS] + new[:_NEW_TRIALS]


def middles_of_runs(distances: Doubles) -> list[Cell]:
    """The middle of each run of prefixes in which a count is fractional, the heaviest run first.

    Counts change slowly from one prefix to the next, so a split there bends the whole run.
    """
    runs = []
    for column in np.flatnonzero(distances.any(axis=0)).tolist():
        prefixes = np.flatnonzero(distances[:, column])
        for run in np.split(prefixes, np.flatnonzero(np.diff(prefixes) > 1) + 1):
            runs.append((-distances[run, column].sum(), int(run[len(run) // 2]), column))
    return [(k, column) for _, k, column in sorted(runs)]
