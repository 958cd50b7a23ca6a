"""The certificate of ``pruned-dp``: if no state is left at level n, no ranking reaches the target.

The prices limit what the positions below a prefix can still add. The checker runs the dynamic
program, and keeps a state only if its value so far, plus that limit, reaches the target. It also
drops a state that a later bound already rules out.
"""

import z3

from proofs_checks.theorems.certificates.proof_prices import DualVariables, price
from proofs_checks.theorems.dp.proof_states import EXAMPLE, Rival, S, States, count, more, s
from proofs_checks.theorems.engine.proof import Fact, Proof, among, earlier, given
from proofs_checks.theorems.engine.theorem import theorem
from proofs_checks.theorems.vocabulary.rankings import BOOL, INT, REAL, g, i, k, m, n, p
from proofs_checks.theorems.vocabulary.types import c, t

G = z3.Function("G", INT, REAL)  # A state's value so far, in marginal weights.
reached = z3.Function("reached", INT, BOOL)
on_order = z3.Function("on_order", INT, INT, REAL)  # The price μ of "type t's count never falls".
target = z3.Real("target")


class Checker:
    """What the checker computes, and as the hypothesis ``sweep`` how it fills its table.

    Attributes
    ----------
    F, collects
        F(m, k, t, c) is the marginal weight at k of type t's best c items, and
        collects(q, m, k, s) adds it up over a state's counts.
    unit_price, peak
        What one item of type t is charged at k; and the most of F less that, up to a count.
    budget, credit
        budget(k) adds up the first k prefixes' terms of the bound. credit(q, k, s) is μ(k) · s.
    """

    def __init__(self, states: States) -> None:
        proof, types, q = states.proof, states.types, states.q
        times = states.model.products.times
        proof.declare(G, reached, on_order, target)
        self.prices = DualVariables(proof, states.model.products)
        self.signs = proof.assume(
            "signs", [k, t], given(among(n, k), among(q, t), then=on_order(k, t) >= 0)
        )
        self.mu = mu = proof.define("mu", [k, t], z3.If(k <= n, on_order(k, t), 0))
        is_best = z3.And(types.of(i) == t, types.upto(i, t) <= c)
        self.F = proof.sum("F", [i, k, t, c], z3.If(is_best, states.model.marginal(i, k), 0))
        self.collects = proof.sum("collects", [t, i, k, s], self.F(i, k, t, count(s, t)))
        self.rate = proof.sum("rate", [g, k, t], z3.If(states.v(t, g), self.prices.net(k, g), 0))
        charge = price(k) + self.rate(p, k, t) - mu(k, t) + mu(k + 1, t)
        self.unit_price = proof.define("unit_price", [k, t], charge)
        self.gain = proof.define(
            "gain", [c, k, t], self.F(m, k, t, c) - times(self.unit_price(k, t), c)
        )
        here = self.gain(c, k, t)
        self.peak = proof.define(
            "peak",
            [c, k, t],
            self.gain(0, k, t),
            lambda before: z3.If(here > before(k, t), here, before(k, t)),
        )
        self.most = z3.If(k < types.upto(m, t), k, types.upto(m, t))
        self.peaks = proof.sum("peaks", [t, k], self.peak(self.most, k, t))
        term = times(price(k), k) + self.prices.payments(p, k) + self.peaks(q, k)
        self.budget = proof.sum("budget", [k], term)
        self.credit = proof.sum("credit", [t, k, s], times(mu(k, t), count(s, t)))

        level, after = states.level(q, s), more(s, t)
        hope = G(s) - self.credit(q, level + 1, s) + self.budget(n) - self.budget(level)
        self.kept = proof.define("kept", [s], z3.And(reached(s), hope >= target), opaque=True)
        extends = given(
            among(S, s),
            among(q, t),
            self.kept(s),
            states.can_add(s, t),
            states.allowed.holds(after),
            then=[reached(after), G(after) >= G(s) + self.collects(q, m, level + 1, after)],
        )
        self.starts = proof.assume("sweep", [], z3.And(reached(1), G(1) == 0))
        self.extends = proof.assume("sweep", [s, t], extends)


