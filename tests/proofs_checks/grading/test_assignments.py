"""``Assignment``: the marks that it gives, and what it tells each student."""

import csv
import json
import shutil
from dataclasses import replace
from pathlib import Path

import pytest

from fairgraph import InputError, solve
from proofs_checks import Assignment, grade
from proofs_checks.auditing.rankings.families import FAMILIES
from proofs_checks.auditing.rankings.generation import is_trap
from proofs_checks.grading.assignment import load_assignment
from proofs_checks.grading.setting import solver_parts

EXAMPLES = Path(__file__).parents[3] / "docs/examples/assignments"
SEED = 982451653


def example(path):
    return (EXAMPLES / path).read_text("utf-8")


def lost(found):
    return [part.name for part in found.parts if not part.earned]


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def fill(files):
        for name, text in files.items():
            Path("class", name).parent.mkdir(parents=True, exist_ok=True)
            Path("class", name).write_text(text, "utf-8")
        return "class"

    return fill


def write_assignment(arguments):
    source = f"from proofs_checks import Assignment\nASSIGNMENT = Assignment.{arguments}"
    Path("hw.py").write_text(source, "utf-8")
    return "hw.py"


SMALL_FLOW = """for_solver(
    "flow-nonnegative", edge_list=True, limits={"nodes": 12, "arcs": 30, "cost": 1000},
    points={"basics": 1, "undo": 1, "negative-residual": 2},
)"""


def test_a_slip_loses_its_part_and_every_file_says_so_without_the_seed(run, folder):
    path = folder(
        {
            "Zoë Ng_7_assignsubmission_file_/a.py": example(
                "min_cost_flow/samples/no_potentials.py"
            ),
            "Zoë Ng_8_assignsubmission_file_/a.py": "def solve(:",
        }
    )
    outputs = "-o", "grades.csv", "--feedback", "back", "--json"
    result = run(
        "grade", path, "--assignment", write_assignment(SMALL_FLOW), "--seed", SEED, *outputs
    )
    slip, broken = result.json()["submissions"]
    assert [(part["name"], part["earned"]) for part in slip["parts"]] == [
        ("basics", 1),
        ("undo", 1),
        ("negative-residual", 0),
    ]
    assert (slip["score"], broken["score"], len(broken["parts"])) == (0.5, 0, 3)
    assert Path("grades.csv").read_bytes().startswith(b"\xef\xbb\xbfname,status,score,")
    with open("grades.csv", encoding="utf-8-sig", newline="") as stream:
        row = next(csv.DictReader(stream))
    assert (row["name"], row["id"], row["undo"], row["earned"]) == ("Zoë Ng", "7", "1", "2")
    assert not any(str(SEED) in file.read_text("utf-8") for file in Path("back").iterdir())

    # The case that is handed back is a call that tells the two solutions apart.
    call = Path("back/Zoë Ng_7.negative-residual.py").read_text("utf-8")
    answers = []
    for solution in ("reference.py", "samples/no_potentials.py"):
        namespace = {}
        exec(example(f"min_cost_flow/{solution}"), namespace)
        answers.append(eval(call, namespace))
    assert answers[0] != answers[1]
    assert len(eval(call, {"solve": lambda n, arcs, source, sink: arcs})) <= 8


def test_gradescope_has_a_test_for_each_part_and_an_unwritable_table_costs_nothing(
    run, folder, monkeypatch
):
    path = folder({"mine.py": example("min_cost_flow/reference.py"), "aid.py": "x = 1"})
    replace_file = Path.replace

    def as_if_open_in_excel(draft, target):
        if target == Path("grades.csv").resolve():
            raise PermissionError(13, "Permission denied")
        return replace_file(draft, target)

    monkeypatch.setattr(Path, "replace", as_if_open_in_excel)
    monkeypatch.setattr("tempfile.tempdir", str(Path.cwd()))
    outputs = "-o", "grades.csv", "--gradescope", "results.json", "--points", 20
    result = run("grade", path, "--assignment", write_assignment(SMALL_FLOW), *outputs)
    (saved,) = Path().glob("fairgraph-grades-*/grades.csv")
    assert (result.exit_code, saved.parent.name in result.stderr) == (2, True)
    assert "1 passed" in result.stdout
    results = json.loads(Path("results.json").read_text("utf-8"))
    assert (results["score"], [test["score"] for test in results["tests"]]) == (20, [5, 5, 10])


