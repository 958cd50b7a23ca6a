"""``python -m tests.benchmarks.flow_agreement``: the counts on the page of the speed of flows."""

from collections import Counter

import click

from tests.flow.networks import draw, judged_cost, judged_cut
from tests.networks.altering import check_ortools_and_alterations


@click.command()
@click.option("--networks", default=10_000, help="For the twin; a tenth as many for the judge.")
def main(networks):
    """Hold the twin to the plain solver, and the judge to OR-Tools."""
    outcomes = Counter()
    for seed in range(networks):
        supplies, arcs = draw(seed, most_nodes=30 if seed % 10 == 0 else 9)
        cost = judged_cost(supplies, arcs, "arrays")
        assert cost == judged_cost(supplies, arcs, "networkx"), seed
        cut = judged_cut(len(supplies), arcs, "arrays")
        assert cut == judged_cut(len(supplies), arcs, "networkx"), seed
        outcomes[cost if isinstance(cost, str) else "optimal"] += 1
        numbers = [abs(number or 0) for arc in arcs for number in arc[2:]]
        outcomes["with a number past 64 bits"] += max(numbers, default=0) >= 2**63
    print(f"The twin agrees on {networks:,} networks:", dict(outcomes), flush=True)
    verdicts = sum(map(check_ortools_and_alterations, range(networks // 10)), Counter())
    print("The judge is right on each of:", dict(verdicts))


if __name__ == "__main__":
    main()
