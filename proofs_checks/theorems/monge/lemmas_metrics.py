"""Appendix A: the usual ranking metrics are monotone and Monge."""

from collections.abc import Callable

import z3

from proofs_checks.theorems.engine.check import declare
from proofs_checks.theorems.engine.judge import Judge, Term


def _condition_one(weight: Callable[[Term, Term], Term], i: list[Term], j: list[Term]) -> Term:
    """The paper's condition (1), for a better and a worse item at an early and a late position."""
    better, worse = i
    early, late = j
    return [
        weight(better, early) >= weight(worse, early),
        weight(better, early) >= weight(better, late),
        weight(better, early) + weight(worse, late) >= weight(better, late) + weight(worse, early),
    ]


def footrule_weight(m: Term, i: Term, j: Term, size: Callable[[Term], Term] = abs) -> Term:
    """The paper's weight of item i at position j, for Spearman's footrule."""
    return (2 * m - i - j) - size(j - i)


def rho_weight(m: Term, i: Term, j: Term) -> Term:
    """The paper's weight of item i at position j, for Spearman's rho."""
    return (2 * m - i - j) * (2 * m - i - j) - (j - i) * (j - i)


@declare("symbolic", "A", "all real scores and discounts", "sorted falling nonnegative")
def rank_one_monge(judge: Judge) -> None:
    """A score times a discount is monotone and Monge, if neither is negative and the discount
    never rises."""
    scores, discounts = z3.Reals("a1 a2"), z3.Reals("f1 f2")
    judge.implies(
        sorted=scores[0] >= scores[1],
        falling=discounts[0] >= discounts[1],
        nonnegative=[scores[1] >= 0, discounts[1] >= 0],
        then=_condition_one(lambda score, discount: score * discount, scores, discounts),
    )


@declare("symbolic", "A", "all real scores ≥ 0 and positions; the exact logarithm", "nonnegative")
def dcg_monge(judge: Judge) -> None:
    """The discount 1 / log2(1 + j) is positive and falls, so DCG is monotone and Monge."""
    import sympy

    j = sympy.Symbol("j", positive=True)
    discount = 1 / sympy.log(1 + j, 2)
    judge.expect(discount.is_positive, "sympy does not find the discount positive")
    judge.expect(discount.diff(j).is_negative, "sympy does not find that the discount falls")
    scores, discounts = z3.Reals("a1 a2"), z3.Reals("f1 f2")
    judge.implies(
        [scores[0] >= scores[1], discounts[0] > discounts[1], discounts[1] > 0],
        nonnegative=scores[1] >= 0,
        then=_condition_one(lambda score, factor: score * factor, scores, discounts),
    )


@declare("symbolic", "A", "all m, all positions and all positive scores", "sorted")
def bradley_terry_monge(judge: Judge) -> None:
    """The weights (m − j) log a are Monge and monotone in the items. An item's weight never rises
    down the ranking if and only if its score is at least 1."""
    m = z3.Real("m")
    logs = z3.Reals("log_a1 log_a2")
    early, late = z3.Reals("j1 j2")
    in_items, in_positions, is_monge = _condition_one(
        lambda log, j: (m - j) * log, logs, [early, late]
    )
    judge.implies(
        [early >= 1, early < late, late <= m],
        sorted=logs[0] >= logs[1],
        then=[in_items, is_monge, in_positions == (logs[0] >= 0)],
    )


@declare("symbolic", "A", "all m, and all items and positions up to m", "ordered")
def footrule_monge(judge: Judge) -> None:
    """The footrule weights equal 2(m − max(i, j)), and are monotone, Monge and never negative."""
    m = z3.Int("m")
    i = z3.Ints("i1 i2")
    j = z3.Ints("j1 j2")

    def weight(item: Term, position: Term) -> Term:
        return footrule_weight(m, item, position, z3.Abs)

    closed_form = weight(i[0], j[0]) == 2 * (m - z3.If(i[0] > j[0], i[0], j[0]))
    judge.implies(
        [index <= m for index in (*i, *j)],
        ordered=[i[0] < i[1], j[0] < j[1]],
        then=[closed_form, weight(i[1], j[1]) >= 0, *_condition_one(weight, i, j)],
    )


@declare("symbolic", "A", "all m, and all items and positions up to m", "ordered")
def rho_monge(judge: Judge) -> None:
    """The rho weights equal 4(m − i)(m − j), and are monotone, Monge and never negative."""
    import sympy

    size, item, position = sympy.symbols("m i j")
    judge.identity(rho_weight(size, item, position), 4 * (size - item) * (size - position))
    i, j = z3.Reals("m_minus_i1 m_minus_i2"), z3.Reals("m_minus_j1 m_minus_j2")
    judge.implies(
        [distance >= 0 for distance in (*i, *j)],
        ordered=[i[0] > i[1], j[0] > j[1]],
        then=[4 * i[1] * j[1] >= 0, *_condition_one(lambda a, b: 4 * a * b, i, j)],
    )


@declare(
    "symbolic",
    "A",
    "all m, and all real weights on items and on steps",
    "nonnegative_steps nonnegative_items heavier_first",
)
def weighted_metrics_monge(judge: Judge) -> None:
    """The weighted footrule and rho are monotone, Monge and never negative, if no weight is
    negative and no item weighs more than a better one."""
    # Each is a sum of steps down to the last place, so a higher place has a longer one.
    own = z3.Reals("d_i1 d_i2")
    here = z3.Reals("d_j1 d_j2")
    w = z3.Reals("w1 w2")

    def footrule(item: int, d: Term) -> Term:
        return 2 * w[item] * z3.If(own[item] < d, own[item], d)

    def rho(item: int, d: Term) -> Term:
        return 4 * w[item] * own[item] * d

    for weight in (footrule, rho):
        judge.implies(
            nonnegative_steps=[own[0] >= own[1], own[1] >= 0, here[0] >= here[1], here[1] >= 0],
            nonnegative_items=w[1] >= 0,
            heavier_first=w[0] >= w[1],
            then=[weight(1, here[1]) >= 0, *_condition_one(weight, [0, 1], here)],
        )