def _collects(states: States, checker: Checker, rival: Rival) -> Fact:
    """For [i, k]: what a sorted ranking's top k collects depends on its state alone."""
    proof = states.proof
    types = states.types
    best = rival.best
    collects = checker.collects
    kind, marginal = types.of(i), states.model.marginal(i, k)
    is_held = z3.And(among(t, kind), types.upto(i, kind) <= count(s, kind))
    adds = z3.If(i <= 0, 0, collects(t, i - 1, k, s) + z3.If(is_held, marginal, 0))
    one = proof.induct(
        "an item counts under its own type", [t, i, k, s], collects(t, i, k, s) == adds
    )
    return proof.induct(
        "a prefix collects what its state does",
        [i, k],
        given(
            i <= m, among(n, k), then=best.collected(i, k) == collects(states.q, i, k, rival.at(k))
        ),
        one(states.q, i, k, rival.at(k)),
        types.in_range,
        rival.counts(k, kind),
        best.uses_the_first,
        states.model.products.unit(marginal, best.share(k, i)),
    )


def _one_prefix(states: States, checker: Checker, rival: Rival) -> Fact:
    """For [k]: a feasible top k collects at most its term of the bound, up to the credits."""
    proof = states.proof
    law = states.model.products
    q = states.q
    order = rival.best.order
    net = checker.prices.net(k, g)
    state = rival.at(k)
    before = rival.at(k - 1)
    top = z3.Int("top")
    is_peak = proof.induct(
        "the peak is at least each gain",
        [top, c, k, t],
        given(c >= 0, c <= top, then=checker.gain(c, k, t) <= checker.peak(top, k, t)),
    )
    paid = proof.sum("paid", [g, t, k, s], law.times(net, states.load(t, s, g)))
    adds = z3.If(t <= 0, 0, paid(g, t - 1, k, s) + law.times(checker.rate(g, k, t), count(s, t)))
    swapped = proof.induct(
        "the charges by property are those by type",
        [g, t, k, s],
        paid(g, t, k, s) == adds,
        law.right(net, states.load(t - 1, s, g), count(s, t)),
        law.left(count(s, t), checker.rate(g - 1, k, t), net),
        law.unit(0, count(s, t)),
        law.unit(net, 0),
    )
    covered = proof.induct(
        "the payments cover them",
        [g, k],
        given(g <= p, among(n, k), then=paid(g, q, k, state) <= checker.prices.payments(g, k)),
        checker.prices.covers(k, g, states.load(q, state, g)),
        rival.loads,
        rival.sigma.keeps_lower,
        rival.sigma.keeps_upper,
    )
    held = count(state, t)
    mu = checker.mu
    rate = checker.rate(p, k, t)
    credits = checker.credit(t, k + 1, state) - checker.credit(t, k, before)
    limit = checker.peaks(t, k) + law.times(price(k), states.level(t, state)) + paid(p, t, k, state)
    by_type = proof.induct(
        "each type collects at most its peak and its charge",
        [t, k],
        given(t <= q, among(n, k), then=checker.collects(t, m, k, state) <= limit + credits),
        is_peak(checker.most, held, k, t),
        swapped(p, t, k, state),
        checker.signs,
        order.grows(k, 0, t),
        rival.counts,
        rival.counts(k - 1, t),
        rival.best.holds_its_counts,
        law.left(held, checker.unit_price(k, t), mu(k, t)),
        law.left(held, price(k), rate),
        law.left(held, price(k) + rate, mu(k + 1, t)),
        law.order(mu(k, t), count(before, t), held),
        law.right(price(k), states.level(t - 1, state), held),
        law.unit(price(k), 0),
    )
    term = checker.budget(k) - checker.budget(k - 1)
    credits = checker.credit(q, k + 1, state) - checker.credit(q, k, before)
    return proof.prove(
        "a prefix collects at most its term of the bound",
        [k],
        given(among(n, k), then=checker.collects(q, m, k, state) <= term + credits),
        by_type(q, k),
        covered(p, k),
        rival.walk,
    )


