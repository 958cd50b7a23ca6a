"""Files as each format version wrote them. They must open for ever, so they are never edited."""

import json
from pathlib import Path

import pytest

import fairgraph

RELEASED = Path(__file__).parent / "released"


@pytest.mark.parametrize(
    ("name", "proved"), [("discount", True), ("dcg", True), ("infeasible", True), ("matrix", False)]
)
def test_version_1_opens_whole(name, proved):
    paths = [RELEASED / f"1/{name}.{kind}.json" for kind in ("instance", "solution")]
    instance, solution = fairgraph.load(paths[0]), fairgraph.load_solution(paths[1])
    assert [instance.to_dict(), solution.to_dict()] == [json.loads(p.read_bytes()) for p in paths]
    verdict = fairgraph.check(instance, solution)
    assert (verdict.valid, verdict.proved) == (True, proved)
