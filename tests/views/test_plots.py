"""The plots draw the ranking's own numbers."""

import random
from itertools import accumulate, product

import numpy as np
import pytest
from matplotlib import pyplot
from matplotlib.figure import Figure

from fairgraph import InputError, Property, rank
from fairgraph.views import plot_band, plot_moves, plot_shares
from fairgraph.views.plots import allowed_band

PEOPLE = {"score": [4, 9, 7, 1, 8, 3], "sex": list("fmmfmf")}


@pytest.fixture
def result():
    return rank(PEOPLE, "score", top=4, at_least="sex=f:50%")


@pytest.fixture
def ax():
    return Figure().add_subplot()


def test_the_band_and_its_two_lines(result, ax):
    assert plot_band(result, "SEX=F", ax=ax) is ax
    steps = {patch.get_label(): patch.get_data() for patch in ax.patches}
    assert steps["by score alone"].values.tolist() == [0, 0, 0, 1]
    assert steps["within the rules"].values.tolist() == [0, 1, 1, 2]
    assert np.ceil(steps["allowed"].baseline).tolist() == [0, 1, 1, 2]
    assert np.floor(steps["allowed"].values).tolist() == [1, 2, 3, 4]


@pytest.mark.parametrize("seed", range(40))
def test_the_band_is_just_the_counts_that_some_ranking_reaches(seed):
    rng = random.Random(seed)
    planted = list(accumulate(rng.choices((0, 1), k=7)))
    lower = {k: max(planted[k - 1] - rng.randint(0, 1), 0) for k in rng.sample(range(1, 8), 2)}
    upper = {k: planted[k - 1] + rng.randint(0, 3) for k in rng.sample(range(1, 8), 2)}
    paths = np.cumsum(list(product((0, 1), repeat=7)), axis=1)
    for k in range(1, 8):
        paths = paths[(lower.get(k, 0) <= paths[:, k - 1]) & (paths[:, k - 1] <= upper.get(k, k))]
    least, most = allowed_band(Property("g", [], lower, upper), 7)
    assert (least.tolist(), most.tolist()) == (paths.min(0).tolist(), paths.max(0).tolist())


def test_a_conflict_is_marked(ax):
    infeasible = rank(PEOPLE, "score", at_least="sex=f:4@5")
    assert plot_band(infeasible, ax=ax).lines[0].get_xydata().tolist() == [[5, 4]]
    with pytest.raises(InputError, match="no ranking to plot"):
        plot_moves(infeasible, ax=ax)


def test_moves(result, ax):
    points = {
        line.get_label(): line.get_xydata().tolist() for line in plot_moves(result, ax=ax).lines
    }
    assert (points["sex=f"], points["sex=m"]) == ([[2, 2], [4, 1]], [[1, 0], [3, -1]])


def test_shares(result, ax):
    widths = [[bar.get_width() for bar in bars] for bars in plot_shares(result, ax=ax).containers]
    assert widths == [[0.5, 0.5], [0.25, 0.75], [0.5, 0.5]]


def test_a_long_ranking_is_thinned_but_keeps_its_end(ax):
    table = {"score": np.arange(6000), "g": np.arange(6000) % 2}
    counts = plot_band(rank(table, "score", proportional="g"), ax=ax).patches[-1].get_data().values
    assert (len(counts), counts[-1]) == (1500, 3000)


def test_with_no_axes_pyplot_can_show_it(result):
    figure = plot_band(result).figure
    assert figure is pyplot.gcf()
    pyplot.close(figure)


def test_an_unknown_group_gets_the_nearest(result):
    with pytest.raises(InputError, match="did you mean 'sex=f'"):
        plot_band(result, "sex=ff")
