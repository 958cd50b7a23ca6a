"""Seeded problems: groups of unequal size and merit, valued by DCG, each held near its share."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np

import fairgraph


@dataclass(frozen=True)
class Problem:
    positions: int
    groups: int = 5
    slack: Fraction = Fraction(0)
    lower_only: bool = False
    ties: bool = False
    items: int | None = None
    seed: int = 0

    @cached_property
    def data(self):
        """Scores and group labels. Group g is the larger, and the better, the smaller g is."""
        rng, items = np.random.default_rng(self.seed), self.items or 10 * self.positions
        sizes = 1 / np.arange(2, self.groups + 2)
        labels = rng.choice(self.groups, items, p=sizes / sizes.sum())
        scores = rng.random(items) * (1 - 0.5 * labels / self.groups)
        return np.round(scores, 1) if self.ties else scores, labels

    @property
    def shares(self):
        labels = self.data[1]
        return {g: Fraction(int(size), len(labels)) for g, size in enumerate(np.bincount(labels))}

    def instance(self):
        scores, labels = self.data
        if self.lower_only:
            rules = {"at_least": self.shares}
        else:
            rules = {"proportional": True, "slack": self.slack}
        return fairgraph.Instance.from_scores(scores, self.positions, groups=labels, **rules)

    def chains(self):
        """For the peers: each group's items, best first, and its bounds on every prefix."""
        scores, labels = self.data
        lengths, order = np.arange(1, self.positions + 1), np.argsort(-scores, kind="stable")
        for group, share in self.shares.items():
            items = order[labels[order] == group]
            low, high = (1 - self.slack) * share, (1 + self.slack) * share
            upper = lengths if self.lower_only else -(-high.numerator * lengths // high.denominator)
            upper = np.minimum(np.minimum(upper, lengths), len(items))
            yield items[: upper[-1]], low.numerator * lengths // low.denominator, upper

    @property
    def discount(self):
        return 1 / np.log2(np.arange(2, self.positions + 2))
