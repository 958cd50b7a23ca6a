"""What the steps of min-cost flow and of max flow share: the limits, the words, and the drawing."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice

from fairgraph.errors import NotApplicable
from fairgraph.flow import PathArc, SuccessiveShortestPaths
from fairgraph.flow.problem import FlowProblem
from fairgraph.flow.results import Edge
from fairgraph.views.drawing.placing import Positions
from fairgraph.views.drawing.svg import box_sample, line_sample
from fairgraph.views.stepping.network_labels import DrawnNetwork
from fairgraph.views.stepping.network_picture import NetworkPicture, Scene
from fairgraph.views.stepping.steps import Step, joined, require_at_most
from fairgraph.views.stepping.turns import Turn, turns

MAX_NODES = 24
MAX_ARCS = 60
MAX_AUGMENTATIONS = 100

LINES = (
    (line_sample("carries"), "carries flow"),
    (line_sample("back"), "takes flow back"),
    (line_sample("path"), "path"),
    (line_sample("reverse"), "path, taking back"),
    (box_sample("tag bottleneck"), "bottleneck or cut"),
)


@dataclass(frozen=True)
class Slide:
    """A step that is not drawn yet. With no scene, it shows the network alone."""

    title: str
    sentence: str
    scene: Scene | None = None


def drawn(network: DrawnNetwork, slides: list[Slide], positions: Positions | None) -> list[Step]:
    """Draw the slides, all with one layout."""
    picture = NetworkPicture(network, [slide.scene for slide in slides if slide.scene], positions)
    steps = []
    for slide in slides:
        svg = picture.statement() if slide.scene is None else picture.draw(slide.scene)
        steps.append(Step(slide.title, slide.sentence, svg))
    return steps


def require_small(problem: FlowProblem, command: str) -> None:
    """Refuse a network that no screen could show, and name the command that solves it."""
    require_at_most(MAX_NODES, len(problem.supply), "nodes", command)
    require_at_most(MAX_ARCS, len(problem.edges), "arcs", command)


def all_turns(algorithm: SuccessiveShortestPaths, command: str) -> list[Turn]:
    """Run the algorithm to its end, unless that takes too many augmentations to show."""
    taken = list(islice(turns(algorithm), MAX_AUGMENTATIONS + 1))
    if len(taken) > MAX_AUGMENTATIONS:
        raise NotApplicable(
            f"trace draws at most {MAX_AUGMENTATIONS} augmentations, but this network needs more; "
            f"cut it down, or use {command}"
        )
    return taken


def bottlenecks(network: DrawnNetwork, turn: Turn) -> dict[Edge, str]:
    """The edges of a path that allow no more than was sent, each with the reason in words."""
    reasons = {}
    for arc in turn.step.arcs:
        if network.room(arc, turn.new_flow) == 0:
            what = "the room on" if arc.forward else "what can be taken back from"
            reasons[arc.edge] = f"{what} {_name(arc.edge)}"
    return reasons


def route(path: Sequence[PathArc]) -> str:
    """A path, by its nodes."""
    first = path[0].edge[0] if path[0].forward else path[0].edge[1]
    others = [arc.edge[1] if arc.forward else arc.edge[0] for arc in path]
    return " → ".join(map(str, [first, *others]))


def some(edges: Sequence[Edge]) -> str:
    """A few edges by name, or many by their number."""
    return joined([_name(edge) for edge in edges]) if len(edges) <= 4 else f"{len(edges)} arcs"


def _name(edge: Edge) -> str:
    return f"{edge[0]} → {edge[1]}"
