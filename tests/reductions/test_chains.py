"""The classic reductions and their chains, judged by truth tables and networkx."""

import json
import math
import re
import subprocess
import sys
from itertools import combinations, islice, permutations, product
from random import Random

import networkx as nx
import pytest

import reductions
from fairgraph import InputError
from fairgraph.limits import NO_DEADLINE
from reductions import (
    Clique,
    Colouring,
    IndependentSet,
    Satisfiability,
    SetCover,
    ThreeDimensionalMatching,
    ThreeSatisfiability,
    VertexCover,
    compose,
    get,
    read_question,
    solving,
    write_question,
)
from reductions.problems.about_tours import AboutTours
from reductions.registry import PROBLEMS, load
from reductions.search import encoded, witnesses_by_z3
from reductions.structures.lists import subsets
from reductions.views.drawings import drawing

TO_SETS = "independent-set-to-vertex-cover,vertex-cover-to-set-cover"
FROM_SAT = [
    "sat-to-3sat,3sat-to-independent-set,independent-set",
    "sat-to-3sat,3sat-to-colouring",
    "sat-to-3sat,3sat-to-3d-matching,3d-matching-to-hypergraph-matching,hypergraph-matching",
    f"sat-to-3sat,3sat-to-independent-set,{TO_SETS}",
]
each_problem = pytest.mark.parametrize("problem", PROBLEMS.values(), ids=PROBLEMS)


def formulas():
    yield from ([], [[]], [[1], []], [[2, 2, -2, 2]])
    random = Random(3)
    for _ in range(10):
        widths = random.choices((1, 1, 1, 2, 4, 5), k=random.randint(3, 7))
        yield [random.choices((1, -1, 2, -2, 3, -3), k=width) for width in widths]


def some_questions(problem):
    random = Random(1)
    drawn = [problem.drawn(random, 2) for _ in range(4)]
    return [*problem.of_order(0), *islice(problem.of_order(2), 4), *problem.corner_cases(), *drawn]


@pytest.mark.parametrize("chain", FROM_SAT)
def test_a_chain_from_sat_agrees_with_truth_tables(run, chain):
    answers = []
    for clauses in formulas():
        rows = map(list, product((1, -1), (2, -2), (3, -3)))
        models = [row for row in rows if all(set(clause) & set(row) for clause in clauses)]
        text = f"p cnf 3 {len(clauses)}\n" + "".join(
            f"{' '.join(map(str, c))} 0\n" for c in clauses
        )
        result = run("reduce", chain, "-", "--solve", "--json", stdin=text)
        assert result.json()["witness"] in (models or [None])
        answers.append(result.exit_code)
        assert result.exit_code == (not models)
    assert min(answers.count(0), answers.count(1)) >= 4


@pytest.mark.parametrize("effort", [solving._Z3_EFFORT, 1])
@pytest.mark.parametrize("chain", [TO_SETS, "independent-set-to-clique"])
def test_yes_at_the_optimum_and_no_above_by_z3_and_by_highs(monkeypatch, chain, effort):
    monkeypatch.setattr(solving, "_Z3_EFFORT", effort)
    graph = nx.relabel_nodes(nx.gnp_random_graph(14, 0.3, seed=2), lambda v: ("v", v))
    _, best = nx.max_weight_clique(nx.complement(graph), weight=None)
    yes, no = (reductions.solve(load(chain), IndependentSet(graph, k)) for k in (best, best + 1))
    assert (len(graph.subgraph(yes.witness)), len(graph.subgraph(yes.witness).edges)) == (best, 0)
    assert (no.answer, no.exact, no.method) == (False, effort > 1, "z3" if effort > 1 else "milp")


@pytest.mark.parametrize(
    ("file", "best"),
    [("PetersenGraph.gr", 4), ("myciel4.col", 11), ("queen5_5.col", 5), ("r125.1.col", 49)],
)
def test_public_graphs(run, public_data, file, best):
    arguments = "reduce", TO_SETS, public_data / "graphs" / file, "--solve", "--size"
    assert [run(*arguments, size).exit_code for size in (best, best + 1)] == [0, 1]


