"""Section 10 and Δ = 2: the shipped reductions on every small source, judged by enumeration."""

from collections.abc import Callable
from typing import Any

import reductions
from fairgraph.model import Instance
from proofs_checks.theorems.engine.check import Body, Check, declare
from proofs_checks.theorems.engine.families import Limit, Ranking
from proofs_checks.theorems.engine.judge import Judge


def _one_ranking_per_set(instance: Instance, factor: int) -> list[Ranking]:
    """A ranking for each set of items that has one within `factor` times the upper bounds."""
    limits: list[list[Limit]] = [[] for _ in range(instance.items)]
    for group in instance.properties:
        members = frozenset(group.items.tolist())
        for item in members:
            limits[item] += [Limit(members, "upper", k, factor * u) for k, u in group.upper.items()]
    # How a prefix can go on depends on its set alone, so one order of each set is enough.
    prefixes: list[Ranking] = [()]
    for _ in range(instance.positions):
        by_set: dict[frozenset[int], Ranking] = {}
        for prefix in prefixes:
            for item in set(range(instance.items)).difference(prefix):
                longer = (*prefix, item)
                if all(limit.kept_by(longer) for limit in limits[item]):
                    by_set.setdefault(frozenset(longer), longer)
        prefixes = list(by_set.values())
    return prefixes


def _both_directions(judge: Judge, reduction: Any, source: Any) -> None:
    instance = reduction.encode(source)

    def expect(fact: object, fault: str) -> None:
        judge.expect(fact, lambda: f"{fault}, with {source}")

    expect(not any(group.lower for group in instance.properties), "there is a lower bound")
    expect(reductions.Size.of(instance) == reduction.size(source), "the size is not as stated")
    for promise in reduction.promises:
        expect(promise.holds(source, instance), f"it is false that {promise.statement}")
    for witness in source.witnesses():
        ranking = reduction.forward(source, witness)
        is_feasible = not (instance.ranking_fault(ranking) or instance.violations(ranking))
        expect(is_feasible, f"the witness {witness} gives {ranking}, which is not feasible")
        if source.maximises:
            expect(instance.value(ranking) == len(witness), f"{witness} changes its value")
    for ranking in map(list, _one_ranking_per_set(instance, source.tolerance or 1)):
        witness = reduction.backward(source, ranking)
        fault = source.witness_fault(witness)
        expect(fault is None, f"the ranking {ranking} gives {witness}, but {fault}")
        if source.maximises:
            expect(instance.value(ranking) == len(witness), f"{ranking} changes its value")


def _every_source(judge: Judge, name: str, order: int) -> None:
    reduction = reductions.get(name)
    for smaller in range(order + 1):
        for source in reduction.source.of_order(smaller):
            _both_directions(judge, reduction, source)


def _reduction(name: str, results: str, order: tuple[int, int]) -> Callable[[Body], Check]:
    family = reductions.get(name).source.family.format("{order}")
    scope = f"{family}; every witness, and one ranking of each set that has one"
    return declare("bounded", results, scope, order=order)


@_reduction("hypergraph-matching", "10.1 3.5", order=(6, 7))
def hypergraph_matching_code(judge: Judge, order: int) -> None:
    """The reduction `hypergraph-matching` maps matchings of size K to feasible rankings and back,
    and Δ is the size of the largest hyperedge."""
    _every_source(judge, "hypergraph-matching", order)


@_reduction("max-hypergraph-matching", "10.2 3.5", order=(5, 7))
def max_hypergraph_matching_code(judge: Judge, order: int) -> None:
    """The reduction `max-hypergraph-matching` maps matchings to feasible rankings of the same value
    and back, and its instances are abundant and Monge."""
    _every_source(judge, "max-hypergraph-matching", order)


@_reduction("independent-set", "10.3 3.5", order=(5, 7))
def independent_set_code(judge: Judge, order: int) -> None:
    """The reduction `independent-set` maps independent sets of size K to feasible rankings and
    back, with properties that depend on the number of vertices alone."""
    _every_source(judge, "independent-set", order)


@_reduction("clique-violation", "10.4 3.5", order=(5, 7))
def clique_violation_code(judge: Judge, order: int) -> None:
    """The reduction `clique-violation` maps independent sets of size K to feasible rankings, and
    rankings within C times the bounds to independent sets of the promised size."""
    _every_source(judge, "clique-violation", order)


@_reduction("sat", "two", order=(3, 4))
def sat_code(judge: Judge, order: int) -> None:
    """The reduction `sat` maps satisfying assignments to feasible rankings and back, with upper
    bounds only and Δ ≤ 2."""
    _every_source(judge, "sat", order)
