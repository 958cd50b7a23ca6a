"""Baseball elimination to max flow: can our team still finish first, perhaps in a tie?

Suppose that we win all our remaining games, and end with `ours` wins. Each game between two rivals
is a unit of flow, which goes to its winner. A rival can take only so many before it passes us.
"""

from dataclasses import dataclass
from itertools import combinations, product
from operator import contains

import networkx as nx

from reductions import MaxFlow, Reduction, Source


@dataclass(frozen=True)
class League(Source):
    """A witness names the winner of each game that is left among the rivals."""

    ours: int
    wins: tuple  # of each rival, so far
    games: tuple  # pairs of rivals

    def possible_witnesses(self):
        return product(*self.games)

    def witness_fault(self, winners):
        if len(winners) != len(self.games) or not all(map(contains, self.games, winners)):
            return "each game needs one of its teams as the winner"
        ahead = [t for t, won in enumerate(self.wins) if won + winners.count(t) > self.ours]
        return f"team {ahead[0]} finishes ahead of us" if ahead else None

    @classmethod
    def drawn(cls, random, order):
        teams = range(random.randint(2, 4))
        games = random.choices(list(combinations(teams, 2)), k=order)
        return cls(random.randint(2, 4), tuple(random.randint(0, 3) for _ in teams), tuple(games))


def encode(league):
    network = nx.DiGraph()
    network.add_nodes_from(["s", "t"])
    if max(league.wins) > league.ours:  # a rival is ahead already, so ask the impossible
        return MaxFlow(network, "s", "t", value=1)
    for game, teams in enumerate(league.games):
        network.add_edge("s", ("game", game), capacity=1)
        network.add_edges_from((("game", game), ("team", team)) for team in teams)
    for team, won in enumerate(league.wins):
        network.add_edge(("team", team), "t", capacity=league.ours - won)
    return MaxFlow(network, "s", "t", value=len(league.games))


def forward(league, winners):
    flow = {(("team", team), "t"): winners.count(team) for team in winners}
    for game, team in enumerate(winners):
        flow["s", ("game", game)] = flow[("game", game), ("team", team)] = 1
    return flow


def backward(league, amounts):
    flow = encode(league).named(amounts)
    return [a if flow[("game", g), ("team", a)] else b for g, (a, b) in enumerate(league.games)]


reduction = Reduction("baseball", League, encode, forward, backward, target=MaxFlow)