@each_problem
def test_z3_lists_exactly_what_witness_fault_accepts(problem):
    for question in some_questions(problem):
        if isinstance(question, AboutTours):  # Z3 chooses edges; they have a test of their own
            continue
        if (encoding := encoded(question)) and len(encoding.entries) <= 10:
            numbers = [number for number, _ in encoding.entries]
            choices = subsets(len(numbers), range(len(numbers) + 1))
            every = {tuple(numbers[index] for index in chosen) for chosen in choices}
            found = set(map(tuple, witnesses_by_z3(encoding, NO_DEADLINE)))
            assert bool(found) == (next(question.witnesses(), None) is not None)
            if problem not in (Colouring, reductions.IndependentSetGap):  # fewer colours; the gap
                assert found == {each for each in every if question.witness_fault(each) is None}


@each_problem
def test_renumbering_keeps_the_answer_and_a_planted_witness_is_one(problem):
    for question in islice(problem.of_order(3), 12):
        counts = {len(list(q.witnesses())) for q in islice(question.renumberings(permutations), 9)}
        assert counts == {len(list(question.witnesses()))}
    question, witness = problem.planted(Random(0), 20)
    assert question.witness_fault(witness) is None
    assert question.witness_from_names(question.named(witness)) == sorted_as(question, witness)


def sorted_as(question, witness):
    return sorted(witness, key=abs) if isinstance(question, Satisfiability) else witness


@each_problem
@pytest.mark.parametrize("name", ["question", "question.json"])
def test_a_question_is_read_back_as_it_was_written(tmp_path, problem, name):
    for question in some_questions(problem):
        write_question(question, tmp_path / name)
        gap = {"violation": question.violation} if hasattr(question, "violation") else {}
        assert read_question(problem, tmp_path / name, **gap).to_dict() == question.to_dict()


def test_a_chain_may_go_through_files(run, tmp_path):
    (tmp_path / "f.cnf").write_text("p cnf 2 3\n1 2 0\n-1 0\n-2 0\n")
    graph = run("reduce", "3sat-to-independent-set", tmp_path / "f.cnf").stdout
    assert graph.startswith("c independent-set with K = 3\n")
    sets = tmp_path / "a.scp"
    written = run("reduce", TO_SETS, "-", "-o", sets, stdin=graph).stdout
    assert written == f"Wrote {sets}: elements 3, sets 4, K = 1.\n"
    assert not any(read_question(SetCover, sets).witnesses())
    assert any(read_question(SetCover, sets, size=2).witnesses())


def test_or_tools_reads_a_written_list_of_sets(tmp_path):
    write_question(SetCover(3, [[0, 1], [2], [1, 2]], 2), path := tmp_path / "a.scp")
    assert all(map(str.isdecimal, path.read_text().split()))
    # In a process of its own, because the reader aborts on what it does not know.
    script = (
        "from ortools.set_cover.python import set_cover; import sys\n"
        "print(set_cover.read_orlib_scp(sys.argv[1]).columns)"
    )
    read = subprocess.run([sys.executable, "-c", script, path], capture_output=True, text=True)
    assert read.stdout == "[[0, 1], [2], [1, 2]]\n"


@pytest.mark.parametrize(
    ("text", "size"), [("% set-cover with K = 4\n1 1\n1\n1 1", 4), ("1 1\n1\n1 1\n\n4\n", 4)]
)
def test_the_size_of_a_cover_is_read_from_either_place(tmp_path, text, size):
    (path := tmp_path / "a.scp").write_text(text)
    assert read_question(SetCover, path).size == size
    path.write_text("1 1\n\n1\n\n1\n\n1\n")  # here the last number is the element's set
    assert read_question(SetCover, path, size=1).sets == ((0,),)


@pytest.mark.parametrize(
    ("name", "content", "problem", "message"),
    [
        ("g.clq.b", b"20\nc small\np edge 3 2\n\x00\x80\x40", Clique, "binary DIMACS"),
        ("h.hgr", b"c sets\np hs 3 2\n1 2\n3\n", reductions.Matching, "PACE's hitting-set"),
        ("sets", b"p hs 3 2\n1 2\n3\n", SetCover, "PACE's hitting-set"),
    ],
)
def test_a_known_format_that_is_not_read_is_named(tmp_path, name, content, problem, message):
    (tmp_path / name).write_bytes(content)
    with pytest.raises(InputError, match=message):
        read_question(problem, tmp_path / name, size=1)


