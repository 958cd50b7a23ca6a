"""Verifying what real scripts bring: a construction alone, names, chains and their own problems."""

import signal
import subprocess
import sys
from concurrent.futures import BrokenExecutor, Future, ThreadPoolExecutor
from dataclasses import dataclass, replace
from itertools import combinations, product

import networkx as nx
import pytest
import z3

from fairgraph.errors import InputError, InternalError
from proofs_checks import verify_reduction
from proofs_checks.verification import judges
from reductions import (
    Clique,
    IndependentSet,
    Ranking,
    Reduction,
    Satisfiability,
    Source,
    VertexCover,
    compose,
    get,
    solve,
)

SMALL = {"up_to": 3, "cases": 0}


@dataclass(frozen=True)
class SubsetSum(Source):
    numbers: tuple
    total: int

    def witness_fault(self, chosen):
        found = sum(self.numbers[index] for index in set(chosen))
        return None if found == self.total else f"the sum is {found}"

    def witnesses(self):
        indices = range(len(self.numbers))
        every = (list(c) for k in range(len(indices) + 1) for c in combinations(indices, k))
        return (chosen for chosen in every if self.witness_fault(chosen) is None)

    @classmethod
    def of_order(cls, order):
        return (cls(some, 4) for some in product((1, 2, 3), repeat=order))


class SubsetSumForZ3(SubsetSum):
    def z3_encoding(self):
        taken = [z3.Bool(f"x{index}") for index in range(len(self.numbers))]
        terms = [z3.If(x, number, 0) for x, number in zip(taken, self.numbers, strict=True)]
        return [z3.Sum([z3.IntVal(0), *terms]) == self.total], list(enumerate(taken))


def cover_to_sum(problem, base=4):
    def encode(source):
        edges, n = source.graph.edges, source.graph.vertices
        top, digits = base ** len(edges), [base**e for e in range(len(edges))]
        at = [sum(d for d, edge in zip(digits, edges, strict=True) if v in edge) for v in range(n)]
        total = min(source.size, n) * top + 2 * sum(digits)
        return problem((*(top + each for each in at), *digits), total)

    def backward(source, chosen):
        return [index for index in chosen if index < source.graph.vertices]

    return Reduction("sums", VertexCover, encode, backward=backward, target=problem)


@pytest.mark.parametrize(("problem", "judge"), [(SubsetSum, "brute force"), (SubsetSumForZ3, "Z3")])
def test_a_problem_of_the_users_own_as_the_target(problem, judge):
    verdict = verify_reduction(cover_to_sum(problem), **SMALL)
    assert (verdict.status, list(verdict.coverage.decided_by)) == ("holds", [judge])
    assert "the forward map, which was not given" in str(verdict)
    assert verify_reduction(cover_to_sum(problem, base=2), **SMALL).status == "refuted"
    path = VertexCover([("a", "b"), ("b", "c")], 1)
    assert solve(cover_to_sum(problem), path).witness == ["b"]


def test_a_problem_that_contradicts_itself_is_no_counterexample():
    class Loose(SubsetSumForZ3):
        def z3_encoding(self):
            return [], super().z3_encoding()[1]

    with pytest.raises(InputError, match="Loose contradicts itself"):
        verify_reduction(cover_to_sum(Loose), **SMALL)


def test_a_problem_of_the_users_own_on_both_sides():
    def doubled(source):
        return SubsetSum(tuple(2 * n for n in source.numbers), 2 * source.total)

    verdict = verify_reduction(Reduction("double", SubsetSum, doubled, target=SubsetSum), up_to=3)
    assert (verdict.status, verdict.exhaustive) == ("holds", 1 + 3 + 9 + 27)
    assert "whether encode takes polynomial time" in verdict.not_tested[-1]


def test_a_subclass_keeps_to_its_own_sources():
    class Paths(IndependentSet):
        @classmethod
        def of_order(cls, order):
            yield cls(nx.path_graph(order + 1), 2)

        @classmethod
        def drawn(cls, random, order):
            return None

    seen, good = [], get("independent-set-to-clique")
    spy = replace(good, source=Paths, encode=lambda s: seen.append(s) or good.encode(s))
    assert verify_reduction(spy, up_to=3)
    assert seen == [source for order in range(4) for source in Paths.of_order(order)]


@pytest.mark.parametrize("name_of", [lambda v: ("vertex", v), lambda v: v + 1, lambda v: -v - 1])
def test_the_maps_may_use_names(name_of):
    def encode(source):
        complement = source.graph.complement()
        graph = nx.empty_graph(map(name_of, range(complement.vertices)))
        graph.add_edges_from((name_of(u), name_of(v)) for u, v in complement.edges)
        return Clique(graph, source.size)

    def backward(source, clique):
        return [
            v for v in range(source.graph.vertices) if name_of(v) in encode(source).named(clique)
        ]

    named = Reduction(
        "named", IndependentSet, encode, lambda s, w: set(map(name_of, w)), backward, target=Clique
    )
    assert verify_reduction(named, **SMALL)
    found = verify_reduction(replace(named, forward=lambda s, w: [("no", 0)]), **SMALL)
    assert "nothing is named ('no', 0)" in found.counterexample.message


def test_ranking_is_a_source_like_any_other():
    def forget_the_bounds(source):
        return source.instance.with_bounds([])

    same = Reduction("same", Ranking, lambda source: source.instance)
    assert verify_reduction(same, up_to=2, cases=0)
    found = verify_reduction(replace(same, encode=forget_the_bounds), up_to=2).counterexample
    assert (found.check, len(found.source.instance.bounds())) == ("answer", 1)


