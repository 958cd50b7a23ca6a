"""`fairgraph rank`: what it prints, and the values that are known for public tables."""

import csv
import json
import os
import subprocess
import sys
from collections import Counter
from contextlib import suppress
from pathlib import Path

import pytest

from fairgraph import InputError, rank

CANDIDATES = Path(__file__).parents[2] / "docs" / "examples" / "candidates.csv"
TOP_8 = ("rank", CANDIDATES, "--score", "score", "--top", 8)
WOMEN = ("--at-least", "sex=female:40%")

OPENING_EXAMPLE = """\
rank  old_rank  id   score  sex     region
   1         1  C01     94  male    north
   2         2  C03     91  male    north
   3         5  C06     84  female  north
   4         3  C05     89  male    south
   5         9  C09     78  female  east
   6         4  C08     87  male    north
   7         6  C10     82  male    south
   8        10  C13     75  female  south

group       all rows  top 8 before  top 8 after
sex=female     37.5%         12.5%        37.5%
sex=male       62.5%         87.5%        62.5%

Rule: at least 40% with sex=female at every cut-off, rounded down: 3 of the top 8.
Value kept: 99.2% (DCG 343.9025645785 of 346.6764852107). The price of fairness is 0.8%.
This is the optimum: no ranking within the rules is worth more. A certificate proves it.
"""


def test_the_opening_example(run):
    result = run(*TOP_8, *WOMEN)
    assert (result.exit_code, result.stdout, result.stderr) == (0, OPENING_EXAMPLE, "")


GERMAN = "german_credit.csv --score score --top 100"
KNOWN_VALUES = {
    f"{GERMAN} --at-least sex=female:40%": "14.00634047857",
    f"{GERMAN} --proportional age_band": "13.89521693389",
    f"{GERMAN} --proportional sex --proportional age_band": "13.89357370957",
    "compas.csv --score risk --ascending --top 200 --proportional race --proportional sex "
    "--slack 0.1": "31.51167664513",
}


@pytest.mark.parametrize(("command", "value"), KNOWN_VALUES.items())
def test_known_values_to_eleven_digits(run, public_data, command, value):
    name, *options = command.split()
    arguments = ("rank", public_data / "tables" / name, *options)
    document = run(*arguments, "--json").json()
    assert (document["status"], document["exact"]) == ("optimal", True)
    assert f"{document['value']:.11f}" == value
    assert f"DCG {value} of" in run(*arguments).stdout


def test_json_holds_the_solution_and_the_comparison(run):
    document = run(*TOP_8, *WOMEN, "--json").json()
    assert document["ranking"] == [0, 2, 5, 4, 8, 7, 9, 12]
    price = 1 - document["value"] / document["unconstrained_value"]
    assert document["price_of_fairness"] == pytest.approx(price)
    women = {"column": "sex", "value": "female", "rows": 6, "before": 1, "after": 3}
    assert document["groups"][0] == women
    assert document["rules"][0]["first_broken_before"] == 3


@pytest.mark.parametrize("metric", ["dcg", "bradley-terry", "footrule", "rho"])
def test_a_saved_instance_is_solved_and_checked_alike(run, tmp_path, metric):
    instance, solution = tmp_path / "instance.json", tmp_path / "solution.json"
    run(*TOP_8, *WOMEN, "--metric", metric, "--save-instance", instance, "-o", solution)
    weights = json.loads(instance.read_text())["weights"]
    assert weights.get("metric", weights.get("discount")) == metric
    assert run("check", instance, solution, "--json").json()["proved"]
    by_flow = run("solve", instance, "--method", "flow", "--json").json()
    assert by_flow["value"] == json.loads(solution.read_text())["value"]


@pytest.mark.parametrize(
    ("options", "status", "words"),
    [
        ("--at-least sex=male:40%", 0, "already fair, so nobody moved"),
        ("--at-least sex=female:10%", 0, "It binds nothing"),
        ("--at-least sex=male:40% --at-least sex=female:40%", 0, "already kept this one"),
        ("", 0, "No rule was given"),
        ("--binomial sex=female:0.5", 0, "fails this test with chance 9.4%"),
        ("--at-most sex=male:40% --method approx", 0, "This may not be the optimum"),
        ("--at-least sex=female:40% --measures", 0, "broken bounds       6       0"),
        ("--at-least sex=*:60%", 1, "the top 5 needs 3 with sex=female and 3 with sex=male"),
        ("--at-least sex=female:7@8", 1, "the top 8 needs 7 with sex=female, but the table has 6"),
        ("--proportional sex --at-least sex=female:5@6", 1, "steps of 0.001: --slack 0.778"),
        ("--proportional sex --at-least sex=female:7@8", 1, "No slack is enough"),
        ("--proportional sex --proportional region --time-limit 1e-9", 3, "Nothing is proved"),
    ],
)
def test_the_summary_in_words(run, options, status, words):
    result = run(*TOP_8, *options.split())
    assert result.exit_code == status
    assert words in result.stdout


def test_a_top_past_the_rows_ranks_them_all(run):
    result = run("rank", CANDIDATES, "--score", "score", "--top", 99, "--json")
    assert len(result.json()["ranking"]) == 16
    assert result.stderr == "note: --top 99 is more than the 16 rows, so all of them are ranked.\n"


def test_a_pipe_gets_the_table_alone(run):
    result = run("rank", "-", "--score", "s", "-o", "-", stdin="id;s\n01;1,5\n02;2,5\n")
    assert result.stdout == "rank;old_rank;id;s\n1;1;02;2,5\n2;2;01;1,5\n"
    assert "This is the optimum" in result.stderr


