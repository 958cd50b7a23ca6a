"""Theorem 7.1: the dynamic program over the counts of each type is exact."""

import z3

from proofs_checks.theorems.dp.proof_states import EXAMPLE, Rival, S, States, count, more, s
from proofs_checks.theorems.engine.proof import Citation, Fact, Proof, among, earlier, given
from proofs_checks.theorems.engine.theorem import theorem
from proofs_checks.theorems.vocabulary.rankings import BOOL, INT, REAL, L, U, W, g, k, m, n, p
from proofs_checks.theorems.vocabulary.types import BestFirst, t

D = z3.Function("D", INT, REAL)
finite = z3.Function("finite", INT, BOOL)  # Where this is false, D is −∞.
# The choice that attains a finite D(s): the state before, and the type that was added.
back, last = z3.Function("back", INT, INT), z3.Function("last", INT, INT)
end = z3.Int("end")


def _recurrence(states: States) -> tuple[Fact, Fact, Fact]:
    """D(s) is −∞ unless s is allowed, and then the largest of D(s − e_t) + W(t's s_t-th item, k).

    As three facts: the start; for [s, t] that it is at least each; for [s] that it is one of them.
    """
    proof, allowed = states.proof, states.allowed.holds

    def through(before: z3.ArithRef, kind: z3.ArithRef) -> z3.ArithRef:
        state = more(before, kind)
        item = states.types.nth(kind, count(state, kind))
        return D(before) + W(item, states.level(states.q, state))

    after = more(s, t)
    at_least = given(
        states.can_add(s, t),
        finite(s),
        allowed(after),
        then=[finite(after), D(after) >= through(s, t)],
    )
    came = [states.can_add(back(s), last(s)), more(back(s), last(s)) == s, finite(back(s))]
    attained = [*came, allowed(s), D(s) == through(back(s), last(s))]
    return (
        proof.assume("recurrence", [], z3.And(finite(1), D(1) == 0)),
        proof.assume("recurrence", [s, t], given(among(S, s), among(states.q, t), then=at_least)),
        proof.assume("recurrence", [s], given(among(S, s), s != 1, finite(s), then=attained)),
    )


def _traced_back(states: States, start: Fact, attained: Fact) -> list[Fact]:
    """Following the choices back from a finite entry of level n gives a ranking of that value."""
    proof, q = states.proof, states.q
    is_entry = z3.And(among(S, end), finite(end), states.level(q, end) == n)
    found = proof.assume("found", [], is_entry)
    from_end = proof.define("from_end", [k], end, lambda before: back(before()))
    at = proof.define("trace", [k], from_end(n - k))
    kind = proof.define("trace_type", [k], last(at(k)))
    inside = z3.And(k >= 0, k <= n)

    def climbs(state: z3.ArithRef) -> list[Citation]:
        return [attained(state), states.climbs(q, back(state), last(state), g), states.starts(q, g)]

    down = proof.induct(
        "each choice leads to a finite entry one level down",
        [k],
        given(inside, then=[among(S, at(k)), finite(at(k)), states.level(q, at(k)) == k]),
        earlier(k + 1),
        found,
        *climbs(at(k + 1)),
        on=n - k,
    )
    no_negative = proof.induct(
        "no count is negative",
        [t, s],
        given(t <= q, among(S, s), then=states.level(t, s) >= 0),
        proof.assume("states", [s, t], given(among(S, s), among(q, t), then=count(s, t) >= 0)),
    )
    walk = proof.prove(
        "the choices are a walk from state 1",
        [k],
        states.is_step(at, kind),
        down,
        proof.unfold(at(k - 1)),
        proof.unfold(from_end(n - (k - 1))),
        *climbs(at(k)),
        no_negative(q, back(at(k))),
    )
    order = BestFirst(states.types, "pi", kind)
    counts, pi = states.counts(order, at, walk), order.ranking
    enough = given(among(n, k), then=order.held(k, kind(k)) <= states.types.upto(m, kind(k)))
    order.is_ranking(proof.prove("no type runs out", [k], enough, walk, counts(k - 1, kind(k))))
    kept = given(
        among(n, k), among(p, g), then=[L(k, g) <= pi.count(k, g), pi.count(k, g) <= U(k, g)]
    )
    feasible = proof.prove(
        "the ranking traced back keeps both bounds",
        [k, g],
        kept,
        *climbs(at(k)),
        down,
        states.allowed.each(g, at(k)),
        states.loads(pi, at, kind, walk, order.placed),
    )
    values = proof.induct(
        "each entry on the way is its prefix's value",
        [k],
        given(inside, then=pi.value(k) == D(at(k))),
        *climbs(at(k)),
        start,
        walk,
        down,
        counts(k, kind(k)),
        proof.unfold(at(k - 1)),
        proof.unfold(from_end(n - (k - 1))),
    )
    attains = proof.prove(
        "it is worth its entry", [], pi.value(n) == D(end), values(n), states.sizes
    )
    return [pi.places_items, pi.never_repeats, feasible, attains]


_TABLE = {"finite": [1, 1, 0, 1, 1], "D": [0, 6, 0, 2, 7], "back": [0, 1, 0, 1, 2], "end": 5}


@theorem(
    "7.1 3.1",
    "all m, n, p and q, any properties, Monge weights, and both bounds",
    "sizes types states monge monotone recurrence found ranking lower upper",
    example=EXAMPLE | _TABLE | {"last": [0, 1, 0, 2, 2]},
    without={
        "types": {"has": [[1], [0], [1]]},
        "states": {"more": [[3, 3]], "finite": [1]},
        "monge": {"W": [[6, 6], [5, 2], [0, 0]], "U": [[2], [2]], "sigma": [2, 1]}
        | {
            "finite": [1] * 5,
            "D": [0, 6, 8, 0, 6],
            "back": [0, 1, 2, 1, 2],
            "last": [0, 1, 1, 2, 2],
        },
        "monotone": {"W": [[6, 3], [7, 4], [2, 1]], "sigma": [2, 3]},
        "recurrence": {"D": [0, 6, 0, 2, 4]},
        "found": {"end": 3},
        "ranking": {"sigma": [3, 3], "L": []},
        "lower": {"L": [[2], [2]], "finite": [1]},
        "upper": {"sigma": [1, 2]},
    },
)
def dp_is_optimal(proof: Proof) -> list[Fact]:
    """Let the weights be Monge, and fill a table D by the paper's recurrence. Each finite entry of
    level n is the value of a feasible ranking, found by tracing its choices back. Each feasible
    ranking is worth at most some such entry. So the largest is the optimum, and if there is none
    the instance is infeasible."""
    states = States(proof)
    proof.declare(D, finite, back, last, end)
    start, at_least, attained = _recurrence(states)
    rival = Rival(states)
    at, kind, best = rival.at, rival.best.order.kind, rival.best.ranking
    prefixes = proof.induct(
        "an entry is at least the value of a sorted feasible prefix",
        [k],
        given(k >= 0, k <= n, then=[finite(at(k)), D(at(k)) >= best.value(k)]),
        start,
        at_least(at(k - 1), kind(k)),
        rival.walk,
        rival.is_allowed,
        rival.counts(k, kind(k)),
    )
    entry = [among(S, at(n)), states.level(states.q, at(n)) == n, finite(at(n))]
    bounded = proof.prove(
        "each feasible ranking is worth at most a finite entry of level n",
        [],
        z3.And(*entry, rival.sigma.value(n) <= D(at(n))),
        prefixes(n),
        rival.walk(n),
        rival.no_worse,
        states.sizes,
    )
    return [*_traced_back(states, start, attained), bounded]
