"""What the tree asks of a linear program. Every value here is an integer in the units of prices."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from fairgraph.certificates.branching_format import Leaf
from fairgraph.highs.warm import TOLERANCE, Basis, Doubles
from fairgraph.limits import Deadline
from fairgraph.model import Bound, Instance
from fairgraph.solvers.branching.bound_tables import UNIT, BoundTables

Path: TypeAlias = tuple[Bound, ...]


@dataclass(frozen=True)
class Estimate:
    """What HiGHS makes of a node's LP, in doubles. It steers the search, and proves nothing.

    Attributes
    ----------
    value
        The LP's optimum. None if the LP is infeasible, or doubles cannot tell.
    counts
        The optimum's count in each prefix of each column of the bounds. None if it is infeasible.
    """

    value: int | None
    counts: Doubles | None
    basis: Basis

    def distances(self) -> Doubles:
        """How far each count is from a whole number, or 0 if it is one."""
        if self.counts is None:
            return np.zeros((0, 0))
        distances: NDArray[np.float64] = np.abs(self.counts - self.counts.round())
        return np.where(distances > TOLERANCE, distances, 0.0)


@dataclass(frozen=True)
class LeafProof:
    """A leaf, and the `bound` that it proves in integers; None if it proves the node empty."""

    leaf: Leaf
    bound: int | None


class NodeProgram(ABC):
    """The LP of an instance, to be solved under the bounds of any path.

    Attributes
    ----------
    instance, bounds
        The problem, and the counts that may be split.
    scale
        The weights' common denominator. A value of 1 is `scale` × `UNIT` here.
    leaf_size
        About how many prices a leaf holds at most.
    """

    instance: Instance
    bounds: BoundTables
    scale: int
    leaf_size: int

    @property
    @abstractmethod
    def best_value(self) -> int | None:
        """The value of the best ranking that any solve has come upon."""

    @abstractmethod
    def estimate(self, path: Path, start: Basis | None, deadline: Deadline) -> Estimate:
        """Solve in doubles. An optimum with whole counts is a ranking, and is kept if the best."""

    @abstractmethod
    def prove(
        self, path: Path, start: Basis, deadline: Deadline, *, thorough: bool
    ) -> tuple[LeafProof, Estimate]:
        """Solve again, for a leaf. If `thorough`, until that `closes` or its prices are exact."""

    @abstractmethod
    def is_worth_proving(self, value: int) -> bool:
        """Whether `prove` may well close a node with this estimate."""

    def closes(self, bound: int | None) -> bool:
        """Whether a proved bound leaves no room for a better ranking."""
        if bound is None:
            return True
        return self.best_value is not None and bound < self.best_value + UNIT
