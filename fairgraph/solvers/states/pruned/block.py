"""The LP on counts for one block of prefixes, with its dual variables in integers.

The variables are the departures from a guess of the counts. A *column* takes one run of tied items
into a prefix, or out of it. Each count starts with a few columns on either side, of which the last
is *open*: it runs on to the end of the queue at its first item's weight. That flatters the items
beyond, so the LP is a relaxation; it is exact once no open column is used past its own run.

The rows say, in this order, that

1. each prefix has its size;
2. each group's count in a prefix is within its bounds, where it has any;
3. no type's count falls from one prefix to the next.
"""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from fairgraph.highs.doubles import Integers
from fairgraph.highs.warm import ROUNDING, TOLERANCE, Doubles, WarmProgram, typical_size
from fairgraph.limits import Deadline
from fairgraph.model.scores import Indices
from fairgraph.solvers.branching.bound_tables import UNIT
from fairgraph.solvers.states.pruned.queues import Duals, Infeasible, Queues

_FIRST_COLUMNS = 2
# Where most runs are this long, the least error in the prices leaves a whole plateau of states.
_LONG_RUN = 8
# HiGHS's dual variables are good to about this many bits below a cost that it sees as 1.
_GOOD_BITS = 20
_NO_ROW = -1

Columns: TypeAlias = NDArray[Any]
_COLUMN = np.dtype(
    [
        ("at", np.intp),  # the prefix, counted within the block
        ("kind", np.intp),  # the type
        ("sign", np.intp),  # 1 takes items in, and −1 takes them out
        ("place", np.intp),  # of the first item that it moves
        ("run", np.intp),  # how many items from there on are tied
        ("room", np.intp),  # how many it may move: its run, or if it is open, all that are left
        ("open", bool),
    ]
)


