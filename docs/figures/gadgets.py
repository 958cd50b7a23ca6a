"""Draws the reductions' gadgets from the instances that the reductions really build."""

import shutil
from pathlib import Path

import matplotlib.pyplot as plt
import networkx as nx
import numpy as np
from playwright.sync_api import sync_playwright

import reductions
from reductions.paper.sat import cycles
from reductions.views.answers import Finding
from reductions.views.page import picture_page

DOCS = Path(__file__).parent.parent
EXAMPLES = DOCS / "examples" / "reductions"
RANKED, PLAIN, INK, EARLY = "#0072B2", "#C4C9CF", "#22272E", "#D55E00"


def draw_graph(axes, graph, ranking, places):
    drawn = nx.empty_graph(graph.vertices)
    drawn.add_edges_from(graph.edges)
    colours = [RANKED if vertex in ranking else PLAIN for vertex in drawn]
    nx.draw(drawn, places, axes, node_color=colours, node_size=520, edge_color=INK)
    for vertex, label in enumerate(graph.labels):
        colour = "white" if vertex in ranking else INK
        axes.text(*places[vertex], label, ha="center", va="center", color=colour)


def draw_hypergraph(axes, hypergraph, ranking):
    """Each hyperedge is a square, joined to its vertices."""
    places = nx.circular_layout(range(hypergraph.vertices))
    for index, edge in enumerate(hypergraph.edges):
        middle = np.mean([places[vertex] for vertex in edge], axis=0) * (2.2 - 0.55 * len(edge))
        colour, ink = (RANKED, "white") if index in ranking else (PLAIN, INK)
        for vertex in edge:
            axes.plot(*zip(middle, places[vertex], strict=True), color=colour, linewidth=3)
        box = {"boxstyle": "square", "color": colour}
        axes.text(*middle, index + 1, ha="center", va="center", color=ink, bbox=box)
    for vertex, label in enumerate(hypergraph.labels):
        ring = {"boxstyle": "circle", "facecolor": "white", "edgecolor": INK}
        axes.text(*places[vertex], label, ha="center", va="center", bbox=ring)


def draw_instance(axes, instance, ranking, name_of):
    """A row per item and a column per property, with its bound below."""
    for item in ranking:
        axes.axhspan(item - 0.4, item + 0.4, color=RANKED, alpha=0.14, linewidth=0)
    for column, group in enumerate(instance.properties):
        colours = [RANKED if item in ranking else PLAIN for item in group.items]
        axes.plot([column] * len(colours), group.items, color=PLAIN, linewidth=1, zorder=1)
        axes.scatter([column] * len(colours), group.items, 110, colours, zorder=2)
        bound = f"≤ {group.upper[instance.positions]}" if group.upper else "free"
        axes.text(column, instance.items - 0.2, bound, ha="center", va="center", fontsize=9)
    columns = len(instance.properties)
    axes.set_xticks(range(columns), map(name_of, instance.properties))
    axes.set_yticks(range(instance.items), instance.labels)
    axes.set(xlim=(-0.6, columns - 0.4), ylim=(instance.items + 0.2, -0.6))
    axes.tick_params(length=0, labeltop=True, labelbottom=False)
    axes.spines[:].set_visible(False)


def draw_gadget(name, source, title, places=None):
    found = reductions.solve(reductions.get(name), source)
    instance, ranking = found.instance, found.solution.ranking
    figure, (left, right) = plt.subplots(
        1, 2, figsize=(8.6, 3.3), width_ratios=(2, 3), layout="constrained"
    )
    if places is None:
        draw_hypergraph(left, source.hypergraph, ranking)
        draw_instance(right, instance, ranking, lambda group: group.name)
    else:
        draw_graph(left, source.graph, ranking, places)
        draw_instance(right, instance, ranking, lambda g: ",".join(map(instance.label, g.items)))
    left.set(aspect="equal", title=title)
    left.margins(0.15)
    left.axis("off")
    right.set_title(f"items (rows) and properties (columns), {instance.positions} positions")
    figure.savefig(DOCS / "images" / f"gadget-{name}.png", dpi=110)


