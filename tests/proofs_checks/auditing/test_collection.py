"""The collection of solvers, on one seed. tests/benchmarks/audit_seeds.py tries twenty."""

import pytest

from tests.proofs_checks.auditing.collection import RIGHT, WRONG


@pytest.mark.parametrize("specimen", WRONG, ids=str)
def test_a_wrong_solver_is_caught_and_first_by_the_idea_of_its_slip(specimen):
    assert specimen.audited(seed=0, cases=1000).first
    if specimen.idea is not None:
        assert specimen.first_idea_failed(seed=0) == specimen.idea


@pytest.mark.parametrize("specimen", RIGHT, ids=str)
def test_a_right_solver_passes(specimen):
    assert specimen.audited(seed=0, cases=60).passed == 60