def test_the_shortest_chain_is_found_and_named(run):
    arguments = "reduce", "--from", "3d-matching", "--to", "ranking", "-", "--solve"
    result = run(*arguments, stdin="3 6\n1 3 6\n1 4 6\n2 3 5\n")
    assert result.stdout.startswith(
        "Chain: 3d-matching-to-hypergraph-matching,hypergraph-matching\n"
        "Yes: there is a perfect matching.\nWitness: 2, 3\n"
    )
    assert reductions.find_chain("sat").name == "sat"
    assert [row["name"] for row in run("reduce", "list", "--json").json()["reductions"]] == list(
        reductions.NAMES
    )


MINE = """\
from reductions import *
def encode(source):
    print("thinking")
    return Clique(source.graph.complement(), source.size)
alone = Reduction("alone", IndependentSet, encode, target=Clique, precondition=lambda s: s.size < 4)
broken = Reduction("broken", IndependentSet, lambda s: 1 / 0, target=Clique)
"""


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    files = {
        "mine.py": MINE,
        "f.cnf": "p cnf 4 2\n1 2 3 4 0\n-1 0\n",
        "g.edges": "<b>ann</b> bo\nbo cy\n",
        "h.hgr": "1 3\n1 2\n",
        "list.json": "[]",
        "few.json": json.dumps({"side": 1}),
        "huge.json": json.dumps({"vertices": 10**12, "edges": [], "size": 1}),
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    return tmp_path


def test_a_users_construction_alone_at_the_end_of_a_chain(run, folder):
    chain = "sat-to-3sat,3sat-to-independent-set,mine.py:alone"
    document = run("reduce", chain, "f.cnf", "--solve", "--json").json()
    assert (document["answer"], document["witness"], len(document["target_witness"])) == (
        True,
        None,
        3,
    )
    assert "With no backward map" in run("reduce", chain, "f.cnf", "--solve").stdout


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (
            "sat-to-3sat,independent-set f.cnf",
            "ends at 3sat (ThreeSatisfiability), but independent",
        ),
        ("3sat-to-colouring f.cnf", "f.cnf: the clause [1, 2, 3, 4] has 4 literals"),
        ("--from clique f.cnf", "no chain leads from clique to ranking"),
        ("--from sat --to coloring f.cnf", "did you mean 'colouring'"),
        ("sat f.cnf --to ranking", "or else --from"),
        ("sat-to-3sat f.cnf -o out.col", "is written as cnf (.cnf) or as .json"),
        ("mine.py:alone g.edges --size 4", "does not meet the precondition of alone"),
        ("mine.py:alone g.edges --size 2 -o mine.py", "is an input too"),
        (
            "mine.py:broken g.edges --size 2",
            "ZeroDivisionError: division by zero (mine.py, line 6)",
        ),
        ("--from 3d-matching h.hgr", "hyperedge 1 must hold one of each third"),
        ("--from 3d-matching list.json", "must hold one object"),
        ("--from 3d-matching few.json", "'triples'"),
        ("independent-set huge.json", "too many: the limit is"),
    ],
)
def test_bad_input(run, folder, arguments, message):
    result = run("reduce", *arguments.split())
    assert (result.exit_code, result.stdout, result.stderr.count("\n")) == (2, "", 1)
    assert message in result.stderr


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("2 2 1 1 1 1", "ends before the number of sets that hold element 2"),
        ("1 2\n1 1\n1 3", "line 3: there is no set 3"),
        ("1 1\n1\n1 1\n1 1", "line 4: is past the 1 elements"),
        ("5000000000 1", "too many"),
        ("1 1999999 1", "ends before the costs"),
        ("3 4\n1 2 1 2\n2 1 3\n1 3 1 2 3\n1 1 2", "as the OR-Library's rail files do"),
    ],
)
def test_a_malformed_list_of_sets(tmp_path, text, message):
    (path := tmp_path / "a.scp").write_text(text)
    with pytest.raises(InputError, match=message):
        read_question(SetCover, path, size=1)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ThreeSatisfiability([[1, 1, 1, 1]]), "3SAT allows 3"),
        (lambda: VertexCover([(0, 1)], -1), "0 or more"),
        (lambda: Colouring([(0, 1)], -1), "colours: must be"),
        (lambda: SetCover(2, [[2]], 1), "so no 2"),
        (lambda: SetCover(["a"], [["b"]], 1), "'b', which is no element"),
        (lambda: ThreeDimensionalMatching(2, [(0, 1)]), "three coordinates"),
        (lambda: compose(), "takes Reductions"),
        (
            lambda: get("independent-set-to-clique").encode(
                IndependentSet(nx.empty_graph(3000), 1)
            ),
            "too large",
        ),
        (lambda: reductions.Reduction("x", IndependentSet, print, Clique), "write target=Clique"),
    ],
)
def test_bad_arguments_are_named(call, message):
    with pytest.raises(InputError, match=message):
        call()


