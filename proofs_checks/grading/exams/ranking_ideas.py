"""The parts of an assignment on ranking: for each idea, cases in which that idea decides."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import chain
from random import Random
from typing import NamedTuple

from fairgraph.errors import InputError
from fairgraph.files import naming
from fairgraph.model import Instance
from fairgraph.model.numbers import require_choice, whole
from fairgraph.solvers import solve
from proofs_checks.auditing.accepting import Acceptance
from proofs_checks.auditing.rankings import steps
from proofs_checks.auditing.rankings.cases import PrefixBound, RankingCase
from proofs_checks.auditing.rankings.families import Family
from proofs_checks.auditing.rankings.faults import Guarantee, find_fault
from proofs_checks.auditing.rankings.generation import MOST_ITEMS, is_trade_off, is_trap, sized_case
from proofs_checks.auditing.rankings.subject import RankingFailure
from proofs_checks.auditing.rankings.subsets import best_by_subsets
from proofs_checks.auditing.replies import Fault, Reply

_SMALL_CASES, _LARGE_CASES = 20, 3
_SMALL_ITEMS = 7
_DRAWS_PER_CASE = 200
_SOLVING_SECONDS = 60
# The largest case, as far as the limits do not say. Trying every ranking is out of reach in each.
_DISJOINT_SIZE = {"items": 60, "positions": 20, "groups": 3, "weight": 10**9}
_OVERLAPPING_SIZE = {"items": 30, "positions": 8, "groups": 3, "weight": 10**9}
_ANY_WEIGHTS_SIZE = {"items": 14, "positions": 7, "groups": 3, "weight": 10**9}


class RankingIdea(NamedTuple):
    """What a part tests, in a sentence for the student."""

    name: str
    summary: str
    is_timed: bool = False


_IDEAS = (
    RankingIdea("basics", "The best item that fits, at each position in turn, is optimal."),
    RankingIdea("look-ahead", "The best item that fits can leave no way to keep a later bound."),
    RankingIdea("trade-off", "The optimum gives something up at one position to gain more later."),
    RankingIdea("infeasible", "The bounds may not all hold together."),
    RankingIdea("degenerate", "Ties, weights of 0, empty groups, no groups, and no item to spare."),
    RankingIdea("extremes", "The largest weights allowed, some of them nearly equal."),
    RankingIdea("speed", "The largest size allowed, in time.", is_timed=True),
)


class RankingKey(NamedTuple):
    """An optimal ranking, or None if there is no ranking."""

    best: list[int] | None


def read_ranking_limits(family: Family, given: Mapping[str, int] | None) -> dict[str, int]:
    """A teacher's limits, with the family's own where there are none."""
    limits = dict(_DISJOINT_SIZE)
    if family.overlap:
        limits = dict(_OVERLAPPING_SIZE if family.monge else _ANY_WEIGHTS_SIZE)
    for name, value in (given or {}).items():
        require_choice("limit", name, limits)
        with naming(f"the limit on {name}"):
            limits[name] = whole(value, least=1)
    if "positions" not in (given or {}):
        limits["positions"] = min(limits["positions"], (limits["items"] + 1) // 2)
    elif "items" not in (given or {}):
        limits["items"] = max(limits["items"], 2 * limits["positions"])
    limits["positions"] = min(limits["positions"], limits["items"])
    return limits


@dataclass(frozen=True)
class RankingIdeas:
    """The audit's subject for rankings, within `limits`, and with ideas as that for flows has."""

    family: Family
    promise: Guarantee
    limits: Mapping[str, int]
    accepts: Acceptance = field(default_factory=Acceptance)

    @property
    def ideas(self) -> dict[str, RankingIdea]:
        """Those that can matter in this family, whatever the seed."""
        family = self.family
        is_greedy = family.monge and not family.overlap and family.sides == ("upper",)
        is_always_feasible = family.name in ("abundant", "shares")
        applies = {
            "look-ahead": not is_greedy and family.name != "abundant",
            "trade-off": family.overlap or len(family.sides) > 1,
            "infeasible": not is_always_feasible,
        }
        return {idea.name: idea for idea in _IDEAS if applies.get(idea.name, True)}

    def cases_for(self, name: str, seed: int) -> list[RankingCase]:
        """One idea's cases, the smallest first. There are none if the limits leave no room."""
        rng = Random(f"{self.family.name} {name} {seed}")
        wanted = _LARGE_CASES if name == "speed" else _SMALL_CASES
        cases: list[RankingCase] = []
        for number in range(wanted):
            for _ in range(_DRAWS_PER_CASE):
                case = self._candidate(name, rng, number)
                if case is not None and case not in cases and self._admits(case):
                    cases.append(case)
                    break
        return sorted(cases, key=self.size)

    def _candidate(self, name: str, rng: Random, number: int) -> RankingCase | None:
        """A draw for an idea's case of some number, unless it misses the idea."""
        if name == "speed":
            return self._largest(rng)
        if name == "degenerate":
            case = self.family.conform(_ODDITIES[number % len(_ODDITIES)](self._small(rng), rng))
            return case if best_by_subsets(case) is not None and not is_trap(case) else None
        case = self._small(rng)
        if not _is_plain(case):
            return None
        best = best_by_subsets(case)
        # A solver that always says infeasible must not earn the part of that name.
        if (best is None) != (name == "infeasible" and number % 4 != 3):
            return None
        if best is None:
            return case
        if name == "trade-off":
            return case if is_trade_off(case) else None
        if name == "look-ahead":
            return case if is_trap(case) and not is_trade_off(case) else None
        if is_trap(case):
            return None
        if name == "extremes":
            return self._enlarged(case, number)
        # A solver that ignores the bounds must not earn the basics.
        is_binding = best != best_by_subsets(replace(case, limits=()))
        return case if is_binding or number % 2 else None

    def _small(self, rng: Random) -> RankingCase:
        most = min(_SMALL_ITEMS, self.limits["items"])
        items = rng.randint(min(3, most), most)
        longest = (items + 1) // 2 if self.family.spare_items else min(items, 5)
        longest = min(longest, self.limits["positions"])
        case = sized_case(self.family, rng, items, rng.randint(min(2, longest), longest))
        weight, items = self.limits["weight"], case.items
        # Ties and zeros belong to the degenerate part, so each item gets a fraction of its own.
        rows = [[items * cell + item for cell in row] for item, row in enumerate(case.rows, 1)]
        if max(map(max, rows)) > weight:  # only their order can be kept
            ranks = {cell: rank for rank, cell in enumerate(sorted(set(chain(*rows))), 1)}
            rows = [[min(ranks[cell], weight) for cell in row] for row in rows]
        return replace(case, rows=tuple(map(tuple, rows)))

    def _enlarged(self, case: RankingCase, number: int) -> RankingCase:
        """The same problem, with its weights multiplied or with near ties just below the limit."""
        limit, largest = self.limits["weight"], max(map(max, case.rows))
        if number % 2:
            return _with_weights(case, lambda cell: cell * (limit // largest))
        return _with_weights(case, lambda cell: cell + limit - largest)

    def _largest(self, rng: Random) -> RankingCase:
        """Bounds that a planted ranking keeps with little to spare."""
        items, positions, count = (self.limits[name] for name in ("items", "positions", "groups"))
        if self.family.overlap:
            groups = [{i for i in range(items) if rng.random() < 0.4} for _ in range(count)]
        else:
            dealt = rng.sample(range(items), items)
            groups = [set(dealt[index::count]) for index in range(count)]
        planted, bounds = rng.sample(range(items), positions), []
        for index, members in enumerate(groups):
            held = 0
            for k, item in enumerate(planted, 1):
                held += item in members
                side, slack = rng.choice(self.family.sides), rng.randint(0, 1)
                bound = held + slack if side == "upper" else max(0, held - slack)
                bounds.append(PrefixBound(index, side, k, bound))
        width, most = 1 if self.family.monge else positions, min(self.limits["weight"], 10**6)
        rows = tuple(tuple(rng.randint(1, most) for _ in range(width)) for _ in range(items))
        discount = tuple(range(positions, 0, -1)) if self.family.monge else None
        case = RankingCase(positions, rows, discount, tuple(map(frozenset, groups)), tuple(bounds))
        return self.family.conform(case)

    def _admits(self, case: RankingCase) -> bool:
        measures = {
            "items": case.items,
            "positions": case.positions,
            "groups": len(case.groups),
            "weight": max(map(max, case.rows)),
        }
        is_within = all(measures[name] <= limit for name, limit in self.limits.items())
        return is_within and self.accepts(case)

    def key(self, case: RankingCase) -> RankingKey:
        """By the search over sets, or for a large case by our solvers."""
        if case.items <= MOST_ITEMS:
            return RankingKey(best_by_subsets(case))
        solution = solve(case.instance(), explain=False, time_limit=_SOLVING_SECONDS)
        if solution.status not in ("optimal", "infeasible"):
            raise InputError(f"the limits make a case too hard to judge: {solution.message}")
        return RankingKey(solution.ranking)

    def right_answer(self, case: RankingCase) -> list[int] | None:
        """What a right function could return."""
        return self.key(case).best

    def fault(
        self, case: RankingCase, answer: list[int] | None, key: RankingKey | None = None
    ) -> Fault | None:
        """What is wrong with an answer, if anything."""
        return find_fault(case.instance(), answer, (key or self.key(case)).best, self.promise)

    def size(self, case: RankingCase) -> tuple[object, ...]:
        """A key that can fall only finitely often."""
        return steps.size(case)

    def effort(self, case: RankingCase) -> int:
        """What it takes to try a case, where a small one takes 1."""
        return 1 if case.items <= _SMALL_ITEMS else case.items

    def instance(self, case: RankingCase) -> Instance:
        """A case as the rest of the library knows it."""
        return case.instance()

    def variants(self, case: RankingCase) -> Iterator[RankingCase]:
        """The audit's steps, after some that are bold enough for the largest case."""
        halves = map(self.family.conform, _halves(case))
        return filter(self._admits, chain(halves, steps.variants(case, self.family)))

    def failure(self, case: RankingCase, reply: Reply) -> RankingFailure:
        """Without Z3's evidence, since a case may still be large."""
        key = self.key(case)
        fault = reply.fault or self.fault(case, reply.answer, key)
        assert fault is not None
        return RankingFailure(
            instance=case.instance(),
            kind=fault.kind,
            message=fault.message,
            answer=reply.answer,
            printed=reply.printed,
            optimum=key.best,
            conflict=None,
            case=case,
        )


def _is_plain(case: RankingCase) -> bool:
    """Whether it has nothing that belongs to the part on degenerate cases."""
    columns = list(zip(*case.rows, strict=True))
    is_distinct = all(len(set(column)) == case.items and min(column) > 0 for column in columns)
    return is_distinct and bool(case.groups) and all(case.groups) and case.items > case.positions


def _with_weights(case: RankingCase, change: Callable[[int], int]) -> RankingCase:
    return replace(case, rows=tuple(tuple(map(change, row)) for row in case.rows))


def _first_items(case: RankingCase, count: int) -> RankingCase:
    groups = tuple(frozenset(item for item in members if item < count) for members in case.groups)
    return replace(case, rows=case.rows[:count], groups=groups)


def _first_positions(case: RankingCase, count: int) -> RankingCase:
    limits = tuple(limit for limit in case.limits if limit.k <= count)
    case = replace(case, positions=count, limits=limits)
    if case.discount is None:
        return replace(case, rows=tuple(row[:count] for row in case.rows))
    return replace(case, discount=case.discount[:count])


def _halves(case: RankingCase) -> Iterator[RankingCase]:
    if case.items > _SMALL_ITEMS:
        for share in (1 / 2, 3 / 4):
            items, positions = int(share * case.items), max(1, int(share * case.positions))
            yield _first_items(_first_positions(case, positions), items)
            if items >= case.positions:
                yield _first_items(case, items)
            yield _first_positions(case, positions)


def _with_an_empty_group(case: RankingCase, rng: Random) -> RankingCase:
    return replace(case, groups=(*case.groups[:-1], frozenset()))


_ODDITIES: tuple[Callable[[RankingCase, Random], RankingCase], ...] = (
    lambda case, rng: _with_weights(case, lambda cell: rng.randint(1, 2)),
    lambda case, rng: _with_weights(case, lambda cell: cell * rng.randint(0, 1)),
    _with_an_empty_group,
    lambda case, rng: replace(case, groups=(), limits=()),
    lambda case, rng: _first_items(case, case.positions),
    lambda case, rng: _first_items(_first_positions(case, 1), rng.randint(1, 2)),
)
