"""What the report says of one list that `assess` judged."""

from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes

from fairgraph.tables import AssessedList, Assessment
from fairgraph.tables.cells import percent
from fairgraph.tables.io.writing import Arrangement
from fairgraph.tables.ranking.grids import Grid
from fairgraph.tables.ranking.text import total_violation
from fairgraph.views.plots import draw_band
from fairgraph.views.report_figures import MAX_RANKED_ROWS, Image, band_images, band_names


@dataclass(frozen=True)
class AssessedSection:
    """The figures, plots and rows of one list."""

    result: Assessment
    assessed: AssessedList
    has_plots: bool

    @property
    def key_figures(self) -> list[tuple[str, str]]:
        figures, violations = [], self.assessed.violations
        if self.assessed.problem.rules:
            cut_offs = len({broken.k for broken in violations})
            figures += [
                (f"{cut_offs:,} of {len(self.assessed.listed):,}", "cut-offs break a rule"),
                (f"{total_violation(violations):,}", "places missed in all"),
            ]
        if (kept := self.assessed.value_kept) is not None:
            figures.append((percent(kept), "of the best value within the rules"))
        return figures

    @property
    def band_names(self) -> list[str]:
        return band_names(self.assessed.problem, self.assessed.violations)

    def bands(self) -> list[Image]:
        return band_images(self._plot, self.band_names)

    def _plot(self, name: str, ax: Axes) -> None:
        problem, best = self.assessed.problem, self.assessed.best
        rival = np.array(best.ranking) if best and best.status == "optimal" else None
        lines = {"the best": rival, "the list": self.assessed.listed}
        marks = {"broken": self.assessed.violations}
        draw_band(problem.ruled_groups[name], problem.positions, lines, marks, ax=ax)

    def listing(self) -> Grid:
        """The first rows, each with what is wrong at its cut-off."""
        rows = self.assessed.rows[:MAX_RANKED_ROWS]
        faults: list[list[str]] = [[] for _ in rows]
        for broken in self.assessed.violations:
            if broken.k <= len(rows):
                side = "short" if broken.side == "lower" else "over"
                faults[broken.k - 1].append(f"{broken.property} {total_violation([broken])} {side}")
        names, *cells = Arrangement(self.result.source, rows, {}).shown()
        lines = enumerate(zip(cells, faults, strict=True), 1)
        return Grid(
            ["top", *names, "broken here"],
            [[f"{k:,}", *row, "; ".join(fault)] for k, (row, fault) in lines],
        )
