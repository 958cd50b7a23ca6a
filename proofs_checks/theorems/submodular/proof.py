"""Submodular value: every prefix of the greedy ranking has half the value of any feasible one.

Write G and O for the top k of greedy and of a rival. By submodularity, f(O) is at most f(G) plus
the gains of O's items on top of G. Those gains add up to no more than greedy's own. The manual
takes that step from Theorem 8.3; here it is proved directly, by a price on each position.
"""

import z3

from proofs_checks.theorems.engine.judge import Term
from proofs_checks.theorems.engine.proof import Fact, Proof, among, given
from proofs_checks.theorems.engine.tactics import Products
from proofs_checks.theorems.engine.theorem import theorem
from proofs_checks.theorems.submodular.proof_greedy import GreedyByGain, f, gain, group
from proofs_checks.theorems.vocabulary.rankings import AnyRanking, g, i, j, k, m, n, p
from proofs_checks.theorems.vocabulary.sets import (
    EMPTY,
    add,
    all_subsets,
    h,
    members,
    s,
    sets,
)

d = z3.Int("d")


def _larger(a: Term, b: Term) -> Term:
    return z3.If(a > b, a, b)


def _union_bound(greedy: GreedyByGain) -> tuple[Term, Term, Fact]:
    """union(j, s) is s with the rival's top j, and gains(j, s) adds up their gains on top of s
    one by one. For [k]: f(O) ≤ f(G) + gains(k, G)."""
    proof = greedy.proof
    top = greedy.top
    item = greedy.sigma.item(j)
    laws = greedy.sets
    union = proof.define("union", [j, s], s, lambda before: add(before(s), item))
    gains = proof.sum("gains", [j, s], gain(s, item))
    inside, before = [j <= n, among(sets, s)], union(j - 1, s)
    is_item = greedy.sigma.places_items(j)
    is_set = proof.induct(
        "a union is a set",
        [j, s],
        given(*inside, then=among(sets, union(j, s))),
        laws.closed(before, item),
        is_item,
    )
    later = proof.induct(
        "an item may be added after the union, and gains no more then",
        [j, s, i],
        given(
            *inside,
            among(m, i),
            then=[
                union(j, add(s, i)) == add(union(j, s), i),
                gain(union(j, s), i) <= gain(s, i),
            ],
        ),
        is_set(j - 1, s),
        is_item,
        laws.any_order(before, i, item),
        greedy.diminishes(before, item, i),
    )
    one_by_one = proof.induct(
        "items gain no more together than one by one",
        [j, s],
        given(*inside, then=f(union(j, s)) <= f(s) + gains(j, s)),
        later(j - 1, s, item),
        is_item,
    )
    pick = greedy.pi.item(k)
    no_less = proof.induct(
        "the rival's items are worth no less with greedy's",
        [k, j],
        given(k <= n, j <= n, then=f(union(j, EMPTY)) <= f(union(j, top(k)))),
        later(j, top(k - 1), pick),
        greedy.monotone(union(j, top(k - 1)), pick),
        greedy.picks,
        greedy.is_set(k - 1),
        is_set(j, top(k - 1)),
    )
    formula = given(k <= n, then=f(union(k, EMPTY)) <= f(top(k)) + gains(k, top(k)))
    by = no_less(k, k), one_by_one(k, top(k)), greedy.is_set
    return union, gains, proof.prove("the union bound", [k], formula, *by)


