"""The theorems speak of the shipped code: its runs on random instances meet their hypotheses.

One example shows that the hypotheses can hold. This shows that they are no narrower than meant.
"""

import random
from itertools import pairwise, product

import pytest

import fairgraph
from fairgraph.certificates.prices import Prices, price_bound
from fairgraph.certificates.pruning import surviving_states
from fairgraph.certificates.pruning_format import Pruning
from fairgraph.flow import SuccessiveShortestPaths, min_cost_flow
from fairgraph.limits import Deadline
from fairgraph.model import Instance
from fairgraph.solvers import flow_to_ranking, ranking_network
from fairgraph.solvers.paper import dp, greedy
from fairgraph.solvers.paper.notation import Notation
from proofs_checks.theorems import CHECKS
from proofs_checks.theorems.engine.examples import Example
from proofs_checks.theorems.engine.judge import Judge
from proofs_checks.theorems.flow.proof import with_run
from proofs_checks.theorems.flow.shipped_runs import as_graph, record
from tests.reference import random_document


def example(name, values, hypotheses=""):
    """The theorem's formulas on these values, which must meet some of its hypotheses."""
    assert set(hypotheses.split()) <= set(CHECKS[name].hypotheses), "no such hypothesis"
    proof = CHECKS[name].stated()
    found = Example(proof, {each.name(): values.get(each.name(), 0) for each in proof.parameters})
    for hypothesis in proof.hypotheses:
        if hypothesis.name in hypotheses.split():
            found.require(hypothesis, Judge(Deadline()))
    return found.functions


def test_an_example_refuses_a_hypothesis_that_the_theorem_lacks():
    with pytest.raises(AssertionError, match="no such hypothesis"):
        example("suffix-minima", {}, "upper uper")


def letters(seed, **options):
    """An instance, and the theorems' parameters for it, with its bounds as they were given."""
    instance = Instance.from_dict(random_document(seed, **options))
    problem, groups = Notation(instance), instance.properties
    prefixes = range(1, problem.n + 1)
    values = {name: getattr(problem, name) for name in "mnpq"} | {
        "W": [[int(w) for w in problem.W[i][1:-1]] for i in range(problem.m)],
        "has": [[g in held for g in range(problem.p)] for held in problem.T],
        "L": [[group.lower.get(k, 0) for group in groups] for k in prefixes],
        "U": [[group.upper.get(k, k) for group in groups] for k in prefixes],
    }
    return instance, problem, values


def numbered(problem, values):
    """Every state, and the parameters that say so."""
    tuples = product(*(range(len(items) + 1) for items in problem.Q))
    states = [state for state in tuples if sum(state) <= problem.n]
    number = {state: index for index, state in enumerate(states, 1)}
    kind = {i: t for t, items in enumerate(problem.Q, 1) for i in items}
    return number, values | {
        "S": len(states),
        "count": states,
        "more": [[number.get(dp.plus(s, t, 1), 0) for t in range(problem.q)] for s in states],
        "type": [kind[i] for i in range(problem.m)],
        "v": [values["has"][items[0]] for items in problem.Q],
    }


def priced(rng, instance, values):
    """Any prices, as the checker and as the theorems take them."""
    groups, prefixes = instance.properties, range(1, instance.positions + 1)
    lower, upper = (
        {group.name: {k: rng.randint(0, 3) for k in group.side(side)} for group in groups}
        for side in ("lower", "upper")
    )
    prices = Prices(1, [rng.randint(-3, 9) for _ in prefixes], lower, upper)
    return prices, values | {
        "price": prices.positions,
        "on_lower": [[lower[group.name].get(k, 0) for group in groups] for k in prefixes],
        "on_upper": [[upper[group.name].get(k, 0) for group in groups] for k in prefixes],
    }


