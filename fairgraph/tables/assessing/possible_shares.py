"""Proportions in a list that `rank` wrote, when the table that it came from is not given."""

from dataclasses import replace
from fractions import Fraction

import numpy as np

from fairgraph.model import Instance
from fairgraph.model.scores import Indices
from fairgraph.tables.assessing.published_order import Lists
from fairgraph.tables.cells import percent
from fairgraph.tables.flag_names import option
from fairgraph.tables.posing.list_problem import ListProblem
from fairgraph.tables.table import Columns

# A range of shares is open. This far inside, it gives the bounds that it gives at its very end.
_HAIR = Fraction(1, 10**30)


def is_from_rank(table: Columns) -> bool:
    """Whether `rank` wrote a table, which may then be only the top of a larger one."""
    return bool(table.matches("old_rank"))


def with_possible_shares(lists: Lists, notes: list[str]) -> Lists:
    """Judge proportions in what `rank` wrote, whose own shares need not be those of its pool.

    Where its own shares will not do, a list is held to the shares that it could have come from.
    """
    changed, ranges = [], []
    for problem, listed in lists:
        shares = _possible_shares(problem, listed) if len(listed) == problem.size else {}
        changed.append((replace(problem, shares=shares), listed))
        ranges += [
            f"{name} from {percent(low)} to {percent(high)}" for name, (low, high) in shares.items()
        ]
    if ranges:
        notes.append(
            "The list is not in proportion to its own rows, but rank wrote it, perhaps as the top "
            f"of a larger table. It is in proportion to one with {', '.join(ranges[:6])}"
            f"{', and so on' if len(ranges) > 6 else ''}. To hold it to the true shares, give that "
            f"table as {option('pool')}."
        )
    return changed


def _possible_shares(problem: ListProblem, listed: Indices) -> dict[str, tuple[Fraction, Fraction]]:
    """Each proportional group's range of shares, if the list fits some and not its own."""
    rules = [rule for rule in problem.rules if rule.kind == "proportional"]
    by_rule, weights = problem.properties_by_rule, problem.instance.weights
    if not any(Instance(weights, by_rule[rule]).violations(listed.tolist()) for rule in rules):
        return {}
    shares, lengths = {}, np.arange(1, len(listed) + 1)
    for rule in rules:
        floors = Fraction(0)
        for group in by_rule[rule]:
            # floor((1 − slack)·s·k) ≤ count ≤ ceil((1 + slack)·s·k), solved for the share s.
            counts = np.isin(listed, group.items).cumsum()
            fewest, most = (counts - 1) / lengths, (counts + 1) / lengths
            low = Fraction(int(counts[fewest.argmax()]) - 1, int(fewest.argmax()) + 1)
            high = Fraction(int(counts[most.argmin()]) + 1, int(most.argmin()) + 1)
            low = max(low, Fraction(0)) / (1 + rule.share)
            high = min(high / (1 - rule.share), Fraction(1)) if rule.share < 1 else Fraction(1)
            if low >= high:
                return {}
            shares[group.name] = (low + _HAIR, high - _HAIR)
            floors += low
        overlaps = problem.groupings[rule.column].overlaps
        if floors >= 1 and not overlaps:
            return {}
    return shares
