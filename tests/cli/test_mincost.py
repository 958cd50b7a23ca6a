import pytest

SMALL = "c two routes\np min 3 3\nn 1 3\nn 3 -3\na 1 3 0 9 5\na 1 2 0 2 1\na 2 3 0 2 1\n"


@pytest.mark.parametrize("backend", ["networkx", "igraph", "arrays"])
@pytest.mark.parametrize(
    ("pattern", "cost"),
    [
        ("lemon*1*", 5240),
        ("lemon*3*", 5970),
        ("lemon*8*", None),
        ("lemon*9*", 6360),
        ("glpk*", 213),
    ],
)
def test_known_answers(run, public_data, backend, pattern, cost):
    (path,) = (public_data / "flows").glob(pattern)
    result = run("mincost", path, "--backend", backend, "--json")
    expected = (1, "infeasible") if cost is None else (0, "optimal")
    assert (result.exit_code, result.json()["status"]) == expected
    assert result.json()["cost"] == cost


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_however_the_file_was_saved(run, tmp_path, encoding, line_end):
    path = tmp_path / "small.min"
    path.write_bytes(f"c café\n\n{SMALL}".replace("\n", line_end).encode(encoding))
    document = run("mincost", path, "--json").json()
    assert (document["cost"], [arc["flow"] for arc in document["flow"]]) == (9, [1, 2, 2])


def test_words_for_each_outcome(run):
    assert "Optimal, cost 9." in run("mincost", "-", stdin=SMALL).stdout
    stuck = run("mincost", "-", stdin=SMALL.replace("0 9 5", "0 0 5"))
    assert stuck.exit_code == 1
    assert "{1} must send out 3 on balance, but their arcs allow at most 2" in stuck.stdout


def test_a_network_with_no_flow_is_infeasible_whatever_its_cycles(run):
    looping = SMALL.replace("a 1 3 0 9 5", "a 1 1 0 -1 -5")
    result = run("mincost", "-", "--json", stdin=looping)
    assert (result.exit_code, result.json()["status"]) == (1, "infeasible")
    assert result.json()["cut"] == {"nodes": [1], "supply": 3, "least": 0, "most": 2}


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("a 2 3 0 2 1\n", "", "promises 3 arcs but lists 2"),
        ("a 2 3", "a 2 7", "line 7: there is no node '7'"),
        ("0 9 5", "0 9 five", "line 5: 'five' is not a number"),
        ("0 9 5", "9 5", "line 5: expected 'a TAIL HEAD LOWER CAPACITY COST'"),
        ("0 9 5", "9 3 5", "line 5: the capacity 3 is below the lower bound 9"),
        ("p min", "p max", "line 2: 'p max' is a max flow problem, which 'fairgraph maxflow'"),
        ("min 3", "min 99999999999", "line 2: the number of nodes is past the limit"),
        ("min 3", "min 5000000", "the number of nodes is past the limit of 500,000"),
        ("min 3 3", "min 3 1000001", "the number of arcs is past the limit of 1,000,000"),
        ("min 3 3", "min 3 2", "line 7: the file promises 2 arcs but lists more"),
        pytest.param("0 9 5", "0 9 " + "7" * 10**6, "past the limit of 5,000 digits", id="digits"),
        pytest.param(
            "0 9 5", f"0 9/{7**3000} 1/{3**6000}", "common denominator is past", id="denominator"
        ),
        ("3 3\nn 1", "3 4\na 1 1 0 -1 -5\nn 1", "negative cost and no capacity limit"),
        (SMALL, "", "has no line 'p min"),
    ],
)
def test_a_malformed_file_gets_one_line(run, old, new, message):
    result = run("mincost", "-", stdin=SMALL.replace(old, new))
    assert (result.exit_code, result.stdout, result.stderr.count("\n")) == (2, "", 1)
    assert message in result.stderr


@pytest.mark.parametrize("backend", ["auto", "igraph", "arrays"])
def test_max_flow(run, backend):
    pipes = "p max 3 3\nn 1 s\nn 3 t\na 1 2 -1\na 2 3 4294967296\na 1 3 0.5\n"
    document = run("maxflow", "-", "--backend", backend, "--json", stdin=pipes).json()
    assert (document["value"], document["cut"]) == (2**32 + 0.5, [1, 2])
    assert document["flow"][1] == {"tail": 2, "head": 3, "flow": 2**32}
    endless = run("maxflow", "-", "--backend", backend, stdin=pipes.replace("0.5", "-1"))
    assert (endless.exit_code, "no capacity limit" in endless.stderr) == (2, True)
    assert "which 'fairgraph mincost' takes" in run("maxflow", "-", stdin=SMALL).stderr


@pytest.mark.parametrize("backend", ["auto", "arrays"])
def test_an_assignment_has_the_hungarian_potentials(run, backend):
    costs = {(1, 3): 1, (1, 4): 20, (2, 3): 20, (2, 4): 900}
    text = "p asn 4 4\nn 1\nn 2\n" + "".join(f"a {u} {v} {c}\n" for (u, v), c in costs.items())
    document = run("mincost", "-", "--backend", backend, "--json", stdin=text).json()
    potential = {int(node): value for node, value in document["potentials"].items()}
    assert document["cost"] == 40 == potential[3] + potential[4] - potential[1] - potential[2]
    assert all(cost + potential[u] >= potential[v] for (u, v), cost in costs.items())
    uneven = run("mincost", "-", "--backend", backend, stdin=text.replace("asn 4", "asn 5"))
    assert (uneven.exit_code, "the sides have 2 and 3" in uneven.stderr) == (1, True)


def test_a_time_limit_gives_unknown(run):
    result = run("mincost", "-", "--time-limit", 1e-9, "--json", stdin=SMALL)
    assert (result.exit_code, result.json()["status"]) == (3, "unknown")
