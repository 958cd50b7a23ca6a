"""Files as each format version wrote them. They must open for ever, so they are never edited."""

import json
from pathlib import Path

import pytest

import fairgraph

RELEASED = Path(__file__).parent / "released"


@pytest.mark.parametrize(
    ("name", "proved"),
    [
        ("discount", True),
        ("dcg", True),
        ("infeasible", True),
        ("matrix", False),
        ("pruning", True),
        ("pruning-infeasible", True),
    ],
)
def test_version_1_opens_whole(name, proved):
    paths = [RELEASED / f"1/{name}.{kind}.json" for kind in ("instance", "solution")]
    instance, solution = fairgraph.load(paths[0]), fairgraph.load_solution(paths[1])
    assert [instance.to_dict(), solution.to_dict()] == [json.loads(p.read_bytes()) for p in paths]
    verdict = fairgraph.check(instance, solution)
    assert (verdict.valid, verdict.proved) == (True, proved)


def test_each_query_of_version_1_opens_whole():
    stored = json.loads((RELEASED / "1/queries.json").read_bytes())
    claims = []
    for number, document in enumerate(stored["queries"], 1):
        solution = fairgraph.Solution.from_dict(document)
        assert solution.to_dict() == document
        instance = fairgraph.load(RELEASED / f"1/queries.instance-{number}.json")
        claims.append(fairgraph.check(instance, solution).claim)
    assert claims == ["optimal", "infeasible"]


def test_queries_are_still_written_with_every_member_of_version_1():
    stored = json.loads((RELEASED / "1/queries.json").read_bytes())
    table = {"query": list("aaabb"), "score": [9, 7, 4, 8, 5], "sex": list("mmfmm")}
    today = fairgraph.rank(table, "score", per="query", top=2, at_least="sex=f:1@2").to_dict()
    for then, now in zip([stored, *stored["queries"]], [today, *today["queries"]], strict=True):
        assert then.keys() <= now.keys()
        assert (then["format"], then["status"]) == (now["format"], now["status"])


def lost_members(then, now, path=""):
    """Where a stored document says something that today's does not. Sentences may be reworded."""
    if isinstance(then, dict):
        kept = then.keys() - {"summary", "notes", "rule"}
        lost = [f"{path}.{key}" for key in then.keys() - now.keys()]
        for key in kept & now.keys():
            lost += lost_members(then[key], now[key], f"{path}.{key}")
        return lost
    if isinstance(then, list):
        pairs = enumerate(zip(then, now, strict=True))
        return [lost for i, (old, new) in pairs for lost in lost_members(old, new, f"{path}[{i}]")]
    return [] if now == pytest.approx(then) else [path]


@pytest.mark.parametrize(("name", "per"), [("assessment", None), ("assessment-queries", "query")])
def test_assessments_are_still_written_with_every_member_of_version_1(name, per):
    stored = json.loads((RELEASED / f"1/{name}.json").read_bytes())
    table = {"query": list("aaabb"), "score": [9, 7, 4, 8, 5], "sex": list("mmfmf")}
    today = fairgraph.assess(table, "score", per=per, top=2, at_least="sex=f:50%").to_dict()
    assert lost_members(stored, today) == []
    assert lost_members(stored, today | {"valid": True}) == [".valid"]
