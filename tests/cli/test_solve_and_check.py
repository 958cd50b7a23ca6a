import json

import pytest

import fairgraph

DOCUMENT = {
    "format": "fairgraph-instance/1",
    "positions": 3,
    "labels": ["a", "b", "c", "d"],
    "weights": {"scores": [4, 9, 7, 1], "discount": "dcg"},
    "properties": [{"name": "f", "items": [0, 3], "lower": [0, 1, 1], "upper": {"3": 2}}],
}


@pytest.fixture
def write(tmp_path):
    def write_json(document, name="instance.json"):
        (tmp_path / name).write_text(json.dumps(document))
        return tmp_path / name

    return write_json


def with_property(**entry):
    return DOCUMENT | {"properties": [{"name": "f", "items": [0, 3], **entry}]}


def test_version(run):
    assert run("--version").stdout == f"fairgraph {fairgraph.__version__}\n"


def test_a_solution_written_by_solve_is_proved_by_check(run, write, tmp_path):
    instance, solution = write(DOCUMENT), tmp_path / "solution.json"
    solved = run("solve", instance, "-o", solution, "--json")
    assert solved.json() == json.loads(solution.read_text())
    assert (solved.exit_code, solved.json()["ranking"]) == (0, [1, 0, 2])
    assert solved.json()["value"] == pytest.approx(15.0237, abs=1e-4)
    checked = run("check", instance, solution, "--json")
    assert (checked.exit_code, checked.json()["proved"]) == (0, True)
    assert "Proved: no ranking within the bounds" in run("check", instance, solution).stdout


def test_solve_says_which_method_and_why(run):
    result = run("solve", "-", stdin=json.dumps(DOCUMENT))
    assert "Method: prefix, because the groups are disjoint" in result.stdout


def test_a_bare_ranking_gets_its_broken_bounds_and_value(run, write):
    result = run("check", write(DOCUMENT), write([1, 2, 0], "ranking.json"))
    assert result.exit_code == 1
    assert "worth 15.4165" in result.stdout
    assert "the top 2 needs 1 with f, but holds 0" in result.stdout


def test_infeasible_exits_1_with_the_conflict_in_words(run, write):
    instance = write(with_property(lower={"3": 3}))
    result = run("solve", instance)
    assert result.exit_code == 1
    assert "the top 3 needs 3 with f, but the table has 2" in result.stdout
    conflict = run("solve", instance, "--json").json()["conflict"]
    assert conflict == [{"property": "f", "side": "lower", "k": 3, "bound": 3}]


def test_a_time_out_exits_3(run, write):
    result = run("solve", write(DOCUMENT), "--method", "flow", "--time-limit", "1e-9", "--json")
    assert (result.exit_code, result.json()["status"]) == (3, "unknown")


def test_a_label_cannot_drive_the_terminal(run, write):
    result = run("solve", write(DOCUMENT | {"labels": ["\x1b[2J", "[red]b", "c", "d"]}))
    assert "\\x1b[2J" in result.stdout
    assert "[red]b" in result.stdout


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
def test_an_instance_in_any_encoding(run, tmp_path, encoding):
    text = json.dumps(DOCUMENT | {"labels": list("aéßd")}, ensure_ascii=False, indent=1)
    (tmp_path / "i.json").write_bytes(text.replace("\n", "\r\n").encode(encoding))
    assert run("solve", tmp_path / "i.json").stdout.splitlines()[1].split() == ["1", "1", "é"]


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("", [], "instance.json: is empty"),
        ('{"positions": 1,\n oops}', [], "instance.json: line 2, column 2: not valid JSON"),
        ("[" * 100_000, [], "nested too deeply"),
        ('{"positions": 1, "positions": 2}', [], "'positions' appears twice"),
        (json.dumps(with_property(uper=[1, 1, 1])), [], "did you mean 'upper'?"),
        (json.dumps(DOCUMENT), ["--method", "gredy"], "did you mean 'greedy'?"),
        (json.dumps(DOCUMENT), ["--method", "greedy"], "bounds on one side only"),
        (json.dumps(DOCUMENT), ["--time-limit", "-1"], "positive number of seconds"),
    ],
    ids=range(8),
)
def test_bad_input_gets_one_line_and_spares_the_output(run, tmp_path, text, options, message):
    (tmp_path / "instance.json").write_text(text)
    (tmp_path / "out.json").write_text("earlier")
    result = run("solve", tmp_path / "instance.json", "-o", tmp_path / "out.json", *options)
    assert (result.exit_code, result.stdout, result.stderr.count("\n")) == (2, "", 1)
    assert message in result.stderr
    assert (tmp_path / "out.json").read_text() == "earlier"
    assert len(list(tmp_path.iterdir())) == 2


def test_the_output_may_not_replace_the_input(run, write):
    instance = write(DOCUMENT)
    assert "would lose it" in run("solve", instance, "-o", instance).stderr
    assert json.loads(instance.read_text()) == DOCUMENT


def test_missing_files_and_commands_are_named(run, tmp_path):
    assert "absent.json: cannot be read" in run("solve", tmp_path / "absent.json").stderr
    assert "did you mean 'solve'?" in run("slove").stderr
