import random
import re
import shutil
import subprocess
from collections import Counter
from itertools import combinations
from pathlib import Path
from xml.etree import ElementTree

import igraph
import networkx as nx
import pytest

from fairgraph.flow import read_dimacs
from fairgraph.views import trace_network
from tests.flow.test_min_cost_flow import random_network, simplex_cost

DEPOTS = Path(__file__).parents[2] / "docs" / "examples" / "depots.min"
CYCLE = "p min 3 3\nn 1 2\nn 2 -2\na 1 2 0 {} 1\na 2 3 0 -1 -3\na 3 2 0 -1 1\n"


def shapes(step, tag, style):
    found = ElementTree.fromstring(step.picture).iter(tag)
    return [shape for shape in found if style in shape.get("class").split()]


def numbers(step, style):
    """The numbers in each label of one style."""
    labels = (
        shape.text.replace("−", "-").replace("$", "") for shape in shapes(step, "text", style)
    )
    return [[int(number) for number in re.findall(r"-?\d+", label)] for label in labels]


def centres(step, panel=slice(None)):
    """Where each node's name stands."""
    names = shapes(step, "text", "name")[panel]
    return {shape.text: (float(shape.get("x")), float(shape.get("y"))) for shape in names}


def covered_labels(step):
    """The pairs of tags, badges and nodes that overlap."""
    boxes = [
        [float(shape.get(name)) for name in ("x", "y", "width", "height")]
        for shape in ElementTree.fromstring(step.picture).iter("rect")
    ]
    return [
        (a, b)
        for a, b in combinations(boxes, 2)
        if all(max(a[i], b[i]) < min(a[i] + a[i + 2], b[i] + b[i + 2]) for i in (0, 1))
    ]


def test_every_slide_keeps_the_invariant_and_the_last_has_the_optimum():
    statuses = Counter()
    for seed in range(20):
        graph = random_network(seed)
        # A loop that can carry 2, since a picture leaves out amounts that are all 0 or 1.
        graph.add_edge(*[next(iter(graph))] * 2, lower=0, capacity=2, weight=0)
        traced = trace_network(graph, ["networkx", "igraph"][seed % 2])
        statuses[traced.status] += 1
        for step in traced.steps[1:]:
            tags = list(zip(numbers(step, "amount"), numbers(step, "price"), strict=True))
            assert len(tags) == graph.number_of_edges()
            rooms = [capacity - flow for (flow, *_, capacity), _ in tags]
            rooms += [flow - sum(lower) for (flow, *lower, _), _ in tags]
            assert sorted(numbers(step, "room")) == sorted([room] for room in rooms if room)
            if shapes(step, "text", "potential"):
                assert all(reduced >= 0 for (reduced,) in numbers(step, "reduced"))
            if step.title.endswith("path"):
                assert shapes(step, "rect", "bottleneck")
        assert not covered_labels(traced.steps[1])
        drawn = sum(amounts[0] * cost for amounts, (cost,) in tags)
        assert traced.cost == simplex_cost(graph) == (drawn if traced.cost is not None else None)
    assert min(statuses["optimal"], statuses["infeasible"]) > 1


def test_max_flow_ends_on_a_minimum_cut():
    for seed in range(8):
        rng = random.Random(seed)
        graph = nx.gnm_random_graph(6, 11, seed=seed, directed=True)
        nx.set_edge_attributes(graph, {e: rng.randint(2, 9) for e in graph.edges}, "capacity")
        traced = trace_network(graph, ["networkx", "igraph"][seed % 2], source=0, sink=5)
        assert traced.value == nx.maximum_flow_value(graph, 0, 5)
        side = set(map(int, re.search(r"{(.*)}", traced.steps[-1].sentence)[1].split(",")))
        leaving = list(nx.edge_boundary(graph, side, data="capacity"))
        assert (0 in side, 5 in side, sum(c for *_, c in leaving)) == (True, False, traced.value)
        assert len(shapes(traced.steps[-1], "rect", "bottleneck")) == len(leaving)
        x = {name: at[0] for name, at in centres(traced.steps[0]).items()}
        assert x["0"] == min(x.values())


def test_an_assignment_is_drawn_in_two_columns(run, tmp_path):
    arcs = [f"a {i} {j} {(7 * i * j) % 19}\n" for i in range(1, 5) for j in range(5, 9)]
    (source := tmp_path / "jobs.asn").write_text("p asn 8 16\nn 1\nn 2\nn 3\nn 4\n" + "".join(arcs))
    assert run("trace", source, "-o", tmp_path / "jobs.html").exit_code == 0
    steps = trace_network(read_dimacs(source)).steps
    x = [at[0] for _, at in sorted(centres(steps[0]).items())]
    assert x == [min(x)] * 4 + [max(x)] * 4
    assert not any(map(covered_labels, steps))


def test_a_user_places_the_nodes(run, tmp_path):
    comments = "c place 1 0 0\nc place 2 1 1\nc place orders by noon\n"
    (source := tmp_path / "in.max").write_text(comments + "p max 3 1\nn 1 s\nn 3 t\na 1 3 5\n")
    picture = tmp_path / "out.svg"

    def placing(*places):
        flags = [f"--place={place}" for place in places]
        return run("trace", source, "-o", picture, "--step", 1, *flags)

    assert placing("3=-2,0").exit_code == 0
    names = ElementTree.parse(picture).iterfind("{*}text[@class='name']")
    one, two, three = (complex(float(n.get("x")), float(n.get("y"))) for n in names)
    assert (three - one) / (two - one) == pytest.approx(-2 / (1 - 1j), abs=0.01)
    assert "node 3 has no place" in placing().stderr
    assert "nodes 2 and 3 are placed on top of each other" in placing("3=1,1").stderr
    assert "4, which is no node" in placing("3=2,0", "4=3,0").stderr
    assert "not two numbers" in placing("3=nan,0").stderr
    assert "is not NODE=X,Y" in placing("3").stderr


