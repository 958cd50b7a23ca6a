"""The turns of the real min-cost flow solver, for the paper's network and for any other."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass

from fairgraph.flow import Augmentation, SuccessiveShortestPaths
from fairgraph.flow.results import Edge
from fairgraph.model.numbers import Number


@dataclass(frozen=True)
class Turn:
    """An augmentation, with the `potentials` and the `flow` that it starts from."""

    number: int
    potentials: dict[Hashable, Number]
    flow: dict[Edge, Number]
    step: Augmentation
    new_flow: dict[Edge, Number]

    @property
    def raised(self) -> list[Hashable]:
        """The nodes whose potential changes."""
        return [node for node, old in self.potentials.items() if old != self.step.potentials[node]]

    def update_in_words(self) -> str:
        """What happens to the potentials."""
        source = self.step.path[0]
        if not self.raised:
            return f"Every distance from {source} was 0, so the potentials stay."
        return (
            f"The yellow nodes add their distance from {source} to their potential; one out of "
            "reach adds the largest. That keeps every residual arc's reduced cost at 0 or more."
        )


def turns(algorithm: SuccessiveShortestPaths) -> Iterator[Turn]:
    """Run the algorithm to its end."""
    potentials, flow = algorithm.potentials, algorithm.flow
    for number, step in enumerate(algorithm, 1):
        yield (turn := Turn(number, potentials, flow, step, algorithm.flow))
        potentials, flow = step.potentials, turn.new_flow