def draw_cycle(axes, releases, first, ranking, late):
    """Vertices show their releases, and ranked edges their positions."""
    places = nx.circular_layout(range(len(releases)))
    for i, release in enumerate(releases):
        ends = np.array([places[i], places[(i + 1) % len(releases)]])
        is_ranked = first + i in ranking
        axes.plot(*ends.T, color=RANKED if is_ranked else PLAIN, linewidth=5 if is_ranked else 2)
        middle = ends.mean(axis=0)
        outwards = middle / np.linalg.norm(middle)
        axes.text(*middle - 0.2 * outwards, "TF"[i % 2], ha="center", va="center", color="grey")
        if is_ranked:
            position = f"#{ranking.index(first + i) + 1}"
            axes.text(*middle + 0.24 * outwards, position, ha="center", va="center", color=RANKED)
        ring = {"boxstyle": "circle", "facecolor": "white", "linewidth": 1.5}
        ring["edgecolor"] = INK if release == late else EARLY
        axes.text(*places[i], release, ha="center", va="center", bbox=ring)
    axes.set(aspect="equal", xlim=(-1.35, 1.35), ylim=(-1.35, 1.35))
    axes.axis("off")


def draw_sat(formula):
    found = reductions.solve(reductions.get("sat"), formula)
    figure, panels = plt.subplots(1, formula.variables, figsize=(8.6, 4.4), layout="constrained")
    first = 0
    for axes, (variable, releases) in zip(panels, cycles(formula).items(), strict=True):
        draw_cycle(axes, releases, first, found.solution.ranking, formula.occurrences + 1)
        axes.set_title(f"x{variable} is {str(variable in found.witness).lower()}")
        first += len(releases)
    figure.supxlabel("In a circle: the vertex's release. #k: the edge's position.", fontsize=10)
    figure.savefig(DOCS / "images" / "gadget-sat.png", dpi=110)


def draw_page(name, source, image):
    """The page of ``reduce --picture``, as Chromium shows it."""
    reduction = reductions.get(name)
    found = reductions.solve(reduction, source)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1120, "height": 630})
        page.set_content(picture_page(Finding(reduction, source, found.target, found)))
        page.screenshot(path=DOCS / "images" / image)


def main():
    formula = reductions.read_question(
        reductions.ThreeSatisfiability, EXAMPLES / "three_clauses.cnf"
    )
    draw_page("3sat-to-colouring", formula, "picture.png")
    short = reductions.read_question(reductions.ThreeSatisfiability, EXAMPLES / "two_clauses.cnf")
    draw_page("3sat-to-directed-hamiltonian-cycle", short, "gadget-hamiltonian.png")
    triples = reductions.read_question(
        reductions.ThreeDimensionalMatching, EXAMPLES / "triples.json"
    )
    draw_page("3d-matching-one-property", triples, "gadget-one-property.png")
    teams = reductions.read_hypergraph(EXAMPLES / "teams.hgr")
    pentagon = reductions.read_graph(EXAMPLES / "pentagon.col")
    triangles = reductions.read_graph(EXAMPLES / "triangles.edges")
    draw_gadget("hypergraph-matching", reductions.Matching(teams, 2), "a matching of 2")
    draw_gadget("max-hypergraph-matching", reductions.LargestMatching(teams), "a largest matching")
    draw_gadget(
        "independent-set",
        reductions.IndependentSet(pentagon, 2),
        "an independent set of 2",
        nx.circular_layout(range(5)),
    )
    draw_gadget(
        "clique-violation",
        reductions.IndependentSetGap(triangles, 3, violation=2),
        "3 vertices, no two in a triangle",
        {vertex: (vertex / 2, vertex % 2) for vertex in range(6)},
    )
    draw_sat(reductions.read_formula(EXAMPLES / "two_clauses.cnf"))


if __name__ == "__main__":
    main()