def _best_gains(greedy: GreedyByGain) -> tuple[Term, Fact, Fact]:
    """best(m, k, g) is the most that an item of group g adds to G. For [h, k]: it is so. For
    [j, k, g]: greedy gained as much at each position j ≤ k where g had room."""
    proof = greedy.proof
    top = greedy.top
    pick = greedy.pi.item(k)
    previous = [greedy.picks(k), greedy.is_set(k - 1)]
    absorbs = proof.induct(
        "a prefix holds its own items",
        [k, j],
        given(among(k, j), k <= n, then=add(top(k), greedy.pi.item(j)) == top(k)),
        *previous,
        greedy.picks(j),
        greedy.sets.any_order(top(k - 1), pick, greedy.pi.item(j)),
    )
    falls = proof.induct(
        "an item's gain falls as the prefix grows",
        [k, j, i],
        given(j <= k, k <= n, among(m, i), then=gain(top(k), i) <= gain(top(j), i)),
        *previous,
        greedy.diminishes(top(k - 1), pick, i),
    )
    best = proof.define(
        "best",
        [i, k, g],
        z3.RealVal(0),
        lambda before: _larger(z3.If(group(i) == g, gain(top(k), i), 0), before(k, g)),
    )
    is_most = given(among(i, h), then=gain(top(k), h) <= best(i, k, group(h)))
    passed_over = proof.induct(
        "where a group had room, greedy gained no less than its best adds now",
        [i, j, k, g],
        given(
            i <= m,
            among(k, j),
            k <= n,
            greedy.has_room(j, g),
            then=best(i, k, g) <= greedy.gained(j),
        ),
        falls(k, j - 1, i),
        greedy.largest(j, i),
        greedy.picks(j),
        greedy.is_set(j - 1),
        greedy.place.found(j - 1, i),
        absorbs(j - 1, greedy.place(j - 1, i)),
        greedy.monotone(top(j - 1), greedy.pi.item(j)),
    )
    return best, proof.induct("it is the most", [i, h, k], is_most), passed_over


def _gains_more(greedy: GreedyByGain, gains: Term) -> Fact:
    """For [j, k]: at j = k, the rival's items gain no more on top of G than greedy's gained."""
    proof = greedy.proof
    pi = greedy.pi
    sigma = greedy.sigma
    top = greedy.top
    law = Products(greedy.proof)
    best, is_most, passed_over = _best_gains(greedy)
    # The price of position j is the least that greedy gained from there to k. What a group's
    # best adds beyond the price is its premium, which falls only where the group is full.
    least = proof.define(
        "least",
        [d, k],
        greedy.gained(k),
        lambda before: -_larger(-greedy.gained(k - d), -before(k)),
    )
    price = least(k - j, k)
    premium = proof.define("premium", [j, k, g], z3.If(j > k, 0, _larger(best(m, k, g) - price, 0)))

    def paid(ranking: AnyRanking, counts: Term) -> Term:
        """The premium of the item at position j, if `counts` is true of its group."""
        its_group = group(ranking.item(j))
        return z3.If(counts(its_group), premium(j, k, its_group), 0)

    def more_paid(counts: Term) -> Term:
        return paid(sigma, counts) - paid(pi, counts)

    def surplus(j: Term) -> Term:
        return sigma.count(j, g) - pi.count(j, g)

    now, then = premium(j, k, g), premium(j + 1, k, g)
    only_if_full = proof.prove(
        "a premium falls only where the rival holds no more of the group than greedy",
        [j, k, g],
        given(
            among(k, j),
            k <= n,
            among(p, g),
            then=[then <= now, z3.Or(then == now, surplus(j) <= 0)],
        ),
        passed_over(m, j, k, g),
        sigma.keeps_upper(j, g),
        proof.unfold(price),
    )
    # How much more the rival's top j pays in premiums of group g than greedy's does.
    excess = proof.sum("excess", [j, k, g], more_paid(lambda its: its == g))
    change = surplus(j) - surplus(j - 1)
    by_parts = proof.induct(
        "in each group, the excess is at most the surplus times the next premium",
        [j, k, g],
        given(j <= k, k <= n, among(p, g), then=excess(j, k, g) <= law.times(surplus(j), then)),
        only_if_full,
        law.left(now, surplus(j - 1), change),
        law.unit(0, then),
        *(proof.unfold(law.times(sign, now)) for sign in (-1, 0, 1)),
        law.right(surplus(j), then, now - then),
        law.order(now - then, surplus(j), 0),
        law.unit(0, now - then),
    )
    total = proof.sum("total_excess", [g, j, k], excess(j, k, g))
    none_in_all = proof.induct(
        "so the rival's premiums add up to no more than greedy's",
        [g, k],
        given(g <= p, k <= n, then=total(g, k, k) <= 0),
        by_parts(k, k, g),
        law.unit(surplus(k), 0),
    )
    so_far = total(g, j - 1, k) + more_paid(lambda its: among(g, its))
    by_position = proof.induct(
        "the premiums can be added up by position instead",
        [g, j, k],
        total(g, j, k) == z3.If(j <= 0, 0, so_far),
    )
    priced = proof.induct(
        "the rival gains a price and a premium at most, and greedy at least",
        [j, k],
        given(j <= k, k <= n, then=gains(j, top(k)) <= f(top(j)) - f(EMPTY) + total(p, j, k)),
        by_position(p, j, k),
        proof.unfold(price),
        greedy.picks(j),
        sigma.places_items(j),
        is_most(m, sigma.item(j), k),
        passed_over(m, j, k, group(pi.item(j))),
        *(greedy.in_a_group(each.item(j)) for each in (pi, sigma)),
    )
    formula = given(k <= n, then=gains(k, top(k)) <= f(top(k)) - f(EMPTY))
    name = "the rival's items gain no more on top of G than greedy's gained"
    return proof.prove(name, [k], formula, priced(k, k), none_in_all(p, k))


