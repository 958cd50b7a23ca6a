import json
from pathlib import Path

import pytest

MIN = "p min 3 3\nn 1 3\nn 3 -3\na 1 3 0 9 5\na 1 2 0 2 1\na 2 3 0 2 1\n"
MAX = "p max 4 5\nn 1 s\nn 4 t\na 1 2 1\na 1 3 1\na 2 3 1\na 2 4 1\na 3 4 1\n"
ASN = "p asn 4 4\nn 1\nn 2\na 1 3 1\na 1 4 2\na 2 3 2\na 2 4 9\n"
STUCK = MIN.replace("0 9 5", "0 0 5")
PARALLEL = "p min 2 2\nn 1 3\nn 2 -3\na 1 2 0 4 9\na 1 2 0 2 1\n"
ODD = f"p min 2 2\nn 1 1/3\nn 2 -1/3\na 1 2 0 0.1 {10**30}\na 1 2 0 -1 {10**31}\n"


@pytest.fixture
def check(run, tmp_path):
    def check(network, answer, *options):
        (path := tmp_path / "answer").write_text(answer, encoding="utf-8")
        return run("check", "-", path, *options, stdin=network)

    return check


@pytest.mark.parametrize("options", [[], ["--json"], ["--json", "--backend", "arrays"]])
@pytest.mark.parametrize("network", [MIN, MAX, ASN, STUCK, PARALLEL, ODD])
def test_our_own_answers_are_proved(run, check, network, options):
    answer = run("maxflow" if network is MAX else "mincost", "-", *options, stdin=network).stdout
    result = check(network, answer, "--json")
    assert (result.exit_code, result.json()["valid"], result.json()["proved"]) == (0, True, True)


@pytest.mark.parametrize(
    ("network", "answer"),
    [
        (MIN, "c by another program\ns 9\nf 1 2 2\nf 2 3 2.0\nf 1 3 1\n"),
        (MIN, "1 -> 2: 2\n2 → 3 = 2  # the cheap way\nf(1,3) = 1\nCost: 9."),
        (MIN, "1 3 1\n1 2 2\n2 3 2\npotential 1 0\npotential 2 1\npotential 3 5"),
        (MIN, "[1, 2, 2]"),
        (MIN, '{"flow": {"1": {"2": 2, "3": 1}, "2": {"3": 2}}, "potentials": [0, 1, 5]}'),
        (MAX, "cut 1 2 3\nvalue 2"),
        (MIN, "1->2: 2/2\n2->3: 2 / 2\n1->3: 1/9"),
        (MIN, "1 2 8/4\n2 3 2\n1 3 3/3"),
        (MAX, "1 2 1\n2 4 1\n1 3 1\n3 4 1\nmax flow = 2\nmin cut = {1}"),
        (ASN, "1 4\n2 3"),
        (STUCK, "s infeasible"),
        (STUCK, '{"status": "INFEASIBLE"}'),
        (STUCK, "Infeasible\ncut {2, 3}"),
        (PARALLEL, "f 1 2 3"),
    ],
)
def test_right_answers_in_other_styles(check, network, answer):
    result = check(network, answer)
    assert (result.exit_code, "Proved" in result.stdout) == (0, True)


