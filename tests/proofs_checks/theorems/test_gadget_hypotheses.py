"""The theorems on approximation and hardness speak of what we ship, and assume no more than that.

The kernel checks a proof. It cannot check that the hypotheses describe the right thing, so here
they are evaluated on further gadgets and runs of the shipped code.
"""

from itertools import islice, product
from random import Random

import networkx as nx
import pytest

from fairgraph import Instance, Property
from fairgraph.solvers import coverage, submodular_greedy
from fairgraph.solvers.paper.approx import two_phases
from fairgraph.solvers.paper.notation import Notation
from proofs_checks.theorems import CHECKS
from proofs_checks.theorems.approx.proof import phase_one_run
from proofs_checks.theorems.engine.examples import Example
from proofs_checks.theorems.hardness import (
    proof_independence,
    proof_lower_bounds,
    proof_matching,
    proof_sat_gadget,
    proof_violation_gap,
)
from proofs_checks.theorems.hardness.proof_common import from_one, parameters
from proofs_checks.theorems.vocabulary.sets import all_subsets, members
from reductions import IndependentSet, IndependentSetGap, LargestMatching, Matching, Satisfiability


def stated(name):
    proof = CHECKS[name].stated()
    return proof, proof.kernel.conclusions


def broken(name, values):
    """The hypotheses that some values break. A parameter that is not given is 0."""
    proof, _ = stated(name)
    example = Example(proof, {symbol.name(): 0 for symbol in proof.parameters} | values)
    return {each.name for each in proof.hypotheses if example.breach(each) is not None}


HYPERGRAPH = [{1, 2, 3}, {3}, {3}]
FORMULA = Satisfiability([[2, -1], [-2]])
PAW = nx.Graph([(0, 1), (0, 2), (1, 2), (2, 3)])
# For each reduction: the hypotheses of its forward direction, and those of its backward one.
REDUCTIONS = {
    "matching-iff-feasible": (
        lambda: proof_matching.matching_gadget(Matching(HYPERGRAPH, 9)),
        {"matching"},
        {"ranking", "upper"},
    ),
    "matching-value-is-kept": (
        lambda: proof_matching.padded_gadget(LargestMatching([])),
        {"matching"},
        {"ranking", "upper"},
    ),
    "independent-iff-feasible": (
        lambda: proof_independence.pairs_gadget(IndependentSet(PAW, 3)),
        {"independent"},
        {"ranking", "upper"},
    ),
    "violation-leaves-independent-set": (
        lambda: proof_independence.cliques_gadget(IndependentSetGap(nx.complete_graph(4), 4, 2)),
        {"independent"},
        {"ranking", "within_factor"},
    ),
    "factor-two-is-needed": (
        lambda: proof_violation_gap.gap_gadget(Matching(HYPERGRAPH, 2)),
        {"matching"},
        {"ranking", "within_factor"},
    ),
    "satisfiable-iff-feasible": (
        lambda: proof_sat_gadget.formula_gadget(FORMULA),
        {"satisfying"},
        {"ranking", "upper"},
    ),
    "reversal-keeps-feasibility": (
        lambda: proof_lower_bounds.both_gadgets(FORMULA),
        {"upper"},
        {"lower"},
    ),
}


@pytest.mark.parametrize("name", REDUCTIONS)
def test_the_shipped_gadget_meets_the_hypotheses(name):
    gadget, forward, backward = REDUCTIONS[name]
    assert broken(name, gadget()) <= forward | backward | {"ranking"}


@pytest.mark.parametrize("name", REDUCTIONS)
def test_neither_direction_assumes_the_other(name):
    _, forward, backward = REDUCTIONS[name]
    uses = [(bool(c.rests_on & forward), bool(c.rests_on & backward)) for c in stated(name)[1]]
    assert (
        {(True, False), (False, True)}
        <= set(uses)
        <= {(True, False), (False, True), (False, False)}
    )


def runs_that_need_phase_two(random):
    """Runs of the shipped approximation that fill every position, some of them in phase 2."""
    while True:
        cells = iter(random.sample(range(99), 15))
        weights = [[next(cells) for _ in range(3)] for _ in range(5)]
        groups = [
            Property(name, random.sample(range(5), 3), upper=sorted(random.choices(range(3), k=3)))
            for name in "ab"
        ]
        instance = Instance.from_matrix(weights, properties=groups)
        problem = Notation(instance)
        z, y = ({j: problem.item[i] + 1 for j, i in each.items()} for each in two_phases(problem))
        if y and len(z) + len(y) == 3:
            run = parameters(instance) | phase_one_run(weights, *((i, j) for j, i in z.items()))
            yield run | {"delta": instance.delta, "fill": [y.get(j, 0) for j in (1, 2, 3)]}


def test_the_shipped_approximation_meets_the_rules_of_its_phases():
    for run in islice(runs_that_need_phase_two(Random(3)), 4):
        assert broken("two-phase-approximation", run) <= {"abundant", "ranking", "upper"}
    assert "phase_2" in broken("two-phase-approximation", run | {"fill": []})


def test_the_shipped_submodular_greedy_meets_its_rule():
    random = Random(4)
    for group in product((1, 2), repeat=3):
        bounds = [[1, 1], [random.randint(1, 2), 2]]
        groups = [
            Property(f"g{g}", [i for i in range(3) if group[i] == g], upper=bounds[g - 1])
            for g in (1, 2)
        ]
        covered = coverage([random.sample("wxyz", random.randint(0, 3)) for _ in range(3)])
        found = submodular_greedy(Instance.from_scores([0] * 3, 2, properties=groups), covered)
        assert (found is None) == (group == (1, 1, 1))
        if found:
            values = {"m": 3, "n": 2, "p": 2, "group": group, "U": list(zip(*bounds, strict=True))}
            values["f"] = [covered({i - 1 for i in members(s)}) for s in range(1, 9)]
            values |= all_subsets(3) | dict.fromkeys(("pi", "sigma"), from_one(found.ranking))
            assert broken("submodular-half", values) == set()