def test_speed_is_a_multiple_of_the_references_time(folder):
    def idling(seconds):
        return example("min_cost_flow/reference.py") + (
            "\nimport time\nquick = solve\n"
            "def solve(*case):\n"
            f"    end = time.process_time() + {seconds}\n"
            "    while time.process_time() < end: pass\n"
            "    return quick(*case)\n"
        )

    path = folder({"near.py": idling(0.12), "slow.py": idling(1)})
    Path("reference.py").write_text(idling(0.08))
    settings = {"points": {"speed": 1}, "time_limit": 0.01, "slowdown": 3, "edge_list": True}
    homework = Assignment.for_solver(
        "flow-nonnegative", limits={"nodes": 6}, reference="reference.py", **settings
    )
    assert [each.score for each in grade(path, assignment=homework)] == [1, 0]


def test_a_total_will_not_do_where_the_whole_answer_was_set(folder):
    path = folder({"ada.py": example("min_cost_flow/reference.py")})
    settings = {"edge_list": True, "full_answer": True, "points": {"basics": 1}}
    (ada,) = grade(path, assignment=Assignment.for_solver("flow-nonnegative", **settings))
    assert (ada.score, "only a total" in ada.reason) == (0, True)


PROGRAM = replace(
    load_assignment(EXAMPLES / "max_flow/hw.py"), reference=None, points={"extremes": 1}
)


@pytest.mark.parametrize(
    ("compiler", "sample", "score"),
    [("gcc", "narrow.c", 0), ("g++", "dinic.cpp", 1), ("javac", "Scaling.java", 1)],
)
def test_programs_are_compiled(folder, compiler, sample, score):
    if not shutil.which(compiler):
        pytest.skip(f"{compiler} is not installed")
    suffix = Path(sample).suffix
    files = {f"ada{suffix}": example(f"max_flow/samples/{sample}"), f"bo{suffix}": "\n\nnot code"}
    ada, bo = grade(folder(files), assignment=PROGRAM)
    assert (ada.score, bo.status, f"bo{suffix}:3" in bo.reason) == (score, "error", True)
    if not score:  # the smallest case, in the statement's format
        header, *pipes = ada.parts[0].case[1].splitlines()
        assert len(pipes) == int(header.split()[1]) <= 6
        assert sum(int(pipe.split()[2]) for pipe in pipes) >= 2**31


def test_a_missing_compiler_is_the_teachers_error(folder, monkeypatch):
    monkeypatch.setenv("PATH", "")
    with pytest.raises(InputError, match=r"ada's ada.c cannot be graded: C needs gcc"):
        grade(folder({"ada.c": "int main() {}"}), assignment=PROGRAM)


def test_a_python_program_may_not_borrow_either(folder):
    borrows = "import networkx as nx\nprint(nx.maximum_flow_value(nx.DiGraph([(0, 1)]), 1, 0))"
    borrower, chatty = grade(
        folder({"a.py": borrows, "b.py": "print('flow: 3')"}), assignment=PROGRAM
    )
    assert borrower.status == "delegated"
    assert "prints 'flow: 3'" in chatty.reason


def test_cases_are_written_within_the_limits_and_reach_them(run, folder):
    path = write_assignment(
        """for_solver(
        "flow-nonnegative", limits={"nodes": 15, "arcs": 40, "capacity": 50, "cost": 9},
        accept=lambda case: len({arc[:2] for arc in case[1]}) == len(case[1]),
        write=repr, read=lambda text: map(int, text.split()),
    )"""
    )
    assert run("cases", path, "-o", "data").exit_code == 0
    namespace, sizes = {}, []
    exec(example("min_cost_flow/reference.py"), namespace)
    for file in Path("data").glob("*.in"):
        n, arcs, *_ = case = eval(file.read_text())
        assert file.with_suffix(".ans").read_text() == "{} {}\n".format(*namespace["solve"](*case))
        assert len({arc[:2] for arc in arcs}) == len(arcs)
        sizes += [(n, len(arcs), *arc[2:]) for arc in arcs]
    assert list(map(max, zip(*sizes, strict=True))) == [15, 40, 50, 9]


