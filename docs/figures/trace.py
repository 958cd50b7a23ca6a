"""Draws docs/images/trace-*.png, as Chromium shows a step on a projector, and exercise.svg."""

import shutil
from itertools import product
from pathlib import Path

import networkx as nx
from playwright.sync_api import sync_playwright

import fairgraph
from fairgraph.exercises.networks import exercise_network
from fairgraph.exercises.sheets import Exercise
from fairgraph.flow import read_dimacs
from fairgraph.views import trace, trace_network

DOCS = Path(__file__).parent.parent
LECTURE, CAPPED = (fairgraph.load(DOCS / f"examples/{name}.json") for name in ("lecture", "capped"))
JOBS = nx.DiGraph()
JOBS.add_nodes_from("ABCD", demand=-1)
JOBS.add_nodes_from("wxyz", demand=1)
COSTS = [5, 9, 3, 8, 4, 6, 7, 9, 8, 2, 5, 6, 1, 7, 4, 9]
for (worker, job), cost in zip(product("ABCD", "wxyz"), COSTS, strict=True):
    JOBS.add_edge(worker, job, capacity=1, weight=cost)
SLIDES = [
    ("assignment", trace_network(JOBS), 9),
    ("start", trace(LECTURE, "flow"), 1),
    ("flow", trace(LECTURE, "flow"), 14),
    ("dp", trace(LECTURE, "dp"), 6),
    ("greedy", trace(CAPPED, "greedy"), 5),
    ("network", trace_network(read_dimacs(DOCS / "examples/depots.min")), 10),
]

Exercise(*exercise_network("max-flow", "s1024")).save(DOCS / "images/exercise.svg")
with sync_playwright() as playwright:
    browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
    for name, traced, step in SLIDES:
        page = browser.new_page(viewport={"width": 1280, "height": 720})
        page.set_content(traced.html())
        for _ in range(step - 1):
            page.keyboard.press("ArrowRight")
        page.screenshot(path=DOCS / f"images/trace-{name}.png")