@pytest.mark.parametrize("seed", range(12))
def test_greedy_runs_as_the_theorem_assumes(seed):
    _, problem, values = letters(seed, sides=["upper"])
    picks = [i + 1 for _, i in greedy.greedy(problem)]
    values |= {"pi": picks, "steps": len(picks)}
    example("greedy-is-optimal", values, "sizes nonnegative disjoint monge monotone greedy")


@pytest.mark.parametrize("seed", range(12))
def test_the_table_is_as_the_theorem_assumes(seed):
    _, problem, values = letters(seed, overlap=True)
    number, values = numbered(problem, values)
    table = dp.dynamic_program(problem)
    moves = [max(dp.last_moves(problem, table, s), default=(0, 0, None)) for s in number]
    values |= {
        "L": problem.L[1:],  # The code tightens the bounds first, which changes no ranking.
        "U": problem.U[1:],
        "D": [int(table.get(s, 0)) for s in number],
        "finite": [s in table for s in number],
        "back": [number.get(before, 0) for *_, before in moves],
        "last": [values["type"][i] for _, i, _ in moves],
    }
    example("dp-is-optimal", values, "sizes types states monge monotone recurrence")


@pytest.mark.parametrize("seed", range(6))
def test_the_shipped_network_has_the_optimum_of_the_theorems(seed):
    instance, problem, values = letters(seed)
    graph, n = ranking_network(instance, scaled=True), problem.n
    values["U"] = [[min(bound, k) for bound in row] for k, row in enumerate(values["U"], 1)]
    values = with_run(values | {"M": int(graph.graph["big_m"])})
    rules = "sizes nonnegative monge monotone large cheapest augments stops"
    result = min_cost_flow(graph)
    assert values["stuck"]() == (result.flow is None)
    if result.flow is None:
        example("flow-is-optimal", values, rules)
        return
    defined = example("flow-is-optimal", values, rules + " flow")
    filled = sum(x for edge, x in result.flow.items() if graph.edges[edge].get("forced"))
    assert defined["f_cost"](n) == result.cost
    assert defined["sum_of_L"](n) == graph.graph["forced"]
    assert defined["f_filled"](n) == filled
    ranking = [problem.item[defined["pi"](k) - 1] for k in range(1, n + 1)]
    assert instance.value(ranking) == instance.value(flow_to_ranking(graph, result.flow))


def random_network(seed):
    """A network's parameters. An even seed gives an acyclic one, with its arcs in order."""
    rng, nodes, arcs = random.Random(seed), 5, 9
    ends = [rng.sample(range(1, nodes + 1), 2) for _ in range(arcs)]
    if seed % 2 == 0:
        ends = sorted(map(sorted, ends))
    lower = [rng.choice([-1, -1, 0, 0, 0, 1]) for _ in ends]
    cost = [rng.randint(-3, 6) for _ in ends]
    supply = [rng.randint(1, 3), rng.randint(0, 1), 0, -1]
    return {
        "nodes": nodes,
        "arcs": arcs,
        "tail": [tail for tail, _ in ends],
        "head": [head for _, head in ends],
        "cost": cost,
        "lower": lower,
        "capacity": [least + rng.randint(0, 5) for least in lower],
        "limited": [each < 0 or rng.random() < 0.6 for each in cost],
        "supply": [*supply, -sum(supply)],
    }


def test_the_solver_runs_as_the_theorem_assumes():
    seen = set()
    for seed in range(8):
        network, backend = random_network(seed), "networkx" if seed < 4 else "igraph"
        solver, run = SuccessiveShortestPaths(as_graph(network), backend), record(network, backend)
        start = {"acyclic": seed % 2 == 0, "place": [1, 2, 3, 4, 5]}
        start["label"] = list(solver.potentials.values())
        rules = "network start cheapest augments stops"
        defined = example("successive-paths-are-optimal", network | start | run, rules)
        result = solver.result()
        assert {e: defined["flow"](run["steps"], e[2]) for e in solver.flow} == solver.flow
        potentials = {v: defined["potential"](run["steps"], v) for v in solver.potentials}
        assert potentials == solver.potentials
        seen.add((start["acyclic"], result.status))
    assert len(seen) == 4