# The optimum is 7. With every price 0, the sweep drops the last state, 5, for a target of 8.
_TABLE = {"reached": [1, 1, 0, 1, 1], "G": [0, 3, 0, 1, 7], "target": 8}
_FREE: dict[str, object] = {"price": [], "on_lower": [], "on_upper": [], "on_order": []}


@theorem(
    "pruning",
    "all m, n, p and q, any properties, Monge weights, both bounds, and prices of the right signs",
    "sizes types states monge monotone signs sweep empty ranking lower upper",
    example=EXAMPLE | _TABLE | _FREE,
    without={
        "types": {"has": [[1], [0], [1]], "sigma": [1, 2]},
        "monge": {"W": [[6, 6], [5, 2], [0, 0]], "U": [[2], [2]], "sigma": [2, 1]}
        | {"reached": [1] * 5, "G": [0, 0, 8, 0, 6], "target": 9},
        "monotone": {"W": [[6, 3], [7, 4], [2, 1]], "sigma": [2, 3]},
        "signs": {"on_lower": [[0], [-9]], "L": [[0], [-9]], "target": 4, "reached": [1]},
        "sweep": {"reached": [1], "target": 4},
        "empty": {"target": 4},
        "ranking": {
            "sigma": [1, 1],
            "U": [[1], [2]],
            "G": [0, 3, 8, 1, 7],
            "reached": [1] * 5,
            "target": 9,
        },
        "lower": {"L": [[2], [2]], "reached": [1], "target": 4},
        "upper": {"sigma": [1, 2]},
    },
)
def pruning_is_sound(proof: Proof) -> list[Fact]:
    """Let the weights be Monge, and take any prices of the right signs. If the dynamic program,
    pruned by them, keeps no state of level n, then every feasible ranking is worth less than the
    target. With every weight 0 and a target of 0, that says that no ranking is feasible. The
    checker first tries a beam, which keeps only a few states of each level. It does not rely on
    that: it accepts a claim only from a sweep that cut no state, which is the one proved here."""
    states = States(proof, looks_ahead=True)
    checker = Checker(states)
    rival = Rival(states)
    q = states.q
    at, best, credit, budget = rival.at, rival.best, checker.credit, checker.budget
    collects, inside = _collects(states, checker, rival), z3.And(k >= 0, k <= n)
    none_past = credit(t, n + 1, s) == 0
    no_credit = proof.induct(
        "no credit is left at n", [t, s], none_past, states.model.products.unit(0, count(s, t))
    )
    limit = budget(n) - budget(k) - credit(q, k + 1, at(k))
    rest = proof.induct(
        "the prices limit what the later prefixes collect",
        [k],
        given(inside, then=best.value(n) - best.value(k) <= limit),
        earlier(k + 1),
        no_credit(q, at(k)),
        proof.unfold(best.value(k + 1)),
        collects(m, k + 1),
        _one_prefix(states, checker, rival)(k + 1),
        on=n - k,
    )
    survives = proof.induct(
        "a ranking that reaches the target is never pruned",
        [k],
        given(
            inside, best.value(n) >= target, then=[checker.kept(at(k)), G(at(k)) >= best.value(k)]
        ),
        checker.starts,
        checker.extends(at(k - 1), best.order.kind(k)),
        rest,
        collects(m, k),
        rival.walk,
        rival.walk(k - 1),
        rival.is_allowed,
        proof.unfold(checker.kept(at(k))),
    )
    none_left = given(among(S, s), states.level(q, s) == n, then=z3.Not(checker.kept(s)))
    sound = proof.prove(
        "every feasible ranking is worth less than the target",
        [],
        rival.sigma.value(n) < target,
        survives(n),
        proof.assume("empty", [s], none_left)(at(n)),
        rival.walk(n),
        states.sizes,
        rival.no_worse,
        best.value_by_prefixes,
    )
    return [sound]
