"""Present the `reranking` package's det_const_sort as a solver for the family `shares`."""

import numpy as np
import reranking


def det_const_sort(instance):
    best_first = sorted(range(instance.items), key=lambda item: -instance.weight(item, 0))
    group_of = {item: group.name for group in instance.properties for item in group.items}
    shares = {group.name: len(group.items) / instance.items for group in instance.properties}
    # An array, since the package fails on a list under pandas 3.
    groups = np.array([group_of[item] for item in best_first])
    order = reranking.rerank(groups, shares, k_max=instance.positions, algorithm="det_const_sort")
    # It can return more than k_max items, which is easily mended and not what we are after.
    return [best_first[index] for index in order[: instance.positions]]
