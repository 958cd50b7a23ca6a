"""A theorem that is used inside another proof is checked again there, and gains no power."""

import pytest
import z3

from proofs_checks.theorems import among, given, theorem
from proofs_checks.theorems.engine.reuse import AtMember

INT = z3.IntSort()
k, n, row, rows, chosen = z3.Ints("k n row rows chosen")
x, table = z3.Function("x", INT, INT), z3.Function("table", INT, INT, INT)


@theorem(hypotheses="large", example={"n": 1, "x": [1]})
def one_list(proof):
    proof.declare(n, x)
    large = proof.assume("large", [k], given(among(n, k), then=x(k) >= 1))
    total = proof.sum("total", [k], x(k))
    return [proof.induct("it adds up", [k], given(k <= n, then=total(k) >= k), large)]


@pytest.mark.parametrize(
    ("least", "at", "status"), [(1, chosen, "holds"), (0, chosen, "unknown"), (1, 1, "unknown")]
)
def test_a_theorem_is_used_at_one_row_of_a_table(least, at, status):
    @theorem(hypotheses="rows", example={"n": 1, "rows": 1, "chosen": 1, "table": [[1]]})
    def one_row(proof):
        proof.declare(n, rows, chosen, table)
        is_row = proof.assume("rows", [], among(rows, chosen))
        each = given(among(rows, row), among(n, k), then=table(row, k) >= least)
        by = [is_row, proof.assume("rows", [row, k], each)(chosen, k)]
        view = AtMember(proof, row, chosen, {"x": lambda k: table(chosen, k)}, {"large": by})
        (adds_up,) = view.conclusions(one_list)
        return [proof.prove("so here", [], proof.function("total")(n, at) >= n, adds_up(n))]

    assert one_row.run().status == status
