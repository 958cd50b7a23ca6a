"""Every check holds, and every check can fail: without a hypothesis, or on damaged code."""

from collections import Counter
from dataclasses import replace
from functools import cache, partial

import numpy as np
import pytest
import z3

import reductions
from fairgraph.certificates import branching, checker, prices, pruning
from fairgraph.flow import on_igraph, problem, residual, successive
from fairgraph.limits import Deadline
from fairgraph.model import metrics, weighted_metrics
from fairgraph.solvers import mirror, rounded, submodular
from fairgraph.solvers.common import abundance
from fairgraph.solvers.infeasible import hall_violator
from fairgraph.solvers.paper import approx, notation
from fairgraph.solvers.paper import dp as plain_dp
from fairgraph.solvers.paper import greedy as plain_greedy
from fairgraph.solvers.paper import network as plain_network
from fairgraph.solvers.prefix import relax_and_repair as prefix
from fairgraph.solvers.states import lattice
from fairgraph.solvers.tuned import dp, greedy, lp, network
from proofs_checks import theorems
from proofs_checks.theorems.engine.judge import Judge
from proofs_checks.theorems.hardness import lemmas_ramsey
from proofs_checks.theorems.monge import lemmas_metrics as metric_checks

# test_induction.py runs the proofs for all sizes, where dropping a hypothesis may leave Z3 unsure.
CHECKS = {name: check for name, check in theorems.CHECKS.items() if check.kind != "induction"}


@cache
def judged(name):
    judge, check = Judge(Deadline()), CHECKS[name]
    check._body(judge, **check.sizes())
    return judge


@pytest.mark.parametrize("name", CHECKS)
def test_holds_and_lists_the_hypotheses_that_it_uses(name):
    judge = judged(name)
    assert judge.claims > 0
    assert judge.consulted == set(CHECKS[name].hypotheses)
    assert (judge.instance is not None) == (CHECKS[name].kind == "counterexample")


@pytest.mark.parametrize(
    ("name", "hypothesis"), [(c.name, h) for c in CHECKS.values() for h in c.hypotheses]
)
def test_fails_without_a_hypothesis(name, hypothesis):
    outcome = CHECKS[name].run(without=[hypothesis])
    assert outcome.status == "fails"
    assert "contradict" not in outcome.detail
    assert "nothing to decide" not in outcome.detail


def wrap(owner, name, damage):
    """Pass what a function returns through `damage`, along with its arguments."""

    def apply(monkeypatch):
        original = getattr(owner, name)
        monkeypatch.setattr(
            owner, name, lambda *args, **options: damage(original(*args, **options), *args)
        )

    return apply


def swap(owner, name, other):
    """Replace a function, or hide a built-in one from a module."""
    return lambda monkeypatch: monkeypatch.setattr(owner, name, other, raising=False)


def break_reduction(**maps):
    """Replace some of a reduction's maps. Each new one gets the sound reduction first."""

    def damage(sound, name):
        return replace(sound, **{role: make(sound) for role, make in maps.items()})

    return wrap(reductions, "get", damage)


def scaled(instance, factor):
    return instance.with_bounds(replace(b, bound=factor * b.bound) for b in instance.bounds())


def doubled_bounds(sound):
    return lambda source: scaled(sound.encode(source), 2)


def all_bounds_zero(sound):
    return lambda source: scaled(sound.encode(source), 0)


def unrepaired(chains, counts, worth, deadline):
    """Give up wherever there is something to repair."""
    return None if (counts[1:] < counts[:-1]).any() else REPAIR(chains, counts, worth, deadline)


def places_as_given(weights):
    return np.arange(1, weights.items + 1)


