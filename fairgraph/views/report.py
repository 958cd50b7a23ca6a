"""The report: one self-contained page on what the rules changed, cost and proved."""

from dataclasses import dataclass
from functools import partial
from types import ModuleType
from typing import Any

import jinja2
import numpy as np

from fairgraph import __version__
from fairgraph.errors import InputError
from fairgraph.files import FilePath, write_file
from fairgraph.model.scores import Indices
from fairgraph.tables import Assessment, RankedList, RankResult
from fairgraph.tables.assessing import text as assessment_text
from fairgraph.tables.cells import percent
from fairgraph.tables.columns.numerals import is_number
from fairgraph.tables.io.writing import Arrangement
from fairgraph.tables.ranking import grids, text
from fairgraph.tables.ranking.grids import Grid
from fairgraph.views.plots import plot_band
from fairgraph.views.report_assessment import AssessedSection
from fairgraph.views.report_figures import (
    MAX_RANKED_ROWS,
    Image,
    band_images,
    band_names,
    moves_image,
    shares_image,
)
from fairgraph.wording import plural

__all__ = ["write_report"]

# The page says so wherever one of these cuts something short.
MAX_MOVERS = 10
MAX_QUERY_SECTIONS = 100
MAX_PLOTTED_QUERIES = 24


@dataclass(frozen=True)
class _Section:
    """All that the page says of one list."""

    result: RankResult
    ranked: RankedList
    has_plots: bool

    @property
    def headline(self) -> str:
        ranked, top = self.ranked, f"top {self.ranked.problem.positions:,}"
        if ranked.solution.status == "optimal":
            if not ranked.problem.rules:
                return f"The {top} by score alone"
            if ranked.is_unchanged:
                return f"The {top} by score already keeps the rules"
            return f"The best {top} that keeps the rules"
        if ranked.is_relaxed:
            least = "them least" if text.is_least_violation(ranked.solution) else "some"
            return f"No {top} can keep the rules: this one breaks {least}"
        if ranked.solution.violations:
            return f"A {top} that breaks some rules"
        return {
            "infeasible": f"No {top} can keep the rules",
            "approximate": f"A {top} that may not be the best",
            "unknown": f"No {top} was found within the limits",
        }[ranked.solution.status]

    @property
    def key_figures(self) -> list[tuple[str, str]]:
        ranked, figures = self.ranked, []
        if ranked.after is None:
            return []
        if (kept := ranked.value_kept) is not None:
            figures += [
                (percent(kept), "of the value kept"),
                (percent(1 - kept), "price of fairness"),
            ]
        moved = np.count_nonzero(ranked.after != ranked.before)
        figures.append((f"{moved:,} of {len(ranked.after):,}", "ranks changed hands"))
        if len(ranked.after) < ranked.problem.size:
            figures.append((f"{len(self._left):,}", f"new to the top {len(ranked.after):,}"))
        return figures

    @property
    def band_names(self) -> list[str]:
        solution = self.ranked.solution
        return band_names(self.ranked.problem, solution.conflict or solution.violations or [])

    def bands(self) -> list[Image]:
        return band_images(partial(plot_band, self.ranked), self.band_names)

    @property
    def _left(self) -> Indices:
        """The items that the rules took out of the top, best first."""
        before, after = self.ranked.before, self.ranked.after
        return before if after is None else before[~np.isin(before, after)]

    def movers(self) -> list[tuple[str, int, Grid]]:
        """Those who rose, fell and left: a title, their number, and the first few of them."""
        after = self.ranked.after
        if after is None:
            return []
        gained = self.ranked.problem.plain_ranks[after] - np.arange(1, len(after) + 1)
        kinds = []
        for title, distance in ("Rose", gained), ("Fell", -gained):
            places = np.argsort(-distance, kind="stable")[: np.count_nonzero(distance > 0)]
            first = places[:MAX_MOVERS]
            kinds.append((title, len(places), self._rows(after[first], first + 1)))
        left = self._left
        kinds.append(
            (f"Left the top {len(after):,}", len(left), self._rows(left[:MAX_MOVERS], None))
        )
        return [kind for kind in kinds if kind[1]]

    def ranking(self) -> Grid | None:
        if self.ranked.after is None:
            return None
        items = self.ranked.after[:MAX_RANKED_ROWS]
        return self._rows(items, np.arange(1, len(items) + 1))

    def _rows(self, items: Indices, ranks: Indices | None) -> Grid:
        problem, source = self.ranked.problem, self.result.source
        old = problem.plain_ranks[items].tolist()
        if ranks is None:
            header, fronts = ["old rank"], [[f"{rank:,}"] for rank in old]
        else:
            header = ["new rank", "old rank", "move"]
            fronts = [
                [f"{new:,}", f"{was:,}", f"{was - new:+,}" if was != new else ""]
                for new, was in zip(ranks.tolist(), old, strict=True)
            ]
        names, *cells = Arrangement(source, problem.rows[items], {}).shown()
        rows = [front + row for front, row in zip(fronts, cells, strict=True)]
        return Grid(header + names, rows)


def write_report(result: RankResult | Assessment, path: FilePath) -> None:
    """Write what `rank` or `assess` found as one HTML page, with no network and no script.

    Parameters
    ----------
    result
        What `rank` or `assess` returned.
    path
        The file to write.

    Raises
    ------
    InputError
        If the file cannot be written.

    Examples
    --------
    >>> from tempfile import TemporaryDirectory
    >>> from fairgraph import rank
    >>> people = {"score": [4, 9, 7, 1], "sex": list("fmmf")}
    >>> result = rank(people, "score", top=2, at_least="sex=f:50%")
    >>> with TemporaryDirectory() as folder:
    ...     write_report(result, f"{folder}/report.html")
    """
    sections: list[Any]
    words: ModuleType
    if isinstance(result, Assessment):
        template, words = "report_assessment.html.jinja", assessment_text
        judged = sorted(result.lists, key=lambda assessed: assessed.valid)
        sections = [partial(AssessedSection, result, assessed) for assessed in judged]
    elif isinstance(result, RankResult):
        template, words = "report.html.jinja", text
        # Queries in trouble come first, and those that nothing changed last.
        lists = sorted(result.lists, key=lambda r: (r.solution.status == "optimal", r.is_unchanged))
        sections = [partial(_Section, result, ranked) for ranked in lists]
    else:
        raise InputError(
            f"a report takes what rank returns, or assess, not {type(result).__name__}"
        )
    sections = [
        section(has_plots=index < MAX_PLOTTED_QUERIES)
        for index, section in enumerate(sections[:MAX_QUERY_SECTIONS])
    ]
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("fairgraph.views", ""),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"plural": plural, "numeric_columns": _numeric_columns}
    page = environment.get_template(template).render(
        result=result,
        sections=sections,
        text=words,
        grids=grids,
        moves_image=moves_image,
        shares_image=shares_image,
        plotted_queries=MAX_PLOTTED_QUERIES,
        version=__version__,
    )
    write_file(path, page)


def _numeric_columns(grid: Grid) -> list[bool]:
    return [
        all(cell in ("", "-") or is_number(cell) for cell in cells)
        for _, *cells in zip(grid.header, *grid.rows, strict=True)
    ]