@pytest.mark.parametrize("family", FAMILIES)
def test_a_ranking_family_has_cases_for_its_first_and_last_ideas(family):
    limits = {"items": 9, "positions": 4, "groups": 3, "weight": 500}
    homework = Assignment.for_solver(family, limits=limits, points={"basics": 1, "speed": 1})
    basics, speed = solver_parts(homework, SEED).parts
    assert not any(map(is_trap, basics.keys))
    for case, key in speed.keys.items():
        instance = case.instance()
        assert (instance.items, instance.positions) == (9, 4)
        assert FAMILIES[family].objection(instance) is None
        assert instance.value(key.best) == solve(instance).value


def test_first_fit_earns_the_basics_of_ranking_and_no_more(folder):
    path = folder({"ada.py": (EXAMPLES.parent / "first_fit.py").read_text("utf-8")})
    points = {"basics": 1, "look-ahead": 1}
    homework = Assignment.for_solver("overlap-upper", points=points)
    (ada,) = grade(path, assignment=homework)
    assert lost(ada) == ["look-ahead"]
    assert "solve(fairgraph.Instance.from_dict(" in ada.feedback


def test_a_reduction_earns_its_parts_and_cannot_choose_its_sources(folder):
    names = "all_true", "no_conflicts"
    files = {f"{name}.py": example(f"reduction/samples/{name}.py") for name in names}
    picky = "target=IndependentSet, precondition=lambda f: len(f.clauses) < 2"
    files["no_conflicts.py"] = files["no_conflicts.py"].replace("target=IndependentSet", picky)
    files["all_true.py"] = files["all_true.py"].replace("encode, forward,", "encode, None,")
    files["right.py"] = example("reduction/reference.py")
    homework = load_assignment(EXAMPLES / "reduction/hw.py")
    as_set = homework.precondition

    def is_short(formula):  # large sources would only make this slow
        return len(formula.clauses) <= 8 and as_set(formula)

    homework = replace(homework, precondition=is_short, up_to=3, cases=3)
    grades = grade(folder(files), assignment=homework, seed=SEED)
    assert [each.score for each in grades] == [0.6, 0, 1]
    assert "no forward map" in grades[0].parts[1].reason
    assert not any(str(SEED) in each.letter() for each in grades)


def test_a_student_tries_an_assignment_without_the_reference(run, folder):
    path = write_assignment(SMALL_FLOW.replace("edge_list", "reference='kept.py', edge_list"))
    result = run("audit", EXAMPLES / "min_cost_flow/starter.py", "--assignment", path, "--json")
    assert (result.exit_code, result.json()["score"]) == (1, 0)
    assert "not written yet" in result.json()["parts"][0]["reason"]
    assert "fairgraph audit" in run("verify", "a.py", "--assignment", path).stderr


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("for_solver('max-flw')", "did you mean 'max-flow'"),
        ("for_solver('max-flow', point={})", "did you mean 'points'"),
        ("for_solver('max-flow', points={'basic': 1})", "did you mean 'basics'"),
        ("for_solver('max-flow', points={'basics': 0})", "positive"),
        ("for_solver('max-flow', limits={'cost': 1})", "no limit on 'cost'"),
        ("for_solver('max-flow', write=str)", "both write and read"),
        ("for_solver('max-flow', write=lambda case: 1 / 0, read=int)", "write raised"),
        ("for_solver('max-flow', edge_list=True, accept=lambda case: False)", "no case"),
        ("for_solver('max-flow', points={'undo': 1}, reference=lambda *a: 0)", "loses undo"),
        ("for_reduction('clique', 'clique', up_to=1, precondition=lambda s: 0)", "admits none"),
        ("for_reduction('clique', 'clique', points={'answr': 1}, up_to=1)", "mean 'answer'"),
    ],
)
def test_a_bad_assignment_is_one_line_and_no_grade(run, folder, arguments, words):
    result = run("grade", folder({"ada.py": ""}), "--assignment", write_assignment(arguments))
    assert (result.exit_code, result.stdout, result.stderr.count("\n")) == (2, "", 1)
    assert words in result.stderr