@pytest.mark.parametrize(
    ("network", "answer", "valid", "proved", "words"),
    [
        (MIN, "1 2 3\n2 3 3", False, False, "sends 3 along 1 → 2, whose capacity is 2"),
        (MIN, "1 2 2\n1 3 1", False, False, "gives node 2 a net outflow of -2, not 0"),
        (MIN, "1 3 3\n3 1 1", False, False, "along 3 → 1, which is no arc"),
        (MIN, "s 9", False, False, "net outflow of 0, not 3"),
        (MIN, "1 3 3", True, False, "1 → 2 → 3 → 1, of cost 1 + 1 - 5 = -3"),
        (MIN, '{"flow": [1, 2, 2], "cost": 8}', True, True, "states the cost 8"),
        (MIN, '{"flow": [1, 2, 2], "cost": 8, "exact_cost": "9"}', True, True, "the cost 8"),
        (MIN, '{"flow": [1, 2, 2], "potentials": [0, -1, -5]}', True, True, "every sign changed"),
        (MIN, "infeasible", False, False, "but there is a flow"),
        (MAX, "infeasible", False, False, "but there is a flow"),
        (MAX, "1 2 1\n2 3 1\n3 4 1", True, False, "the path 1 → 3 → 2 → 4"),
        (MAX, '{"flow": [1, 1, 0, 1, 1], "value": 3}', True, True, "states the value 3"),
        (MAX, '{"flow": [1, 1, 0, 1, 1], "cut": [1, 2]}', True, True, "whose capacity is 3"),
        (MAX, "cut 1 2", True, False, "but the cut {1} has capacity 2"),
        (STUCK, "infeasible\ncut 2", True, True, "whose arcs allow that"),
        (STUCK, '{"status": "infeasible", "cut": {"nodes": [1], "most": 1}}', True, True, "not 2"),
        (PARALLEL, "f 1 2 3\nf 1 2 0", True, False, "negative cycle"),
    ],
)
def test_wrong_answers(check, network, answer, valid, proved, words):
    result = check(network, answer, "--json")
    assert (result.exit_code, result.json()["valid"], result.json()["proved"]) == (1, valid, proved)
    assert words in check(network, answer).stdout


def test_the_improvement_is_given_as_data(check):
    cycle = check(MIN, "1 3 3", "--json").json()
    assert (cycle["cycle"], cycle["amount"], cycle["cost"]) == ([1, 2, 3], 2, 15)
    assert cycle["arcs"][2] == {"index": 0, "forward": False}
    assert check(MAX, "1 2 1\n2 3 1\n3 4 1", "--json").json()["path"] == [1, 3, 2, 4]


@pytest.mark.parametrize(
    ("network", "answer", "message"),
    [
        (MIN, "", "holds no answer"),
        (MIN, "s 9\nf 1 2 two", "line 2: 'two' is not a number"),
        (MIN, "f 0 1 2", "line 1: there is no node '0'"),
        (MIN, "f 1 2 1\nf 1 2 1", "line 2: the arc 1 → 2 already has its flow"),
        (MIN, "1 2 2/2\n1 3 1/8", "line 2: some amounts fit flow/capacity"),
        (MAX, "cut: (1,2), (1,3)", "line 1: give a cut as the nodes"),
        (MIN, "s 9\ns 8", "line 2: another total"),
        (MIN, "hello", "line 1: expected 'f TAIL HEAD FLOW'"),
        (MIN, "1 3 3\npotential 1 0", "none for node 2"),
        (MIN, "infeasible\n1 3 3", "gives a flow or its total too"),
        (MIN, "[1, 2]", "has 2 amounts for 3 arcs"),
        (MIN, '{"flow": [{"tail": 1}]}', "flow: entry 0: must have a tail"),
        (MIN, '{"flow": [1, 2, true]}', "True is not a number"),
        (MIN, '{"status": "unknown"}', "its status is 'unknown'"),
        (MIN, MIN, "its answer must come second"),
        ("s 9\nf 1 3 3", MIN, "'check' takes the network first"),
    ],
)
def test_bad_input_gets_one_line(check, network, answer, message):
    result = check(network, answer)
    assert (result.exit_code, result.stdout, result.stderr.count("\n")) == (2, "", 1)
    assert message in result.stderr


def test_a_file_of_queries(run, tmp_path):
    samples = Path(__file__).parents[1] / "model" / "released" / "1"
    instances, answers = samples / "queries.instance.json", samples / "queries.json"
    every = run("check", instances, answers, "--json")
    assert (every.exit_code, every.json()["proved"], every.json()["checked"]) == (0, True, 2)
    second = run("check", samples / "queries.instance-2.json", answers)
    assert (second.exit_code, "Checked 1 of 2: 1 valid, 1 proved." in second.stdout) == (0, True)

    document = json.loads(answers.read_text(encoding="utf-8"))
    document["queries"][0]["value"] = document["queries"][0]["exact_value"] = 10**6
    (altered := tmp_path / "altered.json").write_text(json.dumps(document))
    result = run("check", instances, altered, "--json")
    assert (result.exit_code, result.json()["valid"]) == (1, False)
    assert [query["valid"] for query in result.json()["queries"]] == [False, True]

    unnumbered = run("check", "-", answers, stdin="{}")
    assert (unnumbered.exit_code, "which of the 2 queries" in unnumbered.stderr) == (2, True)
