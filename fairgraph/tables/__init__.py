"""Tables in and out: files, data frames, the rules of `rank`, and measures of fairness."""

from fairgraph.tables import measures
from fairgraph.tables.assessing.assessed_list import AssessedList
from fairgraph.tables.assessing.pipeline import assess
from fairgraph.tables.assessing.result import Assessment
from fairgraph.tables.posing.binomial import binomial_bounds, rejection_chance
from fairgraph.tables.posing.data_rows import read_table
from fairgraph.tables.ranking.pipeline import rank
from fairgraph.tables.ranking.ranked_list import GroupCount, RankedList
from fairgraph.tables.ranking.result import RankResult
from fairgraph.tables.table import Table

__all__ = [
    "AssessedList",
    "Assessment",
    "GroupCount",
    "RankResult",
    "RankedList",
    "Table",
    "assess",
    "binomial_bounds",
    "measures",
    "rank",
    "read_table",
    "rejection_chance",
]