class Block(WarmProgram):
    """The LP for some prefixes, around the guide of `duals`.

    The prefixes before the block enter only by the price on the rise into its first prefix, which
    it takes as given. It ignores those after it. `lower` and `upper` have a row per prefix.
    """

    def __init__(
        self, queues: Queues, duals: Duals, prefixes: Indices, lower: Indices, upper: Indices
    ) -> None:
        self._queues, self._prefixes = queues, prefixes
        self._most = queues.most(prefixes)
        self._guess = np.minimum(duals.guide[prefixes], self._most)
        self._held = self._guess @ queues.bounds.has
        self._entry_prices = duals.rise[prefixes[0]].copy()
        self._groups_of = _padded_lists(queues.bounds.has)

        # Tables of row numbers. The last column of `_group_rows` is for the padding above.
        length, q = self._guess.shape
        has_lower, has_upper = lower > 0, upper <= prefixes[:, None]
        is_bounded = has_lower | has_upper
        first_rise = length + int(is_bounded.sum())
        self._group_rows = np.full((length, is_bounded.shape[1] + 1), _NO_ROW)
        self._group_rows[:, :-1][is_bounded] = np.arange(length, first_rise)
        self._rise_rows = np.full((length + 1, q), _NO_ROW)  # by the prefix that is risen into
        self._rise_rows[1:-1] = first_rise + np.arange((length - 1) * q).reshape(-1, q)

        missing = prefixes + 1 - self._guess.sum(axis=1)
        least = np.where(has_lower, lower - self._held, -np.inf)[is_bounded]
        most = np.where(has_upper, upper - self._held, np.inf)[is_bounded]
        falls = (self._guess[:-1] - self._guess[1:]).ravel()
        low = np.concatenate([missing, least, falls])
        high = np.concatenate([missing, most, np.full(len(falls), np.inf)])
        base = np.zeros(len(low), dtype=object)
        base[:length] = -duals.size[prefixes]
        super().__init__(low, high, base, _typical_cost(queues, int(prefixes[length // 2])))

        self._columns: Columns = np.empty(0, _COLUMN)
        self._weights: Integers = np.empty(0, dtype=object)  # of each column's first item
        self._add(self._first_columns())

    def write(self, duals: Duals, deadline: Deadline, exactly: bool) -> None:
        """Solve, and put the prices and the rounded counts into `duals`.

        It goes on to the last digit if asked, or for ties or huge weights. Raises `Infeasible` if
        the LP is.
        """
        if not self.solve(deadline):
            raise Infeasible(self._farkas_duals())
        has_long_runs = 2 * (self._columns["run"] >= _LONG_RUN).sum() > len(self._columns)
        self._fill(duals, deadline, exactly=exactly or has_long_runs or self.is_clipped)

    def counts(self) -> Doubles:
        """Each type's count in each prefix, at the optimum that was found last."""
        columns, guess = self._columns, self._guess
        cells = np.ravel_multi_index((columns["at"], columns["kind"]), guess.shape)
        departures = np.bincount(cells, columns["sign"] * self.values, guess.size)
        return np.asarray(guess + departures.reshape(guess.shape), dtype=np.float64)

    # From the rows' prices to `Duals`. HiGHS minimises, so its prices have the opposite sign, but
    # for those of the rises, which are lower bounds.

    def _fill(self, duals: Duals, deadline: Deadline, *, exactly: bool) -> None:
        noise = max(self.shift - _GOOD_BITS, ROUNDING.bit_length())
        if exactly:
            while self.refine(deadline):
                pass
            noise = 2 * ROUNDING.bit_length()
        self._set_prices(duals, self.prices())
        duals.noise[self._prefixes] = noise
        duals.guide[self._prefixes] = np.floor(self.counts() + 0.5 + TOLERANCE)

    def _farkas_duals(self) -> Duals:
        farkas = Duals.zero(self._queues)
        self._set_prices(farkas, self.farkas_prices())
        return farkas

    def _set_prices(self, duals: Duals, prices: Integers) -> None:
        prefixes, padded = self._prefixes, _with_no_row(prices)
        duals.size[prefixes] = -prices[: len(prefixes)]
        duals.net[prefixes] = -padded[self._group_rows[:, :-1]]
        duals.rise[prefixes[1:]] = prices[self._rise_rows[1:-1]]
        duals.rise[prefixes[-1] + 1] = 0

    def _reduced_costs(self, prices: Integers, first: int = 0) -> Integers:
        padded = _with_no_row(prices)
        rises = padded[self._rise_rows]
        rises[0] = self._entry_prices
        on_groups = padded[self._group_rows[:, self._groups_of]].sum(axis=2)
        charges = rises[1:] - rises[:-1] - on_groups - prices[: len(self._prefixes), None]
        columns = self._columns[first:]
        costs: Integers = charges[columns["at"], columns["kind"]] - self._weights[first:]
        np.negative(costs, out=costs, where=columns["sign"] < 0)
        return costs

    # The columns

    def _first_columns(self) -> Columns:
        """A few columns on either side of each guessed count."""
        at, kind = np.indices(self._guess.shape).reshape(2, -1)
        count = self._guess.ravel()
        next_place = self._queues.first[kind] + count
        # A short block has had no coarser LP to guess for it, and columns cost it little.
        depth = 2 * _FIRST_COLUMNS if len(self._prefixes) < 32 else _FIRST_COLUMNS
        inwards = np.ones_like(at)
        taking = self._runs(at, kind, inwards, next_place, self._most.ravel() - count, depth)
        leaving = self._runs(at, kind, -inwards, next_place - 1, count, depth)
        return np.concatenate([taking, leaving])

    def _runs(
        self, at: Indices, kind: Indices, sign: Indices, place: Indices, room: Indices, depth: int
    ) -> Columns:
        """The next `depth` columns from each of some places, where `room` items lie ahead."""
        queues, parts = self._queues, []
        for level in range(1, depth + 1):
            has_room = room > 0
            at, kind, sign = at[has_room], kind[has_room], sign[has_room]
            place, room = place[has_room], room[has_room]
            tied_after = queues.run_end[place] - place
            tied_before = place + 1 - queues.run_start[place]
            run = np.minimum(np.where(sign > 0, tied_after, tied_before), room)
            is_last = level == depth
            part = np.empty(len(at), _COLUMN)
            part["at"], part["kind"], part["sign"], part["place"] = at, kind, sign, place
            part["run"], part["open"] = run, is_last
            part["room"] = room if is_last else run
            parts.append(part)
            if len(at) == 0:
                break
            place, room = place + sign * run, room - run
        return np.concatenate(parts)

    def _add(self, columns: Columns) -> None:
        at, kind = columns["at"], columns["kind"]
        weights = self._queues.marginal(columns["place"], self._prefixes[at])
        self._columns = np.concatenate([self._columns, columns])
        self._weights = np.concatenate([self._weights, weights])
        # An item adds to its prefix's size, its groups' counts and the rise into the prefix. It
        # takes from the rise into the next.
        group_rows = self._group_rows[at[:, None], self._groups_of[kind]]
        rows = np.column_stack(
            [at, group_rows, self._rise_rows[at, kind], self._rise_rows[at + 1, kind]]
        )
        entries = np.repeat(columns["sign"][:, None], rows.shape[1], axis=1)
        entries[:, -1] *= -1
        self._add_columns(columns["room"], rows, entries, self._nudges_for(columns))

    def _nudges_for(self, columns: Columns) -> Doubles | None:
        return None

    def _extend(self, rounds: int) -> bool:
        """Close the open columns that were used past their runs, and open others beyond them."""
        columns, marginal = self._columns, self._queues.rows.marginal
        overused = np.flatnonzero(columns["open"] & (self.values > columns["run"] + TOLERANCE))
        if len(overused) == 0:
            return False
        # Where the discount is flat, items that do not tie in merit may yet tie in marginal weight.
        ends = columns[overused]
        moved = np.floor(self.values[overused] - TOLERANCE).astype(np.intp)
        prefixes, last = self._prefixes[ends["at"]], ends["place"] + ends["sign"] * moved
        overused = overused[marginal(last, prefixes) != marginal(ends["place"], prefixes)]
        if len(overused) == 0:
            return False

        ends = columns[overused]
        sign, run = ends["sign"], ends["run"]
        columns["open"][overused], columns["room"][overused] = False, run
        self._set_room(overused, run)
        place, room = ends["place"] + sign * run, ends["room"] - run
        self._add(self._runs(ends["at"], ends["kind"], sign, place, room, _FIRST_COLUMNS << rounds))
        return True


def _typical_cost(queues: Queues, prefix: int) -> int:
    """How far the candidates' marginal weights lie from that of a prefix's last item by merit.

    Items near the guess would not do for this. Where scores nearly tie, their costs are tiny beside
    those that the bounds force, and HiGHS fails on costs that it sees as huge.
    """
    places = np.arange(0, len(queues.merit_order), 1 + len(queues.merit_order) // 200)
    spread = queues.marginal(places, prefix) - queues.marginal(queues.plain[prefix], prefix)
    if not spread.any():  # the discount is flat here, so go by the weights themselves
        spread = (queues.rows.cell(places, 0) - queues.rows.cell(queues.plain[0], 0)) * UNIT
    return typical_size(spread, quantile=0.75)


def _padded_lists(has: Indices) -> Indices:
    """For each type, the indices of its groups, and then −1 up to the longest such list."""
    lists = np.full((len(has), has.sum(axis=1).max(initial=0)), -1)
    for kind, row in enumerate(has):
        groups = np.flatnonzero(row)
        lists[kind, : len(groups)] = groups
    return lists


def _with_no_row(prices: Integers) -> Integers:
    """The prices, and a last one of 0, which is where the index `_NO_ROW` lands."""
    return np.append(prices, np.zeros(1, dtype=object))
