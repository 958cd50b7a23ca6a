"""Textbook reductions as a script would have them, all correct. `test_mistakes` edits this text."""

from itertools import combinations, product

import networkx as nx

from reductions import (
    Clique,
    Colouring,
    IndependentSet,
    Matching,
    Reduction,
    Satisfiability,
    SetCover,
    ThreeDimensionalMatching,
    ThreeSatisfiability,
    VertexCover,
)


def as_networkx(graph):
    built = nx.empty_graph(graph.vertices)
    built.add_edges_from(graph.edges)
    return built


def split_clauses(formula):
    clauses, fresh = [], formula.variables
    for clause in map(list, formula.clauses):
        while len(clause) > 3:
            fresh += 1
            clauses.append([*clause[:2], fresh])
            clause = [-fresh, *clause[2:]]
        clauses.append(clause)
    return ThreeSatisfiability(clauses)


split = Reduction("split", Satisfiability, split_clauses, target=ThreeSatisfiability)


def occurrences(formula):
    graph = nx.Graph()
    for j, clause in enumerate(formula.clauses):
        graph.add_nodes_from((j, literal) for literal in clause)
        graph.add_edges_from(((j, a), (j, b)) for a, b in combinations(set(clause), 2))
    for (i, a), (j, b) in combinations(list(graph), 2):
        if a == -b:
            graph.add_edge((i, a), (j, b))
    return IndependentSet(graph, len(formula.clauses))


def true_occurrences(formula, true):
    return [(j, next(x for x in clause if x in true)) for j, clause in enumerate(formula.clauses)]


def chosen_literals(formula, witness):
    true = {literal for _, literal in occurrences(formula).named(witness)}
    return [x if x in true else -x for x in range(1, formula.variables + 1)]


triangles = Reduction(
    "triangles",
    ThreeSatisfiability,
    occurrences,
    true_occurrences,
    chosen_literals,
    target=IndependentSet,
)


def compatible(formula):
    places = [(j, x) for j, clause in enumerate(formula.clauses) for x in clause]
    graph = nx.Graph()
    graph.add_nodes_from(places)
    graph.add_edges_from((p, q) for p, q in combinations(places, 2) if agree(*p, *q))
    return Clique(graph, len(formula.clauses))


def agree(i, a, j, b):
    return i != j and a != -b


karp = Reduction(
    "karp",
    ThreeSatisfiability,
    compatible,
    target=Clique,
    precondition=lambda formula: all(len(set(map(abs, c))) == 3 for c in formula.clauses),
)


def or_gates(formula):
    graph = nx.cycle_graph(["T", "F", "B"])
    for x in range(1, formula.variables + 1):
        graph.add_edges_from([(x, -x), (x, "B"), (-x, "B")])
    for j, clause in enumerate(formula.clauses):
        output = "F"
        for i, literal in enumerate(clause):
            left, right, out = ((j, i, side) for side in "lro")
            nx.add_cycle(graph, [left, right, out])
            graph.add_edges_from([(output, left), (literal, right)])
            output = out
        if not clause:
            graph.add_edge(output := (j, "empty"), "T")
        graph.add_edges_from([(output, "F"), (output, "B")])
    return Colouring(graph, 3)


def coloured_true(formula, witness):
    colour = or_gates(formula).named(witness)
    return [x if colour[x] == colour["T"] else -x for x in range(1, formula.variables + 1)]


gates = Reduction("gates", ThreeSatisfiability, or_gates, backward=coloured_true, target=Colouring)


def complement(source):
    return Clique(nx.complement(as_networkx(source.graph)), source.size)


to_clique = Reduction("to-clique", IndependentSet, complement, target=Clique)


def the_rest(source):
    if source.size > source.graph.vertices:
        return VertexCover([(0, 1)], 0)
    return VertexCover(source.graph, source.graph.vertices - source.size)


to_cover = Reduction("to-cover", IndependentSet, the_rest, target=VertexCover)


def incidences(source):
    edges = source.graph.edges
    sets = [[e for e, edge in enumerate(edges) if v in edge] for v in range(source.graph.vertices)]
    return SetCover(len(edges), sets, source.size)


def same(source, witness):
    return witness


to_sets = Reduction("to-sets", VertexCover, incidences, same, same, target=SetCover)


def three_parts(source):
    n = source.side
    return Matching([{x, n + y, 2 * n + z} for x, y, z in source.triples], n)


to_matching = Reduction("to-matching", ThreeDimensionalMatching, three_parts, target=Matching)


def colour_variables(source):
    k = source.colours
    has = [[k * v + c + 1 for c in range(k)] for v in range(source.graph.vertices)]
    differ = [[-has[u][c], -has[v][c]] for (u, v), c in product(source.graph.edges, range(k))]
    return Satisfiability(has + differ)


colours_to_sat = Reduction("colours-to-sat", Colouring, colour_variables, target=Satisfiability)
