"""Draws the built-in reductions, from the registry, as arrows between their problems."""

from itertools import count
from pathlib import Path

import matplotlib.pyplot as plt
import networkx as nx

import reductions

PAPER, CLASSIC, INK = "#0072B2", "#57606A", "#22272E"


def places_of(graph, to_ranking):
    """Each problem after the first that leads to it. One that leads to ranking has a free lane."""
    places, lanes = {}, count()

    def put(name, depth):
        lane = next(lanes) if name in to_ranking or not graph[name] else None
        beyond = [put(other, depth + 1) for other in graph[name] if other not in places]
        if lane is None:
            lane = sum(beyond) / len(beyond)
        places[name] = depth, -lane
        return lane

    for name in [name for name in graph if not graph.in_degree[name]]:
        put(name, 0 if graph[name] else 1)
    return places


def main():
    graph, to_ranking = nx.DiGraph(), {}
    for reduction in map(reductions.get, reductions.NAMES):
        start, end = reduction.source.problem_name, reduction.target.problem_name
        graph.add_node(start)
        if end == "ranking":
            to_ranking.setdefault(start, []).append(reduction.name)
        else:
            graph.add_edge(start, end)
    places = places_of(graph, to_ranking)
    wall, bottom = max(x for x, _ in places.values()) + 0.8, min(y for _, y in places.values())

    figure, axes = plt.subplots(figsize=(11, 6), layout="constrained")
    box = {"boxstyle": "round,pad=0.35", "facecolor": "#EEF0F2", "edgecolor": CLASSIC}
    patches = {}
    for name, place in places.items():
        text = name.replace("directed-", "directed-\n")
        drawn = axes.text(*place, text, ha="center", va="center", color=INK, bbox=box)
        patches[name] = drawn.get_bbox_patch()
    arrow = {"arrowstyle": "-|>", "linewidth": 1.5}
    for start, end in graph.edges:
        (x, y), (_, to_y) = places[start], places[end]
        style = {"color": CLASSIC, "patchA": patches[start], "patchB": patches[end], **arrow}
        if y != to_y:  # up or down first, and then across, so that no arrow passes a box
            style["connectionstyle"] = "angle,angleA=90,angleB=0,rad=8"
        axes.annotate("", places[end], (x, y), arrowprops=style)
    for start, names in to_ranking.items():
        y, style = places[start][1], {"color": PAPER, "patchA": patches[start], **arrow}
        axes.annotate("", (wall, y), places[start], arrowprops=style)
        axes.text(wall - 0.1, y + 0.14, ", ".join(names), ha="right", color=PAPER, size=9)
    lowest = min(places[start][1] for start in to_ranking)
    axes.fill_between((wall, wall + 0.25), lowest - 0.5, 0.5, color=PAPER)
    middle = {"ha": "center", "va": "center", "rotation": 90}
    axes.text(wall + 0.125, lowest / 2, "ranking", color="white", size=12, **middle)
    axes.set(xlim=(-0.5, wall + 0.3), ylim=(bottom - 0.6, 0.7))
    axes.axis("off")
    figure.savefig(Path(__file__).parent.parent / "images" / "catalogue.png", dpi=110)


if __name__ == "__main__":
    main()