REPAIR = prefix.repair
REDUCTION_CHECKS = [f"{name}-code" for name in reductions.NAMES if f"{name}-code" in CHECKS]
DAMAGE = [
    ("metrics-code", wrap(metrics.Rho, "_gains", lambda gains, *_: (gains[0], 2))),
    ("metrics-code", swap(metrics.ScoreWeights, "_places", property(places_as_given))),
    ("weighted-metrics-code", swap(weighted_metrics, "reversed", list)),
    ("weighted-metrics-code", swap(weighted_metrics.WeightedFootrule, "monge_failure", None)),
    ("rho-monge", wrap(metric_checks, "rho_weight", lambda weight, m, i, j: weight + i)),
    ("greedy-code", wrap(greedy, "tight_table", lambda table, *_: table + 1)),
    ("greedy-code", wrap(notation, "tight_table", lambda table, *_: table + 1)),
    ("greedy-code", swap(plain_greedy, "min", max)),
    ("greedy-code", swap(mirror, "max", min)),
    ("dp-code", swap(plain_dp, "max", min)),
    ("dp-code", wrap(lattice, "tight_table", lambda t, g, n, side: t + (side == "upper"))),
    ("dp-code", wrap(dp, "optimal", lambda best, *_: replace(best, ranking=best.ranking[::-1]))),
    ("flows-and-rankings", wrap(plain_network, "widths", lambda row, *_: [9] * len(row))),
    ("flows-and-rankings", wrap(network, "flow_to_ranking", lambda ranking, *_: ranking[::-1])),
    ("flows-and-rankings", wrap(network, "ranking_to_flow", lambda f, *_: dict.fromkeys(f, 1))),
    ("flows-and-rankings", wrap(network, "ranking_to_flow", lambda f, *_: Counter(f) + Counter(f))),
    ("big-m-suffices", swap(plain_network, "abs", lambda cost: cost)),
    ("flow-code", wrap(plain_network, "items_of_flow", lambda items, *_: items[::-1])),
    ("successive-paths-code", swap(successive, "max", min)),
    ("successive-paths-code", wrap(problem.FlowProblem, "between", lambda _, whole, *ends: whole)),
    (
        "successive-paths-code",
        wrap(successive, "in_topological_order", lambda p, *_: dict.fromkeys(p, 0)),
    ),
    ("successive-paths-code", swap(residual, "insort", lambda arcs, arc, key: arcs.append(arc))),
    ("successive-paths-code", swap(problem.FlowProblem, "ample", 1)),
    ("successive-paths-code", swap(on_igraph, "_EXACT_BITS", 70)),
    ("lp-code", wrap(lp, "_needed", lambda kept, _: [items[:1] for items in kept])),
    ("lp-code", wrap(lp, "nearest_float", lambda value, _: value + 0.5)),
    ("lp-exact", swap(prefix, "repair", unrepaired)),
    ("lp-exact", swap(prefix, "_bound_prices", lambda *_: {})),
    ("lp-exact", wrap(hall_violator, "find_hall_violator", lambda o, _: replace(o, bounds=[]))),
    ("approx-code", swap(approx, "full_bounds", lambda *_: [])),
    ("approx-code", swap(approx, "sorted", partial(sorted, reverse=True))),
    ("approx-code", swap(abundance, "check_abundance", lambda instance: True)),
    ("approx-code", swap(approx, "sorted", lambda cells, key: sorted(cells, key=key)[:1])),
    ("approx-code", wrap(approx, "two_phases", lambda phases, _: (phases[0], {}))),
    ("submodular-code", swap(submodular, "min", max)),
    ("certificate-code", wrap(prices, "price_bound", lambda limit, *_: limit - 1)),
    ("certificate-code", wrap(prices, "_charge", lambda charge, *_: charge[::-1])),
    ("certificate-code", wrap(prices, "price_bound", lambda limit, *_: limit + 1)),
    ("pruning-code", wrap(pruning, "_within_bounds", lambda types, *_: types[1:])),
    ("pruning-code", swap(pruning, "bisect_left", lambda *_, key: 0)),
    ("checker-code", swap(checker, "rules_out", lambda *_: True)),
    ("checker-code", wrap(checker, "price_bound", lambda limit, *_: limit - 1)),
    ("forgeries-code", wrap(checker, "price_bound", lambda limit, *_: limit or -1)),
    ("forgeries-code", swap(checker, "_conflict_faults", lambda *_: [])),
    ("branching-code", wrap(branching, "narrowed", lambda _, instance, path: instance)),
    (
        "one-property-code",
        break_reduction(backward=lambda sound: lambda *a: sound.backward(*a)[1:]),
    ),
    (
        "rounded-code",
        wrap(rounded, "_around", lambda _, instance, counts: instance.with_bounds([])),
    ),
    ("ramsey-code", wrap(reductions, "ramsey_size", lambda size, *_: size + 1)),
    ("ramsey-code", wrap(reductions, "ramsey_bound", lambda bound, *_: bound + 1)),
    (
        "ramsey-recurrence",
        wrap(lemmas_ramsey, "binomial_bound", lambda b, s, t: b + (s - 1) * (t - 1)),
    ),
    ("clique-gadget", wrap(reductions, "ramsey_size", lambda size, n, c: min(n, size + 1))),
    *((name, break_reduction(encode=doubled_bounds)) for name in REDUCTION_CHECKS),
    *((name, break_reduction(encode=all_bounds_zero)) for name in REDUCTION_CHECKS),
    *(
        (name, break_reduction(backward=lambda sound: lambda *a: sound.backward(*a)[1:]))
        for name in REDUCTION_CHECKS
    ),
]


@pytest.mark.parametrize(("name", "damage"), DAMAGE, ids=[name for name, _ in DAMAGE])
def test_fails_on_damaged_code(name, damage, monkeypatch):
    damage(monkeypatch)
    assert CHECKS[name].run().status == "fails"


def test_every_check_has_a_way_to_fail():
    damaged = {name for name, _ in DAMAGE}
    assert [c.name for c in CHECKS.values() if not c.hypotheses and c.name not in damaged] == []
    assert {name for name in CHECKS if name.endswith("-code")} <= damaged


def test_the_ratio_is_not_checked_only_where_it_is_trivial(monkeypatch):
    """For each Δ, the heaviest cell alone is not enough; and Δ + 1 is not, for Δ up to 1."""
    one_cell, smaller_factor = [], []

    def other_claims(judge, *given, then, heaviest_first, nonnegative):
        product, other = then.children()
        factor, first = product.children()
        hypotheses = [z3.And(formula) for formula in (*given, nonnegative)]
        heaviest = [first >= weight for weight in other.children()]
        one_cell.append(judge.model(*hypotheses, *heaviest, z3.Not(then)) is not None)
        if factor.as_long() <= 3:
            worse = (factor - 1) * first < other
            smaller_factor.append(judge.model(*hypotheses, *heaviest_first, worse) is not None)

    monkeypatch.setattr(Judge, "implies", other_claims)
    CHECKS["approx-ratio"].run()
    assert (one_cell, smaller_factor) == ([True] * 3, [True] * 2)


@pytest.mark.parametrize(
    ("name", "hypotheses"),
    [
        ("delta-plus-two", "heaviest few_removed nonnegative maximal"),
        ("greedy-exchange", "rising disjoint"),
        ("certificate-sound", "paid best_surplus nonnegative_surplus"),
    ],
)
def test_a_strengthened_check_keeps_its_released_hypotheses(run, name, hypotheses):
    assert run("prove", name).exit_code == 0
    for hypothesis in hypotheses.split():
        assert run("prove", name, "--without", hypothesis).exit_code == 1