def _values(value: dict[tuple[int, ...], int]) -> list[int]:
    """The function that is worth the most of the listed sets that a set holds."""
    subsets = map(members, range(1, 9))
    return [max(v for part, v in value.items() if subset.issuperset(part)) for subset in subsets]


@theorem(
    "submodular",
    "all m, n and p, disjoint groups, upper bounds that never fall, every monotone submodular "
    "function, and any ties",
    "sets groups monotone submodular rising greedy ranking upper",
    # Items 1 and 3 cover one topic, and item 2 another. The ratio is exactly 1/2.
    example={"m": 3, "n": 2, "p": 2, "group": [1, 1, 2], "U": [[1, 1], [1, 1]], **all_subsets(3)}
    | {"f": _values({(): 0, (1,): 1, (2,): 1, (3,): 1, (1, 2): 2, (2, 3): 2})}
    | {"pi": [1, 3], "sigma": [2, 3]},
    without={
        "monotone": {"f": [0, 1, 1, 2, 1, 0, 2, 1]},
        "submodular": {"f": _values({(): 0, (1,): 1, (2, 3): 9})},
        "rising": {"U": [[1, 1], [0, 2]], "group": [1, 2, 2], "pi": [1, 2]},
        "ranking": {"group": [1, 1, 1], "sigma": [2, 4]},
        "greedy": {"f": _values({(): 0, (2,): 1})},
        "upper": {"U": [[0, 1], [0, 2]], "group": [2, 1, 2], "f": _values({(): 0, (2,): 1})},
    },
)
def submodular_half(proof: Proof) -> list[Fact]:
    """Let f be monotone and submodular, the groups disjoint, and the bounds upper ones that never
    fall. Give each position the allowed item of largest gain. If any ranking is feasible, this
    finds one, and each of its prefixes gains at least half as much over f(∅) as the other's."""
    greedy = GreedyByGain(proof)
    union, gains, union_bound = _union_bound(greedy)
    theirs, ours = f(union(k, EMPTY)) - f(EMPTY), f(greedy.top(k)) - f(EMPTY)
    half = proof.prove(
        "every prefix gains half as much as any feasible one",
        [k],
        given(among(n, k), then=theirs <= 2 * ours),
        union_bound,
        _gains_more(greedy, gains),
    )
    return [greedy.is_feasible(), half]
