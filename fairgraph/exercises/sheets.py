"""An exercise as files: the network for the student, and the worked answer for the teacher."""

import textwrap
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from fairgraph.errors import InputError
from fairgraph.files import FilePath, write_file
from fairgraph.flow import dimacs_text, max_flow, min_cost_flow
from fairgraph.views.drawing.place_lines import place_comments
from fairgraph.views.stepping import NetworkTrace, trace_network

_PICTURES = (".svg", ".tex")
_DIMACS = (".min", ".max", ".asn", ".dimacs", ".txt", "")
_KEYS = (".html", ".htm", *_PICTURES, ".txt", ".md", ".sol", ".ans", ".key", "")


@dataclass(frozen=True)
class Exercise:
    """A network whose nodes have a ``pos``, and what to find in it."""

    graph: Any
    task: str

    @property
    def kind(self) -> str:
        """The kind of its DIMACS file."""
        return str(self.graph.graph.get("dimacs", "min"))

    @cached_property
    def worked(self) -> NetworkTrace:
        """The answer, step by step. The first step is the network alone."""
        return trace_network(self.graph, positions=dict(self.graph.nodes(data="pos")))

    def require_endings(self, path: FilePath, key: FilePath | None) -> None:
        """Refuse a name whose ending promises another format, before either file is written."""
        ending = Path(path).suffix.lower()
        is_another_kind = ending in (".min", ".max", ".asn") and ending != f".{self.kind}"
        if ending not in (*_PICTURES, *_DIMACS) or is_another_kind:
            raise InputError(
                f"{path}: this exercise is written as .{self.kind} (DIMACS), .svg or .tex"
            )
        if key is not None and Path(key).suffix.lower() not in _KEYS:
            raise InputError(f"{key}: a key is written as .html, .tex, .svg or .txt")

    def save(self, path: FilePath) -> None:
        """Write the network as a picture or in DIMACS. Neither gives the answer away."""
        if Path(path).suffix.lower() in _PICTURES:
            self.worked.save(path, step=1)
        else:
            places = place_comments(dict(self.graph.nodes(data="pos")))
            write_file(path, dimacs_text(self.graph, [self.task, *places]))

    def save_key(self, path: FilePath) -> None:
        """Write the worked answer, with pictures or as text."""
        if Path(path).suffix.lower() in (".html", ".htm", *_PICTURES):
            self.worked.save(path)
        else:
            write_file(path, self._key_text())

    def _key_text(self) -> str:
        """The steps as comments, above the answer in DIMACS lines, which `check` can read."""
        lines = []
        for step in self.worked.steps[1:]:
            lines.append(f"c {step.title}")
            lines += [f"c   {line}" for line in textwrap.wrap(step.sentence, 90)]
        if self.kind == "max":
            most = max_flow(self.graph, self.graph.graph["source"], self.graph.graph["sink"])
            total, flow = self.worked.value, most.flow
        else:
            cheapest = min_cost_flow(self.graph)
            total, flow = self.worked.cost, cheapest.flow or {}
            potentials = (cheapest.potentials or {}).items()
            lines.append("c   Potentials: " + ", ".join(f"{n}: {p}" for n, p in potentials))
        lines.append(f"s {total}")
        lines += [f"f {tail} {head} {amount}" for (tail, head), amount in flow.items()]
        return "".join(f"{line}\n" for line in lines)
