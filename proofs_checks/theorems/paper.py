"""The results that the checks bear on, and the code that implements each.

Numbers are those of the full version of L. E. Celis, D. Straszak and N. K. Vishnoi, "Ranking with
Fairness Constraints", ICALP 2018. Claims that go past the paper have a word for a key. A file of
checks may add its own, as ``RESULTS = {key: Result(...)}``.
"""

from typing import NamedTuple


class Result(NamedTuple):
    """A result's title, what it says in our words, and the files that implement it."""

    title: str
    says: str
    code: tuple[str, ...]


def _solvers(*names: str) -> tuple[str, ...]:
    return tuple(f"fairgraph/solvers/{name}.py" for name in names)


IN_THE_PAPER = {
    "1": Result("Condition (1)", "monotone and Monge weights", ("fairgraph/model/weights.py",)),
    "3.1": Result(
        "Theorem 3.1", "few types allow an exact method (informal)", _solvers("paper/dp")
    ),
    "3.2": Result(
        "Theorem 3.2",
        "disjoint groups reduce to min-cost flow",
        (*_solvers("paper/network", "tuned/network"), "fairgraph/flow/successive.py"),
    ),
    "3.3": Result(
        "Theorem 3.3",
        "with disjoint groups and upper bounds, the LP and greedy are exact (informal)",
        _solvers("paper/lp", "paper/greedy"),
    ),
    "4": Result("Condition (4)", "abundance implies feasibility", _solvers("common/abundance")),
    "3.4": Result("Theorem 3.4", "a (Δ + 2)-approximation (informal)", _solvers("paper/approx")),
    "3.5": Result("Theorem 3.5", "four kinds of hardness (informal)", ("reductions/",)),
    "7.1": Result("Theorem 7.1", "the dynamic program is exact", _solvers("paper/dp", "tuned/dp")),
    "8.1": Result("Theorem 8.1", "the LP has an integral optimum", _solvers("paper/lp")),
    "8.2": Result("Fact 8.2", "the LP has fractional vertices", _solvers("integer/formulations")),
    "8.3": Result(
        "Theorem 8.3",
        "greedy is optimal under upper bounds",
        _solvers("paper/greedy", "tuned/greedy"),
    ),
    "9.1": Result(
        "Theorem 9.1",
        "1 / (Δ + 2) of the optimum, within twice each bound",
        _solvers("paper/approx"),
    ),
    "10.1": Result(
        "Theorem 10.1",
        "feasibility is NP-hard for Δ ≥ 3",
        ("reductions/paper/hypergraph_matching.py",),
    ),
    "10.2": Result(
        "Theorem 10.2",
        "approximation is hard, even with abundance",
        ("reductions/paper/max_hypergraph_matching.py",),
    ),
    "10.3": Result(
        "Theorem 10.3",
        "feasibility is hard with fixed properties",
        ("reductions/paper/independent_set.py",),
    ),
    "10.4": Result(
        "Theorem 10.4",
        "it stays hard if bounds may be broken by a constant factor",
        ("reductions/paper/clique_violation.py",),
    ),
    "A": Result("Appendix A", "the usual metrics meet (1)", ("fairgraph/model/metrics.py",)),
}

PAST_THE_PAPER = {
    "suffix": Result(
        "Suffix minima", "upper bounds may be taken never to fall", _solvers("common/tightening")
    ),
    "mirror": Result(
        "Mirror", "a greedy algorithm for lower bounds", _solvers("mirror", "tuned/greedy")
    ),
    "both": Result(
        "Both bounds",
        "with disjoint groups the LP is exact",
        _solvers("prefix/relax_and_repair", "prefix/repair", "prefix/count_network", "paper/lp"),
    ),
    "prices": Result(
        "Certificates",
        "prices prove optimality and infeasibility",
        ("fairgraph/certificates/prices.py", *_solvers("infeasible/hall_violator")),
    ),
    "pruning": Result(
        "Pruned search",
        "the certificate of pruned-dp proves optimality and infeasibility",
        ("fairgraph/certificates/pruning.py",),
    ),
    "two": Result("Δ = 2", "feasibility is NP-complete", ("reductions/paper/sat.py",)),
    "submodular": Result(
        "Submodular value",
        "with disjoint groups and upper bounds, greedy has half the value of every prefix",
        ("fairgraph/solvers/submodular.py",),
    ),
    "two-lower": Result(
        "Δ = 2, lower bounds",
        "feasibility is NP-complete with lower bounds alone",
        ("reductions/paper/sat_lower_bounds.py",),
    ),
    "gap": Result(
        "The factor 2",
        "with a smaller violation, no ratio can be reached in polynomial time unless P = NP",
        ("reductions/paper/violation_gap.py",),
    ),
}
