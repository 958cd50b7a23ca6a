"""The measures against FairRankTune, `reranking` and their definitions."""

import math
import random

import pandas as pd
import pytest
from FairRankTune import Metrics
from reranking import metrics as reranking

import fairgraph
from fairgraph import InputError
from fairgraph.tables import measures


@pytest.fixture(params=range(8))
def case(request):
    """Labels, a ranking of every item, and each label's share."""
    rng = random.Random(request.param)
    labels = [*"abc", *rng.choices("abc", [5, 2, 1], k=rng.randint(25, 60))]
    shares = {label: labels.count(label) / len(labels) for label in "abc"}
    return labels, rng.sample(range(len(labels)), len(labels)), shares


def test_against_fairranktune(case):
    labels, ranking, _ = case
    groups = dict(enumerate(labels))
    theirs = Metrics.NDKL(pd.DataFrame(ranking), groups)
    assert measures.ndkl(ranking, labels) == pytest.approx(theirs, abs=1e-5)  # they add 1e-7
    for top in ranking, ranking[:10]:
        theirs = Metrics.EXP(pd.DataFrame(top), groups, "MinMaxRatio")[1]
        assert measures.exposure(top, labels) == pytest.approx(theirs)


def test_against_reranking(case):
    labels, ranking, shares = case
    top = ranking[:20]
    held = [labels[item] for item in top]
    for target in None, {"a": 0.2, "b": 0.3, "c": 0.5}:
        wanted = target or shares
        assert measures.ndkl(top, labels, target=target) == pytest.approx(
            reranking.ndkl(held, wanted)
        )
        for label, skew in measures.skew(ranking, labels, 20, target=target).items():
            [share] = reranking.proportion(held, [label])
            assert measures.prefix_shares(ranking, labels)[label][19] == share
            expected = reranking.skew(share, wanted[label]) if share else -math.inf
            assert skew == pytest.approx(expected, abs=1e-9)


def test_broken_bounds_against_reranking(case):
    labels, ranking, _ = case
    quarter = dict.fromkeys("abc", 0.25)
    instance = fairgraph.Instance.from_scores(ranking, 20, groups=labels, at_least=quarter)
    # Their k_max is one past the longest prefix.
    _, theirs = reranking.infeasible([labels[item] for item in ranking], quarter, 21)
    assert measures.broken_bounds(ranking[:20], instance) == theirs > 0


def test_ndcg_and_rnd_by_their_definitions(case):
    labels, ranking, shares = case
    scores = [item % 7 for item in range(len(labels))]

    def dcg(gains):
        return sum(gain / math.log2(1 + rank) for rank, gain in enumerate(gains[:9], 1))

    expected = dcg([scores[item] for item in ranking]) / dcg(sorted(scores, reverse=True))
    assert measures.ndcg(ranking[:9], scores) == pytest.approx(expected)

    def gaps(flags):
        cuts = range(10, len(flags) + 1, 10)
        return sum(abs(sum(flags[:k]) / k - shares["b"]) / math.log2(k) for k in cuts)

    flags = [labels[item] == "b" for item in ranking]
    worst = max(gaps(sorted(flags)), gaps(sorted(flags, reverse=True)))
    assert measures.rnd(ranking, labels, "b") == pytest.approx(gaps(flags) / worst)


def test_items_in_no_group_count_as_one_more_in_ndkl():
    ranking = [3, 0, 1, 2]
    assert measures.ndkl(ranking, ["a", None, "b", None]) == measures.ndkl(ranking, "acbc")


def test_ndcg_has_no_meaning_for_negative_scores():
    assert math.isnan(measures.ndcg([0, 1], [-1, 2]))


def test_rank_reports_the_same_measures(case):
    labels, scores, _ = case
    result = fairgraph.rank({"s": scores, "g": labels}, "s", top=20, proportional="g")
    ranking, after = result.solution.ranking, result.only.measures["after"]
    assert after["broken_bounds"] == 0
    assert after["ndcg"] == pytest.approx(float(result.only.value_kept))
    assert after["ndkl"]["g"] == pytest.approx(measures.ndkl(ranking, labels))
    assert after["exposure"]["g=a"] == measures.exposure(ranking, labels)["a"]
    assert after["skew"]["g=a"] == measures.skew(ranking, labels)["a"]
    assert after["rnd"]["g=b"] == measures.rnd(ranking, labels, "b")


@pytest.mark.parametrize(
    ("ranking", "cause"),
    [([], "one or more"), ([0, 0], "twice"), ([2], "count from 0"), ([-1], "count"), ("a", "list")],
)
def test_a_bad_ranking_is_refused(ranking, cause):
    with pytest.raises(InputError, match=f"ranking: .*{cause}"):
        measures.exposure(ranking, "ab")
