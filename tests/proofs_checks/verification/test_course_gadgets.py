"""The gadgets that courses set: a classic slip in each is refuted by a source that fits a slide.

A slip is one edit of the shipped file's text.
"""

from dataclasses import replace
from itertools import combinations, pairwise
from pathlib import Path

import networkx as nx
import pytest

from proofs_checks import verify_reduction
from reductions import (
    DirectedHamiltonianCycle,
    HamiltonianCycle,
    MaxCut,
    Reduction,
    ThreeSatisfiability,
    VertexCover,
)

ROOT = Path(__file__).parents[3]
MATCHING = "reductions/classic/bipartite_matching_to_max_flow.py"
SUMS = "reductions/classic/three_sat_to_subset_sum.py"
PARTITION = "reductions/classic/subset_sum_to_partition.py"
ROWS = "reductions/classic/three_sat_to_directed_hamiltonian_cycle.py"
UNDIRECTED = "reductions/classic/directed_to_undirected_hamiltonian_cycle.py"
DOMINATING = "reductions/classic/vertex_cover_to_dominating_set.py"
CUT = "reductions/classic/independent_set_to_max_cut.py"
ONE_PROPERTY = "reductions/paper/one_property.py"
BASEBALL = "docs/examples/reductions/baseball.py"
PROJECTS = "docs/examples/reductions/projects.py"

# The mistake; the file; the check that fails; the right text, and what stands in its place.
SLIPS = [
    (
        "the edges to the sink have no limit",
        MATCHING,
        "answer",
        "[1] * len(edges))",
        "[None if v == SINK else 1 for _, v in edges])",
    ),
    ("the total asks for 2 in a clause", SUMS, "answer", "3 * sum(of_cl", "2 * sum(of_cl"),
    ("the numbers are binary, and carry", SUMS, "answer", "[10**power", "[2**power"),
    ("the new number is S - t", PARTITION, "answer", "2 * source.total", "source.total"),
    (
        "the half that is given is taken for the subset",
        PARTITION,
        "backward",
        "if (new in given) == is_with_the_new:",
        "if True:",
    ),
    (
        "every detour runs rightwards",
        ROWS,
        "answer",
        "if literal > 0 else _Detour(r",
        "if 1 else _Detour(r",
    ),
    (
        "the cycle is taken to begin at the start",
        ROWS,
        "backward",
        "pairwise([*cycle, cycle[0]])",
        "pairwise(cycle)",
    ),
    (
        "the cycle is read as it comes",
        UNDIRECTED,
        "backward",
        "if before_a_middle == IN",
        "if True",
    ),
    ("isolated vertices stay", DOMINATING, "answer", "neighbours) if neighbours]", "neighbours)]"),
    (
        "a chosen top is forgotten",
        DOMINATING,
        "backward",
        "for vertex in chosen}",
        "for vertex in chosen if vertex < len(_kept(source))}",
    ),
    ("an edge's path is broken", CUT, "answer", "(u, a), (a, b), ", "(u, a), "),
    ("edges inside the chosen side stay", CUT, "backward", "chosen.discard(v)", "pass"),
    ("the bound is left off", ONE_PROPERTY, "answer", "[(k + 1) // 2 for", "[k for"),
    (
        "a rival that is ahead already only gets no more wins",
        BASEBALL,
        "answer",
        'return MaxFlow(network, "s", "t", value=1)',
        "league = League(league.ours, [min(w, league.ours) for w in league.wins], league.games)",
    ),
    (
        "a need costs 1 to break",
        PROJECTS,
        "answer",
        "projects.needs)  #",
        "projects.needs, capacity=1)  #",
    ),
    (
        "the flow need only reach the budget",
        PROJECTS,
        "answer",
        "budget(projects) + 1",
        "budget(projects)",
    ),
]


def defined_in(text):
    namespace = {"__name__": __name__}
    exec(text, namespace)
    return [each for each in namespace.values() if isinstance(each, Reduction)]


@pytest.mark.parametrize(
    ("file", "check", "right", "wrong"), [pytest.param(*slip[1:], id=slip[0]) for slip in SLIPS]
)
def test_a_classic_slip_is_refuted_by_a_small_source(file, check, right, wrong):
    text = (ROOT / file).read_text(encoding="utf-8")
    assert text.count(right) == 1
    mistaken = defined_in(text.replace(right, wrong))[-1]
    if check == "answer":
        mistaken = replace(mistaken, forward=None, backward=None)
    found = verify_reduction(replace(mistaken, promises=()), isolated=False).counterexample
    assert found.check == check
    assert len(str(found.source)) <= 100, found.source


def test_without_the_middle_vertex_a_cycle_may_turn_round():
    def in_and_out(source):
        edges = [((v, "in"), (v, "out")) for v in range(source.graph.vertices)]
        return HamiltonianCycle(edges + [((u, "out"), (v, "in")) for u, v in source.graph.edges])

    hasty = Reduction("hasty", DirectedHamiltonianCycle, in_and_out, target=HamiltonianCycle)
    found = verify_reduction(hasty, isolated=False).counterexample
    assert (found.check, found.source.graph.vertices <= 4) == ("answer", True)


@pytest.mark.parametrize("file", [BASEBALL, PROJECTS])
def test_the_worked_examples_hold(file):
    for reduction in defined_in((ROOT / file).read_text(encoding="utf-8")):
        assert verify_reduction(reduction, cases=6, isolated=False)


def cover_testing(source):
    """A widget of twelve vertices for each edge, and K selectors."""
    graph, chains = nx.Graph(), {}
    for u, v in source.graph.edges:
        for a, b in ((u, v), (v, u)):
            nx.add_path(graph, [(a, b, i) for i in range(6)])
            graph.add_edges_from([((a, b, 0), (b, a, 2)), ((a, b, 5), (b, a, 3))])
            chains.setdefault(a, []).append(b)
    for a, others in chains.items():
        graph.add_edges_from(((a, b, 5), (a, c, 0)) for b, c in pairwise(others))
        for selector in range(min(source.size, len(chains))):
            graph.add_edges_from([(selector, (a, others[0], 0)), (selector, (a, others[-1], 5))])
    return HamiltonianCycle(graph)


def test_a_gadget_that_the_judge_of_cycles_was_not_built_around():
    widgets = Reduction(
        "widgets",
        VertexCover,
        cover_testing,
        target=HamiltonianCycle,
        precondition=lambda source: source.graph.edges and source.size,
    )
    verdict = verify_reduction(widgets, up_to=3, cases=0)
    assert (verdict.status, verdict.coverage.decided_by["Z3"] > 0) == ("holds", True)


def not_all_equal(formula):
    """Each clause, with a common false literal, splits into two triangles that must be cut."""
    triples = []
    for j, clause in enumerate(formula.clauses):
        a, b, c = (*clause, 0, 0, 0)[:3]
        link = formula.variables + 1 + j
        triples += [(a, b, link), (-link, c, 0)]
    heavy, names = 2 * len(triples) + 1, range(1, formula.variables + len(formula.clauses) + 1)
    edges = [(x, -x) for x in names for _ in range(heavy)]
    edges += [pair for triple in triples for pair in combinations(triple, 2)]
    return MaxCut(edges, heavy * len(names) + 2 * len(triples))


def test_parallel_edges_count_in_a_cut():
    nae = Reduction("nae", ThreeSatisfiability, not_all_equal, target=MaxCut)
    assert verify_reduction(nae, up_to=3, cases=0)
