"""Linear and integer programs for HiGHS, built a block of variables or rows at a time."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fairgraph.highs.doubles import MatrixForm
from fairgraph.highs.refinement import Relaxation, relax
from fairgraph.highs.search import SearchResult, maximise
from fairgraph.limits import Deadline, LimitReached
from fairgraph.model.scores import Indices

MAX_VARIABLES = 5_000_000


class Program:
    """A maximisation in which every number is whole. The gains may be of any size.

    Attributes
    ----------
    small_gap
        Set it if the relaxation is nearly exact. The search then starts near the relaxation's
        optimum, which is several times quicker.

    Examples
    --------
    >>> from fairgraph.limits import NO_DEADLINE
    >>> program = Program()
    >>> x = program.variables(0, 1, gain=[10**18, 10**18 + 1])
    >>> program.add(program.rows(0, 3), x, 2)
    >>> program.maximise(NO_DEADLINE).values.tolist(), program.relax(NO_DEADLINE).values.tolist()
    ([0, 1], [0.5, 1.0])
    """

    def __init__(self) -> None:
        self.small_gap = False
        self._variables = self._rows = 0
        self._columns: list[tuple[NDArray[Any], ...]] = []
        self._sides: list[tuple[NDArray[Any], ...]] = []
        self._entries: list[tuple[NDArray[Any], ...]] = []

    def reserve(self, variables: int) -> None:
        """Refuse a block that would make the program too large, before its gains are computed."""
        if self._variables + variables > MAX_VARIABLES:
            raise LimitReached(f"the program for HiGHS passes {MAX_VARIABLES:,} variables")

    def variables(self, lower: ArrayLike, upper: ArrayLike, *, gain: Any = 0) -> Indices:
        """Add variables, with finite limits, in the shape that the arguments broadcast to."""
        block = np.broadcast_arrays(lower, upper, np.asarray(gain, dtype=object))
        self.reserve(block[0].size)
        self._columns.append(tuple(part.ravel() for part in block))
        self._variables += block[0].size
        return np.arange(self._variables - block[0].size, self._variables).reshape(block[0].shape)

    def rows(self, lower: ArrayLike, upper: ArrayLike) -> Indices:
        """Add empty rows, each to lie between its two sides."""
        block = np.broadcast_arrays(lower, upper)
        self._sides.append(tuple(part.ravel() for part in block))
        self._rows += block[0].size
        return np.arange(self._rows - block[0].size, self._rows).reshape(block[0].shape)

    def add(self, rows: ArrayLike, variables: ArrayLike, coefficient: int = 1) -> None:
        """Add variables to rows, pairing them by broadcasting."""
        block = np.broadcast_arrays(rows, variables, coefficient)
        self._entries.append(tuple(part.ravel() for part in block))

    def relax(self, deadline: Deadline) -> Relaxation | None:
        """An optimal vertex in real numbers, or None if there is none; see `refinement`."""
        return relax(self._model(), deadline)

    def maximise(self, deadline: Deadline) -> SearchResult:
        """The optimum in whole numbers; see `search`."""
        return maximise(self._model(), deadline, small_gap=self.small_gap)

    def _model(self) -> MatrixForm:
        lower, upper, gain = map(np.concatenate, zip(*self._columns, strict=True))
        low, high = map(np.concatenate, zip(*self._sides, strict=True))
        entries = np.hstack(self._entries).astype(np.intp)
        # An open side becomes one that the row cannot pass, so that every dual gives a bound.
        sizes = np.abs(entries[2]) * np.maximum(-1 * lower, upper)[entries[1]]
        reach = np.bincount(entries[0], sizes, len(low))
        low, high = np.where(low == -np.inf, -reach, low), np.where(high == np.inf, reach, high)
        lower, upper = np.block([[lower, low], [upper, high]]).astype(np.intp)
        return MatrixForm(gain, entries, lower, upper)