def test_an_accent_typed_in_an_ascii_locale(run):
    undecoded = "city=Zürich:1@1".encode().decode("ascii", "surrogateescape")
    options = ("--score", "s", "--at-least", undecoded, "--json")
    assert run("rank", "-", *options, stdin="s,city\n2,Bern\n1,Zürich\n").json()["ranking"] == [
        1,
        0,
    ]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("-o in.csv", "is an input too"),
        ("-o out.csv --report out.csv", "two outputs"),
        ("-o out.csv --report no/page.html", "there is no folder"),
        ("-o out.parquet", "use .csv, .tsv or .xlsx"),
        ("-o - --json", "both need standard output"),
        ("-o out.csv --at-least sex=femal:40%", "did you mean 'female'"),
        ("-o out.csv --proportional sex --method greedy", "greedy"),
    ],
)
def test_a_refusal_is_one_line_and_writes_nothing(run, tmp_path, monkeypatch, options, cause):
    monkeypatch.chdir(tmp_path)
    Path("in.csv").write_bytes(CANDIDATES.read_bytes())
    result = run("rank", "in.csv", "--score", "score", *options.split())
    assert (result.exit_code, result.stdout, result.stderr.count("\n")) == (2, "", 1)
    assert cause in result.stderr
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [CANDIDATES.read_bytes()]


def test_an_infeasible_answer_leaves_the_earlier_output(run, tmp_path):
    (output := tmp_path / "out.csv").write_text("earlier")
    result = run(*TOP_8, "--at-least", "sex=female:7@8", "-o", output)
    assert (result.exit_code, output.read_text()) == (1, "earlier")
    assert "was not written" in result.stderr


def test_an_infeasible_query_does_not_lose_the_rest(run, tmp_path):
    options = ("--per", "region", "--top", 4, "--at-least", "sex=male:4@4")
    files = ("-o", tmp_path / "out.csv", "--save-instance", tmp_path / "query.json")
    result = run("rank", CANDIDATES, "--score", "score", *options, *files)
    assert result.exit_code == 1
    assert "east: infeasible: the top 4 needs 4 with sex=male, but the table has 3" in result.stdout
    assert "3 queries: 2 infeasible, 1 optimal." in result.stdout
    ids = [line.split(",")[2] for line in (tmp_path / "out.csv").read_text().splitlines()]
    assert ids == ["id", "C01", "C03", "C08", "C12"]
    assert [run("solve", tmp_path / f"query-{n}.json").exit_code for n in (1, 2, 3)] == [0, 1, 1]


def test_the_xing_searches_in_one_process_and_in_two(run, public_data):
    path = public_data / "tables" / "xing.csv"
    options = "--score xing_rank --ascending --per query --top 10 --at-least sex=f:30% --json"
    one, two = (run("rank", path, *options.split(), "--jobs", jobs).json() for jobs in (1, 2))
    assert one == two
    with path.open(encoding="utf-8") as stream:
        women = Counter(row["query"] for row in csv.DictReader(stream) if row["sex"] == "f")
    assert len(one["queries"]) == 57
    for query in one["queries"]:
        assert query["status"] == ("optimal" if women[query["query"]] >= 3 else "infeasible")


def test_queries_show_progress_on_a_terminal():
    pty = pytest.importorskip("pty")
    screen, terminal = pty.openpty()
    command = [sys.executable, "-m", "fairgraph", *map(str, TOP_8), "--per", "region", "--json"]
    environment = os.environ | {"TERM": "xterm"}
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=terminal, env=environment) as job:
        os.close(terminal)
        shown = b""
        with suppress(OSError):  # Linux ends a terminal's output with an error
            while chunk := os.read(screen, 4096):
                shown += chunk
        os.close(screen)
        assert len(json.load(job.stdout)["queries"]) == 3
    assert b"ranking the queries" in shown


def test_advice_is_in_the_callers_syntax(run):
    command = ("rank", "-", "--score", "s")
    assert "; --drop-missing leaves" in run(*command, stdin="id,s\na,1\nb,\n").stderr
    with pytest.raises(InputError, match="; drop_missing=True leaves"):
        rank({"s": [1, None]}, "s")
    assert "give --slack 20%." in run(*TOP_8, "--proportional", "sex", "--slack", 20).stderr


def test_workers_name_flags_too(run):
    table = "s,q\n" + "1,a\n1,b\n" * 10_001
    rule = ("--binomial", "q=a:0.5", "--adjust", "--per", "q", "--jobs", 2)
    assert "rank fewer with --top" in run("rank", "-", "--score", "s", *rule, stdin=table).stderr


def test_a_size_limit_suggests_a_shorter_ranking(run, monkeypatch):
    monkeypatch.setattr("fairgraph.highs.program.MAX_VARIABLES", 1)
    rules = ("--proportional", "sex", "--proportional", "region", "--method", "milp")
    whole = run("rank", CANDIDATES, "--score", "score", *rules)
    short = run(*TOP_8, *rules)
    assert whole.exit_code == short.exit_code == 3
    assert "try --top 8." in whole.stdout
    assert "--top" not in short.stdout


def test_an_output_that_is_open_in_excel_is_refused_and_kept(run, tmp_path, monkeypatch):
    table, output = tmp_path / "in.csv", tmp_path / "out.xlsx"
    table.write_text("score\n1\n2\n")
    output.write_bytes(b"earlier work")

    def in_use(*_):  # what Windows answers
        raise PermissionError(13, "Access is denied")

    monkeypatch.setattr("pathlib.Path.replace", in_use)
    result = run("rank", table, "--score", "score", "-o", output)
    assert (result.exit_code, "such as Excel, close it" in result.stderr) == (2, True)
    assert (output.read_bytes(), len(list(tmp_path.iterdir()))) == (b"earlier work", 2)
