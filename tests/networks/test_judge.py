import random
import subprocess
import sys
from collections import Counter
from fractions import Fraction
from itertools import combinations

import pytest

from fairgraph.networks.arcs import Arc, cost_of, cut_capacity, residual
from fairgraph.networks.judge import (
    judge_infeasible,
    judge_max_flow,
    judge_min_cost,
    judge_min_cut,
    written,
)
from fairgraph.networks.searches import cheapest, most_flow, potentials_or_cycle, route
from tests.flow.networks import draw, judged_cost

ROUTES = [Arc(0, 2, 9, 5), Arc(0, 1, 2, 1), Arc(1, 2, None, 1, lower=1)]


def kinds(verdict):
    return verdict.valid, verdict.proved, [flaw.kind for flaw in verdict.flaws]


def test_it_accepts_ortools_and_refuses_what_is_worse():
    pytest.importorskip("ortools")
    from tests.networks.altering import check_ortools_and_alterations

    counts = sum(map(check_ortools_and_alterations, range(15)), Counter())
    assert min(counts[kind] for kind in ("still optimal", "a worse flow", "no flow")) > 10


def test_its_own_searches_agree_with_the_solver():
    outcomes = Counter()
    for seed in range(200):
        supplies, arcs = draw(seed)
        cost = judged_cost(supplies, arcs, "networkx")
        outcomes[cost if isinstance(cost, str) else "optimal"] += 1
        assert judge_infeasible(supplies, arcs).proved == (cost == "infeasible")
        if cost == "infeasible":
            assert cheapest(supplies, arcs) is None
            continue
        any_flow, _ = route(supplies, arcs)
        assert judge_min_cost(supplies, arcs, any_flow).proved == (cost_of(arcs, any_flow) == cost)
        if cost == "unbounded":
            with pytest.raises(ValueError, match="no flow is cheapest"):
                cheapest(supplies, arcs)
        else:
            assert cost_of(arcs, cheapest(supplies, arcs)) == cost
    assert len(outcomes) == 3


@pytest.mark.parametrize(
    ("flow", "stated", "expected"),
    [
        ([1, 2, 2], {"cost": 9, "potentials": [0, 4, 5]}, (True, True, [])),
        ([1, 2, 2], {"cost": 8}, (True, True, ["wrong-cost"])),
        ([1, 2, 2], {"potentials": [0, 4, 6]}, (True, True, ["wrong-potentials"])),
        ([1, 2, 2], {"potentials": [0, 4, 4]}, (True, True, ["wrong-potentials"])),
        ([2, 1, 1], {"potentials": [0, 4, 5]}, (True, False, ["suboptimal", "wrong-potentials"])),
        ([Fraction(3, 2)] * 3, {}, (True, False, ["suboptimal"])),
        ([0, 3, 3], {}, (False, False, ["broken-bound"])),
        ([3, 0, 0], {}, (False, False, ["broken-bound"])),
        ([1, 2, 1], {}, (False, False, ["not-conserved"])),
    ],
)
def test_each_fault_of_a_cheapest_flow(flow, stated, expected):
    assert kinds(judge_min_cost([3, 0, -3], ROUTES, flow, **stated)) == expected


def test_a_negative_loop_must_be_full():
    [move] = judge_min_cost([0], [Arc(0, 0, 4, -1)], [3]).cycle
    assert (move.arc, move.sign, move.room) == (0, 1, 1)


def test_a_cut_bars_a_flow_from_either_side():
    arcs = [Arc(0, 1, 2), Arc(1, 2, None)]
    for cut, flaws in [([0], []), ([1, 2], []), ([0, 1], ["wrong-cut"]), ([], ["wrong-cut"])]:
        assert kinds(judge_infeasible([3, 0, -3], arcs, cut=cut)) == (True, True, flaws)
    for cut in [0], [1, 2]:
        tight = judge_infeasible([2, 0, -2], arcs, cut=cut)
        assert kinds(tight) == (False, False, ["false-infeasible", "wrong-cut"])
        assert tight.flow == [2, 2]
    assert judge_infeasible([0, 0, -1], arcs).cut == [0, 1, 2]


def test_every_cut_of_small_networks():
    for seed in range(40):
        rng = random.Random(seed)
        arcs = [Arc(rng.randrange(5), rng.randrange(5), rng.randint(0, 4)) for _ in range(12)]
        sides = [side for size in range(6) for side in combinations(range(5), size)]
        capacity = {
            side: sum(arc.capacity for arc in arcs if arc.tail in side and arc.head not in side)
            for side in sides
            if 0 in side and 1 not in side
        }
        least, flow = min(capacity.values()), most_flow(5, arcs, 0, 1)
        for side in sides:
            is_minimum = capacity.get(side) == least
            alone = judge_min_cut(5, arcs, 0, 1, side)
            assert (alone.valid, alone.proved) == (side in capacity, is_minimum)
            with_flow = judge_max_flow(5, arcs, 0, 1, flow, value=least, cut=side)
            assert kinds(with_flow) == (True, True, [] if is_minimum else ["wrong-cut"])
            assert cut_capacity(arcs, with_flow.cut) == least


def test_a_long_path_in_the_worst_order_is_settled_in_one_wave():
    """Plain Bellman-Ford would take 20,000 passes."""
    arcs = [Arc(node, node + 1, 1, 1) for node in range(20_000)]
    potentials, cycle = potentials_or_cycle(20_001, residual(arcs, [1] * 20_000))
    assert (potentials[0], cycle) == (-20_000, [])


def test_numbers_are_written_in_full():
    numbers = [-3, Fraction(1, 4), Fraction(1, 3), 10**5000]
    assert list(map(written, numbers)) == ["-3", "0.25", "1/3", "1" + "0" * 5000]


def test_checking_a_flow_loads_no_solver():
    program = "import sys, fairgraph.cli.check_flow; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True).stdout
    assert "fairgraph.networks.judge" in loaded
    assert not {"fairgraph.flow", "fairgraph.solvers", "scipy", "networkx"} & set(loaded.split())
