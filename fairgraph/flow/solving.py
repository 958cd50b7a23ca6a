"""Max flow, by the same successive shortest paths."""

from collections.abc import Hashable
from typing import Any

from fairgraph.errors import InputError
from fairgraph.flow.problem import FlowProblem
from fairgraph.flow.results import MaxFlowResult
from fairgraph.flow.successive import SuccessiveShortestPaths
from fairgraph.model.numbers import exact


def max_flow(
    graph: Any, source: Hashable, sink: Hashable, backend: str = "networkx"
) -> MaxFlowResult:
    """Find a maximum flow from a source to a sink, and a minimum cut."""
    algorithm = SuccessiveShortestPaths(FlowProblem.of(graph).between(source, sink), backend)
    cut, flow = algorithm.result().cut, algorithm.flow
    if cut is None:
        raise InputError("a path from the source to the sink has no capacity limit")
    assert cut.most is not None
    return MaxFlowResult(exact(cut.most), flow, cut.nodes)