@pytest.mark.parametrize(
    ("arguments", "chosen"),
    [
        ("independent-set-to-vertex-cover g.edges --size 2", (2, 1)),
        (f"{TO_SETS} g.edges --size 2", (2, 2)),
        ("independent-set g.edges --size 3", (0, 0)),
    ],
)
def test_the_picture_shows_both_witnesses_and_fits_a_slide(run, folder, browser, arguments, chosen):
    assert run("reduce", *arguments.split(), "--picture", "p.html").stdout == "Wrote p.html.\n"
    page, requests = browser.new_page(viewport={"width": 1280, "height": 720}), []
    page.on("request", lambda request: requests.append(request.url))
    page.goto((folder / "p.html").as_uri())
    panels = page.locator("section").all()
    assert tuple(panel.locator(".chosen").count() for panel in panels) == chosen
    assert "<b>ann</b>" in panels[0].text_content()
    sizes = "[document.documentElement.scrollWidth, document.documentElement.scrollHeight]"
    assert (page.evaluate(sizes), len(requests)) == ([1280, 720], 1)
    page.close()


@pytest.mark.parametrize("name", reductions.NAMES)
def test_every_gadget_is_drawn_even_of_the_least_source(run, tmp_path, name):
    problem = get(name).source
    for source in (next(problem.of_order(0)), next(problem.of_order(2))):
        write_question(source, tmp_path / "q.json")
        assert (
            run("reduce", name, tmp_path / "q.json", "--picture", tmp_path / "p.html").exit_code
            == 0
        )
        assert (tmp_path / "p.html").read_text(encoding="utf-8").count("<svg") == 2


@pytest.mark.parametrize("variables", [5, 6])  # the sixth is in no clause, and so hangs loose
def test_no_vertex_of_a_gadget_with_long_names_hides_another(variables):
    graph = nx.Graph((("lit", x), ("lit", -x)) for x in range(1, variables + 1))
    for j, clause in enumerate([[1, 2, 5], [-5, 3, 4], [-1, -2], [-4, 1]]):
        graph.add_edges_from(combinations([("clause", j, x) for x in clause], 2))
        graph.add_edges_from((("clause", j, x), ("lit", x)) for x in clause)
    svg, _ = drawing(VertexCover(graph, 11), None)
    ovals = [list(map(float, o)) for o in re.findall('cx="(.*?)" cy="(.*?)" rx="(.*?)"', svg)]
    assert len(ovals) == len(graph)
    for (x, y, radius), (x2, y2, radius2) in combinations(ovals, 2):
        assert math.hypot((x - x2) / (radius + radius2), (y - y2) / 34) >= 1


def test_a_header_that_claims_millions_is_not_handed_to_z3(run):
    result = run("reduce", "sat-to-3sat", "-", "--solve", stdin="p cnf 9000000 1\n1 0\n")
    assert (result.exit_code, "too large for Z3" in result.stdout) == (3, True)