@pytest.mark.parametrize("seed", [1, 4, 7])
def test_the_defined_run_finds_what_the_solver_does(seed):
    network = random_network(seed)
    defined, result = (
        example("flows-are-integral", network, "network bounded"),
        min_cost_flow(as_graph(network)),
    )
    steps = defined["steps_made"](defined["unsent"](5, 0) + 1)
    is_flow = not any(defined["excess"](steps, node) for node in range(1, 6))
    assert (defined["sent_price"](9, steps) if is_flow else None) == result.cost


def test_the_solvers_potentials_are_as_the_theorem_assumes():
    solved = 0
    for network in map(random_network, range(16)):
        result = min_cost_flow(as_graph(network))
        if result.flow is not None:
            flow = [result.flow[edge] for edge in sorted(result.flow, key=lambda edge: edge[2])]
            values = network | {"f": flow, "potential": list(result.potentials.values())}
            defined = example("potentials-prove-cheapest", values, "network reduced_costs")
            assert defined["f_price"](9) == result.cost
            solved += 1
    assert solved > 4


@pytest.mark.parametrize("seed", range(12))
def test_the_checker_computes_the_theorems_sum(seed):
    rng, weights = random.Random(seed), ["general", "monge", "discount"][seed % 3]
    instance, _, values = letters(seed, overlap=True, weights=weights)
    items, prefixes = range(instance.items), range(1, instance.positions + 1)
    groups, (prices, values) = instance.properties, priced(rng, instance, values)
    values |= {
        "m": instance.items,
        "W": [[instance.weight(i, k - 1) for k in prefixes] for i in items],
        "has": [[i in group.items.tolist() for group in groups] for i in items],
    }
    defined = example("prices-are-sound", values, "signs")
    for total, weightless in [("surplus_total", False), ("farkas_total", True)]:
        by_the_theorem = defined["limit"](instance.positions) + defined[total](instance.items)
        assert price_bound(instance, prices, weightless=weightless) == by_the_theorem


@pytest.mark.parametrize("seed", range(12))
def test_the_checker_keeps_the_states_that_the_theorem_does(seed):
    rng = random.Random(seed)
    instance, problem, values = letters(seed, overlap=True)
    (number, values), n, q = numbered(problem, values), problem.n, problem.q
    prices, values = priced(rng, instance, values)
    mu = [[rng.randint(0, 2) for _ in range(q)] for _ in range(n)]
    names = [group.name for group in instance.properties]
    on_types = {
        frozenset(names[g] for g in kind.properties): {k: row[t] for k, row in enumerate(mu, 1)}
        for t, kind in enumerate(instance.types)
    }
    claimed = (fairgraph.solve(instance).value or 0) - rng.randint(0, 3)
    gathered = {1: 0}
    values |= {
        # The format prices a position, and the theorem the size of a prefix.
        "price": [this - after for this, after in pairwise([*prices.positions, 0])],
        "on_order": mu,
        "target": claimed + 1,
        "G": lambda s: gathered.get(s, 0),
        "reached": gathered.__contains__,
    }
    defined, kept = example("pruning-is-sound", values), set()
    for state in sorted(number, key=sum):
        s, before = number[state], [dp.plus(state, t, -1) for t in range(q)]
        if (ways := [gathered[number[b]] for b in before if b in kept]) and defined["allowed"](s):
            gathered[s] = max(ways) + defined["collects"](q, problem.m, sum(state), s)
        kept |= {state} if defined["kept"](s) else set()
    example("pruning-is-sound", values, "sizes types states monge monotone signs sweep")
    layers = surviving_states(instance, Pruning(prices, names, on_types), claimed)
    assert {state for layer in layers for state in layer} == kept