def test_a_witness_in_a_counterexample_is_also_given_by_name():
    def encode(source):
        return Clique(nx.empty_graph([("v", v) for v in range(source.graph.vertices)]), source.size)

    lost = Reduction("lost", IndependentSet, encode, None, lambda *_: [], target=Clique)
    assert "by name, [('v', 0)]" in str(verify_reduction(lost, **SMALL))
    astray = replace(lost, forward=lambda *_: [7])
    assert "by name" not in str(verify_reduction(astray, **SMALL))


def test_the_drawn_sources_that_a_precondition_turns_away_are_counted():
    small = replace(get("sat-to-3sat"), precondition=lambda formula: not formula.variables)
    verdict = verify_reduction(small, up_to=2, cases=4, isolated=False)
    assert verdict.drawn == 0
    assert verdict.excluded >= 4


def test_a_precondition_limits_the_sources_and_the_shrinking():
    def encode(source):
        return VertexCover(source.graph, source.graph.vertices - source.size)

    plain = Reduction("plain", IndependentSet, encode, target=VertexCover)
    assert verify_reduction(plain, **SMALL).counterexample.check == "encode"
    limited = replace(plain, precondition=lambda s: s.size <= s.graph.vertices)
    verdict = verify_reduction(limited, **SMALL)
    assert (verdict.status, verdict.excluded) == ("holds", 1 + 1 + 2 + 4)
    wrong = replace(plain, encode=lambda s: VertexCover(s.graph, 0))
    from_three = replace(wrong, precondition=lambda s: s.graph.vertices >= 3)
    assert verify_reduction(from_three, **SMALL).counterexample.source.graph.vertices == 3
    assert verify_reduction(replace(plain, precondition=lambda s: False)).status == "unknown"


def test_a_chain_holds_and_a_fault_is_laid_to_its_step():
    names = "sat-to-3sat,3sat-to-independent-set,independent-set"
    assert verify_reduction(names, up_to=2, cases=0)
    first, second, third = map(get, names.split(","))
    broken = compose(first, replace(second, forward=lambda source, true: []), third)
    found = verify_reduction(broken, up_to=2).counterexample
    assert found.message.startswith("forward of 3sat-to-independent-set gives []")
    assert found.source.clauses in (((1,),), ((-1,),))


def test_a_forgotten_target_is_named():
    lost = Reduction("lost", Satisfiability, get("sat-to-3sat").encode)
    assert "target=ThreeSatisfiability" in verify_reduction(lost).counterexample.message


def test_going_on_counts_the_sources_that_pass():
    good = get("independent-set-to-clique")
    no_complement = replace(good, encode=lambda s: Clique(s.graph, s.size), promises=())
    verdict = verify_reduction(no_complement, up_to=2, cases=0, keep_going=True)
    # It is wrong on the two graphs of two vertices, with K = 2; and with K = 1 the clique of both
    # ends of an edge goes back to no independent set.
    assert (verdict.status, verdict.planned, verdict.tried, verdict.passed) == ("refuted", 9, 9, 6)


def test_a_lost_worker_is_no_counterexample():
    class Losing(ThreadPoolExecutor):
        tasks = 0

        def submit(self, *arguments):
            self.tasks += 1
            if self.tasks < 3:
                return super().submit(*arguments)
            (lost := Future()).set_exception(BrokenExecutor())
            return lost

    with Losing(1) as executor, pytest.raises(InternalError, match="lost"):
        verify_reduction("independent-set-to-clique", up_to=4, executor=executor)


def test_ctrl_c_stops_it_though_the_users_code_swallows_it(tmp_path):
    (tmp_path / "deaf.py").write_text(
        "import dataclasses, signal, reductions\n"
        "good = reductions.get('independent-set-to-clique')\n"
        "def encode(source):\n"
        "    try: signal.raise_signal(signal.SIGINT)\n"
        "    except: print('swallowed')\n"
        "    return good.encode(source)\n"
        "reduction = dataclasses.replace(good, encode=encode)\n"
    )
    result = subprocess.run(
        [
            sys.executable,
            "-m",
            "fairgraph",
            "verify",
            "--in-process",
            f"{tmp_path}/deaf.py:reduction",
        ],
        capture_output=True,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    assert (result.returncode, result.stdout, result.stderr.count("swallowed")) == (130, "", 1)


def test_a_target_past_brute_force_is_left_undecided_in_any_thread(monkeypatch):
    monkeypatch.setattr(judges, "_BRUTE_CALLS", 20_000)
    with ThreadPoolExecutor(1) as thread:
        options = {"up_to": 2, "cases": 8, "isolated": False}
        verdict = thread.submit(verify_reduction, cover_to_sum(SubsetSum), **options).result()
    assert (verdict.status, verdict.coverage.too_hard > 0, verdict.planted < 4) == (
        "holds",
        True,
        True,
    )
    assert "too costly to decide" in str(verdict)


def test_reduce_shows_a_target_that_has_no_measures_as_itself(run, tmp_path):
    (tmp_path / "own.py").write_text("""
from reductions import Reduction, Satisfiability, Source
class Always(Source):
    def witnesses(self): return iter([[]])
    def witness_fault(self, witness): return None
    def __str__(self): return "nothing to ask"
own = Reduction("own", Satisfiability, lambda formula: Always(), target=Always)
""")
    result = run("reduce", f"{tmp_path / 'own.py'}:own", "-", "--solve", stdin="p cnf 1 1\n1 0\n")
    assert "Target (Always): nothing to ask." in result.stdout