@pytest.mark.parametrize(
    ("output", "flags", "cause"),
    [
        ("x.pdf", [], "as .html, .svg or .tex, not .pdf"),
        ("x.PNG", [], "not .png"),
        ("x.html", ["--step", 2], "one step is written as .svg or .tex"),
        ("x.svg", ["--step", 15], "the steps are 1 to 14"),
        ("x.tex", ["--step", 0], "no step 0"),
    ],
)
def test_a_file_holds_what_its_name_says(run, tmp_path, output, flags, cause):
    result = run("trace", DEPOTS, "-o", tmp_path / output, *flags)
    assert (result.exit_code, cause in result.stderr) == (2, True)
    assert not list(tmp_path.iterdir())


def test_tikz_has_every_shape_and_names_stay_text(tmp_path):
    traced = trace_network(nx.relabel_nodes(read_dimacs(DEPOTS), {1: "\\x{%_$"}))
    traced.save(file := tmp_path / "step.tex", step=10)
    tex, picture = file.read_text(encoding="utf-8"), ElementTree.fromstring(traced.steps[9].picture)
    assert tex.count("\\node[") == len(picture.findall("text"))
    assert tex.count("\\node[") + tex.count("\\path[") == len(picture)
    assert r"{\textbackslash{}x\{\%\_\$}" in tex
    assert tex.isascii()
    if shutil.which("pdflatex"):
        subprocess.run(["pdflatex", "-halt-on-error", file.name], cwd=tmp_path, check=True)


def test_a_bottleneck_in_the_middle_and_a_reverse_arc_are_named():
    graph = nx.DiGraph()
    graph.add_nodes_from([("s", {"demand": -6}), ("t", {"demand": 6})])
    for tail, head, weight, capacity in ["sa13", "sb44", "ab12", "at44", "bt13"]:
        graph.add_edge(tail, head, weight=int(weight), capacity=int(capacity))
    paths = [step for step in trace_network(graph).steps if step.title.endswith("path")]
    assert paths[0].sentence.endswith("t, at 3 a unit. The bottleneck is 2: the room on a → b.")
    assert "s → b → a → t, at 7 a unit. It runs against a → b" in paths[-1].sentence
    assert len(shapes(paths[-1], "polyline", "reverse")) == 2  # once in each panel


@pytest.mark.parametrize(
    ("capacity", "status", "words"),
    [(2, "unbounded", "saves 2"), (1, "infeasible", "{1} must send out 2")],
)
def test_a_cycle_without_a_limit(run, tmp_path, capacity, status, words):
    (source := tmp_path / "cycle.txt").write_text(CYCLE.format(capacity))
    result = run("trace", source, "-o", page := tmp_path / "page.html", "--json")
    assert (result.exit_code, result.json()["status"]) == (1, status)
    assert page.read_text(encoding="utf-8").count("<section") == result.json()["steps"] == 5
    assert words in page.read_text(encoding="utf-8")


@pytest.mark.parametrize("graph", [nx.DiGraph(), igraph.Graph(1, directed=True)])
def test_networks_with_nothing_to_do(graph):
    assert trace_network(graph).steps[-1].title == "The result: optimal, with cost 0"


@pytest.mark.parametrize(
    ("text", "method", "cause"),
    [
        ("p min 25 0\n", "auto", "at most 24 nodes"),
        ("p min 2 61\n" + "a 1 2 0 1 1\n" * 61, "flow", "at most 60 arcs"),
        ("p min 2 0\n", "dp", "flow or flow-igraph"),
        ("p min 2\n", "auto", "line 1"),
    ],
    ids=["nodes", "arcs", "method", "malformed"],
)
def test_refusals_write_nothing(run, tmp_path, text, method, cause):
    (source := tmp_path / "in.min").write_text(text)
    result = run("trace", source, "--method", method, "-o", tmp_path / "out.html")
    assert (result.exit_code, cause in result.stderr) == (2, True)
    assert not (tmp_path / "out.html").exists()


def test_on_a_projector_no_label_covers_another_and_names_stay_text(browser):
    hostile = "</svg><script>window.ran = 1</script>"
    page = browser.new_page(viewport={"width": 1280, "height": 720})
    page.set_content(trace_network(nx.relabel_nodes(read_dimacs(DEPOTS), {1: hostile})).html())
    for _ in range(3):
        page.keyboard.press("ArrowRight")
    texts, boxes = (
        [shape.bounding_box() for shape in page.locator(f"section:visible svg {tag}").all()]
        for tag in ("text", "rect")
    )
    assert min(text["height"] for text in texts) >= 18
    for one, other in combinations(boxes, 2):
        gaps = [
            max(one[at], other[at]) - min(one[at] + one[size], other[at] + other[size])
            for at, size in [("x", "width"), ("y", "height")]
        ]
        assert max(gaps) > 0
    assert page.evaluate("window.ran") is None
