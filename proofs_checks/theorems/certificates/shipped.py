"""The shipped checker on every small case: it accepts no false claim, whatever the prices."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import cycle, permutations, product

import fairgraph
from fairgraph.certificates import Prices, pruning
from fairgraph.certificates import prices as shipped
from fairgraph.certificates.branching_format import Branching, Leaf
from fairgraph.certificates.pruning_format import Pruning
from fairgraph.model import Instance, Solution
from proofs_checks.theorems.engine.check import declare
from proofs_checks.theorems.engine.execution import substituting
from proofs_checks.theorems.engine.families import (
    SMALL_CASES,
    TWO_MATRICES,
    Case,
    cases,
    monge_matrices,
    shapes,
    value_of,
)
from proofs_checks.theorems.engine.judge import Judge


def small_prices(case: Case) -> Iterator[Prices]:
    """Every choice of 1 or 3 on each bound, and of −1 or 2 on each position."""
    names = {members: name for name, members in case.groups.items()}
    for on_bounds in product((1, 3), repeat=len(case.limits)):
        sides: dict[str, dict[str, dict[int, int]]] = {"lower": {}, "upper": {}}
        for limit, price in zip(case.limits, on_bounds, strict=True):
            sides[limit.side].setdefault(names[limit.members], {})[limit.k] = price
        for on_positions in product((-1, 2), repeat=case.positions):
            yield Prices(1, list(on_positions), sides["lower"], sides["upper"])


def dual_objective(case: Case, matrix: list[list[int]], prices: Prices) -> int:
    """The sum that `prices-are-sound` speaks of, cell by cell."""
    names = {members: name for name, members in case.groups.items()}
    total = sum(prices.positions)
    surplus = [[w - v for w, v in zip(row, prices.positions, strict=True)] for row in matrix]
    for members, side, k, bound in case.limits:
        signed = prices.side(side)[names[members]][k] * (1 if side == "upper" else -1)
        total += signed * bound
        for item, position in product(members, range(k)):
            surplus[item][position] -= signed
    return total + sum(max(0, *row) for row in surplus)


def _with_matrices(m: int, n: int, bounds: int) -> Iterator[tuple[Case, list[list[int]]]]:
    falling = [[(m - i) * (n - j) for j in range(n)] for i in range(m)]
    cyclic = [[(i + 2 * j) % 3 for j in range(n)] for i in range(m)]
    yield from product(cases(m, n, bounds, overlap=True), (falling, cyclic))
    # The checker takes short cuts on Monge weights, and must take none of them on others.
    for rows in product(product((0, 3), repeat=n), repeat=m):
        yield Case(m, n, ()), [list(row) for row in rows]


@declare(
    "bounded",
    "prices",
    SMALL_CASES + " on groups that may overlap; the matrices (m − i)(n − j) and (i + 2j) mod 3, "
    "and with no bounds every matrix of 0s and 3s; prices 1 or 3 on bounds and −1 or 2 on "
    "positions",
    "feasible",
    items=(3, 4),
    positions=(2, 3),
    bounds=(2, 2),
)
def certificate_code(judge: Judge, items: int, positions: int, bounds: int) -> None:
    """The checker's sum is the dual's objective. It is never below a feasible ranking's value,
    nor, with the weights left out, below 0 on a feasible instance."""
    for m, n in shapes(items, positions):
        for case, matrix in _with_matrices(m, n, bounds):
            instance = Instance.from_matrix(matrix, properties=case.properties)
            rankings = (case if judge.assumes("feasible") else Case(m, n, ())).feasible
            best = max(map(instance.value, rankings), default=None)
            if best is None:
                continue
            for prices in small_prices(case):
                limit = shipped.price_bound(instance, prices)
                weightless = shipped.price_bound(instance, prices, weightless=True)
                fault = f"{prices} rule out a ranking, with {case}, and W = {matrix}"
                judge.expect(limit >= best and weightless >= 0, fault)
                stated = [dual_objective(case, w, prices) for w in (matrix, [[0] * n] * m)]
                judge.expect([limit, weightless] == stated, f"the sum is wrong at {prices}, {case}")


def _prunings(case: Case, instance: Instance) -> Iterator[Pruning]:
    """Prices of nothing; small prices in halves; large ones; and the best prices on positions."""
    names = list(case.groups)
    yield Pruning(Prices(1, [0] * case.positions, {}, {}), names, {})
    types = [frozenset(names[g] for g in kind.properties) for kind in instance.types]
    least, *others = small_prices(case)
    for shift, prices in enumerate([replace(others[0], scale=2), others[-1]]):
        mu = {
            kind: {k: (k + t + shift) % 3 for k in range(1, case.positions + 1)}
            for t, kind in enumerate(types)
        }
        yield Pruning(prices, names, mu)
    # For the first matrix these leave no slack to hide a wrong charge for a bound.
    by_prefix = [case.items - k for k in range(1, case.positions + 1)]
    tight = [sum(by_prefix[position:]) for position in range(case.positions)]
    yield Pruning(replace(least, positions=tight), names, {})


@declare(
    "bounded",
    "pruning",
    SMALL_CASES
    + " on groups that may overlap, and one lower bound on 2 positions with an item more; "
    + TWO_MATRICES
    + "; four choices of prices; beams of 1 and 2 states",
    items=(3, 3),
    positions=(2, 3),
    bounds=(2, 2),
)
def pruning_code(judge: Judge, items: int, positions: int, bounds: int) -> None:
    """Whatever the prices, the checker's pruned search rules out a better ranking exactly if there
    is none, and every ranking exactly if none is feasible."""
    # The shipped beam is too wide ever to cut a state of so small a case.
    with_narrow_beams = [substituting(pruning.rules_out, _NARROW=width) for width in (1, 2)]
    small = [
        case for shape in shapes(items, positions) for case in cases(*shape, bounds, overlap=True)
    ]
    # A lower bound needs one more item before some ranking breaks it and another passes it.
    for case in [*small, *cases(items + 1, 2, 1, ["lower"])]:
        for index, matrix in enumerate(monge_matrices(case.items, case.positions)):
            # The claim of infeasibility, None, reads no weights, so one matrix is enough.
            truths: dict[int | None, bool] = {}
            if index == 0:
                truths[None] = not case.feasible
            if case.feasible:
                best = max(value_of(matrix, ranking) for ranking in case.feasible)
                truths |= {best: True, best - 1: False}
            instance = Instance.from_matrix(matrix, properties=case.properties)
            tries = zip(_prunings(case, instance), cycle(with_narrow_beams))
            for (certificate, rules_out), value in product(tries, truths):
                judge.expect(
                    rules_out(instance, certificate, value) == truths[value],
                    f"{certificate} is misjudged at {value}, with {case}, and W = {matrix}",
                )


def _claims(case: Case, matrix: list[list[int]]) -> Iterator[tuple[Solution, str | None]]:
    """Every claim of optimality or infeasibility, and bounds on either side of the optimum. With
    each, what a complete certificate must prove: nothing, if it is false."""
    best = max((value_of(matrix, ranking) for ranking in case.feasible), default=None)
    yield Solution("infeasible"), None if case.feasible else "infeasible"
    for ranking in permutations(range(case.items), case.positions):
        value, is_feasible = value_of(matrix, ranking), ranking in case.feasible
        claim = Solution("optimal", ranking=list(ranking), value=value)
        yield claim, "optimal" if is_feasible and value == best else None
        if is_feasible and best is not None:
            yield replace(claim, value=value + 1), None
            yield replace(claim, value=value + Fraction(1, 10**30)), None
            yield replace(claim, status="approximate", bound=best), "bound"
            yield replace(claim, status="approximate", bound=best - 1), None


@declare(
    "bounded",
    "prices pruning",
    SMALL_CASES + " on disjoint groups; the matrix (m − i)(n − j); every ranking",
    items=(3, 3),
    positions=(2, 3),
    bounds=(1, 2),
)
def checker_code(judge: Judge, items: int, positions: int, bounds: int) -> None:
    """Given a complete certificate of any kind, `check` proves a claim of optimality, of
    infeasibility or of a bound exactly if it is true."""
    for shape in shapes(items, positions):
        matrix = monge_matrices(*shape)[0]
        for case in cases(*shape, bounds):
            instance = Instance.from_matrix(matrix, properties=case.properties)
            by_prices = fairgraph.solve(instance, "prefix").certificate
            by_sweep = next(_prunings(case, instance)).to_dict()
            one_leaf = Branching([Leaf(by_sweep, is_empty=not case.feasible)]).to_dict()
            certificates = by_prices, by_sweep, one_leaf
            for (claim, truth), certificate in product(_claims(case, matrix), certificates):
                verdict = fairgraph.check(instance, replace(claim, certificate=certificate))
                is_true = truth is not None
                judge.expect(
                    (verdict.claim, verdict.proved, verdict.valid) == (truth, is_true, is_true),
                    f"{claim.to_dict()} is misjudged, with {case}, and {certificate}",
                )
