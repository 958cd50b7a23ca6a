"""Past the paper: with disjoint groups the LP is exact, even with lower bounds.

A point of the LP is a fractional flow on the chains, with an arc for every item and with each
bundle's total held between L and U. Those bounds are integers, so some integral flow is no dearer.
That is the one classical fact taken as given. By Monge, that flow's ranking is worth no less.
"""

from fractions import Fraction

import z3

from proofs_checks.theorems.engine.proof import Fact, Proof, among, given
from proofs_checks.theorems.engine.tactics import Every
from proofs_checks.theorems.engine.theorem import theorem
from proofs_checks.theorems.flow.proof_chains import Flow
from proofs_checks.theorems.vocabulary.points import Point
from proofs_checks.theorems.vocabulary.rankings import CAPPED, L, U, W, g, has, i, k, m, n, p
from proofs_checks.theorems.vocabulary.shares import MongeModel, Shares
from proofs_checks.theorems.vocabulary.types import Groups, t

_BOUND = z3.And(among(n, k), among(p, g))


def _within_bounds(shares: Shares) -> Every:
    carried = shares.of_type(m, k, g)
    within = z3.And(L(k, g) <= carried, carried <= U(k, g))
    return Every(shares.proof, f"{shares.name}_within", [(k, n), (g, p)], within)


def _is_fractional_flow(x: Point, groups: Groups) -> Fact:
    """A feasible point's shares are a fractional flow of value n within the bundles' bounds."""
    proof, anyway = x.proof, z3.BoolVal(True)
    # What conservation sends from chain t to position k.
    out = proof.define("out", [k, t], x.of_type(m, k, t) - x.of_type(m, k - 1, t))
    arrives = proof.sum("arrives", [t, k], out(k, t))
    unit = z3.And(x.share(k, i) >= 0, x.share(k, i) <= 1)
    on_arcs = Every(proof, "x_on_arcs", [(k, n), (i, m)], unit)
    forward = z3.And(out(k, t) >= 0, arrives(groups.q, k) == 1, x.of_type(m, 0, t) == 0)
    at_nodes = Every(proof, "x_at_nodes", [(k, n), (t, groups.q)], forward)
    within = _within_bounds(x)

    adds_up = proof.induct(
        "the chains' exits add up",
        [t, k],
        arrives(t, k) == x.to_type(m, k, t) - x.to_type(m, k - 1, t),
        *(x.splits(m, k, t), x.splits(m, k - 1, t)),
    )
    nodes = [adds_up(groups.q, k), x.splits(m, k, t), x.splits(m, k - 1, t), x.starts(m, 0, t)]
    bounds = [
        proof.assume("lower", [k, g], given(_BOUND, then=x.load(m, k, g) >= L(k, g))),
        proof.assume("upper", [k, g], given(_BOUND, then=x.load(m, k, g) <= U(k, g))),
    ]
    return proof.prove(
        "a feasible point is a fractional flow",
        [],
        z3.And(on_arcs.holds(), at_nodes.holds(), within.holds()),
        on_arcs.show("it fits the arcs", anyway, x.unit),
        at_nodes.show(
            "it is conserved", anyway, *nodes, x.rises(m, m, k, t), x.gains(m, k), x.fills
        ),
        within.show("it keeps the bounds", anyway, *bounds, x.load_is_of_type(groups)(m, k, g)),
    )


_HALF = Fraction(1, 2)
_LATE = {"f": [[0, 0, 1], [1, 0, 1]], "exit_of": [2, 1]}


@theorem(
    "both",
    "all m, n and p, disjoint groups, Monge weights, both bounds, and every fractional point",
    "sizes disjoint monge monotone point lower upper integrality",
    example={
        **CAPPED,
        "x": [[_HALF, 0], [0, _HALF], [_HALF, _HALF]],
        "f": [[1, 0, 0], [1, 0, 1]],
        "exit_of": [1, 2],
    },
    without={
        "disjoint": {"p": 2, "has": [[1, 1], [1, 0], [0, 0]], "L": [], "U": [[1, 1], [1, 1]]}
        | {"f": [[1, 0, 0], [1, 1, 0]], "exit_of": [2, 1]},
        "monge": {"W": [[6, 6], [5, 2], [2, 1]], "U": [[2], [2]], "x": [[0, 1], [1, 0]]}
        | {"f": [[0, 1, 0], [1, 1, 0]], "exit_of": [1, 1]},
        "monotone": {"W": [[3, 0], [4, 2], [2, 1]], "U": [[0], [1]], "x": [[], [0, 1], [1]]}
        | {"f": [[0, 0, 1], [0, 1, 1]], "exit_of": [2, 1]},
        "point": {"x": [[1, 0], [0, 0], [0, 2]]},
        "lower": {"L": [[0], [2]]},
        "upper": {"x": [[1, 0], [0, 1]]},
        "integrality": {**_LATE, "x": [[1, 0], [0, 0], [0, 1]]},
    },
    cited={"integrality": "that a min-cost flow with integer bounds has an integral optimum"},
)
def lp_exact_with_both_bounds(proof: Proof) -> list[Fact]:
    """Let the properties be disjoint and the weights Monge. For every feasible point of the LP
    relaxation, with lower and upper bounds, some feasible ranking is worth at least as much."""
    proof.declare(m, n, p, W, has, L, U)
    groups = Groups(proof)
    model = MongeModel(groups)
    x, flow = Point(model, "x"), Flow.unknown(model, z3.BoolVal(True))
    fractional, within = _is_fractional_flow(x, groups), _within_bounds(flow.shares)
    # A flow's cost is minus its value.
    as_good = [flow.is_flow, within.holds(), x.value(n) <= flow.shares.value(n)]
    integrality = proof.assume("integrality", [], given(fractional.formula, then=as_good))
    rounded = proof.prove("there is an integral flow", [], z3.And(as_good), integrality, fractional)

    pi, counts, no_worse = flow.decode(groups, rounded)
    kept = given(_BOUND, then=[L(k, g) <= pi.count(k, g), pi.count(k, g) <= U(k, g)])
    feasible = proof.prove(
        "the ranking keeps both bounds", [k, g], kept, counts, rounded, within.each
    )
    optimal = proof.prove(
        "it is worth no less than the point",
        [],
        x.objective(n) <= pi.value(n),
        *(rounded, no_worse, x.objective_by_prefixes),
    )
    return [pi.places_items, pi.never_repeats, feasible, optimal]
